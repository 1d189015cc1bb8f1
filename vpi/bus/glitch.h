/*
 * The noise filter on CE#, OE# and WE#. Fujitsu's Command Definitions 19 speaks only of pulses that
 * would write a command. The model filters reads and both polarities too, and warns where it relies
 * on that assumption.
 *
 * An edge may be the start of a glitch, which is known only when the filter time has passed. The
 * outputs answer it at once, as the worst case demands, but its step is held open for that long.
 * If pins change meanwhile, the held step is saved, and the new one waits on top of it until its
 * own pins are final. Then either the strobes are back, and both steps are evaluated again without
 * the glitch, or the edge was real, and they are committed in order.
 * The edge also counts as real if another pin moves, or if the bench calls `sample`, `set` or
 * `inject`, before the strobes are back. glitch.c lists the changes that a glitch may come with.
 *
 * A short low that enables the outputs drives DQ until it ends. It gets a warning only if another
 * driver is known to be on DQ.
 *
 * A short low that makes a write pulse, and OE# inside a pulse, need no holding: write.c
 * judges nothing until the pulse has ended.
 */
#ifndef NOR_BUS_GLITCH_H
#define NOR_BUS_GLITCH_H

#include "bus/burst.h"

struct glitch_filter {
    bool waiting;      /* a step lies on top of the held one, which is saved below */
    int64_t window_ps; /* a step that is older than this is simply committed */
    struct inputs inputs;
    struct step step;
    struct output output;
    struct burst burst;
};

enum glitch_verdict { GLITCH_UNDECIDED, GLITCH_FILTERED, GLITCH_REAL_EDGE };

/* Whether the open step may start a glitch. `pulse_ps` is when the last write pulse began. */
bool nor_glitch_may_start(const struct step *step, const struct output *output, int64_t pulse_ps);

/* Decides from the new step whether the held edge was a glitch. */
enum glitch_verdict nor_glitch_judge(const struct glitch_filter *filter, const struct step *step);

/* Warns of a filtered glitch that lasted until `end_ps`, if it could have done harm. */
void nor_glitch_report(const struct glitch_filter *filter, const struct limits *limits,
                       int64_t end_ps);

#endif
