#include "updater.h"

#include <stddef.h>

#define COMPLETE UINT64_C(0x4554454C504D4F43)

struct slot {
    struct firmware firmware;
    uint64_t mark;
};

enum { NO_SLOT = -1 };

static uint32_t offset_of_slot(const struct flash *flash, int slot)
{
    return slot == 0 ? 0 : flash->size_bytes / 2;
}

/* The mark has a page of the write buffer to itself, since a G18 programs each page only once. */
static uint32_t offset_of_mark(const struct flash *flash)
{
    uint32_t firmware_bytes = sizeof(struct firmware);
    return flash->buffer_bytes > firmware_bytes ? flash->buffer_bytes : firmware_bytes;
}

static bool read_slot(const struct flash *flash, uint32_t offset, struct slot *slot)
{
    return flash_read(flash, offset, &slot->firmware, sizeof slot->firmware) == FLASH_OK &&
           flash_read(flash, offset + offset_of_mark(flash), &slot->mark, sizeof slot->mark) ==
               FLASH_OK;
}

static int find_newest(const struct flash *flash, struct firmware *firmware)
{
    int newest = NO_SLOT;
    for (int number = 0; number < 2; number++) {
        struct slot slot;
        if (read_slot(flash, offset_of_slot(flash, number), &slot) && slot.mark == COMPLETE &&
            (newest == NO_SLOT || slot.firmware.version > firmware->version)) {
            newest = number;
            *firmware = slot.firmware;
        }
    }
    return newest;
}

bool updater_boot(const struct flash *flash, struct firmware *firmware)
{
    return find_newest(flash, firmware) != NO_SLOT;
}

static bool reads_blank(const struct flash *flash, uint32_t offset)
{
    struct slot slot;
    bool is_blank = read_slot(flash, offset, &slot);
    for (size_t i = 0; is_blank && i < sizeof slot; i++)
        is_blank = ((const uint8_t *)&slot)[i] == 0xFF;
    return is_blank;
}

static enum flash_result write_mark(const struct flash *flash, uint32_t offset)
{
    const uint64_t mark = COMPLETE;
    return flash_program(flash, offset + offset_of_mark(flash), &mark, sizeof mark);
}

enum flash_result updater_install(const struct flash *flash, const struct firmware *firmware,
                                  enum planted_bug bug)
{
    struct firmware running;
    uint32_t offset = offset_of_slot(flash, find_newest(flash, &running) == 0 ? 1 : 0);
    enum flash_result result = FLASH_OK;

    /* An erase that was cut short can read blank, and yet hold no data reliably. */
    if (bug != TRUSTS_BLANK_CHECK || !reads_blank(flash, offset))
        result = flash_erase(flash, offset, offset_of_mark(flash) + sizeof(uint64_t));

    /* The mark vouches for the firmware, and so must come after it. */
    if (result == FLASH_OK && bug == MARKS_TOO_SOON)
        result = write_mark(flash, offset);
    if (result == FLASH_OK)
        result = flash_program(flash, offset, firmware, sizeof *firmware);
    if (result == FLASH_OK && bug != MARKS_TOO_SOON)
        result = write_mark(flash, offset);
    return result;
}
