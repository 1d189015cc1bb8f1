/*
 * The checks of asynchronous reads.
 *
 * Pins do not show when a controller captures DQ, so a read is judged where it ends: at the next
 * change of address, or when the outputs are disabled. A read that ends before its data is valid is
 * an error, unless it is so short that the address was evidently only passing by. The `sample` task
 * says when the controller does capture, and with capture=sample only those reads are judged.
 * docs/timing.md gives the rules that a user needs, and these are the finer ones:
 *
 * - The error names the access time that would have run out last. On a tie, tACC comes before tCE,
 *   and tCE before tOE.
 * - A read that ends early gets no message if it is a glitch, has an unknown address, or is very
 *   short and has been open since time 0. Nor does a read that is ended by BYTE#, RESET#, power
 *   loss, or WE# falling while OE# stays low.
 * - A read in the open page is very short if it lasts under half of tPACC. If the read before it
 *   was sampled, and CE# or OE# ends this one, half of tACC applies instead. An address that only
 *   trails the last word is then a note. Without `sample`, the pins cannot tell such an address
 *   from a word with too few wait states.
 * - tRC runs from one address to the next around a completed read. With page mode, tRC and the
 *   margin of tACC count from one page to the next.
 */
#include "bus/read.h"

enum { LONGEST_USUAL_PAGE_BYTES = 32 };

void nor_reads_init(struct reads *reads, struct output *output, struct latch *latch,
                    struct history *history)
{
    struct limits *limits = latch->limits;
    *reads = (struct reads){
        .reported_ps = NOR_NEVER,
        .sampled_ps = NOR_NEVER,
        .whole_cycle_ps = NOR_NEVER,
        .enabled_in_reset_ps = NOR_NEVER,
        .polling = {.access_end_ps = NOR_NEVER, .pause_ps = NOR_NEVER},
        .output = output,
        .latch = latch,
        .history = history,
        .limits = limits,
        .chip = output->chip,
    };
    reads->polling.toggles_with_ce = nor_chip_has(reads->chip, NOR_QUIRK_TOGGLE_NEEDS_CE);
    reads->polling.has_limits =
        !reads->polling.toggles_with_ce &&
        (nor_timing_longest_ps(limits->ps, EDGE(POLL_END), ANY_EDGE) != TIMING_ABSENT ||
         nor_timing_longest_ps(limits->ps, ~EDGE(WRITE_END), EDGE(POLL_START)) != TIMING_ABSENT);
}

/* ---- Reads in which nothing can be wrong ---- */

static inline bool ends_read(const struct step *step)
{
    return step->previous.active & SIG_READING && step->changed & SIG_ENDS_READ;
}

static inline void complete_read(struct reads *reads, const struct step *step,
                                 const struct access *access, struct limits *limits,
                                 struct history *history)
{
    nor_reads_note_margins(limits, &step->previous, step->time_ps);
    reads->position = READ_AFTER_COMPLETE;
    reads->previous_ps = access->start_ps;
    reads->address_was_read = true;
    history->in_use = true;
    history->counts.reads++;
}

static inline void end_read_fast(struct reads *reads, const struct step *step,
                                 const struct access *access, struct limits *limits,
                                 struct history *history)
{
    complete_read(reads, step, access, limits, history);
    if (nor_chip_needs_was_read(reads->chip, access->reading))
        nor_reads_tell_chip(reads, step, CYCLE_READ);
    else
        nor_reads_cover_array_read(history, access);
    if (step->changed & SIG_READING) {
        reads->position = READ_OPENS_ACCESS;
        history->disabled_ps = step->time_ps;
        nor_reads_end_access(reads);
    }
}

void nor_reads_commit_fast(struct reads *reads, const struct step *step,
                           const struct access *previous, struct limits *limits,
                           struct history *history)
{
    if (ends_read(step))
        end_read_fast(reads, step, previous, limits, history);
    if (step->changed & SIG_ADDRESS) {
        if (reads->address_was_read)
            nor_ac_note_margin(limits, T_RC, step->time_ps - step->previous.read_address_ps,
                               step->time_ps);
        reads->address_was_read = false;
        history->address_ps = step->time_ps;
    }
}

static void complete_page_read(const struct reads *reads, const struct step *step)
{
    int64_t length_ps = step->time_ps - reads->output->page.previous_word_ps;
    nor_ac_note_margin(reads->limits, T_PACC, length_ps, step->time_ps);
    if (length_ps < reads->limits->ps[T_ACC])
        nor_cover(reads->chip, COVER_PAGE_READ);
}

void nor_reads_commit_in_page(struct reads *reads, const struct step *step)
{
    const struct access *access = &reads->output->previous;
    if (step->changed & SIG_ENDS_PAGE_READ && step->previous.active & SIG_READING)
        complete_page_read(reads, step);
    if (!(step->changed & SIG_IN_PAGE)) {
        nor_reads_commit_fast(reads, step, access, reads->limits, reads->history);
        return;
    }
    /* tRC runs from one page to the next, so this move of the address ends no read cycle. */
    if (ends_read(step))
        end_read_fast(reads, step, access, reads->limits, reads->history);
    reads->history->address_ps = step->time_ps;
}

/* ---- Advice on a read that was too short ---- */

/* NULL unless the controller seems to count on page mode where it does not apply. */
static const char *advise_on_pages(const struct reads *reads, const struct access *access,
                                   int64_t now_ps)
{
    if (reads->position == READ_OPENS_ACCESS ||
        (reads->position == READ_AFTER_SHORT && !reads->expects_pages) ||
        access->slowest != T_ACC || now_ps - access->start_ps > reads->limits->ps[T_ACC] / 3 * 2 ||
        (access->address.bits ^ access->previous_address) >= LONGEST_USUAL_PAGE_BYTES)
        return NULL;
    if (!nor_chip_has(reads->chip, NOR_HAS_PAGE_MODE))
        return "; this looks like a page-mode read, but the part has no page mode";
    if (!nor_comes_in_pages(reads->chip, access->reading))
        return "; this looks like a page-mode read, but page mode applies only to array data";
    return "; this looks like a page-mode read, but the first read of each page takes tACC";
}

/* Apart from tIDA, an access time can start in the future only at the end of an abort. */
static const char *advise(const struct reads *reads, const struct access *access, int64_t now_ps)
{
    if (nor_access_elapsed_ps(access, reads->limits, now_ps) < 0 && access->slowest != T_IDA)
        return "; the part was still aborting the operation that the reset had interrupted";
    return advise_on_pages(reads, access, now_ps);
}

/* ---- Reads that end too soon ---- */

/* The shortest that the read can have been, given the sampling period of a recording. */
static int64_t least_length_ps(const struct reads *reads, const struct step *step)
{
    return step->time_ps - reads->output->previous.start_ps - reads->limits->resolution_ps;
}

/*
 * A read is very short if it lasts under half of its access time. A recovery time can be far longer
 * than any read, so the usual access time is the bound. That bound also serves for an address in
 * the open page that only trails a sampled read, until the outputs are disabled.
 */
static bool is_very_short(const struct reads *reads, const struct step *step)
{
    const struct access *access = &reads->output->previous;
    const struct limits *limits = reads->limits;
    int64_t needed_ps = nor_later(nor_ac_chip_ps(limits, T_ACC), nor_ac_chip_ps(limits, T_CE));
    bool trails_sample = access->slowest == T_PACC && reads->sampled_ps == reads->previous_ps &&
                         nor_ended(step, SIG_READING);
    if (!trails_sample)
        needed_ps = nor_earlier(needed_ps, nor_ac_chip_ps(limits, access->slowest));
    return 2 * least_length_ps(reads, step) < needed_ps;
}

/* True if the pins were only leaving their start-up levels, or if AVD# has just fallen. */
static bool is_no_read(const struct reads *reads, const struct step *step)
{
    if (reads->position != READ_OPENS_ACCESS)
        return false;
    return (nor_began(step, SIG_AVD) && step->current.active & SIG_READING) ||
           (reads->output->previous.start_ps == step->start_ps && is_very_short(reads, step));
}

/* The next address has come ahead of its pulse of ADV#, and its low bits have passed the latch. */
static bool leads_adv(const struct reads *reads, const struct step *step)
{
    const struct access *access = &reads->output->previous;
    return access->slowest == T_PACC && nor_began(step, SIG_AVD) &&
           step->previous.address.bits != access->address.bits;
}

static bool is_passing_address(const struct reads *reads, const struct step *step)
{
    if (reads->position == READ_AFTER_COMPLETE && leads_adv(reads, step))
        return true;
    if (!is_very_short(reads, step))
        return false;
    if (reads->position == READ_OPENS_ACCESS)
        return step->changed & SIG_READ_ADDRESS && step->current.active & SIG_READING;
    return reads->position == READ_AFTER_COMPLETE;
}

/* After BYTE# falls, A-1 cannot be driven until the part has let go of DQ15. */
static bool awaited_lowest_address(const struct reads *reads, const struct step *step)
{
    const struct output *output = reads->output;
    return step->pinout.pin_shift && nor_moved_address_bits(step) == 1 &&
           is_very_short(reads, step) &&
           output->slow.override.upper_lane_until_ps > output->previous.start_ps;
}

/* What ended the read is no fault of the read's, or has a message of its own. */
static bool was_cut_off(const struct step *step)
{
    return step->changed & (SIG_RESET | SIG_OFF | SIG_BYTE) ||
           step->current.unknown & (SIG_CE | SIG_OE) ||
           (step->changed & SIG_STROBE && step->current.active & SIG_OE);
}

static void note_short_read(struct reads *reads, struct origin at)
{
    int64_t length_ps = at.time_ps - reads->output->previous.start_ps;
    reads->longest_short_read_ps = nor_later(reads->longest_short_read_ps, length_ps);
    nor_log_at(reads->limits->log, at, ID_SHORT_READ,
               "a read of %s ended before its data was valid, and is taken as not captured",
               nor_text_ns(length_ps).text);
}

static void judge_short_read(struct reads *reads, const struct step *step, struct origin at)
{
    const struct access *access = &reads->output->previous;
    int64_t elapsed_ps = nor_access_elapsed_ps(access, reads->limits, at.time_ps);
    const char *advice = advise(reads, access, at.time_ps);
    if (!advice)
        advice = access->start_ps == reads->whole_cycle_ps
                     ? ""
                     : "; if nothing captures this read, use capture=sample";
    if (is_passing_address(reads, step))
        note_short_read(reads, at);
    else if (!nor_ac_measure(reads->limits, at.time_ps, access->slowest, elapsed_ps))
        nor_ac_report(reads->limits, at, access->slowest, elapsed_ps, advice);
}

static void end_read_early(struct reads *reads, const struct step *step, struct origin at)
{
    const struct access *access = &reads->output->previous;
    const struct limits *limits = reads->limits;
    if (step->time_ps - access->start_ps < limits->glitch_ps || access->valid_ps == NOR_NEVER)
        return;
    /* A recording's samples cannot tell this read from a glitch. */
    if (least_length_ps(reads, step) < limits->glitch_ps) {
        note_short_read(reads, nor_at(step, NULL));
        return;
    }
    if (!was_cut_off(step) && !is_no_read(reads, step) && !awaited_lowest_address(reads, step)) {
        reads->history->counts.reads++;
        if (access->start_ps != reads->reported_ps && nor_read_may_be_captured(reads, access))
            judge_short_read(reads, step, at);
    }
    nor_reads_note_toggles(reads, access);
    reads->expects_pages = advise_on_pages(reads, access, step->time_ps) != NULL;
    reads->position = READ_AFTER_SHORT;
}

/*
 * ---- Toggle-bit polling ----
 *
 * tCEPH, tOEPH, tASO and tAHT lie between two reads that both show toggle bits. Each is measured
 * after the first read, and checked only when the second has proved to be such a read too.
 */

static void end_poll(struct reads *reads, struct origin at)
{
    const struct access *access = &reads->output->previous;
    struct poll_checks *polling = &reads->polling;
    bool is_judged = nor_read_may_be_captured(reads, access);
    if (access->reading.source == SOURCE_STATUS) {
        if (is_judged)
            nor_ac_check(reads->limits, at, T_CEPH, polling->pause_ps);
        polling->pause_ps = NOR_NEVER;
    }
    if (!polling->has_limits)
        return;
    if (access->reading.toggling && is_judged)
        nor_ac_check_all(reads->limits, at, &polling->measured);
    polling->measured.count = 0;
    polling->after_status = access->reading.toggling;
    polling->address_has_moved = false;
    polling->ce_rise_ps = polling->oe_rise_ps = NOR_NEVER;
}

/* Keeps the shortest time, however often the pins move before the next read. */
static void measure_poll(struct poll_checks *polling, enum timing_parameter parameter,
                         int64_t measured_ps)
{
    struct measurements *measured = &polling->measured;
    for (struct measurement *at = measured->list; at < measured->list + measured->count; at++) {
        if (at->parameter == parameter) {
            at->ps = nor_earlier(at->ps, measured_ps);
            return;
        }
    }
    nor_ac_defer(measured, parameter, measured_ps);
}

static void measure_poll_address_hold(struct poll_checks *polling, int64_t now_ps)
{
    int64_t disabled_ps = nor_earlier(polling->ce_rise_ps, polling->oe_rise_ps);
    if (!polling->address_has_moved && disabled_ps != NOR_NEVER)
        measure_poll(polling, T_AHT, now_ps - disabled_ps);
    polling->address_has_moved = true;
}

/* `address_ps` is when the address last moved before this step. */
static void measure_between_polls(struct poll_checks *polling, const struct step *step,
                                  int64_t address_ps)
{
    int64_t now_ps = step->time_ps;
    if (step->current.active & (SIG_STROBE | SIG_RESET | SIG_OFF)) {
        polling->after_status = false;
        polling->measured.count = 0;
    }
    if (!polling->after_status)
        return;
    if (nor_ended(step, SIG_CE))
        polling->ce_rise_ps = now_ps;
    if (nor_ended(step, SIG_OE))
        polling->oe_rise_ps = now_ps;
    if (step->changed & SIG_ADDRESS)
        measure_poll_address_hold(polling, now_ps);
    if (nor_began(step, SIG_CE) && polling->ce_rise_ps != NOR_NEVER)
        measure_poll(polling, T_CEPH, now_ps - polling->ce_rise_ps);
    if (!nor_began(step, SIG_OE) || polling->oe_rise_ps == NOR_NEVER)
        return;
    measure_poll(polling, T_OEPH, now_ps - polling->oe_rise_ps);
    /* Where CE# goes high between the reads, the timing diagrams ask for tAS alone. */
    if (polling->ce_rise_ps == NOR_NEVER)
        measure_poll(polling, T_ASO, step->changed & SIG_ADDRESS ? 0 : now_ps - address_ps);
}

/* Where status toggles with CE# alone, an access lasts as long as CE# is low. */
static void on_toggling_chip_enable(struct reads *reads, const struct step *step)
{
    struct poll_checks *polling = &reads->polling;
    if (nor_began(step, SIG_CE)) {
        polling->pause_ps = polling->access_end_ps == NOR_NEVER
                                ? NOR_NEVER
                                : step->time_ps - polling->access_end_ps;
    } else {
        polling->access_end_ps = reads->toggles_shown ? step->time_ps : NOR_NEVER;
        nor_reads_end_access(reads);
    }
}

/* ---- Any read ---- */

/* An access time such as tPHQV has a margin only in a read where it is the slowest. */
static bool is_rare_access_time(enum timing_parameter parameter)
{
    return nor_timing_spans(parameter, ~(STARTS_EVERY_READ | STARTS_BURST_WORD), GATES_READ_DATA) ||
           parameter == T_IDA;
}

/*
 * ADV# latches only the page, as in the G18's figure 23, although its figure 33 latches the whole
 * address. A host that lets go of the whole address before its first read has ended counts on the
 * word being latched too, and gets another one.
 */
static bool has_lost_latched_word(const struct reads *reads, const struct pin_state *pins,
                                  const struct access *access)
{
    const struct latch *latch = reads->latch;
    return latch->kind == LATCH_BY_AVD && !latch->used && reads->output->has_pages &&
           access->address.bits != latch->address.bits &&
           (pins->address.bits != access->address.bits || pins->address.unknown);
}

static void use_latch(struct reads *reads, const struct step *step, struct origin at)
{
    const struct access *access = &reads->output->previous;
    if (step->pinout.has_wait && has_lost_latched_word(reads, &step->previous, access) &&
        nor_read_may_be_captured(reads, access))
        nor_log_at(reads->limits->log, at, ID_WRONG_MODE,
                   "ADV# rose at word address %Xh, but it latches only the page address, and the "
                   "low address bits have changed since; hold them to the end of the read",
                   (unsigned)(reads->latch->address.bits / 2));
    nor_latch_use_for_read(reads->latch, at, access->valid_ps);
}

static void end_read(struct reads *reads, const struct step *step)
{
    const struct access *access = &reads->output->previous;
    struct limits *limits = reads->limits;
    struct cycle cycle = nor_reads_previous_cycle(reads, step, CYCLE_READ);
    struct origin at = nor_at(step, &cycle);
    bool complete = step->time_ps + nor_later(limits->resolution_ps - 1, 0) >= access->valid_ps;
    bool uses_latch = step->pinout.present & SIG_AVD && !nor_began(step, SIG_AVD);
    if (access->reading.source == SOURCE_NONE) {
        bool latch_is_empty = step->pinout.present & SIG_AVD && reads->latch->kind == LATCH_EMPTY;
        if (complete && !latch_is_empty)
            nor_reads_check_unknown_address(reads, step, &cycle);
        else if (complete && uses_latch)
            nor_log_at(limits->log, nor_at(step, NULL), ID_WRONG_MODE,
                       "a read came before any address was latched; pulse %s low, or tie it low",
                       step->pinout.latch_name);
        if (complete && uses_latch && reads->history->in_use)
            nor_latch_use_for_read(reads->latch, at, access->valid_ps);
        return;
    }
    if (!complete) {
        end_read_early(reads, step, at);
        return;
    }
    int64_t elapsed_ps = nor_access_elapsed_ps(access, limits, step->time_ps);
    complete_read(reads, step, access, limits, reads->history);
    if (step->time_ps < access->valid_ps && limits->board.capture == CAPTURE_AT_END)
        nor_ac_check(limits, at, access->slowest, elapsed_ps);
    if (uses_latch)
        use_latch(reads, step, at);
    end_poll(reads, at);
    if (step->changed & SIG_ENDS_PAGE_READ)
        complete_page_read(reads, step);
    if (is_rare_access_time(access->slowest))
        nor_ac_measure(limits, step->time_ps, access->slowest, elapsed_ps);
    nor_reads_tell_chip(reads, step, CYCLE_READ);
}

/* Between the writes of a command, BYTE# is timed like an address, and write.c checks it. */
static bool is_among_writes(const struct reads *reads, const struct step *step)
{
    const struct history *history = reads->history;
    bool follows_write = history->write_start_ps >= step->current.ce_ps &&
                         history->write_start_ps >= history->disabled_ps;
    return nor_has_parameter(reads->limits, T_AH) && !(nor_either_side(step) & SIG_OE) &&
           (follows_write || nor_either_side(step) & SIG_STROBE);
}

static void check_byte_pin(const struct reads *reads, const struct step *step)
{
    const struct pin_state *pins = &step->current;
    /* With CE# tied low, a register that starts at 0 must be able to reach its reset value. */
    bool starting_up = pins->ce_ps == step->start_ps && !reads->history->in_use;
    if (pins->active & SIG_CE && !starting_up && !(nor_either_side(step) & (SIG_RESET | SIG_OFF)) &&
        !((step->previous.unknown | pins->unknown) & SIG_BYTE))
        nor_ac_check(reads->limits, nor_at(step, NULL), pins->active & SIG_BYTE ? T_ELFL : T_ELFH,
                     step->time_ps - pins->ce_ps);
}

void nor_reads_commit(struct reads *reads, const struct step *step)
{
    bool toggles_with_ce = reads->polling.toggles_with_ce;
    if (ends_read(step))
        end_read(reads, step);
    if (nor_ended(step, SIG_READING))
        reads->position = READ_OPENS_ACCESS;
    if (nor_ended(step, SIG_READING) && !toggles_with_ce)
        nor_reads_end_access(reads);
    if (step->changed & SIG_CE && toggles_with_ce)
        on_toggling_chip_enable(reads, step);
    measure_between_polls(&reads->polling, step, reads->history->address_ps);

    if ((step->changed & (SIG_READ_ADDRESS | SIG_IN_PAGE)) == SIG_READ_ADDRESS &&
        reads->address_was_read) {
        struct cycle cycle = nor_reads_previous_cycle(reads, step, CYCLE_READ);
        nor_ac_check(reads->limits, nor_at(step, &cycle), T_RC,
                     step->time_ps - step->previous.read_address_ps);
    }
    if (step->current.read_address_ps == step->time_ps)
        reads->address_was_read = false;
    if (step->changed & SIG_BYTE && !is_among_writes(reads, step))
        check_byte_pin(reads, step);
    /* OE# was low during a write pulse, which has had its own message. */
    if (nor_began(step, SIG_READING) && step->previous.active & SIG_STROBE &&
        !(step->changed & SIG_OE))
        reads->reported_ps = step->time_ps;
}

/* The fast path would not keep the margin of a rare access time. */
int64_t nor_reads_deadline_ps(const struct reads *reads, const struct pin_state *pins)
{
    const struct output *output = reads->output;
    if ((pins->active & SIG_READING && is_rare_access_time(output->current.slowest)) ||
        has_lost_latched_word(reads, pins, &output->current) ||
        !nor_ac_all_hold(reads->limits, &reads->polling.measured) ||
        !nor_ac_holds(reads->limits, T_CEPH, reads->polling.pause_ps))
        return NOR_NEVER;
    return output->slow.earliest_valid_ps;
}

/* ---- The `sample` task ---- */

static const char *why_no_data(const struct sample *sample)
{
    uint32_t active = sample->pins->active;
    if (!(active & SIG_READING))
        return !(active & SIG_CE)   ? "CE# was not low"
               : !(active & SIG_OE) ? "OE# was not low"
                                    : "WE# was low";
    if (sample->access->valid_ps == NOR_NEVER)
        return sample->synchronous ? sample->why_no_word : "no read had begun";
    if (sample->access->reading.source == SOURCE_ABORTING_CHIP &&
        sample->time_ps >= sample->access->valid_ps)
        return "the part was aborting an operation, or changing that data";
    return sample->access->address.unknown ? "the address was X or Z" : NULL;
}

static struct cycle sampled_cycle(const struct step *step, const struct sample *sample)
{
    return nor_pinout_cycle(&step->pinout, sample->synchronous ? CYCLE_BURST : CYCLE_READ,
                            sample->access->address, nor_is_byte_wide(step, sample->pins));
}

static void report_early_sample(const struct reads *reads, const struct step *step,
                                const struct sample *sample)
{
    const struct access *access = sample->access;
    struct limits *limits = reads->limits;
    const char *advice =
        sample->synchronous ? sample->advice : advise(reads, access, sample->time_ps);
    int64_t elapsed_ps = nor_access_elapsed_ps(access, limits, sample->time_ps);
    struct phrase early = nor_text_ns(access->valid_ps - sample->time_ps);
    struct cycle cycle = sampled_cycle(step, sample);
    nor_ac_measure(limits, sample->time_ps, access->slowest, elapsed_ps);
    nor_ac_report(
        limits, (struct origin){.time_ps = sample->time_ps, .cycle = &cycle}, access->slowest,
        elapsed_ps,
        nor_phrase(", so the sample came %s early%s", early.text, advice ? advice : "").text);
}

/* `read_ps` identifies the read, so that two samples of it count once. */
static void count_sample(struct reads *reads, int64_t read_ps)
{
    reads->history->counts.sampled_reads += read_ps != reads->sampled_ps;
    reads->sampled_ps = read_ps;
}

static void note_sample_margins(struct limits *limits, const struct sample *sample)
{
    int64_t now_ps = sample->time_ps;
    if (sample->synchronous) {
        nor_ac_measure(limits, now_ps, sample->access->slowest,
                       nor_access_elapsed_ps(sample->access, limits, now_ps));
        return;
    }
    nor_reads_note_margins(limits, sample->pins, now_ps);
    if (sample->word_ps > sample->pins->read_address_ps)
        nor_ac_note_margin(limits, T_PACC, now_ps - sample->word_ps, now_ps);
}

static void tell_chip_of_sample(const struct reads *reads, const struct step *step,
                                const struct sample *sample)
{
    const struct access *access = sample->access;
    struct read read = {.address = access->address.bits,
                        .reading = access->reading,
                        .cycle = sampled_cycle(step, sample)};
    nor_chip_was_sampled(reads->chip, sample->time_ps, &read);
}

bool nor_reads_check_sample(struct reads *reads, const struct step *step,
                            const struct sample *sample)
{
    const struct access *access = sample->access;
    int64_t now_ps = sample->time_ps;
    reads->history->was_sampled = true;
    if (now_ps < sample->override->held_until_ps && now_ps < access->float_ps) {
        count_sample(reads, sample->override->held_until_ps);
        return false;
    }
    const char *reason = why_no_data(sample);
    if (reason) {
        uint32_t stopped = sample->pins->active & (SIG_OFF | SIG_RESET);
        nor_log_at(reads->limits->log, (struct origin){.time_ps = now_ps}, ID_BAD_SAMPLE,
                   "DQ was sampled while %s",
                   stopped ? nor_describe_disable(reads->chip, stopped).text : reason);
        return false;
    }
    count_sample(reads, sample->synchronous ? access->valid_ps : access->start_ps);
    if (now_ps >= access->valid_ps) {
        note_sample_margins(reads->limits, sample);
        if (nor_chip_needs_was_sampled(reads->chip, access->reading))
            tell_chip_of_sample(reads, step, sample);
        return false;
    }
    /* A recovery time that gates the whole read was reported as the read began. */
    if (nor_timing_spans(access->slowest, ANY_EDGE, GATES_NEXT_READ) &&
        access->start_ps == reads->reported_ps)
        return false;
    report_early_sample(reads, step, sample);
    reads->reported_ps = access->start_ps;
    return true;
}
