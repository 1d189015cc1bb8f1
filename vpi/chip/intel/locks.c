/*
 * Whether a block is locked, and the instant locks of the P30 and the G18 (the G18's figure 14).
 *
 * A J3 keeps its lock bits in flash cells, which machine.c changes. Instant locks are volatile, and
 * a reset sets them all. A block that is locked down is also locked for as long as WP# is low, but
 * keeps its own lock bit meanwhile, so it is unlocked again when WP# rises if it was before.
 *
 * The section "Block Lock" says that a lock-down does not lock the block, and figure 14 says that
 * it does. The model follows the figure.
 */
#include "chip/intel/intel.h"

#include <string.h>

/* The first two are the bits of table 29. */
enum {
    BLOCK_LOCKED = 1 << 0,
    BLOCK_LOCKED_DOWN = 1 << 1,
    BLOCK_WAS_ADDRESSED = 1 << 2, /* by a lock command since the reset */
    BLOCK_UNKNOWN = 1 << 3        /* a recording has missed its lock commands */
};

void nor_intel_reset_locks(struct chip *chip)
{
    memset(chip->intel->locks, BLOCK_LOCKED, chip->geometry.sectors);
    chip->intel->has_unlocked = false;
}

void nor_intel_forget_locks(struct chip *chip)
{
    if (nor_chip_has(chip, NOR_HAS_INSTANT_LOCKS))
        memset(chip->intel->locks, BLOCK_UNKNOWN, chip->geometry.sectors);
}

static bool is_held_by_wp(const struct chip *chip, unsigned sector)
{
    return chip->intel->locks[sector] & BLOCK_LOCKED_DOWN && chip->conditions.wp_low;
}

bool nor_intel_is_locked(const struct chip *chip, unsigned sector)
{
    if (!nor_chip_has(chip, NOR_HAS_INSTANT_LOCKS))
        return chip->nonvolatile.protection[sector];
    return chip->intel->locks[sector] & BLOCK_LOCKED || is_held_by_wp(chip, sector);
}

bool nor_intel_lock_is_unknown(const struct chip *chip, unsigned sector)
{
    return chip->intel->locks[sector] & BLOCK_UNKNOWN;
}

struct answer nor_intel_lock_status(const struct chip *chip, unsigned sector)
{
    uint16_t locked = nor_intel_is_locked(chip, sector);
    if (!nor_chip_has(chip, NOR_HAS_INSTANT_LOCKS))
        return nor_whole_word(locked);
    return (struct answer){locked | (chip->intel->locks[sector] & BLOCK_LOCKED_DOWN),
                           BLOCK_LOCKED | BLOCK_LOCKED_DOWN};
}

struct phrase nor_intel_unlock_advice(const struct chip *chip, unsigned sector)
{
    const struct intel *intel = chip->intel;
    if (!nor_chip_has(chip, NOR_HAS_INSTANT_LOCKS))
        return nor_phrase("60h D0h clears the lock bits");
    if (is_held_by_wp(chip, sector))
        return nor_phrase("It is locked down, and WP# is low");
    if (intel->locks[sector] & BLOCK_WAS_ADDRESSED)
        return nor_phrase("60h D0h at an address in the block unlocks it");
    struct phrase advice = nor_phrase("Power-up and RST# lock every block: unlock it with 60h D0h");
    if (intel->has_unlocked)
        nor_text_append(advice.text, sizeof advice.text,
                        ", which acts on one block only, and last went to block %u",
                        intel->last_unlocked);
    return advice;
}

/*
 * The G18's section on suspends aborts an erase whose block is locked meanwhile, but "Block Lock"
 * completes it. The model completes it, as the M58WR064F does.
 */
static void check_suspended_block(struct chip *chip, const struct die *die, unsigned sector)
{
    struct origin at = chip->origin;
    at.is_excused = true;
    if (nor_erase_holds(&die->machine->erase, sector))
        nor_log_at(chip->log, at, ID_SUSPENDED_SECTOR,
                   "block %u is being locked while its erase is suspended. The model completes "
                   "that erase, but a real chip may abort it",
                   sector);
}

void nor_intel_set_lock(struct chip *chip, const struct intel_request *request)
{
    struct intel *intel = chip->intel;
    unsigned sector = nor_sector_at(&chip->geometry, request->write->address);
    uint8_t *lock = &intel->locks[sector];
    uint16_t old_status = nor_intel_lock_status(chip, sector).value;
    *lock = (*lock & ~BLOCK_UNKNOWN) | BLOCK_WAS_ADDRESSED;
    if (nor_intel_is_suspended(&request->die->machine->erase.operation))
        nor_cover(chip, INTEL_COVER_LOCK_IN_SUSPEND);
    if (request->argument != UNLOCK_BLOCK) {
        *lock |= BLOCK_LOCKED | (request->argument == LOCK_BLOCK_DOWN ? BLOCK_LOCKED_DOWN : 0);
        check_suspended_block(chip, request->die, sector);
    } else if (is_held_by_wp(chip, sector)) {
        nor_cover(chip, INTEL_COVER_LOCKED_DOWN);
        nor_chip_report(chip, ID_LOCKED,
                        "block %u is locked down and WP# is low, so it stays locked; no status bit "
                        "shows that",
                        sector);
    } else {
        *lock &= ~BLOCK_LOCKED;
        intel->has_unlocked = true;
        intel->last_unlocked = sector;
    }
    chip->write_effects.on_lock = nor_intel_lock_status(chip, sector).value != old_status;
}
