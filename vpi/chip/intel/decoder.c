/*
 * The command user interface, which matches each die's writes against the command table.
 *
 * A command that is not allowed in a suspend is still decoded up to its last write, and refused
 * there. Otherwise its data would be taken for commands, and its D0h for a resume. Section 9.5 does
 * not say what such a command does, so it sets SR5 and SR4 like any broken sequence. Nor does the
 * datasheet say what an unknown command does, and the model ignores it.
 */
#include "chip/intel/intel.h"

enum { AMD_RESET = 0xF0, AMD_UNLOCK_1 = 0xAA, AMD_UNLOCK_2 = 0x55 };

static bool is_ruled_out_by_work(const struct die *die, const struct intel_row *row)
{
    unsigned context = nor_intel_is_checking(die) ? ALLOWED_CHECKING : ALLOWED_BUSY;
    return nor_intel_is_busy(die) && !(row->allowed & context);
}

/* The first command that the write begins or confirms, and the die takes. NULL if there is none. */
static const struct intel_row *row_of(const struct chip *chip, const struct die *die,
                                      const struct write *write)
{
    int code = write->data & 0xFF;
    for (int i = 0; i < INTEL_COMMAND_COUNT; i++) {
        const struct intel_row *row = &nor_intel_commands[i];
        bool fits = die->step == STEP_CONFIRM ? row->setup == die->setup->setup &&
                                                    (row->confirm < 0 || row->confirm == code)
                                              : row->setup == code;
        if (fits && nor_chip_meets(chip, row->needs, row->lacks) && !is_ruled_out_by_work(die, row))
            return row;
    }
    return NULL;
}

struct used_bits nor_intel_bits_used(const struct chip *chip, const struct write *write)
{
    const struct die *die = nor_intel_partition_at(chip, write->address)->die;
    uint32_t block_bits = nor_sector_bits(&chip->geometry, write->address);
    struct used_bits location = {UINT32_MAX, write->byte_wide ? 0xFF : 0xFFFF, false};
    struct used_bits used = {chip->part->size_bytes - chip->intel->partition_bytes, 0xFF, false};
    if (die->step == STEP_BUFFER_DATA || die->step == STEP_FACTORY_DATA)
        return location;
    if (die->step == STEP_BUFFER_COUNT)
        used.data = nor_intel_count_bits(chip, write);
    const struct intel_row *row = die->step == STEP_BUFFER_COUNT ? NULL : row_of(chip, die, write);
    const struct intel_row *begun = die->step == STEP_COMMAND ? row : die->setup;
    if (begun && begun->handler == nor_intel_confirm_buffer &&
        (die->step == STEP_COMMAND || nor_chip_has(chip, NOR_QUIRK_BUFFER_STAYS_IN_BLOCK)))
        used.address = block_bits;
    enum intel_operand operand = row && die->step == STEP_CONFIRM ? row->operand : CHOOSES_NOTHING;
    if (operand == CHOOSES_BLOCK)
        used.address |= block_bits;
    if (operand == CHOOSES_ADDRESS)
        used.address = location.address;
    if (operand == CHOOSES_REGISTER_VALUE)
        used.address |= nor_intel_register_bits(chip);
    return operand == CHOOSES_LOCATION ? location : used;
}

unsigned nor_intel_list_signatures(const struct chip *chip, bool byte_wide,
                                   struct signature signatures[MOST_SIGNATURES])
{
    _Static_assert((int)INTEL_COMMAND_COUNT <= (int)MOST_SIGNATURES, "every row has room");
    unsigned count = 0;
    (void)byte_wide;
    for (int i = 0; i < INTEL_COMMAND_COUNT; i++) {
        const struct intel_row *row = &nor_intel_commands[i];
        if (nor_chip_meets(chip, row->needs, row->lacks))
            signatures[count++] = (struct signature){
                .name = row->name,
                .count = row->confirm < 0 ? 1 : 2,
                .cycles = {{.code = (uint8_t)row->setup}, {.code = (uint8_t)row->confirm}},
                .takes_data = row->confirm == CONFIRM_DATA || row->confirm == CONFIRM_CODE,
                .has_payload = row->handler == nor_intel_confirm_buffer,
            };
    }
    return count;
}

/* ---- Whether a command is allowed ---- */

/* Names the suspended operation that rules the command out: "an erase". NULL if none does. */
static const char *suspend_against(const struct die *die, const struct intel_row *row)
{
    /* The work may have ended just before the driver's B0h, which is no mistake. */
    if (nor_intel_is_busy(die) || (row->handler == nor_intel_suspend && die->may_be_running))
        return NULL;
    if (nor_intel_is_suspended(&die->machine->program.operation))
        return row->allowed & ALLOWED_PROGRAM_SUSPENDED ? NULL : "a program";
    if (nor_intel_is_suspended(&die->machine->erase.operation))
        return row->allowed & ALLOWED_ERASE_SUSPENDED ? NULL : "an erase";
    return NULL;
}

/* Makes the event of a suspend or resume a rejection, and returns why, if it cannot be obeyed. */
static struct phrase check_suspend_or_resume(const struct chip *chip, const struct die *die,
                                             const struct intel_row *row, struct event *event)
{
    bool is_suspended = nor_intel_status(die) & (SR_ERASE_SUSPENDED | SR_PROGRAM_SUSPENDED);
    if (row->handler == nor_intel_suspend && nor_intel_runs_without_suspend(die)) {
        event->kind = EVENT_WRITE_WHILE_BUSY;
        event->id = ID_WRITE_WHILE_BUSY;
        return nor_phrase(
            "only a program of the array or a block erase can be suspended, and not '%s'",
            chip->state_label);
    }
    if (row->handler == nor_intel_resume && !is_suspended && !die->missed_suspend) {
        event->kind = EVENT_WRITE_REJECTED;
        event->id = ID_WRONG_MODE;
        return nor_phrase("D0h found nothing to resume or to confirm");
    }
    return (struct phrase){""};
}

static enum write_result complete(struct chip *chip, struct partition *partition,
                                  const struct intel_row *row, const struct write *write)
{
    struct die *die = partition->die;
    const char *suspended = suspend_against(die, row);
    if (suspended) {
        bool is_sequence = row->confirm != CONFIRM_NONE;
        nor_reject_write(chip, write, ID_WRONG_MODE, "%s is not allowed while %s is suspended%s",
                         row->name, suspended, is_sequence ? "; SR5 and SR4 are set" : "");
        if (is_sequence)
            nor_intel_break_sequence(chip, die);
        return WRITE_REJECTED;
    }
    struct event event = {EVENT_COMMAND_ACCEPTED,
                          .point = COVER_COMMAND_SET + (unsigned)(row - nor_intel_commands),
                          .label = row->name, .carries_data = row->confirm == CONFIRM_DATA};
    struct phrase reason = check_suspend_or_resume(chip, die, row, &event);
    event.reason = reason.text;
    enum write_result result = nor_emit_write(chip, write, &event);
    if (result == WRITE_COMPLETES_COMMAND)
        row->handler(chip, &(struct intel_request){write, die, partition, row->argument});
    if (row->handler == nor_intel_suspend)
        die->may_be_running = false;
    return result;
}

/*
 * The G18's tables 22 and 24 send a setup to a "device address", but its figure 11 makes a second
 * write to another partition an error. The model follows the figure. Only the setup of an OTP
 * program is said to go to any address.
 */
static bool changes_partition(const struct chip *chip, const struct partition *partition)
{
    const struct die *die = partition->die;
    return partition != nor_intel_partition_at(chip, die->setup_address) &&
           die->setup->handler != nor_intel_program_otp;
}

/* The G18's section on suspends offers this way out of a buffered program. */
static bool cancels_buffer(const struct chip *chip, const struct die *die)
{
    return die->setup->handler == nor_intel_confirm_buffer &&
           nor_chip_has(chip, NOR_QUIRK_BUFFER_STAYS_IN_BLOCK) &&
           nor_intel_is_suspended(&die->machine->erase.operation);
}

static enum write_result take_confirm(struct chip *chip, struct partition *partition,
                                      const struct write *write)
{
    struct die *die = partition->die;
    const struct intel_row *row = row_of(chip, die, write);
    die->step = STEP_COMMAND;
    if (changes_partition(chip, partition)) {
        nor_reject_write(chip, write, ID_BAD_SEQUENCE,
                         "'%s' (%02Xh) went to partition %u, and this write goes to partition %u; "
                         "SR5 and SR4 are set until 50h",
                         die->setup->setup_label, die->setup->setup,
                         (unsigned)(die->setup_address / chip->intel->partition_bytes),
                         (unsigned)(write->address / chip->intel->partition_bytes));
    } else if (row) {
        return complete(chip, partition, row, write);
    } else {
        chip->origin.is_excused |= cancels_buffer(chip, die);
        nor_reject_write(chip, write, ID_BAD_SEQUENCE,
                         "%02Xh does not confirm '%s' (%02Xh); SR5 and SR4 are set until 50h",
                         write->data & 0xFF, die->setup->setup_label, die->setup->setup);
    }
    nor_intel_break_sequence(chip, die);
    return WRITE_REJECTED;
}

/* The part's own row for a program that other Intel parts begin with this code, or NULL. */
static const struct intel_row *own_program_for(const struct chip *chip, uint8_t code)
{
    const struct intel_row *end = nor_intel_commands + INTEL_COMMAND_COUNT;
    const struct intel_row *meant = nor_intel_commands;
    while (meant < end && meant->setup != code)
        meant++;
    for (const struct intel_row *row = nor_intel_commands; meant < end && row < end; row++)
        if (row->handler == meant->handler && nor_chip_meets(chip, row->needs, row->lacks))
            return row;
    return NULL;
}

/* Generic probes send AMD's reset, and its unlock cycles before 90h or 98h, to every chip. */
static enum write_result reject(struct chip *chip, struct die *die, const struct write *write,
                                unsigned amd_unlocks)
{
    const char *name = chip->part->name;
    uint8_t code = write->data & 0xFF;
    if (code == AMD_RESET)
        return nor_reject_write(chip, write, ID_FOREIGN_RESET,
                                "F0h is AMD's reset, and does nothing on %s, which takes FFh",
                                name);
    if (nor_intel_is_busy(die))
        return nor_reject_while_busy(chip, write);
    if (amd_unlocks == 2)
        return nor_reject_write(
            chip, write, ID_UNKNOWN_COMMAND,
            "%02Xh follows the unlock cycles of AMD's command set, and %s has Intel's", code, name);
    const struct intel_row *own = own_program_for(chip, code);
    if (own)
        return nor_reject_write(chip, write, ID_UNKNOWN_COMMAND,
                                "%02Xh begins no command of %s: its %s begins with %02Xh, and the "
                                "data that follows will be decoded as commands",
                                code, name, own->name, own->setup);
    if (code != (amd_unlocks ? AMD_UNLOCK_2 : AMD_UNLOCK_1))
        return nor_reject_write(chip, write, ID_UNKNOWN_COMMAND, "%02Xh begins no command of %s",
                                code, name);
    die->amd_unlocks = amd_unlocks + 1;
    return nor_reject_write(chip, write, ID_FOREIGN_RESET,
                            "%02Xh is an unlock cycle of AMD's command set, and does nothing on %s",
                            code, name);
}

static enum write_result take_command(struct chip *chip, struct partition *partition,
                                      const struct write *write, unsigned amd_unlocks)
{
    struct die *die = partition->die;
    const struct intel_row *row = row_of(chip, die, write);
    if (!row)
        return reject(chip, die, write, amd_unlocks);
    if (row->confirm == CONFIRM_NONE)
        return complete(chip, partition, row, write);
    nor_accept_write(chip, write, row->setup_label);
    partition->mode = MODE_STATUS;
    die->setup = row;
    die->setup_address = write->address;
    die->step = STEP_CONFIRM;
    if (row->handler == nor_intel_confirm_buffer)
        nor_intel_set_up_buffer(chip, die);
    return WRITE_ACCEPTED;
}

static enum write_result take_write(struct chip *chip, struct partition *partition,
                                    const struct write *write)
{
    struct die *die = partition->die;
    unsigned amd_unlocks = die->amd_unlocks;
    chip->intel->addressed = partition;
    nor_intel_end_status_reads(chip, partition, write);
    partition->latch = (struct status_latch){.warn_ps = NOR_NEVER};
    die->amd_unlocks = 0;
    die->load.unavailable = false;
    if (die->step == STEP_COMMAND)
        return take_command(chip, partition, write, amd_unlocks);
    if (die->step == STEP_FACTORY_DATA)
        return nor_intel_take_factory_data(chip, die, write);
    if (nor_intel_leaves_buffer_block(chip, die, write->address))
        return nor_intel_abort_buffer(chip, die, write);
    if (die->step == STEP_CONFIRM)
        return take_confirm(chip, partition, write);
    if (die->step == STEP_BUFFER_COUNT)
        return nor_intel_take_count(chip, die, write);
    return nor_intel_take_data(chip, die, write);
}

enum write_result nor_intel_write(struct chip *chip, const struct write *write)
{
    struct partition *partition = nor_intel_partition_at(chip, write->address);
    unsigned status = nor_intel_status(partition->die);
    chip->write_effects = (struct write_effects){0};
    enum write_result result = take_write(chip, partition, write);
    chip->write_effects.on_status = status != nor_intel_status(partition->die);
    return result;
}
