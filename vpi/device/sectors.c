/* The sector map, for a driver's tests. */
#include "device/device.h"

#include <inttypes.h>

static bool is_sector(norsim_device *device, const char *call, uint32_t sector)
{
    unsigned sectors = device->chip.geometry.sectors;
    if (sector >= sectors)
        nor_log(&device->log, ID_OUT_OF_RANGE, "%s: %s has no sector %" PRIu32 "; its last is %u",
                call, device->chip.part->name, sector, sectors - 1);
    return sector < sectors;
}

uint32_t norsim_sector_at(norsim_device *device, uint32_t byte_address)
{
    if (!nor_is_in_range(device, "norsim_sector_at", byte_address, true))
        return UINT32_MAX;
    return nor_sector_at(&device->chip.geometry, byte_address);
}

uint32_t norsim_sector_start(norsim_device *device, uint32_t sector)
{
    return is_sector(device, __func__, sector) ? device->chip.geometry.starts[sector] : 0;
}

uint32_t norsim_sector_size(norsim_device *device, uint32_t sector)
{
    return is_sector(device, __func__, sector) ? nor_sector_bytes(&device->chip.geometry, sector)
                                               : 0;
}

bool norsim_sector_is_protected(norsim_device *device, uint32_t sector)
{
    return is_sector(device, __func__, sector) &&
           nor_chip_sector_is_protected(&device->chip, sector);
}

uint32_t norsim_sector_erase_count(norsim_device *device, uint32_t sector)
{
    return is_sector(device, __func__, sector) ? device->chip.nonvolatile.erase_counts[sector] : 0;
}
