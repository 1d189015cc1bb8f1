/* The coverage group `pins` in a report: its names, and how to give many of them briefly. */
#include <inttypes.h>
#include <stdlib.h>

#include "bus/pin_coverage.h"
#include "cli/cli.h"

enum { HIGHEST_LINE = 99 };

/* Takes a name such as A17, A-1 or DQ3 off `*text`. Returns its bus, or NULL. */
static const char *take_line(const char **text, int *number)
{
    static const char address[] = "A", data[] = "DQ";
    const char *bus = nor_lower(**text) == 'a' ? address : data;
    uint64_t digits = 0;
    for (const char *letter = bus; *letter; letter++, (*text)++)
        if (nor_lower(**text) != nor_lower(*letter))
            return NULL;
    bool is_negative = **text == '-';
    *text += is_negative;
    if (!nor_text_read_digits(text, 10, is_negative ? 1 : HIGHEST_LINE, &digits))
        return NULL;
    *number = is_negative ? -(int)digits : (int)digits;
    return bus;
}

bool nor_cli_parse_lines(const char *name, struct nor_line_range *lines)
{
    int one = 0;
    const char *bus = take_line(&name, &one);
    int other = one;
    if (bus && strncmp(name, "..", 2) == 0) {
        name += 2;
        bus = take_line(&name, &other) == bus ? bus : NULL;
    }
    unsigned levels = !*name                         ? NOR_BOTH_LEVELS
                      : nor_text_same(name, " low")  ? NOR_LEVEL_LOW
                      : nor_text_same(name, " high") ? NOR_LEVEL_HIGH
                                                     : 0;
    *lines =
        (struct nor_line_range){bus, one < other ? one : other, one < other ? other : one, levels};
    return bus && levels;
}

bool nor_cli_is_pin(const json_t *point)
{
    return nor_string_is(point, "group", NOR_PIN_GROUP);
}

json_t *nor_cli_pins_by_chip(const json_t *points)
{
    json_t *chips = json_object();
    for (size_t i = 0; i < json_array_size(points); i++) {
        json_t *point = json_array_get(points, i);
        if (!nor_cli_is_pin(point))
            continue;
        struct phrase chip = nor_phrase("%" PRId64, nor_integer(point, "chip"));
        if (!json_object_get(chips, chip.text))
            json_object_set_new(chips, chip.text, json_array());
        json_array_append(json_object_get(chips, chip.text), point);
    }
    return chips;
}

const char *nor_cli_chip_name(const json_t *points)
{
    for (size_t i = 0; i < json_array_size(points); i++)
        if (json_object_get(json_array_get(points, i), "instance"))
            return nor_string(json_array_get(points, i), "instance");
    return "";
}

/* ---- Ranges of lines ---- */

/* For each line of one bus, from A-1 on: 0 if no point names it, or LISTED and the levels missed.
 */
enum { LISTED = NOR_BOTH_LEVELS + 1, LINE_PLACES = HIGHEST_LINE + 2 };

static void add_range(json_t *names, const char *bus, int first, int last, unsigned missed)
{
    static const char *const levels[] = {"", " low", " high", " low and high"};
    struct phrase end = first < last ? nor_phrase("..%s%d", bus, last) : (struct phrase){""};
    json_array_append_new(names, json_sprintf("%s%d%s%s", bus, first, end.text, levels[missed]));
}

static void name_bus(json_t *names, const json_t *points, const char *bus, bool reached)
{
    unsigned states[LINE_PLACES + 1] = {0};
    for (size_t i = 0; i < json_array_size(points); i++) {
        const json_t *point = json_array_get(points, i);
        struct nor_line_range line;
        if (nor_cli_parse_lines(nor_string(point, "name"), &line) && strcmp(line.bus, bus) == 0)
            states[line.first + 1] |= LISTED | (nor_integer(point, "count") > 0 ? 0 : line.levels);
    }
    for (int first = 0, last = 0; last < LINE_PLACES; last++) {
        if (states[last + 1] == states[first])
            continue;
        unsigned missed = states[first] & NOR_BOTH_LEVELS;
        if (states[first] && reached == !missed)
            add_range(names, bus, first - 1, last - 1, missed);
        first = last + 1;
    }
}

json_t *nor_cli_name_lines(const json_t *points, bool reached)
{
    json_t *names = json_array();
    name_bus(names, points, "A", reached);
    name_bus(names, points, "DQ", reached);
    /* A later release may add points that name no such line. */
    for (size_t i = 0; i < json_array_size(points); i++) {
        const json_t *point = json_array_get(points, i);
        if (!nor_cli_parse_lines(nor_string(point, "name"), &(struct nor_line_range){0}) &&
            reached == (nor_integer(point, "count") > 0))
            json_array_append(names, json_object_get(point, "name"));
    }
    return names;
}
