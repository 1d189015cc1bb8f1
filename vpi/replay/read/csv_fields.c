/* The lines and fields of a CSV file, and the times and values in them. */
#define _POSIX_C_SOURCE 200809L

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "replay/read/read.h"

/* ---- Lines and fields ---- */

struct nor_span nor_csv_cut_line(struct nor_span *text)
{
    struct nor_span line = {text->text, strcspn(text->text, "\r\n")};
    while (!nor_is_line_end(line.text[line.length])) /* strcspn stopped at a zero byte */
        line.length += 1 + strcspn(line.text + line.length + 1, "\r\n");
    size_t used = line.length + 1;
    used += used < text->length && line.text[used - 1] == '\r' && line.text[used] == '\n';
    text->text += used;
    text->length -= used;
    return line;
}

bool nor_csv_next_line(struct nor_window *window, struct nor_span *line)
{
    window->line++;
    if (window->next == window->end && !nor_window_extend(window))
        return false;
    struct nor_span rest = {window->next, (size_t)(window->end - window->next)};
    *line = nor_csv_cut_line(&rest);
    window->next = window->end - rest.length;
    return true;
}

static bool is_blank(char character, char separator)
{
    return character == ' ' || (character == '\t' && separator != '\t');
}

/* Vivado escapes nothing, so a quote ends its field only if the separator follows. */
static const char *closing_quote(const char *quote, const char *end, char separator)
{
    for (const char *next = quote + 1; next < end; next++) {
        const char *after = next + 1;
        while (*next == '"' && after < end && *after == ' ' && separator != ' ')
            after++;
        if (*next == '"' && (after == end || *after == separator))
            return next;
    }
    return NULL;
}

struct nor_span nor_csv_cut_field(struct nor_span *line, char separator)
{
    if (!line->text)
        return (struct nor_span){"", 0};
    const char *start = line->text, *end = start + line->length;
    while (start < end && is_blank(*start, separator))
        start++;
    const char *quote = start < end && *start == '"' ? closing_quote(start, end, separator) : NULL;
    const char *stop = quote ? quote : start;
    while (stop < end && *stop != separator)
        stop++;
    *line =
        stop < end ? (struct nor_span){stop + 1, (size_t)(end - stop - 1)} : (struct nor_span){0};

    if (quote) {
        start++;
        stop = quote;
    }
    while (start < stop && *start == ' ')
        start++;
    while (stop > start && is_blank(stop[-1], separator))
        stop--;
    return (struct nor_span){start, (size_t)(stop - start)};
}

size_t nor_csv_count_fields(struct nor_span line, char separator)
{
    size_t count = 0;
    for (size_t seen = 1; line.text; seen++)
        if (nor_csv_cut_field(&line, separator).length > 0)
            count = seen;
    return count;
}

struct nor_span nor_csv_field_at(struct nor_span line, char separator, size_t column)
{
    for (; column > 0; column--)
        nor_csv_cut_field(&line, separator);
    return nor_csv_cut_field(&line, separator);
}

bool nor_span_starts_with(struct nor_span span, const char *start)
{
    return span.length >= strlen(start) && strncasecmp(span.text, start, strlen(start)) == 0;
}

bool nor_span_is(struct nor_span span, const char *text)
{
    return span.length == strlen(text) && nor_span_starts_with(span, text);
}

/* ---- Times ---- */

enum { FRACTION_DIGITS = 15, WHOLE_DIGITS = 18 };

static bool add_digit(struct nor_csv_time *time, int digit, long power)
{
    int64_t place = 1;
    if (digit == 0 || power < -FRACTION_DIGITS || power >= WHOLE_DIGITS)
        return digit == 0 || power < 0;
    for (long i = power < 0 ? power + FRACTION_DIGITS : power; i > 0; i--)
        place *= 10;
    *(power < 0 ? &time->fraction : &time->whole) += digit * place;
    return true;
}

static const char *skip_digits(const char *next, const char *end)
{
    while (next < end && isdigit((unsigned char)*next))
        next++;
    return next;
}

/* A double would lose the picoseconds of a long capture. Returns the number's end, or NULL. */
static const char *read_decimal(const char *next, const char *end, struct nor_csv_time *time)
{
    const char *point = skip_digits(next, end);
    bool has_point = point < end && (*point == '.' || *point == ',');
    const char *stop = has_point ? skip_digits(point + 1, end) : point;
    char *after = (char *)stop;
    long exponent = 0;
    if (stop - next == has_point)
        return NULL;
    if (stop + 1 < end && tolower((unsigned char)*stop) == 'e')
        exponent = strtol(stop + 1, &after, 10);
    if (exponent < -99 || exponent > 99)
        return NULL;

    *time = (struct nor_csv_time){0};
    for (long power = point - next - 1 + exponent; next < stop; next++)
        if (next != point && !add_digit(time, *next - '0', power--))
            return NULL;
    return after;
}

static int two_digits(const char *text)
{
    return (text[0] - '0') * 10 + text[1] - '0';
}

/* "2025-01-31T12:00:00.000000020+00:00", as Saleae's Logic 2 can write it. The zone is ignored. */
static bool read_time_stamp(struct nor_span field, struct nor_csv_time *time)
{
    static const char form[] = "0000-00-00T00:00:";
    const char *text = field.text;
    for (size_t i = 0; i < strlen(form); i++)
        if (i >= field.length || (form[i] == '0' ? !isdigit((unsigned char)text[i])
                                                 : text[i] != form[i] && text[i] != ' '))
            return false;
    if (!read_decimal(text + strlen(form), text + field.length, time) || time->whole > 60)
        return false;

    /* With years that start in March, the leap day comes last. */
    int64_t month = (two_digits(text + 5) + 9) % 12;
    int64_t year = 100 * two_digits(text) + two_digits(text + 2) - month / 10;
    int64_t day = 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 +
                  two_digits(text + 8);
    time->whole += ((day * 24 + two_digits(text + 11)) * 60 + two_digits(text + 14)) * 60;
    return true;
}

bool nor_csv_read_time(struct nor_span field, struct nor_csv_time *time)
{
    const char *end = field.text + field.length;
    bool has_sign = field.length > 0 && (*field.text == '-' || *field.text == '+');
    if (read_decimal(field.text + has_sign, end, time) != end)
        return read_time_stamp(field, time);
    if (*field.text == '-')
        *time = (struct nor_csv_time){-time->whole, -time->fraction};
    return true;
}

/* ---- Values ---- */

/* Also takes a mark such as "0x" off the field. */
static enum nor_radix radix_of(struct nor_span *field, enum nor_radix stated, uint32_t width)
{
    bool is_hex = nor_span_starts_with(*field, "0x");
    if (stated > NOR_RADIX_BY_LENGTH)
        return stated;
    if (stated == NOR_RADIX_BY_LENGTH && field->length == (width + 3) / 4)
        return NOR_RADIX_HEX;
    if (field->length > 2 && (is_hex || nor_span_starts_with(*field, "0b"))) {
        *field = (struct nor_span){field->text + 2, field->length - 2};
        return is_hex ? NOR_RADIX_HEX : NOR_RADIX_BINARY;
    }
    /* 0, 1, X and Z mean the same in any radix. */
    if (field->length == width || field->length == 1)
        return NOR_RADIX_BINARY;
    if (tolower((unsigned char)field->text[field->length - 1]) != 'h')
        return NOR_RADIX_UNSTATED;
    field->length--;
    return NOR_RADIX_HEX;
}

/* These two write binary digits backwards from `end`, and return their count or 0. */
static size_t digits_to_binary(struct nor_span field, unsigned digit_bits, char *end, size_t room)
{
    size_t count = 0;
    for (size_t i = field.length; i-- > 0 && count + digit_bits <= room;) {
        int digit = tolower((unsigned char)field.text[i]);
        int value = isdigit(digit) ? digit - '0' : isxdigit(digit) ? digit - 'a' + 10 : -1;
        if (value >= 1 << digit_bits || (value < 0 && digit != 'x' && digit != 'z'))
            return 0;
        for (unsigned bit = 0; bit < digit_bits; bit++)
            *(end - ++count) = (char)(value < 0 ? digit : '0' + (value >> bit & 1));
    }
    return count;
}

static size_t decimal_to_binary(struct nor_span field, char *end)
{
    bool negative = *field.text == '-';
    uint64_t number = 0;
    if (tolower((unsigned char)*field.text) == 'x') {
        end[-1] = 'x';
        return 1;
    }
    for (size_t i = negative; i < field.length; i++) {
        unsigned digit = (unsigned)(field.text[i] - '0');
        if (digit > 9 || number > (UINT64_MAX - digit) / 10)
            return 0;
        number = 10 * number + digit;
    }
    number = negative ? -number : number;
    for (int bit = 0; bit < 64; bit++)
        end[-1 - bit] = (char)('0' + (number >> bit & 1));
    return 64;
}

/* The bits above the width must be 0, the sign of a negative number, or unknown. */
static bool fits(const char *bits, size_t count, uint32_t width, bool is_negative)
{
    for (size_t i = 0; i + width < count; i++)
        if (bits[i] == (is_negative ? '0' : '1'))
            return false;
    return true;
}

/* Scripts that hold every column as real numbers write "1.0" or "1.000e+00" for a line. */
static struct nor_span as_level(struct nor_span field)
{
    static const char levels[2][NOR_WINDOW_SLACK_BYTES] = {"0", "1"};
    struct nor_csv_time number;
    bool is_level = nor_csv_read_time(field, &number) && number.fraction == 0 &&
                    (number.whole == 0 || number.whole == 1);
    return is_level ? (struct nor_span){levels[number.whole], 1} : field;
}

bool nor_csv_drive_tap(const struct nor_tap *tap, struct nor_span field, enum nor_radix radix,
                       uint32_t width, struct nor_levels *levels)
{
    enum { ROOM = NOR_CSV_NUMBER_LIMIT_BITS + 4 };
    char bits[ROOM + NOR_WINDOW_SLACK_BYTES];
    char *end = memset(bits + ROOM, 0, NOR_WINDOW_SLACK_BYTES);
    if (field.length == 0)
        return false;
    if (width == 1 && field.length > 1)
        field = as_level(field);
    radix = field.length == 1 && width == 1 ? NOR_RADIX_BINARY : radix_of(&field, radix, width);
    if (radix == NOR_RADIX_BINARY)
        return field.length <= width && nor_tap_drive_binary(tap, field.text, field.length, levels);
    if (radix == NOR_RADIX_UNSTATED || width > NOR_CSV_NUMBER_LIMIT_BITS)
        return false;
    size_t count = radix == NOR_RADIX_DECIMAL
                       ? decimal_to_binary(field, end)
                       : digits_to_binary(field, radix == NOR_RADIX_HEX ? 4 : 3, end, ROOM);
    return count > 0 && fits(end - count, count, width, *field.text == '-') &&
           nor_tap_drive_binary(tap, end - count, count, levels);
}
