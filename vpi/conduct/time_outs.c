/*
 * How long the host waits for a program or erase before it gives up.
 *
 * The host is known to be waiting once it has polled. A wait on RY/BY# does not show on the pins,
 * so the host is also taken to be waiting for any operation that a fault has made hang. It gives up
 * by resetting the chip, or by sending another command.
 *
 * An Intel part accepts some commands while it is busy, and a driver may well write FFh between two
 * polls. Such a command therefore ends the wait only if no further poll comes.
 */
#include "conduct/conduct.h"

static void note_margin(norsim_margin *margin, int64_t waited_ps, int64_t allowed_ps,
                        int64_t time_ps)
{
    if (margin->count++ > 0 && waited_ps - allowed_ps >= margin->tightest_ps - margin->limit_ps)
        return;
    margin->limit_ps = allowed_ps;
    margin->tightest_ps = waited_ps;
    margin->tightest_at_ps = (uint64_t)time_ps;
}

static void judge_wait(struct conduct *conduct, struct host_wait *wait, struct origin at)
{
    const struct chip *chip = conduct->chip;
    const struct operation_info *operation = &wait->operation;
    int64_t waited_ps = wait->end_ps - operation->started_ps;
    wait->has_ended = true;
    wait->may_have_ended = false;
    note_margin(&conduct->time_outs[nor_is_erase(operation->kind)], waited_ps,
                operation->allowed_ps, wait->end_ps);
    if (waited_ps >= operation->allowed_ps)
        return;
    struct phrase when = {""};
    struct phrase speedup = {""};
    if (wait->end_ps != at.time_ps)
        when = nor_phrase("at %s ", nor_text_ns(wait->end_ps).text);
    if (operation->speedup > 1)
        speedup = nor_phrase(" at a speed-up of %u", (unsigned)operation->speedup);
    at = (struct origin){at.time_ps, wait->end_ps == at.time_ps ? at.cycle : NULL,
                         .miss_ps = operation->allowed_ps - waited_ps};
    nor_log_at(chip->log, at, ID_EARLY_TIMEOUT,
               "%sthe host gave up on %s after %s, but %s may take %s%s", when.text,
               nor_chip_describe_operation(chip, operation).text, nor_text_duration(waited_ps).text,
               chip->part->name, nor_text_duration(operation->allowed_ps).text, speedup.text);
}

/* The operation that the host is still waiting for. NULL if there is none. */
static const struct operation_info *awaited(const struct conduct *conduct, unsigned die)
{
    const struct host_wait *wait = &conduct->dies[die].wait;
    const struct operation_info *operation = nor_chip_running_operation(conduct->chip, die);
    if (!operation || wait->has_ended || wait->may_have_ended)
        return NULL;
    return conduct->dies[die].polls.any || operation->is_made_to_hang ? operation : NULL;
}

/* From here on, the host has given up unless it polls again. */
static void turn_away(struct host_wait *wait, const struct operation_info *operation,
                      int64_t time_ps)
{
    wait->operation = *operation;
    wait->operation.sectors = NULL;
    wait->end_ps = time_ps;
    wait->may_have_ended = true;
}

static void give_up(struct conduct *conduct, unsigned die, const struct operation_info *operation,
                    struct origin at)
{
    struct host_wait *wait = &conduct->dies[die].wait;
    if (operation)
        turn_away(wait, operation, at.time_ps);
    if (wait->may_have_ended)
        judge_wait(conduct, wait, at);
}

static void take_write(struct conduct *conduct, unsigned die, const struct event *event)
{
    struct host_wait *wait = &conduct->dies[die].wait;
    if (!nor_chip_is_busy(conduct->chip))
        return;
    if (nor_chip_classify_busy_write(conduct->chip, event->write) == BUSY_WRITE_WAITS) {
        wait->may_have_ended = false;
        return;
    }
    const struct operation_info *operation = awaited(conduct, die);
    if (event->kind == EVENT_WRITE_WHILE_BUSY || event->kind == EVENT_WRITE_REJECTED)
        give_up(conduct, die, operation, event->origin);
    else if (operation && conduct->dies[die].polls.any)
        turn_away(wait, operation, event->origin.time_ps);
}

/* A bench that waives `interrupted` resets a working chip on purpose, unless it has made it hang.
 */
static void take_reset(struct conduct *conduct, unsigned die, struct origin at)
{
    const struct operation_info *operation = awaited(conduct, die);
    if (operation && !operation->is_made_to_hang &&
        conduct->chip->log->rules.waived[ID_INTERRUPTED])
        operation = NULL;
    give_up(conduct, die, operation, at);
}

/* Without RESET#, only the supply can end a hang. Any other loss of power is no time-out. */
static void take_power_loss(struct conduct *conduct, unsigned die, struct origin at)
{
    const struct operation_info *operation = nor_chip_running_operation(conduct->chip, die);
    if (operation && operation->is_made_to_hang &&
        !nor_chip_power_cut_is_due(conduct->chip, at.time_ps))
        give_up(conduct, die, awaited(conduct, die), at);
    conduct->dies[die].wait.may_have_ended = false;
}

void nor_judge_time_outs(struct conduct *conduct, unsigned die, const struct event *event)
{
    struct host_wait *wait = &conduct->dies[die].wait;
    if (event->write) {
        take_write(conduct, die, event);
        return;
    }
    switch (event->kind) {
    case EVENT_STATUS_SHOWN:
        wait->may_have_ended &= !event->may_be_captured;
        break;
    case EVENT_DATA_SHOWN:
        if (event->may_be_captured && event->reading.source == SOURCE_ABORTING_CHIP)
            give_up(conduct, die, NULL, event->origin);
        break;
    case EVENT_OPERATION_STARTED:
    case EVENT_OPERATION_RESUMED:
        give_up(conduct, die, NULL, event->origin);
        *wait = (struct host_wait){0};
        break;
    case EVENT_OPERATION_INTERRUPTED:
        if (event->origin.cycle) /* by a command, and not by a pin */
            give_up(conduct, die, awaited(conduct, die), event->origin);
        break;
    case EVENT_RESET:
        take_reset(conduct, die, event->origin);
        break;
    case EVENT_POWER_LOST:
        take_power_loss(conduct, die, event->origin);
        break;
    case EVENT_RUN_ENDED:
        if (!nor_log_run_was_stopped(conduct->chip->log))
            give_up(conduct, die, NULL, event->origin);
        break;
    default:
        break;
    }
}
