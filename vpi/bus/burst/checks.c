#include "bus/burst/checks.h"

#include <string.h>

#include "bus/read/futile.h"

void nor_burst_checks_init(struct burst_checks *checks, const struct burst *burst,
                           struct delivery *delivery, struct latch *latch, struct history *history)
{
    *checks = (struct burst_checks){
        .last_read_ps = NOR_LONG_AGO,
        .burst = burst,
        .delivery = delivery,
        .latch = latch,
        .history = history,
        .limits = latch->limits,
    };
}

/* Returns the log, for a message about the burst that was running before the step. */
static struct log *name_burst(const struct burst_checks *checks, const struct step *step)
{
    struct log *log = checks->limits->log;
    log->cycle = nor_pinout_cycle(&step->pinout, CYCLE_BURST, checks->burst->previous.start, false);
    return log;
}

static struct phrase advise_wait_states(const struct burst *burst, const struct step *step,
                                        enum timing_parameter latency)
{
    const struct burst_state *state = &burst->previous;
    unsigned cycles = burst->configuration->latency_clocks;
    unsigned extra_clocks = nor_burst_launching_edge(burst, state) + 1 - cycles;
    int64_t period_ps = nor_later((step->time_ps - state->start_ps) / (state->edges + 1), 1);
    int64_t clocks = (burst->limits->ps[latency] + period_ps - 1) / period_ps;
    return nor_phrase(", which takes %lld initial cycles at this clock, and %u are set",
                      (long long)(clocks - extra_clocks), cycles);
}

static bool is_left_to_sample(const struct limits *limits, enum timing_parameter parameter)
{
    return limits->board.capture == CAPTURE_AT_SAMPLE &&
           (parameter == T_IACC || parameter == T_IACC_EVEN || parameter == T_BACC ||
            parameter == T_CKA || parameter == T_OE);
}

static void report_measured(struct burst_checks *checks, const struct step *step)
{
    const struct burst *burst = checks->burst;
    for (unsigned i = 0; i < burst->measured.count; i++) {
        enum timing_parameter parameter = burst->measured.list[i].parameter;
        int64_t measured_ps = burst->measured.list[i].ps;
        if (is_left_to_sample(checks->limits, parameter) ||
            nor_measure(checks->limits, parameter, measured_ps) || checks->reported[parameter])
            continue;
        bool is_latency = parameter == T_IACC || parameter == T_IACC_EVEN;
        name_burst(checks, step);
        nor_report_limit(checks->limits, parameter, measured_ps,
                         is_latency ? advise_wait_states(burst, step, parameter).text : "");
        checks->reported[parameter] = true;
        /* A clock that is too fast breaks these as well. */
        if (parameter == F_CLK)
            checks->reported[T_BACC] = checks->reported[T_CKA] = true;
    }
}

static void cover_mode(struct chip *chip, const struct burst *burst)
{
    const struct configuration *configuration = burst->configuration;
    for (int i = 0; i < 4; i++)
        nor_cover(chip, configuration->points[i]);
    if (nor_burst_starts_odd(&burst->previous))
        nor_cover(chip, COVER_ODD_START);
    if (burst->previous.asleep)
        nor_cover(chip, COVER_SLEEP);
    if (burst->output->previous.reading.source == SOURCE_STATUS)
        nor_cover(chip, COVER_STATUS_BURST);
}

static void check_first_word(const struct burst_checks *checks, const struct step *step)
{
    nor_delivery_check_walk(checks->delivery, step, CYCLE_BURST);
    if (checks->burst->previous.start.unknown) {
        name_burst(checks, step);
        nor_futile_check_unknown_address(checks->limits, checks->history, step);
    }
}

static void commit_sample(struct burst_checks *checks, const struct step *step)
{
    const struct burst *burst = checks->burst;
    const struct burst_state *state = &burst->previous;
    const struct access *access = &burst->output->previous;
    struct chip *chip = checks->delivery->chip;
    checks->history->counts.reads++;
    if (state->words == 0) {
        check_first_word(checks, step);
        cover_mode(chip, burst);
        checks->last_read_ps = state->start_ps;
        checks->history->in_use = true;
    } else if (access->address.bits % (2 * nor_burst_length(burst)) == 0) {
        nor_cover(chip, COVER_WRAP);
    }
    if (step->time_ps >= access->valid_ps) {
        if (nor_chip_needs_was_read(chip, access->reading) ||
            nor_log_is_traced(checks->limits->log))
            nor_delivery_complete(checks->delivery, step, CYCLE_BURST);
    } else if (nor_burst_is_exhausted(burst, state, access->reading) &&
               !checks->warned_of_overrun) {
        checks->warned_of_overrun = true;
        nor_log_at(checks->limits->log, nor_bus_origin(name_burst(checks, step)), ID_BURST_OVERRUN,
                   "an edge sampled word %u, but %s", state->words + 1,
                   access->reading.source == SOURCE_ID ? "autoselect gives only one"
                                                       : "the burst has no more");
    }
}

/* The first edge that finds OE# low shows that the latched address is for a read. */
static void check_address_phase(struct burst_checks *checks, const struct step *step)
{
    const struct burst_state *state = &checks->burst->previous;
    struct latch *latch = checks->latch;
    if (latch->used || latch->kind != LATCH_BY_CLK)
        return;
    if (state->edges == 0)
        nor_latch_note_first_count(latch, step->time_ps);
    if (!(step->previous.active & SIG_OE))
        return;
    name_burst(checks, step);
    nor_latch_use_for_read(latch, checks->burst->output->previous.valid_ps, step->time_ps);
    nor_check(checks->limits, T_CAS, latch->avd_fall_ps - step->previous.ce_ps);
    nor_check(checks->limits, T_RC, state->start_ps - checks->last_read_ps);
}

static void check_missed_address(const struct burst_checks *checks, const struct step *step)
{
    const struct latch *latch = checks->latch;
    int64_t edge_ps = checks->burst->previous.edge_ps;
    bool is_first_read_since = latch->at_ps > edge_ps || step->previous.oe_ps >= edge_ps;
    if (latch->kind == LATCH_BY_AVD && step->previous.active & SIG_OE && is_first_read_since)
        nor_log_at(checks->limits->log, nor_bus_origin(name_burst(checks, step)), ID_WRONG_MODE,
                   "AVD# was low only between two active CLK edges, so the old burst goes on");
}

static void check_unknown_pins(const struct burst_checks *checks, const struct step *step)
{
    const struct burst *burst = checks->burst;
    struct log *log = checks->limits->log;
    uint32_t unknown = step->current.unknown & (SIG_CLK_LOW | SIG_AVD);
    if (!unknown || burst->previous.data_invalid || !burst->current.data_invalid)
        return;
    log->cycle = nor_pinout_cycle(&step->pinout, CYCLE_BURST, burst->current.start, false);
    nor_log_at(log, nor_bus_origin(log), ID_UNKNOWN_CONTROL,
               "%s is X or Z, so no later word of this burst is valid",
               unknown & SIG_AVD ? "AVD#" : "CLK");
}

static const char *why_no_burst(const struct burst *burst)
{
    if (burst->previous.running)
        return "AVD# stayed low";
    if (burst->previous.edge_ps < burst->output->previous.start_ps)
        return "no CLK edge came";
    return "no active CLK edge had seen CE# and AVD# low";
}

static void commit_resume(const struct burst_checks *checks, const struct step *step)
{
    const struct burst *burst = checks->burst;
    nor_cover(checks->delivery->chip,
              burst->previous.words ? COVER_LATE_SUSPEND : COVER_EARLY_SUSPEND);
    if (burst->configuration->resume_warning)
        nor_log_at(
            checks->limits->log, nor_bus_origin(name_burst(checks, step)), ID_SUSPEND_RDY,
            "a suspended burst was resumed with A18 = 0, so RDY does not come one clock early");
}

void nor_burst_checks_commit(struct burst_checks *checks, const struct step *step)
{
    const struct burst *burst = checks->burst;
    const struct limits *limits = checks->limits;
    if (!step->on_slow_path)
        return;
    if (step->changed & SIG_CLOCK_COUNT) {
        check_address_phase(checks, step);
        check_missed_address(checks, step);
    }
    check_unknown_pins(checks, step);
    report_measured(checks, step);
    if (step->changed & SIG_CLOCK_SAMPLE)
        commit_sample(checks, step);
    if (step->changed & SIG_CLOCK_RESUME)
        commit_resume(checks, step);
    if (step->changed & SIG_CLOCK_TOO_SHORT)
        nor_log_at(checks->limits->log, nor_bus_origin(name_burst(checks, step)), ID_SLEEP_CLOCK,
                   "CLK was active for %s; asleep, %s needs %s",
                   nor_text_ns(step->time_ps - burst->previous.edge_ps).text, limits->part,
                   nor_text_ns(nor_chip_limit_ps(limits, T_ACC)).text);
    limits->log->cycle.kind = CYCLE_NONE;
    checks->history->saw_cycle |= (step->changed & SIG_NO_CLOCK) != 0;
    if (step->changed & SIG_NO_CLOCK)
        nor_log_at(limits->log, nor_bus_origin(limits->log), ID_WRONG_MODE,
                   "a read in synchronous mode gave no data: %s", why_no_burst(burst));

    if (burst->previous.running && (step->changed & SIG_CLOCK_LATCH || !burst->current.running))
        nor_delivery_end_access(checks->delivery);
    if (step->changed & SIG_CLOCK_LATCH) {
        memset(checks->reported, 0, sizeof checks->reported);
        checks->warned_of_overrun = false;
    }
}
