/*
 * The board's glue logic, which stands between the recorded signals and the chip's pins: strobes
 * that are decoded from other lines, an address latch, and the pull-ups of a norsim instance's open
 * ports.
 */
#ifndef NOR_REPLAY_PINS_GLUE_H
#define NOR_REPLAY_PINS_GLUE_H

#include "replay/pins/pins.h"

struct nor_glue {
    const struct nor_pin_map *map;
    bool is_needed;
    bool awaits_address; /* a capture is not checked until the latch has closed once */
    bool has_latched;
    uint32_t expression_pins; /* a bit for each pin that has an expression */
    uint32_t address_lines;   /* those that a signal drives */
    uint32_t latched_inputs;  /* the address lines among NOR_LINES_GLUE */
    uint32_t latched_selects; /* the control lines that are wired to an address line */
    struct nor_levels before; /* the previous step, as it was recorded */
    struct nor_levels latched;
    struct nor_levels pins;
    uint64_t skipped_strobes; /* that fell while the address was awaited */
};

/* Whether this is a chip select that takes an address line from behind the latch. */
bool nor_glue_latches_select(const struct nor_pin_map *map, enum nor_pin_id pin);

void nor_glue_init(struct nor_glue *glue, const struct nor_pin_map *map, bool is_capture);

/* The levels of the pins, until the next call. NULL while the address is awaited. */
const struct nor_levels *nor_glue_take_levels(struct nor_glue *glue,
                                              const struct nor_levels *recorded);

/* The latch may have closed unseen. */
void nor_glue_take_gap(struct nor_glue *glue);

#endif
