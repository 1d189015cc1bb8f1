/* When the recorded chip's programs and erases end. The model's own timer is held meanwhile. */
#ifndef NOR_REPLAY_FOLLOW_PROGRESS_H
#define NOR_REPLAY_FOLLOW_PROGRESS_H

#include "chip/lead.h"
#include "replay/follow/seen.h"

struct nor_poll {
    bool is_valid;
    bool shows_busy;
    bool shows_failure;
    uint32_t address;
    uint16_t expected;
    struct nor_seen seen;
    int64_t start_ps;
    int64_t end_ps;
};

struct nor_progress {
    struct chip *chip;
    int64_t resolution_ps;
    struct nor_poll last; /* since the last write that was taken */
    bool pin_shows_busy;
    bool has_warned;
    bool offers_write; /* a write that the model calls too early shows that the chip is ready */
    bool write_was_early;
    int64_t ended_ps;
    uint32_t address;  /* in the die that is being dealt with */
    bool wants_buffer; /* the last write asked a busy chip for its write buffer */
    struct write buffer_request;
};

static inline bool nor_is_status(struct reading reading)
{
    return reading.source == SOURCE_STATUS || reading.source == SOURCE_STATUS_REGISTER;
}

/* These three return whether the chip has changed. */
bool nor_progress_take_read(struct nor_progress *progress, const struct read *read,
                            struct nor_seen seen);
bool nor_progress_take_ready_pin(struct nor_progress *progress, bool is_low);
/* RESET# or the supply is about to fall. */
bool nor_progress_before_reset(struct nor_progress *progress);

/* Hands the write to the chip. */
void nor_progress_take_write(struct nor_progress *progress, const struct write *write);

/* Whether a message is only the model's view that the chip is still busy, and is to be dropped. */
bool nor_progress_overrules(struct nor_progress *progress, enum message_id id);

/* The recording stops here: whatever is running takes effect. */
void nor_progress_conclude(struct nor_progress *progress);

#endif
