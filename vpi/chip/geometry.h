/* Where the sectors, protection groups and banks lie. Addresses count bytes. */
#ifndef NOR_CHIP_GEOMETRY_H
#define NOR_CHIP_GEOMETRY_H

#include "parts/part.h"

struct geometry {
    unsigned sectors;
    unsigned bank_count;
    uint32_t *starts;   /* per sector, and one more for the end of the last */
    unsigned *groups;   /* per sector: those of one group share a protection bit */
    unsigned *banks;    /* per sector */
    uint32_t bank_bits; /* the address bits that choose a bank */

    /* The array is cut into slices of the smallest sector's size, so each lies in one sector. */
    unsigned slice_shift;
    unsigned *sector_of_slice;
};

/* False when out of memory; call nor_geometry_free even then. */
bool nor_geometry_init(struct geometry *geometry, const struct part *part);
void nor_geometry_free(struct geometry *geometry);

/* An address past the end gives the last sector. */
static inline unsigned nor_sector_at(const struct geometry *geometry, uint32_t address)
{
    return address < geometry->starts[geometry->sectors]
               ? geometry->sector_of_slice[address >> geometry->slice_shift]
               : geometry->sectors - 1;
}

/* The size of the block that holds this address, on a part with two erase sizes. */
uint32_t nor_block_bytes_at(const struct part *part, uint32_t address);

static inline uint32_t nor_sector_bytes(const struct geometry *geometry, unsigned sector)
{
    return geometry->starts[sector + 1] - geometry->starts[sector];
}

/* The address bits that choose the sector which holds this address. */
static inline uint32_t nor_sector_bits(const struct geometry *geometry, uint32_t address)
{
    return ~(nor_sector_bytes(geometry, nor_sector_at(geometry, address)) - 1);
}

static inline unsigned nor_bank_at(const struct geometry *geometry, uint32_t address)
{
    return geometry->banks[nor_sector_at(geometry, address)];
}

#endif
