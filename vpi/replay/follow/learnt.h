/* Learns the recorded chip's contents from its reads, and holds later reads to them. */
#ifndef NOR_REPLAY_FOLLOW_LEARNT_H
#define NOR_REPLAY_FOLLOW_LEARNT_H

#include "chip/lead.h"
#include "replay/follow/seen.h"

struct nor_learnt {
    struct chip *chip;
    uint8_t *tentative;        /* a bit for each byte that only doubtful reads have shown */
    const char *why_forgotten; /* NULL while every change has been seen */
};

void nor_learnt_init(struct nor_learnt *learnt, struct chip *chip);
void nor_learnt_free(struct nor_learnt *learnt);

/* For a read of the array. Returns whether it bore out what was known for certain. */
bool nor_learnt_take_read(struct nor_learnt *learnt, const struct read *read, struct nor_seen seen);

/* Keeps the word for the dump, and judges nothing. */
void nor_learnt_keep(struct nor_learnt *learnt, const struct read *read, struct nor_seen seen);

/* For a read of the manufacturer's or the device's code. */
void nor_learnt_check_id(const struct nor_learnt *learnt, const struct read *read,
                         struct nor_seen seen);

/* Any cell may have changed unseen. */
void nor_learnt_forget(struct nor_learnt *learnt, const char *why);

/* Why the model's value for this byte may be wrong, or NULL. */
const char *nor_learnt_doubt(const struct nor_learnt *learnt, uint32_t address);

#endif
