/*
 * A sigrok session, as one step for each sample in which a pin changes.
 *
 * No single output of sigrok-cli has all that is needed. Its VCD has the wrong probes above a
 * channel that is switched off, and its CSV is slow and garbles names. So it is run three times:
 *
 *   --show      lists every probe, on or off, and gives the rate, size and number of the samples
 *   -O vcd      declares the channels that are on; only its header is read
 *   -O binary   gives the samples, with each probe at the bit of its number. Any analog values
 *               follow as text, and are not read
 */
#include <stdlib.h>
#include <string.h>

#include "replay/read/read.h"

enum { BLOCK_SAMPLES = 1 << 14, MOST_SAMPLE_BYTES = 128, WORD_BYTES = 8 };

struct nor_session {
    struct nor_wave_reader *reader;
    char **probes; /* their names */
    size_t n_probes;
    int64_t period_fs;
    uint64_t sample_bytes;
    uint64_t n_samples;

    uint64_t tapped[MOST_SAMPLE_BYTES / WORD_BYTES]; /* a mask of the probes that drive a pin */
    uint64_t held[MOST_SAMPLE_BYTES / WORD_BYTES];   /* their levels at the last step */
    uint64_t n_read;
    char *block;
    const char *next;
    const char *end;
};

/* ---- The header ---- */

static const char *after_label(const char *line, const char *label)
{
    return strncmp(line, label, strlen(label)) == 0 ? line + strlen(label) : NULL;
}

static void take_shown_line(struct nor_session *session, const char *line)
{
    const char *rate = after_label(line, "Samplerate: ");
    const char *size = after_label(line, "Logic unitsize: ");
    const char *count = after_label(line, "Logic sample count: ");
    const char *name = after_label(line, "- ");
    const char *type = name ? strrchr(name, ':') : NULL;
    if (rate)
        session->period_fs = nor_period_fs_of_rate(rate);
    if (size)
        (void)nor_text_to_number(size, MOST_SAMPLE_BYTES, &session->sample_bytes);
    if (count)
        (void)nor_text_to_number(count, INT64_MAX, &session->n_samples);
    if (type && strcmp(type, ": logic") == 0) {
        session->probes = nor_grow(session->probes, session->n_probes, sizeof *session->probes);
        session->probes[session->n_probes++] = nor_print_new("%.*s", (int)(type - name), name);
    }
}

static bool read_shown(struct nor_session *session)
{
    struct nor_window *window = &session->reader->window;
    for (struct nor_span line; nor_csv_next_line(window, &line);) {
        char *text = nor_print_new("%.*s", (int)line.length, line.text);
        take_shown_line(session, text);
        free(text);
    }
    if (!session->sample_bytes || !session->n_samples)
        return nor_window_refuse(window, "it has no samples of logic channels");
    if (!session->period_fs)
        return nor_window_refuse(window, "it has no sample rate; export it with `sigrok-cli "
                                         "-i FILE -O csv`, and give --period");
    return !window->failed;
}

/*
 * sigrok-cli ignores the archive's checksums, and stops without a word at the first chunk that is
 * missing. A chunk that ends inside a sample shifts the probes of all later chunks. In these two
 * cases, sigrok-cli counts fewer samples than the archive holds.
 */
static bool check_archive(const struct nor_session *session)
{
    struct nor_window *window = &session->reader->window;
    int64_t logic_bytes = 0;
    if (!nor_stream_test_archive(window->stream, &logic_bytes, &window->failure))
        return false;
    session->reader->may_be_damaged = logic_bytes < 0;
    return logic_bytes < 0 || (uint64_t)logic_bytes <= session->n_samples * session->sample_bytes ||
           nor_window_refuse(window, "it is damaged: a chunk of its data is missing, or is not a "
                                     "whole number of samples");
}

/*
 * A probe that is off is listed with its number for a name. One that is on may have that name too,
 * and so may any other probe, so it is on if the name is declared as often as it is listed.
 */
static bool is_switched_on(const struct nor_session *session, size_t probe)
{
    const struct nor_signals *signals = &session->reader->signals;
    const char *name = session->probes[probe];
    size_t listed = 0, declared = 0;
    if (strcmp(name, nor_phrase("%zu", probe).text) != 0)
        return true;
    for (size_t i = 0; i < session->n_probes; i++)
        listed += strcmp(session->probes[i], name) == 0;
    for (size_t i = 0; i < signals->count; i++)
        declared += strcmp(signals->list[i].name, name) == 0;
    return declared == listed;
}

static bool find_probes(const struct nor_session *session)
{
    struct nor_window *window = &session->reader->window;
    struct nor_signals *signals = &session->reader->signals;
    size_t n_on = 0;
    for (size_t probe = 0; probe < session->n_probes; probe++) {
        if (!is_switched_on(session, probe))
            continue;
        if (probe >= 8 * session->sample_bytes)
            return nor_window_refuse(window, "its samples have no bit for the channel %.100s",
                                     session->probes[probe]);
        if (n_on < signals->count)
            signals->list[n_on].column = (uint32_t)probe;
        n_on++;
    }
    return n_on == signals->count ||
           nor_window_refuse(window, "its channels cannot be told apart; give each a plain name");
}

struct nor_session *nor_session_open(struct nor_wave_reader *reader)
{
    struct nor_window *window = &reader->window;
    struct nor_session *session = nor_allocate_zeroed(1, sizeof *session);
    session->reader = reader;
    if (!read_shown(session) || !check_archive(session) || !nor_window_export(window, "vcd") ||
        !nor_vcd_read_header(window, &reader->signals, &reader->timebase) ||
        !find_probes(session) || !nor_stream_export(window->stream, "binary", &window->failure)) {
        window->failed = true;
        nor_session_close(session);
        return NULL;
    }
    window->line = window->read_bytes = 0;
    reader->timebase = (struct nor_timebase){
        .tick_fs = session->period_fs, .sample_fs = session->period_fs, .is_capture = true};
    session->block = nor_allocate_zeroed(BLOCK_SAMPLES * session->sample_bytes + WORD_BYTES, 1);
    return session;
}

void nor_session_close(struct nor_session *session)
{
    if (!session)
        return;
    for (size_t i = 0; i < session->n_probes; i++)
        free(session->probes[i]);
    free(session->probes);
    free(session->block);
    free(session);
}

/* ---- The samples ---- */

static uint32_t probe_of(const struct nor_wave_reader *reader, size_t tap)
{
    return reader->signals.list[reader->taps.list[tap].signal].column;
}

void nor_session_start(struct nor_session *session)
{
    for (size_t tap = 0; tap < session->reader->taps.count; tap++) {
        uint32_t probe = probe_of(session->reader, tap);
        session->tapped[probe / 64] |= UINT64_C(1) << probe % 64;
    }
}

/* False at the end, or after a failure. */
static bool read_block(struct nor_session *session)
{
    struct nor_window *window = &session->reader->window;
    uint64_t left = session->n_samples - session->n_read;
    size_t count = left < BLOCK_SAMPLES ? left : BLOCK_SAMPLES;
    size_t bytes = count * session->sample_bytes;
    if (count == 0)
        return false;
    ssize_t got = nor_stream_read(window->stream, session->block, bytes, &window->failure);
    window->failed = got < 0;
    if (got != (ssize_t)bytes)
        return nor_window_refuse(window, "sigrok-cli gave fewer samples than it had counted");
    session->n_read += count;
    session->next = session->block;
    session->end = session->block + bytes;
    window->read_bytes += bytes;
    if (window->on_progress)
        window->on_progress(window->context, window);
    return true;
}

/* Returns whether a tapped probe has changed. */
static bool hold_sample(struct nor_session *session, const char *sample)
{
    uint64_t changed = 0;
    for (size_t word = 0; word * WORD_BYTES < session->sample_bytes; word++) {
        uint64_t levels = nor_load_eight(sample + word * WORD_BYTES) & session->tapped[word];
        changed |= levels ^ session->held[word];
        session->held[word] = levels;
    }
    return changed;
}

static void drive_taps(const struct nor_session *session)
{
    struct nor_wave_reader *reader = session->reader;
    for (size_t tap = 0; tap < reader->taps.count; tap++) {
        uint32_t probe = probe_of(reader, tap);
        struct nor_lines bit = {.high = session->held[probe / 64] >> probe % 64 & 1};
        nor_tap_drive(&reader->taps.list[tap], bit, &reader->levels);
    }
}

enum nor_step nor_session_next(struct nor_session *session)
{
    bool is_first = session->n_read == 0;
    while (session->next != session->end || read_block(session)) {
        const char *sample = session->next;
        session->next += session->sample_bytes;
        if (hold_sample(session, sample) || is_first) {
            uint64_t unseen = (uint64_t)(session->end - sample) / session->sample_bytes;
            session->reader->ticks = (int64_t)(session->n_read - unseen);
            drive_taps(session);
            return NOR_STEP_LEVELS;
        }
    }
    session->reader->ticks = (int64_t)session->n_read;
    return NOR_STEP_END;
}
