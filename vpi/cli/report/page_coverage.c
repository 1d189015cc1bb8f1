/* Coverage and requirements on the page, with what was missed before what was reached. */
#include "cli/report/report.h"

/* Releases the names. */
static void print_names(json_t *names, bool reached)
{
    if (json_array_size(names) > 0)
        printf("<p><em>%s</em>", reached ? "reached" : "missed");
    NOR_FOR_EACH_IN (name, names)
        nor_markup_element(reached ? "span class=\"reached\"" : "span class=\"missed\"", "%s",
                           json_string_value(name));
    json_decref(names);
}

static void print_group(const json_t *group)
{
    size_t all = nor_length(group, "points"), reached = nor_report_count_reached(group, "points");
    fputs("<div class=\"group\"><div>", stdout);
    nor_markup_element("strong", "%s", nor_string(group, "title"));
    printf(" %zu&nbsp;of&nbsp;%zu<svg viewBox=\"0 0 142 10\" aria-hidden=\"true\">"
           "<path class=\"slack\" d=\"M1 1h%.1fv8H1z\"/>"
           "<path class=\"tick\" d=\"M1 1h140v8H1z\"/></svg></div><div>",
           reached, all, 140.0 * (double)reached / (double)all);
    print_names(nor_report_name_points(group, false), false);
    print_names(nor_report_name_points(group, true), true);
    puts("</div></div>");
}

static void print_part(const json_t *part)
{
    json_t *groups = nor_report_coverage_groups(part);
    fputs("<h3>", stdout);
    nor_markup_text("%s", nor_string(part, "part"));
    printf("<small>%zu of %zu reached</small></h3>\n", nor_report_count_reached(part, "coverage"),
           nor_length(part, "coverage"));
    NOR_FOR_EACH_IN (group, groups)
        print_group(group);
    json_decref(groups);
}

void nor_page_print_coverage(const json_t *merged)
{
    if (nor_length(merged, "parts") == 0)
        return;
    puts("<section id=\"coverage\"><h2>Coverage</h2>");
    NOR_FOR_EACH (part, merged, "parts")
        print_part(part);
    puts("</section>");
}

void nor_page_print_requirements(const json_t *merged)
{
    size_t count = nor_length(merged, "required");
    if (count == 0)
        return;
    json_t *reasons = nor_report_name_goals(merged, false);
    printf("<section id=\"required\"><h2>Required <small>%zu of %zu reached</small></h2><ul>",
           count - nor_cli_missed_goals(merged), count);
    NOR_FOR_EACH_IN (reason, reasons) {
        fputs("<li><strong class=\"bad\">MISSED</strong> ", stdout);
        nor_markup_text("%s", json_string_value(reason));
    }
    fputs("</ul>", stdout);
    print_names(nor_report_name_goals(merged, true), true);
    puts("</section>");
    json_decref(reasons);
}
