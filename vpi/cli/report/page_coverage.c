/* Coverage on the page: a row for each group, with what was missed before what was reached. */
#include "cli/report/report.h"

#include <inttypes.h>

static void print_points(const json_t *points, bool reached)
{
    const char *tag = reached ? "span class=\"reached\"" : "span class=\"missed\"";
    if (nor_cli_is_pin(json_array_get(points, 0))) {
        json_t *names = nor_cli_name_lines(points, reached);
        NOR_FOR_EACH_IN (name, names)
            nor_markup_element(tag, "%s", json_string_value(name));
        json_decref(names);
        return;
    }
    NOR_FOR_EACH_IN (point, points) {
        int64_t count = nor_integer(point, "count");
        if (reached && count > 0)
            nor_markup_element(tag, "%s (%" PRId64 ")", nor_string(point, "name"), count);
        else if (!reached && count == 0)
            nor_markup_element(tag, "%s", nor_string(point, "name"));
    }
}

/* `groups` has the points under `key`. */
static void print_group(const json_t *groups, const char *key)
{
    const json_t *points = json_object_get(groups, key);
    const char *chip = nor_cli_chip_name(points);
    size_t all = json_array_size(points), reached = nor_report_count_reached(groups, key);

    fputs("<div class=\"group\"><div>", stdout);
    nor_markup_element("strong", "%s%s%s", nor_string(json_array_get(points, 0), "group"),
                       *chip ? " of " : "", chip);
    printf(" %zu of %zu<svg viewBox=\"0 0 142 10\" aria-hidden=\"true\">"
           "<path class=\"slack\" d=\"M1 1h%.1fv8H1z\"/><path class=\"tick\" d=\"M1 "
           "1h140v8H1z\"/></svg>"
           "</div><div>",
           reached, all, 140.0 * (double)reached / (double)all);
    if (reached < all) {
        fputs("<p><em>missed</em>", stdout);
        print_points(points, false);
    }
    if (reached > 0) {
        fputs("<p><em>reached</em>", stdout);
        print_points(points, true);
    }
    puts("</div></div>");
}

static void print_part(const json_t *part)
{
    json_t *groups = nor_report_group_by(part, "coverage", "group");
    json_t *chips = nor_cli_pins_by_chip(json_object_get(part, "coverage"));
    const char *key;
    json_t *points;

    fputs("<h3>", stdout);
    nor_markup_text("%s", nor_string(part, "part"));
    printf("<small>%zu of %zu reached</small></h3>\n", nor_report_count_reached(part, "coverage"),
           nor_length(part, "coverage"));
    json_object_foreach (groups, key, points)
        if (!nor_cli_is_pin(json_array_get(points, 0)))
            print_group(groups, key);
    json_object_foreach (chips, key, points)
        print_group(chips, key);
    json_decref(groups);
    json_decref(chips);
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
