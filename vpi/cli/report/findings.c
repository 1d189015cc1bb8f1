/* What a merged report says, in the words that the table and the page both use. */
#include "cli/report/report.h"

#include <inttypes.h>

/* ---- Parts and places ---- */

enum detail nor_report_detail(const json_t *merged, const json_t *part)
{
    if (nor_length(merged, "runs") > 1)
        return WITH_RUN;
    return nor_integer(part, "instances") > 1 ? WITH_INSTANCE : TIME_ONLY;
}

char *nor_report_place(const json_t *row, enum detail detail)
{
    struct nor_cli_number time = nor_cli_ns(nor_integer(row, "time_ps"));
    if (detail == TIME_ONLY)
        return nor_cli_format("%s ns", time.text);
    if (detail == WITH_INSTANCE)
        return nor_cli_format("%s @ %s ns", nor_string(row, "instance"), time.text);
    return nor_cli_format("%s: %s @ %s ns", nor_string(row, "run"), nor_string(row, "instance"),
                          time.text);
}

static const char *instance_with(const json_t *run, const json_t *part)
{
    NOR_FOR_EACH (instance, run, "instances")
        if (nor_string_is(instance, "part", nor_string(part, "part")))
            return nor_string(instance, "name");
    return "";
}

char *nor_report_name_part(const json_t *merged, const json_t *part)
{
    int64_t instances = nor_integer(part, "instances");
    if (nor_report_detail(merged, part) == TIME_ONLY)
        return nor_cli_format(
            "%s: %s", nor_string(part, "part"),
            instance_with(json_array_get(json_object_get(merged, "runs"), 0), part));
    return nor_cli_format("%s: %" PRId64 " instance%s", nor_string(part, "part"), instances,
                          nor_cli_plural(instances));
}

struct phrase nor_report_cycles(const json_t *part)
{
    int64_t reads = nor_integer(part, "reads");
    int64_t writes = nor_integer(part, "writes");
    if (!json_object_get(part, "reads"))
        return (struct phrase){""};
    return nor_phrase("%" PRId64 " read%s, %" PRId64 " sampled, %" PRId64 " write%s", reads,
                      nor_cli_plural(reads), nor_integer(part, "sampled_reads"), writes,
                      nor_cli_plural(writes));
}

/* ---- Counts, margins and coverage ---- */

bool nor_report_is_problem(const json_t *count)
{
    return !nor_string_is(count, "severity", "note");
}

static bool is_note_among(const json_t *count, const char *const *ids)
{
    while (*ids && !nor_string_is(count, "id", *ids))
        ids++;
    return *ids && !nor_report_is_problem(count);
}

bool nor_report_is_unchecked(const json_t *count)
{
    return is_note_among(
        count, (const char *[]){"short-read", "unsampled", "idle", "unchecked", "uncertain", NULL});
}

/* The others may point to a bug. Any further note is an event, and stays in the log. */
bool nor_report_is_caveat(const json_t *count)
{
    return nor_report_is_unchecked(count) ||
           is_note_among(count, (const char *[]){"turnaround", "left-in-mode", "ignored-wait",
                                                 "zero-writes", "other-chip", NULL});
}

bool nor_report_has_count(const json_t *part, const char *id, const char *severity)
{
    NOR_FOR_EACH (count, part, "counts")
        if (nor_string_is(count, "id", id) &&
            (!severity || nor_string_is(count, "severity", severity)))
            return true;
    return false;
}

const char *nor_report_result(const json_t *part, const json_t *margin)
{
    int64_t slack = nor_cli_slack_ps(margin);
    if (slack < 0 && nor_string_is(margin, "name", "turnaround"))
        return nor_report_has_count(part, "turnaround", "error") ? "VIOLATED" : "overlaps";
    if (slack < 0)
        return nor_cli_is_time_out(margin) ? "TOO SHORT" : "VIOLATED";
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        if (nor_timing_spans(parameter, STARTS_EVERY_READ, GATES_READ_DATA) &&
            nor_string_is(margin, "name", nor_timing_name(parameter)) &&
            nor_report_has_count(part, "short-read", NULL))
            return "short reads left out";
    return slack == 0 ? "on the limit" : "met";
}

struct phrase nor_report_margin_time(const json_t *margin, int64_t time_ps)
{
    return nor_cli_is_time_out(margin) ? nor_cli_duration(time_ps)
                                       : nor_phrase("%s", nor_cli_ns(time_ps).text);
}

json_t *nor_report_margins_by_kind(const json_t *part)
{
    json_t *kinds = json_pack("{s[] s[]}", "limits", "time-outs");
    NOR_FOR_EACH (margin, part, "margins")
        json_array_append(
            json_object_get(kinds, nor_cli_is_time_out(margin) ? "time-outs" : "limits"), margin);
    return kinds;
}

json_t *nor_report_group_by(const json_t *owner, const char *list, const char *key)
{
    json_t *groups = json_object();
    NOR_FOR_EACH (row, owner, list) {
        const char *name = nor_string(row, key);
        if (!json_object_get(groups, name))
            json_object_set_new(groups, name, json_array());
        json_array_append(json_object_get(groups, name), row);
    }
    return groups;
}

size_t nor_report_count_reached(const json_t *owner, const char *list)
{
    size_t reached = 0;
    NOR_FOR_EACH (row, owner, list)
        reached += nor_integer(row, "count") > 0;
    return reached;
}

json_t *nor_report_coverage_groups(const json_t *part)
{
    json_t *by_name = nor_report_group_by(part, "coverage", "group");
    json_t *by_chip = nor_cli_pins_by_chip(json_object_get(part, "coverage"));
    json_t *groups = json_array(), *points;
    const char *key;
    json_object_foreach (by_name, key, points)
        if (!nor_cli_is_pin(json_array_get(points, 0)))
            json_array_append_new(groups, json_pack("{ss sO}", "title", key, "points", points));
    json_object_foreach (by_chip, key, points) {
        const char *chip = nor_cli_chip_name(points);
        json_array_append_new(groups, json_pack("{ss+ sO}", "title", *chip ? "pins of " : "pins",
                                                chip, "points", points));
    }
    json_decref(by_name);
    json_decref(by_chip);
    return groups;
}

json_t *nor_report_name_points(const json_t *group, bool reached)
{
    const json_t *points = json_object_get(group, "points");
    if (nor_cli_is_pin(json_array_get(points, 0)))
        return nor_cli_name_lines(points, reached);
    json_t *names = json_array();
    NOR_FOR_EACH_IN (point, points) {
        int64_t count = nor_integer(point, "count");
        if (reached && count > 0)
            json_array_append_new(
                names, json_sprintf("%s (%" PRId64 ")", nor_string(point, "name"), count));
        else if (!reached && count == 0)
            json_array_append(names, json_object_get(point, "name"));
    }
    return names;
}

json_t *nor_report_name_goals(const json_t *merged, bool reached)
{
    json_t *names = json_array();
    NOR_FOR_EACH (goal, merged, "required") {
        if (reached && nor_flag(goal, "reached"))
            json_array_append(names, json_object_get(goal, "name"));
        NOR_FOR_EACH (reason, reached ? NULL : goal, "missed")
            json_array_append_new(
                names, json_sprintf("%s: %s", nor_string(goal, "name"), json_string_value(reason)));
    }
    return names;
}

/* ---- Runs ---- */

int64_t nor_report_run_total(const json_t *run, const char *key)
{
    int64_t total = 0;
    NOR_FOR_EACH (instance, run, "instances")
        total = nor_cli_sum(total, nor_integer(instance, key));
    return total;
}

static json_t *describe_failure(const char *instance, const json_t *message)
{
    if (!message)
        return json_string(instance);
    return json_sprintf("%s%s@ %s ns: [%s] %s", instance, *instance ? " " : "",
                        nor_cli_ns(nor_integer(message, "time_ps")).text, nor_string(message, "id"),
                        nor_string(message, "text"));
}

json_t *nor_report_failures(const json_t *run)
{
    json_t *lines = json_array();
    const json_t *message = nor_cli_first_error(run);

    if (message)
        json_array_append_new(lines, describe_failure(nor_string(message, "instance"), message));
    NOR_FOR_EACH (instance, run, "instances")
        if (nor_cli_instance_had_errors(instance))
            json_array_append_new(lines, describe_failure(nor_string(instance, "name"),
                                                          nor_cli_first_error(instance)));
    if (json_array_size(lines) == 0 && nor_cli_run_had_errors(run))
        json_array_append_new(lines, json_string(""));
    return lines;
}

size_t nor_report_count_questions(const json_t *merged, const char *verdict)
{
    size_t count = 0;
    NOR_FOR_EACH (question, merged, "questions")
        count += nor_string_is(question, "verdict", verdict);
    return count;
}

struct phrase nor_report_summary(const json_t *merged)
{
    int64_t runs = (int64_t)nor_length(merged, "runs");
    int64_t missed = (int64_t)nor_cli_missed_goals(merged);
    int64_t errors = 0, warnings = 0, failed_runs = 0;

    NOR_FOR_EACH (run, merged, "runs") {
        errors = nor_cli_sum(errors, nor_report_run_total(run, "errors"));
        warnings = nor_cli_sum(warnings, nor_report_run_total(run, "warnings"));
        failed_runs += nor_cli_run_had_errors(run);
    }
    struct phrase summary = nor_phrase("%" PRId64 " run%s, %" PRId64 " failed: %" PRId64
                                       " error%s, %" PRId64 " warning%s",
                                       runs, nor_cli_plural(runs), failed_runs, errors,
                                       nor_cli_plural(errors), warnings, nor_cli_plural(warnings));
    if (missed > 0)
        nor_text_append(summary.text, sizeof summary.text, "; %" PRId64 " requirement%s missed",
                        missed, nor_cli_plural(missed));
    size_t findings = nor_report_count_questions(merged, "FINDING");
    size_t unknowns = nor_report_count_questions(merged, "unknown");
    if (findings + unknowns > 0)
        nor_text_append(summary.text, sizeof summary.text,
                        "; the sweep has %zu question%s with a finding, and %zu not answered",
                        findings, nor_cli_plural((int64_t)findings), unknowns);
    return summary;
}
