#include "bus/read/sample.h"

static const char *why_no_data(const struct sample *sample)
{
    uint32_t active = sample->pins->active;
    if (active & (SIG_OFF | SIG_RESET))
        return active & SIG_OFF ? "the power was off" : "RESET# was low";
    if (!(active & SIG_READING))
        return !(active & SIG_CE)   ? "CE# was not low"
               : !(active & SIG_OE) ? "OE# was not low"
                                    : "WE# was low";
    if (sample->access->valid_ps == NOR_NEVER)
        return sample->synchronous ? "no word of a burst was due" : "no read had begun";
    if (sample->access->reading.source == SOURCE_ABORTING_CHIP &&
        sample->time_ps >= sample->access->valid_ps)
        return "the part was aborting an operation, or working on that data";
    return sample->access->address.unknown ? "the address was X or Z" : NULL;
}

static void report_early(const struct reads *reads, const struct step *step,
                         const struct sample *sample)
{
    const struct access *access = sample->access;
    struct limits *limits = reads->limits;
    const char *advice =
        sample->synchronous ? NULL : nor_reads_page_advice(reads, access, sample->time_ps);
    int64_t elapsed_ps = nor_access_elapsed_ps(access, limits, sample->time_ps);
    struct phrase early = nor_text_ns(access->valid_ps - sample->time_ps);
    limits->log->cycle =
        nor_pinout_cycle(&step->pinout, sample->synchronous ? CYCLE_BURST : CYCLE_READ,
                         access->address, nor_is_byte_wide(step, sample->pins));
    nor_measure(limits, access->slowest, elapsed_ps);
    nor_report_limit(
        limits, access->slowest, elapsed_ps,
        nor_phrase(", so the sample came %s early%s", early.text, advice ? advice : "").text);
    limits->log->cycle.kind = CYCLE_NONE;
}

/* `read_ps` is any time that differs from one read to the next. */
static void count_sample(struct reads *reads, int64_t read_ps)
{
    reads->history->counts.sampled_reads += read_ps != reads->sampled_ps;
    reads->sampled_ps = read_ps;
}

static void note_margins(struct limits *limits, const struct sample *sample)
{
    nor_reads_note_margins(limits, sample->pins, sample->time_ps);
    if (sample->word_ps > sample->pins->read_address_ps)
        nor_note_margin(limits, T_PACC, sample->time_ps - sample->word_ps, sample->time_ps);
}

void nor_sample_count_plain(struct reads *reads, const struct snapshot *pins,
                            const struct access *access, int64_t now_ps)
{
    reads->history->was_sampled = true;
    count_sample(reads, access->start_ps);
    nor_reads_note_margins(reads->limits, pins, now_ps);
}

bool nor_sample_check(struct reads *reads, const struct step *step, const struct sample *sample)
{
    const struct access *access = sample->access;
    struct limits *limits = reads->limits;
    int64_t now_ps = sample->time_ps;
    reads->history->was_sampled = true;
    if (now_ps < sample->override->held_until_ps && now_ps < access->float_ps) {
        count_sample(reads, sample->override->held_until_ps);
        return false;
    }
    const char *reason = why_no_data(sample);
    if (reason) {
        nor_log_at(limits->log, nor_bus_origin(limits->log), ID_BAD_SAMPLE,
                   "DQ was sampled while %s", reason);
        return false;
    }
    count_sample(reads, sample->synchronous ? access->valid_ps : access->start_ps);
    if (now_ps >= access->valid_ps) {
        if (sample->synchronous)
            nor_measure(limits, access->slowest, nor_access_elapsed_ps(access, limits, now_ps));
        else
            note_margins(limits, sample);
        return false;
    }
    bool in_recovery = access->slowest == T_RH || access->slowest == T_READY;
    if (in_recovery && access->start_ps == reads->reported_ps)
        return false;
    report_early(reads, step, sample);
    nor_reads_mark_reported(reads, access->start_ps);
    return true;
}
