/*
 * The embedded program algorithm, for one location or a write buffer of them. A command set calls
 * nor_program_prepare, then nor_program_load for each location, and then nor_program_start. The
 * command set decides whether a program is allowed, and suspends and resumes `operation` itself.
 */
#include "chip/command_set.h"

void nor_program_prepare(struct program *program, enum operation_kind kind, bool byte_wide)
{
    *program = (struct program){.operation.info = {kind, .die = program->operation.info.die},
                                .byte_wide = byte_wide,
                                .buffer = program->buffer,
                                .capacity = program->capacity};
}

void nor_program_load(struct program *program, uint32_t address, uint16_t data)
{
    struct operation_info *info = &program->operation.info;
    uint32_t end = address + (program->byte_wide ? 1 : 2);
    /* Data mostly comes in ascending order, and then needs no search of a large buffer. */
    unsigned index = address >= info->first_byte + info->byte_count ? program->count : 0;
    while (index < program->count && program->buffer[index].address != address)
        index++;
    if (index == program->capacity)
        return;
    if (end < info->first_byte + info->byte_count)
        end = info->first_byte + info->byte_count;
    if (program->count == 0 || address < info->first_byte)
        info->first_byte = address;
    info->byte_count = end - info->first_byte;
    program->last = (struct location){address, program->byte_wide ? data & 0xFF : data};
    program->buffer[index] = program->last;
    program->count += index == program->count;
}

void nor_program_redirect(struct program *program, enum operation_kind kind, uint16_t *registers,
                          unsigned count)
{
    program->operation.info = (struct operation_info){kind, .die = program->operation.info.die};
    program->target = registers ? TARGET_REGISTERS : TARGET_NOTHING;
    program->registers = registers;
    program->register_count = count;
}

/* ---- Cells ---- */

static uint16_t *register_at(const struct program *program, uint32_t address)
{
    return &program
                ->registers[(address - program->first_register_byte) / 2 % program->register_count];
}

static uint16_t old_value(const struct chip *chip, const struct program *program, uint32_t address)
{
    if (program->target == TARGET_ARRAY)
        return nor_array_location(&chip->array, address, program->byte_wide);
    uint16_t word = *register_at(program, address);
    return program->byte_wide ? word >> address % 2 * 8 & 0xFF : word;
}

/* Programming can only clear bits. A weak bit that it clears becomes firm. */
static void change_cells(struct chip *chip, const struct program *program, bool half_done)
{
    for (unsigned i = 0; i < program->count && program->target != TARGET_NOTHING; i++) {
        uint32_t address = program->buffer[i].address;
        uint16_t old = old_value(chip, program, address);
        uint16_t zeros = (uint16_t)~program->buffer[i].data;
        struct damaged_bits bits = half_done ? nor_damage_location(chip, program, old & zeros)
                                             : (struct damaged_bits){zeros, 0};
        if (program->target == TARGET_ARRAY)
            nor_array_program(&chip->array, address, program->byte_wide, bits.cleared, bits.weak,
                              half_done ? MARK_UNDEFINED : MARK_AS_BEFORE);
        else
            *register_at(program, address) ^= (old & bits.cleared) << address % 2 * 8;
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
    bool erases = nor_is_erase(program->operation.info.kind);
    enum fault_kind failure = erases ? FAULT_ERASE_FAIL : FAULT_PROGRAM_FAIL;
    enum fault_kind hang = erases ? FAULT_ERASE_HANG : FAULT_PROGRAM_HANG;
    for (struct fault *fault = faults->armed; fault < faults->armed + faults->count; fault++) {
        enum fault_kind kind = fault->kind;
        if ((kind != failure && kind != hang && !nor_fault_cuts_power(kind)) ||
            !fault_hits_program(fault, program) || !nor_fault_is_due(fault))
            continue;
        nor_chip_report(chip, ID_FAULT, "injected fault %s applies to this %s",
                        nor_fault_name(kind), erases ? "erase" : "program");
        if (nor_operation_take_fault(&program->operation, fault) &&
            program->outcome != OUTCOME_BREAKS)
            program->outcome =
                nor_failure_spoils_data(chip, fault) ? OUTCOME_BREAKS : OUTCOME_TIMES_OUT;
    }
    nor_faults_tidy(faults);
}

void nor_program_start(struct chip *chip, struct program *program, struct duration duration)
{
    struct operation *operation = &program->operation;
    operation->info.maximum_ps = duration.maximum_ps;
    nor_operation_emit(chip, operation, EVENT_OPERATION_STARTED);
    apply_faults(chip, program);
    operation->fails = program->outcome != OUTCOME_SUCCEEDS;
    nor_operation_plan(chip, operation,
                       operation->fails ? duration.maximum_ps : nor_pick_time(chip, duration));
    nor_operation_run(chip, operation);
}

void nor_program_start_dummy_busy(struct chip *chip, struct program *program, int64_t duration_ps)
{
    program->target = TARGET_NOTHING;
    program->operation.is_dummy = true;
    program->operation.work_ps = duration_ps;
    nor_operation_run(chip, &program->operation);
}

void nor_program_run_timer(struct chip *chip, struct program *program)
{
    bool fails = program->outcome != OUTCOME_SUCCEEDS;
    if (!nor_operation_run_timer(chip, &program->operation))
        return;
    change_cells(chip, program, program->outcome == OUTCOME_BREAKS);
    if (fails && !nor_chip_has(chip, NOR_QUIRK_NO_DQ5))
        program->operation.phase = PHASE_FAILED;
    nor_operation_emit(chip, &program->operation,
                       fails ? EVENT_OPERATION_FAILED : EVENT_OPERATION_ENDED);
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
    }
    nor_operation_stop(chip, &program->operation);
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
