/* Which programs the AMD command set allows, where they go, and how long they take. */
#include "chip/amd/amd.h"

void nor_amd_prepare_program(struct chip *chip, enum operation_kind kind, bool byte_wide,
                             unsigned bank)
{
    struct amd *amd = chip->amd;
    nor_program_prepare(amd->program, kind, byte_wide);
    amd->program_bank = bank;
    amd->program_resume_ps = NOR_LONG_AGO;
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

static struct duration shorter(struct duration a, struct duration b)
{
    return (struct duration){nor_earlier(a.typical_ps, b.typical_ps),
                             nor_earlier(a.maximum_ps, b.maximum_ps)};
}

/*
 * Erase and Programming Performance has a maximum for the whole chip that is far below the sum of
 * its words' maxima. Any one word may take its own maximum, so with `busy=max` every program does.
 */
static struct duration usual_duration(const struct chip *chip)
{
    const struct operation_times *times = &chip->part->times;
    const struct program *program = chip->amd->program;
    if (!chip->amd->is_buffered && program->count > 1)
        return times->multi_word_program;
    if (!chip->amd->is_buffered)
        return program->byte_wide ? times->byte_program : times->word_program;
    for (unsigned i = 0; i < times->short_buffers.length; i++)
        if (program->count << !program->byte_wide <= times->short_buffers.list[i].bytes)
            return shorter(times->short_buffers.list[i].duration, times->buffer_program);
    return times->buffer_program;
}

static struct duration duration_of(struct chip *chip)
{
    const struct operation_times *times = &chip->part->times;
    struct duration usual = usual_duration(chip);
    if (!chip->conditions.vacc)
        return usual;
    nor_cover(chip, COVER_ACCELERATED);
    if (!chip->amd->is_buffered && times->accelerated_program.maximum_ps)
        return times->accelerated_program;
    struct duration fast = {percent_of(usual.typical_ps, times->accelerated_percent),
                            percent_of(usual.maximum_ps, times->accelerated_percent)};
    struct duration buffer = times->accelerated_buffer;
    if (chip->amd->is_buffered && buffer.typical_ps)
        fast.typical_ps = buffer.typical_ps;
    if (chip->amd->is_buffered && buffer.maximum_ps > buffer.typical_ps)
        fast.maximum_ps = buffer.maximum_ps;
    fast = shorter(fast, usual);
    return (struct duration){fast.typical_ps, nor_later(fast.typical_ps, fast.maximum_ps)};
}

static void start(struct chip *chip)
{
    struct program *program = chip->amd->program;
    bool may_fail =
        nor_chip_meets(chip, 0, NOR_TRAITS(NOR_QUIRK_NO_DQ5, NOR_QUIRK_MASKS_OVERWRITE));
    nor_program_check_overwrite(chip, program,
                                may_fail && chip->behaviour.overwrite == OVERWRITE_DQ5);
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
        return;
    }
    if (chip->amd->erase->operation.phase == PHASE_SUSPENDED &&
        nor_chip_has(chip, NOR_QUIRK_NO_SECURED_PROGRAM_IN_SUSPEND))
        nor_chip_report(chip, ID_WRONG_MODE,
                        "secured silicon must not be programmed in an erase suspend; the model "
                        "carries it out, but a real chip may not");
    start(chip);
}

/* A large write buffer's page is longer than secured silicon. */
static bool straddles_hidden_rom(const struct chip *chip)
{
    const struct operation_info *loaded = &chip->amd->program->operation.info;
    return nor_amd_in_hidden_rom(chip, loaded->first_byte) !=
           nor_amd_in_hidden_rom(chip, loaded->first_byte + loaded->byte_count - 1);
}

void nor_amd_start_loaded_program(struct chip *chip)
{
    const struct erase *erase = chip->amd->erase;
    uint32_t address = chip->amd->program->last.address;
    unsigned sector = nor_sector_at(&chip->geometry, address);
    if (straddles_hidden_rom(chip)) {
        nor_chip_report(chip, ID_BAD_SEQUENCE,
                        "%s has only %d bytes, and this buffer lies partly outside it; the model "
                        "programs nothing",
                        nor_amd_hidden_rom_name(chip), AMD_HIDDEN_ROM_BYTES);
        nor_emit_refusal(chip, &chip->amd->program->operation.info, false);
        return;
    }
    if (nor_amd_in_hidden_rom(chip, address)) {
        program_hidden_rom(chip, address);
        return;
    }
    nor_amd_check_secured_exit(chip, "a program of the array");
    /* Fujitsu's Command Definitions 6 forbids this program, and does not say what it does. */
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
    nor_amd_start_loaded_program(chip);
}

/* VACC puts every bank in bypass. */
void nor_amd_program_in_bypass(struct chip *chip, struct request request)
{
    struct amd *amd = chip->amd;
    if (nor_chip_has(chip, NOR_QUIRK_BYPASS_IN_ONE_BANK) && amd->bypass &&
        !nor_amd_bank_matches(amd->bypass_bank,
                              nor_bank_at(&chip->geometry, request.write->address))) {
        amd->bypass_bank = AMD_ALL_BANKS;
        nor_chip_report(chip, ID_WRONG_MODE,
                        "20h went to another bank, so a real chip may ignore this program; send it "
                        "to this bank, or give your chip bypass_in_one_bank = no in a part file");
    }
    nor_amd_program(chip, request);
}

void nor_amd_suspend_program(struct chip *chip, struct request request)
{
    (void)request;
    struct operation *operation = &chip->amd->program->operation;
    nor_amd_check_time_since_resume(chip, operation, chip->amd->program_resume_ps,
                                    chip->part->times.program_resume_to_suspend_ps);
    nor_operation_suspend(chip, operation, chip->part->times.program_suspend);
}

void nor_amd_resume_program(struct chip *chip, struct request request)
{
    (void)request;
    if (chip->amd->program->target == TARGET_ARRAY)
        nor_amd_check_secured_exit(chip, "program resume");
    chip->amd->program_resume_ps = nor_chip_now(chip);
    nor_operation_run(chip, &chip->amd->program->operation);
}

void nor_amd_program_one_time(struct chip *chip, const struct write *write, uint16_t *words,
                              unsigned count, const char *lock)
{
    load(chip, write, AMD_ALL_BANKS);
    nor_program_redirect(chip->amd->program, OPERATION_OTP_PROGRAM, words, count);
    if (lock) {
        nor_chip_report(chip, ID_LOCKED, "%s", lock);
        nor_amd_refuse_program(chip);
    } else {
        start(chip);
    }
}

void nor_amd_program_password(struct chip *chip, const struct write *write)
{
    nor_amd_program_one_time(chip, write, chip->amd->security->password, NOR_STATE_PASSWORD_WORDS,
                             chip->amd->security->password_mode
                                 ? "the password cannot change once password mode is locked"
                                 : NULL);
}

void nor_amd_check_password_word(struct chip *chip, const struct write *write)
{
    load(chip, write, chip->geometry.banks[0]);
    chip->amd->checks_password = true;
    nor_program_start_dummy_busy(chip, chip->amd->program, chip->part->times.password_word_ps);
}
