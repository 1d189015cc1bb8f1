/*
 * What the files of this folder share. A recording passes through four stages:
 *
 *   stream.c       unpacks the file into bytes
 *   window.c       shows those bytes as whole lines of text
 *   vcd*.c, csv*.c read the header into a list of signals, and the rest into levels and times
 *   recording.c    converts the times to picoseconds, and finds an analyser's gaps
 *
 * The samples of a sigrok session are not text, so session.c takes them straight from the stream.
 */
#ifndef NOR_REPLAY_READ_READ_H
#define NOR_REPLAY_READ_READ_H

#include <string.h>

#include "replay/memory.h"
#include "replay/read/recording.h"

/* ---- stream.c ---- */

/* "-" is standard input. NULL on failure. `name` is for messages, and must outlive the stream. */
struct nor_stream *nor_stream_open(const char *path, const char *name, nor_failure *failure);
void nor_stream_close(struct nor_stream *stream);

/* Gives fewer bytes than asked only at the end, and -1 on failure. */
ssize_t nor_stream_read(struct nor_stream *stream, char *bytes, size_t count, nor_failure *failure);

/* Starts again, with what sigrok-cli makes of a session in this output format. */
bool nor_stream_export(struct nor_stream *stream, const char *format, nor_failure *failure);

/*
 * Has unzip test each member of a session, and count the bytes of its logic samples. The count is
 * -1 on a machine without unzip. The stream must then be started again.
 */
bool nor_stream_test_archive(struct nor_stream *stream, int64_t *logic_bytes, nor_failure *failure);

/* Whether the packed data ended before its end mark. */
bool nor_stream_was_cut(const struct nor_stream *stream);

/* ---- foreign.c ---- */

/* What a file that starts with these bytes is, and how to convert it. NULL if it is not known. */
const char *nor_foreign_file_advice(const char *bytes, size_t count);
const char *nor_foreign_archive_advice(const char *bytes, size_t count);

/* ---- spacing.c ---- */

void nor_spacing_add(struct nor_spacing *spacing, int64_t interval);

/* The sampling period that the intervals suggest, in ticks. */
int64_t nor_spacing_period(const struct nor_spacing *spacing, int64_t tick_fs);

/* Takes the period from the spacing of the file's first times. */
void nor_timebase_infer(struct nor_timebase *timebase);

/* Those may show only a slow signal, so any later interval can shorten an inferred period. */
void nor_timebase_refine(struct nor_timebase *timebase, int64_t interval);

/* ---- levels.c ---- */

/* What each of Verilog's four and VHDL's nine digits means. Any other character has 0. */
extern const uint8_t nor_digit_meanings[256];

#define NOR_EACH_BYTE UINT64_C(0x0101010101010101)

/* Loads eight characters, with the first in the low byte. */
static inline uint64_t nor_load_eight(const char *text)
{
    uint64_t word;
    memcpy(&word, text, sizeof word);
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

static inline void nor_tap_drive(const struct nor_tap *tap, struct nor_lines bits,
                                 struct nor_levels *levels)
{
    struct nor_lines *lines = &levels->groups[tap->group];
    uint32_t mask = nor_low_bits(tap->count) << tap->to_bit;
    uint32_t high = tap->inverted ? ~(bits.high | bits.unknown) : bits.high;
    lines->high ^= (lines->high ^ high << tap->to_bit) & mask;
    lines->unknown ^= (lines->unknown ^ bits.unknown << tap->to_bit) & mask;
    lines->floating ^= (lines->floating ^ bits.floating << tap->to_bit) & mask;
}

/*
 * Drives a tap from a value in Verilog's four or VHDL's nine digits, which may be shorter than its
 * signal. False if the tap needs a character that is no such digit. The value must lie in a buffer
 * that allows eight bytes to be loaded from any of its digits.
 */
bool nor_tap_drive_binary(const struct nor_tap *tap, const char *digits, size_t count,
                          struct nor_levels *levels);

/* ---- vcd_header.c and vcd.c ---- */

/* Moves the window to its next word. False at the end of the text. */
static inline bool nor_vcd_find_word(struct nor_window *window)
{
    do {
        for (; window->next < window->end; window->next++) {
            if ((unsigned char)*window->next > ' ' || *window->next == '\0')
                return true;
            window->line += *window->next == '\n';
        }
    } while (nor_window_extend(window));
    return false;
}

/* Moves past the next $end, and says whether a word was "limit". False if the text ends first. */
bool nor_vcd_skip_to_end(struct nor_window *window, bool *names_limit);

/* Call once the header is read and the taps are set. Free the result. */
struct nor_vcd *nor_vcd_start(struct nor_wave_reader *reader);
enum nor_step nor_vcd_next(struct nor_vcd *vcd);

/* ---- session.c ---- */

/* Reads the header, from a window that has just been opened. NULL after a failure. */
struct nor_session *nor_session_open(struct nor_wave_reader *reader);
void nor_session_close(struct nor_session *session);

/* Call once the taps are set. */
void nor_session_start(struct nor_session *session);
enum nor_step nor_session_next(struct nor_session *session);

/* ---- csv_fields.c ---- */

enum { NOR_CSV_NUMBER_LIMIT_BITS = 4096 }; /* as wide as the probe of an ILA */

struct nor_span {
    const char *text;
    size_t length;
};

/* Takes the first line off `text`, which must end with a line end, and returns it without one. */
struct nor_span nor_csv_cut_line(struct nor_span *text);

/* The window's next line. False at the end. `window->line` is then the number of that line. */
bool nor_csv_next_line(struct nor_window *window, struct nor_span *line);

/* Takes a field off the line, without its quotes and blanks. The last sets `line->text` to NULL. */
struct nor_span nor_csv_cut_field(struct nor_span *line, char separator);

/* Empty fields at the end of the line do not count. */
size_t nor_csv_count_fields(struct nor_span line, char separator);

struct nor_span nor_csv_field_at(struct nor_span line, char separator, size_t column);

/* Letter case is ignored. */
bool nor_span_starts_with(struct nor_span span, const char *start);
bool nor_span_is(struct nor_span span, const char *text);

/* A decimal number or an ISO 8601 time stamp: its whole part, and the rest in units of 1e-15. */
struct nor_csv_time {
    int64_t whole;
    int64_t fraction;
};

bool nor_csv_read_time(struct nor_span field, struct nor_csv_time *time);

enum nor_radix {
    NOR_RADIX_UNSTATED,  /* each value must show its radix, as "0x" does */
    NOR_RADIX_BY_LENGTH, /* binary or hexadecimal, with every leading zero */
    NOR_RADIX_BINARY,
    NOR_RADIX_OCTAL,
    NOR_RADIX_DECIMAL,
    NOR_RADIX_HEX
};

/* False if the field is not a value of this width. */
bool nor_csv_drive_tap(const struct nor_tap *tap, struct nor_span field, enum nor_radix radix,
                       uint32_t width, struct nor_levels *levels);

/* ---- csv_header.c and csv.c ---- */

#define NOR_NO_COLUMN SIZE_MAX

#define NOR_EXPORT_AGAIN "export it again, and keep every digit of its times"

struct nor_csv_layout {
    char separator;
    size_t columns;
    enum nor_radix *radixes; /* of each column; free it */
    size_t time_column;      /* without one, each row is one sample */
    size_t window_column;    /* counts the samples of each capture from 0 */
    int64_t ticks_per_unit;  /* of the time column */
    int64_t origin;          /* in that column's units; subtracted from every time */
    size_t *own_times;       /* the time column of each column, if there are several; free it */
};

/* Leaves the window at the first row. False after a failure. */
bool nor_csv_read_header(struct nor_window *window, struct nor_signals *signals,
                         struct nor_timebase *timebase, struct nor_csv_layout *layout);

/* Whether the line is empty, or a comment. */
bool nor_csv_is_filler(const struct nor_csv_layout *layout, struct nor_span line);

/* False if the field is not a time, or is out of range. */
bool nor_csv_read_ticks(const struct nor_csv_layout *layout, struct nor_span field, int64_t *ticks);

/* Call once the header is read and the taps are set. */
struct nor_csv *nor_csv_start(struct nor_wave_reader *reader, const struct nor_csv_layout *layout);
enum nor_step nor_csv_next(struct nor_csv *csv);
void nor_csv_close(struct nor_csv *csv);

/* ---- csv_channels.c: add every change of every tap, rewind, and then take the steps ---- */

struct nor_csv_channels *nor_csv_channels_open(struct nor_wave_reader *reader);
void nor_csv_channels_close(struct nor_csv_channels *channels);

/* `levels` has the tap's new value. False after a failure. */
bool nor_csv_channels_add(struct nor_csv_channels *channels, size_t tap, int64_t ticks,
                          const struct nor_levels *levels);
void nor_csv_channels_end(struct nor_csv_channels *channels, size_t tap);
void nor_csv_channels_rewind(struct nor_csv_channels *channels, bool was_cut);
enum nor_step nor_csv_channels_next(struct nor_csv_channels *channels);

#endif
