/*
 * What the model knows of a part: numbers and named traits. No code tests a part's name.
 * Every part comes from a part file through load.h, and has passed the validator, so the layers
 * above trust it. A field is 0 if the file does not give its key.
 */
#ifndef NOR_PARTS_PART_H
#define NOR_PARTS_PART_H

#include "base/time_units.h"
#include "base/timing_parameters.h"
#include "base/traits.h"
#include "norsim.h"

#define NOR_KIB 1024U
#define NOR_LARGEST_PART_BYTES (UINT32_C(256) << 20)
#define NOR_SMALLEST_SECTOR_BYTES 4096U /* the array is erased by pages */
/* A hundred times this limit still fits in 63 bits, so a percentage of a time cannot overflow. */
#define NOR_LONGEST_OPERATION_PS (86400 * NOR_S)

enum {
    NOR_PART_NAME_BYTES = 48,
    NOR_SYMBOL_BYTES = 16,
    NOR_CFI_ENTRIES = 0x200,
    NOR_SHORT_CFI_ENTRIES =
        0x80,               /* hold all of a table, unless its primary table lies above them */
    NOR_CFI_LISTED = 0x100, /* marks the entries that the datasheet lists; the rest are 0 */
    NOR_PART_KEY_LIMIT = 384,
    NOR_MOST_DIES = 8,
    NOR_MOST_BUFFER_TIMES = 8,
    NOR_MOST_PARTITIONS = 64,
    NOR_MOST_OTP_REGISTERS = 16, /* one for each bit of their lock word */
};

/* A run of `count` sectors, banks or groups that have the same size. */
struct region {
    uint32_t count;
    uint32_t size;
};

/* The list starts at address 0, and neighbouring regions differ in size. */
struct regions {
    struct region *list;
    unsigned length;
};

struct duration {
    int64_t typical_ps;
    int64_t maximum_ps;
};

/* The times of write buffers that are not full, by rising size. */
struct buffer_times {
    unsigned length;
    struct buffer_time {
        uint32_t bytes;
        struct duration duration;
    } list[NOR_MOST_BUFFER_TIMES];
};

struct operation_times {
    struct duration byte_program;
    struct duration word_program;
    struct duration later_word_program;
    struct duration buffer_program;
    struct duration one_word_buffer;
    struct buffer_times short_buffers;
    struct duration multi_word_program;
    int64_t factory_setup_ps;
    struct duration factory_word;
    struct duration accelerated_program;
    struct duration accelerated_buffer;
    struct duration sector_erase;
    struct duration small_sector_erase;
    struct duration block_erase;
    struct duration blank_check;
    struct duration chip_erase; /* if 0, the sector erase times are added up */
    int64_t zeroed_chip_erase_ps;
    int64_t chip_program_max_ps; /* to program every location at the full bus width */
    int64_t erase_window_ps;
    struct duration erase_suspend;
    struct duration program_suspend;
    int64_t resume_to_suspend_ps;
    int64_t program_resume_to_suspend_ps;
    struct duration set_lock;
    struct duration clear_locks;
    int64_t sts_pulse_ps;
    int64_t protected_program_ps;
    int64_t protected_erase_ps;
    int64_t abort_ps;
    int64_t cancel_ps;
    int64_t settle_ps;
    int64_t protect_ps;
    int64_t unprotect_ps;
    int64_t password_word_ps;
    int64_t password_check_ps;
    int64_t glitch_ps;
    uint32_t accelerated_percent;
};

/* What Intel's burst parts differ in, besides their traits and AC rows. */
struct burst_rules {
    uint32_t least_latency_count;
    uint32_t most_latency_count;
    uint32_t word_line_bytes;
    uint32_t latch_clocks;
    uint32_t duty_percent;
};

/* One row of an AC table, in the part's speed grade. */
struct ac_row {
    bool listed;
    int64_t ps;
    int64_t slow_clock_ps;         /* with the `max_clock` option at its lower value */
    char symbol[NOR_SYMBOL_BYTES]; /* the datasheet's symbol, if it differs from the id */
};

/* The rows of a hardware sequence flag table: what a read shows while the part is busy. */
enum status_row {
    STATUS_PROGRAM,
    STATUS_ERASE_WINDOW,
    STATUS_ERASE,
    STATUS_SUSPENDED,
    STATUS_SUSPENDED_PROGRAM,
    STATUS_PROGRAM_FAILED,
    STATUS_ERASE_FAILED,
    STATUS_SUSPENDED_PROGRAM_FAILED,
    STATUS_BUFFER,
    STATUS_BUFFER_ABORT,
    STATUS_BLANK_CHECK,
    STATUS_NOT_BLANK,
    STATUS_ROW_COUNT
};

enum flag {
    FLAG_UNSPECIFIED, /* the datasheet does not say */
    FLAG_ZERO,
    FLAG_ONE,
    FLAG_NOT_DATA, /* the complement of the bit being programmed */
    FLAG_TOGGLE,
    FLAG_HOLD,             /* stays at its last value */
    FLAG_TOGGLE_ELSE_HOLD, /* toggles in a sector being erased, and holds elsewhere */
    FLAG_TOGGLE_ELSE_ONE,
    FLAG_COUNT
};

enum { NOR_STATUS_BITS = 8 };

struct flag_row {
    uint8_t pins[FLAG_COUNT]; /* the bits of DQ that show each flag but FLAG_UNSPECIFIED */
    uint8_t specified;        /* all of those */
};

static inline enum flag nor_flag_on(const struct flag_row *row, unsigned bit)
{
    enum flag flag = FLAG_COUNT - 1;
    while (flag != FLAG_UNSPECIFIED && !(row->pins[flag] >> bit & 1))
        flag--;
    return flag;
}

struct device_id {
    uint16_t words[3];
    unsigned length; /* 1 or 3 */
};

struct packages {
    norsim_package first;
    unsigned all; /* bit n stands for package n */
};

/* How many sectors at each end WP# guards. */
struct wp_sectors {
    uint32_t bottom;
    uint32_t top;
};

struct part {
    char name[NOR_PART_NAME_BYTES];
    char chip[NOR_PART_NAME_BYTES]; /* the same for all speed grades: state files carry it */
    char vendor[NOR_PART_NAME_BYTES];
    char supply[NOR_PART_NAME_BYTES];
    struct packages packages;
    struct trait_set traits;

    uint32_t size_bytes;
    uint32_t address_bits; /* pins from A0 up, without A-1 */
    uint32_t sector_count;
    uint32_t buffer_bytes;
    uint32_t page_bytes;
    uint32_t dies;
    uint32_t partitions;
    struct regions sectors; /* sizes in bytes */
    struct regions blocks;  /* the larger unit of a part with two erase sizes, in bytes */
    struct regions banks;   /* sizes in sectors; empty if there is one bank */
    struct regions groups;  /* sectors that share a protection bit; empty if none do */
    struct wp_sectors wp_sectors;

    uint32_t manufacturer_id;
    struct device_id device_id;
    uint32_t indicator_code;
    uint32_t serial_number_words;
    uint32_t unlock_addresses[2];
    /* The address pins that are decoded, with A0 as bit 0. */
    uint32_t unlock_bits;
    uint32_t query_bits;
    uint32_t id_bits;
    uint32_t ppb_erase_limit;
    uint32_t burst_limit_words;
    uint32_t otp_registers;
    uint32_t configuration_at_reset;

    struct burst_rules bursts;
    struct operation_times times;
    struct flag_row flags[STATUS_ROW_COUNT];
    struct ac_row ac[TIMING_PARAMETER_COUNT];
    uint16_t cfi[NOR_CFI_ENTRIES];
    uint16_t reported_cfi[NOR_CFI_ENTRIES]; /* where the chip does not answer with the truth */
    uint16_t printed_cfi[NOR_CFI_ENTRIES];  /* the misprints that `cfi` corrects */

    bool has_key[NOR_PART_KEY_LIMIT]; /* indexed as nor_key_at is */
};

/* Accepts NULL. */
void nor_part_free(struct part *part);

/* Rounded down, and 0 for 0. */
unsigned nor_log2(uint32_t number);

static inline bool nor_part_has(const struct part *part, nor_traits traits)
{
    return !nor_traits_select(traits, &part->traits, false);
}

/* Those of the traits that the part has. */
static inline nor_traits nor_part_has_any(const struct part *part, nor_traits traits)
{
    return nor_traits_select(traits, &part->traits, true);
}

static inline unsigned nor_part_dies(const struct part *part)
{
    return part->dies ? part->dies : 1;
}

/* The entry that the chip shows at this address of its CFI table. */
static inline uint16_t nor_part_cfi_answer(const struct part *part, unsigned address)
{
    return part->reported_cfi[address] ? part->reported_cfi[address] : part->cfi[address];
}

/* Each of Intel's dies describes itself in its CFI table, and each of AMD's the whole package. */
static inline unsigned nor_part_cfi_tables(const struct part *part)
{
    return nor_part_has(part, NOR_SET_INTEL) ? nor_part_dies(part) : 1;
}

static inline unsigned nor_part_partitions(const struct part *part)
{
    return part->partitions ? part->partitions : nor_part_dies(part);
}

/* One column of the part's AC tables, with TIMING_ABSENT for the rows that they lack. */
void nor_part_timing(const struct part *part, bool slow_clock,
                     int64_t timing_ps[TIMING_PARAMETER_COUNT]);

/*
 * Finds the first row for which the part's datasheet uses `symbol` in place of the id. Returns
 * TIMING_PARAMETER_COUNT if there is no such row.
 */
enum timing_parameter nor_part_find_symbol(const struct part *part, const char *symbol);

/* That of a sector of this size, without any preprogramming. */
struct duration nor_part_erase_time(const struct part *part, uint32_t sector_bytes);

/* The map that CFI lists: the blocks of a part with two erase sizes, and otherwise the sectors. */
static inline const struct regions *nor_part_cfi_map(const struct part *part)
{
    return part->blocks.length ? &part->blocks : &part->sectors;
}

/* Where the small sectors or blocks are. */
enum boot_type { BOOT_UNIFORM, BOOT_BOTTOM, BOOT_TOP, BOOT_DUAL };
enum boot_type nor_part_boot_type(const struct part *part);

/* "x8", "x16" or "x8/x16" */
const char *nor_part_bus_width(const struct part *part);

struct package_info {
    const char *name;
    const char *module;          /* the wrapper whose ports are named by signal */
    const char *numbered_module; /* NULL if the pin numbers are not known */
    nor_traits bus;              /* the widths that its pins allow */
};

/* NULL for NORSIM_ANY_PACKAGE, and past the last one. */
const struct package_info *nor_package_info(norsim_package package);

static inline bool nor_part_comes_in(const struct part *part, norsim_package package)
{
    return part->packages.all >> package & 1;
}

/* The Verilog wrapper that messages and lists suggest for the part. */
const char *nor_part_module(const struct part *part);

#endif
