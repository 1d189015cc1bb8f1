/*
 * Records the pins of a live device as a simulator would dump them, and plays such a recording into
 * the checker of `norsim check`, whole or as a logic analyser would have captured it.
 */
#ifndef UNIT_SUPPORT_RECORDING_H
#define UNIT_SUPPORT_RECORDING_H

#include "support/inbox.h"
#include "support/traffic.h"

/* What the host and the chip drive from this time on. */
typedef struct moment {
    uint64_t time_ps;
    norsim_pins host;
    norsim_outputs chip;
} moment;

typedef struct recording {
    traffic traffic;
    size_t played; /* instants of the traffic */
    norsim_device *device;
    inbox box;
    uint16_t sampled_dq; /* at the end of the latest read */
    bool is_off;
    moment *moments;
    size_t count;
    size_t capacity;
} recording;

/* The hot cells start with random contents. The recording must not move afterwards. */
void recording_open(recording *r, const struct part *part, uint64_t seed, const char *options);

/* Plays the traffic that has been added since the last call into the live device. */
void recording_play(recording *r);

/* Returns whether the live run has passed. */
bool recording_finish(recording *r);
void recording_free(recording *r);

/* The longest period that shows every phase of every strobe. */
uint64_t recording_longest_period_ps(const recording *r);

/* What a line shows while nothing valid is driven on it. */
enum idle_bus { BUS_X_AND_Z, BUS_PULLED_UP, BUS_HELD, IDLE_BUS_KINDS };

typedef struct analyser {
    uint64_t start_ps;
    uint64_t end_ps;    /* 0 for the whole rest */
    uint64_t period_ps; /* 0 for exact edges */
    enum idle_bus idle_bus;
    bool has_ready_pin;
    const char *options;        /* such as a trace, to look into a failure; may be NULL */
    const struct part *as_part; /* NULL for the part that was recorded */
} analyser;

/* Returns whether the check has passed. */
bool recording_check(const recording *r, analyser how, norsim_message_fn *on_message,
                     void *context);

#endif
