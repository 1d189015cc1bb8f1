/*
 * Finds the CFI table in a dump. A dump is raw bytes, or hexadecimal text from a debugger, a boot
 * loader, hexdump or a datasheet. Both forms are turned into a row of bytes, in which "QRY" marks
 * address 10h. The distance between those three letters is the number of bytes for each address,
 * whatever the bus width and the number of chips.
 *
 * Pasted text has prompts, quote marks, time stamps and other dumps around the table. It is read in
 * every layout of `struct layout`, and the one that gives the longest table wins. Reading starts at
 * the line with the Q, and each later line goes where its address says. What is missing stays a
 * gap, and a later dump of the same address is ignored, since the chip may have left the query.
 */

#include <ctype.h>
#include <stdlib.h>

#include "base/encoding.h"
#include "base/file.h"
#include "cli/describe.h"

enum { WIDEST_BUS_BYTES = 8, ROW_BYTES = 2 * WIDEST_BUS_BYTES * NOR_CFI_ENTRIES, GAP = -1 };
enum { LARGEST_DUMP_BYTES = 1 << 20, MOST_WORDS_BEFORE_ADDRESS = 8, LONGEST_NUMBER = 16 };
enum { LINES_FOR_QRY = 4 * WIDEST_BUS_BYTES };

#define SEPARATORS " \t,;:={}[]()|>#*/\"'`-"
#define HEX_DIGITS "0123456789abcdefABCDEF"

struct row {
    int bytes[ROW_BYTES]; /* or GAP */
    size_t length;
};

/* Looks for a Q among the first `starts` bytes. */
static bool find_table(const struct row *row, size_t starts, uint16_t table[NOR_CFI_ENTRIES])
{
    for (size_t start = 0; start < starts; start++) {
        for (size_t step = 1; step <= WIDEST_BUS_BYTES && start + 2 * step < row->length;
             step *= 2) {
            const int *bytes = row->bytes + start;
            if (bytes[0] != 'Q' || bytes[step] != 'R' || bytes[2 * step] != 'Y')
                continue;
            memset(table, 0, NOR_CFI_ENTRIES * sizeof *table);
            for (size_t i = 0; CFI_QRY + i < NOR_CFI_ENTRIES && start + i * step < row->length; i++)
                table[CFI_QRY + i] = bytes[i * step] == GAP ? 0 : NOR_CFI_LISTED | bytes[i * step];
            return true;
        }
    }
    return false;
}

/* ---- One line of text ---- */

enum { NO_ADDRESSES = 0, AT_LAST_COLON = -1, AT_LAST_PAIR = -2 };

struct layout {
    int radix;        /* of the addresses, or NO_ADDRESSES */
    int words_before; /* how many precede the address, or one of the AT_LAST_ places */
    bool big_endian;
};

struct digits {
    const char *start;
    size_t count;
};

struct line {
    uint64_t address;
    struct digits digits; /* of its last number */
    size_t width;         /* of its numbers, in bytes */
    size_t length;
    uint8_t bytes[ROW_BYTES];
};

static bool has_suffix(struct digits number)
{
    return tolower((unsigned char)number.start[number.count]) == 'h';
}

static bool next_number(const char **at, struct digits *number)
{
    const char *start = *at + strspn(*at, SEPARATORS);
    start += start[0] == '0' && tolower((unsigned char)start[1]) == 'x' ? 2 : 0;
    size_t count = strspn(start, HEX_DIGITS);
    const char *end = start + count + has_suffix((struct digits){start, count});
    if (count == 0 || (*end && !strchr(SEPARATORS, *end)))
        return false;
    *number = (struct digits){start, count};
    *at = end;
    return true;
}

static const char *skip_word(const char *at)
{
    at += strspn(at, SEPARATORS);
    return at + strcspn(at, SEPARATORS);
}

static const char *find_address(const char *at, int words_before)
{
    const char *found = "";
    for (int i = 0; i < words_before; i++)
        at = skip_word(at);
    if (words_before >= 0)
        return at;
    for (struct digits number; *at; at = skip_word(at)) {
        const char *rest = at;
        if (!next_number(&rest, &number))
            continue;
        bool has_colon = *rest == ':';
        if (next_number(&rest, &number) &&
            (words_before == AT_LAST_COLON ? has_colon : !rest[strspn(rest, SEPARATORS)]))
            found = at;
    }
    return found;
}

static void append_number(struct line *line, struct digits number, bool big_endian)
{
    size_t width = (number.count + 1) / 2;
    for (size_t i = 0; i < width && line->length < ROW_BYTES; i++) {
        size_t end = number.count - 2 * (big_endian ? width - 1 - i : i);
        unsigned high = end > 1 ? nor_digit_value(number.start[end - 2]) : 0;
        line->bytes[line->length++] = (uint8_t)(high << 4 | nor_digit_value(number.start[end - 1]));
    }
}

/* Returns false if the line lacks the address that the layout asks for. */
static bool read_line(const char *at, struct layout layout, struct line *line)
{
    struct digits number;
    line->address = 0;
    line->length = 0;
    line->width = 0;
    if (layout.radix != NO_ADDRESSES) {
        char *end = NULL;
        at = find_address(at, layout.words_before);
        if (!next_number(&at, &number) || number.count > LONGEST_NUMBER)
            return false;
        line->address = strtoull(number.start, &end, layout.radix);
        if (end != number.start + number.count)
            return false;
    }
    /* A number of another width ends the data, because it belongs to a column of text. */
    while (next_number(&at, &number) && *at != ':' &&
           (!line->width || (number.count + 1) / 2 == line->width)) {
        line->width = (number.count + 1) / 2;
        line->digits = number;
        append_number(line, number, layout.big_endian);
    }
    return true;
}

/* ---- All lines ---- */

struct lines {
    char **list;
    size_t count;
};

static void place(struct row *row, size_t offset, const uint8_t *bytes, size_t length)
{
    for (size_t at = offset; at < offset + length && at < ROW_BYTES; at++) {
        while (row->length <= at)
            row->bytes[row->length++] = GAP;
        if (row->bytes[at] == GAP)
            row->bytes[at] = bytes[at - offset];
    }
}

static void join_lines(struct lines lines, struct layout layout, struct row *row)
{
    struct line line;
    for (size_t i = 0; i < lines.count && row->length < ROW_BYTES; i++) {
        read_line(lines.list[i], layout, &line);
        place(row, row->length, line.bytes, line.length);
    }
}

/* hexdump's star stands for copies of the line before it. */
static bool is_star(const char *text)
{
    return strchr(text, '*') && !text[strspn(text, SEPARATORS)];
}

static void repeat_last_line(struct row *row, size_t line_bytes, size_t end)
{
    for (; row->length < end && row->length < ROW_BYTES; row->length++)
        row->bytes[row->length] = row->bytes[row->length - line_bytes];
}

/* An address counts half a byte, one byte, or a word of up to 64 bits. */
static bool is_next_address(const struct line *first, uint64_t step)
{
    for (size_t halves = 1; halves <= 2 * (size_t)WIDEST_BUS_BYTES; halves *= 2)
        if (step <= 2 * (size_t)ROW_BYTES && step * halves == 2 * first->length)
            return true;
    return false;
}

/*
 * Whether a datasheet's text begins with a further value for a row, spelt as the row's own is. A
 * number before an equals sign only explains a code, as in "0001h = x16".
 */
static bool begins_with_other_value(const char *text, const struct line *row)
{
    struct digits number;
    if (!next_number(&text, &number) || number.count != row->digits.count ||
        has_suffix(number) != has_suffix(row->digits) || text[strspn(text, " \t")] == '=')
        return false;
    uint64_t value = strtoull(number.start, NULL, 16);
    return value <= UINT8_MAX && value != strtoull(row->digits.start, NULL, 16);
}

/* As in "0016h 0017h", "0002h or 0003h" and "0016h (32 Mbit), 0017h (64 Mbit)". */
static bool has_several_values(const struct line *row)
{
    if (row->length > row->width)
        return true;
    /* Two digits may be any number of the description, and so may what follows an equals sign. */
    const char *at = row->digits.start;
    for (const char *end = at + strcspn(at, "="); row->digits.count > 2 && at < end;
         at = skip_word(at))
        if (at + strspn(at, SEPARATORS) < end && begins_with_other_value(at, row))
            return true;
    return false;
}

/*
 * A datasheet's row may have a value for each model, side by side or on the lines below it. None
 * can be chosen then, so the address stays a gap. `lines` are those after the row.
 */
static bool is_for_several_models(const struct line *row, struct lines lines, struct layout layout)
{
    enum { MOST_LINES_IN_A_ROW = 4, FURTHEST_NEXT_ROW = 0x20 };
    struct line next;
    for (size_t i = 0; i < lines.count && i < MOST_LINES_IN_A_ROW; i++) {
        bool is_row = read_line(lines.list[i], layout, &next) && next.width == row->width &&
                      next.address - row->address <= FURTHEST_NEXT_ROW;
        if (is_row && next.address != row->address)
            break;
        if (is_row ? memcmp(next.bytes, row->bytes, row->width) != 0
                   : begins_with_other_value(lines.list[i], row))
            return true;
    }
    return has_several_values(row);
}

/* Read as decimal, hexadecimal addresses would close up: 30h would follow 29h. */
static bool needs_other_radix(const char *text, struct layout layout, size_t width)
{
    struct line line;
    if (layout.radix == 16 || read_line(text, layout, &line))
        return false;
    layout.radix = 16;
    return read_line(text, layout, &line) && line.width == width;
}

/* The first two lines tell how many bytes an address stands for. */
static void place_lines(struct lines lines, struct layout layout, const struct line *first,
                        struct row *row)
{
    struct line line;
    uint64_t step = 0;
    size_t undecided = SIZE_MAX;
    bool repeats = false;
    place(row, 0, first->bytes, first->length);
    for (size_t i = 1; i < lines.count; i++) {
        repeats |= is_star(lines.list[i]);
        if (needs_other_radix(lines.list[i], layout, first->width))
            return;
        if (!read_line(lines.list[i], layout, &line) || (line.width != first->width && !repeats))
            continue;
        uint64_t distance = line.address - first->address;
        if (!step && !is_next_address(first, distance))
            return;
        step = step ? step : distance;
        if (distance > 2 * (size_t)ROW_BYTES)
            continue;
        size_t offset = distance * first->length / step;
        if (repeats)
            repeat_last_line(row, first->length, offset);
        repeats = false;
        struct lines below = {lines.list + i + 1, lines.count - i - 1};
        if (first->length == first->width && line.length &&
            is_for_several_models(&line, below, layout))
            undecided = offset;
        if (offset != undecided)
            place(row, offset, line.bytes,
                  line.length < first->length ? line.length : first->length);
    }
}

/* Reads the table that starts in the first of these lines. */
static bool read_table(struct lines lines, struct layout layout, uint16_t table[NOR_CFI_ENTRIES])
{
    struct line first;
    struct row row;
    row.length = 0;
    if (!read_line(lines.list[0], layout, &first) || !memchr(first.bytes, 'Q', first.length))
        return false;
    if (layout.radix == NO_ADDRESSES)
        join_lines(lines, layout, &row);
    else
        place_lines(lines, layout, &first, &row);
    return find_table(&row, first.length, table);
}

static unsigned unbroken_length(const uint16_t table[NOR_CFI_ENTRIES])
{
    unsigned address = CFI_QRY;
    while (address < NOR_CFI_ENTRIES && table[address])
        address++;
    return address - CFI_QRY;
}

static void try_layout(struct lines lines, struct layout layout, uint16_t best[NOR_CFI_ENTRIES])
{
    const unsigned most_tables = 8;
    uint16_t table[NOR_CFI_ENTRIES];
    for (unsigned found = 0; lines.count && found < most_tables; lines.list++, lines.count--) {
        struct lines few = {lines.list, lines.count < LINES_FOR_QRY ? lines.count : LINES_FOR_QRY};
        if (!read_table(few, layout, table) || !read_table(lines, layout, table))
            continue;
        found++;
        if (unbroken_length(table) > unbroken_length(best))
            memcpy(best, table, sizeof table);
    }
}

static void try_addresses(struct lines lines, bool big_endian, uint16_t best[NOR_CFI_ENTRIES])
{
    static const int radices[] = {16, 8, 10};
    for (size_t i = 0; i < sizeof radices / sizeof *radices; i++)
        for (int words = 0; words <= MOST_WORDS_BEFORE_ADDRESS; words++)
            try_layout(lines, (struct layout){radices[i], words, big_endian}, best);
    try_layout(lines, (struct layout){16, AT_LAST_COLON, big_endian}, best);
    try_layout(lines, (struct layout){16, AT_LAST_PAIR, big_endian}, best);
}

/* GDB names the symbol after each address, as in `0x20 <flash+32>:`. */
static void blank_symbol(char *line)
{
    char *start = strchr(line, '<');
    char *end = start ? strstr(start, ">:") : NULL;
    if (end)
        memset(start, ' ', (size_t)(end - start));
}

/* A terminal's log has its colours, as in ESC [ 3 2 m. */
static void blank_colours(char *text)
{
    for (char *start; (start = strstr(text, "\x1B[")) != NULL; text = start) {
        size_t length = 2 + strspn(start + 2, "0123456789;");
        memset(start, ' ', length + (isalpha((unsigned char)start[length]) != 0));
    }
}

/* Zero bytes are dropped, so that UTF-16 is read even without its mark. */
static char *plain_text(const uint8_t *bytes, size_t size)
{
    char *text = nor_allocate(nor_decoded_bytes(size) + 1);
    size_t decoded = nor_text_decode(text, bytes, size);
    size_t length = 0;
    for (size_t i = 0; i < decoded; i++)
        if (text[i])
            text[length++] = text[i];
    text[length] = '\0';
    blank_colours(text);
    nor_text_simplify(text);
    return text;
}

static void find_in_text(char *text, uint16_t table[NOR_CFI_ENTRIES])
{
    struct lines lines = {0};
    while (*text) {
        lines.list = nor_grow(lines.list, lines.count, sizeof *lines.list);
        lines.list[lines.count] = nor_text_next_line(&text);
        blank_symbol(lines.list[lines.count]);
        lines.count += lines.list[lines.count][strspn(lines.list[lines.count], " ")] != '\0';
    }
    try_addresses(lines, false, table);
    try_addresses(lines, true, table);
    /* Joining lines would close up a gap, so it is only for text that has no usable addresses. */
    for (int big_endian = 0; big_endian < 2 && !table[CFI_REGION_COUNT]; big_endian++)
        try_layout(lines, (struct layout){NO_ADDRESSES, 0, big_endian}, table);
    free(lines.list);
}

static bool find_in(const uint8_t *bytes, size_t size, uint16_t table[NOR_CFI_ENTRIES])
{
    char *text = plain_text(bytes, size);
    find_in_text(text, table);
    free(text);
    /* Text can contain QRY too, so a dump counts as raw only if it has zero bytes, as tables do. */
    bool is_utf16 = size >= 2 && bytes[0] + bytes[1] == 0xFF + 0xFE;
    if (table[CFI_QRY] || is_utf16 || !memchr(bytes, 0, size))
        return table[CFI_QRY];
    struct row row = {.length = 0};
    place(&row, 0, bytes, size);
    return find_table(&row, row.length, table);
}

bool nor_cli_read_cfi_dump(const char *path, uint16_t table[NOR_CFI_ENTRIES])
{
    nor_failure failure;
    uint32_t size = 0;
    FILE *stream = nor_input_open(path, &size, &failure);
    if (!stream) {
        nor_cli_error("%s", failure.text);
        return false;
    }
    uint8_t *bytes = nor_allocate(LARGEST_DUMP_BYTES);
    bool found = find_in(bytes, fread(bytes, 1, LARGEST_DUMP_BYTES, stream), table);
    free(bytes);
    fclose(stream);
    if (!found)
        nor_cli_error("%s: there is no QRY (51h 52h 59h) near its start; write 98h to address "
                      "55h, and dump the words from 0 to 17Fh, raw or in hexadecimal",
                      path);
    return found;
}
