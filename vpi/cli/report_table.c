/* A merged report as text: for each part its messages, margins and coverage, then the verdict. */
#include <inttypes.h>
#include <stdlib.h>

#include "cli/cli.h"

enum { INDENT = 2 };

/* How much detail is needed to say where something happened. */
enum detail { TIME_ONLY, WITH_INSTANCE, WITH_RUN };

static char *describe_place(const json_t *row, enum detail detail)
{
    struct nor_cli_number time = nor_cli_ns(nor_integer(row, "time_ps"));
    if (detail == TIME_ONLY)
        return nor_cli_format("%s ns", time.text);
    if (detail == WITH_INSTANCE)
        return nor_cli_format("%s @ %s ns", nor_string(row, "instance"), time.text);
    return nor_cli_format("%s: %s @ %s ns", nor_string(row, "run"), nor_string(row, "instance"),
                          time.text);
}

/* ---- Messages ---- */

static void add_count(struct nor_table *table, const json_t *count, enum detail detail)
{
    const json_t *first = json_object_get(count, "first");
    char *place = describe_place(first, detail);

    nor_table_add(table, "%s", nor_string(count, "id"));
    nor_table_add(table, "%s", nor_string(count, "severity"));
    nor_table_add(table, "%" PRId64, nor_integer(count, "count") - nor_integer(count, "notes"));
    nor_table_add(table, "%" PRId64, nor_integer(count, "waived"));
    if (first)
        nor_table_add(table, "%s: %s", place, nor_string(first, "text"));
    else
        nor_table_add(table, "-");
    free(place);
}

static bool is_problem(const json_t *count)
{
    return !nor_string_is(count, "severity", "note");
}

/* These notes say what a pass does not prove. Other notes are events, and stay in the log. */
static bool is_caveat(const json_t *count)
{
    static const char *const ids[] = {"turnaround", "short-read", "unsampled", "idle",
                                      "left-in-mode"};
    for (size_t i = 0; i < sizeof ids / sizeof *ids; i++)
        if (nor_string_is(count, "id", ids[i]))
            return !is_problem(count);
    return false;
}

/* False if there are no such counts, and then nothing is printed. */
static bool print_counts(const json_t *part, const char *title, bool (*is_wanted)(const json_t *),
                         enum detail detail)
{
    static const char *const headings[] = {"id", "severity", "count", "waived", "first"};
    struct nor_table table = {0};
    NOR_FOR_EACH (count, part, "counts") {
        if (!is_wanted(count))
            continue;
        if (!table.cells)
            table = nor_table_open("llrrl", headings);
        add_count(&table, count, detail);
    }
    if (!table.cells)
        return false;
    printf("\n%s\n", title);
    nor_table_print(&table, INDENT);
    return true;
}

/* ---- Margins ---- */

static bool has_count(const json_t *part, const char *id, const char *severity)
{
    NOR_FOR_EACH (count, part, "counts")
        if (nor_string_is(count, "id", id) &&
            (!severity || nor_string_is(count, "severity", severity)))
            return true;
    return false;
}

static const char *result_of(const json_t *part, const json_t *margin)
{
    int64_t slack = nor_cli_slack_ps(margin);
    if (slack < 0 && nor_string_is(margin, "name", "turnaround"))
        return has_count(part, "turnaround", "error") ? "VIOLATED" : "overlaps";
    if (slack < 0)
        return nor_cli_is_time_out(margin) ? "TOO SHORT" : "VIOLATED";
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        if (nor_timing_spans(parameter, STARTS_EVERY_READ, GATES_READ_DATA) &&
            nor_string_is(margin, "name", nor_timing_name(parameter)) &&
            has_count(part, "short-read", NULL))
            return "short reads left out";
    return slack == 0 ? "on the limit" : "met";
}

static struct phrase describe_time(const json_t *margin, int64_t time_ps)
{
    return nor_cli_is_time_out(margin) ? nor_cli_duration(time_ps)
                                       : nor_phrase("%s", nor_cli_ns(time_ps).text);
}

static void add_measurement(struct nor_table *table, const json_t *part, const json_t *margin,
                            enum detail detail)
{
    int64_t slack = nor_cli_slack_ps(margin);
    char *place = describe_place(margin, detail);

    nor_table_add(table, "%s", describe_time(margin, nor_integer(margin, "tightest_ps")).text);
    nor_table_add(table, "%s", describe_time(margin, slack).text);
    nor_table_add(table, "%" PRId64, nor_integer(margin, "count"));
    nor_table_add(table, "%s", result_of(part, margin));
    nor_table_add(table, "%s", place);
    free(place);
}

static void add_margin(struct nor_table *table, const json_t *part, const json_t *margin,
                       enum detail detail)
{
    static const char *const unmeasured[] = {"-", "-", "0", "never exercised", ""};

    nor_table_add(table, "%s", nor_string(margin, "name"));
    if (nor_cli_is_time_out(margin) && nor_integer(margin, "count") == 0)
        nor_table_add(table, "-");
    else
        nor_table_add(table, "%s %s", describe_time(margin, nor_integer(margin, "limit_ps")).text,
                      nor_string(margin, "kind"));
    if (nor_integer(margin, "count") > 0)
        add_measurement(table, part, margin, detail);
    else
        for (size_t i = 0; i < sizeof unmeasured / sizeof *unmeasured; i++)
            nor_table_add(table, "%s", unmeasured[i]);
}

/* Groups the rows of `list` by one field, in order of first appearance. Free the result. */
static json_t *group_by(const json_t *part, const char *list, const char *key)
{
    json_t *groups = json_object();
    NOR_FOR_EACH (row, part, list) {
        const char *name = nor_string(row, key);
        if (!json_object_get(groups, name))
            json_object_set_new(groups, name, json_array());
        json_array_append(json_object_get(groups, name), row);
    }
    return groups;
}

static size_t count_reached(const json_t *owner, const char *list)
{
    size_t reached = 0;
    NOR_FOR_EACH (row, owner, list)
        reached += nor_integer(row, "count") > 0;
    return reached;
}

static void add_margins(struct nor_table *table, const json_t *part, json_t *by_symbol,
                        bool exercised, enum detail detail)
{
    const char *symbol;
    json_t *rows;
    json_object_foreach (by_symbol, symbol, rows) {
        NOR_FOR_EACH (margin, by_symbol, symbol)
            if ((nor_integer(margin, "count") > 0) == exercised)
                add_margin(table, part, margin, detail);
    }
}

/* `kinds` has the part's margins under "limits" and "time-outs". */
static void print_margin_table(const json_t *part, const json_t *kinds, const char *kind,
                               const char *const *headings, enum detail detail)
{
    struct nor_table table = nor_table_open("lrrrrll", headings);
    json_t *by_symbol = group_by(kinds, kind, "name");

    add_margins(&table, part, by_symbol, true, detail);
    add_margins(&table, part, by_symbol, false, detail);
    nor_table_print(&table, INDENT);
    json_decref(by_symbol);
}

static void print_margins(const json_t *part, enum detail detail)
{
    static const char *const of_limits[] = {"symbol", "limit",  "tightest", "slack",
                                            "count",  "result", "when"};
    static const char *const of_time_outs[] = {"name",  "limit",  "waited", "slack",
                                               "count", "result", "when"};
    json_t *kinds = json_pack("{s[] s[]}", "limits", "time-outs");
    NOR_FOR_EACH (margin, part, "margins")
        json_array_append(
            json_object_get(kinds, nor_cli_is_time_out(margin) ? "time-outs" : "limits"), margin);

    printf("\nTiming margins in ns: %zu of %zu limits exercised\n", count_reached(kinds, "limits"),
           nor_length(kinds, "limits"));
    print_margin_table(part, kinds, "limits", of_limits, detail);
    if (nor_length(kinds, "time-outs") > 0) {
        puts("\nTime-outs: how long the host waited before it gave up on an operation");
        print_margin_table(part, kinds, "time-outs", of_time_outs, detail);
    }
    json_decref(kinds);
}

/* ---- Coverage ---- */

/* Lists the points of one group that were reached, with their counts, or that were missed. */
static void print_points(const json_t *groups, const char *group, bool reached)
{
    struct nor_cli_folded list = {.label = reached ? "    reached: " : "    missed:  "};
    size_t n_reached = count_reached(groups, group);
    size_t left = reached ? n_reached : nor_length(groups, group) - n_reached;

    NOR_FOR_EACH (point, groups, group) {
        int64_t count = nor_integer(point, "count");
        if (reached && count > 0)
            nor_cli_fold(&list, "%s (%" PRId64 ")%s", nor_string(point, "name"), count,
                         --left ? "," : "");
        else if (!reached && count == 0)
            nor_cli_fold(&list, "%s%s", nor_string(point, "name"), --left ? "," : "");
    }
    nor_cli_fold_end(&list);
}

static void print_lines(const json_t *points, bool reached)
{
    struct nor_cli_folded list = {.label = reached ? "    reached: " : "    missed:  "};
    json_t *names = nor_cli_name_lines(points, reached);

    for (size_t i = 0; i < json_array_size(names); i++)
        nor_cli_fold(&list, "%s%s", json_string_value(json_array_get(names, i)),
                     i + 1 < json_array_size(names) ? "," : "");
    nor_cli_fold_end(&list);
    json_decref(names);
}

static void print_pins(const json_t *part)
{
    json_t *chips = nor_cli_pins_by_chip(json_object_get(part, "coverage"));
    const char *chip;
    json_t *points;

    json_object_foreach (chips, chip, points) {
        const char *name = nor_cli_chip_name(points);
        nor_cli_print_line("  pins%s%s: %zu of %zu", *name ? " of " : "", name,
                           count_reached(chips, chip), json_array_size(points));
        print_lines(points, true);
        print_lines(points, false);
    }
    json_decref(chips);
}

static void print_coverage(const json_t *part)
{
    json_t *groups = group_by(part, "coverage", "group");
    const char *group;
    json_t *points;

    printf("\nCoverage: %zu of %zu reached\n", count_reached(part, "coverage"),
           nor_length(part, "coverage"));
    json_object_foreach (groups, group, points) {
        if (nor_cli_is_pin(json_array_get(points, 0)))
            continue;
        nor_cli_print_line("  %s: %zu of %zu", group, count_reached(groups, group),
                           json_array_size(points));
        print_points(groups, group, true);
        print_points(groups, group, false);
    }
    print_pins(part);
    json_decref(groups);
}

/* ---- Requirements ---- */

static void print_requirements(const json_t *merged)
{
    size_t count = nor_length(merged, "required");
    size_t left = count - nor_cli_missed_goals(merged);
    struct nor_cli_folded list = {.label = "  reached: "};
    if (count == 0)
        return;

    printf("Required: %zu of %zu reached\n", left, count);
    NOR_FOR_EACH (reached, merged, "required")
        if (nor_flag(reached, "reached"))
            nor_cli_fold(&list, "%s%s", nor_string(reached, "name"), --left ? "," : "");
    nor_cli_fold_end(&list);
    NOR_FOR_EACH (goal, merged, "required") {
        NOR_FOR_EACH (reason, goal, "missed") {
            char *line =
                nor_print_new("%s: %s", nor_string(goal, "name"), json_string_value(reason));
            nor_cli_print_folded("  MISSED:  ", line);
            free(line);
        }
    }
    putchar('\n');
}

/* ---- Verdict ---- */

static void print_failure(const json_t *run, const char *instance, const json_t *message)
{
    const char *separator = *instance ? ": " : "";

    if (message)
        nor_cli_print_line("  %s%s%s @ %s ns: [%s] %s", nor_string(run, "name"), separator,
                           instance, nor_cli_ns(nor_integer(message, "time_ps")).text,
                           nor_string(message, "id"), nor_string(message, "text"));
    else
        nor_cli_print_line("  %s%s%s", nor_string(run, "name"), separator, instance);
}

static void print_failures(const json_t *run)
{
    const json_t *message = nor_cli_first_error(run);
    bool explained = message != NULL;

    if (message)
        print_failure(run, nor_string(message, "instance"), message);
    NOR_FOR_EACH (instance, run, "instances") {
        if (nor_cli_instance_had_errors(instance)) {
            print_failure(run, nor_string(instance, "name"), nor_cli_first_error(instance));
            explained = true;
        }
    }
    if (!explained)
        print_failure(run, "", NULL);
}

static int64_t total_of(const json_t *merged, const char *key)
{
    int64_t total = 0;
    NOR_FOR_EACH (run, merged, "runs") {
        NOR_FOR_EACH (instance, run, "instances")
            total = nor_cli_sum(total, nor_integer(instance, key));
    }
    return total;
}

static void print_verdict(const json_t *merged)
{
    int64_t runs = (int64_t)nor_length(merged, "runs");
    int64_t errors = total_of(merged, "errors");
    int64_t warnings = total_of(merged, "warnings");
    int64_t missed = (int64_t)nor_cli_missed_goals(merged);
    int64_t failed_runs = 0;

    NOR_FOR_EACH (run, merged, "runs") {
        if (!nor_cli_run_had_errors(run))
            continue;
        if (failed_runs++ == 0)
            puts("Failed runs, with the first error of each instance");
        print_failures(run);
    }
    printf("%s%" PRId64 " run%s, %" PRId64 " failed: %" PRId64 " error%s, %" PRId64 " warning%s",
           failed_runs ? "\n" : "", runs, nor_cli_plural(runs), failed_runs, errors,
           nor_cli_plural(errors), warnings, nor_cli_plural(warnings));
    if (missed > 0)
        printf("; %" PRId64 " requirement%s missed", missed, nor_cli_plural(missed));
    putchar('\n');
}

static const char *instance_with(const json_t *run, const json_t *part)
{
    NOR_FOR_EACH (instance, run, "instances")
        if (nor_string_is(instance, "part", nor_string(part, "part")))
            return nor_string(instance, "name");
    return "";
}

static void print_cycles(const json_t *part)
{
    int64_t reads = nor_integer(part, "reads");
    int64_t writes = nor_integer(part, "writes");
    if (!json_object_get(part, "reads"))
        return;
    printf("\nBus cycles: %" PRId64 " read%s, %" PRId64 " sampled, %" PRId64 " write%s\n", reads,
           nor_cli_plural(reads), nor_integer(part, "sampled_reads"), writes,
           nor_cli_plural(writes));
}

static void print_part(const json_t *merged, const json_t *part)
{
    int64_t instances = nor_integer(part, "instances");
    enum detail detail = nor_length(merged, "runs") > 1 ? WITH_RUN
                         : instances > 1                ? WITH_INSTANCE
                                                        : TIME_ONLY;

    if (detail == TIME_ONLY)
        nor_cli_print_line("== %s: %s ==", nor_string(part, "part"),
                           instance_with(json_array_get(json_object_get(merged, "runs"), 0), part));
    else
        nor_cli_print_line("== %s: %" PRId64 " instance%s ==", nor_string(part, "part"), instances,
                           nor_cli_plural(instances));
    print_cycles(part);
    if (!print_counts(part, "Messages", is_problem, detail))
        puts("\nMessages: no errors or warnings");
    print_counts(part, "Notes", is_caveat, detail);
    print_margins(part, detail);
    print_coverage(part);
    putchar('\n');
}

void nor_cli_print_table(const json_t *merged)
{
    NOR_FOR_EACH (part, merged, "parts")
        print_part(merged, part);
    print_requirements(merged);
    print_verdict(merged);
}
