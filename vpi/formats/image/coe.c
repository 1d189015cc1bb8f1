/*
 * Xilinx's coefficient file:
 *
 *     memory_initialization_radix = 16; whatever follows a semicolon is a comment
 *     memory_initialization_vector = 12AB, 34CD 56EF;
 *
 * It has no addresses and states no width, so one pass finds that from the numbers.
 */
#include "formats/image/internal.h"

enum { MOST_OTHER_KEYS = 32 }; /* unknown keys that may come before one that identifies COE */

struct coe_file {
    struct reader *reader;
    unsigned radix;
    unsigned word_bytes; /* 0 in the first pass */
    struct width_tally tally;
    unsigned most_bits, most_signed_bits;
    bool has_negative, is_closed;
};

static bool is_radix_key(const char *word)
{
    return nor_text_same(word, "memory_initialization_radix") || nor_text_same(word, "radix");
}

static bool is_vector_key(const char *word)
{
    return nor_text_same(word, "memory_initialization_vector") || nor_text_same(word, "coefdata") ||
           nor_text_same(word, "memdata");
}

static void skip_comments(struct source *source)
{
    while (nor_source_skip_space(source) && source->current == ';')
        nor_source_skip_line(source);
}

/* A word and its '='. */
static bool read_key(struct source *source, char key[NOR_SOURCE_WORD_BYTES])
{
    skip_comments(source);
    nor_source_read_word(source, key);
    nor_source_skip_space(source);
    return *key && nor_source_accept(source, '=');
}

bool nor_opens_as_coe(struct source *source)
{
    char key[NOR_SOURCE_WORD_BYTES];
    for (int keys = 0; keys < MOST_OTHER_KEYS && read_key(source, key); keys++) {
        if (is_radix_key(key) || is_vector_key(key))
            return true;
        nor_source_skip_line(source);
    }
    return false;
}

static bool read_radix(struct coe_file *coe)
{
    struct source *source = &coe->reader->source;
    char word[NOR_SOURCE_WORD_BYTES];
    uint64_t radix = 0;
    nor_source_skip_space(source);
    nor_source_read_word(source, word);
    if (!nor_text_to_number(word, 16, &radix) || (radix != 2 && radix != 10 && radix != 16))
        return NOR_READER_FAIL(coe->reader, "the radix is 2, 10 or 16, not '%.40s'", word);
    coe->radix = (unsigned)radix;
    return true;
}

/* People put the vector on the radix's line, though that makes it a comment. */
static bool vector_follows_on_line(struct source *source)
{
    char word[NOR_SOURCE_WORD_BYTES];
    nor_source_skip_blanks(source);
    nor_source_accept(source, ';');
    nor_source_skip_blanks(source);
    nor_source_read_word(source, word);
    nor_source_skip_blanks(source);
    return is_vector_key(word) && nor_source_accept(source, '=');
}

static bool read_header(struct coe_file *coe)
{
    struct source *source = &coe->reader->source;
    char key[NOR_SOURCE_WORD_BYTES];
    for (;; nor_source_skip_line(source)) {
        if (!read_key(source, key))
            return nor_reader_expected(coe->reader, "KEYWORD = VALUE; up to the "
                                                    "memory_initialization_vector");
        if (is_radix_key(key) && !read_radix(coe))
            return false;
        if (is_vector_key(key) || (is_radix_key(key) && vector_follows_on_line(source)))
            return coe->radix > 0 ||
                   NOR_READER_FAIL(coe->reader, "no memory_initialization_radix comes before this");
    }
}

static bool read_value(const struct coe_file *coe, struct number *value)
{
    struct source *source = &coe->reader->source;
    *value = (struct number){.is_negative = coe->radix == 10 && nor_source_accept(source, '-')};
    while (nor_number_add(value, coe->radix, source->current))
        nor_source_advance(source);
    if (value->digits == 0 ||
        !(nor_ends_word(source->current) || source->current == ',' || source->current == ';'))
        return nor_reader_expected(coe->reader, nor_phrase("a digit of radix %u", coe->radix).text);
    if (coe->radix == 16 && nor_number_has_c_prefix(value))
        return NOR_READER_FAIL(coe->reader, "COE numbers have no 0x prefix");
    return true;
}

static void tally_value(struct coe_file *coe, const struct number *value)
{
    unsigned bits = nor_number_bits(value);
    unsigned signed_bits = bits + !value->is_negative;
    nor_width_count(&coe->tally, value, coe->reader->source.line);
    coe->most_bits = bits > coe->most_bits ? bits : coe->most_bits;
    coe->most_signed_bits =
        signed_bits > coe->most_signed_bits ? signed_bits : coe->most_signed_bits;
    coe->has_negative |= value->is_negative;
}

static bool put_value(const struct coe_file *coe, uint64_t index, struct number *value)
{
    struct reader *reader = coe->reader;
    if (nor_number_bits(value) > 8 * coe->word_bytes)
        return NOR_READER_FAIL(reader, "the number does not fit in %u bits", 8 * coe->word_bytes);
    nor_number_apply_sign(value, 8 * coe->word_bytes);
    return nor_reader_put_word(reader, reader->options.base + index * coe->word_bytes, value,
                               coe->word_bytes);
}

/* Keywords may follow the vector. Numbers may not, since Xilinx's tools would drop them. */
static bool check_no_data_follows(struct reader *reader)
{
    struct source *source = &reader->source;
    char key[NOR_SOURCE_WORD_BYTES];
    for (skip_comments(source); source->current != NOR_SOURCE_END; skip_comments(source)) {
        uint32_t line = source->line;
        if (!read_key(source, key) || is_vector_key(key))
            return nor_fail(reader->failure, reader->path, line,
                            "more follows the ';' that ends the vector; put commas between values");
        nor_source_skip_line(source);
    }
    return true;
}

static bool read_pass(struct coe_file *coe)
{
    struct source *source = &coe->reader->source;
    nor_reader_restart(coe->reader);
    if (!read_header(coe))
        return false;
    for (uint64_t index = 0; nor_source_skip_space(source) && source->current != ';'; index++) {
        struct number value;
        if (!read_value(coe, &value))
            return false;
        if (coe->word_bytes == 0)
            tally_value(coe, &value);
        else if (!put_value(coe, index, &value))
            return false;
        nor_source_skip_space(source);
        nor_source_accept(source, ',');
    }
    coe->is_closed = source->current == ';';
    return check_no_data_follows(coe->reader);
}

/* Numbers that are all padded to one length show the width. Otherwise only a minimum is known. */
static bool shows_width(const struct coe_file *coe)
{
    uint32_t digits = coe->tally.most_digits;
    return coe->radix != 10 && digits <= NOR_MAX_WORD_BITS &&
           coe->tally.with_digits[digits] == coe->tally.numbers;
}

static unsigned word_bytes_of(const struct coe_file *coe)
{
    const struct reader *reader = coe->reader;
    uint64_t bits = coe->has_negative ? coe->most_signed_bits : coe->most_bits;
    if (coe->radix != 10)
        bits = (uint64_t)coe->tally.most_digits * (coe->radix == 16 ? 4 : 1);
    unsigned bytes = bits > NOR_MAX_WORD_BITS ? NOR_MAX_WORD_BYTES : (unsigned)(bits + 7) / 8;
    if (reader->options.unit == NOR_UNIT_BYTES || bytes == 0)
        bytes = 1;
    if (reader->options.unit == NOR_UNIT_WORDS && bytes <= reader->staging->bus.word_bytes)
        return reader->staging->bus.word_bytes;
    return shows_width(coe) ? bytes : nor_memh_word_bytes(nor_memh_format_of(bytes));
}

static void warn_of_width(const struct coe_file *coe)
{
    struct reader *reader = coe->reader;
    unsigned bus_bytes = reader->staging->bus.word_bytes;
    if (!shows_width(coe) && coe->word_bytes < bus_bytes)
        nor_reader_warn(reader, 0,
                        "the numbers show no width, and are read as %u bits each; set "
                        "image_address=words if each is a word of the bus, or image_address=bytes",
                        8 * coe->word_bytes);
    else if (bus_bytes == 1 && coe->word_bytes > 1 && coe->most_bits <= 8 && !coe->has_negative)
        nor_reader_warn(reader, 0,
                        "the upper half of every word is zero, and is loaded too; set "
                        "image_address=bytes if that is padding, or image_address=words if not");
}

bool nor_read_coe(struct reader *reader)
{
    struct coe_file coe = {.reader = reader};
    if (!read_pass(&coe))
        return false;
    coe.word_bytes = word_bytes_of(&coe);
    if (!read_pass(&coe))
        return false;
    if (reader->options.unit == NOR_UNIT_AUTO && coe.tally.numbers > 0)
        warn_of_width(&coe);
    if (!coe.is_closed)
        nor_reader_warn(reader, 0, "the file may be cut short: no ';' ends the vector");
    nor_reader_remark(reader, "%u-bit words", 8 * coe.word_bytes);
    return true;
}
