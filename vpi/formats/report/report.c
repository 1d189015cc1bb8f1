/* The report, and the streaming JSON writer that it needs. */
#include "formats/report/report.h"

#include "base/ids.h"
#include "base/text.h"

#include <inttypes.h>

/* ---- JSON. `key` is NULL for the outermost object and for the elements of an array ---- */

struct json {
    FILE *file;
    int depth;
    bool has_member; /* the innermost object or array is not empty */
    bool in_row;
};

static bool is_control(uint32_t code_point)
{
    return code_point < 0x20 || (code_point >= 0x7F && code_point < 0xA0);
}

/* Returns the number of bytes used. A byte that is not UTF-8 becomes the four characters \xNN. */
static size_t put_character(FILE *file, const char *text)
{
    uint32_t code_point;
    size_t length = nor_utf8_decode(text, &code_point);

    if (length == 0) {
        fprintf(file, "\\\\x%02X", (unsigned char)*text);
        return 1;
    }
    if (is_control(code_point))
        fprintf(file, "\\u%04" PRIX32, code_point);
    else if (*text == '"' || *text == '\\')
        fprintf(file, "\\%c", *text);
    else
        fwrite(text, 1, length, file);
    return length;
}

static void put_string(FILE *file, const char *text)
{
    fputc('"', file);
    while (*text)
        text += put_character(file, text);
    fputc('"', file);
}

static void new_line(const struct json *json)
{
    fprintf(json->file, "\n%*s", 2 * json->depth, "");
}

static void begin_value(struct json *json, const char *key)
{
    if (json->has_member)
        fputs(json->in_row ? ", " : ",", json->file);
    if (json->depth > 0 && !json->in_row)
        new_line(json);
    if (key) {
        put_string(json->file, key);
        fputs(": ", json->file);
    }
    json->has_member = true;
}

static void json_begin(struct json *json, const char *key, char bracket)
{
    begin_value(json, key);
    fputc(bracket, json->file);
    json->depth++;
    json->has_member = false;
}

static void json_end(struct json *json, char bracket)
{
    json->depth--;
    if (json->has_member && !json->in_row)
        new_line(json);
    fputc(bracket, json->file);
    if (json->depth == 0)
        fputc('\n', json->file);
    json->has_member = true;
}

/* A row is an array element that is an object of plain values, written on one line. */
static void json_begin_row(struct json *json)
{
    json_begin(json, NULL, '{');
    json->in_row = true;
}

static void json_end_row(struct json *json)
{
    json_end(json, '}');
    json->in_row = false;
}

static void json_string(struct json *json, const char *key, const char *value)
{
    begin_value(json, key);
    put_string(json->file, value);
}

static void json_bool(struct json *json, const char *key, bool value)
{
    begin_value(json, key);
    fputs(value ? "true" : "false", json->file);
}

static void json_signed(struct json *json, const char *key, int64_t value)
{
    begin_value(json, key);
    fprintf(json->file, "%" PRId64, value);
}

/* Saturates at INT64_MAX, because many readers refuse a file with a larger number. */
static void json_unsigned(struct json *json, const char *key, uint64_t value)
{
    json_signed(json, key, value > INT64_MAX ? INT64_MAX : (int64_t)value);
}

/* ---- The report ---- */

static void write_interval(struct json *json, const struct report_interval *interval)
{
    json_begin(json, "interval", '{');
    json->in_row = true;
    json_string(json, "name", interval->name);
    json_string(json, "kind", interval->is_maximum ? "max" : "min");
    json_signed(json, "limit_ps", interval->limit_ps);
    json_signed(json, "from_ps", interval->from_ps);
    if (interval->from_pin)
        json_string(json, "from_pin", interval->from_pin);
    json_signed(json, "to_ps", interval->to_ps);
    if (interval->to_pin)
        json_string(json, "to_pin", interval->to_pin);
    json_end_row(json);
}

static void write_step(struct json *json, const struct report_step *step)
{
    json_begin_row(json);
    json_signed(json, "time_ps", step->time_ps);
    json_string(json, "levels", step->levels);
    json_end_row(json);
}

static void write_write(struct json *json, const struct report_write *write)
{
    json_begin_row(json);
    json_signed(json, "time_ps", write->time_ps);
    json_string(json, "command", write->command);
    json_string(json, "address", nor_cycle_address(&write->cycle).text);
    json_string(json, "data", nor_cycle_data(&write->cycle).text);
    json_end_row(json);
}

static void write_window(struct json *json, const struct report_window *window)
{
    struct phrase pins = {""};
    for (size_t i = 0; i < window->n_pins; i++)
        nor_text_append(pins.text, sizeof pins.text, "%s%s", i ? " " : "", window->pins[i]);
    json_begin(json, "window", '{');
    json_signed(json, "time_ps", window->time_ps);
    json_string(json, "text", window->text);
    if (window->interval.name)
        write_interval(json, &window->interval);
    json_string(json, "pins", pins.text);

    json_begin(json, "steps", '[');
    for (size_t i = 0; i < window->n_steps; i++)
        write_step(json, &window->steps[i]);
    json_end(json, ']');
    json_signed(json, "end_ps", window->end_ps);

    json_begin(json, "writes", '[');
    for (size_t i = 0; i < window->n_writes; i++)
        write_write(json, &window->writes[i]);
    json_end(json, ']');
    json_end(json, '}');
}

static void write_count(struct json *json, const struct report_count *count)
{
    if (count->count == 0)
        return;
    json_begin_row(json);
    json_string(json, "id", count->id);
    json_string(json, "severity", nor_severity_name(count->severity));
    json_unsigned(json, "count", count->count);
    json_unsigned(json, "waived", count->waived);
    if (count->notes > 0)
        json_unsigned(json, "notes", count->notes);
    json->in_row = !count->window;
    if (count->window)
        write_window(json, count->window);
    json_end_row(json);
}

static void write_message(struct json *json, const norsim_message *message, const char *instance)
{
    json_begin_row(json);
    if (instance && *instance)
        json_string(json, "instance", instance);
    json_unsigned(json, "time_ps", message->time_ps);
    json_string(json, "severity", nor_severity_name(message->severity));
    json_string(json, "id", message->id);
    json_string(json, "text", message->text);
    json_end_row(json);
}

static void write_margin(struct json *json, const norsim_margin *margin)
{
    json_begin_row(json);
    json_string(json, "name", margin->name);
    json_string(json, "kind", margin->is_maximum ? "max" : "min");
    json_signed(json, "limit_ps", margin->limit_ps);
    json_unsigned(json, "count", margin->count);
    if (margin->count > 0) {
        json_signed(json, "tightest_ps", margin->tightest_ps);
        json_unsigned(json, "time_ps", margin->tightest_at_ps);
    }
    json_end_row(json);
}

static void write_coverage(struct json *json, const norsim_coverage *coverage)
{
    json_begin_row(json);
    json_string(json, "group", coverage->group);
    json_string(json, "name", coverage->name);
    json_unsigned(json, "count", coverage->count);
    json_end_row(json);
}

static void write_operations(struct json *json, const struct report_operations *operations)
{
    if (operations->count == 0)
        return;
    json_begin_row(json);
    json_string(json, "name", operations->name);
    json_string(json, "class", operations->is_erase ? "erase" : "program");
    json_unsigned(json, "count", operations->count);
    json_unsigned(json, "speedup", operations->speedup);
    json_signed(json, "busy_ps", operations->busy_ps);
    json_signed(json, "allowed_ps", operations->allowed_ps);
    json_unsigned(json, "first_nth", operations->first.nth);
    json_signed(json, "first_started_ps", operations->first.started_ps);
    json_signed(json, "first_allowed_ps", operations->first.allowed_ps);
    json_signed(json, "first_maximum_ps", operations->first.maximum_ps);
    json_end_row(json);
}

static void write_sandbox(struct json *json, const struct report_sandbox *sandbox)
{
    json_begin(json, "sandbox", '{');
    json_unsigned(json, "pin_reads", sandbox->pin_reads);
    json_string(json, "overridden", sandbox->overridden);
    json_bool(json, "has_state", sandbox->has_state);
    json_bool(json, "has_dump", sandbox->has_dump);
    json_signed(json, "hung_ps", sandbox->hung_ps);
    json_signed(json, "polled_ps", sandbox->polled_ps);
    json_begin(json, "operations", '[');
    for (size_t i = 0; i < REPORT_OPERATION_KINDS; i++)
        write_operations(json, &sandbox->operations[i]);
    json_end(json, ']');
    json_end(json, '}');
}

static void write_instance(struct json *json, const struct report_instance *instance)
{
    json_begin(json, NULL, '{');
    json_string(json, "name", instance->name);
    json_string(json, "part", instance->part);
    json_unsigned(json, "end_ps", instance->end_ps);
    json_bool(json, "failed", instance->failed);
    json_unsigned(json, "errors", instance->errors);
    json_unsigned(json, "warnings", instance->warnings);
    json_unsigned(json, "reads", instance->reads);
    json_unsigned(json, "sampled_reads", instance->sampled_reads);
    json_unsigned(json, "writes", instance->writes);

    json_begin(json, "counts", '[');
    for (size_t i = 0; i < instance->n_counts; i++)
        write_count(json, &instance->counts[i]);
    json_end(json, ']');

    json_begin(json, "messages", '[');
    for (size_t i = 0; i < instance->n_messages; i++)
        write_message(json, &instance->messages[i], NULL);
    json_end(json, ']');

    json_begin(json, "margins", '[');
    for (size_t i = 0; i < instance->n_margins; i++)
        write_margin(json, &instance->margins[i]);
    json_end(json, ']');

    json_begin(json, "coverage", '[');
    for (size_t i = 0; i < instance->n_coverage; i++)
        write_coverage(json, &instance->coverage[i]);
    json_end(json, ']');
    if (instance->sandbox)
        write_sandbox(json, instance->sandbox);
    json_end(json, '}');
}

void nor_report_write(FILE *file, const struct report *report)
{
    struct json json = {.file = file};

    json_begin(&json, NULL, '{');
    json_string(&json, "format", NOR_REPORT_FORMAT);
    json_signed(&json, "version", NOR_REPORT_VERSION);
    json_string(&json, "generator", "norsim " NORSIM_VERSION);
    if (report->command)
        json_string(&json, "command", report->command);
    json_bool(&json, "failed", report->failed);

    json_begin(&json, "messages", '[');
    for (size_t i = 0; i < report->n_messages; i++)
        write_message(&json, &report->messages[i], report->messages[i].instance);
    json_end(&json, ']');

    json_begin(&json, "instances", '[');
    for (size_t i = 0; i < report->n_instances; i++)
        write_instance(&json, &report->instances[i]);
    json_end(&json, ']');

    json_end(&json, '}');
}
