/* Finds a part and builds it from its file. The caller frees the part with nor_part_free. */
#ifndef NOR_PARTS_LOAD_H
#define NOR_PARTS_LOAD_H

#include "base/text.h"
#include "parts/part.h"

enum { NOR_PART_FILE_LIMIT_BYTES = 256 * 1024, NOR_PART_MISTAKES_SHOWN = 20 };

struct part_advice {
    char text[1024];
};

enum { NOR_DEEPEST_LIKE = 16 };

/* Which part of a chain of `like` lines has settled a value. The part asked for has depth 0. */
struct origin_of_value {
    uint8_t depth;
    bool is_derived; /* no line of that part gives the value, which follows from its other keys */
};

struct part_origins {
    char names[NOR_DEEPEST_LIKE + 1][NOR_PART_NAME_BYTES]; /* by depth */
    struct origin_of_value keys[NOR_PART_KEY_LIMIT];
    struct origin_of_value cfi[NOR_CFI_ENTRIES];
    struct origin_of_value reported_cfi[NOR_CFI_ENTRIES];
    struct origin_of_value printed_cfi[NOR_CFI_ENTRIES];
};

/* Counts the mistakes in a part file, and passes the first ones to the caller. */
struct part_mistakes {
    void (*report)(void *context, const char *text); /* "path:line: cause"; may be NULL */
    void (*doubt)(void *context, const char *text);  /* the same for warnings; may be NULL */
    void *context;
    struct part_origins *origins;                            /* filled in, unless it is NULL */
    struct part_advice (*explain_unknown)(const char *name); /* for `like`; may be NULL */
    void (*on_file)(void *context, const char *path);        /* before each file; may be NULL */
    unsigned count;
    bool out_of_memory; /* counted, but left to the caller to report */
};

/* ---- Parts ---- */

/*
 * `request` is a built-in part's name or ordering code, FILE.part, or FILE.part:NAME for one part
 * of a family. Returns NULL if there are mistakes. An unknown name gives NULL and no mistake.
 */
struct part *nor_part_load(const char *request, struct part_mistakes *mistakes);

/* The same, but reports an unknown name with the nearest parts. `mistakes` must have a `report`. */
struct part *nor_part_load_or_advise(const char *request, struct part_mistakes *mistakes);

/* The built-in parts, in the order of `norsim parts`. NULL past the end, and after mistakes. */
struct part *nor_part_load_at(size_t index, struct part_mistakes *mistakes);

/* The name of the built-in file that holds that part, or "". */
const char *nor_part_file_at(size_t index);

/* The length of the path in a request, or 0 if it names no file. */
size_t nor_part_path_length(const char *request);

/* A static copy of a built-in part's name, vendor or supply. Other text is returned as it is. */
const char *nor_part_lasting_text(const char *text);

/* ---- Files, for callers that go through the parts of a family ---- */

struct part_source {
    const char *path; /* owned by the caller */
    char *text;
    struct part_line *lines;
    size_t line_count;
    struct part_mistakes *mistakes;
};

/* Both return false after a mistake. The caller closes the source either way. */
bool nor_source_open_file(struct part_source *source, const char *path,
                          struct part_mistakes *mistakes);
bool nor_source_open_text(struct part_source *source, const char *path, const uint8_t *bytes,
                          size_t size, struct part_mistakes *mistakes);
void nor_source_close(struct part_source *source);

/* Builds a part of an open file. `name` may be NULL if the file has only one part. */
struct part *nor_part_build(const struct part_source *source, const char *name);

/* A name, or another entry of a list. An entry that does not fit is truncated. */
struct part_name {
    char text[NOR_PART_NAME_BYTES];
    bool too_long;
};

/* A position in a file's `name` lines. A zeroed cursor is at the first name. */
struct name_cursor {
    size_t next_line;
    const char *rest;
    uint32_t line_number;
};

bool nor_source_next_name(const struct part_source *source, struct name_cursor *cursor,
                          struct part_name *name);

/* The name in capitals, with no hyphens or spaces, and with U for a Greek mu or a micro sign. */
struct part_name nor_name_normalised(const char *name);

#endif
