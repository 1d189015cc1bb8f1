/* Records the pins and the writes, and takes the log's requests for windows. */
#include "bus/window.h"

#include "base/inlining.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

/* How many entries a window waits for after its message. */
enum { FOLLOWING_LEVELS = 32 };

/* How many entries leave a full ring. */
enum { DROPPED_LEVELS = RING_LEVELS / 4 };

/* ---- What the log passes on ---- */

static void on_write(void *context, struct origin at, const char *label)
{
    struct recorder *recorder = context;
    recorder->writes[recorder->write_count++ % RING_WRITES] =
        (struct recorded_write){at.time_ps, label, *at.cycle};
}

/* Without memory, the report only lacks this window. */
static void on_first_problem(void *context, struct origin at, enum message_id id, const char *text)
{
    struct recorder *recorder = context;
    struct report_window *window = calloc(1, sizeof *window);
    if (!window)
        return;
    if (recorder->step->time_ps == *recorder->whole_read_end_ps)
        nor_recorder_skip_whole_reads(recorder, recorder->access);
    recorder->windows[id] = window;
    window->time_ps = at.time_ps;
    (void)snprintf(window->text, sizeof window->text, "%s", text);

    struct window_request *request = &recorder->requests[recorder->request_count++];
    *request = (struct window_request){.window = window,
                                       .parameter = TIMING_PARAMETER_COUNT,
                                       .start_ps = recorder->step->start_ps,
                                       .due = recorder->count + FOLLOWING_LEVELS};
    if (!at.is_measured)
        return;
    const struct timing_parameter_info *row = &nor_timing_parameters[at.parameter];
    struct report_interval *interval = &window->interval;
    request->parameter = at.parameter;
    interval->is_maximum = row->kind == TIMING_MAXIMUM;
    interval->limit_ps = recorder->limits->ps[at.parameter];
    request->measured_ps = interval->limit_ps + (interval->is_maximum ? at.miss_ps : -at.miss_ps);
}

struct recorder *nor_recorder_open(const struct step *step, const struct limits *limits,
                                   const struct access *access, const int64_t *whole_read_end_ps)
{
    struct recorder *recorder = calloc(1, sizeof *recorder);
    if (!recorder)
        return NULL;
    recorder->step = step;
    recorder->limits = limits;
    recorder->access = access;
    recorder->whole_read_end_ps = whole_read_end_ps;
    recorder->driven_step_ps = NOR_LONG_AGO;
    limits->log->observer = (struct log_observer){recorder, on_write, on_first_problem};
    return recorder;
}

NOR_NOINLINE static void cut_windows(struct recorder *recorder, uint64_t due)
{
    size_t left = 0;
    for (size_t i = 0; i < recorder->request_count; i++) {
        if (recorder->requests[i].due <= due)
            nor_window_cut(recorder, &recorder->requests[i]);
        else
            recorder->requests[left++] = recorder->requests[i];
    }
    recorder->request_count = left;
}

struct report_window *nor_recorder_take_window(struct recorder *recorder, enum message_id id)
{
    struct report_window *window = recorder->windows[id];
    cut_windows(recorder, UINT64_MAX);
    recorder->windows[id] = NULL;
    return window;
}

void nor_recorder_close(struct recorder *recorder)
{
    if (!recorder)
        return;
    for (enum message_id id = 0; id < ID_COUNT; id++)
        free(recorder->windows[id]);
    recorder->limits->log->observer = (struct log_observer){0};
    free(recorder);
}

/* ---- The ring ---- */

/* A timer runs just ahead of its time, and a step may then still come before it. */
int64_t nor_recorder_resume(struct recorder *recorder)
{
    int64_t step_ps = recorder->step->time_ps;
    if (step_ps > recorder->step_ps) {
        recorder->step_ps = step_ps;
        recorder->until_ps = nor_earlier(recorder->until_ps, step_ps);
        while (recorder->count > recorder->oldest &&
               nor_recorded(recorder, recorder->count - 1)->time_ps >= step_ps)
            recorder->count--;
    }
    return recorder->until_ps;
}

/* Only the last edges among these entries become landmarks, so many go at once. */
NOR_NOINLINE static void drop_oldest(struct recorder *recorder)
{
    unsigned wanted[2] = {UINT_MAX, ~(1U << ROW_ADDRESS | 1U << ROW_DQ)};
    for (uint64_t number = recorder->oldest + DROPPED_LEVELS; number > recorder->oldest; number--) {
        const struct levels *after = nor_recorded(recorder, number);
        for (unsigned rows = after->changed_rows & (wanted[0] | wanted[1]); rows;
             rows &= rows - 1) {
            enum row row = (enum row)__builtin_ctz(rows);
            bool is_active = nor_row_is_active(row, after);
            if (wanted[is_active] >> row & 1)
                recorder->landmarks[row][is_active] =
                    (struct change){*nor_recorded(recorder, number - 1), *after};
            wanted[is_active] &= ~(1U << row);
        }
    }
    recorder->oldest += DROPPED_LEVELS;
}

/* Where the next entry is put together. It counts once it is appended. */
static struct levels *next_entry(struct recorder *recorder)
{
    if (recorder->count - recorder->oldest == RING_LEVELS)
        drop_oldest(recorder);
    return &recorder->ring[recorder->count % RING_LEVELS];
}

static struct levels *take_levels(struct recorder *recorder, const norsim_outputs *outputs)
{
    const struct step *step = recorder->step;
    const struct pin_state *pins = &step->current;
    if (outputs->dq_driven)
        recorder->driven_step_ps = step->time_ps;
    struct levels *next = next_entry(recorder);
    *next = (struct levels){
        .time_ps = recorder->until_ps,
        .active = pins->active,
        .unknown = pins->unknown,
        .address = pins->address,
        .host = pins->data,
        .own = {outputs->dq & ~outputs->dq_unknown, outputs->dq_unknown | ~outputs->dq_driven,
                ~outputs->dq_driven},
        .ready = "01ZX"[outputs->ready_unknown ? 3 : outputs->ready],
        .is_driven = outputs->dq_driven,
        .follows_clock = outputs->clock_matters,
        .follows_host = step->time_ps != recorder->driven_step_ps || pins->external_drive ||
                        (pins->data.floating & LANE_LOW) == LANE_LOW,
        .is_contended = outputs->dq_driven & pins->external_drive,
        .is_multiplexed = step->pinout.is_multiplexed,
    };
    return next;
}

static void append(struct recorder *recorder, struct levels *next)
{
    if (recorder->count > recorder->oldest) {
        next->changed_rows =
            (uint16_t)nor_rows_changed(nor_recorded(recorder, recorder->count - 1), next);
        if (!next->changed_rows)
            return;
    }
    recorder->count++;
    if (recorder->request_count)
        cut_windows(recorder, recorder->count);
}

void nor_recorder_replay(struct recorder *recorder, struct replayed_outputs outputs)
{
    uint64_t count = recorder->replayed_count;
    const struct replayed_outputs *last = &recorder->replayed[(count - 1) % RING_REPLAYED];
    if (count == 0 || last->ready != outputs.ready || !nor_is_same_data(last->dq, outputs.dq))
        recorder->replayed[recorder->replayed_count++ % RING_REPLAYED] = outputs;
}

/* Returns until when these levels stand. */
NOR_NOINLINE static int64_t show_recording(const struct recorder *recorder, struct levels *levels,
                                           int64_t until_ps)
{
    uint64_t count = recorder->replayed_count;
    levels->address.unknown |= recorder->unrecorded_address_bits;
    levels->host.unknown |= recorder->unrecorded_data_bits;
    levels->follows_host = true;
    for (uint64_t back = 1; back <= count && back <= RING_REPLAYED; back++) {
        const struct replayed_outputs *seen = &recorder->replayed[(count - back) % RING_REPLAYED];
        if (seen->time_ps <= levels->time_ps) {
            uint16_t lanes = ~levels->own.floating;
            levels->own = (struct data){seen->dq.bits & lanes, seen->dq.unknown | ~lanes,
                                        seen->dq.floating | ~lanes};
            levels->ready = seen->ready;
            return until_ps;
        }
        until_ps = nor_earlier(until_ps, seen->time_ps);
    }
    levels->is_gap = true;
    return until_ps;
}

void nor_recorder_add(struct recorder *recorder, const norsim_outputs *outputs, int64_t until_ps)
{
    struct levels *next = take_levels(recorder, outputs);
    recorder->until_ps =
        recorder->replayed_count ? show_recording(recorder, next, until_ps) : until_ps;
    append(recorder, next);
}

/* Such a read ends at the very moment when its data turns valid, so DQ never shows it. */
NOR_NOINLINE void nor_recorder_skip_whole_reads(struct recorder *recorder,
                                                const struct access *last)
{
    const norsim_outputs invalid = {.dq_driven = last->lanes, .dq_unknown = last->lanes};
    const struct levels idle = *nor_recorded(recorder, recorder->count - 1);
    if (recorder->step->time_ps == recorder->step_ps)
        return;
    if (recorder->until_ps + 1 < last->start_ps) {
        struct levels *gap = next_entry(recorder);
        *gap = idle;
        gap->time_ps = recorder->until_ps;
        gap->is_gap = true;
        append(recorder, gap);
    }
    recorder->until_ps = last->start_ps;
    struct levels *read = take_levels(recorder, &invalid);
    read->active |= SIG_CE | SIG_OE;
    read->ready = idle.ready;
    append(recorder, read);

    recorder->until_ps = recorder->step_ps = recorder->step->time_ps;
    struct levels *end = take_levels(recorder, &invalid);
    end->ready = idle.ready;
    recorder->until_ps = last->float_ps;
    append(recorder, end);
}
