#include "bus/commit.h"

#include "bus/inlining.h"

enum {
    FAST_PATH_SIGNALS = SIG_CE | SIG_OE | SIG_READING | SIG_ADDRESS | SIG_READ_ADDRESS,
    PAGE_SIGNALS = SIG_IN_PAGE | SIG_ENDS_PAGE_READ,
    CONDITIONS = SIG_OFF | SIG_RESET | SIG_WP | SIG_ACC_LOW | SIG_HIGH_VOLTAGES,
};

/* ---- Which steps may take the fast path ---- */

/* Each part names the time before which a change of pins could break a limit that it waits on. */
static int64_t check_until(const struct bus *bus)
{
    const struct snapshot *pins = &bus->step.current;
    int64_t until_ps = nor_holds_check_until(&bus->writes.holds);
    until_ps = nor_later(until_ps, nor_reads_check_until(&bus->reads, pins));
    until_ps = nor_later(until_ps, nor_reset_check_until(&bus->reset));
    until_ps = nor_later(until_ps, nor_ready_check_until(&bus->ready));
    if (bus->step.pinout.present & SIG_AVD)
        until_ps = nor_later(until_ps,
                             nor_latch_check_until(&bus->latch, pins, bus->burst.current.running));
    return until_ps;
}

static uint32_t full_check_mask(const struct bus *bus)
{
    const struct step *step = &bus->step;
    bool recovering = nor_reset_is_pending(&bus->reset) || bus->ready.trb_pending;
    if (step->current.active & SIG_STROBE || step->pinout.present & SIG_AVD ||
        nor_log_is_traced(bus->log) || step->pinout.traits & NOR_QUIRK_TOGGLE_NEEDS_CE)
        return SIG_ANY_CHANGE;
    if (step->current.active & SIG_RESET || nor_drivers_are_pending(&bus->drivers))
        return SIG_ANY_CHANGE;
    if (nor_polling_is_watching(&bus->reads.polling, bus->chip))
        return SIG_ANY_CHANGE;
    return ~FAST_PATH_SIGNALS | bus->writes.holds.pending | (recovering ? SIG_CE | SIG_OE : 0);
}

static int64_t plain_from(const struct bus *bus)
{
    if (bus->fast_path.full_check_mask & FAST_PATH_SIGNALS || !bus->fast_path.has_usual_delays)
        return NOR_NEVER;
    return nor_later(bus->fast_path.from_ps, bus->output.slow.earliest_valid_ps);
}

void nor_commit_update_fast_path(struct bus *bus)
{
    const struct snapshot *pins = &bus->step.current;
    struct fast_path *fast = &bus->fast_path;
    bool in_doubt = pins->unknown & (SIG_CE | SIG_OE | SIG_WE) || pins->active & SIG_OFF;

    fast->full_check_mask = in_doubt ? SIG_ANY_CHANGE : full_check_mask(bus);
    fast->commit_now_mask = SIG_RESET | SIG_OFF | SIG_BYTE | SIG_UNKNOWN | SIG_HIGH_VOLTAGES |
                            SIG_CLOCK_TOO_SHORT | SIG_NO_CLOCK | (pins->active & SIG_STROBE);
    if (bus->limits.ps[T_RC] > bus->limits.ps[T_ACC]) {
        fast->full_check_mask |= SIG_ADDRESS;
        fast->commit_now_mask |= SIG_READ_ADDRESS | SIG_CLOCK_COUNT;
    }
    if (bus->drivers.others)
        fast->commit_now_mask |= SIG_ENDS_READ | SIG_CLOCK_COUNT;
    if (nor_chip_tracks_reads(bus->chip))
        fast->commit_now_mask |= SIG_ENDS_READ;
    if (bus->step.pinout.traits & NOR_HAS_VPEN)
        fast->commit_now_mask |= SIG_WP;
    if (pins->active & SIG_RESET)
        fast->commit_now_mask |= SIG_CE | SIG_OE;
    fast->check_until_ps = in_doubt ? NOR_NEVER : check_until(bus);

    fast->from_ps = nor_later(fast->check_until_ps, bus->output.slow.override.until_ps);
    if ((fast->slow_path_mask | fast->commit_now_mask) & FAST_PATH_SIGNALS ||
        !nor_inputs_allow_fast_path(pins) || bus->unchecked.first_pins_ps == NOR_NEVER)
        fast->from_ps = NOR_NEVER;
    fast->whole_reads_from_ps = plain_from(bus);
    /* A-1 is on DQ, where only a whole read knows to put it. */
    if (pins->active & SIG_BYTE)
        fast->from_ps = NOR_NEVER;
    fast->plain_from_ps = nor_later(fast->from_ps, fast->whole_reads_from_ps);
}

/* ---- Committing ---- */

static bool may_be_write_pulse(const struct snapshot *pins)
{
    uint32_t maybe = pins->active | pins->unknown;
    return pins->unknown & (SIG_CE | SIG_OE | SIG_WE) &&
           (maybe & (SIG_CE | SIG_WE)) == (SIG_CE | SIG_WE) &&
           !(pins->active & (SIG_OE | SIG_RESET | SIG_OFF));
}

static void check_unknown_controls(struct log *log, const struct step *step)
{
    uint32_t unknown = step->current.unknown;
    if (may_be_write_pulse(&step->current) && !may_be_write_pulse(&step->previous))
        nor_log_at(log, nor_bus_origin(log), ID_UNKNOWN_CONTROL,
                   "%s is X or Z, so the part may see a write pulse",
                   unknown & SIG_WE   ? "WE#"
                   : unknown & SIG_CE ? "CE#"
                                      : "OE#");
}

static void commit_conditions(struct bus *bus)
{
    const struct step *step = &bus->step;
    uint32_t active = step->current.active;
    struct conditions conditions = {
        .off = active & SIG_OFF,
        .reset = active & SIG_RESET,
        .wp_low = active & SIG_WP,
        .acc_low = active & SIG_ACC_LOW,
        .vid_on_a9 = active & SIG_VID_A9,
        .vid_on_reset = active & SIG_VID_RESET,
        .vacc = active & SIG_VACC,
    };
    if (nor_began(step, SIG_WP))
        nor_power_check_vpen_hold(&bus->power, step, &bus->ready);
    nor_reset_commit(&bus->reset, step);
    nor_power_commit(&bus->power, step, bus->reset.fall_ps);
    nor_ready_commit(&bus->ready, step);
    if (nor_chip_set_conditions(bus->chip, step->time_ps, conditions,
                                nor_reset_recovery_ps(&bus->reset)))
        nor_reset_note_abort(&bus->reset, step->time_ps);
    nor_ready_follow_chip(&bus->ready, bus->chip, 0);
    if (active & (SIG_OFF | SIG_RESET))
        bus->history.in_use = false;
}

/* A strobe has fallen while the part is selected, perhaps before it has recovered. */
static void check_start_of_cycle(struct bus *bus)
{
    const struct step *step = &bus->step;
    int64_t now_ps = step->time_ps;
    if (step->current.active & SIG_READING) {
        if (!nor_bus_is_synchronous(bus))
            bus->log->cycle = nor_pinout_cycle(
                &step->pinout, CYCLE_READ, bus->output.current.address, nor_bus_is_byte_wide(bus));
        if (!nor_reset_check_tready(&bus->reset, now_ps) ||
            !nor_reset_check_trh(&bus->reset, now_ps))
            nor_reads_mark_reported(&bus->reads, now_ps);
        nor_ready_check_cycle(&bus->ready, now_ps);
    } else if (step->pinout.traits & NOR_QUIRK_TRH_BEFORE_ANY_STROBE) {
        nor_reset_check_trh(&bus->reset, now_ps);
    }
    nor_power_check_read(&bus->power, step);
    bus->log->cycle.kind = CYCLE_NONE;
}

static void commit_drivers(struct bus *bus)
{
    int64_t deadline_ps = bus->drivers.deadline_ps;
    nor_drivers_commit(&bus->drivers, &bus->step);
    if (bus->drivers.deadline_ps != deadline_ps)
        bus->next_event_ps = NOR_LONG_AGO;
}

/* Tells the chip of the read that is now open, and shows what the step has done to the chip. */
static void follow_chip(struct bus *bus)
{
    const struct step *step = &bus->step;
    if (nor_chip_tracks_reads(bus->chip) && step->changed & SIG_ENDS_READ)
        nor_chip_track_read(bus->chip, step->time_ps, step->current.active & SIG_READING,
                            bus->output.current.address.bits);
    if (nor_ended(step, SIG_STROBE) && bus->history.write_end_ps == step->time_ps)
        nor_output_follow_write(&bus->output, step);
    if (step->changed & (SIG_STROBE | SIG_HIGH_VOLTAGES | SIG_RESET | SIG_OFF | SIG_WP)) {
        nor_output_reread(&bus->output, step);
        bus->next_event_ps = NOR_LONG_AGO;
    }
}

/* In the order in which the chip meets them: what ends comes before what begins. */
NOR_NOINLINE static void commit_in_full(struct bus *bus)
{
    const struct step *step = &bus->step;
    bool was_synchronous = nor_bus_is_synchronous(bus);
    bus->log->now_ps = step->time_ps;
    if (was_synchronous)
        nor_burst_checks_commit(&bus->burst_checks, step);
    else
        nor_reads_commit(&bus->reads, step);
    nor_history_record_edges(&bus->history, step);
    if (step->pinout.present & SIG_AVD)
        nor_latch_commit(&bus->latch, step,
                         nor_address_phase_open_write(&bus->writes.address_phase, step));
    /* With tVPWH at 0, VPEN counts for a write that ends as it rises. */
    bool vpen_rises = nor_ended(step, SIG_WP) && step->pinout.traits & NOR_HAS_VPEN;
    if (vpen_rises)
        commit_conditions(bus);
    nor_writes_commit(&bus->writes, step);
    bus->log->cycle.kind = CYCLE_NONE;
    if (nor_ended(step, SIG_STROBE))
        nor_delivery_forget_walk(&bus->delivery);
    if (step->changed & SIG_UNKNOWN)
        nor_unchecked_commit(&bus->unchecked, step);
    if (nor_either_side(step) & SIG_RESET)
        nor_futile_commit(&bus->futile_reads, step);
    commit_drivers(bus);
    if (step->current.unknown && bus->history.in_use)
        check_unknown_controls(bus->log, step);
    if (step->changed & CONDITIONS && !vpen_rises)
        commit_conditions(bus);
    if (nor_began(step, SIG_CE | SIG_OE | SIG_WE) && step->current.active & SIG_CE)
        check_start_of_cycle(bus);

    if (was_synchronous != nor_bus_is_synchronous(bus))
        bus->output.current.valid_ps = NOR_NEVER;
    follow_chip(bus);
    nor_commit_update_fast_path(bus);
}

NOR_NOINLINE void nor_commit_step(struct bus *bus)
{
    const struct step *step = &bus->step;
    if (step->commit_now || step->changed & bus->fast_path.full_check_mask & ~PAGE_SIGNALS)
        commit_in_full(bus);
    else
        nor_reads_commit_in_page(&bus->reads, step);
}
