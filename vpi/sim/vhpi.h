/*
 * What the files of the GHDL adapter share. Pins, outputs and tasks pass through VHPIDIRECT, from
 * the VHDL in rtl-wrappers/vhdl/. VHDL has no way to run at the end of a time step and still drive
 * a signal, or to learn that the run has ended, so those come from the VPI that GHDL also exports.
 */
#ifndef NOR_SIM_VHPI_H
#define NOR_SIM_VHPI_H

#include "sim/sim.h"
#include "sim/vpi_values.h"

/* ---- The records of norsim_link_pkg.vhd. A vector has a byte for each bit, highest first ---- */

enum std_logic { STD_U, STD_X, STD_0, STD_1, STD_Z, STD_W, STD_L, STD_H, STD_DONT_CARE };
enum { WORD_BITS = 16, LABEL_BITS = 8 * NORSIM_LABEL_CHARS };

enum call_kind { OPEN_INSTANCE, MAKE_HANDLE, RUN_TASK };

struct call {
    int32_t subject;
    int32_t address;
    int32_t address_bits;
    int32_t data_bits;
    int32_t result;
    uint8_t data[WORD_BITS];
    uint8_t kind;
    bool is_clocked;
};

/* The bits of `controls` are those of enum norsim_pin, and these. */
enum { CLOCK_PIN = NORSIM_CE2 << 1, VIO_PIN = NORSIM_CE2 << 2, CONTROL_BITS = 14 };

struct inputs {
    int32_t instance;
    uint8_t controls[CONTROL_BITS];
};

struct outputs {
    int64_t alarm_delay;
    int32_t instance;
    int32_t errors;
    int32_t warnings;
    bool has_alarm;
    bool shows_dq;
    bool shows_enable;
    bool shows_ready;
    bool shows_status;
    uint8_t dq_valid;
    uint8_t ready;
    uint8_t dq_enable[WORD_BITS];
    uint8_t state[LABEL_BITS];
    uint8_t command[LABEL_BITS];
    uint8_t violation[LABEL_BITS];
};

/* ---- vhpi_values.c: nine values, as the model's four ---- */

struct word {
    uint16_t level;    /* 1 or H */
    uint16_t unknown;  /* all but 0, 1, L and H */
    uint16_t floating; /* Z */
    uint16_t strong;   /* all but Z, W, L and H, which a pull-up or a keeper may give */
};

/* Both take up to WORD_BITS. */
struct word nor_vhpi_decode(const uint8_t *bits, unsigned count);
void nor_vhpi_encode(struct word word, uint8_t *bits, unsigned count);

/* The present value of a std_logic signal. */
uint8_t nor_vhpi_get_value(vpiHandle signal);

/* As Verilog holds a text: its last character in the lowest byte. */
void nor_vhpi_encode_label(const char *label, uint8_t bits[LABEL_BITS]);

/* ---- vhpi_others.c: other drivers on DQ ---- */

struct vhpi_others {
    struct word seen; /* DQ, when the part last let them show */
    bool have_moved;  /* since then */
    uint16_t sensed;  /* as the model was last told */
};

/* Tells the model which bits others drive, given the part's own output and the resolved DQ. */
void nor_vhpi_others_sense(struct vhpi_others *others, struct instance *instance, uint64_t now_ps,
                           struct word own, struct word net);

/* Whether another driver was last seen on bits that the part now drives. */
static inline bool nor_vhpi_others_are_hidden(const struct vhpi_others *others, struct word own)
{
    return others->seen.strong & own.strong;
}

bool nor_vhpi_others_need_probe(const struct vhpi_others *others, struct word own);

/* ---- vhpi_link.c: the link between one norsim_core and its instance ---- */

/* VHDL's time'high, in ticks. GHDL goes there when it has run out of events. */
#define END_OF_TIME_TICK ((uint64_t)INT64_MAX)

enum errand { NO_ERRAND, SHOW_OUTPUTS, WEAKEN_DQ, RESTORE_DQ, RESTORE_AND_SHOW };

struct vhpi_link {
    struct instance *instance;
    char *path;
    char *name; /* its generic NAME */
    bool has_pads;
    bool lacks_vio; /* the part has no such pin, whatever its entity has */
    unsigned address_bits;
    unsigned data_bits;

    norsim_pins pins;
    bool pins_changed; /* since the last step */
    bool clock_is_high;
    struct word net; /* the resolved DQ */
    struct vhpi_others others;
    bool awaits_own_dq; /* the next transaction on DQ is the part's own */

    uint64_t alarm_tick; /* UINT64_MAX if there is none, END_OF_TIME_TICK if VHDL cannot reach it */
    bool has_new_alarm;
    bool has_new_status;
    struct word shown_dq; /* `strong` has the bits that the part drives */
    bool shown_valid;
    uint8_t shown_ready;

    vpiHandle core; /* its norsim_core, once the run has started */

    /* For vhpi_steps.c. */
    vpiHandle wake; /* the signal that wakes its process show_outputs */
    bool wake_level;
    enum errand errand; /* what that process must do when it next runs */
    bool needs_step;
    bool needs_probe;
    struct vhpi_link *next_to_step;
    struct vhpi_link *next_to_probe;
};

/* Both return whether the model needs a step. `address` is NULL if it is as before. */
bool nor_vhpi_link_note_pins(struct vhpi_link *link, const uint8_t *controls,
                             const uint8_t *address);
bool nor_vhpi_link_note_dq(struct vhpi_link *link, const uint8_t *dq);

/* Returns whether there is something new to show. */
bool nor_vhpi_link_step(struct vhpi_link *link, uint64_t now_tick);
void nor_vhpi_link_show(struct vhpi_link *link, struct outputs *outputs, uint8_t *dq);

/* Whether the output that it has yet to show will call for a probe. */
bool nor_vhpi_link_will_hide_others(const struct vhpi_link *link);

/* ---- vhpi_steps.c: when each link steps ---- */

/* Call as soon as GHDL's time has moved. */
void nor_vhpi_steps_set_time(uint64_t now_tick);

/* Makes GHDL run a time step so many ticks from now, even if the bench has no event there. */
void nor_vhpi_steps_add_time_step(uint64_t delay);

/* Asks for a step at the end of this time step. */
void nor_vhpi_steps_schedule(struct vhpi_link *link);
void nor_vhpi_steps_after_task(struct vhpi_link *link);

/* Call for each link when time has moved. */
void nor_vhpi_steps_watch(struct vhpi_link *link);

/* Call when the link's process of that name runs. */
void nor_vhpi_steps_pass_dq(struct vhpi_link *link, const uint8_t *dq);
void nor_vhpi_steps_show_outputs(struct vhpi_link *link, struct outputs *outputs, uint8_t *dq);

/* ---- vhpi_run.c: the one simulation of the process, and its links ---- */

/* Opens the simulation at the first call. */
struct simulation *nor_vhpi_simulation(void);

/* Returns the link's number, from 1 on, or 0 when out of memory. */
int32_t nor_vhpi_add_link(struct vhpi_link link);

/* NULL past the last. */
struct vhpi_link *nor_vhpi_link(int32_t number);

/* Call once the design has been elaborated. Later calls do nothing. */
void nor_vhpi_start(void);

#endif
