/*
 * RESET#, the supplies, RY/BY#, deep power-down and the ID mode. They change seldom, and a change
 * of any of them starts a recovery time that the next bus cycle must wait for.
 */
#ifndef NOR_BUS_RECOVERY_H
#define NOR_BUS_RECOVERY_H

#include "bus/limits.h"
#include "bus/step.h"

struct reset {
    int64_t fall_ps;
    int64_t rise_ps;
    int64_t abort_ps;      /* it ended a program or erase */
    bool ended_chip_erase; /* on a part that has a tREADY of its own for that */
    /* No cycle has met this limit yet. */
    bool trh_pending;
    bool tready_pending;
    bool tphwl_pending;
    bool tvccph_pending; /* the power came on with RST# high */
};

/* When each supply or high voltage last changed. */
struct supplies {
    int64_t vcc_ps;
    int64_t vpen_ps; /* or VPP */
    int64_t wp_ps;   /* its last rise */
    int64_t wp_change_ps;
    int64_t vid_a9_ps;
    int64_t vid_oe_ps;
    int64_t vid_reset_ps;
    int64_t vacc_ps;
};

struct ready {
    bool busy; /* as the pin shows it */
    bool chip_is_busy;
    bool trb_pending;
    int64_t fall_ps; /* may lie ahead, by tBUSY */
    int64_t rise_ps;
    int64_t idle_ps; /* the chip last ended its work, whatever the pin shows */
};

struct power_down {
    bool is_entered;
    bool is_pending; /* no cycle has met tDP or tRDP yet */
    int64_t change_ps;
};

struct recovery {
    struct reset reset;
    struct supplies supplies;
    struct power_down power_down;
    struct ready ready;
    int64_t write_end_ps;  /* of the last write that the chip took */
    enum source id_mode;   /* before the write that is ending */
    int64_t id_command_ps; /* a write last entered or left such a mode */
    struct limits *limits;
    struct chip *chip;
};

/* What RY/BY# or the burst handshake shows, and until when. */
struct ready_level {
    norsim_level level;
    bool unknown;
    int64_t until_ps;
};

void nor_recovery_init(struct recovery *recovery, struct limits *limits, struct chip *chip);

/* For a step that changes RESET#, a supply or WP#. It checks the change, and tells the chip. */
void nor_recovery_commit(struct recovery *recovery, const struct step *step);

/* Call whenever the chip may have turned busy or ready. RY/BY# falls `delay_ps` later. */
void nor_recovery_update_ready(struct recovery *recovery, int64_t now_ps, int64_t delay_ps);

struct ready_level nor_recovery_ready_level(const struct recovery *recovery,
                                            const struct step *step, int64_t view_ps);

/* How long the chip stays busy after RESET# has ended an operation. */
int64_t nor_recovery_abort_ps(const struct recovery *recovery);

/*
 * For a step in which a strobe has fallen while the part is selected. `read` is the read that
 * begins, if one does. False if that read comes too soon after a reset or deep power-down.
 */
bool nor_recovery_check_strobe(struct recovery *recovery, const struct step *step,
                               const struct cycle *read);

/*
 * For a write that ends in this step. If it began so soon that it is lost, returns what the part
 * was still recovering from, and otherwise NULL.
 */
const char *nor_recovery_check_write(struct recovery *recovery, const struct step *step,
                                     struct origin at, int64_t start_ps, bool is_protect_command);

/* The chip has taken the write that ends in this step, and may have started an operation. */
void nor_recovery_on_write(struct recovery *recovery, const struct step *step, struct origin at);

/* Whether the next fall of CE# or OE# has a limit to measure. */
static inline bool nor_recovery_is_pending(const struct recovery *recovery)
{
    return recovery->reset.trh_pending || recovery->reset.tready_pending ||
           recovery->reset.tvccph_pending || recovery->ready.trb_pending ||
           recovery->power_down.is_pending;
}

int64_t nor_recovery_deadline_ps(const struct recovery *recovery);

#endif
