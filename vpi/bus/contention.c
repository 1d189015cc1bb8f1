#include "bus/contention.h"

#define BRIEF_OVERLAP_PS (10 * NOR_NS)

void nor_contention_init(struct contention *contention, const struct output *output,
                         const struct history *history, struct limits *limits)
{
    *contention = (struct contention){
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

static void forget_overlap(struct contention *contention)
{
    contention->overlap_ps = contention->deadline_ps = NOR_NEVER;
}

void nor_contention_judge_overlap(struct contention *contention, int64_t now_ps)
{
    const struct limits *limits = contention->limits;
    if (contention->overlap_ps > now_ps)
        return;
    nor_log_at(limits->log, (struct origin){.time_ps = now_ps, .cycle = &contention->cycle},
               ID_CONTENTION, "another driver is on DQ while CE# and OE# enable %s",
               limits->part->name);
    contention->contended_ps = contention->output->current.start_ps;
    forget_overlap(contention);
}

/* ---- While the outputs are enabled ---- */

/* Registers may start at any level, so only `sample` judges a read that began at start-up. */
static bool is_start_up(const struct access *access, const struct step *step)
{
    return access->start_ps == step->start_ps;
}

static void track_overlap(struct contention *contention, const struct step *step, bool is_new)
{
    const struct access *access = &contention->output->current;
    is_new |= is_start_up(&contention->output->previous, step);
    if (is_new && contention->contended_ps != access->start_ps)
        contention->overlap_ps =
            nor_later(step->time_ps, contention->output->slow.override.floating_until_ps);
    if (contention->overlap_ps == NOR_NEVER)
        return;
    contention->cycle = nor_pinout_cycle(&step->pinout, CYCLE_READ, access->address,
                                         nor_is_byte_wide(step, &step->current));
    if (is_start_up(access, step))
        return;
    contention->deadline_ps = contention->overlap_ps + BRIEF_OVERLAP_PS + 1;
    if (access->valid_ps > nor_later(step->time_ps, contention->overlap_ps))
        contention->deadline_ps = nor_earlier(contention->deadline_ps, access->valid_ps);
}

static bool may_note(struct contention *contention)
{
    bool is_first = !contention->noted && contention->contended_ps == NOR_NEVER;
    contention->noted = true;
    return is_first;
}

static void end_brief_overlap(struct contention *contention, const struct step *step)
{
    int64_t overlap_ps = step->time_ps - contention->overlap_ps;
    if (overlap_ps > 0 && !is_start_up(&contention->output->previous, step) && may_note(contention))
        nor_log_at(contention->limits->log, nor_at(step, NULL), ID_TURNAROUND,
                   "another driver was on DQ for %s while CE# and OE# enabled %s",
                   nor_text_ns(overlap_ps).text, contention->limits->part->name);
    forget_overlap(contention);
}

/* ---- After they are disabled ---- */

/* The model lets go of DQ as a write pulse begins, but the chip takes its full time. */
static void track_disable(struct contention *contention, const struct step *step)
{
    const struct output *output = contention->output;
    if (contention->disabled_ps != contention->history->disabled_ps) {
        contention->disabled_ps = contention->history->disabled_ps;
        contention->margin_pending = !is_start_up(&output->previous, step);
        contention->float_ps =
            nor_ended(step, SIG_READING)
                ? step->time_ps + output->float_delay_ps[step->changed & (SIG_CE | SIG_OE)]
                : output->previous.float_ps;
    }
    if (step->current.active & (SIG_READING | SIG_RESET | SIG_OFF))
        contention->margin_pending = false;
}

/*
 * An adapter may be unable to see another driver through the model's own output. A driver that
 * shows only as the model lets go of DQ may have come on at any time since the disable, so the
 * margin takes the worst case.
 */
static void check_turnaround(struct contention *contention, const struct step *step,
                             bool is_declared)
{
    struct limits *limits = contention->limits;
    bool is_early = step->time_ps < contention->float_ps;
    bool was_hidden = is_early && !is_declared && step->time_ps > contention->disabled_ps &&
                      step->time_ps + 1 >= contention->output->current.float_ps;
    int64_t slack_ps =
        (was_hidden ? contention->disabled_ps : step->time_ps) - contention->float_ps;
    contention->margin_pending = false;
    nor_margin_keep(&limits->turnaround, contention->output->float_delay_ps[SIG_OE] + slack_ps,
                    step->time_ps);
    if (!is_early || !may_note(contention))
        return;
    struct phrase float_time = nor_text_ns(contention->float_ps - contention->disabled_ps);
    if (was_hidden)
        nor_log_at(limits->log, nor_at(step, NULL), ID_TURNAROUND,
                   "another driver came on DQ during the %s that %s may take to release it; call "
                   "`host_drives` to measure the turnaround exactly",
                   float_time.text, limits->part->name);
    else
        nor_log_at(limits->log, nor_at(step, NULL), ID_TURNAROUND,
                   "another driver was on DQ %s after the outputs were disabled; %s may drive it "
                   "for %s",
                   nor_text_ns(step->time_ps - contention->disabled_ps).text, limits->part->name,
                   float_time.text);
}

void nor_contention_commit(struct contention *contention, const struct step *step, bool is_declared)
{
    const struct pin_state *pins = &step->current;
    uint16_t drive = pins->external_drive & (nor_is_byte_wide(step, pins) ? LANE_LOW : LANE_BOTH);
    bool is_new = !contention->external_drive || nor_began(step, SIG_READING);
    contention->external_drive = drive;
    if (nor_began(step, SIG_READING)) {
        contention->noted = false;
        contention->contended_ps = NOR_NEVER;
    }
    track_disable(contention, step);

    if (drive && pins->active & SIG_READING)
        track_overlap(contention, step, is_new);
    else if (contention->overlap_ps != NOR_NEVER)
        end_brief_overlap(contention, step);
    if (drive && contention->margin_pending)
        check_turnaround(contention, step, is_declared);
}

bool nor_contention_may_overlap(const struct contention *contention, const struct step *step)
{
    const int64_t *delay_ps = contention->output->float_delay_ps;
    return nor_either_side(step) & SIG_READING ||
           step->time_ps <
               contention->history->disabled_ps + nor_later(delay_ps[SIG_CE], delay_ps[SIG_OE]);
}
