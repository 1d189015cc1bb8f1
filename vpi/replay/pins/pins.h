/* The pins that a recording can drive, and the wires that connect its signals to them. */
#ifndef NOR_REPLAY_PINS_PINS_H
#define NOR_REPLAY_PINS_PINS_H

#include "replay/read/levels.h"
#include "replay/read/signals.h"

enum nor_pin_id {
    NOR_PIN_CE,
    NOR_PIN_OE,
    NOR_PIN_WE,
    NOR_PIN_A,
    NOR_PIN_DQ,
    NOR_PIN_DQ_OUT,
    NOR_PIN_CE1,
    NOR_PIN_CE2,
    NOR_PIN_RESET,
    NOR_PIN_BYTE,
    NOR_PIN_WP,
    NOR_PIN_ACC,
    NOR_PIN_AVD,
    NOR_PIN_CLK,
    NOR_PIN_VCC,
    NOR_PIN_READY,
    NOR_PIN_SAMPLE,
    NOR_PIN_HOST_DRIVES,
    NOR_PIN_COUNT
};

enum { NOR_PIN_LAST_REQUIRED = NOR_PIN_DQ, NOR_A_MINUS_1_BIT = 15 };

struct nor_pin {
    const char *name;
    enum nor_line_group group;
    uint32_t line; /* of a control pin */
    bool active_low;
    bool idles_high;
    /* Lists of words. An ambiguous name needs a prefix such as "flash_", or an active-low mark. */
    const char *names;
    const char *ambiguous_names;
    const char *intel_burst_names; /* which would be other signals beside any other part */
};

extern const struct nor_pin nor_pins[NOR_PIN_COUNT];

enum nor_wire_kind {
    NOR_WIRE_OPEN,     /* not yet connected */
    NOR_WIRE_UNPROBED, /* known to be missing from the recording */
    NOR_WIRE_LOW,
    NOR_WIRE_HIGH,
    NOR_WIRE_SIGNAL,
    NOR_WIRE_EXPRESSION
};

struct nor_wire {
    enum nor_wire_kind kind;
    bool inverted;
    uint32_t signal;
    uint32_t bit; /* from the least significant */
};

enum { NOR_EXPRESSION_LIMIT = 96 };

/* In postfix order. Its inputs are the wires of NOR_LINES_GLUE. */
struct nor_expression {
    uint8_t operations[NOR_EXPRESSION_LIMIT];
    size_t count;
};

enum nor_level { NOR_LOW, NOR_UNKNOWN, NOR_HIGH };

enum nor_level nor_expression_level(const struct nor_expression *expression,
                                    const struct nor_lines *inputs);

struct nor_pin_map {
    const struct nor_signals *signals;
    uint32_t present[NOR_LINE_GROUPS]; /* the lines that the part has */
    struct nor_wire wires[NOR_LINE_GROUPS][32];
    struct nor_expression expressions[NOR_PIN_COUNT];
    struct nor_expression latch; /* closes as this falls; empty if there is no latch */
    uint32_t pulled_up;          /* the control lines that are high when they float */
    bool has_byte_select;        /* A0 is the byte within a word, as on an Intel J3 */
    bool has_wait;               /* and the other pins of a P30 or G18 */
    unsigned lowest_address_pin; /* 16 if the lower lines are on DQ, and otherwise 0 */
    uint32_t scope;              /* in which the pins were found */
    /* Gets each line of the explanation when something is refused. */
    int (*complain)(const char *format, ...) NOR_PRINTF(1, 2);
};

struct nor_pin_request {
    const char *scope;  /* or NULL */
    const char *latch;  /* or NULL */
    const char **given; /* PIN=SIGNAL */
    size_t n_given;
};

/*
 * Connects the pins that the user gives, and finds the rest by name. The map needs its signals, its
 * present lines and `complain`. False after an error message.
 */
bool nor_pin_map_search(struct nor_pin_map *map, const struct nor_pin_request *request);

/* The name that this part's datasheet gives the pin. */
const char *nor_pin_name(const struct nor_pin_map *map, enum nor_pin_id pin);

static inline bool nor_pin_is_select(enum nor_pin_id pin)
{
    return pin == NOR_PIN_CE || pin == NOR_PIN_CE1 || pin == NOR_PIN_CE2;
}

/* 0 for a pin that the part lacks. */
unsigned nor_pin_width(const struct nor_pin_map *map, enum nor_pin_id pin);

/* The number that the datasheet gives the lowest line of a bus. */
static inline unsigned nor_pin_lowest_line(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    return pin == NOR_PIN_A ? map->lowest_address_pin : 0;
}

/* Where the pin begins among the lines of its group. */
static inline unsigned nor_pin_first_line(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    return nor_pins[pin].line ? (unsigned)__builtin_ctz(nor_pins[pin].line)
                              : nor_pin_lowest_line(map, pin);
}

/* The pin's wires, from its lowest bit up. */
static inline struct nor_wire *nor_pin_wires(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    return (struct nor_wire *)&map->wires[nor_pins[pin].group][nor_pin_first_line(map, pin)];
}

/* The lines of a group that have a signal or a constant. */
uint32_t nor_pin_map_probed(const struct nor_pin_map *map, enum nor_line_group group);

/* Makes a tap for each run of wires from one signal, and sets the levels of all other lines. */
void nor_pin_map_make_taps(const struct nor_pin_map *map, struct nor_taps *taps,
                           struct nor_levels *levels);

/* The pin's wiring as --pin would take it, or NULL if it is open or an expression. Free the result.
 */
char *nor_pin_map_describe(const struct nor_pin_map *map, enum nor_pin_id pin);

/* NULL if it is empty. Free the result. */
char *nor_expression_describe(const struct nor_pin_map *map,
                              const struct nor_expression *expression);

/* A signal that seems to be the strobe of an address latch that the map needs and lacks, or NULL.
 */
const char *nor_pin_map_unused_latch(const struct nor_pin_map *map);

/* "A19..A16, A3" */
struct phrase nor_describe_lines(const char *name, uint32_t lines);

#endif
