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

struct levels {
    uint8_t address[2 * WORD_BITS];
    uint8_t controls[WORD_BITS]; /* the bits of enum norsim_pin, and the two below */
    uint8_t dq[WORD_BITS];
};

enum { CLOCK_PIN = NORSIM_CE2 << 1, VIO_PIN = NORSIM_CE2 << 2 };

struct exchange {
    int64_t alarm_delay;
    int32_t instance;
    int32_t errors;
    int32_t warnings;
    struct levels pins;
    bool dq_is_active; /* a driver of DQ has had a transaction, even if the value is the same */
    bool sets_alarm;
    bool shows_dq;
    uint8_t dq_out[WORD_BITS];
    uint8_t dq_valid;
    bool shows_enables;
    uint8_t dq_enable[WORD_BITS];
    bool shows_ready;
    uint8_t ready;
    bool shows_status;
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

struct word nor_vhpi_decode(const uint8_t bits[WORD_BITS]);
void nor_vhpi_encode(struct word word, uint8_t bits[WORD_BITS]);

/* As Verilog holds a text: its last character in the lowest byte. */
void nor_vhpi_encode_label(const char *label, uint8_t bits[LABEL_BITS]);

/* ---- vhpi_link.c: the link between one norsim_core and its instance ---- */

/* VHDL's time'high, in ticks. GHDL goes there when it has run out of events. */
#define END_OF_TIME_TICK ((uint64_t)INT64_MAX)

enum errand { NO_ERRAND, SHOW_OUTPUTS, WEAKEN_DQ, RESTORE_DQ };

struct vhpi_link {
    struct instance *instance;
    char *path;
    char *name;     /* its generic NAME */
    vpiHandle wake; /* the signal that wakes its process */
    bool wake_level;
    enum errand errand; /* what its process must do when it next runs */
    bool has_pads;
    bool lacks_vio; /* the part has no such pin, whatever its entity has */
    uint32_t address_mask;
    uint16_t dq_mask;

    struct levels seen; /* when its process last ran */
    norsim_pins pins;   /* as the model was last told */
    bool has_stepped;
    bool needs_step;
    struct vhpi_link *next_to_step;
    uint64_t alarm_tick; /* UINT64_MAX if there is none, END_OF_TIME_TICK if VHDL cannot reach it */
    bool has_new_alarm;

    struct word shown_dq;
    uint8_t shown_ready;
    bool shown_valid;
    bool has_new_status;

    bool awaits_own_dq; /* the next transaction on DQ is its own */
    bool needs_probe;
    struct vhpi_link *next_to_probe;
    bool others_were_active; /* since the last probe */
    struct word hidden;      /* what others drove when DQ last showed them */
    uint16_t sensed;         /* as the model was last told */
};

/* Call whenever the link's process runs. */
void nor_vhpi_link_exchange(struct vhpi_link *link, struct exchange *exchange);

/* Asks for a step at the end of this time step. */
void nor_vhpi_link_schedule(struct vhpi_link *link);

/* Makes the step that is still due when the run ends in the middle of a time step. */
void nor_vhpi_link_flush(struct vhpi_link *link, uint64_t now_tick);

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
