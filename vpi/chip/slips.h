/* The usual slips in wiring a chip, and what the host had sent if one of them is on the board. */
#ifndef NOR_CHIP_SLIPS_H
#define NOR_CHIP_SLIPS_H

#include "base/text.h"

/* The chip's lines at its present width. Address line 0 is A-1 in byte mode. */
struct bus_lines {
    unsigned address;
    unsigned data;
    bool has_a_minus_1;
};

/* What is on those lines in one write. */
struct write_levels {
    uint32_t address;
    uint32_t known; /* the address bits that can be relied on */
    uint16_t data;
};

enum miswiring_kind {
    WIRED_RIGHT,
    WIRED_LANES_SWAPPED,
    WIRED_BYTES_REVERSED,
    WIRED_WORD_REVERSED,
    WIRED_ADDRESS_REVERSED,
    WIRED_REVERSED_ABOVE_A_MINUS_1,
    WIRED_BOTH_REVERSED,
    WIRED_SHIFTED_UP,
    WIRED_SHIFTED_UP_TWICE,
    WIRED_SHIFTED_DOWN,
    WIRED_SHIFTED_DOWN_TWICE,
    /* The rest concern only one or two lines. */
    WIRED_NO_A_MINUS_1,
    WIRED_DATA_CROSSED,
    WIRED_ADDRESS_CROSSED,
    WIRED_ENABLES_CROSSED /* the chip sees no write at all */
};

struct miswiring {
    enum miswiring_kind kind;
    unsigned low, high; /* the two lines that are crossed */
};

static inline bool nor_slip_is_of_whole_bus(struct miswiring slip)
{
    return slip.kind < WIRED_NO_A_MINUS_1;
}

/* Steps from WIRED_RIGHT through the slips of these address and data lines. False after the last.
 */
bool nor_slip_next(struct miswiring *slip, struct bus_lines lines);

/* What the host must have sent, for the chip to see these levels. */
struct write_levels nor_slip_undo(struct miswiring slip, struct bus_lines lines,
                                  struct write_levels seen);

/* "DQ0 and DQ1 are crossed" */
struct phrase nor_slip_describe(struct miswiring slip, struct bus_lines lines);

#endif
