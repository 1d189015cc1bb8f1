#include "bus/drivers.h"

void nor_drivers_init(struct drivers *drivers, const struct output *output,
                      const struct history *history, struct limits *limits)
{
    *drivers = (struct drivers){
        .overlap_ps = NOR_NEVER,
        .deadline_ps = NOR_NEVER,
        .contended_ps = NOR_NEVER,
        .disabled_ps = NOR_LONG_AGO,
        .float_ps = NOR_LONG_AGO,
        .output = output,
        .history = history,
        .limits = limits,
    };
}

static void forget_overlap(struct drivers *drivers)
{
    drivers->overlap_ps = drivers->deadline_ps = NOR_NEVER;
}

void nor_drivers_judge_overlap(struct drivers *drivers, int64_t now_ps)
{
    struct log *log = drivers->limits->log;
    if (drivers->overlap_ps > now_ps)
        return;
    log->now_ps = now_ps;
    log->cycle = drivers->cycle;
    nor_log_at(log, nor_bus_origin(log), ID_CONTENTION,
               "another driver is on DQ while CE# and OE# enable %s", drivers->limits->part);
    log->cycle.kind = CYCLE_NONE;
    drivers->contended_ps = drivers->output->current.start_ps;
    forget_overlap(drivers);
}

/* ---- While the outputs are enabled ---- */

/* Registers may start at any level, so only `sample` judges a read that has stood since then. */
static bool is_start_up(const struct access *access, const struct step *step)
{
    return access->start_ps == step->start_ps;
}

static void follow_overlap(struct drivers *drivers, const struct step *step, bool is_new)
{
    const struct access *access = &drivers->output->current;
    is_new |= is_start_up(&drivers->output->previous, step);
    if (is_new && drivers->contended_ps != access->start_ps)
        drivers->overlap_ps =
            nor_later(step->time_ps, drivers->output->slow.override.floating_until_ps);
    if (drivers->overlap_ps == NOR_NEVER)
        return;
    drivers->cycle = nor_pinout_cycle(&step->pinout, CYCLE_READ, access->address,
                                      nor_is_byte_wide(step, &step->current));
    if (is_start_up(access, step))
        return;
    drivers->deadline_ps = drivers->overlap_ps + NOR_BRIEF_OVERLAP_PS + 1;
    if (access->valid_ps > nor_later(step->time_ps, drivers->overlap_ps))
        drivers->deadline_ps = nor_earlier(drivers->deadline_ps, access->valid_ps);
}

static bool may_note(struct drivers *drivers)
{
    bool is_first = !drivers->noted && drivers->contended_ps == NOR_NEVER;
    drivers->noted = true;
    return is_first;
}

static void end_brief_overlap(struct drivers *drivers, const struct step *step)
{
    int64_t overlap_ps = step->time_ps - drivers->overlap_ps;
    if (overlap_ps > 0 && !is_start_up(&drivers->output->previous, step) && may_note(drivers))
        nor_log_at(drivers->limits->log, nor_bus_origin(drivers->limits->log), ID_TURNAROUND,
                   "another driver was on DQ for %s while CE# and OE# enabled %s",
                   nor_text_ns(overlap_ps).text, drivers->limits->part);
    forget_overlap(drivers);
}

/* ---- After they are disabled ---- */

/* The model lets go of DQ as a write pulse begins, but the chip takes its full time. */
static void follow_disable(struct drivers *drivers, const struct step *step)
{
    const struct output *output = drivers->output;
    if (drivers->disabled_ps != drivers->history->disabled_ps) {
        drivers->disabled_ps = drivers->history->disabled_ps;
        drivers->margin_pending = !is_start_up(&output->previous, step);
        drivers->float_ps =
            nor_ended(step, SIG_READING)
                ? step->time_ps + output->float_delay_ps[step->changed & (SIG_CE | SIG_OE)]
                : output->previous.float_ps;
    }
    if (step->current.active & (SIG_READING | SIG_RESET | SIG_OFF))
        drivers->margin_pending = false;
}

static void check_turnaround(struct drivers *drivers, const struct step *step)
{
    struct limits *limits = drivers->limits;
    int64_t slack_ps = step->time_ps - drivers->float_ps;
    drivers->margin_pending = false;
    nor_margin_keep(&limits->turnaround, nor_limits_float_ps(limits) + slack_ps, step->time_ps);
    if (slack_ps < 0 && may_note(drivers))
        nor_log_at(
            limits->log, nor_bus_origin(limits->log), ID_TURNAROUND,
            "another driver was on DQ %s after the outputs were disabled; %s may drive it for "
            "%s",
            nor_text_ns(step->time_ps - drivers->disabled_ps).text, limits->part,
            nor_text_ns(drivers->float_ps - drivers->disabled_ps).text);
}

void nor_drivers_commit(struct drivers *drivers, const struct step *step)
{
    const struct snapshot *pins = &step->current;
    uint16_t others = pins->others & (nor_is_byte_wide(step, pins) ? LANE_LOW : LANE_BOTH);
    bool is_new = !drivers->others || nor_began(step, SIG_READING);
    drivers->others = others;
    if (nor_began(step, SIG_READING)) {
        drivers->noted = false;
        drivers->contended_ps = NOR_NEVER;
    }
    follow_disable(drivers, step);

    if (others && pins->active & SIG_READING)
        follow_overlap(drivers, step, is_new);
    else if (drivers->overlap_ps != NOR_NEVER)
        end_brief_overlap(drivers, step);
    if (others && drivers->margin_pending)
        check_turnaround(drivers, step);
}

bool nor_drivers_may_overlap(const struct drivers *drivers, const struct step *step)
{
    const int64_t *delay_ps = drivers->output->float_delay_ps;
    return nor_either_side(step) & SIG_READING ||
           step->time_ps <
               drivers->history->disabled_ps + nor_later(delay_ps[SIG_CE], delay_ps[SIG_OE]);
}
