/*
 * The parts that the C tests run on.
 *
 * A property holds for any chip, so it runs on the built-in parts as the catalogue lists them, and
 * a new part file is covered with no list to keep. A test that needs a datasheet's own values takes
 * them from the tables at the end, which are typed a second time.
 */
#ifndef UNIT_SUPPORT_CATALOGUE_H
#define UNIT_SUPPORT_CATALOGUE_H

#include "parts/part.h"

/* ---- Found from the catalogue. These parts last until the program ends ---- */

/* In the order of norsim_list_parts. NULL past the end. */
const struct part *builtin_part(size_t index);

/* The first part of each part file. NULL past the end. */
const struct part *builtin_family(size_t index);

const struct part *builtin_named(const char *name);

/*
 * Calls `property` at least `seeds` times for each family, with a new seed each time. The calls
 * go round the family's parts, and every part gets one. The part and the seed of a call that fails
 * are printed.
 */
void for_every_part(unsigned seeds, void (*property)(const struct part *part, uint64_t seed));

/* Longer than the maximum of any built-in part. */
#define LONGEST_PROGRAM_PS (10 * NORSIM_MS)
#define LONGEST_ERASE_PS (60 * NORSIM_S)

/* The bus is taken at its widest here, and addresses count its words. */
static inline unsigned bus_bytes(const struct part *part)
{
    return nor_part_has(part, NOR_HAS_X16) ? 2 : 1;
}

static inline uint32_t address_count(const struct part *part)
{
    return part->size_bytes / bus_bytes(part);
}

static inline uint16_t erased_word(const struct part *part)
{
    return bus_bytes(part) == 1 ? 0xFF : 0xFFFF;
}

static inline bool is_intel(const struct part *part)
{
    return nor_part_has(part, NOR_SET_INTEL);
}

/* The codes that begin an Intel part's word program and buffered program. */
static inline uint8_t program_code(const struct part *part)
{
    return nor_part_has(part, NOR_HAS_REGIONS) ? 0x41 : 0x40;
}

static inline uint8_t sector_erase_code(const struct part *part)
{
    return nor_part_has(part, NOR_HAS_BLOCK_ERASE) ? 0x50 : 0x30;
}

static inline uint8_t buffer_code(const struct part *part)
{
    return nor_part_has(part, NOR_HAS_REGIONS) ? 0xE9 : 0xE8;
}

/* Whether the word lies in the B-half of a programming region, which only a buffer can program. */
static inline bool is_in_b_half(const struct part *part, uint32_t address)
{
    return nor_part_has(part, NOR_HAS_REGIONS) && address & 8;
}

/* Each partition, or else each die, has a read mode of its own. */
/* Every write of an AMD command must go to the die that holds its address. */
static inline uint32_t die_start(const struct part *part, uint32_t address)
{
    return address - address % (address_count(part) / nor_part_dies(part));
}

static inline uint32_t partition_words(const struct part *part)
{
    return address_count(part) / nor_part_partitions(part);
}

/* ---- Typed from the datasheets of five families ---- */

typedef struct family_facts {
    const char *example; /* one of its parts */
    uint16_t maker_id;
    uint32_t size_bytes;
    uint32_t sectors;
    unsigned bus_bits; /* at its widest */
    bool has_byte_pin;
    bool has_cfi;
    bool has_burst;
    const char *module;
} family_facts;

typedef struct part_facts {
    const char *name;
    const family_facts *family;
    uint16_t device_id;
    unsigned access_ns;
} part_facts;

enum { FAMILY_COUNT = 5, PART_COUNT = 23 };

extern const family_facts families[FAMILY_COUNT];
extern const part_facts parts[PART_COUNT];

#endif
