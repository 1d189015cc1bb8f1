/*
 * The five protection command sets: lock register, password, PPB, PPB lock and DYB. Unlike the
 * pulses of protection.c, their work is an embedded algorithm, which toggles DQ6 and ends by
 * itself.
 */
#include "chip/amd/amd.h"

#include <string.h>

enum { SECURED_LOCK = NOR_DQ0, PERSISTENT_LOCK = NOR_DQ1, PASSWORD_LOCK = NOR_DQ2 };
enum { MODE_LOCKS = PERSISTENT_LOCK | PASSWORD_LOCK, ALL_LOCKS = MODE_LOCKS | SECURED_LOCK };
enum { WHOLE_PASSWORD = (1 << AMD_PASSWORD_BYTES) - 1 };

/* ---- Timed work ---- */

static void prepare(struct chip *chip, const struct write *write, enum state work)
{
    struct amd *amd = chip->amd;
    enum operation_kind kind = work == STATE_PPB_ERASE ? OPERATION_UNPROTECT : OPERATION_PROTECT;
    nor_amd_prepare_program(chip, kind, write->byte_wide, AMD_ALL_BANKS);
    nor_program_load(amd->program, write->address, write->data);
    nor_program_redirect(amd->program, kind, NULL, 0);
    amd->sets.work = work;
    amd->sets.lock_bits = 0;
    amd->sets.is_refused = false;
}

static void refuse(struct chip *chip, const char *reason)
{
    nor_chip_report(chip, ID_LOCKED, "%s", reason);
    chip->amd->sets.is_refused = true;
    nor_amd_refuse_program(chip);
}

static void program_bit(struct chip *chip, const char *lock)
{
    const struct operation_times *times = &chip->part->times;
    if (lock)
        refuse(chip, lock);
    else
        nor_program_start(chip, chip->amd->program,
                          nor_chip_has(chip, NOR_HAS_X16) ? times->word_program
                                                          : times->byte_program);
}

void nor_amd_program_lock_register(struct chip *chip, struct request request)
{
    uint16_t zeros = ~request.write->data & (request.write->byte_wide ? 0xFF : 0xFFFF);
    const char *lock = NULL;
    if (zeros & ~ALL_LOCKS && !nor_chip_has(chip, NOR_QUIRK_NO_RESERVED_LOCK_BITS))
        nor_chip_report(
            chip, ID_BAD_SEQUENCE,
            "the lock register's bits above DQ2 are reserved, and must be written as 1");
    if ((zeros & MODE_LOCKS) == MODE_LOCKS)
        lock = "only one of the two protection modes can be locked, so the program is aborted";
    else if (zeros & MODE_LOCKS)
        lock =
            nor_amd_lock_on(chip, zeros & PASSWORD_LOCK ? BIT_PASSWORD_MODE : BIT_PERSISTENT_MODE);
    prepare(chip, request.write, STATE_BIT_PROGRAM);
    chip->amd->sets.lock_bits = zeros;
    program_bit(chip, lock);
}

void nor_amd_program_ppb(struct chip *chip, struct request request)
{
    prepare(chip, request.write, STATE_BIT_PROGRAM);
    program_bit(chip, nor_amd_lock_on(chip, BIT_SECTOR));
}

void nor_amd_erase_ppbs(struct chip *chip, struct request request)
{
    const char *lock = nor_amd_lock_on(chip, BIT_ALL_SECTORS);
    prepare(chip, request.write, STATE_PPB_ERASE);
    if (lock)
        refuse(chip, lock);
    else
        nor_program_start(chip, chip->amd->program, chip->part->times.sector_erase);
}

void nor_amd_end_set_work(struct chip *chip)
{
    struct sets *sets = &chip->amd->sets;
    struct security *state = chip->amd->security;
    if (sets->work == STATE_READ)
        return;
    /* A password check changes no cell and gives no events, but the caller can ask how it ended. */
    if (sets->work == STATE_PASSWORD_COMPARE)
        chip->operation_failed = sets->is_refused;
    if (sets->is_refused || chip->amd->program->operation.phase == PHASE_FAILED)
        return;
    if (sets->work == STATE_PASSWORD_COMPARE) {
        chip->amd->protection.ppb_lock = false;
    } else if (sets->work == STATE_PPB_ERASE) {
        memset(chip->nonvolatile.protection + chip->amd->first_sector, 0, chip->amd->sectors);
        state->ppb_erase_count += state->ppb_erase_count < UINT32_MAX;
    } else if (sets->entered == STATE_PPB_SET) {
        nor_chip_protect_sector(chip,
                                nor_sector_at(&chip->geometry, chip->amd->program->last.address));
    } else {
        state->customer_locked |= (sets->lock_bits & SECURED_LOCK) != 0;
        state->persistent_mode |= (sets->lock_bits & PERSISTENT_LOCK) != 0;
        state->password_mode |= (sets->lock_bits & PASSWORD_LOCK) != 0;
    }
}

void nor_amd_interrupt_set_work(struct chip *chip, const char *cause)
{
    const struct sets *sets = &chip->amd->sets;
    if (!nor_operation_is_unfinished(&chip->amd->program->operation) || sets->is_refused ||
        (sets->work != STATE_BIT_PROGRAM && sets->work != STATE_PPB_ERASE))
        return;
    nor_chip_report(
        chip, ID_INTERRUPTED,
        "%s ended the %s; the model leaves the bits as they were, but a real chip may not", cause,
        chip->amd->label);
}

/* ---- The password ---- */

void nor_amd_program_set_password(struct chip *chip, struct request request)
{
    if (nor_amd_password_offset(chip, request.write->address) < AMD_PASSWORD_BYTES) {
        nor_amd_program_password(chip, request.write);
        return;
    }
    nor_emit_refusal(chip, &(struct operation_info){OPERATION_OTP_PROGRAM, .die = chip->amd->index},
                     false);
    nor_chip_report(
        chip, ID_BAD_SEQUENCE,
        "A2 and all higher address bits must be low in a password program, so it is aborted");
}

void nor_amd_begin_unlock(struct chip *chip, struct request request)
{
    struct amd *amd = chip->amd;
    nor_amd_prepare_program(chip, OPERATION_NONE, request.write->byte_wide, AMD_ALL_BANKS);
    amd->sets.given = 0;
    amd->sets.writes_left = AMD_PASSWORD_BYTES >> !request.write->byte_wide;
    amd->mode = STATE_PASSWORD_LOAD;
}

void nor_amd_take_password_data(struct chip *chip, struct request request)
{
    struct sets *sets = &chip->amd->sets;
    uint32_t address = nor_amd_password_offset(chip, request.write->address);
    if (address >= AMD_PASSWORD_BYTES) {
        nor_amd_abort_load(
            chip, COVER_NOTHING,
            nor_phrase("A2 and all higher address bits must be low in a password unlock"));
        return;
    }
    uint16_t wanted = chip->amd->security->password[address / 2] >> address % 2 * 8;
    if (!((wanted ^ request.write->data) & (request.write->byte_wide ? 0xFF : 0xFFFF)))
        sets->given |= (request.write->byte_wide ? 1 : 3) << address;
    sets->writes_left--;
    chip->amd->mode = STATE_PASSWORD_LOAD;
}

void nor_amd_check_password(struct chip *chip, struct request request)
{
    struct amd *amd = chip->amd;
    if (!chip->amd->security->password_mode) {
        nor_chip_report(chip, ID_WRONG_MODE,
                        "a password unlock has no effect unless password mode is locked");
        return;
    }
    prepare(chip, request.write, STATE_PASSWORD_COMPARE);
    amd->sets.is_refused = amd->sets.given != WHOLE_PASSWORD;
    if (amd->sets.is_refused)
        nor_chip_report(chip, ID_WRONG_PASSWORD,
                        "that is not the password; the PPB lock stays as it was");
    nor_program_start_dummy_busy(chip, amd->program, chip->part->times.password_check_ps);
}

/* ---- Commands that take effect at once ---- */

void nor_amd_enter_set(struct chip *chip, struct request request)
{
    chip->amd->sets.entered = request.argument;
}

void nor_amd_lock_ppbs(struct chip *chip, struct request request)
{
    (void)request;
    chip->amd->protection.ppb_lock = true;
}

void nor_amd_write_dyb(struct chip *chip, struct request request)
{
    unsigned sector = nor_sector_at(&chip->geometry, request.write->address);
    chip->amd->protection.dpbs[sector] = request.argument;
}
