#include "chip/core.h"

#include <stdlib.h>

/* Finds the group or bank that holds this sector. The regions' sizes count sectors. */
static unsigned piece_of(const struct region *region, unsigned sector)
{
    unsigned piece = 0;
    for (; sector >= region->count * region->size; region++) {
        sector -= region->count * region->size;
        piece += region->count;
    }
    return piece + sector / region->size;
}

static void lay_out(struct geometry *geometry, const struct part *part)
{
    unsigned sector = 0;
    for (const struct region *region = part->sectors.list; sector < geometry->sectors; region++)
        for (uint32_t i = 0; i < region->count; i++, sector++)
            geometry->starts[sector + 1] = geometry->starts[sector] + region->size;

    for (sector = 0; sector < geometry->sectors; sector++) {
        geometry->groups[sector] = part->groups.list ? piece_of(part->groups.list, sector) : sector;
        geometry->banks[sector] = part->banks.list ? piece_of(part->banks.list, sector) : 0;
        if (sector > 0 && geometry->banks[sector] != geometry->banks[sector - 1])
            geometry->bank_bits |= geometry->starts[sector];
    }
    geometry->bank_count = geometry->banks[geometry->sectors - 1] + 1;
}

bool nor_geometry_init(struct geometry *geometry, const struct part *part)
{
    unsigned sectors = part->sector_count;
    *geometry = (struct geometry){
        .sectors = sectors,
        .starts = calloc(sectors + 1, sizeof *geometry->starts),
        .groups = calloc(sectors, sizeof *geometry->groups),
        .banks = calloc(sectors, sizeof *geometry->banks),
    };
    if (!geometry->starts || !geometry->groups || !geometry->banks)
        return false;
    lay_out(geometry, part);
    return true;
}

void nor_geometry_free(struct geometry *geometry)
{
    free(geometry->starts);
    free(geometry->groups);
    free(geometry->banks);
}

void nor_chip_protect_sector(struct chip *chip, unsigned sector)
{
    const unsigned *groups = chip->geometry.groups;
    unsigned other = sector;
    while (other > 0 && groups[other - 1] == groups[sector])
        other--;
    for (; other < chip->geometry.sectors && groups[other] == groups[sector]; other++)
        chip->nonvolatile.protection[other] = 1;
}

unsigned nor_sector_at(const struct geometry *geometry, uint32_t address)
{
    unsigned first = 0;
    unsigned end = geometry->sectors;
    while (end - first > 1) {
        unsigned middle = (first + end) / 2;
        if (address < geometry->starts[middle])
            end = middle;
        else
            first = middle;
    }
    return first;
}

uint32_t nor_block_bytes_at(const struct part *part, uint32_t address)
{
    const struct region *region = part->blocks.list;
    for (; address >= region->count * region->size; region++)
        address -= region->count * region->size;
    return region->size;
}
