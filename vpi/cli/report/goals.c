/*
 * Judges the requirements of `norsim report`.
 *
 * A goal is [PART:][GROUP:]NAME or [PART:]GROUP, where the margins count as the group `limit`. It
 * stands for every point that it fits, in every part of the report, and all of those must have been
 * reached. A goal that fits no point is missed if some built-in part has such a point, and is
 * otherwise refused as a misspelling.
 */
#define _POSIX_C_SOURCE 200809L

#include <stdlib.h>
#include <strings.h>

#include "bus/pin_coverage.h"
#include "cli/cli.h"

#define LIMIT_GROUP "limit"

/* ---- Points ---- */

/* Both are objects from the name of a part to the array of its points, limits included. */
struct points {
    json_t *reported;
    json_t *built_in; /* NULL until it is needed */
};

static json_t *new_point(const char *group, const char *name, int64_t count)
{
    return json_pack("{ss ss sI}", "group", group, "name", name, "count", (json_int_t)count);
}

/* A limit that some runs override has several rows, and a measurement in any of them counts. */
static json_t *points_of_part(const json_t *part)
{
    json_t *points = json_copy(json_object_get(part, "coverage"));
    json_t *counts = json_object();
    const char *name;
    json_t *count;

    NOR_FOR_EACH (margin, part, "margins") {
        name = nor_string(margin, "name");
        json_object_set_new(
            counts, name,
            json_integer(nor_cli_sum(nor_integer(counts, name), nor_integer(margin, "count"))));
    }
    json_object_foreach (counts, name, count)
        json_array_append_new(points, new_point(LIMIT_GROUP, name, json_integer_value(count)));
    json_decref(counts);
    return points;
}

/* With a cycle of each width, a device lists all of its lines. */
static json_t *points_of_device(norsim_device *device)
{
    json_t *points = json_array();
    norsim_coverage point;
    norsim_margin margin;

    norsim_read(device, 0);
    norsim_set_pin(device, NORSIM_BYTE_N, false);
    norsim_read(device, 0);
    for (size_t i = 0; norsim_get_coverage(device, i, &point); i++)
        json_array_append_new(points, new_point(point.group, point.name, 0));
    for (size_t i = 0; norsim_get_margin(device, i, &margin); i++)
        json_array_append_new(points, new_point(LIMIT_GROUP, margin.name, 0));
    return points;
}

static json_t *built_in_points(struct points *points)
{
    norsim_part_info part;
    if (points->built_in)
        return points->built_in;
    points->built_in = json_object();
    for (size_t i = 0; norsim_list_parts(i, &part); i++) {
        norsim_device *device = norsim_open(&(norsim_config){.part = part.name});
        if (device)
            json_object_set_new(points->built_in, part.name, points_of_device(device));
        norsim_close(device);
    }
    return points->built_in;
}

/* ---- What a name stands for ---- */

struct goal {
    const char *part; /* NULL for every part */
    const char *name; /* what follows the part */
    bool names_lines;
    struct nor_line_range lines;
};

/* What follows "QUALIFIER:", or NULL if the name does not start so. */
static const char *after(const char *name, const char *qualifier)
{
    size_t length = strlen(qualifier);
    return strncasecmp(name, qualifier, length) == 0 && name[length] == ':' ? name + length + 1
                                                                            : NULL;
}

static struct goal parse_goal(const char *name, json_t *parts)
{
    struct goal goal = {.name = name};
    const char *part;
    json_t *points;
    json_object_foreach (parts, part, points)
        if (after(name, part))
            goal = (struct goal){.part = part, .name = after(name, part)};
    const char *of_pins = after(goal.name, NOR_PIN_GROUP);
    goal.names_lines = nor_cli_parse_lines(of_pins ? of_pins : goal.name, &goal.lines);
    return goal;
}

static bool is_for(const struct goal *goal, const char *part)
{
    return !goal->part || nor_text_same(goal->part, part);
}

static bool fits(const struct goal *goal, const json_t *point)
{
    const char *group = nor_string(point, "group");
    const char *name = nor_string(point, "name");
    const char *in_group = after(goal->name, group);
    struct nor_line_range line;
    if (!goal->names_lines)
        return nor_text_same(goal->name, group) ||
               nor_text_same(in_group ? in_group : goal->name, name);
    return nor_cli_is_pin(point) && nor_cli_parse_lines(name, &line) &&
           strcmp(line.bus, goal->lines.bus) == 0 && line.levels & goal->lines.levels &&
           line.first >= goal->lines.first && line.first <= goal->lines.last;
}

static const json_t *first_fit(const struct goal *goal, json_t *parts)
{
    const char *part;
    json_t *points;
    json_object_foreach (parts, part, points) {
        NOR_FOR_EACH (point, parts, part)
            if (is_for(goal, part) && fits(goal, point))
                return point;
    }
    return NULL;
}

/* A point of these parts that the goal fits, or NULL. Both ends of a range of lines must exist. */
static const json_t *find_example(struct goal goal, json_t *parts)
{
    struct goal last = goal;
    last.lines.first = goal.lines.last;
    goal.lines.last = goal.lines.first;
    return first_fit(&last, parts) ? first_fit(&goal, parts) : NULL;
}

/* The same for a name, which need not be meant for a part that has the point. NULL if misspelt. */
static const json_t *look_up(struct points *points, const char *name)
{
    struct goal goal = parse_goal(name, points->reported);
    const json_t *example = find_example(goal, points->reported);
    if (example)
        return example;
    if (!goal.part)
        goal = parse_goal(name, built_in_points(points));
    goal.part = NULL;
    example = find_example(goal, points->reported);
    return example ? example : find_example(goal, built_in_points(points));
}

/* ---- Misspelt names ---- */

struct nearest {
    const char *given;
    size_t distance;
    char *name;
};

/* Takes over the name. One that holds all that was given is nearer than its length suggests. */
static void consider(struct nearest *nearest, char *name)
{
    size_t distance = 2 * nor_text_distance(nearest->given, name);
    if (strstr(name, nearest->given))
        distance /= 2;
    if (distance >= nearest->distance) {
        free(name);
        return;
    }
    free(nearest->name);
    *nearest = (struct nearest){nearest->given, distance, name};
}

static void consider_point(struct nearest *nearest, const char *prefix, const json_t *point)
{
    const char *group = nor_string(point, "group");
    const char *name = nor_string(point, "name");
    int line_length = nor_cli_is_pin(point) ? (int)strcspn(name, " ") : 0;
    consider(nearest, nor_print_new("%s%s", prefix, group));
    consider(nearest, nor_print_new("%s%s", prefix, name));
    consider(nearest, nor_print_new("%s%s:%s", prefix, group, name));
    if (line_length > 0) {
        consider(nearest, nor_print_new("%s%.*s", prefix, line_length, name));
        consider(nearest, nor_print_new("%s%s:%.*s", prefix, group, line_length, name));
    }
}

static void consider_parts(struct nearest *nearest, json_t *parts, bool with_part)
{
    const char *part;
    json_t *points;
    json_object_foreach (parts, part, points) {
        char *prefix = with_part ? nor_print_new("%s:", part) : nor_print_new("%s", "");
        NOR_FOR_EACH (point, parts, part)
            consider_point(nearest, prefix, point);
        free(prefix);
    }
}

static void refuse(struct points *points, const char *name, const char *place)
{
    struct phrase given = nor_phrase("%s", name);
    struct nearest nearest = {.given = given.text, .distance = SIZE_MAX};
    consider_parts(&nearest, points->reported, false);
    consider_parts(&nearest, points->reported, true);
    consider_parts(&nearest, built_in_points(points), false);
    nor_cli_error("%s: no coverage point, group or limit is named '%s'; the nearest is '%s'", place,
                  name, nearest.name);
    free(nearest.name);
}

/* ---- Judging ---- */

static void add_reason(json_t *reasons, const char *format, ...) NOR_PRINTF(2, 3);

static void add_reason(json_t *reasons, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *reason = nor_cli_vformat(format, arguments);
    va_end(arguments);
    json_array_append_new(reasons, json_string(reason));
    free(reason);
}

/* Releases `names`. */
static void add_misses(json_t *reasons, const char *part, const char *chip, json_t *names)
{
    char *list = NULL;
    for (size_t i = 0; i < json_array_size(names); i++) {
        char *longer = nor_print_new("%s%s%s", list ? list : "", list ? ", " : "",
                                     json_string_value(json_array_get(names, i)));
        free(list);
        list = longer;
    }
    if (list)
        add_reason(reasons, "%s%s%s never reached %s", part, *chip ? " " : "", chip, list);
    free(list);
    json_decref(names);
}

static void judge_part(json_t *reasons, const struct goal *goal, json_t *parts, const char *part)
{
    json_t *pins = json_array();
    json_t *others = json_array();
    const json_t *namesake = NULL; /* it has the goal's name, in another group, and was reached */
    NOR_FOR_EACH (point, parts, part) {
        if (!fits(goal, point))
            continue;
        if (nor_integer(point, "count") > 0) {
            if (!namesake && nor_text_same(goal->name, nor_string(point, "name")))
                namesake = point;
            continue;
        }
        if (nor_cli_is_pin(point))
            json_array_append(pins, point);
        else
            json_array_append_new(others, json_sprintf("%s:%s", nor_string(point, "group"),
                                                       nor_string(point, "name")));
    }
    bool is_ambiguous = namesake && json_array_size(others) > 0;
    add_misses(reasons, part, "", others);
    if (is_ambiguous)
        add_reason(reasons, "the name is in several groups; to require only one, write it as %s:%s",
                   nor_string(namesake, "group"), nor_string(namesake, "name"));

    json_t *chips = nor_cli_pins_by_chip(pins);
    const char *chip;
    json_t *of_chip;
    json_object_foreach (chips, chip, of_chip)
        add_misses(reasons, part, nor_cli_chip_name(of_chip), nor_cli_name_lines(of_chip, false));
    json_decref(chips);
    json_decref(pins);
}

/* Every part has pins and time-outs, so one that lacks them comes from an earlier release. */
static bool is_too_old(json_t *parts, const char *part, const json_t *example)
{
    bool (*is_alike)(const json_t *) =
        nor_cli_is_pin(example) ? nor_cli_is_pin : nor_cli_is_time_out;
    NOR_FOR_EACH (point, parts, part)
        if (is_alike(point))
            return false;
    return is_alike(example);
}

/* Returns an array of the reasons why the goal was missed. */
static json_t *judge(struct points *points, const char *name)
{
    json_t *parts = points->reported;
    json_t *reasons = json_array();
    const json_t *example = look_up(points, name);
    struct goal goal = parse_goal(name, parts);
    bool has_old_part = false;
    const char *part;
    json_t *of_part;

    json_object_foreach (parts, part, of_part) {
        if (!is_for(&goal, part))
            continue;
        judge_part(reasons, &goal, parts, part);
        if (is_too_old(parts, part, example)) {
            add_reason(reasons,
                       "the report of %s is from an earlier norsim, which did not record this",
                       part);
            has_old_part = true;
        }
    }
    if (json_object_size(parts) == 0)
        add_reason(reasons, "the reports have no instance");
    else if (!has_old_part && !find_example(goal, parts))
        add_reason(reasons, "no part in the reports has this%s",
                   goal.names_lines ? " line at the bus width that it used" : "");
    return reasons;
}

static bool add_goals(json_t *merged, json_t *goals, struct points *points)
{
    bool all_known = true;
    const char *name;
    json_t *place;
    json_object_foreach (goals, name, place) {
        if (look_up(points, name)) {
            nor_cli_add_requirement(merged, name);
        } else {
            refuse(points, name, json_string_value(place));
            all_known = false;
        }
    }
    return all_known;
}

bool nor_cli_judge_goals(json_t *merged, json_t *goals)
{
    struct points points = {.reported = json_object()};
    NOR_FOR_EACH (part, merged, "parts")
        json_object_set_new(points.reported, nor_string(part, "part"), points_of_part(part));
    bool all_known = add_goals(merged, goals, &points);

    NOR_FOR_EACH (requirement, merged, "required") {
        json_t *reasons = judge(&points, nor_string(requirement, "name"));
        json_object_set_new(requirement, "reached", json_boolean(json_array_size(reasons) == 0));
        json_object_set_new(requirement, "missed", reasons);
    }
    if (nor_cli_missed_goals(merged) > 0)
        json_object_set_new(merged, "failed", json_true());
    json_decref(points.reported);
    json_decref(points.built_in);
    return all_known;
}

size_t nor_cli_missed_goals(const json_t *merged)
{
    size_t missed = 0;
    NOR_FOR_EACH (requirement, merged, "required")
        missed += !nor_flag(requirement, "reached");
    return missed;
}
