/*
 * The write state machine of one die: which operations may start, and how they end.
 *
 * A refusal takes no time. It sets the operation's error bit, SR4 or SR5, and beside it the bit of
 * the cause if there is one. Those bits stay until 50h, and block some later operations. Section
 * 9.6 gives a pulse on STS when an operation completes, so a refusal gives none.
 */
#include "chip/intel/intel.h"

uint16_t nor_intel_status(const struct die *die)
{
    if (nor_intel_is_busy(die) || die->load.unavailable || die->step == STEP_FACTORY_DATA)
        return 0;
    return SR_READY | die->errors |
           (nor_intel_is_suspended(&die->machine->erase.operation) ? SR_ERASE_SUSPENDED : 0) |
           (nor_intel_is_suspended(&die->machine->program.operation) ? SR_PROGRAM_SUSPENDED : 0);
}

bool nor_intel_works_in(const struct chip *chip, const struct partition *partition)
{
    struct machine *machine = partition->die->machine;
    if (!nor_intel_is_busy(partition->die))
        return false;
    const struct operation *operation = nor_machine_operation(machine);
    bool programs = operation == &machine->program.operation;
    uint32_t address = programs ? machine->program.last.address : operation->info.first_byte;
    return partition == nor_intel_partition_at(chip, address);
}

/* ---- Starting ---- */

void nor_intel_refuse(struct chip *chip, struct die *die, const struct operation_info *operation,
                      uint16_t error_bits)
{
    die->errors |= error_bits;
    nor_emit_refusal(chip, operation, true);
}

void nor_intel_break_sequence(struct chip *chip, struct die *die)
{
    struct operation_info none = nor_intel_operation(chip, die, OPERATION_NONE);
    nor_intel_refuse(chip, die, &none, SR_SEQUENCE_ERROR);
}

/* Lock bits are flash cells, so setting one counts as a program, and clearing them as an erase. */
static uint16_t error_bit_of(const struct operation_info *operation)
{
    return nor_is_erase(operation->kind) ? SR_ERASE_ERROR : SR_PROGRAM_ERROR;
}

/* The flow charts allow one check of the status after a whole series of programs (figure 23). */
static bool may_be_in_series(const struct die *die, const struct operation_info *operation)
{
    uint16_t own_errors = error_bit_of(operation) | SR_LOCKED_ERROR | SR_REGION_ERRORS;
    return !die->errors_were_left && !(die->errors & ~own_errors);
}

/* Sections 9.3.2 and 9.4 and figure 29, and the G18's figures 43 and 54. */
static uint16_t blocking_errors(const struct chip *chip, enum operation_kind kind)
{
    if (kind == OPERATION_BLANK_CHECK)
        return SR_VPEN_ERROR | SR_LOCKED_ERROR;
    bool needs_clear_status = kind == OPERATION_BUFFER_PROGRAM || kind == OPERATION_SECTOR_ERASE;
    return needs_clear_status && !nor_chip_has(chip, NOR_QUIRK_RUNS_WITH_ERRORS) ? 0xFFFF
                                                                                 : SR_VPEN_ERROR;
}

bool nor_intel_may_start(struct chip *chip, struct die *die, const struct operation_info *operation)
{
    static const char *const names[OPERATION_CHIP_ERASE + 1] = {
        [OPERATION_PROGRAM] = "program",
        [OPERATION_BUFFER_PROGRAM] = "buffer program",
        [OPERATION_OTP_PROGRAM] = "protection program",
        [OPERATION_PROTECT] = "set lock bit",
        [OPERATION_UNPROTECT] = "clear lock bits",
        [OPERATION_BLANK_CHECK] = "blank check",
        [OPERATION_SECTOR_ERASE] = "block erase",
    };
    enum operation_kind kind = operation->kind;
    bool is_blocked = die->errors & blocking_errors(chip, kind);
    struct origin at = chip->origin;
    at.is_excused = !is_blocked && may_be_in_series(die, operation);
    if (die->errors)
        nor_log_at(
            chip->log, at, ID_UNCLEARED_STATUS,
            "the status register still holds %02Xh from an earlier error, so this %s %s; write "
            "50h first",
            nor_intel_status(die), names[kind], is_blocked ? "is ignored" : "will seem to fail");
    if (is_blocked) {
        nor_intel_refuse(chip, die, operation, 0);
        return false;
    }
    if (!chip->conditions.vpp_low || kind == OPERATION_BLANK_CHECK)
        return true;
    nor_intel_refuse(chip, die, operation, SR_VPEN_ERROR | error_bit_of(operation));
    nor_chip_report(chip, ID_PROTECTED_SECTOR,
                    "%s is low, so the command (%s) is refused; SR3 and SR%d are set",
                    nor_part_vpp_name(chip->part), names[kind], nor_is_erase(kind) ? 5 : 4);
    return false;
}

bool nor_intel_may_change_block(struct chip *chip, struct die *die,
                                const struct operation_info *operation)
{
    unsigned sector = nor_sector_at(&chip->geometry, operation->first_byte);
    bool erases = nor_is_erase(operation->kind);
    if (!nor_intel_may_start(chip, die, operation))
        return false;
    if (nor_intel_lock_is_unknown(chip, sector))
        nor_log_uncertain(chip->log, chip->origin, ID_PROTECTED_SECTOR,
                          "the recording does not show whether block %u was unlocked", sector);
    if (!nor_intel_is_locked(chip, sector))
        return true;
    nor_intel_refuse(chip, die, operation, SR_LOCKED_ERROR | error_bit_of(operation));
    nor_cover(chip, erases ? COVER_PROTECTED_ERASE : COVER_PROTECTED_PROGRAM);
    nor_chip_report(chip, ID_PROTECTED_SECTOR, "block %u is locked, and is not %s are set. %s",
                    sector, erases ? "erased; SR1 and SR5" : "programmed; SR1 and SR4",
                    nor_intel_unlock_advice(chip, sector).text);
    return false;
}

bool nor_intel_regions_allow(struct chip *chip, struct die *die)
{
    const struct program *program = &die->machine->program;
    uint16_t errors = nor_intel_judge_regions(chip, program);
    if (errors)
        nor_intel_refuse(chip, die, &program->operation.info, errors | SR_PROGRAM_ERROR);
    return !errors;
}

/* A 1 asks for no change on these parts, so drivers fill the bytes that they skip with FFh. */
void nor_intel_start_program(struct chip *chip, struct die *die, struct duration duration,
                             bool checks_overwrite)
{
    die->machine->program.skips_blank_bytes = true;
    if (checks_overwrite)
        nor_program_check_overwrite(chip, &die->machine->program, false);
    nor_program_start(chip, &die->machine->program, duration);
    die->may_be_running = true;
}

void nor_intel_start_loaded_program(struct chip *chip, struct die *die, struct duration duration)
{
    const struct operation_info *operation = &die->machine->program.operation.info;
    unsigned sector = nor_sector_at(&chip->geometry, operation->first_byte);
    if (!nor_intel_may_change_block(chip, die, operation))
        return;
    /* Section 9.5 forbids this, and names no status for it. */
    if (nor_erase_holds(&die->machine->erase, sector)) {
        nor_intel_refuse(chip, die, operation, SR_PROGRAM_ERROR);
        nor_chip_report(chip, ID_SUSPENDED_SECTOR,
                        "the erase of block %u is suspended, so the program is refused; SR4 is set",
                        sector);
        return;
    }
    if (!nor_intel_regions_allow(chip, die))
        return;
    if (nor_intel_is_suspended(&die->machine->erase.operation))
        nor_cover(chip, COVER_PROGRAM_IN_SUSPEND);
    nor_intel_start_program(chip, die, duration, true);
}

struct duration nor_intel_load_word(const struct chip *chip, struct die *die,
                                    const struct write *write)
{
    nor_program_prepare(&die->machine->program, OPERATION_PROGRAM, write->byte_wide);
    nor_program_load(&die->machine->program, write->address, write->data);
    return write->byte_wide ? chip->part->times.byte_program : chip->part->times.word_program;
}

void nor_intel_program_word(struct chip *chip, const struct intel_request *request)
{
    struct duration duration = nor_intel_load_word(chip, request->die, request->write);
    struct duration later = chip->part->times.later_word_program;
    if (later.maximum_ps && nor_intel_region_mode(chip, request->write->address) == REGION_CONTROL)
        duration = later;
    nor_intel_start_loaded_program(chip, request->die, duration);
}

/* A program may come between a late suspend and its resume, but an erase may not. */
static void run_erase(struct chip *chip, struct die *die)
{
    nor_erase_run(chip, &die->machine->erase);
    die->missed_suspend = false;
}

void nor_intel_erase(struct chip *chip, const struct intel_request *request)
{
    struct die *die = request->die;
    unsigned sector = nor_sector_at(&chip->geometry, request->write->address);
    struct operation_info wanted = nor_intel_operation(chip, die, OPERATION_SECTOR_ERASE);
    wanted.first_byte = chip->geometry.starts[sector];
    wanted.byte_count = nor_sector_bytes(&chip->geometry, sector);
    if (!nor_intel_may_change_block(chip, die, &wanted))
        return;
    nor_erase_select(chip, &die->machine->erase, sector);
    nor_erase_announce(chip, &die->machine->erase, wanted.kind);
    nor_erase_plan(chip, &die->machine->erase);
    run_erase(chip, die);
    die->may_be_running = true;
}

static void try_control(struct chip *chip, const struct intel_request *request,
                        enum operation_kind kind, struct duration duration)
{
    struct operation_info wanted = nor_intel_operation(chip, request->die, kind);
    if (nor_intel_may_start(chip, request->die, &wanted))
        nor_control_start(chip, request->die->machine, kind, request->write->address, duration);
}

void nor_intel_change_locks(struct chip *chip, const struct intel_request *request)
{
    const struct operation_times *times = &chip->part->times;
    try_control(chip, request, request->argument,
                nor_is_erase(request->argument) ? times->clear_locks : times->set_lock);
}

/*
 * The G18's section "Blank Check" does not mention locks, VPP or weak cells. The check only reads,
 * so it ignores the first two. It fails a block that has undefined bytes.
 */
void nor_intel_check_blank(struct chip *chip, const struct intel_request *request)
{
    try_control(chip, request, OPERATION_BLANK_CHECK, chip->part->times.blank_check);
}

/* ---- Suspend and resume: section 9.5 ---- */

bool nor_intel_runs_without_suspend(const struct die *die)
{
    const struct operation *program = &die->machine->program.operation;
    return nor_operation_is_working(&die->machine->control) ||
           (nor_operation_is_working(program) && program->info.kind == OPERATION_OTP_PROGRAM);
}

void nor_intel_suspend(struct chip *chip, const struct intel_request *request)
{
    const struct operation_times *times = &chip->part->times;
    struct die *die = request->die;
    bool programs = nor_operation_is_working(&die->machine->program.operation);
    struct operation *operation =
        programs ? &die->machine->program.operation : &die->machine->erase.operation;
    if (operation->phase == PHASE_RUNNING) {
        nor_operation_suspend(chip, operation,
                              programs ? times->program_suspend : times->erase_suspend);
    } else if (operation->phase != PHASE_SUSPENDING) {
        die->missed_suspend = true;
        if (die->may_be_running)
            nor_cover(chip, INTEL_COVER_LATE_SUSPEND);
    }
}

/*
 * Drivers resume after any suspend, even one that came too late to stop anything. Section 9.5 does
 * not cover that case, so both commands are ignored without a message.
 */
void nor_intel_resume(struct chip *chip, const struct intel_request *request)
{
    struct die *die = request->die;
    bool programs = nor_intel_is_suspended(&die->machine->program.operation);
    if (!nor_chip_has(chip, NOR_QUIRK_RESUME_KEEPS_MODE))
        request->partition->mode = MODE_STATUS;
    if (!programs && !nor_intel_is_suspended(&die->machine->erase.operation)) {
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
        nor_operation_run(chip, &die->machine->program.operation);
    else
        run_erase(chip, die);
    die->may_be_running = true;
}

/* ---- Ending ---- */

int64_t nor_intel_next_ps(const struct die *die)
{
    return nor_earlier(nor_operation_next_ps(&die->machine->control),
                       nor_earlier(nor_operation_next_ps(&die->machine->program.operation),
                                   nor_operation_next_ps(&die->machine->erase.operation)));
}

static unsigned controlled_sector(const struct chip *chip, const struct die *die)
{
    return nor_sector_at(&chip->geometry, die->machine->control.info.first_byte);
}

/* No flow chart goes on from a failed check. */
static void conclude_blank_check(struct chip *chip, struct die *die)
{
    nor_conclude_blank_check(chip, die->machine);
    if (die->machine->control.phase == PHASE_FAILED) {
        die->errors |= SR_ERASE_ERROR;
        die->errors_were_left = true;
    }
    die->machine->control.phase = PHASE_IDLE;
}

static bool changes_lock_bits(const struct operation *control)
{
    return control->info.kind == OPERATION_PROTECT || control->info.kind == OPERATION_UNPROTECT;
}

/* If the change is left half done, each bit that was to change does so at random. */
static void change_lock_bits(struct chip *chip, const struct die *die, bool half_done)
{
    bool clears_all = nor_is_erase(die->machine->control.info.kind);
    unsigned first = clears_all ? die->first_sector : controlled_sector(chip, die);
    unsigned end = first + (clears_all ? die->sectors : 1);
    if (!half_done)
        memset(chip->nonvolatile.protection + first, !clears_all, end - first);
    for (unsigned sector = first; half_done && sector < end; sector++)
        if (nor_random_next(chip) & 1)
            chip->nonvolatile.protection[sector] = !clears_all;
}

/* Call after the timer of a program or erase. Returns false if the timer has only suspended it. */
static bool conclude(struct chip *chip, struct die *die, struct operation *operation)
{
    bool erases = nor_is_erase(operation->info.kind);
    if (nor_intel_is_suspended(operation))
        return false;
    if (operation->phase == PHASE_FAILED)
        die->errors |= error_bit_of(&operation->info);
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

static void conclude_control(struct chip *chip, struct die *die)
{
    struct operation *control = &die->machine->control;
    if (changes_lock_bits(control))
        change_lock_bits(chip, die, false);
    if (control->info.kind == OPERATION_BLANK_CHECK)
        conclude_blank_check(chip, die);
    else
        nor_operation_emit(chip, control, EVENT_OPERATION_ENDED);
}

void nor_intel_run_machine(struct chip *chip, struct die *die)
{
    if (nor_operation_is_working(&die->machine->control)) {
        nor_operation_run_timer(chip, &die->machine->control);
        conclude_control(chip, die);
    } else if (nor_operation_is_working(&die->machine->program.operation)) {
        nor_program_run_timer(chip, &die->machine->program);
        conclude(chip, die, &die->machine->program.operation);
    } else {
        nor_erase_run_timer(chip, &die->machine->erase);
        if (conclude(chip, die, &die->machine->erase.operation))
            nor_erase_clear(chip, &die->machine->erase);
    }
}

uint16_t nor_intel_interrupt(struct chip *chip, struct die *die, const char *cause)
{
    uint16_t errors =
        (nor_operation_is_unfinished(&die->machine->program.operation) ? SR_PROGRAM_ERROR : 0) |
        (nor_operation_is_unfinished(&die->machine->erase.operation) ? SR_ERASE_ERROR : 0);
    nor_program_interrupt(chip, &die->machine->program, cause);
    nor_erase_interrupt(chip, &die->machine->erase, cause);
    if (!changes_lock_bits(&die->machine->control))
        nor_operation_stop(chip, &die->machine->control);
    if (!nor_operation_is_working(&die->machine->control))
        return errors;
    if (nor_is_erase(die->machine->control.info.kind))
        nor_chip_report(chip, ID_INTERRUPTED,
                        "%s ended the clearing of the lock bits, so any of them may still be set",
                        cause);
    else
        nor_chip_report(chip, ID_INTERRUPTED,
                        "%s ended the locking of block %u, which may or may not be locked", cause,
                        controlled_sector(chip, die));
    change_lock_bits(chip, die, true);
    nor_operation_stop(chip, &die->machine->control);
    return error_bit_of(&die->machine->control.info);
}
