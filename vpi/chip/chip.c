/* The way into a chip: each call goes to its command set, and then shows what has changed. */
#include "chip/chip.h"

#include "chip/command_set.h"
#include "chip/lead.h"

#include <stdlib.h>
#include <string.h>

static bool init_nonvolatile(struct chip *chip)
{
    nor_state *state = &chip->nonvolatile;
    unsigned sectors = chip->geometry.sectors;
    *state = (nor_state){
        .chip = chip->part->chip,
        .size_bytes = chip->part->size_bytes,
        .sectors = sectors,
        .protection = calloc(sectors, sizeof *state->protection),
        .erase_counts = calloc(sectors, sizeof *state->erase_counts),
    };
    memset(state->hidden_rom, 0xFF, sizeof state->hidden_rom);
    memset(state->password, 0xFF, sizeof state->password);
    return state->protection && state->erase_counts;
}

bool nor_chip_init(struct chip *chip, const struct part *part, struct log *log)
{
    *chip = (struct chip){
        .part = part,
        .traits = part->traits,
        .pin_shift = part->traits & NOR_HAS_X16 ? 1 : 0,
        .log = log,
        .power_cut_ps = NOR_NEVER,
        .command_set = part->traits & NOR_SET_INTEL ? &nor_intel_command_set : &nor_amd_command_set,
    };
    return nor_geometry_init(&chip->geometry, part) && init_nonvolatile(chip) &&
           nor_array_init(&chip->array, chip->part->size_bytes, log) &&
           chip->command_set->init(chip);
}

void nor_chip_free(struct chip *chip)
{
    if (chip->command_set)
        chip->command_set->free(chip);
    nor_array_free(&chip->array);
    free(chip->nonvolatile.protection);
    free(chip->nonvolatile.erase_counts);
    nor_geometry_free(&chip->geometry);
}

void nor_chip_manufacture(struct chip *chip, const struct behaviour *behaviour)
{
    chip->behaviour = *behaviour;
    chip->command_set->manufacture(chip);
}

void nor_chip_protect_sector(struct chip *chip, unsigned sector)
{
    nor_geometry_mark_group(&chip->geometry, sector, chip->nonvolatile.protection);
}

bool nor_chip_sector_is_protected(const struct chip *chip, unsigned sector)
{
    return chip->command_set->is_protected(chip, sector);
}

const char *nor_chip_pending_change(const struct chip *chip, uint32_t address, uint32_t count)
{
    return chip->command_set->pending_change(chip, address, count);
}

static void enter_state(struct chip *chip, const struct activity *activity)
{
    chip->state_label = activity->label;
    chip->state_point = activity->point;
    nor_cover(chip, activity->point);
}

/* The first state is no change, so the trace does not show it. */
void nor_chip_power_up(struct chip *chip)
{
    chip->command_set->power_up(chip);
    struct activity activity = chip->command_set->update(chip);
    enter_state(chip, &activity);
    nor_chip_update(chip);
}

void nor_chip_update(struct chip *chip)
{
    struct activity activity = chip->command_set->update(chip);
    if (activity.point != chip->state_point) {
        enter_state(chip, &activity);
        nor_log_trace(chip->log, nor_chip_now(chip), "state: %s", activity.label);
        nor_log_changed_status(chip->log);
    }
    chip->busy = activity.busy;
    chip->pulls_ready_low = activity.pulls_ready_low;
    chip->follows_reads = activity.follows_reads;
    chip->reads_give_array = activity.reads_give_array && chip->faults.count == 0 && !chip->lead;
    chip->next_ps = nor_earlier(activity.next_ps, chip->power_cut_ps);
}

void nor_chip_finish(struct chip *chip, int64_t time_ps)
{
    chip->origin.time_ps = time_ps;
    if (chip->command_set->finish)
        chip->command_set->finish(chip);
}

bool nor_chip_coverage_at(const struct chip *chip, size_t index, norsim_coverage *entry)
{
    const struct command_set *set = chip->command_set;
    for (unsigned i = 0; i < set->point_count + COVER_CORNER_COUNT; i++) {
        bool is_corner = i >= set->point_count;
        unsigned point = is_corner ? COVER_CORNER + i - set->point_count : COVER_COMMAND_SET + i;
        struct point_info info =
            is_corner ? nor_describe_corner(point) : set->describe_point(point);
        if (info.needs & ~chip->traits || info.lacks & chip->traits || index-- > 0)
            continue;
        *entry = (norsim_coverage){info.group, info.name, chip->coverage.counts[point]};
        return true;
    }
    return false;
}

/* ---- For the bus ---- */

void nor_chip_run_timer(struct chip *chip)
{
    chip->origin.time_ps = chip->next_ps;
    chip->command_set->run_timer(chip);
    nor_chip_update(chip);
}

bool nor_chip_set_conditions(struct chip *chip, int64_t time_ps, struct conditions conditions,
                             int64_t recovery_ps)
{
    struct conditions previous = chip->conditions;
    chip->origin.time_ps = time_ps;
    chip->conditions = conditions;
    if (conditions.off)
        chip->power_cut_ps = NOR_NEVER;
    bool aborted = chip->command_set->follow_conditions(chip, previous, recovery_ps);
    nor_chip_update(chip);
    return aborted;
}

struct used_bits nor_chip_bits_used(const struct chip *chip, const struct write *write)
{
    return chip->command_set->bits_used(chip, write);
}

void nor_chip_write(struct chip *chip, const struct write *write)
{
    chip->origin =
        (struct origin){write->end_ps, &write->cycle, .mutes_warnings = write->is_merged};
    if (chip->lead)
        chip->lead->on_write(chip->lead->context, write);
    else
        chip->command_set->write(chip, write);
    nor_chip_update(chip);
    chip->origin = (struct origin){.time_ps = write->end_ps};
}

void nor_chip_protect_by_vid(struct chip *chip, struct origin at, uint32_t address, bool vid_held)
{
    chip->origin = at;
    chip->command_set->protect_by_vid(chip, address, vid_held);
    chip->origin.cycle = NULL;
}

struct reading nor_chip_read_any(const struct chip *chip, uint32_t address, bool byte_wide)
{
    return chip->command_set->read(chip, address, byte_wide);
}

uint32_t nor_chip_page_bytes(const struct chip *chip, uint32_t address, bool byte_wide)
{
    const struct command_set *set = chip->command_set;
    return set->page_bytes ? set->page_bytes(chip, address, byte_wide) : chip->part->page_bytes;
}

void nor_chip_track_read(struct chip *chip, int64_t time_ps, bool enabled, uint32_t address)
{
    chip->origin.time_ps = time_ps;
    chip->command_set->follow_read(chip, enabled, address);
    nor_chip_update(chip);
}

void nor_chip_toggle(struct chip *chip, uint16_t bits)
{
    chip->toggles ^= bits;
    chip->status_reads++;
}
