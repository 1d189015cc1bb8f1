/*
 * Judges whether the host has done its job: whether it waits long enough, acts on a failure, reads
 * only what it means to read, and finishes what it starts. The checks listen to the chip's events,
 * so they are the same for every command set. docs/sign-off.md outlines the rules.
 */
#ifndef NOR_CONDUCT_CONDUCT_H
#define NOR_CONDUCT_CONDUCT_H

#include "chip/chip.h"

enum { CONDUCT_MARGIN_COUNT = 2 };

/* The reads that have watched the die's latest operation. */
struct polls {
    bool any;
    uint32_t lowest_address;
    uint32_t highest_address;
    int64_t busy_ps[2]; /* the last two events that showed "busy", newest first */
};

static inline void nor_polls_add(struct polls *polls, uint32_t address)
{
    if (!polls->any || address < polls->lowest_address)
        polls->lowest_address = address;
    if (!polls->any || address > polls->highest_address)
        polls->highest_address = address;
    polls->any = true;
}

/* The host's wait for one operation. */
struct host_wait {
    bool has_ended;                  /* the host has given up, and has been judged for it */
    bool may_have_ended;             /* it has turned away, but may come back to poll again */
    struct operation_info operation; /* this and the time are valid after either of those */
    int64_t end_ps;
};

/* The first failure in a die that the host has not acted on. */
struct failure {
    bool is_pending;
    bool has_status_bit; /* otherwise the host can find it only by reading the data back */
    bool has_warned;
    bool read_was_sampled; /* the open read has been counted already */
    struct operation_info operation;
    int64_t time_ps;
    unsigned polls;
    unsigned lowest_sector; /* of those that were polled */
    unsigned highest_sector;
};

/* What the host may read although it is undefined, since that is how it recovers from a failure. */
struct recovery_reads {
    bool has_hidden_failure; /* one that no status bit showed */
    uint32_t first_byte;     /* of the last program that failed or hung */
    uint32_t byte_count;
    bool was_repeated;
};

enum { MOST_READS_OUTSIDE_TABLES = 8 };

/* The reads since the last write to a die. */
struct mode_reads {
    uint32_t written_address;
    uint8_t offsets[MOST_READS_OUTSIDE_TABLES]; /* the low address bits of those outside a table */
    unsigned count;
    bool has_warned; /* of a read inside a command */
};

/* The reads after the end of an operation, on a part whose outputs settle. */
struct settling {
    bool end_was_seen;
    bool sample_was_reported;
};

struct die_conduct {
    struct polls polls;
    struct host_wait wait;
    struct failure failure;
    struct recovery_reads recovery_reads;
    struct mode_reads mode_reads;
    struct settling settling;
};

struct conduct {
    struct chip *chip;
    struct listener listener;
    struct conduct *next_on_bus; /* the chips of a map form a ring; any other is alone in one */
    struct die_conduct dies[NOR_MOST_DIES];
    norsim_margin time_outs[CONDUCT_MARGIN_COUNT];
};

/* ---- conduct.c ---- */

/* Call before the chip is powered up. The struct must not move afterwards. */
void nor_conduct_init(struct conduct *conduct, struct chip *chip);

/* The two chips are side by side in a map. */
void nor_conduct_join_bus(struct conduct *conduct, struct conduct *other);

/* Gives `unfinished` for what is running. A replay calls this before it ends those operations. */
void nor_conduct_report_running(const struct conduct *conduct, struct origin at);

/* When the last read ended that showed the die's latest operation as "busy", or 0. */
int64_t nor_conduct_last_poll_ps(const struct conduct *conduct, unsigned die);

/* Entry `index` of the margins of the host's time-outs. False past the end. */
bool nor_conduct_margin_at(const struct conduct *conduct, size_t index, norsim_margin *margin);

/* ---- failures.c ---- */

/* For a recorded chip, whose status shows the failure only after the model's work has ended. */
void nor_conduct_take_late_failure(struct conduct *conduct, unsigned die,
                                   const struct operation_info *operation, int64_t time_ps);

/* Whether the host must look at this undefined location, to find a failure or to verify a retry. */
bool nor_conduct_is_reading_back(const struct conduct *conduct, uint32_t address);

/* ---- time_outs.c, failures.c and mode_reads.c each get the events that concern one die ---- */

void nor_judge_time_outs(struct conduct *conduct, unsigned die, const struct event *event);
void nor_judge_failures(struct conduct *conduct, unsigned die, const struct event *event);
void nor_judge_mode_reads(struct conduct *conduct, unsigned die, const struct event *event);

#endif
