/*
 * The AMD command set as the chip sees it. Each call goes to the die that its address selects, or
 * to every die in turn. The other files of this folder know only one die, `chip->amd`. Between
 * calls that is the die which was written to last.
 */
#include "chip/amd/amd.h"

#include <stdlib.h>

_Static_assert((int)AMD_COVER_END <= (int)COVER_POINT_COUNT, "coverage has room for every point");
_Static_assert(NOR_MOST_DIES <= NOR_STATE_DIES, "state files hold every die");

/* The choice is no part of the chip's state, so a call that has no effect may make it too. */
static struct amd *turn_to(const struct chip *chip, struct amd *die)
{
    struct amd *previous = chip->amd;
    ((struct chip *)chip)->amd = die;
    return previous;
}

static struct amd *turn_to_address(const struct chip *chip, uint32_t address)
{
    return turn_to(chip, nor_amd_die(chip, nor_chip_die_at(chip, address)));
}

/* Goes once round the dies, and so ends with the one that it began with. */
#define FOR_EACH_DIE(chip) for (unsigned turn = 0; turn < (chip)->dies; turn++, turn_to_next(chip))

static void turn_to_next(struct chip *chip)
{
    unsigned next = chip->amd->index + 1;
    chip->amd = nor_amd_die(chip, next < chip->dies ? next : 0);
}

/* ---- Life cycle ---- */

static bool init(struct chip *chip)
{
    struct amd *dies = chip->amd = calloc(chip->dies, sizeof *dies);
    if (!dies)
        return false;
    size_t banks = chip->geometry.bank_count;
    dies->erase_banks = calloc(chip->dies * banks, sizeof *dies->erase_banks);
    dies->protection.dpbs = calloc(chip->geometry.sectors, sizeof *dies->protection.dpbs);
    if (!dies->erase_banks || !dies->protection.dpbs)
        return false;
    for (unsigned index = 0; index < chip->dies; index++)
        dies[index] = (struct amd){.index = index,
                                   .security = &chip->nonvolatile.security[index],
                                   .erase_banks = dies->erase_banks + index * banks,
                                   .protection.dpbs = dies->protection.dpbs};
    return true;
}

static void release(struct chip *chip)
{
    if (!chip->amd)
        return;
    struct amd *dies = nor_amd_die(chip, 0);
    free(dies->erase_banks);
    free(dies->protection.dpbs);
    free(dies);
}

static void manufacture(struct chip *chip)
{
    FOR_EACH_DIE (chip)
        nor_amd_manufacture(chip);
}

static void power_up(struct chip *chip)
{
    FOR_EACH_DIE (chip)
        nor_amd_power_up(chip);
}

static void finish(struct chip *chip)
{
    FOR_EACH_DIE (chip)
        nor_amd_end_pulse(chip, nor_chip_now(chip));
}

/* ---- State, time and conditions ---- */

/* The state is that of a busy die, or else of the die that was last written to. */
static struct activity merge(struct activity first, struct activity second)
{
    struct activity shown = second.busy && !first.busy ? second : first;
    shown.pulls_ready_low = first.pulls_ready_low || second.pulls_ready_low;
    shown.is_powered_down = first.is_powered_down || second.is_powered_down;
    shown.tracks_reads = first.tracks_reads || second.tracks_reads;
    shown.needs_every_read = first.needs_every_read || second.needs_every_read;
    shown.reads_give_array = first.reads_give_array && second.reads_give_array;
    shown.next_ps = nor_earlier(first.next_ps, second.next_ps);
    return shown;
}

static struct activity update(struct chip *chip)
{
    struct activity activity = {0};
    FOR_EACH_DIE (chip)
        activity = activity.label ? merge(activity, nor_amd_update(chip)) : nor_amd_update(chip);
    return activity;
}

static void run_timer(struct chip *chip)
{
    struct amd *first = chip->amd;
    FOR_EACH_DIE (chip)
        first = chip->amd->next_ps < first->next_ps ? chip->amd : first;
    struct amd *addressed = turn_to(chip, first);
    nor_amd_run_timer(chip);
    turn_to(chip, addressed);
}

static bool stop(struct chip *chip, const char *cause, enum point point)
{
    bool was_working = false;
    FOR_EACH_DIE (chip)
        was_working |= nor_amd_stop(chip, cause, point);
    return was_working;
}

static void on_conditions(struct chip *chip, struct conditions was)
{
    FOR_EACH_DIE (chip)
        nor_amd_on_conditions(chip, was);
}

/* ---- Writes and reads ---- */

static struct used_bits bits_used(const struct chip *chip, const struct write *write)
{
    struct amd *addressed = turn_to_address(chip, write->address);
    struct used_bits used = nor_amd_bits_used(chip, write);
    used.address |= chip->part->size_bytes - nor_chip_die_bytes(chip);
    turn_to(chip, addressed);
    return used;
}

static enum write_result write_to_die(struct chip *chip, const struct write *write)
{
    turn_to_address(chip, write->address);
    return nor_amd_write(chip, write);
}

static struct reading read_from_die(const struct chip *chip, uint32_t address, bool byte_wide)
{
    struct amd *addressed = turn_to_address(chip, address);
    struct reading reading = nor_amd_read(chip, address, byte_wide);
    turn_to(chip, addressed);
    return reading;
}

static bool track_read(struct chip *chip, bool enabled, uint32_t address)
{
    unsigned die = nor_chip_die_at(chip, address);
    FOR_EACH_DIE (chip)
        nor_amd_track_read(chip, enabled && chip->amd->index == die, address);
    return true;
}

static void was_read(struct chip *chip, uint32_t address, struct reading reading)
{
    struct amd *addressed = turn_to_address(chip, address);
    nor_amd_note_poll(chip, reading);
    nor_amd_was_read(chip, address, reading);
    turn_to(chip, addressed);
}

static enum busy_write classify_busy_write(const struct chip *chip, const struct write *write)
{
    (void)chip;
    switch (write->data & 0xFF) {
    case 0xB0: /* suspend */
    case 0x30: /* resume, or add a sector */
        return BUSY_WRITE_WAITS;
    case AMD_RESET_DATA:
    case AMD_UNLOCK_DATA: /* the two unlock cycles may come before F0h */
    case 0x55:
    case 0x90: /* these two leave bypass or a protection command set */
    case 0x00:
        return BUSY_WRITE_RESETS;
    default:
        return BUSY_WRITE_MOVES_ON;
    }
}

const struct command_set nor_amd_command_set = {
    .sector_name = "sector",
    .init = init,
    .free = release,
    .manufacture = manufacture,
    .power_up = power_up,
    .finish = finish,
    .update = update,
    .run_timer = run_timer,
    .stop = stop,
    .on_conditions = on_conditions,
    .bits_used = bits_used,
    .write = write_to_die,
    .list_signatures = nor_amd_list_signatures,
    .protect_by_vid = nor_amd_protect_by_vid,
    .read = read_from_die,
    .is_protected = nor_amd_is_protected,
    .classify_busy_write = classify_busy_write,
    .standing = nor_amd_standing,
    .track_read = track_read,
    .was_read = was_read,
    .decode_status = nor_amd_decode_status,
    .point_end = AMD_COVER_END,
    .describe_point = nor_amd_describe_point,
};
