#include "chip/lead.h"

#include "chip/chip.h"
#include "chip/command_set.h"
#include "chip/erase.h"
#include "chip/program.h"

#include <string.h>

void nor_lead_begin(struct chip *chip, const struct lead *lead)
{
    chip->lead = lead;
    nor_chip_update(chip);
}

static struct operation *operation_at(struct chip *chip, uint32_t address)
{
    return chip->command_set->work_at(chip, address).operation;
}

void nor_lead_write(struct chip *chip, const struct write *write)
{
    chip->command_set->write(chip, write);
    struct operation *operation = operation_at(chip, write->address);
    if (operation)
        operation->hangs = true;
    nor_chip_update(chip);
}

bool nor_lead_is_working(struct chip *chip, uint32_t address)
{
    const struct operation *operation = chip->busy ? operation_at(chip, address) : NULL;
    return operation && operation->phase != PHASE_SUSPENDED;
}

bool nor_lead_is_suspended(struct chip *chip, uint32_t address)
{
    const struct operation *operation = operation_at(chip, address);
    return operation && operation->phase == PHASE_SUSPENDED;
}

bool nor_lead_find_work(struct chip *chip, uint32_t *address)
{
    enum { MOST_DIES = 8 };
    uint32_t size_bytes = chip->part->size_bytes;
    for (*address = 0; chip->busy && *address < size_bytes; *address += size_bytes / MOST_DIES)
        if (nor_lead_is_working(chip, *address))
            return true;
    return false;
}

int64_t nor_lead_deadline_ps(struct chip *chip, uint32_t address)
{
    const struct operation *operation = operation_at(chip, address);
    if (!operation || !nor_operation_is_working(operation))
        return NOR_NEVER;
    return operation->work_start_ps + operation->work_ps;
}

bool nor_lead_expects_failure(struct chip *chip, uint32_t address)
{
    const struct program *program = chip->command_set->work_at(chip, address).program;
    return program && program->outcome != OUTCOME_SUCCEEDS;
}

static void decide_program(struct program *program, enum led_ending ending)
{
    if (ending == LED_IS_REFUSED)
        program->target = TARGET_NOTHING;
    if (ending == LED_SUCCEEDS)
        program->outcome = OUTCOME_SUCCEEDS;
    else if (program->outcome == OUTCOME_SUCCEEDS)
        program->outcome = OUTCOME_BREAKS;
}

static void decide_erase(const struct chip *chip, struct erase *erase, enum led_ending ending)
{
    static const uint8_t roles[] = {[LED_SUCCEEDS] = SECTOR_TO_ERASE,
                                    [LED_FAILS] = SECTOR_TO_FAIL,
                                    [LED_IS_REFUSED] = SECTOR_UNSELECTED};
    for (unsigned sector = 0; sector < chip->geometry.sectors; sector++)
        if (nor_erase_holds(erase, sector))
            erase->roles[sector] = roles[ending];
}

static void run_timer_now(struct chip *chip)
{
    nor_chip_update(chip);
    chip->command_set->run_timer(chip);
    nor_chip_update(chip);
}

void nor_lead_end_work(struct chip *chip, uint32_t address, enum led_ending ending)
{
    struct work work = chip->command_set->work_at(chip, address);
    struct operation *operation = work.operation;
    int64_t now_ps = nor_chip_now(chip);
    if (operation->phase == PHASE_WINDOW)
        run_timer_now(chip);
    if (operation->phase == PHASE_SUSPENDING) {
        operation->suspend_ps = now_ps;
    } else {
        if (work.program)
            decide_program(work.program, ending);
        if (work.erase)
            decide_erase(chip, work.erase, ending);
        operation->hangs = false;
        operation->work_ps = now_ps - operation->work_start_ps;
    }
    run_timer_now(chip);
}

void nor_lead_end_suspended(struct chip *chip, uint32_t address)
{
    struct operation *operation = operation_at(chip, address);
    nor_operation_run(operation, nor_chip_now(chip));
    nor_operation_suspend(operation, nor_chip_now(chip));
    operation->hangs = false;
    operation->work_ps = 0;
    run_timer_now(chip);
}

void nor_lead_end_abort(struct chip *chip)
{
    uint32_t address;
    if (chip->busy && chip->next_ps != NOR_NEVER && !nor_lead_find_work(chip, &address))
        run_timer_now(chip);
}

bool nor_lead_has_status_register(const struct chip *chip)
{
    return nor_part_has(chip->part, NOR_SET_INTEL);
}

uint64_t nor_lead_count_commands(const struct chip *chip)
{
    const struct command_set *set = chip->command_set;
    uint64_t count = 0;
    for (unsigned point = COVER_COMMAND_SET; point < COVER_COMMAND_SET + set->point_count; point++)
        if (chip->coverage.counts[point] &&
            strcmp(set->describe_point(point).group, "command") == 0)
            count += chip->coverage.counts[point];
    return count;
}
