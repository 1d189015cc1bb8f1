/*
 * The asynchronous cycles of a part with ADV#: which address a write takes, and the limits between
 * one cycle and the next.
 *
 * Such a part takes the address of a write as the pulse ends, unless a pulse of ADV# has latched
 * one for it. Its datasheet says that writes ignore CLK, but also draws writes whose address is
 * held only around a CLK edge (the G18's figures 35 and 41). Either is accepted. Writes therefore
 * have a latch of their own, which never sees CLK, and fall back on the latch of the bursts only if
 * their own was mistimed. On a multiplexed bus, a write with no pulse of ADV# takes the last
 * address that was latched.
 */
#ifndef NOR_BUS_ADV_H
#define NOR_BUS_ADV_H

#include "bus/latch.h"

enum address_source { ADDRESS_FROM_PINS, ADDRESS_FROM_ADV, ADDRESS_FROM_CLK };

/* What a CLK edge has latched for the open write. */
struct clocked_address {
    bool is_latched;
    bool is_well_timed;
    struct address address;
    int64_t address_ps;
    int64_t edge_ps;
};

struct adv {
    enum address_source source; /* of the write that is ending */
    struct clocked_address clocked;
    bool awaits_toggle; /* neither CE# nor ADV# has moved since the last cycle */
    bool last_was_write;
    bool ce_had_cycle; /* since CE# last fell */
    struct chip *chip;
    const struct latch *burst_latch;
    struct latch latch;
};

void nor_adv_init(struct adv *adv, const struct pinout *pinout, struct chip *chip,
                  const struct latch *burst_latch);

/* For each step of a write pulse, before it is judged. */
void nor_adv_track_write(struct adv *adv, const struct step *step);

/* For a pulse that ends in this step. False if its address is on the pins, and not in a latch. */
bool nor_adv_choose_address(struct adv *adv, const struct step *step, struct address *address);

/* That pulse has proved to be a write, which began at `start_ps`. */
void nor_adv_check_write(struct adv *adv, const struct step *step, struct origin at,
                         int64_t start_ps);

/* For every step, after any write has been judged. */
void nor_adv_commit(struct adv *adv, const struct step *step);

int64_t nor_adv_deadline_ps(const struct adv *adv, const struct pin_state *pins);

#endif
