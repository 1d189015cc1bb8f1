/*
 * The embedded erase algorithm, for any set of sectors. A command set selects the sectors,
 * announces the erase, has it planned, and runs it. Planning applies the faults and fixes the time.
 * A sector that is selected afterwards needs another plan, which does not change the fate of the
 * others.
 *
 * Every loop goes over the list of selected sectors, so that the cost of an erase does not depend
 * on how many sectors the part has.
 */
#include "chip/command_set.h"

#include <stdlib.h>

void nor_erase_clear(struct chip *chip, struct erase *erase)
{
    nor_operation_stop(chip, &erase->operation);
    for (unsigned i = 0; i < erase->sectors; i++)
        erase->roles[erase->selected[i]] = SECTOR_UNSELECTED;
    *erase = (struct erase){.operation.info.die = erase->operation.info.die,
                            .selected = erase->selected,
                            .roles = erase->roles};
}

struct phrase nor_chip_describe_sector(const struct chip *chip, unsigned sector)
{
    return nor_phrase("%s %u%s", chip->command_set->sector_name, sector,
                      nor_lane_address_text(&chip->log->lane, chip->geometry.starts[sector]).text);
}

struct phrase nor_erase_describe(const struct chip *chip, const struct erase *erase)
{
    const char *name = chip->command_set->sector_name;
    struct phrase first = nor_chip_describe_sector(
        chip, nor_sector_at(&chip->geometry, erase->operation.info.first_byte));
    if (erase->sectors == 1)
        return first;
    return erase->sectors ? nor_phrase("%u %ss from %s up", erase->sectors, name, first.text)
                          : nor_phrase("protected %ss", name);
}

/* ---- Blank checks ---- */

/* What an interruption has left is not blank, even if it reads so. */
static bool is_blank(const struct chip *chip, unsigned sector)
{
    const uint32_t *starts = chip->geometry.starts;
    for (uint32_t address = starts[sector]; address < starts[sector + 1];) {
        struct reading reading = nor_read_array(chip, address, false);
        if (reading.value != 0xFFFF || reading.source != SOURCE_ARRAY)
            return false;
        bool is_untouched = !chip->array.pages[address / ARRAY_PAGE_BYTES] &&
                            address % ARRAY_PAGE_BYTES == 0 &&
                            !nor_faults_stick_any(&chip->faults, address, ARRAY_PAGE_BYTES);
        address += is_untouched ? ARRAY_PAGE_BYTES : 2;
    }
    return true;
}

/* Only a recorded chip knows its whole array. */
void nor_conclude_blank_check(struct chip *chip, struct machine *machine)
{
    struct operation *check = &machine->control;
    unsigned sector = nor_sector_at(&chip->geometry, check->info.first_byte);
    bool fails = chip->hooks ? machine->was_seen_to_fail : !is_blank(chip, sector);
    check->phase = fails ? PHASE_FAILED : PHASE_IDLE;
    nor_operation_emit(chip, check, fails ? EVENT_OPERATION_FAILED : EVENT_OPERATION_ENDED);
}

/* The datasheet's maximum holds for a blank sector too, so `busy=max` skips nothing. */
static bool skips_sector(const struct chip *chip, const struct erase *erase, unsigned sector)
{
    return nor_chip_has(chip, NOR_QUIRK_ERASE_SKIPS_BLANK) &&
           erase->operation.info.kind == OPERATION_SECTOR_ERASE &&
           chip->behaviour.busy != BUSY_MAXIMUM && is_blank(chip, sector);
}

/* ---- Planning ---- */

/* NOR_NEVER if there is no CFI table, or it gives no maximum. */
static int64_t cfi_longest_erase_ps(const struct chip *chip)
{
    enum { TYPICAL_LOG2_MS = 0x21, FACTOR_LOG2 = 0x25, LARGEST_LOG2_MS = 30 };
    if (!nor_chip_has(chip, NOR_HAS_CFI))
        return NOR_NEVER;
    unsigned typical = nor_read_cfi(chip, TYPICAL_LOG2_MS).value;
    unsigned factor = nor_read_cfi(chip, FACTOR_LOG2).value;
    return typical && factor && typical + factor <= LARGEST_LOG2_MS ? NOR_MS << (typical + factor)
                                                                    : NOR_NEVER;
}

/*
 * Preprogramming cannot take its maximum at every location, since the datasheet has a shorter limit
 * for programming the whole chip. The erase also keeps to the maximum in the CFI table.
 */
static int64_t longest_sector_time(const struct chip *chip, unsigned sector, struct duration total)
{
    const struct operation_times *times = &chip->part->times;
    int64_t limit_ps = total.maximum_ps;
    if (times->chip_program_max_ps && nor_chip_has(chip, NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM)) {
        int64_t pages = chip->part->size_bytes / ARRAY_PAGE_BYTES;
        int64_t own_pages = nor_sector_bytes(&chip->geometry, sector) / ARRAY_PAGE_BYTES;
        limit_ps = nor_earlier(limit_ps, times->sector_erase.maximum_ps +
                                             times->chip_program_max_ps / pages * own_pages);
    }
    int64_t promised_ps = cfi_longest_erase_ps(chip) - times->erase_window_ps;
    return nor_later(total.typical_ps, nor_earlier(limit_ps, promised_ps));
}

/*
 * Adds the preprogramming that some datasheets leave out, at the write buffer's rate if there is
 * one.
 */
static struct duration add_preprogram(const struct chip *chip, struct duration total,
                                      uint32_t bytes)
{
    const struct operation_times *times = &chip->part->times;
    struct duration each =
        nor_chip_has(chip, NOR_HAS_X16) ? times->word_program : times->byte_program;
    int64_t programs = bytes >> chip->pin_shift;
    if (!nor_chip_has(chip, NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM))
        return total;
    if (nor_chip_has(chip, NOR_HAS_BUFFER_PROGRAM)) {
        each = times->buffer_program;
        programs = bytes / chip->part->buffer_bytes;
    }
    return (struct duration){total.typical_ps + programs * each.typical_ps,
                             total.maximum_ps + programs * each.maximum_ps};
}

static int64_t sector_time(struct chip *chip, unsigned sector, bool is_longest)
{
    uint32_t bytes = nor_sector_bytes(&chip->geometry, sector);
    struct duration total = add_preprogram(chip, nor_part_erase_time(chip->part, bytes), bytes);
    int64_t limit_ps = longest_sector_time(chip, sector, total);
    return is_longest ? limit_ps : nor_pick_time_within(chip, total, limit_ps);
}

/* The time of the whole erase, given the sum of its sectors' times. A slow sector draws nothing. */
static int64_t whole_time(struct chip *chip, const struct erase *erase, int64_t total_ps,
                          bool has_slow_sector)
{
    const struct operation_times *times = &chip->part->times;
    struct duration whole_chip = add_preprogram(chip, times->chip_erase, nor_chip_die_bytes(chip));
    if (erase->operation.info.kind == OPERATION_BLOCK_ERASE)
        return has_slow_sector ? times->block_erase.maximum_ps
                               : nor_pick_time(chip, times->block_erase);
    if (erase->operation.info.kind != OPERATION_CHIP_ERASE || !times->chip_erase.typical_ps)
        return times->chip_erase.maximum_ps ? nor_earlier(total_ps, whole_chip.maximum_ps)
                                            : total_ps;
    if (has_slow_sector)
        return whole_chip.maximum_ps;
    if (times->zeroed_chip_erase_ps && nor_array_is_all_zero(&chip->array))
        whole_chip.typical_ps = times->zeroed_chip_erase_ps;
    return nor_pick_time(chip, whole_chip);
}

/* A sector that fails takes its maximum time. */
static int64_t planned_time(struct chip *chip, const struct erase *erase)
{
    int64_t total_ps = 0;
    bool has_slow_sector = false;
    for (unsigned i = 0; i < erase->sectors; i++) {
        unsigned sector = erase->selected[i];
        bool is_slow = erase->roles[sector] >= SECTOR_TO_TIME_OUT;
        total_ps += !is_slow && skips_sector(chip, erase, sector)
                        ? chip->part->times.blank_check.typical_ps
                        : sector_time(chip, sector, is_slow);
        has_slow_sector |= is_slow;
    }
    return whole_time(chip, erase, total_ps, has_slow_sector);
}

void nor_erase_select(struct chip *chip, struct erase *erase, unsigned sector)
{
    if (nor_erase_holds(erase, sector))
        return;
    if (erase->sectors == 0 || sector < erase->lowest)
        erase->lowest = sector;
    if (sector > erase->highest)
        erase->highest = sector;
    erase->roles[sector] = SECTOR_SELECTED;
    erase->selected[erase->sectors++] = sector;
    erase->longest_ps += sector_time(chip, sector, true);
}

void nor_erase_announce(struct chip *chip, struct erase *erase, enum operation_kind kind)
{
    struct operation_info *info = &erase->operation.info;
    bool is_new = erase->operation.phase == PHASE_IDLE;
    info->kind = kind;
    info->sectors = erase->selected;
    info->sector_count = erase->sectors;
    info->maximum_ps = whole_time(chip, erase, erase->longest_ps, true);
    info->first_byte = chip->geometry.starts[erase->lowest];
    info->byte_count =
        erase->sectors ? chip->geometry.starts[erase->highest + 1] - info->first_byte : 0;
    nor_operation_emit(chip, &erase->operation,
                       is_new ? EVENT_OPERATION_STARTED : EVENT_OPERATION_EXTENDED);
}

static bool fault_hits_sector(const struct chip *chip, const struct fault *fault, unsigned sector)
{
    return nor_fault_touches(fault, chip->geometry.starts[sector],
                             nor_sector_bytes(&chip->geometry, sector)) &&
           chip->nonvolatile.erase_counts[sector] >= fault->erases;
}

static void apply_fault(struct chip *chip, struct erase *erase, struct fault *fault)
{
    enum fault_kind kind = fault->kind;
    /* If an earlier plan of this erase has counted towards the fault, this plan does not. */
    for (unsigned i = 0; i < erase->sectors && kind != FAULT_WEAR_OUT; i++)
        if (fault_hits_sector(chip, fault, erase->selected[i]) &&
            erase->roles[erase->selected[i]] == SECTOR_TO_ERASE)
            return;
    for (unsigned i = 0; i < erase->sectors; i++) {
        unsigned sector = erase->selected[i];
        if (!fault_hits_sector(chip, fault, sector) || erase->roles[sector] == SECTOR_TO_ERASE)
            continue;
        if (nor_fault_is_due(fault)) {
            nor_chip_report(chip, ID_FAULT, "injected fault %s applies to the erase of %s %u",
                            nor_fault_name(kind), chip->command_set->sector_name, sector);
            if (nor_operation_take_fault(&erase->operation, fault) &&
                erase->roles[sector] != SECTOR_TO_FAIL) {
                erase->roles[sector] =
                    nor_failure_spoils_data(chip, fault) ? SECTOR_TO_FAIL : SECTOR_TO_TIME_OUT;
                erase->operation.fails = true;
            }
        }
        if (kind != FAULT_WEAR_OUT)
            return;
    }
}

static void apply_faults(struct chip *chip, struct erase *erase)
{
    struct faults *faults = &chip->faults;
    for (struct fault *fault = faults->armed; fault < faults->armed + faults->count; fault++)
        if (fault->kind == FAULT_ERASE_FAIL || fault->kind == FAULT_ERASE_HANG ||
            fault->kind == FAULT_WEAR_OUT || nor_fault_cuts_power(fault->kind))
            apply_fault(chip, erase, fault);
    nor_faults_tidy(faults);
}

static int compare_sectors(const void *one, const void *other)
{
    unsigned first = *(const unsigned *)one;
    unsigned second = *(const unsigned *)other;
    return (first > second) - (first < second);
}

/* The chip works from the lowest sector up, in whatever order the host has named them. */
static void sort_selected(struct erase *erase)
{
    unsigned sorted = 1;
    while (sorted < erase->sectors && erase->selected[sorted - 1] < erase->selected[sorted])
        sorted++;
    if (sorted < erase->sectors)
        qsort(erase->selected, erase->sectors, sizeof *erase->selected, compare_sectors);
}

void nor_erase_plan(struct chip *chip, struct erase *erase)
{
    sort_selected(erase);
    apply_faults(chip, erase);
    for (unsigned i = 0; i < erase->sectors; i++)
        if (erase->roles[erase->selected[i]] == SECTOR_SELECTED)
            erase->roles[erase->selected[i]] = SECTOR_TO_ERASE;
    nor_operation_plan(chip, &erase->operation, planned_time(chip, erase));
}

/* ---- Running ---- */

void nor_erase_run(struct chip *chip, struct erase *erase)
{
    erase->has_begun = true;
    nor_operation_run(chip, &erase->operation);
}

void nor_erase_interrupt(struct chip *chip, struct erase *erase, const char *cause)
{
    if (nor_operation_is_unfinished(&erase->operation) && erase->sectors > 0) {
        nor_chip_report(chip, ID_INTERRUPTED, "%s ended the erase of %s, %s", cause,
                        nor_erase_describe(chip, erase).text,
                        erase->has_begun ? "leaving undefined data"
                                         : "before any cell had changed");
        for (unsigned i = 0; i < erase->sectors && erase->has_begun; i++)
            if (nor_erase_holds(erase, erase->selected[i]))
                nor_damage_sector(chip, erase, erase->selected[i], i);
    }
    nor_erase_clear(chip, erase);
}

/* Only the faulty sectors stay selected, which is how DQ2 can point them out. */
void nor_erase_run_timer(struct chip *chip, struct erase *erase)
{
    bool has_bad_sector = false;
    if (!nor_operation_run_timer(chip, &erase->operation))
        return;
    for (unsigned i = 0; i < erase->sectors; i++) {
        unsigned sector = erase->selected[i];
        if (!nor_erase_holds(erase, sector))
            continue;
        chip->nonvolatile.erase_counts[sector] +=
            chip->nonvolatile.erase_counts[sector] < UINT32_MAX;
        if (erase->roles[sector] == SECTOR_TO_FAIL)
            nor_damage_sector(chip, erase, sector, 0);
        else
            nor_array_erase(&chip->array, chip->geometry.starts[sector],
                            nor_sector_bytes(&chip->geometry, sector));
        if (erase->roles[sector] >= SECTOR_TO_TIME_OUT)
            has_bad_sector = true;
        else
            erase->roles[sector] = SECTOR_UNSELECTED;
    }
    if (has_bad_sector && !nor_chip_has(chip, NOR_QUIRK_NO_DQ5))
        erase->operation.phase = PHASE_FAILED;
    bool fails = has_bad_sector || erase->sectors == 0;
    nor_operation_emit(chip, &erase->operation,
                       fails ? EVENT_OPERATION_FAILED : EVENT_OPERATION_ENDED);
    if (nor_chip_has(chip, NOR_QUIRK_NO_DQ5))
        nor_erase_clear(chip, erase);
}

bool nor_erase_changes(const struct chip *chip, const struct erase *erase, uint32_t address,
                       uint32_t count)
{
    if (!nor_operation_is_unfinished(&erase->operation))
        return false;
    unsigned last = nor_sector_at(&chip->geometry, address + count - 1);
    for (unsigned sector = nor_sector_at(&chip->geometry, address); sector <= last; sector++)
        if (nor_erase_holds(erase, sector))
            return true;
    return false;
}
