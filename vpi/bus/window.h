/*
 * The windows of a report: for the first error or warning of each id, the pins around it and the
 * last writes before it. `norsim report --format html` draws them.
 *
 * A recorder exists only in a run that writes a report. It keeps the latest levels of the pins in a
 * ring. A message only leaves a request, and its window is cut from the ring a little later, so
 * that it shows what followed too.
 *
 * The reads that whole_read.c makes move no pins. They are legal by construction, so the ring has
 * only the last of them, after a gap.
 */
#ifndef NOR_BUS_WINDOW_H
#define NOR_BUS_WINDOW_H

#include "bus/limits.h"
#include "bus/output.h"
#include "bus/step.h"
#include "formats/report/report.h"

/* The rows of a diagram, from the top down. */
enum row {
    ROW_VCC,
    ROW_RESET,
    ROW_BYTE,
    ROW_WP,
    ROW_ACC,
    ROW_A9,
    ROW_CLK,
    ROW_AVD,
    ROW_CE,
    ROW_OE,
    ROW_WE,
    ROW_ADDRESS,
    ROW_DQ,
    ROW_READY,
    ROW_COUNT,
    ROW_NONE = ROW_COUNT
};

/* What stands on the pins from one time until the next entry. */
struct levels {
    int64_t time_ps;
    uint32_t active; /* signals */
    uint32_t unknown;
    struct address address;
    struct data host;   /* DQ as the caller has last given it */
    struct data own;    /* the part's output */
    char ready;         /* 0, 1, X or Z, or - if a recording lacks it */
    bool is_driven;     /* DQ shows `own`, even if a recorded chip leaves it floating */
    bool follows_clock; /* otherwise the caller need not pass CLK on, and its level is not known */
    bool follows_host;  /* the same for DQ, from when the part drives it until the next step */
    bool is_contended;
    bool is_multiplexed;
    bool is_gap;           /* the pins were not recorded */
    uint16_t changed_rows; /* a bit for each that differs from the entry before */
};

/* One entry, and the one before it. */
struct change {
    struct levels before;
    struct levels after;
};

/* What a recording shows on the chip's outputs. It takes the place of what the model drives. */
struct replayed_outputs {
    int64_t time_ps;
    struct data dq;
    char ready;
};

enum { RING_LEVELS = 256, RING_WRITES = 32, RING_REPLAYED = 64 };

/* A message whose window is still open. */
struct window_request {
    struct report_window *window;
    enum timing_parameter parameter; /* with a measured time, or TIMING_PARAMETER_COUNT */
    int64_t measured_ps;
    int64_t start_ps; /* of the run, or of the recording */
    uint64_t due;     /* the number of entries at which it is cut */
};

struct recorded_write {
    int64_t time_ps;
    const char *label;
    struct cycle cycle;
};

struct recorder {
    struct levels ring[RING_LEVELS];
    uint64_t oldest; /* entries are numbered from the start of the run */
    uint64_t count;
    int64_t until_ps; /* the ring is complete up to this time */
    int64_t step_ps;  /* of the latest step in it */
    int64_t driven_step_ps;
    /* The last fall and rise of each row to have left the ring. A long interval may start there. */
    struct change landmarks[ROW_COUNT][2];

    struct recorded_write writes[RING_WRITES];
    uint64_t write_count;

    /* These come ahead of the steps, which they must not hurry. */
    struct replayed_outputs replayed[RING_REPLAYED];
    uint64_t replayed_count;
    uint32_t unrecorded_address_bits;
    uint16_t unrecorded_data_bits;

    struct window_request requests[ID_COUNT];
    size_t request_count;
    struct report_window *windows[ID_COUNT];
    const struct step *step;
    const struct limits *limits;
    /* A message may come between two whole reads, and must then get the first of them. */
    const struct access *access;
    const int64_t *whole_read_end_ps;
};

/* ---- window.c: recording ---- */

/* Listens to the log of these limits. NULL when out of memory. */
struct recorder *nor_recorder_open(const struct step *step, const struct limits *limits,
                                   const struct access *access, const int64_t *whole_read_end_ps);

/* Call at the end of the run. NULL if this id has no window; otherwise free the result. */
struct report_window *nor_recorder_take_window(struct recorder *recorder, enum message_id id);

/* Accepts NULL. */
void nor_recorder_close(struct recorder *recorder);

/* Call in order of time, and before the bus has passed that time. */
void nor_recorder_replay(struct recorder *recorder, struct replayed_outputs outputs);

/* Call when the step is the end of a read by norsim_read, which the recorder may have missed. */
void nor_recorder_skip_whole_reads(struct recorder *recorder, const struct access *last);

/* The time from which levels are wanted. */
int64_t nor_recorder_resume(struct recorder *recorder);

/* The step's pins and these outputs stand from the time above. It may stop before `until_ps`. */
void nor_recorder_add(struct recorder *recorder, const norsim_outputs *outputs, int64_t until_ps);

static inline const struct levels *nor_recorded(const struct recorder *recorder, uint64_t number)
{
    return &recorder->ring[number % RING_LEVELS];
}

static inline bool nor_is_same_data(struct data one, struct data other)
{
    return one.bits == other.bits && one.unknown == other.unknown && one.floating == other.floating;
}

/* ---- window_cut.c ---- */

void nor_window_cut(const struct recorder *recorder, const struct window_request *request);

/* ---- window_rows.c: what the levels mean ---- */

/* A bit for each row that differs. */
unsigned nor_rows_changed(const struct levels *before, const struct levels *after);

/* Whether this row is a pin that is low, or at a high voltage. */
bool nor_row_is_active(enum row row, const struct levels *levels);

/* A bit for each row on which this change shows that edge. */
unsigned nor_rows_of_edge(enum edge edge, const struct change *change);

/* The one of these rows that most often makes the edge, or ROW_NONE. */
enum row nor_likeliest_row(enum edge edge, unsigned rows);

/* NULL if the part has no such pin. */
const char *nor_row_name(const struct part *part, enum row row);

/* A level as docs/reports.md spells it. */
struct phrase nor_row_level(const struct part *part, const struct pinout *pinout, enum row row,
                            const struct levels *levels);

#endif
