/*
 * The write state machine of one die: which operations may start, and how they end.
 *
 * A refusal takes no time. It sets the operation's error bit, SR4 or SR5, and beside it the bit of
 * the cause if there is one. Those bits stay until 50h, and block some later operations.
 */
#include "chip/intel/intel.h"

#include "chip/random.h"

uint8_t nor_intel_status(const struct die *die)
{
    if (nor_intel_is_busy(die) || die->load.unavailable)
        return 0;
    return SR_READY | die->errors |
           (nor_intel_is_suspended(&die->erase.operation) ? SR_ERASE_SUSPENDED : 0) |
           (nor_intel_is_suspended(&die->program.operation) ? SR_PROGRAM_SUSPENDED : 0);
}

/* ---- Starting ---- */

/* Sections 9.3.2 and 9.4 have any error block a buffer or an erase, and figure 29 SR3 the rest. */
static bool may_start(struct chip *chip, struct die *die, enum intel_command command,
                      uint8_t error_bit)
{
    const char *name = nor_intel_commands[command].name;
    bool is_blocked =
        die->errors &
        (command == INTEL_BUFFER_PROGRAM || command == INTEL_ERASE ? 0xFF : SR_VPEN_ERROR);
    if (die->errors)
        nor_chip_report(
            chip, ID_UNCLEARED_STATUS,
            "the status register still holds %02Xh from an earlier error, so this %s %s; write "
            "50h first",
            nor_intel_status(die), name, is_blocked ? "is ignored" : "will seem to fail");
    chip->operation_failed = is_blocked;
    if (is_blocked)
        return false;
    if (!chip->conditions.wp_low)
        return true;
    nor_intel_refuse(chip, die, SR_VPEN_ERROR | error_bit);
    nor_chip_report(chip, ID_PROTECTED_SECTOR,
                    "VPEN is low, so this %s is refused; SR3 and SR%d are set", name,
                    error_bit == SR_ERASE_ERROR ? 5 : 4);
    return false;
}

static bool is_unlocked(struct chip *chip, struct die *die, unsigned sector, uint8_t error_bit)
{
    bool erases = error_bit == SR_ERASE_ERROR;
    if (!chip->nonvolatile.protection[sector])
        return true;
    nor_intel_refuse(chip, die, SR_LOCKED_ERROR | error_bit);
    nor_cover(chip, erases ? COVER_PROTECTED_ERASE : COVER_PROTECTED_PROGRAM);
    nor_chip_report(chip, ID_PROTECTED_SECTOR,
                    "block %u is locked, and is not %s are set. 60h D0h clears the lock bits",
                    sector, erases ? "erased; SR1 and SR5" : "programmed; SR1 and SR4");
    return false;
}

/* A 1 asks for no change on these parts, so drivers fill the bytes that they skip with FFh. */
static void start_program(struct chip *chip, struct die *die, struct duration duration,
                          bool checks_overwrite)
{
    die->program.skips_blank_bytes = true;
    if (checks_overwrite)
        nor_program_check_overwrite(chip, &die->program, false);
    nor_program_start(chip, &die->program, duration);
    die->may_be_running = true;
}

void nor_intel_program_array(struct chip *chip, struct die *die, struct duration duration)
{
    unsigned sector = nor_sector_at(&chip->geometry, die->program.last.address);
    if (!may_start(chip, die, die->program_command, SR_PROGRAM_ERROR) ||
        !is_unlocked(chip, die, sector, SR_PROGRAM_ERROR))
        return;
    if (nor_erase_holds(&die->erase, sector)) {
        nor_intel_refuse(chip, die, SR_PROGRAM_ERROR);
        nor_chip_report(chip, ID_SUSPENDED_SECTOR,
                        "the erase of block %u is suspended, so the program is refused; SR4 is set",
                        sector);
        return;
    }
    if (nor_intel_is_suspended(&die->erase.operation))
        nor_cover(chip, COVER_PROGRAM_IN_SUSPEND);
    start_program(chip, die, duration, true);
}

/* Returns the time that it takes. */
static struct duration load_word(const struct chip *chip, struct die *die,
                                 enum intel_command command, const struct write *write)
{
    die->program_command = command;
    nor_program_prepare(&die->program, write->byte_wide);
    nor_program_load(&die->program, write->address, write->data);
    return write->byte_wide ? chip->part->times.byte_program : chip->part->times.word_program;
}

void nor_intel_program_word(struct chip *chip, struct die *die, const struct write *write)
{
    nor_intel_program_array(chip, die, load_word(chip, die, INTEL_PROGRAM, write));
}

/* Sections 9.7.5 and 9.7.6. The lock word is written with 1s over its bits that are 0 already. */
void nor_intel_program_otp(struct chip *chip, struct die *die, const struct write *write)
{
    uint32_t word = (write->address - die->base) / 2 - OTP_ADDRESS;
    unsigned open_bit = word < OTP_USER ? OTP_FACTORY_OPEN : OTP_USER_OPEN;
    struct duration duration = load_word(chip, die, INTEL_PROGRAM_OTP, write);
    if (!may_start(chip, die, INTEL_PROGRAM_OTP, SR_PROGRAM_ERROR))
        return;
    if (word >= OTP_WORDS) {
        nor_intel_refuse(chip, die, SR_PROGRAM_ERROR);
        nor_chip_report(chip, ID_BAD_SEQUENCE,
                        "the protection register lies at word addresses 80h to 88h; SR4 is set");
    } else if (word > 0 && !(die->otp[0] & open_bit)) {
        nor_intel_refuse(chip, die, SR_LOCKED_ERROR | SR_PROGRAM_ERROR);
        nor_chip_report(chip, ID_LOCKED,
                        "the %s segment of the protection register is locked; SR1 and SR4 are set",
                        word < OTP_USER ? "factory" : "user");
    } else {
        if (word == 0 && write->address % 2 == 0 && !(write->data & OTP_USER_OPEN))
            nor_cover(chip, INTEL_COVER_OTP_LOCK);
        nor_program_aim_at(&die->program, die->otp, OTP_ROOM);
        start_program(chip, die, duration, word > 0);
    }
}

/* A driver may program between a late suspend and its resume, but it cannot erase there. */
static void run_erase(struct chip *chip, struct die *die)
{
    nor_erase_run(chip, &die->erase);
    die->missed_suspend = false;
}

void nor_intel_erase(struct chip *chip, struct die *die, uint32_t address)
{
    unsigned sector = nor_sector_at(&chip->geometry, address);
    if (!may_start(chip, die, INTEL_ERASE, SR_ERASE_ERROR) ||
        !is_unlocked(chip, die, sector, SR_ERASE_ERROR))
        return;
    nor_erase_select(&die->erase, sector);
    nor_erase_plan(chip, &die->erase);
    run_erase(chip, die);
    die->may_be_running = true;
}

/* Lock bits are flash cells: setting one is a program, and clearing them all an erase. */
static uint8_t error_bit_of(const struct locking *locking)
{
    return locking->clears_all ? SR_ERASE_ERROR : SR_PROGRAM_ERROR;
}

void nor_intel_change_locks(struct chip *chip, struct die *die, uint32_t address, bool clears_all)
{
    const struct operation_times *times = &chip->part->times;
    const struct behaviour *behaviour = &chip->behaviour;
    struct locking *locking = &die->locking;
    *locking = (struct locking){.clears_all = clears_all,
                                .sector = nor_sector_at(&chip->geometry, address)};
    if (!may_start(chip, die, clears_all ? INTEL_CLEAR_LOCKS : INTEL_SET_LOCK,
                   error_bit_of(locking)))
        return;
    locking->operation.work_ps =
        nor_pick_time(chip, clears_all ? times->clear_locks : times->set_lock) /
        (int64_t)(clears_all ? behaviour->erase_speedup : behaviour->program_speedup);
    nor_operation_run(&locking->operation, nor_chip_now(chip));
}

/* ---- Suspend and resume: section 9.5 ---- */

void nor_intel_suspend(struct chip *chip, struct die *die)
{
    const struct operation_times *times = &chip->part->times;
    bool programs = nor_operation_is_working(&die->program.operation);
    struct operation *operation = programs ? &die->program.operation : &die->erase.operation;
    if (nor_operation_is_working(&die->locking.operation) ||
        (programs && die->program_command == INTEL_PROGRAM_OTP)) {
        nor_chip_report(
            chip, ID_WRITE_WHILE_BUSY,
            "only a program of the array or a block erase can be suspended, and not '%s'",
            chip->state_label);
    } else if (operation->phase == PHASE_RUNNING) {
        int64_t latency_ps =
            nor_pick_time(chip, programs ? times->program_suspend : times->erase_suspend);
        nor_operation_suspend(operation, nor_chip_now(chip) + latency_ps);
    } else if (operation->phase != PHASE_SUSPENDING) {
        die->missed_suspend = true;
        if (die->may_be_running)
            nor_cover(chip, INTEL_COVER_LATE_SUSPEND);
    }
    die->may_be_running = false;
}

/* Drivers resume after any suspend, even one that came too late to stop anything. */
void nor_intel_resume(struct chip *chip, struct die *die)
{
    bool programs = nor_intel_is_suspended(&die->program.operation);
    if (!programs && !nor_intel_is_suspended(&die->erase.operation)) {
        if (die->missed_suspend)
            die->mode = MODE_STATUS;
        else
            nor_chip_report(chip, ID_WRONG_MODE, "D0h found nothing to resume or to confirm");
        die->missed_suspend = false;
        return;
    }
    if (die->errors)
        nor_chip_report(
            chip, ID_UNCLEARED_STATUS,
            "the status register still holds %02Xh, which will hide how the resumed %s ends; "
            "write 50h first",
            nor_intel_status(die), programs ? "program" : "erase");
    if (programs)
        nor_operation_run(&die->program.operation, nor_chip_now(chip));
    else
        run_erase(chip, die);
    die->mode = MODE_STATUS;
    die->may_be_running = true;
}

/* ---- Ending ---- */

int64_t nor_intel_next_ps(const struct die *die)
{
    return nor_earlier(nor_operation_next_ps(&die->locking.operation),
                       nor_earlier(nor_operation_next_ps(&die->program.operation),
                                   nor_operation_next_ps(&die->erase.operation)));
}

/* Left half done, each bit that was to change does so at random. */
static void change_lock_bits(struct chip *chip, struct die *die, bool half_done)
{
    const struct locking *locking = &die->locking;
    unsigned first = locking->clears_all ? die->first_sector : locking->sector;
    unsigned end = first + (locking->clears_all ? die->sectors : 1);
    for (unsigned sector = first; sector < end; sector++)
        if (!half_done || nor_random_next(chip) & 1)
            chip->nonvolatile.protection[sector] = !locking->clears_all;
    die->locking.operation.phase = PHASE_IDLE;
}

/* The timer of a program or erase has run. False if that has only suspended it. */
static bool conclude(struct chip *chip, struct die *die, struct operation *operation, bool erases)
{
    if (nor_intel_is_suspended(operation))
        return false;
    if (operation->phase == PHASE_FAILED)
        die->errors |= erases ? SR_ERASE_ERROR : SR_PROGRAM_ERROR;
    operation->phase = PHASE_IDLE;
    if (!die->may_be_running) {
        die->missed_suspend = true;
        nor_cover(chip, INTEL_COVER_LATE_SUSPEND);
    }
    if (die->sts_code & (erases ? STS_PULSE_ON_ERASE : STS_PULSE_ON_PROGRAM)) {
        die->pulse_end_ps = nor_chip_now(chip) + chip->part->times.sts_pulse_ps;
        nor_cover(chip, erases ? INTEL_COVER_ERASE_PULSE : INTEL_COVER_PROGRAM_PULSE);
    }
    return true;
}

void nor_intel_run_machine(struct chip *chip, struct die *die)
{
    if (nor_operation_is_working(&die->locking.operation)) {
        change_lock_bits(chip, die, false);
    } else if (nor_operation_is_working(&die->program.operation)) {
        nor_program_run_timer(chip, &die->program);
        conclude(chip, die, &die->program.operation, false);
    } else {
        nor_erase_run_timer(chip, &die->erase);
        if (conclude(chip, die, &die->erase.operation, true))
            nor_erase_clear(chip, &die->erase);
    }
}

uint8_t nor_intel_interrupt(struct chip *chip, struct die *die, const char *cause)
{
    uint8_t errors = (nor_operation_is_unfinished(&die->program.operation) ? SR_PROGRAM_ERROR : 0) |
                     (nor_operation_is_unfinished(&die->erase.operation) ? SR_ERASE_ERROR : 0);
    nor_program_interrupt(chip, &die->program, cause);
    nor_erase_interrupt(chip, &die->erase, cause);
    if (!nor_operation_is_working(&die->locking.operation))
        return errors;
    if (die->locking.clears_all)
        nor_chip_report(chip, ID_INTERRUPTED,
                        "%s ended the clearing of the lock bits, so any of them may still be set",
                        cause);
    else
        nor_chip_report(chip, ID_INTERRUPTED,
                        "%s ended the locking of block %u, which may or may not be locked", cause,
                        die->locking.sector);
    change_lock_bits(chip, die, true);
    chip->operation_failed = true;
    return error_bit_of(&die->locking);
}
