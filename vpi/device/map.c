/*
 * A CPU's accesses as bus cycles. An access becomes one cycle for each bus word that it touches,
 * in ascending order, and every chip takes part in each cycle with its own lane.
 */
#include "device/device.h"

#include <inttypes.h>

/* ---- One clock and one supply ---- */

uint64_t norsim_map_now(const norsim_map *map)
{
    int64_t now_ps = 0;
    for (unsigned chip = 0; chip < map->chips.count; chip++)
        now_ps = nor_later(now_ps, map->chips.devices[chip]->bus.time_ps);
    return (uint64_t)now_ps;
}

bool norsim_map_is_powered(const norsim_map *map)
{
    bool powered = true;
    for (unsigned chip = 0; chip < map->chips.count; chip++)
        powered &= norsim_is_powered(map->chips.devices[chip]);
    return powered;
}

void nor_map_synchronise(norsim_map *map)
{
    uint64_t now_ps = norsim_map_now(map);
    for (unsigned chip = 0; chip < map->chips.count; chip++)
        norsim_advance(map->chips.devices[chip], now_ps);
    bool was_powered = map->powered;
    map->powered = norsim_map_is_powered(map);
    if (was_powered && !map->powered)
        for (unsigned chip = 0; chip < map->chips.count; chip++)
            norsim_power(map->chips.devices[chip], now_ps, false);
}

/* Time moves from event to event, so that no chip works on after another has lost power. */
static void advance(norsim_map *map, int64_t end_ps)
{
    int64_t step_ps = 0;
    while (step_ps < end_ps) {
        step_ps = end_ps;
        for (unsigned chip = 0; chip < map->chips.count; chip++)
            step_ps = nor_earlier(step_ps,
                                  nor_bounded_time(map->chips.devices[chip]->bus.outputs.next_ps));
        for (unsigned chip = 0; chip < map->chips.count; chip++)
            norsim_advance(map->chips.devices[chip], step_ps);
        nor_map_synchronise(map);
    }
}

void norsim_map_wait(norsim_map *map, uint64_t duration_ps)
{
    nor_map_synchronise(map);
    advance(map, nor_bounded_time(norsim_map_now(map) + nor_bounded_time(duration_ps)));
}

bool norsim_map_is_ready(const norsim_map *map)
{
    bool ready = true;
    for (unsigned chip = 0; chip < map->chips.count; chip++)
        ready &= norsim_is_ready(map->chips.devices[chip]);
    return ready;
}

static void do_on_each_chip(norsim_map *map, void (*action)(norsim_device *))
{
    nor_map_synchronise(map);
    for (unsigned chip = 0; chip < map->chips.count; chip++)
        action(map->chips.devices[chip]);
    nor_map_synchronise(map);
}

void norsim_map_reset(norsim_map *map)
{
    do_on_each_chip(map, norsim_reset);
}

void norsim_map_power_cycle(norsim_map *map)
{
    do_on_each_chip(map, norsim_power_cycle);
}

/* ---- Accesses ---- */

static const struct settings *settings_of(const norsim_map *map)
{
    return &map->chips.devices[0]->settings;
}

unsigned nor_map_shift(const norsim_map *map, uint64_t offset, unsigned bytes)
{
    return 8 *
           (unsigned)(settings_of(map)->byte_order == BYTE_ORDER_BIG ? bytes - 1 - offset : offset);
}

bool nor_map_is_valid(norsim_map *map, const char *call, uint64_t address, unsigned bytes)
{
    struct log *log = &map->chips.devices[0]->log;
    if (bytes == 0 || bytes > sizeof(uint64_t))
        nor_log(log, ID_BAD_ARGUMENT, "%s takes 1 to 8 bytes, not %u", call, bytes);
    else if (address > map->size_bytes - bytes)
        nor_log(log, ID_OUT_OF_RANGE,
                "%s of %u byte%s at 0x%" PRIX64
                " goes outside the map, whose last byte is 0x%" PRIX64,
                call, bytes, bytes == 1 ? "" : "s", address, map->size_bytes - 1);
    else
        return true;
    return false;
}

static uint64_t ones(unsigned bytes)
{
    return bytes >= sizeof(uint64_t) ? UINT64_MAX : (UINT64_C(1) << 8 * bytes) - 1;
}

static uint64_t move_byte(uint64_t from, unsigned from_shift, unsigned to_shift)
{
    return (from >> from_shift & 0xFF) << to_shift;
}

static uint64_t read_cycle(norsim_map *map, uint64_t word_address, uint64_t *unknown)
{
    uint64_t word = *unknown = 0;
    for (unsigned chip = 0; chip < map->chips.count; chip++) {
        norsim_device *device = map->chips.devices[chip];
        unsigned shift = 8 * map->lane_bytes * chip;
        word |= (uint64_t)norsim_read(device, (uint32_t)word_address) << shift;
        *unknown |= (uint64_t)norsim_unknown_bits(device) << shift;
    }
    nor_map_synchronise(map);
    return word;
}

uint64_t norsim_map_read(norsim_map *map, uint64_t byte_address, unsigned bytes)
{
    nor_map_synchronise(map);
    if (!nor_map_is_valid(map, "norsim_map_read", byte_address, bytes))
        return map->unknown_bits = ones(bytes);
    uint64_t value = map->unknown_bits = 0;
    uint64_t word = 0;
    uint64_t unknown = 0;
    for (unsigned i = 0; i < bytes; i++) {
        uint64_t offset = (byte_address + i) % map->bus_bytes;
        if (i == 0 || offset == 0)
            word = read_cycle(map, (byte_address + i) / map->bus_bytes, &unknown);
        unsigned on_bus = nor_map_shift(map, offset, map->bus_bytes);
        value |= move_byte(word, on_bus, nor_map_shift(map, i, bytes));
        map->unknown_bits |= move_byte(unknown, on_bus, nor_map_shift(map, i, bytes));
    }
    return value;
}

uint64_t norsim_map_unknown_bits(const norsim_map *map)
{
    return map->unknown_bits;
}

/* The part of a write that falls into one bus word, in the order of its addresses. */
struct piece {
    uint64_t word_address;
    unsigned offset;
    unsigned count;
    uint8_t bytes[sizeof(uint64_t)];
};

static void write_cycle(norsim_map *map, const struct piece *piece)
{
    unsigned wiring = settings_of(map)->narrow_write;
    uint64_t word = 0;
    uint64_t named = 0;
    for (unsigned offset = 0; offset < map->bus_bytes; offset++) {
        unsigned shift = nor_map_shift(map, offset, map->bus_bytes);
        bool is_named = offset - piece->offset < piece->count;
        unsigned index = (offset + piece->count * map->bus_bytes - piece->offset) % piece->count;
        word |= (uint64_t)(is_named || wiring == NARROW_WRITE_REPEAT ? piece->bytes[index] : 0xFF)
                << shift;
        named |= (uint64_t)is_named << shift;
    }
    for (unsigned chip = 0; chip < map->chips.count; chip++) {
        unsigned shift = 8 * map->lane_bytes * chip;
        if (wiring != NARROW_WRITE_STROBES || named >> shift & ones(map->lane_bytes))
            norsim_write(map->chips.devices[chip], (uint32_t)piece->word_address,
                         (uint16_t)(word >> shift & ones(map->lane_bytes)));
    }
    nor_map_synchronise(map);
}

void norsim_map_write(norsim_map *map, uint64_t byte_address, unsigned bytes, uint64_t value)
{
    nor_map_synchronise(map);
    if (!nor_map_is_valid(map, "norsim_map_write", byte_address, bytes))
        return;
    for (unsigned i = 0; i < bytes;) {
        uint64_t address = byte_address + i;
        struct piece piece = {address / map->bus_bytes, address % map->bus_bytes, 0, {0}};
        do
            piece.bytes[piece.count++] = (uint8_t)(value >> nor_map_shift(map, i++, bytes));
        while (i < bytes && piece.offset + piece.count < map->bus_bytes);
        write_cycle(map, &piece);
    }
}

/* ---- All chips at once ---- */

norsim_device *norsim_map_device(norsim_map *map, unsigned chip)
{
    return chip < map->chips.count ? map->chips.devices[chip] : NULL;
}

uint64_t norsim_map_size(const norsim_map *map)
{
    return map->size_bytes;
}

norsim_status norsim_map_get_status(const norsim_map *map)
{
    norsim_status total = {.failed = map->owns_run && map->run->log.failed};
    int64_t violation_ps = NOR_LONG_AGO;
    for (unsigned chip = map->chips.count; chip-- > 0;) {
        const norsim_device *device = map->chips.devices[chip];
        norsim_status status = norsim_get_status(device);
        total.errors += status.errors;
        total.warnings += status.warnings;
        total.failed |= status.failed;
        total.stop |= status.stop;
        if (*status.violation && device->log.violation_ps >= violation_ps) {
            violation_ps = device->log.violation_ps;
            total.violation = status.violation;
        }
        if (nor_chip_is_busy(&device->chip) || (chip == 0 && !total.state)) {
            total.state = status.state;
            total.command = status.command;
        }
    }
    total.violation = total.violation ? total.violation : "";
    return total;
}

uint64_t norsim_map_count(norsim_map *map, const char *id)
{
    uint64_t total = 0;
    nor_map_synchronise(map);
    for (unsigned chip = 0; chip < map->chips.count; chip++) {
        norsim_device *device = map->chips.devices[chip];
        /* An unknown id gets its fatal message from the first chip alone. */
        if (chip == 0 || nor_find_id_of_part(device->part, id ? id : "") != ID_COUNT)
            total += norsim_count(device, id);
    }
    return total;
}

static bool tell_each_chip(norsim_map *map, bool (*tell)(norsim_device *, const char *),
                           const char *text)
{
    nor_map_synchronise(map);
    for (unsigned chip = 0; chip < map->chips.count; chip++)
        if (!tell(map->chips.devices[chip], text))
            return false;
    return true;
}

bool norsim_map_set(norsim_map *map, const char *options)
{
    return tell_each_chip(map, norsim_set, options);
}

bool norsim_map_inject(norsim_map *map, const char *fault)
{
    return tell_each_chip(map, norsim_inject, fault);
}

bool norsim_map_load(norsim_map *map, const char *path)
{
    return tell_each_chip(map, norsim_load, path);
}

bool norsim_map_dump(norsim_map *map, const char *path)
{
    nor_map_synchronise(map);
    return nor_images_dump_lanes(map->chips.devices, path ? path : "");
}
