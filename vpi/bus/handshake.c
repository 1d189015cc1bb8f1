/* What RDY or WAIT shows, from the state of the burst and the times of the enables. */
#include "bus/burst.h"

static const struct ready_level floating = {NORSIM_FLOATING, false, NOR_NEVER};

static norsim_level level_for(const struct burst *burst, bool ready)
{
    return ready != burst->configuration->handshake_is_active_low ? NORSIM_HIGH : NORSIM_LOW;
}

/* The old level holds for a moment after the edge that changes it, and is then unknown. */
static struct ready_level follow_clock(const struct burst *burst, int64_t view_ps)
{
    const struct limits *limits = burst->limits;
    const struct burst_state *state = &burst->current;
    int64_t settled_ps = state->ready_ps + limits->ps[T_RACC];
    if (view_ps >= settled_ps)
        return (struct ready_level){level_for(burst, state->ready), false, NOR_NEVER};
    int64_t hold_ps = limits->ps[nor_ac_in_force(limits, T_CHTX)];
    int64_t held_until_ps = nor_earlier(state->ready_ps + hold_ps + 1, settled_ps);
    bool is_held = view_ps < held_until_ps;
    return (struct ready_level){level_for(burst, !state->ready), !is_held,
                                is_held ? held_until_ps : settled_ps};
}

struct ready_level nor_handshake_rdy(const struct burst *burst, const struct pin_state *pins,
                                     int64_t view_ps)
{
    bool selected = pins->active & SIG_CE;
    int64_t answers_ce_ps = pins->ce_ps + burst->limits->ps[selected ? T_CR : T_CEZ];
    if (view_ps < answers_ce_ps)
        return (struct ready_level){level_for(burst, selected), true, answers_ce_ps};
    return selected ? follow_clock(burst, view_ps) : floating;
}

/*
 * Tables 19 and 20 of the G18. WAIT is deasserted except in a synchronous read. It is driven while
 * the outputs are enabled or, on a multiplexed bus, while CE# is low.
 */
struct ready_level nor_handshake_wait(const struct burst *burst, const struct step *step,
                                      int64_t view_ps)
{
    const struct pin_state *pins = &step->current;
    const struct limits *limits = burst->limits;
    bool is_multiplexed = step->pinout.is_multiplexed;
    bool is_reading = pins->active & SIG_READING;
    bool is_synchronous = burst->configuration->synchronous;
    int64_t float_ps = burst->output->slow.wait_float_ps;
    if (pins->active & (SIG_RESET | SIG_OFF))
        return floating;
    if (!(pins->active & (is_multiplexed ? SIG_CE : SIG_READING)))
        return view_ps < float_ps ? (struct ready_level){level_for(burst, false), true, float_ps}
                                  : floating;

    int64_t valid_ps = pins->ce_ps + limits->ps[T_CR];
    if (is_synchronous || !is_multiplexed)
        valid_ps = nor_later(valid_ps, pins->oe_ps + limits->ps[is_reading ? T_GLTV : T_GHTV]);
    bool follows_burst = is_synchronous && is_reading;
    if (view_ps >= valid_ps)
        return follows_burst ? follow_clock(burst, view_ps)
                             : (struct ready_level){level_for(burst, true), false, NOR_NEVER};
    int64_t driven_ps = pins->oe_ps + nor_delay_ps(limits, T_GLTX);
    if (!is_multiplexed && view_ps < driven_ps && view_ps >= float_ps)
        return (struct ready_level){NORSIM_FLOATING, false, driven_ps};
    return (struct ready_level){level_for(burst, follows_burst && !burst->current.ready), true,
                                valid_ps};
}
