/*
 * Everything before the first row of a CSV file. Each analyser writes its own form, and none says
 * which it is. The heading is taken to be the last line that has as many fields as the first row.
 *
 *   sigrok      "; Channels (2/8): A, B" and "; Samplerate: 20 MHz" in comments. The heading has
 *               names, or the word "logic" for each channel, or is left out.
 *   Saleae      "Time [s],A,B", and a row for each change. The rate is not given. Beside analog
 *               channels, Logic 1 repeats "Time [s]" before each digital one.
 *   Vivado      "Sample in Buffer,Sample in Window,TRIGGER,a[7:0]", then "Radix - UNSIGNED,...".
 *   SignalTap   "Groups:", "Data:", then "time unit: ns, top|a[0], ". Unless a clock period was
 *               entered, its times only count the samples.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "replay/read/read.h"

enum { MOST_LINES = 10000, FEWEST_COLUMNS = 3, UNRANGED_WIDTH = 64 };

#define NAME_THE_TIME "name it as in 'Time [ns]', or 'Sample' if it counts samples"

static const char radix_label[] = "Radix - ";

struct parser {
    struct nor_window *window;
    struct nor_signals *signals;
    struct nor_timebase *timebase;
    struct nor_csv_layout *layout;
    char *heading;
    char *remark;    /* the last line after a '#', where scripts put their heading */
    char *channels;  /* sigrok's list */
    char *radixes;   /* Vivado's row */
    int64_t unit_fs; /* of the time column; 0 if it is not stated */
    bool counts_samples;
    bool from_signaltap;
};

static struct nor_span span_of(const char *text)
{
    return (struct nor_span){text, strlen(text)};
}

static void keep(char **kept, struct nor_span line, size_t skipped)
{
    free(*kept);
    *kept = nor_print_new("%.*s", (int)(line.length - skipped), line.text + skipped);
}

static bool is_value(struct nor_span field)
{
    struct nor_csv_time time;
    return nor_csv_read_time(field, &time) || nor_span_starts_with(field, "0x") ||
           nor_span_is(field, "x") || nor_span_is(field, "z");
}

/* A row has mostly values, even if its first field is something like a spreadsheet's "#N/A". */
static bool has_row_shape(struct nor_span line, char separator, size_t columns)
{
    size_t values = 0;
    if (columns == 0 || nor_csv_count_fields(line, separator) != columns)
        return false;
    while (line.text)
        values += is_value(nor_csv_cut_field(&line, separator));
    return 2 * values > columns;
}

bool nor_csv_is_filler(const struct nor_csv_layout *layout, struct nor_span line)
{
    size_t next = 0;
    while (next < line.length && line.text[next] && strchr(" \t,;\"", line.text[next]))
        next++;
    return next == line.length || ((*line.text == ';' || *line.text == '#') &&
                                   !has_row_shape(line, layout->separator, layout->columns));
}

bool nor_csv_read_ticks(const struct nor_csv_layout *layout, struct nor_span field, int64_t *ticks)
{
    struct nor_csv_time time;
    if (!nor_csv_read_time(field, &time))
        return false;
    int64_t per_tick = NOR_FS_PER_S / layout->ticks_per_unit;
    int64_t rounded = (time.fraction + (time.fraction < 0 ? -per_tick : per_tick) / 2) / per_tick;
    return !__builtin_mul_overflow(time.whole - layout->origin, layout->ticks_per_unit, ticks) &&
           *ticks > -INT64_MAX / 4 && *ticks < INT64_MAX / 4 && (*ticks += rounded, true);
}

/* ---- Finding the heading ---- */

/* The order matters: a file with semicolons may have decimal commas, and SignalTap's names bars. */
static char separator_of(struct nor_span line)
{
    for (const char *separator = "\t;,| "; *separator; separator++)
        if (nor_csv_count_fields(line, *separator) >= FEWEST_COLUMNS)
            return *separator;
    return '\0';
}

static bool looks_like_values(struct nor_span line, char separator)
{
    return is_value(nor_csv_cut_field(&line, separator));
}

/* sigrok puts a comma and a space between the names of its channels, and quotes none of them. */
static void blank_commas_in_names(char *channels)
{
    for (char *comma = channels; strstr(channels, ", ") && (comma = strchr(comma, ',')); comma++)
        *comma = comma[1] == ' ' ? ',' : ' ';
}

static void take_comment(struct parser *parser, struct nor_span line)
{
    const char *colon = memchr(line.text, ':', line.length);
    size_t label = colon ? (size_t)(colon - line.text) + 1 : 0;
    struct nor_span text = {line.text + strspn(line.text, "#; "), label};
    if (*line.text == '#')
        keep(&parser->remark, line, 1);
    if (nor_span_starts_with(text, "Channels (")) {
        keep(&parser->channels, line, label);
        blank_commas_in_names(parser->channels);
    }
    if (nor_span_starts_with(text, "Samplerate") || nor_span_starts_with(text, "Sample rate") ||
        nor_span_starts_with(text, "META sample")) {
        char *rate = nor_print_new("%.*s", (int)(line.length - label), line.text + label);
        parser->timebase->sample_fs = nor_period_fs_of_rate(rate);
        free(rate);
    }
}

/* Below a heading that starts with the time, any line with as many fields is a row. */
static bool matches_time_heading(const struct parser *parser, size_t fields, char separator)
{
    struct nor_span heading = span_of(parser->heading ? parser->heading : "");
    return fields == nor_csv_count_fields(heading, separator) &&
           nor_span_starts_with(nor_csv_field_at(heading, separator, 0), "time");
}

static void take_heading(struct parser *parser, struct nor_span line, char separator)
{
    keep(&parser->heading, line, 0);
    parser->layout->separator = separator;
    parser->layout->columns = nor_csv_count_fields(line, separator);
}

static bool has_radixes(struct nor_span line, char separator)
{
    while (line.text)
        if (nor_span_starts_with(nor_csv_cut_field(&line, separator), radix_label))
            return true;
    return false;
}

/* Channels that are called 0, 1, 2... make a heading that looks like a row. */
static bool names_channels(const struct parser *parser, struct nor_span line, char separator)
{
    struct nor_span channels = span_of(parser->channels);
    struct nor_span name = nor_csv_field_at(channels, ',', nor_csv_count_fields(channels, ',') - 1);
    struct nor_span last =
        nor_csv_field_at(line, separator, nor_csv_count_fields(line, separator) - 1);
    return !nor_span_is(name, "0") && !nor_span_is(name, "1") && name.length == last.length &&
           memcmp(name.text, last.text, name.length) == 0;
}

static bool is_first_row(struct parser *parser, struct nor_span line, char separator)
{
    size_t fields = nor_csv_count_fields(line, separator);
    size_t channels = parser->channels ? nor_csv_count_fields(span_of(parser->channels), ',') : 0;
    if (has_row_shape(line, parser->layout->separator, parser->layout->columns))
        return true;
    if (!parser->heading && channels > 2 && names_channels(parser, line, separator))
        return false;
    if (!looks_like_values(line, separator))
        return matches_time_heading(parser, fields, separator);
    if (!parser->heading && !channels && parser->remark &&
        nor_csv_count_fields(span_of(parser->remark), separator) == fields)
        take_heading(parser, span_of(parser->remark), separator);
    if (parser->heading)
        return separator == parser->layout->separator &&
               fields + 1 >= nor_csv_count_fields(span_of(parser->heading), separator);
    parser->layout->separator = separator;
    return channels > 0 && fields >= channels;
}

static bool find_first_row(struct parser *parser, struct nor_span *line)
{
    struct nor_window *window = parser->window;
    window->line = 0;
    while (nor_csv_next_line(window, line) && window->line <= MOST_LINES &&
           !memchr(line->text, '\0', line->length)) {
        char separator = separator_of(*line);
        if (nor_csv_is_filler(parser->layout, *line) || nor_span_starts_with(*line, "META ")) {
            take_comment(parser, *line);
        } else if (nor_span_starts_with(*line, "\"; Sample")) {
            /* A spreadsheet has put the comment in quotes. */
            take_comment(parser, (struct nor_span){line->text + 1, line->length - 1});
        } else if (!separator) {
            continue;
        } else if (has_radixes(*line, separator)) {
            keep(&parser->radixes, *line, 0);
        } else if (is_first_row(parser, *line, separator)) {
            return true;
        } else if (!parser->heading || !looks_like_values(*line, separator)) {
            take_heading(parser, *line, separator);
        }
    }
    return nor_window_refuse(window, "this is not a VCD, FST or sigrok file, nor a CSV file with a "
                                     "line of signal names and rows of values");
}

/* ---- Columns ---- */

/* "Time [s]", "t (ns)", "time_ns", "time unit: ns", "nanoseconds", "Sample in Buffer", "Sample". */
static bool take_time_column(struct parser *parser, struct nor_span name)
{
    static const char *const counters[] = {"Sample in Buffer", "Sample", "Samples", "Sample Number",
                                           "Index"};
    for (size_t i = 0; i < sizeof counters / sizeof *counters; i++)
        parser->counts_samples |= nor_span_is(name, counters[i]);
    if (parser->counts_samples)
        return true;

    size_t end = name.length;
    while (end > 0 && strchr("])", name.text[end - 1]))
        end--;
    size_t start = end;
    while (start > 0 && !strchr("[(_:/ ", name.text[start - 1]))
        start--;
    int64_t unit_fs = nor_time_unit_fs(name.text + start, end - start);
    bool ends_in_brackets =
        end > 0 && end < name.length && !isdigit((unsigned char)name.text[end - 1]);
    bool says_time =
        nor_span_starts_with(name, "time") &&
        (unit_fs || ends_in_brackets || name.length == 4 || nor_span_is(name, "timestamp"));
    if (!says_time && !(unit_fs && (ends_in_brackets || (start == 0 && name.length > 3))))
        return false;
    parser->unit_fs = unit_fs;
    parser->from_signaltap = nor_span_starts_with(name, "time unit");
    return true;
}

static enum nor_radix radix_named(struct nor_span name)
{
    if (nor_span_starts_with(name, radix_label))
        name =
            (struct nor_span){name.text + strlen(radix_label), name.length - strlen(radix_label)};
    if (nor_span_is(name, "HEX"))
        return NOR_RADIX_HEX;
    if (nor_span_is(name, "BINARY") || nor_span_is(name, "OCTAL"))
        return nor_span_is(name, "OCTAL") ? NOR_RADIX_OCTAL : NOR_RADIX_BINARY;
    return nor_span_is(name, "UNSIGNED") || nor_span_is(name, "SIGNED") ? NOR_RADIX_DECIMAL
                                                                        : NOR_RADIX_UNSTATED;
}

static bool add_signal(struct parser *parser, size_t column, struct nor_span name,
                       struct nor_span value)
{
    if (name.length >= NOR_NAME_LIMIT_BYTES)
        return nor_window_fail(parser->window, "a name is longer than %d bytes",
                               NOR_NAME_LIMIT_BYTES);
    char *reference = nor_print_new("%.*s", (int)name.length, name.text);
    bool has_range;
    int32_t left, right;
    nor_split_range(reference, &has_range, &left, &right);
    uint64_t width = has_range ? 0 : nor_span_starts_with(value, "0x") ? UNRANGED_WIDTH : 1;
    /* SignalTap lists a group and also each of its bits, so the group is left out. */
    bool is_group = parser->from_signaltap && has_range && left != right;
    struct nor_signal *signal =
        is_group || !*reference
            ? NULL
            : nor_signals_add(parser->signals, parser->window, NOR_TOP_SCOPE, reference, width);
    if (signal)
        signal->column = (uint32_t)column;
    free(reference);
    return !parser->window->failed;
}

/* A further time column times the columns after it. A script may have numbered its name. */
static bool repeats_time_column(const struct parser *parser, struct nor_span name)
{
    const struct nor_csv_layout *layout = parser->layout;
    if (layout->time_column == NOR_NO_COLUMN || !parser->heading)
        return false;
    struct nor_span first =
        nor_csv_field_at(span_of(parser->heading), layout->separator, layout->time_column);
    return name.length >= first.length && memcmp(name.text, first.text, first.length) == 0 &&
           (name.length == first.length || name.text[first.length] == '.');
}

static void add_time_column(struct nor_csv_layout *layout, size_t time_column)
{
    if (!layout->own_times) {
        layout->own_times = nor_allocate_zeroed(layout->columns, sizeof *layout->own_times);
        for (size_t column = 0; column < time_column; column++)
            layout->own_times[column] = layout->time_column;
    }
    for (size_t column = time_column; column < layout->columns; column++)
        layout->own_times[column] = time_column;
}

/* Columns without names take them from sigrok's list in turn, so one too many shifts the rest. */
static bool check_no_name_is_left(const struct parser *parser, struct nor_span left,
                                  bool has_unnamed)
{
    return !has_unnamed || left.length == 0 ||
           nor_window_refuse(parser->window, "it names more channels than it has columns; if a "
                                             "channel has a comma in its name, rename it");
}

static bool take_columns(struct parser *parser, struct nor_span row)
{
    struct nor_csv_layout *layout = parser->layout;
    char separator = layout->separator;
    struct nor_span heading = span_of(parser->heading ? parser->heading : "");
    struct nor_span channels = span_of(parser->channels ? parser->channels : "");
    struct nor_span radixes = span_of(parser->radixes ? parser->radixes : "");
    size_t n_channels = nor_csv_count_fields(channels, ',');
    size_t n_radixes = nor_csv_count_fields(radixes, separator);
    bool has_unnamed = false;

    layout->columns = nor_csv_count_fields(parser->heading ? heading : row, separator);
    layout->radixes = nor_allocate_zeroed(layout->columns, sizeof *layout->radixes);
    if (!parser->heading && layout->columns > n_channels)
        return nor_window_fail(parser->window, "the row has more values than there are channels, "
                                               "and no heading; export it with labels");
    for (size_t column = 0; column < layout->columns; column++) {
        struct nor_span name = nor_csv_cut_field(&heading, separator);
        struct nor_span value = nor_csv_cut_field(&row, separator);
        /* ChipScoPy gives its gap marker no radix. */
        bool lacks_radix = n_radixes + 1 == layout->columns && nor_span_is(name, "GAP");
        if (radixes.text && !lacks_radix)
            layout->radixes[column] = radix_named(nor_csv_cut_field(&radixes, separator));
        if (!parser->radixes && layout->window_column != NOR_NO_COLUMN)
            layout->radixes[column] = NOR_RADIX_BY_LENGTH;

        if (layout->time_column == NOR_NO_COLUMN && take_time_column(parser, name)) {
            layout->time_column = column;
        } else if (repeats_time_column(parser, name)) {
            add_time_column(layout, column);
        } else if (nor_span_is(name, "Sample in Window")) {
            layout->window_column = column;
        } else {
            struct nor_span channel = nor_csv_cut_field(&channels, ',');
            bool is_unnamed = !parser->heading || nor_span_is(name, "logic");
            has_unnamed |= is_unnamed;
            if (!add_signal(parser, column, is_unnamed ? channel : name, value))
                return false;
        }
    }
    return check_no_name_is_left(parser, channels, has_unnamed);
}

/* ---- Time ---- */

/* Measures the rows in the window. `only_rises` says whether their times always rise. */
static struct nor_spacing measure_spacing(const struct parser *parser, size_t column,
                                          bool *only_rises)
{
    const struct nor_csv_layout *layout = parser->layout;
    const struct nor_window *window = parser->window;
    struct nor_span text = {window->next, (size_t)(window->end - window->next)};
    struct nor_spacing spacing = {0};
    int64_t previous = INT64_MAX, ticks;
    *only_rises = true;
    while (text.length > 0) {
        struct nor_span line = nor_csv_cut_line(&text);
        if (nor_csv_is_filler(layout, line))
            continue;
        if (!nor_csv_read_ticks(layout, nor_csv_field_at(line, layout->separator, column),
                                &ticks)) {
            *only_rises = false;
            continue;
        }
        if (ticks > previous)
            nor_spacing_add(&spacing, ticks - previous);
        *only_rises &= ticks > previous || previous == INT64_MAX;
        previous = ticks;
    }
    return spacing;
}

static struct nor_spacing spacing_of_times(const struct parser *parser)
{
    const struct nor_csv_layout *layout = parser->layout;
    bool only_rises;
    struct nor_spacing all = measure_spacing(parser, layout->time_column, &only_rises);
    for (size_t column = 0; layout->own_times && column < layout->columns; column++) {
        if (layout->own_times[column] != column)
            continue;
        struct nor_spacing own = measure_spacing(parser, column, &only_rises);
        if (own.smallest > 0) {
            int64_t smallest =
                all.smallest && all.smallest < own.smallest ? all.smallest : own.smallest;
            nor_spacing_add(&all, own.divisor);
            all.smallest = smallest;
        }
    }
    return all;
}

/*
 * Without a time column, each row is taken for one sample. That would be wrong for a file whose
 * first column holds uneven times under a name that is not known here, so such a file is refused.
 */
static bool check_rows_are_samples(const struct parser *parser)
{
    bool only_rises;
    struct nor_spacing spacing = measure_spacing(parser, 0, &only_rises);
    const struct nor_signal *first = parser->signals->list;
    bool is_bus = parser->signals->count > 0 && first->column == 0 && first->width > 1;
    return is_bus || !only_rises || spacing.largest == spacing.smallest ||
           nor_window_refuse(parser->window,
                             "its first column seems to hold times; " NAME_THE_TIME);
}

/*
 * sigrok counts in the largest unit that does not exceed its period. libsigrok 0.5 rounds the
 * period down to that unit and then adds it up, so its times drift, and the tick must make up for
 * that.
 */
static void time_as_sigrok(struct parser *parser)
{
    struct nor_timebase *timebase = parser->timebase;
    int64_t unit_fs = NOR_FS_PER_S;
    while (unit_fs > timebase->sample_fs)
        unit_fs /= 1000;
    int64_t units_per_sample = timebase->sample_fs / unit_fs;
    bool adds_up = spacing_of_times(parser).divisor % units_per_sample == 0;
    timebase->tick_fs = adds_up ? timebase->sample_fs / units_per_sample : unit_fs;
    timebase->sample_fs += adds_up ? 0 : unit_fs;
}

static void time_by_column(struct parser *parser, struct nor_span row)
{
    struct nor_csv_layout *layout = parser->layout;
    struct nor_timebase *timebase = parser->timebase;
    struct nor_span first = nor_csv_field_at(row, layout->separator, layout->time_column);
    struct nor_csv_time time;
    if (memchr(first.text, ':', first.length) && nor_csv_read_time(first, &time))
        layout->origin = time.whole;

    timebase->tick_fs = parser->unit_fs < NOR_FS_PER_PS ? parser->unit_fs : NOR_FS_PER_PS;
    layout->ticks_per_unit = parser->unit_fs / timebase->tick_fs;
    timebase->spacing = spacing_of_times(parser);
    int64_t step = nor_spacing_period(&timebase->spacing, timebase->tick_fs);
    if (parser->from_signaltap && step == layout->ticks_per_unit) {
        timebase->tick_fs = 0;
        timebase->counts_samples = true;
        layout->ticks_per_unit = 1;
    } else if (!timebase->sample_fs) {
        nor_timebase_infer(timebase);
        timebase->sample_is_inferred &= !parser->from_signaltap;
    }
}

static bool take_timebase(struct parser *parser, struct nor_span row)
{
    struct nor_timebase *timebase = parser->timebase;
    bool has_no_times = parser->layout->time_column == NOR_NO_COLUMN;
    if (has_no_times && !check_rows_are_samples(parser))
        return false;
    timebase->is_capture = true;
    timebase->counts_samples = has_no_times || parser->counts_samples;
    if (timebase->counts_samples)
        timebase->tick_fs = timebase->sample_fs;
    else if (parser->channels && timebase->sample_fs)
        time_as_sigrok(parser);
    else if (parser->unit_fs)
        time_by_column(parser, row);
    else
        return nor_window_refuse(parser->window, "its time column has no unit; " NAME_THE_TIME);
    return true;
}

bool nor_csv_read_header(struct nor_window *window, struct nor_signals *signals,
                         struct nor_timebase *timebase, struct nor_csv_layout *layout)
{
    struct parser parser = {
        .window = window, .signals = signals, .timebase = timebase, .layout = layout};
    struct nor_span row;
    *layout = (struct nor_csv_layout){
        .time_column = NOR_NO_COLUMN, .window_column = NOR_NO_COLUMN, .ticks_per_unit = 1};

    bool good = find_first_row(&parser, &row) && take_columns(&parser, row);
    if (good) {
        window->next -= window->next - row.text;
        window->line--;
        good = take_timebase(&parser, row);
    }
    free(parser.heading);
    free(parser.remark);
    free(parser.channels);
    free(parser.radixes);
    return good;
}
