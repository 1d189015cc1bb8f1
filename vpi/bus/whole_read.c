/*
 * A bypass for norsim_read. Its cycle is two steps, a select and a deselect, and is legal by
 * construction. When both would take the fast path and no timer falls due, it is known what they
 * would leave behind, so that is written down directly and no step is evaluated.
 *
 * A poll that repeats the last read's address moves only CE# and OE#, and is let through in three
 * further cases: while the address of the last write is still being held, on a part with limits
 * between two polls, and for a busy status register, whose latch opens and closes within the cycle.
 *
 * Whatever nor_reads_commit_fast keeps, this must keep too. regress/device/test_read_paths.c
 * compares the bypass with the pins.
 */
#include "base/inlining.h"
#include "bus/bus.h"

/* Allow the bypass only after a complete read that was not a page read. */
void nor_whole_read_note_end(struct bus *bus)
{
    const struct output *output = &bus->output;
    bool was_complete = bus->reads.address_was_read && bus->history.in_use;
    bool was_in_page = output->page.word_ps > bus->step.current.read_address_ps;
    bus->whole_read_end_ps = was_complete && !was_in_page ? bus->step.time_ps : NOR_NEVER;
}

/* A status register may use other lanes, but only a write makes the part give its array again. */
static bool is_byte_wide(const struct bus *bus)
{
    return bus->output.current.lanes == LANE_LOW;
}

/* The last step must be a whole read's deselect, so that the pins are idle and DQ floats. */
static bool may_start(const struct bus *bus, uint64_t byte_address,
                      const struct read_timing *timing, int64_t from_ps)
{
    int64_t done_ps = bus->time_ps + timing->access_ps + timing->recovery_ps;
    return bus->step.time_ps == bus->whole_read_end_ps && bus->time_ps >= from_ps &&
           done_ps < bus->next_event_ps && done_ps < NOR_END_OF_TIME &&
           byte_address < bus->step.pinout.size_bytes;
}

static void move_address(struct bus *bus, uint32_t byte_address, int64_t now_ps)
{
    struct pin_state *pins = &bus->step.current;
    struct access *access = &bus->output.current;
    nor_ac_note_margin(&bus->limits, T_RC, now_ps - pins->read_address_ps, now_ps);
    bus->inputs.pins.address = byte_address >> bus->step.pinout.pin_shift;
    if (pins->active & SIG_BYTE)
        bus->inputs.pins.dq = pins->data.bits = byte_address & 1 ? NOR_A_MINUS_1 : 0;
    access->previous_address = pins->address.bits;
    access->address.bits = pins->address.bits = byte_address;
    bus->history.address_ps = pins->read_address_ps = now_ps;
    if (bus->output.has_pages)
        bus->output.page.word_ps = now_ps;
}

static void make_cycle(struct bus *bus, uint32_t byte_address, const struct read_timing *timing)
{
    struct pin_state *pins = &bus->step.current;
    struct access *access = &bus->output.current;
    int64_t start_ps = bus->time_ps;
    int64_t end_ps = start_ps + timing->access_ps;
    int64_t done_ps = end_ps + timing->recovery_ps;
    if (byte_address != pins->address.bits)
        move_address(bus, byte_address, start_ps);
    access->start_ps = start_ps;

    const struct pin_state selected = {
        .ce_ps = start_ps, .oe_ps = start_ps, .read_address_ps = pins->read_address_ps};
    nor_reads_note_margins(&bus->limits, &selected, end_ps);
    pins->ce_ps = pins->oe_ps = bus->history.disabled_ps = end_ps;
    access->float_ps = end_ps + bus->output.float_delay_ps[SIG_CE | SIG_OE];
    bus->step.time_ps = bus->whole_read_end_ps = end_ps;
    bus->history.counts.reads++;
    bus->history.counts.whole_cycle_reads++;

    bus->time_ps = bus->view_ps = done_ps;
    bus->earliest_ps = done_ps - 1;
}

static bool read_cells(struct bus *bus, uint64_t byte_address, bool byte_wide,
                       const struct read_timing *timing)
{
    if (!nor_chip_reads_give_array(bus->chip) ||
        !may_start(bus, byte_address, timing, bus->fast_path.whole_reads_from_ps) ||
        nor_chip_may_be_undefined(bus->chip, byte_address))
        return false;
    struct reading *reading = &bus->output.current.reading;
    uint16_t cells = nor_chip_cells(bus->chip, byte_address, byte_wide);
    *reading = (struct reading){.source = SOURCE_ARRAY};
    reading->value = cells;
    nor_cover_array_read(&bus->history.pins, byte_address, cells, byte_wide);
    make_cycle(bus, byte_address, timing);
    return true;
}

/* With the width as a constant, the compiler tests it only once. */
bool nor_whole_read_cells(struct bus *bus, uint32_t address, const struct read_timing *timing)
{
    return is_byte_wide(bus) ? read_cells(bus, address, true, timing)
                             : read_cells(bus, 2 * (uint64_t)address, false, timing);
}

/* ---- Status, and the array of a part that is at work ---- */

/* Status that takes no longer than the array, and whose read can give no message. */
static bool is_plain_status(const struct bus *bus, struct reading reading)
{
    if (bus->output.report_from_source <= reading.source)
        return false;
    if (reading.source == SOURCE_STATUS)
        return bus->limits.ps[T_OE_POLLING] <= bus->limits.ps[T_CE] &&
               !nor_chip_tracks_reads(bus->chip);
    return nor_is_busy_register(reading) && nor_is_busy_register(bus->output.current.reading);
}

/*
 * CE# and OE# have both been high since the last poll, and the address has not moved. Returns
 * false, with nothing changed, unless the pause lies between two toggling reads and is long enough.
 */
static bool take_pause(struct bus *bus, struct reading reading, int64_t end_ps)
{
    struct poll_checks *polling = &bus->reads.polling;
    struct limits *limits = &bus->limits;
    int64_t pause_ps = bus->time_ps - bus->step.time_ps;
    if (!polling->after_status || !reading.toggling || pause_ps < limits->ps[T_CEPH] ||
        pause_ps < limits->ps[T_OEPH])
        return false;
    if (nor_has_parameter(limits, T_CEPH))
        nor_ac_note_margin(limits, T_CEPH, pause_ps, end_ps);
    if (nor_has_parameter(limits, T_OEPH))
        nor_ac_note_margin(limits, T_OEPH, pause_ps, end_ps);
    polling->ce_rise_ps = polling->oe_rise_ps = end_ps;
    return true;
}

NOR_FLATTEN bool nor_whole_read_any(struct bus *bus, uint32_t address,
                                    const struct read_timing *timing)
{
    const struct fast_path *fast = &bus->fast_path;
    bool byte_wide = nor_bus_is_byte_wide(bus);
    uint64_t byte_address = byte_wide ? address : 2 * (uint64_t)address;
    bool repeats = byte_address == bus->step.current.address.bits;
    if (!may_start(bus, byte_address, timing,
                   repeats ? fast->whole_polls_from_ps : fast->whole_reads_from_ps))
        return false;
    struct reading reading = nor_chip_read(bus->chip, byte_address, byte_wide);
    if (reading.source == SOURCE_ARRAY ? bus->time_ps < fast->whole_reads_from_ps
                                       : !is_plain_status(bus, reading))
        return false;
    if (nor_reads_may_be_polls(&bus->reads) &&
        !take_pause(bus, reading, bus->time_ps + timing->access_ps))
        return false;
    bus->output.current.reading = reading;
    make_cycle(bus, byte_address, timing);
    if (nor_chip_needs_was_read(bus->chip, reading)) {
        bus->reads.whole_cycle_ps = bus->output.current.start_ps;
        bus->step.previous = bus->step.current;
        bus->output.previous = bus->output.current;
        nor_reads_tell_chip(&bus->reads, &bus->step, CYCLE_READ);
        nor_reads_end_access(&bus->reads);
    } else {
        nor_reads_cover_array_read(&bus->history, &bus->output.current);
    }
    return true;
}
