/* State files: all that a chip keeps without power. docs/state.md gives the format. */
#ifndef NOR_FORMATS_STATE_STATE_H
#define NOR_FORMATS_STATE_STATE_H

#include "base/file.h"

#define NOR_STATE_PAGE_BYTES 4096
#define NOR_STATE_BITMAP_BYTES (NOR_STATE_PAGE_BYTES / 8)
#define NOR_STATE_HIDDEN_ROM_WORDS 128
#define NOR_STATE_PASSWORD_WORDS 4

typedef struct nor_state_page {
    const uint8_t *bytes;     /* NULL: erased */
    const uint8_t *undefined; /* bit n % 8 of byte n / 8 marks byte n; NULL: none is undefined */
} nor_state_page;

/* The pointers of a page need last only until the next call. `put` is false when out of memory. */
typedef nor_state_page nor_state_get_fn(void *context, uint32_t page_index);
typedef bool nor_state_put_fn(void *context, uint32_t page_index, nor_state_page page);

/* Everything except the array. The caller sets the first six fields, and owns what they point to.
 */
typedef struct nor_state {
    const char *chip;    /* the part's name without its speed grade */
    uint32_t size_bytes; /* a multiple of NOR_STATE_PAGE_BYTES */
    uint32_t sectors;
    const uint32_t *sector_starts; /* per sector, and one more for the end of the last */
    uint8_t *protection;           /* per sector: 1 if protected, else 0 */
    uint32_t *erase_counts;        /* per sector */

    uint16_t hidden_rom[NOR_STATE_HIDDEN_ROM_WORDS];
    uint16_t password[NOR_STATE_PASSWORD_WORDS];
    bool customer_locked;
    bool password_mode;
    bool persistent_mode;
    uint32_t ppb_erase_count;
} nor_state;

/* A whole chip, to be written or read. The context is that of `get` or `put`. */
struct nor_state_source {
    const nor_state *state;
    nor_state_get_fn *get;
    void *context;
};

struct nor_state_target {
    nor_state *state;
    nor_state_put_fn *put;
    void *context;
};

enum nor_state_result {
    NOR_STATE_LOADED,
    NOR_STATE_UNREADABLE, /* a disk error, or no memory */
    NOR_STATE_DAMAGED,    /* or not a state file at all */
    NOR_STATE_NEWER,
    NOR_STATE_OTHER_PART /* or the same part with other sectors */
};

/* The place of a file among those of one map. All zero for a file that belongs to no set. */
struct nor_state_set {
    uint32_t chip, chips;
    uint64_t id; /* the same in files that were saved together */
};

struct nor_state_identity {
    uint64_t digest; /* a state and the file written from it have the same one, whatever its set */
    struct nor_state_set set;
};

/*
 * Changes the state and calls `put` only once the whole file has proved good. `put` gets each page
 * that the file holds, in ascending order and never with NULL bytes. Every result except
 * NOR_STATE_LOADED fills in `failure`. With a NULL target, only the identity is read.
 */
enum nor_state_result nor_state_read(FILE *stream, const char *path,
                                     const struct nor_state_target *target,
                                     struct nor_state_identity *identity, nor_failure *failure);

/* Whether the file exists and starts as a state file does. */
bool nor_is_state_file(const char *path);

/* Gives the sink, piece by piece, the bytes of a file up to its checksum. */
typedef void nor_state_sink_fn(void *context, const uint8_t *bytes, size_t count);
void nor_state_encode(const struct nor_state_source *source, nor_state_sink_fn *sink,
                      void *context);

/* Checks that encoded bytes are those of this chip. The failure calls them `name`. */
bool nor_state_check(const char *name, const uint8_t *bytes, size_t size, const nor_state *state,
                     nor_failure *failure);

/*
 * Loads encoded bytes as nor_state_read loads a file. It sets all of the state, whatever that held
 * before. Returns false when out of memory.
 */
bool nor_state_decode(const uint8_t *bytes, size_t size, const struct nor_state_target *target);

uint64_t nor_state_digest(const struct nor_state_source *source);

/* ---- store.c: files that are opened and replaced together. Each call takes a whole list. ---- */

/* Start with only `next` and `path` set. The path must be absolute for a commit. */
struct nor_state_file {
    struct nor_state_file *next;
    const char *path;
    FILE *stream; /* set by nor_state_open; NULL if the file does not exist */
    bool exists;  /* this and `found` are set by nor_state_lock */
    struct nor_state_identity found;
    const struct nor_state_source *source; /* for nor_state_commit; NULL leaves the file alone */
    struct nor_state_identity wanted;      /* of the source */

    char *target, *lock_path, *pending_path;
    int lock;
};

/* Opens the files as they were at one moment. The caller closes the streams, even after failure. */
bool nor_state_open(struct nor_state_file *files, nor_failure *failure);

/* Keeps other runs from saving the files, and reads their identities. Always unlock afterwards. */
bool nor_state_lock(struct nor_state_file *files, nor_failure *failure);
void nor_state_unlock(struct nor_state_file *files);

/* Replaces all of the locked files that have a source, or none, even if the process is killed. */
bool nor_state_commit(struct nor_state_file *files, nor_failure *failure);

#endif
