/* The kinds of value that keys take. Each kind reads a field of struct part, and writes it back. */
#ifndef NOR_PARTS_KINDS_H
#define NOR_PARTS_KINDS_H

#include "parts/part.h"
#include "parts/scan.h"

struct part_key;

/* What the `grades` and `status_bits` lines above a row say about its columns. */
struct columns {
    unsigned grade_count;
    unsigned grade;
    unsigned slow_clock_grade;
    bool are_for_others; /* the `grades` line stood in their section, and has no column for this
                            part */
    unsigned status_bit_count;
    uint8_t status_bits[NOR_STATUS_BITS];
};

struct value_reader {
    struct scanner in;
    const struct part_key *key;
    const struct columns *columns;
    const char *symbol;   /* of an AC row, as its datasheet has it; else "" */
    uint32_t cfi_address; /* of a CFI row */
    uint32_t line;
    uint32_t *cfi_lines;   /* for each CFI address, the line that has set it */
    uint32_t section_line; /* 0 outside a section */
    bool out_of_memory;
};

struct value_kind {
    size_t field_bytes;
    bool (*read)(struct value_reader *reader, void *field);
    void (*write)(struct printer *out, const struct part_key *key, const void *field);
    void (*clear)(const struct part_key *key, void *field); /* NULL: zero bytes do */
    bool none_is_a_value;                                   /* else `none` takes the key away */
};

/* A word of nor_kind_choice, and the traits that it stands for. NULL ends a list. */
struct part_choice {
    const char *word;
    nor_traits traits;
};

struct part_key {
    const char *name;
    const struct value_kind *kind;
    size_t offset;       /* of its field in struct part */
    const char *meaning; /* the comment that `norsim describe` gives it */
    const char *heading; /* starts a new block there */

    nor_traits needs;    /* the key applies only to parts with all of these, */
    nor_traits either;   /* with one of these, if there are any, */
    nor_traits excludes; /* and with none of these */
    nor_traits unless;   /* a part with one of these can do without it */
    bool required;       /* of every other part that it applies to */
    bool own;            /* `like` does not pass it on */

    nor_traits trait;                  /* for nor_kind_trait */
    const struct part_choice *choices; /* for nor_kind_choice */
    uint32_t least, most;              /* for nor_kind_count; `most` also for nor_kind_hex */
};

/* kinds_scalar.c */
extern const struct value_kind nor_kind_text;     /* char[NOR_PART_NAME_BYTES] */
extern const struct value_kind nor_kind_trait;    /* yes or no */
extern const struct value_kind nor_kind_choice;   /* one word, for some traits */
extern const struct value_kind nor_kind_count;    /* uint32_t */
extern const struct value_kind nor_kind_hex;      /* uint32_t */
extern const struct value_kind nor_kind_size;     /* uint32_t bytes, a power of two */
extern const struct value_kind nor_kind_time;     /* int64_t picoseconds */
extern const struct value_kind nor_kind_duration; /* struct duration */
extern const struct value_kind nor_kind_latency;  /* the same, or one time for both */

/* kinds_list.c */
extern const struct value_kind nor_kind_sectors;   /* struct regions of bytes */
extern const struct value_kind nor_kind_pieces;    /* struct regions of sectors */
extern const struct value_kind nor_kind_ends;      /* struct wp_sectors */
extern const struct value_kind nor_kind_device_id; /* struct device_id */
extern const struct value_kind nor_kind_addresses; /* uint32_t[2] */
extern const struct value_kind nor_kind_pins;      /* uint32_t, a bit for each address pin */
extern const struct value_kind nor_kind_packages;  /* struct packages */

/* kinds_row.c */
extern const struct value_kind nor_kind_ac_row;   /* struct ac_row */
extern const struct value_kind nor_kind_flag_row; /* struct flag_row */
extern const struct value_kind nor_kind_cfi_row;  /* uint16_t[NOR_CFI_ENTRIES]; has no `write` */

/* The width in which flag rows write the column of this DQ pin. */
static inline int nor_flag_column_width(int bit)
{
    const int widths[NOR_STATUS_BITS] = {3, 3, 11, 3, 3, 3, 6, 8};
    return widths[bit];
}

#endif
