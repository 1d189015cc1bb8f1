/*
 * Cuts one window from the ring.
 *
 * Many checks are made some time after their interval has ended, and all that a message knows is
 * its row of the timing table and the time that was measured. The interval is therefore the latest
 * pair of that row's edges to lie exactly that far apart. The window keeps what is near those edges
 * and near the message, and leaves out the middle of a long interval.
 */
#include "bus/window.h"

#include <limits.h>
#include <string.h>

/* How much is kept around a moment. A change of a strobe or of the address weighs STROBE_WEIGHT. */
enum { STROBE_WEIGHT = 3, BEFORE_EDGE = 24, BEFORE_MESSAGE = 33, AFTER = 15, SHORTEST_GAP = 24 };
enum { WRITES_BEFORE_MESSAGE = 8 };

struct cut {
    const struct recorder *recorder;
    const struct window_request *request;
    uint64_t first; /* the first entry that may be shown */
    bool is_kept[RING_LEVELS];
    const struct change *landmark; /* the first edge, if it has left the ring */
    enum row from_row;
    enum row to_row;
    unsigned rows; /* a bit for each that is shown */
};

static const struct levels *entry(const struct cut *cut, uint64_t number)
{
    return nor_recorded(cut->recorder, number);
}

/* The entry that stands at this time, or the first. */
static uint64_t entry_at(const struct cut *cut, int64_t time_ps)
{
    uint64_t number = cut->recorder->count - 1;
    while (number > cut->first && entry(cut, number)->time_ps > time_ps)
        number--;
    return number;
}

/* ---- The interval ---- */

static const char *name_of(const struct cut *cut, enum row row)
{
    return row == ROW_NONE ? NULL : nor_row_name(cut->recorder->limits->part, row);
}

static unsigned rows_in_ring(const struct cut *cut, enum edge edge, int64_t time_ps)
{
    uint64_t number = entry_at(cut, time_ps);
    if (number == cut->first || entry(cut, number)->time_ps != time_ps)
        return 0;
    return nor_rows_of_edge(edge, &(struct change){*entry(cut, number - 1), *entry(cut, number)});
}

/* Two edges that may bound the interval, each with the rows on which it shows. */
struct pair {
    enum edge from;
    enum edge to;
    int64_t to_ps;
    unsigned from_rows;
    unsigned to_rows;
    const struct change *landmark;
};

/* The end of an operation need not show on a pin, and neither does the start of the run. */
static bool find_first_edge(const struct cut *cut, struct pair *pair)
{
    const struct window_request *request = cut->request;
    int64_t time_ps = pair->to_ps - request->measured_ps;
    bool needs_no_pin = pair->from == EDGE_OPERATION_END || pair->from == EDGE_READY_RISE ||
                        time_ps == request->start_ps;
    if (time_ps < 0 || (time_ps > request->window->time_ps && !needs_no_pin))
        return false;
    pair->from_rows = rows_in_ring(cut, pair->from, time_ps);
    for (size_t i = 0; !pair->from_rows && i < 2 * (size_t)ROW_COUNT; i++) {
        const struct change *change = &cut->recorder->landmarks[i / 2][i % 2];
        if (change->after.time_ps == time_ps)
            pair->from_rows = nor_rows_of_edge(pair->from, change);
        pair->landmark = pair->from_rows ? change : NULL;
    }
    if (!pair->from_rows && pair->from == EDGE_VCC && time_ps <= request->start_ps)
        pair->from_rows = 1U << ROW_VCC;
    return pair->from_rows || needs_no_pin;
}

static bool is_usual(enum edge edge, unsigned rows)
{
    return rows >> nor_likeliest_row(edge, UINT_MAX) & 1;
}

static bool find_latest_pair(const struct cut *cut, const struct timing_parameter_info *row,
                             bool needs_usual_edge, struct pair *pair)
{
    for (uint64_t number = entry_at(cut, cut->request->window->time_ps); number > cut->first;
         number--) {
        *pair = (struct pair){row->from, row->to, .to_ps = entry(cut, number)->time_ps};
        pair->to_rows = rows_in_ring(cut, row->to, pair->to_ps);
        if (pair->to_rows && find_first_edge(cut, pair) &&
            (!needs_usual_edge || is_usual(pair->from, pair->from_rows) ||
             is_usual(pair->to, pair->to_rows)))
            return true;
    }
    return false;
}

/* A capture is checked at once, and `sample` moves no pin. */
static bool find_capture(const struct cut *cut, enum edge from, struct pair *pair)
{
    *pair = (struct pair){from, EDGE_CAPTURE, .to_ps = cut->request->window->time_ps};
    pair->to_rows = rows_in_ring(cut, EDGE_CAPTURE, pair->to_ps);
    return find_first_edge(cut, pair);
}

/* A read may begin inside tIDA, which then ends tACC before the read does, where no pin moves. */
static bool find_after_id_command(const struct cut *cut, struct pair *pair)
{
    const struct recorder *recorder = cut->recorder;
    for (uint64_t back = 1; back <= recorder->write_count && back <= RING_WRITES; back++) {
        int64_t write_ps = recorder->writes[(recorder->write_count - back) % RING_WRITES].time_ps;
        *pair = (struct pair){EDGE_ID_COMMAND, EDGE_CYCLE_START,
                              .to_ps = write_ps + cut->request->measured_ps};
        if (write_ps < cut->request->window->time_ps)
            return find_first_edge(cut, pair);
    }
    return false;
}

/* A run may begin inside a cycle, whose edges then count from the start although no pin moves. */
static bool find_at_start(const struct cut *cut, const struct timing_parameter_info *row,
                          struct pair *pair)
{
    const struct window_request *request = cut->request;
    *pair = (struct pair){row->from, row->to, .to_ps = request->start_ps,
                          .to_rows = 1U << nor_likeliest_row(row->to, UINT_MAX)};
    if (entry(cut, cut->first)->time_ps > request->start_ps || !find_first_edge(cut, pair))
        return false;
    if (!pair->from_rows)
        pair->from_rows = 1U << nor_likeliest_row(row->from, UINT_MAX);
    return true;
}

static bool find_pair(const struct cut *cut, const struct timing_parameter_info *row,
                      struct pair *pair)
{
    /* These are checked as they end, so the interval is known even if its first edge is not. */
    if (row->to == EDGE_CAPTURE || row->to == EDGE_BURST_END)
        return find_capture(cut, row->from, pair) || pair->to_ps >= cut->request->measured_ps;
    if (find_latest_pair(cut, row, true, pair) || find_latest_pair(cut, row, false, pair))
        return true;
    if (row->from == EDGE_ID_COMMAND)
        return find_after_id_command(cut, pair);
    /* The row may serve in place of one that the part lacks, or have held back a read's data. */
    for (size_t i = 0; i < TIMING_PARAMETER_COUNT; i++)
        if (nor_timing_parameters[i].otherwise == row &&
            find_latest_pair(cut, &nor_timing_parameters[i], false, pair))
            return true;
    return find_capture(cut, row->from, pair) || find_at_start(cut, row, pair);
}

/* Where pins move together, the pulse of the pin that the table names first is the one meant. */
static void choose_marked_rows(struct cut *cut, const char *meaning, const struct pair *pair)
{
    cut->from_row = nor_likeliest_row(pair->from, pair->from_rows);
    cut->to_row = pair->to_rows ? nor_likeliest_row(pair->to, pair->to_rows) : ROW_DQ;
    for (enum row row = 0; cut->request->measured_ps && row < ROW_ADDRESS; row++) {
        const char *name = name_of(cut, row);
        if ((pair->from_rows & pair->to_rows) >> row & 1 && name &&
            strncmp(meaning, name, strlen(name)) == 0)
            cut->from_row = cut->to_row = row;
    }
}

static void mark_interval(struct cut *cut)
{
    const struct window_request *request = cut->request;
    struct report_interval *interval = &request->window->interval;
    struct pair pair;
    if (request->parameter == TIMING_PARAMETER_COUNT ||
        !find_pair(cut, &nor_timing_parameters[request->parameter], &pair))
        return;
    choose_marked_rows(cut, nor_timing_parameters[request->parameter].meaning, &pair);
    cut->landmark = pair.landmark;
    interval->to_ps = pair.to_ps;
    interval->name = nor_timing_name(request->parameter);
    interval->from_ps = interval->to_ps - request->measured_ps;
    interval->from_pin = name_of(cut, cut->from_row);
    interval->to_pin = name_of(cut, cut->to_row);
    cut->rows |= 1U << cut->from_row | 1U << cut->to_row;
}

/* ---- What is kept ---- */

/* Clocks and outputs change often, and must not crowd out the cycles. */
static int weight_of(const struct cut *cut, uint64_t number)
{
    const unsigned light = 1U << ROW_CLK | 1U << ROW_DQ | 1U << ROW_READY;
    return entry(cut, number)->changed_rows & ~light ? STROBE_WEIGHT : 1;
}

static void keep_around(struct cut *cut, int64_t time_ps, int before)
{
    uint64_t middle = entry_at(cut, time_ps);
    uint64_t first = middle, last = middle;
    if (time_ps < entry(cut, middle)->time_ps)
        return;
    while (first > cut->first && before > 0)
        before -= weight_of(cut, first--);
    for (int after = AFTER; last + 1 < cut->recorder->count && after > 0;)
        after -= weight_of(cut, ++last);
    for (uint64_t number = first; number <= last; number++)
        cut->is_kept[number % RING_LEVELS] = true;
}

static void close_short_gaps(struct cut *cut)
{
    uint64_t last_kept = UINT64_MAX;
    for (uint64_t number = cut->first; number < cut->recorder->count; number++) {
        if (!cut->is_kept[number % RING_LEVELS])
            continue;
        while (last_kept < number && number - last_kept <= SHORTEST_GAP)
            cut->is_kept[++last_kept % RING_LEVELS] = true;
        last_kept = number;
    }
}

static void choose_entries(struct cut *cut)
{
    const struct report_window *window = cut->request->window;
    const struct report_interval *interval = &window->interval;
    keep_around(cut, window->time_ps, interval->name ? BEFORE_EDGE : BEFORE_MESSAGE);
    if (interval->name) {
        keep_around(cut, interval->from_ps, BEFORE_EDGE);
        keep_around(cut, interval->to_ps, BEFORE_EDGE);
    }
    close_short_gaps(cut);
}

/* An asynchronous write has CLK followed too, but a clock that stands still says nothing there. */
static bool shows_clock(const struct levels *before, const struct levels *after)
{
    return after->follows_clock &&
           (!(after->active & SIG_STROBE) ||
            (before->follows_clock && (before->active ^ after->active) & SIG_CLK_LOW));
}

/* A row other than the strobes and the buses is shown only if it has something to say. */
static void choose_rows(struct cut *cut)
{
    const struct levels *previous = cut->landmark ? &cut->landmark->before : NULL;
    cut->rows |= 1U << ROW_CE | 1U << ROW_OE | 1U << ROW_WE | 1U << ROW_ADDRESS | 1U << ROW_DQ;
    for (uint64_t number = cut->first; number < cut->recorder->count; number++) {
        const struct levels *levels = entry(cut, number);
        if (!cut->is_kept[number % RING_LEVELS])
            continue;
        previous = previous ? previous : levels;
        unsigned rows = nor_rows_changed(previous, levels);
        for (enum row row = 0; row < ROW_COUNT; row++)
            rows |= nor_row_is_active(row, levels) << row;
        cut->rows |= (rows & ~(1U << ROW_CLK)) | shows_clock(previous, levels) << ROW_CLK;
        previous = levels;
    }
    for (enum row row = 0; row < ROW_COUNT; row++)
        if (!name_of(cut, row))
            cut->rows &= ~(1U << row);
}

/* ---- Writing it down ---- */

/* `levels` is NULL where entries are left out. */
static void add_step(const struct cut *cut, int64_t time_ps, const struct levels *levels)
{
    const struct recorder *recorder = cut->recorder;
    struct report_window *window = cut->request->window;
    struct report_step step = {.time_ps = time_ps};
    bool is_gap = !levels || levels->is_gap;
    for (enum row row = 0; !is_gap && row < ROW_COUNT; row++)
        if (cut->rows >> row & 1)
            nor_text_append(
                step.levels, sizeof step.levels, "%s%s", *step.levels ? " " : "",
                nor_row_level(recorder->limits->part, &recorder->step->pinout, row, levels).text);
    const struct report_step *last = window->n_steps ? &window->steps[window->n_steps - 1] : NULL;
    if (last && last->time_ps == time_ps)
        window->steps[window->n_steps - 1] = step;
    else if (last ? strcmp(last->levels, step.levels) != 0 : !is_gap)
        window->steps[window->n_steps++] = step;
}

_Static_assert(REPORT_WINDOW_STEPS >= RING_LEVELS + 3, "the ring and a landmark fit in a window");
_Static_assert(REPORT_WINDOW_PINS >= (int)ROW_COUNT && REPORT_WINDOW_WRITES >= (int)RING_WRITES,
               "so do the rows and the writes");

static void add_steps(const struct cut *cut)
{
    const struct change *landmark = cut->landmark;
    struct report_window *window = cut->request->window;
    if (landmark) {
        add_step(cut, landmark->before.time_ps, &landmark->before);
        add_step(cut, landmark->after.time_ps, &landmark->after);
        if (landmark->after.time_ps < entry(cut, cut->first)->time_ps)
            add_step(cut, landmark->after.time_ps + 1, NULL);
    }
    for (uint64_t number = cut->first; number < cut->recorder->count; number++) {
        const struct levels *levels = entry(cut, number);
        add_step(cut, nor_later(levels->time_ps, cut->request->start_ps),
                 cut->is_kept[number % RING_LEVELS] ? levels : NULL);
    }
    window->end_ps = nor_later(cut->recorder->until_ps, window->time_ps);
    if (window->n_steps && !*window->steps[window->n_steps - 1].levels)
        window->end_ps = window->steps[--window->n_steps].time_ps;
    for (enum row row = 0; row < ROW_COUNT; row++)
        if (cut->rows >> row & 1)
            window->pins[window->n_pins++] = name_of(cut, row);
}

static void add_writes(const struct recorder *recorder, struct report_window *window)
{
    uint64_t first = recorder->write_count;
    for (unsigned earlier = 0; first > 0 && recorder->write_count - first < RING_WRITES &&
                               earlier < WRITES_BEFORE_MESSAGE;)
        earlier += recorder->writes[--first % RING_WRITES].time_ps <= window->time_ps;
    for (; first < recorder->write_count; first++) {
        const struct recorded_write *write = &recorder->writes[first % RING_WRITES];
        if (write->time_ps <= nor_later(window->end_ps, window->time_ps))
            window->writes[window->n_writes++] =
                (struct report_write){write->time_ps, write->label, write->cycle};
    }
}

void nor_window_cut(const struct recorder *recorder, const struct window_request *request)
{
    struct cut cut = {recorder, request, recorder->oldest, .from_row = ROW_NONE,
                      .to_row = ROW_NONE};
    if (recorder->count > recorder->oldest) {
        cut.first = entry_at(&cut, request->start_ps);
        mark_interval(&cut);
        choose_entries(&cut);
        choose_rows(&cut);
        add_steps(&cut);
    }
    add_writes(recorder, request->window);
}
