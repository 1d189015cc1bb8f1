#include "formats/image/internal.h"

#include <inttypes.h>
#include <string.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD, LAST_CHARACTER = 0x10FFFF };

/* UTF-32 comes first, since its little-endian mark starts with that of UTF-16. */
static const struct {
    const char *bytes;
    struct encoding encoding;
} marks[] = {
    {"\xFF\xFE\0\0", {4, false, 4}}, {"\0\0\xFE\xFF", {4, true, 4}},  {"\xFF\xFE", {2, false, 2}},
    {"\xFE\xFF", {2, true, 2}},      {"\xEF\xBB\xBF", {1, false, 3}},
};

/* Reads no more than the size at opening, so a file that keeps growing still ends. */
static bool fill_block(struct source *source)
{
    size_t wanted =
        source->unread_bytes < sizeof source->block ? source->unread_bytes : sizeof source->block;
    source->block_used = 0;
    source->block_filled = fread(source->block, 1, wanted, source->stream);
    source->unread_bytes -= (uint32_t)wanted;
    source->read_failed |= source->block_filled < wanted;
    return source->block_filled > 0;
}

static void fill_first_block(struct source *source)
{
    source->read_failed |= fseek(source->stream, 0, SEEK_SET) != 0;
    source->unread_bytes = source->size_bytes;
    fill_block(source);
}

struct encoding nor_source_encoding(struct source *source)
{
    fill_first_block(source);
    const uint8_t *head = source->block;
    for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++) {
        size_t length = marks[i].encoding.mark_bytes;
        if (source->block_filled >= length && memcmp(head, marks[i].bytes, length) == 0)
            return marks[i].encoding;
    }
    if (source->block_filled >= 4 && !head[0] != !head[1] && !head[0] == !head[2] &&
        !head[1] == !head[3])
        return (struct encoding){.unit_bytes = 2, .big_endian = head[0] == 0};
    return NOR_PLAIN_BYTES;
}

static inline int32_t next_byte(struct source *source)
{
    if (source->block_used == source->block_filled && !fill_block(source))
        return NOR_SOURCE_END;
    return source->block[source->block_used++];
}

static int32_t next_wide_unit(struct source *source)
{
    uint32_t unit = 0;
    for (unsigned i = 0; i < source->encoding.unit_bytes; i++) {
        int32_t byte = next_byte(source);
        if (byte == NOR_SOURCE_END) /* a lone Ctrl-Z may follow wide text too */
            return i == 0 || unit == 0x1A ? NOR_SOURCE_END : REPLACEMENT_CHARACTER;
        unit = source->encoding.big_endian ? unit << 8 | (uint32_t)byte
                                           : unit | (uint32_t)byte << (8 * i);
    }
    return unit <= LAST_CHARACTER ? (int32_t)unit : REPLACEMENT_CHARACTER;
}

static inline int32_t next_unit(struct source *source)
{
    return source->encoding.unit_bytes == 1 ? next_byte(source) : next_wide_unit(source);
}

void nor_source_advance_slowly(struct source *source)
{
    if (source->current == '\n')
        source->line++;
    int32_t unit = next_unit(source);
    if (unit == '\n' && source->after_return)
        unit = next_unit(source);
    source->after_return = unit == '\r';
    source->current = unit == '\r' ? '\n' : unit;
}

void nor_source_restart(struct source *source, struct encoding encoding)
{
    fill_first_block(source);
    for (unsigned i = 0; i < encoding.mark_bytes; i++)
        next_byte(source);
    source->encoding = encoding;
    source->after_return = false;
    source->current = 0;
    source->line = 1;
    nor_source_advance_slowly(source);
}

void nor_source_skip_blanks(struct source *source)
{
    while (nor_is_blank(source->current))
        nor_source_advance(source);
}

bool nor_source_skip_space(struct source *source)
{
    while (nor_is_blank(source->current) || source->current == '\n')
        nor_source_advance(source);
    return source->current != NOR_SOURCE_END;
}

/* Each entry has the digit's value and a marker bit, so one sum shows whether all were digits. */
enum { DIGIT_COUNT_SHIFT = 20 };
#define DIGIT(character, value) [character] = (1U << DIGIT_COUNT_SHIFT | (value))
static const uint32_t hex_digits[256] = {
    DIGIT('0', 0),  DIGIT('1', 1),  DIGIT('2', 2),  DIGIT('3', 3),  DIGIT('4', 4),  DIGIT('5', 5),
    DIGIT('6', 6),  DIGIT('7', 7),  DIGIT('8', 8),  DIGIT('9', 9),  DIGIT('A', 10), DIGIT('B', 11),
    DIGIT('C', 12), DIGIT('D', 13), DIGIT('E', 14), DIGIT('F', 15), DIGIT('a', 10), DIGIT('b', 11),
    DIGIT('c', 12), DIGIT('d', 13), DIGIT('e', 14), DIGIT('f', 15),
};

bool nor_source_take_hex(struct source *source, uint8_t *bytes, size_t count, unsigned *sum)
{
    if (source->encoding.unit_bytes != 1 || count == 0 ||
        2 * count > source->block_filled - source->block_used)
        return false;
    const uint8_t *text = source->block + source->block_used - 1; /* the current character */
    uint64_t total = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t pair = hex_digits[text[2 * i]] * 16 + hex_digits[text[2 * i + 1]];
        bytes[i] = (uint8_t)pair;
        total += pair;
    }
    if (total >> DIGIT_COUNT_SHIFT != (16 + 1) * count)
        return false;
    *sum += (uint8_t)total;
    source->block_used += 2 * count - 1;
    nor_source_advance(source);
    return true;
}

bool nor_source_read_at(struct source *source, uint64_t offset, uint8_t *bytes, size_t count)
{
    if (offset > source->size_bytes || count > source->size_bytes - offset)
        return false;
    source->read_failed |= fseek(source->stream, (long)offset, SEEK_SET) != 0 ||
                           fread(bytes, 1, count, source->stream) < count;
    return !source->read_failed;
}

bool nor_source_accept(struct source *source, int32_t character)
{
    if (source->current != character)
        return false;
    nor_source_advance(source);
    return true;
}

static bool is_in_word(int32_t character)
{
    int32_t lower = character | 0x20;
    return (lower >= 'a' && lower <= 'z') || nor_hex_value(character) >= 0 || character == '_';
}

void nor_source_read_word(struct source *source, char word[NOR_SOURCE_WORD_BYTES])
{
    size_t length = 0;
    for (; length + 1 < NOR_SOURCE_WORD_BYTES && is_in_word(source->current); length++) {
        word[length] = (char)source->current;
        nor_source_advance(source);
    }
    word[length] = '\0';
}

/* No text holds a NUL, so one inside a comment is damage that may have swallowed data. */
static bool in_text(const struct source *source)
{
    return source->current != NOR_SOURCE_END && source->current != 0;
}

void nor_source_skip_line(struct source *source)
{
    while (in_text(source) && source->current != '\n')
        nor_source_advance(source);
}

bool nor_source_skip_block_comment(struct source *source)
{
    nor_source_advance(source);
    while (in_text(source)) {
        bool after_star = source->current == '*';
        nor_source_advance(source);
        if (after_star && nor_source_accept(source, '/'))
            return true;
    }
    return false;
}

struct phrase nor_source_name(const struct source *source)
{
    int32_t character = source->current;
    if (character == NOR_SOURCE_END || character == '\n')
        return nor_phrase("the end of the %s", character == '\n' ? "line" : "file");
    if (character >= ' ' && character <= '~')
        return nor_phrase("'%c'", (char)character);
    if (source->encoding.unit_bytes == 1)
        return nor_phrase("byte %02" PRIX32 "h%s", (uint32_t)character,
                          character > 0x7F ? ", which is not ASCII" : "");
    return nor_phrase("character U+%04" PRIX32, (uint32_t)character);
}
