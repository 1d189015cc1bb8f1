/*
 * An operation is judged as it starts, so the message names the write that caused it. One that the
 * chip refuses changes nothing, and has its own warning. Neither does a byte that is programmed
 * with FFh, which is how drivers pad the words and buffers at the edge of their data.
 */
#include "chip/guard.h"

#include "chip/chip.h"
#include "chip/command_set.h"

#include <inttypes.h>

/* On a map, a range may hold the bytes of the other chips alone. */
static bool overlaps(const struct bus_lane *lane, struct guarded_range range, uint32_t first_byte,
                     uint32_t end_byte)
{
    uint32_t lowest = nor_lane_chip_word(lane, range.first);
    for (uint32_t byte = first_byte > lowest ? first_byte : lowest;
         byte < end_byte && byte <= nor_lane_chip_word(lane, range.last) + 1; byte++) {
        uint64_t address = nor_lane_cpu_byte(lane, byte);
        if (address >= range.first && address <= range.last)
            return true;
    }
    return false;
}

/* The first range that these bytes touch, or NULL. */
static const struct guarded_range *find_range(const struct guard *guard, uint32_t first_byte,
                                              uint32_t end_byte)
{
    for (unsigned i = 0; i < guard->ranges->count; i++)
        if (overlaps(&guard->chip->log->lane, guard->ranges->list[i], first_byte, end_byte))
            return &guard->ranges->list[i];
    return NULL;
}

static void report(const struct guard *guard, const struct guarded_range *range,
                   struct phrase subject)
{
    nor_chip_report(guard->chip, ID_GUARDED,
                    "%s touches the guarded range 0x%" PRIX64 "-0x%" PRIX64, subject.text,
                    range->first, range->last);
}

static void check_program(const struct guard *guard, const struct program *program)
{
    for (unsigned i = 0; i < program->count; i++) {
        uint32_t address = program->buffer[i].address;
        for (uint32_t byte = 0; byte < (program->byte_wide ? 1U : 2U); byte++) {
            const struct guarded_range *range =
                find_range(guard, address + byte, address + byte + 1);
            if (range && (program->buffer[i].data >> 8 * byte & 0xFF) != 0xFF) {
                report(guard, range, nor_phrase("the program of byte address 0x%" PRIX32, address));
                return;
            }
        }
    }
}

/* Checks the erase's sectors from this place in its list on, and returns whether one is guarded. */
static bool check_erase(const struct guard *guard, const struct operation_info *erase,
                        unsigned from)
{
    const struct chip *chip = guard->chip;
    for (unsigned i = from; i < erase->sector_count; i++) {
        unsigned sector = erase->sectors[i];
        uint32_t first = chip->geometry.starts[sector];
        uint32_t end = chip->geometry.starts[sector + 1];
        const struct guarded_range *range = find_range(guard, first, end);
        if (!range)
            continue;
        report(guard, range,
               nor_phrase("the %s of %s %u, from byte address 0x%" PRIX32 " to 0x%" PRIX32 ",",
                          erase->kind == OPERATION_CHIP_ERASE ? "chip erase" : "erase",
                          chip->command_set->sector_name, sector, first, end - 1));
        return true;
    }
    return false;
}

static void on_event(void *context, const struct event *event)
{
    struct guard *guard = context;
    const struct operation_info *operation = event->operation;
    if (event->kind != EVENT_OPERATION_STARTED && event->kind != EVENT_OPERATION_EXTENDED)
        return;
    if (operation->sectors) {
        struct guarded_erase *erase = &guard->erases[operation->die];
        if (event->kind == EVENT_OPERATION_STARTED)
            *erase = (struct guarded_erase){0};
        if (!erase->was_reported)
            erase->was_reported = check_erase(guard, operation, erase->checked_sectors);
        erase->checked_sectors = operation->sector_count;
    } else if (operation->byte_count > 0) {
        check_program(guard, &guard->chip->machines[operation->die].program);
    }
}

/* Each listener adds to the cost of a status read, so a run without `guard` has none. */
void nor_guard_update(struct guard *guard, struct chip *chip, const struct guarded_ranges *ranges)
{
    for (unsigned die = 0; die < NOR_MOST_DIES; die++)
        guard->erases[die].checked_sectors = 0;
    if (guard->chip || ranges->count == 0)
        return;
    *guard = (struct guard){
        .listener = {.on_event = on_event, .context = guard}, .chip = chip, .ranges = ranges};
    nor_chip_listen(chip, &guard->listener);
}
