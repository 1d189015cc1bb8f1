#include "formats/state/format.h"

#include "base/hash.h"

#include <string.h>

static void put_bytes(const struct state_sink *sink, const void *bytes, size_t count)
{
    sink->add(sink->context, bytes, count);
}

static void put_u16(const struct state_sink *sink, uint16_t value)
{
    put_bytes(sink, (const uint8_t[]){(uint8_t)value, (uint8_t)(value >> 8)}, 2);
}

static void put_u32(const struct state_sink *sink, uint32_t value)
{
    put_u16(sink, (uint16_t)value);
    put_u16(sink, (uint16_t)(value >> 16));
}

static void start_section(const struct state_sink *sink, const char *tag, size_t length_bytes)
{
    put_bytes(sink, tag, NOR_STATE_TAG_BYTES);
    put_u32(sink, (uint32_t)length_bytes);
}

static void put_part(const struct state_sink *sink, const nor_state *state)
{
    start_section(sink, NOR_TAG_PART, 8 + strlen(state->chip));
    put_u32(sink, state->size_bytes);
    put_u32(sink, state->sectors);
    put_bytes(sink, state->chip, strlen(state->chip));
}

static void put_sectors(const struct state_sink *sink, const nor_state *state)
{
    start_section(sink, NOR_TAG_PROTECTION, state->sectors);
    for (uint32_t sector = 0; sector < state->sectors; sector++)
        put_bytes(sink, &(const uint8_t){state->protection[sector] != 0}, 1);
    start_section(sink, NOR_TAG_WEAR, state->sectors * sizeof(uint32_t));
    for (uint32_t sector = 0; sector < state->sectors; sector++)
        put_u32(sink, state->erase_counts[sector]);
}

static void put_words(const struct state_sink *sink, const uint16_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        put_u16(sink, words[i]);
}

static uint32_t flags_of(const struct security *die)
{
    return (die->customer_locked ? NOR_FLAG_CUSTOMER_LOCKED : 0) |
           (die->password_mode ? NOR_FLAG_PASSWORD_MODE : 0) |
           (die->persistent_mode ? NOR_FLAG_PERSISTENT_MODE : 0);
}

static void put_locks(const struct state_sink *sink, const struct security *die)
{
    put_u32(sink, flags_of(die));
    put_u32(sink, die->ppb_erase_count);
    put_words(sink, die->password, NOR_STATE_PASSWORD_WORDS);
}

static void put_security(const struct state_sink *sink, const struct security *die)
{
    start_section(sink, NOR_TAG_HIDDEN_ROM, NOR_STATE_HIDDEN_ROM_BYTES);
    put_words(sink, die->hidden_rom, NOR_STATE_HIDDEN_ROM_WORDS);
    start_section(sink, NOR_TAG_SECURITY, NOR_STATE_SECURITY_BYTES);
    put_locks(sink, die);
}

static void put_sector_map(const struct state_sink *sink, const nor_state *state)
{
    start_section(sink, NOR_TAG_SECTOR_MAP, state->sectors * sizeof(uint32_t));
    for (uint32_t sector = 0; sector < state->sectors; sector++)
        put_u32(sink, state->sector_starts[sector + 1]);
}

static bool is_absent_or_all(const uint8_t *bytes, size_t count, uint8_t value)
{
    return !bytes || (bytes[0] == value && memcmp(bytes, bytes + 1, count - 1) == 0);
}

/* Left out while it is blank, so that the files of other parts still open in an older norsim. */
static void put_more_rom(const struct state_sink *sink, const nor_state *state)
{
    const uint16_t *words = state->security->hidden_rom + NOR_STATE_HIDDEN_ROM_WORDS;
    if (is_absent_or_all((const uint8_t *)words, NOR_STATE_MORE_ROM_BYTES, 0xFF))
        return;
    start_section(sink, NOR_TAG_MORE_ROM, NOR_STATE_MORE_ROM_BYTES);
    put_words(sink, words, NOR_STATE_MORE_ROM_BYTES / 2);
}

/* Likewise left out while it is blank. */
static void put_further_die(const struct state_sink *sink, const nor_state *state, uint32_t index)
{
    const struct security *die = &state->security[index];
    if (!flags_of(die) && !die->ppb_erase_count &&
        is_absent_or_all((const uint8_t *)die->hidden_rom, NOR_STATE_HIDDEN_ROM_BYTES, 0xFF) &&
        is_absent_or_all((const uint8_t *)die->password, sizeof die->password, 0xFF))
        return;
    start_section(sink, NOR_TAG_DIE, NOR_STATE_DIE_BYTES);
    put_u32(sink, index);
    put_words(sink, die->hidden_rom, NOR_STATE_HIDDEN_ROM_WORDS);
    put_locks(sink, die);
}

static void put_page(const struct state_sink *sink, uint32_t index, nor_state_page page)
{
    bool defined = is_absent_or_all(page.undefined, NOR_STATE_BITMAP_BYTES, 0);
    if (defined && is_absent_or_all(page.bytes, NOR_STATE_PAGE_BYTES, 0xFF))
        return;
    uint8_t erased[NOR_STATE_PAGE_BYTES];
    start_section(sink, NOR_TAG_PAGE,
                  4 + NOR_STATE_PAGE_BYTES + (defined ? 0 : NOR_STATE_BITMAP_BYTES));
    put_u32(sink, index);
    put_bytes(sink, page.bytes ? page.bytes : memset(erased, 0xFF, sizeof erased),
              NOR_STATE_PAGE_BYTES);
    if (defined)
        return;
    put_bytes(sink, page.undefined, NOR_STATE_BITMAP_BYTES);
    if (is_absent_or_all(page.weak, NOR_STATE_PAGE_BYTES, 0))
        return;
    start_section(sink, NOR_TAG_WEAK_BITS, NOR_STATE_PAGE_BYTES);
    put_bytes(sink, page.weak, NOR_STATE_PAGE_BYTES);
}

void nor_state_encode(const struct state_chip *chip, const struct state_sink *sink)
{
    put_bytes(sink, NOR_STATE_MAGIC, NOR_STATE_MAGIC_BYTES);
    put_u32(sink, NOR_STATE_VERSION);
    put_part(sink, chip->state);
    put_sectors(sink, chip->state);
    put_security(sink, chip->state->security);
    put_more_rom(sink, chip->state);
    for (uint32_t die = 1; die < NOR_STATE_DIES; die++)
        put_further_die(sink, chip->state, die);
    put_sector_map(sink, chip->state);
    uint32_t pages = chip->get ? chip->state->size_bytes / NOR_STATE_PAGE_BYTES : 0;
    for (uint32_t index = 0; index < pages; index++)
        put_page(sink, index, chip->get(chip->context, index));
}

/* ---- Files ---- */

struct file_sink {
    FILE *stream;
    struct nor_crc crc;
};

static void add_to_file(void *context, const uint8_t *bytes, size_t count)
{
    struct file_sink *file = context;
    nor_crc_add(&file->crc, bytes, count);
    fwrite(bytes, 1, count, file->stream);
}

void nor_state_write(FILE *stream, const struct state_chip *chip, struct state_set set)
{
    struct file_sink file = {.stream = stream};
    struct state_sink sink = {add_to_file, &file};
    nor_crc_start(&file.crc);
    nor_state_encode(chip, &sink);
    if (set.chips > 0) {
        start_section(&sink, NOR_TAG_SET, NOR_STATE_SET_BYTES);
        put_u32(&sink, set.chip);
        put_u32(&sink, set.chips);
        put_u32(&sink, (uint32_t)set.id);
        put_u32(&sink, (uint32_t)(set.id >> 32));
    }
    put_u32(&sink, file.crc.value);
}

/* ---- Digests ---- */

/*
 * The file's own CRC-32 cannot tell states apart. Firmware often ends in a CRC-32 of itself, and
 * any two such images of one length give the whole file the same checksum. The digest is FNV-1a.
 */
static void add_to_digest(void *context, const uint8_t *bytes, size_t count)
{
    uint64_t *digest = context;
    *digest = nor_hash_add(*digest, bytes, count);
}

uint64_t nor_state_digest(const struct state_chip *chip)
{
    uint64_t digest = NOR_EMPTY_HASH;
    nor_state_encode(chip, &(struct state_sink){add_to_digest, &digest});
    return digest;
}
