/*
 * The internal header of chip/: what a command set must provide, and the shared code on which it is
 * built. A command set decides what a write means, whether it is allowed, and what a read shows.
 * The embedded algorithms, the array and the stream of events are common to all sets.
 *
 * chip.c calls a set through struct command_set, and a set never calls chip.c.
 */
#ifndef NOR_CHIP_COMMAND_SET_H
#define NOR_CHIP_COMMAND_SET_H

#include "chip/core.h"

/* What a command set is doing. chip.c asks for this after each call that may change it. */
struct activity {
    const char *label; /* of the state, for the waveform and the trace */
    unsigned point;    /* the state's own coverage point */
    bool busy;
    bool pulls_ready_low;
    bool is_powered_down;  /* by the command for deep power-down */
    bool tracks_reads;     /* the set needs track_read */
    bool needs_every_read; /* the set needs was_read for plain array data too */
    bool reads_give_array; /* at every address, with nothing to cover or to warn of */
    int64_t next_ps;       /* when run_timer is due, or NOR_NEVER */
};

struct command_set {
    const char *sector_name;  /* its datasheets' word for what one erase clears */
    bool has_status_register; /* which is latched, so that its bits cannot race */

    /* `init` returns false when out of memory. `free` is called even then. */
    bool (*init)(struct chip *chip);
    void (*free)(struct chip *chip);
    /* Writes what a new chip holds besides a blank array, such as a serial number. */
    void (*manufacture)(struct chip *chip);
    /* Gives all of the set's volatile state its initial value. */
    void (*power_up)(struct chip *chip);
    void (*finish)(struct chip *chip);

    struct activity (*update)(struct chip *chip);
    void (*run_timer)(struct chip *chip);

    /* For a reset or power loss. Returns whether the chip was busy, and so needs time to abort. */
    bool (*stop)(struct chip *chip, const char *cause, enum point point);
    /* For any other change of conditions. The chip already holds the new ones. */
    void (*on_conditions)(struct chip *chip, struct conditions previous);

    /* port.h and chip.h describe these. */
    struct used_bits (*bits_used)(const struct chip *chip, const struct write *write);
    enum write_result (*write)(struct chip *chip, const struct write *write);
    struct reading (*read)(const struct chip *chip, uint32_t address, bool byte_wide);
    void (*was_read)(struct chip *chip, uint32_t address, struct reading reading);
    enum status_meaning (*decode_status)(struct reading reading);
    bool (*is_protected)(const struct chip *chip, unsigned sector);
    enum busy_write (*classify_busy_write)(const struct chip *chip, const struct write *write);
    struct standing (*standing)(const struct chip *chip, unsigned die);

    /*
     * Lists the commands that an idle chip takes at this width, and returns their number. The one
     * that returns to the array comes first.
     */
    unsigned (*list_signatures)(const struct chip *chip, bool byte_wide,
                                struct signature signatures[MOST_SIGNATURES]);

    /* These are NULL in a set with no use for them. */
    void (*protect_by_vid)(struct chip *chip, uint32_t address, bool vid_held);
    /* Returns whether `update` may now have another answer. */
    bool (*track_read)(struct chip *chip, bool enabled, uint32_t address);
    void (*on_sample)(struct chip *chip);
    uint32_t (*page_bytes)(const struct chip *chip, uint32_t address);
    uint16_t (*configuration_word)(const struct part *part, unsigned latency_count); /* with WAIT */
    bool (*has_register_at)(const struct chip *chip, uint32_t address);
    void (*forget_locks)(struct chip *chip);
    void (*set_errors)(struct chip *chip, uint32_t address, uint16_t status_bits);

    unsigned point_end; /* of the set's coverage points, which start at COVER_COMMAND_SET */
    struct point_info (*describe_point)(unsigned point);
};

extern const struct command_set nor_amd_command_set;
extern const struct command_set nor_intel_command_set;

/* In a replay, the recording says when each operation ends. */
static inline bool nor_chip_races(const struct chip *chip)
{
    return chip->behaviour.races && !chip->command_set->has_status_register && !chip->hooks;
}

/* ---- events.c ---- */

/* Fills in the event's origin, and hands it to every consumer. */
void nor_emit(struct chip *chip, struct event *event);
void nor_emit_refusal(struct chip *chip, const struct operation_info *operation,
                      bool shows_failure);

/* A command set calls one of these for each write, before it acts on it, and returns the result. */
enum write_result nor_emit_write(struct chip *chip, const struct write *write, struct event *event);
enum write_result nor_accept_write(struct chip *chip, const struct write *write, const char *label);
enum write_result nor_reject_while_busy(struct chip *chip, const struct write *write);
enum write_result nor_reject_write(struct chip *chip, const struct write *write, enum message_id id,
                                   const char *format, ...) NOR_PRINTF(4, 5);

/* ---- operation.c ---- */

enum phase {
    PHASE_IDLE,
    PHASE_WINDOW, /* an erase that still takes more sectors */
    PHASE_RUNNING,
    PHASE_SUSPENDING,
    PHASE_SUSPENDED,
    PHASE_FAILED
};

enum power_cut { CUT_NONE, CUT_AFTER, CUT_DURING };

struct operation {
    struct operation_info info;
    enum phase phase;
    bool is_dummy; /* the chip only looks busy, so there are no events */
    bool hangs;
    bool fails;
    bool was_seen_to_end; /* on a recorded chip, which has yet to show whether it failed */
    enum power_cut cut;
    unsigned cut_percent;
    int64_t whole_work_ps;
    int64_t work_ps;  /* still to do, counted from work_start_ps */
    int64_t spare_ps; /* how much longer it may wait for a poll to end in */
    int64_t work_start_ps;
    int64_t suspend_ps; /* when a suspend takes, or took, effect */
};

static inline bool nor_operation_is_working(const struct operation *operation)
{
    return operation->phase == PHASE_RUNNING || operation->phase == PHASE_SUSPENDING;
}

/* The operation has started, and has neither ended nor failed. */
static inline bool nor_operation_is_unfinished(const struct operation *operation)
{
    return operation->phase != PHASE_IDLE && operation->phase != PHASE_FAILED;
}

/* Emits an event about the operation. */
void nor_operation_emit(struct chip *chip, struct operation *operation, enum event_kind kind);

/* Notes an injected hang or power cut. Returns whether the fault also makes the operation fail. */
bool nor_operation_take_fault(struct operation *operation, const struct fault *fault);

/* A part without DQ5 can show a failure only by its data, so there it always does. */
bool nor_failure_spoils_data(const struct chip *chip, const struct fault *fault);

/* Sets the amount of work, as the options change it. Call it once `fails` and the faults are set.
 */
void nor_operation_plan(const struct chip *chip, struct operation *operation, int64_t duration_ps);

/* Starts or resumes the clock. */
void nor_operation_run(struct chip *chip, struct operation *operation);

/* The operation stops after the latency, unless it is done by then. */
void nor_operation_suspend(struct chip *chip, struct operation *operation, struct duration latency);

int64_t nor_operation_next_ps(const struct operation *operation);

/* The share of its work that an unfinished operation has done, from 0 to 1. */
double nor_operation_progress(const struct chip *chip, const struct operation *operation);

/* Whether the work is done, and the operation goes on only because it is to end in a race. */
bool nor_operation_awaits_poll(const struct chip *chip, const struct operation *operation);

/* Leaves a working operation with nothing to do after this time. */
void nor_operation_end_at(struct operation *operation, int64_t end_ps);

/* When an injected fault cuts the power in the middle of the operation, or NOR_NEVER. */
int64_t nor_operation_cut_ps(const struct chip *chip, const struct operation *operation);

/* Call at nor_operation_next_ps. Returns true if the work is done, and false if it is suspended. */
bool nor_operation_run_timer(struct chip *chip, struct operation *operation);

/* Makes the operation idle, whatever its phase. */
void nor_operation_stop(struct chip *chip, struct operation *operation);

/* ---- program.c ---- */

enum program_target { TARGET_ARRAY, TARGET_REGISTERS, TARGET_NOTHING };

/* A program that times out still clears its bits. One that breaks leaves them undefined. */
enum outcome { OUTCOME_SUCCEEDS, OUTCOME_TIMES_OUT, OUTCOME_BREAKS };

struct location {
    uint32_t address;
    uint16_t data;
};

struct program {
    struct operation operation;
    enum program_target target;
    enum outcome outcome;
    bool byte_wide;
    bool skips_blank_bytes; /* FFh over a programmed byte is not an overwrite */
    struct location last;   /* the location that was loaded last */
    struct location *buffer;
    unsigned count;
    unsigned capacity;
    uint16_t *registers; /* non-volatile words outside the array */
    unsigned register_count;
    uint32_t first_register_byte; /* an address at which they begin */
};

/* Empties the buffer, and makes the array the target. */
void nor_program_prepare(struct program *program, enum operation_kind kind, bool byte_wide);

/* A location that is loaded twice keeps its last data. One that does not fit is dropped. */
void nor_program_load(struct program *program, uint32_t address, uint16_t data);

/*
 * Redirects a loaded program to words outside the array, which repeat through the address space.
 * With no words it changes nothing, and the command set applies its effect.
 */
void nor_program_redirect(struct program *program, enum operation_kind kind, uint16_t *registers,
                          unsigned count);

/* Warns if a location needs a 0 to become 1. If `times_out`, the program then fails with DQ5. */
void nor_program_check_overwrite(struct chip *chip, struct program *program, bool times_out);

/* Applies the armed faults, the `busy` option and the speed-up. */
void nor_program_start(struct chip *chip, struct program *program, struct duration duration);

/* Looks like a program for exactly this long, and changes nothing. */
void nor_program_start_dummy_busy(struct chip *chip, struct program *program, int64_t duration_ps);

/* Call when the operation's timer is due. The program is then idle, failed or suspended. */
void nor_program_run_timer(struct chip *chip, struct program *program);

/* Makes the program idle. If it was unfinished, every location in the buffer is left undefined. */
void nor_program_interrupt(struct chip *chip, struct program *program, const char *cause);

/* Whether the program is unfinished, and has one of these bytes of the array in its buffer. */
bool nor_program_changes(const struct program *program, uint32_t address, uint32_t count);

/* ---- erase.c ---- */

enum sector_role {
    SECTOR_UNSELECTED,
    SECTOR_SELECTED,
    SECTOR_TO_ERASE,
    SECTOR_TO_TIME_OUT, /* it fails, and yet reads blank */
    SECTOR_TO_FAIL,
};

struct erase {
    struct operation operation;
    bool has_begun; /* cells have changed */
    unsigned sectors;
    unsigned *selected; /* that many: in the order of selection, and ascending once planned */
    unsigned lowest, highest;
    int64_t longest_ps; /* the sum of their maximum times */
    uint8_t *roles;     /* per sector of the part */
};

static inline bool nor_erase_holds(const struct erase *erase, unsigned sector)
{
    return erase->roles[sector] != SECTOR_UNSELECTED;
}

/* Makes the erase idle, with no sector selected. No cell changes. */
void nor_erase_clear(struct chip *chip, struct erase *erase);
void nor_erase_select(struct chip *chip, struct erase *erase, unsigned sector);

/* Emits the start of the erase, or its extension if it has started already. */
void nor_erase_announce(struct chip *chip, struct erase *erase, enum operation_kind kind);
void nor_erase_plan(struct chip *chip, struct erase *erase);

/* Starts or resumes the work. */
void nor_erase_run(struct chip *chip, struct erase *erase);

/* Call when the operation's timer is due. The erase is then idle, failed or suspended. */
void nor_erase_run_timer(struct chip *chip, struct erase *erase);

/* Clears the erase. If it had begun and was unfinished, its sectors are left undefined. */
void nor_erase_interrupt(struct chip *chip, struct erase *erase, const char *cause);

/* Whether the erase is unfinished, and has one of these bytes in its sectors. */
bool nor_erase_changes(const struct chip *chip, const struct erase *erase, uint32_t address,
                       uint32_t count);

/* "sector 3", for a message. */
struct phrase nor_erase_describe(const struct chip *chip, const struct erase *erase);

/* The write state machine of one die. It runs one operation at a time; others may be suspended. */
struct machine {
    struct program program;
    struct erase erase;
    struct operation control; /* changes no cell of the array, and so meets no fault: a change of
                                 lock bits, a blank check, or the setup of a factory program */
    bool was_seen_to_fail;    /* that operation, on a recorded chip */
    uint16_t toggles;         /* what the toggle bits show next */
    int64_t repeated_poll_ps; /* when the last poll ended that made no event */
};

/* The unfinished operation that a poll, a suspend or a resume would be about. NULL if none is. */
static inline struct operation *nor_machine_operation(struct machine *machine)
{
    struct operation *operation = &machine->control;
    if (operation->phase == PHASE_IDLE)
        operation = &machine->program.operation;
    if (operation->phase == PHASE_IDLE)
        operation = &machine->erase.operation;
    return nor_operation_is_unfinished(operation) ? operation : NULL;
}

/* In operation.c. Starts the machine's `control` operation at this address. */
void nor_control_start(struct chip *chip, struct machine *machine, enum operation_kind kind,
                       uint32_t address, struct duration duration);

/* In erase.c. Call when the work of a blank check is done. It is then idle or failed. */
void nor_conclude_blank_check(struct chip *chip, struct machine *machine);

/* ---- damage.c: call these while an interrupted operation is still unfinished ---- */

struct damaged_bits {
    uint16_t cleared;
    uint16_t weak;
};

/* What becomes of the bits that the program was to clear in one of its locations. */
struct damaged_bits nor_damage_location(struct chip *chip, const struct program *program,
                                        uint16_t to_clear);

/* Leaves a sector undefined. An erase takes its sectors in turn, or those of a block together. */
void nor_damage_sector(struct chip *chip, const struct erase *erase, unsigned number,
                       unsigned sectors_before);

/* ---- reading.c ---- */

/* A word of which the datasheet specifies only some bits. */
struct answer {
    uint16_t value;
    uint16_t defined;
};

static inline struct answer nor_whole_word(uint16_t value)
{
    return (struct answer){value, 0xFFFF};
}

/* Fills the unspecified bits as the `undefined` option says. */
struct reading nor_read_answer(const struct chip *chip, enum source source, struct answer answer,
                               uint32_t address);

/* Entry `index` of the CFI table, as a word. */
struct answer nor_read_cfi(const struct chip *chip, unsigned index);

/* Applies weak and stuck bits. The source says whether the cells are undefined. */
struct reading nor_read_array(const struct chip *chip, uint32_t address, bool byte_wide);

/* ---- random.c ---- */

enum random_use {
    RANDOM_OPERATIONS,
    RANDOM_STATUS,
    RANDOM_UNSPECIFIED_BITS,
    RANDOM_SERIAL_NUMBER,
    RANDOM_DAMAGE,
    RANDOM_WEAK_BITS
};

/* The same seed, use and index always give the same bits. */
uint64_t nor_random_at(const struct chip *chip, enum random_use use, uint64_t index);
uint64_t nor_random_next(struct chip *chip);

/* Picks a time as the `busy` option says. For `min` it is the typical one, which the plan cuts. */
int64_t nor_pick_time(struct chip *chip, struct duration duration);

/* The same, but no longer than a limit, which must be at least the typical time. */
int64_t nor_pick_time_within(struct chip *chip, struct duration duration, int64_t limit_ps);

#endif
