/*
 * Lets the model stand for a chip whose bus was recorded. Each cycle goes to the hooks first, and
 * no program or erase ends until the replay says so. The model's own time for the operation then
 * serves as a deadline.
 */
#ifndef NOR_CHIP_REPLAY_HOOKS_H
#define NOR_CHIP_REPLAY_HOOKS_H

#include "chip/chip.h"

struct replay_hooks {
    void *context;
    /* Puts the recorded data into `cycle`, and returns what the read turned out to be. */
    struct reading (*on_read)(void *context, const struct read *read, struct cycle *cycle);
    /* Passes the write on with nor_replayed_write, or drops it. */
    enum write_result (*on_write)(void *context, const struct write *write);
    /* Whether the model is working, and nothing shows that the recorded chip still is. */
    bool (*work_may_have_ended)(void *context);
    /* Whether the array has this byte only from a read that may not have shown it. */
    bool (*holds_guess)(void *context, uint32_t address);
    uint32_t unrecorded_address_bits; /* these match any command's address */
};

static inline struct origin nor_write_origin(const struct write *write)
{
    return (struct origin){write->end_ps, &write->cycle, .mutes_warnings = write->is_merged};
}

/* `hooks` must outlive the chip's last cycle. */
void nor_chip_set_hooks(struct chip *chip, const struct replay_hooks *hooks);

/* A chip without a status register shows its status by toggle bits, and stays busy after a failure.
 */
bool nor_chip_has_status_register(const struct chip *chip);

/* Both bypass the hooks. The second also keeps any operation that it starts from ending. */
enum write_result nor_chip_decode_write(struct chip *chip, const struct write *write);
enum write_result nor_replayed_write(struct chip *chip, const struct write *write);

/* The recording has missed what came before, so any volatile lock may have been lifted. */
void nor_replayed_forget_locks(struct chip *chip);

/* The writes so far were data, and the model must forget what it has made of them. */
void nor_replayed_drop_command(struct chip *chip);

/* The recorded status register holds errors that the model's lacks. */
void nor_replayed_set_errors(struct chip *chip, uint32_t address, uint16_t status_bits);

/* Finds an address in a die that is working. */
bool nor_replayed_find_work(struct chip *chip, uint32_t *address);

/* Ends the busy time that follows a reset. */
void nor_replayed_end_abort(struct chip *chip, struct origin at);

/* ---- The operation of the die that holds the address ---- */

bool nor_replayed_is_working(struct chip *chip, uint32_t address);
bool nor_replayed_is_suspended(struct chip *chip, uint32_t address);

/* When the model would end the operation. NOR_NEVER if none is running. */
int64_t nor_replayed_deadline_ps(struct chip *chip, uint32_t address);

/* Whether it is in its erase window, or was started or resumed at this time or later. */
bool nor_replayed_has_just_begun(struct chip *chip, uint32_t address, int64_t since_ps);

/* Whether the address is one at which DQ7 is sure to change when the operation ends. */
bool nor_replayed_changes(struct chip *chip, uint32_t address);

/* Finds the data that the die's latest program has for this location. */
bool nor_replayed_find_loaded(struct chip *chip, uint32_t address, uint16_t *data);

/* Whether the model itself would have it fail, as after a program of a 0 back to 1. */
bool nor_replayed_expects_failure(struct chip *chip, uint32_t address);

enum replayed_ending {
    REPLAY_OP_RUNNING,
    REPLAY_OP_SUCCEEDED,
    REPLAY_OP_FAILED,
    REPLAY_OP_REFUSED
};

/* Ends the operation, or suspends it if the host has asked for that. */
void nor_replayed_end_work(struct chip *chip, struct origin at, uint32_t address,
                           enum replayed_ending ending);

/* Ends a suspended operation that the recorded chip had finished before the suspend took effect. */
void nor_replayed_end_suspended(struct chip *chip, struct origin at, uint32_t address);

/*
 * The recorded operation has ended, but may have failed. It goes on in the model, with this time as
 * its deadline. Returns false, and does nothing, if it is in its window or being suspended.
 */
bool nor_replayed_note_end(struct chip *chip, uint32_t address, int64_t time_ps);
bool nor_replayed_has_ended(struct chip *chip, uint32_t address);

#endif
