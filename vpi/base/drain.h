/*
 * Gives the front of a large buffer back to the system while its contents are copied elsewhere. A
 * file is held whole until it has proved good, and would otherwise be in memory twice as it loads.
 */
#ifndef NOR_BASE_DRAIN_H
#define NOR_BASE_DRAIN_H

#include <stdint.h>

/* Memory goes back in steps of at least this size. */
enum { NOR_DRAIN_STEP_BYTES = 256 * 1024 };

struct drain {
    uint8_t *kept; /* the first byte that is still held; begin with the start of the buffer */
};

/* The bytes before `next` must not be read again. The buffer is still freed as a whole. */
void nor_drain_up_to(struct drain *drain, const uint8_t *next);

#endif
