/* Time: when steps are evaluated and committed, and when timers run. */
#include "bus/bus.h"

#include "bus/commit.h"
#include "bus/evaluate.h"
#include "bus/inlining.h"
#include "bus/read/sample.h"

/* ---- Outputs ---- */

NOR_NOINLINE static bool is_held(const struct bus *bus)
{
    const struct step *step = &bus->step;
    return !bus->glitch.waiting &&
           nor_glitch_may_start(step, &bus->output, bus->writes.pulse.strobe_ps) &&
           nor_evaluate_next_timer_ps(bus) > step->time_ps + bus->limits.glitch_ps;
}

static inline uint64_t as_output(int64_t time_ps)
{
    return time_ps == NOR_NEVER ? NORSIM_NEVER : (uint64_t)time_ps;
}

/* Plain steps rewrite only the value of the last read, so all the rest of it must be plain. */
static inline bool has_read_cells(const struct bus *bus)
{
    const struct access *access = &bus->output.current;
    return !nor_chip_needs_was_read(bus->chip, access->reading) && !access->reading.unknown &&
           !bus->delivery.toggles_shown && !bus->inputs.pins.address_unknown &&
           access->lanes == (bus->step.pinout.shift ? LANE_BOTH : LANE_LOW);
}

static inline void find_plain_window(struct bus *bus)
{
    bus->plain.from_ps = NORSIM_NEVER;
    if (bus->step_is_open || !nor_chip_reads_give_array(bus->chip) ||
        bus->fast_path.plain_from_ps >= bus->next_event_ps || !has_read_cells(bus))
        return;
    bus->plain = (struct plain_window){
        .from_ps = (uint64_t)nor_later(bus->fast_path.plain_from_ps, bus->earliest_ps),
        .until_ps = (uint64_t)nor_earlier(bus->next_event_ps, NOR_END_OF_TIME) - 1,
        .next_event_ps = as_output(bus->next_event_ps),
    };
}

static inline const norsim_outputs *show(struct bus *bus)
{
    int64_t next_ps = nor_access_show(&bus->output.current, &bus->output.slow.override,
                                      bus->view_ps, &bus->outputs);
    next_ps = nor_earlier(next_ps, bus->next_event_ps);
    if (bus->step.commit_now)
        next_ps = nor_earlier(next_ps,
                              bus->step.time_ps + 1 + (is_held(bus) ? bus->limits.glitch_ps : 1));
    bus->outputs.next_ps = as_output(next_ps);
    find_plain_window(bus);
    return &bus->outputs;
}

/* ---- Time ---- */

static inline void commit(struct bus *bus)
{
    struct step *step = &bus->step;
    if (step->changed & bus->fast_path.full_check_mask || step->commit_now)
        nor_commit_step(bus);
    else
        nor_reads_commit_fast(&bus->reads, step, &bus->output.previous, &bus->limits,
                              &bus->history);
    bus->step_is_open = false;
    step->commit_now = false;
}

NOR_NOINLINE static void run_timers_up_to_power_cut(struct bus *bus)
{
    struct chip *chip = bus->chip;
    if (bus->drivers.deadline_ps <= bus->view_ps)
        nor_drivers_judge_overlap(&bus->drivers, bus->drivers.deadline_ps);
    while (nor_chip_next_timer_ps(chip) <= bus->view_ps && !nor_chip_power_cut_is_next(chip)) {
        bus->log->now_ps = nor_chip_next_timer_ps(chip);
        nor_chip_run_timer(chip);
        nor_ready_follow_chip(&bus->ready, chip, 0);
        nor_output_follow_timer(&bus->output, &bus->step, bus->log->now_ps);
        nor_commit_update_fast_path(bus);
    }
    nor_evaluate_slow_outputs(bus);
}

/* An injected power cut is a step of its own, which shows in the outputs from its timer on. */
NOR_NOINLINE static void run_timers(struct bus *bus)
{
    run_timers_up_to_power_cut(bus);
    int64_t cut_ps = nor_chip_next_timer_ps(bus->chip);
    if (cut_ps > bus->view_ps)
        return;
    if (bus->step_is_open)
        commit(bus);
    bus->inputs.forced |= SIG_OFF;
    nor_evaluate_step(bus, nor_later(cut_ps - 1, bus->step.time_ps));
    commit(bus);
    run_timers_up_to_power_cut(bus);
}

/* Puts the held step back, and deals with it and the one that was waiting on it. */
static void resolve_held_step(struct bus *bus, enum glitch_verdict verdict)
{
    struct glitch_filter *filter = &bus->glitch;
    const struct inputs latest = bus->inputs;
    const struct data data = bus->step.current.data;
    int64_t time_ps = bus->step.time_ps;
    filter->waiting = false;
    filter->window_ps = bus->limits.glitch_ps;
    bus->step = filter->step;
    bus->output = filter->output;
    bus->burst = filter->burst;
    bus->next_event_ps = NOR_LONG_AGO;
    if (verdict == GLITCH_UNDECIDED) {
        bus->step.current.data = data;
        return;
    }
    if (verdict == GLITCH_FILTERED) {
        bus->inputs = filter->inputs;
        bus->inputs.pins.high ^= bus->step.changed & (SIG_CE | SIG_OE | SIG_WE);
        nor_evaluate_step(bus, bus->step.time_ps);
        bus->inputs = latest;
    }
    commit(bus);
    run_timers_up_to_power_cut(bus);
    if (verdict == GLITCH_FILTERED)
        nor_glitch_report(filter, &bus->limits, time_ps);
    nor_evaluate_step(bus, time_ps);
}

NOR_NOINLINE static void commit_unless_held(struct bus *bus, int64_t earliest_ps)
{
    if (bus->glitch.waiting)
        resolve_held_step(bus, nor_glitch_judge(&bus->glitch, &bus->step));
    if (earliest_ps - bus->step.time_ps >= bus->limits.glitch_ps || !is_held(bus))
        commit(bus);
}

/* Commits what lies before `earliest_ps`. The outputs need showing afterwards. */
static inline void move_to(struct bus *bus, int64_t earliest_ps, int64_t view_ps)
{
    if (bus->step_is_open && earliest_ps > bus->step.time_ps) {
        if (earliest_ps - bus->step.time_ps >= bus->glitch.window_ps)
            commit(bus);
        else
            commit_unless_held(bus, earliest_ps);
    }
    bus->earliest_ps = earliest_ps;
    bus->view_ps = view_ps;
    if (view_ps >= bus->next_event_ps)
        run_timers(bus);
}

NOR_NOINLINE void nor_bus_settle(struct bus *bus)
{
    if (bus->glitch.waiting)
        resolve_held_step(bus, GLITCH_REAL_EDGE);
    if (bus->step_is_open && bus->earliest_ps > bus->step.time_ps) {
        commit(bus);
        run_timers(bus);
    }
}

/* A time in the past means now. */
static inline void take_time(struct bus *bus, int64_t time_ps)
{
    if (time_ps >= bus->earliest_ps)
        bus->time_ps = time_ps;
}

/* ---- Evaluating ---- */

/* Call before the inputs change. */
NOR_NOINLINE static void make_way(struct bus *bus)
{
    struct glitch_filter *filter = &bus->glitch;
    if (!bus->step_is_open || bus->earliest_ps == bus->step.time_ps)
        return;
    *filter =
        (struct glitch_filter){true, NOR_NEVER, bus->inputs, bus->step, bus->output, bus->burst};
    bus->step_is_open = false;
}

NOR_NOINLINE static void take_pins_slowly(struct bus *bus, const norsim_pins *pins)
{
    make_way(bus);
    if (bus->unchecked.first_pins_ps == NOR_NEVER) {
        bus->unchecked.first_pins_ps = bus->earliest_ps;
        if (bus->step_is_open)
            nor_evaluate_undo(bus);
        nor_commit_update_fast_path(bus);
    }
    bus->inputs.pins = *pins;
    nor_evaluate_step(bus, bus->earliest_ps);
}

static inline void take_pins(struct bus *bus, int64_t time_ps, const norsim_pins *pins)
{
    move_to(bus, time_ps, time_ps + 1);
    if (time_ps >= bus->fast_path.from_ps && !bus->step_is_open && !pins->address_unknown &&
        nor_inputs_differ_only_for_reads(&bus->inputs, &bus->step.pinout, pins))
        nor_evaluate_fast_path(bus, time_ps, pins);
    else
        take_pins_slowly(bus, pins);
}

/* ---- The calls ---- */

NOR_FLATTEN const norsim_outputs *nor_bus_set_pins(struct bus *bus, int64_t time_ps,
                                                   const norsim_pins *pins)
{
    take_time(bus, time_ps);
    take_pins(bus, bus->time_ps, pins);
    return show(bus);
}

NOR_FLATTEN void nor_bus_hold_pins(struct bus *bus, const norsim_pins *pins, int64_t duration_ps)
{
    take_pins(bus, bus->time_ps, pins);
    bus->time_ps = nor_earlier(bus->time_ps + duration_ps, NOR_END_OF_TIME);
    bus->earliest_ps = bus->time_ps - 1;
    bus->view_ps = bus->time_ps;
    /* These edges are meant, so the glitch filter need not hold them. */
    if (bus->glitch.waiting)
        nor_bus_settle(bus);
    else
        commit(bus);
    if (bus->view_ps >= bus->next_event_ps)
        run_timers(bus);
    show(bus);
}

NOR_FLATTEN const norsim_outputs *nor_bus_advance(struct bus *bus, int64_t time_ps)
{
    if (time_ps <= bus->time_ps)
        return &bus->outputs;
    bus->time_ps = time_ps;
    move_to(bus, time_ps - 1, time_ps);
    return show(bus);
}

void nor_bus_force(struct bus *bus, int64_t time_ps, enum signal signal, bool on)
{
    uint32_t forced = bus->inputs.forced;
    take_time(bus, time_ps);
    move_to(bus, bus->time_ps, bus->time_ps + 1);
    make_way(bus);
    bus->inputs.forced = on ? forced | signal : forced & ~signal;
    nor_evaluate_step(bus, bus->time_ps);
    show(bus);
}

void nor_bus_set_others(struct bus *bus, int64_t time_ps, enum others_source source, uint16_t bits)
{
    if (bits == bus->inputs.others[source])
        return;
    take_time(bus, time_ps);
    move_to(bus, bus->time_ps, bus->time_ps + 1);
    make_way(bus);
    bus->inputs.others[source] = bits;
    nor_evaluate_step(bus, bus->time_ps);
    show(bus);
}

void nor_bus_sample(struct bus *bus, int64_t time_ps)
{
    const struct step *step = &bus->step;
    const struct output *output = &bus->output;
    nor_bus_advance(bus, time_ps);
    move_to(bus, bus->time_ps, bus->view_ps);
    nor_bus_settle(bus);
    bool open = bus->step_is_open;
    struct sample sample = {
        .time_ps = bus->time_ps,
        .pins = open ? &step->previous : &step->current,
        .access = open ? &output->previous : &output->current,
        .override = open ? nor_output_previous_override(output, step) : &output->slow.override,
        .word_ps = open ? output->page.previous_word_ps : output->page.word_ps,
        .synchronous = nor_bus_is_synchronous(bus),
    };
    bus->log->now_ps = bus->time_ps;
    if (nor_sample_check(&bus->reads, step, &sample))
        bus->burst_checks.reported[sample.access->slowest] = true;
    nor_drivers_judge_overlap(&bus->drivers, bus->time_ps);
    show(bus);
}

static bool has_usual_delays(const struct bus *bus)
{
    const int64_t *limit_ps = bus->limits.ps;
    int64_t access_ps = nor_earlier(limit_ps[T_ACC], nor_earlier(limit_ps[T_CE], limit_ps[T_OE]));
    return nor_earlier(access_ps, bus->output.float_delay_ps[SIG_CE | SIG_OE]) > 1;
}

void nor_bus_refresh(struct bus *bus)
{
    nor_bus_settle(bus);
    bool always_slow =
        nor_output_always_overrides(&bus->output) || bus->step.pinout.present & SIG_AVD;
    bus->fast_path.slow_path_mask =
        always_slow ? SIG_ANY_CHANGE : SIG_BYTE | SIG_RESET | SIG_OFF | SIG_STROBE;
    nor_output_retime(&bus->output);
    bus->fast_path.has_usual_delays = has_usual_delays(bus);

    bool reopen = bus->step_is_open;
    if (reopen)
        nor_evaluate_undo(bus);
    nor_output_reread(&bus->output, &bus->step);
    nor_commit_update_fast_path(bus);
    nor_evaluate_slow_outputs(bus);
    if (reopen)
        nor_evaluate_step(bus, bus->step.time_ps);
    show(bus);
}

void nor_bus_finish(struct bus *bus, int64_t time_ps)
{
    nor_bus_advance(bus, time_ps);
    move_to(bus, bus->time_ps + 1, bus->time_ps + 1);
    nor_bus_settle(bus);
    bus->earliest_ps = bus->time_ps;
    show(bus);
    /* With CE# and OE# tied low, the last read never ends. */
    if (!nor_bus_is_synchronous(bus) && bus->time_ps >= bus->output.current.valid_ps &&
        bus->output.current.reading.source != SOURCE_NONE)
        bus->history.counts.reads++;
}

void nor_bus_report_unchecked(struct bus *bus)
{
    bus->log->now_ps = bus->time_ps;
    nor_unchecked_report(&bus->unchecked, &bus->step.current);
}

struct cycle_counts nor_bus_counts(const struct bus *bus)
{
    struct cycle_counts counts = bus->history.counts;
    uint64_t sampled = counts.sampled_reads + counts.whole_cycle_reads;
    counts.sampled_reads = sampled < counts.reads ? sampled : counts.reads;
    return counts;
}

void nor_bus_init(struct bus *bus, struct chip *chip, bool slow_clock)
{
    struct log *log = nor_chip_log(chip);
    const struct pinout *pinout = &bus->step.pinout;
    struct limits *limits = &bus->limits;
    struct history *history = &bus->history;
    *bus = (struct bus){
        .step = {.pinout = nor_pinout_of(chip)},
        .whole_read_end_ps = NOR_NEVER,
        .delivery = {.output = &bus->output, .chip = chip, .log = log},
        .chip = chip,
        .log = log,
    };
    nor_limits_init(limits, chip, slow_clock);
    nor_history_init(history);
    nor_inputs_init(&bus->inputs, &bus->step);
    nor_reset_init(&bus->reset, limits);
    nor_power_init(&bus->power, limits);
    nor_ready_init(&bus->ready, limits);
    nor_latch_init(&bus->latch, pinout, limits, history);
    nor_output_init(&bus->output, pinout, limits, &bus->reset, chip);
    nor_reads_init(&bus->reads, &bus->delivery, &bus->latch, history, &bus->unchecked);
    nor_futile_init(&bus->futile_reads, history, limits);
    nor_unchecked_init(&bus->unchecked, history, limits);
    nor_drivers_init(&bus->drivers, &bus->output, history, limits);
    bus->glitch.window_ps = limits->glitch_ps;
    nor_burst_init(&bus->burst, pinout, &bus->output, &bus->latch);
    nor_burst_checks_init(&bus->burst_checks, &bus->burst, &bus->delivery, &bus->latch, history);
    nor_writes_init(&bus->writes, pinout,
                    (struct write_links){chip, limits, history, &bus->latch, &bus->power,
                                         &bus->reset, &bus->ready});
    nor_bus_refresh(bus);
}
