#include "updater.h"

#include <stddef.h>

#define COMPLETE UINT64_C(0x4554454C504D4F43)

struct slot {
    uint64_t mark;
    struct firmware firmware;
};

enum { NO_SLOT = -1 };

static uint32_t offset_of_slot(const struct flash *flash, int slot)
{
    return slot == 0 ? 0 : flash->size_bytes / 2;
}

static int find_newest(const struct flash *flash, struct firmware *firmware)
{
    int newest = NO_SLOT;
    for (int number = 0; number < 2; number++) {
        struct slot slot;
        if (flash_read(flash, offset_of_slot(flash, number), &slot, sizeof slot) == FLASH_OK &&
            slot.mark == COMPLETE &&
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
    uint8_t bytes[sizeof(struct slot)];
    bool is_blank = flash_read(flash, offset, bytes, sizeof bytes) == FLASH_OK;
    for (size_t i = 0; is_blank && i < sizeof bytes; i++)
        is_blank = bytes[i] == 0xFF;
    return is_blank;
}

enum flash_result updater_install(const struct flash *flash, const struct firmware *firmware,
                                  enum planted_bug bug)
{
    struct firmware running;
    const struct slot slot = {COMPLETE, *firmware};
    uint32_t offset = offset_of_slot(flash, find_newest(flash, &running) == 0 ? 1 : 0);

    /* An erase that was cut short can read blank, and yet hold no data reliably. */
    bool skips_erase = bug == TRUSTS_BLANK_CHECK && reads_blank(flash, offset);
    enum flash_result result = skips_erase ? FLASH_OK : flash_erase(flash, offset, sizeof slot);
    if (result != FLASH_OK)
        return result;

    /* From the front to the back, the mark comes before what it vouches for. */
    if (bug == MARKS_TOO_SOON)
        return flash_program(flash, offset, &slot, sizeof slot);

    result =
        flash_program(flash, offset + offsetof(struct slot, firmware), firmware, sizeof *firmware);
    return result == FLASH_OK ? flash_program(flash, offset, &slot.mark, sizeof slot.mark) : result;
}
