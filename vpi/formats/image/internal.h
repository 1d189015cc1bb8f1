/*
 * What the readers and writers of images share. An image is the bytes of a bus as its CPU sees
 * them. `byte_order` decides both how a file's words split into bytes, and how those bytes fall on
 * the lanes of the bus.
 *
 * A load detects the format, lets that format's parser fill a staging buffer, checks that the data
 * fits the part, and only then stores it. A file that is refused therefore changes nothing.
 * However long the file is, the buffer needs at most 9/8 of the part's size.
 */
#ifndef NOR_FORMATS_IMAGE_INTERNAL_H
#define NOR_FORMATS_IMAGE_INTERNAL_H

#include "formats/image/image.h"

/* ---- format.c: buses, extensions and limits ---- */

enum { NOR_MAX_WORD_BYTES = 16 };

struct image_bus {
    unsigned lanes;
    unsigned lane_bytes;
    unsigned word_bytes; /* of all lanes */
    uint64_t size_bytes; /* of all lanes */
    bool big_endian;
};

struct image_bus nor_image_bus_of(struct image_options options, struct image_part part);

/* The size of the largest file that may be loaded onto this bus. */
uint32_t nor_image_limit_bytes(const struct image_bus *bus);

/* Turns a byte's place in memory order into its place from the low-order end, and back. */
static inline unsigned nor_byte_place(unsigned place, unsigned word_bytes, bool big_endian)
{
    return big_endian ? word_bytes - 1 - place : place;
}

/* What an extension says of a file. */
struct image_name {
    enum name_kind { NOR_NAME_OTHER, NOR_NAME_RAW, NOR_NAME_TEXT } kind;
    enum image_format format; /* NOR_IMAGE_AUTO if the extension does not fix one */
};

/* Looks up the extension that ends the first `length` characters of the path. */
struct image_name nor_image_name_of(const char *path, size_t length);

/* Returns 0 for a format that is not one of memh8 to memh128. */
unsigned nor_memh_word_bytes(enum image_format format);

/* The narrowest memh format that holds a word of this size. */
enum image_format nor_memh_format_of(unsigned word_bytes);

/* Fails unless the base is the address of a whole word. */
bool nor_image_check_base(const char *path, uint64_t base, unsigned word_bytes,
                          nor_failure *failure);

/* ---- source.c: a file as a stream of characters, whatever its encoding and line ends ---- */

enum {
    NOR_SOURCE_END = -1,
    NOR_SOURCE_BLOCK_BYTES = 32768,
    NOR_SOURCE_WORD_BYTES = 300 /* 128 binary digits, with underscores between them */
};

struct encoding {
    uint8_t unit_bytes; /* 1, or 2 for UTF-16, or 4 for UTF-32 */
    bool big_endian;
    uint8_t mark_bytes; /* the length of the byte-order mark */
};

#define NOR_PLAIN_BYTES ((struct encoding){.unit_bytes = 1})

struct source {
    int32_t current; /* a code unit or NOR_SOURCE_END; every kind of line end is '\n' */
    uint32_t line;   /* of `current` */
    FILE *stream;
    uint32_t size_bytes;
    uint32_t unread_bytes;
    bool read_failed;
    struct encoding encoding;
    bool after_return;
    size_t block_used, block_filled;
    uint8_t block[NOR_SOURCE_BLOCK_BYTES];
};

/* Goes by the byte-order mark, or else by the zero bytes of ASCII text in UTF-16. */
struct encoding nor_source_encoding(struct source *source);

/* Makes the file's first character `current`. */
void nor_source_restart(struct source *source, struct encoding encoding);

/* The part of nor_source_advance that handles line ends, wide encodings and the end of a block. */
void nor_source_advance_slowly(struct source *source);

static inline void nor_source_advance(struct source *source)
{
    if (source->encoding.unit_bytes == 1 && source->current != '\n' &&
        source->block_used < source->block_filled && source->block[source->block_used] != '\r')
        source->current = source->block[source->block_used++];
    else
        nor_source_advance_slowly(source);
}

/*
 * Takes up to 4096 pairs of hex digits at once. Returns false and takes nothing unless they are all
 * in the current block, and the caller then reads them one by one. Adds the bytes to `*sum`.
 */
bool nor_source_take_hex(struct source *source, uint8_t *bytes, size_t count, unsigned *sum);

/* Reads bytes of a file that is not text. False if they lie past its end. */
bool nor_source_read_at(struct source *source, uint64_t offset, uint8_t *bytes, size_t count);

/* Takes the current character if it is this one. */
bool nor_source_accept(struct source *source, int32_t character);

/* Takes letters, digits and underscores. It stops once `word` is full. */
void nor_source_read_word(struct source *source, char word[NOR_SOURCE_WORD_BYTES]);

/* Stops at the line's end, or at a NUL. */
void nor_source_skip_line(struct source *source);

/* Skips spaces, but no line end. */
void nor_source_skip_blanks(struct source *source);

/* Skips spaces and line ends. False at the end of the file. */
bool nor_source_skip_space(struct source *source);

/* Skips a block comment whose '*' is current. False if it never ends. */
bool nor_source_skip_block_comment(struct source *source);

/* Describes the current character for a message: "'G'", "byte 00h", "the end of the line". */
struct phrase nor_source_name(const struct source *source);

/* Ctrl-Z, the end-of-file mark of DOS, counts as a blank. */
static inline bool nor_is_blank(int32_t character)
{
    return character == ' ' || character == '\t' || character == '\f' || character == '\v' ||
           character == 0x1A;
}

static inline bool nor_ends_word(int32_t character)
{
    return nor_is_blank(character) || character == '\n' || character == NOR_SOURCE_END;
}

static inline bool nor_is_unknown_digit(int32_t character)
{
    return (character | 0x20) == 'x' || (character | 0x20) == 'z';
}

/* -1 for anything but a hex digit. */
static inline int nor_hex_value(int32_t character)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    int32_t lower = character | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

/* ---- staging.c: one chip's share of an image, held until the whole file has been read ---- */

struct staging_buffer {
    struct image_bus bus;
    unsigned lane;
    uint8_t *bytes;
    uint8_t *present;    /* a bit per byte */
    uint32_t first, end; /* no byte outside these is present */
};

enum overlap { NOR_OVERLAP_MUST_AGREE, NOR_OVERLAP_REPLACES };

/* False when out of memory. Close it either way. */
bool nor_staging_open(struct staging_buffer *staging, struct image_options options,
                      struct image_part part);
void nor_staging_close(struct staging_buffer *staging);
void nor_staging_clear(struct staging_buffer *staging);

/*
 * Offsets count the bytes of the whole bus, and lie inside it. Returns how many bytes were taken.
 * That is less than `count` if a byte conflicts with a staged one, whose value goes to `*earlier`.
 */
size_t nor_staging_put(struct staging_buffer *staging, uint32_t offset, const uint8_t *bytes,
                       size_t count, enum overlap overlap, uint8_t *earlier);

/* Takes a byte out of the image. */
void nor_staging_drop(struct staging_buffer *staging, uint32_t offset);

/* Stores each run of bytes, and fills in their count and range. The buffer is then used up. */
void nor_staging_commit(struct staging_buffer *staging, nor_image_store_fn *store, void *context,
                        struct image_summary *summary);

/* The context is a staging buffer. What the image does not cover is erased. */
nor_image_fetch_fn nor_staging_fetch;

/* ---- number.c: numbers of up to 128 bits, in any radix, with Verilog's x and z digits ---- */

struct uint128 {
    uint64_t low, high;
};

/* Start from all zero. */
struct number {
    struct uint128 value;
    struct uint128 unknown; /* the bits of x and z digits */
    uint32_t digits;
    uint32_t unknown_digits;
    uint32_t significant_digits; /* from the first known one that is not 0 */
    uint16_t digit_set;          /* bit n: it holds the digit n */
    bool starts_with_0x;
    bool overflows;
    bool is_negative; /* set by the caller */
};

/* Takes a digit of this radix, or an underscore. False for any other character. */
bool nor_number_add(struct number *number, unsigned radix, int32_t character);

/* The bits that the number needs, in two's complement if negative. Over 128 on overflow. */
unsigned nor_number_bits(const struct number *number);

/* Makes a negative number its two's complement in this width. */
void nor_number_apply_sign(struct number *number, unsigned bits);

/* "0x12" would be a number with an x digit, but that is never what was meant. */
static inline bool nor_number_has_c_prefix(const struct number *number)
{
    return number->starts_with_0x && number->unknown_digits == 1 && number->digits > 2;
}

/* Byte 0 is the low-order one. */
static inline uint8_t nor_uint128_byte(struct uint128 value, unsigned place)
{
    return (uint8_t)((place < 8 ? value.low : value.high) >> (place % 8 * 8));
}

/* ---- reader.c: one load in progress ---- */

/* Stands for any address that is too large. Real ones this high count as sign-extended. */
#define NOR_FAR_ADDRESS UINT64_C(0xFFFFFFFF80000000)

/* File byte addresses. All zero is empty. */
struct extent {
    uint64_t lowest, end;
};

struct reader {
    const char *path;
    struct image_options options; /* detection fills in the format */
    struct image_summary *summary;
    nor_failure *failure;
    struct source source;
    struct staging_buffer *staging;
    enum overlap overlap;
    bool may_be_binary; /* the file was taken for text, but could be raw binary */
    unsigned word_bits; /* of $readmem text; 0 until it is known */

    struct extent extent;          /* of all data, inside the part or not */
    struct extent extent_as_bytes; /* the extent if word addresses were byte addresses */
    bool has_outside;
    uint64_t first_outside;
    uint32_t first_outside_line;
    uint64_t unknown_bytes;
    uint64_t repeated_bytes;
};

/* Fails for the file as a whole. */
#define NOR_FILE_FAIL(reader, ...) nor_fail((reader)->failure, (reader)->path, 0, __VA_ARGS__)

/* Fails at the line being read. */
#define NOR_READER_FAIL(reader, ...)                                                               \
    nor_fail((reader)->failure, (reader)->path, (reader)->source.line, __VA_ARGS__)

/* Fails with "expected <what>, found <the current character>". */
bool nor_reader_expected(struct reader *reader, const char *what);

/* For a file that loads, but perhaps not as it was meant. Line 0 is the file as a whole. */
void nor_reader_warn(struct reader *reader, uint32_t line, const char *format, ...)
    NOR_PRINTF(3, 4);

/* Adds to the summary how the file was read. */
#define nor_reader_remark(reader, ...)                                                             \
    nor_text_append((reader)->summary->reading.text, sizeof(struct phrase), ", " __VA_ARGS__)

/* Goes back to the text's first character, and forgets its data. */
void nor_reader_restart(struct reader *reader);

/* Stages bytes at a file address. Fails at an overlap that `reader->overlap` forbids. */
bool nor_reader_put(struct reader *reader, uint64_t address, const uint8_t *bytes, size_t count);

/* Stages `count` bytes of the file as they are. The caller has checked that the file has them. */
bool nor_reader_copy(struct reader *reader, uint64_t address, uint64_t offset, uint64_t count);

/* Splits a word by `byte_order`. A byte that has an unknown bit is left out of the image. */
bool nor_reader_put_word(struct reader *reader, uint64_t address, const struct number *word,
                         unsigned word_bytes);

/* Call this before staging bytes that the file only repeats. It keeps the load time linear. */
bool nor_reader_may_repeat(struct reader *reader, uint64_t count_bytes);

static inline void nor_extent_add(struct extent *extent, uint64_t address, uint64_t count)
{
    if (extent->end == 0 || address < extent->lowest)
        extent->lowest = address;
    if (address + count > extent->end)
        extent->end = address + count;
}

/* 64-bit tools extend the sign of a MIPS boot ROM's address: FFFFFFFFBFC00000 is BFC00000. */
static inline uint64_t nor_byte_address(uint64_t address, unsigned unit_bytes)
{
    if (address > UINT64_MAX / unit_bytes)
        return NOR_FAR_ADDRESS;
    address *= unit_bytes;
    return address < NOR_FAR_ADDRESS ? address : (uint32_t)address;
}

bool nor_extent_fits(const struct reader *reader, struct extent extent);

/* Fails if any data was outside the part, and names the options that would make it fit. */
bool nor_check_fit(const struct reader *reader);

/* ---- width.c: the word width of $readmem and COE files, which only their digits show ---- */

enum { NOR_MAX_WORD_BITS = 8 * NOR_MAX_WORD_BYTES };

/* Start from all zero. */
struct width_tally {
    uint32_t numbers;
    uint32_t with_digits[NOR_MAX_WORD_BITS + 2]; /* the last counts all that are longer */
    uint32_t most_digits, most_digits_line;
    uint32_t most_significant_digits;
    uint16_t digit_set;
    bool has_bit_pattern; /* some number is a long mix of 0 and 1, which is unlikely in hex */
};

void nor_width_count(struct width_tally *tally, const struct number *number, uint32_t line);

/*
 * Sets the reader's format and `word_bits` for numbers that were read as hex, or fails.
 *
 * The longest number gives the width. Hex words have up to 4 digits, or exactly 8, 16 or 32. Any
 * other length, or a file whose numbers are mostly narrower, may come from a lost space, and needs
 * `image_format`. Numbers of five or more digits that are all 0 or 1 are binary, unless their
 * length suits hex and no value is above 1.
 */
bool nor_width_choose_format(struct reader *reader, const struct width_tally *tally);

/* Sets `word_bits` for numbers that are known to be binary, or fails. */
bool nor_width_choose_binary(struct reader *reader, const struct width_tally *tally);

/* ---- detect.c and the parser of each format ---- */

/* Fails, or only warns, if the file is an FPGA tool's container and not the flash's contents. */
bool nor_check_container(struct reader *reader);

/* Replaces NOR_IMAGE_AUTO in the options, or fails. */
bool nor_detect_format(struct reader *reader);

/* Whether the text opens, from its current character, as a file of the format does. */
bool nor_opens_as_mif(struct source *source);
bool nor_opens_as_coe(struct source *source);

/* Reads all the numbers of the file to choose among memh8 to memh128, memb and titxt. */
bool nor_identify_readmem(struct reader *reader);

/* Each reads the file from its start. */
bool nor_read_elf(struct reader *reader);
bool nor_read_ihex(struct reader *reader);
bool nor_read_srec(struct reader *reader);
bool nor_read_readmem(struct reader *reader);
bool nor_read_mif(struct reader *reader);
bool nor_read_coe(struct reader *reader);

/* ---- image.c ---- */

/* Fills an open staging buffer, and all of the summary except its count and range. */
bool nor_image_read(const char *path, struct image_options options, struct staging_buffer *staging,
                    struct image_summary *summary, nor_failure *failure);

/* ---- writer.c: the bytes of a bus as a file of any format ---- */

struct writer {
    FILE *stream; /* NULL: only count */
    uint64_t written_bytes;
    enum image_format format;
    struct image_bus bus;
    uint64_t base;
    unsigned word_bytes;  /* of the file's numbers, or of a record that holds one word */
    unsigned unit_bytes;  /* what its addresses count */
    uint32_t blank_lanes; /* bit n: lane n is erased, and is left out if the format can */

    uint32_t ihex_upper_address;
    uint64_t titxt_next_address;
};

/* The format in the options must not be NOR_IMAGE_AUTO. */
struct writer nor_writer_for(struct image_options options, struct image_part part);

void nor_writer_start(struct writer *writer);

/* Blocks ascend without gaps, and hold whole words of both the bus and the file. */
void nor_writer_block(struct writer *writer, uint32_t offset, const uint8_t *bytes, size_t count);
void nor_writer_end(struct writer *writer);

/* ---- elf.c ---- */

#define NOR_ELF_MAGIC "\177ELF"

enum { NOR_ELF_HEAD_LIMIT_BYTES = 336 };

/* Makes the headers that come before the contents in a dump, and returns their length. */
size_t nor_elf_make_head(uint8_t head[NOR_ELF_HEAD_LIMIT_BYTES], const struct writer *writer);

#endif
