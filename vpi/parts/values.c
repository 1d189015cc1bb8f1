/*
 * The values of keys, from the text of a part file to a field of struct part and back. Each kind's
 * printer stands beside its parser, because what `norsim describe` prints must load again.
 */
#include "parts/internal.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_AC_VALUE_PS (1000 * NOR_S)

enum { MOST_SECTORS = NOR_LARGEST_PART_BYTES / NOR_SMALLEST_SECTOR_BYTES, HIGHEST_PIN = 27 };

void nor_print(struct printer *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    out->column += vfprintf(out->stream, format, arguments);
    va_end(arguments);
}

/* ---- Words and numbers ---- */

static bool read_text(struct scanner *in, char *text)
{
    size_t length = strlen(in->at);
    if (length >= NOR_PART_NAME_BYTES)
        return nor_scan_fail(in, "it can have %d characters at most", NOR_PART_NAME_BYTES - 1);
    for (const char *letter = in->at; *letter; letter++)
        if (*letter < ' ' || *letter > '~' || *letter == '"' || *letter == '#')
            return nor_scan_fail(in, "it takes printable ASCII other than \" and #");
    memcpy(text, in->at, length + 1);
    in->at += length;
    return true;
}

static bool read_trait(struct scanner *in, nor_traits trait, struct trait_set *traits)
{
    if (nor_scan_word(in, "yes") || nor_scan_word(in, "true")) {
        nor_traits_assign(traits, trait, true);
        return true;
    }
    return nor_scan_word(in, "no") || nor_scan_word(in, "false") ||
           nor_scan_expected(in, "yes or no");
}

static bool read_choice(struct scanner *in, const struct part_choice *choices,
                        struct trait_set *traits)
{
    struct phrase words = {""};
    for (const struct part_choice *choice = choices; choice->word; choice++) {
        if (nor_scan_word(in, choice->word)) {
            nor_traits_assign(traits, choice->traits, true);
            return true;
        }
        const char *joint = choice[1].word ? ", " : " or ";
        nor_text_append(words.text, sizeof words.text, "%s%s", *words.text ? joint : "",
                        choice->word);
    }
    return nor_scan_expected(in, words.text);
}

/* A word that stands for the traits of earlier ones, as x8/x16 does, comes after them. */
static void print_choice(struct printer *out, const struct part_key *key, const struct part *part)
{
    const char *word = "";
    for (const struct part_choice *choice = key->choices; choice->word; choice++)
        if (nor_part_has(part, choice->traits))
            word = choice->word;
    nor_print(out, "%s", word);
}

static bool read_size(struct scanner *in, uint32_t *bytes)
{
    if (!nor_scan_size(in, bytes))
        return false;
    return !(*bytes & (*bytes - 1)) ||
           nor_scan_fail(in, "%s is not a power of two", nor_size_phrase(*bytes).text);
}

/* ---- Times ---- */

static bool read_labelled_time(struct scanner *in, const char *label, const char *abbreviation,
                               int64_t *time_ps)
{
    if (!nor_scan_time(in, NOR_LONGEST_OPERATION_PS, time_ps))
        return false;
    if (!nor_scan_word(in, label))
        nor_scan_word(in, abbreviation);
    return true;
}

static bool read_duration(struct scanner *in, struct duration *duration)
{
    if (!read_labelled_time(in, "typical", "typ", &duration->typical_ps))
        return false;
    if (!nor_scan_more(in) || *in->at > '9')
        return nor_scan_fail(in, "it takes two times, such as `16 us typical, 200 us maximum`");
    if (!read_labelled_time(in, "maximum", "max", &duration->maximum_ps))
        return false;
    if (duration->typical_ps == 0)
        return nor_scan_fail(in, "the typical time cannot be 0");
    return duration->maximum_ps >= duration->typical_ps ||
           nor_scan_fail(in, "the maximum, %s, is under the typical time, %s",
                         nor_time_phrase(duration->maximum_ps).text,
                         nor_time_phrase(duration->typical_ps).text);
}

static void print_duration(struct printer *out, const struct duration *duration)
{
    nor_print(out, "%s typical, %s maximum", nor_time_phrase(duration->typical_ps).text,
              nor_time_phrase(duration->maximum_ps).text);
}

static bool read_latency(struct scanner *in, struct duration *duration)
{
    if (strchr(in->at, ','))
        return read_duration(in, duration);
    bool is_good = nor_scan_time(in, NOR_LONGEST_OPERATION_PS, &duration->maximum_ps);
    duration->typical_ps = duration->maximum_ps;
    return is_good;
}

static void print_latency(struct printer *out, const struct duration *duration)
{
    if (duration->typical_ps == duration->maximum_ps)
        nor_print(out, "%s", nor_time_phrase(duration->maximum_ps).text);
    else
        print_duration(out, duration);
}

static bool read_buffer_times(struct scanner *in, struct buffer_times *times)
{
    do {
        if (times->length == NOR_MOST_BUFFER_TIMES)
            return nor_scan_fail(in, "it takes %d sizes at most", NOR_MOST_BUFFER_TIMES);
        struct buffer_time *row = &times->list[times->length++];
        if (!nor_scan_size(in, &row->bytes))
            return false;
        if (!nor_scan_mark(in, ':'))
            return nor_scan_expected(in,
                                     "a colon, as in `64 bytes: 270 us, 716 us; 128 bytes: ...`");
        if (row > times->list && row->bytes <= row[-1].bytes)
            return nor_scan_fail(in, "the sizes must rise");
        if (!read_duration(in, &row->duration))
            return false;
    } while (nor_scan_mark(in, ';') && !nor_scan_is_done(in));
    return nor_scan_is_done(in) || nor_scan_expected(in, "a semicolon");
}

static void print_buffer_times(struct printer *out, const struct buffer_times *times)
{
    for (const struct buffer_time *row = times->list; row < times->list + times->length; row++)
        nor_print(out, "%s%s: %s, %s", row > times->list ? "; " : "",
                  nor_size_phrase(row->bytes).text, nor_time_phrase(row->duration.typical_ps).text,
                  nor_time_phrase(row->duration.maximum_ps).text);
}

/* ---- Regions ---- */

/* Reads the "8 x" before a size. Without it, the count is 1. */
static bool read_repeat(struct scanner *in, uint32_t *count)
{
    const char *mark = in->at + strspn(in->at, " 0123456789");
    *count = 1;
    if (*mark != 'x' && *mark != 'X' && *mark != '*')
        return true;
    if (!nor_scan_count(in, 1, MOST_SECTORS, count))
        return false;
    return nor_scan_mark(in, 'x') || nor_scan_mark(in, '*') || nor_scan_expected(in, "x");
}

static bool read_regions(struct value_reader *reader, struct regions *regions,
                         bool (*read_one_size)(struct scanner *in, uint32_t *size))
{
    size_t most_regions = strlen(reader->in.at) / 2 + 1;
    regions->list = calloc(most_regions, sizeof *regions->list);
    reader->out_of_memory = !regions->list;
    if (!regions->list)
        return false;
    do {
        struct region region;
        if (!read_repeat(&reader->in, &region.count) || !read_one_size(&reader->in, &region.size))
            return false;
        if (regions->length > 0 && regions->list[regions->length - 1].size == region.size)
            regions->list[regions->length - 1].count += region.count;
        else
            regions->list[regions->length++] = region;
    } while (nor_scan_mark(&reader->in, ',') && !nor_scan_is_done(&reader->in));
    return nor_scan_is_done(&reader->in) || nor_scan_expected(&reader->in, "a comma");
}

static void print_sectors(struct printer *out, const struct regions *regions)
{
    for (unsigned i = 0; i < regions->length; i++)
        nor_print(out, "%s%" PRIu32 " x %s", i ? ", " : "", regions->list[i].count,
                  nor_size_phrase(regions->list[i].size).text);
}

static bool read_sector_count(struct scanner *in, uint32_t *count)
{
    if (!nor_scan_count(in, 1, MOST_SECTORS, count))
        return false;
    if (!nor_scan_word(in, "sectors"))
        nor_scan_word(in, "sector");
    return true;
}

static void print_groups(struct printer *out, const struct regions *regions)
{
    for (unsigned i = 0; i < regions->length; i++)
        nor_print(out, "%s%" PRIu32 " x %" PRIu32 " sector%s", i ? ", " : "",
                  regions->list[i].count, regions->list[i].size,
                  regions->list[i].size == 1 ? "" : "s");
}

static bool read_wp_sectors(struct scanner *in, struct wp_sectors *ends)
{
    do {
        uint32_t *count = NULL;
        if (!ends->bottom && nor_scan_word(in, "bottom"))
            count = &ends->bottom;
        else if (!ends->top && nor_scan_word(in, "top"))
            count = &ends->top;
        else
            return nor_scan_expected(in, "`bottom N`, `top N` or one of each");
        if (!read_sector_count(in, count))
            return false;
    } while (nor_scan_more(in));
    return true;
}

static void print_wp_sectors(struct printer *out, const struct wp_sectors *ends)
{
    if (ends->bottom)
        nor_print(out, "bottom %" PRIu32 "%s", ends->bottom, ends->top ? ", " : "");
    if (ends->top)
        nor_print(out, "top %" PRIu32, ends->top);
}

/* ---- Codes, pins and packages ---- */

static bool read_device_id(struct scanner *in, struct device_id *id)
{
    do {
        uint32_t word = 0;
        if (!nor_scan_hex(in, UINT16_MAX, false, &word))
            return false;
        id->words[id->length++] = (uint16_t)word;
    } while (nor_scan_more(in) && id->length < 3);
    return (id->length != 2 && nor_scan_is_done(in)) ||
           nor_scan_fail(in, "it takes one word, or the three at 01h, 0Eh and 0Fh");
}

static void print_device_id(struct printer *out, const struct device_id *id)
{
    for (unsigned i = 0; i < id->length; i++)
        nor_print(out, "%s%02Xh", i ? ", " : "", id->words[i]);
}

static bool read_addresses(struct scanner *in, uint32_t addresses[2])
{
    if (!nor_scan_hex(in, UINT16_MAX, false, &addresses[0]))
        return false;
    if (!nor_scan_more(in))
        return nor_scan_fail(in, "it takes two addresses, such as `555h, 2AAh`");
    return nor_scan_hex(in, UINT16_MAX, false, &addresses[1]);
}

static void print_addresses(struct printer *out, const uint32_t addresses[2])
{
    nor_print(out, "%" PRIX32 "h, %" PRIX32 "h", addresses[0], addresses[1]);
}

static bool read_pin(struct scanner *in, uint32_t *pin)
{
    if (!nor_scan_mark(in, 'a'))
        return nor_scan_expected(in, "address pins such as `A10-A0` or `A6, A1, A0`, or `none`");
    if (*in->at == '-')
        return nor_scan_fail(in, "leave out A-1: it is derived from the pins of word mode");
    return nor_scan_count(in, 0, HIGHEST_PIN, pin);
}

static bool read_pins(struct scanner *in, uint32_t *pins)
{
    if (nor_scan_word(in, "none"))
        return true;
    do {
        uint32_t first = 0;
        if (!read_pin(in, &first))
            return false;
        uint32_t last = first;
        if ((nor_scan_mark(in, '-') || nor_scan_word(in, "to")) && !read_pin(in, &last))
            return false;
        uint32_t low = first < last ? first : last;
        uint32_t high = first < last ? last : first;
        *pins |= (UINT32_C(2) << high) - (UINT32_C(1) << low);
    } while (nor_scan_more(in));
    return true;
}

static void print_pins(struct printer *out, uint32_t pins)
{
    const char *joint = "";
    if (!pins)
        nor_print(out, "none");
    for (int pin = HIGHEST_PIN; pin >= 0; pin--) {
        bool has_above = pins >> (pin + 1) & 1;
        bool has_below = pin > 0 && pins >> (pin - 1) & 1;
        if (!(pins >> pin & 1) || (has_above && has_below))
            continue;
        nor_print(out, "%sA%d", has_above ? "-" : joint, pin);
        joint = ", ";
    }
}

/* PLCC32 is numbered as DIP32 is, so the two are one package to the model. */
static bool read_package(struct scanner *in, struct packages *packages)
{
    char names[sizeof in->problem] = "one of";
    for (norsim_package package = NORSIM_TSOP48; nor_package_info(package); package++) {
        const char *name = nor_package_info(package)->name;
        bool is_dip32 = package == NORSIM_DIP32;
        if (nor_scan_word(in, name) || (is_dip32 && nor_scan_word(in, "PLCC32"))) {
            packages->first = packages->all ? packages->first : package;
            packages->all |= 1U << package;
            return true;
        }
        nor_text_append(names, sizeof names, " %s,%s", name, is_dip32 ? " PLCC32," : "");
    }
    nor_text_append(names, sizeof names, " or none");
    return nor_scan_expected(in, names);
}

static bool read_packages(struct scanner *in, struct packages *packages)
{
    do {
        if (!read_package(in, packages))
            return false;
    } while (nor_scan_more(in));
    return true;
}

static void print_packages(struct printer *out, const struct packages *packages)
{
    nor_print(out, "%s", nor_package_info(packages->first)->name);
    for (norsim_package package = NORSIM_TSOP48; nor_package_info(package); package++)
        if (package != packages->first && packages->all >> package & 1)
            nor_print(out, ", %s", nor_package_info(package)->name);
}

/* ---- Rows of a datasheet's tables ---- */

/* A lone dash is an empty cell. A dash before a digit is a minus sign, which is refused later. */
static bool scan_empty_cell(struct scanner *in)
{
    struct scanner ahead = {.at = in->at};
    if (!nor_scan_mark(&ahead, '-') || (*ahead.at && *ahead.at != ' ' && *ahead.at != ','))
        return false;
    in->at = ahead.at;
    return true;
}

/* Skips the unit that ends a row whose last cell is empty. */
static void skip_unit(struct scanner *in)
{
    static const char *const units[] = {"ps", "ns", "us", "ms", "s"};
    for (size_t i = 0; i < sizeof units / sizeof *units && !nor_scan_word(in, units[i]);)
        i++;
}

static bool read_ac_row(struct value_reader *reader, struct ac_row *row)
{
    const struct columns *columns = reader->columns;
    struct scanner *in = &reader->in;
    unsigned cells = 0;
    do {
        int64_t value_ps = TIMING_ABSENT;
        if (scan_empty_cell(in))
            skip_unit(in);
        else if (!nor_scan_time(in, LONGEST_AC_VALUE_PS, &value_ps))
            return false;
        if (cells == 0 || cells == columns->grade)
            row->ps = value_ps;
        if (cells == 0 || cells == columns->slow_clock_grade)
            row->slow_clock_ps = value_ps;
        cells++;
    } while (nor_scan_more(in));

    if (cells > 1 && columns->grade_count == 0)
        return nor_scan_fail(
            in, "it has %u values, but no `grades` line above names a column for this part", cells);
    if (cells > 1 && cells != columns->grade_count)
        return nor_scan_fail(in, "it has %u values for %u grades", cells, columns->grade_count);
    if ((row->ps == TIMING_ABSENT) != (row->slow_clock_ps == TIMING_ABSENT))
        return nor_scan_fail(in, "slow_clock needs a value if the grade has one, and only then");
    row->listed = row->ps != TIMING_ABSENT;
    (void)snprintf(row->symbol, sizeof row->symbol, "%s", reader->symbol);
    return true;
}

static void print_ac_row(struct printer *out, const struct ac_row *row)
{
    if (row->slow_clock_ps != row->ps)
        nor_print(out, "%s, ", nor_time_phrase(row->slow_clock_ps).text);
    nor_print(out, "%s", nor_time_phrase(row->ps).text);
}

static const char *const flag_words[] = {
    [FLAG_UNSPECIFIED] = "-",
    [FLAG_ZERO] = "0",
    [FLAG_ONE] = "1",
    [FLAG_NOT_DATA] = "not_data",
    [FLAG_TOGGLE] = "toggle",
    [FLAG_HOLD] = "hold",
    [FLAG_TOGGLE_ELSE_HOLD] = "toggle/hold",
    [FLAG_TOGGLE_ELSE_ONE] = "toggle/1",
};

static bool read_flag(struct scanner *in, enum flag *flag)
{
    struct phrase words = {"one of"};
    for (*flag = 0; *flag < sizeof flag_words / sizeof *flag_words; (*flag)++) {
        if (nor_scan_word(in, flag_words[*flag]))
            return true;
        nor_text_append(words.text, sizeof words.text, " %s", flag_words[*flag]);
    }
    return nor_scan_expected(in, words.text);
}

static bool read_flag_row(struct value_reader *reader, struct flag_row *row)
{
    const struct columns *columns = reader->columns;
    unsigned cells = 0;
    do {
        enum flag flag = FLAG_UNSPECIFIED;
        if (!read_flag(&reader->in, &flag))
            return false;
        if (cells < columns->status_bit_count && flag != FLAG_UNSPECIFIED) {
            row->pins[flag] |= 1U << columns->status_bits[cells];
            row->specified |= row->pins[flag];
        }
        cells++;
    } while (nor_scan_more(&reader->in));
    return cells == columns->status_bit_count ||
           nor_scan_fail(&reader->in, "it has %u flags for the %u columns of `status_bits`", cells,
                         columns->status_bit_count);
}

static void print_flag_row(struct printer *out, const struct flag_row *row)
{
    for (int bit = NOR_STATUS_BITS - 1; bit >= 0; bit--)
        nor_print(out, "%-*s%s", nor_flag_column_width(bit),
                  flag_words[nor_flag_on(row, (unsigned)bit)], bit ? " " : "");
}

static bool read_cfi_row(struct value_reader *reader, uint16_t table[NOR_CFI_ENTRIES])
{
    uint32_t address = reader->cfi_address;
    do {
        uint32_t byte = 0;
        bool listed = !scan_empty_cell(&reader->in);
        if (listed && !nor_scan_hex(&reader->in, UINT8_MAX, true, &byte))
            return false;
        if (address >= NOR_CFI_ENTRIES)
            return nor_scan_fail(&reader->in, "the table ends at %Xh", NOR_CFI_ENTRIES - 1);
        if (reader->cfi_lines[address] > reader->section_line)
            return nor_scan_fail(&reader->in, "line %" PRIu32 " has given %02" PRIX32 "h already",
                                 reader->cfi_lines[address], address);
        reader->cfi_lines[address] = reader->line;
        table[address++] = listed ? NOR_CFI_LISTED | byte : 0;
    } while (nor_scan_more(&reader->in));
    return true;
}

/* ---- Any kind. The switches have no default, so the compiler reports a forgotten kind. ---- */

bool nor_value_read(struct value_reader *reader, void *field)
{
    const struct part_key *key = reader->key;
    struct scanner *in = &reader->in;
    switch (key->kind) {
    case KIND_TEXT:
        return read_text(in, field);
    case KIND_TRAIT:
        return read_trait(in, key->trait, field);
    case KIND_CHOICE:
        return read_choice(in, key->choices, field);
    case KIND_COUNT:
        return nor_scan_count(in, key->least, key->most, field);
    case KIND_HEX:
        return nor_scan_hex(in, key->most, false, field);
    case KIND_SIZE:
        return read_size(in, field);
    case KIND_TIME:
        return nor_scan_time(in, NOR_LONGEST_OPERATION_PS, field);
    case KIND_DURATION:
        return read_duration(in, field);
    case KIND_LATENCY:
        return read_latency(in, field);
    case KIND_BUFFER_TIMES:
        return read_buffer_times(in, field);
    case KIND_SECTORS:
        return read_regions(reader, field, nor_scan_size);
    case KIND_GROUPS:
        return read_regions(reader, field, read_sector_count);
    case KIND_WP_SECTORS:
        return read_wp_sectors(in, field);
    case KIND_DEVICE_ID:
        return read_device_id(in, field);
    case KIND_ADDRESSES:
        return read_addresses(in, field);
    case KIND_PINS:
        return read_pins(in, field);
    case KIND_PACKAGES:
        return read_packages(in, field);
    case KIND_AC_ROW:
        return read_ac_row(reader, field);
    case KIND_FLAG_ROW:
        return read_flag_row(reader, field);
    case KIND_CFI_ROW:
        return read_cfi_row(reader, field);
    }
    return false;
}

void nor_value_print(struct printer *out, const struct part_key *key, const struct part *part)
{
    const void *field = nor_key_field(key, part);
    switch (key->kind) {
    case KIND_TEXT:
        nor_print(out, "%s", (const char *)field);
        break;
    case KIND_TRAIT:
        nor_print(out, nor_part_has(part, key->trait) ? "yes" : "no");
        break;
    case KIND_CHOICE:
        print_choice(out, key, part);
        break;
    case KIND_COUNT:
        nor_print(out, "%" PRIu32, *(const uint32_t *)field);
        break;
    case KIND_HEX:
        nor_print(out, "%02" PRIX32 "h", *(const uint32_t *)field);
        break;
    case KIND_SIZE:
        nor_print(out, "%s", nor_size_phrase(*(const uint32_t *)field).text);
        break;
    case KIND_TIME:
        nor_print(out, "%s", nor_time_phrase(*(const int64_t *)field).text);
        break;
    case KIND_DURATION:
        print_duration(out, field);
        break;
    case KIND_LATENCY:
        print_latency(out, field);
        break;
    case KIND_BUFFER_TIMES:
        print_buffer_times(out, field);
        break;
    case KIND_SECTORS:
        print_sectors(out, field);
        break;
    case KIND_GROUPS:
        print_groups(out, field);
        break;
    case KIND_WP_SECTORS:
        print_wp_sectors(out, field);
        break;
    case KIND_DEVICE_ID:
        print_device_id(out, field);
        break;
    case KIND_ADDRESSES:
        print_addresses(out, field);
        break;
    case KIND_PINS:
        print_pins(out, *(const uint32_t *)field);
        break;
    case KIND_PACKAGES:
        print_packages(out, field);
        break;
    case KIND_AC_ROW:
        print_ac_row(out, field);
        break;
    case KIND_FLAG_ROW:
        print_flag_row(out, field);
        break;
    case KIND_CFI_ROW:
        break;
    }
}
