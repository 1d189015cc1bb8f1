/*
 * The AMD command set: its tables, its state, and what its files ask of each other. Calls go down
 * this list: command_set.c, decoder.c, match.c, states.c, commands.c, and then the handlers of the
 * commands in actions.c, sets.c, program.c, erase.c and protection.c. read.c answers reads.
 */
#ifndef NOR_CHIP_AMD_AMD_H
#define NOR_CHIP_AMD_AMD_H

#include "chip/command_set.h"

/* ---- commands.c: the command definition tables of all the datasheets, as one ---- */

/* Where two rows match the same write, the first wins. */
enum command_id {
    CMD_RESET,
    CMD_ABORT,
    CMD_AUTOSELECT,
    CMD_QUERY,
    CMD_PROGRAM,
    CMD_BYPASS,
    CMD_BYPASS_PROGRAM,
    CMD_BYPASS_RESET,
    CMD_BYPASS_RESET_F0,
    CMD_CHIP_ERASE,
    CMD_SECTOR_ERASE,
    CMD_ADD_SECTOR,
    CMD_SUSPEND,
    CMD_RESUME,
    CMD_PROTECT,
    CMD_PROTECT_VERIFY,
    CMD_UNPROTECT,
    CMD_UNPROTECT_VERIFY,
    CMD_PROTECT_SETUP,
    CMD_CONFIGURE,
    CMD_HIDDEN_ENTRY,
    CMD_HIDDEN_EXIT,
    CMD_BIT_SETUP,
    CMD_PPB_PROGRAM,
    CMD_PPB_VERIFY,
    CMD_PPB_ERASE,
    CMD_PPB_ERASE_VERIFY,
    CMD_PASSWORD_MODE,
    CMD_PASSWORD_MODE_VERIFY,
    CMD_PERSISTENT_MODE,
    CMD_PERSISTENT_MODE_VERIFY,
    CMD_HIDDEN_PROTECT,
    CMD_HIDDEN_PROTECT_VERIFY,
    CMD_PPB_LOCK,
    CMD_LOCK_VERIFY,
    CMD_DPB_WRITE,
    CMD_DPB_ERASE,
    CMD_PASSWORD_PROGRAM,
    CMD_PASSWORD_VERIFY,
    CMD_PASSWORD_UNLOCK,
    CMD_PASSWORD_WORD,
    CMD_BYPASS_CHIP_ERASE,
    CMD_BYPASS_SECTOR_ERASE,
    CMD_BUFFER,
    CMD_ACCELERATED_BUFFER,
    CMD_BUFFER_COUNT,
    CMD_BUFFER_DATA,
    CMD_BUFFER_CONFIRM,
    CMD_BUFFER_RESET,
    CMD_PROGRAM_SUSPEND,
    CMD_PROGRAM_RESUME,
    CMD_SECURED_ENTRY,
    CMD_SECURED_EXIT,
    CMD_LOCK_REGISTER_ENTRY,
    CMD_PASSWORD_ENTRY,
    CMD_PPB_ENTRY,
    CMD_PPB_LOCK_ENTRY,
    CMD_DYB_ENTRY,
    CMD_SET_EXIT,
    CMD_LOCK_REGISTER_PROGRAM,
    CMD_SET_PASSWORD_PROGRAM,
    CMD_SET_PASSWORD_UNLOCK,
    CMD_SET_PASSWORD_DATA,
    CMD_SET_PASSWORD_CONFIRM,
    CMD_SET_PPB_PROGRAM,
    CMD_SET_PPB_ERASE,
    CMD_SET_PPB_LOCK,
    CMD_DYB_SET,
    CMD_DYB_CLEAR,
    CMD_COUNT
};

/* What the part is doing, as far as that decides which commands it takes. */
#define CONTEXT(bit) (UINT64_C(1) << (bit))
#define CONTEXT_READ CONTEXT(0)
#define CONTEXT_AUTOSELECT CONTEXT(1)
#define CONTEXT_QUERY CONTEXT(2)
#define CONTEXT_SUSPEND CONTEXT(3)
#define CONTEXT_FAILURE CONTEXT(4)
#define CONTEXT_BYPASS CONTEXT(5)
#define CONTEXT_WINDOW CONTEXT(6)
#define CONTEXT_ERASE CONTEXT(7)
#define CONTEXT_PROTECT CONTEXT(8)
#define CONTEXT_BIT_SETUP CONTEXT(9)
#define CONTEXT_UNLOCK CONTEXT(10)
#define CONTEXT_PROGRAM CONTEXT(11)
#define CONTEXT_PROGRAM_SUSPEND CONTEXT(12)
#define CONTEXT_BUFFER_COUNT CONTEXT(13)
#define CONTEXT_BUFFER_DATA CONTEXT(14)
#define CONTEXT_BUFFER_CONFIRM CONTEXT(15)
#define CONTEXT_BUFFER_ABORT CONTEXT(16)
#define CONTEXT_LOCK_REGISTER_SET CONTEXT(17)
#define CONTEXT_PASSWORD_SET CONTEXT(18)
#define CONTEXT_PPB_SET CONTEXT(19)
#define CONTEXT_PPB_LOCK_SET CONTEXT(20)
#define CONTEXT_DYB_SET CONTEXT(21)
#define CONTEXT_PASSWORD_DATA CONTEXT(22)
#define CONTEXT_PASSWORD_CONFIRM CONTEXT(23)
/* These are added to one of the above while their condition holds. */
#define CONTEXT_READ_WITH_VID CONTEXT(24)
#define CONTEXT_SUSPEND_WITH_AUTOSELECT CONTEXT(25)
#define CONTEXT_SUSPEND_WITH_QUERY CONTEXT(26)
#define CONTEXT_HIDDEN_BIT_SETUP CONTEXT(27)
#define CONTEXT_BYPASS_BY_VACC CONTEXT(28)
#define CONTEXT_SHOWING_IDS CONTEXT(29) /* in a suspend too */

#define CONTEXTS_OF_SETS                                                                           \
    (CONTEXT_LOCK_REGISTER_SET | CONTEXT_PASSWORD_SET | CONTEXT_PPB_SET | CONTEXT_PPB_LOCK_SET |   \
     CONTEXT_DYB_SET)
/* In these contexts the unlock cycles are accepted, whatever command they turn out to begin. */
#define CONTEXTS_WITH_UNLOCK                                                                       \
    (CONTEXT_READ | CONTEXT_AUTOSELECT | CONTEXT_QUERY | CONTEXT_SUSPEND | CONTEXT_FAILURE |       \
     CONTEXT_PROTECT | CONTEXT_PROGRAM_SUSPEND)

/* Which address bits must match the cycle's address. */
enum decoded_bits {
    DECODE_NONE,
    DECODE_UNLOCK,
    DECODE_QUERY,
    DECODE_ID,
    DECODE_CONFIGURATION,
    DECODE_LOW_BYTE
};

/* What the other address bits choose. */
enum operand {
    OPERAND_NONE,
    OPERAND_BANK,
    OPERAND_SECTOR,
    OPERAND_LOCATION,
    OPERAND_CONFIGURATION,
    OPERAND_PASSWORD_WORD
};

enum { AMD_ANY_DATA = -1, AMD_RESET_DATA = 0xF0, AMD_UNLOCK_DATA = 0xAA, AMD_MAX_CYCLES = 6 };

/* The address of a DECODE_UNLOCK cycle says which of the part's unlock addresses it goes to. */
enum { AMD_UNLOCK_1, AMD_UNLOCK_2 };

struct command_cycle {
    enum decoded_bits decoded;
    uint16_t address; /* in word mode */
    int data;
    enum operand operand;
    const char *label; /* NULL in a command's last cycle */
};

enum command_rule {
    RULE_NOT_IN_HIDDEN_ROM = 1 << 0, /* nor in secured silicon */
    RULE_NOT_IN_SUSPEND = 1 << 1,
    RULE_NOT_WITH_VACC = 1 << 2,
    RULE_NEEDS_SECURED_EXIT = 1 << 3, /* in secured silicon it takes effect, with a warning */
    RULE_KEEPS_MODE = 1 << 4          /* any other command first ends autoselect and its like */
};

struct request {
    const struct write *write; /* the command's last */
    unsigned argument;         /* from the command's row */
};

typedef void amd_handler(struct chip *chip, struct request request);

struct command {
    const char *name;
    nor_traits needs;
    uint64_t contexts; /* where it is accepted */
    struct command_cycle cycles[AMD_MAX_CYCLES];
    amd_handler *handler;
    unsigned argument;
    unsigned rules;
};

extern const struct command nor_amd_commands[CMD_COUNT];

/* ---- states.c: what a chip can be doing, as the waveform and the coverage name it ---- */

enum state {
    STATE_READ,
    STATE_AUTOSELECT,
    STATE_QUERY,
    STATE_BYPASS,
    STATE_PROGRAM,
    STATE_ERASE_WINDOW,
    STATE_SECTOR_ERASE,
    STATE_CHIP_ERASE,
    STATE_SUSPENDING,
    STATE_SUSPENDED,
    STATE_SUSPENDED_PROGRAM,
    STATE_PROGRAM_FAILED,
    STATE_ERASE_FAILED,
    STATE_ABORTING,
    STATE_RESET,
    STATE_OFF,
    STATE_PROTECT,
    STATE_HIDDEN_ROM,
    STATE_BIT_SETUP,
    STATE_LOCK_VERIFY,
    STATE_PASSWORD_VERIFY,
    STATE_PASSWORD_UNLOCK,
    STATE_PASSWORD_CHECK,
    STATE_BUFFER_LOAD,
    STATE_BUFFER_PROGRAM,
    STATE_BUFFER_ABORT,
    STATE_PROGRAM_SUSPENDING,
    STATE_PROGRAM_SUSPENDED,
    STATE_SECURED,
    STATE_LOCK_REGISTER_SET,
    STATE_PASSWORD_SET,
    STATE_PPB_SET,
    STATE_PPB_LOCK_SET,
    STATE_DYB_SET,
    STATE_PASSWORD_LOAD,
    STATE_PASSWORD_COMPARE,
    STATE_BIT_PROGRAM,
    STATE_PPB_ERASE,
    STATE_COUNT
};

struct state_info {
    const char *label;
    nor_traits needs;
    uint64_t contexts; /* which commands it takes */
    bool busy;
    nor_traits lacks;
};

extern const struct state_info nor_amd_states[STATE_COUNT];

struct point_info nor_amd_describe_point(unsigned point);
enum status_meaning nor_amd_decode_status(struct reading reading);

/* ---- The state of a chip ---- */

enum { AMD_HIDDEN_ROM_BYTES = 2 * NOR_STATE_HIDDEN_ROM_WORDS, AMD_PROTECT_ADDRESS = 0x02 };
enum { AMD_PASSWORD_BYTES = 2 * NOR_STATE_PASSWORD_WORDS };

/* In place of a bank's number. */
#define AMD_ALL_BANKS (~0U)

enum {
    AMD_COVER_COMMAND = COVER_COMMAND_SET,
    AMD_COVER_STATE = AMD_COVER_COMMAND + CMD_COUNT,
    AMD_COVER_STATUS = AMD_COVER_STATE + STATE_COUNT,
    AMD_COVER_END = AMD_COVER_STATUS + STATUS_ROW_COUNT
};

/* Some rows of the command table, in its order. */
struct rows {
    uint8_t count;
    uint8_t ids[CMD_COUNT];
};

struct decoder {
    unsigned cycle;         /* how many writes of a sequence have come */
    struct rows candidates; /* the commands that begin with them */
    const char *label;      /* of the last write */
};

enum protection_bit {
    BIT_NONE,
    BIT_SECTOR,
    BIT_ALL_SECTORS,
    BIT_PASSWORD_MODE,
    BIT_PERSISTENT_MODE,
    BIT_CUSTOMER_LOCK
};

/* A timed pulse that sets a protection bit, or clears all the sectors' bits. */
struct bit_pulse {
    enum protection_bit bit;
    unsigned sector;
    int64_t start_ps;
};

struct protection {
    uint8_t *dpbs; /* per sector */
    bool ppb_lock;
    struct bit_pulse pulse;
    enum protection_bit verified; /* what reads show */
    unsigned verified_sector;     /* the sector that the verify command named */
    unsigned password_words;      /* how many words of an unlock have come */
    bool password_matches;
};

/* The writes between 25h and 29h. Their data goes into `program`. */
struct buffer_load {
    unsigned sector;
    bool has_count;
    unsigned writes_left;
};

/* The protection command sets. Their timed work runs on `program`, and takes effect as it ends. */
struct sets {
    enum state entered; /* STATE_READ outside them */
    enum state work;    /* STATE_READ if there is none */
    bool is_refused;    /* the work only shows status, and changes nothing */
    uint16_t lock_bits; /* the bits that a lock register program sets */
    uint8_t given;      /* the bytes of the password that an unlock has matched, as bits */
    unsigned writes_left;
};

struct amd {
    struct rows commands; /* the rows of the command table that this part has */
    struct decoder decoder;
    enum state state; /* derived from all the other fields */
    enum state mode;  /* what reads give while nothing runs */
    unsigned mode_bank;
    bool query_began_in_autoselect;
    bool bypass;
    bool hidden_rom;         /* or secured silicon */
    bool has_warned_of_exit; /* since secured silicon was entered */

    struct program *program;
    unsigned program_bank; /* the bank that answers with status */
    bool checks_password;  /* the program is only the wait after a password word */
    bool is_buffered;
    bool program_suspend_came_late;
    struct buffer_load load;

    struct erase *erase;
    bool *erase_banks; /* per bank: it answers with status */
    unsigned erase_bank_count;
    int64_t window_end_ps;
    int64_t resume_ps;      /* of the erase */
    bool suspend_came_late; /* the last erase ended while it was being suspended */

    int64_t abort_end_ps;  /* NOR_NEVER unless it is aborting */
    int64_t settle_end_ps; /* NOR_NEVER unless an operation has only just ended */
    bool is_polled;        /* the last read gave status */
    uint32_t polled_address;
    struct protection protection;
    struct sets sets;
};

static inline bool nor_amd_bank_matches(unsigned bank_or_all, unsigned bank)
{
    return bank_or_all == AMD_ALL_BANKS || bank_or_all == bank;
}

static inline bool nor_amd_in_hidden_rom(const struct chip *chip, uint32_t address)
{
    return chip->amd->hidden_rom && address < AMD_HIDDEN_ROM_BYTES;
}

static inline const char *nor_amd_hidden_rom_name(const struct chip *chip)
{
    return nor_chip_has(chip, NOR_HAS_SECURED_SILICON) ? "secured silicon" : "HiddenROM";
}

/* The high voltage on ACC, as the part's datasheet names it. */
static inline const char *nor_amd_vacc_name(const struct chip *chip)
{
    return nor_chip_has(chip, NOR_QUIRK_ACC_ONLY_ACCELERATES) ? "VHH" : "VACC";
}

/* ---- decoder.c ---- */

enum write_result nor_amd_write(struct chip *chip, const struct write *write);

/* ---- match.c ---- */

uint64_t nor_amd_contexts_for(const struct chip *chip, const struct write *write);
uint32_t nor_amd_compared_bits(const struct chip *chip, const struct command_cycle *cycle,
                               const struct write *write);

/* In byte mode the alternating bits continue into A-1: 555h becomes AAAh, and 2AAh 555h. */
uint32_t nor_amd_byte_address_of(const struct chip *chip, const struct command_cycle *cycle);
bool nor_amd_data_fits(const struct command_cycle *cycle, const struct write *write);
bool nor_amd_address_fits(const struct chip *chip, const struct command_cycle *cycle,
                          const struct write *write);

/* The commands that this write would continue, if its address is right. */
struct rows nor_amd_rows_with_data(const struct chip *chip, const struct write *write);
struct used_bits nor_amd_bits_used(const struct chip *chip, const struct write *write);

/* ---- actions.c ---- */

amd_handler nor_amd_reset, nor_amd_reset_buffer, nor_amd_abort_erase, nor_amd_configure;
amd_handler nor_amd_start_password_unlock, nor_amd_take_password_word, nor_amd_program_and_verify;

/* The argument is the state to enter. */
amd_handler nor_amd_enter_mode, nor_amd_enter_bank_mode;

/* The argument is the new value of the flag or bit. */
amd_handler nor_amd_set_bypass, nor_amd_set_hidden_rom, nor_amd_write_dpb, nor_amd_write_ppb_lock;

/* ---- sets.c ---- */

amd_handler nor_amd_enter_set, nor_amd_program_lock_register, nor_amd_program_set_password;
amd_handler nor_amd_begin_unlock, nor_amd_take_password_data, nor_amd_check_password;
amd_handler nor_amd_program_ppb, nor_amd_erase_ppbs, nor_amd_lock_ppbs, nor_amd_write_dyb;

/* Call when the program that stands for their work has ended, or is about to be interrupted. */
void nor_amd_end_set_work(struct chip *chip);
void nor_amd_interrupt_set_work(struct chip *chip, const char *cause);

/* ---- program.c ---- */

amd_handler nor_amd_program, nor_amd_suspend_program, nor_amd_resume_program;
amd_handler nor_amd_begin_buffer, nor_amd_take_buffer_count, nor_amd_take_buffer_data;
amd_handler nor_amd_confirm_buffer;

void nor_amd_prepare_program(struct chip *chip, enum operation_kind kind, bool byte_wide,
                             unsigned bank);
void nor_amd_refuse_program(struct chip *chip);
void nor_amd_abort_load(struct chip *chip, enum point point, struct phrase reason);
void nor_amd_program_password(struct chip *chip, const struct write *write);
void nor_amd_check_password_word(struct chip *chip, const struct write *write);

/* ---- erase.c ---- */

amd_handler nor_amd_erase_chip, nor_amd_erase_sector, nor_amd_add_sector;
amd_handler nor_amd_suspend_erase, nor_amd_resume_erase;

void nor_amd_close_window(struct chip *chip);
void nor_amd_run_erase_timer(struct chip *chip);
void nor_amd_warn_of_vacc_in_erase(struct chip *chip);
void nor_amd_cancel_erase(struct chip *chip);

/* Whether a write counts as inside the window, which the timer may have closed meanwhile. */
bool nor_amd_window_takes(const struct chip *chip, const struct write *write);

/* ---- protection.c ---- */

/* The argument is a protection bit. */
amd_handler nor_amd_start_pulse, nor_amd_verify_bit;

/* Ends a timed pulse on a protection bit. The bit changes if the pulse lasted long enough. */
void nor_amd_end_pulse(struct chip *chip);

/* What keeps this sector from changing: " by WP# low". NULL if nothing does. */
const char *nor_amd_protector_of(struct chip *chip, unsigned sector);
bool nor_amd_is_protected(const struct chip *chip, unsigned sector);

void nor_amd_reset_protection(struct chip *chip);
void nor_amd_protect_by_vid(struct chip *chip, uint32_t address, bool vid_held);

/* Why this bit cannot change. NULL if it can. */
const char *nor_amd_lock_on(const struct chip *chip, enum protection_bit bit);
bool nor_amd_bit_is_set(const struct chip *chip, enum protection_bit bit, unsigned sector);

/* Warns if secured silicon is entered. `access` is a phrase such as "a program of the array". */
void nor_amd_check_secured_exit(struct chip *chip, const char *access);

/* ---- read.c ---- */

struct reading nor_amd_read(const struct chip *chip, uint32_t address, bool byte_wide);
void nor_amd_was_read(struct chip *chip, uint32_t address, struct reading reading);

#endif
