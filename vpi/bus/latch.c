#include "bus/latch.h"

void nor_latch_init(struct latch *latch, const struct pinout *pinout, struct limits *limits,
                    const struct history *history)
{
    *latch = (struct latch){
        .address = nor_pinout_no_address(pinout),
        .avd_rise_ps = NOR_LONG_AGO,
        .high_ps = NOR_NEVER,
        .after_clock_ps = NOR_NEVER,
        .reset_rise_ps = NOR_LONG_AGO,
        .limits = limits,
        .history = history,
    };
}

static void check_or_defer(struct latch *latch, const struct step *step,
                           enum timing_parameter parameter, int64_t measured_ps)
{
    /* A recording has not shown the edge that this time starts from. */
    if (measured_ps >= step->time_ps - latch->limits->known_from_ps)
        return;
    if (latch->used)
        nor_ac_check(latch->limits, nor_at(step, &latch->cycle), parameter, measured_ps);
    else
        nor_ac_defer(&latch->unchecked, parameter, measured_ps);
}

static void renew(struct latch *latch, const struct step *step, enum latch_kind kind)
{
    if (latch->kind != LATCH_BY_CLK || latch->address_has_moved)
        latch->first_ps = step->time_ps;
    latch->kind = kind;
    latch->address = step->current.address;
    latch->address_ps = latch->history->address_ps;
    latch->address_has_moved = kind == LATCH_OPEN;
    latch->used = false;
    latch->at_ps = step->time_ps;
    latch->unchecked.count = 0;
}

/* CE# may rise with the latching edge. */
static int64_t ce_setup_ps(const struct step *step)
{
    return step->time_ps -
           (step->current.active & SIG_CE ? step->current.ce_ps : step->previous.ce_ps);
}

static void latch_by_avd(struct latch *latch, const struct step *step)
{
    renew(latch, step, LATCH_BY_AVD);
    /* An address that changes as ADV# rises has left too soon, as on a multiplexed bus it may. */
    if (step->pinout.has_wait && step->changed & SIG_ADDRESS) {
        latch->address = step->previous.address;
        latch->address_ps = latch->moved_ps;
        latch->address_has_moved = true;
        check_or_defer(latch, step, T_AAH, 0);
    }
    check_or_defer(latch, step, T_AVDP, step->time_ps - latch->avd_fall_ps);
    check_or_defer(latch, step, T_AAS, step->time_ps - latch->address_ps);
    if (nor_either_side(step) & SIG_CE)
        check_or_defer(latch, step, T_CLAH, ce_setup_ps(step));
    else
        latch->ce_pending = true;
    if (step->pinout.has_wait) {
        check_or_defer(latch, step, T_VHVL, latch->high_ps);
        check_or_defer(latch, step, T_PHVH, step->time_ps - latch->reset_rise_ps);
    }
}

static void latch_by_clk(struct latch *latch, const struct step *step)
{
    renew(latch, step, LATCH_BY_CLK);
    check_or_defer(latch, step, T_CES, ce_setup_ps(step));
    check_or_defer(latch, step, T_AVSC, step->time_ps - latch->avd_fall_ps);
    check_or_defer(latch, step, T_ACS, step->time_ps - latch->history->address_ps);
    if (step->pinout.has_wait) {
        check_or_defer(latch, step, T_VHVL, latch->high_ps);
        check_or_defer(latch, step, T_CHVL, latch->after_clock_ps);
    }
}

static void avd_falls(struct latch *latch, const struct step *step, struct measurements *open_write)
{
    const struct measurements *unchecked = &latch->unchecked;
    latch->avd_fall_ps =
        step->time_ps > latch->limits->known_from_ps ? step->time_ps : NOR_LONG_AGO;
    latch->high_ps = step->time_ps - latch->avd_rise_ps;
    latch->after_clock_ps = step->time_ps - latch->history->clock_ps;
    latch->ce_pending = false;
    for (unsigned i = 0; open_write && i < unchecked->count; i++)
        nor_ac_defer(open_write, unchecked->list[i].parameter, unchecked->list[i].ps);
    renew(latch, step, LATCH_OPEN);
}

static void avd_rises(struct latch *latch, const struct step *step)
{
    latch->avd_rise_ps = step->time_ps;
    if (latch->kind != LATCH_BY_CLK) {
        latch_by_avd(latch, step);
        return;
    }
    check_or_defer(latch, step, T_AVHC, step->time_ps - latch->at_ps);
    if (step->pinout.has_wait)
        check_or_defer(latch, step, T_AVDP, step->time_ps - latch->avd_fall_ps);
}

/* An address that ADV# latched during the reset was latched too soon. */
static void reset_ends(struct latch *latch, const struct step *step)
{
    latch->reset_rise_ps = nor_edge_ps(step, SIG_RESET);
    if (latch->kind == LATCH_BY_AVD && !latch->used)
        nor_ac_defer(&latch->unchecked, T_PHVH, latch->at_ps - step->time_ps);
}

/*
 * OE# may fall before the address hold is over. The part then drives a multiplexed bus itself, and
 * only the host's driver shows when the address leaves. An adapter that senses that driver through
 * the part's output can be wrong about the time, so it is believed only as OE# falls.
 */
static bool address_leaves(const struct latch *latch, const struct step *step)
{
    if (step->changed & SIG_ADDRESS)
        return true;
    return step->pinout.is_multiplexed && step->current.active & SIG_READING &&
           step->previous.external_drive && !step->current.external_drive &&
           (latch->history->declares_drives || nor_began(step, SIG_READING));
}

void nor_latch_commit(struct latch *latch, const struct step *step, bool by_clock,
                      struct measurements *open_write)
{
    if (address_leaves(latch, step) && !latch->address_has_moved && latch->kind != LATCH_EMPTY) {
        latch->address_has_moved = true;
        check_or_defer(latch, step, latch->kind == LATCH_BY_AVD ? T_AAH : T_ACH,
                       step->time_ps - latch->at_ps);
    }
    if (nor_ended(step, SIG_RESET) && step->pinout.has_wait)
        reset_ends(latch, step);
    if (nor_began(step, SIG_AVD))
        avd_falls(latch, step, open_write);
    if (latch->ce_pending && nor_began(step, SIG_CE)) {
        latch->ce_pending = false;
        check_or_defer(latch, step, T_CLAH, latch->at_ps - step->time_ps);
    }
    if (by_clock)
        latch_by_clk(latch, step);
    if (step->current.unknown & SIG_AVD) {
        latch->kind = LATCH_EMPTY;
        latch->address = nor_pinout_no_address(&step->pinout);
    } else if (nor_ended(step, SIG_AVD)) {
        avd_rises(latch, step);
    }
    latch->moved_ps = latch->history->address_ps;
}

void nor_latch_take_pulse(struct latch *latch, const struct pinout *pinout,
                          const struct skipped_pulse *pulse)
{
    enum { PULSED = SIG_CE | SIG_AVD };
    struct step step = {
        .time_ps = pulse->fall_ps,
        .current = {.active = PULSED, .address = pulse->address, .ce_ps = pulse->fall_ps},
        .changed = PULSED,
        .pinout = *pinout,
    };
    latch->avd_rise_ps = pulse->previous_rise_ps;
    nor_latch_commit(latch, &step, false, NULL);
    step.time_ps = pulse->rise_ps;
    step.previous = step.current;
    step.current.active = 0;
    nor_latch_commit(latch, &step, false, NULL);
}

/* ---- The cycle that uses it ---- */

static void use(struct latch *latch, struct origin at)
{
    if (latch->used || latch->kind < LATCH_BY_AVD)
        return;
    latch->used = true;
    latch->high_ps = latch->after_clock_ps = NOR_NEVER;
    latch->cycle = *at.cycle;
    nor_ac_check_all(latch->limits, at, &latch->unchecked);
}

void nor_latch_use_for_read(struct latch *latch, struct origin at, int64_t valid_ps)
{
    bool closed_as_read_ended = latch->kind == LATCH_BY_AVD && latch->at_ps >= valid_ps &&
                                at.time_ps - latch->at_ps < latch->limits->ps[T_AAH];
    if (!closed_as_read_ended)
        use(latch, at);
}

void nor_latch_use_for_write(struct latch *latch, struct origin at, int64_t start_ps)
{
    if (latch->at_ps <= start_ps)
        use(latch, at);
}

void nor_latch_on_first_count(struct latch *latch, int64_t now_ps)
{
    nor_ac_defer(&latch->unchecked, nor_ac_in_force(latch->limits, T_VHCH),
                 now_ps - latch->avd_rise_ps);
}

int64_t nor_latch_deadline_ps(const struct latch *latch, const struct pin_state *pins,
                              bool in_burst)
{
    const int64_t *limit_ps = latch->limits->ps;
    if (latch->kind == LATCH_EMPTY)
        return pins->active & SIG_READING ? NOR_NEVER : NOR_LONG_AGO;
    if (latch->used)
        return nor_later(nor_ac_deadline_ps(latch->limits, EDGE_AVD_RISE, latch->at_ps),
                         nor_ac_deadline_ps(latch->limits, EDGE_CLK_LATCH, latch->at_ps));
    if (!nor_ac_all_hold(latch->limits, &latch->unchecked))
        return NOR_NEVER;
    if (latch->kind == LATCH_BY_CLK)
        return latch->avd_fall_ps - pins->ce_ps < limit_ps[T_CAS] && pins->active & SIG_CE
                   ? NOR_NEVER
                   : latch->avd_rise_ps + limit_ps[nor_ac_in_force(latch->limits, T_VHCH)];
    return latch->kind == LATCH_BY_AVD && in_burst ? NOR_NEVER : NOR_LONG_AGO;
}
