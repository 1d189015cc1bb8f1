#include "bus/power.h"

void nor_power_init(struct power *power, struct limits *limits)
{
    *power = (struct power){.vcc_ps = NOR_LONG_AGO, .vpen_ps = NOR_LONG_AGO, .limits = limits};
}

static void follow_vcc(struct power *power, const struct step *step, int64_t reset_fall_ps)
{
    struct limits *limits = power->limits;
    power->vcc_ps = nor_edge_ps(step, SIG_OFF);
    if (power->vcc_ps == NOR_LONG_AGO || !nor_has_parameter(limits, T_PS))
        return;
    if (step->current.active & SIG_RESET)
        nor_check(limits, T_PS, power->vcc_ps - reset_fall_ps);
    else
        nor_log_at(limits->log, nor_bus_origin(limits->log), nor_id_of_parameter(T_PS),
                   "VCC was switched %s while RESET# was high",
                   step->current.active & SIG_OFF ? "off" : "on");
}

void nor_power_commit(struct power *power, const struct step *step, int64_t reset_fall_ps)
{
    if (step->changed & SIG_OFF)
        follow_vcc(power, step, reset_fall_ps);
    else if (nor_ended(step, SIG_RESET) && !(step->current.active & SIG_OFF) &&
             nor_edge_ps(step, SIG_RESET) != NOR_LONG_AGO)
        nor_check(power->limits, T_VCCPH, step->time_ps - power->vcc_ps);
    if (nor_ended(step, SIG_WP))
        power->vpen_ps = nor_edge_ps(step, SIG_WP);
    if (step->changed & SIG_VID_A9)
        power->vid_a9_ps = step->time_ps;
    if (step->changed & SIG_VID_OE)
        power->vid_oe_ps = step->time_ps;
    if (step->changed & SIG_VID_RESET)
        power->vid_reset_ps = step->time_ps;
    if (step->changed & SIG_VACC)
        power->vacc_ps = step->time_ps;
}

void nor_power_check_read(const struct power *power, const struct step *step)
{
    if ((step->current.active & (SIG_OFF | SIG_OE | SIG_WE)) == (SIG_OFF | SIG_OE) &&
        step->time_ps > step->start_ps)
        nor_log_at(power->limits->log, nor_bus_origin(power->limits->log), ID_READ_UNPOWERED,
                   "a read began while %s",
                   step->current.unknown & SIG_OFF ? "VCC was X or Z" : "the power was off");
}

void nor_power_check_write(const struct power *power, const struct step *step, int64_t start_ps,
                           bool is_protect_command)
{
    bool has_own_limit = is_protect_command && nor_has_parameter(power->limits, T_VLHT_PROTECT);
    nor_check(power->limits, T_VCS, start_ps - power->vcc_ps);
    if (step->previous.active & SIG_VID_RESET)
        nor_check(power->limits, has_own_limit ? T_VLHT_PROTECT : T_VLHT,
                  start_ps - power->vid_reset_ps);
    if (step->previous.active & SIG_VACC)
        nor_check(power->limits, T_VIDS, start_ps - power->vacc_ps);
}

void nor_power_check_protect_pulse(const struct power *power, int64_t start_ps)
{
    nor_check(power->limits, T_VLHT, start_ps - power->vid_a9_ps);
    nor_check(power->limits, T_OESP, start_ps - power->vid_oe_ps);
}

void nor_power_check_vpen_setup(const struct power *power, const struct step *step)
{
    if (step->pinout.traits & NOR_HAS_VPEN && step->current.unknown & SIG_WP)
        nor_log_at(power->limits->log, nor_bus_origin(power->limits->log), ID_UNKNOWN_CONTROL,
                   "VPEN was X or Z as an operation started, and is taken as high");
    nor_check(power->limits, T_VPWH, step->time_ps - power->vpen_ps);
}

void nor_power_check_vpen_hold(const struct power *power, const struct step *step,
                               const struct ready *ready)
{
    struct limits *limits = power->limits;
    if (!nor_has_parameter(limits, T_QVVL) || nor_either_side(step) & (SIG_RESET | SIG_OFF))
        return;
    if (ready->chip_is_busy)
        nor_log_at(limits->log, nor_bus_origin(limits->log), nor_id_of_parameter(T_QVVL),
                   "VPEN fell while the part was busy");
    else if (ready->idle_ps > power->vpen_ps)
        nor_check(limits, T_QVVL, step->time_ps - ready->idle_ps);
}
