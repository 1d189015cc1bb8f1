/* A merged report as one HTML file: the verdict, what was not checked, and the violations. */
#include "cli/report/report.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/ids.h"

/* Each run has its row further down, so these lists need not be complete. */
enum { MOST_DIFFERENT_MESSAGES = 12 };

/* ---- The verdict ---- */

struct verdict {
    const char *word;
    const char *sign;
    const char *style;
};

/* A report is written before the bench exits. Only a sweep has seen the bench's exit status. */
static bool knows_the_bench(const json_t *merged)
{
    NOR_FOR_EACH (run, merged, "runs")
        if (!nor_flag(run, "is_swept"))
            return false;
    return true;
}

static struct verdict verdict_of(const json_t *merged)
{
    if (nor_flag(merged, "failed"))
        return (struct verdict){"FAIL", "&#x2717;", "bad"};
    if (nor_length(merged, "parts") == 0 || nor_report_count_questions(merged, "unknown") > 0)
        return (struct verdict){"INCONCLUSIVE", "?", "doubtful"};
    return (struct verdict){knows_the_bench(merged) ? "PASS" : "NO FLASH ERRORS", "&#x2713;",
                            "good"};
}

static void print_verdict(const json_t *merged)
{
    struct verdict verdict = verdict_of(merged);
    printf("<header class=\"%s\"><h1>%s %s</h1><div>", verdict.style, verdict.sign, verdict.word);
    nor_markup_element("p id=\"summary\"", "%s", nor_report_summary(merged).text);
    NOR_FOR_EACH (part, merged, "parts") {
        struct phrase cycles = nor_report_cycles(part);
        char *name = nor_report_name_part(merged, part);
        nor_markup_element("p class=\"muted\"", "%s%s%s", name, *cycles.text ? "; " : "",
                           cycles.text);
        free(name);
    }
    puts("</div></header>");
}

/* ---- What was not checked ---- */

static void add_line(json_t *lines, char *text)
{
    if (json_object_size(lines) < MOST_DIFFERENT_MESSAGES)
        json_object_set_new(lines, text, json_true());
    free(text);
}

static void print_lines(json_t *lines, const char *tag)
{
    const char *text;
    json_t *unused;
    json_object_foreach (lines, text, unused)
        nor_markup_element(tag, "%s", text);
    if (json_object_size(lines) == MOST_DIFFERENT_MESSAGES)
        nor_markup_element(tag, "The reports may have more of these.");
    json_decref(lines);
}

/* An id may have several texts, as a recording gets a note for each thing that it lacks. */
static void add_texts(json_t *lines, const json_t *merged, const json_t *part, const char *id)
{
    NOR_FOR_EACH (run, merged, "runs") {
        NOR_FOR_EACH (instance, run, "instances") {
            if (!nor_string_is(instance, "part", nor_string(part, "part")))
                continue;
            NOR_FOR_EACH (message, instance, "messages")
                if (nor_string_is(message, "id", id) && !nor_report_is_problem(message))
                    add_line(lines, nor_cli_format("[%s] %s", id, nor_string(message, "text")));
        }
    }
}

static void print_note(const json_t *merged, const json_t *part, const json_t *count)
{
    const json_t *first = json_object_get(count, "first");
    const char *id = nor_string(count, "id");
    int64_t all = nor_integer(count, "count");
    json_t *lines = json_object();
    if (strcmp(id, "unchecked") == 0 || strcmp(id, "uncertain") == 0)
        add_texts(lines, merged, part, id);
    if (json_object_size(lines) == 0)
        add_line(lines, first ? nor_cli_format("[%s] %s", id, nor_string(first, "text"))
                              : nor_cli_format("[%s] came %" PRId64 " time%s", id, all,
                                               nor_cli_plural(all)));
    print_lines(lines, "li");
}

static void print_unchecked_counts(const json_t *merged, const json_t *part)
{
    NOR_FOR_EACH (count, part, "counts") {
        int64_t waived = nor_integer(count, "waived");
        if (nor_report_is_unchecked(count))
            print_note(merged, part, count);
        else if (waived > 0 && nor_report_is_problem(count))
            nor_markup_element("li", "[%s] was waived %" PRId64 " time%s", nor_string(count, "id"),
                               waived, nor_cli_plural(waived));
    }
}

static void print_unexercised(const json_t *part)
{
    json_t *symbols = nor_report_group_by(part, "margins", "name");
    const char *symbol, *separator = "<li>Never exercised: ";
    json_t *rows;
    json_object_foreach (symbols, symbol, rows) {
        if (nor_report_count_reached(symbols, symbol) > 0)
            continue;
        fputs(separator, stdout);
        nor_markup_text("%s", symbol);
        separator = ", ";
    }
    if (*separator == ',')
        puts("</li>");
    json_decref(symbols);
}

static void print_unchecked_of_part(const json_t *merged, const json_t *part)
{
    size_t points = nor_length(part, "coverage");
    size_t missed = points - nor_report_count_reached(part, "coverage");
    int64_t reads = nor_integer(part, "reads"), sampled = nor_integer(part, "sampled_reads");
    if (nor_length(merged, "parts") > 1)
        nor_markup_element("h3", "%s", nor_string(part, "part"));
    fputs("<ul>", stdout);
    print_unchecked_counts(merged, part);
    /* The note speaks of one instance. */
    if (sampled < reads &&
        (nor_integer(part, "instances") > 1 || !nor_report_has_count(part, "unsampled", "note")))
        printf("<li>%" PRId64 " of %" PRId64 " reads had no <code>sample</code></li>",
               reads - sampled, reads);
    print_unexercised(part);
    printf("<li>%zu of %zu <a href=\"#coverage\">coverage points</a> missed</li></ul>\n", missed,
           points);
}

static void print_unchecked(const json_t *merged)
{
    size_t empty_runs = 0;
    NOR_FOR_EACH (run, merged, "runs")
        empty_runs += nor_length(run, "instances") == 0;
    puts("<section id=\"unchecked\"><h2>Not checked</h2>");
    if (nor_length(merged, "parts") == 0)
        puts("<p><strong>The report has no flash in it, so nothing was checked.</strong></p>");
    else if (empty_runs > 0)
        printf("<p><strong>%zu run%s had no flash.</strong></p>", empty_runs,
               nor_cli_plural((int64_t)empty_runs));
    NOR_FOR_EACH (part, merged, "parts")
        print_unchecked_of_part(merged, part);
    if (!knows_the_bench(merged))
        puts(
            "<p class=\"muted\">A report does not know whether the bench's own checks passed.</p>");
    puts("</section>");
}

/* ---- Violations ---- */

static int64_t occurrences(const json_t *count)
{
    int64_t unwaived = nor_integer(count, "count") - nor_integer(count, "waived");
    return unwaived > nor_integer(count, "notes") ? unwaived - nor_integer(count, "notes") : 0;
}

/* The window has a message of its own, which in a merge may come from a later run than `first`. */
static const json_t *message_of(const json_t *count)
{
    const json_t *window = json_object_get(count, "window");
    return window ? window : json_object_get(count, "first");
}

static void print_fix(const char *id)
{
    norsim_id_info info;
    enum message_id known = nor_id_find(id);
    if (known != ID_COUNT && nor_id_describe(known, &info) && info.fix)
        nor_markup_element("p class=\"fix\"", "Fix: %s.", info.fix);
}

static void print_writes(const json_t *window)
{
    size_t printed = 0;
    NOR_FOR_EACH (write, window, "writes") {
        if (nor_integer(write, "time_ps") > nor_integer(window, "time_ps"))
            continue;
        if (printed++ == 0)
            fputs("<table class=\"writes\"><caption>The last writes</caption><tr><th class=\"n\">ns"
                  "<th>address<th>data<th>decoded as",
                  stdout);
        printf("<tr><td class=\"n\">%s</td>", nor_cli_ns(nor_integer(write, "time_ps")).text);
        nor_markup_element("td class=\"code\"", "%s", nor_string(write, "address"));
        nor_markup_element("td class=\"code\"", "%s", nor_string(write, "data"));
        nor_markup_element("td", "%s", nor_string(write, "command"));
    }
    if (printed > 0)
        puts("</table>");
}

struct violation {
    const json_t *part;
    const json_t *count;
    size_t place; /* in the report */
};

static void print_violation(const json_t *merged, const struct violation *violation)
{
    const json_t *count = violation->count, *message = message_of(count);
    const json_t *window = json_object_get(count, "window");
    const char *id = nor_string(count, "id");
    bool is_warning = nor_string_is(count, "severity", "warning");

    fputs("<article><h3>", stdout);
    nor_markup_element(is_warning ? "span class=\"tag doubtful\"" : "span class=\"tag bad\"", "%s",
                       nor_string(count, "severity"));
    nor_markup_element("code", "%s", id);
    char *place =
        nor_report_place(message, nor_length(merged, "runs") > 1 ? WITH_RUN : WITH_INSTANCE);
    nor_markup_element("small", "%" PRId64 " time%s on %s%s%s", occurrences(count),
                       nor_cli_plural(occurrences(count)), nor_string(violation->part, "part"),
                       message ? "; " : "", message ? place : "");
    free(place);
    fputs("</h3>", stdout);
    nor_markup_element("p", "%s", message ? nor_string(message, "text") : "No message was kept.");
    if (window)
        nor_diagram_print(window, id);
    print_fix(id);
    print_writes(window);
    puts("</article>");
}

/* Errors come before warnings, and then the earliest comes first, since it may cause the others. */
static int compare_violations(const void *one, const void *other)
{
    const struct violation *a = one, *b = other;
    int order = nor_string_is(a->count, "severity", "warning") -
                nor_string_is(b->count, "severity", "warning");
    int64_t a_ps = nor_integer(message_of(a->count), "time_ps");
    int64_t b_ps = nor_integer(message_of(b->count), "time_ps");
    if (order == 0)
        order = (a_ps > b_ps) - (a_ps < b_ps);
    return order ? order : (a->place > b->place) - (a->place < b->place);
}

/* These are about a run's set-up, and are counted for no part. */
static json_t *problems_outside_instances(const json_t *merged)
{
    json_t *lines = json_object();
    NOR_FOR_EACH (run, merged, "runs") {
        NOR_FOR_EACH (message, run, "messages")
            if (nor_report_is_problem(message))
                add_line(lines,
                         nor_cli_format("%s: [%s] %s", nor_string(message, "severity"),
                                        nor_string(message, "id"), nor_string(message, "text")));
    }
    return lines;
}

static void print_violations(const json_t *merged)
{
    json_t *others = problems_outside_instances(merged);
    struct violation *list = NULL;
    size_t length = 0;
    bool has_diagrams = false;
    NOR_FOR_EACH (part, merged, "parts") {
        NOR_FOR_EACH (count, part, "counts") {
            if (!nor_report_is_problem(count) || occurrences(count) == 0)
                continue;
            list = nor_grow(list, length, sizeof *list);
            list[length] = (struct violation){part, count, length};
            length++;
            has_diagrams |= nor_length(json_object_get(count, "window"), "steps") > 0;
        }
    }
    if (length == 0 && json_object_size(others) == 0) {
        json_decref(others);
        return;
    }
    puts("<section id=\"violations\"><h2>Errors and warnings <small>the first of each "
         "id</small></h2>");
    print_lines(others, "p class=\"problem\"");
    if (length > 0)
        qsort(list, length, sizeof *list, compare_violations);
    for (size_t i = 0; i < length; i++)
        print_violation(merged, &list[i]);
    if (has_diagrams)
        nor_diagram_print_legend();
    puts("</section>");
    free(list);
}

static void print_other_notes(const json_t *merged)
{
    size_t printed = 0;
    NOR_FOR_EACH (part, merged, "parts") {
        NOR_FOR_EACH (count, part, "counts") {
            if (!nor_report_is_caveat(count) || nor_report_is_unchecked(count))
                continue;
            if (printed++ == 0)
                puts("<section id=\"notes\"><h2>Notes</h2><ul>");
            print_note(merged, part, count);
        }
    }
    if (printed > 0)
        puts("</ul></section>");
}

/* ---- The page ---- */

void nor_cli_print_page(const json_t *merged)
{
    puts("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
         "<meta http-equiv=\"Content-Security-Policy\" "
         "content=\"default-src 'none'; style-src 'unsafe-inline'\">");
    printf("<title>%s: norsim report</title>\n", verdict_of(merged).word);
    nor_page_print_style();
    puts("</head><body>");
    nor_diagram_print_patterns();
    print_verdict(merged);
    nor_page_print_questions(merged);
    nor_page_print_requirements(merged);
    print_unchecked(merged);
    print_violations(merged);
    print_other_notes(merged);
    nor_page_print_margins(merged);
    nor_page_print_coverage(merged);
    nor_page_print_runs(merged);
    puts("<footer>norsim " NORSIM_VERSION "</footer></body></html>");
}
