#include "formats/image/internal.h"

#include <inttypes.h>
#include <string.h>

enum {
    BINARY_DIGITS = 1 << 0 | 1 << 1,
    SHORT_DIGITS = 4, /* a number with this many digits or fewer is always taken as hex */
    MOST_HEX_DIGITS = NOR_MAX_WORD_BITS / 4
};

void nor_width_count(struct width_tally *tally, const struct number *number, uint32_t line)
{
    tally->numbers++;
    tally->with_digits[number->digits > NOR_MAX_WORD_BITS ? NOR_MAX_WORD_BITS + 1
                                                          : number->digits]++;
    if (number->digits > tally->most_digits) {
        tally->most_digits = number->digits;
        tally->most_digits_line = line;
    }
    if (number->significant_digits > tally->most_significant_digits)
        tally->most_significant_digits = number->significant_digits;
    tally->digit_set |= number->digit_set;
    tally->has_bit_pattern |=
        number->digit_set == BINARY_DIGITS && number->significant_digits > SHORT_DIGITS;
}

#define FAIL_AT_WIDEST(reader, tally, ...)                                                         \
    nor_fail((reader)->failure, (reader)->path, (tally)->most_digits_line, __VA_ARGS__)

/*
 * A lost space joins two numbers, and must not double the width of the file. Returns a shorter
 * length, in digits, that more numbers have than have the full width, or 0 if there is none.
 */
static unsigned outnumbering_digits(const struct width_tally *tally, unsigned byte_digits,
                                    unsigned word_digits)
{
    uint32_t wide = 0;
    for (unsigned digits = word_digits / 2 + 1; digits <= word_digits; digits++)
        wide += tally->with_digits[digits];
    for (unsigned digits = byte_digits; 2 * digits <= word_digits; digits *= 2)
        if (tally->with_digits[digits] > wide)
            return digits;
    return 0;
}

bool nor_width_choose_binary(struct reader *reader, const struct width_tally *tally)
{
    if (tally->most_digits > NOR_MAX_WORD_BITS)
        return FAIL_AT_WIDEST(reader, tally, "a number of %" PRIu32 " bits is wider than %d",
                              tally->most_digits, NOR_MAX_WORD_BITS);
    unsigned usual = outnumbering_digits(tally, 8, tally->most_digits);
    if (usual &&
        tally->with_digits[usual] + tally->with_digits[tally->most_digits] == tally->numbers)
        return FAIL_AT_WIDEST(reader, tally,
                              "a number of %" PRIu32 " bits in a file whose others mostly have %u",
                              tally->most_digits, usual);
    reader->word_bits = tally->most_digits ? tally->most_digits : 8;
    return true;
}

static bool is_hex_width(uint32_t digits)
{
    return digits <= SHORT_DIGITS || digits == 8 || digits == 16 || digits == MOST_HEX_DIGITS;
}

static void warn_of_hex(struct reader *reader, const struct width_tally *tally)
{
    const char *format = nor_image_format_name(reader->options.format);
    unsigned bus_bytes = reader->staging->bus.word_bytes;
    bool is_all_zero = tally->most_significant_digits == 0;
    bool could_be_binary = (tally->digit_set & ~BINARY_DIGITS) == 0 && tally->digit_set != 0 &&
                           tally->most_digits >= (is_all_zero ? 8 : SHORT_DIGITS);
    if (could_be_binary)
        nor_reader_warn(reader, 0,
                        "every digit is 0 or 1, but they are read as hex; set image_format=memb if "
                        "they are binary, or image_format=%s if not",
                        format);
    if (reader->word_bits > 8 * bus_bytes && tally->most_significant_digits <= 2 * bus_bytes &&
        tally->digit_set != 0 && !(could_be_binary && is_all_zero))
        nor_reader_warn(reader, 0,
                        "the upper half of every word is zero, and is loaded too; set "
                        "image_format=%s if that is padding, or image_format=%s if not",
                        nor_image_format_name(nor_memh_format_of(bus_bytes)), format);
}

static bool choose_hex(struct reader *reader, const struct width_tally *tally,
                       struct image_name name)
{
    if (tally->most_digits > MOST_HEX_DIGITS)
        return FAIL_AT_WIDEST(reader, tally,
                              "a number of %" PRIu32 " digits is too wide: memh128 takes %d; if it "
                              "is a row of bytes, put spaces between them",
                              tally->most_digits, MOST_HEX_DIGITS);
    enum image_format format = nor_memh_format_of((tally->most_digits + 1) / 2);
    unsigned bits = 8 * nor_memh_word_bytes(format);
    unsigned usual = outnumbering_digits(tally, 2, bits / 4);
    if (usual)
        return FAIL_AT_WIDEST(reader, tally,
                              "a %u-bit number in a file that is mostly %s; if all are words, set "
                              "image_format=%s",
                              bits, usual == 2 ? "bytes" : "narrower ones",
                              nor_image_format_name(format));
    if (!is_hex_width(tally->most_digits) && name.format != format)
        return FAIL_AT_WIDEST(
            reader, tally,
            "the longest number has %" PRIu32
            " digits, which is an unusual width; if all are words of %u bits, set image_format=%s",
            tally->most_digits, bits, nor_image_format_name(format));
    reader->options.format = format;
    reader->word_bits = bits;
    if (name.format != format)
        warn_of_hex(reader, tally);
    return true;
}

static bool is_binary(const struct width_tally *tally, struct image_name name)
{
    if (tally->digit_set & ~BINARY_DIGITS || nor_memh_word_bytes(name.format))
        return false;
    /* If every value is 0 or 1, assume hex. */
    return name.format == NOR_IMAGE_MEMB || !is_hex_width(tally->most_digits) ||
           (tally->most_digits > SHORT_DIGITS && tally->most_significant_digits > 1);
}

bool nor_width_choose_format(struct reader *reader, const struct width_tally *tally)
{
    struct image_name name = nor_image_name_of(reader->path, strlen(reader->path));
    if (!is_binary(tally, name))
        return choose_hex(reader, tally, name);
    reader->options.format = NOR_IMAGE_MEMB;
    bool could_be_hex = is_hex_width(tally->most_digits) && name.format != NOR_IMAGE_MEMB &&
                        (!tally->has_bit_pattern || name.format == NOR_IMAGE_IHEX);
    if (could_be_hex)
        nor_reader_warn(reader, 0,
                        "every digit is 0 or 1, so they are read as binary; set image_format=%s if "
                        "they are hex, or image_format=memb if not",
                        nor_image_format_name(nor_memh_format_of(tally->most_digits / 2)));
    return nor_width_choose_binary(reader, tally);
}
