/*
 * A time step: the pins before it, the pins after it, and what has changed. Every part of the bus
 * takes the step as its input. Evaluating a step may add to it, and committing one only reads it;
 * bus.h explains the two phases.
 */
#ifndef NOR_BUS_STEP_H
#define NOR_BUS_STEP_H

#include "base/log.h"
#include "bus/pin_coverage.h"
#include "chip/port.h"

/*
 * What the pins mean to the part, one bit each, so that a set of signals is one word. A pin's
 * signal is set while the pin is low. An unknown pin is inactive.
 */
enum signal {
    SIG_CE = NORSIM_CE_N,
    SIG_OE = NORSIM_OE_N,
    SIG_WE = NORSIM_WE_N,
    SIG_RESET = NORSIM_RESET_N,
    SIG_BYTE = NORSIM_BYTE_N,
    SIG_WP = NORSIM_WP_N,
    SIG_ACC_LOW = NORSIM_ACC,
    SIG_AVD = NORSIM_AVD_N,
    SIG_OFF = NORSIM_VCC,
    SIG_CLK_LOW = NORSIM_CLK,
    /* The bits up to 15 are left for further pins. */
    SIG_VID_A9 = 1 << 16,
    SIG_VID_OE = 1 << 17,
    SIG_VID_RESET = 1 << 18,
    SIG_VACC = 1 << 19,
    SIG_READING = 1 << 20,      /* the outputs are enabled */
    SIG_STROBE = 1 << 21,       /* CE# and WE# are both low */
    SIG_CE_OVERRULED = 1 << 22, /* with CE1 and CE2 as they are, CE0 does not act as CE# */

    /* These stand only in a set of changes. */
    SIG_ADDRESS = 1 << 23,
    SIG_DATA = 1 << 24,
    SIG_UNKNOWN = 1 << 25,
    SIG_READ_ADDRESS = 1 << 26, /* what the array sees, behind any address latch */
    SIG_EXTERNAL_DRIVE = 1 << 27,
    SIG_IN_PAGE = 1 << 28,        /* the address has moved, and stayed in its page */
    SIG_ENDS_PAGE_READ = 1 << 29, /* the address before the step had come by such a move */

    SIG_ANY_CHANGE = INT32_MAX,
    /* The changes that end one asynchronous read, and may begin the next. */
    SIG_ENDS_READ = SIG_READING | SIG_READ_ADDRESS | SIG_BYTE,
    SIG_HIGH_VOLTAGES = SIG_VID_A9 | SIG_VID_OE | SIG_VID_RESET | SIG_VACC,
};

enum { LANE_LOW = 0x00FF, LANE_HIGH = 0xFF00, LANE_BOTH = 0xFFFF };
enum { NOR_A_MINUS_1 = 0x8000 }; /* in byte mode, on DQ15 */

/* A byte address. Unknown bits are 0 in `bits`. */
struct address {
    uint32_t bits;
    uint32_t unknown;
};

/* Has the bits of `mask` from `over`, and the others from `base`. */
static inline struct address nor_merge_addresses(struct address base, struct address over,
                                                 uint32_t mask)
{
    return (struct address){(base.bits & ~mask) | (over.bits & mask),
                            (base.unknown & ~mask) | (over.unknown & mask)};
}

struct data {
    uint16_t bits;
    uint16_t unknown;
    uint16_t floating;
};

/* ---- The pins that the part has ---- */

struct pinout {
    uint32_t present;        /* the control pins, as signals */
    uint32_t program_enable; /* the signal of VPEN or VPP, or 0 */
    uint32_t address_pins;
    unsigned shift;     /* from a byte address to a location at the full width */
    unsigned pin_shift; /* the same, to A0 and up. It is 0 where A0 selects the byte */
    uint16_t slow_pins; /* the norsim_pin bits whose change leaves the fast path */
    bool has_wait;      /* and ADV#, as Intel's burst parts do */
    bool is_multiplexed;
    uint32_t size_bytes;
    const char *latch_name; /* AVD# or ADV# */
};

struct pinout nor_pinout_of(const struct chip *chip);

/* Every bit is X, as the address is until something latches one. */
static inline struct address nor_pinout_no_address(const struct pinout *pinout)
{
    return (struct address){0, pinout->size_bytes - 1};
}

/* A cycle as messages and the trace name it. */
struct cycle nor_pinout_cycle(const struct pinout *pinout, enum cycle_kind kind,
                              struct address address, bool byte_wide);

/* ---- The step ---- */

struct pin_state {
    uint32_t active; /* signals */
    uint32_t unknown;
    struct address address;
    struct data data;
    uint16_t external_drive; /* the bits of DQ that other drivers are on */
    int64_t ce_ps;           /* when each last changed */
    int64_t oe_ps;
    int64_t read_address_ps;
};

struct step {
    int64_t start_ps; /* of the run, when pins have levels and no edges */
    int64_t time_ps;
    struct pin_state previous;
    struct pin_state current;
    uint32_t changed;  /* signals */
    bool commit_now;   /* committing it may give a message or change an output */
    bool on_slow_path; /* it was evaluated in full, with the slow-path state saved first */
    struct pinout pinout;
};

static inline bool nor_began(const struct step *step, uint32_t signal)
{
    return step->changed & step->current.active & signal;
}

static inline bool nor_ended(const struct step *step, uint32_t signal)
{
    return step->changed & step->previous.active & signal;
}

/* The signals that are active before the step, after it, or both. */
static inline uint32_t nor_either_side(const struct step *step)
{
    return step->previous.active | step->current.active;
}

static inline bool nor_moves_only_clock(const struct step *step)
{
    return !(step->changed & ~SIG_CLK_LOW);
}

static inline uint32_t nor_moved_address_bits(const struct step *step)
{
    const struct address *was = &step->previous.address;
    const struct address *is = &step->current.address;
    return (was->bits ^ is->bits) | (was->unknown ^ is->unknown);
}

static inline uint16_t nor_moved_data_bits(const struct step *step)
{
    const struct data *was = &step->previous.data;
    const struct data *is = &step->current.data;
    return (was->bits ^ is->bits) | (was->unknown ^ is->unknown);
}

static inline bool nor_is_byte_wide(const struct step *step, const struct pin_state *pins)
{
    return !step->pinout.shift || pins->active & SIG_BYTE;
}

/* The time of a pin's edge. Nothing is measured from a change at start-up, or to or from X. */
static inline int64_t nor_edge_ps(const struct step *step, uint32_t pin)
{
    bool is_unknown = (step->previous.unknown | step->current.unknown) & pin;
    return is_unknown || step->time_ps == step->start_ps ? NOR_LONG_AGO : step->time_ps;
}

/* The name of the first of WE#, CE# and OE# that is among these signals. */
static inline const char *nor_strobe_name(uint32_t signals)
{
    return signals & SIG_WE ? "WE#" : signals & SIG_CE ? "CE#" : "OE#";
}

/* Names the first that `active` has of these: the power off, the reset pin low, OE# low. */
static inline struct phrase nor_describe_disable(const struct chip *chip, uint32_t active)
{
    if (active & SIG_OFF)
        return nor_phrase("the power was off");
    return nor_phrase("%s was low", active & SIG_RESET ? nor_chip_reset_pin_name(chip) : "OE#");
}

/* The origin of a message about this step. `cycle` may be NULL. */
static inline struct origin nor_at(const struct step *step, const struct cycle *cycle)
{
    return (struct origin){.time_ps = step->time_ps, .cycle = cycle};
}

/* ---- From the caller's pins to a step: inputs.c ---- */

/* Other drivers on DQ are either declared by `host_drives`, or sensed by an adapter. */
enum drive_source { DRIVE_DECLARED, DRIVE_SENSED, DRIVE_SOURCES };

struct inputs {
    uint16_t external_drive[DRIVE_SOURCES];
    norsim_pins pins;
    uint32_t forced; /* signals from `power` and `high_voltage` */
};

/* Idle pins with DQ floating, and a step that shows them. */
void nor_inputs_init(struct inputs *inputs, struct step *step);

/* `float_ps` is when the part lets go of DQ, as things stood before the step. */
void nor_inputs_evaluate(const struct inputs *inputs, struct step *step, int64_t float_ps);

/* The fast path takes pins that differ in nothing but CE#, OE# and the levels of the address. */
bool nor_inputs_allow_fast_path(const struct pin_state *pins);
bool nor_inputs_differ_only_for_reads(const struct inputs *inputs, const struct pinout *pinout,
                                      const norsim_pins *pins);
void nor_inputs_evaluate_fast(struct inputs *inputs, struct step *step, const norsim_pins *pins);

/* ---- The facts about committed steps that reads, writes and bursts share ---- */

/* Each word of a burst counts as a read. */
struct cycle_counts {
    uint64_t reads;
    uint64_t sampled_reads;
    uint64_t whole_cycle_reads; /* by norsim_read, which always captures in time */
    uint64_t writes;
};

struct history {
    struct cycle_counts counts;
    bool was_sampled;
    bool cannot_be_sampled;   /* the pins come from a recording that does not mark captures */
    bool saw_cycle;           /* perhaps one that counts as neither a read nor a write */
    bool in_use;              /* a cycle has completed since power-up or reset */
    bool declares_drives;     /* the bench calls `host_drives` */
    int64_t first_pins_ps;    /* NOR_NEVER until the caller has set pins */
    uint32_t never_known;     /* the strobes that have been X or Z ever since */
    int64_t strobes_known_ps; /* CE# or OE# was last X or Z */
    int64_t address_ps;       /* the address pins last changed */
    int64_t we_ps;            /* WE# last changed */
    int64_t clock_ps;         /* the last active edge of CLK in synchronous mode */
    int64_t disabled_ps;      /* the outputs were last disabled */
    int64_t write_start_ps;   /* of the last write */
    int64_t write_end_ps;
    struct pin_coverage pins;
};

#endif
