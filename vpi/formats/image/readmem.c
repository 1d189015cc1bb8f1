/*
 * $readmemh and $readmemb text: numbers, @ addresses and comments. TI-TXT is the same in bytes,
 * closed by a 'q'.
 *
 * An @ counts words, as in Verilog, but older objcopy (2.36 is one) counts bytes whatever the
 * width. So while addresses are taken for words, the extent as bytes is tracked too.
 */
#include "formats/image/internal.h"

#include <inttypes.h>

enum { OBJCOPY_ADDRESS_DIGITS = 8 };

struct readmem_token {
    enum { TOKEN_END, TOKEN_QUIT, TOKEN_ADDRESS, TOKEN_DATA } kind;
    struct number number;
};

/* ---- Tokens ---- */

/* The first '/' has been taken. Vendors' files have comments that open with a single slash. */
static bool skip_comment(struct reader *reader)
{
    uint32_t line = reader->source.line;
    if (reader->source.current != '*')
        nor_source_skip_line(&reader->source);
    else if (!nor_source_skip_block_comment(&reader->source))
        return nor_fail(reader->failure, reader->path, line, "a /* comment that is never closed");
    return true;
}

static bool skip_to_token(struct reader *reader)
{
    while (nor_source_skip_space(&reader->source) && nor_source_accept(&reader->source, '/'))
        if (!skip_comment(reader))
            return false;
    return true;
}

/* In "12/34" the '/' is likelier to be damage than to open a comment. */
static bool skip_attached_comment(struct reader *reader)
{
    struct source *source = &reader->source;
    if (source->current != '/')
        return true;
    nor_source_advance(source);
    return nor_hex_value(source->current) < 0
               ? skip_comment(reader)
               : NOR_READER_FAIL(reader, "a stray '/' between two numbers");
}

static bool read_number(struct reader *reader, unsigned radix, struct number *number)
{
    struct source *source = &reader->source;
    while (nor_number_add(number, radix, source->current))
        nor_source_advance(source);
    if (number->digits == 0 || !(nor_ends_word(source->current) || source->current == '/'))
        return nor_reader_expected(reader, radix == 2 ? "a binary digit of $readmemb text"
                                                      : "a hex digit of $readmemh text");
    if (radix == 16 && nor_number_has_c_prefix(number))
        return NOR_READER_FAIL(reader, "$readmemh numbers have no 0x prefix");
    return skip_attached_comment(reader);
}

static bool read_quit(struct reader *reader)
{
    nor_source_advance(&reader->source);
    return skip_to_token(reader) &&
           (reader->source.current == NOR_SOURCE_END ||
            nor_reader_expected(reader, "nothing after the 'q' that ends TI-TXT"));
}

static bool read_token(struct reader *reader, struct readmem_token *token)
{
    struct source *source = &reader->source;
    enum image_format format = reader->options.format;
    *token = (struct readmem_token){.kind = TOKEN_END};
    if (!skip_to_token(reader))
        return false;
    if (source->current == NOR_SOURCE_END)
        return true;
    if ((source->current | 0x20) == 'q' &&
        (format == NOR_IMAGE_AUTO || format == NOR_IMAGE_TITXT)) {
        token->kind = TOKEN_QUIT;
        return read_quit(reader);
    }
    if (source->current != '@') {
        token->kind = TOKEN_DATA;
        return read_number(reader, format == NOR_IMAGE_MEMB ? 2 : 16, &token->number);
    }
    token->kind = TOKEN_ADDRESS;
    nor_source_advance(source);
    return read_number(reader, 16, &token->number) &&
           (token->number.unknown_digits == 0 ||
            NOR_READER_FAIL(reader, "an address cannot have x or z digits"));
}

/* ---- The width ---- */

static bool tally_numbers(struct reader *reader, struct width_tally *tally,
                          struct readmem_token *last)
{
    nor_reader_restart(reader);
    do {
        if (!read_token(reader, last))
            return false;
        if (last->kind == TOKEN_DATA)
            nor_width_count(tally, &last->number, reader->source.line);
    } while (last->kind > TOKEN_QUIT);
    return true;
}

bool nor_identify_readmem(struct reader *reader)
{
    struct width_tally tally = {0};
    struct readmem_token last;
    if (!tally_numbers(reader, &tally, &last))
        return false;
    if (last.kind != TOKEN_QUIT)
        return nor_width_choose_format(reader, &tally);
    reader->options.format = NOR_IMAGE_TITXT;
    return true;
}

static bool find_width(struct reader *reader)
{
    struct width_tally tally = {0};
    struct readmem_token last;
    if (reader->word_bits > 0)
        return true;
    if (reader->options.format == NOR_IMAGE_MEMB)
        return tally_numbers(reader, &tally, &last) && nor_width_choose_binary(reader, &tally);
    unsigned word_bytes = nor_memh_word_bytes(reader->options.format);
    reader->word_bits = word_bytes ? 8 * word_bytes : 8;
    return true;
}

/* ---- The data ---- */

struct readmem_pass {
    unsigned word_bytes;
    unsigned unit_bytes; /* what an @ counts */
    uint64_t address;
    bool has_data, has_address;

    /* Where the data would go if an @ counted bytes. */
    uint64_t section_start, section_end;
    struct extent extent;
    bool rules_out_bytes; /* an address inside a word, or inside the section before */
    bool sections_abut;
};

static uint64_t address_of(const struct number *number, unsigned unit_bytes)
{
    return nor_number_bits(number) > 64 ? NOR_FAR_ADDRESS
                                        : nor_byte_address(number->value.low, unit_bytes);
}

static void start_section(struct readmem_pass *pass, const struct number *number)
{
    uint64_t start = address_of(number, 1);
    bool follows_data = pass->section_end > pass->section_start;
    pass->address = address_of(number, pass->unit_bytes);
    pass->has_address |= start > 0;
    pass->rules_out_bytes |= start % pass->word_bytes != 0 ||
                             (start >= pass->section_start && start < pass->section_end);
    pass->sections_abut |=
        follows_data && start == pass->section_end && number->digits >= OBJCOPY_ADDRESS_DIGITS;
    pass->section_start = pass->section_end = start;
}

static bool put_number(struct reader *reader, struct readmem_pass *pass,
                       const struct number *number)
{
    unsigned word_bytes = pass->word_bytes;
    bool is_long = reader->options.format != NOR_IMAGE_MEMB && number->digits > 2 * word_bytes;
    if (is_long && (nor_number_bits(number) > 8 * word_bytes || number->unknown_digits > 0) &&
        number->unknown_digits < number->digits)
        return NOR_READER_FAIL(reader, "a number of %" PRIu32 " digits is too wide: %s takes %u",
                               number->digits, nor_image_format_name(reader->options.format),
                               2 * word_bytes);
    if (!nor_reader_put_word(reader, pass->address, number, word_bytes))
        return false;
    nor_extent_add(&pass->extent, pass->section_end, word_bytes);
    pass->address += word_bytes;
    pass->section_end += word_bytes;
    pass->has_data = true;
    return true;
}

static bool read_pass(struct reader *reader, struct readmem_pass *pass, unsigned unit_bytes)
{
    uint64_t base = reader->options.base; /* without an @, data starts at flash byte 0 */
    *pass = (struct readmem_pass){.word_bytes = (reader->word_bits + 7) / 8,
                                  .unit_bytes = unit_bytes,
                                  .address = base,
                                  .section_start = base,
                                  .section_end = base};
    struct readmem_token token;
    nor_reader_restart(reader);
    do {
        if (!read_token(reader, &token))
            return false;
        if (token.kind == TOKEN_ADDRESS)
            start_section(pass, &token.number);
        else if (token.kind == TOKEN_DATA && !put_number(reader, pass, &token.number))
            return false;
    } while (token.kind > TOKEN_QUIT);
    if (reader->options.format == NOR_IMAGE_TITXT)
        return token.kind == TOKEN_QUIT ||
               NOR_READER_FAIL(reader, "the file is cut short: it ends without the 'q' of TI-TXT");
    return pass->has_data || NOR_FILE_FAIL(reader, "the file holds no data");
}

/*
 * An image of words that is too large for the part may also fit as bytes, so fitting is no proof.
 * Byte addresses are assumed only if `image_base` or the file's own sections confirm them.
 */
static bool must_count_bytes(const struct reader *reader, const struct readmem_pass *pass)
{
    uint64_t base = reader->options.base;
    bool misses_the_part =
        base > 0 && reader->extent.lowest >= base + reader->staging->bus.size_bytes;
    return reader->has_outside && nor_extent_fits(reader, pass->extent) &&
           (misses_the_part || pass->sections_abut);
}

static bool consider_byte_addresses(struct reader *reader, struct readmem_pass *pass)
{
    if (must_count_bytes(reader, pass))
        return read_pass(reader, pass, 1);
    reader->extent_as_bytes = pass->extent;
    if (pass->sections_abut)
        nor_reader_warn(reader, 0,
                        "addresses are counted in words, but sections would follow each other "
                        "exactly if they counted bytes, as those of older objcopy do; set "
                        "image_address=bytes or image_address=words");
    return true;
}

static void remark_on_reading(struct reader *reader, const struct readmem_pass *pass)
{
    if (pass->unit_bytes > 1)
        nor_reader_remark(reader, "addresses counted in %u-bit words", 8 * pass->unit_bytes);
    else if (pass->word_bytes > 1)
        nor_reader_remark(reader, "addresses counted in bytes");
    if (nor_extent_fits(reader, reader->extent_as_bytes))
        nor_reader_remark(reader, "though they fit as image_address=bytes too");
    if (reader->word_bits % 8 != 0)
        nor_reader_remark(reader, "%u-bit numbers padded with zeros", reader->word_bits);
}

bool nor_read_readmem(struct reader *reader)
{
    if (!find_width(reader))
        return false;
    enum image_unit unit = reader->options.unit;
    unsigned unit_bytes = unit == NOR_UNIT_BYTES ? 1 : (reader->word_bits + 7) / 8;
    if (unit == NOR_UNIT_WORDS && unit_bytes == 1)
        unit_bytes = reader->staging->bus.word_bytes;
    if (reader->options.format != NOR_IMAGE_TITXT)
        reader->overlap = NOR_OVERLAP_REPLACES;
    struct readmem_pass pass;
    if (!read_pass(reader, &pass, unit_bytes))
        return false;
    bool is_ambiguous =
        unit == NOR_UNIT_AUTO && unit_bytes > 1 && pass.has_address && !pass.rules_out_bytes;
    if (is_ambiguous && !consider_byte_addresses(reader, &pass))
        return false;
    remark_on_reading(reader, &pass);
    return nor_image_check_base(reader->path, reader->options.base, pass.unit_bytes,
                                reader->failure);
}
