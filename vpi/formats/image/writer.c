#include "formats/image/internal.h"

#include <inttypes.h>
#include <string.h>

enum { ROW_BYTES = 16, LINE_CHARS = 160, IHEX_WINDOW = 0x10000 };

static bool is_record_format(enum image_format format)
{
    return format == NOR_IMAGE_IHEX || format == NOR_IMAGE_SREC;
}

static unsigned word_bytes_of(struct image_options options, unsigned bus_bytes)
{
    if (nor_memh_word_bytes(options.format))
        return nor_memh_word_bytes(options.format);
    bool is_bus_wide = options.format == NOR_IMAGE_MEMB || options.format == NOR_IMAGE_MIF ||
                       (options.format == NOR_IMAGE_COE && options.unit != NOR_UNIT_BYTES) ||
                       (is_record_format(options.format) && options.unit == NOR_UNIT_WORDS);
    return is_bus_wide ? bus_bytes : 1;
}

struct writer nor_writer_for(struct image_options options, struct image_part part)
{
    enum image_format format = options.format;
    struct writer writer = {.format = format,
                            .bus = nor_image_bus_of(options, part),
                            .base = format == NOR_IMAGE_BIN || format == NOR_IMAGE_COE
                                        ? 0
                                        : nor_byte_address(options.base, 1),
                            .titxt_next_address = UINT64_MAX};
    writer.unit_bytes = writer.word_bytes = word_bytes_of(options, writer.bus.word_bytes);
    if (options.unit == NOR_UNIT_BYTES && format != NOR_IMAGE_MIF)
        writer.unit_bytes = 1;
    else if (options.unit == NOR_UNIT_WORDS && writer.word_bytes == 1 && format != NOR_IMAGE_ELF)
        writer.unit_bytes = writer.bus.word_bytes;
    return writer;
}

/* ---- Lines ---- */

/* A line is built by hand: a printf per byte would take seconds on a large part. */
struct text_line {
    char text[LINE_CHARS];
    size_t length;
    uint8_t sum;
};

static void add_char(struct text_line *line, char character)
{
    line->text[line->length++] = character;
}

static void add_byte(struct text_line *line, uint8_t byte)
{
    static const char digits[] = "0123456789ABCDEF";
    add_char(line, digits[byte >> 4]);
    add_char(line, digits[byte & 0xF]);
    line->sum = (uint8_t)(line->sum + byte);
}

static void add_number(struct text_line *line, uint32_t value, unsigned width_bytes)
{
    while (width_bytes-- > 0)
        add_byte(line, (uint8_t)(value >> (8 * width_bytes)));
}

static void add_bytes(struct text_line *line, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        add_byte(line, bytes[i]);
}

static void write_bytes(struct writer *writer, const void *bytes, size_t count)
{
    writer->written_bytes += count;
    if (writer->stream)
        fwrite(bytes, 1, count, writer->stream);
}

static void write_text(struct writer *writer, const char *text)
{
    write_bytes(writer, text, strlen(text));
}

static void write_line(struct writer *writer, struct text_line *line)
{
    add_char(line, '\n');
    write_bytes(writer, line->text, line->length);
}

static uint64_t address_of(const struct writer *writer, uint32_t offset)
{
    return (writer->base + offset) / writer->unit_bytes;
}

static bool is_blank(const struct writer *writer, uint32_t offset)
{
    const struct image_bus *bus = &writer->bus;
    if (writer->blank_lanes == 0)
        return false;
    unsigned place = nor_byte_place(offset % bus->word_bytes, bus->word_bytes, bus->big_endian);
    return writer->blank_lanes >> (place / bus->lane_bytes) & 1;
}

/* ---- Records ---- */

static void write_ihex_record(struct writer *writer, uint8_t type, uint32_t offset,
                              const uint8_t *bytes, size_t count)
{
    struct text_line line = {.text = ":", .length = 1};
    add_byte(&line, (uint8_t)count);
    add_number(&line, offset, 2);
    add_byte(&line, type);
    add_bytes(&line, bytes, count);
    add_byte(&line, (uint8_t)-line.sum);
    write_line(writer, &line);
}

/* No record crosses a 64 KiB boundary, since readers disagree on what that means. */
static void write_ihex_data(struct writer *writer, uint32_t address, const uint8_t *bytes,
                            size_t count)
{
    enum { DATA = 0, LINEAR_ADDRESS = 4 };
    while (count > 0) {
        if (address >> 16 != writer->ihex_upper_address) {
            writer->ihex_upper_address = address >> 16;
            const uint8_t upper[] = {(uint8_t)(address >> 24), (uint8_t)(address >> 16)};
            write_ihex_record(writer, LINEAR_ADDRESS, 0, upper, sizeof upper);
        }
        size_t room = (size_t)(IHEX_WINDOW - address % IHEX_WINDOW) * writer->unit_bytes;
        size_t taken = count < room ? count : room;
        write_ihex_record(writer, DATA, address, bytes, taken);
        address += (uint32_t)taken;
        bytes += taken;
        count -= taken;
    }
}

/* S2 data ends with S8, and S3 data with S7. */
static void write_srec_record(struct writer *writer, bool is_end, uint32_t address,
                              const uint8_t *bytes, size_t count)
{
    unsigned width = address_of(writer, (uint32_t)(writer->bus.size_bytes - 1)) >> 24 ? 4 : 3;
    struct text_line line = {.text = {'S', (char)(is_end ? '0' + 11 - width : '0' + width - 1)},
                             .length = 2};
    add_byte(&line, (uint8_t)(width + count + 1));
    add_number(&line, address, width);
    add_bytes(&line, bytes, count);
    add_byte(&line, (uint8_t)~line.sum);
    write_line(writer, &line);
}

/* In a record, a word has its high byte first. */
static void write_record(struct writer *writer, uint32_t offset, const uint8_t *bytes, size_t count)
{
    uint8_t word[NOR_MAX_WORD_BYTES];
    if (writer->word_bytes > 1) {
        for (unsigned i = 0; i < count; i++)
            word[i] = bytes[nor_byte_place(i, writer->word_bytes, !writer->bus.big_endian)];
        bytes = word;
    }
    if (writer->format == NOR_IMAGE_IHEX)
        write_ihex_data(writer, (uint32_t)address_of(writer, offset), bytes, count);
    else
        write_srec_record(writer, false, (uint32_t)address_of(writer, offset), bytes, count);
}

/* ---- Rows of numbers ---- */

static void add_word(const struct writer *writer, struct text_line *line, uint32_t offset,
                     const uint8_t *bytes)
{
    bool is_binary = writer->format == NOR_IMAGE_MEMB;
    bool has_x = is_binary || nor_memh_word_bytes(writer->format);
    for (unsigned i = 0; i < writer->word_bytes; i++) {
        unsigned place = nor_byte_place(i, writer->word_bytes, !writer->bus.big_endian);
        if (has_x && is_blank(writer, offset + place))
            for (int digit = 0; digit < (is_binary ? 8 : 2); digit++)
                add_char(line, 'x');
        else if (is_binary)
            for (int bit = 7; bit >= 0; bit--)
                add_char(line, (char)('0' + (bytes[place] >> bit & 1)));
        else
            add_byte(line, bytes[place]);
    }
}

static void write_numbers(struct writer *writer, uint32_t offset, const uint8_t *bytes,
                          size_t count)
{
    struct text_line line = {0};
    if (writer->format == NOR_IMAGE_TITXT && offset != writer->titxt_next_address)
        write_text(writer, nor_phrase("@%04" PRIX64 "\n", address_of(writer, offset)).text);
    writer->titxt_next_address = offset + count;
    if (writer->format == NOR_IMAGE_MIF) {
        add_number(&line, (uint32_t)address_of(writer, offset), 4);
        add_char(&line, ':');
    }
    for (uint32_t i = 0; i < count; i += writer->word_bytes) {
        if (line.length > 0)
            add_char(&line, ' ');
        add_word(writer, &line, offset + i, bytes + i);
        if (writer->format == NOR_IMAGE_COE)
            add_char(&line, offset + i + writer->word_bytes < writer->bus.size_bytes ? ',' : ';');
    }
    if (writer->format == NOR_IMAGE_MIF)
        add_char(&line, ';');
    write_line(writer, &line);
}

/* ---- The file ---- */

void nor_writer_block(struct writer *writer, uint32_t offset, const uint8_t *bytes, size_t count)
{
    if (writer->format == NOR_IMAGE_BIN || writer->format == NOR_IMAGE_ELF) {
        write_bytes(writer, bytes, count);
        return;
    }
    bool has_records = is_record_format(writer->format);
    bool has_gaps = writer->blank_lanes != 0 && writer->unit_bytes == 1 &&
                    (has_records || writer->format == NOR_IMAGE_TITXT);
    unsigned row_bytes = ROW_BYTES / writer->word_bytes * writer->word_bytes;
    if (has_gaps)
        row_bytes = writer->bus.lane_bytes;
    else if (has_records && writer->word_bytes > 1)
        row_bytes = writer->word_bytes;
    for (uint32_t start = 0; start < count; start += row_bytes) {
        size_t length = count - start < row_bytes ? count - start : row_bytes;
        if (!has_gaps || !is_blank(writer, offset + start))
            (has_records ? write_record : write_numbers)(writer, offset + start, bytes + start,
                                                         length);
    }
}

static void write_mif_header(struct writer *writer)
{
    uint64_t depth = (writer->base + writer->bus.size_bytes) / writer->word_bytes;
    write_text(writer, nor_phrase("WIDTH = %u;\nDEPTH = %" PRIu64 ";\n"
                                  "ADDRESS_RADIX = HEX;\nDATA_RADIX = HEX;\nCONTENT BEGIN\n",
                                  8 * writer->word_bytes, depth)
                           .text);
}

void nor_writer_start(struct writer *writer)
{
    enum image_format format = writer->format;
    if (format == NOR_IMAGE_SREC) {
        write_text(writer, "S0030000FC\n");
    } else if (format == NOR_IMAGE_MEMB || nor_memh_word_bytes(format)) {
        write_text(writer, nor_phrase("@%08" PRIX64 "\n", address_of(writer, 0)).text);
    } else if (format == NOR_IMAGE_MIF) {
        write_mif_header(writer);
    } else if (format == NOR_IMAGE_COE) {
        write_text(writer, "memory_initialization_radix = 16;\nmemory_initialization_vector =\n");
    } else if (format == NOR_IMAGE_ELF) {
        uint8_t head[NOR_ELF_HEAD_LIMIT_BYTES];
        write_bytes(writer, head, nor_elf_make_head(head, writer));
    }
}

void nor_writer_end(struct writer *writer)
{
    if (writer->format == NOR_IMAGE_IHEX)
        write_text(writer, ":00000001FF\n");
    else if (writer->format == NOR_IMAGE_SREC)
        write_srec_record(writer, true, 0, NULL, 0);
    else if (writer->format == NOR_IMAGE_MIF)
        write_text(writer, "END;\n");
    else if (writer->format == NOR_IMAGE_TITXT)
        write_text(writer, "q\n");
}
