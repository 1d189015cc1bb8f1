/* Handles each whole cycle of the bus, and compares each read with what the recording shows. */
#include "replay/playback/playback.h"

/*
 * ---- A mode that a bad write may not have ended ----
 *
 * The model leaves autoselect or CFI for such a write, but a real chip may stay until F0h. The
 * table is kept, so that a read which fits it is not held against the array.
 */

static uint32_t table_start(const struct chip *chip, uint32_t address)
{
    return address & nor_sector_bits(&chip->geometry, address);
}

static bool shows_table(const struct chip *chip, uint32_t address)
{
    return nor_is_table(nor_chip_read(chip, table_start(chip, address), true));
}

static void keep_table(struct kept_mode *mode, const struct chip *chip, const struct write *write)
{
    for (uint32_t word = 0; word < TABLE_WORDS; word++)
        mode->words[word] = nor_chip_read(
            chip, table_start(chip, write->address) + (word << nor_chip_pin_shift(chip)),
            write->byte_wide);
}

/* Beyond the table, a chip that has stayed in the mode may show anything. */
static bool fits_kept_table(const struct kept_mode *mode, const struct chip *chip,
                            const struct read *read, struct recorded_dq seen)
{
    unsigned shift = nor_chip_pin_shift(chip);
    uint32_t word = (read->address - table_start(chip, read->address)) >> shift;
    if (word >= TABLE_WORDS || (shift && read->address % 2))
        return true;
    /* The word after the codes is the protection of a sector, which the model may not know. */
    return word == 2 || !((seen.value ^ mode->words[word].value) & seen.known & 0xFF &
                          ~mode->words[word].unknown);
}

/* ---- Reads ---- */

static struct dq_state dq_before(const struct dq_history *history, int64_t time_ps)
{
    unsigned index = history->newest;
    for (unsigned age = 1; age < DQ_HISTORY_STEPS && history->times_ps[index] > time_ps; age++)
        index = (index - 1) % DQ_HISTORY_STEPS;
    return history->before[index];
}

static const char *last_sample_uncertainty(struct nor_playback *playback, const struct read *read,
                                           int64_t steady_ps)
{
    const norsim_device *device = playback->device;
    struct undersampling *undersampling = &playback->undersampling;
    int64_t spare_ps = read->end_ps - read->valid_ps;
    if (spare_ps < playback->resolution_ps) {
        undersampling->reads_are_tight = true;
        return "the last sample of a read may have come before its data";
    }
    const int64_t *limit_ps = device->bus.limits.ps;
    if (nor_chip_has(&device->chip, NOR_HAS_PAGE_MODE) &&
        playback->resolution_ps > limit_ps[T_PACC] &&
        read->valid_ps - read->start_ps <= limit_ps[T_PACC] &&
        read->end_ps - read->start_ps < limit_ps[T_ACC] + playback->resolution_ps)
        return "the samples are too far apart to show every word of a page";
    bool has_room_for_two = spare_ps + playback->resolution_ps > limit_ps[T_OE];
    if (steady_ps >= read->valid_ps + playback->resolution_ps ||
        (undersampling->reads_are_tight && undersampling->pauses_are_short && has_room_for_two))
        return "the samples may have joined two reads";
    return NULL;
}

static struct recorded_dq look_at_dq(struct nor_playback *playback, const struct read *read)
{
    uint16_t probed = playback->probed[playback->read_group] & (read->byte_wide ? 0xFF : 0xFFFF);
    struct dq_state dq = dq_before(&playback->dq_history, read->end_ps);
    return (struct recorded_dq){
        .value = dq.lines.high & probed,
        .known = probed & ~dq.lines.unknown,
        .floating = dq.lines.floating & probed,
        .probed = probed,
        .uncertainty =
            playback->resolution_ps ? last_sample_uncertainty(playback, read, dq.since_ps) : NULL,
    };
}

/* DQ7 may turn true before the other bits do, and samples cannot show when outputs have settled. */
static bool may_be_half_status(const struct nor_playback *playback, const struct read *read)
{
    const norsim_device *device = playback->device;
    int64_t settle_ps = playback->resolution_ps ? device->chip.part->times.settle_ps : 0;
    return read->start_ps <= playback->tracker.ended_ps + settle_ps ||
           read->end_ps - playback->resolution_ps <
               playback->tracker.ended_ps + nor_delay_ps(&device->bus.limits, T_EOE);
}

/* If bursts were configured before the recording began, the model cannot predict their words. */
static bool may_be_unknown_burst(const struct nor_playback *playback)
{
    return playback->probed[NOR_LINES_CONTROL] & NORSIM_CLK && playback->start.in_unknown_command &&
           playback->clock_has_run && !nor_bus_is_synchronous(&playback->device->bus);
}

/*
 * A simulation model drives X on a whole byte, or on all but DQ7 and DQ6 while its outputs settle.
 * Contention makes X only the bits that differ.
 */
static bool shows_two_drivers(const struct chip *chip, struct recorded_dq seen)
{
    if (chip->part->times.settle_ps && seen.known == (NOR_DQ7 | NOR_DQ6))
        return false;
    uint16_t crossed = seen.probed & ~seen.known & ~seen.floating;
    return (crossed & 0x00FF && seen.known & 0x00FF) || (crossed & 0xFF00 && seen.known & 0xFF00);
}

static void read_array(struct nor_playback *playback, const struct read *read,
                       struct recorded_dq seen)
{
    struct kept_mode *mode = &playback->kept_mode;
    if (shows_two_drivers(&playback->device->chip, seen) &&
        !(playback->probed[NOR_LINES_CONTROL] & NOR_LINE_HOST_DRIVES))
        nor_log_at(&playback->device->log, nor_read_origin(read), ID_CONTENTION,
                   "some bits of DQ were X when the read ended, so another driver was on it");
    if (may_be_unknown_burst(playback))
        return;
    if (nor_playback_is_aliased(playback, read->byte_wide) ||
        (playback->can_write && !nor_playback_decodes_commands(playback))) {
        nor_inferred_keep(&playback->inferred, read, seen);
        return;
    }
    const char *uncertainty = nor_start_take_read(&playback->start, read, seen);
    if (!uncertainty && playback->can_write && playback->undersampling.write_may_be_missing)
        uncertainty = NOR_TOO_COARSE;
    if (mode->may_be_kept && fits_kept_table(mode, &playback->device->chip, read, seen))
        uncertainty = "the chip may have stayed in its mode";
    else if (!seen.uncertainty)
        mode->may_be_kept = false;
    bool is_certain = !seen.uncertainty;
    seen.uncertainty = is_certain ? uncertainty : seen.uncertainty;
    if (nor_inferred_take_read(&playback->inferred, read, seen) && is_certain)
        nor_start_confirm_array(&playback->start, read);
}

/* The model shows a register or a table only because of the writes that it has seen. */
static const char *mode_uncertainty(const struct nor_playback *playback)
{
    if (playback->undersampling.write_may_be_missing)
        return NOR_TOO_COARSE;
    return playback->start.write_may_be_data
               ? "the command may have been the data of an earlier command"
               : NULL;
}

static void read_register(struct nor_playback *playback, const struct read *read,
                          struct recorded_dq seen)
{
    enum source source = read->reading.source;
    seen.uncertainty = seen.uncertainty ? seen.uncertainty : mode_uncertainty(playback);
    if (source == SOURCE_STATUS_REGISTER &&
        nor_status_watch_take_read(&playback->status_watch, read, seen))
        nor_inferred_forget(&playback->inferred, "the chip has reported a failure");
    if ((source == SOURCE_ID || source == SOURCE_CFI) &&
        !nor_playback_is_aliased(playback, read->byte_wide))
        nor_identity_take_read(&playback->identity, read, seen);
}

/* Status and IDs have unspecified bits, and a busy status register drives only DQ7. */
static bool lacks_data(const struct read *read, struct recorded_dq seen)
{
    uint16_t lacking = seen.probed & ~seen.known;
    if (read->reading.source == SOURCE_STATUS_REGISTER)
        return lacking & (seen.value & NOR_DQ7 ? 0xFF : NOR_DQ7);
    if (read->reading.source == SOURCE_ARRAY)
        return lacking;
    return lacking & ~read->reading.unknown;
}

struct reading nor_replay_read(void *context, const struct read *as_begun, struct cycle *cycle)
{
    struct nor_playback *playback = context;
    struct chip *chip = &playback->device->chip;
    struct read read = *as_begun;
    struct recorded_dq seen = look_at_dq(playback, &read);
    playback->reads_without_data += lacks_data(&read, seen);
    cycle->data = seen.value;
    cycle->data_unknown = ~seen.known;
    read.cycle = *cycle;
    if (nor_start_before_read(&playback->start, &read, seen)) {
        playback->chip_has_changed = true;
        read.reading = nor_chip_read(chip, read.address, read.byte_wide);
    }

    /* The poll that finds the end holds valid data only if it began after the deadline. */
    bool is_settled = !may_be_half_status(playback, &read);
    if (nor_is_status(read.reading) || read.reading.source == SOURCE_ABORTING_CHIP) {
        is_settled = read.start_ps > nor_replayed_deadline_ps(chip, read.address) &&
                     !playback->tracker.last.is_valid;
        playback->chip_has_changed |= nor_tracker_take_read(&playback->tracker, &read, seen);
    }

    /* The previous read may have stored this word in the array since the bus fetched it. */
    if (playback->chip_has_changed || chip->faults.count > 0)
        read.reading = nor_chip_read(chip, read.address, read.byte_wide);
    else if (read.reading.source == SOURCE_ARRAY)
        read.reading.value = nor_array_location(&chip->array, read.address, read.byte_wide);
    if (read.reading.source == SOURCE_ARRAY && is_settled)
        read_array(playback, &read, seen);
    else if (read.reading.source != SOURCE_ARRAY && !may_be_unknown_burst(playback))
        read_register(playback, &read, seen);
    return read.reading;
}

/* The bus may still hold a reading that it fetched before the last read ended the work. */
bool nor_replay_work_may_have_ended(const struct nor_playback *playback)
{
    return playback->chip_has_changed || nor_tracker_suspend_is_unproved(&playback->tracker) ||
           nor_tracker_work_may_have_ended(&playback->tracker, playback->step_ps);
}

/* The bus asks as the address moves on, which is before the read of the first word is handled. */
bool nor_replay_may_read_page(void *context)
{
    const struct nor_playback *playback = context;
    const struct poll *last = &playback->tracker.last;
    struct nor_lines dq = dq_before(&playback->dq_history, playback->step_ps).lines;
    bool dq7_has_turned = last->is_valid && !playback->tracker.pin_shows_busy &&
                          (dq.high ^ last->expected) & ~dq.unknown & NOR_DQ7;
    return dq7_has_turned || nor_replay_work_may_have_ended(playback);
}

/* ---- Writes ---- */

bool nor_replay_holds_guess(void *context, uint32_t address)
{
    const struct nor_playback *playback = context;
    return nor_inferred_uncertainty(&playback->inferred, address) != NULL;
}

/* The last write of a buffer names only its sector, so each of its locations is looked at. */
static void note_location(struct nor_playback *playback, const struct write *write)
{
    const struct chip *chip = &playback->device->chip;
    if (!chip->part->buffer_bytes ||
        !nor_chip_standing(chip, nor_chip_die_at(chip, write->address)).command)
        playback->overwrite_uncertainty = NULL;
    for (unsigned byte = 0; byte < (write->byte_wide ? 1 : 2); byte++)
        if (!playback->overwrite_uncertainty)
            playback->overwrite_uncertainty =
                nor_inferred_uncertainty(&playback->inferred, write->address + byte);
}

enum write_result nor_replay_write(void *context, const struct write *write)
{
    struct nor_playback *playback = context;
    if (!nor_playback_decodes_commands(playback)) {
        nor_log_drop_write(&playback->device->log, nor_write_origin(write),
                           "not all of DQ7..DQ0 were recorded");
        return WRITE_REJECTED;
    }
    note_location(playback, write);
    if (!nor_start_before_write(&playback->start, write)) {
        nor_log_drop_write(&playback->device->log, nor_write_origin(write),
                           "it seems to be data of a command that began before the recording");
        nor_start_after_write(&playback->start, write, WRITE_REJECTED);
        return WRITE_REJECTED;
    }
    struct chip *chip = &playback->device->chip;
    bool showed_table = shows_table(chip, write->address);
    if (showed_table)
        keep_table(&playback->kept_mode, chip, write);
    enum write_result result = nor_tracker_take_write(&playback->tracker, write);
    nor_start_after_write(&playback->start, write, result);
    bool shows_no_table = !shows_table(chip, write->address);
    if (result == WRITE_COMPLETES_COMMAND)
        playback->kept_mode.may_be_kept = false;
    else if (showed_table && shows_no_table && !nor_chip_has_status_register(chip))
        playback->kept_mode.may_be_kept = true;
    if (shows_no_table)
        nor_identity_judge(&playback->identity, false);
    return result;
}
