/* The input is a state file. It is also tried with a correct checksum, to reach the sections. */
#include "formats/state/format.h"
#include "formats/state/state.h"
#include "fuzz.h"

#include <string.h>

/* The part of the seeds. Only its first pages are kept. */
#define CHIP "MBM29BS12DH"
enum { SIZE_BYTES = 16 << 20, SECTORS = 270, KEPT_PAGES = 8 };

typedef struct chip {
    uint8_t protection[SECTORS];
    uint32_t erase_counts[SECTORS];
    uint8_t bytes[KEPT_PAGES][NOR_STATE_PAGE_BYTES];
    uint8_t undefined[KEPT_PAGES][NOR_STATE_BITMAP_BYTES];
    uint8_t weak[KEPT_PAGES][NOR_STATE_PAGE_BYTES];
    nor_state state;
    uint32_t next_page;
} chip;

static bool put(void *context, uint32_t index, nor_state_page page)
{
    chip *into = context;
    REQUIRE(index >= into->next_page && index < SIZE_BYTES / NOR_STATE_PAGE_BYTES);
    into->next_page = index + 1;
    memcpy(into->bytes[index % KEPT_PAGES], page.bytes, NOR_STATE_PAGE_BYTES);
    if (page.undefined)
        memcpy(into->undefined[index % KEPT_PAGES], page.undefined, NOR_STATE_BITMAP_BYTES);
    /* Only an undefined byte has weak bits. */
    for (size_t i = 0; page.weak && page.undefined && i < NOR_STATE_PAGE_BYTES; i++)
        if (page.undefined[i / 8] >> i % 8 & 1)
            into->weak[index % KEPT_PAGES][i] = page.weak[i];
    return true;
}

static nor_state_page get(void *context, uint32_t index)
{
    const chip *from = context;
    return index < KEPT_PAGES
               ? (nor_state_page){from->bytes[index], from->undefined[index], from->weak[index]}
               : (nor_state_page){0};
}

/* The part has eight sectors of 8 KiB at each end, and sectors of 64 KiB between them. */
static void make_blank(chip *blank)
{
    static uint32_t sector_starts[SECTORS + 1];
    for (unsigned sector = 0; sector < SECTORS; sector++)
        sector_starts[sector + 1] =
            sector_starts[sector] + (sector < 8 || sector >= SECTORS - 8 ? 8 << 10 : 64 << 10);
    memset(blank, 0, sizeof *blank);
    memset(blank->bytes, 0xFF, sizeof blank->bytes);
    blank->state.chip = CHIP;
    blank->state.size_bytes = SIZE_BYTES;
    blank->state.sectors = SECTORS;
    blank->state.sector_starts = sector_starts;
    blank->state.protection = blank->protection;
    blank->state.erase_counts = blank->erase_counts;
}

static bool same_registers(const struct security *one, const struct security *other)
{
    return memcmp(one->hidden_rom, other->hidden_rom, sizeof one->hidden_rom) == 0 &&
           memcmp(one->password, other->password, sizeof one->password) == 0 &&
           one->customer_locked == other->customer_locked &&
           one->password_mode == other->password_mode &&
           one->persistent_mode == other->persistent_mode &&
           one->ppb_erase_count == other->ppb_erase_count;
}

static bool load(const char *path, chip *into, struct state_identity *identity,
                 nor_failure *failure)
{
    struct stored_state file = {.path = path, .stream = fopen(path, "rb")};
    REQUIRE(file.stream);
    bool loaded =
        nor_state_read(&file, &(struct state_chip){&into->state, NULL, put, into}, failure);
    fclose(file.stream);
    *identity = file.found;
    return loaded;
}

/* A refused file changes nothing, and an accepted one survives being saved again. */
static void check_file(const uint8_t *bytes, size_t count)
{
    static chip first, second;
    nor_failure failure = {""};
    make_blank(&first);
    make_blank(&second);
    fuzz_write_file("state", bytes, count);
    struct state_identity identity;
    if (load("state", &first, &identity, &failure)) {
        struct state_chip source = {&first.state, get, NULL, &first};
        FILE *stream = fopen("saved", "wb");
        REQUIRE(stream);
        nor_state_write(stream, &source, identity.set);
        REQUIRE(fclose(stream) == 0 && load("saved", &second, &identity, &failure));
        REQUIRE(identity.digest == nor_state_digest(&source));
    } else {
        REQUIRE(first.next_page == 0 && strncmp(failure.text, "state: ", 7) == 0);
    }
    REQUIRE(memcmp(&first, &second, offsetof(chip, state)) == 0);
    for (unsigned die = 0; die < NOR_STATE_DIES; die++)
        REQUIRE(same_registers(&first.state.security[die], &second.state.security[die]));
}

void fuzz_one(const uint8_t *data, size_t size)
{
    check_file(data, size);
    if (size < 4)
        return;
    uint8_t *mended = malloc(size);
    REQUIRE(mended);
    memcpy(mended, data, size);
    struct nor_crc crc;
    nor_crc_start(&crc);
    nor_crc_add(&crc, data, size - 4);
    for (size_t i = 0; i < 4; i++)
        mended[size - 4 + i] = (uint8_t)(crc.value >> 8 * i);
    check_file(mended, size);
    free(mended);
}
