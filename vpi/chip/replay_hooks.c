#include "chip/replay_hooks.h"

#include "chip/command_set.h"

void nor_chip_set_hooks(struct chip *chip, const struct replay_hooks *hooks)
{
    chip->hooks = hooks;
    nor_chip_update(chip);
}

bool nor_chip_has_status_register(const struct chip *chip)
{
    return chip->command_set->has_status_register;
}

bool nor_chip_work_may_have_ended(const struct chip *chip)
{
    return chip->hooks && chip->hooks->work_may_have_ended(chip->hooks->context);
}

void nor_replayed_forget_locks(struct chip *chip)
{
    if (chip->command_set->forget_locks)
        chip->command_set->forget_locks(chip);
}

void nor_replayed_drop_command(struct chip *chip)
{
    nor_chip_power_up(chip);
    nor_replayed_forget_locks(chip);
}

void nor_replayed_set_errors(struct chip *chip, uint32_t address, uint16_t status_bits)
{
    chip->command_set->set_errors(chip, address, status_bits);
}

static struct machine *machine_at(struct chip *chip, uint32_t address)
{
    return &chip->machines[nor_chip_die_at(chip, address)];
}

static struct operation *operation_at(struct chip *chip, uint32_t address)
{
    return nor_machine_operation(machine_at(chip, address));
}

enum write_result nor_replayed_write(struct chip *chip, const struct write *write)
{
    enum write_result result = nor_chip_decode_write(chip, write);
    struct operation *operation = operation_at(chip, write->address);
    if (operation)
        operation->hangs = true;
    nor_chip_update(chip);
    return result;
}

bool nor_replayed_is_working(struct chip *chip, uint32_t address)
{
    const struct operation *operation = chip->busy ? operation_at(chip, address) : NULL;
    return operation && operation->phase != PHASE_SUSPENDED;
}

bool nor_replayed_is_suspended(struct chip *chip, uint32_t address)
{
    const struct operation *operation = operation_at(chip, address);
    return operation && operation->phase == PHASE_SUSPENDED;
}

bool nor_replayed_find_work(struct chip *chip, uint32_t *address)
{
    for (*address = 0; *address < chip->part->size_bytes; *address += nor_chip_die_bytes(chip))
        if (nor_replayed_is_working(chip, *address))
            return true;
    *address = 0;
    return false;
}

int64_t nor_replayed_deadline_ps(struct chip *chip, uint32_t address)
{
    const struct operation *operation = operation_at(chip, address);
    if (!operation || !nor_operation_is_working(operation))
        return NOR_NEVER;
    return operation->work_start_ps + operation->work_ps;
}

bool nor_replayed_has_just_begun(struct chip *chip, uint32_t address, int64_t since_ps)
{
    const struct operation *operation = operation_at(chip, address);
    return operation && (operation->phase == PHASE_WINDOW ||
                         (operation->phase == PHASE_RUNNING && !operation->is_dummy &&
                          operation->work_start_ps >= since_ps));
}

bool nor_replayed_changes(struct chip *chip, uint32_t address)
{
    const struct machine *machine = machine_at(chip, address);
    const struct program *program = &machine->program;
    if (operation_at(chip, address) == &machine->erase.operation)
        return nor_erase_holds(&machine->erase, nor_sector_at(&chip->geometry, address));
    return operation_at(chip, address) == &program->operation &&
           (address ^ program->last.address) >> !program->byte_wide == 0;
}

bool nor_replayed_find_loaded(struct chip *chip, uint32_t address, uint16_t *data)
{
    const struct program *program = &machine_at(chip, address)->program;
    for (unsigned i = 0; i < program->count; i++) {
        if (program->buffer[i].address == address) {
            *data = program->buffer[i].data;
            return true;
        }
    }
    return false;
}

bool nor_replayed_note_end(struct chip *chip, uint32_t address, int64_t time_ps)
{
    struct operation *operation = operation_at(chip, address);
    if (operation->phase != PHASE_RUNNING)
        return false;
    if (!operation->was_seen_to_end)
        operation->work_ps = time_ps - operation->work_start_ps;
    operation->was_seen_to_end = true;
    return true;
}

bool nor_replayed_has_ended(struct chip *chip, uint32_t address)
{
    const struct operation *operation = operation_at(chip, address);
    return operation && operation->was_seen_to_end;
}

bool nor_replayed_expects_failure(struct chip *chip, uint32_t address)
{
    const struct program *program = &machine_at(chip, address)->program;
    return operation_at(chip, address) == &program->operation &&
           program->outcome != OUTCOME_SUCCEEDS;
}

static void decide_program(struct program *program, enum replayed_ending ending)
{
    if (ending == REPLAY_OP_REFUSED)
        program->target = TARGET_NOTHING;
    if (ending == REPLAY_OP_SUCCEEDED)
        program->outcome = OUTCOME_SUCCEEDS;
    else if (program->outcome == OUTCOME_SUCCEEDS)
        program->outcome = OUTCOME_BREAKS;
}

static void decide_erase(struct erase *erase, enum replayed_ending ending)
{
    static const uint8_t roles[] = {[REPLAY_OP_SUCCEEDED] = SECTOR_TO_ERASE,
                                    [REPLAY_OP_FAILED] = SECTOR_TO_FAIL,
                                    [REPLAY_OP_REFUSED] = SECTOR_UNSELECTED};
    for (unsigned i = 0; i < erase->sectors; i++)
        if (nor_erase_holds(erase, erase->selected[i]))
            erase->roles[erase->selected[i]] = roles[ending];
}

static void run_timer_at(struct chip *chip, struct origin at)
{
    chip->origin = at;
    nor_chip_update(chip);
    chip->command_set->run_timer(chip);
    nor_chip_update(chip);
    chip->origin = (struct origin){.time_ps = at.time_ps};
}

void nor_replayed_end_work(struct chip *chip, struct origin at, uint32_t address,
                           enum replayed_ending ending)
{
    struct machine *machine = machine_at(chip, address);
    struct operation *operation = operation_at(chip, address);
    if (operation->phase == PHASE_WINDOW)
        run_timer_at(chip, at);
    if (operation->phase == PHASE_SUSPENDING) {
        operation->suspend_ps = at.time_ps;
    } else {
        if (operation == &machine->program.operation)
            decide_program(&machine->program, ending);
        if (operation == &machine->erase.operation)
            decide_erase(&machine->erase, ending);
        machine->was_seen_to_fail = ending != REPLAY_OP_SUCCEEDED;
        nor_operation_end_at(operation, at.time_ps);
    }
    run_timer_at(chip, at);
}

void nor_replayed_end_suspended(struct chip *chip, struct origin at, uint32_t address)
{
    struct operation *operation = operation_at(chip, address);
    chip->origin = at;
    nor_operation_run(chip, operation);
    nor_operation_suspend(chip, operation, (struct duration){0});
    nor_operation_end_at(operation, at.time_ps);
    run_timer_at(chip, at);
}

void nor_replayed_end_abort(struct chip *chip, struct origin at)
{
    uint32_t address;
    if (chip->busy && chip->next_ps != NOR_NEVER && !nor_replayed_find_work(chip, &address))
        run_timer_at(chip, at);
}
