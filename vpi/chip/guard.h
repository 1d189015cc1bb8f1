/* The `guard` option: a listener that reports each program or erase of bytes that must not change.
 */
#ifndef NOR_CHIP_GUARD_H
#define NOR_CHIP_GUARD_H

#include "chip/core.h"

enum { GUARD_LIMIT = 64 };

/* These count the CPU's bytes on a map, and otherwise the chip's. Both ends are included. */
struct guarded_range {
    uint64_t first;
    uint64_t last;
};

struct guarded_ranges {
    struct guarded_range list[GUARD_LIMIT];
    unsigned count;
};

struct guarded_erase {
    bool was_reported;        /* an erase gets one message, however many sectors are added to it */
    unsigned checked_sectors; /* how many of its sectors have met the present ranges */
};

struct guard {
    struct listener listener;
    struct chip *chip; /* NULL until there is something to guard */
    const struct guarded_ranges *ranges;
    struct guarded_erase erases[NOR_MOST_DIES];
};

/* Call whenever the ranges have changed. They and the guard must outlive the chip's last event. */
void nor_guard_update(struct guard *guard, struct chip *chip, const struct guarded_ranges *ranges);

#endif
