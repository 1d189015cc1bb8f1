/* One die of an AMD-style part: its state, its timers, and what RESET# and high voltages do to it.
 */
#include "chip/amd/amd.h"

enum { SERIAL_NUMBER_WORDS = 8 };

void nor_amd_power_up(struct chip *chip)
{
    struct amd *amd = chip->amd;
    unsigned sectors = chip->geometry.sectors / chip->dies;
    struct machine *machine = &chip->machines[amd->index];
    *amd = (struct amd){
        .index = amd->index,
        .base = amd->index * nor_chip_die_bytes(chip),
        .first_sector = amd->index * sectors,
        .sectors = sectors,
        .security = amd->security,
        .machine = machine,
        .program = &machine->program,
        .erase = &machine->erase,
        .erase_banks = amd->erase_banks,
        .settle_end_ps = NOR_NEVER,
        .race.end_ps = NOR_NEVER,
        .protection.dpbs = amd->protection.dpbs,
    };
    for (int command = 0; command < AMD_COMMAND_COUNT; command++)
        if (nor_chip_meets(chip, nor_amd_commands[command].needs, nor_amd_commands[command].lacks))
            amd->commands.ids[amd->commands.count++] = (uint8_t)command;
    nor_amd_reset_protection(chip);
}

void nor_amd_manufacture(struct chip *chip)
{
    bool has_serial_number = nor_part_has_any(
        chip->part, NOR_TRAITS(NOR_HAS_HIDDEN_ROM, NOR_HAS_SECURITY_ID, NOR_QUIRK_FACTORY_LOCKED));
    unsigned words =
        chip->part->serial_number_words ? chip->part->serial_number_words : SERIAL_NUMBER_WORDS;
    chip->amd->security->customer_locked |= nor_chip_has(chip, NOR_QUIRK_FACTORY_LOCKED);
    for (unsigned word = 0; word < words && has_serial_number; word++)
        chip->amd->security->hidden_rom[word] =
            (uint16_t)nor_random_at(chip, RANDOM_SERIAL_NUMBER, chip->amd->index * words + word);
}

/* ---- State and time ---- */

static enum state program_state(const struct amd *amd)
{
    const struct operation *program = &amd->program->operation;
    if (program->phase == PHASE_FAILED)
        return nor_is_erase(program->info.kind) ? STATE_ERASE_FAILED : STATE_PROGRAM_FAILED;
    if (amd->checks_password)
        return STATE_PASSWORD_CHECK;
    if (amd->sets.work != STATE_READ)
        return amd->sets.work;
    if (program->phase == PHASE_SUSPENDING)
        return STATE_PROGRAM_SUSPENDING;
    if (program->phase == PHASE_SUSPENDED)
        return amd->mode == STATE_READ ? STATE_PROGRAM_SUSPENDED : amd->mode;
    if (amd->is_buffered)
        return STATE_BUFFER_PROGRAM;
    return amd->erase->operation.phase == PHASE_SUSPENDED ? STATE_SUSPENDED_PROGRAM : STATE_PROGRAM;
}

static enum state present_state(const struct chip *chip)
{
    static const enum state erase_states[] = {
        [PHASE_WINDOW] = STATE_ERASE_WINDOW,   [PHASE_RUNNING] = STATE_SECTOR_ERASE,
        [PHASE_SUSPENDING] = STATE_SUSPENDING, [PHASE_SUSPENDED] = STATE_SUSPENDED,
        [PHASE_FAILED] = STATE_ERASE_FAILED,
    };
    if (chip->conditions.off)
        return STATE_OFF;
    if (chip->abort_end_ps != NOR_NEVER)
        return STATE_ABORTING;
    if (chip->conditions.reset)
        return STATE_RESET;
    if (chip->amd->machine->control.phase != PHASE_IDLE)
        return chip->amd->machine->control.phase == PHASE_FAILED ? STATE_NOT_BLANK
                                                                 : STATE_BLANK_CHECK;
    if (chip->amd->program->operation.phase != PHASE_IDLE)
        return program_state(chip->amd);
    if (chip->amd->mode != STATE_READ)
        return chip->amd->mode;
    if (chip->amd->sets.entered != STATE_READ)
        return chip->amd->sets.entered;
    if (chip->amd->erase->operation.phase == PHASE_RUNNING &&
        chip->amd->erase->operation.info.kind == OPERATION_CHIP_ERASE)
        return STATE_CHIP_ERASE;
    if (chip->amd->erase->operation.phase == PHASE_RUNNING &&
        chip->amd->erase->operation.info.kind == OPERATION_BLOCK_ERASE)
        return STATE_BLOCK_ERASE;
    if (chip->amd->erase->operation.phase != PHASE_IDLE)
        return erase_states[chip->amd->erase->operation.phase];
    if (nor_amd_is_in_bypass(chip))
        return STATE_BYPASS;
    if (chip->amd->hidden_rom)
        return nor_chip_has(chip, NOR_HAS_SECURED_SILICON) ? STATE_SECURED : STATE_HIDDEN_ROM;
    return STATE_READ;
}

static int64_t erase_next_ps(const struct chip *chip)
{
    const struct operation *operation = &chip->amd->erase->operation;
    return operation->phase == PHASE_WINDOW
               ? chip->amd->window_end_ps
               : nor_earlier(nor_operation_next_ps(operation), nor_amd_next_sector_ps(chip));
}

/*
 * Some parts give invalid data for a moment after an operation. A recording shows when the
 * operation ended only if it was being polled, so a replay otherwise leaves that moment out.
 */
static void on_busy_change(struct chip *chip, enum state was, enum state is)
{
    struct amd *amd = chip->amd;
    bool begins = nor_amd_states[is].busy && !nor_amd_states[was].busy;
    bool ends = was == STATE_SUSPENDED_PROGRAM
                    ? is == STATE_SUSPENDED
                    : nor_amd_states[was].busy && was != STATE_ABORTING &&
                          (is == STATE_READ || is == STATE_BYPASS);
    if (begins)
        nor_amd_plan_race(chip);
    if (begins && nor_chip_has(chip, NOR_QUIRK_TOGGLE_STARTS_HIGH))
        chip->amd->machine->toggles |= NOR_DQ6;
    if (begins || is == STATE_OFF) {
        amd->settle_end_ps = NOR_NEVER;
        amd->is_polled = false;
    } else if (ends && chip->part->times.settle_ps && (amd->is_polled || !chip->hooks)) {
        amd->settle_end_ps = nor_chip_now(chip) + chip->part->times.settle_ps;
    }
}

struct activity nor_amd_update(struct chip *chip)
{
    struct amd *amd = chip->amd;
    enum state state = present_state(chip);
    on_busy_change(chip, amd->state, state);
    amd->state = state;
    amd->label = nor_amd_states[state].label;
    amd->busy = nor_amd_states[state].busy;
    int64_t invalid_until_ps = nor_earlier(amd->settle_end_ps, amd->race.end_ps);
    int64_t recovery_ps = nor_earlier(chip->abort_end_ps, invalid_until_ps);
    bool races = amd->race.plan && (amd->busy || amd->race.end_ps != NOR_NEVER);
    int64_t program_ps = nor_earlier(nor_operation_next_ps(&amd->program->operation),
                                     nor_operation_next_ps(&amd->machine->control));
    bool shows_error = nor_amd_states[state].contexts & (CONTEXT_FAILURE | CONTEXT_BUFFER_ABORT);
    amd->next_ps = nor_earlier(recovery_ps, nor_earlier(program_ps, erase_next_ps(chip)));
    return (struct activity){
        .label = amd->label,
        .point = AMD_COVER_STATE + state,
        .busy = amd->busy,
        .pulls_ready_low =
            amd->busy && !(shows_error && nor_chip_has(chip, NOR_QUIRK_ERRORS_RELEASE_READY)),
        .is_powered_down = state == STATE_POWER_DOWN,
        .tracks_reads = races,
        .needs_every_read = amd->hidden_rom || races,
        .reads_give_array = (state == STATE_READ || state == STATE_BYPASS) && !amd->hidden_rom &&
                            !chip->conditions.vid_on_a9 && invalid_until_ps == NOR_NEVER,
        .next_ps = amd->next_ps,
    };
}

static void run_program_timer(struct chip *chip)
{
    struct amd *amd = chip->amd;
    const struct operation *operation = &amd->program->operation;
    bool was_suspending = operation->phase == PHASE_SUSPENDING;
    nor_program_run_timer(chip, amd->program);
    nor_amd_end_set_work(chip);
    amd->program_suspend_came_late = was_suspending && operation->phase == PHASE_IDLE;
    amd->program_may_be_suspended_late = amd->is_polled && operation->phase == PHASE_IDLE &&
                                         nor_chip_has(chip, NOR_HAS_PROGRAM_SUSPEND);
    if (operation->phase == PHASE_SUSPENDED && amd->erase->operation.phase == PHASE_SUSPENDED)
        nor_cover(chip, COVER_BOTH_SUSPENDED);
}

static void run_operation_timer(struct chip *chip)
{
    struct amd *amd = chip->amd;
    struct operation *operation = &amd->program->operation;
    struct reading status =
        amd->race.plan ? nor_amd_read(chip, amd->race.address, true) : (struct reading){0};
    if (chip->next_ps == nor_operation_next_ps(operation)) {
        run_program_timer(chip);
    } else if (amd->erase->operation.phase == PHASE_WINDOW) {
        nor_amd_close_window(chip);
        return;
    } else {
        operation = &amd->erase->operation;
        nor_amd_run_erase_timer(chip);
    }
    if (operation->phase == PHASE_IDLE)
        nor_amd_begin_race(chip, status);
}

void nor_amd_run_timer(struct chip *chip)
{
    struct amd *amd = chip->amd;
    if (chip->next_ps == chip->abort_end_ps)
        chip->abort_end_ps = NOR_NEVER;
    else if (chip->next_ps == amd->settle_end_ps)
        amd->settle_end_ps = NOR_NEVER;
    else if (chip->next_ps == amd->race.end_ps)
        amd->race.end_ps = NOR_NEVER;
    else if (chip->next_ps == nor_amd_next_sector_ps(chip))
        nor_amd_finish_sector(chip);
    else if (amd->state != STATE_BLANK_CHECK)
        run_operation_timer(chip);
    else if (nor_operation_run_timer(chip, &amd->machine->control))
        nor_conclude_blank_check(chip, amd->machine);
}

/* ---- RESET#, power and high voltages ---- */

bool nor_amd_stop(struct chip *chip, const char *cause, enum point point)
{
    bool was_working = chip->amd->program->operation.phase != PHASE_IDLE ||
                       chip->amd->erase->operation.phase != PHASE_IDLE ||
                       chip->amd->machine->control.phase != PHASE_IDLE;
    if (was_working)
        nor_cover(chip, point);
    nor_amd_end_pulse(chip, nor_chip_now(chip));
    nor_amd_interrupt_set_work(chip, cause);
    nor_program_interrupt(chip, chip->amd->program, cause);
    nor_erase_interrupt(chip, chip->amd->erase, cause);
    nor_operation_stop(chip, &chip->amd->machine->control);
    nor_amd_reset_protection(chip);
    chip->configuration = (struct configuration){0};
    chip->amd->decoder.cycle = 0;
    chip->amd->mode = STATE_READ;
    chip->amd->bypass = false;
    chip->amd->program_suspend_came_late = chip->amd->program_may_be_suspended_late = false;
    chip->amd->sets.entered = STATE_READ;
    chip->amd->hidden_rom = false;
    return was_working;
}

void nor_amd_on_conditions(struct chip *chip, struct conditions was)
{
    struct conditions is = chip->conditions;
    if (was.vid_on_reset && !is.vid_on_reset && chip->amd->mode == STATE_PROTECT) {
        nor_amd_end_pulse(chip, nor_chip_now(chip));
        chip->amd->mode = STATE_READ;
    }
    if (was.vacc == is.vacc)
        return;
    if (is.vacc && nor_chip_has(chip, NOR_QUIRK_ACC_ONLY_ACCELERATES) &&
        nor_operation_is_unfinished(&chip->amd->erase->operation))
        nor_amd_warn_of_vacc_in_erase(chip);
    if (is.vacc && nor_chip_has(chip, NOR_QUIRK_ACC_NEEDS_READ_MODE) && !is.off && !is.reset &&
        chip->amd->state != STATE_READ)
        nor_chip_report(chip, ID_WRONG_MODE,
                        "%s came on in the state '%s', which may leave a real chip in any state",
                        nor_amd_vacc_name(chip), chip->amd->label);
    if (was.vacc && chip->amd->program->operation.phase == PHASE_RUNNING)
        nor_chip_report(chip, ID_VACC_REMOVED, "%s was taken off ACC before the program had ended",
                        nor_amd_vacc_name(chip));
    /* The voltage enters and leaves bypass, which ends any other mode. */
    if (!nor_chip_has(chip, NOR_HAS_BYPASS))
        return;
    chip->amd->decoder.cycle = 0;
    if (chip->amd->mode != STATE_BUFFER_ABORT && chip->amd->mode != STATE_POWER_DOWN)
        chip->amd->mode = STATE_READ;
    chip->amd->bypass = false;
}

struct standing nor_amd_standing(const struct chip *chip, unsigned die)
{
    const struct amd *amd = nor_amd_die(chip, die);
    enum state mode = amd->mode;
    if (amd->decoder.cycle)
        return (struct standing){.command = amd->decoder.label};
    if (mode == STATE_BUFFER_LOAD || mode == STATE_PASSWORD_LOAD || mode == STATE_PASSWORD_UNLOCK ||
        mode == STATE_MULTI_WORD_LOAD)
        return (struct standing){.command = nor_amd_states[mode].label};
    if (mode == STATE_READ || mode == STATE_BUFFER_ABORT)
        mode = amd->bypass ? STATE_BYPASS : amd->sets.entered;
    if (mode != STATE_READ)
        return (struct standing){.mode = nor_amd_states[mode].label};
    return (struct standing){.mode = amd->hidden_rom ? nor_amd_hidden_rom_name(chip) : NULL};
}
