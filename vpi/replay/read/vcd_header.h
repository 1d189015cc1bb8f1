/* The declarations of a VCD file, up to $enddefinitions. */
#ifndef NOR_REPLAY_READ_VCD_HEADER_H
#define NOR_REPLAY_READ_VCD_HEADER_H

#include "replay/read/signals.h"

/* Whether the text starts as a VCD does. */
bool nor_vcd_begins(const struct nor_window *window);

/* Leaves out parameters, events, reals and strings. False after a failure. */
bool nor_vcd_read_header(struct nor_window *window, struct nor_signals *signals,
                         struct nor_timebase *timebase);

#endif
