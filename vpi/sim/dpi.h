/* What the files of the DPI-C adapter share. */
#ifndef NOR_SIM_DPI_H
#define NOR_SIM_DPI_H

#include "sim/sim.h"

/* ---- norsim_verilator.cpp: what the adapter needs from Verilator beyond DPI ---- */

/* Whether Verilator scales delays in 32 bits, as 5.006 does. */
bool nor_verilator_wraps_delays(void);

/* The address of this thread's VerilatedContext, on which the other functions act. */
const void *nor_verilator_context(void);

/* The time in steps of the precision. Unlike $time, no option can rescale it. */
uint64_t nor_verilator_tick(void);

/* Powers of ten of a second. The unit is the top module's, unless a wrapper is listed before it. */
int nor_verilator_precision(void);
int nor_verilator_unit(void);

/* The result lasts until the next call. */
const char *const *nor_verilator_arguments(int *count);

/* The path of the calling instance. A wrapper cannot pass %m, which 5.006 takes as a format. */
const char *nor_verilator_scope_name(void);

/* Returns that instance's scope, with a mark on it that lasts until its model is destroyed. */
void *nor_verilator_mark_scope(void *mark);
bool nor_verilator_scope_exists(void *scope, void *mark);

/* Whether a scope that exists is one of this context's. */
bool nor_verilator_owns_scope(void *scope);

void nor_verilator_print(const char *line);
void nor_verilator_stop(void);
bool nor_verilator_has_stopped(void);

/* Registers a callback, once, for a $stop or $fatal, after which no final block runs. */
void nor_verilator_before_abort(void (*callback)(void *));

/* ---- dpi_setup_checks.c ---- */

struct setup_checks {
    unsigned watches;
    norsim_pins pins; /* as at the last change */
    uint64_t change_tick;

    unsigned changes_at_time_0;

    uint64_t access_start_tick;
    uint64_t longest_access_ticks;

    uint64_t ticks_per_unit;
    uint64_t suspect_ticks; /* a pause that looks wrapped, or 0 */
    unsigned later_pauses;
    unsigned later_odd_pauses;

    uint64_t zero_writes;
    uint32_t write_address; /* of the last write of zeros */
};

void nor_setup_checks_start(struct setup_checks *checks, bool has_pads);

/* Call with each change of the pins, once the model has seen it, while `watches` is not 0. */
void nor_setup_checks_on_pins(struct setup_checks *checks, struct instance *instance,
                              uint64_t now_tick, const norsim_pins *pins);

/* Call before the instance finishes. Never stops the simulator, which may be gone by then. */
void nor_setup_checks_conclude(struct setup_checks *checks, struct instance *instance,
                               uint64_t end_tick);

/* ---- dpi_contexts.c ---- */

/* What the adapter keeps for one wrapper. */
struct dpi_link {
    struct dpi_link *next; /* in the same context */
    struct instance *instance;
    uint64_t handle;
    void *scope;

    /* A DPI call does not say what has changed, so the adapter compares with these. */
    uint64_t packed_pins;
    bool has_pins;
    uint16_t shown_enable; /* the bits of DQ that the wrapper drives */
    uint16_t foreign_ones; /* those of them that another driver held high at the last step */
    uint32_t step_requests;
    uint32_t clock_calls;
    uint16_t steps; /* wraps */

    uint64_t end_tick;
    bool has_end_tick;

    double seconds_per_tick; /* the delay that the stepper must ask for to wait one tick */
    bool is_delay_measured;
    struct setup_checks setup_checks;
};

/* NULL unless the handle is that of an open link. */
struct dpi_link *nor_dpi_link_find(uint64_t handle);

/* Opens the calling wrapper in this thread's context. NULL, after a message, when out of memory. */
struct dpi_link *nor_contexts_open_link(const struct wrapper *wrapper);

/* Once its last link has finished, a simulation lasts until this thread opens another link. */
void nor_contexts_finish_link(struct dpi_link *link, uint64_t end_tick);

/* Does what signals need between two steps. It does not return after a fatal one. */
void nor_contexts_check_signals(void);

/* Stops this thread's context for a fault that no device can report. */
void nor_contexts_refuse(const char *line);

#endif
