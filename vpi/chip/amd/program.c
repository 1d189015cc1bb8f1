/*
 * Which programs the AMD command set allows, and where they go.
 *
 * The write buffer is loaded by 25h, which names a sector, then a count, then that many locations
 * of one page, and then 29h. Any mistake aborts the load, and only the abort reset ends that state.
 */
#include "chip/amd/amd.h"

void nor_amd_prepare_program(struct chip *chip, enum operation_kind kind, bool byte_wide,
                             unsigned bank)
{
    struct amd *amd = chip->amd;
    nor_program_prepare(amd->program, kind, byte_wide);
    amd->program_bank = bank;
    amd->checks_password = amd->is_buffered = amd->program_suspend_came_late = false;
    amd->sets.work = STATE_READ;
}

static void load(struct chip *chip, const struct write *write, unsigned bank)
{
    nor_amd_prepare_program(chip, OPERATION_PROGRAM, write->byte_wide, bank);
    nor_program_load(chip->amd->program, write->address, write->data);
}

/* A refused program shows status for a moment, on the parts that have a time for it. */
void nor_amd_refuse_program(struct chip *chip)
{
    int64_t duration_ps = chip->part->times.protected_program_ps;
    nor_emit_refusal(chip, &chip->amd->program->operation.info, false);
    if (duration_ps)
        nor_program_start_dummy_busy(chip, chip->amd->program, duration_ps);
}

static int64_t percent_of(int64_t time_ps, uint32_t percent)
{
    return time_ps * percent / 100;
}

static struct duration duration_of(struct chip *chip)
{
    const struct operation_times *times = &chip->part->times;
    const struct amd *amd = chip->amd;
    struct duration single = amd->program->byte_wide ? times->byte_program : times->word_program;
    struct duration duration = amd->is_buffered ? times->buffer_program : single;
    if (!chip->conditions.vacc)
        return duration;
    nor_cover(chip, COVER_ACCELERATED);
    duration.typical_ps = amd->is_buffered && times->accelerated_buffer_ps
                              ? nor_earlier(times->accelerated_buffer_ps, duration.typical_ps)
                              : percent_of(duration.typical_ps, times->accelerated_percent);
    duration.maximum_ps =
        nor_later(duration.typical_ps, percent_of(duration.maximum_ps, times->accelerated_percent));
    return duration;
}

static void start(struct chip *chip)
{
    struct program *program = chip->amd->program;
    bool has_dq5 = !nor_chip_has(chip, NOR_QUIRK_NO_DQ5);
    nor_program_check_overwrite(chip, program,
                                has_dq5 && chip->behaviour.overwrite == OVERWRITE_DQ5);
    nor_program_start(chip, program, duration_of(chip));
}

static const char *lock_on_hidden_rom(const struct chip *chip, uint32_t address)
{
    bool is_locked = chip->amd->security->customer_locked;
    if (nor_chip_has(chip, NOR_HAS_SECURED_SILICON))
        return is_locked ? "secured silicon" : NULL;
    if (address < AMD_HIDDEN_ROM_BYTES / 2)
        return "the factory half of HiddenROM";
    return is_locked ? "the customer half of HiddenROM" : NULL;
}

static void program_hidden_rom(struct chip *chip, uint32_t address)
{
    const char *locked = lock_on_hidden_rom(chip, address);
    nor_program_redirect(chip->amd->program, OPERATION_OTP_PROGRAM, chip->amd->security->hidden_rom,
                         NOR_STATE_HIDDEN_ROM_WORDS);
    if (locked) {
        nor_chip_report(chip, ID_LOCKED, "%s is locked", locked);
        nor_amd_refuse_program(chip);
    } else {
        start(chip);
    }
}

static void start_loaded_program(struct chip *chip)
{
    const struct erase *erase = chip->amd->erase;
    uint32_t address = chip->amd->program->last.address;
    unsigned sector = nor_sector_at(&chip->geometry, address);
    if (nor_amd_in_hidden_rom(chip, address)) {
        program_hidden_rom(chip, address);
        return;
    }
    nor_amd_check_secured_exit(chip, "a program of the array");
    if (nor_erase_holds(erase, sector)) {
        nor_chip_report(chip, ID_SUSPENDED_SECTOR,
                        "the erase of sector %u is suspended, so the program is ignored", sector);
        nor_emit_refusal(chip, &chip->amd->program->operation.info, false);
        return;
    }
    const char *protector = nor_amd_protector_of(chip, sector);
    if (protector) {
        nor_cover(chip, COVER_PROTECTED_PROGRAM);
        nor_chip_report(chip, ID_PROTECTED_SECTOR,
                        "sector %u is protected%s, and is not programmed", sector, protector);
        nor_amd_refuse_program(chip);
        return;
    }
    if (erase->operation.phase == PHASE_SUSPENDED)
        nor_cover(chip, COVER_PROGRAM_IN_SUSPEND);
    start(chip);
}

void nor_amd_program(struct chip *chip, struct request request)
{
    load(chip, request.write, nor_bank_at(&chip->geometry, request.write->address));
    start_loaded_program(chip);
}

void nor_amd_suspend_program(struct chip *chip, struct request request)
{
    (void)request;
    nor_operation_suspend(chip, &chip->amd->program->operation, chip->part->times.program_suspend);
}

void nor_amd_resume_program(struct chip *chip, struct request request)
{
    (void)request;
    if (chip->amd->program->target == TARGET_ARRAY)
        nor_amd_check_secured_exit(chip, "program resume");
    nor_operation_run(chip, &chip->amd->program->operation);
}

void nor_amd_program_password(struct chip *chip, const struct write *write)
{
    load(chip, write, AMD_ALL_BANKS);
    nor_program_redirect(chip->amd->program, OPERATION_OTP_PROGRAM, chip->amd->security->password,
                         NOR_STATE_PASSWORD_WORDS);
    if (chip->amd->security->password_mode) {
        nor_chip_report(chip, ID_LOCKED, "the password cannot change once password mode is locked");
        nor_amd_refuse_program(chip);
    } else {
        start(chip);
    }
}

void nor_amd_check_password_word(struct chip *chip, const struct write *write)
{
    load(chip, write, chip->geometry.banks[0]);
    chip->amd->checks_password = true;
    nor_program_start_dummy_busy(chip, chip->amd->program, chip->part->times.password_word_ps);
}

/* ---- The write buffer ---- */

void nor_amd_abort_load(struct chip *chip, enum point point, struct phrase reason)
{
    chip->amd->mode = STATE_BUFFER_ABORT;
    nor_emit_refusal(chip, &chip->amd->program->operation.info, true);
    nor_cover(chip, point);
    nor_chip_report(chip, ID_BUFFER_ABORT, "%s; DQ1 is 1 until the abort reset", reason.text);
}

void nor_amd_begin_buffer(struct chip *chip, struct request request)
{
    struct amd *amd = chip->amd;
    unsigned sector = nor_sector_at(&chip->geometry, request.write->address);
    nor_amd_prepare_program(chip, OPERATION_BUFFER_PROGRAM, request.write->byte_wide,
                            chip->geometry.banks[sector]);
    amd->is_buffered = true;
    amd->load = (struct buffer_load){.sector = sector};
    amd->mode = STATE_BUFFER_LOAD;
}

/* Aborts the load if the write has no place in it. */
static bool belongs_to_load(struct chip *chip, const struct write *write)
{
    struct amd *amd = chip->amd;
    unsigned sector = nor_sector_at(&chip->geometry, write->address);
    amd->mode = STATE_BUFFER_LOAD;
    if (sector != amd->load.sector)
        nor_amd_abort_load(chip, COVER_ABORT_BY_SECTOR,
                           nor_phrase("25h named sector %u, but this write is in sector %u",
                                      amd->load.sector, sector));
    else if (write->byte_wide != amd->program->byte_wide)
        nor_amd_abort_load(chip, COVER_NOTHING, nor_phrase("BYTE# has changed since 25h"));
    return amd->mode == STATE_BUFFER_LOAD;
}

static unsigned capacity(const struct chip *chip)
{
    return chip->part->buffer_bytes >> !chip->amd->program->byte_wide;
}

void nor_amd_take_buffer_count(struct chip *chip, struct request request)
{
    unsigned count =
        (request.write->byte_wide ? request.write->data & 0xFF : request.write->data) + 1;
    if (!belongs_to_load(chip, request.write))
        return;
    chip->amd->load.has_count = true;
    chip->amd->load.writes_left = count;
    if (count > capacity(chip))
        nor_amd_abort_load(
            chip, COVER_ABORT_BY_COUNT,
            nor_phrase("the count %Xh asks for %u %s, but the buffer holds %u", count - 1, count,
                       request.write->byte_wide ? "bytes" : "words", capacity(chip)));
}

void nor_amd_take_buffer_data(struct chip *chip, struct request request)
{
    struct program *program = chip->amd->program;
    uint32_t page = program->last.address & ~(chip->part->buffer_bytes - 1);
    unsigned shift = !request.write->byte_wide;
    if (!belongs_to_load(chip, request.write))
        return;
    if (program->count && request.write->address - page >= chip->part->buffer_bytes) {
        nor_amd_abort_load(
            chip, COVER_ABORT_BY_PAGE,
            nor_phrase("the buffer's page is %Xh to %Xh, and this write is outside it",
                       (unsigned)(page >> shift), (unsigned)(page >> shift) + capacity(chip) - 1));
        return;
    }
    nor_program_load(program, request.write->address, request.write->data);
    chip->amd->load.writes_left--;
}

void nor_amd_confirm_buffer(struct chip *chip, struct request request)
{
    if (!belongs_to_load(chip, request.write))
        return;
    chip->amd->mode = STATE_READ;
    nor_cover(chip, chip->amd->program->count == capacity(chip) ? COVER_FULL_BUFFER
                                                                : COVER_PARTIAL_BUFFER);
    start_loaded_program(chip);
}
