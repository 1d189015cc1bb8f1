#include "chip/program.h"

#include "chip/random.h"

#include <stdlib.h>

bool nor_program_init(struct program *program, unsigned capacity)
{
    *program =
        (struct program){.buffer = calloc(capacity, sizeof *program->buffer), .capacity = capacity};
    return program->buffer != NULL;
}

void nor_program_free(struct program *program)
{
    free(program->buffer);
}

void nor_program_prepare(struct program *program, bool byte_wide)
{
    *program = (struct program){
        .byte_wide = byte_wide, .buffer = program->buffer, .capacity = program->capacity};
}

void nor_program_aim_at(struct program *program, uint16_t *registers, unsigned count)
{
    program->target = TARGET_REGISTERS;
    program->registers = registers;
    program->register_count = count;
}

bool nor_program_load(struct program *program, uint32_t address, uint16_t data)
{
    unsigned index = 0;
    while (index < program->count && program->buffer[index].address != address)
        index++;
    if (index == program->capacity)
        return false;
    program->last = (struct location){address, program->byte_wide ? data & 0xFF : data};
    program->buffer[index] = program->last;
    program->count += index == program->count;
    return true;
}

/* ---- Cells ---- */

static uint16_t *register_at(const struct program *program, uint32_t address)
{
    return &program->registers[address / 2 % program->register_count];
}

static uint16_t old_value(const struct chip *chip, const struct program *program, uint32_t address)
{
    if (program->target == TARGET_ARRAY)
        return nor_array_location(&chip->array, address, program->byte_wide);
    uint16_t word = *register_at(program, address);
    return program->byte_wide ? word >> address % 2 * 8 & 0xFF : word;
}

/* Programming can only clear bits. Left half done, it clears a random part of them. */
static void change_cells(struct chip *chip, const struct program *program, bool half_done)
{
    for (unsigned i = 0; i < program->count && program->target != TARGET_NOTHING; i++) {
        uint32_t address = program->buffer[i].address;
        uint16_t spared = half_done ? (uint16_t)nor_random_next(chip) : 0;
        uint16_t old = old_value(chip, program, address);
        uint16_t value = old & (program->buffer[i].data | spared);
        if (program->target == TARGET_ARRAY)
            nor_array_store_location(&chip->array, address, program->byte_wide, value,
                                     half_done ? MARK_UNDEFINED : MARK_AS_BEFORE);
        else
            *register_at(program, address) ^= (old ^ value) << address % 2 * 8;
    }
}

static uint16_t bits_asked_for(const struct program *program, uint16_t data)
{
    for (unsigned lane = 0xFF; lane <= 0xFF00 && program->skips_blank_bytes; lane <<= 8)
        data &= (data & lane) == lane ? ~lane : 0xFFFF;
    return data;
}

void nor_program_check_overwrite(struct chip *chip, struct program *program, bool times_out)
{
    for (unsigned i = 0; i < program->count; i++) {
        const struct location *location = &program->buffer[i];
        uint16_t old = old_value(chip, program, location->address);
        if (!(bits_asked_for(program, location->data) & ~old))
            continue;
        struct phrase place = program->count == 1
                                  ? nor_phrase("the location")
                                  : nor_phrase("byte address 0x%X", (unsigned)location->address);
        nor_cover(chip, COVER_OVERWRITE);
        nor_chip_report(chip, ID_OVERWRITE, "%s holds %0*X, and only an erase turns a 0 to 1; %s",
                        place.text, program->byte_wide ? 2 : 4, old,
                        times_out ? "DQ5 will rise" : "those bits stay 0");
        if (times_out)
            program->outcome = OUTCOME_TIMES_OUT;
        return;
    }
}

/* ---- Running ---- */

static bool fault_hits_program(const struct fault *fault, const struct program *program)
{
    if (fault->has_place && program->target != TARGET_ARRAY)
        return false;
    for (unsigned i = 0; i < program->count; i++)
        if (nor_fault_touches(fault, program->buffer[i].address, program->byte_wide ? 1 : 2))
            return true;
    return false;
}

static void apply_faults(struct chip *chip, struct program *program)
{
    struct faults *faults = &chip->faults;
    enum fault_kind failure = program->stands_for_erase ? FAULT_ERASE_FAIL : FAULT_PROGRAM_FAIL;
    enum fault_kind hang = program->stands_for_erase ? FAULT_ERASE_HANG : FAULT_PROGRAM_HANG;
    for (struct fault *fault = faults->armed; fault < faults->armed + faults->count; fault++) {
        enum fault_kind kind = fault->kind;
        if ((kind != failure && kind != hang && !nor_fault_cuts_power(kind)) ||
            !fault_hits_program(fault, program) || !nor_fault_is_due(fault))
            continue;
        nor_chip_report(chip, ID_FAULT, "%s strikes this %s", nor_fault_name(kind),
                        program->stands_for_erase ? "erase" : "program");
        if (nor_fault_cuts_power(kind))
            program->operation.cuts_power = true;
        else
            program->outcome = OUTCOME_BREAKS;
        program->operation.hangs |= kind == hang || kind == FAULT_POWER_CUT;
    }
    nor_faults_tidy(faults);
}

void nor_program_start(struct chip *chip, struct program *program, struct duration duration)
{
    chip->operation_failed = false;
    apply_faults(chip, program);
    int64_t duration_ps =
        program->outcome == OUTCOME_SUCCEEDS ? nor_pick_time(chip, duration) : duration.maximum_ps;
    const struct behaviour *behaviour = &chip->behaviour;
    program->operation.work_ps =
        duration_ps / (int64_t)(program->stands_for_erase ? behaviour->erase_speedup
                                                          : behaviour->program_speedup);
    if (program->operation.cuts_power && program->operation.hangs)
        nor_chip_cut_power_in(chip, program->operation.work_ps / 2);
    nor_operation_run(&program->operation, nor_chip_now(chip));
}

void nor_program_start_dummy_busy(struct chip *chip, struct program *program, int64_t duration_ps)
{
    program->target = TARGET_NOTHING;
    program->operation.work_ps = duration_ps;
    nor_operation_run(&program->operation, nor_chip_now(chip));
}

void nor_program_run_timer(struct chip *chip, struct program *program)
{
    if (!nor_operation_run_timer(&program->operation, nor_chip_now(chip)))
        return;
    if (program->operation.cuts_power)
        nor_chip_cut_power_in(chip, 0);
    change_cells(chip, program, program->outcome == OUTCOME_BREAKS);
    if (program->target != TARGET_NOTHING)
        chip->operation_failed = program->outcome != OUTCOME_SUCCEEDS;
    if (program->outcome != OUTCOME_SUCCEEDS && !(chip->traits & NOR_QUIRK_NO_DQ5))
        program->operation.phase = PHASE_FAILED;
}

void nor_program_interrupt(struct chip *chip, struct program *program, const char *cause)
{
    if (nor_operation_is_unfinished(&program->operation) && program->target != TARGET_NOTHING) {
        unsigned address = program->buffer[0].address;
        if (program->count == 1)
            nor_chip_report(chip, ID_INTERRUPTED,
                            "%s ended the program of byte address 0x%X, which is left undefined",
                            cause, address);
        else
            nor_chip_report(
                chip, ID_INTERRUPTED,
                "%s ended the program of %u %s from byte address 0x%X, which are left undefined",
                cause, program->count, program->byte_wide ? "bytes" : "words", address);
        change_cells(chip, program, true);
        chip->operation_failed = true;
    }
    program->operation.phase = PHASE_IDLE;
}

bool nor_program_changes(const struct program *program, uint32_t address, uint32_t count)
{
    if (!nor_operation_is_unfinished(&program->operation) || program->target != TARGET_ARRAY)
        return false;
    for (unsigned i = 0; i < program->count; i++) {
        uint32_t first = program->buffer[i].address;
        if (first < address + count && first + (program->byte_wide ? 1 : 2) > address)
            return true;
    }
    return false;
}
