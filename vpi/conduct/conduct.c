/* Passes each event on to the checks, and says at the end of the run what the host has left open.
 */
#include "conduct/conduct.h"

#include "base/inlining.h"

#include <string.h>

/* ---- The end of the run ---- */

/* A host that has timed out properly cannot always end a hang: it may have no RESET# to pull. */
void nor_conduct_report_running(const struct conduct *conduct, struct origin at)
{
    const struct chip *chip = conduct->chip;
    for (unsigned die = 0; die < chip->dies; die++) {
        const struct host_wait *wait = &conduct->dies[die].wait;
        const struct operation_info *operation = nor_chip_running_operation(chip, die);
        if (!operation || nor_log_run_was_stopped(chip->log))
            continue;
        at.is_excused =
            wait->has_ended && wait->end_ps - operation->started_ps >= operation->allowed_ps;
        nor_log_at(chip->log, at, ID_UNFINISHED,
                   "the run ended during %s, which had run for %s and may take %s",
                   nor_chip_describe_operation(chip, operation).text,
                   nor_text_duration(at.time_ps - operation->started_ps).text,
                   nor_text_duration(operation->allowed_ps).text);
    }
}

static void report_standing(const struct conduct *conduct, unsigned die, struct origin at)
{
    const struct chip *chip = conduct->chip;
    struct standing standing = nor_chip_standing(chip, die);
    const struct operation_info *operation = nor_chip_suspended_operation(chip, die);
    if (operation)
        nor_log_at(chip->log, at, ID_UNFINISHED,
                   "the run ended with %s suspended, so that data is not valid; resume it",
                   nor_chip_describe_operation(chip, operation).text);
    else if (standing.command)
        nor_log_at(chip->log, at, ID_UNFINISHED,
                   "the run ended inside a command, after '%s'; the part would take the next "
                   "write as a part of it",
                   standing.command);
    else if (standing.mode)
        nor_log_at(chip->log, at, ID_LEFT_IN_MODE,
                   "the run ended in the mode '%s', and resetting only the CPU would leave the "
                   "part in that mode",
                   standing.mode);
}

/* A run that was stopped gave the host no chance to finish. */
static void end_run(const struct conduct *conduct, struct origin at)
{
    const struct chip *chip = conduct->chip;
    if (nor_log_run_was_stopped(chip->log))
        return;
    nor_conduct_report_running(conduct, at);
    for (unsigned die = 0; die < chip->dies; die++)
        if (!nor_chip_running_operation(chip, die))
            report_standing(conduct, die, at);
    nor_faults_report_unstruck(&chip->faults, &chip->geometry, chip->log);
}

/* ---- Events ---- */

static void judge(struct conduct *conduct, unsigned die, const struct event *event)
{
    nor_judge_time_outs(conduct, die, event);
    nor_judge_failures(conduct, die, event);
    nor_judge_mode_reads(conduct, die, event);
    if (event->kind == EVENT_OPERATION_STARTED || event->kind == EVENT_OPERATION_RESUMED)
        conduct->dies[die].polls = (struct polls){0};
}

NOR_NOINLINE static void dispatch(struct conduct *conduct, const struct event *event)
{
    const struct chip *chip = conduct->chip;
    switch (event->kind) {
    case EVENT_STATE_ENTERED:
        break;
    case EVENT_INITIALISED:
        memset(conduct->dies, 0, sizeof conduct->dies);
        break;
    case EVENT_RESET:
    case EVENT_POWER_LOST:
    case EVENT_RUN_ENDED:
        for (unsigned die = 0; die < chip->dies; die++)
            judge(conduct, die, event);
        if (event->kind == EVENT_RUN_ENDED)
            end_run(conduct, event->origin);
        break;
    default:
        judge(conduct,
              event->operation ? event->operation->die : nor_chip_die_at(chip, event->address),
              event);
        break;
    }
}

/* Most events are polls of a busy chip. Nothing is wrong with those, so they are only recorded. */
static void on_event(void *context, const struct event *event)
{
    struct conduct *conduct = context;
    if (event->kind != EVENT_STATUS_SHOWN || event->status != SHOWS_BUSY) {
        dispatch(conduct, event);
    } else if (event->may_be_captured) {
        struct die_conduct *die = &conduct->dies[nor_chip_die_at(conduct->chip, event->address)];
        nor_polls_add(&die->polls, event->address);
        die->polls.busy_ps[1] = die->polls.busy_ps[0];
        die->polls.busy_ps[0] = event->origin.time_ps;
        die->wait.may_have_ended = false;
    }
}

void nor_conduct_init(struct conduct *conduct, struct chip *chip)
{
    *conduct = (struct conduct){
        .chip = chip,
        .listener = {on_event, .context = conduct},
        .next_on_bus = conduct,
        .time_outs = {{.name = "program time-out"}, {.name = "erase time-out"}},
    };
    nor_chip_listen(chip, &conduct->listener);
}

void nor_conduct_join_bus(struct conduct *conduct, struct conduct *other)
{
    conduct->next_on_bus = other->next_on_bus;
    other->next_on_bus = conduct;
}

int64_t nor_conduct_last_poll_ps(const struct conduct *conduct, unsigned die)
{
    int64_t told_ps = conduct->dies[die].polls.busy_ps[0];
    return told_ps ? nor_later(told_ps, nor_chip_repeated_poll_ps(conduct->chip, die)) : 0;
}

bool nor_conduct_margin_at(const struct conduct *conduct, size_t index, norsim_margin *margin)
{
    if (index < CONDUCT_MARGIN_COUNT)
        *margin = conduct->time_outs[index];
    return index < CONDUCT_MARGIN_COUNT;
}
