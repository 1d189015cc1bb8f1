/*
 * Synchronous mode. The engine knows no vendor: the command set decodes its own register into a
 * struct configuration, and the engine counts clocks by that. The edge that latches the address is
 * E0, and docs/burst.md gives the counts from there.
 *
 * burst.c evaluates what each CLK edge does to DQ and to the handshake pin. Some limits decide what
 * DQ shows, so they are measured there too. They wait in `measured`, beside the step's `events`,
 * until burst_checks.c reports them when the step is committed.
 */
#ifndef NOR_BUS_BURST_H
#define NOR_BUS_BURST_H

#include "bus/read.h"

/* What the open step has done to a burst. */
enum burst_event {
    BURST_LATCHED = 1 << 0, /* an active CLK edge has seen AVD# low */
    BURST_COUNTED = 1 << 1, /* any other active edge has come */
    BURST_SAMPLED = 1 << 2, /* that edge has sampled a word */
    BURST_RESUMED = 1 << 3,
    BURST_TOO_FAST_ASLEEP = 1 << 4,
    BURST_NEVER_RAN = 1 << 5, /* a whole read has passed without a burst */
};

struct burst_state {
    bool running;
    bool word_is_out; /* launched, and not yet sampled or suspended */
    bool suspended;
    bool asleep;
    bool data_invalid;       /* for the rest of the burst */
    bool ready;              /* the handshake promises valid data */
    uint16_t word_parameter; /* that runs until word_valid_ps */
    unsigned edges;          /* since E0 */
    unsigned words;          /* sampled so far */
    struct address start;
    int64_t start_ps; /* E0 */
    int64_t edge_ps;  /* the last active edge */
    int64_t word_valid_ps;
    int64_t ready_ps; /* the edge that last changed `ready` */
};

struct burst {
    struct burst_state previous;
    struct burst_state current;
    unsigned events;
    const struct configuration *configuration;
    struct output *output;
    const struct latch *latch;
    const struct limits *limits;
    struct measurements measured;
};

/* A burst gives each message once. */
struct burst_checks {
    bool reported[TIMING_PARAMETER_COUNT];
    bool warned_of_overrun;
    int64_t last_read_ps; /* E0 of the last burst that was read */
    const struct burst *burst;
    struct reads *reads;
};

/* ---- burst.c ---- */

void nor_burst_init(struct burst *burst, struct output *output, const struct latch *latch);
void nor_burst_evaluate(struct burst *burst, struct step *step);

/* While the handshake pin is unknown, its two-state value is the opposite of its next level. */
struct ready_level nor_burst_handshake(const struct burst *burst, const struct pin_state *pins,
                                       int64_t view_ps);

/* The clocks that this burst takes beyond the configured latency. */
unsigned nor_burst_extra_clocks(const struct burst *burst, const struct burst_state *state);
bool nor_burst_is_exhausted(const struct burst *burst, const struct burst_state *state,
                            struct reading last_word);

static inline bool nor_burst_starts_odd(const struct burst_state *state)
{
    return state->start.bits >> 1 & 1;
}

/* ---- burst_checks.c ---- */

void nor_burst_checks_commit(struct burst_checks *checks, const struct step *step);

#endif
