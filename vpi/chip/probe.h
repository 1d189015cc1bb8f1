/* Recognises a driver's search for a chip of any make or width. probe.c explains the rules. */
#ifndef NOR_CHIP_PROBE_H
#define NOR_CHIP_PROBE_H

#include "chip/events.h"

struct chip;

/* What a write would be in a probe. */
enum probe_step {
    PROBE_NONE,
    PROBE_RESET,
    PROBE_UNLOCK_1,
    PROBE_UNLOCK_2,
    PROBE_ID,
    PROBE_QUERY,
    PROBE_FILLER, /* what this chip gets of a command for a bus of another width */
    PROBE_STEP_COUNT
};

/* A rejected write whose warning was given as a note. */
struct excused_write {
    bool is_set;
    enum message_id id;
    struct cycle cycle;
    int64_t time_ps;
    struct phrase reason;
};

struct probe {
    bool is_over;      /* a program or erase has been tried since the last reset */
    bool awaits_reset; /* a write was no part of a probe, so only a reset command can begin one */
    bool has_missed;   /* some write was meant for another kind of chip */
    bool id_worked;    /* at any time in the run */
    bool query_worked;
    enum probe_step last_step;
    uint32_t last_address;       /* on the bus */
    struct excused_write unlock; /* of the command that is being sent */
    struct excused_write first[PROBE_STEP_COUNT];
};

/* Whether probes send this code to chips that do not take it. */
bool nor_probe_uses_code(uint8_t code);

/* Whether this event is an ID or CFI command that the chip has taken. */
bool nor_probe_finds_chip(const struct event *event);

/*
 * Call for each write event, before its message is given. Returns whether the write is excused.
 * `remark` gets what its message should add.
 */
bool nor_probe_take_write(struct chip *chip, const struct event *event, char *remark, size_t size);

/* A program or erase has started, so the host believes that it knows its chip. */
void nor_probe_end(struct probe *probe);

/* After a reset or a loss of power, the host may boot and probe again. */
void nor_probe_restart(struct probe *probe);

/* At the end of the run: an excused write that was no probe after all. NULL if there is none. */
const struct excused_write *nor_probe_failure(const struct chip *chip);

#endif
