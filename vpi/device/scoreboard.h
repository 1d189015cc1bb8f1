/*
 * The scoreboard: scoreboard.c compares a value with the array, diagnosis.c finds the cause of a
 * mismatch, and mismatch_text.c words it.
 */
#ifndef NOR_DEVICE_SCOREBOARD_H
#define NOR_DEVICE_SCOREBOARD_H

#include "base/text.h"
#include "norsim.h"

/* One call of check8 or check16, or one chip's share of a bus word of norsim_map_check. */
struct check {
    uint32_t address; /* in bytes */
    unsigned bytes;
    uint16_t value;
    uint16_t unknown;  /* the bits of the value that are X or Z */
    uint16_t floating; /* of those, the bits that are Z */
    uint16_t held;     /* by the array, with any stuck bits */
    uint64_t reads;    /* since the check before, or 0 if a write has come too */

    /* The diagnosis fills these in for a mismatch. */
    bool is_common;    /* the array holds the value in many places */
    bool is_stale;     /* the value is that of the read before */
    bool may_be_store; /* the chip has been written, and nothing shows that this is a read */
};

enum { REMEMBERED_CHECKS = 16 };

/* The latest checks, which speak for or against each explanation of a later mismatch. */
struct scoreboard {
    struct check recent[REMEMBERED_CHECKS];
    uint64_t count;
    uint64_t reads; /* that the bus had seen by the last check */
    uint64_t writes;
};

/* ---- mismatch_text.c ---- */

/* "the word at 10000", with the CPU's address on a map. */
struct phrase nor_describe_location(const norsim_device *device, uint32_t address, unsigned bytes);

/* Appends what is known of the cause to `text`, which has room for NOR_TEXT_BYTES. */
void nor_explain_mismatch(const norsim_device *device, struct check *check, char *text);

#endif
