#define _GNU_SOURCE /* for fmemopen */

#include "formats/state/format.h"

#include "base/drain.h"
#include "base/hash.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    HEADER_BYTES = NOR_STATE_MAGIC_BYTES + 4,
    SECTION_HEADER_BYTES = NOR_STATE_TAG_BYTES + 4,
    PART_NAME_AT = 8,
    PART_NAME_LIMIT = 64,
    PLAIN_PAGE_BYTES = 4 + NOR_STATE_PAGE_BYTES,
    KNOWN_FLAGS = NOR_FLAG_CUSTOMER_LOCKED | NOR_FLAG_PASSWORD_MODE | NOR_FLAG_PERSISTENT_MODE
};

struct state_section {
    const uint8_t *tag;
    const uint8_t *data;
    uint32_t length;
};

struct state_reader {
    const char *path;
    nor_failure *failure;
    const uint8_t *next;
    const uint8_t *end;           /* of the sections */
    uint32_t size_bytes, sectors; /* of the part that the file was saved from */
    struct state_section protection, wear, hidden_rom, security;
    const uint8_t *sector_ends;                  /* NULL in files from norsim 0.2 and earlier */
    const uint8_t *more_rom;                     /* NULL if those words are blank */
    const uint8_t *further_dies[NOR_STATE_DIES]; /* NULL for a die that is blank */
    const uint8_t *first_page;
};

static uint16_t u16_at(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static uint32_t u32_at(const uint8_t *bytes)
{
    return u16_at(bytes) | (uint32_t)u16_at(bytes + 2) << 16;
}

static bool has_tag(const struct state_section *section, const char *tag)
{
    return memcmp(section->tag, tag, NOR_STATE_TAG_BYTES) == 0;
}

static bool is_printable(const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (bytes[i] < ' ' || bytes[i] > '~')
            return false;
    return true;
}

#define FAIL(reader, ...) nor_fail((reader)->failure, (reader)->path, 0, __VA_ARGS__)

static bool damaged(const struct state_reader *reader, const char *cause)
{
    return FAIL(reader, "the state file is damaged: %s", cause);
}

static bool bad_section(const struct state_reader *reader, const char *tag)
{
    return damaged(reader, nor_phrase("section %s is missing or malformed", tag).text);
}

/* ---- Checking ---- */

/* The checksum is tested first, so that a flipped bit in the version is reported as damage. */
static bool check_envelope(const struct state_reader *reader, const uint8_t *bytes, size_t size)
{
    if (size < NOR_STATE_MAGIC_BYTES || memcmp(bytes, NOR_STATE_MAGIC, NOR_STATE_MAGIC_BYTES) != 0)
        return FAIL(reader, "is not a norsim state file, or its start is damaged");
    if (size < HEADER_BYTES + NOR_STATE_CHECKSUM_BYTES)
        return damaged(reader, "it is cut short");
    struct nor_crc crc;
    nor_crc_start(&crc);
    nor_crc_add(&crc, bytes, size - NOR_STATE_CHECKSUM_BYTES);
    if (crc.value != u32_at(bytes + size - NOR_STATE_CHECKSUM_BYTES))
        return damaged(reader, "its checksum is wrong, so it was changed or cut short");
    uint32_t version = u32_at(bytes + NOR_STATE_MAGIC_BYTES);
    if (version <= NOR_STATE_VERSION)
        return version > 0 || damaged(reader, "there is no version 0");
    return FAIL(reader,
                "is a state file of version %" PRIu32
                ", from a newer norsim; this one reads up to version %d",
                version, NOR_STATE_VERSION);
}

/* Returns false, without moving on, unless a whole section comes next. */
static bool next_section(struct state_reader *reader, struct state_section *section)
{
    size_t left = (size_t)(reader->end - reader->next);
    if (left < SECTION_HEADER_BYTES)
        return false;
    *section = (struct state_section){reader->next, reader->next + SECTION_HEADER_BYTES,
                                      u32_at(reader->next + NOR_STATE_TAG_BYTES)};
    if (section->length > left - SECTION_HEADER_BYTES)
        return false;
    reader->next = section->data + section->length;
    return true;
}

static bool check_part(struct state_reader *reader, const nor_state *state)
{
    struct state_section part;
    if (!next_section(reader, &part) || !has_tag(&part, NOR_TAG_PART) ||
        part.length <= PART_NAME_AT || part.length > PART_NAME_AT + PART_NAME_LIMIT ||
        !is_printable(part.data + PART_NAME_AT, part.length - PART_NAME_AT))
        return bad_section(reader, NOR_TAG_PART);
    char chip[PART_NAME_LIMIT + 1] = "";
    memcpy(chip, part.data + PART_NAME_AT, part.length - PART_NAME_AT);
    if (strcmp(chip, state->chip) != 0)
        return FAIL(reader, "holds the state of another part: %s, not %s", chip, state->chip);
    reader->size_bytes = u32_at(part.data);
    reader->sectors = u32_at(part.data + 4);
    return true;
}

static bool take_section(struct state_reader *reader, const char *tag, size_t length,
                         struct state_section *section)
{
    if (next_section(reader, section) && has_tag(section, tag) && section->length == length)
        return true;
    bad_section(reader, tag);
    return false;
}

static bool check_registers(struct state_reader *reader)
{
    if (!take_section(reader, NOR_TAG_PROTECTION, reader->sectors, &reader->protection) ||
        !take_section(reader, NOR_TAG_WEAR, reader->sectors * sizeof(uint32_t), &reader->wear) ||
        !take_section(reader, NOR_TAG_HIDDEN_ROM, NOR_STATE_HIDDEN_ROM_BYTES,
                      &reader->hidden_rom) ||
        !take_section(reader, NOR_TAG_SECURITY, NOR_STATE_SECURITY_BYTES, &reader->security))
        return false;
    for (uint32_t sector = 0; sector < reader->sectors; sector++)
        if (reader->protection.data[sector] > 1)
            return bad_section(reader, NOR_TAG_PROTECTION);
    return u32_at(reader->security.data) <= KNOWN_FLAGS || bad_section(reader, NOR_TAG_SECURITY);
}

/* Moves on past the section of weak bits that may follow a page with marks. NULL if none does. */
static const uint8_t *take_weak_bits(struct state_reader *reader, const struct state_section *page)
{
    struct state_reader ahead = *reader;
    struct state_section section;
    if (page->length == PLAIN_PAGE_BYTES || !next_section(&ahead, &section) ||
        !has_tag(&section, NOR_TAG_WEAK_BITS) || section.length != NOR_STATE_PAGE_BYTES)
        return NULL;
    *reader = ahead;
    return section.data;
}

static bool check_page(struct state_reader *reader, const struct state_section *page,
                       uint32_t *lowest_index)
{
    if (page->length != PLAIN_PAGE_BYTES &&
        page->length != PLAIN_PAGE_BYTES + NOR_STATE_BITMAP_BYTES)
        return bad_section(reader, NOR_TAG_PAGE);
    uint32_t index = u32_at(page->data);
    if (index < *lowest_index || index >= reader->size_bytes / NOR_STATE_PAGE_BYTES)
        return damaged(reader, "a page is out of order or outside the part");
    *lowest_index = index + 1;
    take_weak_bits(reader, page);
    return true;
}

/* A tag that starts in lower case marks a section that older readers may do without. */
static bool check_unknown_section(const struct state_reader *reader,
                                  const struct state_section *section)
{
    if (!is_printable(section->tag, NOR_STATE_TAG_BYTES))
        return damaged(reader, "a section's tag is not text");
    if (section->tag[0] >= 'a' && section->tag[0] <= 'z')
        return true;
    return FAIL(reader, "has a section %.4s that needs a newer norsim", (const char *)section->tag);
}

static bool check_sector_map(struct state_reader *reader, const struct state_section *map)
{
    reader->sector_ends = map->data;
    return (map->length > 0 && map->length == reader->wear.length &&
            u32_at(map->data + map->length - 4) == reader->size_bytes) ||
           bad_section(reader, NOR_TAG_SECTOR_MAP);
}

static bool check_more_rom(struct state_reader *reader, const struct state_section *section)
{
    reader->more_rom = section->data;
    return section->length == NOR_STATE_MORE_ROM_BYTES || bad_section(reader, NOR_TAG_MORE_ROM);
}

static bool check_further_die(struct state_reader *reader, const struct state_section *section)
{
    uint32_t die = section->length == NOR_STATE_DIE_BYTES ? u32_at(section->data) : 0;
    if (die == 0 || die >= NOR_STATE_DIES || reader->further_dies[die] ||
        u32_at(section->data + 4 + NOR_STATE_HIDDEN_ROM_BYTES) > KNOWN_FLAGS)
        return bad_section(reader, NOR_TAG_DIE);
    reader->further_dies[die] = section->data + 4;
    return true;
}

static bool check_later_sections(struct state_reader *reader)
{
    uint32_t lowest_index = 0;
    struct state_section section;
    bool good = true;
    reader->first_page = reader->next;
    while (good && next_section(reader, &section)) {
        if (has_tag(&section, NOR_TAG_PAGE))
            good = check_page(reader, &section, &lowest_index);
        else if (has_tag(&section, NOR_TAG_WEAK_BITS))
            good = bad_section(reader, NOR_TAG_WEAK_BITS);
        else if (has_tag(&section, NOR_TAG_SECTOR_MAP))
            good = check_sector_map(reader, &section);
        else if (has_tag(&section, NOR_TAG_MORE_ROM))
            good = check_more_rom(reader, &section);
        else if (has_tag(&section, NOR_TAG_DIE))
            good = check_further_die(reader, &section);
        else
            good = check_unknown_section(reader, &section);
    }
    return good &&
           (reader->next == reader->end || damaged(reader, "its last section is cut short"));
}

/* ---- Whether the part has changed ---- */

/* Where a sector starts: in the part, or, if `state` is NULL, in the file's own sector map. */
static uint32_t start_of(const struct state_reader *reader, const nor_state *state, size_t sector)
{
    if (state)
        return state->sector_starts[sector];
    return sector > 0 ? u32_at(reader->sector_ends + 4 * (sector - 1)) : 0;
}

/* "48 KiB in 3 sectors, 2 x 8 KiB, 1 x 32 KiB" */
static struct phrase describe_sectors(const struct state_reader *reader, const nor_state *state)
{
    unsigned sectors = state ? state->sectors : reader->sectors;
    unsigned size_bytes = state ? state->size_bytes : reader->size_bytes;
    struct phrase list = nor_phrase("%u KiB in %u sectors", size_bytes / 1024, sectors);
    for (unsigned first = 0, end = 0; first < sectors && (state || reader->sector_ends);
         first = end) {
        unsigned bytes = start_of(reader, state, first + 1) - start_of(reader, state, first);
        while (end < sectors &&
               start_of(reader, state, end + 1) - start_of(reader, state, end) == bytes)
            end++;
        nor_text_append(list.text, sizeof list.text, ", %u x %u KiB", end - first, bytes / 1024);
    }
    return list;
}

/* Protection and wear are kept by sector number, and would land on other addresses. */
static bool check_sectors(const struct state_reader *reader, const nor_state *state)
{
    bool same = reader->size_bytes == state->size_bytes && reader->sectors == state->sectors;
    for (size_t sector = 0; same && reader->sector_ends && sector < state->sectors; sector++)
        same = start_of(reader, NULL, sector) == start_of(reader, state, sector);
    return same ||
           FAIL(reader,
                "the part %s has changed since this state was saved. It had %s. It now has %s. "
                "Restore the old part file, or start from a dump that `norsim image` makes with it",
                state->chip, describe_sectors(reader, NULL).text,
                describe_sectors(reader, state).text);
}

/* ---- Loading ---- */

static void load_words(uint16_t *words, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        words[i] = u16_at(bytes + 2 * i);
}

static void load_security(struct security *die, const uint8_t *hidden_rom, const uint8_t *locks)
{
    load_words(die->hidden_rom, hidden_rom, NOR_STATE_HIDDEN_ROM_WORDS);
    die->customer_locked = u32_at(locks) & NOR_FLAG_CUSTOMER_LOCKED;
    die->password_mode = u32_at(locks) & NOR_FLAG_PASSWORD_MODE;
    die->persistent_mode = u32_at(locks) & NOR_FLAG_PERSISTENT_MODE;
    die->ppb_erase_count = u32_at(locks + 4);
    load_words(die->password, locks + 8, NOR_STATE_PASSWORD_WORDS);
}

static void load_registers(const struct state_reader *reader, nor_state *state)
{
    for (size_t sector = 0; sector < state->sectors; sector++) {
        state->protection[sector] = reader->protection.data[sector];
        state->erase_counts[sector] = u32_at(reader->wear.data + 4 * sector);
    }
    nor_state_clear_security(state);
    load_security(state->security, reader->hidden_rom.data, reader->security.data);
    if (reader->more_rom)
        load_words(state->security->hidden_rom + NOR_STATE_HIDDEN_ROM_WORDS, reader->more_rom,
                   NOR_STATE_MORE_ROM_BYTES / 2);
    for (size_t die = 1; die < NOR_STATE_DIES; die++)
        if (reader->further_dies[die])
            load_security(&state->security[die], reader->further_dies[die],
                          reader->further_dies[die] + NOR_STATE_HIDDEN_ROM_BYTES);
}

static bool load_pages(struct state_reader *reader, const struct state_chip *chip)
{
    struct state_section section;
    reader->next = reader->first_page;
    while (next_section(reader, &section)) {
        if (!has_tag(&section, NOR_TAG_PAGE))
            continue;
        nor_state_page page = {.bytes = section.data + 4, .weak = take_weak_bits(reader, &section)};
        if (section.length > PLAIN_PAGE_BYTES)
            page.undefined = section.data + PLAIN_PAGE_BYTES;
        if (!chip->put(chip->context, u32_at(section.data), page))
            return FAIL(reader, "out of memory");
    }
    return true;
}

bool nor_state_decode(const char *name, const uint8_t *bytes, size_t size,
                      const struct state_chip *chip, nor_failure *failure)
{
    struct state_reader reader = {
        .path = name, .failure = failure, .next = bytes + HEADER_BYTES, .end = bytes + size};
    if (!check_part(&reader, chip->state) || !check_registers(&reader) ||
        !check_later_sections(&reader) || !check_sectors(&reader, chip->state))
        return false;
    if (!chip->put)
        return true;
    load_registers(&reader, chip->state);
    return load_pages(&reader, chip);
}

/* ---- Files ---- */

/* Adds the stream's next bytes to the digest. False if there are not that many. */
static bool digest_next(FILE *stream, size_t count, uint64_t *digest)
{
    uint8_t block[BUFSIZ];
    for (size_t step = 0; count > 0; count -= step) {
        step = count < sizeof block ? count : sizeof block;
        if (fread(block, 1, step, stream) != step)
            return false;
        *digest = nor_hash_add(*digest, block, step);
    }
    return true;
}

static bool read_set(FILE *stream, struct state_set *set)
{
    uint8_t bytes[NOR_STATE_SET_BYTES];
    if (fread(bytes, 1, sizeof bytes, stream) != sizeof bytes)
        return false;
    *set = (struct state_set){u32_at(bytes), u32_at(bytes + 4),
                              u32_at(bytes + 8) | (uint64_t)u32_at(bytes + 12) << 32};
    return true;
}

/* The section of the set comes last. It is left out of the digest, and so is the checksum. */
static bool identify(FILE *stream, size_t size, struct state_identity *identity)
{
    *identity = (struct state_identity){.digest = NOR_EMPTY_HASH};
    if (size < HEADER_BYTES + NOR_STATE_CHECKSUM_BYTES)
        return digest_next(stream, size, &identity->digest);
    size_t left = size - HEADER_BYTES - NOR_STATE_CHECKSUM_BYTES;
    bool good = digest_next(stream, HEADER_BYTES, &identity->digest);
    while (good && left >= SECTION_HEADER_BYTES) {
        uint8_t header[SECTION_HEADER_BYTES];
        if (fread(header, 1, sizeof header, stream) != sizeof header)
            return false;
        left -= sizeof header;
        struct state_section section = {header, .length = u32_at(header + NOR_STATE_TAG_BYTES)};
        if (has_tag(&section, NOR_TAG_SET) && section.length == NOR_STATE_SET_BYTES &&
            section.length == left)
            return read_set(stream, &identity->set);
        size_t length = section.length < left ? section.length : left;
        identity->digest = nor_hash_add(identity->digest, header, sizeof header);
        good = digest_next(stream, length, &identity->digest);
        left -= length;
    }
    return good && digest_next(stream, left, &identity->digest);
}

static bool identify_bytes(uint8_t *bytes, size_t size, struct state_identity *identity)
{
    FILE *stream = fmemopen(bytes, size, "r");
    bool good = stream && identify(stream, size, identity);
    if (stream)
        (void)fclose(stream);
    return good;
}

/* Pages are put in the order of the file, so all that lies before one has been used. */
struct transfer {
    const struct state_chip *chip;
    struct drain drain;
};

static bool transfer_page(void *context, uint32_t index, nor_state_page page)
{
    struct transfer *transfer = context;
    nor_drain_up_to(&transfer->drain, page.bytes);
    return transfer->chip->put(transfer->chip->context, index, page);
}

/* The file is read once, so the bytes that are loaded are the bytes that were checked. */
static bool load_file(struct stored_state *file, uint8_t *bytes, size_t capacity,
                      const struct state_chip *chip, nor_failure *failure)
{
    size_t size = fread(bytes, 1, capacity, file->stream);
    if (ferror(file->stream))
        return nor_fail_errno(failure, file->path, "read");
    struct state_reader reader = {.path = file->path, .failure = failure};
    if (!check_envelope(&reader, bytes, size))
        return false;
    if (!identify_bytes(bytes, size, &file->found))
        return nor_fail_errno(failure, file->path, "read");
    struct transfer transfer = {chip, {bytes}};
    struct state_chip target = {chip->state, .put = chip->put ? transfer_page : NULL,
                                .context = &transfer};
    return nor_state_decode(file->path, bytes, size - NOR_STATE_CHECKSUM_BYTES, &target, failure);
}

bool nor_state_read(struct stored_state *file, const struct state_chip *chip, nor_failure *failure)
{
    long length = fseek(file->stream, 0, SEEK_END) == 0 ? ftell(file->stream) : -1;
    if (length < 0 || fseek(file->stream, 0, SEEK_SET) != 0)
        return nor_fail_errno(failure, file->path, "read");
    if (!chip)
        return identify(file->stream, (size_t)length, &file->found) ||
               (ferror(file->stream) ? nor_fail_errno(failure, file->path, "read")
                                     : nor_fail(failure, file->path, 0, "it is being rewritten"));
    uint8_t *bytes = malloc((size_t)length + 1);
    bool good = bytes ? load_file(file, bytes, (size_t)length, chip, failure)
                      : nor_fail_errno(failure, file->path, "read");
    free(bytes);
    return good;
}

bool nor_is_state_file(const char *path)
{
    char magic[NOR_STATE_MAGIC_BYTES];
    uint32_t size_bytes = 0;
    nor_failure failure;
    FILE *stream = nor_input_open_up_to(path, UINT32_MAX, &size_bytes, &failure);
    if (!stream)
        return false;
    bool has_magic = fread(magic, 1, sizeof magic, stream) == sizeof magic &&
                     memcmp(magic, NOR_STATE_MAGIC, sizeof magic) == 0;
    fclose(stream);
    return has_magic;
}
