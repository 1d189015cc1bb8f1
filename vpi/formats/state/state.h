/* State files: all that a chip keeps without power. docs/state.md gives the format. */
#ifndef NOR_FORMATS_STATE_STATE_H
#define NOR_FORMATS_STATE_STATE_H

#include "base/file.h"
#include "base/path.h"

#include <string.h>

#define NOR_STATE_PAGE_BYTES 4096
#define NOR_STATE_BITMAP_BYTES (NOR_STATE_PAGE_BYTES / 8)
#define NOR_STATE_HIDDEN_ROM_WORDS 128
#define NOR_STATE_ONE_TIME_WORDS 144 /* those, and the rest of an Intel part's OTP registers */
#define NOR_STATE_PASSWORD_WORDS 4
#define NOR_STATE_DIES 8

typedef struct nor_state_page {
    const uint8_t *bytes;     /* NULL: erased */
    const uint8_t *undefined; /* bit n % 8 of byte n / 8 marks byte n; NULL: none is undefined */
    const uint8_t *weak;      /* the weak bits of each byte; NULL: there are none */
} nor_state_page;

/* A page's pointers are valid only until the next call. `put` returns false when out of memory. */
typedef nor_state_page nor_state_get_fn(void *context, uint32_t page_index);
typedef bool nor_state_put_fn(void *context, uint32_t page_index, nor_state_page page);

/* The one-time data and locks of a die. The dies of an Intel part share the first of these. */
struct security {
    uint16_t hidden_rom[NOR_STATE_ONE_TIME_WORDS];
    uint16_t password[NOR_STATE_PASSWORD_WORDS];
    bool customer_locked;
    bool password_mode;
    bool persistent_mode;
    uint32_t ppb_erase_count;
};

/* A state without the array. The caller sets the first six fields, and owns what they point to. */
typedef struct nor_state {
    const char *chip;    /* the part's name without its speed grade */
    uint32_t size_bytes; /* a multiple of NOR_STATE_PAGE_BYTES */
    uint32_t sectors;
    const uint32_t *sector_starts; /* per sector, and one more for the end of the last */
    uint8_t *protection;           /* per sector: 1 if protected, else 0 */
    uint32_t *erase_counts;        /* per sector */
    struct security security[NOR_STATE_DIES];
} nor_state;

static inline void nor_state_clear_security(nor_state *state)
{
    for (struct security *die = state->security; die < state->security + NOR_STATE_DIES; die++) {
        *die = (struct security){0};
        memset(die->hidden_rom, 0xFF, sizeof die->hidden_rom);
        memset(die->password, 0xFF, sizeof die->password);
    }
}

/* A whole chip. Saving needs only `get`, and loading only `put`. */
struct state_chip {
    nor_state *state;
    nor_state_get_fn *get;
    nor_state_put_fn *put;
    void *context;
};

/* The place of a file among those of one map. All zero for a file that belongs to no set. */
struct state_set {
    uint32_t chip, chips;
    uint64_t id; /* the same in files that were saved together */
};

struct state_identity {
    uint64_t digest; /* the same for a chip and for the file written from it; it omits the set */
    struct state_set set;
};

/* One of a list of files that are opened or replaced together. Set only `next` and `path`. */
struct stored_state {
    struct stored_state *next;
    const char *path;                /* absolute, for a commit */
    FILE *stream;                    /* set by nor_state_open; NULL if the file does not exist */
    bool exists;                     /* set by nor_state_lock */
    struct state_identity found;     /* set by nor_state_lock or nor_state_read */
    const struct state_chip *source; /* what nor_state_commit writes; NULL leaves the file alone */
    struct state_identity wanted;    /* that of the source */
    char *target, *lock_path, *pending_path;
    struct lock lock;
};

/* ---- write.c ---- */

/*
 * Gives the sink, piece by piece, the bytes of a file up to its set and its checksum. Without
 * `get`, there are no pages.
 */
struct state_sink {
    void (*add)(void *context, const uint8_t *bytes, size_t count);
    void *context;
};
void nor_state_encode(const struct state_chip *chip, const struct state_sink *sink);

uint64_t nor_state_digest(const struct state_chip *chip);

/* ---- read.c ---- */

/*
 * Loads the output of nor_state_encode. `name` is for messages. The chip changes only once all
 * the bytes have been checked. `put` gets each stored page in ascending order, never with NULL
 * bytes, and nothing before that page is read again. Without `put`, the bytes are only checked.
 */
bool nor_state_decode(const char *name, const uint8_t *bytes, size_t size,
                      const struct state_chip *chip, nor_failure *failure);

/* The same for an open file. Without a chip, it only finds the file's identity. */
bool nor_state_read(struct stored_state *file, const struct state_chip *chip, nor_failure *failure);

/* Whether the file exists and starts as a state file does. */
bool nor_is_state_file(const char *path);

/* ---- store.c: each call takes a whole list ---- */

/* Opens the files as they were at one moment. The caller closes the streams, even after failure. */
bool nor_state_open(struct stored_state *files, nor_failure *failure);

/* Keeps other runs from saving the files, and reads their identities. Always unlock afterwards. */
bool nor_state_lock(struct stored_state *files, nor_failure *failure);
void nor_state_unlock(struct stored_state *files);

/* Replaces all of the locked files that have a source, or none, even if the process is killed. */
bool nor_state_commit(struct stored_state *files, nor_failure *failure);

#endif
