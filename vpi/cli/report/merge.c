/*
 * Merges reports. The result is itself a report: "runs" keeps the outcome and messages of each
 * run, and "parts" has the counts, margins and coverage of all instances of each part.
 */
#include "cli/cli.h"

#include <inttypes.h>
#include <stdlib.h>

#include "formats/report/report.h"

/* The lists that move from each instance to its part. */
static const char *const totals[] = {"counts", "margins", "coverage"};

#define N_TOTALS (sizeof totals / sizeof *totals)

struct merge {
    json_t *report;
    json_t *rows; /* every row of its totals by its key, so that a merge takes linear time */
};

/* Where the rows were measured. Both are NULL for rows of an earlier merge, which have their own.
 */
struct origin {
    json_t *run;
    json_t *instance;
};

int64_t nor_cli_sum(int64_t count, int64_t other)
{
    return count > INT64_MAX - other ? INT64_MAX : count + other;
}

int64_t nor_cli_slack_ps(const json_t *margin)
{
    bool is_maximum = nor_string_is(margin, "kind", "max");
    int64_t larger_ps = nor_integer(margin, is_maximum ? "limit_ps" : "tightest_ps");
    int64_t smaller_ps = nor_integer(margin, is_maximum ? "tightest_ps" : "limit_ps");
    int64_t slack_ps;

    if (__builtin_sub_overflow(larger_ps, smaller_ps, &slack_ps))
        return larger_ps < smaller_ps ? INT64_MIN : INT64_MAX;
    return slack_ps;
}

bool nor_cli_is_time_out(const json_t *margin)
{
    const char *last_word = strrchr(nor_string(margin, "name"), ' ');
    return last_word && strcmp(last_word, " time-out") == 0;
}

const json_t *nor_cli_first_error(const json_t *owner)
{
    NOR_FOR_EACH (message, owner, "messages")
        if (nor_string_is(message, "severity", "error") ||
            nor_string_is(message, "severity", "fatal"))
            return message;
    return NULL;
}

bool nor_cli_instance_had_errors(const json_t *instance)
{
    return nor_flag(instance, "failed") || nor_integer(instance, "errors") > 0 ||
           nor_cli_first_error(instance);
}

bool nor_cli_run_had_errors(const json_t *run)
{
    NOR_FOR_EACH (instance, run, "instances")
        if (nor_cli_instance_had_errors(instance))
            return true;
    return nor_flag(run, "failed") || nor_cli_first_error(run);
}

bool nor_cli_question_failed(const json_t *question)
{
    return nor_string_is(question, "verdict", "FINDING") || nor_flag(question, "failed");
}

/* ---- Rows ---- */

/* Lists of keys end with NULL. */
static void copy_fields(json_t *to, const json_t *from, const char *const *keys)
{
    for (; *keys; keys++)
        if (json_object_get(from, *keys))
            json_object_set(to, *keys, json_object_get(from, *keys));
}

/* The fields of a key are strings or integers. Their lengths keep any two keys apart. */
static char *key_of(const json_t *list, const json_t *row, const char *const *fields)
{
    char *key = nor_print_new("%p", (const void *)list);
    for (; *fields; fields++) {
        const char *text = nor_string(row, *fields);
        char *longer = nor_print_new("%s %" PRId64 " %zu %s", key, nor_integer(row, *fields),
                                     strlen(text), text);
        free(key);
        key = longer;
    }
    return key;
}

/* The row of `list` that agrees with `row` in `fields`, added if there is none. */
static json_t *row_like(const struct merge *merge, json_t *owner, const char *list,
                        const json_t *row, const char *const *fields)
{
    char *key = key_of(json_object_get(owner, list), row, fields);
    json_t *found = json_object_get(merge->rows, key);
    if (!found) {
        found = json_object();
        copy_fields(found, row, fields);
        json_array_append(json_object_get(owner, list), found);
        json_object_set_new_nocheck(merge->rows, key, found);
    }
    free(key);
    return found;
}

/* The array under `key`, added if there is none. */
static json_t *list_in(json_t *owner, const char *key)
{
    if (!json_object_get(owner, key))
        json_object_set_new(owner, key, json_array());
    return json_object_get(owner, key);
}

static void add_to(json_t *total, const char *key, int64_t amount)
{
    json_object_set_new(total, key, json_integer(nor_cli_sum(nor_integer(total, key), amount)));
}

static void set_origin(json_t *row, struct origin origin)
{
    if (origin.run) {
        json_object_set(row, "run", origin.run);
        json_object_set(row, "instance", origin.instance);
    }
}

/* ---- Totals ---- */

/* An id may have been a note before it was a warning or an error, and that is not its first. */
static json_t *first_message_like(const json_t *instance, const json_t *count, struct origin origin)
{
    NOR_FOR_EACH (message, instance, "messages") {
        if (nor_string_is(message, "id", nor_string(count, "id")) &&
            nor_string_is(message, "severity", "note") ==
                nor_string_is(count, "severity", "note")) {
            json_t *copy = json_copy(message);
            set_origin(copy, origin);
            return copy;
        }
    }
    return json_incref(json_object_get(count, "first"));
}

static void merge_count(const struct merge *merge, json_t *part, const json_t *source,
                        const json_t *count, struct origin origin)
{
    json_t *total =
        row_like(merge, part, "counts", count, (const char *[]){"id", "severity", NULL});

    add_to(total, "count", nor_integer(count, "count"));
    add_to(total, "waived", nor_integer(count, "waived"));
    if (nor_integer(count, "notes") > 0)
        add_to(total, "notes", nor_integer(count, "notes"));
    json_t *window = json_object_get(count, "window");
    if (window && !json_object_get(total, "window")) {
        set_origin(window, origin);
        json_object_set(total, "window", window);
    }
    if (json_object_get(total, "first"))
        return;
    json_t *first = first_message_like(source, count, origin);
    if (first)
        json_object_set_new(total, "first", first);
}

static bool is_tighter(const json_t *margin, const json_t *total)
{
    if (nor_integer(margin, "count") == 0)
        return false;
    return nor_integer(total, "count") == 0 || nor_cli_slack_ps(margin) < nor_cli_slack_ps(total);
}

/*
 * The limit is part of the key: a parameter that some runs override keeps a row of its own. The
 * limit of a time-out depends on the operation, and goes with the measurement instead.
 */
static void merge_margin(const struct merge *merge, json_t *part, const json_t *margin,
                         struct origin origin)
{
    const char *keys[] = {"name", "kind", nor_cli_is_time_out(margin) ? NULL : "limit_ps", NULL};
    json_t *total = row_like(merge, part, "margins", margin, keys);
    bool tighter = is_tighter(margin, total);

    if (tighter || !json_object_get(total, "limit_ps"))
        copy_fields(total, margin, (const char *[]){"limit_ps", NULL});
    add_to(total, "count", nor_integer(margin, "count"));
    if (tighter) {
        copy_fields(total, margin,
                    (const char *[]){"tightest_ps", "time_ps", "run", "instance", NULL});
        set_origin(total, origin);
    }
}

static void merge_coverage(const struct merge *merge, json_t *part, json_t *point)
{
    bool is_pin = nor_cli_is_pin(point);
    if (is_pin && !json_object_get(point, "chip"))
        json_object_set_new(point, "chip", json_integer(1));
    json_t *total = row_like(merge, part, "coverage", point,
                             (const char *[]){"group", "name", is_pin ? "chip" : NULL, NULL});

    if (!json_object_get(total, "instance"))
        copy_fields(total, point, (const char *[]){"instance", NULL});
    add_to(total, "count", nor_integer(point, "count"));
}

/*
 * Two chips on one board have their own lines, and one must not hide a stuck line of the other.
 * Benches give one chip different paths, so chips are numbered in the order of their names.
 */
static void mark_chip_of_pins(const json_t *run, const json_t *instance)
{
    json_t *names = json_object();
    int64_t chip = 1;
    NOR_FOR_EACH (other, run, "instances") {
        const char *name = nor_string(other, "name");
        if (!nor_string_is(other, "part", nor_string(instance, "part")) ||
            json_object_get(names, name))
            continue;
        json_object_set(names, name, json_true());
        chip += strcmp(name, nor_string(instance, "name")) < 0;
    }
    NOR_FOR_EACH (point, instance, "coverage") {
        if (json_object_size(names) > 1 && nor_cli_is_pin(point)) {
            json_object_set_new(point, "chip", json_integer(chip));
            json_object_set(point, "instance", json_object_get(instance, "name"));
        }
    }
    json_decref(names);
}

/* Older reports lack these. */
static const char *const cycle_counts[] = {"reads", "sampled_reads", "writes", NULL};

/* `source` is an instance, or a part of an earlier merge. */
static void merge_totals(const struct merge *merge, const json_t *source, int64_t instances,
                         struct origin origin)
{
    json_t *part = row_like(merge, merge->report, "parts", source, (const char *[]){"part", NULL});

    add_to(part, "instances", instances);
    for (const char *const *key = cycle_counts; *key; key++)
        if (json_object_get(source, *key))
            add_to(part, *key, nor_integer(source, *key));
    for (size_t i = 0; i < N_TOTALS; i++)
        list_in(part, totals[i]);
    NOR_FOR_EACH (count, source, "counts")
        merge_count(merge, part, source, count, origin);
    NOR_FOR_EACH (margin, source, "margins")
        merge_margin(merge, part, margin, origin);
    NOR_FOR_EACH (point, source, "coverage")
        merge_coverage(merge, part, point);
}

/* ---- Reports ---- */

static void add_run(json_t *merged, json_t *run)
{
    json_array_append(json_object_get(merged, "runs"), run);
    if (nor_cli_run_had_errors(run))
        json_object_set_new(merged, "failed", json_true());
}

static void merge_single_run(const struct merge *merge, const json_t *report, const char *path)
{
    char *name = nor_cli_format("%s", path);
    json_t *run = json_pack("{ss}", "name", name);
    free(name);

    copy_fields(run, report, (const char *[]){"command", "failed", "messages", "instances", NULL});
    NOR_FOR_EACH (instance, run, "instances") {
        struct origin origin = {json_object_get(run, "name"), json_object_get(instance, "name")};
        mark_chip_of_pins(run, instance);
        merge_totals(merge, instance, 1, origin);
        for (size_t i = 0; i < N_TOTALS; i++)
            json_object_del(instance, totals[i]);
    }
    add_run(merge->report, run);
    json_decref(run);
}

void nor_cli_add_requirement(json_t *merged, const char *name)
{
    NOR_FOR_EACH (requirement, merged, "required")
        if (nor_string_is(requirement, "name", name))
            return;
    json_array_append_new(list_in(merged, "required"), json_pack("{ss}", "name", name));
}

void nor_cli_add_questions(json_t *merged, const json_t *questions)
{
    NOR_FOR_EACH_IN (question, questions) {
        json_array_append(list_in(merged, "questions"), question);
        if (nor_cli_question_failed(question))
            json_object_set_new(merged, "failed", json_true());
    }
}

static void merge_earlier_merge(const struct merge *merge, const json_t *report)
{
    NOR_FOR_EACH (run, report, "runs")
        add_run(merge->report, run);
    NOR_FOR_EACH (part, report, "parts")
        merge_totals(merge, part, nor_integer(part, "instances"), (struct origin){0});
    NOR_FOR_EACH (requirement, report, "required")
        nor_cli_add_requirement(merge->report, nor_string(requirement, "name"));
    nor_cli_add_questions(merge->report, json_object_get(report, "questions"));
    if (nor_flag(report, "is_sweep") && !json_object_get(report, "questions"))
        json_array_append_new(
            list_in(merge->report, "questions"),
            json_pack("{ss ss s[{ss}]}", "text", "What did the sweep find?", "verdict", "unknown",
                      "answers", "text",
                      "An earlier release wrote this report without the answers."));
}

static bool merge_file(const struct merge *merge, const char *path)
{
    json_t *report = nor_cli_read_report(path);
    if (!report)
        return false;
    if (json_object_get(report, "runs"))
        merge_earlier_merge(merge, report);
    else
        merge_single_run(merge, report, path);
    json_decref(report);
    return true;
}

json_t *nor_cli_merge_reports(char *const *paths, int n_paths)
{
    json_t *merged = json_pack("{ss si ss sb s[] s[]}", "format", NOR_REPORT_FORMAT, "version",
                               NOR_REPORT_VERSION, "generator", "norsim " NORSIM_VERSION, "failed",
                               false, "runs", "parts");
    struct merge merge = {merged, json_object()};
    bool all_read = true;

    for (int i = 0; i < n_paths; i++)
        all_read &= merge_file(&merge, paths[i]);
    json_decref(merge.rows);
    if (all_read)
        return merged;
    json_decref(merged);
    return NULL;
}
