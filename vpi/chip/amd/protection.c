/* Sector protection by pins, by bits and by VID, and the locks that freeze those bits. */
#include "chip/amd/amd.h"

#include <string.h>

static bool is_under_wp(const struct chip *chip, unsigned sector)
{
    const struct wp_sectors *guarded = &chip->part->wp_sectors;
    return sector < guarded->bottom || sector >= chip->geometry.sectors - guarded->top;
}

static const char *find_protector(const struct chip *chip, unsigned sector, unsigned *point)
{
    const struct conditions *conditions = &chip->conditions;
    if (conditions->acc_low) {
        *point = COVER_ACC_LOW;
        return " by ACC low";
    }
    bool lifts_wp = conditions->vacc && nor_chip_has(chip, NOR_QUIRK_ACC_ON_WP);
    if (conditions->wp_low && !lifts_wp && is_under_wp(chip, sector)) {
        *point = COVER_WP;
        return " by WP# low";
    }
    if ((conditions->vacc && !nor_chip_has(chip, NOR_QUIRK_ACC_KEEPS_PROTECTION)) ||
        !(chip->nonvolatile.protection[sector] | chip->amd->protection.dpbs[sector]))
        return NULL;
    if (conditions->vid_on_reset) {
        *point = COVER_TEMPORARY_UNPROTECT;
        return NULL;
    }
    if (chip->amd->protection.dpbs[sector])
        return nor_chip_has(chip, NOR_HAS_PROTECTION_SETS) ? " by its DYB" : " by its DPB";
    return (nor_chip_has(chip, NOR_HAS_PPB) || nor_chip_has(chip, NOR_HAS_PROTECTION_SETS))
               ? " by its PPB"
               : "";
}

const char *nor_amd_protector_of(struct chip *chip, unsigned sector)
{
    unsigned point = COVER_NOTHING;
    const char *protector = find_protector(chip, sector, &point);
    nor_cover(chip, point);
    return protector;
}

bool nor_amd_is_protected(const struct chip *chip, unsigned sector)
{
    unsigned point = COVER_NOTHING;
    return find_protector(chip, sector, &point) != NULL;
}

void nor_amd_reset_protection(struct chip *chip)
{
    struct protection *protection = &chip->amd->protection;
    memset(protection->dpbs, 0, chip->geometry.sectors);
    /* A state file has room for the password's flags even on a part without one. */
    bool is_locked =
        (nor_chip_has(chip, NOR_HAS_PPB) || nor_chip_has(chip, NOR_HAS_PROTECTION_SETS)) &&
        chip->amd->security->password_mode;
    *protection = (struct protection){.dpbs = protection->dpbs, .ppb_lock = is_locked};
}

void nor_amd_protect_by_vid(struct chip *chip, uint32_t address, bool vid_held)
{
    const char *problem = NULL;
    struct phrase pins = {"A1 must be 1, with these pins at 0:"};
    for (unsigned pin = chip->part->address_bits; pin-- > 0;)
        if ((chip->part->id_bits & ~AMD_PROTECT_ADDRESS) >> pin & 1)
            nor_text_append(pins.text, sizeof pins.text, " A%u", pin);
    if (!nor_chip_has(chip, NOR_HAS_VID_PROTECT))
        problem = "the model has no protect procedure for this part; use the `protect` option";
    else if (chip->amd->busy)
        problem = "a program or erase was running";
    else if (!vid_held)
        problem = "VID was removed before the pulse had ended";
    else if ((address >> chip->pin_shift & chip->part->id_bits) != AMD_PROTECT_ADDRESS)
        problem = pins.text;
    if (problem) {
        nor_chip_report(chip, ID_PROTECT_FAILED, "no sector was protected: %s", problem);
        return;
    }
    nor_chip_protect_sector(chip, nor_sector_at(&chip->geometry, address));
    nor_emit(chip, &(struct event){EVENT_PROTECTED_BY_VID, .point = COVER_VID_PROTECT,
                                   .address = address});
}

/*
 * S29GL064N section 8.15.1 and S29GL128N sections 7.19.1 and 9.15 want the exit command before the
 * rest of the array is used again. The datasheet of HiddenROM allows that use.
 */
void nor_amd_check_secured_exit(struct chip *chip, const char *access)
{
    if (!chip->amd->hidden_rom || !nor_chip_has(chip, NOR_HAS_SECURED_SILICON))
        return;
    chip->amd->has_warned_of_exit = true;
    if (chip->exit_may_be_unrecorded)
        nor_log_uncertain(chip->log, chip->origin, ID_WRONG_MODE,
                          "%s is not allowed until secured silicon is left, but a gap in the "
                          "recording may hide the exit command",
                          access);
    else
        nor_chip_report(
            chip, ID_WRONG_MODE,
            "%s is not allowed until secured silicon is left, by the unlock cycles, 90h and "
            "00h; the model carries it out, but a real chip may not",
            access);
}

/* ---- Timed pulses ---- */

const char *nor_amd_lock_on(const struct chip *chip, enum protection_bit bit)
{
    if ((bit == BIT_SECTOR || bit == BIT_ALL_SECTORS) && chip->amd->protection.ppb_lock)
        return "the PPB lock is set, so no PPB can change";
    if (bit == BIT_PASSWORD_MODE && chip->amd->security->persistent_mode)
        return "persistent mode is locked, so password mode cannot be chosen";
    if (bit == BIT_PERSISTENT_MODE && chip->amd->security->password_mode)
        return "password mode is locked, so persistent mode cannot be chosen";
    return NULL;
}

/* On some parts the lock of secured silicon takes the place of the bit of the sector under it. */
static enum protection_bit bit_meant(const struct chip *chip, enum protection_bit bit,
                                     unsigned sector)
{
    bool is_covered =
        nor_chip_has(chip, NOR_HAS_SECURED_PROTECT) && nor_amd_hidden_rom_covers(chip, sector);
    return bit == BIT_SECTOR && is_covered ? BIT_CUSTOMER_LOCK : bit;
}

void nor_amd_start_pulse(struct chip *chip, struct request request)
{
    unsigned sector = nor_sector_at(&chip->geometry, request.write->address);
    enum protection_bit bit = bit_meant(chip, request.argument, sector);
    const char *lock = nor_amd_lock_on(chip, bit);
    if (lock)
        nor_chip_report(chip, ID_LOCKED, "%s", lock);
    else if (bit != BIT_CUSTOMER_LOCK && nor_chip_has(chip, NOR_HAS_SECURED_PROTECT) &&
             chip->amd->hidden_rom)
        nor_chip_report(chip, ID_PROTECT_FAILED,
                        "nothing was changed: until secured silicon is left, 60h can only lock it, "
                        "at an address in sector %u",
                        nor_sector_at(&chip->geometry, nor_amd_hidden_rom_start(chip)));
    else
        chip->amd->protection.pulse = (struct bit_pulse){bit, sector, nor_chip_now(chip)};
}

void nor_amd_verify_bit(struct chip *chip, struct request request)
{
    chip->amd->protection.verified = request.argument;
    chip->amd->protection.verified_sector = nor_sector_at(&chip->geometry, request.write->address);
}

static unsigned count_protected(const struct chip *chip)
{
    unsigned count = 0;
    for (unsigned sector = 0; sector < chip->geometry.sectors; sector++)
        count += chip->nonvolatile.protection[sector];
    return count;
}

static void unprotect_all(struct chip *chip)
{
    unsigned open_sectors = chip->geometry.sectors - count_protected(chip);
    unsigned limit = chip->part->ppb_erase_limit;
    if (open_sectors)
        nor_chip_report(chip, ID_NOT_PREPROGRAMMED,
                        "all protection bits were erased while %u sectors were still unprotected",
                        open_sectors);
    memset(chip->nonvolatile.protection, 0, chip->geometry.sectors);
    if (!limit)
        return;
    chip->amd->security->ppb_erase_count += chip->amd->security->ppb_erase_count < UINT32_MAX;
    if (chip->amd->security->ppb_erase_count > limit)
        nor_chip_report(chip, ID_PPB_CYCLES, "the PPBs have been erased %u times; %s guarantees %u",
                        (unsigned)chip->amd->security->ppb_erase_count, chip->part->name, limit);
}

void nor_amd_end_pulse(struct chip *chip, int64_t end_ps)
{
    const struct operation_times *times = &chip->part->times;
    struct bit_pulse pulse = chip->amd->protection.pulse;
    if (pulse.bit == BIT_NONE)
        return;
    chip->amd->protection.pulse.bit = BIT_NONE;

    int64_t lasted_ps = end_ps - pulse.start_ps;
    int64_t needed_ps = pulse.bit == BIT_ALL_SECTORS ? times->unprotect_ps : times->protect_ps;
    if (lasted_ps < needed_ps)
        nor_chip_report(chip, ID_PROTECT_FAILED,
                        "the pulse on the protection bits was ended after %s, and changed nothing; "
                        "%s needs %s",
                        nor_text_ns(lasted_ps).text, chip->part->name, nor_text_ns(needed_ps).text);
    else if (pulse.bit == BIT_SECTOR)
        nor_chip_protect_sector(chip, pulse.sector);
    else if (pulse.bit == BIT_ALL_SECTORS)
        unprotect_all(chip);
    else if (pulse.bit == BIT_PASSWORD_MODE)
        chip->amd->security->password_mode = true;
    else if (pulse.bit == BIT_PERSISTENT_MODE)
        chip->amd->security->persistent_mode = true;
    else if (pulse.bit == BIT_CUSTOMER_LOCK)
        chip->amd->security->customer_locked = true;
}

bool nor_amd_bit_is_set(const struct chip *chip, enum protection_bit bit, unsigned sector)
{
    switch (bit_meant(chip, bit, sector)) {
    case BIT_SECTOR:
        return chip->nonvolatile.protection[sector];
    case BIT_ALL_SECTORS:
        return count_protected(chip) > 0;
    case BIT_PASSWORD_MODE:
        return chip->amd->security->password_mode;
    case BIT_PERSISTENT_MODE:
        return chip->amd->security->persistent_mode;
    case BIT_CUSTOMER_LOCK:
        return chip->amd->security->customer_locked;
    case BIT_NONE:
        break;
    }
    return false;
}
