/*
 * Which sectors an AMD erase takes. A sector erase first opens a window, and each further sector
 * restarts it. The work is planned when the window closes. On some parts a write that began in
 * the window still counts, so an erase that has just started may go back to its window.
 * An erase that starts and ends within one write pulse cannot go back, but that takes an
 * `erase_speedup` in the millions, or an erase of protected sectors that ends with its window.
 * A part with two erase sizes has no window, and its block erase selects every sector of the block.
 */
#include "chip/amd/amd.h"

#include <string.h>

static void clear(struct chip *chip)
{
    struct amd *amd = chip->amd;
    nor_erase_clear(chip, amd->erase);
    memset(amd->erase_banks, 0, chip->geometry.bank_count * sizeof *amd->erase_banks);
    amd->erase_bank_count = amd->finished_sectors = amd->finished_end = 0;
    amd->window_end_ps = NOR_LONG_AGO;
    amd->suspend_came_late = amd->program_suspend_came_late = false;
    amd->resume_ps = NOR_LONG_AGO;
}

void nor_amd_warn_of_vacc_in_erase(struct chip *chip)
{
    if (!nor_chip_has(chip, NOR_QUIRK_ACC_ALLOWS_ERASE))
        nor_chip_report(chip, ID_WRONG_MODE,
                        "%s is only for programs, and an erase with it may damage the chip",
                        nor_amd_vacc_name(chip));
}

static void begin(struct chip *chip)
{
    if (chip->conditions.vacc)
        nor_amd_warn_of_vacc_in_erase(chip);
    clear(chip);
}

/*
 * An erase of nothing but protected sectors shows status for a moment. Fujitsu's Command
 * Definitions 10 gives a single time for that, which is taken to include the window.
 */
static void plan(struct chip *chip)
{
    const struct operation_times *times = &chip->part->times;
    struct erase *erase = chip->amd->erase;
    int64_t window_ps =
        erase->operation.info.kind == OPERATION_CHIP_ERASE ? 0 : times->erase_window_ps;
    nor_erase_plan(chip, erase);
    if (erase->sectors == 0) {
        erase->operation.work_ps = nor_later(times->protected_erase_ps - window_ps, 0);
        erase->operation.spare_ps = 0;
    }
}

void nor_amd_close_window(struct chip *chip)
{
    plan(chip);
    nor_erase_run(chip, chip->amd->erase);
}

void nor_amd_run_erase_timer(struct chip *chip)
{
    struct amd *amd = chip->amd;
    bool was_suspending = amd->erase->operation.phase == PHASE_SUSPENDING;
    nor_erase_run_timer(chip, amd->erase);
    bool has_ended = amd->erase->operation.phase == PHASE_IDLE;
    amd->suspend_came_late = was_suspending && has_ended;
    amd->may_be_suspended_late = amd->is_polled && has_ended;
}

/*
 * The sectors take equal shares of the work, from the lowest up. The last toggles DQ2 until the
 * erase ends. A recording does not tell how far an erase has come.
 */
int64_t nor_amd_next_sector_ps(const struct chip *chip)
{
    const struct erase *erase = chip->amd->erase;
    const struct operation *operation = &erase->operation;
    unsigned next = chip->amd->finished_sectors + 1;
    if (!nor_chip_has(chip, NOR_QUIRK_DQ2_STOPS_BY_SECTOR) || chip->hooks ||
        next >= erase->sectors || operation->info.kind != OPERATION_SECTOR_ERASE ||
        !nor_operation_is_working(operation))
        return NOR_NEVER;
    int64_t done_ps = operation->whole_work_ps - operation->work_ps;
    return operation->work_start_ps + operation->whole_work_ps / erase->sectors * next - done_ps;
}

void nor_amd_finish_sector(struct chip *chip)
{
    struct amd *amd = chip->amd;
    amd->finished_end = amd->erase->selected[amd->finished_sectors++] + 1;
}

static void occupy_bank(struct chip *chip, unsigned sector)
{
    bool *occupied = &chip->amd->erase_banks[chip->geometry.banks[sector]];
    chip->amd->erase_bank_count += !*occupied;
    *occupied = true;
}

/*
 * Selects the sector and returns NULL, or returns what protects it. Fujitsu's Command Definitions 5
 * does not say when protection is judged, so it is judged here.
 */
static const char *select_sector(struct chip *chip, unsigned sector)
{
    const char *protector = nor_amd_protector_of(chip, sector);
    occupy_bank(chip, sector);
    if (!protector)
        nor_erase_select(chip, chip->amd->erase, sector);
    return protector;
}

/* Starts an erase that has no window. Some parts ignore one that has nothing to erase. */
static void start_at_once(struct chip *chip, enum operation_kind kind)
{
    struct erase *erase = chip->amd->erase;
    if (erase->sectors == 0 && !chip->part->times.protected_erase_ps) {
        nor_emit_refusal(chip, &(struct operation_info){.kind = kind}, false);
        return;
    }
    nor_erase_announce(chip, erase, kind);
    nor_amd_close_window(chip);
}

void nor_amd_erase_chip(struct chip *chip, struct request request)
{
    (void)request;
    struct erase *erase = chip->amd->erase;
    unsigned sectors = chip->amd->sectors;
    begin(chip);
    for (unsigned sector = 0; sector < sectors; sector++)
        select_sector(chip, chip->amd->first_sector + sector);
    if (chip->conditions.wp_low && nor_chip_has(chip, NOR_QUIRK_WP_STOPS_CHIP_ERASE)) {
        nor_erase_clear(chip, erase);
        nor_cover(chip, COVER_PROTECTED_ERASE);
        nor_chip_report(chip, ID_PROTECTED_SECTOR, "WP# is low, so the chip erase erases nothing");
    } else if (erase->sectors < sectors) {
        nor_cover(chip, COVER_PROTECTED_ERASE);
        nor_chip_report(chip, ID_PROTECTED_SECTOR,
                        "%u of the %u sectors are protected, and are not erased",
                        sectors - erase->sectors, sectors);
    }
    start_at_once(chip, OPERATION_CHIP_ERASE);
}

/* One protected sector keeps the whole block from being erased. */
void nor_amd_erase_block(struct chip *chip, struct request request)
{
    uint32_t bytes = nor_block_bytes_at(chip->part, request.write->address);
    uint32_t start = request.write->address & ~(bytes - 1);
    const char *protector = NULL;
    begin(chip);
    nor_amd_check_secured_exit(chip, "an erase of the array");
    for (unsigned sector = nor_sector_at(&chip->geometry, start);
         chip->geometry.starts[sector] < start + bytes && !protector; sector++)
        protector = select_sector(chip, sector);
    if (protector) {
        nor_erase_clear(chip, chip->amd->erase);
        nor_cover(chip, COVER_PROTECTED_ERASE);
        nor_chip_report(chip, ID_PROTECTED_SECTOR,
                        "the block at byte address 0x%X is protected%s, and is not erased",
                        (unsigned)start, protector);
    }
    start_at_once(chip, OPERATION_BLOCK_ERASE);
}

static void take_sector(struct chip *chip, unsigned sector)
{
    if (nor_amd_hidden_rom_covers(chip, sector)) {
        occupy_bank(chip, sector);
        nor_chip_report(chip, ID_LOCKED, "%s covers sector %u, and cannot be erased",
                        nor_amd_hidden_rom_name(chip), sector);
        return;
    }
    nor_amd_check_secured_exit(chip, "an erase of the array");
    const char *protector = select_sector(chip, sector);
    if (protector) {
        nor_cover(chip, COVER_PROTECTED_ERASE);
        nor_chip_report(chip, ID_PROTECTED_SECTOR, "sector %u is protected%s, and is not erased",
                        sector, protector);
    }
}

void nor_amd_add_sector(struct chip *chip, struct request request)
{
    struct amd *amd = chip->amd;
    unsigned sectors_before = amd->erase->sectors;
    unsigned banks_before = amd->erase_bank_count;
    take_sector(chip, nor_sector_at(&chip->geometry, request.write->address));
    if (sectors_before == 1 && amd->erase->sectors == 2)
        nor_cover(chip, COVER_SEVERAL_SECTORS);
    if (banks_before && amd->erase_bank_count != banks_before)
        nor_cover(chip, COVER_ERASE_ACROSS_BANKS);
    nor_erase_announce(chip, amd->erase, OPERATION_SECTOR_ERASE);
    amd->erase->operation.phase = PHASE_WINDOW;
    amd->erase->has_begun = false;
    amd->window_end_ps = nor_chip_now(chip) + chip->part->times.erase_window_ps;
}

void nor_amd_erase_sector(struct chip *chip, struct request request)
{
    begin(chip);
    if (nor_chip_has(chip, NOR_HAS_ERASE_WINDOW)) {
        nor_amd_add_sector(chip, request);
        return;
    }
    take_sector(chip, nor_sector_at(&chip->geometry, request.write->address));
    start_at_once(chip, OPERATION_SECTOR_ERASE);
}

bool nor_amd_window_takes(const struct chip *chip, const struct write *write)
{
    enum phase phase = chip->amd->erase->operation.phase;
    int64_t edge_ps =
        nor_chip_has(chip, NOR_QUIRK_WRITE_HOLDS_WINDOW) ? write->start_ps : nor_chip_now(chip);
    return phase == PHASE_WINDOW || (phase == PHASE_RUNNING && edge_ps <= chip->amd->window_end_ps);
}

void nor_amd_cancel_erase(struct chip *chip)
{
    nor_cover(chip, COVER_CANCEL_IN_WINDOW);
    nor_chip_report(chip, ID_ERASE_CANCELLED,
                    "a write other than 30h%s came in the erase window, so %s will not be erased",
                    nor_chip_has(chip, NOR_HAS_ERASE_SUSPEND) ? " or B0h" : "",
                    nor_erase_describe(chip, chip->amd->erase).text);
    clear(chip);
    if (chip->part->times.cancel_ps)
        chip->abort_end_ps = nor_chip_now(chip) + chip->part->times.cancel_ps;
}

void nor_amd_resume_erase(struct chip *chip, struct request request)
{
    (void)request;
    chip->amd->resume_ps = nor_chip_now(chip);
    chip->amd->program_suspend_came_late = false;
    nor_erase_run(chip, chip->amd->erase);
}

/* The speed-up divides the required interval, as it does the operation. */
void nor_amd_check_time_since_resume(struct chip *chip, const struct operation *operation,
                                     int64_t resume_ps, int64_t needed_ps)
{
    bool is_erase = nor_is_erase(operation->info.kind);
    uint64_t speedup = is_erase ? chip->behaviour.erase_speedup : chip->behaviour.program_speedup;
    int64_t ran_ps = nor_chip_now(chip) - resume_ps;
    if (ran_ps < needed_ps / (int64_t)speedup)
        nor_chip_report(chip, ID_EARLY_SUSPEND,
                        "the %s has run for %s since its resume; %s asks for %s",
                        is_erase ? "erase" : "program", nor_text_ns(ran_ps).text, chip->part->name,
                        nor_text_ns(needed_ps).text);
}

void nor_amd_suspend_erase(struct chip *chip, struct request request)
{
    struct erase *erase = chip->amd->erase;
    bool in_window = nor_amd_window_takes(chip, request.write);
    nor_amd_check_time_since_resume(chip, &erase->operation, chip->amd->resume_ps,
                                    chip->part->times.resume_to_suspend_ps);
    chip->amd->window_end_ps = NOR_LONG_AGO;
    if (!in_window) {
        nor_operation_suspend(chip, &erase->operation, chip->part->times.erase_suspend);
        return;
    }
    nor_cover(chip, COVER_SUSPEND_IN_WINDOW);
    if (erase->operation.phase == PHASE_WINDOW)
        plan(chip);
    erase->has_begun = false;
    erase->operation.phase = PHASE_SUSPENDED;
    nor_operation_emit(chip, &erase->operation, EVENT_OPERATION_SUSPENDED);
}

void nor_amd_check_blank(struct chip *chip, struct request request)
{
    nor_control_start(chip, chip->amd->machine, OPERATION_BLANK_CHECK, request.write->address,
                      chip->part->times.blank_check);
}
