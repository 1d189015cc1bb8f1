/*
 * Other drivers on DQ. They are known from `host_drives`, and from what an adapter can sense.
 *
 * Decoders and buffers make drivers overlap briefly on most boards. An overlap while the part is
 * enabled is therefore `contention` only once it has lasted, or if it can reach a capture: when
 * data turns valid, or at `sample`. A briefer overlap, and any overlap while the part is letting go
 * of DQ, is `turnaround`. Each is reported at most once for a read.
 */
#ifndef NOR_BUS_CONTENTION_H
#define NOR_BUS_CONTENTION_H

#include "bus/output.h"

struct contention {
    uint16_t external_drive; /* on the lanes that the part uses */
    int64_t overlap_ps;      /* the start of an overlap that is not yet judged, or NOR_NEVER */
    int64_t deadline_ps;     /* when that overlap turns into contention */
    struct cycle cycle;      /* that it is in */
    /* Since the outputs were last enabled. */
    bool noted;
    int64_t contended_ps; /* the start of the last read with contention, or NOR_NEVER */
    /* The last disable. */
    int64_t disabled_ps;
    int64_t float_ps;
    bool margin_pending;
    const struct output *output;
    const struct history *history;
    struct limits *limits;
};

void nor_contention_init(struct contention *contention, const struct output *output,
                         const struct history *history, struct limits *limits);

/* `is_declared` says that `host_drives` has named a driver, which makes its times exact. */
void nor_contention_commit(struct contention *contention, const struct step *step,
                           bool is_declared);

/* Call at the deadline, and at `sample`. */
void nor_contention_judge_overlap(struct contention *contention, int64_t now_ps);

/* Whether a driver that comes or goes in this step may give a message. */
bool nor_contention_may_overlap(const struct contention *contention, const struct step *step);

/* While true, every start and end of a read needs a full commit. */
static inline bool nor_contention_is_pending(const struct contention *contention)
{
    return contention->external_drive || contention->noted || contention->contended_ps != NOR_NEVER;
}

#endif
