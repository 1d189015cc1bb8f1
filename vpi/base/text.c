#include "base/text.h"

#include "norsim.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_COMPARED = 40 };

struct phrase nor_phrase(const char *format, ...)
{
    struct phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

struct phrase nor_text_ns(int64_t time_ps)
{
    uint64_t size_ps = time_ps < 0 ? 0 - (uint64_t)time_ps : (uint64_t)time_ps;
    return nor_phrase("%s%" PRIu64 ".%03" PRIu64 " ns", time_ps < 0 ? "-" : "", size_ps / NORSIM_NS,
                      size_ps % NORSIM_NS);
}

struct phrase nor_text_duration(int64_t time_ps)
{
    static const char *const units[] = {"ns", "us", "ms", "s"};
    size_t unit = 0;
    for (; time_ps >= 1000000 && unit + 1 < sizeof units / sizeof *units; unit++)
        time_ps /= 1000;
    int decimals = 3;
    int64_t fraction = time_ps % 1000;
    for (; decimals > 0 && fraction % 10 == 0; decimals--)
        fraction /= 10;
    return nor_phrase("%" PRId64 "%s%.*" PRId64 " %s", time_ps / 1000, decimals ? "." : "",
                      decimals, fraction, units[unit]);
}

void nor_text_append(char *buffer, size_t size, const char *format, ...)
{
    size_t used = strlen(buffer);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(buffer + used, size - used, format, arguments);
    va_end(arguments);
}

void nor_text_flatten(char *text)
{
    for (; *text; text++)
        if ((unsigned char)*text < ' ' || *text == '\x7f')
            *text = '?';
}

char *nor_text_copy(const char *text)
{
    size_t size = strlen(text) + 1;
    char *copy = malloc(size);
    return copy ? memcpy(copy, text, size) : NULL;
}

bool nor_text_same(const char *a, const char *b)
{
    while (*a && nor_lower(*a) == nor_lower(*b)) {
        a++;
        b++;
    }
    return nor_lower(*a) == nor_lower(*b);
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

size_t nor_text_distance(const char *a, const char *b)
{
    size_t row[LONGEST_COMPARED + 1];
    size_t length = least(strlen(b), LONGEST_COMPARED);
    for (size_t column = 0; column <= length; column++)
        row[column] = column;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t column = 1; column <= length; column++) {
            size_t changed = diagonal + (nor_lower(*a) != nor_lower(b[column - 1]));
            diagonal = row[column];
            row[column] = least(changed, least(row[column], row[column - 1]) + 1);
        }
    }
    return row[length];
}

char *nor_text_next_word(char **rest, const char *separators)
{
    char *word = *rest + strspn(*rest, separators);
    if (!*word)
        return NULL;
    char *from = word;
    char *to = word;
    for (bool quoted = false; *from && (quoted || !strchr(separators, *from)); from++) {
        if (*from == '"')
            quoted = !quoted;
        else
            *to++ = *from;
    }
    *rest = *from ? from + 1 : from;
    *to = '\0';
    return word;
}

/* ---- Numbers ---- */

bool nor_text_read_digits(const char **text, unsigned base, uint64_t maximum, uint64_t *number)
{
    const char *first = *text;
    for (*number = 0; nor_digit_value(**text) < base; (*text)++) {
        unsigned digit = nor_digit_value(**text);
        if (digit > maximum || *number > (maximum - digit) / base)
            return false;
        *number = *number * base + digit;
    }
    return *text != first;
}

bool nor_text_to_number(const char *text, uint64_t maximum, uint64_t *number)
{
    bool hexadecimal = text[0] == '0' && nor_lower(text[1]) == 'x';
    text += hexadecimal ? 2 : 0;
    return nor_text_read_digits(&text, hexadecimal ? 16 : 10, maximum, number) && !*text;
}

static uint64_t unit_ps(const char *name)
{
    static const char *const units[] = {"ps", "ns", "us", "ms", "s"};
    uint64_t size_ps = 1;
    for (size_t unit = 0; unit < sizeof units / sizeof *units; unit++, size_ps *= 1000)
        if (nor_text_same(name, units[unit]))
            return size_ps;
    return 0;
}

bool nor_text_to_time(const char *text, int64_t *time_ps)
{
    uint64_t place_ps = unit_ps(text + strspn(text, "0123456789."));
    uint64_t total_ps = 0;
    if (!place_ps || !nor_text_read_digits(&text, 10, 1000 * NORSIM_S / place_ps, &total_ps))
        return false;
    total_ps *= place_ps;
    if (*text == '.') {
        for (text++; nor_digit_value(*text) < 10; text++) {
            place_ps /= 10;
            if (!place_ps && *text != '0')
                return false;
            total_ps += nor_digit_value(*text) * place_ps;
        }
    }
    *time_ps = (int64_t)total_ps;
    return *text != '.';
}

double nor_text_read_hertz(const char *text, const char **unit)
{
    static const char prefixes[] = "kmg"; /* "m" is mega too, since no clock runs at millihertz */
    static const double factors[] = {1e3, 1e6, 1e9};
    char *end = NULL;
    double number = strtod(text, &end);
    end += strspn(end, " ");
    const char *prefix = *end ? strchr(prefixes, nor_lower(*end)) : NULL;
    *unit = prefix ? end + 1 : end;
    return prefix ? number * factors[prefix - prefixes] : number;
}

/* ---- UTF-8 ---- */

static size_t length_from_first_byte(unsigned char first)
{
    if (first < 0x80)
        return 1;
    if (first < 0xC0 || first >= 0xF8)
        return 0;
    if (first < 0xE0)
        return 2;
    return first < 0xF0 ? 3 : 4;
}

/* Rules out overlong forms, surrogates and values past the end of Unicode. */
static bool is_well_formed(uint32_t code_point, size_t length)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    bool is_surrogate = code_point >= 0xD800 && code_point <= 0xDFFF;
    return code_point >= smallest[length] && code_point <= 0x10FFFF && !is_surrogate;
}

size_t nor_utf8_decode(const char *text, uint32_t *code_point)
{
    const unsigned char *bytes = (const unsigned char *)text;
    size_t length = length_from_first_byte(bytes[0]);

    *code_point = length > 1 ? bytes[0] & (0x7FU >> length) : bytes[0];
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *code_point = *code_point << 6 | (bytes[i] & 0x3FU);
    }
    return is_well_formed(*code_point, length) ? length : 0;
}

bool nor_utf8_is_harmful(uint32_t code_point)
{
    static const uint32_t ranges[][2] = {
        {0x0000, 0x001F}, /* C0 controls */
        {0x007F, 0x009F}, /* DEL and C1 controls */
        {0x200E, 0x200F}, /* direction marks */
        {0x2028, 0x202E}, /* line separators, direction overrides */
        {0x2066, 0x2069}, /* direction isolates */
        {0xFFFE, 0xFFFF}, /* not allowed in XML */
    };
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (code_point >= ranges[i][0] && code_point <= ranges[i][1])
            return true;
    return false;
}

bool nor_utf8_is_harmless(const char *text)
{
    uint32_t code_point = 0;
    for (size_t length = 0; *text; text += length)
        if ((length = nor_utf8_decode(text, &code_point)) == 0 || nor_utf8_is_harmful(code_point))
            return false;
    return true;
}

void nor_utf8_flatten(char *text)
{
    char *kept = text;
    while (*text) {
        uint32_t code_point = 0;
        size_t length = nor_utf8_decode(text, &code_point);
        if (length == 0 || nor_utf8_is_harmful(code_point)) {
            *kept++ = '?';
            text += length ? length : 1;
        } else {
            while (length-- > 0)
                *kept++ = *text++;
        }
    }
    *kept = '\0';
}
