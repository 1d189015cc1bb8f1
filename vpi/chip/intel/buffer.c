/*
 * Loading the write buffer, section 9.3.2: E8h, the count less one, the data, then D0h.
 *
 * The text has E8h written at the starting address, the flowchart anywhere in the block, and table
 * 18 at the base of a stacked die. So the setup names at most the block, and the data says where in
 * it.
 */
#include "chip/intel/intel.h"

#include "chip/writing.h"

/* A busy die has no buffer free. It says so until the setup is written again, as drivers do. */
void nor_intel_set_up_buffer(struct die *die)
{
    die->load = (struct buffer_load){.unavailable = nor_intel_is_busy(die)};
    die->step = die->load.unavailable ? STEP_COMMAND : STEP_BUFFER_COUNT;
}

/* A suspended program still owns the buffer, and the confirm of another will be refused. */
static bool buffer_is_free(const struct die *die)
{
    return die->program.operation.phase == PHASE_IDLE;
}

void nor_intel_take_count(struct chip *chip, struct die *die, const struct write *write)
{
    unsigned most = chip->part->buffer_bytes / (write->byte_wide ? 1 : 2);
    unsigned count = (write->data & nor_intel_count_bits(chip, write)) + 1U;
    if (count > most) {
        die->step = STEP_COMMAND;
        nor_intel_refuse(chip, die, SR_SEQUENCE_ERROR);
        nor_log_ignored(chip->log, chip->origin, ID_BAD_SEQUENCE,
                        "the count asks for %u %s, and the buffer of %s holds %u; SR5 and SR4 are "
                        "set until 50h",
                        count, write->byte_wide ? "bytes" : "words", chip->part->name, most);
        return;
    }
    nor_accept_write(chip, "buffer count", false);
    die->load.count = count;
    die->step = STEP_BUFFER_DATA;
    if (buffer_is_free(die))
        nor_program_prepare(&die->program, write->byte_wide);
}

static void check_block(struct chip *chip, struct die *die, uint32_t address)
{
    struct buffer_load *load = &die->load;
    unsigned sector = nor_sector_at(&chip->geometry, address);
    bool names_only_the_die = chip->intel->die_count > 1 && die->setup_address == die->base;
    if (load->taken == 0)
        load->sector =
            names_only_the_die ? sector : nor_sector_at(&chip->geometry, die->setup_address);
    if (sector == load->sector || load->has_left_block)
        return;
    load->has_left_block = true;
    nor_chip_report(
        chip, ID_BUFFER_RANGE,
        "the buffer was set up for block %u, and this data lies in block %u; nothing will be "
        "programmed, and SR5 and SR4 will be set",
        load->sector, sector);
}

void nor_intel_take_data(struct chip *chip, struct die *die, const struct write *write)
{
    /* BYTE# may have fallen since the count, and a word has an even address. */
    uint32_t address = die->program.byte_wide ? write->address : write->address & ~1U;
    nor_accept_write(chip, "buffer data", true);
    check_block(chip, die, write->address);
    if (buffer_is_free(die))
        nor_program_load(&die->program, address, write->data);
    if (++die->load.taken == die->load.count)
        die->step = STEP_CONFIRM;
}

void nor_intel_confirm_buffer(struct chip *chip, struct die *die)
{
    const struct program *program = &die->program;
    uint32_t buffer_bytes = chip->part->buffer_bytes;
    uint32_t loaded_bytes = die->load.count * (program->byte_wide ? 1 : 2);
    uint32_t lowest = UINT32_MAX;
    uint32_t highest = 0;
    if (die->load.has_left_block) {
        nor_intel_refuse(chip, die, SR_SEQUENCE_ERROR);
        return;
    }
    for (unsigned i = 0; i < program->count; i++) {
        uint32_t address = program->buffer[i].address;
        lowest = address < lowest ? address : lowest;
        highest = address > highest ? address : highest;
    }
    if (highest - lowest >= loaded_bytes)
        nor_chip_report(
            chip, ID_BUFFER_RANGE,
            "the %u writes of data reach from byte address 0x%X to 0x%X, further than their "
            "count allows; a real chip may change other locations",
            die->load.count, (unsigned)lowest, (unsigned)highest);

    struct duration duration = chip->part->times.buffer_program;
    nor_cover(chip,
              loaded_bytes == buffer_bytes ? INTEL_COVER_FULL_BUFFER : INTEL_COVER_PARTIAL_BUFFER);
    if ((lowest ^ highest) >= buffer_bytes) {
        nor_cover(chip, INTEL_COVER_UNALIGNED_BUFFER);
        duration = (struct duration){2 * duration.typical_ps, 2 * duration.maximum_ps};
    }
    die->program_command = INTEL_BUFFER_PROGRAM;
    nor_intel_program_array(chip, die, duration);
}
