/*
 * Snapshots. The cells are shared with the array, page by page, until it changes. The rest of a
 * chip is kept as the bytes of a state file with no pages, so a snapshot covers whatever that does.
 */
#include "device/device.h"

#include <stdlib.h>
#include <string.h>

struct chip_snapshot {
    struct array_snapshot cells;
    uint8_t *bytes;
    size_t size;
    uint64_t random_draws; /* so that what follows a restore does not depend on what came before */
    uint64_t status_reads;
    uint64_t weak_reads;
};

struct norsim_snapshot {
    unsigned count;
    struct chip_snapshot chips[];
};

void norsim_snapshot_free(norsim_snapshot *snapshot)
{
    for (unsigned chip = 0; snapshot && chip < snapshot->count; chip++) {
        nor_array_free_snapshot(&snapshot->chips[chip].cells);
        free(snapshot->chips[chip].bytes);
    }
    free(snapshot);
}

/* ---- Taking ---- */

/* The first pass has no buffer, and only measures the size. */
static void append(void *context, const uint8_t *bytes, size_t count)
{
    struct chip_snapshot *kept = context;
    if (kept->bytes)
        memcpy(kept->bytes + kept->size, bytes, count);
    kept->size += count;
}

static bool take_chip(norsim_device *device, struct chip_snapshot *kept)
{
    struct chip *chip = &device->chip;
    struct state_chip registers = {.state = &chip->nonvolatile};
    struct state_sink sink = {append, kept};
    nor_state_encode(&registers, &sink);
    *kept = (struct chip_snapshot){.bytes = malloc(kept->size),
                                   .random_draws = chip->random_draws,
                                   .status_reads = chip->status_reads,
                                   .weak_reads = chip->weak_reads};
    nor_state_encode(&registers, &sink);
    return kept->bytes && nor_array_take_snapshot(&chip->array, &kept->cells);
}

static norsim_snapshot *take(norsim_device *const devices[], unsigned count)
{
    norsim_snapshot *snapshot = calloc(1, sizeof *snapshot + count * sizeof *snapshot->chips);
    bool good = snapshot != NULL;
    for (unsigned chip = 0; good && chip < count; chip++)
        good = take_chip(devices[chip], &snapshot->chips[snapshot->count++]);
    if (good)
        return snapshot;
    norsim_snapshot_free(snapshot);
    nor_log(&devices[0]->log, ID_OUT_OF_MEMORY, "there is no memory for the snapshot");
    return NULL;
}

norsim_snapshot *norsim_snapshot_take(norsim_device *device)
{
    return take(&device, 1);
}

norsim_snapshot *norsim_map_snapshot(norsim_map *map)
{
    nor_map_synchronise(map);
    return take(map->chips.devices, map->chips.count);
}

/* ---- Restoring ---- */

static bool check_chip(norsim_device *device, const struct chip_snapshot *kept)
{
    struct state_chip check_only = {.state = &device->chip.nonvolatile};
    nor_failure failure;
    if (nor_state_decode("the snapshot", kept->bytes, kept->size, &check_only, &failure))
        return true;
    nor_log(&device->log, ID_BAD_ARGUMENT, "%s", failure.text);
    return false;
}

static bool fits(norsim_device *const devices[], unsigned count, const norsim_snapshot *snapshot)
{
    if (!snapshot || snapshot->count != count) {
        nor_log(&devices[0]->log, ID_BAD_ARGUMENT, "the snapshot is of %u chips, not %u",
                snapshot ? snapshot->count : 0, count);
        return false;
    }
    for (unsigned chip = 0; chip < count; chip++)
        if (!check_chip(devices[chip], &snapshot->chips[chip]))
            return false;
    return true;
}

/* What an interrupted operation leaves behind is about to be replaced, and needs no warning. */
static void switch_off_quietly(norsim_device *device)
{
    bool *waived = &device->log.rules.waived[ID_INTERRUPTED];
    *waived = true;
    nor_supply_switch_off(device);
    *waived = device->settings.rules.waived[ID_INTERRUPTED];
}

static bool restore_chip(norsim_device *device, const struct chip_snapshot *kept)
{
    struct chip *chip = &device->chip;
    nor_failure failure;
    switch_off_quietly(device);
    bool is_whole =
        nor_state_decode("", kept->bytes, kept->size, &device->state_file.chip, &failure) &&
        nor_array_restore(&chip->array, &kept->cells);
    if (!is_whole)
        nor_log(&device->log, ID_OUT_OF_MEMORY, "there is no memory for the array's contents");
    chip->random_draws = kept->random_draws;
    chip->status_reads = kept->status_reads;
    chip->weak_reads = kept->weak_reads;
    chip->operation_failed = false;
    nor_chip_power_up(chip);
    nor_supply_switch_on(device);
    return is_whole;
}

static bool restore(norsim_device *const devices[], unsigned count, const norsim_snapshot *snapshot)
{
    bool good = fits(devices, count, snapshot);
    for (unsigned chip = 0; good && chip < count; chip++)
        good = restore_chip(devices[chip], &snapshot->chips[chip]);
    return good;
}

bool norsim_snapshot_restore(norsim_device *device, const norsim_snapshot *snapshot)
{
    return restore(&device, 1, snapshot);
}

bool norsim_map_restore(norsim_map *map, const norsim_snapshot *snapshot)
{
    nor_map_synchronise(map);
    bool restored = restore(map->chips.devices, map->chips.count, snapshot);
    nor_map_synchronise(map);
    return restored;
}
