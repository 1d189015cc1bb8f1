/* What cannot be known after a cut: a start in the middle of things, or a gap. */
#ifndef NOR_REPLAY_FOLLOW_CUT_H
#define NOR_REPLAY_FOLLOW_CUT_H

#include "replay/follow/learnt.h"

struct nor_cut {
    struct chip *chip;
    struct nor_learnt *learnt;
    bool in_unknown_command;   /* no whole command has come since the cut */
    bool write_was_rejected;   /* the present one, and until the next read or write */
    unsigned excusable_writes; /* how many more may belong to what the model has not seen begin */
    bool has_written;
    unsigned open_writes; /* accepted in a row, with no command complete */
    bool may_poll;        /* every read has gone to one address */
    bool may_read_table;  /* every read has gone where IDs and CFI lie */
    unsigned reads;
    uint32_t polled_address;
    struct nor_seen polled;
};

/* The chip's state is unknown from here on, or after RESET# known again. */
void nor_cut_lose_track(struct nor_cut *cut);
void nor_cut_regain_track(struct nor_cut *cut);

/* The reads that follow at this address may still be status. */
void nor_cut_expect_polls(struct nor_cut *cut, uint32_t address, struct nor_seen seen);

/* Call for a read that the model takes to be of the array. Returns why it may not be, or NULL. */
const char *nor_cut_take_read(struct nor_cut *cut, const struct read *read, struct nor_seen seen);

/* Why a message about a write may only come from the cut, or NULL. */
const char *nor_cut_excuse(struct nor_cut *cut, enum message_id id);

/* Call before each write, and pass its result on after the write. */
uint64_t nor_cut_before_write(struct nor_cut *cut, const struct write *write);
void nor_cut_after_write(struct nor_cut *cut, uint64_t before);

#endif
