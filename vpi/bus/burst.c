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

static unsigned word_limit(const struct burst *burst, struct reading word)
{
    const struct configuration *configuration = burst->configuration;
    unsigned words =
        word.source == SOURCE_ID ? configuration->id_length_words : configuration->length_words;
    return words ? words : UINT_MAX;
}

bool nor_burst_is_exhausted(const struct burst *burst, const struct burst_state *state,
                            struct reading last_word)
{
    return state->words >= word_limit(burst, last_word);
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
    set_ready(&burst->current, step, false);
    withdraw_word(burst, step);
    burst->current = (struct burst_state){
        .running = true,
        .start = step->current.address,
        .start_ps = step->time_ps,
        .word_valid_ps = NOR_NEVER,
        .ready_ps = burst->current.ready_ps,
    };
    burst->events |= BURST_LATCHED;
}

/* A burst from a busy bank repeats its first word. */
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
    else if (state->words == 0 || access->reading.source != SOURCE_STATUS)
        access->reading = nor_chip_read(burst->output->chip, access->address.bits, false);
}

static void launch(struct burst *burst, const struct step *step)
{
    const int64_t *limit_ps = burst->limits->ps;
    struct burst_state *state = &burst->current;
    withdraw_word(burst, step);
    fetch_word(burst, step);
    state->word_is_out = true;
    state->word_parameter = state->suspended ? T_CKA : T_BACC;
    if (state->suspended)
        burst->events |= BURST_RESUMED;
    state->suspended = false;

    unsigned limit = state->data_invalid ? 0 : word_limit(burst, burst->output->current.reading);
    set_ready(state, step, state->words + burst->configuration->handshake_lead_clocks < limit);
    if (state->words >= limit)
        return;
    state->word_valid_ps = step->time_ps + limit_ps[state->word_parameter];
    enum timing_parameter latency = latency_parameter(burst);
    if (state->start_ps + limit_ps[latency] > state->word_valid_ps) {
        state->word_valid_ps = state->start_ps + limit_ps[latency];
        state->word_parameter = latency;
    }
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
    step->commit_now |= !had_word || access->reading.source >= burst->output->report_from_source;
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

static void count_edge(struct burst *burst, struct step *step, bool oe_was_in_time)
{
    struct burst_state *state = &burst->current;
    bool enabled = step->previous.active & SIG_OE;
    bool has_more = !state->data_invalid &&
                    !nor_burst_is_exhausted(burst, state, burst->output->current.reading);
    unsigned launching_edge =
        burst->configuration->latency_clocks + nor_burst_extra_clocks(burst, state) - 1;
    unsigned ready_edge = launching_edge - burst->configuration->handshake_lead_clocks;
    burst->events |= BURST_COUNTED;
    state->edges += state->edges < INT_MAX;

    if (state->edges >= launching_edge && step->previous.oe_ps >= state->edge_ps && oe_was_in_time)
        measure(burst, step, T_OES_CLK, step->time_ps - step->previous.oe_ps);
    if (enabled && has_more && !measure(burst, step, T_RCC, step->time_ps - state->start_ps))
        state->data_invalid = true;
    if (state->edges < ready_edge)
        return;
    if (!enabled)
        suspend(burst, step);
    else if (state->edges < launching_edge)
        set_ready(state, step, true);
    else
        launch(burst, step);
}

/* An edge sees CE# and OE# as they were before it. It sees AVD# low if that is low on either side.
 */
static void active_edge(struct burst *burst, struct step *step)
{
    struct burst_state *state = &burst->current;
    uint32_t either = nor_either_side(step);
    bool oe_was_in_time = true;
    /* OE# that has fallen with AVD# is for the new burst. */
    bool reads_on = !(either & SIG_AVD) || step->previous.oe_ps <= state->edge_ps;
    if (state->running && step->previous.active & SIG_OE && reads_on) {
        if (!(either & SIG_AVD) || state->word_is_out)
            measure(burst, step, F_CLK, step->time_ps - state->edge_ps);
        if (state->word_is_out)
            oe_was_in_time = sample(burst, step);
    }
    if (either & SIG_AVD && either & SIG_CE && !(either & (SIG_WE | SIG_RESET | SIG_OFF)))
        begin(burst, step);
    else if (state->running)
        count_edge(burst, step, oe_was_in_time);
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
    if (!(step->changed & SIG_CLK_LOW) || !(step->previous.active & (SIG_CE | SIG_AVD)) ||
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
    bool goes_on = burst->current.running && !(step->current.active & SIG_AVD);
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

static void stop(struct burst *burst, const struct step *step)
{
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
    step->commit_now |= burst->events & (BURST_TOO_FAST_ASLEEP | BURST_NEVER_RAN) ||
                        (burst->events & BURST_RESUMED && burst->configuration->resume_warning);
}

/* ---- The handshake pin ---- */

static norsim_level handshake_level(const struct burst *burst, bool ready)
{
    return ready != burst->configuration->handshake_is_active_low ? NORSIM_HIGH : NORSIM_LOW;
}

struct ready_level nor_burst_handshake(const struct burst *burst, const struct pin_state *pins,
                                       int64_t view_ps)
{
    const int64_t *limit_ps = burst->limits->ps;
    const struct burst_state *state = &burst->current;
    bool selected = pins->active & SIG_CE;
    int64_t answers_ce_ps = pins->ce_ps + limit_ps[selected ? T_CR : T_CEZ];
    if (view_ps < answers_ce_ps)
        return (struct ready_level){handshake_level(burst, selected), true, answers_ce_ps};
    if (!selected)
        return (struct ready_level){NORSIM_FLOATING, false, NOR_NEVER};

    norsim_level old_level = handshake_level(burst, !state->ready);
    int64_t settled_ps = state->ready_ps + limit_ps[T_RACC];
    int64_t held_until_ps = nor_earlier(state->ready_ps + limit_ps[T_BDH] + 1, settled_ps);
    if (view_ps < held_until_ps)
        return (struct ready_level){old_level, false, held_until_ps};
    if (view_ps < settled_ps)
        return (struct ready_level){old_level, true, settled_ps};
    return (struct ready_level){handshake_level(burst, state->ready), false, NOR_NEVER};
}
