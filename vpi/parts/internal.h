/*
 * What the files of this folder share. load.c takes a part through these stages: source.c splits
 * the file into lines, reader.c applies the lines to a draft of the part, and validate.c checks and
 * completes the draft. The reader looks keys up in keys.c and symbols.c, and parses their values
 * with values.c. The validator calls follow.c, cfi.c, cfi_features.c and doubts.c.
 */
#ifndef NOR_PARTS_INTERNAL_H
#define NOR_PARTS_INTERNAL_H

#include "parts/format.h"
#include "parts/load.h"

/* ---- The files of builtin/, which embed.sh compiles in ---- */

struct builtin_file {
    const char *path;
    const uint8_t *bytes;
    size_t size;
    const char *names; /* of its parts, with commas between them */
};

/* Ends with a NULL path. */
extern const struct builtin_file nor_builtin_files[];

/* Each name, vendor and supply in those files, as a static string. Ends with NULL. */
extern const char *const nor_builtin_strings[];

/* ---- source.c ---- */

/* These characters do not count when keys are compared. */
static inline bool nor_is_key_mark(char mark)
{
    return mark == ' ' || mark == '_' || mark == '-' || mark == '(' || mark == ')' || mark == '/';
}

static inline const char *nor_skip_key_marks(const char *text)
{
    while (nor_is_key_mark(*text))
        text++;
    return text;
}

/* `key = value`, or a section's heading `[value]`, whose key is NULL. */
struct part_line {
    uint32_t number;
    const char *key;
    const char *value;
};

/* Both count a mistake and return false. Line 0 means the file as a whole. */
bool nor_source_fail(const struct part_source *source, uint32_t line, const char *format, ...)
    NOR_PRINTF(3, 4);
bool nor_source_out_of_memory(const struct part_source *source);

/* A warning, which does not keep the part from loading. */
void nor_source_doubt(const struct part_source *source, uint32_t line, const char *format, ...)
    NOR_PRINTF(3, 4);

/* Compares keys or words, ignoring letter case, spaces and the characters _ - ( ) / */
bool nor_same_key(const char *a, const char *b);

/* ---- names.c ---- */

/* Takes the next entry off `*list`. Returns false at the end. */
bool nor_name_next(const char **list, const char *separators, struct part_name *entry);

/* Compares as nor_same_key does. `words` has spaces between them, and may be NULL. */
bool nor_is_listed_in(const char *words, const char *word);

static inline bool nor_is_alias(enum timing_parameter parameter, const char *symbol)
{
    return nor_is_listed_in(nor_timing_parameters[parameter].aliases, symbol);
}

bool nor_same_name(const char *a, const char *b);

/* Whether the pattern matches the end of the name. * is any text, and ? is any one character. */
bool nor_name_fits(const char *name, const char *pattern);

/* The same for a list of patterns, such as a section's heading. */
bool nor_name_fits_any(const char *name, const char *patterns);

/* Whether `code` is one of the ordering codes or markings that the file gives to this name. */
bool nor_name_has_code(const struct part_source *source, const char *name, const char *code);

/* Whether the text can be an entry of `ordering_codes`. */
bool nor_is_code_form(const char *form);

/* ---- scan.c ---- */

/* Each scan skips spaces, and then advances `at` only if it succeeds. */
struct scanner {
    const char *at;
    char problem[640]; /* the first problem that was found */
};

/* Records a problem, and returns false. */
bool nor_scan_fail(struct scanner *in, const char *format, ...) NOR_PRINTF(2, 3);

/* Fails with "expected <what>, not '<the next word>'". */
bool nor_scan_expected(struct scanner *in, const char *what);

/* These three never record a problem. A word is matched whole, in any letter case. */
bool nor_scan_word(struct scanner *in, const char *word);
bool nor_scan_mark(struct scanner *in, char mark);
bool nor_scan_is_done(struct scanner *in);

/* Skips a comma, and returns false at the end of the value. */
bool nor_scan_more(struct scanner *in);

bool nor_scan_count(struct scanner *in, uint32_t least, uint32_t most, uint32_t *count);

/* Reads 0x22A8 or 22A8h. Digits alone could be meant as decimal, so they need `bare`. */
bool nor_scan_hex(struct scanner *in, uint32_t most, bool bare, uint32_t *number);

/* A time's unit may stand at the end of the row. A size always has its own unit. */
bool nor_scan_time(struct scanner *in, int64_t most_ps, int64_t *time_ps);
bool nor_scan_size(struct scanner *in, uint32_t *size_bytes);

/* ---- keys.c and values.c ---- */

/* The line of a file that gives a part one of these traits, or takes it away: "reset_pin = yes". */
struct phrase nor_key_setting(nor_traits traits, bool present);

/* Those of the traits that this key gives or takes away. */
nor_traits nor_key_decides(const struct part_key *key, nor_traits traits);

/* Removes the key's value from the part. */
void nor_key_clear(size_t index, struct part *part);

/* What the `grades` and `status_bits` lines above a row say about its columns. */
struct columns {
    unsigned grade_count;
    unsigned grade;
    unsigned slow_clock_grade;
    bool are_for_others; /* `grades` is in another part's section, with no column for this one */
    unsigned status_bit_count;
    uint8_t status_bits[NOR_STATUS_BITS];
};

struct value_reader {
    struct scanner in;
    const struct part_key *key;
    const struct columns *columns;
    const char *symbol;   /* the datasheet's symbol of an AC row, or "" */
    uint32_t cfi_address; /* of a CFI row */
    uint32_t line;
    uint32_t *cfi_lines;   /* for each CFI address, the line that has set it */
    uint32_t section_line; /* 0 outside a section */
    bool out_of_memory;
};

/* Parses a value into a field that has been cleared. A CFI row is added to what the table holds. */
bool nor_value_read(struct value_reader *reader, void *field);

/* ---- symbols.c ---- */

enum { NOR_MOST_ROWS_OF_A_SYMBOL = 4 };

struct symbol_rows {
    enum timing_parameter list[NOR_MOST_ROWS_OF_A_SYMBOL];
    unsigned count;
};

/* The rows that a datasheet's symbol stands for in a part with these traits. */
struct symbol_rows nor_rows_of_symbol(const char *symbol, const struct part *part);

/* `directive_at` lists the words that are read like keys, and gives NULL past the last. */
struct part_advice nor_explain_unknown_key(const char *name, const char *(*directive_at)(size_t));

/* ---- reader.c and the validator ---- */

/* A part while it is built, with the line that gave each key. That is 0 for an inherited key. */
struct draft {
    struct part *part;
    const struct part *like; /* as it was loaded; all 0 if there is no `like` line */
    const struct part_source *source;
    uint32_t like_line;
    uint32_t key_lines[NOR_PART_KEY_LIMIT];
    bool shared[NOR_PART_KEY_LIMIT]; /* the key's line applies to a whole family */
    uint32_t cfi_lines[NOR_CFI_ENTRIES];
    uint32_t reported_cfi_lines[NOR_CFI_ENTRIES];
    uint32_t printed_cfi_lines[NOR_CFI_ENTRIES];
};

static inline uint32_t nor_draft_line(const struct draft *draft, const char *key)
{
    return draft->key_lines[nor_key_find(key)];
}

/* The line to report when two keys disagree: that of `key`, of `other_key`, or of `like`. */
static inline uint32_t nor_draft_blame(const struct draft *draft, const char *key,
                                       const char *other_key)
{
    uint32_t line = nor_draft_line(draft, key);
    line = line ? line : nor_draft_line(draft, other_key);
    return line ? line : draft->like_line;
}

/* The `like` line that applies to the part of this name, or NULL. */
const struct part_line *nor_read_like(const struct part_source *source, const char *name);

/* These change the draft's part, and report mistakes to its source. */
void nor_read_lines(struct draft *draft);
void nor_validate(struct draft *draft);
void nor_follow_keys(struct draft *draft);
void nor_cfi_complete(struct draft *draft);
void nor_cfi_settle_features(struct draft *draft);
void nor_raise_doubts(struct draft *draft);

/* An inherited byte of reported_cfi or printed_cfi goes when the true byte behind it changes. */
void nor_cfi_drop_stale_reports(struct draft *draft);

/* Sets a CFI byte, unless the file gives it. */
void nor_cfi_fill(struct draft *draft, unsigned address, unsigned byte);

/* The exponent with which CFI gives a time, rounded up. */
unsigned nor_cfi_time_code(int64_t time_ps, int64_t unit_ps);

/* The number of sectors, banks or groups in the regions, and the sum of their sizes. */
uint64_t nor_regions_pieces(const struct regions *regions);
uint64_t nor_regions_total(const struct regions *regions);

#endif
