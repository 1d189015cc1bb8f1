/*
 * The words, numbers and units of a value in a part file. Decimal fractions are converted with
 * integers, so that 13.5 ns is exactly 13500 ps in every locale.
 */
#include "parts/internal.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

struct unit {
    const char *name;
    uint64_t size;
};

static const struct unit time_units[] = {
    {"s", NOR_S},   {"ms", NOR_MS},   {"us", NOR_US},   {"ns", NOR_NS},   {"ps", 1},
    {"sec", NOR_S}, {"msec", NOR_MS}, {"usec", NOR_US}, {"nsec", NOR_NS}, {0},
};

/* clang-format off */
static const struct unit size_units[] = {
    {"B", 1},         {"byte", 1},        {"bytes", 1},       {"word", 2},      {"words", 2},
    {"KiB", 1 << 10}, {"KB", 1 << 10},    {"Kbyte", 1 << 10}, {"Kbytes", 1 << 10},
    {"KW", 2 << 10},  {"Kword", 2 << 10}, {"Kwords", 2 << 10},
    {"MiB", 1 << 20}, {"MB", 1 << 20},    {"Mbyte", 1 << 20}, {"Mbytes", 1 << 20},
    {"Kbit", 1 << 7}, {"Mbit", 1 << 17},  {"Gbit", 1 << 27},
    {0},
};
/* clang-format on */

bool nor_scan_fail(struct scanner *in, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!*in->problem)
        (void)vsnprintf(in->problem, sizeof in->problem, format, arguments);
    va_end(arguments);
    return false;
}

static void skip_spaces(struct scanner *in)
{
    in->at += strspn(in->at, " ");
}

static struct phrase next_word(const struct scanner *in)
{
    size_t length = 1 + strcspn(in->at + 1, " ,");
    return nor_phrase("%.*s", length < 40 ? (int)length : 40, in->at);
}

bool nor_scan_expected(struct scanner *in, const char *what)
{
    if (nor_scan_is_done(in))
        return nor_scan_fail(in, "expected %s at the end of the line", what);
    return nor_scan_fail(in, "expected %s, not '%s'", what, next_word(in).text);
}

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static bool is_in_word(char letter)
{
    return is_digit(letter) || (nor_lower(letter) >= 'a' && nor_lower(letter) <= 'z') ||
           letter == '_' || letter == '/';
}

bool nor_scan_word(struct scanner *in, const char *word)
{
    skip_spaces(in);
    const char *at = in->at;
    for (; *word; word++, at++)
        if (nor_lower(*word) != nor_lower(*at))
            return false;
    if (is_in_word(*at))
        return false;
    in->at = at;
    return true;
}

bool nor_scan_mark(struct scanner *in, char mark)
{
    skip_spaces(in);
    bool found = nor_lower(*in->at) == mark;
    in->at += found;
    return found;
}

bool nor_scan_is_done(struct scanner *in)
{
    skip_spaces(in);
    return !*in->at;
}

bool nor_scan_more(struct scanner *in)
{
    nor_scan_mark(in, ',');
    return !nor_scan_is_done(in);
}

/* ---- Numbers ---- */

bool nor_scan_count(struct scanner *in, uint32_t least, uint32_t most, uint32_t *count)
{
    uint64_t number = 0;
    skip_spaces(in);
    const char *end = in->at;
    if (!nor_text_read_digits(&end, 10, most, &number) || *end == '.' || number < least)
        return nor_scan_expected(
            in, nor_phrase("a whole number from %" PRIu32 " to %" PRIu32, least, most).text);
    in->at = end;
    *count = (uint32_t)number;
    return true;
}

bool nor_scan_hex(struct scanner *in, uint32_t most, bool bare, uint32_t *number)
{
    uint64_t value = 0;
    skip_spaces(in);
    bool prefixed = in->at[0] == '0' && nor_lower(in->at[1]) == 'x';
    const char *end = in->at + (prefixed ? 2 : 0);
    bool is_in_range = nor_text_read_digits(&end, 16, most, &value);
    bool suffixed = nor_lower(*end) == 'h';
    if (!is_in_range || is_in_word(end[suffixed]))
        return nor_scan_expected(
            in, nor_phrase("a hexadecimal number up to %02" PRIX32 "h", most).text);
    if (!prefixed && !suffixed && !bare && value > 9)
        return nor_scan_fail(in, "write %s as 0x%s or %sh, since it is taken as hexadecimal",
                             next_word(in).text, next_word(in).text, next_word(in).text);
    in->at = end + suffixed;
    *number = (uint32_t)value;
    return true;
}

/* ---- Quantities ---- */

static const struct unit *scan_unit(struct scanner *in, const struct unit *units)
{
    while (units->name && !nor_scan_word(in, units->name))
        units++;
    return units->name ? units : NULL;
}

/* Returns false if the product is not a whole number. An overflow gives UINT64_MAX. */
static bool multiply(const char *at, uint64_t unit, uint64_t *product)
{
    if (!nor_text_read_digits(&at, 10, UINT64_MAX / 2 / unit, product) && is_digit(*at)) {
        *product = UINT64_MAX;
        return true;
    }
    uint64_t fraction = 0;
    const char *end = *at == '.' ? at + 1 + strspn(at + 1, "0123456789") : at;
    while (end > at + 1) {
        fraction += nor_digit_value(*--end) * unit;
        if (fraction % 10)
            return false;
        fraction /= 10;
    }
    *product = *product * unit + fraction;
    return true;
}

/* Returns NULL if no number starts here. */
static const char *end_of_decimal(const char *at)
{
    const char *end = at + strspn(at, "0123456789");
    if (*end == '.' && is_digit(end[1]))
        end += 1 + strspn(end + 1, "0123456789");
    return end == at || *end == '.' ? NULL : end;
}

bool nor_scan_time(struct scanner *in, int64_t most_ps, int64_t *time_ps)
{
    skip_spaces(in);
    const char *end = end_of_decimal(in->at);
    if (!end)
        return nor_scan_expected(in, "a time such as 13.5 ns");
    if (*end == ',' && is_digit(end[1]))
        return nor_scan_fail(in, "a comma between digits is ambiguous: write a decimal point, "
                                 "or a space after a comma that separates two values");
    struct scanner rest = {.at = end + strspn(end, "0123456789., -")};
    bool has_own_unit = rest.at == end + strspn(end, " ");
    const struct unit *unit = scan_unit(&rest, time_units);
    uint64_t total_ps = 0;
    if (!unit && nor_scan_is_done(&rest))
        return nor_scan_fail(in, "%s has no unit; add ps, ns, us, ms or s", next_word(in).text);
    if (!unit)
        return nor_scan_fail(in, "'%s' is not a unit of time; use ps, ns, us, ms or s",
                             next_word(&rest).text);
    if (!multiply(in->at, unit->size, &total_ps))
        return nor_scan_fail(in, "a time is a whole number of picoseconds");
    if (total_ps > (uint64_t)most_ps)
        return nor_scan_fail(in, "this time can be %s at most", nor_time_phrase(most_ps).text);
    in->at = has_own_unit ? rest.at : end;
    *time_ps = (int64_t)total_ps;
    return true;
}

bool nor_scan_size(struct scanner *in, uint32_t *size_bytes)
{
    skip_spaces(in);
    struct scanner rest = {.at = end_of_decimal(in->at)};
    if (!rest.at)
        return nor_scan_expected(in, "a size such as 64 KiB");
    const struct unit *unit = scan_unit(&rest, size_units);
    uint64_t total = 0;
    if (!unit)
        return nor_scan_fail(in, "the size %.*s needs a unit: bytes, KiB, Kwords, MiB or Mbit",
                             (int)(end_of_decimal(in->at) - in->at), in->at);
    if (!multiply(in->at, unit->size, &total) || total == 0)
        return nor_scan_fail(in, "a size is a whole number of bytes, and not 0");
    if (total > NOR_LARGEST_PART_BYTES)
        return nor_scan_fail(in, "the largest part has 2 Gbit, or 256 MiB");
    in->at = rest.at;
    *size_bytes = (uint32_t)total;
    return true;
}

/* ---- Writing ---- */

struct phrase nor_time_phrase(int64_t time_ps)
{
    const struct unit *unit = time_units;
    while (unit->size > NOR_NS && (uint64_t)time_ps < unit->size)
        unit++;
    struct phrase phrase = nor_phrase("%" PRIu64, (uint64_t)time_ps / unit->size);
    uint64_t rest = (uint64_t)time_ps % unit->size;
    if (rest)
        nor_text_append(phrase.text, sizeof phrase.text, ".");
    for (; rest; rest = rest * 10 % unit->size)
        nor_text_append(phrase.text, sizeof phrase.text, "%" PRIu64, rest * 10 / unit->size);
    nor_text_append(phrase.text, sizeof phrase.text, " %s", unit->name);
    return phrase;
}

struct phrase nor_size_phrase(uint64_t size_bytes)
{
    if (size_bytes % NOR_KIB || size_bytes == 0)
        return nor_phrase("%" PRIu64 " bytes", size_bytes);
    uint64_t kib = size_bytes / NOR_KIB;
    return kib % NOR_KIB ? nor_phrase("%" PRIu64 " KiB", kib)
                         : nor_phrase("%" PRIu64 " MiB", kib / NOR_KIB);
}
