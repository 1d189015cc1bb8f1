/* The Intel command set, and its variant for chips with programming regions, such as the G18. */
#include "flash_commands.h"

#include <stddef.h>

enum { READ_ARRAY = 0xFF, CLEAR_STATUS = 0x50, PROGRAM = 0x40, ERASE = 0x20, CONFIRM = 0xD0 };
enum { WRITE_TO_BUFFER = 0xE8, LOCK_SETUP = 0x60, UNLOCK = 0xD0, WRITE_TO_REGION = 0xE9 };
enum { VENDOR_FEATURES = 5, INSTANT_LOCKS = 0x20 };
enum { VENDOR_FEATURES_HIGH = 8, LINK_FOLLOWS = 0x40, SR7_READY = 0x80, SR_ERRORS = 0x3A };

/* The table of each die in a stack describes that die, and says whether another follows. */
static void end_probe(struct flash *flash)
{
    struct flash_region *blocks = &flash->regions[0];
    uint32_t features =
        offset_of_address(flash, table16(flash, CFI_VENDOR_TABLE) + VENDOR_FEATURES_HIGH);
    uint32_t die_blocks = blocks->sectors;
    uint32_t die = 0;
    flash->needs_unlock =
        table8(flash, table16(flash, CFI_VENDOR_TABLE) + VENDOR_FEATURES) & INSTANT_LOCKS;
    while (bus_read(flash, die + features) & LINK_FOLLOWS) {
        send(flash, die, READ_ARRAY);
        die += die_blocks * blocks->sector_bytes * flash->bus.chips;
        blocks->sectors += die_blocks;
        send(flash, die + offset_of_address(flash, CFI_QUERY_ADDRESS), CFI_QUERY);
    }
    send(flash, die, READ_ARRAY);
}

/* The error bits mean something only once SR7 is 1, and stay until they are cleared. */
static enum flash_result wait_until_done(const struct flash *flash, uint32_t offset,
                                         uint32_t limit_us)
{
    uint64_t ready = for_each_chip(flash, SR7_READY);
    for (unsigned polls = 0; polls <= POLLS; polls++) {
        uint64_t status = bus_read(flash, offset);
        if ((status & ready) == ready) {
            bool failed = status & for_each_chip(flash, SR_ERRORS);
            if (failed)
                send(flash, offset, CLEAR_STATUS);
            send(flash, offset, READ_ARRAY);
            return failed ? FLASH_FAILED : FLASH_OK;
        }
        wait_between_polls(flash, limit_us);
    }
    return give_up(flash);
}

/* This takes no time. On a chip without instant locks it would slowly unlock every block. */
static void unlock_block(const struct flash *flash, uint32_t offset)
{
    if (!flash->needs_unlock)
        return;
    send(flash, offset, LOCK_SETUP);
    send(flash, offset, UNLOCK);
}

static enum flash_result erase_block(const struct flash *flash, uint32_t offset)
{
    unlock_block(flash, offset);
    send(flash, offset, ERASE);
    send(flash, offset, CONFIRM);
    return wait_until_done(flash, offset, flash->erase_limit_us);
}

static enum flash_result program(const struct flash *flash, uint32_t offset, uint64_t data)
{
    unlock_block(flash, offset);
    send(flash, offset, PROGRAM);
    bus_write(flash, offset, data);
    return wait_until_done(flash, offset, flash->program_limit_us);
}

/* After E8h, bit 7 says that the buffer is free, as it is in a chip that is idle. */
static enum flash_result program_buffer(const struct flash *flash, uint32_t offset,
                                        const uint8_t *bytes, uint32_t size)
{
    uint64_t ready = for_each_chip(flash, SR7_READY);
    unlock_block(flash, offset);
    send(flash, offset, flash->commands == &intel_commands ? WRITE_TO_BUFFER : WRITE_TO_REGION);
    if ((bus_read(flash, offset) & ready) != ready)
        return give_up(flash);
    load_buffer(flash, offset, bytes, size);
    send(flash, offset, CONFIRM);
    return wait_until_done(flash, offset, flash->buffer_limit_us);
}

const struct flash_commands intel_commands = {1, end_probe, erase_block, program, program_buffer};

/* These chips always have a buffer, and their word program reaches only half of the words. */
const struct flash_commands intel_region_commands = {0x200, end_probe, erase_block, NULL,
                                                     program_buffer};
