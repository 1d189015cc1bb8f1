/*
 * A window as a timing diagram, in SVG. As in a datasheet, an edge crosses the middle of its row at
 * its time, and the measured interval and its limit are dimension lines between the rows.
 */
#include "cli/report/report.h"

#include <stdlib.h>

/* The layout, in pixels. */
enum {
    WIDTH = 960,
    LEFT = 96,
    RIGHT = WIDTH - 28,
    TOP = 30,
    ROW_PITCH = 36,
    SWING = 10, /* from the middle of a row to high or low */
    SLANT = 3,
    LANE_HEIGHT = 56, /* for the dimension lines */
    COMMANDS_HEIGHT = 22,
    FOOT_HEIGHT = 46,
    ARROW = 7,
    MOST_ROWS = 24,
};

/* No font is at hand to measure a text, so this errs on the wide side. */
#define CHARACTER_PX 7.4
#define MINUS_SIGN "\xE2\x88\x92"

struct diagram {
    const json_t *window;
    const json_t *interval; /* may be NULL */
    struct time_axis axis;
    const char *names[MOST_ROWS];
    size_t rows;
    size_t lane_row; /* the dimension lines lie below this row */
    double bottom;   /* of the last row */
};

static double x_of(const struct diagram *diagram, int64_t time_ps)
{
    return nor_axis_x(&diagram->axis, time_ps);
}

static double middle_of(const struct diagram *diagram, size_t row)
{
    return TOP + ROW_PITCH * ((double)row + 0.5) +
           (diagram->interval && row > diagram->lane_row ? LANE_HEIGHT : 0);
}

/* `rows` if there is no such row. */
static size_t row_named(const struct diagram *diagram, const char *name)
{
    size_t row = 0;
    while (row < diagram->rows && strcmp(diagram->names[row], name) != 0)
        row++;
    return row;
}

static double width_of(const char *text)
{
    return CHARACTER_PX * (double)nor_cli_characters(text);
}

static void print_text(const char *style, double x, double y, const char *text)
{
    nor_markup_element(nor_phrase("text class=\"%s\" x=\"%.1f\" y=\"%.1f\"", style, x, y).text,
                       "%s", text);
}

/* A limit may be missed by a picosecond, so nothing is rounded away. */
static struct phrase exact_duration(int64_t time_ps)
{
    int64_t length_ps = time_ps < 0 ? -nor_later(time_ps, -INT64_MAX) : time_ps;
    int64_t last_digit_ps = length_ps >= NOR_S    ? NOR_MS
                            : length_ps >= NOR_MS ? NOR_US
                            : length_ps >= NOR_US ? NOR_NS
                                                  : 1;
    return nor_phrase("%s%s", time_ps < 0 ? MINUS_SIGN : "",
                      length_ps % last_digit_ps ? nor_text_ns(length_ps).text
                                                : nor_text_duration(length_ps).text);
}

/* ---- The waveforms ---- */

/* One level of one row, for as long as it stands. It is empty where the window has a gap. */
struct stretch {
    struct phrase level;
    double start_x;
    double end_x;
};

static struct phrase level_in(const json_t *step, size_t row)
{
    const char *word = nor_string(step, "levels");
    for (; row > 0 && *word; row--) {
        word += strcspn(word, " ");
        word += *word == ' ';
    }
    return nor_phrase("%.*s", (int)strcspn(word, " "), word);
}

/* The list starts and ends with an empty stretch, so that each of the others has two neighbours. */
static struct stretch *list_stretches(const struct diagram *diagram, size_t row, size_t *count)
{
    const struct time_axis *axis = &diagram->axis;
    const json_t *steps = json_object_get(diagram->window, "steps");
    struct stretch *list = nor_allocate_zeroed(axis->count + 2, sizeof *list);
    struct stretch *last = list;
    size_t begun = 0;
    for (const struct moment *at = axis->moments; at + 1 < axis->moments + axis->count; at++) {
        while (begun < json_array_size(steps) &&
               nor_integer(json_array_get(steps, begun), "time_ps") <= at->time_ps)
            begun++;
        bool is_recorded = begun > 0 && at->time_ps < nor_integer(diagram->window, "end_ps");
        struct phrase level = level_in(is_recorded ? json_array_get(steps, begun - 1) : NULL, row);
        if (strcmp(level.text, last->level.text) != 0)
            *++last = (struct stretch){level, .start_x = at->x};
        last->end_x = at[1].x;
    }
    /* The levels run some way into a gap, so that an edge right beside it can be seen. */
    for (struct stretch *gap = list + 2; gap < last; gap++) {
        double overlap = *gap->level.text ? 0 : (gap->end_x - gap->start_x) / 4;
        gap[-1].end_x = gap->start_x += overlap;
        gap[1].start_x = gap->end_x -= overlap;
    }
    *count = (size_t)(last - list) + 1;
    return list;
}

static bool is_all(const char *text, const char *letter)
{
    return *text && strspn(text, letter) == strlen(text);
}

/* A level is drawn as one line, at this distance below the middle, or else as a band. */
static bool is_line(const char *level, double *depth)
{
    bool is_letter = *level && !level[1];
    *depth = !is_letter      ? 0
             : *level == '0' ? SWING
             : *level == '1' ? -SWING
             : *level == 'V' ? -SWING - 6
                             : 0;
    return *depth != 0 || is_all(level, "Z");
}

/* How far below the middle two levels meet. */
static double meeting_depth(const char *one, const char *other)
{
    double one_depth, other_depth;
    int lines = is_line(one, &one_depth) + is_line(other, &other_depth);
    return (one_depth + other_depth) / (lines == 2 ? 2 : 1);
}

/* One line of a stretch, from the left to the right. It ends flat beside a gap. */
static void print_outline(const struct stretch *at, double middle, double depth, char move,
                          bool is_backwards)
{
    double half = (at->end_x - at->start_x) / 2;
    double slant = half < SLANT ? half : SLANT;
    const char *before = at[-1].level.text, *after = at[1].level.text;
    const double points[][2] = {
        {at->start_x, *before ? meeting_depth(before, at->level.text) : depth},
        {at->start_x + slant, depth},
        {at->end_x - slant, depth},
        {at->end_x, *after ? meeting_depth(at->level.text, after) : depth},
    };
    for (size_t i = 0; i < 4; i++) {
        const double *point = points[is_backwards ? 3 - i : i];
        printf("%c%.1f %.1f", i ? 'L' : move, point[0], middle + point[1]);
    }
}

/* In the middle of the widest part of the stretch that has no break in it, if it fits there. */
static void print_label(const struct diagram *diagram, const struct stretch *stretch, double middle,
                        const char *style, const char *text)
{
    const struct time_axis *axis = &diagram->axis;
    double start_x = stretch->start_x, widest = 0, x = 0;
    for (const struct moment *at = axis->moments; at + 1 < axis->moments + axis->count; at++) {
        double break_x = (at->x + at[1].x) / 2;
        if (!at->is_cut_short || break_x < stretch->start_x || break_x > stretch->end_x)
            continue;
        if (break_x - SLANT - start_x > widest) {
            widest = break_x - SLANT - start_x;
            x = start_x + widest / 2;
        }
        start_x = break_x + SLANT;
    }
    if (stretch->end_x - start_x > widest) {
        widest = stretch->end_x - start_x;
        x = start_x + widest / 2;
    }
    if (width_of(text) + 2 * SLANT < widest)
        print_text(style, x, middle + 4, text);
}

static void print_band(const struct diagram *diagram, const struct stretch *at, double middle)
{
    const char *level = at->level.text;
    const char *value = level + strspn(level, "<!");
    bool has_value = !is_all(value, "XZ-") && *level != '!';
    const char *style = *level == '!'   ? "clash"
                        : *level == '-' ? "unseen"
                        : *level == '<' ? (has_value ? "own" : "invalid")
                                        : (has_value ? "value" : "unknown");
    printf("<path class=\"%s\" d=\"", style);
    print_outline(at, middle, -SWING, 'M', false);
    print_outline(at, middle, SWING, 'L', true);
    fputs("\">", stdout);
    nor_markup_element("title", "%s", has_value ? value : style);
    printf("</path><path class=\"%s\" d=\"", *level == '-' ? "faint" : "wave");
    print_outline(at, middle, -SWING, 'M', false);
    print_outline(at, middle, SWING, 'M', false);
    fputs("\"/>", stdout);
    if (has_value)
        print_label(diagram, at, middle, *level == '<' ? "level" : "level input", value);
}

static void print_row(const struct diagram *diagram, size_t row)
{
    size_t count = 0;
    struct stretch *list = list_stretches(diagram, row, &count);
    double middle = middle_of(diagram, row), depth = 0;
    fputs("<g class=\"row\">", stdout);
    print_text("pin", LEFT - 10, middle + 4, diagram->names[row]);
    for (const struct stretch *at = list + 1; at < list + count; at++) {
        if (is_line(at->level.text, &depth)) {
            fputs("<path class=\"wave\" d=\"", stdout);
            print_outline(at, middle, depth, 'M', false);
            fputs("\"/>", stdout);
            if (is_all(at->level.text, "V"))
                print_label(diagram, at, middle, "small centred", "high voltage");
        } else if (*at->level.text) {
            print_band(diagram, at, middle);
        }
    }
    puts("</g>");
    free(list);
}

/* Each row gets the sign of a break wherever time is not to scale. */
static void print_breaks(const struct diagram *diagram)
{
    const struct time_axis *axis = &diagram->axis;
    for (const struct moment *at = axis->moments; at + 1 < axis->moments + axis->count; at++) {
        for (size_t row = 0; at->is_cut_short && row < diagram->rows; row++) {
            double x = (at->x + at[1].x) / 2, y = middle_of(diagram, row) + SWING + 4;
            printf("<path class=\"gap\" d=\"M%.1f %.1fc6-9-2-19 4-28h5c-6 9 2 19-4 28z\"/>"
                   "<path class=\"break\" d=\"M%.1f %.1fc6-9-2-19 4-28m5 0c-6 9 2 19-4 28\"/>",
                   x - 4.5, y, x - 4.5, y);
        }
    }
}

/* ---- The interval and its limit ---- */

/* The label stands on the line, unless it is given two ends. Then it goes beside one of them. */
static void print_dimension(const char *style, double from_x, double to_x, double y,
                            const double ends[2], const char *label)
{
    double left = from_x < to_x ? from_x : to_x, right = from_x + to_x - left;
    /* Arrows that have no room between the ends point at them from outside. */
    int arrow = right - left < 2 * ARROW + 4 ? -ARROW : ARROW;
    int overhang = arrow < 0 ? 2 * ARROW : 0;
    printf("<g class=\"%s\"><path class=\"line\" d=\"M%.1f %.1fH%.1f\"/>"
           "<path class=\"arrows\" d=\"M%.1f %.1fl%d-3v6zM%.1f %.1fl%d-3v6z\"/>",
           style, left - overhang, y, right + overhang, left, y, arrow, right, y, -arrow);
    if (!ends)
        print_text("centred", (left + right) / 2, y - 5, label);
    else if (ends[0] - 2 * ARROW - 6 - width_of(label) > 0)
        print_text("ending", ends[0] - overhang - 6, y + 4, label);
    else
        print_text("", ends[1] + overhang + 6, y + 4, label);
    puts("</g>");
}

static double depth_of_edge(const struct diagram *diagram, size_t row, double x)
{
    size_t count = 0;
    struct stretch *list = list_stretches(diagram, row, &count);
    const struct stretch *at = list + count - 1;
    while (at > list + 1 && at->start_x > x)
        at--;
    double depth =
        at > list && at->start_x >= x ? meeting_depth(at[-1].level.text, at->level.text) : 0;
    free(list);
    return depth;
}

/* A line from the edge to the dimension lines. An edge that is on no pin gets a line through all.
 */
static void print_edge(const struct diagram *diagram, const char *end, double lane_y)
{
    const json_t *interval = diagram->interval;
    size_t row = row_named(diagram, nor_string(interval, nor_phrase("%s_pin", end).text));
    double x = x_of(diagram, nor_integer(interval, nor_phrase("%s_ps", end).text));
    if (row == diagram->rows) {
        printf("<path class=\"extension\" d=\"M%.1f %dV%.1f\"/>", x, TOP, diagram->bottom);
        return;
    }
    double y = middle_of(diagram, row) + depth_of_edge(diagram, row, x);
    printf("<path class=\"extension\" d=\"M%.1f %.1fV%.1f\"/>"
           "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\"/>",
           x, y, y < lane_y ? lane_y + LANE_HEIGHT - 6 : lane_y + 13, end, x, y);
}

static void print_interval(const struct diagram *diagram)
{
    const json_t *interval = diagram->interval;
    int64_t from_ps = nor_integer(interval, "from_ps"), to_ps = nor_integer(interval, "to_ps");
    double from_x = x_of(diagram, from_ps), to_x = x_of(diagram, to_ps);
    double limit_x = x_of(diagram, nor_axis_limit_time_ps(interval));
    double lane_y = middle_of(diagram, diagram->lane_row) + ROW_PITCH / 2.0;
    double ends[] = {from_x < to_x ? from_x : to_x, from_x < to_x ? to_x : from_x};
    ends[0] = limit_x < ends[0] ? limit_x : ends[0];
    ends[1] = limit_x > ends[1] ? limit_x : ends[1];

    print_edge(diagram, "from", lane_y);
    print_edge(diagram, "to", lane_y);
    char *measured = nor_cli_format("%s = %s", nor_string(interval, "name"),
                                    exact_duration(to_ps - from_ps).text);
    struct phrase limit = nor_phrase("%s %s", nor_string(interval, "kind"),
                                     exact_duration(nor_integer(interval, "limit_ps")).text);
    /* The line of the second edge must cross neither label. */
    double room = to_x < limit_x ? to_x - from_x : limit_x - from_x;
    bool fits =
        width_of(measured) + 2 * ARROW < room && limit_x - to_x < room - width_of(limit.text);
    print_dimension("measured", from_x, to_x, lane_y + 20, fits ? NULL : ends, measured);
    print_dimension("limit", from_x, limit_x, lane_y + 44, fits ? NULL : ends, limit.text);
    free(measured);
}

/* The time by which the limit is missed. It lies behind the waveforms. */
static void print_shortfall(const struct diagram *diagram)
{
    double limit_x = x_of(diagram, nor_axis_limit_time_ps(diagram->interval));
    printf("<path class=\"shortfall\" d=\"M%.1f %dV%.1fH%.1fV%dz\"/>"
           "<path class=\"deadline\" d=\"M%.1f %dV%.1f\"/>",
           x_of(diagram, nor_integer(diagram->interval, "to_ps")), TOP, diagram->bottom, limit_x,
           TOP, limit_x, TOP, diagram->bottom);
}

/* ---- Above and below the rows ---- */

static void print_message_mark(const struct diagram *diagram, const char *id)
{
    int64_t time_ps = nor_integer(diagram->window, "time_ps");
    double x = x_of(diagram, time_ps);
    char *label = nor_cli_format("%s at %s", id, nor_text_ns(time_ps).text);
    bool fits_before = x - 10 - width_of(label) > 0;
    printf("<g class=\"message\"><path class=\"arrows\" d=\"M%.1f %dl-5-9h10z\"/>", x, TOP - 4);
    if (!diagram->interval)
        printf("<path class=\"extension\" d=\"M%.1f %dV%.1f\"/>", x, TOP - 4, diagram->bottom);
    print_text(fits_before ? "ending" : "", fits_before ? x - 10 : x + 10, TOP - 5, label);
    puts("</g>");
    free(label);
}

/* Each write is named under its end. The later ones have the first claim to the room. */
static void print_commands(const struct diagram *diagram)
{
    const struct time_axis *axis = &diagram->axis;
    const json_t *writes = json_object_get(diagram->window, "writes");
    double free_x = WIDTH, y = diagram->bottom + 4;
    for (size_t i = json_array_size(writes); i-- > 0;) {
        const json_t *write = json_array_get(writes, i);
        const char *command = nor_string(write, "command");
        int64_t time_ps = nor_integer(write, "time_ps");
        double x = x_of(diagram, time_ps);
        if (time_ps <= axis->moments->time_ps || time_ps > axis->moments[axis->count - 1].time_ps ||
            x > free_x || x - 0.8 * width_of(command) < 0)
            continue;
        printf("<path class=\"tick\" d=\"M%.1f %.1fv13\"/>", x, y);
        print_text("small ending", x - 4, y + 11, command);
        free_x = x - 8 - 0.8 * width_of(command);
    }
}

/* The span, the scale, and how long each break really is. */
static void print_foot(const struct diagram *diagram)
{
    enum { LONGEST_SCALE_PX = 120 };
    const struct time_axis *axis = &diagram->axis;
    double y = diagram->bottom + COMMANDS_HEIGHT, free_x = 0;
    printf("<path class=\"tick\" d=\"M%d %.1fv8m0-4H%dm0-4v8\"/>", LEFT, y, RIGHT);
    print_text("small", LEFT, y + 37,
               nor_phrase("%s to %s ns", nor_cli_ns(axis->moments->time_ps).text,
                          nor_cli_ns(axis->moments[axis->count - 1].time_ps).text)
                   .text);
    for (const struct moment *at = axis->moments; at + 1 < axis->moments + axis->count; at++) {
        double x = (at->x + at[1].x) / 2;
        if (!at->is_cut_short || at->time_ps < 0)
            continue;
        struct phrase length = nor_text_duration(at[1].time_ps - at->time_ps);
        printf("<path class=\"tick\" d=\"M%.1f %.1fv8M%.1f %.1fv8\"/>", at->x, y, at[1].x, y);
        if (x - 0.4 * width_of(length.text) > free_x) {
            print_text("small centred", x, y + 18, length.text);
            free_x = x + 0.4 * width_of(length.text);
        }
    }
    if (axis->px_per_ps <= 0)
        return;
    int64_t unit_ps = nor_axis_round_down(LONGEST_SCALE_PX / axis->px_per_ps);
    double start_x = RIGHT - (double)unit_ps * axis->px_per_ps;
    printf("<path class=\"scale\" d=\"M%.1f %.1fv5H%dv-5\"/>", start_x, y + 30, RIGHT);
    print_text("small ending", start_x - 6, y + 37, nor_text_duration(unit_ps).text);
}

/* ---- The whole ---- */

static void lay_out_rows(struct diagram *diagram, char *pins)
{
    for (const char *name; diagram->rows < MOST_ROWS && (name = nor_text_next_word(&pins, " "));)
        diagram->names[diagram->rows++] = name;
    size_t from_row = row_named(diagram, nor_string(diagram->interval, "from_pin"));
    size_t to_row = row_named(diagram, nor_string(diagram->interval, "to_pin"));
    diagram->lane_row = from_row < to_row ? from_row : to_row;
    if (diagram->lane_row == diagram->rows)
        diagram->lane_row = 0;
    diagram->bottom =
        TOP + ROW_PITCH * (double)diagram->rows + (diagram->interval ? LANE_HEIGHT : 0);
}

static void print_drawing(const struct diagram *diagram, const char *id)
{
    printf("<svg class=\"diagram\" role=\"img\" viewBox=\"0 0 %d %.0f\"", WIDTH,
           diagram->bottom + COMMANDS_HEIGHT + FOOT_HEIGHT);
    nor_markup_attribute("aria-label", nor_string(diagram->window, "text"));
    puts(">");
    /* Without these, a pin that never moves could be high or low. */
    for (size_t row = 0; row < diagram->rows; row++)
        printf("<path class=\"track\" d=\"M%d %.1fH%dv%dH%dz\"/>", LEFT,
               middle_of(diagram, row) - SWING, RIGHT, 2 * SWING, LEFT);
    if (diagram->interval)
        print_shortfall(diagram);
    for (size_t row = 0; row < diagram->rows; row++)
        print_row(diagram, row);
    print_breaks(diagram);
    if (diagram->interval)
        print_interval(diagram);
    print_message_mark(diagram, id);
    print_commands(diagram);
    print_foot(diagram);
    puts("</svg>");
}

void nor_diagram_print(const json_t *window, const char *id)
{
    char *pins = nor_print_new("%s", nor_string(window, "pins"));
    struct diagram diagram = {window, json_object_get(window, "interval"),
                              .axis = nor_axis_lay_out(window, LEFT, RIGHT)};
    lay_out_rows(&diagram, pins);
    if (nor_length(window, "steps") > 0 && diagram.axis.count > 1)
        print_drawing(&diagram, id);
    free(diagram.axis.moments);
    free(pins);
}

void nor_diagram_print_patterns(void)
{
    static const char *const patterns[][2] = {
        {"unknown", "M-1 1l2-2M0 6l6-6M5 7l2-2"},
        {"invalid", "M0 0l6 6M0 6l6-6"},
        {"clash", "M1 0v6M4 0v6"},
    };
    fputs("<svg class=\"patterns\" aria-hidden=\"true\"><defs>", stdout);
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
        printf("<pattern id=\"%s\" width=\"6\" height=\"6\" patternUnits=\"userSpaceOnUse\">"
               "<path d=\"%s\"/></pattern>",
               patterns[i][0], patterns[i][1]);
    puts("</defs></svg>");
}

void nor_diagram_print_legend(void)
{
    static const char *const keys[][2] = {
        {"value", "input"},
        {"unknown", "X"},
        {"own", "output of the flash"},
        {"invalid", "output not valid"},
        {"clash", "contention"},
        {"unseen", "not followed"},
    };
    fputs("<p class=\"legend\">", stdout);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        printf("<span><svg width=\"30\" height=\"14\"><path class=\"%s\" d=\"M1 7l3-6h22l3 6-3 "
               "6H4z\"/>"
               "<path class=\"%s\" d=\"M1 7l3-6h22l3 6-3 6H4z\"/></svg> %s</span> ",
               keys[i][0], strcmp(keys[i][0], "unseen") == 0 ? "faint" : "wave", keys[i][1]);
    puts("<span><svg width=\"30\" height=\"14\"><path class=\"wave\" d=\"M1 7h28\"/></svg> "
         "Z</span></p>");
}
