#include "chip/erase.h"

#include "chip/random.h"
#include "chip/reading.h"

#include <stdlib.h>
#include <string.h>

bool nor_erase_init(const struct chip *chip, struct erase *erase)
{
    *erase = (struct erase){.roles = calloc(chip->geometry.sectors, sizeof *erase->roles)};
    return erase->roles != NULL;
}

void nor_erase_free(struct erase *erase)
{
    free(erase->roles);
}

void nor_erase_clear(struct chip *chip, struct erase *erase)
{
    chip->operation_failed |= nor_operation_is_unfinished(&erase->operation);
    memset(erase->roles, SECTOR_UNSELECTED, chip->geometry.sectors);
    *erase = (struct erase){.roles = erase->roles};
}

void nor_erase_select(struct erase *erase, unsigned sector)
{
    if (nor_erase_holds(erase, sector))
        return;
    erase->roles[sector] = SECTOR_SELECTED;
    erase->sectors++;
}

struct phrase nor_erase_describe(const struct chip *chip, const struct erase *erase)
{
    unsigned first = 0;
    while (first < chip->geometry.sectors && !nor_erase_holds(erase, first))
        first++;
    if (erase->sectors == 1)
        return nor_phrase("sector %u", first);
    return erase->sectors ? nor_phrase("%u sectors from sector %u up", erase->sectors, first)
                          : nor_phrase("protected sectors");
}

/* ---- Planning ---- */

/* The locations of a sector cannot all be the slowest: the whole chip has a shorter limit. */
static int64_t longest_sector_time(const struct chip *chip, unsigned sector, struct duration total)
{
    const struct operation_times *times = &chip->part->times;
    int64_t limit_ps = total.maximum_ps;
    if (times->chip_program_max_ps && chip->traits & NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM) {
        int64_t pages = chip->part->size_bytes / ARRAY_PAGE_BYTES;
        int64_t own_pages = nor_sector_bytes(&chip->geometry, sector) / ARRAY_PAGE_BYTES;
        limit_ps = nor_earlier(limit_ps, times->sector_erase.maximum_ps +
                                             times->chip_program_max_ps / pages * own_pages);
    }
    int64_t promised_ps = nor_cfi_longest_erase_ps(chip) - times->erase_window_ps;
    return nor_later(total.typical_ps, nor_earlier(limit_ps, promised_ps));
}

/* What the datasheet's erase times leave out. A write buffer sets the pace, where there is one. */
static struct duration add_preprogram(const struct chip *chip, struct duration total,
                                      uint32_t bytes)
{
    const struct operation_times *times = &chip->part->times;
    struct duration each = chip->traits & NOR_HAS_X16 ? times->word_program : times->byte_program;
    int64_t programs = bytes >> chip->pin_shift;
    if (!(chip->traits & NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM))
        return total;
    if (chip->traits & NOR_HAS_BUFFER_PROGRAM) {
        each = times->buffer_program;
        programs = bytes / chip->part->buffer_bytes;
    }
    return (struct duration){total.typical_ps + programs * each.typical_ps,
                             total.maximum_ps + programs * each.maximum_ps};
}

static int64_t sector_time(struct chip *chip, const struct erase *erase, unsigned sector)
{
    struct duration total = add_preprogram(chip, chip->part->times.sector_erase,
                                           nor_sector_bytes(&chip->geometry, sector));
    int64_t limit_ps = longest_sector_time(chip, sector, total);
    return erase->roles[sector] == SECTOR_TO_FAIL ? limit_ps
                                                  : nor_pick_time_within(chip, total, limit_ps);
}

static struct duration whole_chip_time(const struct chip *chip)
{
    return add_preprogram(chip, chip->part->times.chip_erase, chip->part->size_bytes);
}

static int64_t own_chip_erase_time(struct chip *chip, bool fails)
{
    struct duration duration = whole_chip_time(chip);
    if (chip->part->times.zeroed_chip_erase_ps && nor_array_is_all_zero(&chip->array))
        duration.typical_ps = chip->part->times.zeroed_chip_erase_ps;
    return fails ? duration.maximum_ps : nor_pick_time(chip, duration);
}

static bool fault_hits_sector(const struct chip *chip, const struct erase *erase,
                              const struct fault *fault, unsigned sector)
{
    return nor_erase_holds(erase, sector) &&
           nor_fault_touches(fault, chip->geometry.starts[sector],
                             nor_sector_bytes(&chip->geometry, sector)) &&
           chip->nonvolatile.erase_counts[sector] >= fault->erases;
}

static void apply_fault(struct chip *chip, struct erase *erase, struct fault *fault)
{
    enum fault_kind kind = fault->kind;
    /* An erase that an earlier plan let pass does not count a second time. */
    for (unsigned sector = 0; sector < chip->geometry.sectors && kind != FAULT_WEAR_OUT; sector++)
        if (fault_hits_sector(chip, erase, fault, sector) &&
            erase->roles[sector] == SECTOR_TO_ERASE)
            return;
    for (unsigned sector = 0; sector < chip->geometry.sectors; sector++) {
        if (!fault_hits_sector(chip, erase, fault, sector) ||
            erase->roles[sector] == SECTOR_TO_ERASE)
            continue;
        if (nor_fault_is_due(fault)) {
            nor_chip_report(chip, ID_FAULT, "%s strikes the erase of sector %u",
                            nor_fault_name(kind), sector);
            erase->operation.hangs |= kind == FAULT_ERASE_HANG || kind == FAULT_POWER_CUT;
            if (nor_fault_cuts_power(kind))
                erase->operation.cuts_power = true;
            else
                erase->roles[sector] = SECTOR_TO_FAIL;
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

void nor_erase_plan(struct chip *chip, struct erase *erase)
{
    const struct operation_times *times = &chip->part->times;
    int64_t total_ps = 0;
    bool fails = false;

    chip->operation_failed = false;
    apply_faults(chip, erase);
    for (unsigned sector = 0; sector < chip->geometry.sectors; sector++) {
        if (erase->roles[sector] == SECTOR_SELECTED)
            erase->roles[sector] = SECTOR_TO_ERASE;
        if (nor_erase_holds(erase, sector))
            total_ps += sector_time(chip, erase, sector);
        fails |= erase->roles[sector] == SECTOR_TO_FAIL;
    }
    if (erase->whole_chip && times->chip_erase.typical_ps)
        total_ps = own_chip_erase_time(chip, fails);
    else if (times->chip_erase.maximum_ps)
        total_ps = nor_earlier(total_ps, whole_chip_time(chip).maximum_ps);
    erase->operation.work_ps = total_ps / (int64_t)chip->behaviour.erase_speedup;
    if (erase->operation.cuts_power && erase->operation.hangs)
        nor_chip_cut_power_in(chip, erase->operation.work_ps / 2);
}

/* ---- Running ---- */

void nor_erase_run(const struct chip *chip, struct erase *erase)
{
    erase->has_begun = true;
    nor_operation_run(&erase->operation, nor_chip_now(chip));
}

static void leave_undefined(struct chip *chip, unsigned sector)
{
    const struct geometry *geometry = &chip->geometry;
    uint8_t bytes[ARRAY_PAGE_BYTES];
    for (uint32_t address = geometry->starts[sector]; address < geometry->starts[sector + 1];
         address += ARRAY_PAGE_BYTES) {
        uint64_t bits = 0;
        for (size_t byte = 0; byte < ARRAY_PAGE_BYTES; byte++, bits >>= 8) {
            if (byte % sizeof bits == 0)
                bits = nor_random_next(chip);
            bytes[byte] = (uint8_t)bits;
        }
        nor_array_store(&chip->array, address, bytes, ARRAY_PAGE_BYTES, MARK_UNDEFINED);
    }
}

void nor_erase_interrupt(struct chip *chip, struct erase *erase, const char *cause)
{
    if (nor_operation_is_unfinished(&erase->operation) && erase->sectors > 0) {
        nor_chip_report(chip, ID_INTERRUPTED, "%s ended the erase of %s, %s", cause,
                        nor_erase_describe(chip, erase).text,
                        erase->has_begun ? "leaving undefined data"
                                         : "before any cell had changed");
        for (unsigned sector = 0; sector < chip->geometry.sectors && erase->has_begun; sector++)
            if (nor_erase_holds(erase, sector))
                leave_undefined(chip, sector);
    }
    nor_erase_clear(chip, erase);
}

/* Only the faulty sectors stay selected, which is how DQ2 can point them out. */
void nor_erase_run_timer(struct chip *chip, struct erase *erase)
{
    if (!nor_operation_run_timer(&erase->operation, nor_chip_now(chip)))
        return;
    if (erase->operation.cuts_power)
        nor_chip_cut_power_in(chip, 0);
    for (unsigned sector = 0; sector < chip->geometry.sectors; sector++) {
        if (!nor_erase_holds(erase, sector))
            continue;
        chip->nonvolatile.erase_counts[sector] +=
            chip->nonvolatile.erase_counts[sector] < UINT32_MAX;
        if (erase->roles[sector] == SECTOR_TO_FAIL) {
            leave_undefined(chip, sector);
            erase->operation.phase = PHASE_FAILED;
        } else {
            nor_array_erase(&chip->array, chip->geometry.starts[sector],
                            nor_sector_bytes(&chip->geometry, sector));
            erase->roles[sector] = SECTOR_UNSELECTED;
        }
    }
    chip->operation_failed = erase->operation.phase == PHASE_FAILED || erase->sectors == 0;
    if (chip->traits & NOR_QUIRK_NO_DQ5)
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
