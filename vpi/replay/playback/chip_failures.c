/*
 * Decodes the failures that the recorded chip reports.
 *
 * A status register keeps its error bits until the host clears them, and the host may read it long
 * after RY/BY# or a later write has ended the model's operation. Every read of it is therefore
 * looked at here. Toggle bits show a failure only while the chip is busy, so operation_tracker.c
 * finds those.
 */
#include "chip/status_register.h"
#include "replay/playback/playback.h"

enum { CLEAR_STATUS = 0x50 };

/* A blank check that finds data has given an answer, and has not failed. */
static bool is_blank_check(const struct operation_info *operation)
{
    return operation && operation->kind == OPERATION_BLANK_CHECK;
}

static struct phrase describe(const struct chip *chip, const struct operation_info *operation)
{
    return operation && operation->kind != OPERATION_NONE
               ? nor_chip_describe_operation(chip, operation)
               : nor_phrase("an operation");
}

/* ---- Toggle bits ---- */

void nor_report_failure_flags(const struct chip *chip, struct origin at,
                              const struct operation_info *operation, uint16_t flags)
{
    if (!is_blank_check(operation))
        nor_log_at(chip->log, at, ID_CHIP_FAILURE, "the chip reported that %s had failed: %s",
                   describe(chip, operation).text,
                   flags & NOR_DQ5   ? "DQ5 was high, so it had exceeded its time limit"
                   : flags & NOR_DQ1 ? "DQ1 was high, so it had aborted the write buffer"
                                     : "RY/BY# stayed low beyond the maximum time");
}

/* ---- A status register ---- */

static uint16_t refusal_bits(const struct chip *chip)
{
    return SR_LOCKED_ERROR | SR_VPEN_ERROR |
           (nor_chip_has(chip, NOR_HAS_REGIONS) ? SR_REGION_ERRORS : 0);
}

enum replayed_ending nor_ending_of_status(const struct chip *chip, uint16_t status)
{
    return status & refusal_bits(chip)  ? REPLAY_OP_REFUSED
           : status & SR_SEQUENCE_ERROR ? REPLAY_OP_FAILED
                                        : REPLAY_OP_SUCCEEDED;
}

static void on_event(void *context, const struct event *event)
{
    struct status_watch *watch = context;
    bool is_reset = event->kind == EVENT_RESET || event->kind == EVENT_POWER_LOST;
    bool clears = event->kind == EVENT_COMMAND_ACCEPTED && !event->carries_data &&
                  (event->write->data & 0xFF) == CLEAR_STATUS;
    for (unsigned die = 0; is_reset && die < watch->chip->dies; die++)
        watch->dies[die] = (struct watched_die){0};
    if (clears)
        watch->dies[nor_chip_die_at(watch->chip, event->address)].errors = 0;
    if (event->kind == EVENT_OPERATION_STARTED || event->kind == EVENT_OPERATION_REFUSED ||
        event->kind == EVENT_OPERATION_RESUMED)
        watch->dies[event->operation->die].operation = *event->operation;
    if (event->kind == EVENT_OPERATION_ENDED)
        watch->dies[event->operation->die].ended_ps = event->origin.time_ps;
}

void nor_status_watch_init(struct status_watch *watch, struct conduct *conduct)
{
    *watch = (struct status_watch){
        .chip = conduct->chip, .conduct = conduct, .listener = {on_event, .context = watch}};
    nor_chip_listen(watch->chip, &watch->listener);
}

static struct phrase decode(const struct chip *chip, uint16_t errors)
{
    struct phrase low_voltage = nor_phrase("%s low (SR3)", nor_part_vpp_name(chip->part));
    const struct {
        uint16_t bits;
        const char *meaning;
    } causes[] = {
        {SR_SEQUENCE_ERROR, "a wrong command sequence (SR5 and SR4)"},
        {SR_ERASE_ERROR, "an erase error (SR5)"},
        {SR_PROGRAM_ERROR, "a program error (SR4)"},
        {SR_VPEN_ERROR, low_voltage.text},
        {SR_LOCKED_ERROR, "a locked block (SR1)"},
        {SR_REGION_ERRORS, "a word program in a B-half (SR9 and SR8)"},
        {SR_OBJECT_IN_CONTROL, "object data in a control-mode region (SR9)"},
        {SR_OBJECT_REWRITE, "a rewrite of an object-mode region (SR8)"},
    };
    struct phrase text = {""};
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++) {
        if ((errors & causes[i].bits) != causes[i].bits)
            continue;
        nor_text_append(text.text, sizeof text.text, "%s%s", *text.text ? " and " : "",
                        causes[i].meaning);
        errors &= ~causes[i].bits;
    }
    return text;
}

bool nor_status_watch_take_read(struct status_watch *watch, const struct read *read,
                                struct recorded_dq seen)
{
    const struct chip *chip = watch->chip;
    struct watched_die *die = &watch->dies[nor_chip_die_at(chip, read->address)];
    uint16_t status = seen.value & seen.known;
    uint16_t errors = status & (SR_SEQUENCE_ERROR | refusal_bits(chip));
    if (!(status & SR_READY) || !(errors & ~die->errors))
        return false;

    /* The model has had its own message for a sequence that it saw break. */
    bool is_foreseen = !(errors & ~read->reading.value);
    bool is_news = is_blank_check(&die->operation) ? errors != SR_ERASE_ERROR
                                                   : !is_foreseen || errors != SR_SEQUENCE_ERROR;
    struct phrase operation = describe(chip, &die->operation);
    struct phrase causes = decode(chip, errors);
    const char *format = "the chip's status was %02Xh after %s, which means %s%s%s";
    if (is_news && seen.uncertainty)
        nor_log_uncertain(chip->log, nor_read_origin(read), ID_CHIP_FAILURE, format, status,
                          operation.text, causes.text, "; but ", seen.uncertainty);
    else if (is_news)
        nor_log_at(chip->log, nor_read_origin(read), ID_CHIP_FAILURE, format, status,
                   operation.text, causes.text, "", "");
    if (!seen.uncertainty)
        die->errors = errors;
    if (!is_news || is_foreseen || seen.uncertainty)
        return false;
    nor_replayed_set_errors(watch->chip, read->address, errors);
    nor_conduct_take_late_failure(
        watch->conduct, nor_chip_die_at(chip, read->address), &die->operation,
        die->operation.kind == OPERATION_NONE ? read->end_ps : die->ended_ps);
    return true;
}
