#include "bus/read/reads.h"

#include "bus/read/futile.h"

void nor_reads_init(struct reads *reads, struct delivery *delivery, struct latch *latch,
                    struct history *history, struct unchecked *unchecked)
{
    *reads = (struct reads){
        .reported_ps = NOR_NEVER,
        .sampled_ps = NOR_NEVER,
        .status_end_ps = NOR_NEVER,
        .pause_ps = NOR_NEVER,
        .output = delivery->output,
        .delivery = delivery,
        .latch = latch,
        .history = history,
        .unchecked = unchecked,
        .limits = latch->limits,
    };
    nor_polling_init(&reads->polling, reads->limits, nor_chip_traits(delivery->chip));
}

static void name_read(const struct reads *reads, const struct step *step)
{
    reads->limits->log->cycle =
        nor_pinout_cycle(&step->pinout, CYCLE_READ, reads->output->previous.address,
                         nor_is_byte_wide(step, &step->previous));
}

static inline void complete_read(struct reads *reads, const struct step *step,
                                 struct limits *limits, struct history *history)
{
    nor_reads_note_margins(limits, &step->previous, step->time_ps);
    reads->position = READ_AFTER_COMPLETE;
    reads->address_was_read = true;
    history->in_use = true;
    history->counts.reads++;
}

static inline bool ends_read(const struct step *step)
{
    return step->previous.active & SIG_READING && step->changed & SIG_ENDS_READ;
}

static inline void end_read_fast(struct reads *reads, const struct step *step,
                                 struct limits *limits, struct history *history)
{
    if (!ends_read(step))
        return;
    complete_read(reads, step, limits, history);
    if (step->changed & SIG_READING) {
        reads->position = READ_OPENS_ACCESS;
        history->disabled_ps = step->time_ps;
    }
}

static inline void deliver_fast(struct reads *reads, const struct step *step,
                                const struct access *access)
{
    if (!ends_read(step))
        return;
    if (nor_chip_needs_was_read(reads->delivery->chip, access->reading))
        nor_delivery_complete(reads->delivery, step, CYCLE_READ);
    if (step->changed & SIG_READING)
        nor_delivery_end_access(reads->delivery);
}

static inline void end_cycle_fast(struct reads *reads, const struct step *step,
                                  struct limits *limits, struct history *history)
{
    if (step->changed & SIG_ADDRESS) {
        if (reads->address_was_read)
            nor_note_margin(limits, T_RC, step->time_ps - step->previous.read_address_ps,
                            step->time_ps);
        reads->address_was_read = false;
        history->address_ps = step->time_ps;
    }
}

void nor_reads_commit_plain(struct reads *reads, const struct step *step, struct limits *limits,
                            struct history *history)
{
    end_read_fast(reads, step, limits, history);
    end_cycle_fast(reads, step, limits, history);
}

void nor_reads_commit_fast(struct reads *reads, const struct step *step,
                           const struct access *access, struct limits *limits,
                           struct history *history)
{
    nor_reads_commit_plain(reads, step, limits, history);
    deliver_fast(reads, step, access);
}

/* ---- Page mode ---- */

static void complete_page_read(const struct reads *reads, const struct step *step)
{
    int64_t length_ps = step->time_ps - reads->output->page.previous_word_ps;
    nor_note_margin(reads->limits, T_PACC, length_ps, step->time_ps);
    if (length_ps < reads->limits->ps[T_ACC])
        nor_cover(reads->delivery->chip, COVER_PAGE_READ);
}

void nor_reads_commit_in_page(struct reads *reads, const struct step *step)
{
    if (step->changed & SIG_ENDS_PAGE_READ && step->previous.active & SIG_READING)
        complete_page_read(reads, step);
    end_read_fast(reads, step, reads->limits, reads->history);
    deliver_fast(reads, step, &reads->output->previous);
    /* tRC runs from one page to the next. */
    if (step->changed & SIG_IN_PAGE)
        reads->history->address_ps = step->time_ps;
    else
        end_cycle_fast(reads, step, reads->limits, reads->history);
}

const char *nor_reads_page_advice(const struct reads *reads, const struct access *access,
                                  int64_t now_ps)
{
    if (reads->position == READ_OPENS_ACCESS ||
        (reads->position == READ_AFTER_SHORT && !reads->counts_on_pages))
        return NULL;
    return nor_page_advice(reads->delivery->chip, reads->limits, access, now_ps - access->start_ps);
}

/* ---- Reads that end too soon: rule 4 of timing.md ---- */

/* For all that a recording's samples can tell. */
static int64_t least_length_ps(const struct reads *reads, const struct step *step)
{
    return step->time_ps - reads->output->previous.start_ps - reads->limits->resolution_ps;
}

static bool is_brief(const struct reads *reads, const struct step *step)
{
    const struct access *access = &reads->output->previous;
    const struct limits *limits = reads->limits;
    /* A recovery time can be far longer than any read. */
    int64_t needed_ps =
        nor_earlier(nor_chip_limit_ps(limits, access->slowest),
                    nor_later(nor_chip_limit_ps(limits, T_ACC), nor_chip_limit_ps(limits, T_CE)));
    return 2 * least_length_ps(reads, step) < needed_ps;
}

/* Registers have left their start-up levels, or the address phase has only just begun. */
static bool is_no_read(const struct reads *reads, const struct step *step)
{
    if (reads->position != READ_OPENS_ACCESS)
        return false;
    return (nor_began(step, SIG_AVD) && step->current.active & SIG_READING) ||
           (reads->output->previous.start_ps == step->start_ps && is_brief(reads, step));
}

static bool is_only_passing_through(const struct reads *reads, const struct step *step)
{
    if (!is_brief(reads, step))
        return false;
    if (reads->position == READ_OPENS_ACCESS)
        return step->changed & SIG_READ_ADDRESS && step->current.active & SIG_READING;
    return reads->position == READ_AFTER_COMPLETE;
}

/* After BYTE# falls, A-1 cannot be driven until the part has let go of DQ15. */
static bool awaited_lowest_address(const struct reads *reads, const struct step *step)
{
    const struct output *output = reads->output;
    return step->pinout.pin_shift && nor_moved_address_bits(step) == 1 && is_brief(reads, step) &&
           output->slow.override.upper_lane_until_ps > output->previous.start_ps;
}

/* By something that is no fault of the read's, or that has a message of its own. */
static bool was_cut_off(const struct step *step)
{
    return step->changed & (SIG_RESET | SIG_OFF | SIG_BYTE) ||
           step->current.unknown & (SIG_CE | SIG_OE) ||
           (step->changed & SIG_STROBE && step->current.active & SIG_OE);
}

static void judge_short_read(const struct reads *reads, const struct step *step)
{
    const struct access *access = &reads->output->previous;
    int64_t elapsed_ps = nor_access_elapsed_ps(access, reads->limits, step->time_ps);
    const char *advice = nor_reads_page_advice(reads, access, step->time_ps);
    name_read(reads, step);
    if (is_only_passing_through(reads, step))
        nor_unchecked_note_short_read(reads->unchecked, step->time_ps - access->start_ps);
    else if (!nor_measure(reads->limits, access->slowest, elapsed_ps))
        nor_report_limit(reads->limits, access->slowest, elapsed_ps,
                         advice ? advice : "; if nothing captures this read, use capture=sample");
}

static void end_read_early(struct reads *reads, const struct step *step)
{
    const struct access *access = &reads->output->previous;
    struct limits *limits = reads->limits;
    int64_t length_ps = step->time_ps - access->start_ps;
    if (length_ps < limits->glitch_ps || access->valid_ps == NOR_NEVER)
        return;
    /* Samples cannot tell this one from a glitch. */
    if (least_length_ps(reads, step) < limits->glitch_ps) {
        nor_unchecked_note_short_read(reads->unchecked, length_ps);
        return;
    }
    if (!was_cut_off(step) && !is_no_read(reads, step) && !awaited_lowest_address(reads, step)) {
        reads->history->counts.reads++;
        if (access->start_ps != reads->reported_ps && limits->board.capture == CAPTURE_AT_END)
            judge_short_read(reads, step);
    }
    reads->delivery->toggles_shown |= access->reading.toggling;
    reads->counts_on_pages = nor_reads_page_advice(reads, access, step->time_ps) != NULL;
    reads->position = READ_AFTER_SHORT;
}

/* ---- The rest ---- */

/* These have a margin only in the reads that wait for them last. */
static bool is_rare_delay(enum timing_parameter parameter)
{
    return parameter == T_FHQV || parameter == T_FLQV || parameter == T_PHQV ||
           parameter == T_WHQV || parameter == T_IDA || parameter == T_PU ||
           parameter == T_OE_POLLING;
}

static void check_unknown_address(const struct reads *reads, const struct step *step)
{
    name_read(reads, step);
    nor_futile_check_unknown_address(reads->limits, reads->history, step);
}

static void end_read(struct reads *reads, const struct step *step)
{
    const struct access *access = &reads->output->previous;
    struct limits *limits = reads->limits;
    bool complete = step->time_ps + nor_later(limits->resolution_ps - 1, 0) >= access->valid_ps;
    bool uses_latch = step->pinout.present & SIG_AVD && !nor_began(step, SIG_AVD);
    if (access->reading.source == SOURCE_NONE) {
        if (complete && uses_latch && reads->latch->kind == LATCH_EMPTY)
            nor_log_at(limits->log, nor_bus_origin(limits->log), ID_WRONG_MODE,
                       "a read came before any address was latched; pulse AVD# low, or tie it low");
        else if (complete && !(step->pinout.present & SIG_AVD && reads->latch->kind == LATCH_EMPTY))
            check_unknown_address(reads, step);
        return;
    }
    if (!complete) {
        end_read_early(reads, step);
        return;
    }
    complete_read(reads, step, limits, reads->history);
    name_read(reads, step);
    if (step->time_ps < access->valid_ps && limits->board.capture == CAPTURE_AT_END)
        nor_check(limits, access->slowest, nor_access_elapsed_ps(access, limits, step->time_ps));
    if (uses_latch)
        nor_latch_use_for_read(reads->latch, access->valid_ps, step->time_ps);
    if (access->reading.source == SOURCE_STATUS) {
        nor_check(limits, T_CEPH, reads->pause_ps);
        reads->pause_ps = NOR_NEVER;
    }
    nor_polling_end_read(&reads->polling, limits, access->reading);
    if (step->changed & SIG_ENDS_PAGE_READ)
        complete_page_read(reads, step);
    if (is_rare_delay(access->slowest))
        nor_measure(limits, access->slowest, nor_access_elapsed_ps(access, limits, step->time_ps));
    nor_delivery_complete(reads->delivery, step, CYCLE_READ);
}

static void follow_chip_enable(struct reads *reads, const struct step *step)
{
    if (nor_began(step, SIG_CE)) {
        reads->pause_ps =
            reads->status_end_ps == NOR_NEVER ? NOR_NEVER : step->time_ps - reads->status_end_ps;
    } else {
        reads->status_end_ps = reads->delivery->toggles_shown ? step->time_ps : NOR_NEVER;
        nor_delivery_end_access(reads->delivery);
    }
}

static void check_byte_pin(const struct reads *reads, const struct step *step)
{
    const struct snapshot *pins = &step->current;
    /* With CE# tied low, a register that starts at 0 must be able to reach its reset value. */
    bool starting_up = pins->ce_ps == step->start_ps && !reads->history->in_use;
    if (pins->active & SIG_CE && !starting_up && !(nor_either_side(step) & (SIG_RESET | SIG_OFF)) &&
        !((step->previous.unknown | pins->unknown) & SIG_BYTE))
        nor_check(reads->limits, pins->active & SIG_BYTE ? T_ELFL : T_ELFH,
                  step->time_ps - pins->ce_ps);
}

void nor_reads_commit(struct reads *reads, const struct step *step)
{
    bool toggles_with_ce = step->pinout.traits & NOR_QUIRK_TOGGLE_NEEDS_CE;
    if (ends_read(step))
        end_read(reads, step);
    if (nor_ended(step, SIG_READING))
        reads->position = READ_OPENS_ACCESS;
    if (nor_ended(step, SIG_READING) && !toggles_with_ce)
        nor_delivery_end_access(reads->delivery);
    if (step->changed & SIG_CE && toggles_with_ce)
        follow_chip_enable(reads, step);
    nor_polling_commit(&reads->polling, step, reads->history);

    if ((step->changed & (SIG_READ_ADDRESS | SIG_IN_PAGE)) == SIG_READ_ADDRESS &&
        reads->address_was_read) {
        name_read(reads, step);
        nor_check(reads->limits, T_RC, step->time_ps - step->previous.read_address_ps);
    }
    if (step->current.read_address_ps == step->time_ps)
        reads->address_was_read = false;
    reads->limits->log->cycle.kind = CYCLE_NONE;
    if (step->changed & SIG_BYTE)
        check_byte_pin(reads, step);
    /* OE# was low during a write pulse, which has had its own message. */
    if (nor_began(step, SIG_READING) && step->previous.active & SIG_STROBE &&
        !(step->changed & SIG_OE))
        nor_reads_mark_reported(reads, step->time_ps);
}

int64_t nor_reads_check_until(const struct reads *reads, const struct snapshot *pins)
{
    /* The fast path would not keep this margin. */
    if (pins->active & SIG_READING && is_rare_delay(reads->output->current.slowest))
        return NOR_NEVER;
    if (!nor_all_hold(reads->limits, &reads->polling.measured))
        return NOR_NEVER;
    return nor_limit_holds(reads->limits, T_CEPH, reads->pause_ps) ? NOR_LONG_AGO : NOR_NEVER;
}
