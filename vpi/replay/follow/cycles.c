#include "replay/follow/cycles.h"

static const char too_coarse[] = "the samples are too far apart to show every write";

static bool is_aliased(const struct nor_follower *follower, bool byte_wide)
{
    return follower->lead.unseen_address_bits & (byte_wide ? UINT32_MAX : ~1U);
}

/* ---- Reads ---- */

static struct nor_dq_state dq_before(const struct nor_dq_history *history, int64_t time_ps)
{
    unsigned index = history->newest;
    for (unsigned age = 1; age < NOR_DQ_HISTORY_STEPS && history->times_ps[index] > time_ps; age++)
        index = (index - 1) % NOR_DQ_HISTORY_STEPS;
    return history->before[index];
}

static const char *doubt_last_sample(struct nor_follower *follower, const struct read *read,
                                     int64_t steady_ps)
{
    const norsim_device *device = follower->device;
    struct nor_blur *blur = &follower->blur;
    int64_t spare_ps = read->end_ps - read->valid_ps;
    if (spare_ps < follower->resolution_ps) {
        blur->reads_are_tight = true;
        return "the last sample of a read may have come before its data";
    }
    bool has_room_for_two = spare_ps + follower->resolution_ps > device->bus.limits.ps[T_OE];
    if (steady_ps >= read->valid_ps + follower->resolution_ps ||
        (blur->reads_are_tight && blur->pauses_are_short && has_room_for_two))
        return "the samples may have joined two reads";
    return NULL;
}

static struct nor_seen look_at_dq(struct nor_follower *follower, const struct read *read)
{
    uint16_t probed = follower->probed[follower->read_group] & (read->byte_wide ? 0xFF : 0xFFFF);
    struct nor_dq_state dq = dq_before(&follower->dq_history, read->end_ps);
    return (struct nor_seen){
        .value = dq.lines.high & probed,
        .known = probed & ~dq.lines.unknown,
        .floating = dq.lines.floating & probed,
        .probed = probed,
        .doubt = follower->resolution_ps ? doubt_last_sample(follower, read, dq.since_ps) : NULL,
    };
}

/* DQ7 may turn true before the other bits do. */
static bool may_be_half_status(const struct nor_follower *follower, const struct read *read)
{
    const norsim_device *device = follower->device;
    return read->start_ps <= follower->progress.ended_ps ||
           read->end_ps - follower->resolution_ps <
               follower->progress.ended_ps + nor_delay_ps(&device->bus.limits, T_EOE);
}

/* A burst part that was configured before the cut gives words that the model knows nothing of. */
static bool may_be_unknown_burst(const struct nor_follower *follower)
{
    return follower->probed[NOR_LINES_CONTROL] & NORSIM_CLK && follower->cut.in_unknown_command &&
           follower->clock_has_run && !nor_bus_is_synchronous(&follower->device->bus);
}

/* A model makes a whole byte X. Two drivers make X only the bits in which they differ. */
static bool shows_two_drivers(struct nor_seen seen)
{
    uint16_t crossed = seen.probed & ~seen.known & ~seen.floating;
    return (crossed & 0x00FF && seen.known & 0x00FF) || (crossed & 0xFF00 && seen.known & 0xFF00);
}

static void read_array(struct nor_follower *follower, const struct read *read, struct nor_seen seen)
{
    if (shows_two_drivers(seen) && !(follower->probed[NOR_LINES_CONTROL] & NOR_LINE_HOST_DRIVES))
        nor_chip_report(&follower->device->chip, ID_CONTENTION,
                        "some bits of DQ were X when the read ended, so another driver was on it");
    if (may_be_unknown_burst(follower))
        return;
    if (is_aliased(follower, read->byte_wide) ||
        (follower->can_write && !nor_follow_decodes_commands(follower))) {
        nor_learnt_keep(&follower->learnt, read, seen);
        return;
    }
    const char *doubt = nor_cut_take_read(&follower->cut, read, seen);
    if (!doubt && follower->can_write && follower->blur.write_may_be_missing)
        doubt = too_coarse;
    seen.doubt = seen.doubt ? seen.doubt : doubt;
    if (nor_learnt_take_read(&follower->learnt, read, seen))
        follower->cut.may_poll = follower->cut.may_read_table = false;
}

/* Status and IDs have bits that no datasheet fixes, and a busy status register drives only DQ7. */
static bool lacks_data(const struct read *read, struct nor_seen seen)
{
    uint16_t lacking = seen.probed & ~seen.known;
    if (read->reading.source == SOURCE_STATUS_REGISTER)
        return lacking & (seen.value & NOR_DQ7 ? 0xFF : NOR_DQ7);
    if (read->reading.source == SOURCE_ARRAY)
        return lacking;
    return lacking & ~read->reading.unknown;
}

struct reading nor_follow_read(void *context, const struct read *as_begun, struct cycle *cycle)
{
    struct nor_follower *follower = context;
    struct chip *chip = &follower->device->chip;
    struct read read = *as_begun;
    struct nor_seen seen = look_at_dq(follower, &read);
    follower->reads_without_data += lacks_data(&read, seen);
    cycle->data = seen.value;
    cycle->data_unknown = ~seen.known;

    /* One read that comes long after the end is as good as any other. */
    bool is_settled = !may_be_half_status(follower, &read);
    if (nor_is_status(read.reading) || read.reading.source == SOURCE_ABORTING_CHIP) {
        is_settled = read.start_ps > nor_lead_deadline_ps(chip, read.address) &&
                     !follower->progress.last.is_valid;
        if (nor_progress_take_read(&follower->progress, &read, seen)) {
            follower->chip_has_changed = true;
            if (follower->resolution_ps && !is_settled)
                nor_cut_expect_polls(&follower->cut, read.address, seen);
        }
    }

    /* The read before may have taught the array this word since the bus fetched it. */
    if (follower->chip_has_changed || chip->faults.count > 0)
        read.reading = nor_chip_read(chip, read.address, read.byte_wide);
    else if (read.reading.source == SOURCE_ARRAY)
        read.reading.value = nor_array_location(&chip->array, read.address, read.byte_wide);
    if (read.reading.source == SOURCE_ARRAY && is_settled)
        read_array(follower, &read, seen);
    else if (read.reading.source == SOURCE_ID && !is_aliased(follower, read.byte_wide))
        nor_learnt_check_id(&follower->learnt, &read, seen);
    return read.reading;
}

/* ---- Writes ---- */

void nor_follow_write(void *context, const struct write *write)
{
    struct nor_follower *follower = context;
    if (!nor_follow_decodes_commands(follower)) {
        nor_log_drop_write(&follower->device->log, follower->device->chip.origin,
                           "not all of DQ7..DQ0 were recorded");
        return;
    }
    follower->write_address = write->address;
    uint64_t before = nor_cut_before_write(&follower->cut, write);
    nor_progress_take_write(&follower->progress, write);
    nor_cut_after_write(&follower->cut, before);
}

/* ---- Messages ---- */

static bool depends_on_place(enum message_id id)
{
    return id == ID_OVERWRITE || id == ID_SUSPENDED_SECTOR || id == ID_PROTECTED_SECTOR ||
           id == ID_UNDEFINED_DATA;
}

static bool depends_on_every_write(enum message_id id)
{
    return id == ID_BAD_SEQUENCE || id == ID_UNKNOWN_COMMAND || id == ID_WRONG_MODE ||
           id == ID_WRITE_WHILE_BUSY || id == ID_ERASE_CANCELLED || id == ID_UNKNOWN_ADDRESS ||
           id == ID_RESERVED_CONFIGURATION || id == ID_MERGED_WRITES || id == ID_READ_WHILE_BUSY ||
           id == ID_STATUS_AS_DATA || id == ID_STALE_STATUS || id == ID_UNCLEARED_STATUS ||
           depends_on_place(id);
}

static const char *doubt_overwrite(const struct nor_follower *follower)
{
    const char *doubt = nor_learnt_doubt(&follower->learnt, follower->write_address);
    if (follower->has_unprobed_data)
        return "not every data line was recorded";
    return doubt ? doubt : nor_learnt_doubt(&follower->learnt, follower->write_address ^ 1);
}

const char *nor_follow_weigh_message(void *context, enum message_id id, int64_t miss_ps)
{
    struct nor_follower *follower = context;
    if (nor_progress_overrules(&follower->progress, id) ||
        (id == ID_UNKNOWN_CONTROL && !follower->is_running))
        return NOR_LOG_DROP;
    if (miss_ps > 0 && miss_ps < follower->resolution_ps)
        return "that is within the resolution";
    if (follower->blur.writes_are_short && depends_on_every_write(id))
        return too_coarse;
    if (is_aliased(follower, nor_bus_is_byte_wide(&follower->device->bus)) && depends_on_place(id))
        return "not every address line was recorded";
    if (id == ID_OVERWRITE)
        return doubt_overwrite(follower);
    return nor_cut_excuse(&follower->cut, id);
}
