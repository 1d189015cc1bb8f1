/*
 * A bypass for norsim_read. Its cycle is two steps, a select and a deselect, and is legal by
 * construction. When both would take the fast path and no timer falls due, it is known what they
 * would leave behind, so that is written down directly and no step is evaluated.
 *
 * Whatever nor_reads_commit_fast keeps, this must keep too. regress/device/test_read_paths.c
 * compares the bypass with the pins.
 */
#include "bus/bus.h"

/* Allow the bypass only after a complete, full-width read that was not a page read. */
void nor_whole_read_note_end(struct bus *bus)
{
    const struct output *output = &bus->output;
    bool was_complete = bus->reads.address_was_read && bus->history.in_use;
    bool used_all_lanes = output->current.reading.source != SOURCE_STATUS_REGISTER;
    bool was_in_page = output->page.word_ps > bus->step.current.read_address_ps;
    bus->whole_read_end_ps =
        was_complete && used_all_lanes && !was_in_page ? bus->step.time_ps : NOR_NEVER;
}

static bool is_byte_wide(const struct bus *bus)
{
    return bus->output.current.lanes == LANE_LOW;
}

static uint64_t in_bytes(const struct bus *bus, uint64_t address)
{
    return is_byte_wide(bus) ? address : 2 * address;
}

/* The last step must be a whole read's deselect, so that the pins are idle and DQ floats. */
static bool may_start(const struct bus *bus, uint64_t byte_address,
                      const struct read_timing *timing)
{
    int64_t done_ps = bus->time_ps + timing->access_ps + timing->recovery_ps;
    return bus->step.time_ps == bus->whole_read_end_ps &&
           bus->time_ps >= bus->fast_path.whole_reads_from_ps && done_ps < bus->next_event_ps &&
           done_ps < NOR_END_OF_TIME && byte_address < bus->step.pinout.size_bytes;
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
    if (!may_start(bus, byte_address, timing) || !nor_chip_reads_give_array(bus->chip) ||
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
    uint64_t byte_address = in_bytes(bus, address);
    return is_byte_wide(bus) ? read_cells(bus, byte_address, true, timing)
                             : read_cells(bus, byte_address, false, timing);
}

/* Status that takes no longer than the array, and whose read can give no message. */
static bool is_plain_status(const struct bus *bus, struct reading reading)
{
    return reading.source == SOURCE_STATUS && bus->output.report_from_source > SOURCE_STATUS &&
           bus->limits.ps[T_OE_POLLING] <= 0;
}

bool nor_whole_read_any(struct bus *bus, uint32_t address, const struct read_timing *timing)
{
    uint64_t byte_address = in_bytes(bus, address);
    if (!may_start(bus, byte_address, timing))
        return false;
    struct reading reading = nor_chip_read(bus->chip, byte_address, is_byte_wide(bus));
    if (reading.source != SOURCE_ARRAY && !is_plain_status(bus, reading))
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
