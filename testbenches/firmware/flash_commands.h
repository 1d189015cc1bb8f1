/* Inside the driver: what a command set provides, and what it builds on. */
#ifndef FLASH_COMMANDS_H
#define FLASH_COMMANDS_H

#include "cfi_flash.h"

enum { CFI_QUERY_ADDRESS = 0x55, CFI_QUERY = 0x98, CFI_VENDOR_TABLE = 0x15 };
enum { POLLS = 64 }; /* within a time limit */

/* Each call leaves the chips reading their arrays, unless they hang and cannot be reset. */
struct flash_commands {
    unsigned cfi_id;
    /* Is called in the query, with the regions in the order of the CFI table. */
    void (*end_probe)(struct flash *flash);
    enum flash_result (*erase_sector)(const struct flash *flash, uint32_t offset);
    enum flash_result (*program)(const struct flash *flash, uint32_t offset, uint64_t data);
    /* The bytes lie within one aligned page of `buffer_bytes`. */
    enum flash_result (*program_buffer)(const struct flash *flash, uint32_t offset,
                                        const uint8_t *bytes, uint32_t size);
};

extern const struct flash_commands amd_commands;
extern const struct flash_commands intel_commands;
extern const struct flash_commands intel_region_commands;

/* The manufacturer in the high byte, and the low byte of the device code. */
unsigned amd_read_id(const struct flash *flash);

/* Fills in a chip that has no CFI table, as if it were alone on the bus. */
bool jedec_probe(struct flash *flash);

static inline uint64_t bus_read(const struct flash *flash, uint32_t offset)
{
    return flash->bus.read(flash->bus.context, offset);
}

static inline void bus_write(const struct flash *flash, uint32_t offset, uint64_t data)
{
    flash->bus.write(flash->bus.context, offset, data);
}

static inline void wait_between_polls(const struct flash *flash, uint32_t limit_us)
{
    flash->bus.delay_us(flash->bus.context, limit_us / POLLS + 1);
}

/* A chip that is still busy takes no command, so only the board can bring it back. */
static inline enum flash_result give_up(const struct flash *flash)
{
    if (flash->bus.reset)
        flash->bus.reset(flash->bus.context);
    return FLASH_TIMED_OUT;
}

/* A command or status byte, once in the lane of each chip. */
static inline uint64_t for_each_chip(const struct flash *flash, uint8_t byte)
{
    uint64_t word = 0;
    for (unsigned chip = 0; chip < flash->bus.chips; chip++)
        word |= (uint64_t)byte << 8 * chip * (flash->bus.width_bytes / flash->bus.chips);
    return word;
}

static inline void send(const struct flash *flash, uint32_t offset, uint8_t command)
{
    bus_write(flash, offset, for_each_chip(flash, command));
}

static inline uint64_t word_from(const struct flash *flash, const uint8_t *bytes)
{
    uint64_t word = 0;
    for (unsigned i = 0; i < flash->bus.width_bytes; i++)
        word |= (uint64_t)bytes[i] << 8 * i;
    return word;
}

/* Both command sets want the number of bus words less one, and then the words. */
static inline void load_buffer(const struct flash *flash, uint32_t offset, const uint8_t *bytes,
                               uint32_t size)
{
    bus_write(flash, offset, for_each_chip(flash, 1) * (size / flash->bus.width_bytes - 1));
    for (uint32_t at = 0; at < size; at += flash->bus.width_bytes)
        bus_write(flash, offset + at, word_from(flash, bytes + at));
}

/* The offset that puts a datasheet's address on A0 and up. */
static inline uint32_t offset_of_address(const struct flash *flash, uint32_t address)
{
    return (address << flash->bus.byte_mode) * flash->bus.width_bytes;
}

/* An entry of the first chip's CFI or ID table. */
static inline uint32_t table8(const struct flash *flash, uint32_t address)
{
    return bus_read(flash, offset_of_address(flash, address)) & 0xFF;
}

static inline uint32_t table16(const struct flash *flash, uint32_t address)
{
    uint32_t low = table8(flash, address);
    return low | table8(flash, address + 1) << 8;
}

#endif
