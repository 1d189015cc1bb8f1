/*
 * Whether the host acts on a program or erase that has failed.
 *
 * A failure shows in the status bits until a reset or clear-status command, so that command is the
 * proof that the host has noticed. A part without an error bit shows its failure only in the data,
 * and the proof is then that the host reads it back.
 */
#include "conduct/conduct.h"

/*
 * The flow charts read twice more after DQ5, and a search for the failed sector reads each sector
 * twice. This many reads of one sector leave ample room for a controller that is slow to react.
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
                                .time_ps = time_ps};
    failure->operation.sectors = NULL;
}

static struct phrase describe(const struct chip *chip, const struct failure *failure)
{
    return nor_phrase("%s failed at %s",
                      nor_chip_describe_operation(chip, &failure->operation).text,
                      nor_text_ns(failure->time_ps).text);
}

static bool is_working_beside(const struct conduct *conduct)
{
    for (const struct conduct *other = conduct->next_on_bus; other != conduct;
         other = other->next_on_bus)
        if (nor_chip_running_operation(other->chip, 0))
            return true;
    return false;
}

/*
 * A status register shows an error together with "ready", so no host polls it for that reason.
 * Chips side by side get every read together, and only a map shows whether the others still work.
 */
static void take_failure_status(const struct conduct *conduct, struct failure *failure,
                                const struct event *event)
{
    const struct chip *chip = conduct->chip;
    unsigned sector = nor_sector_at(&chip->geometry, event->address);
    begin(failure, &(struct operation_info){.kind = OPERATION_NONE}, true, event->origin.time_ps);
    if (sector != failure->polled_sector || is_working_beside(conduct))
        failure->polls = 0;
    failure->polled_sector = sector;
    bool has_unknown_neighbours = chip->behaviour.has_neighbours && conduct->next_on_bus == conduct;
    if (++failure->polls < MOST_POLLS_OF_FAILURE || event->reading.source != SOURCE_STATUS ||
        has_unknown_neighbours || failure->has_warned)
        return;
    failure->has_warned = true;
    nor_log_at(chip->log, event->origin, ID_IGNORED_FAILURE,
               "%s, and the host has polled %u times since with %s high; only a reset ends this",
               describe(chip, failure).text, failure->polls,
               event->reading.value & ~event->reading.unknown & NOR_DQ5 ? "DQ5" : "DQ1");
}

static bool changes(const struct operation_info *operation, uint32_t address)
{
    return address - operation->first_byte < operation->byte_count;
}

bool nor_conduct_is_reading_back(const struct conduct *conduct, uint32_t address)
{
    const struct failure *failure = &conduct->dies[nor_chip_die_at(conduct->chip, address)].failure;
    return !failure->has_status_bit && changes(&failure->operation, address) &&
           (failure->is_pending || failure->is_being_read_back);
}

static void take_undefined_data(const struct conduct *conduct, struct failure *failure,
                                const struct event *event)
{
    struct origin at = event->origin;
    at.is_excused = nor_conduct_is_reading_back(conduct, event->address);
    if (at.is_excused) {
        failure->is_pending = false;
        failure->is_being_read_back = true;
    }
    nor_log_at(conduct->chip->log, at, ID_UNDEFINED_DATA,
               "an interrupted or failed operation left this location undefined");
}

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
    switch (event->kind) {
    case EVENT_OPERATION_FAILED:
        if (event->shows_failure || operation->byte_count)
            begin(failure, operation, event->shows_failure, event->origin.time_ps);
        break;
    case EVENT_OPERATION_REFUSED:
        if (event->shows_failure && operation->kind != OPERATION_NONE)
            begin(failure, operation, true, event->origin.time_ps);
        break;
    case EVENT_OPERATION_STARTED:
        failure->is_being_read_back = false;
        /* An erase does away with data that was never read back. */
        if (!failure->has_status_bit && nor_is_erase(operation->kind) &&
            changes(operation, failure->operation.first_byte))
            failure->is_pending = false;
        break;
    case EVENT_STATUS_SHOWN:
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
