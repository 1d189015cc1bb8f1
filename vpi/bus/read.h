/*
 * Committing reads. read.c has the checks of asynchronous reads. read_effects.c has what reads and
 * bursts share: it tells the chip what was read, and warns of reads that cannot give data.
 */
#ifndef NOR_BUS_READ_H
#define NOR_BUS_READ_H

#include "bus/latch.h"
#include "bus/output.h"

/* What came before the open read, while the outputs have been enabled. */
enum read_position { READ_OPENS_ACCESS, READ_AFTER_COMPLETE, READ_AFTER_SHORT };

struct poll_checks {
    bool has_limits;
    bool after_status; /* the last whole read showed toggle bits, and no write has come since */
    bool address_has_moved;
    int64_t ce_rise_ps; /* after that read; NOR_NEVER if the pin has stayed low */
    int64_t oe_rise_ps;
    /* On a part whose status toggles with CE# alone. */
    bool toggles_with_ce;
    int64_t access_end_ps; /* CE# rose after a status read */
    int64_t pause_ps;      /* from then until CE# fell; NOR_NEVER once it is checked */
    struct measurements measured;
};

enum { BUSY_READ_ADDRESSES = 8 };

/* The different addresses at which a busy bank was read since the last write. */
struct busy_reads {
    unsigned count;
    uint32_t addresses[BUSY_READ_ADDRESSES];
    uint32_t last;
};

struct reads {
    enum read_position position;
    bool address_was_read;
    bool expects_pages;       /* the short reads since the last whole one looked like page reads */
    uint16_t toggles_shown;   /* by the access that is open */
    uint32_t toggled_address; /* where it last showed them */
    /* Each of these marks a read by its start. */
    int64_t reported_ps; /* it has had its message */
    int64_t sampled_ps;
    int64_t whole_cycle_ps; /* norsim_read made it */
    int64_t previous_ps;    /* it came before the open one */

    int64_t longest_short_read_ps;
    int64_t enabled_in_reset_ps; /* by a clean edge; else NOR_NEVER */
    bool warned_in_reset;
    struct busy_reads busy_reads;
    struct output *output;
    struct latch *latch;
    struct history *history;
    struct limits *limits;
    struct chip *chip;
    struct poll_checks polling;
};

/* The bus as a flop sees it, which is before any pins change in the flop's own time step. */
struct sample {
    int64_t time_ps;
    const struct pin_state *pins;
    const struct access *access;
    const struct dq_override *override;
    int64_t word_ps; /* of struct open_page */
    bool synchronous;
    /* For a burst: why it has no word, and how to end a message that its word is late. */
    const char *why_no_word;
    const char *advice;
};

/* ---- read.c ---- */

void nor_reads_init(struct reads *reads, struct output *output, struct latch *latch,
                    struct history *history);
void nor_reads_commit(struct reads *reads, const struct step *step);

/* For a step in which nothing can be wrong. The last three arguments are passed for speed. */
void nor_reads_commit_fast(struct reads *reads, const struct step *step,
                           const struct access *previous, struct limits *limits,
                           struct history *history);

/* The same for a step that has SIG_IN_PAGE or SIG_ENDS_PAGE_READ. */
void nor_reads_commit_in_page(struct reads *reads, const struct step *step);

/* True if it has reported that the sample came before `access->slowest` had passed. */
bool nor_reads_check_sample(struct reads *reads, const struct step *step,
                            const struct sample *sample);

int64_t nor_reads_deadline_ps(const struct reads *reads, const struct pin_state *pins);

/* Whether the polling limits need every step to be committed in full. */
static inline bool nor_reads_may_be_polls(const struct reads *reads)
{
    const struct poll_checks *polling = &reads->polling;
    if (polling->toggles_with_ce)
        return polling->access_end_ps != NOR_NEVER || polling->pause_ps != NOR_NEVER ||
               !nor_chip_reads_give_array(reads->chip);
    return polling->has_limits &&
           (polling->after_status || !nor_chip_reads_give_array(reads->chip));
}

/* False if the bench marks its captures with `sample`, and has not marked this read. */
static inline bool nor_read_may_be_captured(const struct reads *reads, const struct access *access)
{
    return reads->limits->board.capture == CAPTURE_AT_END ||
           access->start_ps == reads->sampled_ps || access->start_ps == reads->whole_cycle_ps;
}

static inline void nor_reads_note_margins(struct limits *limits, const struct pin_state *pins,
                                          int64_t now_ps)
{
    nor_ac_note_margin(limits, T_ACC, now_ps - pins->read_address_ps, now_ps);
    nor_ac_note_margin(limits, T_CE, now_ps - pins->ce_ps, now_ps);
    nor_ac_note_margin(limits, T_OE, now_ps - pins->oe_ps, now_ps);
}

static inline void nor_reads_cover_array_read(struct history *history, const struct access *access)
{
    if (access->lanes == LANE_LOW)
        nor_cover_array_read(&history->pins, access->address.bits, access->reading.value, true);
    else
        nor_cover_array_read(&history->pins, access->address.bits, access->reading.value, false);
}

/* ---- read_effects.c ---- */

/* Adds any complete asynchronous read to the coverage of the pins. */
void nor_reads_cover_pins(struct reads *reads, const struct access *access, bool byte_wide);

/* The read that was open before this step, as messages name it. */
struct cycle nor_reads_previous_cycle(const struct reads *reads, const struct step *step,
                                      enum cycle_kind kind);

/* That read has given its word. */
void nor_reads_tell_chip(struct reads *reads, const struct step *step, enum cycle_kind kind);

/* Toggle bits change between one access and the next, and not within one. */
void nor_reads_note_toggles(struct reads *reads, const struct access *access);
void nor_reads_end_access(struct reads *reads);

/* For an asynchronous read, or the first word of a burst. */
void nor_reads_check_busy_bank(struct reads *reads, const struct step *step, enum cycle_kind kind);

/* Whether that check would learn nothing from one more read of the address that it saw last. */
bool nor_reads_busy_bank_is_settled(const struct reads *reads);

/* Call after each write, which may begin another operation. */
void nor_reads_forget_busy_bank(struct reads *reads);

/* For a step with RESET# low on either side. */
void nor_reads_check_in_reset(struct reads *reads, const struct step *step);

/* This read has lasted its full time, up to this step, with an unknown address. */
void nor_reads_check_unknown_address(struct reads *reads, const struct step *step,
                                     const struct cycle *read);

#endif
