/* Commits a step that is off the fast path, and works out which later steps may take that path. */
#include "base/inlining.h"
#include "bus/bus.h"

enum {
    POLL_SIGNALS = SIG_CE | SIG_OE | SIG_READING,
    FAST_PATH_SIGNALS = POLL_SIGNALS | SIG_ADDRESS | SIG_READ_ADDRESS,
    PAGE_SIGNALS = SIG_IN_PAGE | SIG_ENDS_PAGE_READ,
    CONDITIONS = SIG_OFF | SIG_RESET | SIG_WP | SIG_ACC_LOW | SIG_HIGH_VOLTAGES,
};

/* ---- Which steps may take the fast path ---- */

/* Each part names the time before which a change of pins could break a limit that it waits on. */
static int64_t latest_deadline_ps(const struct bus *bus)
{
    const struct pin_state *pins = &bus->step.current;
    if (bus->limits.forbid_fast_path)
        return NOR_NEVER;
    int64_t until_ps = nor_writes_deadline_ps(&bus->writes);
    if (!nor_bus_is_synchronous(bus))
        until_ps = nor_later(until_ps, nor_reads_deadline_ps(&bus->reads, pins));
    until_ps = nor_later(until_ps, nor_recovery_deadline_ps(&bus->recovery));
    if (bus->step.pinout.present & SIG_AVD)
        until_ps = nor_later(until_ps,
                             nor_latch_deadline_ps(&bus->latch, pins, bus->burst.current.running));
    if (bus->step.pinout.has_wait)
        until_ps = nor_later(until_ps, nor_adv_deadline_ps(&bus->writes.adv, pins));
    return until_ps;
}

static bool is_unknown_or_off(const struct pin_state *pins)
{
    return pins->unknown & (SIG_CE | SIG_OE | SIG_WE) || pins->active & SIG_OFF;
}

static bool cycle_outlasts_access(const struct bus *bus)
{
    return bus->limits.ps[T_RC] > bus->limits.ps[T_ACC];
}

/* These two masks hold for whole_read.c as well. The fast path has to add to them. */
static inline uint32_t full_check_mask(const struct bus *bus)
{
    const struct pin_state *pins = &bus->step.current;
    if (is_unknown_or_off(pins) || pins->active & (SIG_WE | SIG_RESET) ||
        nor_log_is_traced(bus->log) || nor_contention_is_pending(&bus->contention))
        return SIG_ANY_CHANGE;
    return ~FAST_PATH_SIGNALS | bus->writes.holds.pending |
           (nor_recovery_is_pending(&bus->recovery) ? SIG_CE | SIG_OE : 0) |
           (cycle_outlasts_access(bus) ? SIG_ADDRESS : 0);
}

static inline uint32_t commit_now_mask(const struct bus *bus)
{
    const struct step *step = &bus->step;
    uint32_t mask = SIG_RESET | SIG_OFF | SIG_BYTE | SIG_UNKNOWN | SIG_HIGH_VOLTAGES |
                    (step->current.active & SIG_STROBE);
    if (cycle_outlasts_access(bus))
        mask |= SIG_READ_ADDRESS;
    if (bus->contention.external_drive)
        mask |= SIG_ENDS_READ;
    if (step->pinout.program_enable || nor_has_parameter(&bus->limits, T_WPHD))
        mask |= SIG_WP | step->pinout.program_enable;
    if (step->pinout.is_multiplexed && !nor_bus_is_synchronous(bus))
        mask |= SIG_READING | SIG_AVD;
    if (bus->writes.unselected.is_open)
        mask |= SIG_WE | SIG_OE;
    if (step->current.active & SIG_RESET)
        mask |= SIG_CE | SIG_OE;
    return mask;
}

static inline int64_t plain_reads_from_ps(const struct bus *bus)
{
    if (!nor_inputs_allow_fast_path(&bus->step.current) || bus->history.first_pins_ps == NOR_NEVER)
        return NOR_NEVER;
    return nor_later(bus->fast_path.check_until_ps, bus->output.slow.override.until_ps);
}

void nor_bus_update_fast_path(struct bus *bus)
{
    const struct pin_state *pins = &bus->step.current;
    struct fast_path *fast = &bus->fast_path;
    bool checks_every_step = bus->step.pinout.present & SIG_AVD ||
                             bus->reads.polling.toggles_with_ce ||
                             nor_reads_may_be_polls(&bus->reads);
    fast->full_check_mask = checks_every_step ? SIG_ANY_CHANGE : full_check_mask(bus);
    fast->commit_now_mask =
        commit_now_mask(bus) | (nor_chip_tracks_reads(bus->chip) ? SIG_ENDS_READ : 0);
    fast->commits_clocks_now = cycle_outlasts_access(bus) || bus->contention.external_drive;
    fast->check_until_ps = is_unknown_or_off(pins) ? NOR_NEVER : latest_deadline_ps(bus);
    bool allows_clocks = nor_bus_is_synchronous(bus) && !(pins->active & SIG_WE) &&
                         !bus->contention.external_drive && !nor_log_is_traced(bus->log);
    fast->clocks_from_ps = allows_clocks ? fast->check_until_ps : NOR_NEVER;

    /* In byte mode A-1 is on DQ, where only a whole read knows to look for it. */
    bool is_barred = (fast->slow_path_mask | fast->commit_now_mask) & FAST_PATH_SIGNALS ||
                     pins->active & SIG_BYTE;
    fast->from_ps = is_barred ? NOR_NEVER : plain_reads_from_ps(bus);
    fast->cells_from_ps = fast->repeats_from_ps = NOR_NEVER;
}

/* Each fall of AVD# gives the array its address anew. */
int64_t nor_bus_whole_reads_from_ps(const struct bus *bus, bool is_poll)
{
    uint32_t signals = is_poll ? POLL_SIGNALS : FAST_PATH_SIGNALS;
    if (bus->step.pinout.present & SIG_AVD)
        signals |= SIG_READ_ADDRESS;
    if (!bus->fast_path.has_usual_delays || (full_check_mask(bus) | commit_now_mask(bus)) & signals)
        return NOR_NEVER;
    if (!is_poll && (nor_reads_may_be_polls(&bus->reads) || nor_chip_tracks_reads(bus->chip)))
        return NOR_NEVER;
    return plain_reads_from_ps(bus);
}

/* ---- Committing ---- */

static void record_edges(struct history *history, const struct step *step)
{
    if (step->changed & SIG_ADDRESS)
        history->address_ps = step->time_ps;
    if (step->previous.unknown & (SIG_CE | SIG_OE))
        history->strobes_known_ps = step->time_ps;
    if (step->changed & SIG_WE)
        history->we_ps = step->time_ps;
    if (nor_ended(step, SIG_READING))
        history->disabled_ps = step->time_ps;
    if (step->time_ps == history->first_pins_ps)
        history->never_known = SIG_CE | SIG_OE | SIG_WE;
    history->never_known &= step->current.unknown;
}

static bool may_be_write_pulse(const struct pin_state *pins)
{
    uint32_t maybe = pins->active | pins->unknown;
    return pins->unknown & (SIG_CE | SIG_OE | SIG_WE) &&
           (maybe & (SIG_CE | SIG_WE)) == (SIG_CE | SIG_WE) &&
           !(pins->active & (SIG_OE | SIG_RESET | SIG_OFF));
}

static void check_unknown_controls(struct log *log, const struct step *step)
{
    if (may_be_write_pulse(&step->current) && !may_be_write_pulse(&step->previous))
        nor_log_at(log, nor_at(step, NULL), ID_UNKNOWN_CONTROL,
                   "%s is X or Z, so the part may see a write pulse",
                   nor_strobe_name(step->current.unknown));
}

static void commit_conditions(struct bus *bus)
{
    nor_recovery_commit(&bus->recovery, &bus->step);
    if (bus->step.current.active & (SIG_OFF | SIG_RESET))
        bus->history.in_use = false;
}

NOR_NOINLINE void nor_bus_update_latches(struct bus *bus)
{
    bus->skipped_pulse.is_pending = false;
    nor_latch_take_pulse(&bus->latch, &bus->step.pinout, &bus->skipped_pulse);
    if (bus->step.pinout.has_wait)
        nor_latch_take_pulse(&bus->writes.adv.latch, &bus->step.pinout, &bus->skipped_pulse);
}

static void commit_latch(struct bus *bus)
{
    const struct step *step = &bus->step;
    bool by_clock = bus->burst.events & BURST_LATCHED && nor_either_side(step) & SIG_AVD;
    bus->history.clock_ps = bus->burst.current.edge_ps;
    nor_latch_commit(&bus->latch, step, by_clock, nor_writes_latch_user(&bus->writes, step));
}

/* A strobe has fallen while the part is selected, perhaps before the part has recovered. */
static void check_start_of_cycle(struct bus *bus)
{
    const struct step *step = &bus->step;
    bool has_address = step->current.active & SIG_READING && !nor_bus_is_synchronous(bus);
    struct cycle read = nor_pinout_cycle(&step->pinout, CYCLE_READ, bus->output.current.address,
                                         nor_bus_is_byte_wide(bus));
    if (!nor_recovery_check_strobe(&bus->recovery, step, has_address ? &read : NULL))
        bus->reads.reported_ps = step->time_ps;
}

static void commit_external_drive(struct bus *bus)
{
    int64_t deadline_ps = bus->contention.deadline_ps;
    nor_contention_commit(&bus->contention, &bus->step, bus->inputs.external_drive[DRIVE_DECLARED]);
    if (bus->contention.deadline_ps != deadline_ps)
        nor_bus_expire_timers(bus);
}

/* Tells the chip of the read that is now open, and shows what the step has done to the chip. */
static void update_output(struct bus *bus)
{
    const struct step *step = &bus->step;
    if (nor_chip_tracks_reads(bus->chip) &&
        (step->changed & SIG_ENDS_READ || bus->burst.events & BURST_LATCHED)) {
        nor_chip_track_read(bus->chip, step->time_ps, step->current.active & SIG_READING,
                            bus->burst.current.running ? bus->burst.current.start.bits
                                                       : bus->output.current.address.bits);
        if (nor_chip_next_timer_ps(bus->chip) < bus->next_event_ps)
            nor_bus_expire_timers(bus);
    }
    if (nor_ended(step, SIG_STROBE) && bus->history.write_end_ps == step->time_ps)
        nor_output_on_write(&bus->output, step);
    if (step->changed & (SIG_STROBE | SIG_HIGH_VOLTAGES | SIG_RESET | SIG_OFF | SIG_WP |
                         step->pinout.program_enable)) {
        nor_output_reread(&bus->output, step);
        nor_bus_expire_timers(bus);
    }
}

/* The order is that in which the chip meets the changes: what ends comes before what begins. */
NOR_NOINLINE static void commit_in_full(struct bus *bus)
{
    const struct step *step = &bus->step;
    bool was_synchronous = nor_bus_is_synchronous(bus);
    if (bus->skipped_pulse.is_pending)
        nor_bus_update_latches(bus);
    if (was_synchronous)
        nor_burst_checks_commit(&bus->burst_checks, step);
    else
        nor_reads_commit(&bus->reads, step);
    record_edges(&bus->history, step);
    if (step->pinout.present & SIG_AVD)
        commit_latch(bus);
    /* With tVPWH at 0, VPEN counts for a write that ends as it rises. */
    bool vpen_rises = nor_ended(step, step->pinout.program_enable);
    if (vpen_rises)
        commit_conditions(bus);
    nor_writes_commit(&bus->writes, step);
    if (nor_ended(step, SIG_STROBE))
        nor_reads_forget_busy_bank(&bus->reads);
    if (nor_either_side(step) & SIG_RESET)
        nor_reads_check_in_reset(&bus->reads, step);
    commit_external_drive(bus);
    if (step->current.unknown && bus->history.in_use)
        check_unknown_controls(bus->log, step);
    if (step->changed & CONDITIONS && !vpen_rises)
        commit_conditions(bus);
    if (nor_began(step, SIG_CE | SIG_OE | SIG_WE) && step->current.active & SIG_CE)
        check_start_of_cycle(bus);

    if (was_synchronous != nor_bus_is_synchronous(bus))
        bus->output.current.valid_ps = NOR_NEVER;
    update_output(bus);
    nor_bus_update_fast_path(bus);
}

/* Most steps of a burst move only CLK, long after its address, and concern no other part. */
static bool concerns_only_burst(const struct bus *bus)
{
    const struct step *step = &bus->step;
    return step->time_ps >= bus->fast_path.clocks_from_ps && nor_moves_only_clock(step) &&
           !(bus->burst.events & BURST_LATCHED) &&
           (bus->latch.used || !(bus->burst.events & BURST_COUNTED));
}

static void commit_clock(struct bus *bus)
{
    bus->history.clock_ps = bus->burst.current.edge_ps;
    if (bus->burst.events)
        nor_burst_checks_commit(&bus->burst_checks, &bus->step);
}

NOR_NOINLINE void nor_bus_commit(struct bus *bus)
{
    const struct step *step = &bus->step;
    if (concerns_only_burst(bus))
        commit_clock(bus);
    else if (step->commit_now || step->changed & bus->fast_path.full_check_mask & ~PAGE_SIGNALS)
        commit_in_full(bus);
    else
        nor_reads_commit_in_page(&bus->reads, step);
}
