/* Image files, in the formats of linkers, programmers and FPGA tools. See docs/images.md. */
#ifndef NOR_FORMATS_IMAGE_IMAGE_H
#define NOR_FORMATS_IMAGE_IMAGE_H

#include "base/file.h"
#include "base/text.h"

#include <stddef.h>

/* In the order of the values of `image_format`. */
enum image_format {
    NOR_IMAGE_AUTO,
    NOR_IMAGE_BIN,
    NOR_IMAGE_IHEX,
    NOR_IMAGE_SREC,
    NOR_IMAGE_MEMH8,
    NOR_IMAGE_MEMH16,
    NOR_IMAGE_MEMH32,
    NOR_IMAGE_MEMH64,
    NOR_IMAGE_MEMH128,
    NOR_IMAGE_MEMB,
    NOR_IMAGE_MIF,
    NOR_IMAGE_COE,
    NOR_IMAGE_TITXT,
    NOR_IMAGE_ELF,
    NOR_IMAGE_FORMAT_COUNT
};

/* What a file's addresses count, in the order of the values of `image_address`. */
enum image_unit { NOR_UNIT_AUTO, NOR_UNIT_BYTES, NOR_UNIT_WORDS };

enum { NOR_IMAGE_MAX_LANES = 8, NOR_IMAGE_MAX_WARNINGS = 3 };

/* A chip's place among those side by side on one bus. All zero is a chip on its own. */
struct image_lane {
    unsigned index; /* from the low-order end */
    unsigned count;
    bool byte_mode; /* a word-wide part that is wired as x8 */
};

struct image_options {
    uint64_t base; /* the file's byte address of the bus's first byte */
    enum image_format format;
    bool big_endian; /* the high-order end of a word has the lower address */
    enum image_unit unit;
    struct image_lane lane;
};

/* Flash byte 2n is DQ7-DQ0 of word n on a word-wide part, whatever the file's byte order. */
struct image_part {
    uint32_t size_bytes; /* a power of two */
    bool word_wide;
};

/* The addresses are flash byte addresses, and mean nothing while `count_bytes` is 0. */
struct image_summary {
    enum image_format format;
    uint32_t count_bytes;
    uint32_t first_address;
    uint32_t last_address;
    struct phrase reading; /* each choice that was made, after a comma: ", 32-bit words" */
    unsigned warning_count;
    nor_failure warnings[NOR_IMAGE_MAX_WARNINGS];
};

/* The runs of bytes lie inside the part and ascend. They may have any length and alignment. */
typedef void nor_image_store_fn(void *context, uint32_t address, const uint8_t *bytes,
                                size_t count);
typedef void nor_image_fetch_fn(void *context, uint32_t address, uint8_t *bytes, size_t count);

/* Calls `store` only once the whole file has proved good. `auto` goes by the content. */
bool nor_image_load(const char *path, struct image_options options, struct image_part part,
                    nor_image_store_fn *store, void *context, struct image_summary *summary,
                    nor_failure *failure);

/*
 * Writes the whole part, replacing the file atomically. `auto` goes by the extension. If the chip
 * is one lane of several, the file keeps what it holds for the other lanes. A lane that it does
 * not hold yet is left out of records and TI-TXT, is x in $readmem text, and is erased elsewhere.
 */
bool nor_image_dump(const char *path, struct image_options options, struct image_part part,
                    nor_image_fetch_fn *fetch, void *context, nor_failure *failure);

/* Writes the whole bus from a context for each lane. */
bool nor_image_dump_lanes(const char *path, struct image_options options, struct image_part part,
                          nor_image_fetch_fn *fetch, void *const contexts[], nor_failure *failure);

/* Fails if the dump would be too large to load, or if its format cannot hold its addresses. */
bool nor_image_check_dump(const char *path, struct image_options options, struct image_part part,
                          nor_failure *failure);

/* The format that the extension chooses for a dump, or NOR_IMAGE_AUTO if it is not a known one. */
enum image_format nor_image_format_of_path(const char *path, struct image_options options,
                                           struct image_part part);

/* The option's value: "ihex". */
const char *nor_image_format_name(enum image_format format);

/* Parses text such as "1/2" or "1/2x8". Returns false for anything else. */
bool nor_image_parse_lane(const char *text, struct image_lane *lane);

#endif
