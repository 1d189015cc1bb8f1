/* check8, check16 and norsim_map_check: the array must hold the value that the design has. */
#include "device/adapter.h"
#include "device/device.h"

#include "chip/command_set.h"

#include <inttypes.h>

static struct check make_check(const norsim_device *device, uint32_t address, unsigned bytes,
                               uint16_t value)
{
    const struct cycle_counts *counts = &device->bus.history.counts;
    bool was_written = counts->writes != device->scoreboard.writes;
    /* The design may have read a weak bit either way. */
    uint16_t weak = nor_array_weak_bits(&device->chip.array, address, bytes == 1);
    uint16_t held = nor_read_array(&device->chip, address, bytes == 1).value;
    return (struct check){.address = address,
                          .reads = was_written ? 0 : counts->reads - device->scoreboard.reads,
                          .bytes = bytes,
                          .value = value,
                          .held = (held & ~weak) | (value & weak)};
}

static bool matches(const struct check *check)
{
    return check->value == check->held && !check->unknown;
}

static void remember(norsim_device *device, const struct check *check)
{
    struct scoreboard *scoreboard = &device->scoreboard;
    scoreboard->reads = device->bus.history.counts.reads;
    scoreboard->writes = device->bus.history.counts.writes;
    scoreboard->recent[scoreboard->count++ % REMEMBERED_CHECKS] = *check;
}

/* As Verilog's %h would print it, but in capitals. */
static struct phrase describe_value(const struct check *check)
{
    struct phrase phrase = {""};
    for (unsigned shift = 8 * check->bytes; shift > 0;) {
        shift -= 4;
        unsigned unknown = check->unknown >> shift & 0xF;
        if (unknown)
            nor_text_append(phrase.text, sizeof phrase.text, "%s",
                            (check->floating >> shift & 0xF) == unknown ? "Z" : "X");
        else
            nor_text_append(phrase.text, sizeof phrase.text, "%X", check->value >> shift & 0xFU);
    }
    return phrase;
}

/*
 * A diagnosis takes a thousand look-ups, which a bench with a million mismatches cannot afford.
 * The report's window has the text of the first mismatch, even if the limit is 0.
 */
static bool may_be_shown(const struct log *log)
{
    return nor_log_is_traced(log) || (!log->rules.waived[ID_DATA_MISMATCH] &&
                                      nor_log_problems(log, ID_DATA_MISMATCH) <= log->rules.limit);
}

static void report_mismatch(norsim_device *device, const char *opening, struct check *check)
{
    char text[NOR_TEXT_BYTES] = "";
    check->is_common = true;
    if (may_be_shown(&device->log)) {
        nor_text_append(text, sizeof text, "%s%s is %0*X, not %s", opening,
                        nor_describe_location(device, check->address, check->bytes).text,
                        2 * (int)check->bytes, check->held, describe_value(check).text);
        nor_explain_mismatch(device, check, text);
    }
    nor_log(&device->log, ID_DATA_MISMATCH, "%s", text);
}

/* An interrupted program may leave the right value by chance, though a real cell would be weak. */
static void warn_if_undefined(norsim_device *device, const char *opening, const struct check *check)
{
    struct origin at = {.time_ps = device->bus.time_ps,
                        .is_excused =
                            nor_conduct_is_reading_back(&device->conduct, check->address)};
    if (nor_array_is_undefined(&device->chip.array, check->address, check->bytes == 1))
        nor_log_at(&device->log, at, ID_UNDEFINED_DATA,
                   "%s%s matches, but an interrupted or failed operation left it undefined",
                   opening, nor_describe_location(device, check->address, check->bytes).text);
}

static bool judge(norsim_device *device, const char *opening, struct check *check)
{
    if (matches(check))
        warn_if_undefined(device, opening, check);
    else
        report_mismatch(device, opening, check);
    remember(device, check);
    return matches(check);
}

/* ---- One device ---- */

bool nor_device_check(norsim_device *device, unsigned bytes, uint32_t address, uint16_t value,
                      uint16_t unknown, uint16_t floating)
{
    if (!nor_is_in_range(device, bytes == 1 ? "check8" : "check16", address, bytes == 1))
        return false;
    struct check check = make_check(device, address * bytes, bytes, value & ~unknown);
    check.unknown = unknown;
    check.floating = floating;
    return judge(device, bytes == 1 ? "check8: " : "check16: ", &check);
}

bool norsim_check8(norsim_device *device, uint32_t byte_address, uint8_t value)
{
    return nor_device_check(device, 1, byte_address, value, 0, 0);
}

bool norsim_check16(norsim_device *device, uint32_t word_address, uint16_t value)
{
    return nor_device_check(device, 2, word_address, value, 0, 0);
}

/* ---- A map ---- */

/* Cuts an access into the chips' shares of each bus word. Returns the number of shares. */
static unsigned share_out(const norsim_map *map, uint64_t byte_address, unsigned bytes,
                          uint64_t value, norsim_device *devices[], struct check checks[])
{
    unsigned count = 0;
    for (unsigned i = 0; i < bytes; count++) {
        uint64_t address = byte_address + i;
        bool is_word = map->lane_bytes == 2 && address % 2 == 0 && i + 1 < bytes;
        unsigned size = is_word ? 2 : 1;
        unsigned order = nor_map_shift(map, address % map->bus_bytes, map->bus_bytes) / 8;
        unsigned shift = nor_map_shift(map, i, bytes);
        if (is_word && nor_map_shift(map, i + 1, bytes) < shift)
            shift -= 8;
        uint32_t word = (uint32_t)(address / map->bus_bytes * map->lane_bytes);
        devices[count] = map->chips.devices[order / map->lane_bytes];
        checks[count] = make_check(devices[count], word + (is_word ? 0 : order % map->lane_bytes),
                                   size, (uint16_t)(value >> shift & (is_word ? 0xFFFF : 0xFF)));
        i += size;
    }
    return count;
}

/* What the CPU would read, and in `reversed` what a CPU with the other byte order would. */
static uint64_t contents_of(const norsim_map *map, uint64_t byte_address, unsigned bytes,
                            uint64_t *reversed)
{
    uint64_t value = *reversed = 0;
    for (unsigned i = 0; i < bytes; i++) {
        norsim_device *device = NULL;
        struct check byte;
        share_out(map, byte_address + i, 1, 0, &device, &byte);
        value |= (uint64_t)byte.held << nor_map_shift(map, i, bytes);
        *reversed |= (uint64_t)byte.held << nor_map_shift(map, bytes - 1 - i, bytes);
    }
    return value;
}

/* A call gives one message, from the first chip that disagrees. */
bool norsim_map_check(norsim_map *map, uint64_t byte_address, unsigned bytes, uint64_t value)
{
    nor_map_synchronise(map);
    if (!nor_map_is_valid(map, "norsim_map_check", byte_address, bytes))
        return false;
    norsim_device *devices[sizeof value] = {0};
    struct check checks[sizeof value] = {0};
    if (bytes < sizeof value)
        value &= (UINT64_C(1) << 8 * bytes) - 1;
    unsigned count = share_out(map, byte_address, bytes, value, devices, checks);
    unsigned wrong = 0;
    while (wrong < count && matches(&checks[wrong]))
        wrong++;
    if (wrong == count) {
        for (unsigned i = 0; i < count; i++)
            judge(devices[i], "norsim_map_check: ", &checks[i]);
        return true;
    }

    uint64_t reversed = 0;
    uint64_t held = contents_of(map, byte_address, bytes, &reversed);
    struct phrase finding = nor_phrase("norsim_map_check: CPU address 0x%" PRIX64
                                       " holds %0*" PRIX64 ", not %0*" PRIX64,
                                       byte_address, 2 * (int)bytes, held, 2 * (int)bytes, value);
    if (value == reversed)
        nor_log(&devices[wrong]->log, ID_DATA_MISMATCH,
                "%s; the bytes are swapped: look at byte_order, and at the order of the lanes",
                finding.text);
    else
        judge(devices[wrong], nor_phrase("%s; in this chip, ", finding.text).text, &checks[wrong]);
    return false;
}
