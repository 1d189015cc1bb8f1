/* A device's images and dumps, under its options. */
#include "device/device.h"

#include <inttypes.h>
#include <stdlib.h>

static struct image_options image_options(const norsim_device *device)
{
    const struct settings *settings = &device->settings;
    return (struct image_options){.format = (enum image_format)settings->image_format,
                                  .base = settings->image_base,
                                  .big_endian = settings->byte_order == BYTE_ORDER_BIG,
                                  .unit = (enum image_unit)settings->image_address,
                                  .lane = settings->image_lane};
}

static struct image_part image_part(const norsim_device *device)
{
    return (struct image_part){nor_chip_size_bytes(&device->chip),
                               nor_chip_has(&device->chip, NOR_HAS_X16)};
}

/* ---- Loading ---- */

struct destination {
    struct chip *chip;
    const char *pending_change; /* the first unfinished operation that the image overlaps */
    nor_image_store_fn *observer;
    void *context;
};

static void store(void *context, uint32_t address, const uint8_t *bytes, size_t count)
{
    struct destination *to = context;
    if (!to->pending_change)
        to->pending_change = nor_chip_pending_change(to->chip, address, (uint32_t)count);
    nor_array_store(&to->chip->array, address, bytes, count, MARK_DEFINED);
    if (to->observer)
        to->observer(to->context, address, bytes, count);
}

static void announce(struct log *log, const char *path, const struct image_summary *loaded)
{
    struct phrase range = nor_phrase(" from 0x%06" PRIX32 " to 0x%06" PRIX32, loaded->first_address,
                                     loaded->last_address);
    if (log->lane.bus_bytes)
        nor_text_append(range.text, sizeof range.text,
                        " (CPU address 0x%" PRIX64 " to 0x%" PRIX64 ")",
                        nor_lane_cpu_word(&log->lane, loaded->first_address),
                        nor_lane_cpu_word(&log->lane, loaded->last_address));
    nor_log(log, ID_LOADED, "%.1000s: %s, %" PRIu32 " byte%s%s%s", path,
            nor_image_format_name(loaded->format), loaded->count_bytes,
            loaded->count_bytes == 1 ? "" : "s", loaded->count_bytes ? range.text : "",
            loaded->reading.text);
    for (unsigned i = 0; i < loaded->warning_count; i++)
        nor_log(log, ID_SUSPECT_IMAGE, "%s", loaded->warnings[i].text);
}

bool nor_images_load(norsim_device *device, const char *path, nor_image_store_fn *observer,
                     void *context)
{
    struct log *log = &device->log;
    struct destination to = {&device->chip, NULL, observer, context};
    struct image_summary loaded;
    nor_failure failure;
    char *used = nor_sandbox_path(&device->sandbox, path, ACCESS_READ, log);
    if (!used)
        return false;
    bool is_loaded = nor_image_load(used, image_options(device), image_part(device), store, &to,
                                    &loaded, &failure);
    free(used);
    if (!is_loaded) {
        nor_log(log, ID_BAD_IMAGE, "%s", failure.text);
        return false;
    }
    announce(log, path, &loaded);
    if (to.pending_change)
        nor_log(log, ID_POKE_WHILE_BUSY,
                "%.1000s writes to cells that are being %s, so they will change again when that "
                "operation ends",
                path, to.pending_change);
    return log->counts[ID_OUT_OF_MEMORY].all == 0;
}

bool norsim_load(norsim_device *device, const char *path)
{
    bool loaded = nor_images_load(device, path ? path : "", NULL, NULL);
    nor_bus_refresh(&device->bus);
    return loaded;
}

void nor_images_check_lane(norsim_device *device)
{
    struct image_lane lane = device->settings.image_lane;
    if (lane.count > 1 && nor_images_word_bytes(device) == 2 && nor_bus_is_byte_wide(&device->bus))
        nor_log(&device->log, ID_SUSPECT_IMAGE,
                "BYTE# is low, but image_lane=%u/%u gives this chip 16 bits of the bus; for 8, set "
                "image_lane=%u/%ux8",
                lane.index, lane.count, lane.index, lane.count);
}

/* ---- Dumping ---- */

static void fetch(void *array, uint32_t address, uint8_t *bytes, size_t count)
{
    nor_array_fetch(array, address, bytes, count);
}

static bool refuse_dump(norsim_device *device, const nor_failure *failure)
{
    nor_log(&device->log, ID_BAD_OUTPUT, "dump %s", failure->text);
    return false;
}

/* Returns the file to write, for the caller to free, or NULL if there must be no dump. */
static char *place_dump(norsim_device *device, const char *path)
{
    struct log *log = &device->log;
    /* A bench cannot know that the run was refused elsewhere, and goes on to the end of time 0. */
    if (device->run->never_began && !log->fatal)
        return NULL;
    return nor_run_may_dump(device, path)
               ? nor_sandbox_path(&device->sandbox, path, ACCESS_WRITE, log)
               : NULL;
}

bool nor_images_check_dump(norsim_device *device, const char *path)
{
    nor_failure failure;
    return nor_image_check_dump(path, image_options(device), image_part(device), &failure) ||
           refuse_dump(device, &failure);
}

bool norsim_dump(norsim_device *device, const char *path)
{
    nor_failure failure;
    char *used = place_dump(device, path ? path : "");
    bool is_written = used && (nor_image_dump(used, image_options(device), image_part(device),
                                              fetch, &device->chip.array, &failure) ||
                               refuse_dump(device, &failure));
    free(used);
    return is_written;
}

bool nor_images_dump_lanes(norsim_device *const chips[], const char *path)
{
    struct image_options options = image_options(chips[0]);
    void *arrays[NOR_IMAGE_MAX_LANES] = {&chips[0]->chip.array};
    nor_failure failure;
    for (unsigned lane = 1; lane < options.lane.count; lane++)
        arrays[lane] = &chips[lane]->chip.array;
    char *used = place_dump(chips[0], path);
    bool is_written = used && (nor_image_dump_lanes(used, options, image_part(chips[0]), fetch,
                                                    arrays, &failure) ||
                               refuse_dump(chips[0], &failure));
    free(used);
    return is_written;
}

/* ---- For the `norsim image` command ---- */

enum image_format nor_images_format_of_path(const norsim_device *device, const char *path)
{
    return nor_image_format_of_path(path, image_options(device), image_part(device));
}

unsigned nor_images_word_bytes(const norsim_device *device)
{
    return image_part(device).word_wide && !device->settings.image_lane.byte_mode ? 2 : 1;
}

void nor_images_show_contents(norsim_device *device, nor_image_store_fn *observer, void *context)
{
    for (uint32_t page = 0; page < image_part(device).size_bytes / NOR_STATE_PAGE_BYTES; page++) {
        const uint8_t *bytes = nor_array_get_page(&device->chip.array, page).bytes;
        uint32_t first = 0;
        uint32_t end = bytes ? NOR_STATE_PAGE_BYTES : 0;
        while (first < end && bytes[first] == 0xFF)
            first++;
        while (first < end && bytes[end - 1] == 0xFF)
            end--;
        if (first < end)
            observer(context, page * NOR_STATE_PAGE_BYTES + first, bytes + first, end - first);
    }
}
