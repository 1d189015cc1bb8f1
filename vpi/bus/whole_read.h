/*
 * A bypass for norsim_read. Its cycle is two steps, a select and a deselect, and is legal by
 * construction. When both would take the fast path and no timer falls due, it is known what they
 * would leave behind, so that is written down directly and no step is evaluated.
 *
 * Whatever nor_reads_commit_fast keeps, this must keep too. regress/device/test_read_paths.c
 * compares the bypass with the pins.
 */
#ifndef NOR_BUS_WHOLE_READ_H
#define NOR_BUS_WHOLE_READ_H

#include "bus/bus.h"

struct read_timing {
    int64_t access_ps;   /* from the select until every access time has passed */
    int64_t recovery_ps; /* from the deselect until DQ floats, or longer */
};

/*
 * Each reads the location at `address` into the output's current access, and moves time to the end
 * of the cycle. It returns false, and changes nothing, if the read is not of its kind or must go
 * through the pins. The first takes only plain array data, and is much faster.
 */
bool nor_whole_read_cells(struct bus *bus, uint32_t address, const struct read_timing *timing);
bool nor_whole_read_any(struct bus *bus, uint32_t address, const struct read_timing *timing);

/* Call after norsim_read has gone through the pins. The next may then start from what it left. */
void nor_whole_read_note_end(struct bus *bus);

#endif
