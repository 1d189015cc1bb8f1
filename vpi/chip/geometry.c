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
        for (uint32_t slice = geometry->starts[sector] >> geometry->slice_shift;
             slice < geometry->starts[sector + 1] >> geometry->slice_shift; slice++)
            geometry->sector_of_slice[slice] = sector;
    }
    geometry->bank_count = geometry->banks[geometry->sectors - 1] + 1;
}

/* Every sector's size is a power of two. */
static unsigned shift_of_smallest(const struct regions *sectors)
{
    uint32_t sizes = 0;
    for (unsigned i = 0; i < sectors->length; i++)
        sizes |= sectors->list[i].size;
    unsigned shift = 0;
    while (!(sizes >> shift & 1))
        shift++;
    return shift;
}

bool nor_geometry_init(struct geometry *geometry, const struct part *part)
{
    unsigned sectors = part->sector_count;
    unsigned shift = shift_of_smallest(&part->sectors);
    *geometry = (struct geometry){
        .sectors = sectors,
        .starts = calloc(sectors + 1, sizeof *geometry->starts),
        .groups = calloc(sectors, sizeof *geometry->groups),
        .banks = calloc(sectors, sizeof *geometry->banks),
        .slice_shift = shift,
        .sector_of_slice = calloc(part->size_bytes >> shift, sizeof *geometry->sector_of_slice),
    };
    if (!geometry->starts || !geometry->groups || !geometry->banks || !geometry->sector_of_slice)
        return false;
    lay_out(geometry, part);
    return true;
}

void nor_geometry_free(struct geometry *geometry)
{
    free(geometry->starts);
    free(geometry->groups);
    free(geometry->banks);
    free(geometry->sector_of_slice);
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

uint32_t nor_block_bytes_at(const struct part *part, uint32_t address)
{
    const struct region *region = part->blocks.list;
    for (; address >= region->count * region->size; region++)
        address -= region->count * region->size;
    return region->size;
}
