/* The back door, and saving the contents at the end. */
#include "device/device.h"

#include <inttypes.h>

bool nor_is_in_range(norsim_device *device, const char *call, uint32_t address, bool byte_wide)
{
    uint32_t locations = device->chip.part->size_bytes / (byte_wide ? 1 : 2);
    if (address >= locations)
        nor_log(&device->log, ID_OUT_OF_RANGE,
                "%s: %s address 0x%" PRIX32 " lies outside %s, whose last is 0x%" PRIX32, call,
                byte_wide ? "byte" : "word", address, device->chip.part->name, locations - 1);
    return address < locations;
}

static uint16_t peek(norsim_device *device, const char *call, uint32_t address, bool byte_wide)
{
    if (!nor_is_in_range(device, call, address, byte_wide))
        return 0xFFFF;
    return nor_array_location(&device->chip.array, byte_wide ? address : 2 * address, byte_wide);
}

static void warn_of_pending_change(norsim_device *device, const char *call, uint32_t byte_address,
                                   uint32_t count)
{
    const char *change = nor_chip_pending_change(&device->chip, byte_address, count);
    if (change)
        nor_log_at(&device->log, (struct origin){.time_ps = device->bus.time_ps},
                   ID_POKE_WHILE_BUSY,
                   "%s from byte address 0x%" PRIX32 " writes to cells that are being %s, so they "
                   "will change again when that operation ends",
                   call, byte_address, change);
}

static void poke(norsim_device *device, const char *call, uint32_t address, bool byte_wide,
                 uint16_t value)
{
    if (!nor_is_in_range(device, call, address, byte_wide))
        return;
    uint32_t byte_address = byte_wide ? address : 2 * address;
    warn_of_pending_change(device, call, byte_address, byte_wide ? 1 : 2);
    nor_array_store_location(&device->chip.array, byte_address, byte_wide, value, MARK_DEFINED);
    if (nor_bus_is_active(&device->bus, SIG_READING))
        nor_bus_refresh(&device->bus);
}

uint8_t norsim_peek8(norsim_device *device, uint32_t byte_address)
{
    return (uint8_t)peek(device, "peek8", byte_address, true);
}

uint16_t norsim_peek16(norsim_device *device, uint32_t word_address)
{
    return peek(device, "peek16", word_address, false);
}

void norsim_poke8(norsim_device *device, uint32_t byte_address, uint8_t value)
{
    poke(device, "poke8", byte_address, true, value);
}

void norsim_poke16(norsim_device *device, uint32_t word_address, uint16_t value)
{
    poke(device, "poke16", word_address, false, value);
}

/* ---- The end ---- */

/* The first chip finishes first, so the others may still have to reach its end time. */
static void dump_map(norsim_device *first)
{
    const struct map_chips *map_chips = first->map_chips;
    for (unsigned chip = 1; chip < map_chips->count; chip++) {
        norsim_advance(map_chips->devices[chip], norsim_now(first));
        if (map_chips->devices[chip]->log.counts[ID_OUT_OF_MEMORY].all)
            return;
    }
    nor_images_dump_lanes(map_chips->devices, map_chips->dump->path);
}

void nor_contents_save(norsim_device *device)
{
    const struct file_use *state = device->state_file.own;
    const struct map_chips *map_chips = device->map_chips;
    const struct file_use *bus_dump =
        map_chips && map_chips->devices[0] == device ? map_chips->dump : NULL;
    /* An array that is incomplete, for lack of memory or time, must not replace a good file. */
    if (device->log.counts[ID_OUT_OF_MEMORY].all || device->log.counts[ID_CUT_SHORT].all ||
        device->run->never_began)
        return;
    if (nor_file_use_is_inherited(device->dump) || nor_file_use_is_inherited(bus_dump) ||
        nor_file_use_is_inherited(state) || nor_file_use_is_inherited(device->entry->report) ||
        nor_file_use_is_inherited(device->trace)) {
        nor_log(&device->log, ID_FORKED,
                "this is a forked child, which leaves the files of its parent alone");
        return;
    }
    if (device->dump)
        norsim_dump(device, device->dump->path);
    if (bus_dump)
        dump_map(device);
    if (state)
        nor_state_file_save(device);
}
