/* What the files of the VPI adapter share. */
#ifndef NOR_SIM_VPI_LINK_H
#define NOR_SIM_VPI_LINK_H

#include "sim/sim.h"
#include "sim/vpi_values.h"

/* ---- vpi_others.c: other drivers on DQ ---- */

struct drivers {
    unsigned known; /* those that give 0 or 1 */
    unsigned all;   /* those that do not float */
};

struct others {
    vpiHandle net;
    uint16_t mask;
    bool is_the_pad;
    bool is_stale; /* the net has changed since it was last read */
    struct bits seen;
    bool knows_strong;
    uint16_t strong; /* as seen while the part drove nothing */

    uint16_t tracked;       /* the bits of a driver that the part's X hides, or 0 */
    uint16_t tracked_known; /* those of them that were not X */
    bool count_is_proven;   /* the count rose when the part began to drive, so it can be trusted */
    unsigned bit;           /* the one bit whose drivers are counted */
    struct drivers before;  /* on that bit, before the part began to drive */
};

void nor_others_start(struct others *others, vpiHandle module, vpiHandle net, uint16_t mask);

/* Whether no other driver is wired to the net. Call once it is watched, before the first output. */
bool nor_others_are_absent(struct others *others);

/* A read costs Icarus more than a step costs the model, so each value of the net is read once. */
struct bits nor_others_read_net(struct others *others);

/* The bits that others drive, while the part shows `own`. */
uint16_t nor_others_sense(struct others *others, struct bits own);

/* Call just before the part begins to drive these bits. */
void nor_others_track(struct others *others, uint16_t lanes);

/* ---- vpi_timescale.c: benches without a timescale ---- */

/* Which of the user's modules have a timescale. The wrappers are left out. */
struct timescales {
    vpiHandle first_without; /* NULL if each has one */
    bool any_with;
};

struct timescales nor_timescale_scan(void);

/* A module that has no delays needs no timescale, so if only some lack one, the pins decide. */
struct timescale_watch {
    vpiHandle untimed; /* NULL once the pins have shown that no harm is done */
    bool pins_have_moved;
};

/* Refuses a bench that has no timescale at all. */
struct timescale_watch nor_timescale_start(const struct timescales *timescales,
                                           struct instance *instance);

/* Refuses a bench whose pins first move after a second or more. Call while `untimed` is set. */
void nor_timescale_on_pins(struct timescale_watch *watch, struct instance *instance,
                           uint64_t now_tick);

/* Names the module if the pins never moved, since a delay of whole seconds may be the reason. */
void nor_timescale_conclude(const struct timescale_watch *watch, struct instance *instance,
                            uint64_t now_tick);

/* ---- vpi_link.c: the link between one wrapper's signals and its instance ---- */

#define CONTROL_PINS 12

/* The arguments of $norsim_attach, as rtl-wrappers/norsim_vpi.vh passes them. */
enum signal {
    SIGNAL_PACKAGE,
    SIGNAL_PART,
    SIGNAL_IMAGE,
    SIGNAL_OPTIONS,
    SIGNAL_CLOCKED,
    SIGNAL_PERIOD_PS,
    SIGNAL_CLOCK,
    SIGNAL_ADDRESS,
    SIGNAL_DQ_IN,
    SIGNAL_CONTROLS, /* in the order of enum norsim_pin */
    SIGNAL_CLK = SIGNAL_CONTROLS + 9,
    SIGNAL_DQ_OUT = SIGNAL_CONTROLS + CONTROL_PINS,
    SIGNAL_DQ_ENABLE,
    SIGNAL_DQ_VALID,
    SIGNAL_READY,
    SIGNAL_ERRORS,
    SIGNAL_WARNINGS,
    SIGNAL_STATE,
    SIGNAL_COMMAND,
    SIGNAL_VIOLATION,
    SIGNAL_COUNT
};

struct control {
    struct link *link;
    uint16_t pin;
};

/* What the wrapper's registers hold. Writing one is costly, so only changes are written. */
struct shown {
    struct bits dq;
    uint16_t dq_driven;
    int dq_valid;
    int ready;
    uint64_t errors;
    uint64_t warnings;
    char state[NORSIM_LABEL_CHARS + 1];
    char command[NORSIM_LABEL_CHARS + 1];
    char violation[NORSIM_LABEL_CHARS + 1];
};

struct link {
    struct link *next;
    struct instance *instance;
    vpiHandle module;
    vpiHandle signals[SIGNAL_COUNT];
    struct control controls[CONTROL_PINS];
    uint32_t address_mask;
    uint16_t dq_mask;
    bool has_dq_enable;
    bool clocked;
    bool connected;
    bool has_clk;
    vpiHandle clk_watch; /* NULL while CLK does not matter */
    struct timescale_watch timescale_watch;

    norsim_pins pins;
    bool pins_changed;
    bool address_stale; /* vectors are read once, when the time step has settled */
    bool dq_stale;
    bool showing_dq;
    bool dq_net_changed; /* the net changed at once when the part last changed its outputs */
    bool step_scheduled;
    bool awaits_next_time; /* for the time limit */
    struct shown shown;

    bool is_alone; /* only the part has ever changed DQ, so the net shows what the part shows */
    bool senses_others;
    struct others others;
    uint16_t sensed; /* as the model was last told */
    uint64_t sensed_tick;
};

/* Starts to watch the pins and drive the outputs. Needs `instance`, `signals` and the flags. */
void nor_link_connect(struct link *link, const struct timescales *timescales);

/* Shows a task's effect: on the status at once, on the outputs at the end of the time step. */
void nor_link_after_task(struct link *link);

#endif
