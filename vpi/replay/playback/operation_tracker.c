/*
 * Ends the model's programs and erases when the recorded chip's end.
 *
 * The model says what status a busy chip would show, and the recording says what this chip did
 * show. When the two differ, or RY/BY# rises, the operation has ended. Otherwise the next write
 * that a busy chip would refuse is taken as proof that it had ended, unless the chip was seen busy
 * just before, or the operation has only just begun. So are reads that no host would poll with.
 * Where an error releases RY/BY# too, its rise leaves open how the operation ended, and the next
 * reads or the next write decide that.
 *
 * A read whose last sample may have come too soon proves nothing, since the bus may still hold the
 * data of the program.
 */
#include "replay/playback/playback.h"

/* A driver that writes this soon after a busy status has not waited, however fast the chip is. */
#define JUST_NOW_PS NOR_US

enum { AMD_RESET = 0xF0, MOST_MOVES_OF_POLLS = 3 };

/* The chip may have stopped long before a poll showed that, and so have more work left. */
static void count_suspends(struct operation_tracker *tracker, const struct event *event)
{
    const struct operation_times *times = &tracker->chip->part->times;
    bool erases = nor_is_erase(event->operation->kind);
    if (event->kind == EVENT_OPERATION_STARTED)
        tracker->unseen_suspend_ps[erases] = 0;
    else if (event->kind == EVENT_OPERATION_SUSPENDED)
        tracker->unseen_suspend_ps[erases] +=
            (erases ? times->erase_suspend : times->program_suspend).maximum_ps +
            2 * tracker->resolution_ps;
}

/*
 * Without a status register, a suspended program looks like one that has ended: either raises
 * RY/BY# and stops the toggling. Datasheets give no minimum time, so half of a typical one is used.
 * A program that ends even sooner counts as suspended until the resume, a read of its word, or the
 * next fall of RY/BY#.
 */
static void note_program_suspend(struct operation_tracker *tracker, const struct event *event)
{
    const struct operation_times *times = &tracker->chip->part->times;
    int64_t typical_ps = nor_later(times->word_program.typical_ps, times->byte_program.typical_ps);
    tracker->program_may_have_ended[event->operation->die] =
        !nor_chip_has_status_register(tracker->chip) &&
        nor_chip_now(tracker->chip) - event->operation->started_ps >= typical_ps / 2;
}

static void on_event(void *context, const struct event *event)
{
    struct operation_tracker *tracker = context;
    const struct cycle *cycle = event->origin.cycle;
    if (event->operation)
        count_suspends(tracker, event);
    if (event->kind == EVENT_OPERATION_STARTED || event->kind == EVENT_OPERATION_RESUMED)
        tracker->may_have_missed_end = false;
    if (event->operation && event->kind == EVENT_OPERATION_SUSPENDED &&
        !nor_is_erase(event->operation->kind))
        note_program_suspend(tracker, event);
    if (event->operation &&
        (event->kind == EVENT_OPERATION_STARTED || event->kind == EVENT_OPERATION_ENDED))
        tracker->program_may_have_ended[event->operation->die] = false;
    if (event->kind == EVENT_OPERATION_SUSPENDED)
        tracker->suspended_ps = nor_chip_now(tracker->chip);
    if (event->kind == EVENT_BUFFER_UNAVAILABLE)
        tracker->wants_buffer = true;
    if (event->kind == EVENT_STATE_ENTERED && cycle && cycle->kind == CYCLE_WRITE)
        tracker->last.is_valid = false;
}

void nor_tracker_init(struct operation_tracker *tracker, struct chip *chip,
                      const struct limits *limits)
{
    *tracker = (struct operation_tracker){
        .chip = chip,
        .listener = {on_event, .context = tracker},
        .shortest_work_ps = nor_has_parameter(limits, T_BUSY) ? limits->ps[T_BUSY] : JUST_NOW_PS,
        .access_ps = limits->ps[T_ACC],
        .suspended_ps = NOR_LONG_AGO,
        .ended_ps = NOR_LONG_AGO};
    nor_chip_listen(chip, &tracker->listener);
}

static int64_t deadline_ps(const struct operation_tracker *tracker)
{
    return nor_replayed_deadline_ps(tracker->chip, tracker->address);
}

static uint16_t failure_bits(const struct operation_tracker *tracker)
{
    const struct poll *last = &tracker->last;
    bool is_same_die = nor_chip_die_at(tracker->chip, last->address) ==
                       nor_chip_die_at(tracker->chip, tracker->address);
    return last->is_valid && is_same_die ? last->failure_bits : 0;
}

static const struct operation_info *running_operation(const struct operation_tracker *tracker)
{
    return nor_chip_running_operation(tracker->chip,
                                      nor_chip_die_at(tracker->chip, tracker->address));
}

/* A status register is decoded whenever it is read, and so needs no report here. */
static void end_operation(struct operation_tracker *tracker, enum replayed_ending ending)
{
    if (ending == REPLAY_OP_FAILED && !nor_chip_has_status_register(tracker->chip))
        nor_report_failure_flags(tracker->chip, tracker->at, running_operation(tracker),
                                 failure_bits(tracker));
    nor_replayed_end_work(tracker->chip, tracker->at, tracker->address, ending);
    tracker->last.is_valid = tracker->has_warned = false;
    tracker->pin_shows_busy &= nor_replayed_find_work(tracker->chip, &(uint32_t){0});
    tracker->ended_ps = tracker->at.time_ps;
}

static void check_overtime(struct operation_tracker *tracker, int64_t busy_ps)
{
    struct chip *chip = tracker->chip;
    int64_t over_ps = busy_ps - deadline_ps(tracker);
    if (over_ps <= tracker->resolution_ps || tracker->has_warned)
        return;
    const struct operation_info *operation = running_operation(tracker);
    if (operation && over_ps <= tracker->resolution_ps +
                                    tracker->unseen_suspend_ps[nor_is_erase(operation->kind)])
        return;
    tracker->has_warned = true;
    nor_log_at(chip->log, tracker->at, ID_OVERTIME,
               "the chip was still busy (%s) %s beyond the maximum time of %s", chip->state_label,
               nor_text_ns(over_ps).text, chip->part->name);
}

/* The dies share RY/BY#, so it says nothing of one die while another may be working. */
static bool pin_shows_die_busy(const struct operation_tracker *tracker, uint32_t address)
{
    struct chip *chip = tracker->chip;
    for (unsigned die = 0; die < chip->dies; die++)
        if (die != nor_chip_die_at(chip, address) &&
            nor_replayed_is_working(chip, die * nor_chip_die_bytes(chip)) &&
            !nor_replayed_has_ended(chip, die * nor_chip_die_bytes(chip)))
            return false;
    return tracker->pin_shows_busy && !tracker->pin_may_be_of_other_die;
}

/* A resume starts nothing if the program had ended before its suspend. */
static bool has_just_begun(const struct operation_tracker *tracker, uint32_t address,
                           int64_t since_ps)
{
    return nor_replayed_has_just_begun(tracker->chip, address, since_ps) &&
           !tracker->program_may_have_ended[nor_chip_die_at(tracker->chip, address)];
}

static bool is_known_to_be_busy(const struct operation_tracker *tracker, uint32_t address,
                                int64_t time_ps)
{
    struct chip *chip = tracker->chip;
    const struct poll *last = &tracker->last;
    if (nor_replayed_has_ended(chip, address))
        return false;
    return pin_shows_die_busy(tracker, address) ||
           (last->is_valid && last->shows_busy && time_ps - last->end_ps < JUST_NOW_PS &&
            nor_chip_die_at(chip, last->address) == nor_chip_die_at(chip, address)) ||
           has_just_begun(tracker, address, time_ps - tracker->shortest_work_ps);
}

static bool seems_busy(const struct operation_tracker *tracker)
{
    return is_known_to_be_busy(tracker, tracker->address, tracker->at.time_ps);
}

static bool has_short_programs(const struct chip *chip)
{
    return chip->part->times.word_program.typical_ps < chip->part->times.program_suspend.maximum_ps;
}

static bool has_suspended_program(const struct chip *chip, uint32_t address)
{
    const struct operation_info *operation =
        nor_chip_suspended_operation(chip, nor_chip_die_at(chip, address));
    return operation && !nor_is_erase(operation->kind) && !nor_chip_has_status_register(chip);
}

static bool may_have_outrun_suspend(const struct operation_tracker *tracker, uint32_t address)
{
    return has_suspended_program(tracker->chip, address) &&
           tracker->program_may_have_ended[nor_chip_die_at(tracker->chip, address)];
}

bool nor_tracker_suspend_is_unproved(const struct operation_tracker *tracker)
{
    const struct chip *chip = tracker->chip;
    for (uint32_t die = 0; die < chip->part->size_bytes; die += nor_chip_die_bytes(chip))
        if (may_have_outrun_suspend(tracker, die))
            return true;
    return false;
}

bool nor_tracker_work_may_have_ended(const struct operation_tracker *tracker, int64_t time_ps)
{
    struct chip *chip = tracker->chip;
    for (uint32_t die = 0; die < chip->part->size_bytes; die += nor_chip_die_bytes(chip))
        if (nor_replayed_is_working(chip, die) && !is_known_to_be_busy(tracker, die, time_ps))
            return true;
    return false;
}

/* Most chips that have failed hold RY/BY# low until they are reset, and DQ5 may never be read. */
static bool has_failed(const struct operation_tracker *tracker, bool is_being_reset)
{
    const struct poll *last = &tracker->last;
    bool is_pin_low = pin_shows_die_busy(tracker, tracker->address);
    if (nor_replayed_has_ended(tracker->chip, tracker->address))
        return is_being_reset && failure_bits(tracker);
    if (failure_bits(tracker) &&
        (last->shows_busy || is_pin_low || (is_being_reset && last->has_toggled)))
        return true;
    return is_pin_low && tracker->at.time_ps > deadline_ps(tracker) &&
           !nor_chip_has(tracker->chip, NOR_QUIRK_ERRORS_RELEASE_READY) &&
           (is_being_reset || nor_replayed_expects_failure(tracker->chip, tracker->address));
}

static void assume_end(struct operation_tracker *tracker, const char *event)
{
    struct chip *chip = tracker->chip;
    int64_t early_ps = deadline_ps(tracker) - tracker->at.time_ps;
    if (early_ps > 0 && deadline_ps(tracker) != NOR_NEVER)
        nor_log_uncertain(
            chip->log, tracker->at, ID_WRITE_WHILE_BUSY,
            "nothing shows that the %s had ended before %s, and %s may take %s longer",
            chip->state_label, event, chip->part->name, nor_text_ns(early_ps).text);
    end_operation(tracker, REPLAY_OP_SUCCEEDED);
}

static void assume_end_before_suspend(struct operation_tracker *tracker, const char *event)
{
    nor_log_uncertain(tracker->chip->log, tracker->at, ID_WRONG_MODE,
                      "nothing shows whether the program had ended before its suspend took effect; "
                      "if it had not, %s came while it was suspended",
                      event);
    nor_replayed_end_suspended(tracker->chip, tracker->at, tracker->address);
    tracker->ended_ps = tracker->at.time_ps;
}

/* ---- Status ---- */

/* The bits that the datasheet fixes and the recording shows. */
static uint16_t comparable_bits(const struct read *read, struct recorded_dq seen)
{
    return seen.known & ~read->reading.unknown;
}

/* DQ7 turns true, DQ6 stops toggling, or DQ5 or a buffer's DQ1 rises while DQ6 goes on. */
static enum replayed_ending read_toggle_bits(struct operation_tracker *tracker,
                                             const struct read *read, struct poll *poll)
{
    struct chip *chip = tracker->chip;
    const struct poll *last = &tracker->last;
    const struct operation_info *operation = running_operation(tracker);
    enum operation_kind kind = operation ? operation->kind : OPERATION_NONE;
    uint16_t comparable =
        comparable_bits(read, poll->seen) & (kind == OPERATION_BLANK_CHECK ? ~NOR_DQ7 : 0xFFFF);
    uint16_t differing = (poll->seen.value ^ poll->expected) & comparable;
    bool has_pair = last->is_valid && !last->seen.uncertainty;
    bool should_toggle = has_pair && (poll->expected ^ last->expected) & poll->seen.known &
                                         last->seen.known & NOR_DQ6;
    bool is_repeat = has_pair && last->address == poll->address;
    bool has_ended = nor_replayed_has_ended(chip, read->address);

    poll->has_toggled = should_toggle && (poll->seen.value ^ last->seen.value) & NOR_DQ6;
    poll->failure_bits =
        differing & (kind == OPERATION_BUFFER_PROGRAM ? NOR_DQ5 | NOR_DQ1 : NOR_DQ5);
    if (differing & NOR_DQ7 || (should_toggle && !poll->has_toggled) ||
        (has_ended && !poll->failure_bits))
        return REPLAY_OP_SUCCEEDED;
    /*
     * At any other address, the data may have the DQ7 of a busy chip. After a poll that the
     * samples have spoilt, DQ6 may have stopped unseen, ahead of DQ7.
     */
    poll->shows_busy = comparable & NOR_DQ7 && !has_ended &&
                       (poll->has_toggled || !last->is_valid) &&
                       (nor_replayed_changes(chip, read->address) ||
                        (is_repeat && poll->has_toggled && last->has_toggled));
    bool is_status = is_repeat || poll->shows_busy || pin_shows_die_busy(tracker, read->address);
    if (poll->has_toggled && poll->failure_bits & last->failure_bits && is_status)
        return REPLAY_OP_FAILED;
    /* This read may be data that looks like a toggle, so only the previous one proves "busy". */
    if (poll->has_toggled && is_repeat && !last->failure_bits)
        check_overtime(tracker, last->start_ps);
    /* Data from different addresses can mimic the flags, but then the other bits change too. */
    bool is_data = has_pair && !is_status &&
                   (poll->seen.value ^ last->seen.value) & ~(NOR_DQ6 | NOR_DQ5 | NOR_DQ3 | NOR_DQ2);
    return is_data && (poll->start_ps > deadline_ps(tracker) ||
                       poll->failure_bits & last->failure_bits)
               ? REPLAY_OP_SUCCEEDED
               : REPLAY_OP_RUNNING;
}

/* SR7 means ready. In a factory program, SR0 low means ready for more. */
static enum replayed_ending read_status_register(struct operation_tracker *tracker,
                                                 struct poll *poll)
{
    const struct chip *chip = tracker->chip;
    uint16_t set = poll->seen.value & poll->seen.known;
    if (set & NOR_DQ7)
        return nor_ending_of_status(chip, set);
    bool is_streaming = nor_chip_standing(chip, nor_chip_die_at(chip, poll->address)).is_streaming;
    if (is_streaming && poll->seen.known & ~set & NOR_DQ0)
        return REPLAY_OP_SUCCEEDED;
    poll->shows_busy = poll->seen.known & (is_streaming ? NOR_DQ0 : NOR_DQ7);
    if (poll->shows_busy)
        check_overtime(tracker, poll->start_ps);
    return REPLAY_OP_RUNNING;
}

/* Status does not come in pages. Where the samples prove nothing, the addresses still may. */
static bool is_no_poll(const struct operation_tracker *tracker, const struct poll *poll)
{
    bool is_in_page = poll->moves > 0 && poll->start_ps == tracker->last.end_ps &&
                      poll->end_ps - poll->start_ps + tracker->resolution_ps < tracker->access_ps;
    return is_in_page || (poll->seen.uncertainty && poll->moves > MOST_MOVES_OF_POLLS);
}

static bool take_poll(struct operation_tracker *tracker, const struct read *read,
                      struct recorded_dq seen)
{
    struct poll *last = &tracker->last;
    /* Each die toggles by itself. */
    last->is_valid &= nor_chip_die_at(tracker->chip, last->address) ==
                      nor_chip_die_at(tracker->chip, read->address);
    struct poll poll = {.is_valid = true,
                        .moves =
                            last->is_valid && last->address != read->address ? last->moves + 1 : 0,
                        .address = read->address,
                        .expected = read->reading.value,
                        .seen = seen,
                        .start_ps = read->start_ps,
                        .end_ps = tracker->at.time_ps};
    enum replayed_ending ending = seen.uncertainty         ? REPLAY_OP_RUNNING
                                  : read->reading.toggling ? read_toggle_bits(tracker, read, &poll)
                                                           : read_status_register(tracker, &poll);
    bool has_moved_on = read->reading.toggling && is_no_poll(tracker, &poll);
    *last = poll;
    tracker->may_have_seen_end &= !poll.shows_busy;
    tracker->may_have_missed_end =
        !poll.shows_busy && (seen.uncertainty || tracker->may_have_missed_end);
    if (ending != REPLAY_OP_RUNNING)
        end_operation(tracker, ending);
    else if (has_moved_on && !seems_busy(tracker))
        assume_end(tracker, "this read");
    else
        return false;
    return true;
}

/* An operation that was told to suspend may have ended instead: its sector then reads as erased. */
static bool contradicts_suspend(const struct operation_tracker *tracker, struct read read,
                                struct recorded_dq seen)
{
    if (!nor_replayed_is_suspended(tracker->chip, read.address) || seen.uncertainty)
        return false;
    read.reading = nor_chip_read(tracker->chip, read.address, read.byte_wide);
    uint16_t differing = (seen.value ^ read.reading.value) & comparable_bits(&read, seen);
    uint16_t suspend_bits =
        read.reading.toggling ? NOR_DQ5 : read.reading.value & (NOR_DQ6 | NOR_DQ2);
    return nor_is_status(read.reading) && seen.value & NOR_DQ7 && differing & suspend_bits;
}

/*
 * A word that has its new value shows that the program has ended. One that lacks a 0 of that value
 * shows that it is suspended, once the outputs have settled.
 */
static bool shows_programmed_word(struct operation_tracker *tracker, const struct read *read,
                                  struct recorded_dq seen)
{
    struct chip *chip = tracker->chip;
    uint16_t data;
    if (seen.uncertainty || !has_suspended_program(chip, read->address) ||
        nor_chip_read(chip, read->address, read->byte_wide).source != SOURCE_ABORTING_CHIP ||
        !nor_replayed_find_loaded(chip, read->address, &data))
        return false;
    uint16_t old = nor_array_location(&chip->array, read->address, read->byte_wide);
    uint16_t may_be_one = seen.value | (seen.probed & ~seen.known);
    if (may_be_one & ~data && read->reading.source == SOURCE_ABORTING_CHIP &&
        read->start_ps > tracker->ended_ps + chip->part->times.settle_ps)
        tracker->program_may_have_ended[nor_chip_die_at(chip, read->address)] = false;
    return seen.known == seen.probed && seen.value == (old & data & seen.probed) &&
           old & ~data & seen.probed;
}

/* The busy model refused a write buffer that the recorded chip has granted, so ask again. */
static void repeat_buffer_request(struct operation_tracker *tracker)
{
    struct write request = tracker->last_write;
    request.end_ps = tracker->at.time_ps;
    nor_replayed_write(tracker->chip, &request);
    tracker->wants_buffer = false;
}

/* The model latched its status before this read showed that the operation had ended. */
static void drop_latched_status(const struct operation_tracker *tracker)
{
    if (nor_chip_tracks_reads(tracker->chip))
        nor_chip_track_read(tracker->chip, tracker->at.time_ps, false, tracker->address);
}

bool nor_tracker_take_read(struct operation_tracker *tracker, const struct read *read,
                           struct recorded_dq seen)
{
    bool is_working = nor_replayed_is_working(tracker->chip, read->address);
    tracker->at = nor_read_origin(read);
    tracker->address = read->address;
    if (is_working && !nor_is_status(read->reading)) {
        if (!seems_busy(tracker))
            assume_end(tracker, "this read");
        return !nor_replayed_is_working(tracker->chip, read->address);
    }
    bool changed = is_working && take_poll(tracker, read, seen);
    if (changed)
        drop_latched_status(tracker);
    if (changed && tracker->wants_buffer)
        repeat_buffer_request(tracker);
    if (!(nor_is_status(read->reading) && contradicts_suspend(tracker, *read, seen)) &&
        !shows_programmed_word(tracker, read, seen))
        return changed;
    nor_replayed_end_suspended(tracker->chip, tracker->at, read->address);
    drop_latched_status(tracker);
    tracker->ended_ps = tracker->at.time_ps;
    return true;
}

/* ---- Pins ---- */

/* Returns whether it has ended any operation. */
static bool end_all_work(struct operation_tracker *tracker, bool pin_has_risen)
{
    struct chip *chip = tracker->chip;
    bool may_be_error = pin_has_risen && nor_chip_has(chip, NOR_QUIRK_ERRORS_RELEASE_READY);
    bool found = false;
    uint32_t first;
    nor_replayed_find_work(chip, &first);
    /* The model may just have suspended the other die, which was the one that held the pin low. */
    bool was_seen_busy = pin_shows_die_busy(tracker, first) &&
                         tracker->at.time_ps > tracker->suspended_ps + tracker->resolution_ps;
    for (unsigned die = 0; die < chip->dies; die++) {
        tracker->address = die * nor_chip_die_bytes(chip);
        while (nor_replayed_is_working(chip, tracker->address)) {
            bool fails = !pin_has_risen && has_failed(tracker, false);
            if (was_seen_busy && !fails && !nor_replayed_has_ended(chip, tracker->address))
                check_overtime(tracker, tracker->at.time_ps);
            tracker->last.is_valid &= !may_be_error;
            if (may_be_error && nor_replayed_note_end(chip, tracker->address, tracker->at.time_ps))
                break;
            end_operation(tracker, fails ? REPLAY_OP_FAILED : REPLAY_OP_SUCCEEDED);
            found = true;
        }
    }
    return found;
}

bool nor_tracker_take_ready_pin(struct operation_tracker *tracker, int64_t time_ps, bool is_low)
{
    tracker->at = (struct origin){.time_ps = time_ps};
    bool ends = tracker->pin_shows_busy && !is_low && end_all_work(tracker, true);
    tracker->pin_shows_busy = is_low;
    tracker->has_ready_pin |= is_low;
    tracker->pin_may_be_of_other_die = is_low && tracker->chip->dies > 1 && !tracker->chip->busy;
    return ends;
}

bool nor_tracker_take_unexpected_work(struct operation_tracker *tracker, int64_t time_ps)
{
    struct chip *chip = tracker->chip;
    bool found = false;
    if (chip->busy)
        return false;
    for (uint32_t die = 0; die < chip->part->size_bytes; die += nor_chip_die_bytes(chip)) {
        if (!has_suspended_program(chip, die))
            continue;
        nor_replayed_end_suspended(chip, (struct origin){.time_ps = time_ps}, die);
        tracker->ended_ps = time_ps;
        found = true;
    }
    return found;
}

bool nor_tracker_before_abort(struct operation_tracker *tracker, int64_t time_ps, const char *event)
{
    bool changed = false;
    tracker->at = (struct origin){.time_ps = time_ps};
    for (; nor_replayed_find_work(tracker->chip, &tracker->address); changed = true) {
        if (has_failed(tracker, false)) {
            end_operation(tracker, REPLAY_OP_FAILED);
            continue;
        }
        if (pin_shows_die_busy(tracker, tracker->address))
            check_overtime(tracker, tracker->at.time_ps);
        if (tracker->pin_shows_busy || seems_busy(tracker))
            break;
        assume_end(tracker, event);
    }
    /* Where programs mostly outlast the latency, the host must allow for one that is suspended. */
    for (unsigned die = 0; has_short_programs(tracker->chip) && die < tracker->chip->dies; die++) {
        tracker->address = die * nor_chip_die_bytes(tracker->chip);
        if (may_have_outrun_suspend(tracker, tracker->address)) {
            assume_end_before_suspend(tracker, event);
            changed = true;
        }
    }
    tracker->last.is_valid = tracker->has_warned = tracker->wants_buffer = false;
    return changed;
}

const char *nor_tracker_uncertainty_of_work(struct operation_tracker *tracker, int64_t time_ps)
{
    tracker->at = (struct origin){.time_ps = time_ps};
    if (!nor_replayed_find_work(tracker->chip, &tracker->address) || has_failed(tracker, false))
        return NOR_LOG_DROP;
    if (seems_busy(tracker))
        return NULL;
    return time_ps < deadline_ps(tracker) ? "nothing shows whether it had ended" : NOR_LOG_DROP;
}

void nor_tracker_conclude(struct operation_tracker *tracker, int64_t time_ps)
{
    tracker->at = (struct origin){.time_ps = time_ps};
    /* The read in which an operation ends can mix the DQ7 of status with the DQ5 of data. */
    if (failure_bits(tracker) && !tracker->pin_shows_busy)
        tracker->failure_uncertainty = "no second read confirms it";
    end_all_work(tracker, false);
    tracker->failure_uncertainty = NULL;
    tracker->pin_shows_busy = false;
}

/* ---- Writes ---- */

/*
 * Toggle-bit status is not latched, so the chip may have shown the host its end after the last
 * sample of a poll. A host that has just sent the command, or that now resets, has not seen that.
 */
static bool may_have_ended_in_poll(const struct operation_tracker *tracker, bool is_reset)
{
    return tracker->resolution_ps && !is_reset && !nor_chip_has_status_register(tracker->chip) &&
           !pin_shows_die_busy(tracker, tracker->address) &&
           !has_just_begun(tracker, tracker->address, tracker->last.end_ps - JUST_NOW_PS);
}

/*
 * Ends an operation that has failed or is past its deadline. Returns whether one is left that may
 * have ended unseen.
 */
static bool settle_before_write(struct operation_tracker *tracker, const struct write *write)
{
    bool is_reset =
        (write->data & 0xFF) == AMD_RESET && !nor_chip_has_status_register(tracker->chip);
    if (!nor_replayed_is_working(tracker->chip, tracker->address))
        return false;
    if (has_failed(tracker, is_reset))
        end_operation(tracker, REPLAY_OP_FAILED);
    else if (seems_busy(tracker) && !may_have_ended_in_poll(tracker, is_reset))
        return false;
    else if (tracker->at.time_ps >= deadline_ps(tracker))
        end_operation(tracker, REPLAY_OP_SUCCEEDED);
    else if (tracker->may_have_missed_end &&
             nor_chip_classify_busy_write(tracker->chip, write) == BUSY_WRITE_RESETS)
        assume_end(tracker, "this write");
    return nor_replayed_is_working(tracker->chip, tracker->address);
}

/* The host has not asked again for the buffer that the model refused, and no poll proves it wrong.
 */
static bool goes_on_with_buffer(const struct operation_tracker *tracker, const struct write *write)
{
    const struct poll *last = &tracker->last;
    bool saw_refusal =
        last->is_valid && last->shows_busy && last->end_ps > tracker->last_write.end_ps;
    return tracker->wants_buffer && !saw_refusal &&
           nor_chip_classify_busy_write(tracker->chip, write) != BUSY_WRITE_WAITS;
}

/* Whether the host's latest cycle was a poll, or a write such as a suspend. */
static bool was_waiting(const struct operation_tracker *tracker)
{
    return tracker->last.end_ps > tracker->last_write.end_ps ||
           nor_chip_classify_busy_write(tracker->chip, &tracker->last_write) == BUSY_WRITE_WAITS;
}

/* The codes that begin a program, an erase, a write buffer or bypass. */
static bool begins_more_work(const struct write *write)
{
    uint8_t code = write->data & 0xFF;
    return code == 0xA0 || code == 0x80 || code == 0x25 || code == 0x20;
}

enum write_result nor_tracker_take_write(struct operation_tracker *tracker,
                                         const struct write *write)
{
    struct write attempt = *write;
    bool takes_buffer = goes_on_with_buffer(tracker, write);
    tracker->at = nor_write_origin(write);
    tracker->address = write->address;
    attempt.is_tentative = settle_before_write(tracker, write);
    if (attempt.is_tentative && was_waiting(tracker))
        tracker->may_have_seen_end = true;
    if (takes_buffer && attempt.is_tentative)
        assume_end(tracker, "this write");
    if (takes_buffer && !nor_replayed_is_working(tracker->chip, write->address))
        repeat_buffer_request(tracker);
    /* RY/BY# will show whether the chip takes the command, but that costs the known contents. */
    bool awaits_pin = tracker->has_ready_pin && !has_short_programs(tracker->chip);
    if (begins_more_work(write) && !awaits_pin && may_have_outrun_suspend(tracker, write->address))
        assume_end_before_suspend(tracker, "this command");
    tracker->last_write = *write;
    tracker->wants_buffer = false;
    enum write_result result = nor_replayed_write(tracker->chip, &attempt);
    if (result != WRITE_BUSY || !attempt.is_tentative)
        return result;
    assume_end(tracker, "this write");
    return nor_replayed_write(tracker->chip, write);
}
