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

/* Reports the first range that these bytes touch. `subject` says what changes them. */
static bool report_overlap(const struct guard *guard, uint32_t first_byte, uint32_t end_byte,
                           const char *subject)
{
    const struct bus_lane *lane = &guard->chip->log->lane;
    for (unsigned i = 0; i < guard->ranges->count; i++) {
        struct guarded_range range = guard->ranges->list[i];
        if (!overlaps(lane, range, first_byte, end_byte))
            continue;
        nor_chip_report(guard->chip, ID_GUARDED,
                        "%s touches the guarded range 0x%" PRIX64 "-0x%" PRIX64, subject,
                        range.first, range.last);
        return true;
    }
    return false;
}

static void check_program(const struct guard *guard, const struct program *program)
{
    for (unsigned i = 0; i < program->count; i++) {
        const struct location *location = &program->buffer[i];
        struct phrase subject =
            nor_phrase("the program of byte address 0x%" PRIX32, location->address);
        for (uint32_t byte = 0; byte < (program->byte_wide ? 1U : 2U); byte++)
            if ((location->data >> 8 * byte & 0xFF) != 0xFF &&
                report_overlap(guard, location->address + byte, location->address + byte + 1,
                               subject.text))
                return;
    }
}

static bool check_erase(const struct guard *guard, const struct operation_info *erase)
{
    const struct chip *chip = guard->chip;
    for (unsigned sector = 0; sector < chip->geometry.sectors; sector++) {
        if (!erase->sectors[sector])
            continue;
        uint32_t first = chip->geometry.starts[sector];
        uint32_t end = chip->geometry.starts[sector + 1];
        struct phrase subject =
            nor_phrase("the %s of %s %u, from byte address 0x%" PRIX32 " to 0x%" PRIX32 ",",
                       erase->kind == OPERATION_CHIP_ERASE ? "chip erase" : "erase",
                       chip->command_set->sector_name, sector, first, end - 1);
        if (report_overlap(guard, first, end, subject.text))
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
        if (event->kind == EVENT_OPERATION_STARTED || !guard->erase_was_reported)
            guard->erase_was_reported = check_erase(guard, operation);
    } else if (operation->byte_count > 0) {
        check_program(guard, &guard->chip->machines[operation->die].program);
    }
}

/* Each listener adds to the cost of a status read, so a run without `guard` has none. */
void nor_guard_update(struct guard *guard, struct chip *chip, const struct guarded_ranges *ranges)
{
    if (guard->chip || ranges->count == 0)
        return;
    *guard = (struct guard){
        .listener = {.on_event = on_event, .context = guard}, .chip = chip, .ranges = ranges};
    nor_chip_listen(chip, &guard->listener);
}
