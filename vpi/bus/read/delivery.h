/*
 * Tells the chip what reads have taken from it. Evaluating a read has no effect on the chip, so
 * coverage, the trace and the toggle bits all move here, for asynchronous reads and bursts alike.
 */
#ifndef NOR_BUS_READ_DELIVERY_H
#define NOR_BUS_READ_DELIVERY_H

#include "bus/read/busy_walk.h"
#include "bus/read/output.h"

struct delivery {
    uint16_t toggles_shown; /* by the access that is open */
    struct busy_walk walk;
    struct output *output;
    struct chip *chip;
    struct log *log;
};

/* The read that was open before this step has given its word. */
void nor_delivery_complete(struct delivery *delivery, const struct step *step,
                           enum cycle_kind kind);

/* Asks whether a status read, or the first word of a burst, is part of a walk. */
void nor_delivery_check_walk(struct delivery *delivery, const struct step *step,
                             enum cycle_kind kind);

/* Call after each write, which may begin another operation. */
void nor_delivery_forget_walk(struct delivery *delivery);

/* Toggle bits change between one access and the next, and not within one. */
void nor_delivery_end_access(struct delivery *delivery);

#endif
