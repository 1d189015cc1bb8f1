/*
 * Finds the CFI table in a dump. A dump is raw bytes, or hexadecimal text from a debugger, a boot
 * loader, hexdump or a datasheet. Both forms are turned into a row of bytes, in which "QRY" marks
 * address 10h. The distance between those three letters is the number of bytes for each address,
 * whatever the bus width and the number of chips. Text is parsed in up to four ways: with and
 * without an address at the start of each line, and in both byte orders.
 */

#include <ctype.h>
#include <stdlib.h>

#include "base/file.h"
#include "cli/cli.h"
#include "parts/format.h"

enum { WIDEST_BUS_BYTES = 8, ROW_BYTES = 2 * WIDEST_BUS_BYTES * NOR_CFI_ENTRIES, GAP = -1 };
enum { LARGEST_DUMP_BYTES = 1 << 20 };

#define SEPARATORS " \t,;:={}[]"

struct row {
    int bytes[ROW_BYTES]; /* or GAP */
    size_t length;
};

static bool find_table(const struct row *row, uint16_t table[NOR_CFI_ENTRIES])
{
    for (size_t start = 0; start < row->length; start++) {
        for (size_t step = 1; step <= WIDEST_BUS_BYTES && start + 2 * step < row->length;
             step *= 2) {
            const int *bytes = row->bytes + start;
            if (bytes[0] != 'Q' || bytes[step] != 'R' || bytes[2 * step] != 'Y')
                continue;
            for (size_t i = 0; CFI_QRY + i < NOR_CFI_ENTRIES && start + i * step < row->length; i++)
                table[CFI_QRY + i] = bytes[i * step] == GAP ? 0 : NOR_CFI_LISTED | bytes[i * step];
            return true;
        }
    }
    return false;
}

/* ---- Text ---- */

struct number {
    uint64_t value;
    size_t bytes;
};

static bool next_number(const char **at, struct number *number)
{
    const char *start = *at + strspn(*at, SEPARATORS);
    start += start[0] == '0' && tolower((unsigned char)start[1]) == 'x' ? 2 : 0;
    size_t digits = strspn(start, "0123456789abcdefABCDEF");
    const char *end = start + digits + (tolower((unsigned char)start[digits]) == 'h');
    if (digits == 0 || digits > 16 || (*end && !strchr(SEPARATORS "\r\n", *end)))
        return false;
    *number = (struct number){strtoull(start, NULL, 16), (digits + 1) / 2};
    *at = end;
    return true;
}

/* A number of another width ends the line's data, because it belongs to a column of ASCII text. */
static void read_numbers(const char *at, bool big_endian, struct row *line)
{
    struct number number;
    line->length = 0;
    for (size_t width = 0; next_number(&at, &number) && (!width || number.bytes == width);) {
        width = number.bytes;
        for (size_t i = 0; i < width && line->length < ROW_BYTES; i++)
            line->bytes[line->length++] =
                (int)(number.value >> 8 * (big_endian ? width - 1 - i : i) & UINT8_MAX);
    }
}

static void append(struct row *row, const struct row *line)
{
    for (size_t i = 0; i < line->length && row->length < ROW_BYTES; i++)
        row->bytes[row->length++] = line->bytes[i];
}

/* The addresses of a dump's first two lines tell how many bytes each address stands for. */
struct addressing {
    unsigned lines;
    uint64_t first;
    uint64_t bytes_each;
    bool repeats; /* hexdump's star stands for copies of the line before */
};

/* Fills the row up to this address. Returns false if the number cannot be an address. */
static bool move_to(struct row *row, struct addressing *addressing, uint64_t address,
                    const struct row *previous)
{
    uint64_t offset = address - addressing->first;
    if (addressing->lines++ == 0) {
        addressing->first = address;
        return true;
    }
    if (!addressing->bytes_each && addressing->repeats)
        addressing->bytes_each = 1;
    if (!addressing->bytes_each && offset && row->length % offset == 0)
        addressing->bytes_each = row->length / offset;
    if (!addressing->bytes_each || address < addressing->first)
        return false;
    size_t end = offset < ROW_BYTES ? offset * addressing->bytes_each : ROW_BYTES;
    if (end < row->length)
        return false;
    for (size_t i = 0; row->length < end && row->length < ROW_BYTES; i++)
        row->bytes[row->length++] =
            addressing->repeats && previous->length ? previous->bytes[i % previous->length] : GAP;
    addressing->repeats = false;
    return true;
}

static bool read_text(const char *text, bool has_addresses, bool big_endian, struct row *row)
{
    struct addressing addressing = {0};
    struct row line = {.length = 0};
    row->length = 0;
    for (const char *at = text; *at && row->length < ROW_BYTES; at += strspn(at, "\r\n")) {
        const char *numbers = at;
        struct number first;
        addressing.repeats |= *at == '*';
        if (next_number(&numbers, &first)) {
            if (has_addresses && !move_to(row, &addressing, first.value, &line))
                return false;
            read_numbers(has_addresses ? numbers : at, big_endian, &line);
            append(row, &line);
        }
        at += strcspn(at, "\r\n");
    }
    return true;
}

static bool find_in(const char *bytes, size_t size, uint16_t table[NOR_CFI_ENTRIES])
{
    struct row row = {.length = 0};
    char *text = nor_allocate(size + 1);
    size_t length = 0;
    bool found = false;
    /* Byte-order marks and the zero bytes of UTF-16 are dropped. */
    for (size_t i = 0; i < size; i++)
        if (bytes[i] && (unsigned char)bytes[i] < 0x80)
            text[length++] = bytes[i];
    text[length] = '\0';
    for (int way = 0; way < 4 && !found; way++)
        found = read_text(text, way < 2, way % 2, &row) && find_table(&row, table);
    free(text);
    /* Text can contain QRY too, so a dump is taken as raw only if it has zero bytes, as tables do.
     */
    bool is_utf16 = size >= 2 && (unsigned char)bytes[0] + (unsigned char)bytes[1] == 0xFF + 0xFE;
    if (found || is_utf16 || !memchr(bytes, 0, size))
        return found;
    for (row.length = 0; row.length < size && row.length < ROW_BYTES; row.length++)
        row.bytes[row.length] = (unsigned char)bytes[row.length];
    return find_table(&row, table);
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
    char *bytes = nor_allocate(LARGEST_DUMP_BYTES);
    bool found = find_in(bytes, fread(bytes, 1, LARGEST_DUMP_BYTES, stream), table);
    free(bytes);
    fclose(stream);
    if (!found)
        nor_cli_error("%s: there is no QRY (51h 52h 59h) near its start; write 98h to address "
                      "55h, and dump the words from 0 to 7Fh, raw or in hexadecimal",
                      path);
    return found;
}
