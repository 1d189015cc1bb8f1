#include "bus/recovery.h"

void nor_recovery_init(struct recovery *recovery, struct limits *limits, struct chip *chip)
{
    *recovery = (struct recovery){
        .reset = {.rise_ps = NOR_LONG_AGO},
        .supplies = {.vcc_ps = NOR_LONG_AGO,
                     .vpen_ps = NOR_LONG_AGO,
                     .wp_ps = NOR_LONG_AGO,
                     .wp_change_ps = NOR_LONG_AGO},
        .write_end_ps = NOR_LONG_AGO,
        .ready = {.idle_ps = NOR_LONG_AGO},
        .id_command_ps = NOR_LONG_AGO,
        .limits = limits,
        .chip = chip,
    };
}

/* ---- RY/BY# ---- */

void nor_recovery_update_ready(struct recovery *recovery, int64_t now_ps, int64_t delay_ps)
{
    struct ready *ready = &recovery->ready;
    bool busy = nor_chip_pulls_ready_low(recovery->chip);
    if (ready->chip_is_busy && !nor_chip_is_busy(recovery->chip))
        ready->idle_ps = now_ps;
    ready->chip_is_busy = nor_chip_is_busy(recovery->chip);
    if (busy == ready->busy)
        return;
    ready->busy = busy;
    ready->trb_pending = !busy;
    if (busy)
        ready->fall_ps = now_ps + delay_ps;
    else
        ready->rise_ps = now_ps;
}

struct ready_level nor_recovery_ready_level(const struct recovery *recovery,
                                            const struct step *step, int64_t view_ps)
{
    const struct ready_level released = {NORSIM_FLOATING, false, NOR_NEVER};
    const struct ready_level low = {NORSIM_LOW, false, NOR_NEVER};
    const struct ready *ready = &recovery->ready;
    uint32_t active = step->current.active;
    if (active & SIG_OFF || !nor_chip_has(recovery->chip, NOR_HAS_READY_PIN))
        return released;
    if (active & SIG_RESET && nor_chip_has(recovery->chip, NOR_QUIRK_BUSY_DURING_RESET))
        return low;
    if (!ready->busy)
        return released;
    if (view_ps < ready->fall_ps)
        return (struct ready_level){NORSIM_FLOATING, false, ready->fall_ps};
    return low;
}

/* ---- Deep power-down ---- */

/* A loss of power ends the mode too, but then tVCS takes the place of tRDP. */
static void follow_power_down(struct recovery *recovery, const struct step *step)
{
    bool is_entered = nor_chip_is_powered_down(recovery->chip);
    if (step->current.active & SIG_OFF)
        recovery->power_down = (struct power_down){0};
    else if (is_entered != recovery->power_down.is_entered)
        recovery->power_down = (struct power_down){is_entered, true, step->time_ps};
}

static bool check_power_down(struct recovery *recovery, struct origin at, int64_t start_ps)
{
    struct power_down *power_down = &recovery->power_down;
    if (power_down->is_pending &&
        nor_ac_check(recovery->limits, at, power_down->is_entered ? T_DP : T_RDP,
                     start_ps - power_down->change_ps))
        power_down->is_pending = false;
    return !power_down->is_pending;
}

/* ---- RESET# and the supplies change ---- */

int64_t nor_recovery_abort_ps(const struct recovery *recovery)
{
    const struct limits *limits = recovery->limits;
    if (recovery->reset.ended_chip_erase)
        return limits->ps[T_READY_CHIP_ERASE];
    if (nor_has_parameter(limits, T_PLRH))
        return limits->ps[T_PLRH];
    if (nor_chip_has(recovery->chip, NOR_ABORT_NEEDS_LONG_RESET))
        return nor_delay_ps(limits, T_RP_BUSY) + nor_delay_ps(limits, T_PHRH);
    return nor_delay_ps(limits, nor_ac_in_force(limits, T_RRB));
}

static void on_reset_pin(struct recovery *recovery, const struct step *step)
{
    struct reset *reset = &recovery->reset;
    int64_t edge_ps = nor_edge_ps(step, SIG_RESET);
    if (step->current.active & SIG_RESET) {
        reset->fall_ps = edge_ps;
        if (!reset->tready_pending)
            reset->ended_chip_erase = nor_has_parameter(recovery->limits, T_READY_CHIP_ERASE) &&
                                      nor_chip_is_in_chip_erase(recovery->chip);
        reset->trh_pending = reset->tvccph_pending = false;
        return;
    }
    if (edge_ps == NOR_LONG_AGO || step->current.active & SIG_OFF)
        return;
    bool needs_longer = reset->tready_pending && reset->abort_ps == reset->fall_ps &&
                        nor_has_parameter(recovery->limits, T_RP_BUSY);
    nor_ac_check(recovery->limits, nor_at(step, NULL), needs_longer ? T_RP_BUSY : T_RP,
                 edge_ps - reset->fall_ps);
    if (!(step->changed & SIG_OFF))
        nor_ac_check(recovery->limits, nor_at(step, NULL), T_VCCPH,
                     edge_ps - recovery->supplies.vcc_ps);
    reset->rise_ps = edge_ps;
    reset->trh_pending = reset->tphwl_pending = true;
}

static void on_vcc(struct recovery *recovery, const struct step *step)
{
    struct reset *reset = &recovery->reset;
    int64_t edge_ps = recovery->supplies.vcc_ps = nor_edge_ps(step, SIG_OFF);
    reset->trh_pending = reset->tready_pending = reset->tphwl_pending = false;
    recovery->ready.trb_pending = false;
    reset->tvccph_pending = step->pinout.has_wait && edge_ps != NOR_LONG_AGO &&
                            !(step->current.active & (SIG_RESET | SIG_OFF));
    if (edge_ps == NOR_LONG_AGO)
        return;
    if (step->current.active & SIG_RESET)
        nor_ac_check(recovery->limits, nor_at(step, NULL), T_PS, edge_ps - reset->fall_ps);
    else if (nor_chip_has(recovery->chip, NOR_QUIRK_POWER_NEEDS_RESET))
        nor_ac_fail(recovery->limits, nor_at(step, NULL), T_PS,
                    nor_phrase("VCC was switched %s while RESET# was high",
                               step->current.active & SIG_OFF ? "off" : "on")
                        .text);
}

/* A pin that has been high since `rise_ps` falls, and an operation may still need it. */
static void check_hold(const struct recovery *recovery, const struct step *step,
                       enum timing_parameter hold, const char *pin, int64_t rise_ps)
{
    const struct ready *ready = &recovery->ready;
    if (nor_either_side(step) & (SIG_RESET | SIG_OFF))
        return;
    if (ready->chip_is_busy)
        nor_ac_fail(recovery->limits, nor_at(step, NULL), hold,
                    nor_phrase("%s fell while the part was busy", pin).text);
    else if (ready->idle_ps > rise_ps)
        nor_ac_check(recovery->limits, nor_at(step, NULL), hold, step->time_ps - ready->idle_ps);
}

/* Some parts want WP# to stand still from before a command sequence until after it. */
static void on_wp_change(struct recovery *recovery, const struct step *step)
{
    recovery->supplies.wp_change_ps = nor_edge_ps(step, SIG_WP);
    if (nor_either_side(step) & (SIG_RESET | SIG_OFF))
        return;
    if (nor_chip_is_in_command(recovery->chip))
        nor_ac_fail(recovery->limits, nor_at(step, NULL), T_WPHD,
                    "WP# changed inside a command sequence");
    else
        nor_ac_check(recovery->limits, nor_at(step, NULL), T_WPHD,
                     step->time_ps - recovery->write_end_ps);
}

static void time_high_voltages(struct supplies *supplies, const struct step *step)
{
    uint32_t vpen = step->pinout.program_enable;
    if (nor_ended(step, vpen) || (vpen && step->changed & SIG_VACC))
        supplies->vpen_ps = nor_edge_ps(step, vpen);
    if (nor_ended(step, SIG_WP))
        supplies->wp_ps = nor_edge_ps(step, SIG_WP);
    if (step->changed & SIG_VID_A9)
        supplies->vid_a9_ps = step->time_ps;
    if (step->changed & SIG_VID_OE)
        supplies->vid_oe_ps = step->time_ps;
    if (step->changed & SIG_VID_RESET)
        supplies->vid_reset_ps = step->time_ps;
    if (step->changed & SIG_VACC)
        supplies->vacc_ps = step->time_ps;
}

void nor_recovery_commit(struct recovery *recovery, const struct step *step)
{
    uint32_t active = step->current.active;
    struct conditions conditions = {
        .off = active & SIG_OFF,
        .reset = active & SIG_RESET,
        .wp_low = active & SIG_WP,
        .vpp_low = active & step->pinout.program_enable,
        .acc_low = active & SIG_ACC_LOW,
        .vid_on_a9 = active & SIG_VID_A9,
        .vid_on_reset = active & SIG_VID_RESET,
        .vacc = active & SIG_VACC,
    };
    if (nor_began(step, step->pinout.program_enable))
        check_hold(recovery, step, T_QVVL, "VPEN", recovery->supplies.vpen_ps);
    if (nor_began(step, SIG_WP))
        check_hold(recovery, step, T_QVBL, "WP#", recovery->supplies.wp_ps);
    if (step->changed & SIG_WP)
        on_wp_change(recovery, step);
    if (nor_ended(step, SIG_VID_RESET))
        check_hold(recovery, step, T_VIDH, "VID on RESET#", recovery->supplies.vid_reset_ps);
    if (step->changed & SIG_RESET)
        on_reset_pin(recovery, step);
    if (step->changed & SIG_OFF)
        on_vcc(recovery, step);
    time_high_voltages(&recovery->supplies, step);
    if (nor_chip_set_conditions(recovery->chip, step->time_ps, conditions,
                                nor_recovery_abort_ps(recovery))) {
        recovery->reset.abort_ps = step->time_ps;
        recovery->reset.tready_pending = true;
    }
    follow_power_down(recovery, step);
    nor_recovery_update_ready(recovery, step->time_ps, 0);
}

/* ---- A cycle begins ---- */

/*
 * Fujitsu's AC table does not tell an idle part from a busy one for tREADY. It applies only if the
 * reset ended an operation, and an idle part needs only tRP and tRH.
 */
static bool check_tready(struct recovery *recovery, struct origin at, int64_t start_ps)
{
    struct reset *reset = &recovery->reset;
    if (reset->tready_pending &&
        nor_ac_check(recovery->limits, at,
                     reset->ended_chip_erase ? T_READY_CHIP_ERASE
                                             : nor_ac_in_force(recovery->limits, T_READY),
                     start_ps - reset->abort_ps))
        reset->tready_pending = false;
    if (reset->tready_pending)
        reset->trh_pending = false;
    return !reset->tready_pending;
}

static bool check_trh(struct recovery *recovery, struct origin at)
{
    bool pending = recovery->reset.trh_pending;
    recovery->reset.trh_pending = false;
    return !pending ||
           nor_ac_check(recovery->limits, at, T_RH, at.time_ps - recovery->reset.rise_ps);
}

static bool check_tphwl(struct recovery *recovery, struct origin at, int64_t start_ps)
{
    struct reset *reset = &recovery->reset;
    if (reset->tphwl_pending &&
        nor_ac_check(recovery->limits, at, T_PHWL, start_ps - reset->rise_ps))
        reset->tphwl_pending = false;
    return !reset->tphwl_pending;
}

/* With RST# tied to VCC, the first cycle must wait in its place: note 4 of the G18's table 33. */
static void check_tvccph(struct recovery *recovery, struct origin at)
{
    struct limits *limits = recovery->limits;
    int64_t on_ps = at.time_ps - recovery->supplies.vcc_ps;
    recovery->reset.tvccph_pending = false;
    if (nor_ac_measure(limits, at.time_ps, T_VCCPH, on_ps))
        return;
    at.miss_ps = limits->ps[T_VCCPH] - on_ps;
    nor_ac_fail(limits, at, T_VCCPH,
                nor_phrase("VCC came on with RST# high, and a cycle began %s later; %s needs %s",
                           nor_text_ns(on_ps).text, limits->part->name,
                           nor_text_ns(limits->ps[T_VCCPH]).text)
                    .text);
}

/* A cycle that began while the part was still busy is just a poll. */
static void check_trb(struct recovery *recovery, struct origin at, enum timing_parameter limit,
                      int64_t start_ps)
{
    struct ready *ready = &recovery->ready;
    if (!ready->trb_pending || start_ps < ready->rise_ps)
        return;
    ready->trb_pending = false;
    nor_ac_check(recovery->limits, at, limit, start_ps - ready->rise_ps);
}

bool nor_recovery_check_strobe(struct recovery *recovery, const struct step *step,
                               const struct cycle *read)
{
    const struct pin_state *pins = &step->current;
    struct origin at = nor_at(step, read);
    if (recovery->reset.tvccph_pending && pins->active & (SIG_READING | SIG_STROBE))
        check_tvccph(recovery, at);
    if (pins->active & SIG_READING) {
        bool has_recovered = check_tready(recovery, at, at.time_ps) && check_trh(recovery, at);
        check_trb(recovery, at, T_RB, at.time_ps);
        return has_recovered &&
               (recovery->power_down.is_entered || check_power_down(recovery, at, at.time_ps));
    }
    if (nor_chip_has(recovery->chip, NOR_QUIRK_TRH_BEFORE_ANY_STROBE))
        check_trh(recovery, at);
    if ((pins->active & (SIG_OFF | SIG_OE | SIG_WE)) == (SIG_OFF | SIG_OE) &&
        step->time_ps > step->start_ps)
        nor_log_at(recovery->limits->log, at, ID_READ_UNPOWERED, "a read began while %s",
                   pins->unknown & SIG_OFF ? "VCC was X or Z" : "the power was off");
    return true;
}

/* The table that reads show, or else SOURCE_ARRAY. Only a part with tIDA is worth a read. */
static enum source id_mode(const struct recovery *recovery)
{
    if (!nor_has_parameter(recovery->limits, T_IDA))
        return SOURCE_ARRAY;
    struct reading reading = nor_chip_read(recovery->chip, 0, true);
    return nor_is_table(reading) ? reading.source : SOURCE_ARRAY;
}

const char *nor_recovery_check_write(struct recovery *recovery, const struct step *step,
                                     struct origin at, int64_t start_ps, bool is_protect_command)
{
    const struct supplies *supplies = &recovery->supplies;
    struct limits *limits = recovery->limits;
    /*
     * Only diagrams define tVCS, and AMD's and Spansion's end it as CE# falls for a write. It is
     * measured to the start of the write pulse, so that CE# may be tied low.
     */
    nor_ac_check(limits, at, T_VCS, start_ps - supplies->vcc_ps);
    if (nor_has_parameter(limits, T_WPS) && !nor_chip_is_in_command(recovery->chip))
        nor_ac_check(limits, at, T_WPS, start_ps - supplies->wp_change_ps);
    if (step->previous.active & SIG_VID_RESET)
        nor_ac_check(limits, at,
                     is_protect_command ? nor_ac_in_force(limits, T_VLHT_PROTECT) : T_VLHT,
                     start_ps - supplies->vid_reset_ps);
    if (step->previous.active & SIG_VACC)
        nor_ac_check(limits, at, T_VIDS, start_ps - supplies->vacc_ps);
    check_trb(recovery, at,
              recovery->reset.tready_pending ? nor_ac_in_force(limits, T_RB_WRITE) : T_RB,
              start_ps);
    nor_ac_check(limits, at, T_IDA, start_ps - recovery->id_command_ps);
    recovery->id_command_ps = NOR_LONG_AGO;
    recovery->id_mode = id_mode(recovery);
    if (!check_tready(recovery, at, start_ps) || !check_tphwl(recovery, at, start_ps))
        return nor_chip_reset_pin_name(recovery->chip);
    return check_power_down(recovery, at, start_ps) ? NULL : "a command for deep power-down";
}

void nor_recovery_on_write(struct recovery *recovery, const struct step *step, struct origin at)
{
    struct limits *limits = recovery->limits;
    bool starts_work = nor_chip_is_busy(recovery->chip) && !recovery->ready.chip_is_busy;
    if (step->current.active & SIG_VACC)
        nor_ac_check(limits, at, T_VHHWH, step->time_ps - recovery->supplies.vacc_ps);
    recovery->write_end_ps = step->time_ps;
    if (starts_work) {
        if (step->current.unknown & step->pinout.program_enable)
            nor_log_at(limits->log, at, ID_UNKNOWN_CONTROL,
                       "%s was X or Z as an operation started, and is taken as high",
                       nor_part_vpp_name(limits->part));
        nor_ac_check(limits, at, T_VPWH, step->time_ps - recovery->supplies.vpen_ps);
    }
    if ((starts_work || nor_chip_write_effects(recovery->chip).on_lock) &&
        !(step->current.active & SIG_WP))
        nor_ac_check(limits, at, T_BHWH, step->time_ps - recovery->supplies.wp_ps);
    if (id_mode(recovery) != recovery->id_mode)
        recovery->id_command_ps = step->time_ps;
    follow_power_down(recovery, step);
    nor_recovery_update_ready(recovery, step->time_ps, nor_delay_ps(limits, T_BUSY));
}

int64_t nor_recovery_deadline_ps(const struct recovery *recovery)
{
    const struct limits *limits = recovery->limits;
    const struct reset *reset = &recovery->reset;
    int64_t until_ps = nor_ac_deadline_ps(limits, EDGE_RESET_RISE, reset->rise_ps);
    if (reset->tvccph_pending)
        until_ps = nor_later(until_ps, recovery->supplies.vcc_ps + nor_delay_ps(limits, T_VCCPH));
    if (reset->tready_pending)
        until_ps = nor_later(until_ps, nor_ac_deadline_ps(limits, EDGE_ABORT, reset->abort_ps));
    if (recovery->ready.trb_pending)
        until_ps = nor_later(until_ps,
                             nor_ac_deadline_ps(limits, EDGE_READY_RISE, recovery->ready.rise_ps));
    return until_ps;
}
