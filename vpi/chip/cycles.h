/* What passes between the bus and the chip. Addresses count bytes. */
#ifndef NOR_CHIP_CYCLES_H
#define NOR_CHIP_CYCLES_H

#include "base/cycle.h"

#include <stdbool.h>
#include <stdint.h>

enum { NOR_DQ0 = 1 << 0, NOR_DQ1 = 1 << 1, NOR_DQ2 = 1 << 2, NOR_DQ3 = 1 << 3 };
enum { NOR_DQ4 = 1 << 4, NOR_DQ5 = 1 << 5, NOR_DQ6 = 1 << 6, NOR_DQ7 = 1 << 7 };

/* The pin levels that matter between cycles too. */
struct conditions {
    bool off;
    bool reset;
    bool wp_low;
    bool vpp_low; /* or VPEN */
    bool acc_low;
    bool vid_on_a9;
    bool vid_on_reset;
    bool vacc; /* or the factory programming voltage on VPP */
};

/*
 * How the part bursts, as its command set has decoded it. In asynchronous mode, only the polarity
 * of the handshake pin counts.
 */
struct configuration {
    bool synchronous;
    bool falling_edge;         /* is the active one of CLK */
    unsigned latency_clocks;   /* from the latching edge to the one that samples the first word */
    unsigned odd_start_clocks; /* further latency, if the first word has an odd address */
    unsigned length_words;     /* later words are invalid; 0 for a continuous burst */
    unsigned id_length_words;  /* the same, for ID codes; with WAIT, for any register */
    unsigned wrap_words;       /* the aligned group in which the address wraps; 0 if it does not */
    bool handshake_is_active_low;   /* RDY or WAIT is low, and not high, for valid data */
    unsigned handshake_lead_clocks; /* how much sooner than the data that pin changes */
    bool latches_on_first_edge;     /* that sees AVD# low; otherwise the last such edge is E0 */
    bool sleeps;                    /* a slow clock puts the part to sleep */
    const char *resume_warning;     /* NULL if a suspended burst may be resumed */
    const char *shift_advice; /* ends a message that an unshifted word could explain, or NULL */
    uint16_t points[5];       /* the coverage points that each burst reaches */
};

struct write {
    uint32_t address;
    uint16_t data;
    bool byte_wide;
    int64_t start_ps;
    int64_t end_ps;
    struct cycle cycle;
    bool is_merged;    /* the host ran several writes together, and did not mean this one */
    bool is_tentative; /* a busy chip refuses it silently, and the caller then tries again */
};

/* What the last write has changed, where a timing parameter depends on that. */
struct write_effects {
    bool on_status;
    bool on_lock;
    bool on_configuration;
};

enum write_result {
    WRITE_ACCEPTED, /* as one cycle of a longer command */
    WRITE_COMPLETES_COMMAND,
    WRITE_BUSY, /* refused because an operation is running */
    WRITE_REJECTED
};

/* What a host means by a write to a chip that is busy. */
enum busy_write {
    BUSY_WRITE_WAITS,  /* it belongs to the operation, as a suspend or a request for status does */
    BUSY_WRITE_RESETS, /* it is one of those that bring a chip back after an error */
    BUSY_WRITE_MOVES_ON
};

/* What the host has begun in one die, and not yet ended. */
struct standing {
    const char *command; /* names the last write of an incomplete command, or is NULL */
    bool awaits_poll;    /* that command goes on with a read of status */
    bool is_streaming;   /* it is a factory program, in which SR0 and not SR7 shows the work */
    const char *mode;    /* such as "autoselect"; NULL if the die is in no such mode */
};

struct used_bits {
    uint32_t address;
    uint16_t data;
    bool by_protect_command; /* such a write may come sooner after VID on RESET# than others */
};

enum source {
    SOURCE_ARRAY,
    SOURCE_STATUS,
    SOURCE_STATUS_REGISTER,
    SOURCE_ID,
    SOURCE_CFI,
    SOURCE_HIDDEN_ROM,
    SOURCE_SECURITY_ID,
    SOURCE_PROTECTION,
    SOURCE_PASSWORD,
    SOURCE_RACE, /* array data in some bits, and status in the others */
    SOURCE_NONE, /* there is no known address */
    /* Reading these gives a warning. */
    SOURCE_UNDEFINED_CELLS,
    SOURCE_SETTLING_ARRAY, /* only a note, and none for the poll that finds the end */
    SOURCE_ABORTING_CHIP,  /* or a chip that has no valid data for any other reason */
};

/* What the chip puts on DQ for one address. It fits one register. */
struct reading {
    uint16_t value;
    uint16_t unknown;
    uint8_t source;
    uint8_t toggling; /* the bits that the next access shows inverted */
    uint16_t point;   /* the coverage point that a completed read reaches */
};

static inline bool nor_is_status(struct reading reading)
{
    return reading.source == SOURCE_STATUS || reading.source == SOURCE_STATUS_REGISTER;
}

static inline bool nor_is_table(struct reading reading)
{
    return reading.source == SOURCE_ID || reading.source == SOURCE_CFI ||
           reading.source == SOURCE_SECURITY_ID;
}

static inline bool nor_is_busy_register(struct reading reading)
{
    return reading.source == SOURCE_STATUS_REGISTER && !(reading.value & NOR_DQ7);
}

/* A read that has completed. */
struct read {
    uint32_t address;
    bool byte_wide;
    bool may_be_captured; /* false if the bench marks its captures, and has not marked this read */
    int64_t start_ps;
    int64_t valid_ps;
    int64_t end_ps;
    struct reading reading;
    struct cycle cycle; /* it holds the data only if there is a trace */
};

#endif
