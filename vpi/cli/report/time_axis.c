/*
 * The time axis of a diagram. It is linear, but for the stretches that are much longer than the
 * others, which are cut short as in a datasheet.
 */
#include "cli/report/report.h"

#include <stdlib.h>

enum {
    LONGEST_STRETCH = 4, /* times the length that two thirds of them stay within */
    CUT_PX = 64,
    LEGIBLE_PX = 110, /* for the interval or its limit */
    VISIBLE_PX = 12,
    SHORTEST_SCALE_PS = 10000,
    LEAST_BEFORE = 5, /* moments that are shown before the first mark, if there are so many */
    LEAST_AFTER = 3,
    MOST_MOMENTS = 400,
};

int64_t nor_axis_limit_time_ps(const json_t *interval)
{
    int64_t time_ps;
    if (__builtin_add_overflow(nor_integer(interval, "from_ps"), nor_integer(interval, "limit_ps"),
                               &time_ps))
        return INT64_MAX;
    return time_ps;
}

int64_t nor_axis_round_down(double most)
{
    int64_t decade = 1;
    while ((double)decade * 10 <= most && decade < INT64_MAX / 100)
        decade *= 10;
    return decade * ((double)decade * 5 <= most ? 5 : (double)decade * 2 <= most ? 2 : 1);
}

/* ---- The moments ---- */

/* Keeps the moments in order, and each time once. */
static struct moment *add_moment(struct time_axis *axis, int64_t time_ps)
{
    size_t place = axis->count;
    while (place > 0 && axis->moments[place - 1].time_ps >= time_ps)
        place--;
    struct moment *moment = &axis->moments[place];
    if (place < axis->count && moment->time_ps == time_ps)
        return moment;
    memmove(moment + 1, moment, (axis->count++ - place) * sizeof *moment);
    *moment = (struct moment){time_ps, .is_unknown = place > 0 && moment[-1].is_unknown};
    return moment;
}

struct span {
    int64_t first_ps;
    int64_t last_ps;
};

static void add_mark(struct time_axis *axis, struct span *marks, int64_t time_ps)
{
    add_moment(axis, time_ps);
    *marks =
        (struct span){nor_earlier(marks->first_ps, time_ps), nor_later(marks->last_ps, time_ps)};
}

/* ---- The scale ---- */

/* In floating point, since the times of a damaged report may be too far apart for an integer. */
static double length_ps(const struct moment *moment)
{
    return moment[1].time_ps > 0 && moment->time_ps < 0
               ? (double)moment[1].time_ps - (double)moment->time_ps
               : (double)(moment[1].time_ps - moment->time_ps);
}

static int compare_lengths(const void *one, const void *other)
{
    double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

/* What lies within the interval is to scale, unless it dwarfs the cycles around it. */
static double longest_stretch_ps(const struct time_axis *axis, double interval_ps)
{
    double *lengths = nor_allocate_zeroed(axis->count, sizeof *lengths);
    size_t count = axis->count - 1;
    for (size_t i = 0; i < count; i++)
        lengths[i] = length_ps(&axis->moments[i]);
    qsort(lengths, count, sizeof *lengths, compare_lengths);
    double longest_ps = LONGEST_STRETCH * lengths[(count - 1) * 2 / 3];
    free(lengths);
    return interval_ps > longest_ps && interval_ps < LONGEST_STRETCH * longest_ps ? interval_ps
                                                                                  : longest_ps;
}

static void place_moments(struct time_axis *axis, double longest_ps, double left, double right)
{
    double scaled_ps = 0;
    size_t cuts = 0;
    for (struct moment *at = axis->moments; at + 1 < axis->moments + axis->count; at++) {
        at->is_cut_short = at->is_unknown || length_ps(at) > longest_ps;
        cuts += at->is_cut_short;
        scaled_ps += at->is_cut_short ? 0 : length_ps(at);
    }
    double room_for_cuts = scaled_ps > 0 ? (right - left) / 2 : right - left;
    double cut_px = (double)(cuts * CUT_PX) < room_for_cuts && scaled_ps > 0
                        ? CUT_PX
                        : room_for_cuts / (double)(cuts ? cuts : 1);
    axis->px_per_ps = scaled_ps > 0 ? (right - left - (double)cuts * cut_px) / scaled_ps : 0;
    axis->moments->x = left;
    for (struct moment *at = axis->moments; at + 1 < axis->moments + axis->count; at++)
        at[1].x = at->x + (at->is_cut_short ? cut_px : length_ps(at) * axis->px_per_ps);
}

/* Takes a moment off the end that has more room to give. False if neither has any to spare. */
static bool crop(struct time_axis *axis, struct span marks)
{
    struct moment *first = axis->moments, *last = first + axis->count - 1;
    bool may_crop_start =
        axis->count > LEAST_BEFORE + 1 && first[LEAST_BEFORE].time_ps < marks.first_ps;
    bool may_crop_end = axis->count > LEAST_AFTER + 1 && last[-LEAST_AFTER].time_ps > marks.last_ps;
    if (!may_crop_start && !may_crop_end)
        return false;
    double before_px = nor_axis_x(axis, marks.first_ps) - first->x;
    double after_px = last->x - nor_axis_x(axis, marks.last_ps);
    axis->count--;
    if (may_crop_start && (!may_crop_end || before_px > 1.5 * after_px))
        memmove(first, first + 1, axis->count * sizeof *first);
    return true;
}

static double distance(double a, double b)
{
    return a < b ? b - a : a - b;
}

/* The longer of the measured time and its limit, or 0. */
static double size_of_interval_ps(const json_t *interval)
{
    double measured_ps =
        distance((double)nor_integer(interval, "from_ps"), (double)nor_integer(interval, "to_ps"));
    double limit_ps = distance((double)nor_integer(interval, "limit_ps"), 0);
    return measured_ps > limit_ps ? measured_ps : limit_ps;
}

/* The shorter of the stretches that meet at this moment. */
static double size_of_event_ps(const struct time_axis *axis, int64_t time_ps)
{
    double shortest_ps = (double)INT64_MAX;
    for (const struct moment *at = axis->moments; at + 1 < axis->moments + axis->count; at++)
        if ((at->time_ps == time_ps || at[1].time_ps == time_ps) && length_ps(at) < shortest_ps)
            shortest_ps = length_ps(at);
    return shortest_ps;
}

struct time_axis nor_axis_lay_out(const json_t *window, double left, double right)
{
    enum { OTHER_MOMENTS = 6 };
    const json_t *interval = json_object_get(window, "interval");
    struct time_axis axis = {
        .moments = nor_allocate_zeroed(MOST_MOMENTS + OTHER_MOMENTS, sizeof *axis.moments)};
    struct span marks = {INT64_MAX, INT64_MIN};

    NOR_FOR_EACH (step, window, "steps")
        if (axis.count < MOST_MOMENTS)
            add_moment(&axis, nor_integer(step, "time_ps"))->is_unknown =
                !*nor_string(step, "levels");
    add_moment(&axis, nor_integer(window, "end_ps"));
    add_mark(&axis, &marks, nor_integer(window, "time_ps"));
    if (interval) {
        add_mark(&axis, &marks, nor_integer(interval, "from_ps"));
        add_mark(&axis, &marks, nor_integer(interval, "to_ps"));
        add_mark(&axis, &marks, nor_axis_limit_time_ps(interval));
    }
    if (axis.count < 2)
        return axis;
    double interval_ps = size_of_interval_ps(interval);
    do
        place_moments(&axis, longest_stretch_ps(&axis, interval_ps), left, right);
    while (interval && interval_ps * axis.px_per_ps < LEGIBLE_PX && crop(&axis, marks));
    /* An interval, a glitch or a clash between pauses that dwarf it would be a single line. */
    double size_ps =
        interval ? interval_ps : size_of_event_ps(&axis, nor_integer(window, "time_ps"));
    double least_ps = size_ps > SHORTEST_SCALE_PS ? size_ps : SHORTEST_SCALE_PS;
    if (least_ps * axis.px_per_ps < VISIBLE_PX)
        place_moments(&axis, LONGEST_STRETCH * LONGEST_STRETCH * least_ps, left, right);
    return axis;
}

double nor_axis_x(const struct time_axis *axis, int64_t time_ps)
{
    const struct moment *at = axis->moments, *last = at + axis->count - 1;
    while (at < last && at[1].time_ps <= time_ps)
        at++;
    if (at == last || time_ps <= at->time_ps)
        return at->x;
    return at->x + (at[1].x - at->x) * ((double)time_ps - (double)at->time_ps) / length_ps(at);
}
