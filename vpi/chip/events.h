/*
 * The chip's stream of events, which is the same for every command set. Coverage, the trace and the
 * waveform's labels are made from it (events.c), and other observers subscribe as listeners.
 *
 * Each write gives exactly one of the four write events, and then the events that it causes. Each
 * operation that has started is closed by exactly one of ENDED, FAILED and INTERRUPTED. Reads of
 * plain array data may be missing from the stream, since the bus does not report them unless it
 * must (nor_chip_needs_was_read). So may a poll that shows "busy" where the read before it did,
 * with no other event in between (nor_chip_repeat_poll).
 */
#ifndef NOR_CHIP_EVENTS_H
#define NOR_CHIP_EVENTS_H

#include "base/log.h"
#include "chip/cycles.h"

enum event_kind {
    EVENT_WRITE_ACCEPTED,   /* it does not complete a command */
    EVENT_COMMAND_ACCEPTED, /* the last write of a command */
    EVENT_WRITE_WHILE_BUSY,
    EVENT_WRITE_REJECTED,
    EVENT_BUFFER_UNAVAILABLE, /* the host must ask for the write buffer again */

    EVENT_OPERATION_REFUSED, /* it never starts, though the chip may look busy for a moment */
    EVENT_OPERATION_STARTED,
    EVENT_OPERATION_EXTENDED, /* a further sector was named in the erase window */
    EVENT_OPERATION_SUSPENDED,
    EVENT_OPERATION_RESUMED,
    EVENT_OPERATION_ENDED,
    EVENT_OPERATION_FAILED,
    EVENT_OPERATION_INTERRUPTED, /* or cancelled in the erase window */
    EVENT_FAILURE_CLEARED,       /* by a reset or clear-status command to this event's address */
    EVENT_PROTECTED_BY_VID,

    EVENT_STATUS_SHOWN,
    EVENT_DATA_SHOWN, /* of the array, or of a table such as CFI */
    EVENT_SAMPLED,    /* the bench captures an open read of a failure, or of outputs that settle */

    EVENT_INITIALISED, /* the device was opened or restored, so all earlier events are void */
    EVENT_STATE_ENTERED,
    EVENT_RESET, /* RESET# has fallen */
    EVENT_POWER_LOST,
    EVENT_RUN_ENDED
};

enum operation_kind {
    OPERATION_NONE,
    OPERATION_PROGRAM,
    OPERATION_BUFFER_PROGRAM,
    OPERATION_OTP_PROGRAM, /* of a one-time area or the password */
    OPERATION_PROTECT,     /* sets a lock or protection bit */
    OPERATION_UNPROTECT,   /* clears all of those bits */
    OPERATION_FACTORY_SETUP,
    OPERATION_BLANK_CHECK,
    OPERATION_SECTOR_ERASE,
    OPERATION_BLOCK_ERASE, /* the larger of two erase sizes */
    OPERATION_CHIP_ERASE
};

/* These kinds have an erase's faults, speed-up and error bit. */
static inline bool nor_is_erase(enum operation_kind kind)
{
    return kind == OPERATION_UNPROTECT || kind == OPERATION_BLANK_CHECK ||
           kind == OPERATION_SECTOR_ERASE || kind == OPERATION_BLOCK_ERASE ||
           kind == OPERATION_CHIP_ERASE;
}

struct operation_info {
    enum operation_kind kind;
    unsigned die;
    uint32_t first_byte;     /* of the span of the array that it changes, or else where it works */
    uint32_t byte_count;     /* 0 if it changes no cell of the array */
    const unsigned *sectors; /* of an erase; an extension adds to the end */
    unsigned sector_count;
    int64_t maximum_ps;   /* by the datasheet, with preprogramming but without the erase window */
    uint64_t speedup;     /* divides that time in this run */
    int64_t allowed_ps;   /* how long a host must be ready to wait in this run, window included */
    int64_t started_ps;   /* at its last command, moved on by the time that it was suspended */
    bool is_made_to_hang; /* by an injected fault */
};

enum status_meaning { SHOWS_BUSY, SHOWS_READY, SHOWS_SUSPENDED, SHOWS_FAILURE };

/* An event and all that it points to are valid only during the listener's call. */
struct event {
    enum event_kind kind;
    struct origin origin; /* its time, and the bus cycle that caused it, if any */
    unsigned point;       /* the coverage point that it reaches */
    const char *label;    /* names the write or the state; NULL for a write that has no name */
    uint32_t address;     /* in bytes, of a write, a read or a protect pulse */

    /* Writes */
    const struct write *write;
    bool carries_data;  /* DQ held data, and not a command code */
    enum message_id id; /* with `reason`, why the write had no effect */
    const char *reason;

    /* Operations */
    const struct operation_info *operation; /* NULL when a failure is cleared */
    bool shows_failure; /* status shows this failure or refusal until the host clears it */

    /* Reads */
    struct reading reading;
    enum status_meaning status;
    bool may_be_captured; /* as in struct read */
};

/* A listener must not change the chip. */
struct listener {
    void (*on_event)(void *context, const struct event *event);
    void *context;
    struct listener *next;
};

#endif
