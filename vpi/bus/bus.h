/*
 * The bus: pins and time in, cycles to the chip, outputs back.
 *
 * Pins that change with one time stamp form one time step, which is handled in two phases.
 * Evaluating it works out the outputs and has no other effect, so it is simply undone and done
 * again if the pins change once more. Committing it, once time has moved on, makes the checks and
 * tells the chip.
 *
 * This struct only holds the parts together. Each part owns one struct, takes the step as its
 * input, and has pointers to the few other parts that it needs.
 */
#ifndef NOR_BUS_BUS_H
#define NOR_BUS_BUS_H

#include "bus/contention.h"
#include "bus/glitch.h"
#include "bus/window.h"
#include "bus/write.h"

/* Most steps are reads in which nothing can be wrong. These say which steps are not. */
struct fast_path {
    uint32_t slow_path_mask;  /* changes whose evaluation needs more than a new access time */
    uint32_t full_check_mask; /* changes whose commit needs more than the margins of a read */
    uint32_t commit_now_mask; /* changes that may give a message or change an output */
    int64_t check_until_ps;   /* before this time, every change is committed at once */
    int64_t from_ps;          /* from then on, CE#, OE# and the address are in none of the masks */
    int64_t clocks_from_ps; /* from then on, a step that moves only CLK may go to the burst alone */
    bool commits_clocks_now; /* an active edge of a burst may give a message */
    bool has_usual_delays;   /* reads and floats take time, and DQ needs no override */

    /* nor_whole_read_any grants these, and any update of the fast path withdraws them. */
    int64_t cells_from_ps;   /* from then on, a read of plain array data needs no judging */
    int64_t repeats_from_ps; /* nor does a further poll of this address: */
    uint32_t polled_address; /* as norsim_read takes it */
};

struct bus {
    norsim_outputs outputs;
    struct inputs inputs;
    struct step step;
    bool step_is_open;         /* evaluated, and not yet committed */
    int64_t time_ps;           /* what the caller has last named */
    int64_t earliest_ps;       /* at which pins can still be set */
    int64_t view_ps;           /* of the outputs */
    int64_t next_wake_ps;      /* for the chip or the ready pin */
    int64_t next_event_ps;     /* that, or the time limit if it comes first */
    int64_t timers_from_ps;    /* the same, but with a recorder every move of time is due */
    int64_t whole_read_end_ps; /* norsim_read last deselected the part, after a complete read */
    bool is_out_of_time;       /* the time limit has been reached */
    struct fast_path fast_path;
    struct history history;

    struct output output;
    struct reads reads;
    struct writes writes;
    struct latch latch;
    struct skipped_pulse skipped_pulse;
    struct burst burst;
    struct burst_checks burst_checks;
    struct recovery recovery;
    struct contention contention;
    struct glitch_filter glitch;
    struct limits limits;

    struct chip *chip;
    struct log *log;
    struct recorder *recorder; /* NULL unless a report is to have diagrams */
};

/* The bus must not move afterwards. */
void nor_bus_init(struct bus *bus, struct chip *chip, bool slow_clock);

/* Times lie between 0 and NOR_END_OF_TIME. One in the past means now. */
const norsim_outputs *nor_bus_set_pins(struct bus *bus, int64_t time_ps, const norsim_pins *pins);
const norsim_outputs *nor_bus_advance(struct bus *bus, int64_t time_ps);
void nor_bus_sample(struct bus *bus, int64_t time_ps);

/* Sets the pins now, and advances by at least 1 ns. */
void nor_bus_hold_pins(struct bus *bus, const norsim_pins *pins, int64_t duration_ps);

/* SIG_OFF, or one of the high voltages. */
void nor_bus_force(struct bus *bus, int64_t time_ps, enum signal signal, bool on);

void nor_bus_set_external_drive(struct bus *bus, int64_t time_ps, enum drive_source source,
                                uint16_t bits);

/* Commits an edge that the glitch filter is still holding. Call before a change from outside. */
void nor_bus_settle(struct bus *bus);

/* Call after the chip or the limits have been changed from outside. */
void nor_bus_refresh(struct bus *bus);

/* Commits the last step. */
void nor_bus_finish(struct bus *bus, int64_t time_ps);

/* Says what the run has left unchecked. Call once it is finished. */
void nor_bus_report_unchecked(struct bus *bus);

struct cycle_counts nor_bus_counts(const struct bus *bus);

/* The reads that the host has timed itself, and not through norsim_read. */
uint64_t nor_bus_pin_reads(const struct bus *bus);

/* ---- time_limit.c ---- */

/* NOR_NEVER for none. A time in the past means now. Call nor_bus_refresh afterwards. */
void nor_bus_set_time_limit(struct bus *bus, int64_t limit_ps);

/* For bus.c, once the chip has been brought up to the limit. */
void nor_bus_report_time_limit(struct bus *bus);

/* ---- whole_read.c: the bypass for norsim_read ---- */

struct read_timing {
    int64_t access_ps;   /* from the select until every access time has passed */
    int64_t recovery_ps; /* from the deselect until DQ floats, or longer */
};

/*
 * Each reads the location at `address` into the output's current access, and moves time to the end
 * of the cycle. It returns false, and changes nothing, if the read is not of its kind or must go
 * through the pins. The first takes only plain array data, and the second only a poll that is like
 * the one before it. Both are much faster than the third.
 */
bool nor_whole_read_cells(struct bus *bus, uint32_t address, const struct read_timing *timing);
bool nor_whole_read_again(struct bus *bus, uint32_t address, const struct read_timing *timing);
bool nor_whole_read_any(struct bus *bus, uint32_t address, const struct read_timing *timing);

/* The read that begins on the pins now is norsim_read's, which times its own capture. */
void nor_bus_mark_whole_read(struct bus *bus);

/* Call after norsim_read has gone through the pins. The next may then start from what it left. */
void nor_whole_read_note_end(struct bus *bus);

/* ---- For pins that come from a recording ---- */

/* Start-up counts from this time, and nothing is measured from an edge at it or before it. */
void nor_bus_restart(struct bus *bus, int64_t time_ps);

/* Replay has ended the chip's operation at this time. */
void nor_bus_on_chip_change(struct bus *bus, int64_t time_ps);

/* RY/BY# shows that the chip has recovered from a reset. False if it was not aborting. */
bool nor_bus_end_recovery(struct bus *bus);

/* ---- For bus.c and whole_read.c, from commit.c ---- */

void nor_bus_commit(struct bus *bus);

/* Call after anything that may leave a check pending, or end one. */
void nor_bus_update_fast_path(struct bus *bus);

/* Call before anything looks at an address latch, if the skipped pulse is pending. */
void nor_bus_update_latches(struct bus *bus);

/* From when no check waits for a whole read. A poll reads status where the last read was. */
int64_t nor_bus_whole_reads_from_ps(const struct bus *bus, bool is_poll);

/* The next move of time will run the timers, and work out when they are due again. */
static inline void nor_bus_expire_timers(struct bus *bus)
{
    bus->next_event_ps = bus->timers_from_ps = NOR_LONG_AGO;
}

/* ---- What the bus shows ---- */

static inline bool nor_bus_is_active(const struct bus *bus, enum signal signal)
{
    return bus->step.current.active & signal;
}

static inline bool nor_bus_is_byte_wide(const struct bus *bus)
{
    return nor_is_byte_wide(&bus->step, &bus->step.current);
}

static inline bool nor_bus_is_synchronous(const struct bus *bus)
{
    return nor_chip_configuration(bus->chip)->synchronous;
}

#endif
