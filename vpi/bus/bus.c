/* Time: when steps are evaluated and committed, and when timers run. */
#include "bus/bus.h"

#include "base/inlining.h"

/* ---- Evaluating: from the pins to what the outputs will show, with no other effect ---- */

/* The time of the next thing that happens without a change of pins. */
static inline int64_t next_timer_ps(const struct bus *bus)
{
    return nor_earlier(nor_chip_next_timer_ps(bus->chip), bus->contention.deadline_ps);
}

/* Keeps what an undo will need. */
static inline void open_step(struct bus *bus, int64_t time_ps)
{
    bus->step.previous = bus->step.current;
    bus->output.previous = bus->output.current;
    bus->step_is_open = true;
    bus->step.on_slow_path = false;
    bus->step.time_ps = time_ps;
}

static inline struct ready_level ready_level(const struct bus *bus, int64_t view_ps)
{
    const struct step *step = &bus->step;
    if (step->pinout.has_wait)
        return nor_handshake_wait(&bus->burst, step, view_ps);
    if (nor_bus_is_synchronous(bus) && !(step->current.active & (SIG_RESET | SIG_OFF)))
        return nor_handshake_rdy(&bus->burst, &step->current, view_ps);
    return nor_recovery_ready_level(&bus->recovery, step, view_ps);
}

/* All outputs but DQ, and when one of them or the chip next needs attention. */
NOR_NOINLINE static void evaluate_slow_outputs(struct bus *bus)
{
    const struct step *step = &bus->step;
    uint32_t active = step->current.active;
    bool synchronous = nor_bus_is_synchronous(bus);
    struct ready_level ready = ready_level(bus, bus->view_ps);
    bus->outputs.ready = ready.level;
    bus->outputs.ready_unknown = ready.unknown;
    bus->next_wake_ps = nor_earlier(next_timer_ps(bus), ready.until_ps);
    bus->next_event_ps = (uint64_t)bus->next_wake_ps < bus->outputs.limit_ps
                             ? bus->next_wake_ps
                             : (int64_t)bus->outputs.limit_ps;
    /* Every move of time then passes the recorder, and no other run pays for that. */
    bus->timers_from_ps = bus->recorder ? NOR_LONG_AGO : bus->next_event_ps;
    /* During a write too, so that the level of CLK is known when the mode changes. */
    bus->outputs.clock_matters =
        step->pinout.present & SIG_CLK_LOW &&
        (synchronous ? nor_burst_watches_clock(step, &step->current) : active & SIG_STROBE);
}

/* Closes the open step as if it had never come. */
NOR_NOINLINE static void undo_step(struct bus *bus)
{
    bus->step_is_open = false;
    bus->step.commit_now = false;
    bus->step.current = bus->step.previous;
    nor_output_undo(&bus->output, &bus->step);
    if (bus->step.on_slow_path) {
        bus->burst.current = bus->burst.previous;
        evaluate_slow_outputs(bus);
    }
}

NOR_NOINLINE static void evaluate_slow_path(struct bus *bus)
{
    struct step *step = &bus->step;
    step->on_slow_path = true;
    bus->burst.previous = bus->burst.current;
    nor_output_evaluate_slow(&bus->output, step);
    if (nor_bus_is_synchronous(bus))
        nor_burst_evaluate(&bus->burst, step);
    else if (step->pinout.has_wait)
        nor_output_evaluate_behind_latch(&bus->output, step);
    else
        nor_output_evaluate(&bus->output, step);
    step->commit_now |= bus->burst.events & BURST_COUNTED && bus->fast_path.commits_clocks_now;
    bool keeps_ready = nor_moves_only_clock(step) && bus->burst.current.ready_ps < step->time_ps;
    if (step->changed & (SIG_RESET | SIG_OFF) ||
        (step->pinout.present & SIG_CLK_LOW && !keeps_ready))
        evaluate_slow_outputs(bus);
}

/* Takes the pins that the inputs hold. A step that is open is undone first. */
NOR_NOINLINE static void evaluate_step(struct bus *bus, int64_t time_ps)
{
    const struct fast_path *fast = &bus->fast_path;
    struct step *step = &bus->step;
    if (bus->step_is_open)
        undo_step(bus);
    open_step(bus, time_ps);
    bus->burst.events = bus->burst.measured.count = 0;
    nor_inputs_evaluate(&bus->inputs, step, bus->output.previous.float_ps);
    step->commit_now = time_ps < fast->check_until_ps || bus->glitch.waiting;
    if (step->changed & fast->slow_path_mask || time_ps < bus->output.slow.override.until_ps)
        evaluate_slow_path(bus);
    else
        nor_output_evaluate(&bus->output, step);
    step->commit_now |=
        step->changed & fast->commit_now_mask ||
        (step->changed & SIG_EXTERNAL_DRIVE && nor_contention_may_overlap(&bus->contention, step));
}

static inline void evaluate_fast_path(struct bus *bus, int64_t time_ps, const norsim_pins *pins)
{
    open_step(bus, time_ps);
    nor_inputs_evaluate_fast(&bus->inputs, &bus->step, pins);
    nor_output_evaluate(&bus->output, &bus->step);
}

/* ---- Outputs ---- */

NOR_NOINLINE static bool is_held(const struct bus *bus)
{
    const struct step *step = &bus->step;
    return !bus->glitch.waiting &&
           nor_glitch_may_start(step, &bus->output, bus->writes.pulse.strobe_ps) &&
           next_timer_ps(bus) > step->time_ps + bus->limits.glitch_ps;
}

static inline uint64_t as_output(int64_t time_ps)
{
    return time_ps == NOR_NEVER ? NORSIM_NEVER : (uint64_t)time_ps;
}

/* Returns when DQ next changes. */
static inline int64_t show_dq(const struct bus *bus, int64_t view_ps, norsim_outputs *outputs)
{
    const struct output *output = &bus->output;
    /* norsim_read times its own capture, so there is nothing for these options to find. */
    bool is_altered = output->is_altered && output->current.start_ps != bus->reads.whole_cycle_ps;
    return is_altered ? nor_output_show_altered(output, view_ps, outputs)
                      : nor_access_show(&output->current, &output->slow.override, view_ps, outputs);
}

static inline const norsim_outputs *show(struct bus *bus)
{
    int64_t next_ps = show_dq(bus, bus->view_ps, &bus->outputs);
    next_ps = nor_earlier(next_ps, bus->next_wake_ps);
    if (bus->step.commit_now)
        next_ps = nor_earlier(next_ps,
                              bus->step.time_ps + 1 + (is_held(bus) ? bus->limits.glitch_ps : 1));
    bus->outputs.next_ps = as_output(next_ps);
    return &bus->outputs;
}

/* The caller may have slept through changes of the outputs, so they are worked out again. */
NOR_NOINLINE NOR_FLATTEN static void record_pins(struct bus *bus, int64_t until_ps)
{
    norsim_outputs outputs = bus->outputs;
    if (bus->step.time_ps == bus->whole_read_end_ps)
        nor_recorder_skip_whole_reads(bus->recorder, &bus->output.current);
    for (int64_t now_ps; (now_ps = nor_recorder_resume(bus->recorder)) < until_ps;) {
        struct ready_level ready = ready_level(bus, now_ps);
        int64_t next_ps = nor_earlier(show_dq(bus, now_ps, &outputs), ready.until_ps);
        outputs.ready = ready.level;
        outputs.ready_unknown = ready.unknown;
        nor_recorder_add(bus->recorder, &outputs,
                         nor_earlier(nor_later(next_ps, now_ps + 1), until_ps));
    }
}

/* ---- Time ---- */

static inline void commit(struct bus *bus)
{
    struct step *step = &bus->step;
    if (step->changed & bus->fast_path.full_check_mask || step->commit_now)
        nor_bus_commit(bus);
    else
        nor_reads_commit_fast(&bus->reads, step, &bus->output.previous, &bus->limits,
                              &bus->history);
    bus->step_is_open = false;
    step->commit_now = false;
}

NOR_NOINLINE static void run_timers_up_to_power_cut(struct bus *bus)
{
    struct chip *chip = bus->chip;
    if (bus->contention.deadline_ps <= bus->view_ps)
        nor_contention_judge_overlap(&bus->contention, bus->contention.deadline_ps);
    while (nor_chip_next_timer_ps(chip) <= bus->view_ps && !nor_chip_power_cut_is_next(chip)) {
        int64_t now_ps = nor_chip_next_timer_ps(chip);
        if (bus->recorder)
            record_pins(bus, now_ps);
        nor_chip_run_timer(chip);
        nor_recovery_update_ready(&bus->recovery, now_ps, 0);
        nor_output_on_timer(&bus->output, &bus->step, now_ps);
        nor_bus_update_fast_path(bus);
    }
    evaluate_slow_outputs(bus);
}

/* An injected power cut is a step of its own, which shows in the outputs from its timer on. */
static void run_timers_and_power_cut(struct bus *bus)
{
    run_timers_up_to_power_cut(bus);
    int64_t cut_ps = nor_chip_next_timer_ps(bus->chip);
    if (cut_ps > bus->view_ps)
        return;
    if (bus->step_is_open)
        commit(bus);
    if (bus->recorder)
        record_pins(bus, cut_ps);
    bus->inputs.forced |= SIG_OFF;
    evaluate_step(bus, nor_later(cut_ps - 1, bus->step.time_ps));
    commit(bus);
    run_timers_up_to_power_cut(bus);
}

/* A long wait may pass the time limit, whose message must describe the chip as it was then. */
static void run_timers(struct bus *bus)
{
    if ((uint64_t)bus->time_ps >= bus->outputs.limit_ps) {
        int64_t view_ps = bus->view_ps;
        bus->view_ps = nor_earlier(view_ps, (int64_t)bus->outputs.limit_ps);
        run_timers_and_power_cut(bus);
        nor_bus_report_time_limit(bus);
        bus->view_ps = view_ps;
    }
    run_timers_and_power_cut(bus);
}

NOR_NOINLINE static void pass_time(struct bus *bus)
{
    if (bus->view_ps >= bus->next_event_ps)
        run_timers(bus);
    if (bus->recorder)
        record_pins(bus, bus->earliest_ps);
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
    nor_bus_expire_timers(bus);
    if (verdict == GLITCH_UNDECIDED) {
        bus->step.current.data = data;
        return;
    }
    if (verdict == GLITCH_FILTERED) {
        bus->inputs = filter->inputs;
        bus->inputs.pins.high ^= bus->step.changed & (SIG_CE | SIG_OE | SIG_WE);
        evaluate_step(bus, bus->step.time_ps);
        bus->inputs = latest;
    }
    commit(bus);
    run_timers_up_to_power_cut(bus);
    if (verdict == GLITCH_FILTERED)
        nor_glitch_report(filter, &bus->limits, time_ps);
    evaluate_step(bus, time_ps);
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
        if (earliest_ps - bus->step.time_ps >= bus->glitch.window_ps ||
            (nor_moves_only_clock(&bus->step) && !bus->glitch.waiting))
            commit(bus);
        else
            commit_unless_held(bus, earliest_ps);
    }
    bus->earliest_ps = earliest_ps;
    bus->view_ps = view_ps;
    if (view_ps >= bus->timers_from_ps)
        pass_time(bus);
}

NOR_NOINLINE void nor_bus_settle(struct bus *bus)
{
    if (bus->glitch.waiting)
        resolve_held_step(bus, GLITCH_REAL_EDGE);
    if (bus->step_is_open && bus->earliest_ps > bus->step.time_ps) {
        commit(bus);
        nor_bus_expire_timers(bus);
        pass_time(bus);
    }
}

/* A time in the past means now. */
static inline void take_time(struct bus *bus, int64_t time_ps)
{
    if (time_ps >= bus->earliest_ps)
        bus->time_ps = time_ps;
}

/* ---- New pins ---- */

/* Call before the inputs change, so that a step which the glitch filter holds is not lost. */
NOR_NOINLINE static void save_held_step(struct bus *bus)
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
    save_held_step(bus);
    if (bus->history.first_pins_ps == NOR_NEVER) {
        bus->history.first_pins_ps = bus->earliest_ps;
        if (bus->step_is_open)
            undo_step(bus);
        nor_bus_update_fast_path(bus);
    }
    bus->inputs.pins = *pins;
    evaluate_step(bus, bus->earliest_ps);
}

static inline void take_pins(struct bus *bus, int64_t time_ps, const norsim_pins *pins)
{
    move_to(bus, time_ps, time_ps + 1);
    if (time_ps >= bus->fast_path.from_ps && !bus->step_is_open && !pins->address_unknown &&
        nor_inputs_differ_only_for_reads(&bus->inputs, &bus->step.pinout, pins))
        evaluate_fast_path(bus, time_ps, pins);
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
    if (bus->view_ps >= bus->timers_from_ps)
        pass_time(bus);
    show(bus);
}

/* The last picosecond of the read before must be recorded while that one still counts as whole. */
void nor_bus_mark_whole_read(struct bus *bus)
{
    if (bus->recorder && !bus->step_is_open)
        record_pins(bus, bus->time_ps);
    bus->reads.whole_cycle_ps = bus->time_ps;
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
    save_held_step(bus);
    bus->inputs.forced = on ? forced | signal : forced & ~signal;
    evaluate_step(bus, bus->time_ps);
    show(bus);
}

void nor_bus_set_external_drive(struct bus *bus, int64_t time_ps, enum drive_source source,
                                uint16_t bits)
{
    if (bits == bus->inputs.external_drive[source])
        return;
    take_time(bus, time_ps);
    move_to(bus, bus->time_ps, bus->time_ps + 1);
    save_held_step(bus);
    bus->inputs.external_drive[source] = bits;
    bus->history.declares_drives |= source == DRIVE_DECLARED;
    evaluate_step(bus, bus->time_ps);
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
    struct phrase advice;
    if (sample.synchronous) {
        const struct burst_state *burst = open ? &bus->burst.previous : &bus->burst.current;
        sample.why_no_word = nor_burst_why_no_word(step, burst);
        if (sample.time_ps < sample.access->valid_ps) {
            advice = nor_burst_advise_on_sample(&bus->burst, step, burst, sample.access);
            sample.advice = advice.text;
        }
    }
    if (nor_reads_check_sample(&bus->reads, step, &sample))
        bus->burst_checks.reported[sample.access->slowest] = true;
    if (sample.pins->active & SIG_READING && nor_is_status(sample.access->reading)) {
        nor_writes_check_sampled_poll(&bus->writes, bus->time_ps);
        nor_chip_on_sample(bus->chip, bus->time_ps);
    }
    nor_contention_judge_overlap(&bus->contention, bus->time_ps);
    show(bus);
}

static bool has_usual_delays(const struct bus *bus)
{
    const int64_t *limit_ps = bus->limits.ps;
    int64_t access_ps = nor_earlier(limit_ps[T_ACC], nor_earlier(limit_ps[T_CE], limit_ps[T_OE]));
    return nor_earlier(access_ps, bus->output.float_delay_ps[SIG_CE | SIG_OE]) > 1 &&
           !nor_output_always_overrides(&bus->output);
}

void nor_bus_refresh(struct bus *bus)
{
    nor_bus_settle(bus);
    if (bus->skipped_pulse.is_pending)
        nor_bus_update_latches(bus);
    bool always_slow =
        nor_output_always_overrides(&bus->output) || bus->step.pinout.present & SIG_AVD;
    bus->fast_path.slow_path_mask =
        always_slow ? SIG_ANY_CHANGE : SIG_BYTE | SIG_RESET | SIG_OFF | SIG_STROBE;
    nor_output_retime(&bus->output);
    bus->fast_path.has_usual_delays = has_usual_delays(bus);

    bool reopen = bus->step_is_open;
    if (reopen)
        undo_step(bus);
    nor_output_reread(&bus->output, &bus->step);
    nor_bus_update_fast_path(bus);
    evaluate_slow_outputs(bus);
    if (reopen)
        evaluate_step(bus, bus->step.time_ps);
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
        bus->output.current.reading.source != SOURCE_NONE) {
        bus->history.counts.reads++;
        nor_reads_cover_pins(&bus->reads, &bus->output.current, nor_bus_is_byte_wide(bus));
        nor_chip_note_read(bus->chip, bus->output.current.address.bits, nor_bus_is_byte_wide(bus),
                           bus->output.current.reading);
    }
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
    const struct pinout *pinout = &bus->step.pinout;
    struct limits *limits = &bus->limits;
    struct history *history = &bus->history;
    *bus = (struct bus){
        .outputs = {.limit_ps = NORSIM_NEVER},
        .step = {.pinout = nor_pinout_of(chip)},
        .whole_read_end_ps = NOR_NEVER,
        .history = {.first_pins_ps = NOR_NEVER,
                    .clock_ps = NOR_LONG_AGO,
                    .disabled_ps = NOR_LONG_AGO},
        .burst_checks = {.stalled_address = UINT32_MAX,
                         .last_read_ps = NOR_LONG_AGO,
                         .burst = &bus->burst,
                         .reads = &bus->reads},
        .glitch = {.window_ps = nor_chip_glitch_ps(chip)},
        .chip = chip,
        .log = nor_chip_log(chip),
    };
    nor_latch_init(&bus->latch, pinout, limits, history);
    nor_pin_coverage_init(&history->pins);
    nor_limits_init(limits, chip, slow_clock);
    nor_inputs_init(&bus->inputs, &bus->step);
    nor_recovery_init(&bus->recovery, limits, chip);
    nor_output_init(&bus->output, pinout, &bus->recovery);
    nor_reads_init(&bus->reads, &bus->output, &bus->latch, history);
    nor_writes_init(&bus->writes, pinout, &bus->recovery, &bus->latch, history);
    nor_burst_init(&bus->burst, &bus->output, &bus->latch);
    nor_contention_init(&bus->contention, &bus->output, history, limits);
    nor_bus_refresh(bus);
}

/* ---- For pins that come from a recording ---- */

void nor_bus_restart(struct bus *bus, int64_t time_ps)
{
    bus->step.start_ps = bus->limits.known_from_ps = time_ps;
    bus->history.in_use = false;
    bus->recovery.reset = (struct reset){.rise_ps = NOR_LONG_AGO};
    nor_writes_forget(&bus->writes);
    nor_bus_refresh(bus);
}

void nor_bus_on_chip_change(struct bus *bus, int64_t time_ps)
{
    nor_bus_settle(bus);
    nor_recovery_update_ready(&bus->recovery, time_ps, 0);
    nor_bus_refresh(bus);
}

bool nor_bus_end_recovery(struct bus *bus)
{
    struct reset *reset = &bus->recovery.reset;
    if (!reset->tready_pending)
        return false;
    reset->tready_pending = false;
    bus->output.slow.earliest_valid_ps =
        reset->trh_pending ? reset->rise_ps + bus->limits.ps[T_RH] : NOR_LONG_AGO;
    return true;
}
