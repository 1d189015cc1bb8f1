/* Reports what evaluating a step of a burst has found, and tells the chip of each word. */
#include "bus/burst.h"

#include <string.h>

static struct phrase advise_on_latency(const struct burst *burst, const struct step *step,
                                       enum timing_parameter latency)
{
    const struct burst_state *state = &burst->previous;
    int64_t period_ps = nor_later((step->time_ps - state->start_ps) / (state->edges + 1), 1);
    int64_t clocks = (burst->limits->ps[latency] + period_ps - 1) / period_ps;
    return nor_phrase(", which takes %lld initial cycles at this clock, and %u are set",
                      (long long)(clocks - nor_burst_extra_clocks(burst, state)),
                      burst->configuration->latency_clocks);
}

static void report_measured(struct burst_checks *checks, const struct step *step, struct origin at)
{
    const struct burst *burst = checks->burst;
    struct limits *limits = checks->reads->limits;
    for (unsigned i = 0; i < burst->measured.count; i++) {
        enum timing_parameter parameter = burst->measured.list[i].parameter;
        int64_t measured_ps = burst->measured.list[i].ps;
        bool is_left_to_sample = limits->board.capture == CAPTURE_AT_SAMPLE &&
                                 nor_timing_spans(parameter, ANY_EDGE, GATES_READ_DATA);
        if (is_left_to_sample || nor_ac_measure(limits, at.time_ps, parameter, measured_ps) ||
            checks->reported[parameter])
            continue;
        bool is_latency = nor_timing_spans(parameter, EDGE(CLK_LATCH), GATES_READ_DATA);
        nor_ac_report(limits, at, parameter, measured_ps,
                      is_latency ? advise_on_latency(burst, step, parameter).text : "");
        checks->reported[parameter] = true;
        /* A clock that is too fast also breaks every access time that must fit in one period. */
        for (int other = 0; parameter == F_CLK && other < TIMING_PARAMETER_COUNT; other++)
            checks->reported[other] |= nor_timing_spans(other, EDGE(CLK), GATES_READ_DATA);
    }
}

static void cover_mode(struct chip *chip, const struct burst *burst)
{
    const struct configuration *configuration = burst->configuration;
    for (size_t i = 0; i < sizeof configuration->points / sizeof *configuration->points; i++)
        nor_cover(chip, configuration->points[i]);
    if (nor_burst_starts_odd(&burst->previous))
        nor_cover(chip, COVER_ODD_START);
    if (burst->previous.asleep)
        nor_cover(chip, COVER_SLEEP);
    if (burst->output->previous.reading.source == SOURCE_STATUS)
        nor_cover(chip, COVER_STATUS_BURST);
}

static void on_first_word(struct burst_checks *checks, const struct step *step, struct origin at)
{
    const struct burst_state *state = &checks->burst->previous;
    struct reads *reads = checks->reads;
    nor_reads_check_busy_bank(reads, step, CYCLE_BURST);
    if (state->start.unknown)
        nor_reads_check_unknown_address(reads, step, at.cycle);
    cover_mode(reads->chip, checks->burst);
    checks->last_read_ps = state->start_ps;
    reads->history->in_use = true;
}

static void on_word(struct burst_checks *checks, const struct step *step, struct origin at)
{
    const struct burst *burst = checks->burst;
    const struct burst_state *state = &burst->previous;
    const struct access *access = &burst->output->previous;
    struct reads *reads = checks->reads;
    struct log *log = burst->limits->log;
    unsigned wrap_words = burst->configuration->wrap_words;
    reads->history->counts.reads++;
    if (state->words == 0)
        on_first_word(checks, step, at);
    else if (wrap_words && access->address.bits % (2 * wrap_words) == 0)
        nor_cover(reads->chip, COVER_WRAP);
    if (step->time_ps >= access->valid_ps) {
        /* Only the first address was on the pins. The part counts the others itself. */
        if (!state->start.unknown)
            nor_cover_read(&reads->history->pins, state->start.bits, access->reading, LANE_BOTH,
                           false);
        if (nor_chip_needs_was_read(reads->chip, access->reading) || nor_log_is_traced(log))
            nor_reads_tell_chip(reads, step, CYCLE_BURST);
    } else if (nor_burst_is_exhausted(burst, state, access->reading) &&
               !checks->warned_of_overrun) {
        bool is_one_code =
            access->reading.source == SOURCE_ID && burst->configuration->id_length_words == 1;
        checks->warned_of_overrun = true;
        nor_log_at(log, at, ID_BURST_OVERRUN, "an edge sampled word %u, but %s", state->words + 1,
                   is_one_code ? "autoselect gives only one" : "the burst has no more");
    }
}

/* The first edge that finds OE# low shows that the latched address is for a read. */
static void check_address_phase(struct burst_checks *checks, const struct step *step,
                                struct origin at)
{
    const struct burst_state *state = &checks->burst->previous;
    struct latch *latch = checks->reads->latch;
    if (latch->used || latch->kind != LATCH_BY_CLK)
        return;
    if (state->edges == 0)
        nor_latch_on_first_count(latch, step->time_ps);
    if (!(step->previous.active & SIG_OE))
        return;
    nor_latch_use_for_read(latch, at, checks->burst->output->previous.valid_ps);
    nor_ac_check(latch->limits, at, T_CAS, latch->avd_fall_ps - step->previous.ce_ps);
    nor_ac_check(latch->limits, at, T_RC, state->start_ps - checks->last_read_ps);
}

static void check_missed_address(const struct burst *burst, const struct step *step,
                                 struct origin at)
{
    int64_t edge_ps = burst->previous.edge_ps;
    bool is_first_read_since = burst->latch->at_ps > edge_ps || step->previous.oe_ps >= edge_ps;
    if (burst->latch->kind == LATCH_BY_AVD && step->previous.active & SIG_OE && is_first_read_since)
        nor_log_at(burst->limits->log, at, ID_WRONG_MODE,
                   "AVD# was low only between two active CLK edges, so the old burst goes on");
}

static void check_unknown_pins(const struct burst *burst, const struct step *step)
{
    uint32_t unknown = step->current.unknown & (SIG_CLK_LOW | SIG_AVD);
    if (!unknown || burst->previous.data_invalid || !burst->current.data_invalid)
        return;
    struct cycle cycle = nor_pinout_cycle(&step->pinout, CYCLE_BURST, burst->current.start, false);
    nor_log_at(burst->limits->log, nor_at(step, &cycle), ID_UNKNOWN_CONTROL,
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

static void on_resume(const struct burst_checks *checks, struct origin at)
{
    const struct burst *burst = checks->burst;
    nor_cover(checks->reads->chip,
              burst->previous.words ? COVER_LATE_SUSPEND : COVER_EARLY_SUSPEND);
    if (burst->configuration->resume_warning)
        nor_log_at(burst->limits->log, at, ID_SUSPEND_RDY, "a suspended burst was resumed %s",
                   burst->configuration->resume_warning);
}

void nor_burst_checks_commit(struct burst_checks *checks, const struct step *step)
{
    const struct burst *burst = checks->burst;
    const struct limits *limits = burst->limits;
    if (!step->on_slow_path)
        return; /* The burst was not evaluated, so `previous` belongs to an earlier step. */
    struct cycle cycle = nor_pinout_cycle(&step->pinout, CYCLE_BURST, burst->previous.start, false);
    struct origin at = nor_at(step, &cycle);
    if (burst->events & BURST_COUNTED) {
        check_address_phase(checks, step, at);
        check_missed_address(burst, step, at);
    }
    check_unknown_pins(burst, step);
    report_measured(checks, step, at);
    if (burst->events & BURST_SAMPLED)
        on_word(checks, step, at);
    if (burst->events & BURST_RESUMED)
        on_resume(checks, at);
    if (burst->events & BURST_TOO_FAST_ASLEEP)
        nor_log_at(limits->log, at, ID_SLEEP_CLOCK, "CLK was active for %s; asleep, %s needs %s",
                   nor_text_ns(step->time_ps - burst->previous.edge_ps).text, limits->part->name,
                   nor_text_ns(nor_ac_chip_ps(limits, T_ACC)).text);
    if (burst->events & BURST_NEVER_RAN) {
        checks->reads->history->saw_cycle = true;
        nor_log_at(limits->log, nor_at(step, NULL), ID_WRONG_MODE,
                   "a read in synchronous mode gave no data: %s", why_no_burst(burst));
    }
    if (burst->previous.running && (burst->events & BURST_LATCHED || !burst->current.running))
        nor_reads_end_access(checks->reads);
    if (burst->events & BURST_LATCHED) {
        memset(checks->reported, 0, sizeof checks->reported);
        checks->warned_of_overrun = false;
    }
}
