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
    nor_amd_prepare_program(chip, write->byte_wide, AMD_ALL_BANKS);
    nor_program_load(&amd->program, write->address, write->data);
    amd->program.target = TARGET_NOTHING;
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
        nor_program_start(chip, &chip->amd->program,
                          chip->traits & NOR_HAS_X16 ? times->word_program : times->byte_program);
}

static void program_lock_register(struct chip *chip, const struct write *write)
{
    uint16_t zeros = ~write->data & (write->byte_wide ? 0xFF : 0xFFFF);
    const char *lock = NULL;
    if (zeros & ~ALL_LOCKS)
        nor_chip_report(
            chip, ID_BAD_SEQUENCE,
            "the lock register's bits above DQ2 are reserved, and must be written as 1");
    if ((zeros & MODE_LOCKS) == MODE_LOCKS)
        lock = "only one of the two protection modes can be locked, so the program is aborted";
    else if (zeros & MODE_LOCKS)
        lock =
            nor_amd_lock_on(chip, zeros & PASSWORD_LOCK ? BIT_PASSWORD_MODE : BIT_PERSISTENT_MODE);
    prepare(chip, write, STATE_BIT_PROGRAM);
    chip->amd->sets.lock_bits = zeros;
    program_bit(chip, lock);
}

static void erase_ppbs(struct chip *chip, const struct write *write)
{
    const char *lock = nor_amd_lock_on(chip, BIT_ALL_SECTORS);
    prepare(chip, write, STATE_PPB_ERASE);
    chip->amd->program.stands_for_erase = true;
    if (lock)
        refuse(chip, lock);
    else
        nor_program_start(chip, &chip->amd->program, chip->part->times.sector_erase);
}

void nor_amd_end_set_work(struct chip *chip)
{
    struct sets *sets = &chip->amd->sets;
    nor_state *state = &chip->nonvolatile;
    if (sets->work == STATE_READ)
        return;
    chip->operation_failed = sets->is_refused || chip->amd->program.operation.phase == PHASE_FAILED;
    if (chip->operation_failed)
        return;
    if (sets->work == STATE_PASSWORD_COMPARE) {
        chip->amd->protection.ppb_lock = false;
    } else if (sets->work == STATE_PPB_ERASE) {
        memset(state->protection, 0, chip->geometry.sectors);
        state->ppb_erase_count += state->ppb_erase_count < UINT32_MAX;
    } else if (sets->entered == STATE_PPB_SET) {
        unsigned sector = nor_sector_at(&chip->geometry, chip->amd->program.last.address);
        nor_geometry_mark_group(&chip->geometry, sector, state->protection);
    } else {
        state->customer_locked |= (sets->lock_bits & SECURED_LOCK) != 0;
        state->persistent_mode |= (sets->lock_bits & PERSISTENT_LOCK) != 0;
        state->password_mode |= (sets->lock_bits & PASSWORD_LOCK) != 0;
    }
}

void nor_amd_interrupt_set_work(struct chip *chip, const char *cause)
{
    const struct sets *sets = &chip->amd->sets;
    if (!nor_operation_is_unfinished(&chip->amd->program.operation) || sets->is_refused ||
        (sets->work != STATE_BIT_PROGRAM && sets->work != STATE_PPB_ERASE))
        return;
    chip->operation_failed = true;
    nor_chip_report(
        chip, ID_INTERRUPTED,
        "%s ended the %s; the model leaves the bits as they were, but a real chip may not", cause,
        nor_amd_states[sets->work].label);
}

/* ---- The password ---- */

static void program_password(struct chip *chip, const struct write *write)
{
    if (write->address < AMD_PASSWORD_BYTES) {
        nor_amd_program_password(chip, write);
        return;
    }
    chip->operation_failed = true;
    nor_chip_report(chip, ID_BAD_SEQUENCE,
                    "a password program needs A2 and up low, so it is aborted");
}

static void begin_unlock(struct chip *chip, const struct write *write)
{
    struct amd *amd = chip->amd;
    nor_amd_prepare_program(chip, write->byte_wide, AMD_ALL_BANKS);
    amd->sets.given = 0;
    amd->sets.writes_left = AMD_PASSWORD_BYTES >> !write->byte_wide;
    amd->mode = STATE_PASSWORD_LOAD;
}

static void take_password_data(struct chip *chip, const struct write *write)
{
    struct sets *sets = &chip->amd->sets;
    if (write->address >= AMD_PASSWORD_BYTES) {
        nor_amd_abort_load(chip, COVER_NOTHING,
                           nor_phrase("the password's addresses have A2 and up low"));
        return;
    }
    uint16_t wanted = chip->nonvolatile.password[write->address / 2] >> write->address % 2 * 8;
    if (!((wanted ^ write->data) & (write->byte_wide ? 0xFF : 0xFFFF)))
        sets->given |= (write->byte_wide ? 1 : 3) << write->address;
    sets->writes_left--;
    chip->amd->mode = STATE_PASSWORD_LOAD;
}

static void check_password(struct chip *chip, const struct write *write)
{
    struct amd *amd = chip->amd;
    if (!chip->nonvolatile.password_mode) {
        nor_chip_report(chip, ID_WRONG_MODE,
                        "a password unlock has no effect unless password mode is locked");
        return;
    }
    prepare(chip, write, STATE_PASSWORD_COMPARE);
    amd->sets.is_refused = amd->sets.given != WHOLE_PASSWORD;
    if (amd->sets.is_refused)
        nor_chip_report(chip, ID_WRONG_PASSWORD,
                        "that is not the password; the PPB lock stays as it was");
    nor_program_start_dummy_busy(chip, &amd->program, chip->part->times.password_check_ps);
}

/* ---- Commands ---- */

static const uint8_t entered_by[CMD_COUNT] = {
    [CMD_LOCK_REGISTER_ENTRY] = STATE_LOCK_REGISTER_SET,
    [CMD_PASSWORD_ENTRY] = STATE_PASSWORD_SET,
    [CMD_PPB_ENTRY] = STATE_PPB_SET,
    [CMD_PPB_LOCK_ENTRY] = STATE_PPB_LOCK_SET,
    [CMD_DYB_ENTRY] = STATE_DYB_SET,
    [CMD_SET_EXIT] = STATE_READ,
};

void nor_amd_execute_set_command(struct chip *chip, enum command_id command,
                                 const struct write *write)
{
    struct protection *protection = &chip->amd->protection;
    if (chip->conditions.vacc &&
        !(nor_amd_commands[command].contexts & ~(CONTEXT_PPB_SET | CONTEXT_DYB_SET))) {
        chip->operation_failed = true;
        nor_chip_report(chip, ID_WRONG_MODE, "%s is ignored while ACC has VACC on it",
                        nor_amd_commands[command].name);
        return;
    }
    switch (command) {
    case CMD_LOCK_REGISTER_PROGRAM:
        program_lock_register(chip, write);
        break;
    case CMD_SET_PASSWORD_PROGRAM:
        program_password(chip, write);
        break;
    case CMD_SET_PASSWORD_UNLOCK:
        begin_unlock(chip, write);
        break;
    case CMD_SET_PASSWORD_DATA:
        take_password_data(chip, write);
        break;
    case CMD_SET_PASSWORD_CONFIRM:
        check_password(chip, write);
        break;
    case CMD_SET_PPB_PROGRAM:
        prepare(chip, write, STATE_BIT_PROGRAM);
        program_bit(chip, nor_amd_lock_on(chip, BIT_SECTOR));
        break;
    case CMD_SET_PPB_ERASE:
        erase_ppbs(chip, write);
        break;
    case CMD_SET_PPB_LOCK:
        protection->ppb_lock = true;
        break;
    case CMD_DYB_SET:
    case CMD_DYB_CLEAR:
        protection->dpbs[nor_sector_at(&chip->geometry, write->address)] = command == CMD_DYB_SET;
        break;
    default:
        chip->amd->sets.entered = entered_by[command];
        break;
    }
}
