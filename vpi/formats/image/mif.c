/*
 * Altera's Memory Initialization File:
 *
 *     WIDTH = 16; DEPTH = 256; ADDRESS_RADIX = HEX; DATA_RADIX = DEC;  -- a comment
 *     CONTENT BEGIN  0 : 7;  1 : 8 -9;  [10..FF] : 0 1;  % another %  END;
 *
 * Values follow each other from an address, and repeat to fill a range. A later one wins.
 */
#include "formats/image/internal.h"

#include <inttypes.h>

enum { LONGEST_PATTERN = 256, MOST_BITS = 8 * NOR_MAX_WORD_BYTES };

struct mif_file {
    struct reader *reader;
    struct source *source;
    char word[NOR_SOURCE_WORD_BYTES]; /* the last that was read */
    uint64_t width_bits, depth;
    unsigned address_radix, data_radix;
};

static const struct {
    const char *name;
    unsigned radix;
} radixes[] = {{"BIN", 2}, {"OCT", 8}, {"DEC", 10}, {"UNS", 10}, {"HEX", 16}};

/* ---- Words ---- */

/* Skips space and comments. Returns true if it has taken a lone '-', which is a minus sign. */
static bool skip_to_word(struct source *source)
{
    while (nor_source_skip_space(source)) {
        if (nor_source_accept(source, '%')) {
            while (source->current > 0 && !nor_source_accept(source, '%'))
                nor_source_advance(source);
        } else if (!nor_source_accept(source, '-')) {
            break;
        } else if (source->current == '-') {
            nor_source_skip_line(source);
        } else {
            return true;
        }
    }
    return false;
}

static bool accept(struct source *source, int32_t character)
{
    return !skip_to_word(source) && nor_source_accept(source, character);
}

static bool expect(const struct mif_file *mif, char character)
{
    return accept(mif->source, character) ||
           nor_reader_expected(mif->reader, nor_phrase("'%c'", character).text);
}

static bool take_word(struct mif_file *mif, const char *what)
{
    nor_source_read_word(mif->source, mif->word);
    if (*mif->word)
        return true;
    if (mif->source->current == NOR_SOURCE_END)
        return NOR_READER_FAIL(mif->reader, "the file is cut short: it ends without END");
    return nor_reader_expected(mif->reader, what);
}

static bool refuse_minus(const struct mif_file *mif)
{
    return NOR_READER_FAIL(mif->reader, "a stray '-': only decimal data can be negative");
}

static bool read_word(struct mif_file *mif, const char *what)
{
    return skip_to_word(mif->source) ? refuse_minus(mif) : take_word(mif, what);
}

static bool word_to_number(const struct mif_file *mif, unsigned radix, struct number *number)
{
    const char *next = mif->word;
    while (nor_number_add(number, radix, *next))
        next++;
    bool is_whole = !*next && next < mif->word + NOR_SOURCE_WORD_BYTES - 1;
    return (is_whole && number->digits > 0 && !(radix == 16 && nor_number_has_c_prefix(number))) ||
           NOR_READER_FAIL(mif->reader, "'%.40s' is not a number in radix %u", mif->word, radix);
}

static bool word_to_count(const struct mif_file *mif, unsigned radix, uint64_t *count)
{
    struct number number = {0};
    if (!word_to_number(mif, radix, &number))
        return false;
    *count = number.value.low;
    return (number.unknown_digits == 0 && nor_number_bits(&number) <= 40) ||
           NOR_READER_FAIL(mif->reader, "'%.40s' cannot be an address or a size", mif->word);
}

/* ---- The header ---- */

static bool word_to_radix(const struct mif_file *mif, unsigned *radix)
{
    for (size_t i = 0; i < sizeof radixes / sizeof radixes[0]; i++) {
        if (nor_text_same(mif->word, radixes[i].name)) {
            *radix = radixes[i].radix;
            return true;
        }
    }
    return NOR_READER_FAIL(mif->reader, "a radix is BIN, OCT, DEC, UNS or HEX, not '%.40s'",
                           mif->word);
}

enum mif_key { KEY_WIDTH, KEY_DEPTH, KEY_ADDRESS_RADIX, KEY_DATA_RADIX, KEY_NONE };

static enum mif_key key_of(const char *word)
{
    static const char *const names[] = {"WIDTH", "DEPTH", "ADDRESS_RADIX", "DATA_RADIX"};
    enum mif_key key = KEY_WIDTH;
    while (key < KEY_NONE && !nor_text_same(word, names[key]))
        key++;
    return key;
}

bool nor_opens_as_mif(struct source *source)
{
    char word[NOR_SOURCE_WORD_BYTES];
    skip_to_word(source);
    nor_source_read_word(source, word);
    if (key_of(word) == KEY_NONE || !accept(source, '='))
        return false;
    skip_to_word(source);
    nor_source_read_word(source, word);
    if (accept(source, ';'))
        return true;
    nor_source_read_word(source, word);
    return key_of(word) != KEY_NONE;
}

static bool read_setting(struct mif_file *mif)
{
    enum mif_key key = key_of(mif->word);
    if (key == KEY_NONE)
        return NOR_READER_FAIL(
            mif->reader,
            "expected WIDTH, DEPTH, ADDRESS_RADIX, DATA_RADIX or CONTENT, found '%.40s'",
            mif->word);
    if (!expect(mif, '=') || !read_word(mif, "a value"))
        return false;
    bool good =
        key <= KEY_DEPTH
            ? word_to_count(mif, 10, key == KEY_WIDTH ? &mif->width_bits : &mif->depth)
            : word_to_radix(mif, key == KEY_DATA_RADIX ? &mif->data_radix : &mif->address_radix);
    accept(mif->source, ';'); /* scripts leave it out, and nothing is lost by that */
    return good;
}

static bool read_header(struct mif_file *mif)
{
    for (;;) {
        if (!read_word(mif, "a keyword of MIF"))
            return false;
        if (nor_text_same(mif->word, "CONTENT"))
            break;
        if (!read_setting(mif))
            return false;
    }
    if (mif->width_bits == 0 || mif->width_bits > MOST_BITS || mif->depth == 0)
        return NOR_READER_FAIL(mif->reader,
                               "CONTENT needs a WIDTH of 1 to %d and a DEPTH before it", MOST_BITS);
    return read_word(mif, "BEGIN") &&
           (nor_text_same(mif->word, "BEGIN") ||
            NOR_READER_FAIL(mif->reader, "expected BEGIN, found '%.40s'", mif->word));
}

/* ---- The contents ---- */

struct mif_entry {
    uint64_t first, last; /* word addresses */
    bool is_range;
    uint64_t count;
    struct number values[LONGEST_PATTERN];
};

static unsigned word_bytes_of(const struct mif_file *mif)
{
    return (unsigned)(mif->width_bits + 7) / 8;
}

static bool put_value(const struct mif_file *mif, uint64_t address, const struct number *value)
{
    if (address >= mif->depth)
        return NOR_READER_FAIL(mif->reader, "word %" PRIu64 " lies past the DEPTH of %" PRIu64,
                               address, mif->depth);
    return nor_reader_put_word(mif->reader, address * word_bytes_of(mif), value,
                               word_bytes_of(mif));
}

static bool read_range(struct mif_file *mif, struct mif_entry *entry)
{
    if (!read_word(mif, "an address") || !word_to_count(mif, mif->address_radix, &entry->first) ||
        !expect(mif, '.') || !expect(mif, '.') || !read_word(mif, "an address") ||
        !word_to_count(mif, mif->address_radix, &entry->last) || !expect(mif, ']'))
        return false;
    return entry->first <= entry->last || NOR_READER_FAIL(mif->reader, "the range runs backwards");
}

static bool read_values(struct mif_file *mif, struct mif_entry *entry)
{
    for (entry->count = 0;; entry->count++) {
        struct number value = {.is_negative = skip_to_word(mif->source)};
        if (value.is_negative && mif->data_radix != 10)
            return refuse_minus(mif);
        if (!value.is_negative && entry->count > 0 && nor_source_accept(mif->source, ';'))
            return true;
        if (!take_word(mif, entry->count ? "a value or ';'" : "a value") ||
            !word_to_number(mif, mif->data_radix, &value))
            return false;
        if (nor_number_bits(&value) > mif->width_bits)
            return NOR_READER_FAIL(mif->reader, "'%s%.40s' does not fit the WIDTH of %" PRIu64,
                                   value.is_negative ? "-" : "", mif->word, mif->width_bits);
        if (entry->is_range && entry->first + entry->count > entry->last)
            return NOR_READER_FAIL(mif->reader, "the range has more values than addresses");
        nor_number_apply_sign(&value, (unsigned)mif->width_bits);
        entry->values[entry->count % LONGEST_PATTERN] = value;
        if (!put_value(mif, entry->first + entry->count, &value))
            return false;
    }
}

static bool repeat_values(const struct mif_file *mif, const struct mif_entry *entry)
{
    uint64_t words = entry->last - entry->first + 1;
    if (words == entry->count)
        return true;
    if (entry->count > LONGEST_PATTERN)
        return NOR_READER_FAIL(mif->reader, "a range can repeat at most %d values",
                               LONGEST_PATTERN);
    /* A range larger than the part need not be filled: its last word is enough to fail the load. */
    if (words * word_bytes_of(mif) > mif->reader->staging->bus.size_bytes)
        return put_value(mif, entry->last, &(struct number){0});
    if (!nor_reader_may_repeat(mif->reader, words * word_bytes_of(mif)))
        return false;
    for (uint64_t i = entry->count, next = 0; i < words; i++) {
        if (!put_value(mif, entry->first + i, &entry->values[next]))
            return false;
        next = next + 1 < entry->count ? next + 1 : 0;
    }
    return true;
}

static bool read_contents(struct mif_file *mif)
{
    struct mif_entry entry;
    for (;;) {
        if (skip_to_word(mif->source))
            return refuse_minus(mif);
        entry.is_range = nor_source_accept(mif->source, '[');
        if (!entry.is_range && !take_word(mif, "an address or END"))
            return false;
        if (!entry.is_range && nor_text_same(mif->word, "END"))
            return true;
        bool has_address = entry.is_range ? read_range(mif, &entry)
                                          : word_to_count(mif, mif->address_radix, &entry.first);
        if (!has_address || !expect(mif, ':') || !read_values(mif, &entry) ||
            (entry.is_range && !repeat_values(mif, &entry)))
            return false;
    }
}

bool nor_read_mif(struct reader *reader)
{
    struct mif_file mif = {reader, &reader->source, .address_radix = 16, .data_radix = 16};
    reader->overlap = NOR_OVERLAP_REPLACES;
    nor_reader_restart(reader);
    if (!read_header(&mif) || !read_contents(&mif))
        return false;
    accept(mif.source, ';');
    if (skip_to_word(mif.source) || mif.source->current != NOR_SOURCE_END)
        return nor_reader_expected(reader, "nothing after END");
    nor_reader_remark(reader, "addresses counted in %" PRIu64 "-bit words%s", mif.width_bits,
                      mif.width_bits % 8 ? " padded with zeros" : "");
    return nor_image_check_base(reader->path, reader->options.base, word_bytes_of(&mif),
                                reader->failure);
}
