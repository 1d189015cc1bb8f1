/* A merged report as text: for each part its messages, margins and coverage, then the verdict. */
#include <inttypes.h>
#include <stdlib.h>

#include "cli/report/report.h"

enum { INDENT = 2 };

/* ---- Messages ---- */

static void add_count(struct nor_table *table, const json_t *count, enum detail detail)
{
    const json_t *first = json_object_get(count, "first");
    char *place = nor_report_place(first, detail);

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

static void add_measurement(struct nor_table *table, const json_t *part, const json_t *margin,
                            enum detail detail)
{
    int64_t slack = nor_cli_slack_ps(margin);
    char *place = nor_report_place(margin, detail);

    nor_table_add(table, "%s",
                  nor_report_margin_time(margin, nor_integer(margin, "tightest_ps")).text);
    nor_table_add(table, "%s", nor_report_margin_time(margin, slack).text);
    nor_table_add(table, "%" PRId64, nor_integer(margin, "count"));
    nor_table_add(table, "%s", nor_report_result(part, margin));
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
        nor_table_add(table, "%s %s",
                      nor_report_margin_time(margin, nor_integer(margin, "limit_ps")).text,
                      nor_string(margin, "kind"));
    if (nor_integer(margin, "count") > 0)
        add_measurement(table, part, margin, detail);
    else
        for (size_t i = 0; i < sizeof unmeasured / sizeof *unmeasured; i++)
            nor_table_add(table, "%s", unmeasured[i]);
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
    json_t *by_symbol = nor_report_group_by(kinds, kind, "name");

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
    json_t *kinds = nor_report_margins_by_kind(part);

    printf("\nTiming margins in ns: %zu of %zu limits exercised\n",
           nor_report_count_reached(kinds, "limits"), nor_length(kinds, "limits"));
    print_margin_table(part, kinds, "limits", of_limits, detail);
    if (nor_length(kinds, "time-outs") > 0) {
        puts("\nTime-outs: how long the host waited before it gave up on an operation");
        print_margin_table(part, kinds, "time-outs", of_time_outs, detail);
    }
    json_decref(kinds);
}

/* ---- Coverage and requirements ---- */

/* Releases the names. */
static void print_names(const char *label, json_t *names)
{
    struct nor_cli_folded list = {.label = label};
    size_t left = json_array_size(names);
    NOR_FOR_EACH_IN (name, names)
        nor_cli_fold(&list, "%s%s", json_string_value(name), --left ? "," : "");
    nor_cli_fold_end(&list);
    json_decref(names);
}

static void print_coverage(const json_t *part)
{
    json_t *groups = nor_report_coverage_groups(part);
    printf("\nCoverage: %zu of %zu reached\n", nor_report_count_reached(part, "coverage"),
           nor_length(part, "coverage"));
    NOR_FOR_EACH_IN (group, groups) {
        nor_cli_print_line("  %s: %zu of %zu", nor_string(group, "title"),
                           nor_report_count_reached(group, "points"), nor_length(group, "points"));
        print_names("    reached: ", nor_report_name_points(group, true));
        print_names("    missed:  ", nor_report_name_points(group, false));
    }
    json_decref(groups);
}

static void print_requirements(const json_t *merged)
{
    size_t count = nor_length(merged, "required");
    if (count == 0)
        return;

    json_t *reasons = nor_report_name_goals(merged, false);
    printf("Required: %zu of %zu reached\n", count - nor_cli_missed_goals(merged), count);
    print_names("  reached: ", nor_report_name_goals(merged, true));
    NOR_FOR_EACH_IN (reason, reasons)
        nor_cli_print_folded("  MISSED:  ", json_string_value(reason));
    putchar('\n');
    json_decref(reasons);
}

/* ---- Verdict ---- */

static void print_open_questions(const json_t *merged)
{
    NOR_FOR_EACH (question, merged, "questions") {
        if (!nor_cli_question_failed(question) && !nor_string_is(question, "verdict", "unknown"))
            continue;
        nor_cli_print_line("Sweep: %s  %s", nor_string(question, "text"),
                           nor_string(question, "verdict"));
        NOR_FOR_EACH (answer, question, "answers") {
            nor_cli_print_folded("  ", nor_string(answer, "text"));
            if (json_object_get(answer, "command"))
                nor_cli_print_line("  $ %s", nor_string(answer, "command"));
        }
        putchar('\n');
    }
}

static void print_verdict(const json_t *merged)
{
    bool has_failures = false;
    NOR_FOR_EACH (run, merged, "runs") {
        if (!nor_cli_run_had_errors(run))
            continue;
        if (!has_failures)
            puts("Failed runs, with the first error of each instance");
        has_failures = true;
        json_t *lines = nor_report_failures(run);
        NOR_FOR_EACH_IN (line, lines) {
            const char *text = json_string_value(line);
            nor_cli_print_line("  %s%s%s", nor_string(run, "name"),
                               !*text         ? ""
                               : *text == '@' ? " "
                                              : ": ",
                               text);
        }
        json_decref(lines);
    }
    printf("%s%s\n", has_failures ? "\n" : "", nor_report_summary(merged).text);
}

static void print_part(const json_t *merged, const json_t *part)
{
    enum detail detail = nor_report_detail(merged, part);
    struct phrase cycles = nor_report_cycles(part);
    char *name = nor_report_name_part(merged, part);

    printf("== %s ==\n", name);
    free(name);
    if (*cycles.text)
        printf("\nBus cycles: %s\n", cycles.text);
    if (!print_counts(part, "Messages", nor_report_is_problem, detail))
        puts("\nMessages: no errors or warnings");
    print_counts(part, "Notes", nor_report_is_caveat, detail);
    print_margins(part, detail);
    print_coverage(part);
    putchar('\n');
}

void nor_cli_print_table(const json_t *merged)
{
    NOR_FOR_EACH (part, merged, "parts")
        print_part(merged, part);
    print_requirements(merged);
    print_open_questions(merged);
    print_verdict(merged);
}
