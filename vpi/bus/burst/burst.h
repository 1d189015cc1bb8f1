/*
 * Synchronous mode: what each CLK edge does to DQ and RDY. The edge that latches the address is E0,
 * and burst.md gives the counts from there.
 *
 * Some limits decide what DQ shows, so they are measured as the step is evaluated. They wait in
 * `measured` until checks.c reports them, when the step is committed.
 */
#ifndef NOR_BUS_BURST_BURST_H
#define NOR_BUS_BURST_BURST_H

#include "bus/latch.h"
#include "bus/read/output.h"

struct burst_state {
    bool running;
    bool word_is_out; /* launched, and not yet sampled or suspended */
    bool suspended;
    bool asleep;
    bool data_invalid; /* for the rest of the burst */
    bool ready;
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
    struct measurements measured;
    const struct configuration *configuration;
    struct output *output;
    const struct latch *latch;
    const struct limits *limits;
};

void nor_burst_init(struct burst *burst, const struct pinout *pinout, struct output *output,
                    const struct latch *latch);
void nor_burst_evaluate(struct burst *burst, struct step *step);

unsigned nor_burst_length(const struct burst *burst);
unsigned nor_burst_launching_edge(const struct burst *burst, const struct burst_state *state);
bool nor_burst_is_exhausted(const struct burst *burst, const struct burst_state *state,
                            struct reading last_word);

static inline bool nor_burst_starts_odd(const struct burst_state *state)
{
    return state->start.bits >> 1 & 1;
}

#endif
