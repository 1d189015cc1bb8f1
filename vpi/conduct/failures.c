/*
 * Whether the host acts on a program or erase that has failed.
 *
 * A failure shows in the status bits until a reset or clear-status command, so that command is the
 * proof that the host has noticed. A part without an error bit shows its failure only in the data,
 * and the proof is then that the host reads it back.
 */
#include "conduct/conduct.h"

#include <limits.h>

/*
 * The flow charts read twice more after DQ5, and a search for the failed sector reads each sector
 * twice. This many reads with no new sector leave ample room for a controller that is slow to
 * react.
 */
enum { MOST_POLLS_OF_FAILURE = 64 };

static void begin(struct failure *failure, const struct operation_info *operation,
                  bool has_status_bit, int64_t time_ps)
{
    if (failure->is_pending)
        return;
    *failure = (struct failure){.is_pending = true,
                                .has_status_bit = has_status_bit,
                                .operation = *operation,
                                .time_ps = time_ps,
                                .lowest_sector = UINT_MAX};
    failure->operation.sectors = NULL;
}

static struct phrase describe(const struct chip *chip, const struct failure *failure)
{
    return nor_phrase("%s failed at %s",
                      nor_chip_describe_operation(chip, &failure->operation).text,
                      nor_text_ns(failure->time_ps).text);
}

/* ---- Failures that the status shows ---- */

void nor_conduct_take_late_failure(struct conduct *conduct, unsigned die,
                                   const struct operation_info *operation, int64_t time_ps)
{
    begin(&conduct->dies[die].failure, operation, true, time_ps);
}

static bool is_working_beside(const struct conduct *conduct)
{
    for (const struct conduct *other = conduct->next_on_bus; other != conduct;
         other = other->next_on_bus)
        for (unsigned die = 0; die < other->chip->dies; die++)
            if (nor_chip_running_operation(other->chip, die))
                return true;
    return false;
}

/* A host that holds one read open polls by sampling it. */
static void count_poll(const struct conduct *conduct, struct failure *failure,
                       const struct event *event)
{
    unsigned sector = nor_sector_at(&conduct->chip->geometry, event->address);
    bool is_sample = event->kind == EVENT_SAMPLED;
    if (sector < failure->lowest_sector || sector > failure->highest_sector ||
        is_working_beside(conduct))
        failure->polls = 0;
    failure->lowest_sector = sector < failure->lowest_sector ? sector : failure->lowest_sector;
    failure->highest_sector = sector > failure->highest_sector ? sector : failure->highest_sector;
    failure->polls += is_sample || !failure->read_was_sampled;
    failure->read_was_sampled = is_sample;
}

/*
 * A status register shows an error together with "ready", so no host polls it for that reason.
 * Chips side by side get every read together, and only a map shows whether the others still work.
 */
static void take_failure_status(const struct conduct *conduct, struct failure *failure,
                                const struct event *event)
{
    const struct chip *chip = conduct->chip;
    bool has_unknown_neighbours = chip->behaviour.is_one_lane && conduct->next_on_bus == conduct;
    begin(failure, &(struct operation_info){.kind = OPERATION_NONE}, true, event->origin.time_ps);
    count_poll(conduct, failure, event);
    if (failure->polls < MOST_POLLS_OF_FAILURE || event->reading.source != SOURCE_STATUS ||
        has_unknown_neighbours || failure->has_warned)
        return;
    failure->has_warned = true;
    nor_log_at(chip->log, event->origin, ID_IGNORED_FAILURE,
               "%s, and the host has polled %u times since with %s high; only a reset ends this",
               describe(chip, failure).text, failure->polls,
               event->reading.value & ~event->reading.unknown & NOR_DQ5 ? "DQ5" : "DQ1");
}

/* ---- Failures that only the data shows, and retries ---- */

static bool changes(const struct operation_info *operation, uint32_t address)
{
    return address - operation->first_byte < operation->byte_count;
}

bool nor_conduct_is_reading_back(const struct conduct *conduct, uint32_t address)
{
    const struct recovery_reads *reads =
        &conduct->dies[nor_chip_die_at(conduct->chip, address)].recovery_reads;
    return reads->has_hidden_failure ||
           (reads->was_repeated && address - reads->first_byte < reads->byte_count);
}

static void track_recovery(struct recovery_reads *reads, const struct event *event)
{
    const struct operation_info *operation = event->operation;
    bool has_failed = event->kind == EVENT_OPERATION_FAILED;
    if (operation->byte_count == 0)
        return;
    if (has_failed || event->kind == EVENT_OPERATION_INTERRUPTED) {
        bool may_be_repeated =
            !nor_is_erase(operation->kind) && (has_failed || operation->is_made_to_hang);
        *reads = (struct recovery_reads){has_failed && !event->shows_failure, operation->first_byte,
                                         may_be_repeated ? operation->byte_count : 0, false};
    } else if (!nor_is_erase(operation->kind)) {
        reads->was_repeated |= changes(operation, reads->first_byte);
    }
}

/* The polls that find the end come while the outputs settle, and so cannot verify anything. */
static void take_undefined_data(const struct conduct *conduct, struct failure *failure,
                                const struct event *event)
{
    struct origin at = event->origin;
    at.is_excused = nor_conduct_is_reading_back(conduct, event->address);
    if (!failure->has_status_bit && changes(&failure->operation, event->address) &&
        at.time_ps >= failure->time_ps + conduct->chip->part->times.settle_ps)
        failure->is_pending = false;
    nor_log_at(conduct->chip->log, at, ID_UNDEFINED_DATA,
               "an interrupted or failed operation left this location undefined");
}

/* ---- Any event ---- */

static void report_at_end(const struct chip *chip, const struct failure *failure, struct origin at)
{
    if (!failure->is_pending || failure->has_warned)
        return;
    const char *neglect = failure->has_status_bit
                              ? "no reset or clear-status command has come since"
                              : "the part has no error bit, and the host never read the data back";
    nor_log_at(chip->log, at, ID_IGNORED_FAILURE, "%s; %s", describe(chip, failure).text, neglect);
}

void nor_judge_failures(struct conduct *conduct, unsigned die, const struct event *event)
{
    const struct chip *chip = conduct->chip;
    const struct operation_info *operation = event->operation;
    struct failure *failure = &conduct->dies[die].failure;
    struct recovery_reads *recovery_reads = &conduct->dies[die].recovery_reads;
    switch (event->kind) {
    case EVENT_OPERATION_ENDED:
    case EVENT_OPERATION_INTERRUPTED:
        track_recovery(recovery_reads, event);
        break;
    case EVENT_OPERATION_FAILED:
        track_recovery(recovery_reads, event);
        if (event->shows_failure || operation->byte_count)
            begin(failure, operation, event->shows_failure, event->origin.time_ps);
        break;
    case EVENT_OPERATION_REFUSED:
        if (event->shows_failure && operation->kind != OPERATION_NONE)
            begin(failure, operation, true, event->origin.time_ps);
        break;
    case EVENT_OPERATION_STARTED:
        /* An erase does away with data that was never read back. */
        if (!failure->has_status_bit && nor_is_erase(operation->kind) &&
            changes(operation, failure->operation.first_byte))
            failure->is_pending = false;
        break;
    case EVENT_STATUS_SHOWN:
    case EVENT_SAMPLED:
        if (event->status == SHOWS_FAILURE && event->may_be_captured)
            take_failure_status(conduct, failure, event);
        break;
    case EVENT_DATA_SHOWN:
        if (event->reading.source == SOURCE_UNDEFINED_CELLS && event->may_be_captured)
            take_undefined_data(conduct, failure, event);
        break;
    case EVENT_FAILURE_CLEARED:
    case EVENT_RESET:
    case EVENT_POWER_LOST:
        *failure = (struct failure){0};
        break;
    case EVENT_RUN_ENDED:
        if (!nor_log_run_was_stopped(chip->log) || failure->polls >= MOST_POLLS_OF_FAILURE)
            report_at_end(chip, failure, event->origin);
        break;
    default:
        break;
    }
}
