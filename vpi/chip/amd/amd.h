/*
 * The AMD command set: its tables, its state, and what its files ask of each other. Calls go down
 * this list: command_set.c, die.c, decoder.c, match.c, states.c, commands.c, and then the handlers
 * of the commands in actions.c, sets.c, security_id.c, buffer.c, program.c, erase.c and
 * protection.c. read.c answers reads, and race.c ends an operation inside one.
 */
#ifndef NOR_CHIP_AMD_AMD_H
#define NOR_CHIP_AMD_AMD_H

#include "chip/command_set.h"

/* ---- commands.c: the command definition tables of all the datasheets, as one ---- */

enum { AMD_COMMAND_COUNT = 87, AMD_RESET_ROW = 0 };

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
#define CONTEXT_MULTI_WORD_DATA CONTEXT(32)
#define CONTEXT_SECURITY_ID CONTEXT(35)
#define CONTEXT_POWER_DOWN CONTEXT(36)
/* These are added to one of the above while their condition holds. */
#define CONTEXT_READ_WITH_PROTECT CONTEXT(24)
#define CONTEXT_SUSPEND_WITH_AUTOSELECT CONTEXT(25)
#define CONTEXT_SUSPEND_WITH_QUERY CONTEXT(26)
#define CONTEXT_HIDDEN_BIT_SETUP CONTEXT(27)
#define CONTEXT_BYPASS_BY_VACC CONTEXT(28)
#define CONTEXT_SHOWING_IDS CONTEXT(29) /* in a suspend too */
#define CONTEXT_READ_WITH_VACC CONTEXT(37)
#define CONTEXT_WITH_AUTOSELECT CONTEXT(38)
#define CONTEXT_SUSPEND_WITH_BYPASS CONTEXT(33)
#define CONTEXT_AUTOSELECT_WITH_QUERY CONTEXT(34)

#define CONTEXTS_OF_SETS                                                                           \
    (CONTEXT_LOCK_REGISTER_SET | CONTEXT_PASSWORD_SET | CONTEXT_PPB_SET | CONTEXT_PPB_LOCK_SET |   \
     CONTEXT_DYB_SET)
/* In these contexts the unlock cycles are accepted, whatever command they turn out to begin. */
#define CONTEXTS_WITH_UNLOCK                                                                       \
    (CONTEXT_READ | CONTEXT_AUTOSELECT | CONTEXT_QUERY | CONTEXT_SUSPEND | CONTEXT_FAILURE |       \
     CONTEXT_SECURITY_ID | CONTEXT_PROTECT | CONTEXT_PROGRAM_SUSPEND)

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
    OPERAND_BLOCK,
    OPERAND_LOCATION,
    OPERAND_CONFIGURATION,
    OPERAND_PASSWORD_WORD
};

enum { AMD_ANY_DATA = -1, AMD_RESET_DATA = 0xF0, AMD_UNLOCK_DATA = 0xAA, AMD_MAX_CYCLES = 7 };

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
    RULE_ONLY_IN_READ_MODE = 1 << 4,
    RULE_IN_ERASING_BANK = 1 << 5,
    RULE_IN_SAME_BANK = 1 << 6, /* if it is repeated in its own mode */
    RULE_KEEPS_MODE = 1 << 7,   /* any other command first ends autoselect or a similar mode */
    RULE_IN_BYTE_MODE = 1 << 8,
    RULE_IN_WORD_MODE = 1 << 9
};

struct request {
    const struct write *write; /* the command's last write */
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
    nor_traits lacks; /* a part with any of these does not have the command */
};

extern const struct command nor_amd_commands[];

/* ---- states.c: what a chip can be doing, as the waveform and the coverage name it ---- */

enum { AMD_READY, AMD_BUSY };

/* clang-format off */
#define AMD_STATES(ROW) \
    ROW(STATE_READ,               "read",               0,                       CONTEXT_READ,                     AMD_READY, 0) \
    ROW(STATE_AUTOSELECT,         "autoselect",         0,                       CONTEXT_AUTOSELECT,               AMD_READY, 0) \
    ROW(STATE_QUERY,              "CFI query",          NOR_HAS_CFI,             CONTEXT_QUERY,                    AMD_READY, 0) \
    ROW(STATE_BYPASS,             "bypass",             NOR_HAS_BYPASS,          CONTEXT_BYPASS,                   AMD_READY, 0) \
    ROW(STATE_PROGRAM,            "program",            0,                       CONTEXT_PROGRAM,                  AMD_BUSY, 0) \
    ROW(STATE_ERASE_WINDOW,       "erase window",       NOR_HAS_ERASE_WINDOW,    CONTEXT_WINDOW,                   AMD_BUSY, 0) \
    ROW(STATE_SECTOR_ERASE,       "sector erase",       0,                       CONTEXT_ERASE,                    AMD_BUSY, 0) \
    ROW(STATE_BLOCK_ERASE,        "block erase",        NOR_HAS_BLOCK_ERASE,     CONTEXT_ERASE,                    AMD_BUSY, 0) \
    ROW(STATE_CHIP_ERASE,         "chip erase",         0,                       0,                                AMD_BUSY, 0) \
    ROW(STATE_SUSPENDING,         "suspending",         NOR_HAS_ERASE_SUSPEND,   0,                                AMD_BUSY, 0) \
    ROW(STATE_SUSPENDED,          "erase suspended",    NOR_HAS_ERASE_SUSPEND,   CONTEXT_SUSPEND,                  AMD_READY, 0) \
    ROW(STATE_SUSPENDED_PROGRAM,  "program in suspend", NOR_HAS_ERASE_SUSPEND,   CONTEXT_PROGRAM,                  AMD_BUSY, 0) \
    ROW(STATE_PROGRAM_FAILED,     "program failed",     0,                       CONTEXT_FAILURE,                  AMD_BUSY, NOR_QUIRK_NO_DQ5) \
    ROW(STATE_ERASE_FAILED,       "erase failed",       0,                       CONTEXT_FAILURE,                  AMD_BUSY, NOR_QUIRK_NO_DQ5) \
    ROW(STATE_ABORTING,           "aborting",           NOR_HAS_RESET_PIN,       0,                                AMD_BUSY, 0) \
    ROW(STATE_RESET,              "reset",              NOR_HAS_RESET_PIN,       0,                                AMD_READY, 0) \
    ROW(STATE_OFF,                "power off",          0,                       0,                                AMD_READY, 0) \
    ROW(STATE_POWER_DOWN,         "deep power-down",    NOR_HAS_POWER_DOWN,      CONTEXT_POWER_DOWN,               AMD_READY, 0) \
    ROW(STATE_PROTECT,            "sector protect",     NOR_HAS_COMMAND_PROTECT, CONTEXT_PROTECT,                  AMD_READY, 0) \
    ROW(STATE_HIDDEN_ROM,         "HiddenROM",          NOR_HAS_HIDDEN_ROM,      CONTEXT_READ,                     AMD_READY, 0) \
    ROW(STATE_BIT_SETUP,          "protection bits",    NOR_HAS_PPB,             CONTEXT_READ | CONTEXT_BIT_SETUP, AMD_READY, 0) \
    ROW(STATE_LOCK_VERIFY,        "lock verify",        NOR_HAS_PPB_LOCK,        CONTEXT_READ,                     AMD_READY, 0) \
    ROW(STATE_PASSWORD_VERIFY,    "password verify",    NOR_HAS_PASSWORD,        CONTEXT_READ,                     AMD_READY, 0) \
    ROW(STATE_PASSWORD_UNLOCK,    "password unlock",    NOR_HAS_PASSWORD,        CONTEXT_UNLOCK,                   AMD_READY, 0) \
    ROW(STATE_PASSWORD_CHECK,     "password check",     NOR_HAS_PASSWORD,        0,                                AMD_BUSY, 0) \
    /* While a buffer or a password is being loaded, match.c knows which write comes next. */ \
    ROW(STATE_BUFFER_LOAD,        "buffer load",        NOR_HAS_BUFFER_PROGRAM,  0,                                AMD_READY, 0) \
    ROW(STATE_BUFFER_PROGRAM,     "buffer program",     NOR_HAS_BUFFER_PROGRAM,  CONTEXT_PROGRAM,                  AMD_BUSY, 0) \
    ROW(STATE_BUFFER_ABORT,       "buffer aborted",     NOR_HAS_BUFFER_PROGRAM,  CONTEXT_BUFFER_ABORT,             AMD_BUSY, 0) \
    ROW(STATE_PROGRAM_SUSPENDING, "suspending program", NOR_HAS_PROGRAM_SUSPEND, 0,                                AMD_BUSY, 0) \
    ROW(STATE_PROGRAM_SUSPENDED,  "program suspended",  NOR_HAS_PROGRAM_SUSPEND, CONTEXT_PROGRAM_SUSPEND,          AMD_READY, 0) \
    ROW(STATE_SECURED,            "secured silicon",    NOR_HAS_SECURED_SILICON, CONTEXT_READ,                     AMD_READY, 0) \
    ROW(STATE_SECURITY_ID,        "security ID",        NOR_HAS_SECURITY_ID,     CONTEXT_SECURITY_ID,              AMD_READY, 0) \
    ROW(STATE_LOCK_REGISTER_SET,  "lock register",      NOR_HAS_PROTECTION_SETS, CONTEXT_LOCK_REGISTER_SET,        AMD_READY, 0) \
    ROW(STATE_PASSWORD_SET,       "password commands",  NOR_HAS_PROTECTION_SETS, CONTEXT_PASSWORD_SET,             AMD_READY, 0) \
    ROW(STATE_PPB_SET,            "PPB commands",       NOR_HAS_PROTECTION_SETS, CONTEXT_PPB_SET,                  AMD_READY, 0) \
    ROW(STATE_PPB_LOCK_SET,       "PPB lock commands",  NOR_HAS_PROTECTION_SETS, CONTEXT_PPB_LOCK_SET,             AMD_READY, 0) \
    ROW(STATE_DYB_SET,            "DYB commands",       NOR_HAS_PROTECTION_SETS, CONTEXT_DYB_SET,                  AMD_READY, 0) \
    ROW(STATE_PASSWORD_LOAD,      "password unlock",    NOR_HAS_PROTECTION_SETS, 0,                                AMD_READY, 0) \
    ROW(STATE_PASSWORD_COMPARE,   "password check",     NOR_HAS_PROTECTION_SETS, 0,                                AMD_BUSY, 0) \
    ROW(STATE_BIT_PROGRAM,        "protection program", NOR_HAS_PROTECTION_SETS, 0,                                AMD_BUSY, 0) \
    ROW(STATE_PPB_ERASE,          "PPB erase",          NOR_HAS_PROTECTION_SETS, 0,                                AMD_BUSY, 0) \
    ROW(STATE_MULTI_WORD_LOAD,    "multi-word load",    NOR_HAS_MULTI_WORD_PROGRAM, CONTEXT_MULTI_WORD_DATA,       AMD_READY, 0) \
    ROW(STATE_BLANK_CHECK,        "blank check",        NOR_HAS_BLANK_CHECK,     0,                                AMD_BUSY, 0) \
    ROW(STATE_NOT_BLANK,          "not blank",          NOR_HAS_BLANK_CHECK,     CONTEXT_FAILURE,                  AMD_BUSY, 0)
/* clang-format on */

enum state { AMD_STATES(NOR_ROW_ID) STATE_COUNT };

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
    AMD_COVER_STATE = AMD_COVER_COMMAND + AMD_COMMAND_COUNT,
    AMD_COVER_STATUS = AMD_COVER_STATE + STATE_COUNT,
    AMD_COVER_END = AMD_COVER_STATUS + STATUS_ROW_COUNT
};

/* Some rows of the command table, in its order. */
struct rows {
    uint8_t count;
    uint8_t ids[AMD_COMMAND_COUNT];
};

struct decoder {
    unsigned cycle;         /* how many writes of a sequence have come */
    struct rows candidates; /* the commands that begin with them */
    const char *label;      /* of the last write */
    uint32_t address;       /* likewise */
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
    uint8_t *dpbs; /* per sector of the whole package */
    bool ppb_lock;
    struct bit_pulse pulse;
    enum protection_bit verified; /* what reads show */
    unsigned verified_sector;     /* the sector that the verify command named */
    unsigned password_words;      /* how many words of an unlock have come */
    bool password_matches;
};

/* The writes that load a buffer or a multi-word program. Their data goes into `program`. */
struct buffer_load {
    unsigned sector;
    unsigned count; /* of locations; 0 until it has been written */
    unsigned writes_left;
    bool is_in_order; /* the locations must come one after another, from the start of the page */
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

/* How the latest operation is to end with `races=yes`, and what is known of its polls. */
struct race {
    const struct race_plan *plan; /* NULL without that option */
    unsigned turn;

    bool read_is_open;
    bool read_is_complete;
    uint32_t address;
    int64_t read_start_ps;
    int64_t longest_poll_ps;
    bool is_ready; /* a poll has begun since the work was done */
    bool has_passed_over_poll;
    bool has_chosen_poll;

    int64_t end_ps; /* NOR_NEVER unless reads now show a mixture */
    unsigned bank;
    uint16_t late_bits; /* which still show `status` */
    struct reading status;
};

/* One die. The dies of a package are whole chips, which share only their pins. */
struct amd {
    unsigned index;
    uint32_t base; /* its first byte */
    unsigned first_sector;
    unsigned sectors;
    struct security *security;
    struct machine *machine;

    /* nor_amd_update derives these from all the other fields. */
    enum state state;
    bool busy;
    const char *label;
    int64_t next_ps; /* when its next timer is due */

    struct rows commands; /* the rows of the command table that this part has */
    struct decoder decoder;
    enum state mode; /* what reads give while nothing runs */
    unsigned mode_bank;
    bool query_began_in_autoselect;
    bool bypass;
    unsigned bypass_bank;    /* AMD_ALL_BANKS once a program of another bank has had its warning */
    bool hidden_rom;         /* or secured silicon */
    bool has_warned_of_exit; /* since secured silicon was entered */

    struct program *program;
    int64_t program_resume_ps;
    unsigned program_bank; /* the bank that answers with status */
    bool checks_password;  /* the program is only the wait after a password word */
    bool is_buffered;
    bool program_suspend_came_late; /* and its resume is still to come */
    bool
        program_may_be_suspended_late; /* a polled program has ended, and no write has come since */
    struct buffer_load load;

    struct erase *erase;
    bool *erase_banks; /* per bank: it answers with status */
    unsigned erase_bank_count;
    int64_t window_end_ps;
    unsigned finished_sectors;  /* how many of the erase's sectors no longer toggle DQ2 */
    unsigned finished_end;      /* the sector after the last of those */
    int64_t resume_ps;          /* of the erase */
    bool suspend_came_late;     /* the last erase ended while it was being suspended */
    bool may_be_suspended_late; /* a polled erase has ended, and no write has come since */

    int64_t settle_end_ps; /* NOR_NEVER unless an operation has only just ended */
    bool is_polled;        /* the last read gave status */
    uint32_t polled_address;
    struct race race;
    struct protection protection;
    struct sets sets;
};

static inline bool nor_amd_bank_matches(unsigned bank_or_all, unsigned bank)
{
    return bank_or_all == AMD_ALL_BANKS || bank_or_all == bank;
}

static inline uint32_t nor_amd_hidden_rom_start(const struct chip *chip)
{
    bool is_at_top = nor_chip_has(chip, NOR_QUIRK_SECURED_AT_TOP);
    return chip->amd->base + (is_at_top ? nor_chip_die_bytes(chip) - AMD_HIDDEN_ROM_BYTES : 0);
}

static inline bool nor_amd_in_hidden_rom(const struct chip *chip, uint32_t address)
{
    return chip->amd->hidden_rom && address - nor_amd_hidden_rom_start(chip) < AMD_HIDDEN_ROM_BYTES;
}

/* Whether HiddenROM or secured silicon is entered, and lies over a part of this sector. */
static inline bool nor_amd_hidden_rom_covers(const struct chip *chip, unsigned sector)
{
    return chip->amd->hidden_rom &&
           sector == nor_sector_at(&chip->geometry, nor_amd_hidden_rom_start(chip));
}

static inline bool nor_amd_is_in_bypass(const struct chip *chip)
{
    return chip->amd->bypass || (chip->conditions.vacc && nor_chip_has(chip, NOR_HAS_BYPASS));
}

/* The bits of a byte address that A7 and the pins below it give. */
static inline uint32_t nor_amd_low_pins(const struct chip *chip, uint32_t address)
{
    return address & ((0x100U << chip->pin_shift) - 1);
}

/* The byte of the password that an address selects, if it is below AMD_PASSWORD_BYTES. */
static inline uint32_t nor_amd_password_offset(const struct chip *chip, uint32_t address)
{
    return nor_chip_has(chip, NOR_QUIRK_PASSWORD_ANYWHERE) ? nor_amd_low_pins(chip, address)
                                                           : address % nor_chip_die_bytes(chip);
}

static inline struct amd *nor_amd_die(const struct chip *chip, unsigned index)
{
    return chip->amd - chip->amd->index + index;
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

/* ---- die.c: these are the calls of struct command_set, for the die `chip->amd` alone ---- */

void nor_amd_power_up(struct chip *chip);
void nor_amd_manufacture(struct chip *chip);
struct activity nor_amd_update(struct chip *chip);
void nor_amd_run_timer(struct chip *chip);
bool nor_amd_stop(struct chip *chip, const char *cause, enum point point);
void nor_amd_on_conditions(struct chip *chip, struct conditions was);
struct standing nor_amd_standing(const struct chip *chip, unsigned die);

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
unsigned nor_amd_list_signatures(const struct chip *chip, bool byte_wide,
                                 struct signature signatures[MOST_SIGNATURES]);

/* ---- actions.c ---- */

amd_handler nor_amd_reset, nor_amd_reset_buffer, nor_amd_abort_erase, nor_amd_configure;
amd_handler nor_amd_lock_and_verify, nor_amd_program_and_verify;
amd_handler nor_amd_start_password_unlock, nor_amd_take_password_word;

/* The argument is the state to enter. */
amd_handler nor_amd_enter_mode, nor_amd_enter_bank_mode;

/* The argument is the new value of the flag or bit. */
amd_handler nor_amd_set_bypass, nor_amd_set_hidden_rom, nor_amd_write_dpb;

/* ---- sets.c ---- */

amd_handler nor_amd_enter_set, nor_amd_program_lock_register, nor_amd_program_set_password;
amd_handler nor_amd_begin_unlock, nor_amd_take_password_data, nor_amd_check_password;
amd_handler nor_amd_program_ppb, nor_amd_erase_ppbs, nor_amd_lock_ppbs, nor_amd_write_dyb;

/* Call when the program that stands for their work has ended, or is about to be interrupted. */
void nor_amd_end_set_work(struct chip *chip);
void nor_amd_interrupt_set_work(struct chip *chip, const char *cause);

/* ---- buffer.c ---- */

amd_handler nor_amd_begin_buffer, nor_amd_begin_enhanced_buffer, nor_amd_take_buffer_count;
amd_handler nor_amd_take_buffer_data, nor_amd_confirm_buffer, nor_amd_take_multi_word_data;

/* The argument is the number of locations. */
amd_handler nor_amd_begin_multi_word;

void nor_amd_abort_load(struct chip *chip, enum point point, struct phrase reason);

/* ---- security_id.c ---- */

amd_handler nor_amd_program_security_id, nor_amd_lock_security_id;

struct answer nor_amd_read_security_id(const struct chip *chip, uint32_t address);

/* ---- program.c ---- */

amd_handler nor_amd_program, nor_amd_program_in_bypass, nor_amd_suspend_program,
    nor_amd_resume_program;

void nor_amd_prepare_program(struct chip *chip, enum operation_kind kind, bool byte_wide,
                             unsigned bank);
void nor_amd_refuse_program(struct chip *chip);
void nor_amd_start_loaded_program(struct chip *chip);

/* Programs one of `count` words outside the array. `lock` says why they cannot change, or is NULL.
 */
void nor_amd_program_one_time(struct chip *chip, const struct write *write, uint16_t *words,
                              unsigned count, const char *lock);
void nor_amd_program_password(struct chip *chip, const struct write *write);
void nor_amd_check_password_word(struct chip *chip, const struct write *write);

/* ---- erase.c ---- */

amd_handler nor_amd_erase_chip, nor_amd_erase_block, nor_amd_erase_sector, nor_amd_add_sector;
amd_handler nor_amd_suspend_erase, nor_amd_resume_erase, nor_amd_check_blank;

void nor_amd_close_window(struct chip *chip);
void nor_amd_run_erase_timer(struct chip *chip);
void nor_amd_warn_of_vacc_in_erase(struct chip *chip);
void nor_amd_cancel_erase(struct chip *chip);

/* When DQ2 stops in the next sector of the erase, or NOR_NEVER; and what to call at that time. */
int64_t nor_amd_next_sector_ps(const struct chip *chip);
void nor_amd_finish_sector(struct chip *chip);

/* Warns of a suspend that comes less than `needed_ps` after the operation's resume. */
void nor_amd_check_time_since_resume(struct chip *chip, const struct operation *operation,
                                     int64_t resume_ps, int64_t needed_ps);

/* Whether a write counts as inside the window, which the timer may have closed meanwhile. */
bool nor_amd_window_takes(const struct chip *chip, const struct write *write);

/* ---- protection.c ---- */

/* The argument is a protection bit. */
amd_handler nor_amd_start_pulse, nor_amd_verify_bit;

/* Ends a timed pulse on a protection bit. The bit changes if the pulse lasted long enough. */
void nor_amd_end_pulse(struct chip *chip, int64_t end_ps);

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

/* ---- race.c ---- */

/* Call when the chip turns busy. */
void nor_amd_plan_race(struct chip *chip);

/* These follow the reads of a chip that races. */
void nor_amd_track_read(struct chip *chip, bool enabled, uint32_t address);
void nor_amd_note_poll(struct chip *chip, struct reading reading);

/* Call when an operation has ended. `status` is what the tracked address showed until then. */
void nor_amd_begin_race(struct chip *chip, struct reading status);

/* ---- read.c ---- */

struct reading nor_amd_read(const struct chip *chip, uint32_t address, bool byte_wide);
void nor_amd_was_read(struct chip *chip, uint32_t address, struct reading reading);

#endif
