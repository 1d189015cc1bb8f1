/*
 * The model says what status a busy chip would show, and the recording says what this one did show.
 * Where they part, the operation has ended. RY/BY# rising says the same. Failing both, a write that
 * a busy chip would ignore does, unless the chip has only just been seen to be busy.
 */
#include "replay/follow/progress.h"

#include "chip/port.h"

/* A driver that writes this soon after a busy status has not waited, however fast the chip is. */
#define JUST_NOW_PS NOR_US

enum { AMD_RESET = 0xF0, INTEL_BUFFER_REQUEST = 0xE8 };

enum sign { SIGN_NONE, SIGN_DONE, SIGN_FAILED, SIGN_REFUSED };

static int64_t now_ps(const struct nor_progress *progress)
{
    return nor_chip_now(progress->chip);
}

static int64_t deadline_ps(const struct nor_progress *progress)
{
    return nor_lead_deadline_ps(progress->chip, progress->address);
}

static void end_operation(struct nor_progress *progress, enum led_ending ending)
{
    nor_lead_end_work(progress->chip, progress->address, ending);
    progress->last.is_valid = progress->has_warned = progress->pin_shows_busy = false;
    progress->ended_ps = now_ps(progress);
}

static void check_overtime(struct nor_progress *progress, int64_t busy_ps)
{
    struct chip *chip = progress->chip;
    int64_t over_ps = busy_ps - deadline_ps(progress);
    if (over_ps <= progress->resolution_ps || progress->has_warned)
        return;
    progress->has_warned = true;
    nor_chip_report(chip, ID_OVERTIME,
                    "the chip was still busy (%s) %s after the most that %s may take",
                    chip->state_label, nor_text_ns(over_ps).text, chip->part->name);
}

static bool seems_busy(const struct nor_progress *progress)
{
    const struct nor_poll *last = &progress->last;
    return progress->pin_shows_busy ||
           (last->is_valid && last->shows_busy && now_ps(progress) - last->end_ps < JUST_NOW_PS);
}

/* A chip that has failed holds RY/BY# low until it is reset, and its DQ5 may never be read. */
static bool has_failed(const struct nor_progress *progress, bool is_being_reset)
{
    const struct nor_poll *last = &progress->last;
    if (last->is_valid && last->shows_failure && (last->shows_busy || progress->pin_shows_busy))
        return true;
    return progress->pin_shows_busy && now_ps(progress) > deadline_ps(progress) &&
           (is_being_reset || nor_lead_expects_failure(progress->chip, progress->address));
}

/* ---- Status ---- */

/* The bits that the datasheet fixes and the recording shows. */
static uint16_t comparable_bits(const struct read *read, struct nor_seen seen)
{
    return seen.known & ~read->reading.unknown;
}

/* DQ7 turns true, DQ6 stops toggling, or DQ5 rises while DQ6 goes on. */
static enum sign read_toggle_bits(struct nor_progress *progress, const struct read *read,
                                  struct nor_poll *poll)
{
    const struct nor_poll *last = &progress->last;
    uint16_t comparable = comparable_bits(read, poll->seen);
    uint16_t differing = (poll->seen.value ^ poll->expected) & comparable;
    bool should_toggle = last->is_valid && (poll->expected ^ last->expected) & poll->seen.known &
                                               last->seen.known & NOR_DQ6;
    bool toggled = should_toggle && (poll->seen.value ^ last->seen.value) & NOR_DQ6;
    bool is_repeat = last->is_valid && last->address == poll->address;

    if (differing & NOR_DQ7 || (should_toggle && !toggled))
        return SIGN_DONE;
    poll->shows_busy = comparable & NOR_DQ7 && !poll->seen.doubt;
    poll->shows_failure = differing & NOR_DQ5 && !poll->seen.doubt;
    /* Data from other addresses can mimic the flags by chance, but hardly the other bits too. */
    bool is_data = last->is_valid && !is_repeat && !poll->shows_busy && !progress->pin_shows_busy &&
                   (poll->seen.value ^ last->seen.value) & ~(NOR_DQ6 | NOR_DQ5 | NOR_DQ3 | NOR_DQ2);
    if (toggled && poll->shows_failure && last->shows_failure)
        return is_data ? SIGN_DONE : SIGN_FAILED;
    /* This read may already be data that looks like a toggle. The one before it cannot be. */
    if (toggled && is_repeat && !last->shows_failure && !poll->seen.doubt && !last->seen.doubt)
        check_overtime(progress, last->start_ps);
    return is_data && poll->start_ps > deadline_ps(progress) ? SIGN_DONE : SIGN_NONE;
}

/* SR.7 says ready; SR.5 and SR.4 failure; SR.3 and SR.1 that the chip did not even try. */
static enum sign read_status_register(struct nor_progress *progress, struct nor_poll *poll)
{
    uint16_t set = poll->seen.value & poll->seen.known;
    if (set & NOR_DQ7 && poll->seen.doubt)
        return SIGN_DONE;
    if (set & NOR_DQ7)
        return set & (NOR_DQ3 | NOR_DQ1)   ? SIGN_REFUSED
               : set & (NOR_DQ5 | NOR_DQ4) ? SIGN_FAILED
                                           : SIGN_DONE;
    poll->shows_busy = poll->seen.known & NOR_DQ7 && !poll->seen.doubt;
    if (poll->shows_busy)
        check_overtime(progress, poll->start_ps);
    return SIGN_NONE;
}

static bool take_poll(struct nor_progress *progress, const struct read *read, struct nor_seen seen)
{
    static const enum led_ending endings[] = {
        [SIGN_DONE] = LED_SUCCEEDS, [SIGN_FAILED] = LED_FAILS, [SIGN_REFUSED] = LED_IS_REFUSED};
    struct nor_poll poll = {.is_valid = true,
                            .address = read->address,
                            .expected = read->reading.value,
                            .seen = seen,
                            .start_ps = read->start_ps,
                            .end_ps = now_ps(progress)};
    enum sign sign = read->reading.toggling ? read_toggle_bits(progress, read, &poll)
                                            : read_status_register(progress, &poll);
    progress->last = poll;
    if (sign != SIGN_NONE)
        end_operation(progress, endings[sign]);
    return sign != SIGN_NONE;
}

/* An operation that was told to suspend may have ended instead: its sector then reads as erased. */
static bool denies_suspension(const struct nor_progress *progress, struct read read,
                              struct nor_seen seen)
{
    if (!nor_lead_is_suspended(progress->chip, read.address) || seen.doubt)
        return false;
    read.reading = nor_chip_read(progress->chip, read.address, read.byte_wide);
    uint16_t differing = (seen.value ^ read.reading.value) & comparable_bits(&read, seen);
    uint16_t telltales = read.reading.toggling ? NOR_DQ5 : read.reading.value & (NOR_DQ6 | NOR_DQ2);
    return nor_is_status(read.reading) && seen.value & NOR_DQ7 && differing & telltales;
}

static void assume_end(struct nor_progress *progress, const char *event)
{
    struct chip *chip = progress->chip;
    int64_t early_ps = deadline_ps(progress) - now_ps(progress);
    if (early_ps > 0 && deadline_ps(progress) != NOR_NEVER)
        nor_log_uncertain(
            chip->log, chip->origin, ID_WRITE_WHILE_BUSY,
            "nothing shows that the %s had ended before %s, and %s may take %s longer",
            chip->state_label, event, chip->part->name, nor_text_ns(early_ps).text);
    end_operation(progress, LED_SUCCEEDS);
}

/* The model refused a buffer, being busy. The chip granted it, so it was ready by then. */
static void repeat_buffer_request(struct nor_progress *progress)
{
    const struct cycle *read = progress->chip->origin.cycle;
    progress->chip->origin.cycle = &progress->buffer_request.cycle;
    nor_lead_write(progress->chip, &progress->buffer_request);
    progress->chip->origin.cycle = read;
    progress->wants_buffer = false;
}

/* What the model latched is older than the end that this read has shown. */
static void drop_latched_status(const struct nor_progress *progress)
{
    if (nor_chip_tracks_reads(progress->chip))
        nor_chip_track_read(progress->chip, now_ps(progress), false, progress->address);
}

bool nor_progress_take_read(struct nor_progress *progress, const struct read *read,
                            struct nor_seen seen)
{
    bool is_working = nor_lead_is_working(progress->chip, read->address);
    progress->address = read->address;
    if (!nor_is_status(read->reading)) {
        if (is_working && !seems_busy(progress))
            assume_end(progress, "this read");
        return is_working && !nor_lead_is_working(progress->chip, read->address);
    }
    bool changed = is_working && take_poll(progress, read, seen);
    if (changed)
        drop_latched_status(progress);
    if (changed && progress->wants_buffer)
        repeat_buffer_request(progress);
    if (!denies_suspension(progress, *read, seen))
        return changed;
    nor_lead_end_suspended(progress->chip, read->address);
    drop_latched_status(progress);
    progress->ended_ps = now_ps(progress);
    return true;
}

/* ---- Pins ---- */

/* Returns whether there was any. */
static bool end_all_work(struct nor_progress *progress, bool pin_has_risen)
{
    bool was_seen_busy = progress->pin_shows_busy, found = false;
    for (; nor_lead_find_work(progress->chip, &progress->address); found = true) {
        bool fails = !pin_has_risen && has_failed(progress, false);
        if (was_seen_busy && !fails)
            check_overtime(progress, now_ps(progress));
        end_operation(progress, fails ? LED_FAILS : LED_SUCCEEDS);
    }
    return found;
}

bool nor_progress_take_ready_pin(struct nor_progress *progress, bool is_low)
{
    bool ends = progress->pin_shows_busy && !is_low && end_all_work(progress, true);
    progress->pin_shows_busy = is_low;
    return ends;
}

bool nor_progress_before_reset(struct nor_progress *progress)
{
    bool changed = false;
    for (; nor_lead_find_work(progress->chip, &progress->address); changed = true) {
        if (has_failed(progress, false)) {
            end_operation(progress, LED_FAILS);
            continue;
        }
        if (progress->pin_shows_busy)
            check_overtime(progress, now_ps(progress));
        if (seems_busy(progress))
            break;
        assume_end(progress, "the reset");
    }
    progress->last.is_valid = progress->has_warned = progress->wants_buffer = false;
    return changed;
}

void nor_progress_conclude(struct nor_progress *progress)
{
    end_all_work(progress, false);
    progress->pin_shows_busy = false;
}

/* ---- Writes ---- */

bool nor_progress_overrules(struct nor_progress *progress, enum message_id id)
{
    bool overrules = progress->offers_write && id == ID_WRITE_WHILE_BUSY;
    progress->write_was_early |= overrules;
    return overrules;
}

/* Returns whether the chip may have finished unseen. */
static bool settle_before_write(struct nor_progress *progress, const struct write *write)
{
    bool is_reset =
        (write->data & 0xFF) == AMD_RESET && !nor_lead_has_status_register(progress->chip);
    if (!nor_lead_is_working(progress->chip, progress->address))
        return false;
    if (has_failed(progress, is_reset))
        end_operation(progress, LED_FAILS);
    else if (seems_busy(progress))
        return false;
    else if (now_ps(progress) >= deadline_ps(progress))
        end_operation(progress, LED_SUCCEEDS);
    return nor_lead_is_working(progress->chip, progress->address);
}

void nor_progress_take_write(struct nor_progress *progress, const struct write *write)
{
    struct chip *chip = progress->chip;
    progress->address = write->address;
    progress->offers_write = settle_before_write(progress, write);
    progress->write_was_early = false;
    progress->wants_buffer = (write->data & 0xFF) == INTEL_BUFFER_REQUEST &&
                             nor_lead_has_status_register(chip) &&
                             nor_lead_is_working(chip, write->address);
    progress->buffer_request = *write;

    unsigned state = chip->state_point;
    nor_lead_write(chip, write);
    progress->offers_write = false;
    if (progress->write_was_early) {
        assume_end(progress, "this write");
        nor_lead_write(chip, write);
    }
    progress->last.is_valid &= chip->state_point == state;
}
