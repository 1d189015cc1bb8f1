/* The handlers of the commands that change a mode or a register. */
#include "chip/amd/amd.h"

enum { LONGEST_WAIT_CODE = 5 };

void nor_amd_enter_mode(struct chip *chip, struct request request)
{
    chip->amd->mode = request.argument;
    chip->amd->mode_bank = AMD_ALL_BANKS;
}

void nor_amd_enter_bank_mode(struct chip *chip, struct request request)
{
    chip->amd->mode = request.argument;
    chip->amd->mode_bank = nor_bank_at(&chip->geometry, request.write->address);
}

void nor_amd_set_bypass(struct chip *chip, struct request request)
{
    chip->amd->bypass = request.argument;
    chip->amd->bypass_bank = nor_bank_at(&chip->geometry, request.write->address);
}

void nor_amd_set_hidden_rom(struct chip *chip, struct request request)
{
    chip->exit_may_be_unrecorded = false;
    chip->amd->hidden_rom = request.argument;
    chip->amd->has_warned_of_exit = false;
    chip->amd->polled_address = nor_amd_hidden_rom_start(chip);
}

/* ---- Resets ---- */

static void begin_abort(struct chip *chip)
{
    if (chip->part->times.abort_ps)
        chip->abort_end_ps = nor_chip_now(chip) + chip->part->times.abort_ps;
}

void nor_amd_reset(struct chip *chip, struct request request)
{
    if (chip->amd->program->operation.phase == PHASE_FAILED)
        chip->amd->program->operation.phase = PHASE_IDLE;
    else if (chip->amd->erase->operation.phase == PHASE_FAILED)
        nor_erase_clear(chip, chip->amd->erase);
    else if (chip->amd->machine->control.phase == PHASE_FAILED)
        chip->amd->machine->control.phase = PHASE_IDLE;
    else
        return;
    nor_emit(chip, &(struct event){EVENT_FAILURE_CLEARED, .address = request.write->address});
    nor_cover(chip, COVER_RESET_AFTER_DQ5);
    begin_abort(chip);
}

/* The decoder has ended the mode of the buffer abort already, as it does before any command. */
void nor_amd_reset_buffer(struct chip *chip, struct request request)
{
    nor_emit(chip, &(struct event){EVENT_FAILURE_CLEARED, .address = request.write->address});
}

void nor_amd_abort_erase(struct chip *chip, struct request request)
{
    if (nor_amd_window_takes(chip, request.write))
        nor_amd_cancel_erase(chip);
    else
        nor_erase_interrupt(chip, chip->amd->erase, "F0h");
    begin_abort(chip);
}

/* ---- The configuration register ---- */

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
        .odd_start_clocks = nor_chip_has(chip, NOR_HAS_HANDSHAKE),
        .length_words = chip->part->burst_limit_words,
        .id_length_words = 1,
        .wrap_words = 4U << length_code,
        .handshake_lead_clocks = early_ready && wait_code > 0,
        .sleeps = true,
        .resume_warning =
            early_ready ? "with A18 = 0, but burst suspend requires A18 = 1 (RDY with the data)"
                        : NULL,
        .points = {COVER_BURST_OF_8 + length_code - 1, COVER_2_CYCLES + wait_code,
                   falling_edge ? COVER_FALLING_EDGE : COVER_RISING_EDGE,
                   early_ready ? COVER_RDY_EARLY : COVER_RDY_WITH_DATA},
    };
}

void nor_amd_configure(struct chip *chip, struct request request)
{
    uint32_t pins = request.write->address >> chip->pin_shift;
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

/* ---- Locks and the password, on parts without the protection command sets ---- */

void nor_amd_lock_and_verify(struct chip *chip, struct request request)
{
    nor_amd_lock_ppbs(chip, request);
    nor_amd_enter_mode(chip, (struct request){.argument = STATE_LOCK_VERIFY});
}

void nor_amd_write_dpb(struct chip *chip, struct request request)
{
    nor_amd_write_dyb(chip, request);
    nor_amd_enter_mode(chip, (struct request){.argument = STATE_LOCK_VERIFY});
}

void nor_amd_program_and_verify(struct chip *chip, struct request request)
{
    nor_amd_program_password(chip, request.write);
    nor_amd_enter_mode(chip, (struct request){.argument = STATE_PASSWORD_VERIFY});
}

/* The unlock is four words, each followed by a wait. The right ones clear the PPB lock. */
void nor_amd_start_password_unlock(struct chip *chip, struct request request)
{
    (void)request;
    if (!chip->amd->security->password_mode)
        nor_chip_report(chip, ID_WRONG_MODE,
                        "a password unlock has no effect unless password mode is locked");
    chip->amd->mode = STATE_PASSWORD_UNLOCK;
    chip->amd->protection.password_words = 0;
    chip->amd->protection.password_matches = true;
}

void nor_amd_take_password_word(struct chip *chip, struct request request)
{
    struct protection *protection = &chip->amd->protection;
    unsigned word = protection->password_words++;
    protection->password_matches &= request.write->address / 2 % NOR_STATE_PASSWORD_WORDS == word &&
                                    request.write->data == chip->amd->security->password[word];
    if (chip->amd->security->password_mode)
        nor_amd_check_password_word(chip, request.write);

    if (protection->password_words < NOR_STATE_PASSWORD_WORDS)
        chip->amd->mode = STATE_PASSWORD_UNLOCK;
    else if (chip->amd->security->password_mode && protection->password_matches)
        protection->ppb_lock = false;
    else if (chip->amd->security->password_mode)
        nor_chip_report(
            chip, ID_WRONG_PASSWORD,
            "the four words are not the password, in order; the PPB lock stays as it was");
}
