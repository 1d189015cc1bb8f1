/*
 * A map's life cycle. Its chips are ordinary devices of one run. Options for the whole map reach
 * each of them, except for the files: a state file gets the chip's number, and the dump is the
 * bus's.
 */
#include "device/device.h"

#include "device/adapter.h"

#include <stdlib.h>

/* Reports a problem of the whole map. It fails the run, and goes to the map's callback. */
static bool refuse(norsim_map *map, const norsim_config *config, enum message_id id,
                   struct phrase text)
{
    struct log *log = &map->run->log;
    norsim_message_fn *on_message = log->on_message;
    void *context = log->context;
    log->on_message = config->on_message;
    log->context = config->context;
    nor_log(log, id, "%s", text.text);
    log->on_message = on_message;
    log->context = context;
    return false;
}

static bool refuse_for_memory(norsim_map *map, const norsim_config *config)
{
    return refuse(map, config, ID_OUT_OF_MEMORY, nor_phrase("there is no memory for the map"));
}

/* ---- Each chip's options ---- */

static bool number_file(struct assignments *given, const char *key, unsigned chip)
{
    const char *path = nor_assignments_find(given, key, NULL);
    if (!path)
        return true;
    char *option = nor_path_printf("%s=%s.%u", key, path, chip);
    bool added = option && nor_assignments_add_copy(given, &(struct assignment){.given = option});
    free(option);
    return added;
}

static bool gather_shared(norsim_map *map, const norsim_config *config, struct assignments *given)
{
    return nor_assignments_add_text(given, map->chips.count > 1 ? "seed_scope=instance" : "") &&
           nor_run_gather_options(map->run, config->options, config->name, given);
}

static bool has_argument(const struct assignments *given, const char *key)
{
    for (size_t i = 0; i < given->count; i++)
        if (given->list[i].source == FROM_ARGUMENT && nor_text_same(given->list[i].key, key))
            return true;
    return false;
}

/* These come after the arguments for the whole map, which must still win. Faults add up. */
static bool add_environment_of_chip(norsim_map *map, const char *name, struct assignments *given)
{
    struct assignments own = {0};
    bool has_memory = nor_assignments_add_for_instance(&own, &map->run->environment, name);
    for (size_t i = 0; has_memory && i < own.count; i++)
        if (nor_text_same(own.list[i].key, "inject") || !has_argument(given, own.list[i].key))
            has_memory = nor_assignments_add_copy(given, &own.list[i]);
    nor_assignments_free(&own);
    return has_memory;
}

static bool gather_own(norsim_map *map, unsigned chip, const char *name, struct assignments *given)
{
    if (map->chips.count > 1 &&
        !(number_file(given, "state", chip) && number_file(given, "state_in", chip) &&
          nor_assignments_add_text(given, "dump=") && add_environment_of_chip(map, name, given) &&
          nor_assignments_add_for_instance(given, &map->run->arguments, name)))
        return false;
    struct phrase lane =
        nor_phrase("image_lane=%u/%u%s", chip, map->chips.count, map->lane_bytes == 1 ? "x8" : "");
    return nor_assignments_add_text(given, lane.text);
}

/* ---- Opening ---- */

static bool open_chip(norsim_map *map, const norsim_config *config, unsigned chip)
{
    struct assignments given = {0};
    char *name = map->chips.count > 1 ? nor_path_printf("%s.chip%u", config->name, chip)
                                      : nor_text_copy(config->name);
    norsim_config own = *config;
    own.name = name;
    struct bus_lane lane = {.bus_bytes = map->bus_bytes, .bytes = map->lane_bytes, .index = chip};
    if (name && gather_shared(map, config, &given) && gather_own(map, chip, name, &given))
        map->chips.devices[chip] = nor_device_create(&own, &given, lane);
    else
        refuse_for_memory(map, config);
    nor_assignments_free(&given);
    free(name);
    return map->chips.devices[chip] != NULL;
}

static bool wire_chip(norsim_map *map, norsim_device *device)
{
    const norsim_device *first = map->chips.devices[0];
    const struct chip *chip = &device->chip;
    if (!nor_chip_has(chip, map->lane_bytes == 1 ? NOR_HAS_X8 : NOR_HAS_X16))
        nor_log(&device->log, ID_BAD_ARGUMENT,
                "norsim_map_open: %u chip%s on a bus of %u byte%s must be x%u, and %s is %s",
                map->chips.count, map->chips.count == 1 ? "" : "s", map->bus_bytes,
                map->bus_bytes == 1 ? "" : "s", 8 * map->lane_bytes, chip->part->name,
                nor_part_bus_width(chip->part));
    else if (nor_chip_size_bytes(chip) != nor_chip_size_bytes(&first->chip))
        nor_log(&device->log, ID_BAD_PART, "%s differs in size from %s, which is on the same bus",
                chip->part->name, first->chip.part->name);
    else if (device->settings.byte_order != first->settings.byte_order)
        nor_log(&device->log, ID_BAD_OPTION, "the chips of a map need one byte_order");
    device->map_chips = &map->chips;
    return !device->log.fatal;
}

static bool start_chip(norsim_map *map, norsim_device *device)
{
    if (!nor_device_start(device))
        return false;
    nor_conduct_join_bus(&device->conduct, &map->chips.devices[0]->conduct);
    if (map->lane_bytes == 1 && nor_chip_has(&device->chip, NOR_HAS_X16))
        norsim_set_pin(device, NORSIM_BYTE_N, false);
    nor_device_set_head_start(device, norsim_now(device));
    return true;
}

static bool use_dump(norsim_map *map, const char *path)
{
    norsim_device *first = map->chips.devices[0];
    map->chips.dump = nor_run_use_file(map->run, first->entry, FILE_ROLE_DUMP, path, &first->log);
    return map->chips.dump && nor_images_check_dump(first, path);
}

static bool open_chips(norsim_map *map, const norsim_config *config,
                       const struct assignments *shared)
{
    if (nor_assignments_find(shared, "image_lane", NULL))
        return refuse(map, config, ID_BAD_OPTION, nor_phrase("a map sets image_lane itself"));
    for (unsigned chip = 0; chip < map->chips.count; chip++)
        if (!open_chip(map, config, chip) || !wire_chip(map, map->chips.devices[chip]))
            return false;
    if (!nor_state_files_load(map->chips.devices, map->chips.count, shared))
        return false;
    for (unsigned chip = 0; chip < map->chips.count; chip++)
        if (!start_chip(map, map->chips.devices[chip]))
            return false;
    map->size_bytes =
        (uint64_t)map->chips.count * nor_chip_size_bytes(&map->chips.devices[0]->chip);
    const char *dump = nor_assignments_find(shared, "dump", NULL);
    return !dump || map->chips.count == 1 || use_dump(map, dump);
}

static bool build(norsim_map *map, const norsim_config *config, unsigned chips, unsigned bus_bytes)
{
    bool is_count = chips == 1 || chips == 2 || chips == 4 || chips == 8;
    if (!is_count || bus_bytes > sizeof(uint64_t) || (bus_bytes != chips && bus_bytes != 2 * chips))
        return refuse(map, config, ID_BAD_ARGUMENT,
                      nor_phrase("norsim_map_open takes 1, 2, 4 or 8 chips with 1 or 2 bytes each, "
                                 "on a bus of up to 8 bytes, not %u chips on %u bytes",
                                 chips, bus_bytes));
    map->chips.count = chips;
    map->bus_bytes = bus_bytes;
    map->lane_bytes = bus_bytes / chips;
    map->powered = true;

    struct assignments shared = {0};
    bool good = gather_shared(map, config, &shared) ? open_chips(map, config, &shared)
                                                    : refuse_for_memory(map, config);
    nor_assignments_free(&shared);
    return good;
}

/* A map that did not open saves nothing, even in a run that goes on. */
static void abandon(norsim_map *map)
{
    for (unsigned chip = 0; chip < map->chips.count && map->chips.devices[chip]; chip++)
        nor_device_refuse(map->chips.devices[chip]);
    if (map->owns_run)
        norsim_run_close(map->run);
    free(map);
}

norsim_map *norsim_map_open(const norsim_config *config, unsigned chips, unsigned bus_bytes)
{
    norsim_config shared = *config;
    norsim_map *map = calloc(1, sizeof *map);
    if (map && !shared.run)
        shared.run = norsim_run_open(0, NULL, config->on_message, config->context);
    if (!map || !shared.run) {
        nor_log(&(struct log){.on_message = config->on_message, .context = config->context},
                ID_OUT_OF_MEMORY, "there is no memory for the map");
        free(map);
        return NULL;
    }
    shared.name = config->name ? config->name : "flash";
    map->run = shared.run;
    map->owns_run = !config->run;
    if (build(map, &shared, chips, bus_bytes))
        return map;
    abandon(map);
    return NULL;
}

/* ---- Closing ---- */

bool norsim_map_finish(norsim_map *map)
{
    bool passed = true;
    nor_map_synchronise(map);
    for (unsigned chip = 0; chip < map->chips.count; chip++)
        passed &= norsim_finish(map->chips.devices[chip], 0);
    return map->owns_run ? norsim_run_finish(map->run, 0) : passed;
}

void norsim_map_close(norsim_map *map)
{
    if (!map)
        return;
    norsim_map_finish(map);
    for (unsigned chip = 0; chip < map->chips.count; chip++)
        norsim_close(map->chips.devices[chip]);
    if (map->owns_run)
        norsim_run_close(map->run);
    free(map);
}
