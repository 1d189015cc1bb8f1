#include "base/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_KEPT = 1000, LABEL_ID_CHARS = 22 };

/* Messages beyond the limit are only counted. Fatal ones get extra room, because they may explain
 * the run. */
static void keep(struct kept_messages *kept, const norsim_message *message)
{
    if (kept->count >= (message->severity == NORSIM_FATAL ? 2 * MOST_KEPT : MOST_KEPT))
        return;
    norsim_message *messages = realloc(kept->messages, (kept->count + 1) * sizeof *messages);
    if (!messages)
        return;
    kept->messages = messages;
    messages[kept->count] = *message;
    messages[kept->count].line = NULL;
    messages[kept->count].text = nor_text_copy(message->text);
    if (messages[kept->count].text)
        kept->count++;
}

void nor_kept_free(struct kept_messages *kept)
{
    for (size_t i = 0; i < kept->count; i++)
        free((char *)kept->messages[i].text);
    free(kept->messages);
    *kept = (struct kept_messages){0};
}

static void print(struct log *log, int64_t time_ps, norsim_severity severity, const char *id,
                  const char *text)
{
    char line[NOR_LINE_BYTES] = "";
    nor_text_append(line, sizeof line, "norsim: %s: ", nor_severity_name(severity));
    if (log->instance)
        nor_text_append(line, sizeof line, "%.900s @ %s: ", log->instance,
                        nor_text_ns(time_ps).text);
    nor_text_append(line, sizeof line, "[%s] %s", id, text);
    nor_text_flatten(line);

    norsim_message message = {severity, (uint64_t)time_ps, log->instance, id, text, line};
    if (log->kept)
        keep(log->kept, &message);
    if (log->on_message)
        log->on_message(log->context, &message);
}

/* The running number makes two equal violations in a row show as two. */
static void label_violation(struct log *log, int64_t time_ps, const char *id)
{
    char *ids = log->violation_ids;
    if (log->violation_ps != time_ps)
        ids[0] = '\0';
    if (!ids[0] || strlen(ids) + strlen(id) <= LABEL_ID_CHARS)
        nor_text_append(ids, sizeof log->violation_ids, "%s ", id);
    log->violation_ps = time_ps;
    log->violation[0] = '\0';
    nor_text_append(log->violation, sizeof log->violation, "%s#%" PRIu64, ids,
                    (log->errors + log->warnings) % 100000000);
}

void nor_log_changed_status(struct log *log)
{
    if (log->revision)
        (*log->revision)++;
}

static void mark_fatal(struct log *log)
{
    struct log_group *group = log->group;
    log->fatal = true;
    if (group && !group->fatal) {
        group->fatal = true;
        group->on_first_fatal(group->context);
    }
}

static void update_verdict(struct log *log, int64_t time_ps, norsim_severity severity,
                           const char *id)
{
    if (severity == NORSIM_NOTE)
        return;
    bool is_error = severity == NORSIM_ERROR;
    log->warnings += severity == NORSIM_WARNING;
    log->errors += severity != NORSIM_WARNING;
    log->failed |= severity == NORSIM_FATAL || (is_error && log->rules.on_error != ON_ERROR_WARN);
    log->stop |= severity == NORSIM_FATAL || (is_error && log->rules.on_error == ON_ERROR_STOP);
    if (log->group)
        log->group->was_stopped |= log->stop || log->counts[ID_CUT_SHORT].all;
    if (severity == NORSIM_FATAL)
        mark_fatal(log);
    label_violation(log, time_ps, id);
    nor_log_changed_status(log);
}

void nor_log_trace(struct log *log, int64_t time_ps, const char *format, ...)
{
    if (!nor_log_is_traced(log))
        return;
    char text[NOR_TEXT_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    log->trace.write(log->trace.file, time_ps, text);
}

void nor_log_name_write(struct log *log, const struct origin *at, const char *label)
{
    log->command = label;
    nor_log_changed_status(log);
    if (log->observer.context)
        log->observer.on_write(log->observer.context, *at, label);
}

void nor_log_drop_write(struct log *log, struct origin at, const char *reason)
{
    nor_log_name_write(log, &at, "ignored");
    if (nor_log_is_traced(log))
        nor_log_trace(log, at.time_ps, "ignored (%s <- %s): %s", nor_cycle_address(at.cycle).text,
                      nor_cycle_data(at.cycle).text, reason);
}

/* These notes say that a run has proved too little for sign-off. */
static bool fails_strict_run(enum message_id id)
{
    return id == ID_UNSAMPLED || id == ID_IDLE || id == ID_LEFT_IN_MODE;
}

/* Neither `waive` nor `on_error` can make a pass of a run that did not reach its end. */
static bool ends_run_early(enum message_id id)
{
    return id == ID_CUT_SHORT || id == ID_TIME_LIMIT;
}

static bool is_promoted(const struct log *log, enum message_id id, norsim_severity severity,
                        bool is_excused)
{
    if (severity >= NORSIM_ERROR || id == ID_SUMMARY)
        return false;
    return log->rules.promoted[id] || (log->rules.strict && !is_excused &&
                                       (severity == NORSIM_WARNING || fails_strict_run(id)));
}

/* These notes are printed each time. Any other is a remark on the bench, and is printed once. */
static bool is_event(enum message_id id)
{
    return id == ID_LOADED || id == ID_UNCHECKED || id == ID_FAULT || id == ID_SUMMARY;
}

/* These notes are only counted, and nor_log_total prints their sum. */
static bool is_totalled(enum message_id id)
{
    return id == ID_SHORT_READ;
}

/* Notes that went unprinted must not use up the limit of the errors that `promote` makes later. */
static uint64_t count_of_severity(const struct log *log, enum message_id id,
                                  norsim_severity severity)
{
    const struct id_count *count = &log->counts[id];
    return severity == NORSIM_NOTE ? count->all - count->waived - count->problems : count->problems;
}

static void print_within_limit(struct log *log, int64_t time_ps, enum message_id id,
                               const norsim_id_info *info, const char *text)
{
    uint64_t earlier_ones = count_of_severity(log, id, info->severity) - 1;
    if (info->severity == NORSIM_NOTE && !is_event(id) && (earlier_ones > 0 || is_totalled(id)))
        return;
    if (earlier_ones < log->rules.limit || info->severity == NORSIM_FATAL || id == ID_SUMMARY) {
        print(log, time_ps, info->severity, info->id, text);
    } else if (earlier_ones == log->rules.limit) {
        log->counts[ID_MESSAGE_LIMIT].all++;
        if (log->rules.waived[ID_MESSAGE_LIMIT])
            log->counts[ID_MESSAGE_LIMIT].waived++;
        else
            print(log, time_ps, NORSIM_NOTE, "message-limit",
                  nor_phrase("further %s messages are counted but not printed", info->id).text);
    }
}

/* `text` has room for NOR_TEXT_BYTES. */
static void emit_text(struct log *log, struct origin at, enum message_id id, bool ignored,
                      bool is_first_uncertain, char *text)
{
    /* A `loaded` note after a fatal message would suggest that the run had recovered. */
    if (id == ID_LOADED && log->group && log->group->fatal)
        return;
    norsim_id_info info;
    nor_id_describe(id, &info);
    bool warns = info.severity == NORSIM_WARNING;
    if (warns && at.is_excused)
        info.severity = NORSIM_NOTE;
    bool promoted = is_promoted(log, id, info.severity, at.is_excused);
    if (promoted)
        info.severity = NORSIM_ERROR;

    nor_text_flatten(text);
    if (ignored)
        nor_log_drop_write(log, at, nor_phrase("[%s] %s", info.id, text).text);
    if (at.mutes_warnings && warns)
        return;
    if (at.cycle)
        nor_text_append(text, NOR_TEXT_BYTES, " (%s%s)", nor_cycle_text(at.cycle).text,
                        nor_lane_cycle_text(&log->lane, at.cycle).text);
    if (!ignored && nor_log_is_traced(log))
        nor_log_trace(log, at.time_ps, "%s [%s] %s", nor_severity_name(info.severity), info.id,
                      text);

    log->counts[id].all++;
    log->failed |= ends_run_early(id);
    if (log->rules.waived[id] && !ends_run_early(id)) {
        log->counts[id].waived++;
        return;
    }
    log->counts[id].problems += info.severity != NORSIM_NOTE;
    log->counts[id].promoted += promoted;
    update_verdict(log, at.time_ps, info.severity, info.id);
    if (log->observer.context && info.severity != NORSIM_NOTE && log->counts[id].problems == 1)
        log->observer.on_first_problem(log->observer.context, at, id, text);
    if (id != ID_UNCERTAIN || promoted)
        print_within_limit(log, at.time_ps, id, &info, text);
    else if (is_first_uncertain && log->rules.limit > 0)
        print(log, at.time_ps, info.severity, info.id, text);
}

static void emit_uncertain(struct log *log, struct origin at, enum message_id id, bool ignored,
                           const char *finding)
{
    norsim_id_info info;
    char text[NOR_TEXT_BYTES] = "";
    if (log->rules.waived[id])
        return;
    if (id != ID_UNCERTAIN && nor_id_describe(id, &info))
        nor_text_append(text, sizeof text, "%s? ", info.id);
    nor_text_append(text, sizeof text, "%s", finding);
    bool is_new = !log->was_uncertain[id];
    log->was_uncertain[id] = true;
    emit_text(log, at, ID_UNCERTAIN, ignored, is_new, text);
}

/* A message about a call may quote the user's text, in which nothing is taken for an address. */
enum subject { ABOUT_CALL, ABOUT_CHIP, ABOUT_IGNORED_WRITE };

static void emit(struct log *log, struct origin at, enum message_id id, enum subject subject,
                 const char *format, va_list arguments)
{
    const struct message_filter *filter = &log->filter;
    const char *reason =
        filter->uncertainty ? filter->uncertainty(filter->context, id, at.miss_ps) : NULL;
    char text[NOR_TEXT_BYTES];
    if (reason && !*reason)
        return;
    (void)vsnprintf(text, sizeof text, format, arguments);
    if (subject != ABOUT_CALL)
        nor_lane_add_cpu_addresses(&log->lane, text);
    bool ignored = subject == ABOUT_IGNORED_WRITE;
    if (reason) {
        nor_text_append(text, sizeof text, "; but %s", reason);
        emit_uncertain(log, at, id, ignored, text);
    } else {
        emit_text(log, at, id, ignored, false, text);
    }
}

bool nor_log_count_repeat(struct log *log, enum message_id id, int64_t miss_ps)
{
    const struct message_filter *filter = &log->filter;
    struct id_count *count = &log->counts[id];
    if (filter->uncertainty && filter->uncertainty(filter->context, id, miss_ps))
        return log->was_uncertain[id];
    if (count->problems == 0)
        return false;
    count->all++;
    count->problems++;
    return true;
}

void nor_log_uncertain(struct log *log, struct origin at, enum message_id id, const char *format,
                       ...)
{
    char text[NOR_TEXT_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    emit_uncertain(log, at, id, false, text);
}

static int64_t caller_time_ps(const struct log *log)
{
    return log->caller_time_ps ? *log->caller_time_ps : 0;
}

void nor_log(struct log *log, enum message_id id, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    emit(log, (struct origin){.time_ps = caller_time_ps(log)}, id, ABOUT_CALL, format, arguments);
    va_end(arguments);
}

void nor_log_at(struct log *log, struct origin at, enum message_id id, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    emit(log, at, id, ABOUT_CHIP, format, arguments);
    va_end(arguments);
}

void nor_log_ignored(struct log *log, struct origin at, enum message_id id, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    emit(log, at, id, ABOUT_IGNORED_WRITE, format, arguments);
    va_end(arguments);
}

void nor_log_total(struct log *log, enum message_id id, const char *text)
{
    norsim_id_info info;
    if (nor_id_describe(id, &info) && count_of_severity(log, id, NORSIM_NOTE) && log->rules.limit)
        print(log, caller_time_ps(log), NORSIM_NOTE, info.id, text);
}

uint64_t nor_log_problems(const struct log *log, enum message_id id)
{
    return count_of_severity(log, id, NORSIM_ERROR);
}

norsim_severity nor_log_severity(const struct log *log, enum message_id id)
{
    norsim_id_info info;
    nor_id_describe(id, &info);
    const struct id_count *count = &log->counts[id];
    if (count->promoted)
        return NORSIM_ERROR;
    return count->problems || !count_of_severity(log, id, NORSIM_NOTE) ? info.severity
                                                                       : NORSIM_NOTE;
}
