/*
 * Synchronous mode. The engine knows no vendor: the command set decodes its own register into a
 * struct configuration, and the engine counts clocks by that. The edge that latches the address is
 * E0, and the manual's page for each burst part gives the counts from there.
 *
 * A part with RDY suspends its burst at an edge that finds OE# high. On a part with WAIT, only the
 * clock moves a burst on, and OE# merely gates the outputs. Such a part also stalls once, if the
 * burst reaches the end of its first word line before the next line has been fetched. The
 * G18's figure 7 does not show an early WAIT at that stall, so both of its edges move by a clock.
 * After the last word of a burst or of the array, WAIT is asserted and the data is invalid.
 *
 * These are the finer rules for a part with RDY:
 *
 * - An early RDY rises and falls one edge before the data, except with the shortest latency.
 * - The initial count goes on during a suspend. OE# needs tOES before an edge that launches or
 *   samples a word, and tOE before an edge that samples one.
 * - A pulse of AVD# that misses every active edge gets a warning, and the old burst goes on.
 * - The synchronous tACC is not checked, because tIACC is longer and starts later. It only sets the
 *   threshold of sleep, in which a part with handshaking drops its extra clock.
 *
 * burst.c evaluates what each CLK edge does to DQ and to the handshake. Some limits decide what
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
    BURST_STALLED = 1 << 6,   /* the edge has begun a clock of the stall */
    BURST_LOPSIDED_CLOCK = 1 << 7,
    BURST_WRONG_PULSE = 1 << 8, /* ADV# was low for too few or too many clocks */
    BURST_GIVES_MESSAGE =
        BURST_TOO_FAST_ASLEEP | BURST_NEVER_RAN | BURST_LOPSIDED_CLOCK | BURST_WRONG_PULSE,
};

struct burst_state {
    bool running;
    bool word_is_out; /* launched, and not yet sampled or suspended */
    bool suspended;
    bool asleep;
    bool data_invalid; /* for the rest of the burst */
    bool ready;        /* the handshake promises valid data */
    bool is_read;      /* an edge has found OE# low */
    bool is_stalled;
    uint8_t stall_clocks;    /* that are still to come */
    uint8_t latches;         /* how many edges in a row have latched the address */
    uint16_t word_parameter; /* that runs until word_valid_ps */
    unsigned edges;          /* since E0 */
    unsigned words;          /* sampled so far, or passed with OE# high */
    unsigned length_words;   /* later words are invalid */
    unsigned stall_word;     /* the first of the next word line */
    struct address start;
    int64_t start_ps;    /* E0 */
    int64_t edge_ps;     /* the last active edge */
    int64_t inactive_ps; /* the last inactive edge */
    int64_t period_ps;   /* up to edge_ps, or 0 at E0 */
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
    unsigned stalled_clocks;
    uint32_t stalled_address; /* of the word that the last stall held back, or UINT32_MAX */
    int64_t last_read_ps;     /* E0 of the last burst that was read */
    const struct burst *burst;
    struct reads *reads;
};

/* ---- burst.c ---- */

void nor_burst_init(struct burst *burst, struct output *output, const struct latch *latch);
void nor_burst_evaluate(struct burst *burst, struct step *step);

/* The clocks that this burst takes beyond the configured latency. */
unsigned nor_burst_extra_clocks(const struct burst *burst, const struct burst_state *state);

static inline bool nor_burst_is_exhausted(const struct burst_state *state)
{
    return state->words >= state->length_words;
}

/* In synchronous mode. tCHVL runs from an edge that comes while the part is still deselected. */
static inline bool nor_burst_watches_clock(const struct step *step, const struct pin_state *pins)
{
    return pins->active & (SIG_CE | SIG_AVD) || step->pinout.has_wait;
}

/* Of the period that ends now. */
static inline int64_t nor_burst_shorter_level_ps(const struct burst_state *state, int64_t now_ps)
{
    return nor_earlier(state->inactive_ps - state->edge_ps, now_ps - state->inactive_ps);
}

/* What the duty cycle asks of each level. Bounding the period keeps the product in range. */
static inline int64_t nor_burst_least_level_ps(const struct burst *burst, int64_t period_ps)
{
    return nor_earlier(period_ps, NOR_S) * burst->limits->part->bursts.duty_percent / 100;
}

static inline bool nor_burst_starts_odd(const struct burst_state *state)
{
    return state->start.bits >> 1 & 1;
}

/* ---- handshake.c ---- */

/*
 * RDY in synchronous mode, and WAIT in either mode. While the pin is unknown, its two-state value
 * is the opposite of its next level.
 */
struct ready_level nor_handshake_rdy(const struct burst *burst, const struct pin_state *pins,
                                     int64_t view_ps);
struct ready_level nor_handshake_wait(const struct burst *burst, const struct step *step,
                                      int64_t view_ps);

/* ---- burst_checks.c ---- */

/* For the messages of `sample`, with the state and the access that it sees. */
const char *nor_burst_why_no_word(const struct step *step, const struct burst_state *state);
struct phrase nor_burst_advise_on_sample(const struct burst *burst, const struct step *step,
                                         const struct burst_state *state,
                                         const struct access *access);

void nor_burst_checks_commit(struct burst_checks *checks, const struct step *step);

#endif
