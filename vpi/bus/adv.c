#include "bus/adv.h"

void nor_adv_init(struct adv *adv, const struct pinout *pinout, struct chip *chip,
                  const struct latch *burst_latch)
{
    *adv = (struct adv){.chip = chip, .burst_latch = burst_latch};
    nor_latch_init(&adv->latch, pinout, burst_latch->limits, burst_latch->history);
}

/* ---- The address of a write ---- */

/* The next cycle may open the bursts' latch again as this write ends, so it is copied before. */
void nor_adv_track_write(struct adv *adv, const struct step *step)
{
    const struct latch *latch = adv->burst_latch;
    if (!(step->current.active & SIG_STROBE))
        return;
    adv->clocked = (struct clocked_address){
        .is_latched = latch->kind == LATCH_BY_CLK && latch->at_ps >= latch->history->write_end_ps,
        .is_well_timed = nor_ac_all_hold(latch->limits, &latch->unchecked),
        .address = latch->address,
        .address_ps = latch->address_ps,
        .edge_ps = latch->at_ps,
    };
}

/* ADV# has pulsed while the part was selected, and no other cycle has come since. */
static bool has_own_pulse(const struct latch *latch, const struct step *step)
{
    const struct history *history = latch->history;
    return latch->kind == LATCH_BY_AVD && latch->at_ps >= step->previous.ce_ps &&
           latch->at_ps > history->write_end_ps && latch->at_ps > history->disabled_ps;
}

bool nor_adv_choose_address(struct adv *adv, const struct step *step, struct address *address)
{
    const struct latch *latch = &adv->latch;
    bool is_own = has_own_pulse(latch, step);
    if (step->previous.active & SIG_AVD || !(is_own || step->pinout.is_multiplexed)) {
        adv->source = ADDRESS_FROM_PINS;
        return false;
    }
    bool by_clock = is_own && adv->clocked.is_latched && adv->clocked.is_well_timed &&
                    !nor_ac_all_hold(latch->limits, &latch->unchecked);
    adv->source = by_clock ? ADDRESS_FROM_CLK : ADDRESS_FROM_ADV;
    *address = by_clock ? adv->clocked.address : latch->address;
    return true;
}

/* If WE# is slow to fall while the clock runs, the part has begun a burst from the address. */
static void check_running_clock(const struct adv *adv, struct origin at, int64_t start_ps)
{
    const struct latch *latch = &adv->latch;
    int64_t clock_ps = latch->history->clock_ps;
    if (latch->at_ps > start_ps || latch->at_ps <= latch->history->write_end_ps)
        return;
    if (adv->clocked.is_latched && clock_ps > adv->clocked.edge_ps)
        nor_ac_check(latch->limits, at, T_CHWL, start_ps - adv->clocked.edge_ps);
    else if (!adv->clocked.is_latched && clock_ps > latch->at_ps)
        nor_ac_check(latch->limits, at, T_VHWL, start_ps - latch->at_ps);
}

static void warn_of_missing_toggle(const struct adv *adv, struct origin at, const char *cycles)
{
    const struct limits *limits = adv->latch.limits;
    nor_log_at(limits->log, at, ID_MISSING_TOGGLE,
               "%s, and neither CE# nor ADV# toggled between them as %s requires", cycles,
               limits->part->name);
}

void nor_adv_check_write(struct adv *adv, const struct step *step, struct origin at,
                         int64_t start_ps)
{
    struct latch *latch = &adv->latch;
    bool is_latched = adv->source != ADDRESS_FROM_PINS;
    if (adv->awaits_toggle && !adv->last_was_write)
        warn_of_missing_toggle(adv, at, "a write followed a read");
    if (!is_latched && step->pinout.is_multiplexed)
        nor_log_at(latch->limits->log, at, ID_WRONG_MODE,
                   "ADV# stayed low to the end of a write, so the data on the multiplexed bus was "
                   "also taken for A15-A0; raise ADV# while the bus carries the address");
    if (is_latched || step->previous.active & SIG_AVD)
        nor_ac_check(latch->limits, at, T_VLWH, at.time_ps - latch->avd_fall_ps);
    if (nor_chip_configuration(adv->chip)->synchronous)
        nor_cover(adv->chip, COVER_SYNCHRONOUS_WRITE);
    if (!is_latched || latch->kind == LATCH_EMPTY)
        return;
    nor_cover(adv->chip, COVER_ADV_LATCH);
    check_running_clock(adv, at, start_ps);
    bool by_clock = adv->source == ADDRESS_FROM_CLK;
    nor_ac_check(latch->limits, at, T_AVWH,
                 at.time_ps - (by_clock ? adv->clocked.address_ps : latch->address_ps));
    if (!by_clock)
        nor_latch_use_for_write(latch, at, at.time_ps);
}

/* ---- From one cycle to the next ---- */

/* A multiplexed bus must have carried the address before the part drives it. */
static void check_output_enable(const struct adv *adv, const struct step *step)
{
    const struct latch *latch = &adv->latch;
    const struct pin_state *pins = &step->current;
    if (!(pins->active & SIG_READING) || !nor_began(step, SIG_READING | SIG_AVD) ||
        step->time_ps == step->start_ps || nor_chip_configuration(adv->chip)->synchronous)
        return;
    if (pins->active & SIG_AVD)
        nor_ac_fail(latch->limits, nor_at(step, NULL), T_VHGL,
                    "OE# and ADV# were both low, so the part drove the multiplexed bus while it "
                    "should carry the address");
    else
        nor_ac_check(latch->limits, nor_at(step, NULL), T_VHGL, step->time_ps - latch->avd_rise_ps);
}

/* By note 11 of table 43, a read may follow a write with ADV# staying low. */
static bool is_read_without_toggle(const struct adv *adv, const struct pin_state *pins)
{
    return adv->awaits_toggle && adv->last_was_write &&
           (pins->active & (SIG_READING | SIG_AVD)) == SIG_READING;
}

static void track_cycles(struct adv *adv, const struct step *step)
{
    const struct history *history = adv->latch.history;
    struct limits *limits = adv->latch.limits;
    bool ends_write = nor_ended(step, SIG_STROBE) && history->write_end_ps == step->time_ps;
    bool ends_read = nor_ended(step, SIG_READING) && history->in_use;
    if (ends_read && is_read_without_toggle(adv, &step->previous))
        warn_of_missing_toggle(adv, nor_at(step, NULL), "a read followed a write");
    if (ends_write || ends_read) {
        adv->awaits_toggle = nor_chip_has(adv->chip, NOR_QUIRK_TURNAROUND_NEEDS_TOGGLE);
        adv->last_was_write = ends_write;
        adv->ce_had_cycle = true;
    }
    if (step->changed & (SIG_CE | SIG_AVD | SIG_RESET | SIG_OFF))
        adv->awaits_toggle = false;
    if (nor_began(step, SIG_CE)) {
        if (adv->ce_had_cycle)
            nor_ac_check(limits, nor_at(step, NULL), T_EHEL, step->time_ps - step->previous.ce_ps);
        adv->ce_had_cycle = false;
    }
}

void nor_adv_commit(struct adv *adv, const struct step *step)
{
    nor_latch_commit(&adv->latch, step, false, NULL);
    if (step->pinout.is_multiplexed)
        check_output_enable(adv, step);
    track_cycles(adv, step);
}

int64_t nor_adv_deadline_ps(const struct adv *adv, const struct pin_state *pins)
{
    const struct latch *latch = &adv->latch;
    if (is_read_without_toggle(adv, pins))
        return NOR_NEVER;
    if (!(pins->active & SIG_CE))
        return nor_ac_deadline_ps(latch->limits, EDGE_CE_RISE, pins->ce_ps);
    return latch->used ? nor_ac_deadline_ps(latch->limits, EDGE_AVD_RISE, latch->at_ps)
                       : NOR_LONG_AGO;
}
