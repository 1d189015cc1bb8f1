/* The signals of a flash chip, under the names that datasheets use, and which parts have them. */
#ifndef NOR_PARTS_SIGNALS_H
#define NOR_PARTS_SIGNALS_H

#include "parts/part.h"

/* What a pin is to the model. Those before ROLE_ADDRESS stand in a view in this order. */
enum pin_role {
    ROLE_RESET,
    ROLE_BYTE,
    ROLE_WP,
    ROLE_ACC,
    ROLE_CLK,
    ROLE_AVD,
    ROLE_CE2,
    ROLE_CE1,
    ROLE_CE,
    ROLE_OE,
    ROLE_WE,
    ROLE_ADDRESS,
    ROLE_DATA,
    ROLE_READY,
    ROLE_VCC, /* this role and those after it may stand on several pins */
    ROLE_VIO,
    ROLE_VIO_OR_OPEN,
    ROLE_VSS,
    ROLE_NC
};

struct pin_signal {
    const char *name; /* for a bus, what comes before the number of the line */
    enum pin_role role;
    const char *net;   /* its name in Verilog; NULL for a supply */
    nor_traits any_of; /* a part has the signal if it has one of these traits; 0 for every part */
    nor_traits unless;
    nor_traits usual_with; /* if set, messages use this name only on a part with such a trait */
};

/*
 * The PACKAGE of a module from a user's pin table is this text, and then the names of its signals
 * with a space before each.
 */
#define NOR_OWN_PINOUT "pins:"

/* Ignores letter case. NULL if there is no such signal. */
const struct pin_signal *nor_signal_named(const char *name);

bool nor_part_has_signal(const struct part *part, const struct pin_signal *signal);

/* The usual signal for the part's pin of this role, or NULL if the part has no such pin. */
const struct pin_signal *nor_part_signal(const struct part *part, enum pin_role role);

/* The name of that signal, for a message. It is empty if the part has no such pin. */
const char *nor_part_pin_name(const struct part *part, enum pin_role role);

/* VPP or VPEN, whichever locks this Intel-style part while it is low. */
const char *nor_part_vpp_name(const struct part *part);

static inline unsigned nor_part_data_pins(const struct part *part)
{
    return nor_part_has(part, NOR_HAS_X16) ? 16 : 8;
}

/* Whether DQ15 is the lowest address line in byte mode. */
static inline bool nor_part_has_a_minus_1(const struct part *part)
{
    return nor_part_has(part, NOR_HAS_BYTE_PIN) && !nor_part_has(part, NOR_HAS_BYTE_SELECT_A0);
}

#endif
