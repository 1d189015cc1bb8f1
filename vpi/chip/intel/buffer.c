/*
 * Loading the write buffer, section 9.3.2: E8h, the count less one, the data, then D0h.
 *
 * The datasheet's text has E8h written at the starting address, its flowchart anywhere in the
 * block, and table 18 at the base of a stacked die. The setup therefore names at most the block,
 * and the data writes give the addresses. It does not say what data outside that block does, so
 * nothing is programmed, and the confirm sets SR5 and SR4. It says that crossing a boundary of the
 * buffer's size can double the time, and the model always takes that worst case.
 *
 * The G18 takes E9h in place of E8h, and aborts as soon as a write leaves the block (its figure
 * 45). The figure names no status for an abort, so it sets SR5 and SR4 like any broken sequence.
 * The figure takes the count from nine bits, but the model refuses a count above 511. The figure
 * changes to status at the confirm and table 8 does not say when, so that happens at E9h, as it
 * does at the setup of every other command.
 */
#include "chip/intel/intel.h"

/* A busy die has no buffer free, and SR7 stays 0 until the driver writes the setup again. */
void nor_intel_set_up_buffer(struct chip *chip, struct die *die)
{
    die->load = (struct buffer_load){.unavailable = nor_intel_is_busy(die)};
    die->step = die->load.unavailable ? STEP_COMMAND : STEP_BUFFER_COUNT;
    if (die->load.unavailable)
        nor_emit(chip, &(struct event){.kind = EVENT_BUFFER_UNAVAILABLE});
}

/* A suspended program still owns the buffer, and the confirm of another will be refused. */
static bool buffer_is_free(const struct die *die)
{
    return die->machine->program.operation.phase == PHASE_IDLE;
}

bool nor_intel_leaves_buffer_block(const struct chip *chip, const struct die *die, uint32_t address)
{
    return die->setup->handler == nor_intel_confirm_buffer &&
           nor_chip_has(chip, NOR_QUIRK_BUFFER_STAYS_IN_BLOCK) &&
           (address ^ die->setup_address) & nor_sector_bits(&chip->geometry, die->setup_address);
}

enum write_result nor_intel_abort_buffer(struct chip *chip, struct die *die,
                                         const struct write *write)
{
    die->step = STEP_COMMAND;
    nor_reject_write(
        chip, write, ID_BUFFER_RANGE,
        "the buffer was set up for block %u, and this write goes to block %u; the program is "
        "aborted, SR5 and SR4 are set, and any further data will be decoded as commands",
        nor_sector_at(&chip->geometry, die->setup_address),
        nor_sector_at(&chip->geometry, write->address));
    nor_intel_break_sequence(chip, die);
    return WRITE_REJECTED;
}

enum write_result nor_intel_take_count(struct chip *chip, struct die *die,
                                       const struct write *write)
{
    unsigned most = chip->part->buffer_bytes / (write->byte_wide ? 1 : 2);
    unsigned count = (write->data & nor_intel_count_bits(chip, write)) + 1U;
    if (count > most) {
        die->step = STEP_COMMAND;
        nor_reject_write(chip, write, ID_BAD_SEQUENCE,
                         "the count asks for %u %s, and the buffer of %s holds %u; SR5 and SR4 are "
                         "set until 50h",
                         count, write->byte_wide ? "bytes" : "words", chip->part->name, most);
        nor_intel_break_sequence(chip, die);
        return WRITE_REJECTED;
    }
    die->load.count = count;
    die->step = STEP_BUFFER_DATA;
    if (buffer_is_free(die))
        nor_program_prepare(&die->machine->program, OPERATION_BUFFER_PROGRAM, write->byte_wide);
    return nor_accept_write(chip, write, "buffer count");
}

static void check_block(struct chip *chip, struct die *die, uint32_t address)
{
    struct buffer_load *load = &die->load;
    unsigned sector = nor_sector_at(&chip->geometry, address);
    bool names_only_the_die = chip->dies > 1 && die->setup_address == die->base;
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

enum write_result nor_intel_take_data(struct chip *chip, struct die *die, const struct write *write)
{
    /* BYTE# may have fallen since the count, and a word has an even address. */
    uint32_t address = die->machine->program.byte_wide ? write->address : write->address & ~1U;
    nor_emit_write(
        chip, write,
        &(struct event){EVENT_WRITE_ACCEPTED, .label = "buffer data", .carries_data = true});
    check_block(chip, die, write->address);
    if (buffer_is_free(die))
        nor_program_load(&die->machine->program, address, write->data);
    if (++die->load.taken == die->load.count)
        die->step = STEP_CONFIRM;
    return WRITE_ACCEPTED;
}

/* The G18's table 44 has the times of one word and of a full buffer, and the rest lie between. */
static struct duration buffer_time(const struct part *part, unsigned count)
{
    struct duration full = part->times.buffer_program;
    struct duration least = part->times.one_word_buffer;
    int64_t steps = part->buffer_bytes / 2 - 1;
    if (!least.maximum_ps || steps == 0)
        return full;
    int64_t missing = steps + 1 - count;
    if (missing == steps)
        return least;
    return (struct duration){
        full.typical_ps - (full.typical_ps - least.typical_ps) / steps * missing,
        full.maximum_ps - (full.maximum_ps - least.maximum_ps) / steps * missing};
}

void nor_intel_confirm_buffer(struct chip *chip, const struct intel_request *request)
{
    struct die *die = request->die;
    const struct program *program = &die->machine->program;
    uint32_t buffer_bytes = chip->part->buffer_bytes;
    uint32_t location_bytes = program->byte_wide ? 1 : 2;
    uint32_t loaded_bytes = die->load.count * location_bytes;
    uint32_t lowest = program->operation.info.first_byte;
    uint32_t highest = lowest + program->operation.info.byte_count - location_bytes;
    if (die->load.has_left_block) {
        nor_intel_refuse(chip, die, &program->operation.info, SR_SEQUENCE_ERROR);
        return;
    }
    if (highest - lowest - nor_intel_skipped_bytes(chip, program) >= loaded_bytes)
        nor_chip_report(chip, ID_BUFFER_RANGE,
                        "the %u data writes reach from byte address 0x%X to 0x%X, further than "
                        "their count allows; a real chip may change other locations",
                        die->load.count, (unsigned)lowest, (unsigned)highest);

    struct duration duration = buffer_time(chip->part, die->load.count);
    nor_cover(chip,
              loaded_bytes == buffer_bytes ? INTEL_COVER_FULL_BUFFER : INTEL_COVER_PARTIAL_BUFFER);
    if ((lowest ^ highest) >= buffer_bytes) {
        nor_cover(chip, INTEL_COVER_UNALIGNED_BUFFER);
        duration = (struct duration){2 * duration.typical_ps, 2 * duration.maximum_ps};
    }
    nor_intel_start_loaded_program(chip, die, duration);
}
