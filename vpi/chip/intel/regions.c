/*
 * The programming regions of the G18: its table 21.
 *
 * A region is an aligned piece of the array, as large as the write buffer. Its A-half is the words
 * with A3 low, and its B-half the others. A 0 in the B-half puts the region in object mode, in
 * which it takes no further program. A 0 in the A-half alone puts it in control mode, in which that
 * half may be programmed again and again, and the B-half not at all.
 *
 * The mode is thus a property of the cells, and is not stored. Images, state files, snapshots and
 * what an interruption leaves therefore all give each region the mode that its data implies.
 */
#include "chip/intel/intel.h"
#include "chip/replay_hooks.h"

enum { B_HALF = 1 << 4 }; /* A3, in a byte address */
enum { SEGMENT_BYTES = 2 * B_HALF };

static uint32_t region_of(const struct chip *chip, uint32_t address)
{
    return address & ~(chip->part->buffer_bytes - 1);
}

enum region_mode nor_intel_region_mode(const struct chip *chip, uint32_t address)
{
    uint32_t first = region_of(chip, address);
    enum region_mode mode = REGION_ERASED;
    for (address = first; address < first + chip->part->buffer_bytes; address += 2) {
        if (nor_array_word(&chip->array, address) == 0xFFFF ||
            (chip->hooks && chip->hooks->holds_guess(chip->hooks->context, address)))
            continue;
        if (address & B_HALF)
            return REGION_OBJECT;
        mode = REGION_CONTROL;
    }
    return mode;
}

uint32_t nor_intel_skipped_bytes(const struct chip *chip, const struct program *program)
{
    const struct operation_info *info = &program->operation.info;
    uint32_t last = info->first_byte + info->byte_count - 1;
    if (!nor_chip_has(chip, NOR_HAS_REGIONS))
        return 0;
    for (unsigned i = 0; i < program->count; i++)
        if (program->buffer[i].address & B_HALF)
            return 0;
    return (last / SEGMENT_BYTES - info->first_byte / SEGMENT_BYTES) * (SEGMENT_BYTES / 2);
}

static uint16_t judge_location(struct chip *chip, const struct program *program,
                               const struct location *location, enum region_mode mode)
{
    unsigned address = location->address;
    unsigned first = region_of(chip, address);
    if (address & B_HALF && program->operation.info.kind == OPERATION_PROGRAM) {
        nor_chip_report(
            chip, ID_REGION_MODE,
            "41h programs only words with A3 low, and the word at byte address 0x%X has A3 high; "
            "SR4, SR8 and SR9 are set. Use E9h, with all of the region's data",
            address);
        return SR_OBJECT_REWRITE | SR_OBJECT_IN_CONTROL;
    }
    if (mode == REGION_OBJECT) {
        nor_chip_report(chip, ID_REGION_MODE,
                        "the region at byte address 0x%X is in object mode, since a word with A3 "
                        "high holds data, so it takes no second program until its block is erased; "
                        "SR4 and SR8 are set. Write all of a region's %u bytes with one E9h",
                        first, (unsigned)chip->part->buffer_bytes);
        return SR_OBJECT_REWRITE;
    }
    if (mode == REGION_CONTROL && address & B_HALF && location->data != 0xFFFF) {
        nor_chip_report(chip, ID_REGION_MODE,
                        "an earlier program left the region at byte address 0x%X in control mode, "
                        "so words with A3 high must stay FFFFh, but the word at 0x%X is given "
                        "%04Xh; SR4 and SR9 are set",
                        first, address, location->data);
        return SR_OBJECT_IN_CONTROL;
    }
    return 0;
}

uint16_t nor_intel_judge_regions(struct chip *chip, const struct program *program)
{
    enum region_mode mode = REGION_ERASED;
    bool makes_object = false;
    bool adds_to_control = false;
    if (!nor_chip_has(chip, NOR_HAS_REGIONS))
        return 0;
    for (unsigned i = 0; i < program->count; i++) {
        const struct location *location = &program->buffer[i];
        if (i == 0 || region_of(chip, location->address ^ location[-1].address))
            mode = nor_intel_region_mode(chip, location->address);
        uint16_t errors = judge_location(chip, program, location, mode);
        if (errors)
            return errors;
        makes_object |= location->address & B_HALF && location->data != 0xFFFF;
        adds_to_control |= mode == REGION_CONTROL;
    }
    if (makes_object)
        nor_cover(chip, INTEL_COVER_OBJECT_MODE);
    if (adds_to_control)
        nor_cover(chip, INTEL_COVER_CONTROL_MODE);
    return 0;
}
