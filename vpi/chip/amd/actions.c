/* What each complete command does. */
#include "chip/amd/amd.h"

enum { LONGEST_WAIT_CODE = 5 };

static void enter_mode(struct chip *chip, enum state mode, unsigned bank)
{
    chip->amd->mode = mode;
    chip->amd->mode_bank = bank;
}

static void begin_abort(struct chip *chip)
{
    if (chip->part->times.abort_ps)
        chip->amd->abort_end_ps = nor_chip_now(chip) + chip->part->times.abort_ps;
}

static void clear_failure(struct chip *chip)
{
    if (chip->amd->program.operation.phase == PHASE_FAILED)
        chip->amd->program.operation.phase = PHASE_IDLE;
    else if (chip->amd->erase.operation.phase == PHASE_FAILED)
        nor_erase_clear(chip, &chip->amd->erase);
    else
        return;
    nor_cover(chip, COVER_RESET_AFTER_DQ5);
    begin_abort(chip);
}

static void abort_erase(struct chip *chip, const struct write *write)
{
    if (nor_amd_window_takes(chip, write))
        nor_amd_cancel_erase(chip);
    else
        nor_erase_interrupt(chip, &chip->amd->erase, "F0h");
    begin_abort(chip);
}

/* With two initial cycles there is no earlier edge for RDY, whatever A18 says. */
static struct configuration decode_configuration(const struct chip *chip, uint32_t pins,
                                                 unsigned length_code, unsigned wait_code)
{
    bool early_ready = !(pins >> 18 & 1);
    bool falling_edge = !(pins >> 17 & 1);
    return (struct configuration){
        .synchronous = true,
        .falling_edge = falling_edge,
        .latency_clocks = wait_code + 2,
        .odd_start_clocks = (chip->traits & NOR_HAS_HANDSHAKE) != 0,
        .length_words = chip->part->burst_limit_words,
        .id_length_words = 1,
        .wrap_words = 4U << length_code,
        .handshake_lead_clocks = early_ready && wait_code > 0,
        .sleeps = true,
        .resume_warning = early_ready ? "with A18 = 0, so RDY does not come one clock early" : NULL,
        .points = {COVER_BURST_OF_8 + length_code - 1, COVER_2_CYCLES + wait_code,
                   falling_edge ? COVER_FALLING_EDGE : COVER_RISING_EDGE,
                   early_ready ? COVER_RDY_EARLY : COVER_RDY_WITH_DATA},
    };
}

static void configure(struct chip *chip, uint32_t pins)
{
    unsigned length_code = pins >> 15 & 3;
    unsigned wait_code = pins >> 12 & 7;
    if (pins >> 19 & 1)
        chip->configuration = (struct configuration){0};
    else if (length_code == 0)
        nor_chip_report(chip, ID_RESERVED_CONFIGURATION,
                        "burst length code 0 in A16-A15 is reserved; %s takes 1 to 3",
                        chip->part->name);
    else if (wait_code > LONGEST_WAIT_CODE)
        nor_chip_report(chip, ID_RESERVED_CONFIGURATION,
                        "wait state code %u in A14-A12 is reserved; %s takes 0 to %d", wait_code,
                        chip->part->name, LONGEST_WAIT_CODE);
    else
        chip->configuration = decode_configuration(chip, pins, length_code, wait_code);
}

/* The commands that pulse or show a protection bit. They leave the mode as it is. */
static const struct {
    enum protection_bit pulses;
    enum protection_bit verifies;
} bit_commands[CMD_COUNT] = {
    [CMD_PROTECT] = {.pulses = BIT_SECTOR},
    [CMD_PROTECT_VERIFY] = {.verifies = BIT_SECTOR},
    [CMD_UNPROTECT] = {.pulses = BIT_ALL_SECTORS},
    [CMD_UNPROTECT_VERIFY] = {.verifies = BIT_SECTOR},
    [CMD_PPB_PROGRAM] = {.pulses = BIT_SECTOR},
    [CMD_PPB_VERIFY] = {.verifies = BIT_SECTOR},
    [CMD_PPB_ERASE] = {.pulses = BIT_ALL_SECTORS},
    [CMD_PPB_ERASE_VERIFY] = {.verifies = BIT_ALL_SECTORS},
    [CMD_PASSWORD_MODE] = {.pulses = BIT_PASSWORD_MODE},
    [CMD_PASSWORD_MODE_VERIFY] = {.verifies = BIT_PASSWORD_MODE},
    [CMD_PERSISTENT_MODE] = {.pulses = BIT_PERSISTENT_MODE},
    [CMD_PERSISTENT_MODE_VERIFY] = {.verifies = BIT_PERSISTENT_MODE},
    [CMD_HIDDEN_PROTECT] = {.pulses = BIT_CUSTOMER_LOCK},
    [CMD_HIDDEN_PROTECT_VERIFY] = {.verifies = BIT_CUSTOMER_LOCK},
};

static void execute_protection_command(struct chip *chip, enum command_id command,
                                       const struct write *write)
{
    struct protection *protection = &chip->amd->protection;
    switch (command) {
    case CMD_PROTECT_SETUP:
        enter_mode(chip, STATE_PROTECT, AMD_ALL_BANKS);
        break;
    case CMD_BIT_SETUP:
        enter_mode(chip, STATE_BIT_SETUP, AMD_ALL_BANKS);
        break;
    case CMD_HIDDEN_ENTRY:
    case CMD_HIDDEN_EXIT:
        chip->amd->hidden_rom = command == CMD_HIDDEN_ENTRY;
        break;
    case CMD_PPB_LOCK:
    case CMD_LOCK_VERIFY:
        protection->ppb_lock |= command == CMD_PPB_LOCK;
        enter_mode(chip, STATE_LOCK_VERIFY, AMD_ALL_BANKS);
        break;
    case CMD_DPB_WRITE:
    case CMD_DPB_ERASE:
        protection->dpbs[nor_sector_at(&chip->geometry, write->address)] = command == CMD_DPB_WRITE;
        enter_mode(chip, STATE_LOCK_VERIFY, AMD_ALL_BANKS);
        break;
    case CMD_PASSWORD_PROGRAM:
        nor_amd_program_password(chip, write);
        enter_mode(chip, STATE_PASSWORD_VERIFY, AMD_ALL_BANKS);
        break;
    case CMD_PASSWORD_VERIFY:
        enter_mode(chip, STATE_PASSWORD_VERIFY, AMD_ALL_BANKS);
        break;
    case CMD_PASSWORD_UNLOCK:
        nor_amd_start_password_unlock(chip);
        break;
    default:
        nor_amd_take_password_word(chip, write);
        break;
    }
}

static void erase_in_bypass(struct chip *chip, enum command_id command, const struct write *write)
{
    if (chip->conditions.vacc)
        nor_amd_warn_of_vacc_in_erase(chip);
    if (command == CMD_BYPASS_CHIP_ERASE)
        nor_amd_erase_chip(chip);
    else
        nor_amd_erase_sector(chip, write->address);
}

static void execute_optional_command(struct chip *chip, enum command_id command,
                                     const struct write *write)
{
    switch (command) {
    case CMD_BYPASS_CHIP_ERASE:
    case CMD_BYPASS_SECTOR_ERASE:
        erase_in_bypass(chip, command, write);
        break;
    case CMD_BUFFER:
    case CMD_ACCELERATED_BUFFER:
        nor_amd_begin_buffer(chip, write);
        break;
    case CMD_BUFFER_COUNT:
        nor_amd_take_buffer_count(chip, write);
        break;
    case CMD_BUFFER_DATA:
        nor_amd_take_buffer_data(chip, write);
        break;
    case CMD_BUFFER_CONFIRM:
        nor_amd_confirm_buffer(chip, write);
        break;
    case CMD_BUFFER_RESET: /* every command ends the mode */
        break;
    case CMD_PROGRAM_SUSPEND:
        nor_amd_suspend_program(chip);
        break;
    case CMD_PROGRAM_RESUME:
        nor_operation_run(&chip->amd->program.operation, nor_chip_now(chip));
        break;
    case CMD_SECURED_ENTRY:
    case CMD_SECURED_EXIT:
        chip->amd->hidden_rom = command == CMD_SECURED_ENTRY;
        break;
    default:
        if (nor_amd_commands[command].needs & NOR_HAS_PROTECTION_SETS)
            nor_amd_execute_set_command(chip, command, write);
        else
            execute_protection_command(chip, command, write);
        break;
    }
}

static void execute_general_command(struct chip *chip, enum command_id command,
                                    const struct write *write)
{
    switch (command) {
    case CMD_RESET:
        clear_failure(chip);
        break;
    case CMD_ABORT:
        abort_erase(chip, write);
        break;
    case CMD_AUTOSELECT:
    case CMD_QUERY:
        enter_mode(chip, command == CMD_QUERY ? STATE_QUERY : STATE_AUTOSELECT,
                   nor_bank_at(&chip->geometry, write->address));
        break;
    case CMD_PROGRAM:
    case CMD_BYPASS_PROGRAM:
        nor_amd_program(chip, write);
        break;
    case CMD_BYPASS:
    case CMD_BYPASS_RESET:
    case CMD_BYPASS_RESET_F0:
        chip->amd->bypass = command == CMD_BYPASS;
        break;
    case CMD_CHIP_ERASE:
        nor_amd_erase_chip(chip);
        break;
    case CMD_SECTOR_ERASE:
        nor_amd_erase_sector(chip, write->address);
        break;
    case CMD_ADD_SECTOR:
        nor_amd_add_sector(chip, write->address);
        break;
    case CMD_SUSPEND:
        nor_amd_suspend_erase(chip, write);
        break;
    case CMD_RESUME:
        nor_amd_resume_erase(chip);
        break;
    case CMD_CONFIGURE:
        configure(chip, write->address >> chip->pin_shift);
        break;
    default:
        execute_optional_command(chip, command, write);
        break;
    }
}

/* The mode that a command leaves, unless it enters one of its own. */
static enum state follow_mode(struct chip *chip, enum command_id command)
{
    struct amd *amd = chip->amd;
    if (amd->mode != STATE_QUERY)
        amd->query_began_in_autoselect = amd->mode == STATE_AUTOSELECT;
    else if (command == CMD_RESET && amd->query_began_in_autoselect &&
             chip->traits & NOR_QUIRK_CFI_RETURNS_TO_AUTOSELECT)
        return STATE_AUTOSELECT;
    return STATE_READ;
}

void nor_amd_execute_command(struct chip *chip, enum command_id command, const struct write *write)
{
    chip->amd->protection.verified = bit_commands[command].verifies;
    chip->amd->protection.verified_sector = nor_sector_at(&chip->geometry, write->address);
    if (bit_commands[command].pulses != BIT_NONE) {
        nor_amd_start_pulse(chip, bit_commands[command].pulses, write->address);
    } else if (bit_commands[command].verifies == BIT_NONE) {
        chip->amd->mode = follow_mode(chip, command);
        execute_general_command(chip, command, write);
    }
}
