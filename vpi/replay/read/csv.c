/* The rows of a CSV file, as one step for each row in which a pin changes. */
#include <string.h>

#include "replay/read/read.h"

struct nor_csv {
    struct nor_wave_reader *reader;
    const struct nor_csv_layout *layout;
    uint64_t rows;
    struct nor_spacing spacing;
    size_t last_length;       /* of the last field in the previous row */
    struct nor_span fields[]; /* of the present row */
};

struct nor_csv *nor_csv_start(struct nor_wave_reader *reader, const struct nor_csv_layout *layout)
{
    struct nor_csv *csv =
        nor_allocate_zeroed(1, sizeof *csv + layout->columns * sizeof *csv->fields);
    csv->reader = reader;
    csv->layout = layout;
    csv->spacing = layout->spacing;
    return csv;
}

/* Returns how many fields the row has, leaving out empty ones after the last column. */
static size_t split_row(struct nor_csv *csv, struct nor_span line)
{
    const struct nor_csv_layout *layout = csv->layout;
    size_t count = 0;
    while (line.text && count < layout->columns) {
        /* Most fields are one digit, and need no search for quotes or blanks. */
        bool is_short = line.length > 1 && line.text[1] == layout->separator &&
                        (*line.text == '0' || *line.text == '1');
        csv->fields[count++] = is_short ? (struct nor_span){line.text, 1}
                                        : nor_csv_cut_field(&line, layout->separator);
        if (is_short)
            line = (struct nor_span){line.text + 2, line.length - 2};
    }
    return count + (line.text ? nor_csv_count_fields(line, layout->separator) : 0);
}

static bool reject_field(struct nor_window *window, struct nor_span field, const char *what)
{
    return nor_window_fail(window, "'%.*s' is %s", field.length < 40 ? (int)field.length : 40,
                           field.text, what);
}

/* The first rows may show only a slow signal, so any later row can shorten the inferred period. */
static void refine_period(struct nor_csv *csv, int64_t interval)
{
    struct nor_timebase *timebase = &csv->reader->timebase;
    nor_spacing_add(&csv->spacing, interval);
    int64_t period = nor_spacing_period(&csv->spacing, timebase->tick_fs);
    if (period < timebase->sample_fs / timebase->tick_fs)
        timebase->sample_fs = period * timebase->tick_fs;
}

static bool take_time(struct nor_csv *csv)
{
    struct nor_wave_reader *reader = csv->reader;
    int64_t ticks = (int64_t)csv->rows;
    if (csv->layout->time_column != NOR_NO_COLUMN) {
        struct nor_span field = csv->fields[csv->layout->time_column];
        if (!nor_csv_read_ticks(csv->layout, field, &ticks))
            return reject_field(&reader->window, field, "no time");
        if (csv->rows > 0 && ticks < reader->ticks)
            return reject_field(&reader->window, field, "earlier than the time before it");
        if (csv->rows > 0 && ticks > reader->ticks && reader->timebase.sample_is_inferred)
            refine_period(csv, ticks - reader->ticks);
    }
    reader->ticks = ticks;
    return true;
}

static const char *advice_on(struct nor_span field, uint64_t width, enum nor_radix radix)
{
    if (radix > NOR_RADIX_BY_LENGTH)
        return " in the radix and width of its column";
    if (width == 1 && (field.length < 2 || memchr(field.text, '.', field.length)))
        return "; a line is 0, 1, X or Z";
    return "; a bus needs its range, as in A[19:0], and 0x or every binary digit";
}

static bool take_values(struct nor_csv *csv)
{
    struct nor_wave_reader *reader = csv->reader;
    const struct nor_csv_layout *layout = csv->layout;
    for (size_t i = 0; i < reader->taps.count; i++) {
        const struct nor_tap *tap = &reader->taps.list[i];
        const struct nor_signal *signal = &reader->signals.list[tap->signal];
        struct nor_span field = csv->fields[signal->column];
        enum nor_radix radix = layout->radixes[signal->column];
        if (nor_csv_drive_tap(tap, field, radix, signal->width, &reader->levels))
            continue;
        return reject_field(
            &reader->window, field,
            nor_phrase("no value for %.40s%s", signal->name, advice_on(field, signal->width, radix))
                .text);
    }
    if (layout->window_column != NOR_NO_COLUMN && csv->rows > 0 &&
        nor_span_is(csv->fields[layout->window_column], "0"))
        reader->levels.groups[NOR_LINES_CONTROL].high ^= NOR_LINE_WINDOW;
    return true;
}

/* False at the end, or after a failure. */
static bool take_row(struct nor_csv *csv)
{
    struct nor_window *window = &csv->reader->window;
    size_t columns = csv->layout->columns;
    struct nor_span line;
    do {
        if (!nor_csv_next_line(window, &line))
            return false;
    } while (nor_csv_is_filler(csv->layout, line));

    size_t count = split_row(csv, line);
    /* A last row without a line end is dropped if it looks cut off. */
    if (window->in_unended_line && window->next == window->end &&
        (count < columns || csv->fields[columns - 1].length < csv->last_length)) {
        csv->reader->was_cut = true;
        return false;
    }
    if (count != columns)
        return nor_window_fail(window, "the row has %zu field%s, and the heading %zu", count,
                               count == 1 ? "" : "s", columns);
    csv->last_length = csv->fields[columns - 1].length;
    return take_time(csv) && take_values(csv);
}

enum nor_step nor_csv_next(struct nor_csv *csv)
{
    const struct nor_levels *levels = &csv->reader->levels;
    const struct nor_levels previous = *levels;
    while (take_row(csv))
        if (csv->rows++ == 0 || memcmp(levels, &previous, sizeof previous) != 0)
            return NOR_STEP_LEVELS;
    return NOR_STEP_END;
}
