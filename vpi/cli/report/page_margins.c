/* The margins on the page: a bar for the slack of each limit, with the tightest first. */
#include "cli/report/report.h"

#include <inttypes.h>
#include <stdlib.h>

/* A bar starts at ZERO_X, and goes to the left if the limit is broken. */
enum { BAR_WIDTH = 250, ZERO_X = 62, FULL_PX = 178, TIP_PX = 7 };

struct bar {
    const json_t *margin;
    size_t limits; /* how many different ones the runs had for this symbol */
    int64_t slack_ps;
    size_t place;
};

static int compare_bars(const void *one, const void *other)
{
    const struct bar *a = one, *b = other;
    if (a->slack_ps != b->slack_ps)
        return a->slack_ps < b->slack_ps ? -1 : 1;
    return (a->place > b->place) - (a->place < b->place);
}

/* Runs with a random skew have a limit each, so a symbol shows only its tightest row. */
static struct bar *list_bars(json_t *symbols, size_t *count)
{
    struct bar *bars = nor_allocate_zeroed(json_object_size(symbols) + 1, sizeof *bars);
    const char *symbol;
    json_t *rows;
    *count = 0;
    json_object_foreach (symbols, symbol, rows) {
        struct bar *bar = &bars[*count];
        NOR_FOR_EACH_IN (margin, rows)
            if (nor_integer(margin, "count") > 0 &&
                (!bar->margin || nor_cli_slack_ps(margin) < bar->slack_ps))
                *bar =
                    (struct bar){margin, json_array_size(rows), nor_cli_slack_ps(margin), *count};
        *count += bar->margin != NULL;
    }
    qsort(bars, *count, sizeof *bars, compare_bars);
    return bars;
}

/* A few limits have microseconds to spare, and must not shrink the bars that matter. */
static int64_t full_scale_ps(const struct bar *bars, size_t count)
{
    const struct bar *usual = &bars[(count - 1) * 3 / 4];
    double usual_ps = (double)usual->slack_ps;
    double worst_ps = -(double)bars->slack_ps;
    return nor_axis_round_down(2.5 * (usual_ps > 0        ? usual_ps
                                      : worst_ps > NOR_NS ? worst_ps
                                                          : NOR_NS));
}

/* A bar that is longer than its room ends in a point. */
static void print_bar(int64_t slack_ps, int64_t full_ps)
{
    int sign = slack_ps < 0 ? -1 : 1;
    double room = slack_ps < 0 ? ZERO_X - TIP_PX - 1 : FULL_PX;
    double length = sign * (double)slack_ps / (double)full_ps * FULL_PX;
    int tip = length > room ? sign * TIP_PX : 0;
    length = length > room ? room : length < 1.5 && slack_ps ? 1.5 : length;
    printf("<td class=\"bar\"><svg viewBox=\"0 0 %d 20\" aria-hidden=\"true\">"
           "<path class=\"%s\" d=\"M%d 4h%.1fl%d 6 %d 6H%dz\"/><path class=\"tick\" d=\"M%d "
           "0v20\"/></svg></td>",
           BAR_WIDTH, slack_ps < 0 ? "short" : "slack", ZERO_X, sign * length, tip, -tip, ZERO_X,
           ZERO_X);
}

static void print_row(const json_t *part, const struct bar *bar, int64_t full_ps,
                      enum detail detail)
{
    const json_t *margin = bar->margin;
    char *place = nor_report_place(margin, detail);
    fputs(bar->slack_ps < 0 ? "<tr class=\"broken\">" : "<tr>", stdout);
    nor_markup_element("th", "%s", nor_string(margin, "name"));
    print_bar(bar->slack_ps, full_ps);
    printf("<td class=\"n\">%s<td>%s", nor_report_margin_time(margin, bar->slack_ps).text,
           nor_report_result(part, margin));
    printf("<td class=\"n\">%s<td class=\"n\">%s %s<td class=\"n\">%" PRId64,
           nor_report_margin_time(margin, nor_integer(margin, "tightest_ps")).text,
           nor_report_margin_time(margin, nor_integer(margin, "limit_ps")).text,
           nor_string(margin, "kind"), nor_integer(margin, "count"));
    /* With the names of a run and an instance, the place needs a line of its own. */
    if (detail != TIME_ONLY)
        fputs("<tr class=\"second\"><td><td>", stdout);
    nor_markup_element(
        detail == TIME_ONLY ? "td class=\"muted\"" : "td class=\"place\" colspan=\"5\"", "%s%s",
        place, bar->limits > 1 ? nor_phrase("; the tightest of %zu limits", bar->limits).text : "");
    putchar('\n');
    free(place);
}

static void print_table(const json_t *merged, const json_t *part, const json_t *kinds,
                        const char *kind)
{
    bool is_time_outs = strcmp(kind, "time-outs") == 0;
    json_t *symbols = nor_report_group_by(kinds, kind, "name");
    size_t count = 0;
    struct bar *bars = list_bars(symbols, &count);
    if (!is_time_outs || count > 0) {
        fputs("<h3>", stdout);
        nor_markup_text("%s", nor_string(part, "part"));
        printf("<small>%zu of %zu %s exercised%s</small></h3>", count, json_object_size(symbols),
               kind, is_time_outs ? "" : "; times in ns");
    }
    if (count > 0) {
        enum detail detail = nor_report_detail(merged, part);
        int64_t full_ps = full_scale_ps(bars, count);
        printf("<div class=\"scroll\"><table class=\"margins\"><tr><th>%s<th class=\"bar\">"
               "<svg viewBox=\"0 0 %d 20\"><text class=\"small centred\" x=\"%d\" y=\"12\">0</text>"
               "<text class=\"small ending\" x=\"%d\" y=\"12\">%s</text>"
               "<path class=\"tick\" d=\"M%d 15v4h%dv-4\"/></svg>"
               "<th class=\"n\">slack<th>result<th class=\"n\">%s<th class=\"n\">limit"
               "<th class=\"n\">count%s\n",
               is_time_outs ? "name" : "symbol", BAR_WIDTH, ZERO_X, BAR_WIDTH,
               nor_text_duration(full_ps).text, ZERO_X, FULL_PX,
               is_time_outs ? "waited" : "tightest", detail == TIME_ONLY ? "<th>when" : "");
        for (size_t i = 0; i < count; i++)
            print_row(part, &bars[i], full_ps, detail);
        puts("</table></div>");
    }
    free(bars);
    json_decref(symbols);
}

void nor_page_print_margins(const json_t *merged)
{
    if (nor_length(merged, "parts") == 0)
        return;
    puts("<section id=\"margins\"><h2>Margins <small>the tightest first</small></h2>");
    NOR_FOR_EACH (part, merged, "parts") {
        json_t *kinds = nor_report_margins_by_kind(part);
        print_table(merged, part, kinds, "limits");
        print_table(merged, part, kinds, "time-outs");
        json_decref(kinds);
    }
    puts("</section>");
}
