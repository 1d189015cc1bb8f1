/*
 * The Intel command set: its tables, its state, and what its files ask of each other. Sections and
 * tables are those of the J3 v. D datasheet, order number 308551-05.
 *
 * A part is one die, or several that the top address bits choose among. Each die has its own
 * command interface, status register and write state machine, so one can be read while another
 * erases. The read mode belongs to a partition of a die, and a J3 die is a single partition.
 *
 * Calls go down this list: command_set.c, decoder.c, read.c, tables.c, and then the handlers of the
 * commands in registers.c, buffer.c and machine.c.
 */
#ifndef NOR_CHIP_INTEL_INTEL_H
#define NOR_CHIP_INTEL_INTEL_H

#include "chip/command_set.h"

/* ---- tables.c: the commands, the states and the coverage points ---- */

enum { INTEL_COMMAND_COUNT = 17 };

/* What a die expects its next write to be. */
enum intel_step { STEP_COMMAND, STEP_CONFIRM, STEP_BUFFER_COUNT, STEP_BUFFER_DATA };

/* Where a command is allowed, besides an idle die. */
enum {
    ALLOWED_BUSY = 1 << 0,
    ALLOWED_ERASE_SUSPENDED = 1 << 1,
    ALLOWED_PROGRAM_SUSPENDED = 1 << 2
};

/* What the address of a command's last write chooses, besides the die. */
enum intel_operand { CHOOSES_NOTHING, CHOOSES_BLOCK, CHOOSES_LOCATION, CHOOSES_REGISTER_VALUE };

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
    ROW(INTEL_STATE_READ,               "read",                              0, 0,                 "state") \
    ROW(INTEL_STATE_STATUS,             "read status",                       0, 0,                 "state") \
    ROW(INTEL_STATE_IDENTIFIER,         "read identifier",                   0, 0,                 "state") \
    ROW(INTEL_STATE_QUERY,              "CFI query",                         NOR_HAS_CFI, 0,       "state") \
    ROW(INTEL_STATE_LOADING,            "loading buffer",                    0, 0,                 "state") \
    ROW(INTEL_STATE_PROGRAM,            "program",                           0, 0,                 "state") \
    ROW(INTEL_STATE_BUFFER_PROGRAM,     "buffer program",                    0, 0,                 "state") \
    ROW(INTEL_STATE_OTP_PROGRAM,        "protection program",                0, 0,                 "state") \
    ROW(INTEL_STATE_ERASE,              "block erase",                       0, 0,                 "state") \
    ROW(INTEL_STATE_SET_LOCK,           "set lock bit",                      0, 0,                 "state") \
    ROW(INTEL_STATE_CLEAR_LOCKS,        "clear lock bits",                   0, 0,                 "state") \
    ROW(INTEL_STATE_SUSPENDING,         "suspending",                        0, 0,                 "state") \
    ROW(INTEL_STATE_ERASE_SUSPENDED,    "erase suspended",                   0, 0,                 "state") \
    ROW(INTEL_STATE_PROGRAM_SUSPENDED,  "program suspended",                 0, 0,                 "state") \
    ROW(INTEL_STATE_PROGRAM_IN_SUSPEND, "program in suspend",                0, 0,                 "state") \
    ROW(INTEL_STATE_BOTH_SUSPENDED,     "both suspended",                    0, 0,                 "state") \
    ROW(INTEL_STATE_ERROR,              "status error",                      0, 0,                 "state") \
    ROW(INTEL_STATE_ABORTING,           "aborting",                          0, 0,                 "state") \
    ROW(INTEL_STATE_RESET,              "reset",                             0, 0,                 "state") \
    ROW(INTEL_STATE_OFF,                "power off",                         0, 0,                 "state") \
    ROW(INTEL_COVER_BUSY,               "busy",                              0, 0,                 "status") \
    ROW(INTEL_COVER_READY,              "ready",                             0, 0,                 "status") \
    ROW(INTEL_COVER_ERASE_SUSPENDED,    "erase suspended",                   0, 0,                 "status") \
    ROW(INTEL_COVER_PROGRAM_SUSPENDED,  "program suspended",                 0, 0,                 "status") \
    ROW(INTEL_COVER_BOTH_SUSPENDED,     "both suspended",                    0, 0,                 "status") \
    ROW(INTEL_COVER_PROGRAM_ERROR,      "program error",                     0, 0,                 "status") \
    ROW(INTEL_COVER_ERASE_ERROR,        "erase error",                       0, 0,                 "status") \
    ROW(INTEL_COVER_SEQUENCE_ERROR,     "sequence error",                    0, 0,                 "status") \
    ROW(INTEL_COVER_VPEN_ERROR,         "VPEN error",                        0, 0,                 "status") \
    ROW(INTEL_COVER_LOCKED_ERROR,       "locked error",                      0, 0,                 "status") \
    ROW(INTEL_COVER_FULL_BUFFER,        "full buffer",                       0, 0,                 "corner") \
    ROW(INTEL_COVER_PARTIAL_BUFFER,     "partial buffer",                    0, 0,                 "corner") \
    ROW(INTEL_COVER_UNALIGNED_BUFFER,   "buffer across a boundary",          0, 0,                 "corner") \
    ROW(INTEL_COVER_LATE_SUSPEND,       "operation ends before its suspend", 0, 0,                 "corner") \
    ROW(INTEL_COVER_VPEN_INTERRUPTS,    "VPEN low during an operation",      0, 0,                 "corner") \
    ROW(INTEL_COVER_LONG_PAGES,         "long pages",                        0, 0,                 "corner") \
    ROW(INTEL_COVER_ERASE_PULSE,        "STS pulse after an erase",          NOR_HAS_READY_PIN, 0, "corner") \
    ROW(INTEL_COVER_PROGRAM_PULSE,      "STS pulse after a program",         NOR_HAS_READY_PIN, 0, "corner") \
    ROW(INTEL_COVER_OTP_LOCK,           "protection register locked",        0, 0,                 "corner")
/* clang-format on */

enum intel_point {
    INTEL_COVER_LAST_COMMAND = COVER_COMMAND_SET + INTEL_COMMAND_COUNT - 1,
    INTEL_POINTS(NOR_ROW_ID) INTEL_COVER_END
};

struct point_info nor_intel_describe_point(unsigned point);

/* ---- The state of a chip ---- */

/* Table 19 */
enum {
    SR_READY = 1 << 7,
    SR_ERASE_SUSPENDED = 1 << 6,
    SR_ERASE_ERROR = 1 << 5,
    SR_PROGRAM_ERROR = 1 << 4,
    SR_VPEN_ERROR = 1 << 3,
    SR_PROGRAM_SUSPENDED = 1 << 2,
    SR_LOCKED_ERROR = 1 << 1,
    SR_SEQUENCE_ERROR = SR_ERASE_ERROR | SR_PROGRAM_ERROR
};

/* Table 26. With neither, STS is RY/BY#. */
enum { STS_PULSE_ON_ERASE = 1 << 0, STS_PULSE_ON_PROGRAM = 1 << 1 };

/* Figure 20, in words. The lock word comes first, and its two low bits lock the two segments. */
enum {
    OTP_ADDRESS = 0x80,
    OTP_FACTORY = 1,
    OTP_USER = 5,
    OTP_WORDS = 9,
    OTP_FACTORY_OPEN = 1 << 0,
    OTP_USER_OPEN = 1 << 1,
    OTP_ROOM = 16 /* each die's share of the non-volatile words outside the array */
};

enum read_mode { MODE_ARRAY, MODE_STATUS, MODE_IDENTIFIER, MODE_QUERY };

struct buffer_load {
    unsigned sector;
    unsigned count; /* how many data writes the driver has announced */
    unsigned taken;
    bool has_left_block;
    bool unavailable; /* the last write was a setup that came while the die was busy */
};

/* The status register as it was when the outputs were enabled. */
struct status_latch {
    bool is_open;
    uint8_t value;
    int64_t opened_ps;
    int64_t warn_ps; /* when a value that is out of date gets its warning, or NOR_NEVER */
    bool is_stale;
    bool awaits_sample; /* the warning is due, but only if the bench captures the stale value */
};

struct status_read {
    uint32_t address;
    uint8_t status;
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
    uint8_t errors;        /* the sticky bits of the status register */
    bool errors_were_left; /* the host has gone on to another read mode without clearing them */
    uint8_t sts_code;
    bool long_pages;
    struct buffer_load load;

    struct machine *machine;
    unsigned locked_sector; /* the block whose lock bit is being set */
    bool may_be_running;    /* as far as the driver knows, since it has not sent B0h */
    bool missed_suspend;    /* B0h came when the work was over, and its D0h may still come */
    int64_t pulse_end_ps;   /* of STS, or NOR_NEVER */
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
           nor_operation_is_working(&die->machine->locking);
}

static inline struct operation_info
nor_intel_operation(const struct chip *chip, const struct die *die, enum operation_kind kind)
{
    return (struct operation_info){kind, .die = (unsigned)(die - chip->intel->dies)};
}

/* The upper byte of a count is ignored, as that of a command is, unless the buffer needs it. */
static inline uint16_t nor_intel_count_bits(const struct chip *chip, const struct write *write)
{
    return write->byte_wide || chip->part->buffer_bytes / 2 <= 0x100 ? 0xFF : 0xFFFF;
}

/* ---- decoder.c ---- */

struct used_bits nor_intel_bits_used(const struct chip *chip, const struct write *write);
unsigned nor_intel_list_signatures(const struct chip *chip, bool byte_wide,
                                   struct signature signatures[MOST_SIGNATURES]);
enum write_result nor_intel_write(struct chip *chip, const struct write *write);

/* ---- read.c ---- */

struct reading nor_intel_read(const struct chip *chip, uint32_t address, bool byte_wide);
enum status_meaning nor_intel_decode_status(struct reading reading);
void nor_intel_track_read(struct chip *chip, bool enabled, uint32_t address);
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

intel_handler nor_intel_set_read_mode; /* the argument is the mode */
intel_handler nor_intel_clear_status, nor_intel_set_ecr, nor_intel_configure_sts;

/* ---- configuration.c: the read configuration register ---- */

void nor_intel_reset_read_configuration(struct chip *chip);
intel_handler nor_intel_set_read_configuration;

/* ---- buffer.c: each takes one write of a buffered program ---- */

void nor_intel_set_up_buffer(struct chip *chip, struct die *die);
enum write_result nor_intel_take_count(struct chip *chip, struct die *die,
                                       const struct write *write);
enum write_result nor_intel_take_data(struct chip *chip, struct die *die,
                                      const struct write *write);
intel_handler nor_intel_confirm_buffer;

/* ---- machine.c ---- */

uint8_t nor_intel_status(const struct die *die);

/* Sets error bits for an operation that does not start, or for a broken command sequence. */
void nor_intel_refuse(struct chip *chip, struct die *die, const struct operation_info *operation,
                      uint8_t error_bits);
void nor_intel_break_sequence(struct chip *chip, struct die *die);

/* These start an operation, or else refuse it with a warning and error bits. */
intel_handler nor_intel_program_word, nor_intel_program_otp, nor_intel_erase;
intel_handler nor_intel_change_locks; /* the argument is the kind of operation */
void nor_intel_start_loaded_program(struct chip *chip, struct die *die, struct duration duration);

intel_handler nor_intel_suspend, nor_intel_resume;
bool nor_intel_runs_without_suspend(const struct die *die);

int64_t nor_intel_next_ps(const struct die *die);
void nor_intel_run_machine(struct chip *chip, struct die *die);

/* Ends all unfinished operations, and returns their error bits, or 0 if there was none. */
uint8_t nor_intel_interrupt(struct chip *chip, struct die *die, const char *cause);

#endif
