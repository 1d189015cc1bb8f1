/*
 * A chip that is led: it stands for one whose cycles were recorded. Each cycle goes to the lead
 * first, and no program or erase ends until the lead says so. Its time then serves as a deadline.
 */
#ifndef NOR_CHIP_LEAD_H
#define NOR_CHIP_LEAD_H

#include "chip/core.h"

struct lead {
    void *context;
    /* Puts the recorded data into `cycle`, and returns what the read turned out to be. */
    struct reading (*on_read)(void *context, const struct read *read, struct cycle *cycle);
    /* Passes it on with nor_lead_write, or does not. */
    void (*on_write)(void *context, const struct write *write);
    uint32_t unseen_address_bits; /* they fit any command */
};

/* NULL in a simulation. */
static inline const struct lead *nor_chip_lead(const struct chip *chip)
{
    return chip->lead;
}

/* `lead` must outlive the chip's last cycle. */
void nor_lead_begin(struct chip *chip, const struct lead *lead);
void nor_lead_write(struct chip *chip, const struct write *write);

/* Each of these is about the program or erase of the die that holds the address. */
bool nor_lead_is_working(struct chip *chip, uint32_t address);
bool nor_lead_is_suspended(struct chip *chip, uint32_t address);

/* When the work would be done. NOR_NEVER if there is none, or it has no limit yet. */
int64_t nor_lead_deadline_ps(struct chip *chip, uint32_t address);

/* Whether the model itself would have it fail, as after a program of a 0 back to 1. */
bool nor_lead_expects_failure(struct chip *chip, uint32_t address);

enum led_ending { LED_SUCCEEDS, LED_FAILS, LED_IS_REFUSED };

/* Ends the work now. If it was told to suspend, it is suspended. */
void nor_lead_end_work(struct chip *chip, uint32_t address, enum led_ending ending);

/* The work had ended before its suspend could take effect. */
void nor_lead_end_suspended(struct chip *chip, uint32_t address);

/* Finds an address whose die is working. */
bool nor_lead_find_work(struct chip *chip, uint32_t *address);

/* Ends the busy time that follows a reset. */
void nor_lead_end_abort(struct chip *chip);

/* Whether status comes from a register, and not from bits that toggle. */
bool nor_lead_has_status_register(const struct chip *chip);

/* How many whole commands it has taken. */
uint64_t nor_lead_count_commands(const struct chip *chip);

#endif
