/* A write pulse: write.c tracks it, judges it when it ends, and hands it to the chip. */
#ifndef NOR_BUS_WRITE_H
#define NOR_BUS_WRITE_H

#include "bus/adv.h"
#include "bus/recovery.h"

struct pulse {
    bool started; /* OE# has been high */
    bool byte_wide;
    bool protects; /* VID is on A9 and OE# */
    bool vid_lost;
    enum signal inhibitor; /* why the pulse can have no effect, or 0 */
    int64_t strobe_ps;     /* CE# and WE# were both low */
    int64_t start_ps;
    int64_t ce_ps;
    int64_t we_ps;
    int64_t oe_setup_ps;
    int64_t oe_fall_ps; /* inside the pulse; NOR_NEVER if OE# has not fallen */
    int64_t byte_setup_ps;
    int64_t byte_hold_ps; /* NOR_NEVER while BYTE# has not moved */
};

enum { ADDRESS_LOW_BITS, ADDRESS_HIGH_BITS, ADDRESS_GROUPS };

struct write_address {
    struct address latched;
    bool by_pulse;  /* the pulse itself latches it, and not AVD# or CLK */
    uint32_t moved; /* the bits that moved while the pulse lasted */
    uint32_t group_bits[ADDRESS_GROUPS];
    int64_t setup_ps[ADDRESS_GROUPS];
    int64_t changed_ps[ADDRESS_GROUPS];
    int64_t hold_ps[ADDRESS_GROUPS]; /* NOR_NEVER while those bits have not moved */
};

/* Of a write to a part with AVD#. */
struct address_phase {
    enum point latch_point; /* of coverage, if AVD# or CLK has latched the address */
    bool takes_next_latch;  /* no AVD# pulse has come for this write yet */
    uint32_t pending;       /* the edges that are still to be timed from the start of the pulse */
    struct measurements unchecked;
};

struct data_lane {
    int64_t changed_ps;
    bool released; /* by that change, from `last_driven` */
    uint16_t last_driven;
};

/* Changes inside one pulse that each stood long enough to be a write's own. */
struct merged_writes {
    unsigned address_moves;
    unsigned data_changes;
    int64_t address_ps; /* of the last change of each */
    int64_t data_ps;
};

/* What the last write has left to be measured as the pins move on. */
struct holds {
    uint32_t pending; /* signals */
    uint32_t address_bits;
    uint16_t data_bits;
    struct cycle cycle;
    int64_t address_ps;       /* when its address came */
    int64_t address_stood_ps; /* and for how long that stayed; 0 until it has gone */
    int64_t strobe_ps;
    int64_t start_ps;
    int64_t end_ps;
    bool left_chip_busy;
    bool changed_status;   /* which reads now show */
    int64_t poll_start_ps; /* of a read that is a poll only if it is sampled; else NOR_NEVER */
};

/* A WE# pulse with OE# low and CE# high, which is how a write looks if those two are crossed. */
struct unselected_pulse {
    bool is_open;
    int64_t start_ps;
    struct address address;
    int64_t first_oe_ps; /* when OE# fell for the first such pulse; NOR_NEVER before it */
};

struct writes {
    struct pulse pulse;
    struct write_address address;
    struct data_lane lanes[2];
    struct merged_writes merged;
    struct holds holds;
    int64_t byte_ps; /* BYTE# last changed */
    struct chip *chip;
    struct limits *limits;
    struct history *history;
    struct latch *latch;
    struct recovery *recovery;
    struct address_phase phase;
    struct unselected_pulse unselected;
    struct adv adv;
};

void nor_writes_init(struct writes *writes, const struct pinout *pinout, struct recovery *recovery,
                     struct latch *latch, struct history *history);
void nor_writes_commit(struct writes *writes, const struct step *step);

/* Nothing will be measured from the last write. */
void nor_writes_forget(struct writes *writes);

/* The bench has sampled status, so the open read is a poll. */
void nor_writes_check_sampled_poll(struct writes *writes, int64_t now_ps);

/* If the open write uses the latched address, returns its deferred checks; otherwise NULL. */
struct measurements *nor_writes_latch_user(struct writes *writes, const struct step *step);

int64_t nor_writes_deadline_ps(const struct writes *writes);

/* SIG_WE or SIG_CE, if the limit is only for the writes which that strobe controls. Otherwise 0. */
enum signal nor_write_control_of(enum timing_parameter parameter);

#endif
