/*
 * The commands that load several locations for one program.
 *
 * The write buffer is loaded by 25h, which names a sector, then a count, then that many locations
 * of one page, and then 29h. Any mistake aborts the load, and only the abort reset ends that state.
 * 33h is the same with no count, for a whole page in ascending order.
 *
 * A multi-word program has no count and no 29h either, and starts with its last location.
 */
#include "chip/amd/amd.h"

/* On a byte-wide bus the count has 8 bits. */
enum { LARGEST_BYTE_WIDE_PAGE = 256 };

void nor_amd_abort_load(struct chip *chip, enum point point, struct phrase reason)
{
    chip->amd->mode = STATE_BUFFER_ABORT;
    nor_emit_refusal(chip, &chip->amd->program->operation.info, true);
    nor_cover(chip, point);
    nor_chip_report(chip, ID_BUFFER_ABORT, "%s; DQ1 is 1 until the abort reset", reason.text);
}

void nor_amd_begin_buffer(struct chip *chip, struct request request)
{
    struct amd *amd = chip->amd;
    unsigned sector = nor_sector_at(&chip->geometry, request.write->address);
    nor_amd_prepare_program(chip, OPERATION_BUFFER_PROGRAM, request.write->byte_wide,
                            chip->geometry.banks[sector]);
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
                           nor_phrase("%s named sector %u, but this write is in sector %u",
                                      amd->load.is_in_order ? "33h" : "25h", amd->load.sector,
                                      sector));
    else if (write->byte_wide != amd->program->byte_wide)
        nor_amd_abort_load(chip, COVER_NOTHING, nor_phrase("BYTE# has changed since 25h"));
    return amd->mode == STATE_BUFFER_LOAD;
}

/* In locations. */
static unsigned capacity(const struct chip *chip)
{
    uint32_t bytes = chip->part->buffer_bytes;
    if (!chip->amd->program->byte_wide)
        return bytes / 2;
    return bytes < LARGEST_BYTE_WIDE_PAGE ? bytes : LARGEST_BYTE_WIDE_PAGE;
}

void nor_amd_begin_enhanced_buffer(struct chip *chip, struct request request)
{
    struct buffer_load *load = &chip->amd->load;
    nor_amd_begin_buffer(chip, request);
    load->count = load->writes_left = capacity(chip);
    load->is_in_order = true;
}

void nor_amd_take_buffer_count(struct chip *chip, struct request request)
{
    unsigned count =
        (request.write->byte_wide ? request.write->data & 0xFF : request.write->data) + 1;
    if (!belongs_to_load(chip, request.write))
        return;
    chip->amd->load.count = chip->amd->load.writes_left = count;
    if (count > capacity(chip))
        nor_amd_abort_load(
            chip, COVER_ABORT_BY_COUNT,
            nor_phrase("the count %Xh asks for %u %s, but the buffer holds %u", count - 1, count,
                       request.write->byte_wide ? "bytes" : "words", capacity(chip)));
}

/* Aborts the load if this location cannot come next. The address is that on the bus. */
static bool has_place_for(struct chip *chip, unsigned address)
{
    const struct program *program = chip->amd->program;
    const struct buffer_load *load = &chip->amd->load;
    unsigned first = program->count ? program->buffer[0].address >> !program->byte_wide : address;
    unsigned page = first - first % capacity(chip);
    struct phrase problem;
    if (address - page >= capacity(chip))
        problem = nor_phrase("the buffer's page is %Xh to %Xh, and this write is outside it", page,
                             page + capacity(chip) - 1);
    else if (load->is_in_order && address != page + program->count)
        problem = nor_phrase("33h takes its page in ascending order, so this write must go to %Xh",
                             page + program->count);
    else if (nor_chip_has(chip, NOR_QUIRK_BUFFER_STARTS_LOWEST) && address - first >= load->count)
        problem = nor_phrase("the first address and the count allow %Xh to %Xh, and this write is "
                             "outside that range",
                             first, first + load->count - 1);
    else
        return true;
    nor_amd_abort_load(chip, COVER_ABORT_BY_PAGE, problem);
    return false;
}

void nor_amd_take_buffer_data(struct chip *chip, struct request request)
{
    const struct write *write = request.write;
    if (!belongs_to_load(chip, write) || !has_place_for(chip, write->address >> !write->byte_wide))
        return;
    nor_program_load(chip->amd->program, write->address, write->data);
    chip->amd->load.writes_left--;
}

void nor_amd_confirm_buffer(struct chip *chip, struct request request)
{
    if (!belongs_to_load(chip, request.write))
        return;
    chip->amd->mode = STATE_READ;
    nor_cover(chip, chip->amd->program->count == capacity(chip) ? COVER_FULL_BUFFER
                                                                : COVER_PARTIAL_BUFFER);
    nor_amd_start_loaded_program(chip);
}

/* ---- Multi-word programs ---- */

void nor_amd_begin_multi_word(struct chip *chip, struct request request)
{
    struct amd *amd = chip->amd;
    nor_amd_prepare_program(chip, OPERATION_PROGRAM, request.write->byte_wide, 0);
    amd->load = (struct buffer_load){.count = request.argument, .writes_left = request.argument};
    amd->mode = STATE_MULTI_WORD_LOAD;
    if (chip->conditions.wp_low)
        nor_chip_report(chip, ID_WRONG_MODE,
                        "a multi-word program needs WP# high in every sector; the model carries it "
                        "out, but a real chip may not");
}

void nor_amd_take_multi_word_data(struct chip *chip, struct request request)
{
    struct amd *amd = chip->amd;
    const struct operation_info *loaded = &amd->program->operation.info;
    uint32_t bytes = amd->load.count << !amd->program->byte_wide;
    if (request.write->byte_wide != amd->program->byte_wide) {
        nor_emit_refusal(chip, loaded, false);
        nor_chip_report(
            chip, ID_BAD_SEQUENCE,
            "BYTE# has changed inside a multi-word program; the model programs nothing");
        return;
    }
    nor_program_load(amd->program, request.write->address, request.write->data);
    if (--amd->load.writes_left) {
        amd->mode = STATE_MULTI_WORD_LOAD;
    } else if (amd->program->count == amd->load.count && loaded->byte_count == bytes &&
               loaded->first_byte % bytes == 0) {
        amd->program_bank = nor_bank_at(&chip->geometry, loaded->first_byte);
        nor_amd_start_loaded_program(chip);
    } else {
        nor_emit_refusal(chip, loaded, false);
        nor_chip_report(chip, ID_BAD_SEQUENCE,
                        "the %u addresses of this program must be those of one aligned group, each "
                        "once; the model programs nothing",
                        amd->load.count);
    }
}
