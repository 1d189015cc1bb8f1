/* Which programs the AMD command set allows, and where they go. */
#include "chip/amd/amd.h"
#include "chip/random.h"

void nor_amd_prepare_program(struct chip *chip, bool byte_wide, unsigned bank)
{
    struct amd *amd = chip->amd;
    nor_program_prepare(&amd->program, byte_wide);
    amd->program_bank = bank;
    amd->checks_password = amd->is_buffered = amd->program_suspend_came_late = false;
    amd->sets.work = STATE_READ;
}

static void load(struct chip *chip, const struct write *write, unsigned bank)
{
    nor_amd_prepare_program(chip, write->byte_wide, bank);
    nor_program_load(&chip->amd->program, write->address, write->data);
}

/* A refused program shows status for a moment, on the parts that have a time for it. */
void nor_amd_refuse_program(struct chip *chip)
{
    int64_t duration_ps = chip->part->times.protected_program_ps;
    chip->operation_failed = true;
    if (duration_ps)
        nor_program_start_dummy_busy(chip, &chip->amd->program, duration_ps);
}

static int64_t percent_of(int64_t time_ps, uint32_t percent)
{
    return time_ps * percent / 100;
}

static struct duration duration_of(struct chip *chip)
{
    const struct operation_times *times = &chip->part->times;
    const struct amd *amd = chip->amd;
    struct duration single = amd->program.byte_wide ? times->byte_program : times->word_program;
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
    struct program *program = &chip->amd->program;
    bool has_dq5 = !(chip->traits & NOR_QUIRK_NO_DQ5);
    nor_program_check_overwrite(chip, program,
                                has_dq5 && chip->behaviour.overwrite == OVERWRITE_DQ5);
    nor_program_start(chip, program, duration_of(chip));
}

static const char *lock_on_hidden_rom(const struct chip *chip, uint32_t address)
{
    bool is_locked = chip->nonvolatile.customer_locked;
    if (chip->traits & NOR_HAS_SECURED_SILICON)
        return is_locked ? "secured silicon" : NULL;
    if (address < AMD_HIDDEN_ROM_BYTES / 2)
        return "the factory half of HiddenROM";
    return is_locked ? "the customer half of HiddenROM" : NULL;
}

static void program_hidden_rom(struct chip *chip, uint32_t address)
{
    const char *locked = lock_on_hidden_rom(chip, address);
    nor_program_aim_at(&chip->amd->program, chip->nonvolatile.hidden_rom,
                       NOR_STATE_HIDDEN_ROM_WORDS);
    if (locked) {
        nor_chip_report(chip, ID_LOCKED, "%s is locked", locked);
        nor_amd_refuse_program(chip);
    } else {
        start(chip);
    }
}

void nor_amd_start_loaded_program(struct chip *chip)
{
    const struct erase *erase = &chip->amd->erase;
    uint32_t address = chip->amd->program.last.address;
    unsigned sector = nor_sector_at(&chip->geometry, address);
    chip->operation_failed = true; /* unless it starts */
    if (nor_amd_in_hidden_rom(chip, address)) {
        program_hidden_rom(chip, address);
        return;
    }
    if (nor_erase_holds(erase, sector)) {
        nor_chip_report(chip, ID_SUSPENDED_SECTOR,
                        "the erase of sector %u is suspended, so the program is ignored", sector);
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

void nor_amd_program(struct chip *chip, const struct write *write)
{
    load(chip, write, nor_bank_at(&chip->geometry, write->address));
    nor_amd_start_loaded_program(chip);
}

void nor_amd_suspend_program(struct chip *chip)
{
    nor_operation_suspend(&chip->amd->program.operation,
                          nor_chip_now(chip) +
                              nor_pick_time(chip, chip->part->times.program_suspend));
}

void nor_amd_program_password(struct chip *chip, const struct write *write)
{
    load(chip, write, AMD_ALL_BANKS);
    chip->operation_failed = true; /* unless it starts */
    nor_program_aim_at(&chip->amd->program, chip->nonvolatile.password, NOR_STATE_PASSWORD_WORDS);
    if (chip->nonvolatile.password_mode) {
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
    nor_program_start_dummy_busy(chip, &chip->amd->program, chip->part->times.password_word_ps);
}
