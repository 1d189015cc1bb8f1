/*
 * `norsim monitor`: the AC limits of asynchronous cycles, as a Verilog module on the controller's
 * clock. edges.c says how the edges of the timing table show on the pins, and monitor.c prints a
 * check for every row whose two edges show there. A new row of the table needs nothing here.
 */
#ifndef NOR_CLI_MONITOR_MONITOR_H
#define NOR_CLI_MONITOR_MONITOR_H

#include "cli/clocked_part.h"

/*
 * Edges that share a clock happen in this order, as they do in the model: what ends comes before
 * what begins. An address that changes as a write starts therefore has no setup time, and data that
 * changes as a write ends has no hold time.
 */
enum monitor_order { CAPTURES, ENDS, RELEASES, ARRIVES, LATCHES, STARTS };

/* Each text is Verilog. */
struct monitor_edge {
    const char *wire; /* is high for the clock that the edge opens */
    enum monitor_order order;

    /* As the first edge of a limit: */
    bool is_of_cycle;    /* a reset forgets it, together with the cycle */
    const char *not_yet; /* holds while the edge is still to come, so that the time is negative */
    const char *age;     /* what its timer goes on from, if not from its own count */
    const char *covered_by; /* the wire that a cover asks for, if a host need not make this edge */

    /* As the second: */
    const char *judged_at; /* it counts only once this wire shows that a cycle has used it */
    const char *only_if;   /* must hold too, or else the limit does not apply */
};

/* NULL if the monitor sees both edges of the row. Otherwise the reason why it does not. */
const char *nor_monitor_why_unseen(const struct part *part,
                                   const struct timing_parameter_info *row);

/* The edges of a row that it sees. */
const struct monitor_edge *nor_monitor_from(const struct part *part,
                                            const struct timing_parameter_info *row);
const struct monitor_edge *nor_monitor_to(const struct timing_parameter_info *row);

/* A rule of the bus that has no time in it, and so no row in the table. */
struct monitor_rule {
    enum message_id id;
    nor_traits needs;
    const char *wire;
    const char *meaning;
    const char *checked_at;
    const char *broken;
};

/* It ends with a rule that has no wire. */
extern const struct monitor_rule nor_monitor_rules[];

/* From the module's parameters to the wires of the edges. */
void nor_monitor_print_pins(const struct limits *limits);

/* The wires that the edges name and that need the timers, or `data_is_late`. */
void nor_monitor_print_history(const struct clocked_part *clocked);

#endif
