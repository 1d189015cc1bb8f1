/*
 * A driver for parallel NOR flash: one chip, or several side by side, on a little-endian CPU.
 * It knows nothing of norsim: on a board, the bus functions touch real memory.
 */
#ifndef CFI_FLASH_H
#define CFI_FLASH_H

#include <stdbool.h>
#include <stdint.h>

#define FLASH_MAX_REGIONS 4

/* Each access is as wide as the bus. Offsets and sizes count bytes, here and below. */
struct flash_bus {
    uint64_t (*read)(void *context, uint32_t offset);
    void (*write)(void *context, uint32_t offset, uint64_t data);
    void (*delay_us)(void *context, uint32_t duration_us);
    void *context;
    unsigned width_bytes;
    unsigned chips;
    bool byte_mode;               /* x8/x16 chips with BYTE# low */
    void (*reset)(void *context); /* restarts chips that hang; NULL if the board cannot */
};

struct flash_region {
    uint32_t sectors;
    uint32_t sector_bytes;
};

struct flash {
    struct flash_bus bus;
    const struct flash_commands *commands;
    uint32_t unlock_addresses[2];
    uint32_t size_bytes;
    uint32_t buffer_bytes; /* across all the chips; 0 if they have no write buffer */
    uint32_t program_limit_us;
    uint32_t buffer_limit_us;
    uint32_t erase_limit_us;
    uint32_t settle_us; /* from the end of an operation to valid data */
    bool lacks_dq5;
    bool needs_unlock; /* every block is locked after a reset */
    unsigned region_count;
    struct flash_region regions[FLASH_MAX_REGIONS]; /* in address order, across all the chips */
};

enum flash_result {
    FLASH_OK,
    FLASH_NOT_FOUND,
    FLASH_UNSUPPORTED,
    FLASH_BAD_RANGE,
    FLASH_FAILED,
    FLASH_TIMED_OUT,
    FLASH_MISMATCH
};

enum flash_result flash_probe(struct flash *flash, const struct flash_bus *bus);

/* Erases every sector that the range touches. */
enum flash_result flash_erase(const struct flash *flash, uint32_t offset, uint32_t size);

/*
 * For these two, the offset and the size must be multiples of the bus width. On a G18, each aligned
 * page of `buffer_bytes` can be programmed only once after an erase.
 */
enum flash_result flash_program(const struct flash *flash, uint32_t offset, const void *data,
                                uint32_t size);
enum flash_result flash_read(const struct flash *flash, uint32_t offset, void *data, uint32_t size);

const char *flash_result_text(enum flash_result result);

#endif
