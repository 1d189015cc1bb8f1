/*
 * The address latch of a burst part. AVD# also moves in cycles that need no latch, and in those of
 * other chips. Its times are therefore measured as they pass, and checked only once a read or a
 * write has used the latched address.
 *
 * The manual gives the rules that a user of an AMD-style burst part needs. These are the others:
 *
 * - In asynchronous mode the latch is open while AVD# is low, and tACC runs from the later of the
 *   address and the fall of AVD#.
 * - Using a latch that closed while CE# was high is a negative tCLAH.
 * - An address that changes after a CLK latch is latched again by the next active edge that sees
 *   AVD# low, or by the fall of WE# if AVD# stays low for tAVHW after it.
 * - Until an address has been latched, a write is `unknown-address` and a read is `wrong-mode`. X
 *   on AVD# leaves a write with no address, but counts as high for an asynchronous read.
 * - AVD# falling after WE# is a negative tAVSW, unless the write already has its address. In that
 *   case it begins the next cycle.
 */
#ifndef NOR_BUS_LATCH_H
#define NOR_BUS_LATCH_H

#include "bus/limits.h"
#include "bus/step.h"

enum latch_kind { LATCH_EMPTY, LATCH_OPEN, LATCH_BY_AVD, LATCH_BY_CLK };

struct latch {
    enum latch_kind kind;
    struct address address;
    bool address_has_moved;
    bool used;
    bool ce_pending; /* the address was latched while the part was deselected */
    int64_t at_ps;
    int64_t first_ps;   /* the first CLK edge that latched this address */
    int64_t address_ps; /* when the latched address had arrived */
    int64_t moved_ps;   /* when the address pins last changed, before the present step */
    int64_t avd_fall_ps;
    int64_t avd_rise_ps;
    /* What came before ADV# fell. They are NOR_NEVER once a cycle has used that pulse. */
    int64_t high_ps;
    int64_t after_clock_ps;
    int64_t reset_rise_ps;
    struct cycle cycle; /* that used it */
    struct limits *limits;
    const struct history *history;
    struct measurements unchecked;
};

/* A pulse of AVD# and CE# together, for which no step was made. */
struct skipped_pulse {
    bool is_pending; /* the latches have yet to take it */
    struct address address;
    int64_t previous_rise_ps;
    int64_t fall_ps;
    int64_t rise_ps;
};

void nor_latch_init(struct latch *latch, const struct pinout *pinout, struct limits *limits,
                    const struct history *history);

/*
 * `by_clock` says that an active CLK edge has seen AVD# low in this step.
 *
 * The next address phase may begin before a write has ended, and so before that write has used its
 * latch. `open_write` is then the write's list, which takes over the unchecked times; else NULL.
 */
void nor_latch_commit(struct latch *latch, const struct step *step, bool by_clock,
                      struct measurements *open_write);

/* Each such pulse replaces all that the one before it has left, so only the last is needed. */
void nor_latch_take_pulse(struct latch *latch, const struct pinout *pinout,
                          const struct skipped_pulse *pulse);

/* The cycle of `at` has used the latch, unless the latch closed too late for it. */
void nor_latch_use_for_read(struct latch *latch, struct origin at, int64_t valid_ps);
void nor_latch_use_for_write(struct latch *latch, struct origin at, int64_t start_ps);

/* AVD# must have risen in time for the first CLK edge after the latching one. */
void nor_latch_on_first_count(struct latch *latch, int64_t now_ps);

int64_t nor_latch_deadline_ps(const struct latch *latch, const struct pin_state *pins,
                              bool in_burst);

#endif
