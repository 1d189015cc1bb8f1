/*
 * The timing parameters of the datasheets' AC tables. Each is one row of timing_table.h, and all
 * that the project knows of it stands in that row. Code that needs "every limit on the first read
 * after a write" asks for the rows between two sets of edges, and keeps no list of its own.
 */
#ifndef NOR_BASE_TIMING_PARAMETERS_H
#define NOR_BASE_TIMING_PARAMETERS_H

#include "base/time_units.h"
#include "base/traits.h"

#include <stdbool.h>

enum timing_parameter {
#define TIMING(parameter, ...) parameter,
#include "base/timing_table.h"
#undef TIMING
    TIMING_PARAMETER_COUNT
};

/* The moments between which parameters are measured. */
enum edge {
    /* In any cycle. */
    EDGE_ADDRESS,     /* the address of the cycle arrives */
    EDGE_ADDRESS_END, /* and is taken away */
    EDGE_CE_FALL,
    EDGE_CE_RISE,
    EDGE_OE_FALL,
    EDGE_OE_RISE,
    EDGE_WE_FALL,
    EDGE_WE_RISE,
    EDGE_CYCLE_START, /* of the next read or write, whichever comes first */
    /* In a read. */
    EDGE_PAGE_ADDRESS, /* a further address in the open page arrives */
    EDGE_READ_START,
    EDGE_CAPTURE, /* `sample`, or else the end of the read */
    EDGE_NEXT_READ_ADDRESS,
    EDGE_POLL_START, /* of a status read */
    EDGE_POLL_END,
    /* In a write. A parameter that both kinds of write share uses WRITE_START and WRITE_END. */
    EDGE_WRITE_START,
    EDGE_WRITE_END,
    EDGE_CE_WRITE_START,
    EDGE_CE_WRITE_END,
    EDGE_DATA,
    EDGE_DATA_END,
    EDGE_ID_COMMAND, /* the end of a write that enters or leaves an ID mode */
    EDGE_POWER_DOWN, /* the end of the command for deep power-down */
    EDGE_WAKE_UP,    /* the command or the reset that ends that mode */
    /* Of the part's own outputs. */
    EDGE_DQ_CHANGES,
    EDGE_DQ_FLOATS,
    EDGE_READY_CHANGES,
    EDGE_READY_RISE,
    EDGE_OPERATION_END,
    /* Of the slow pins. */
    EDGE_BYTE,
    EDGE_RESET_FALL,
    EDGE_RESET_RISE,
    EDGE_ABORT, /* RESET# falls during a program or erase */
    EDGE_VCC,
    EDGE_HIGH_VOLTAGE,
    EDGE_PROTECT_START,
    EDGE_PROTECT_END,
    EDGE_VPEN_RISE, /* or VPP */
    EDGE_VPEN_FALL,
    EDGE_WP_RISE,
    EDGE_WP_FALL,
    EDGE_WP_CHANGE, /* either way */
    /* Of a burst part. */
    EDGE_AVD_FALL,
    EDGE_AVD_RISE,
    EDGE_CLK_LATCH, /* the active CLK edge that latches an address */
    EDGE_CLK,       /* any other active edge */
    EDGE_CLK_INACTIVE,
    EDGE_CLK_LAUNCH, /* the active edge that launches the first word */
    EDGE_BURST_END,
    EDGE_COUNT
};

_Static_assert(EDGE_COUNT <= 64, "a set of edges has 64 bits");

/* The set of one edge: EDGE(CE_FALL) | EDGE(OE_FALL) is the set of two. */
#define EDGE(name) (UINT64_C(1) << EDGE_##name)
#define ANY_EDGE UINT64_MAX

/* The edge at which a limit ends says what it gates. */
#define GATES_READ_DATA EDGE(CAPTURE)
#define GATES_NEXT_READ (EDGE(READ_START) | EDGE(POLL_START) | EDGE(CYCLE_START))
#define GATES_NEXT_WRITE (EDGE(WRITE_START) | EDGE(CYCLE_START))
#define GATES_NEXT_CYCLE (GATES_NEXT_READ | EDGE(WRITE_START))
#define GATES_HOLD                                                                                 \
    (EDGE(ADDRESS_END) | EDGE(DATA_END) | EDGE(CE_RISE) | EDGE(WE_RISE) | EDGE(AVD_RISE))

/* The access times from these edges run in every asynchronous read. */
#define STARTS_EVERY_READ (EDGE(ADDRESS) | EDGE(PAGE_ADDRESS) | EDGE(CE_FALL) | EDGE(OE_FALL))
/* One of the access times from these edges runs for every word of a burst. */
#define STARTS_BURST_WORD (EDGE(CLK) | EDGE(CLK_LATCH))

enum timing_kind {
    TIMING_MINIMUM, /* an input must last this long */
    TIMING_MAXIMUM, /* an input must not last longer */
    TIMING_OUTPUT   /* a delay of the part's own, which no controller can break */
};

/* Which of the board's delays is added to a parameter. */
enum board_margin {
    BOARD_NONE,      /* both edges are on one pin, or the first is the part's own */
    BOARD_SKEW,      /* the edges are on two input pins */
    BOARD_ROUND_TRIP /* an input causes an output, which must travel back to the controller */
};

struct timing_parameter_info {
    const char *symbol; /* the message id and the option key */
    enum timing_kind kind;
    enum edge from;
    enum edge to;
    enum board_margin margin;
    const char *meaning; /* for `norsim describe` */

    /* A violation reads "<what> 30.000 ns", or "<what> 30.000 ns after <since>". */
    const char *what;
    const char *since;
    /* For `norsim messages`. Rows that share a symbol share the id of the first, which has these.
     */
    const char *cause;
    const char *fix;

    const char *name;    /* in reports and part files, if another row has the same symbol */
    const char *key;     /* in part files, if it differs from the name */
    const char *aliases; /* other symbols that a part file may use */
    const char *heading; /* starts a block in `norsim describe` */

    /* These mean what their namesakes in struct part_key do. */
    nor_traits needs;
    nor_traits either;
    nor_traits excludes;
    nor_traits unless;
    bool required;

    bool depends_on_mode; /* the chip's mode, and not the pins, says whether it applies */
    bool is_warning;      /* breaking it does not fail the run */
    bool is_never_zero;
    const struct timing_parameter_info *inside;    /* it cannot be longer than that row */
    const struct timing_parameter_info *otherwise; /* serves for a part that lacks this row */
};

extern const struct timing_parameter_info nor_timing_parameters[TIMING_PARAMETER_COUNT];

/* For what a datasheet lacks. No measurement is below it, and no sum with a time overflows. */
#define TIMING_ABSENT NOR_LONG_AGO

static inline enum timing_parameter nor_timing_index(const struct timing_parameter_info *row)
{
    return (enum timing_parameter)(row - nor_timing_parameters);
}

/* Whether the parameter is a wait from one of the edges `from` to one of the edges `to`. */
static inline bool nor_timing_spans(enum timing_parameter parameter, uint64_t from, uint64_t to)
{
    const struct timing_parameter_info *row = &nor_timing_parameters[parameter];
    return row->kind != TIMING_MAXIMUM && from >> row->from & 1 && to >> row->to & 1;
}

/* The longest such wait among a part's values, or TIMING_ABSENT if the part has none. */
int64_t nor_timing_longest_ps(const int64_t *values_ps, uint64_t from, uint64_t to);

const char *nor_timing_name(enum timing_parameter parameter);
const char *nor_timing_key(enum timing_parameter parameter);

#endif
