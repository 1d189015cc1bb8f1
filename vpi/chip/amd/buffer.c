/*
 * Loading the write buffer: 25h names a sector, a count follows, then that many locations of one
 * page, and then 29h. Any slip aborts the load, and only the abort reset ends that state.
 */
#include "chip/amd/amd.h"

void nor_amd_abort_load(struct chip *chip, enum point point, struct phrase reason)
{
    chip->amd->mode = STATE_BUFFER_ABORT;
    chip->operation_failed = true;
    nor_cover(chip, point);
    nor_chip_report(chip, ID_BUFFER_ABORT, "%s; DQ1 is 1 until the abort reset", reason.text);
}

void nor_amd_begin_buffer(struct chip *chip, const struct write *write)
{
    struct amd *amd = chip->amd;
    unsigned sector = nor_sector_at(&chip->geometry, write->address);
    nor_amd_prepare_program(chip, write->byte_wide, chip->geometry.banks[sector]);
    amd->is_buffered = true;
    amd->load = (struct buffer_load){.sector = sector};
    amd->mode = STATE_BUFFER_LOAD;
}

/* Aborts the load if the write has no place in it. */
static bool belongs_to_load(struct chip *chip, const struct write *write)
{
    struct amd *amd = chip->amd;
    unsigned sector = nor_sector_at(&chip->geometry, write->address);
    amd->mode = STATE_BUFFER_LOAD;
    if (sector != amd->load.sector)
        nor_amd_abort_load(chip, COVER_ABORT_BY_SECTOR,
                           nor_phrase("25h named sector %u, but this write is in sector %u",
                                      amd->load.sector, sector));
    else if (write->byte_wide != amd->program.byte_wide)
        nor_amd_abort_load(chip, COVER_NOTHING, nor_phrase("BYTE# has changed since 25h"));
    return amd->mode == STATE_BUFFER_LOAD;
}

static unsigned capacity(const struct chip *chip)
{
    return chip->part->buffer_bytes >> !chip->amd->program.byte_wide;
}

void nor_amd_take_buffer_count(struct chip *chip, const struct write *write)
{
    unsigned count = (write->byte_wide ? write->data & 0xFF : write->data) + 1;
    if (!belongs_to_load(chip, write))
        return;
    chip->amd->load.has_count = true;
    chip->amd->load.writes_left = count;
    if (count > capacity(chip))
        nor_amd_abort_load(chip, COVER_ABORT_BY_COUNT,
                           nor_phrase("the count %Xh asks for %u %s, but the buffer holds %u",
                                      count - 1, count, write->byte_wide ? "bytes" : "words",
                                      capacity(chip)));
}

void nor_amd_take_buffer_data(struct chip *chip, const struct write *write)
{
    struct program *program = &chip->amd->program;
    uint32_t page = program->last.address & ~(chip->part->buffer_bytes - 1);
    unsigned shift = !write->byte_wide;
    if (!belongs_to_load(chip, write))
        return;
    if (program->count && write->address - page >= chip->part->buffer_bytes) {
        nor_amd_abort_load(
            chip, COVER_ABORT_BY_PAGE,
            nor_phrase("the buffer's page is %Xh to %Xh, and this write is outside it",
                       (unsigned)(page >> shift), (unsigned)(page >> shift) + capacity(chip) - 1));
        return;
    }
    nor_program_load(program, write->address, write->data);
    chip->amd->load.writes_left--;
}

void nor_amd_confirm_buffer(struct chip *chip, const struct write *write)
{
    if (!belongs_to_load(chip, write))
        return;
    chip->amd->mode = STATE_READ;
    nor_cover(chip, chip->amd->program.count == capacity(chip) ? COVER_FULL_BUFFER
                                                               : COVER_PARTIAL_BUFFER);
    nor_amd_start_loaded_program(chip);
}
