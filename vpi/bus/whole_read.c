/*
 * A bypass for norsim_read. Its cycle is two steps, a select and a deselect, and is legal by
 * construction. When no check waits for either step and no timer falls due, it is known what they
 * would leave behind, so that is written down directly and no step is evaluated.
 *
 * nor_whole_read_any judges whether a read may come this way. Its verdict holds for two kinds of
 * further reads, until nor_bus_update_fast_path says that something has changed: for plain array
 * data, and for polls of an address that has shown "busy", which differ only in their toggle bits.
 *
 * Whatever a commit of those two steps keeps, this must keep too. regress/device/test_read_paths.c
 * compares the bypass with the pins.
 */
#include "base/inlining.h"
#include "bus/bus.h"

/* Allow the bypass only after a complete read that was neither a page read nor a burst. */
void nor_whole_read_note_end(struct bus *bus)
{
    const struct output *output = &bus->output;
    bool was_complete = bus->reads.address_was_read && bus->history.in_use;
    bool was_in_page = output->page.word_ps > bus->step.current.read_address_ps;
    bool was_plain = was_complete && !was_in_page && !nor_bus_is_synchronous(bus);
    bus->whole_read_end_ps = was_plain ? bus->step.time_ps : NOR_NEVER;
    bus->fast_path.repeats_from_ps = NOR_NEVER;
}

/* A status register may use other lanes, but only a write makes the part give its array again. */
static bool is_byte_wide(const struct bus *bus)
{
    return bus->output.current.lanes == LANE_LOW;
}

/* The last step must be a whole read's deselect, so that the pins are idle and DQ floats. */
static bool may_start(const struct bus *bus, const struct read_timing *timing, int64_t from_ps)
{
    int64_t done_ps = bus->time_ps + timing->access_ps + timing->recovery_ps;
    return bus->step.time_ps == bus->whole_read_end_ps && bus->time_ps >= from_ps &&
           done_ps < bus->next_event_ps && done_ps < NOR_END_OF_TIME;
}

/* The array takes an address, because it is a new one or because AVD# has fallen. */
static void take_address(struct bus *bus)
{
    struct pin_state *pins = &bus->step.current;
    struct access *access = &bus->output.current;
    int64_t now_ps = bus->time_ps;
    nor_ac_note_margin(&bus->limits, T_RC, now_ps - pins->read_address_ps, now_ps);
    access->previous_address = pins->address.bits;
    pins->read_address_ps = bus->output.page.word_ps = now_ps;
}

static void move_address(struct bus *bus, uint32_t byte_address)
{
    struct pin_state *pins = &bus->step.current;
    bus->history.address_ps = bus->time_ps;
    take_address(bus);
    bus->inputs.pins.address = byte_address >> bus->step.pinout.pin_shift;
    if (pins->active & SIG_BYTE)
        bus->inputs.pins.dq = pins->data.bits = byte_address & 1 ? NOR_A_MINUS_1 : 0;
    bus->output.current.address.bits = pins->address.bits = byte_address;
}

static void make_cycle(struct bus *bus, const struct read_timing *timing)
{
    struct pin_state *pins = &bus->step.current;
    struct access *access = &bus->output.current;
    int64_t start_ps = bus->time_ps;
    int64_t end_ps = start_ps + timing->access_ps;
    int64_t done_ps = end_ps + timing->recovery_ps;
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
        !may_start(bus, timing, bus->fast_path.cells_from_ps) ||
        byte_address >= bus->step.pinout.size_bytes ||
        nor_chip_may_be_undefined(bus->chip, byte_address))
        return false;
    struct reading *reading = &bus->output.current.reading;
    uint16_t cells = nor_chip_cells(bus->chip, byte_address, byte_wide);
    *reading = (struct reading){.source = SOURCE_ARRAY};
    reading->value = cells;
    nor_cover_array_read(&bus->history.pins, byte_address, cells, byte_wide);
    if (byte_address != bus->step.current.address.bits)
        move_address(bus, byte_address);
    make_cycle(bus, timing);
    return true;
}

/* With the width as a constant, the compiler tests it only once. */
bool nor_whole_read_cells(struct bus *bus, uint32_t address, const struct read_timing *timing)
{
    return is_byte_wide(bus) ? read_cells(bus, address, true, timing)
                             : read_cells(bus, 2 * (uint64_t)address, false, timing);
}

/*
 * ---- Parts with an address latch ----
 *
 * AVD# falls and rises with CE#, so the read goes through the open latch and uses none of its
 * limits. A later cycle may use the address that stays latched, and the latches catch up for that.
 */

static bool has_latch(const struct bus *bus)
{
    return bus->step.pinout.present & SIG_AVD;
}

/*
 * An option may have raised a limit since the last read, or may keep WAIT driven into the next. The
 * diagrams of a report could not show what WAIT did.
 */
static bool may_pulse_latch(const struct bus *bus, const struct read_timing *timing)
{
    const int64_t *limit_ps = bus->limits.ps;
    return !nor_bus_is_synchronous(bus) && !bus->recorder && bus->latch.kind == LATCH_BY_AVD &&
           bus->time_ps - bus->step.time_ps >= timing->recovery_ps &&
           nor_earlier(limit_ps[T_EHTZ], limit_ps[T_GHTZ]) <= timing->recovery_ps;
}

/* Where tACC is as long as tVLQV, it counts as the slower only if the address moves. */
static bool waits_longest_for_adv(const struct limits *limits, bool repeats)
{
    const int64_t *limit_ps = limits->ps;
    int64_t others_ps = nor_later(limit_ps[T_ACC], nor_later(limit_ps[T_CE], limit_ps[T_OE]));
    return limit_ps[T_VLQV] > others_ps ||
           (repeats && limit_ps[T_VLQV] == others_ps && limit_ps[T_ACC] == others_ps);
}

static void pulse_latch(struct bus *bus, const struct read_timing *timing)
{
    const struct access *access = &bus->output.current;
    int64_t start_ps = bus->time_ps;
    int64_t end_ps = start_ps + timing->access_ps;
    if (nor_has_parameter(&bus->limits, T_EHEL)) {
        nor_ac_note_margin(&bus->limits, T_EHEL, start_ps - bus->step.time_ps, start_ps);
        bus->fast_path.check_until_ps = nor_ac_deadline_ps(&bus->limits, EDGE_CE_RISE, end_ps);
    }
    if (access->slowest == T_VLQV)
        nor_ac_note_margin(&bus->limits, T_VLQV, timing->access_ps, end_ps);
    bus->skipped_pulse =
        (struct skipped_pulse){true, access->address, bus->step.time_ps, start_ps, end_ps};
}

/* ---- Status, and the array of a part that is at work or has a latch ---- */

/* A diagram ends a bypassed read just as its data turns valid, so the read must be no longer. */
static bool may_be_drawn(const struct bus *bus, const struct read_timing *timing)
{
    return !bus->recorder ||
           timing->access_ps == nor_later(bus->limits.ps[T_CE], bus->limits.ps[T_OE]);
}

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

/* CE# and OE# have both been high since the last poll, and the address has not moved. */
static bool is_legal_pause(const struct bus *bus, struct reading reading)
{
    const struct poll_checks *polling = &bus->reads.polling;
    int64_t pause_ps = bus->time_ps - bus->step.time_ps;
    return (polling->after_status || polling->access_end_ps != NOR_NEVER) && reading.toggling &&
           pause_ps >= bus->limits.ps[T_CEPH] && pause_ps >= bus->limits.ps[T_OEPH];
}

static void note_pause(struct bus *bus, const struct read_timing *timing)
{
    struct poll_checks *polling = &bus->reads.polling;
    struct limits *limits = &bus->limits;
    int64_t pause_ps = bus->time_ps - bus->step.time_ps;
    int64_t end_ps = bus->time_ps + timing->access_ps;
    if (nor_has_parameter(limits, T_CEPH))
        nor_ac_note_margin(limits, T_CEPH, pause_ps, end_ps);
    if (polling->toggles_with_ce) {
        polling->access_end_ps = end_ps;
        return;
    }
    if (nor_has_parameter(limits, T_OEPH))
        nor_ac_note_margin(limits, T_OEPH, pause_ps, end_ps);
    polling->ce_rise_ps = polling->oe_rise_ps = end_ps;
}

static void tell_chip(struct bus *bus)
{
    bus->reads.whole_cycle_ps = bus->output.current.start_ps;
    bus->step.previous = bus->step.current;
    bus->output.previous = bus->output.current;
    nor_reads_tell_chip(&bus->reads, &bus->step, CYCLE_READ);
    nor_reads_end_access(&bus->reads);
}

NOR_FLATTEN bool nor_whole_read_any(struct bus *bus, uint32_t address,
                                    const struct read_timing *timing)
{
    struct fast_path *fast = &bus->fast_path;
    struct access *access = &bus->output.current;
    bool byte_wide = nor_bus_is_byte_wide(bus);
    uint64_t byte_address = byte_wide ? address : 2 * (uint64_t)address;
    bool repeats = byte_address == bus->step.current.address.bits;
    if (!may_start(bus, timing, 0) || byte_address >= bus->step.pinout.size_bytes ||
        !(has_latch(bus) ? may_pulse_latch(bus, timing) : may_be_drawn(bus, timing)) ||
        bus->time_ps < nor_bus_whole_reads_from_ps(bus, repeats))
        return false;
    struct reading reading = nor_chip_read(bus->chip, byte_address, byte_wide);
    if (reading.source == SOURCE_ARRAY
            ? repeats && bus->time_ps < nor_bus_whole_reads_from_ps(bus, false)
            : !is_plain_status(bus, reading))
        return false;
    if (nor_reads_may_be_polls(&bus->reads)) {
        if (!is_legal_pause(bus, reading))
            return false;
        note_pause(bus, timing);
    }

    access->reading = reading;
    if (!repeats)
        move_address(bus, byte_address);
    if (has_latch(bus)) {
        if (repeats)
            take_address(bus);
        access->slowest = waits_longest_for_adv(&bus->limits, repeats) ? T_VLQV : T_ACC;
        pulse_latch(bus, timing);
    } else if (reading.source == SOURCE_ARRAY) {
        fast->cells_from_ps = bus->time_ps;
    }
    make_cycle(bus, timing);
    if (nor_chip_needs_was_read(bus->chip, reading))
        tell_chip(bus);
    else
        nor_reads_cover_array_read(&bus->history, access);

    bool may_repeat = repeats && nor_chip_poll_may_repeat(bus->chip, reading) &&
                      nor_reads_busy_bank_is_settled(&bus->reads);
    fast->repeats_from_ps = may_repeat ? bus->time_ps : NOR_NEVER;
    fast->polled_address = address;
    return true;
}

/* The pause is at least the cycle's own recovery time, which covers every limit between reads. */
bool nor_whole_read_again(struct bus *bus, uint32_t address, const struct read_timing *timing)
{
    struct access *access = &bus->output.current;
    if (address != bus->fast_path.polled_address ||
        !may_start(bus, timing, bus->fast_path.repeats_from_ps))
        return false;
    if (bus->reads.polling.has_limits || bus->reads.polling.toggles_with_ce)
        note_pause(bus, timing);
    if (has_latch(bus)) {
        take_address(bus);
        pulse_latch(bus, timing);
    }
    make_cycle(bus, timing);
    nor_chip_repeat_poll(bus->chip, access->address.bits, bus->step.time_ps, &access->reading);
    nor_reads_cover_pins(&bus->reads, access, nor_bus_is_byte_wide(bus));
    return true;
}
