/*
 * The Intel command set: its tables, its state, and what its files ask of each other. Sections and
 * tables are those of the J3 v. D datasheet, order number 308551-05, unless they are said to be the
 * G18's, whose datasheet is Micron's for the MT28GU256 to MT28GU01G, revision I.
 *
 * A part is one die, or several that the top address bits choose among. Each die has its own
 * command interface, status register and write state machine, so one can be read while another
 * erases. The read mode belongs to a partition of a die. A J3 or P30 die is a single partition. The
 * G18 has eight, and can be read in any but the one in which its state machine is working.
 *
 * Calls go down this list: command_set.c, decoder.c, read.c, tables.c, and then the handlers of the
 * commands in configuration.c, registers.c, buffer.c, factory.c, otp.c and machine.c. The last asks
 * locks.c and regions.c whether the array may be changed.
 */
#ifndef NOR_CHIP_INTEL_INTEL_H
#define NOR_CHIP_INTEL_INTEL_H

#include "chip/command_set.h"
#include "chip/status_register.h"
#include "parts/signals.h"

/* ---- tables.c: the commands, the states and the coverage points ---- */

enum { INTEL_COMMAND_COUNT = 26 };

/* What a die expects its next write to be. */
enum intel_step {
    STEP_COMMAND,
    STEP_CONFIRM,
    STEP_BUFFER_COUNT,
    STEP_BUFFER_DATA,
    STEP_FACTORY_DATA
};

/* Where a command is allowed, besides an idle die. */
enum {
    ALLOWED_BUSY = 1 << 0,
    ALLOWED_ERASE_SUSPENDED = 1 << 1,
    ALLOWED_PROGRAM_SUSPENDED = 1 << 2,
    ALLOWED_CHECKING = 1 << 3 /* in a blank check, which is stricter than other work */
};

/* What the address of a command's last write chooses, besides the die. */
enum intel_operand {
    CHOOSES_NOTHING,
    CHOOSES_BLOCK,
    CHOOSES_ADDRESS,
    CHOOSES_LOCATION,
    CHOOSES_REGISTER_VALUE
};

/* In place of a confirm code. */
enum { CONFIRM_NONE = -1, CONFIRM_DATA = -2, CONFIRM_CODE = -3 };

struct intel_request;
typedef void intel_handler(struct chip *chip, const struct intel_request *request);

struct intel_row {
    const char *name;
    const char *setup_label;
    nor_traits needs;
    nor_traits lacks;
    int setup;
    int confirm;
    enum intel_operand operand;
    unsigned allowed;
    intel_handler *handler;
    unsigned argument;
};

extern const struct intel_row nor_intel_commands[];

/* The states, what a read of the status register has shown, and the set's own corner cases. */
/* clang-format off */
#define INTEL_POINTS(ROW) \
    ROW(INTEL_COVER_FACTORY_EXIT,       "leave factory program",                NOR_HAS_FACTORY_PROGRAM, 0,    "command") \
    ROW(INTEL_STATE_READ,               "read",                                 0, 0,                          "state") \
    ROW(INTEL_STATE_STATUS,             "read status",                          0, 0,                          "state") \
    ROW(INTEL_STATE_IDENTIFIER,         "read identifier",                      0, 0,                          "state") \
    ROW(INTEL_STATE_QUERY,              "CFI query",                            NOR_HAS_CFI, 0,                "state") \
    ROW(INTEL_STATE_LOADING,            "loading buffer",                       0, 0,                          "state") \
    ROW(INTEL_STATE_PROGRAM,            "program",                              0, 0,                          "state") \
    ROW(INTEL_STATE_BUFFER_PROGRAM,     "buffer program",                       0, NOR_QUIRK_NO_BUFFER,        "state") \
    ROW(INTEL_STATE_OTP_PROGRAM,        "protection program",                   0, 0,                          "state") \
    ROW(INTEL_STATE_FACTORY_LOADING,    "loading factory buffer",               NOR_HAS_FACTORY_PROGRAM, 0,    "state") \
    ROW(INTEL_STATE_FACTORY_PROGRAM,    "factory program",                      NOR_HAS_FACTORY_PROGRAM, 0,    "state") \
    ROW(INTEL_STATE_ERASE,              "block erase",                          0, 0,                          "state") \
    ROW(INTEL_STATE_BLANK_CHECK,        "blank check",                          NOR_HAS_BLANK_CHECK, 0,        "state") \
    ROW(INTEL_STATE_SET_LOCK,           "set lock bit",                         0, NOR_HAS_INSTANT_LOCKS,      "state") \
    ROW(INTEL_STATE_CLEAR_LOCKS,        "clear lock bits",                      0, NOR_HAS_INSTANT_LOCKS,      "state") \
    ROW(INTEL_STATE_SUSPENDING,         "suspending",                           0, 0,                          "state") \
    ROW(INTEL_STATE_ERASE_SUSPENDED,    "erase suspended",                      0, 0,                          "state") \
    ROW(INTEL_STATE_PROGRAM_SUSPENDED,  "program suspended",                    0, 0,                          "state") \
    ROW(INTEL_STATE_PROGRAM_IN_SUSPEND, "program in suspend",                   0, 0,                          "state") \
    ROW(INTEL_STATE_BOTH_SUSPENDED,     "both suspended",                       0, 0,                          "state") \
    ROW(INTEL_STATE_ERROR,              "status error",                         0, 0,                          "state") \
    ROW(INTEL_STATE_ABORTING,           "aborting",                             0, 0,                          "state") \
    ROW(INTEL_STATE_RESET,              "reset",                                0, 0,                          "state") \
    ROW(INTEL_STATE_OFF,                "power off",                            0, 0,                          "state") \
    ROW(INTEL_COVER_BUSY,               "busy",                                 0, 0,                          "status") \
    ROW(INTEL_COVER_BUSY_ELSEWHERE,     "busy in another partition",            NOR_HAS_PARTITIONS, 0,         "status") \
    ROW(INTEL_COVER_FACTORY_BUSY,       "factory buffer busy",                  NOR_HAS_FACTORY_PROGRAM, 0,    "status") \
    ROW(INTEL_COVER_FACTORY_READY,      "factory buffer ready",                 NOR_HAS_FACTORY_PROGRAM, 0,    "status") \
    ROW(INTEL_COVER_READY,              "ready",                                0, 0,                          "status") \
    ROW(INTEL_COVER_ERASE_SUSPENDED,    "erase suspended",                      0, 0,                          "status") \
    ROW(INTEL_COVER_PROGRAM_SUSPENDED,  "program suspended",                    0, 0,                          "status") \
    ROW(INTEL_COVER_BOTH_SUSPENDED,     "both suspended",                       0, 0,                          "status") \
    ROW(INTEL_COVER_PROGRAM_ERROR,      "program error",                        0, 0,                          "status") \
    ROW(INTEL_COVER_ERASE_ERROR,        "erase error",                          0, 0,                          "status") \
    ROW(INTEL_COVER_SEQUENCE_ERROR,     "sequence error",                       0, 0,                          "status") \
    ROW(INTEL_COVER_VPEN_ERROR,         "VPEN error",                           0, NOR_HAS_VPP,                "status") \
    ROW(INTEL_COVER_VPP_ERROR,          "VPP error",                            NOR_HAS_VPP, 0,                "status") \
    ROW(INTEL_COVER_LOCKED_ERROR,       "locked error",                         0, 0,                          "status") \
    ROW(INTEL_COVER_OBJECT_REWRITE,     "object-mode region rewritten",         NOR_HAS_REGIONS, 0,            "status") \
    ROW(INTEL_COVER_OBJECT_IN_CONTROL,  "object in a control-mode region",      NOR_HAS_REGIONS, 0,            "status") \
    ROW(INTEL_COVER_WORD_IN_B_HALF,     "word program of a B-half",             NOR_HAS_REGIONS, 0,            "status") \
    ROW(INTEL_COVER_FULL_BUFFER,        "full buffer",                          0, NOR_QUIRK_NO_BUFFER,        "corner") \
    ROW(INTEL_COVER_PARTIAL_BUFFER,     "partial buffer",                       0, NOR_QUIRK_NO_BUFFER,        "corner") \
    ROW(INTEL_COVER_UNALIGNED_BUFFER,   "buffer across a boundary",             0, NOR_QUIRK_NO_BUFFER,        "corner") \
    ROW(INTEL_COVER_LATE_SUSPEND,       "operation ends before its suspend",    0, 0,                          "corner") \
    ROW(INTEL_COVER_VPEN_INTERRUPTS,    "VPEN low during an operation",         0, NOR_HAS_VPP,                "corner") \
    ROW(INTEL_COVER_VPP_INTERRUPTS,     "VPP low during an operation",          NOR_HAS_VPP, 0,                "corner") \
    ROW(INTEL_COVER_LONG_PAGES,         "long pages",                           0, NOR_HAS_READ_CONFIGURATION, "corner") \
    ROW(INTEL_COVER_ERASE_PULSE,        "STS pulse after an erase",             NOR_HAS_READY_PIN, 0,          "corner") \
    ROW(INTEL_COVER_PROGRAM_PULSE,      "STS pulse after a program",            NOR_HAS_READY_PIN, 0,          "corner") \
    ROW(INTEL_COVER_OTP_LOCK,           "protection register locked",           0, 0,                          "corner") \
    ROW(INTEL_COVER_LOCKED_DOWN,        "unlock refused by lock-down",          NOR_HAS_INSTANT_LOCKS, 0,      "corner") \
    ROW(INTEL_COVER_LOCK_IN_SUSPEND,    "lock command in suspend",              NOR_HAS_INSTANT_LOCKS, 0,      "corner") \
    ROW(INTEL_COVER_READ_WHILE_WRITE,   "read while another partition is busy", NOR_HAS_PARTITIONS, 0,         "corner") \
    ROW(INTEL_COVER_OBJECT_MODE,        "program in object mode",               NOR_HAS_REGIONS, 0,            "corner") \
    ROW(INTEL_COVER_CONTROL_MODE,       "further program in control mode",      NOR_HAS_REGIONS, 0,            "corner")
/* clang-format on */

enum intel_point {
    INTEL_COVER_LAST_COMMAND = COVER_COMMAND_SET + INTEL_COMMAND_COUNT - 1,
    INTEL_POINTS(NOR_ROW_ID) INTEL_COVER_END
};

struct point_info nor_intel_describe_point(unsigned point);

/* ---- The state of a chip ---- */

/* Table 26. With neither, STS is RY/BY#. */
enum { STS_PULSE_ON_ERASE = 1 << 0, STS_PULSE_ON_PROGRAM = 1 << 1 };

enum read_mode { MODE_ARRAY, MODE_STATUS, MODE_IDENTIFIER, MODE_QUERY };

struct buffer_load {
    unsigned sector;
    unsigned count; /* how many data writes the driver has announced */
    unsigned taken;
    uint32_t next_address; /* of a factory program: where the buffer will go */
    bool has_left_block;
    bool unavailable; /* the last write was a setup that came while the die was busy */
};

/* The status register as it was when the outputs were enabled. */
struct status_latch {
    bool is_open;
    uint16_t value;
    int64_t opened_ps;
    int64_t warn_ps; /* when a value that is out of date gets its warning, or NOR_NEVER */
    bool is_stale;
    bool awaits_sample; /* the warning is due, but only if the bench captures the stale value */
};

struct status_read {
    uint32_t address;
    uint16_t status;
    int64_t end_ps;
    struct cycle cycle;
};

/* How status has been read since the last write. */
struct status_use {
    bool was_asked_for; /* by 70h */
    unsigned ready_reads;
    uint32_t polled_address;
    bool has_unexplained_read; /* there was a read at another address, which the next write may
                                  explain */
    struct status_read unexplained_read;
    bool has_warned;
};

struct die {
    uint32_t base; /* its first address */
    unsigned first_sector;
    unsigned sectors;
    uint16_t *otp;

    enum intel_step step;
    const struct intel_row *setup; /* the first row with the last setup code */
    uint32_t setup_address;
    unsigned amd_unlocks;  /* how many of AMD's two unlock cycles have just come */
    uint16_t errors;       /* the sticky bits of the status register */
    bool errors_were_left; /* the host has gone on to another read mode without clearing them */
    uint8_t sts_code;
    bool long_pages;
    uint16_t driver_control; /* the G18's extended configuration register */
    bool ids_hide_array;     /* on a part with that trait: 90h or 98h has come, and no FFh since */
    struct buffer_load load;

    struct machine *machine;
    bool may_be_running;  /* as far as the driver knows, since it has not sent B0h */
    bool missed_suspend;  /* B0h came when the work was over, and its D0h may still come */
    int64_t pulse_end_ps; /* of STS, or NOR_NEVER */
};

struct partition {
    struct die *die;
    enum read_mode mode;
    struct status_latch latch;
    struct status_use status_use;
};

struct intel {
    struct die dies[NOR_MOST_DIES];
    struct die *dies_end;
    uint32_t die_bytes;
    uint32_t partition_bytes;
    struct partition *addressed; /* by the last write */
    uint8_t *locks;              /* per block, if they are instant ones; locks.c owns these three */
    bool has_unlocked;
    unsigned last_unlocked;
    unsigned partition_count;
    struct partition partitions[];
};

/* The last write of a command, and where it went. */
struct intel_request {
    const struct write *write;
    struct die *die;
    struct partition *partition;
    unsigned argument; /* from the command's row */
};

static inline struct partition *nor_intel_partition_at(const struct chip *chip, uint32_t address)
{
    return &chip->intel->partitions[address / chip->intel->partition_bytes];
}

static inline bool nor_intel_is_suspended(const struct operation *operation)
{
    return operation->phase == PHASE_SUSPENDED;
}

static inline bool nor_intel_is_busy(const struct die *die)
{
    return nor_operation_is_working(&die->machine->program.operation) ||
           nor_operation_is_working(&die->machine->erase.operation) ||
           nor_operation_is_working(&die->machine->control);
}

static inline bool nor_intel_is_checking(const struct die *die)
{
    return nor_operation_is_working(&die->machine->control) &&
           die->machine->control.info.kind == OPERATION_BLANK_CHECK;
}

static inline struct operation_info
nor_intel_operation(const struct chip *chip, const struct die *die, enum operation_kind kind)
{
    return (struct operation_info){kind, .die = (unsigned)(die - chip->intel->dies)};
}

/* The upper byte of a count is ignored on a part like the J3, unless the buffer needs it. */
static inline uint16_t nor_intel_count_bits(const struct chip *chip, const struct write *write)
{
    bool is_wide =
        chip->part->buffer_bytes / 2 > 0x100 || nor_chip_has(chip, NOR_QUIRK_BUFFER_STAYS_IN_BLOCK);
    return is_wide && !write->byte_wide ? 0xFFFF : 0xFF;
}

/* ---- decoder.c ---- */

struct used_bits nor_intel_bits_used(const struct chip *chip, const struct write *write);
unsigned nor_intel_list_signatures(const struct chip *chip, bool byte_wide,
                                   struct signature signatures[MOST_SIGNATURES]);
enum write_result nor_intel_write(struct chip *chip, const struct write *write);

/* ---- read.c ---- */

struct reading nor_intel_read(const struct chip *chip, uint32_t address, bool byte_wide);
enum status_meaning nor_intel_decode_status(struct reading reading);
bool nor_intel_track_read(struct chip *chip, bool enabled, uint32_t address);
void nor_intel_on_sample(struct chip *chip);
void nor_intel_was_read(struct chip *chip, uint32_t address, struct reading reading);

/* Call whenever the status register may have changed, and when the latch's warning is due. */
void nor_intel_watch_latch(struct chip *chip, struct partition *partition);

/* Call before each write to the partition, and with NULL as the run ends. */
void nor_intel_end_status_reads(struct chip *chip, struct partition *partition,
                                const struct write *write);

/* ---- registers.c ---- */

/* The bits of a byte address that carry a register's value: A15-A0. */
static inline uint32_t nor_intel_register_bits(const struct chip *chip)
{
    return UINT32_C(0xFFFF) << !nor_chip_has(chip, NOR_HAS_BYTE_SELECT_A0);
}

/* Takes the value from the address. False, after a message, if the two writes disagree on it. */
bool nor_intel_take_register_value(struct chip *chip, const struct intel_request *request,
                                   uint16_t *value);
void nor_intel_set_errors(struct chip *chip, uint32_t address, uint16_t status_bits);

intel_handler nor_intel_set_read_mode; /* the argument is the mode */
intel_handler nor_intel_clear_status, nor_intel_set_ecr, nor_intel_configure_sts;
intel_handler nor_intel_set_driver_control;

enum { DRIVER_CONTROL_AT_RESET = 4 }; /* the G18's table 14 */

/* ---- configuration.c: the read configuration register ---- */

void nor_intel_reset_read_configuration(struct chip *chip);
intel_handler nor_intel_set_read_configuration;
uint16_t nor_intel_configuration_word(const struct part *part, unsigned latency_count);

/* ---- buffer.c: each takes one write of a buffered program ---- */

void nor_intel_set_up_buffer(struct chip *chip, struct die *die);
enum write_result nor_intel_take_count(struct chip *chip, struct die *die,
                                       const struct write *write);
enum write_result nor_intel_take_data(struct chip *chip, struct die *die,
                                      const struct write *write);
intel_handler nor_intel_confirm_buffer;

/* Whether the part aborts its buffered program for a write to this address. */
bool nor_intel_leaves_buffer_block(const struct chip *chip, const struct die *die,
                                   uint32_t address);
enum write_result nor_intel_abort_buffer(struct chip *chip, struct die *die,
                                         const struct write *write);

/* ---- factory.c ---- */

intel_handler nor_intel_set_up_factory;
enum write_result nor_intel_take_factory_data(struct chip *chip, struct die *die,
                                              const struct write *write);

/* Call when the conditions have changed. */
void nor_intel_check_factory_voltage(struct chip *chip, struct die *die);

/* ---- otp.c ---- */

enum { OTP_ROOM = 16 }; /* each stacked die's share of the non-volatile words outside the array */

void nor_intel_manufacture_otp(struct chip *chip);
bool nor_intel_has_otp_at(const struct chip *chip, uint32_t address);
uint16_t nor_intel_read_otp(const struct chip *chip, const struct die *die, uint32_t address);
intel_handler nor_intel_program_otp;

/* ---- machine.c ---- */

/* Without SR0, which depends on where it is read. */
uint16_t nor_intel_status(const struct die *die);

/* Whether the state machine is working, and in this partition. */
bool nor_intel_works_in(const struct chip *chip, const struct partition *partition);

/* Sets error bits for an operation that does not start, or for a broken command sequence. */
void nor_intel_refuse(struct chip *chip, struct die *die, const struct operation_info *operation,
                      uint16_t error_bits);
void nor_intel_break_sequence(struct chip *chip, struct die *die);

/* Each of these refuses the operation, with a warning and error bits, if it returns false. */
bool nor_intel_may_start(struct chip *chip, struct die *die,
                         const struct operation_info *operation);
bool nor_intel_may_change_block(struct chip *chip, struct die *die,
                                const struct operation_info *operation);
bool nor_intel_regions_allow(struct chip *chip, struct die *die); /* the loaded program */

/* Loads the program of one location, and returns the time that it takes. */
struct duration nor_intel_load_word(const struct chip *chip, struct die *die,
                                    const struct write *write);

/* These two start an operation that has passed its checks. */
void nor_intel_start_program(struct chip *chip, struct die *die, struct duration duration,
                             bool checks_overwrite);

/* These start an operation, or else refuse it with a warning and error bits. */
intel_handler nor_intel_program_word, nor_intel_erase, nor_intel_check_blank;
intel_handler nor_intel_change_locks; /* the argument is the kind of operation */
void nor_intel_start_loaded_program(struct chip *chip, struct die *die, struct duration duration);

intel_handler nor_intel_suspend, nor_intel_resume;
bool nor_intel_runs_without_suspend(const struct die *die);

int64_t nor_intel_next_ps(const struct die *die);
void nor_intel_run_machine(struct chip *chip, struct die *die);

/* Ends all unfinished operations, and returns their error bits, or 0 if there was none. */
uint16_t nor_intel_interrupt(struct chip *chip, struct die *die, const char *cause);

/* ---- locks.c ---- */

enum { UNLOCK_BLOCK, LOCK_BLOCK, LOCK_BLOCK_DOWN };
intel_handler nor_intel_set_lock; /* the argument is one of those */

void nor_intel_reset_locks(struct chip *chip);
bool nor_intel_is_locked(const struct chip *chip, unsigned sector);

/* The block's word 2 in identifier mode. */
struct answer nor_intel_lock_status(const struct chip *chip, unsigned sector);

/* Says why a block is locked, or how to unlock it. */
struct phrase nor_intel_unlock_advice(const struct chip *chip, unsigned sector);

/* Makes each instant lock unknown until its next command. Such a block counts as unlocked. */
void nor_intel_forget_locks(struct chip *chip);
bool nor_intel_lock_is_unknown(const struct chip *chip, unsigned sector);

/* ---- regions.c ---- */

enum region_mode { REGION_ERASED, REGION_CONTROL, REGION_OBJECT };
enum region_mode nor_intel_region_mode(const struct chip *chip, uint32_t address);

/* A buffer for A-halves alone may leave out the B-halves between them. Returns their size. */
uint32_t nor_intel_skipped_bytes(const struct chip *chip, const struct program *program);

/* Returns SR8 and SR9 as a loaded program would set them, and gives a warning if it sets either. */
uint16_t nor_intel_judge_regions(struct chip *chip, const struct program *program);

#endif
