/*
 * The command user interface: follows each die's writes through the command table.
 *
 * A command that is not allowed in a suspend is still followed to its last write, and refused
 * there. Otherwise its data would be taken for commands, and its D0h for a resume.
 */
#include "chip/intel/intel.h"

#include "chip/writing.h"

enum { AMD_RESET = 0xF0, AMD_UNLOCK_1 = 0xAA, AMD_UNLOCK_2 = 0x55 };
enum { ECR_PINS = 0xFFFF, ECR_LONG_PAGES = 1 << 13 }; /* table 16 */
enum { STS_CODE_BITS = STS_PULSE_ON_ERASE | STS_PULSE_ON_PROGRAM };

/* INTEL_COMMAND_COUNT if there is none. */
static enum intel_command command_begun_by(uint8_t code)
{
    enum intel_command command = 0;
    while (command < INTEL_COMMAND_COUNT && nor_intel_commands[command].setup != code)
        command++;
    return command;
}

static enum intel_command command_confirmed_by(const struct die *die, uint8_t code)
{
    enum intel_command command = 0;
    for (; command < INTEL_COMMAND_COUNT; command++) {
        const struct intel_row *row = &nor_intel_commands[command];
        if (row->setup == die->setup->setup && (row->confirm < 0 || row->confirm == code))
            break;
    }
    return command;
}

struct used_bits nor_intel_bits_used(const struct chip *chip, const struct write *write)
{
    const struct die *die = nor_intel_die_at(chip, write->address);
    uint32_t block_bits = nor_sector_bits(&chip->geometry, write->address);
    struct used_bits location = {UINT32_MAX, write->byte_wide ? 0xFF : 0xFFFF, false};
    struct used_bits used = {(chip->intel->die_count - 1) * chip->intel->die_bytes, 0xFF, false};
    if (die->step == STEP_BUFFER_DATA)
        return location;
    if (die->step == STEP_COMMAND && command_begun_by(write->data & 0xFF) == INTEL_BUFFER_PROGRAM)
        used.address = block_bits;
    if (die->step == STEP_BUFFER_COUNT)
        used.data = nor_intel_count_bits(chip, write);
    if (die->step != STEP_CONFIRM)
        return used;

    enum intel_command command = command_confirmed_by(die, write->data & 0xFF);
    enum intel_operand operand =
        command == INTEL_COMMAND_COUNT ? CHOOSES_NOTHING : nor_intel_commands[command].operand;
    used.address |= operand == CHOOSES_BLOCK ? block_bits : operand == CHOOSES_ECR ? ECR_PINS : 0;
    return operand == CHOOSES_LOCATION ? location : used;
}

/* ---- What the commands do ---- */

static void set_ecr(struct chip *chip, struct die *die, uint32_t address)
{
    unsigned value = address & ECR_PINS;
    die->mode = MODE_ARRAY;
    if (value != (die->setup_address & ECR_PINS)) {
        nor_chip_report(
            chip, ID_BAD_SEQUENCE,
            "both writes must carry the configuration on A15-A0, but they had %04Xh and %04Xh",
            (unsigned)(die->setup_address & ECR_PINS), value);
    } else if (value & ~ECR_LONG_PAGES) {
        nor_chip_report(
            chip, ID_RESERVED_CONFIGURATION,
            "A15-A0 carry %04Xh, but every bit other than A13 is reserved and must be 0", value);
    } else {
        die->long_pages = value;
        if (die->long_pages)
            nor_cover(chip, INTEL_COVER_LONG_PAGES);
    }
}

static void configure_sts(struct chip *chip, struct die *die, uint16_t data)
{
    if ((data & STS_CODE_BITS) != STS_PULSE_ON_PROGRAM) {
        die->sts_code = data & STS_CODE_BITS;
        return;
    }
    nor_intel_refuse(chip, die, SR_SEQUENCE_ERROR);
    nor_chip_report(chip, ID_BAD_SEQUENCE,
                    "%s has no STS code 2, a pulse after programs only; SR5 and SR4 are set",
                    chip->part->name);
}

static void execute(struct chip *chip, struct die *die, enum intel_command command,
                    const struct write *write)
{
    switch (command) {
    case INTEL_READ_ARRAY:
        die->mode = MODE_ARRAY;
        break;
    case INTEL_READ_IDENTIFIER:
        die->mode = MODE_IDENTIFIER;
        break;
    case INTEL_QUERY:
        die->mode = MODE_QUERY;
        break;
    case INTEL_READ_STATUS:
        die->mode = MODE_STATUS;
        die->status_use.was_asked_for = true;
        break;
    case INTEL_CLEAR_STATUS:
        die->mode = MODE_STATUS;
        die->errors = 0;
        break;
    case INTEL_PROGRAM:
    case INTEL_PROGRAM_10H:
        nor_intel_program_word(chip, die, write);
        break;
    case INTEL_BUFFER_PROGRAM:
        nor_intel_confirm_buffer(chip, die);
        break;
    case INTEL_ERASE:
        nor_intel_erase(chip, die, write->address);
        break;
    case INTEL_SUSPEND:
        nor_intel_suspend(chip, die);
        break;
    case INTEL_RESUME:
        nor_intel_resume(chip, die);
        break;
    case INTEL_SET_LOCK:
    case INTEL_CLEAR_LOCKS:
        nor_intel_change_locks(chip, die, write->address, command == INTEL_CLEAR_LOCKS);
        break;
    case INTEL_SET_ECR:
        set_ecr(chip, die, write->address);
        break;
    case INTEL_PROGRAM_OTP:
        nor_intel_program_otp(chip, die, write);
        break;
    default:
        configure_sts(chip, die, write->data);
        break;
    }
}

/* ---- Whether they are allowed ---- */

/* "an erase", if that is suspended and rules the command out. */
static const char *suspend_against(const struct die *die, enum intel_command command)
{
    unsigned allowed = nor_intel_commands[command].allowed;
    /* The work may have ended just before the driver's B0h, which is no mistake. */
    if (nor_intel_is_busy(die) || (command == INTEL_SUSPEND && die->may_be_running))
        return NULL;
    if (nor_intel_is_suspended(&die->program.operation))
        return allowed & ALLOWED_PROGRAM_SUSPENDED ? NULL : "a program";
    if (nor_intel_is_suspended(&die->erase.operation))
        return allowed & ALLOWED_ERASE_SUSPENDED ? NULL : "an erase";
    return NULL;
}

static void complete(struct chip *chip, struct die *die, enum intel_command command,
                     const struct write *write)
{
    const struct intel_row *row = &nor_intel_commands[command];
    const char *suspended = suspend_against(die, command);
    if (suspended) {
        bool is_sequence = row->confirm != CONFIRM_NONE;
        if (is_sequence)
            nor_intel_refuse(chip, die, SR_SEQUENCE_ERROR);
        nor_log_ignored(chip->log, chip->origin, ID_WRONG_MODE,
                        "%s is not allowed while %s is suspended%s", row->name, suspended,
                        is_sequence ? "; SR5 and SR4 are set" : "");
        return;
    }
    nor_accept_write(chip, row->name, row->confirm == CONFIRM_DATA);
    nor_cover(chip, INTEL_COVER_COMMAND + command);
    execute(chip, die, command, write);
}

static void take_confirm(struct chip *chip, struct die *die, const struct write *write)
{
    enum intel_command command = command_confirmed_by(die, write->data & 0xFF);
    die->step = STEP_COMMAND;
    if (command != INTEL_COMMAND_COUNT) {
        complete(chip, die, command, write);
        return;
    }
    nor_intel_refuse(chip, die, SR_SEQUENCE_ERROR);
    nor_log_ignored(chip->log, chip->origin, ID_BAD_SEQUENCE,
                    "%02Xh does not confirm '%s' (%02Xh); SR5 and SR4 are set until 50h",
                    write->data & 0xFF, die->setup->setup_label, die->setup->setup);
}

/* Generic probes send AMD's reset, and its unlock cycles before 90h or 98h, to every chip. */
static void reject(struct chip *chip, struct die *die, uint8_t code, unsigned amd_unlocks)
{
    const char *name = chip->part->name;
    if (code == AMD_RESET) {
        nor_log_ignored(chip->log, chip->origin, ID_FOREIGN_RESET,
                        "F0h is AMD's reset, and does nothing on %s, which takes FFh", name);
    } else if (nor_intel_is_busy(die)) {
        nor_log_ignored(chip->log, chip->origin, ID_WRITE_WHILE_BUSY,
                        "the part is busy (%s), and ignores this write", chip->state_label);
    } else if (amd_unlocks == 2) {
        nor_log_ignored(chip->log, chip->origin, ID_UNKNOWN_COMMAND,
                        "%02Xh follows the unlock cycles of AMD's command set, and %s has Intel's",
                        code, name);
    } else if (code == (amd_unlocks ? AMD_UNLOCK_2 : AMD_UNLOCK_1)) {
        die->amd_unlocks = amd_unlocks + 1;
        nor_log_ignored(chip->log, chip->origin, ID_FOREIGN_RESET,
                        "%02Xh is an unlock cycle of AMD's command set, and does nothing on %s",
                        code, name);
    } else {
        nor_log_ignored(chip->log, chip->origin, ID_UNKNOWN_COMMAND,
                        "%02Xh begins no command of %s", code, name);
    }
}

static void take_command(struct chip *chip, struct die *die, const struct write *write,
                         unsigned amd_unlocks)
{
    enum intel_command command = command_begun_by(write->data & 0xFF);
    const struct intel_row *row = &nor_intel_commands[command];
    if (command == INTEL_COMMAND_COUNT ||
        (nor_intel_is_busy(die) && !(row->allowed & ALLOWED_BUSY))) {
        reject(chip, die, write->data & 0xFF, amd_unlocks);
        return;
    }
    if (row->confirm == CONFIRM_NONE) {
        complete(chip, die, command, write);
        return;
    }
    nor_accept_write(chip, row->setup_label, false);
    die->mode = MODE_STATUS;
    die->setup = row;
    die->setup_address = write->address;
    die->step = STEP_CONFIRM;
    if (command == INTEL_BUFFER_PROGRAM)
        nor_intel_set_up_buffer(die);
}

void nor_intel_write(struct chip *chip, const struct write *write)
{
    struct die *die = chip->intel->addressed = nor_intel_die_at(chip, write->address);
    unsigned amd_unlocks = die->amd_unlocks;
    nor_intel_end_status_reads(chip, die, write);
    die->amd_unlocks = 0;
    die->latch = (struct status_latch){.warn_ps = NOR_NEVER};
    die->load.unavailable = false;
    if (die->step == STEP_COMMAND)
        take_command(chip, die, write, amd_unlocks);
    else if (die->step == STEP_CONFIRM)
        take_confirm(chip, die, write);
    else if (die->step == STEP_BUFFER_COUNT)
        nor_intel_take_count(chip, die, write);
    else
        nor_intel_take_data(chip, die, write);
}
