/* The levels of the chip's pins, and the taps that connect a recording's signals to them. */
#ifndef NOR_REPLAY_READ_LEVELS_H
#define NOR_REPLAY_READ_LEVELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum nor_line_group {
    NOR_LINES_CONTROL, /* the bits of enum norsim_pin, and NOR_LINE_* */
    NOR_LINES_ADDRESS,
    NOR_LINES_DQ,
    NOR_LINES_DQ_OUT, /* what the chip drives, where that is a signal of its own */
    NOR_LINES_GLUE,   /* the signals that expressions and the address latch take */
    NOR_LINE_GROUPS
};

enum {
    NOR_LINE_READY = 1 << 16,
    NOR_LINE_SAMPLE = 1 << 17,
    NOR_LINE_HOST_DRIVES = 1 << 18,
    NOR_LINE_GAP = 1 << 19,   /* the analyser stored nothing here */
    NOR_LINE_WINDOW = 1 << 20 /* toggles where the analyser began another capture */
};

/* An unknown line is low in `high`, and a floating one is unknown too. */
struct nor_lines {
    uint32_t high;
    uint32_t unknown;
    uint32_t floating;
};

struct nor_levels {
    struct nor_lines groups[NOR_LINE_GROUPS];
};

/* Copies `count` bits of a signal to a group. Bits count from the least significant. */
struct nor_tap {
    uint32_t signal;
    uint32_t from_bit;
    uint8_t count;
    uint8_t group;
    uint8_t to_bit;
    bool inverted;
};

enum { NOR_TAP_LIMIT = 32 * NOR_LINE_GROUPS };

struct nor_taps {
    struct nor_tap list[NOR_TAP_LIMIT];
    size_t count;
};

static inline uint32_t nor_low_bits(unsigned count)
{
    return (uint32_t)((UINT64_C(1) << count) - 1);
}

static inline void nor_lines_copy(struct nor_lines *to, const struct nor_lines *from, uint32_t mask)
{
    to->high ^= (to->high ^ from->high) & mask;
    to->unknown ^= (to->unknown ^ from->unknown) & mask;
    to->floating ^= (to->floating ^ from->floating) & mask;
}

#endif
