/* Chips without a usable CFI table are known by their IDs, and described from their datasheets. */
#include "flash_commands.h"

#include <stddef.h>

enum { KB = 1024, SECOND_US = 1000000 };
enum { AMD, SST };

static const struct flash_region top_boot[] = {
    {31, 64 * KB}, {1, 32 * KB}, {2, 8 * KB}, {1, 16 * KB}, {0, 0}};
static const struct flash_region bottom_boot[] = {
    {1, 16 * KB}, {2, 8 * KB}, {1, 32 * KB}, {31, 64 * KB}, {0, 0}};
static const struct flash_region am29f040b[] = {{8, 64 * KB}, {0, 0}};
static const struct flash_region sst39sf010a[] = {{32, 4 * KB}, {0, 0}};
static const struct flash_region sst39sf020a[] = {{64, 4 * KB}, {0, 0}};
static const struct flash_region sst39sf040[] = {{128, 4 * KB}, {0, 0}};

/* In the order in which the probe tries them. */
static const struct dialect {
    uint32_t unlock_addresses[2];
    uint32_t settle_us;
    bool lacks_dq5;
} dialects[] = {[AMD] = {{0x555, 0x2AA}, 0, false}, [SST] = {{0x5555, 0x2AAA}, 1, true}};

static const struct jedec_chip {
    unsigned id; /* as amd_read_id gives it */
    unsigned dialect;
    uint32_t program_limit_us;
    uint32_t erase_limit_us; /* with the erase window, and any preprogramming */
    const struct flash_region *regions;
} chips[] = {
    {0x20CC, AMD, 150, 5 * SECOND_US, top_boot},     /* M29F160BT */
    {0x204B, AMD, 150, 5 * SECOND_US, bottom_boot},  /* M29F160BB */
    {0x10C4, AMD, 600, 14 * SECOND_US, top_boot},    /* uPD29F160L-BxxT */
    {0x1049, AMD, 600, 14 * SECOND_US, bottom_boot}, /* uPD29F160L-BxxB */
    {0x10E4, AMD, 600, 14 * SECOND_US, top_boot},    /* uPD29F160L-CxxT */
    {0x10E7, AMD, 600, 14 * SECOND_US, bottom_boot}, /* uPD29F160L-CxxB */
    {0x01A4, AMD, 300, 10 * SECOND_US, am29f040b},
    {0xBFB5, SST, 20, 25000, sst39sf010a},
    {0xBFB6, SST, 20, 25000, sst39sf020a},
    {0xBFB7, SST, 20, 25000, sst39sf040},
    {0xBF4F, SST, 10, 25000, bottom_boot}, /* SST39VF1601C, by its blocks */
    {0xBF4E, SST, 10, 25000, top_boot},    /* SST39VF1602C */
};

static void describe(struct flash *flash, const struct jedec_chip *chip)
{
    flash->commands = &amd_commands;
    flash->program_limit_us = chip->program_limit_us;
    flash->erase_limit_us = chip->erase_limit_us;
    flash->settle_us = dialects[chip->dialect].settle_us;
    flash->lacks_dq5 = dialects[chip->dialect].lacks_dq5;
    for (const struct flash_region *region = chip->regions; region->sectors; region++)
        flash->regions[flash->region_count++] = *region;
}

bool jedec_probe(struct flash *flash)
{
    for (unsigned dialect = AMD; dialect <= SST; dialect++) {
        flash->unlock_addresses[0] = dialects[dialect].unlock_addresses[0];
        flash->unlock_addresses[1] = dialects[dialect].unlock_addresses[1];
        unsigned id = amd_read_id(flash);
        for (size_t i = 0; i < sizeof chips / sizeof *chips; i++) {
            if (chips[i].id == id && chips[i].dialect == dialect) {
                describe(flash, &chips[i]);
                return true;
            }
        }
    }
    return false;
}
