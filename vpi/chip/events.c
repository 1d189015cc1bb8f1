/* Hands each event to its consumers. The trace, coverage and the chip's own records are here. */
#include "chip/command_set.h"
#include "formats/trace.h"

#include <stdarg.h>

static void show_write(struct log *log, const struct event *event)
{
    const struct cycle *cycle = event->origin.cycle;
    nor_log_name_write(log, &event->origin, event->label);
    if (nor_log_is_traced(log))
        nor_log_trace(log, event->origin.time_ps,
                      event->carries_data ? "%s %s <- %s" : "%s (%s <- %s)", event->label,
                      nor_cycle_address(cycle).text, nor_cycle_data(cycle).text);
}

/* A whole command that the chip could not carry out keeps its name. Other writes are "ignored". */
static void show_rejection(struct log *log, const struct event *event, const char *remark)
{
    if (event->label) {
        show_write(log, event);
        nor_log_at(log, event->origin, event->id, "%s%s", event->reason, remark);
    } else {
        nor_log_ignored(log, event->origin, event->id, "%s%s", event->reason, remark);
    }
}

/* A probe may excuse a write, and a slip in the wiring may explain it. */
static void record_write(struct chip *chip, struct event *event)
{
    char remark[DIAGNOSIS_BYTES];
    remark[0] = '\0';
    event->origin.is_excused |= nor_probe_take_write(chip, event, remark, sizeof remark);
    if (event->kind == EVENT_WRITE_REJECTED)
        nor_wiring_remind(chip, remark, sizeof remark);
    if (event->kind == EVENT_WRITE_REJECTED || event->kind == EVENT_WRITE_WHILE_BUSY)
        show_rejection(chip->log, event, remark);
    else
        show_write(chip->log, event);
    if (nor_probe_finds_chip(event))
        nor_wiring_drop_pending(chip);
    nor_wiring_take_write(chip, event);
}

static void report_failed_probe(struct chip *chip)
{
    const struct excused_write *write = nor_probe_failure(chip);
    char remark[DIAGNOSIS_BYTES] = "";
    if (!write)
        return;
    nor_wiring_remind(chip, remark, sizeof remark);
    nor_log_at(chip->log, (struct origin){.time_ps = nor_chip_now(chip), .cycle = &write->cycle},
               write->id, "what looked like a probe at %s never worked: %s%s",
               nor_text_ns(write->time_ps).text, write->reason.text, remark);
    nor_wiring_report_pending(chip);
}

static void trace_read(const struct chip *chip, const struct event *event)
{
    static const char *const names[SOURCE_ABORTING_CHIP + 1] = {
        [SOURCE_ID] = " ID",
        [SOURCE_CFI] = " CFI",
        [SOURCE_HIDDEN_ROM] = " HiddenROM",
        [SOURCE_SECURITY_ID] = " security ID",
        [SOURCE_PROTECTION] = " protection",
        [SOURCE_PASSWORD] = " password",
        [SOURCE_RACE] = " racing",
        [SOURCE_SETTLING_ARRAY] = " settling",
    };
    const struct cycle *cycle = event->origin.cycle;
    int64_t time_ps = event->origin.time_ps;
    enum source source = event->reading.source;
    bool is_secured = source == SOURCE_HIDDEN_ROM && nor_chip_has(chip, NOR_HAS_SECURED_SILICON);
    const char *name = is_secured ? " secured" : names[source];
    if (source == SOURCE_STATUS)
        nor_trace_status(chip->log->trace.file, time_ps, cycle, event->reading.toggling,
                         nor_chip_has(chip, NOR_HAS_BUFFER_PROGRAM));
    else if (source == SOURCE_STATUS_REGISTER)
        nor_trace_register(chip->log->trace.file, time_ps, cycle,
                           chip->command_set->describe_point(event->point).name);
    else
        nor_log_trace(chip->log, time_ps, "%s%s %s -> %s",
                      cycle->kind == CYCLE_BURST ? "burst" : "read", name ? name : "",
                      nor_cycle_address(cycle).text, nor_cycle_data(cycle).text);
}

static void record(struct chip *chip, struct event *event)
{
    struct log *log = chip->log;
    nor_cover(chip, event->point);
    switch (event->kind) {
    case EVENT_WRITE_ACCEPTED:
    case EVENT_COMMAND_ACCEPTED:
    case EVENT_WRITE_WHILE_BUSY:
    case EVENT_WRITE_REJECTED:
        record_write(chip, event);
        break;
    case EVENT_OPERATION_STARTED:
        nor_probe_end(&chip->probe);
        chip->operation_failed = false;
        break;
    case EVENT_OPERATION_ENDED:
        chip->operation_failed = false;
        break;
    case EVENT_OPERATION_REFUSED:
    case EVENT_OPERATION_FAILED:
    case EVENT_OPERATION_INTERRUPTED:
        chip->operation_failed = true;
        break;
    case EVENT_PROTECTED_BY_VID:
        nor_log_trace(log, event->origin.time_ps, "protect sector %u by VID",
                      nor_sector_at(&chip->geometry, event->address));
        break;
    case EVENT_STATUS_SHOWN:
    case EVENT_DATA_SHOWN:
        if (nor_log_is_traced(log))
            trace_read(chip, event);
        break;
    case EVENT_INITIALISED:
        chip->operation_failed = false;
        log->command = "none";
        nor_probe_restart(&chip->probe);
        nor_wiring_restart(&chip->wiring);
        break;
    case EVENT_RESET:
    case EVENT_POWER_LOST:
        nor_probe_restart(&chip->probe);
        break;
    case EVENT_RUN_ENDED:
        report_failed_probe(chip);
        break;
    case EVENT_STATE_ENTERED:
        nor_log_trace(log, event->origin.time_ps, "state: %s", event->label);
        nor_log_changed_status(log);
        break;
    default: /* only listeners use the others */
        break;
    }
}

void nor_emit(struct chip *chip, struct event *event)
{
    event->origin = chip->origin;
    record(chip, event);
    for (const struct listener *listener = chip->listeners; listener; listener = listener->next)
        listener->on_event(listener->context, event);
}

enum write_result nor_emit_write(struct chip *chip, const struct write *write, struct event *event)
{
    static const enum write_result results[] = {
        [EVENT_WRITE_ACCEPTED] = WRITE_ACCEPTED,
        [EVENT_COMMAND_ACCEPTED] = WRITE_COMPLETES_COMMAND,
        [EVENT_WRITE_WHILE_BUSY] = WRITE_BUSY,
        [EVENT_WRITE_REJECTED] = WRITE_REJECTED,
    };
    event->write = write;
    event->address = write->address;
    if (event->kind != EVENT_WRITE_WHILE_BUSY || !write->is_tentative)
        nor_emit(chip, event);
    return results[event->kind];
}

enum write_result nor_accept_write(struct chip *chip, const struct write *write, const char *label)
{
    return nor_emit_write(chip, write, &(struct event){EVENT_WRITE_ACCEPTED, .label = label});
}

enum write_result nor_reject_write(struct chip *chip, const struct write *write, enum message_id id,
                                   const char *format, ...)
{
    char reason[NOR_TEXT_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    enum event_kind kind =
        id == ID_WRITE_WHILE_BUSY ? EVENT_WRITE_WHILE_BUSY : EVENT_WRITE_REJECTED;
    return nor_emit_write(chip, write, &(struct event){kind, .id = id, .reason = reason});
}

enum write_result nor_reject_while_busy(struct chip *chip, const struct write *write)
{
    return nor_reject_write(chip, write, ID_WRITE_WHILE_BUSY,
                            "the part is busy (%s), and ignores this write", chip->state_label);
}

void nor_emit_refusal(struct chip *chip, const struct operation_info *operation, bool shows_failure)
{
    nor_emit(chip, &(struct event){EVENT_OPERATION_REFUSED, .operation = operation,
                                   .shows_failure = shows_failure});
}
