/* Chooses the reader for a file, and gives its steps in picoseconds, with the gaps of a capture. */
#include <stdlib.h>
#include <string.h>

#include "base/time_units.h"
#include "replay/read/read.h"

bool nor_recording_open(struct nor_recording *recording, const char *path)
{
    struct nor_wave_reader *reader = &recording->reader;
    *recording = (struct nor_recording){.in_gap = true};
    nor_signals_init(&reader->signals);
    if (!nor_window_open(&reader->window, path))
        return false;
    if (nor_stream_packing(reader->window.stream) == NOR_PACKED_SIGROK) {
        recording->session = nor_session_open(reader);
        return recording->session != NULL;
    }
    recording->is_vcd = nor_vcd_begins(&reader->window);
    if (recording->is_vcd)
        return nor_vcd_read_header(&reader->window, &reader->signals, &reader->timebase);
    recording->layout = nor_allocate_zeroed(1, sizeof *recording->layout);
    return nor_csv_read_header(&reader->window, &reader->signals, &reader->timebase,
                               recording->layout);
}

void nor_recording_close(struct nor_recording *recording)
{
    nor_window_close(&recording->reader.window);
    nor_signals_free(&recording->reader.signals);
    if (recording->layout) {
        free(recording->layout->radixes);
        free(recording->layout->own_times);
    }
    free(recording->layout);
    free(recording->vcd);
    nor_csv_close(recording->csv);
    nor_session_close(recording->session);
}

const char *nor_recording_format(const struct nor_recording *recording)
{
    enum nor_packing packing = nor_stream_packing(recording->reader.window.stream);
    if (packing == NOR_PACKED_FST || packing == NOR_PACKED_SIGROK)
        return packing == NOR_PACKED_FST ? "FST" : "sigrok session";
    return recording->is_vcd ? "VCD" : "CSV";
}

void nor_recording_set_period(struct nor_recording *recording, int64_t period_ps)
{
    struct nor_timebase *timebase = &recording->reader.timebase;
    timebase->tick_fs = timebase->sample_fs = period_ps * NOR_FS_PER_PS;
    recording->has_given_period = true;
}

/* Vivado adds these signals to mark where its samples are not consecutive. */
static void tap_markers(struct nor_wave_reader *reader)
{
    static const struct {
        const char *name;
        uint32_t line;
    } markers[] = {{"_WINDOW", NOR_LINE_WINDOW}, {"_GAP", NOR_LINE_GAP}, {"GAP", NOR_LINE_GAP}};
    for (uint32_t signal = 0; signal < reader->signals.count; signal++)
        for (size_t i = 0; i < sizeof markers / sizeof *markers; i++)
            if (strcmp(reader->signals.list[signal].name, markers[i].name) == 0 &&
                reader->taps.count < NOR_TAP_LIMIT)
                reader->taps.list[reader->taps.count++] = (struct nor_tap){
                    signal, 0, 1, NOR_LINES_CONTROL, __builtin_ctz(markers[i].line), false};
}

void nor_recording_start(struct nor_recording *recording, const struct nor_taps *taps,
                         const struct nor_levels *levels)
{
    const struct nor_lines unknown = {0, UINT32_MAX, 0}, high = {UINT32_MAX, 0, 0};
    struct nor_wave_reader *reader = &recording->reader;
    reader->taps = *taps;
    reader->levels = *levels;
    for (size_t i = 0; i < taps->count; i++) {
        struct nor_tap uninverted = taps->list[i];
        uninverted.inverted = false;
        nor_tap_drive(&uninverted, unknown, &reader->levels);
        nor_tap_drive(&uninverted, high, &recording->tapped);
    }
    if (reader->timebase.counts_samples)
        tap_markers(reader);
    if (recording->is_vcd)
        recording->vcd = nor_vcd_start(reader);
    else if (recording->session)
        nor_session_start(recording->session);
    else
        recording->csv = nor_csv_start(reader, recording->layout);
}

/* ---- Steps ---- */

static bool convert_time(struct nor_recording *recording)
{
    struct nor_wave_reader *reader = &recording->reader;
    int64_t tick_fs = reader->timebase.tick_fs;
    int64_t ticks = reader->ticks, time_ps;
    bool is_late = __builtin_mul_overflow(ticks, tick_fs / NOR_FS_PER_PS, &time_ps) ||
                   time_ps > NOR_END_OF_TIME / 2 || time_ps < -NOR_END_OF_TIME / 2;
    int64_t rest_fs = tick_fs % NOR_FS_PER_PS;
    if (rest_fs && !is_late)
        is_late = __builtin_add_overflow(time_ps,
                                         ticks / NOR_FS_PER_PS * rest_fs +
                                             (ticks % NOR_FS_PER_PS * rest_fs + 500) / 1000,
                                         &time_ps) ||
                  time_ps > NOR_END_OF_TIME / 2 || time_ps < -NOR_END_OF_TIME / 2;
    if (is_late)
        return nor_window_fail(&reader->window, "the time lies beyond 13 days");
    if (!recording->has_begun && time_ps < 0)
        recording->shift_ps = -time_ps;
    recording->has_begun = true;
    recording->time_ps = time_ps + recording->shift_ps;
    return true;
}

/* An analyser sees only 0 and 1, and writes X where it has no samples. */
static bool has_no_sample(const struct nor_recording *recording)
{
    const struct nor_lines *groups = recording->reader.levels.groups;
    uint32_t known = 0;
    for (int group = 0; group < NOR_LINE_GROUPS; group++)
        known |= recording->tapped.groups[group].high & ~groups[group].unknown;
    return !known || groups[NOR_LINES_CONTROL].high & NOR_LINE_GAP;
}

static enum nor_step find_analyser_gap(struct nor_recording *recording)
{
    uint32_t window = recording->reader.levels.groups[NOR_LINES_CONTROL].high & NOR_LINE_WINDOW;
    bool is_new_window = window != recording->window;
    recording->window = window;
    if (has_no_sample(recording))
        return NOR_STEP_GAP;
    recording->levels_are_due = is_new_window && !recording->in_gap;
    return recording->levels_are_due ? NOR_STEP_GAP : NOR_STEP_LEVELS;
}

enum nor_step nor_recording_next(struct nor_recording *recording)
{
    struct nor_wave_reader *reader = &recording->reader;
    if (recording->levels_are_due) {
        recording->levels_are_due = recording->in_gap = false;
        return NOR_STEP_LEVELS;
    }
    for (;;) {
        enum nor_step step = recording->vcd   ? nor_vcd_next(recording->vcd)
                             : recording->csv ? nor_csv_next(recording->csv)
                                              : nor_session_next(recording->session);
        if (reader->window.failed || !convert_time(recording))
            return NOR_STEP_END;
        if (step == NOR_STEP_LEVELS && reader->timebase.is_capture)
            step = find_analyser_gap(recording);
        if (step == NOR_STEP_END)
            reader->was_cut |= reader->reached_limit || nor_stream_was_cut(reader->window.stream);
        bool is_same_gap = step == NOR_STEP_GAP && recording->in_gap;
        recording->in_gap = step == NOR_STEP_GAP;
        if (!is_same_gap)
            return step;
    }
}
