/* Reports what evaluating a step of a burst has found, and tells the chip of each word. */
#include "bus/burst.h"

#include <string.h>

static struct phrase advise_on_latency(const struct burst *burst, const struct step *step,
                                       enum timing_parameter latency)
{
    const struct burst_state *state = &burst->previous;
    int64_t period_ps = nor_later((step->time_ps - state->start_ps) / (state->edges + 1), 1);
    int64_t clocks = (burst->limits->ps[latency] + period_ps - 1) / period_ps;
    return nor_phrase("; this clock needs %lld initial cycles, but %u are set",
                      (long long)(clocks - nor_burst_extra_clocks(burst, state)),
                      burst->configuration->latency_clocks);
}

/* The access times that the latency count must cover on a part with WAIT. */
static bool is_initial_access(enum timing_parameter parameter)
{
    const uint64_t starts = EDGE(ADDRESS) | EDGE(CE_FALL) | EDGE(AVD_FALL) | EDGE(CLK_LATCH);
    return nor_timing_spans(parameter, starts, GATES_READ_DATA | EDGE(CLK_LAUNCH));
}

static const char *shift_advice(const struct burst *burst)
{
    return burst->configuration->shift_advice ? burst->configuration->shift_advice : "";
}

/* A configuration word that has lost its lowest bit has half the count that was meant. */
static struct phrase advise_on_count(const struct burst *burst, const struct burst_state *state)
{
    const struct limits *limits = burst->limits;
    int64_t period_ps = nor_later((state->edge_ps - state->start_ps) / state->edges, 1);
    int64_t access_ps =
        is_initial_access(state->word_parameter) ? state->word_valid_ps - state->start_ps : 0;
    unsigned needed = nor_ac_latency_count(limits, period_ps, access_ps);
    unsigned count = burst->configuration->latency_clocks - 1;
    if (needed <= count)
        return (struct phrase){""};
    if (needed > limits->part->bursts.most_latency_count)
        return nor_phrase("; no latency count is high enough for this clock");
    return nor_phrase("; this clock needs a latency count of %u, but %u is set%s", needed, count,
                      needed <= 2 * count + 1 ? shift_advice(burst) : "");
}

static struct phrase advise(const struct burst *burst, const struct step *step,
                            enum timing_parameter parameter)
{
    if (step->pinout.has_wait && is_initial_access(parameter))
        return advise_on_count(burst, &burst->previous);
    if (nor_timing_spans(parameter, EDGE(CLK_LATCH), GATES_READ_DATA))
        return advise_on_latency(burst, step, parameter);
    return (struct phrase){""};
}

struct phrase nor_burst_advise_on_sample(const struct burst *burst, const struct step *step,
                                         const struct burst_state *state,
                                         const struct access *access)
{
    bool is_due = step->pinout.has_wait && state->word_is_out && is_initial_access(access->slowest);
    return is_due ? advise_on_count(burst, state) : (struct phrase){""};
}

const char *nor_burst_why_no_word(const struct step *step, const struct burst_state *state)
{
    if (!step->pinout.has_wait)
        return "no word of a burst was due";
    if (state->is_stalled)
        return "the burst was stalled at the end of a word line; the host is ignoring WAIT";
    if (!state->running)
        return "no burst was running; this looks like an asynchronous read in synchronous mode";
    if (state->latches > 2 && state->edges == 0)
        return "ADV# stayed low, so every edge latched the address again and no word came";
    if (!state->word_is_out)
        return "the latency count had not passed";
    return state->data_invalid ? "the burst had no valid data"
                               : "the burst had given all its words";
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
        nor_ac_report(limits, at, parameter, measured_ps, advise(burst, step, parameter).text);
        checks->reported[parameter] = true;
        /* A clock that is too fast also breaks every time that must fit in one period. */
        for (int other = 0; parameter == F_CLK && other < TIMING_PARAMETER_COUNT; other++)
            checks->reported[other] |=
                nor_timing_spans(other, EDGE(CLK), GATES_READ_DATA | EDGE(CLK_INACTIVE));
        for (int other = 0; parameter == T_LC && other < TIMING_PARAMETER_COUNT; other++)
            checks->reported[other] |= is_initial_access(other);
    }
}

/* ---- The limits that count clocks ---- */

static void report_duty_cycle(struct burst_checks *checks, const struct step *step,
                              struct origin at)
{
    const struct burst *burst = checks->burst;
    const struct burst_state *state = &burst->previous;
    int64_t level_ps = nor_burst_shorter_level_ps(state, step->time_ps);
    int64_t period_ps = nor_earlier(step->time_ps - state->edge_ps, state->period_ps);
    unsigned percent = burst->limits->part->bursts.duty_percent;
    if (checks->reported[T_CH_CL])
        return;
    checks->reported[T_CH_CL] = true;
    at.miss_ps = nor_burst_least_level_ps(burst, period_ps) - level_ps;
    nor_ac_fail(
        burst->limits, at, T_CH_CL,
        nor_phrase("CLK stayed at one level for %s in a period of %s; %s needs %u%% to %u%%",
                   nor_text_ns(level_ps).text, nor_text_ns(period_ps).text,
                   burst->limits->part->name, percent, 100 - percent)
            .text);
}

static void report_pulse(const struct burst *burst, struct origin at)
{
    const struct part *part = burst->limits->part;
    int64_t pulse_ps = burst->latch->avd_rise_ps - burst->latch->avd_fall_ps;
    int64_t period_ps = burst->previous.period_ps;
    /* A pulse that is too short for any read has had its message. */
    if (!nor_ac_holds(burst->limits, T_AVDP, pulse_ps))
        return;
    at.miss_ps = nor_later(period_ps - pulse_ps, pulse_ps - part->bursts.latch_clocks * period_ps);
    nor_ac_fail(
        burst->limits, at, T_AVDP,
        nor_phrase("ADV# was low for %s; in a burst, %s needs 1 to %u clocks of %s (its tVLVH)",
                   nor_text_ns(pulse_ps).text, part->name, (unsigned)part->bursts.latch_clocks,
                   nor_text_ns(period_ps).text)
            .text);
}

/* ---- Words ---- */

static void cover_mode(struct chip *chip, const struct burst *burst)
{
    const struct configuration *configuration = burst->configuration;
    for (size_t i = 0; i < sizeof configuration->points / sizeof *configuration->points; i++)
        nor_cover(chip, configuration->points[i]);
    if (nor_burst_starts_odd(&burst->previous))
        nor_cover(chip, COVER_ODD_START);
    if (burst->previous.asleep)
        nor_cover(chip, COVER_SLEEP);
    if (nor_is_status(burst->output->previous.reading))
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
    /* WAIT says that a burst is over, so the host may let the clock run on. */
    if (step->pinout.has_wait && nor_burst_is_exhausted(state))
        return;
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
    } else if (nor_burst_is_exhausted(state) && !checks->warned_of_overrun) {
        bool is_one_code =
            access->reading.source == SOURCE_ID && burst->configuration->id_length_words == 1;
        checks->warned_of_overrun = true;
        nor_log_at(log, at, ID_BURST_OVERRUN, "an edge sampled word %u, but %s", state->words + 1,
                   is_one_code ? "autoselect gives only one" : "the burst has no more");
    }
}

static void on_stall(struct burst_checks *checks)
{
    const struct burst_state *state = &checks->burst->previous;
    if (checks->stalled_clocks++ > 0)
        return;
    nor_cover(checks->reads->chip, COVER_WORD_LINE_STALL);
    checks->stalled_address = state->start.bits + 2 * state->stall_word;
}

/* A host that counts clocks, and not words, ends a stalled burst short by the length of the stall.
 */
static void check_ignored_wait(const struct burst_checks *checks, struct origin at)
{
    const struct burst *burst = checks->burst;
    const struct burst_state *state = &burst->previous;
    bool edge_has_come = burst->current.edge_ps != state->edge_ps;
    unsigned words = state->words + (edge_has_come && state->word_is_out);
    unsigned clocks = state->edges + edge_has_come + 1 - burst->configuration->latency_clocks;
    if (checks->stalled_clocks && clocks == burst->configuration->length_words && words < clocks &&
        !checks->reads->history->was_sampled)
        nor_log_at(burst->limits->log, at, ID_IGNORED_WAIT,
                   "a burst of %u words ended after as many clocks, but had stalled at the end of "
                   "a word line and given only %u; the host seems to be ignoring WAIT",
                   clocks, words);
}

/* ---- The address ---- */

/* The first edge that finds OE# low shows that the latched address is for a read. */
static void check_address_phase(struct burst_checks *checks, const struct step *step,
                                struct origin at)
{
    const struct burst_state *state = &checks->burst->previous;
    struct latch *latch = checks->reads->latch;
    bool by_first_edge = checks->burst->configuration->latches_on_first_edge;
    if (latch->used || (latch->kind != LATCH_BY_CLK && !by_first_edge))
        return;
    if (state->edges == 0 && !by_first_edge)
        nor_latch_on_first_count(latch, step->time_ps);
    if (!(step->previous.active & SIG_OE))
        return;
    nor_latch_use_for_read(latch, at, checks->burst->output->previous.valid_ps);
    if (step->pinout.has_wait)
        return; /* Its datasheet has no cycle time for bursts. */
    nor_ac_check(latch->limits, at, T_CAS, latch->avd_fall_ps - step->previous.ce_ps);
    nor_ac_check(latch->limits, at, T_RC, state->start_ps - checks->last_read_ps);
}

static void check_missed_address(const struct burst *burst, const struct step *step,
                                 struct origin at)
{
    int64_t edge_ps = burst->previous.edge_ps;
    bool is_first_read_since = burst->latch->at_ps > edge_ps || step->previous.oe_ps >= edge_ps;
    if (burst->latch->kind == LATCH_BY_AVD && step->previous.active & SIG_OE &&
        is_first_read_since && !burst->configuration->latches_on_first_edge)
        nor_log_at(burst->limits->log, at, ID_WRONG_MODE,
                   "%s was low only between two active CLK edges, so the old burst goes on",
                   step->pinout.latch_name);
}

static void check_unknown_pins(const struct burst *burst, const struct step *step)
{
    uint32_t unknown = step->current.unknown & (SIG_CLK_LOW | SIG_AVD);
    if (!unknown || burst->previous.data_invalid || !burst->current.data_invalid)
        return;
    struct cycle cycle = nor_pinout_cycle(&step->pinout, CYCLE_BURST, burst->current.start, false);
    nor_log_at(burst->limits->log, nor_at(step, &cycle), ID_UNKNOWN_CONTROL,
               "%s is X or Z, so no later word of this burst is valid",
               unknown & SIG_AVD ? step->pinout.latch_name : "CLK");
}

static const char ended_early[] = "it ended before the latency count had passed";

static struct phrase why_no_burst(const struct burst *burst, const struct step *step)
{
    const char *pin = step->pinout.latch_name;
    if (burst->previous.running && burst->configuration->latches_on_first_edge)
        return nor_phrase("%s", ended_early);
    if (burst->previous.running)
        return nor_phrase("%s stayed low", pin);
    if (burst->previous.edge_ps < burst->output->previous.start_ps)
        return nor_phrase("no CLK edge came");
    return nor_phrase("no active CLK edge had seen CE# and %s low", pin);
}

static void warn_of_no_data(const struct burst_checks *checks, const struct step *step,
                            const char *reason)
{
    checks->reads->history->saw_cycle = true;
    nor_log_at(checks->burst->limits->log, nor_at(step, NULL), ID_WRONG_MODE,
               "a read in synchronous mode gave no data: %s%s%s", reason,
               step->pinout.has_wait ? "; an asynchronous read needs bit 15 of the read "
                                       "configuration register to be 1"
                                     : "",
               shift_advice(checks->burst));
}

/*
 * A read with a pulse of ADV# was long enough for asynchronous mode, and CE# has ended it inside
 * the latency count. A prefetch may end so, but not before any word has come since the last write.
 */
static bool was_cut_short(const struct burst_checks *checks, const struct step *step)
{
    const struct burst_state *state = &checks->burst->previous;
    const struct latch *latch = checks->burst->latch;
    int64_t access_ps = checks->burst->limits->ps[T_ACC];
    int64_t pulse_ps = latch->avd_rise_ps - latch->avd_fall_ps;
    return state->is_read && !state->words && !state->word_is_out && nor_ended(step, SIG_CE) &&
           !(step->changed & (SIG_RESET | SIG_OFF)) && pulse_ps > 0 && pulse_ps < access_ps &&
           step->time_ps - latch->avd_fall_ps >= access_ps &&
           checks->last_read_ps < latch->history->write_end_ps;
}

static void on_end(struct burst_checks *checks, const struct step *step, struct origin at)
{
    const struct burst *burst = checks->burst;
    nor_reads_end_access(checks->reads);
    check_ignored_wait(checks, at);
    checks->stalled_clocks = 0;
    if (step->pinout.has_wait && burst->events & BURST_LATCHED && burst->previous.words > 0)
        nor_cover(checks->reads->chip, COVER_BURST_INTERRUPT);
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
    if (burst->events & BURST_STALLED && step->previous.active & SIG_OE)
        on_stall(checks);
    if (burst->events & BURST_LOPSIDED_CLOCK)
        report_duty_cycle(checks, step, at);
    if (burst->events & BURST_WRONG_PULSE)
        report_pulse(burst, at);
    if (burst->events & BURST_RESUMED)
        on_resume(checks, at);
    if (burst->events & BURST_TOO_FAST_ASLEEP)
        nor_log_at(limits->log, at, ID_SLEEP_CLOCK,
                   "CLK was active for %s; a slow first clock has put %s to sleep, so it needs %s",
                   nor_text_ns(step->time_ps - burst->previous.edge_ps).text, limits->part->name,
                   nor_text_ns(nor_ac_chip_ps(limits, T_ACC)).text);
    if (burst->events & BURST_NEVER_RAN)
        warn_of_no_data(checks, step, why_no_burst(burst, step).text);
    else if (!burst->current.running && was_cut_short(checks, step))
        warn_of_no_data(checks, step, ended_early);
    if (burst->previous.running && (burst->events & BURST_LATCHED || !burst->current.running))
        on_end(checks, step, at);
    if (burst->events & BURST_LATCHED) {
        memset(checks->reported, 0, sizeof checks->reported);
        checks->warned_of_overrun = false;
    }
}
