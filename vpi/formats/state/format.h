/* The layout of a state file, shared by its reader and its writer. See docs/state.md. */
#ifndef NOR_FORMATS_STATE_FORMAT_H
#define NOR_FORMATS_STATE_FORMAT_H

#include "formats/state/state.h"

/* As in PNG, the first byte and the line end reveal a transfer in text mode. */
#define NOR_STATE_MAGIC "\x89NORSIM\n"

#define NOR_TAG_PART "PART"
#define NOR_TAG_PROTECTION "PROT"
#define NOR_TAG_WEAR "WEAR"
#define NOR_TAG_HIDDEN_ROM "HROM"
#define NOR_TAG_SECURITY "SECU"
#define NOR_TAG_MORE_ROM "HRO2"
#define NOR_TAG_DIE "DIE+"
#define NOR_TAG_SECTOR_MAP "sect"
#define NOR_TAG_PAGE "PAGE"
#define NOR_TAG_WEAK_BITS "weak"
#define NOR_TAG_SET "cset"

enum {
    NOR_STATE_VERSION = 1,
    NOR_STATE_MAGIC_BYTES = 8,
    NOR_STATE_TAG_BYTES = 4,
    NOR_STATE_CHECKSUM_BYTES = 4,
    NOR_STATE_HIDDEN_ROM_BYTES = 2 * NOR_STATE_HIDDEN_ROM_WORDS,
    NOR_STATE_MORE_ROM_BYTES = 2 * (NOR_STATE_ONE_TIME_WORDS - NOR_STATE_HIDDEN_ROM_WORDS),
    NOR_STATE_SECURITY_BYTES = 16,
    NOR_STATE_DIE_BYTES = 4 + NOR_STATE_HIDDEN_ROM_BYTES + NOR_STATE_SECURITY_BYTES,
    NOR_STATE_SET_BYTES = 16
};

enum { NOR_FLAG_CUSTOMER_LOCKED = 1, NOR_FLAG_PASSWORD_MODE = 2, NOR_FLAG_PERSISTENT_MODE = 4 };

/* The CRC-32 of zlib and Ethernet. */
struct nor_crc {
    uint32_t table[256];
    uint32_t value; /* of all bytes added so far */
};

static inline void nor_crc_start(struct nor_crc *crc)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t remainder = byte;
        for (int bit = 0; bit < 8; bit++)
            remainder = remainder >> 1 ^ (remainder & 1 ? UINT32_C(0xEDB88320) : 0);
        crc->table[byte] = remainder;
    }
    crc->value = 0;
}

static inline void nor_crc_add(struct nor_crc *crc, const uint8_t *bytes, size_t count)
{
    uint32_t remainder = ~crc->value;
    for (size_t i = 0; i < count; i++)
        remainder = remainder >> 8 ^ crc->table[(remainder ^ bytes[i]) & 0xFF];
    crc->value = ~remainder;
}

/* ---- write.c ---- */

/* Writes a whole file, with the section of its set if it belongs to one. */
void nor_state_write(FILE *stream, const struct state_chip *chip, struct state_set set);

#endif
