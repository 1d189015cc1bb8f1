/* What code needs in order to write a part file: the keys, their values, and CFI's layout. */
#ifndef NOR_PARTS_FORMAT_H
#define NOR_PARTS_FORMAT_H

#include "base/text.h"
#include "parts/part.h"

#include <stdio.h>

/* ---- keys.c ---- */

/* The kinds of value that keys take, each with the type of its field in struct part. */
enum value_kind {
    KIND_TEXT,         /* char[NOR_PART_NAME_BYTES] */
    KIND_TRAIT,        /* struct trait_set; the value is yes or no */
    KIND_CHOICE,       /* struct trait_set; the value is a word that stands for some traits */
    KIND_COUNT,        /* uint32_t */
    KIND_HEX,          /* uint32_t */
    KIND_SIZE,         /* uint32_t bytes, a power of two */
    KIND_TIME,         /* int64_t picoseconds */
    KIND_DURATION,     /* struct duration */
    KIND_LATENCY,      /* struct duration; one time may serve as both typical and maximum */
    KIND_BUFFER_TIMES, /* struct buffer_times */
    KIND_SECTORS,      /* struct regions, in bytes */
    KIND_GROUPS,       /* struct regions, in sectors */
    KIND_WP_SECTORS,   /* struct wp_sectors */
    KIND_DEVICE_ID,    /* struct device_id */
    KIND_ADDRESSES,    /* uint32_t[2] */
    KIND_PINS,         /* uint32_t, with a bit for each address pin */
    KIND_PACKAGES,     /* struct packages */
    KIND_AC_ROW,       /* struct ac_row */
    KIND_FLAG_ROW,     /* struct flag_row */
    KIND_CFI_ROW,      /* uint16_t[NOR_CFI_ENTRIES] */
};

/* A word of KIND_CHOICE, and the traits that it stands for. A NULL word ends a list. */
struct part_choice {
    const char *word;
    nor_traits traits;
};

struct part_key {
    const char *name;
    enum value_kind kind;
    unsigned field_bytes;
    size_t offset;       /* of its field in struct part */
    const char *meaning; /* the comment that `norsim describe` gives the key */
    const char *heading; /* starts a new block in that output */

    nor_traits needs;    /* the key applies only to parts with all of these traits, */
    nor_traits either;   /* with one of these, if any are listed, */
    nor_traits excludes; /* and with none of these */
    nor_traits unless;   /* a part with one of these traits may omit a required key */
    bool required;       /* every other part that the key applies to must give it */
    bool own;            /* the key is not inherited through `like` */

    nor_traits trait;                  /* for KIND_TRAIT */
    const struct part_choice *choices; /* for KIND_CHOICE */
    uint32_t least, most;              /* for KIND_COUNT; KIND_HEX uses `most` too */
};

/* The keys of keys.c come first, and then one for each timing parameter. */
size_t nor_key_count(void);
struct part_key nor_key_at(size_t index);
struct part_key nor_ac_key(enum timing_parameter parameter);

static inline size_t nor_ac_key_index(enum timing_parameter parameter)
{
    return nor_key_count() - TIMING_PARAMETER_COUNT + parameter;
}

/* Returns the key's index, or nor_key_count() if there is no such key. */
size_t nor_key_find(const char *name);

/* The settings that give a part such traits: "command_set = amd, lacks_dq5 = no". */
struct phrase nor_key_conditions(nor_traits needs, nor_traits either, nor_traits excludes);

static inline bool nor_key_applies(const struct part_key *key, const struct part *part)
{
    return nor_part_has(part, key->needs) &&
           (!key->either || nor_part_has_any(part, key->either)) &&
           !nor_part_has_any(part, key->excludes);
}

static inline const void *nor_key_field(const struct part_key *key, const struct part *part)
{
    return (const char *)part + key->offset;
}

/* ---- values.c and scan.c ---- */

struct printer {
    FILE *stream;
    int column;
};

void nor_print(struct printer *out, const char *format, ...) NOR_PRINTF(2, 3);

/* Prints a key's value as a part file has it. A CFI table takes many lines, and is left out. */
void nor_value_print(struct printer *out, const struct part_key *key, const struct part *part);

/* The width of this DQ pin's column in a printed row of status flags. */
static inline int nor_flag_column_width(int bit)
{
    const int widths[NOR_STATUS_BITS] = {3, 3, 11, 3, 3, 3, 6, 8};
    return widths[bit];
}

/* Both are exact, and use the largest unit that suits the value: "13.5 ns", "64 KiB". */
struct phrase nor_time_phrase(int64_t time_ps);
struct phrase nor_size_phrase(uint64_t size_bytes);

/* ---- cfi.c ---- */

enum cfi_address {
    CFI_QRY = 0x10,
    CFI_COMMAND_SET = 0x13,
    CFI_PRIMARY_TABLE = 0x15,
    CFI_VCC_MINIMUM = 0x1B,
    CFI_VCC_MAXIMUM = 0x1C,
    CFI_PROGRAM_TIME = 0x1F,
    CFI_BUFFER_TIME = 0x20,
    CFI_SECTOR_ERASE_TIME = 0x21,
    CFI_CHIP_ERASE_TIME = 0x22,
    CFI_SIZE = 0x27,
    CFI_INTERFACE = 0x28,
    CFI_BUFFER_SIZE = 0x2A,
    CFI_REGION_COUNT = 0x2C,
    CFI_REGIONS = 0x2D,
};

/* Counted from the start of AMD's primary table. */
enum cfi_amd_offset {
    CFI_AMD_VERSION = 0x03,
    CFI_AMD_ERASE_SUSPEND = 0x06,
    CFI_AMD_GROUP_SECTORS = 0x07,
    CFI_AMD_TEMPORARY_UNPROTECT = 0x08,
    CFI_AMD_PROTECTION_SCHEME = 0x09,
    CFI_AMD_SECTORS_OUTSIDE_BANK_1 = 0x0A,
    CFI_AMD_BURST = 0x0B,
    CFI_AMD_PAGE = 0x0C,
    CFI_AMD_ACC_MINIMUM = 0x0D,
    CFI_AMD_ACC_MAXIMUM = 0x0E,
    CFI_AMD_BOOT_TYPE = 0x0F,
    CFI_AMD_PROGRAM_SUSPEND = 0x10,
    CFI_AMD_BANK_COUNT = 0x17,
};

/* The codes of its protection scheme, and the unit of its page size. */
enum { CFI_AMD_PROTECT_AS_LV800 = 4, CFI_AMD_PROTECT_BY_PPB = 7, CFI_AMD_PROTECT_BY_SETS = 8 };
enum { CFI_AMD_PAGE_CODE_0_BYTES = 4 };

/* Counted from the start of Intel's primary table. */
enum cfi_intel_offset {
    CFI_INTEL_MINOR_VERSION = 0x04,
    CFI_INTEL_FEATURES = 0x05,
    CFI_INTEL_MORE_FEATURES = 0x06,
    CFI_INTEL_LAST_FEATURES = 0x08,
    CFI_INTEL_BLOCK_STATUS = 0x0A,
    CFI_INTEL_OTP_FIELDS = 0x0E,
};

/* The bits of those bytes. */
enum { CFI_INTEL_LEGACY_LOCKS = 0x08, CFI_INTEL_INSTANT_LOCKS = 0x20, CFI_INTEL_PAGE_READS = 0x80 };
enum { CFI_INTEL_BURST_READS = 0x01, CFI_INTEL_READ_WHILE_WRITE = 0x02 };
enum { CFI_INTEL_LINK = 0x40, CFI_INTEL_LOCK_DOWN = 0x02 };

enum {
    CFI_INTEL_SET = 1,
    CFI_AMD_SET = 2,
    CFI_INTEL_STANDARD_SET = 3,
    CFI_INTEL_REGIONS_SET = 0x200,
    CFI_REGION_BYTES = 4,
    CFI_SECTOR_UNIT_BYTES = 256,
    CFI_TYPICAL_TO_MAXIMUM = 4, /* from the address of a typical time to that of its factor */
};

enum cfi_boot_type {
    CFI_DUAL_BOOT = 1,
    CFI_BOTTOM_BOOT,
    CFI_TOP_BOOT,
    CFI_UNIFORM_BOTTOM_WP,
    CFI_UNIFORM_TOP_WP
};

/* An address that the table does not list reads as 0. */
unsigned nor_cfi_byte(const uint16_t table[NOR_CFI_ENTRIES], unsigned address);
unsigned nor_cfi_word(const uint16_t table[NOR_CFI_ENTRIES], unsigned address);

/* An erase block region, with its sector size in bytes. */
struct region nor_cfi_region(const uint16_t table[NOR_CFI_ENTRIES], unsigned index);

/* How many addresses the table may use: few, unless its primary table lies above those. */
unsigned nor_cfi_length(const uint16_t table[NOR_CFI_ENTRIES]);

/* The first address past the space that the table has for regions. */
unsigned nor_cfi_regions_end(const uint16_t table[NOR_CFI_ENTRIES]);

/* The address of a field of AMD's primary table, or 0 if this table does not have the field. */
unsigned nor_cfi_amd_address(const uint16_t table[NOR_CFI_ENTRIES], enum cfi_amd_offset offset);

/* The same for Intel's table. The last three lie behind fields of varying length. */
unsigned nor_cfi_intel_address(const uint16_t table[NOR_CFI_ENTRIES], enum cfi_intel_offset offset);
unsigned nor_cfi_intel_user_registers(const uint16_t table[NOR_CFI_ENTRIES]);
unsigned nor_cfi_intel_page(const uint16_t table[NOR_CFI_ENTRIES]);
unsigned nor_cfi_intel_partition_kinds(const uint16_t table[NOR_CFI_ENTRIES]);

/* Puts the truth into the bytes of `cfi` that a file could not give as they are. */
void nor_cfi_correct(struct part *part);

/* Marks the bytes of the geometry that a file can leave out, because loading derives them. */
void nor_cfi_find_derived(const struct part *part, bool derived[NOR_CFI_ENTRIES]);

#endif
