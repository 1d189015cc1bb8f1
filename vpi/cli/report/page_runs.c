/* The answers of a sweep and the runs on the page, each with the command that repeats it. */
#include "cli/report/report.h"

#include <inttypes.h>

/* A browser does not lay out what is folded, so a page with many runs still opens at once. */
enum { UNFOLDED_RUNS = 50, RUNS_IN_A_FOLD = 500 };

static void print_command(const json_t *owner)
{
    if (*nor_string(owner, "command"))
        nor_markup_element("code class=\"command\"", "%s", nor_string(owner, "command"));
}

void nor_page_print_questions(const json_t *merged)
{
    if (nor_length(merged, "questions") == 0)
        return;
    puts("<section id=\"sweep\"><h2>Sweep</h2>");
    NOR_FOR_EACH (question, merged, "questions") {
        const char *style = nor_string_is(question, "verdict", "FINDING")   ? "bad"
                            : nor_string_is(question, "verdict", "unknown") ? "doubtful"
                            : nor_string_is(question, "verdict", "ok")      ? "good"
                                                                            : "muted";
        fputs("<h3>", stdout);
        nor_markup_element(nor_phrase("span class=\"tag %s\"", style).text, "%s",
                           nor_string(question, "verdict"));
        nor_markup_text("%s", nor_string(question, "text"));
        fputs("</h3><ul>", stdout);
        NOR_FOR_EACH (answer, question, "answers") {
            fputs("<li>", stdout);
            nor_markup_text("%s", nor_string(answer, "text"));
            print_command(answer);
        }
        puts("</ul>");
    }
    puts("</section>");
}

/* A run of a sweep may have shown a bug in the bench without any error of the flash. */
static bool has_failed(const json_t *run)
{
    return nor_cli_run_had_errors(run) || nor_flag(run, "has_finding");
}

static void print_run(const json_t *run)
{
    json_t *failures = nor_report_failures(run);
    printf("<tr><td>%s<td class=\"n\">%" PRId64 "<td class=\"n\">%" PRId64 "<td>",
           has_failed(run)             ? "<b class=\"bad\">FAIL</b>"
           : nor_flag(run, "is_swept") ? "pass"
                                       : "no errors",
           nor_report_run_total(run, "errors"), nor_report_run_total(run, "warnings"));
    nor_markup_text("%s", nor_string(run, "name"));
    NOR_FOR_EACH_IN (line, failures)
        nor_markup_element("p", "%s", json_string_value(line));
    if (nor_flag(run, "has_finding"))
        fputs("<p>It shows a finding of the sweep.</p>", stdout);
    print_command(run);
    putchar('\n');
    json_decref(failures);
}

/* Those that failed come first, and then those with warnings. */
static json_t *in_order_of_gravity(const json_t *merged)
{
    json_t *failed = json_array(), *warned = json_array(), *clean = json_array();
    NOR_FOR_EACH (run, merged, "runs")
        json_array_append(has_failed(run)                             ? failed
                          : nor_report_run_total(run, "warnings") > 0 ? warned
                                                                      : clean,
                          run);
    json_array_extend(failed, warned);
    json_array_extend(failed, clean);
    json_decref(warned);
    json_decref(clean);
    return failed;
}

static void print_table(const json_t *runs, size_t first, size_t end)
{
    size_t failed = 0;
    for (size_t i = first; i < end; i++)
        failed += has_failed(json_array_get(runs, i));
    if (first > 0)
        printf("<details><summary>Runs %zu to %zu: %zu failed</summary>", first + 1, end, failed);
    puts("<table class=\"runs\"><tr><th>result<th class=\"n\">errors<th class=\"n\">warnings"
         "<th>run, and the command that repeats it from the same folder");
    for (size_t i = first; i < end; i++)
        print_run(json_array_get(runs, i));
    puts(first > 0 ? "</table></details>" : "</table>");
}

void nor_page_print_runs(const json_t *merged)
{
    json_t *runs = in_order_of_gravity(merged);
    size_t count = json_array_size(runs);
    puts("<section id=\"runs\"><h2>Runs</h2>");
    for (size_t first = 0, end = UNFOLDED_RUNS; first < count;
         first = end, end += RUNS_IN_A_FOLD - end % RUNS_IN_A_FOLD)
        print_table(runs, first, end < count ? end : count);
    puts("</section>");
    json_decref(runs);
}
