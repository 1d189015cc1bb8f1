/* The probe, and all that is the same for every command set. */
#include "flash_commands.h"

#include <stddef.h>

enum cfi_address {
    CFI_SIGNATURE = 0x10,
    CFI_COMMAND_SET = 0x13,
    CFI_PROGRAM_LOG2_US = 0x1F,
    CFI_BUFFER_LOG2_US = 0x20,
    CFI_ERASE_LOG2_MS = 0x21,
    CFI_PROGRAM_LIMIT_LOG2 = 0x23,
    CFI_BUFFER_LIMIT_LOG2 = 0x24,
    CFI_ERASE_LIMIT_LOG2 = 0x25,
    CFI_BUFFER_LOG2_BYTES = 0x2A,
    CFI_REGION_COUNT = 0x2C,
    CFI_REGIONS = 0x2D
};

static const struct flash_commands *const command_sets[] = {&amd_commands, &intel_commands,
                                                            &intel_region_commands, NULL};

/* ---- Probe ---- */

static bool answers_query(const struct flash *flash)
{
    send(flash, offset_of_address(flash, CFI_QUERY_ADDRESS), CFI_QUERY);
    for (unsigned i = 0; i < 3; i++)
        if (bus_read(flash, offset_of_address(flash, CFI_SIGNATURE + i)) !=
            for_each_chip(flash, "QRY"[i]))
            return false;
    return true;
}

/* On an 8-bit chip the count is one byte, so no more than 256 bytes of its buffer are used. */
static void read_buffer_entries(struct flash *flash)
{
    uint32_t log2_bytes = table8(flash, CFI_BUFFER_LOG2_BYTES);
    uint32_t log2_us = table8(flash, CFI_BUFFER_LOG2_US);
    if (log2_bytes == 0 || log2_us == 0)
        return;
    if (flash->bus.width_bytes == flash->bus.chips && log2_bytes > 8)
        log2_bytes = 8;
    flash->buffer_bytes = flash->bus.chips << log2_bytes;
    flash->buffer_limit_us = UINT32_C(1) << (log2_us + table8(flash, CFI_BUFFER_LIMIT_LOG2));
}

static bool read_cfi(struct flash *flash)
{
    for (const struct flash_commands *const *set = command_sets; *set; set++)
        if ((*set)->cfi_id == table16(flash, CFI_COMMAND_SET))
            flash->commands = *set;
    flash->region_count = table8(flash, CFI_REGION_COUNT);
    if (!flash->commands || flash->region_count > FLASH_MAX_REGIONS)
        return false;

    flash->program_limit_us =
        UINT32_C(1) << (table8(flash, CFI_PROGRAM_LOG2_US) + table8(flash, CFI_PROGRAM_LIMIT_LOG2));
    flash->erase_limit_us =
        UINT32_C(1000) << (table8(flash, CFI_ERASE_LOG2_MS) + table8(flash, CFI_ERASE_LIMIT_LOG2));
    for (unsigned i = 0; i < flash->region_count; i++) {
        flash->regions[i].sectors = table16(flash, CFI_REGIONS + 4 * i) + 1;
        flash->regions[i].sector_bytes = table16(flash, CFI_REGIONS + 4 * i + 2) * 256;
    }
    read_buffer_entries(flash);
    flash->commands->end_probe(flash);
    return true;
}

/* The SST39VF160xC counts one region too many, and its table does not say that it lacks DQ5. */
static bool is_known_despite_its_table(struct flash *flash)
{
    enum { AMD_READ_RESET = 0xF0, ID_SWITCH_US = 1 };
    if (flash->commands != &amd_commands)
        return false;
    send(flash, 0, AMD_READ_RESET);
    flash->bus.delay_us(flash->bus.context, ID_SWITCH_US);
    flash->region_count = 0;
    return jedec_probe(flash);
}

enum flash_result flash_probe(struct flash *flash, const struct flash_bus *bus)
{
    *flash = (struct flash){.bus = *bus};
    if (answers_query(flash)) {
        if (!read_cfi(flash) && !is_known_despite_its_table(flash))
            return FLASH_UNSUPPORTED;
    } else if (!jedec_probe(flash)) {
        return FLASH_NOT_FOUND;
    }
    for (unsigned i = 0; i < flash->region_count; i++) {
        flash->regions[i].sector_bytes *= bus->chips;
        flash->size_bytes += flash->regions[i].sectors * flash->regions[i].sector_bytes;
    }
    return FLASH_OK;
}

/* ---- Erase, program and read ---- */

static bool fits(const struct flash *flash, uint32_t offset, uint32_t size)
{
    return offset <= flash->size_bytes && size <= flash->size_bytes - offset;
}

/* A chip without DQ5 ends a failed erase like any other, so only its contents can tell. */
static enum flash_result erase_sector(const struct flash *flash, uint32_t start, uint32_t size)
{
    const uint64_t erased = UINT64_MAX >> (64 - 8 * flash->bus.width_bytes);
    enum flash_result result = flash->commands->erase_sector(flash, start);
    for (uint32_t at = 0; flash->lacks_dq5 && at < size && result == FLASH_OK;
         at += flash->bus.width_bytes)
        if (bus_read(flash, start + at) != erased)
            result = FLASH_MISMATCH;
    return result;
}

enum flash_result flash_erase(const struct flash *flash, uint32_t offset, uint32_t size)
{
    enum flash_result result = fits(flash, offset, size) ? FLASH_OK : FLASH_BAD_RANGE;
    uint32_t start = 0;
    for (unsigned i = 0; i < flash->region_count && size > 0; i++) {
        const struct flash_region *region = &flash->regions[i];
        for (uint32_t n = 0; n < region->sectors && result == FLASH_OK; n++) {
            if (start < offset + size && offset < start + region->sector_bytes)
                result = erase_sector(flash, start, region->sector_bytes);
            start += region->sector_bytes;
        }
    }
    return result;
}

static bool fits_whole_words(const struct flash *flash, uint32_t offset, uint32_t size)
{
    return fits(flash, offset, size) && (offset | size) % flash->bus.width_bytes == 0;
}

/* A protected sector may give no error status, so only reading back shows that nothing happened. */
static enum flash_result program_piece(const struct flash *flash, uint32_t offset,
                                       const uint8_t *bytes, uint32_t size)
{
    enum flash_result result =
        flash->buffer_bytes ? flash->commands->program_buffer(flash, offset, bytes, size)
                            : flash->commands->program(flash, offset, word_from(flash, bytes));
    for (uint32_t at = 0; at < size && result == FLASH_OK; at += flash->bus.width_bytes)
        if (bus_read(flash, offset + at) != word_from(flash, bytes + at))
            result = FLASH_MISMATCH;
    return result;
}

enum flash_result flash_program(const struct flash *flash, uint32_t offset, const void *data,
                                uint32_t size)
{
    const uint8_t *bytes = data;
    uint32_t page_bytes = flash->buffer_bytes ? flash->buffer_bytes : flash->bus.width_bytes;
    enum flash_result result = fits_whole_words(flash, offset, size) ? FLASH_OK : FLASH_BAD_RANGE;
    for (uint32_t at = 0; at < size && result == FLASH_OK;) {
        uint32_t room = page_bytes - (offset + at) % page_bytes;
        uint32_t piece = size - at < room ? size - at : room;
        result = program_piece(flash, offset + at, bytes + at, piece);
        at += piece;
    }
    return result;
}

enum flash_result flash_read(const struct flash *flash, uint32_t offset, void *data, uint32_t size)
{
    uint8_t *bytes = data;
    if (!fits_whole_words(flash, offset, size))
        return FLASH_BAD_RANGE;
    for (uint32_t at = 0; at < size; at += flash->bus.width_bytes) {
        uint64_t word = bus_read(flash, offset + at);
        for (unsigned i = 0; i < flash->bus.width_bytes; i++)
            bytes[at + i] = (uint8_t)(word >> 8 * i);
    }
    return FLASH_OK;
}

const char *flash_result_text(enum flash_result result)
{
    static const char *const texts[] = {
        [FLASH_OK] = "ok",
        [FLASH_NOT_FOUND] = "no CFI table, and no known ID",
        [FLASH_UNSUPPORTED] = "unsupported chip",
        [FLASH_BAD_RANGE] = "bad range",
        [FLASH_FAILED] = "the chip reports a failure",
        [FLASH_TIMED_OUT] = "timed out",
        [FLASH_MISMATCH] = "read-back differs",
    };
    return texts[result];
}
