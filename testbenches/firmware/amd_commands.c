/* The AMD/Fujitsu command set. */
#include "flash_commands.h"

enum {
    READ_RESET = 0xF0,
    AUTOSELECT = 0x90,
    PROGRAM = 0xA0,
    WRITE_TO_BUFFER = 0x25,
    PROGRAM_BUFFER = 0x29,
    ERASE_SETUP = 0x80,
    SECTOR_ERASE = 0x30
};
enum { VENDOR_MINOR_VERSION = 4, VENDOR_BOOT_TYPE = 0xF, TOP_BOOT = 3 };
enum { ID_TOP_BOOT = 0x80, DQ6_TOGGLE = 1 << 6, ID_SWITCH_US = 1, ST_ABORT_US = 10 };

/*
 * In byte mode the ones and zeros go on alternating into A-1: 555h is AAAh, and 2AAh is 555h.
 * A26 selects one of the two dies of a 2 Gbit chip, which must get the whole command.
 */
static uint32_t unlock_offset(const struct flash *flash, uint32_t target, unsigned cycle)
{
    uint32_t die = target - target % offset_of_address(flash, UINT32_C(1) << 26);
    return die + offset_of_address(flash, flash->unlock_addresses[cycle]) +
           (flash->bus.byte_mode ? cycle * flash->bus.width_bytes : 0);
}

static void unlock_and_send(const struct flash *flash, uint32_t offset, uint8_t command)
{
    send(flash, unlock_offset(flash, offset, 0), 0xAA);
    send(flash, unlock_offset(flash, offset, 1), 0x55);
    send(flash, offset, command);
}

unsigned amd_read_id(const struct flash *flash)
{
    unlock_and_send(flash, unlock_offset(flash, 0, 0), AUTOSELECT);
    flash->bus.delay_us(flash->bus.context, ID_SWITCH_US);
    unsigned manufacturer = table8(flash, 0);
    unsigned device = table8(flash, 1);
    send(flash, 0, READ_RESET);
    flash->bus.delay_us(flash->bus.context, ID_SWITCH_US);
    return manufacturer << 8 | device;
}

/* A top-boot part lists its regions from the top down. Before table version 1.1, its ID tells. */
static void end_probe(struct flash *flash)
{
    uint32_t table = table16(flash, CFI_VENDOR_TABLE);
    bool has_boot_type = table8(flash, table + VENDOR_MINOR_VERSION) >= '1';
    bool is_top = has_boot_type && table8(flash, table + VENDOR_BOOT_TYPE) == TOP_BOOT;
    send(flash, 0, READ_RESET);
    flash->unlock_addresses[0] = 0x555;
    flash->unlock_addresses[1] = 0x2AA;
    if (!has_boot_type)
        is_top = amd_read_id(flash) & ID_TOP_BOOT;
    for (unsigned i = 0; is_top && i < flash->region_count / 2; i++) {
        struct flash_region low = flash->regions[i];
        flash->regions[i] = flash->regions[flash->region_count - 1 - i];
        flash->regions[flash->region_count - 1 - i] = low;
    }
}

/* DQ6 of each chip that is busy. */
static uint64_t toggling(const struct flash *flash, uint32_t offset, uint64_t *status)
{
    uint64_t first = bus_read(flash, offset);
    *status = bus_read(flash, offset);
    return (first ^ *status) & for_each_chip(flash, DQ6_TOGGLE);
}

/* DQ6 of each chip that shows DQ5, or DQ1 for an aborted buffer. */
static uint64_t failing(const struct flash *flash, uint64_t status, bool is_buffer)
{
    return (flash->lacks_dq5 ? 0 : status << 1) | (is_buffer ? status << 5 : 0);
}

/*
 * The toggle-bit algorithm, until each chip has finished or failed. DQ5 may be array data by the
 * time it is read, hence the second look. Only the long reset command ends an aborted buffer.
 */
static enum flash_result wait_until_done(const struct flash *flash, uint32_t offset,
                                         uint32_t limit_us, bool is_buffer)
{
    for (unsigned polls = 0; polls <= POLLS; polls++) {
        uint64_t status;
        uint64_t busy = toggling(flash, offset, &status);
        if (!busy) {
            flash->bus.delay_us(flash->bus.context, flash->settle_us);
            return FLASH_OK;
        }
        bool all_fail = (failing(flash, status, is_buffer) & busy) == busy;
        if (all_fail && toggling(flash, offset, &status) == busy) {
            if (is_buffer)
                unlock_and_send(flash, unlock_offset(flash, offset, 0), READ_RESET);
            else
                send(flash, offset, READ_RESET);
            flash->bus.delay_us(flash->bus.context, ST_ABORT_US);
            return FLASH_FAILED;
        }
        wait_between_polls(flash, limit_us);
    }
    return give_up(flash);
}

static enum flash_result erase_sector(const struct flash *flash, uint32_t offset)
{
    unlock_and_send(flash, unlock_offset(flash, offset, 0), ERASE_SETUP);
    unlock_and_send(flash, offset, SECTOR_ERASE);
    return wait_until_done(flash, offset, flash->erase_limit_us, false);
}

static enum flash_result program(const struct flash *flash, uint32_t offset, uint64_t data)
{
    unlock_and_send(flash, unlock_offset(flash, offset, 0), PROGRAM);
    bus_write(flash, offset, data);
    return wait_until_done(flash, offset, flash->program_limit_us, false);
}

static enum flash_result program_buffer(const struct flash *flash, uint32_t offset,
                                        const uint8_t *bytes, uint32_t size)
{
    unlock_and_send(flash, offset, WRITE_TO_BUFFER);
    load_buffer(flash, offset, bytes, size);
    send(flash, offset, PROGRAM_BUFFER);
    return wait_until_done(flash, offset + size - flash->bus.width_bytes, flash->buffer_limit_us,
                           true);
}

const struct flash_commands amd_commands = {2, end_probe, erase_sector, program, program_buffer};
