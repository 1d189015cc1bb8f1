/*
 * Buffered enhanced factory programming (BEFP): the G18's table 23 and figure 46.
 *
 * After 80h D0h every write to the block is data, whatever its value. Each full buffer is
 * programmed to the next addresses as a buffer program of its own, and FFFFh outside the block ends
 * the stream. SR7 is 0 all the while, and SR0 says whether the buffer takes data. The flow chart
 * looks for errors only after the exit, so a buffer that fails does not end the stream: the rest of
 * the data would be taken for commands. The datasheet does not say what an early exit does, so it
 * drops the partial buffer and sets no error bit.
 *
 * Table 44 calls a VPP below 9 V only "not validated", but the flow chart checks for 9 V. The model
 * therefore refuses a lower VPP with SR3.
 */
#include "chip/intel/intel.h"

static bool is_aligned(const struct chip *chip, uint32_t address)
{
    return address % chip->part->buffer_bytes == 0;
}

static struct operation_info wanted_operation(const struct chip *chip, const struct die *die)
{
    struct operation_info wanted = nor_intel_operation(chip, die, OPERATION_BUFFER_PROGRAM);
    wanted.first_byte = die->load.next_address;
    wanted.byte_count = chip->part->buffer_bytes;
    return wanted;
}

static void abort_stream(struct chip *chip, struct die *die, uint16_t errors)
{
    struct operation_info wanted = wanted_operation(chip, die);
    die->step = STEP_COMMAND;
    nor_intel_refuse(chip, die, &wanted, errors);
}

/* A recording does not show how high VPP is. */
static bool has_factory_voltage(const struct chip *chip)
{
    return chip->conditions.vacc || chip->hooks;
}

void nor_intel_set_up_factory(struct chip *chip, const struct intel_request *request)
{
    struct die *die = request->die;
    uint32_t address = request->write->address;
    int64_t setup_ps = chip->part->times.factory_setup_ps;
    die->load =
        (struct buffer_load){nor_sector_at(&chip->geometry, address),
                             .count = chip->part->buffer_bytes / 2, .next_address = address};
    struct operation_info wanted = wanted_operation(chip, die);
    if (!nor_intel_may_change_block(chip, die, &wanted))
        return;
    if (!has_factory_voltage(chip)) {
        abort_stream(chip, die, SR_VPEN_ERROR | SR_PROGRAM_ERROR);
        nor_chip_report(chip, ID_PROTECTED_SECTOR,
                        "a factory program needs 9 V on VPP, which `high_voltage` puts there; SR3 "
                        "and SR4 are set");
    } else if (!is_aligned(chip, address) || address != die->setup_address) {
        abort_stream(chip, die, SR_PROGRAM_ERROR);
        nor_chip_report(chip, ID_BUFFER_RANGE,
                        "80h and D0h of a factory program must both go to its first word, at a "
                        "multiple of %u words; SR4 is set",
                        die->load.count);
    } else {
        die->step = STEP_FACTORY_DATA;
        nor_control_start(chip, die->machine, OPERATION_FACTORY_SETUP, address,
                          (struct duration){setup_ps, setup_ps});
    }
}

static void program_buffer(struct chip *chip, struct die *die)
{
    struct duration word = chip->part->times.factory_word;
    int64_t words = die->load.count;
    if (nor_intel_regions_allow(chip, die))
        nor_intel_start_program(
            chip, die, (struct duration){words * word.typical_ps, words * word.maximum_ps}, true);
    die->load.next_address += chip->part->buffer_bytes;
    die->load.taken = 0;
}

static enum write_result leave(struct chip *chip, struct die *die, const struct write *write)
{
    enum write_result result =
        nor_emit_write(chip, write,
                       &(struct event){EVENT_COMMAND_ACCEPTED, .point = INTEL_COVER_FACTORY_EXIT,
                                       .label = "leave factory program"});
    die->step = STEP_COMMAND;
    if (die->load.taken > 0)
        nor_chip_report(chip, ID_BUFFER_RANGE,
                        "the factory program ended with %u of %u words in its buffer, which are "
                        "not programmed. Pad the last buffer with FFFFh, and send no 70h, which "
                        "counts as data",
                        die->load.taken, die->load.count);
    return result;
}

/* Why the data cannot go into the buffer. NULL if it can. */
static const char *objection(const struct chip *chip, const struct die *die, uint32_t address)
{
    if (nor_sector_at(&chip->geometry, address) != die->load.sector)
        return "a write outside the block ends a factory program, and its data must be FFFFh";
    if (!is_aligned(chip, address))
        return "all data of a factory program must go to the address of its first word";
    if (die->load.next_address == chip->geometry.starts[die->load.sector + 1])
        return "the factory program has reached the end of its block, and cannot continue in the "
               "next block";
    return NULL;
}

enum write_result nor_intel_take_factory_data(struct chip *chip, struct die *die,
                                              const struct write *write)
{
    struct buffer_load *load = &die->load;
    struct program *program = &die->machine->program;
    if (nor_intel_is_busy(die))
        return nor_reject_write(chip, write, ID_WRITE_WHILE_BUSY,
                                "the buffer of the factory program is not ready, so this write is "
                                "lost; wait for SR0 to be 0");
    if (write->data == 0xFFFF && nor_sector_at(&chip->geometry, write->address) != load->sector)
        return leave(chip, die, write);
    const char *reason = objection(chip, die, write->address);
    if (reason) {
        nor_reject_write(chip, write, ID_BUFFER_RANGE, "%s; the program is aborted, and SR4 is set",
                         reason);
        abort_stream(chip, die, SR_PROGRAM_ERROR);
        return WRITE_REJECTED;
    }
    nor_emit_write(
        chip, write,
        &(struct event){EVENT_WRITE_ACCEPTED, .label = "factory data", .carries_data = true});
    if (load->taken == 0)
        nor_program_prepare(program, OPERATION_BUFFER_PROGRAM, false);
    nor_program_load(program, load->next_address + 2 * load->taken, write->data);
    if (++load->taken == load->count)
        program_buffer(chip, die);
    return WRITE_ACCEPTED;
}

void nor_intel_check_factory_voltage(struct chip *chip, struct die *die)
{
    if (die->step != STEP_FACTORY_DATA || (has_factory_voltage(chip) && !chip->conditions.vpp_low))
        return;
    nor_chip_report(chip, ID_VACC_REMOVED,
                    "VPP fell from 9 V during a factory program, which is aborted; SR3 and SR4 are "
                    "set");
    nor_intel_interrupt(chip, die, "the fall of VPP");
    abort_stream(chip, die, SR_VPEN_ERROR | SR_PROGRAM_ERROR);
}
