/* The rows of a CSV file, as one step for each row in which a pin changes. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "replay/read/read.h"

/* A time that two rows share, and that has too few digits unless its last ones are zeros. */
struct shared_time {
    uint64_t line; /* 0 if there is none */
    int64_t ticks;
    char text[40];
    unsigned later_rows;
};

struct nor_csv {
    struct nor_wave_reader *reader;
    const struct nor_csv_layout *layout;
    uint64_t rows;
    struct nor_csv_channels *channels; /* if each has its own times */
    unsigned most_digits;              /* the significant ones of any time so far */
    int64_t step_ticks;                /* of the last row that changed a pin */
    uint64_t moved_controls;           /* in the rows of that time */
    struct shared_time doubtful;
    size_t last_length;       /* of the last field in the previous row */
    struct nor_span fields[]; /* of the present row */
};

struct nor_csv *nor_csv_start(struct nor_wave_reader *reader, const struct nor_csv_layout *layout)
{
    struct nor_csv *csv =
        nor_allocate_zeroed(1, sizeof *csv + layout->columns * sizeof *csv->fields);
    csv->reader = reader;
    csv->layout = layout;
    csv->step_ticks = INT64_MIN;
    return csv;
}

void nor_csv_close(struct nor_csv *csv)
{
    if (csv)
        nor_csv_channels_close(csv->channels);
    free(csv);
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

static bool take_time(struct nor_csv *csv)
{
    struct nor_wave_reader *reader = csv->reader;
    int64_t ticks = (int64_t)csv->rows;
    if (csv->layout->time_column != NOR_NO_COLUMN) {
        struct nor_span field = csv->fields[csv->layout->time_column];
        if (!nor_csv_read_ticks(csv->layout, field, &ticks))
            return reject_field(&reader->window, field, "not a time");
        if (csv->rows > 0 && ticks < reader->ticks)
            return reject_field(&reader->window, field, "earlier than the time before it");
        if (csv->rows > 0)
            nor_timebase_refine(&reader->timebase, ticks - reader->ticks);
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

static bool take_value(struct nor_csv *csv, const struct nor_tap *tap, struct nor_levels *levels)
{
    const struct nor_signal *signal = &csv->reader->signals.list[tap->signal];
    struct nor_span field = csv->fields[signal->column];
    enum nor_radix radix = csv->layout->radixes[signal->column];
    return nor_csv_drive_tap(tap, field, radix, signal->width, levels) ||
           reject_field(&csv->reader->window, field,
                        nor_phrase("not a value for %.40s%s", signal->name,
                                   advice_on(field, signal->width, radix))
                            .text);
}

static bool take_values(struct nor_csv *csv)
{
    struct nor_wave_reader *reader = csv->reader;
    const struct nor_csv_layout *layout = csv->layout;
    for (size_t i = 0; i < reader->taps.count; i++)
        if (!take_value(csv, &reader->taps.list[i], &reader->levels))
            return false;
    if (layout->window_column != NOR_NO_COLUMN && csv->rows > 0 &&
        nor_span_is(csv->fields[layout->window_column], "0"))
        reader->levels.groups[NOR_LINES_CONTROL].high ^= NOR_LINE_WINDOW;
    return true;
}

/* Splits the next row into its fields. False at the end, or after a failure. */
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
    return true;
}

/* ---- Rounded times ---- */

static unsigned significant_digits(struct nor_span field)
{
    unsigned count = 0;
    for (size_t i = 0; i < field.length && tolower((unsigned char)field.text[i]) != 'e'; i++)
        count += isdigit((unsigned char)field.text[i]) && (count > 0 || field.text[i] != '0');
    return count;
}

/* Whether a time of this size needs more digits than the file ever has, to tell samples apart. */
static bool lacks_digits(const struct nor_csv *csv, int64_t ticks)
{
    const struct nor_timebase *timebase = &csv->reader->timebase;
    int64_t leading = llabs(ticks), last_place = 1;
    for (unsigned digit = 0; digit < csv->most_digits; digit++)
        leading /= 10;
    for (; leading > 0; leading /= 10)
        last_place *= 10;
    return timebase->sample_fs && last_place > timebase->sample_fs / timebase->tick_fs;
}

static bool reject_shared_time(struct nor_csv *csv)
{
    const char *text = csv->doubtful.text;
    csv->reader->window.line = csv->doubtful.line;
    return reject_field(&csv->reader->window, (struct nor_span){text, strlen(text)},
                        "the time of the row before it too, so the times were "
                        "rounded; " NOR_EXPORT_AGAIN);
}

/* Many programs leave out trailing zeros, so the next rows may show that the file has the digits.
 */
static bool check_digits(struct nor_csv *csv, struct nor_span field)
{
    enum { ROWS_TO_SHOW_DIGITS = 200 };
    struct shared_time *doubtful = &csv->doubtful;
    int64_t ticks = csv->reader->ticks;
    if (doubtful->line && !lacks_digits(csv, doubtful->ticks))
        doubtful->line = 0;
    if (doubtful->line)
        return ++doubtful->later_rows < ROWS_TO_SHOW_DIGITS || reject_shared_time(csv);
    if (ticks == csv->step_ticks && lacks_digits(csv, ticks)) {
        *doubtful = (struct shared_time){.line = csv->reader->window.line, .ticks = ticks};
        nor_text_append(doubtful->text, sizeof doubtful->text, "%.*s", (int)field.length,
                        field.text);
    }
    return true;
}

/*
 * Call for each row that changes a pin. Rows of one time are taken as one step, which is right for
 * a file with a row for each signal's change. It is wrong if rounding has given them the same time.
 */
static bool check_not_rounded(struct nor_csv *csv, const struct nor_levels *previous)
{
    struct nor_wave_reader *reader = csv->reader;
    const struct nor_lines *is = reader->levels.groups, *was = previous->groups;
    struct nor_span field = csv->fields[csv->layout->time_column];
    unsigned digits = significant_digits(field);
    /* What an expression or the latch takes may be a strobe too. */
    uint64_t moved = (is[NOR_LINES_CONTROL].high ^ was[NOR_LINES_CONTROL].high) |
                     (uint64_t)(is[NOR_LINES_GLUE].high ^ was[NOR_LINES_GLUE].high) << 32;
    csv->most_digits = digits > csv->most_digits ? digits : csv->most_digits;
    if (reader->ticks != csv->step_ticks)
        csv->moved_controls = 0;
    else if (moved & csv->moved_controls)
        return reject_field(&reader->window, field,
                            "the time of both edges of a pulse, so the times were "
                            "rounded; " NOR_EXPORT_AGAIN);
    if (!check_digits(csv, field))
        return false;
    csv->moved_controls |= csv->rows > 1 ? moved : 0;
    csv->step_ticks = reader->ticks;
    return true;
}

/* ---- Steps ---- */

static bool copy_channel(struct nor_csv *csv, size_t tap)
{
    struct nor_wave_reader *reader = csv->reader;
    size_t column = reader->signals.list[reader->taps.list[tap].signal].column;
    struct nor_span time = csv->fields[csv->layout->own_times[column]];
    struct nor_levels levels = {0};
    int64_t ticks;
    if (csv->rows > 0 && time.length == 0 && csv->fields[column].length == 0) {
        nor_csv_channels_end(csv->channels, tap);
        return true;
    }
    if (!nor_csv_read_ticks(csv->layout, time, &ticks))
        return reject_field(&reader->window, time, "not a time");
    return take_value(csv, &reader->taps.list[tap], &levels) &&
           nor_csv_channels_add(csv->channels, tap, ticks, &levels);
}

static void copy_channels(struct nor_csv *csv)
{
    struct nor_wave_reader *reader = csv->reader;
    csv->channels = nor_csv_channels_open(reader);
    for (; !reader->window.failed && take_row(csv); csv->rows++)
        for (size_t tap = 0; tap < reader->taps.count && copy_channel(csv, tap);)
            tap++;
    nor_csv_channels_rewind(csv->channels,
                            reader->was_cut || nor_stream_was_cut(reader->window.stream));
}

enum nor_step nor_csv_next(struct nor_csv *csv)
{
    const struct nor_levels *levels = &csv->reader->levels;
    const struct nor_levels previous = *levels;
    if (csv->layout->own_times && !csv->channels)
        copy_channels(csv);
    if (csv->channels)
        return nor_csv_channels_next(csv->channels);
    while (take_row(csv) && take_time(csv) && take_values(csv)) {
        if (csv->rows++ > 0 && memcmp(levels, &previous, sizeof previous) == 0)
            continue;
        bool is_good =
            csv->layout->time_column == NOR_NO_COLUMN || check_not_rounded(csv, &previous);
        return is_good ? NOR_STEP_LEVELS : NOR_STEP_END;
    }
    if (csv->doubtful.line && !csv->reader->window.failed)
        reject_shared_time(csv);
    return NOR_STEP_END;
}
