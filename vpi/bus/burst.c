#include "bus/burst.h"

#include <limits.h>

void nor_burst_init(struct burst *burst, struct output *output, const struct latch *latch)
{
    *burst = (struct burst){
        .current = {.edge_ps = NOR_LONG_AGO, .word_valid_ps = NOR_NEVER, .ready_ps = NOR_LONG_AGO},
        .configuration = nor_chip_configuration(output->chip),
        .output = output,
        .latch = latch,
        .limits = output->limits,
    };
}

unsigned nor_burst_extra_clocks(const struct burst *burst, const struct burst_state *state)
{
    return nor_burst_starts_odd(state) && !state->asleep ? burst->configuration->odd_start_clocks
                                                         : 0;
}

static enum timing_parameter latency_parameter(const struct burst *burst)
{
    return nor_burst_starts_odd(&burst->current) ? T_IACC
                                                 : nor_ac_in_force(burst->limits, T_IACC_EVEN);
}

/* Returns whether the limit holds. */
static bool measure(struct burst *burst, struct step *step, enum timing_parameter parameter,
                    int64_t measured_ps)
{
    bool holds = nor_ac_holds(burst->limits, parameter, measured_ps);
    nor_ac_defer(&burst->measured, parameter, measured_ps);
    step->commit_now |= !holds;
    return holds;
}

/* ---- Words ---- */

static void set_ready(struct burst_state *state, const struct step *step, bool ready)
{
    if (state->ready != ready)
        state->ready_ps = step->time_ps;
    state->ready = ready;
}

static void withdraw_word(struct burst *burst, const struct step *step)
{
    nor_output_hold(burst->output, step, T_BDH);
    burst->current.word_is_out = false;
    burst->current.word_valid_ps = NOR_NEVER;
}

static void begin(struct burst *burst, const struct step *step)
{
    struct burst_state *state = &burst->current;
    bool latches_again = state->running && state->edges == 0;
    unsigned length_words = burst->configuration->length_words;
    set_ready(state, step, false);
    withdraw_word(burst, step);
    *state = (struct burst_state){
        .running = true,
        .latches = latches_again ? state->latches + (state->latches < UINT8_MAX) : 1,
        .length_words = length_words ? length_words : UINT_MAX,
        .start = nor_either_side(step) & SIG_AVD ? step->current.address : burst->latch->address,
        .start_ps = step->time_ps,
        .word_valid_ps = NOR_NEVER,
        .ready_ps = state->ready_ps,
    };
    burst->events |= BURST_LATCHED;
}

/* With RDY, only a busy bank repeats its first word. With WAIT, every register does. */
static bool repeats(const struct step *step, struct reading word)
{
    if (!step->pinout.has_wait)
        return word.source == SOURCE_STATUS;
    return nor_is_status(word) || word.source == SOURCE_ID || word.source == SOURCE_CFI;
}

/* The next word line is fetched in as many clocks as the first, while that one is given out. */
static void plan_linear_burst(struct burst *burst, const struct step *step)
{
    struct burst_state *state = &burst->current;
    uint32_t line_bytes = burst->limits->part->bursts.word_line_bytes;
    unsigned words_in_array = (step->pinout.size_bytes - state->start.bits) / 2;
    unsigned latency_count = burst->configuration->latency_clocks - 1;
    unsigned words_in_line = (line_bytes - state->start.bits % line_bytes) / 2;
    if (state->length_words > words_in_array)
        state->length_words = words_in_array;
    state->stall_word = words_in_line;
    if (words_in_line < latency_count && words_in_line < state->length_words &&
        state->start.bits % line_bytes != 0)
        state->stall_clocks = (uint8_t)(latency_count - words_in_line);
}

/* What the first word comes from decides how long the burst is. */
static void plan_burst(struct burst *burst, const struct step *step, struct reading first_word)
{
    const struct configuration *configuration = burst->configuration;
    bool is_register =
        step->pinout.has_wait ? repeats(step, first_word) : first_word.source == SOURCE_ID;
    if (is_register && configuration->id_length_words)
        burst->current.length_words = configuration->id_length_words;
    else if (!is_register && step->pinout.has_wait && !configuration->wrap_words)
        plan_linear_burst(burst, step);
}

static void fetch_word(struct burst *burst, const struct step *step)
{
    const struct burst_state *state = &burst->current;
    struct access *access = &burst->output->current;
    unsigned wrap_words = burst->configuration->wrap_words;
    uint32_t group_bits = (wrap_words ? 2 * wrap_words : step->pinout.size_bytes) - 1;
    uint32_t counted = state->start.bits + 2 * state->words;
    access->address = state->start;
    access->address.bits = (state->start.bits & ~group_bits) | (counted & group_bits);
    if (state->start.unknown)
        access->reading = (struct reading){.unknown = LANE_BOTH, .source = SOURCE_NONE};
    else if (state->words == 0 || !repeats(step, access->reading))
        access->reading = nor_chip_read(burst->output->chip, access->address.bits, false);
    else if (step->pinout.has_wait)
        access->address = state->start;
}

static void wait_for(struct burst_state *state, enum timing_parameter parameter, int64_t until_ps)
{
    if (until_ps > state->word_valid_ps) {
        state->word_valid_ps = until_ps;
        state->word_parameter = parameter;
    }
}

/*
 * The access times of an asynchronous read go on running, and hold back the first words. After a
 * write, tWHCH takes the place of tWHQV on a part that has it: note 6 of the G18's table 43.
 * Its figures 24 to 30 apply those access times to "legacy" latching only. The model applies them
 * to every burst, which makes a difference on the G18 only if tIACC is overridden.
 */
static void wait_for_array(struct burst *burst, const struct step *step)
{
    const int64_t *limit_ps = burst->limits->ps;
    const struct output_slow_state *slow = &burst->output->slow;
    wait_for(&burst->current, T_ACC, burst->latch->address_ps + limit_ps[T_ACC]);
    wait_for(&burst->current, T_CE, step->previous.ce_ps + limit_ps[T_CE]);
    if (!nor_has_parameter(burst->limits, T_WHCH) ||
        !nor_timing_spans(slow->earliest_valid_parameter, EDGE(WRITE_END), ANY_EDGE))
        wait_for(&burst->current, slow->earliest_valid_parameter, slow->earliest_valid_ps);
}

static void stall(struct burst *burst, const struct step *step)
{
    struct burst_state *state = &burst->current;
    withdraw_word(burst, step);
    state->is_stalled = true;
    state->stall_clocks--;
    set_ready(state, step, state->stall_clocks < burst->configuration->handshake_lead_clocks);
    burst->events |= BURST_STALLED;
}

static void launch(struct burst *burst, const struct step *step)
{
    const int64_t *limit_ps = burst->limits->ps;
    struct burst_state *state = &burst->current;
    withdraw_word(burst, step);
    fetch_word(burst, step);
    if (state->words == 0)
        plan_burst(burst, step, burst->output->current.reading);
    state->is_stalled = false;
    state->word_is_out = true;
    state->word_parameter = state->suspended ? T_CKA : T_BACC;
    if (state->suspended)
        burst->events |= BURST_RESUMED;
    state->suspended = false;

    unsigned limit = state->data_invalid ? 0 : state->length_words;
    unsigned promised_word = state->words + burst->configuration->handshake_lead_clocks;
    set_ready(state, step,
              promised_word < limit &&
                  !(state->stall_clocks && promised_word == state->stall_word));
    if (state->words >= limit)
        return;
    state->word_valid_ps = step->time_ps + limit_ps[state->word_parameter];
    if (state->words > 0 && step->time_ps >= burst->output->previous.valid_ps)
        return; /* the word before this one was valid, so the initial access is over */
    enum timing_parameter latency = latency_parameter(burst);
    wait_for(state, latency, state->start_ps + limit_ps[latency]);
    if (step->pinout.has_wait && !nor_began(step, SIG_AVD) &&
        burst->latch->avd_fall_ps <= state->start_ps)
        wait_for_array(burst, step);
}

static void suspend(struct burst *burst, const struct step *step)
{
    struct access *access = &burst->output->current;
    burst->current.suspended = true;
    set_ready(&burst->current, step, false);
    withdraw_word(burst, step);
    access->float_ps = nor_earlier(access->float_ps, step->time_ps + burst->limits->ps[T_CKZ]);
}

/* Returns whether OE# fell early enough. */
static bool sample(struct burst *burst, struct step *step)
{
    struct burst_state *state = &burst->current;
    const struct access *access = &burst->output->previous;
    int64_t now_ps = step->time_ps;
    bool had_word = state->word_valid_ps != NOR_NEVER;
    burst->events |= BURST_SAMPLED;
    step->commit_now |= had_word ? access->reading.source >= burst->output->report_from_source
                                 : !step->pinout.has_wait;
    state->words += state->words < INT_MAX;
    if (!had_word)
        return true;
    if (now_ps < access->valid_ps)
        return measure(burst, step, access->slowest,
                       nor_access_elapsed_ps(access, burst->limits, now_ps)) ||
               access->slowest != T_OE;
    if (state->words == 1) {
        measure(burst, step, latency_parameter(burst), now_ps - state->start_ps);
        measure(burst, step, T_OE, now_ps - step->previous.oe_ps);
    }
    measure(burst, step, state->word_parameter == T_CKA ? T_CKA : T_BACC, now_ps - state->edge_ps);
    return true;
}

/* ---- Edges ---- */

/* The limits of a burst that OE# can suspend. */
static void measure_suspends(struct burst *burst, struct step *step, bool times_oe)
{
    struct burst_state *state = &burst->current;
    bool has_more = !state->data_invalid && !nor_burst_is_exhausted(state);
    if (times_oe && step->previous.oe_ps >= state->edge_ps)
        measure(burst, step, T_OES_CLK, step->time_ps - step->previous.oe_ps);
    if (step->previous.active & SIG_OE && has_more &&
        !measure(burst, step, T_RCC, step->time_ps - state->start_ps))
        state->data_invalid = true;
}

/* The first edge that finds OE# low shows that the burst is a read, and no prelude to a write. */
static void measure_start_of_read(struct burst *burst, struct step *step)
{
    const struct burst_state *state = &burst->current;
    const struct history *history = burst->latch->history;
    int64_t write_end_ps = history->write_end_ps;
    if (step->pinout.is_multiplexed)
        measure(burst, step, T_CHGL, step->previous.oe_ps - state->start_ps);
    if (write_end_ps < history->disabled_ps)
        return;
    measure(burst, step, T_WHCH, state->start_ps - write_end_ps);
    if (step->previous.ce_ps >= write_end_ps)
        measure(burst, step, T_WHEL, step->previous.ce_ps - write_end_ps);
    if (burst->latch->avd_fall_ps >= write_end_ps)
        measure(burst, step, T_WHVL, burst->latch->avd_fall_ps - write_end_ps);
}

/*
 * The limits that count clocks are judged as the first word is sampled, by the two periods before
 * that. Taking the more lenient of the two lets a gated clock pause.
 */
static void measure_latency(struct burst *burst, struct step *step)
{
    const struct burst_state *state = &burst->current;
    const struct latch *latch = burst->latch;
    int64_t latch_clocks = burst->limits->part->bursts.latch_clocks;
    int64_t period_ps = step->time_ps - state->edge_ps;
    int64_t pulse_ps = latch->avd_rise_ps - latch->avd_fall_ps;
    measure(burst, step, T_LC, state->edge_ps - state->start_ps);
    if (!latch_clocks || latch->avd_fall_ps > state->start_ps)
        return;
    if (pulse_ps < nor_earlier(period_ps, state->period_ps) ||
        (state->latches >= latch_clocks &&
         pulse_ps > latch_clocks * nor_later(period_ps, state->period_ps)))
        burst->events |= BURST_WRONG_PULSE;
}

/* A level is compared with the shorter of two periods, so that a gated clock may pause. */
static void measure_levels(struct burst *burst, struct step *step)
{
    const struct burst_state *state = &burst->current;
    int64_t level_ps = nor_burst_shorter_level_ps(state, step->time_ps);
    int64_t period_ps = nor_earlier(step->time_ps - state->edge_ps, state->period_ps);
    if (measure(burst, step, T_CH_CL, level_ps) &&
        level_ps < nor_burst_least_level_ps(burst, period_ps))
        burst->events |= BURST_LOPSIDED_CLOCK;
}

static void count_edge(struct burst *burst, struct step *step, bool oe_was_in_time)
{
    struct burst_state *state = &burst->current;
    bool enabled = step->previous.active & SIG_OE;
    unsigned launching_edge =
        burst->configuration->latency_clocks + nor_burst_extra_clocks(burst, state) - 1;
    unsigned ready_edge = launching_edge - burst->configuration->handshake_lead_clocks;
    burst->events |= BURST_COUNTED;
    state->edges += state->edges < INT_MAX;

    if (!step->pinout.has_wait)
        measure_suspends(burst, step, state->edges >= launching_edge && oe_was_in_time);
    if (state->edges < ready_edge)
        return;
    if (!enabled && !step->pinout.has_wait)
        suspend(burst, step);
    else if (state->edges < launching_edge)
        set_ready(state, step, true);
    else if (state->stall_clocks && state->words == state->stall_word)
        stall(burst, step);
    else
        launch(burst, step);
}

/* Where the first edge latches, AVD# may stay low after it, or may have risen before it. */
static bool has_new_address(const struct burst *burst, const struct step *step)
{
    const struct burst_state *state = &burst->current;
    const struct latch *latch = burst->latch;
    if (!burst->configuration->latches_on_first_edge)
        return nor_either_side(step) & SIG_AVD;
    bool is_new_pulse = !state->running || latch->avd_fall_ps > state->start_ps;
    if (nor_either_side(step) & SIG_AVD)
        return is_new_pulse || nor_began(step, SIG_AVD);
    return is_new_pulse && latch->kind == LATCH_BY_AVD && latch->at_ps > state->edge_ps &&
           latch->at_ps >= step->previous.ce_ps &&
           latch->avd_fall_ps >= latch->history->write_end_ps;
}

/* The limits that only a part with WAIT has, for an edge of a burst that finds OE# low. */
static void measure_for_wait(struct burst *burst, struct step *step)
{
    struct burst_state *state = &burst->current;
    if (!state->is_read)
        measure_start_of_read(burst, step);
    state->is_read = true;
    measure_levels(burst, step);
    if (state->word_is_out && state->words == 0)
        measure_latency(burst, step);
}

/* An edge sees CE# and OE# as they were before it. It sees AVD# low if that is low on either side.
 */
static void active_edge(struct burst *burst, struct step *step)
{
    struct burst_state *state = &burst->current;
    uint32_t either = nor_either_side(step);
    bool latches = has_new_address(burst, step);
    bool oe_was_in_time = true;
    /* OE# that has fallen with AVD# is for the new burst. */
    bool reads_on = !latches || step->previous.oe_ps <= state->edge_ps;
    if (state->running && step->previous.active & SIG_OE && reads_on) {
        if (!latches || state->word_is_out) {
            measure(burst, step, F_CLK, step->time_ps - state->edge_ps);
            if (step->pinout.has_wait)
                measure_for_wait(burst, step);
        }
        if (state->word_is_out)
            oe_was_in_time = sample(burst, step);
    } else if (state->word_is_out && step->pinout.has_wait) {
        state->words += state->words < INT_MAX;
    }
    if (latches && either & SIG_CE && !(either & (SIG_WE | SIG_RESET | SIG_OFF))) {
        begin(burst, step);
    } else if (state->running) {
        count_edge(burst, step, oe_was_in_time);
        state->period_ps = step->time_ps - state->edge_ps;
    }
    state->edge_ps = step->time_ps;
}

/*
 * If CLK stays at its first active level for longer than tACC, the part goes to sleep. Every later
 * active level with OE# low must then be as long.
 */
static void inactive_edge(struct burst *burst, const struct step *step)
{
    struct burst_state *state = &burst->current;
    int64_t level_ps = step->time_ps - state->edge_ps;
    state->inactive_ps = step->time_ps;
    if (!state->running || !burst->configuration->sleeps)
        return;
    if (state->edges == 0) {
        state->asleep = level_ps > nor_ac_chip_ps(burst->limits, T_ACC);
    } else if (state->asleep && !state->data_invalid && step->previous.active & SIG_OE &&
               level_ps < nor_ac_chip_ps(burst->limits, T_ACC)) {
        state->data_invalid = true;
        burst->events |= BURST_TOO_FAST_ASLEEP;
    }
}

static void on_clock(struct burst *burst, struct step *step)
{
    /* While the clock does not matter, the level that was last passed on may be stale. */
    if (!(step->changed & SIG_CLK_LOW) || !nor_burst_watches_clock(step, &step->previous) ||
        (step->previous.unknown | step->current.unknown) & SIG_CLK_LOW)
        return;
    if (nor_began(step, SIG_CLK_LOW) == burst->configuration->falling_edge)
        active_edge(burst, step);
    else
        inactive_edge(burst, step);
}

/* ---- The enables ---- */

/* The read that is ending was long enough for asynchronous mode, but no burst has served it. */
static bool read_had_no_burst(const struct burst *burst, const struct step *step)
{
    int64_t access_ps = burst->limits->ps[T_ACC];
    int64_t start_ps = burst->output->previous.start_ps;
    int64_t avd_fall_ps = burst->latch->avd_fall_ps;
    if (step->time_ps - start_ps < access_ps || step->changed & (SIG_WE | SIG_RESET | SIG_OFF))
        return false;
    /* While AVD# stays low, every edge latches the address again, and no word comes. */
    bool goes_on = burst->configuration->latches_on_first_edge
                       ? burst->previous.words > 0 || burst->previous.word_is_out
                       : burst->current.running && !(step->current.active & SIG_AVD);
    if (step->previous.active & SIG_AVD && !goes_on && avd_fall_ps < start_ps + access_ps &&
        step->time_ps - avd_fall_ps >= access_ps)
        return true;
    /* With CE# held low, OE# may simply rest low between two writes. */
    return !burst->previous.running &&
           nor_later(step->previous.ce_ps, avd_fall_ps) >= burst->latch->history->write_end_ps;
}

static void on_enables(struct burst *burst, const struct step *step)
{
    const struct burst_state *state = &burst->current;
    struct access *access = &burst->output->current;
    if (nor_ended(step, SIG_READING)) {
        nor_output_disable(burst->output, step);
        if (read_had_no_burst(burst, step))
            burst->events |= BURST_NEVER_RAN;
    }
    if (!(step->current.active & SIG_READING))
        return;
    if (step->changed & SIG_READING)
        access->start_ps = step->time_ps;
    int64_t enabled_ps = step->current.oe_ps + burst->limits->ps[T_OE];
    access->float_ps = NOR_NEVER;
    access->lanes = LANE_BOTH;
    access->valid_ps = nor_later(state->word_valid_ps, enabled_ps);
    access->slowest = enabled_ps > state->word_valid_ps ? T_OE : state->word_parameter;
}

static void stop(struct burst *burst, struct step *step)
{
    step->commit_now |= (burst->current.stall_word && burst->configuration->length_words) ||
                        (burst->current.is_read && !burst->current.words);
    burst->current = (struct burst_state){
        .edge_ps = burst->current.edge_ps, .word_valid_ps = NOR_NEVER, .ready_ps = NOR_LONG_AGO};
    burst->output->slow.override = (struct dq_override){0};
    /* A write or RESET# may end synchronous mode, with the asynchronous latch already open. */
    if (step->current.active & SIG_AVD)
        burst->output->current.address = step->current.address;
}

void nor_burst_evaluate(struct burst *burst, struct step *step)
{
    const struct pin_state *pins = &step->current;
    struct burst_state *state = &burst->current;
    on_clock(burst, step);
    if ((pins->active & (SIG_CE | SIG_WE | SIG_RESET | SIG_OFF)) != SIG_CE)
        stop(burst, step);
    if (state->running && pins->active & SIG_OE && pins->unknown & (SIG_CLK_LOW | SIG_AVD)) {
        step->commit_now |= !state->data_invalid;
        state->data_invalid = true;
    }
    on_enables(burst, step);
    step->commit_now |= burst->events & BURST_GIVES_MESSAGE ||
                        (burst->events & BURST_RESUMED && burst->configuration->resume_warning);
}
