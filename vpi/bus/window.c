/* Records the pins and the writes, and takes the log's requests for windows. */
#include "bus/window.h"

#include <stdio.h>
#include <stdlib.h>

/* How many entries a window waits for after its message. */
enum { FOLLOWING_LEVELS = 32 };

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

struct recorder *nor_recorder_open(const struct step *step, const struct limits *limits)
{
    struct recorder *recorder = calloc(1, sizeof *recorder);
    if (!recorder)
        return NULL;
    recorder->step = step;
    recorder->limits = limits;
    recorder->driven_step_ps = NOR_LONG_AGO;
    limits->log->observer = (struct log_observer){recorder, on_write, on_first_problem};
    return recorder;
}

static void cut_windows(struct recorder *recorder, uint64_t due)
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

static void drop_oldest(struct recorder *recorder)
{
    const struct levels *before = nor_recorded(recorder, recorder->oldest++);
    const struct levels *after = nor_recorded(recorder, recorder->oldest);
    for (unsigned rows = after->changed_rows; rows; rows &= rows - 1) {
        enum row row = (enum row)__builtin_ctz(rows);
        struct change *landmark = &recorder->landmarks[row][nor_row_is_active(row, after)];
        landmark->before = *before;
        landmark->after = *after;
    }
}

static struct levels levels_of(struct recorder *recorder, const norsim_outputs *outputs)
{
    const struct step *step = recorder->step;
    const struct pin_state *pins = &step->current;
    if (outputs->dq_driven)
        recorder->driven_step_ps = step->time_ps;
    return (struct levels){
        .time_ps = recorder->until_ps,
        .active = pins->active,
        .unknown = pins->unknown,
        .address = pins->address,
        .host = pins->data,
        .own = {outputs->dq & ~outputs->dq_unknown, outputs->dq_unknown | ~outputs->dq_driven,
                ~outputs->dq_driven},
        .ready = "01ZX"[outputs->ready_unknown ? 3 : outputs->ready],
        .follows_clock = outputs->clock_matters,
        .follows_host = step->time_ps != recorder->driven_step_ps || pins->external_drive ||
                        (pins->data.floating & LANE_LOW) == LANE_LOW,
        .is_contended = outputs->dq_driven & pins->external_drive,
        .is_multiplexed = step->pinout.is_multiplexed,
    };
}

void nor_recorder_add(struct recorder *recorder, const norsim_outputs *outputs, int64_t until_ps)
{
    struct levels levels = levels_of(recorder, outputs);
    recorder->until_ps = until_ps;
    if (recorder->count > recorder->oldest) {
        levels.changed_rows =
            (uint16_t)nor_rows_changed(nor_recorded(recorder, recorder->count - 1), &levels);
        if (!levels.changed_rows)
            return;
    }
    if (recorder->count - recorder->oldest == RING_LEVELS)
        drop_oldest(recorder);
    recorder->ring[recorder->count++ % RING_LEVELS] = levels;
    if (recorder->request_count)
        cut_windows(recorder, recorder->count);
}
