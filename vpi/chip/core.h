/* The state of one chip, and the parts that it is made of. Addresses count bytes. */
#ifndef NOR_CHIP_CORE_H
#define NOR_CHIP_CORE_H

#include "chip/coverage.h"
#include "chip/events.h"
#include "formats/state/state.h"

/* ---- geometry.c: where the sectors, protection groups and banks lie ---- */

struct geometry {
    unsigned sectors;
    unsigned bank_count;
    uint32_t *starts;   /* per sector, and one more for the end of the last */
    unsigned *groups;   /* per sector: those of one group share a protection bit */
    unsigned *banks;    /* per sector */
    uint32_t bank_bits; /* the address bits that choose a bank */
};

/* False when out of memory; call nor_geometry_free even then. */
bool nor_geometry_init(struct geometry *geometry, const struct part *part);
void nor_geometry_free(struct geometry *geometry);

unsigned nor_sector_at(const struct geometry *geometry, uint32_t address);

static inline uint32_t nor_sector_bytes(const struct geometry *geometry, unsigned sector)
{
    return geometry->starts[sector + 1] - geometry->starts[sector];
}

/* The address bits that choose the sector which holds this address. */
static inline uint32_t nor_sector_bits(const struct geometry *geometry, uint32_t address)
{
    return ~(nor_sector_bytes(geometry, nor_sector_at(geometry, address)) - 1);
}

static inline unsigned nor_bank_at(const struct geometry *geometry, uint32_t address)
{
    return geometry->banks[nor_sector_at(geometry, address)];
}

/* ---- array.c: the cells. An erased page takes no memory ---- */

enum { ARRAY_PAGE_BYTES = NOR_STATE_PAGE_BYTES };

struct page {
    uint8_t *undefined; /* a bit for each byte that an operation left half done; NULL: none */
    uint8_t bytes[ARRAY_PAGE_BYTES];
};

struct array {
    struct page **pages;
    uint8_t *known; /* a bit for each byte; NULL unless a recording is being replayed */
    uint32_t size_bytes;
    struct log *log; /* told when memory runs out */
};

bool nor_array_init(struct array *array, uint32_t size_bytes, struct log *log);
void nor_array_free(struct array *array);

/* The word that holds this address. */
static inline uint16_t nor_array_word(const struct array *array, uint32_t address)
{
    const struct page *page = array->pages[address / ARRAY_PAGE_BYTES];
    if (!page)
        return 0xFFFF;
    const uint8_t *bytes = page->bytes + (address % ARRAY_PAGE_BYTES & ~1U);
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline uint16_t nor_array_location(const struct array *array, uint32_t address,
                                          bool byte_wide)
{
    uint16_t word = nor_array_word(array, address);
    return byte_wide ? word >> address % 2 * 8 & 0xFF : word;
}

/* A quick test, which is true throughout a page that has ever had an undefined byte. */
static inline bool nor_array_may_be_undefined(const struct array *array, uint32_t address)
{
    const struct page *page = array->pages[address / ARRAY_PAGE_BYTES];
    return page && page->undefined;
}

static inline bool nor_array_is_undefined(const struct array *array, uint32_t address,
                                          bool byte_wide)
{
    const struct page *page = array->pages[address / ARRAY_PAGE_BYTES];
    return page && page->undefined &&
           page->undefined[address % ARRAY_PAGE_BYTES / 8] >> address % 8 & (byte_wide ? 1 : 3);
}

/*
 * From now on, a byte is known only once it has been erased, loaded, or stored with MARK_DEFINED.
 * A second call makes every byte unknown again. False when out of memory.
 */
bool nor_array_forget(struct array *array);

static inline bool nor_array_is_known(const struct array *array, uint32_t address)
{
    return array->known[address / 8] >> address % 8 & 1;
}

bool nor_array_knows_any_byte(const struct array *array);

enum marks { MARK_AS_BEFORE, MARK_DEFINED, MARK_UNDEFINED };

void nor_array_store(struct array *array, uint32_t address, const uint8_t *bytes, size_t count,
                     enum marks marks);
void nor_array_store_location(struct array *array, uint32_t address, bool byte_wide, uint16_t value,
                              enum marks marks);
void nor_array_fetch(const struct array *array, uint32_t address, uint8_t *bytes, size_t count);

/* The range must consist of whole pages. */
void nor_array_erase(struct array *array, uint32_t address, uint32_t count);
bool nor_array_is_all_zero(const struct array *array);

/* For state files; the context is the array. */
nor_state_get_fn nor_array_get_page;
nor_state_put_fn nor_array_put_page;

/* ---- faults.c: injected faults, and the operations that they apply to ---- */

enum fault_kind {
    FAULT_PROGRAM_FAIL,
    FAULT_PROGRAM_HANG,
    FAULT_ERASE_FAIL,
    FAULT_ERASE_HANG,
    FAULT_WEAR_OUT,
    FAULT_STUCK,
    FAULT_POWER_CUT,
    FAULT_POWER_CUT_AFTER,
    FAULT_CLEAR,
    FAULT_KIND_COUNT
};

struct fault {
    enum fault_kind kind;
    bool has_place;
    uint32_t first_byte; /* of the address or sector that it is confined to */
    uint32_t last_byte;
    uint32_t countdown; /* operations until it applies once; 0 if it applies every time */
    uint32_t erases;
    uint8_t stuck_bit;
    bool stuck_value;
};

enum { FAULT_LIMIT = 64 };

struct faults {
    struct fault armed[FAULT_LIMIT];
    unsigned count;
    bool were_cleared; /* since the last nor_chip_update */
};

/* Bad text arms nothing, gives a fatal message and returns false. */
bool nor_faults_arm(struct faults *faults, const char *text, const struct geometry *geometry,
                    struct log *log);

const char *nor_fault_name(enum fault_kind kind);

static inline bool nor_fault_touches(const struct fault *fault, uint32_t address, uint32_t count)
{
    return !fault->has_place ||
           (fault->first_byte < address + count && fault->last_byte >= address);
}

static inline bool nor_fault_cuts_power(enum fault_kind kind)
{
    return kind == FAULT_POWER_CUT || kind == FAULT_POWER_CUT_AFTER;
}

/* Counts one operation that matches the fault, and returns whether the fault applies to it. */
bool nor_fault_is_due(struct fault *fault);

/* Disarms the one-time faults that have been used. */
void nor_faults_tidy(struct faults *faults);

/* What the bus shows for a location that holds `value`. */
uint16_t nor_faults_stick(const struct faults *faults, uint32_t address, bool byte_wide,
                          uint16_t value);

/* ---- The chip ---- */

enum busy_time { BUSY_TYPICAL, BUSY_MAXIMUM, BUSY_RANDOM };
enum overwrite { OVERWRITE_DQ5, OVERWRITE_SILENT };
enum unspecified_bits { UNSPECIFIED_ZERO, UNSPECIFIED_X, UNSPECIFIED_RANDOM };
enum cfi_geometry { CFI_TRUE, CFI_PRINTED };

/* The options that choose among what a datasheet allows. */
struct behaviour {
    unsigned busy;
    unsigned overwrite;
    unsigned undefined;
    unsigned cfi_geometry;
    uint64_t program_speedup;
    uint64_t erase_speedup;
    uint64_t seed;
    bool has_neighbours; /* other chips share its bus cycles, and may finish later */
    bool marks_captures; /* the bench calls `sample` for every read that it uses */
};

struct chip {
    const struct part *part;
    unsigned pin_shift; /* from a byte address to A0 and up */
    struct log *log;
    struct origin origin; /* the chip's time, and the cycle that it is taking */
    struct behaviour behaviour;
    struct geometry geometry;

    /* The non-volatile state. The chip owns the per-sector arrays of `nonvolatile`. */
    struct array array;
    nor_state nonvolatile;

    const struct replay_hooks *hooks; /* NULL unless a recording is being replayed */
    bool exit_may_be_unrecorded; /* the recording has had a gap since secured silicon was entered */
    struct listener *listeners;
    struct machine *machines; /* one for each die */
    unsigned dies;
    const struct command_set *command_set;
    union { /* the command set's own state */
        struct amd *amd;
        struct intel *intel;
    };
    bool operation_failed; /* the last operation failed, or was refused or interrupted */

    struct conditions conditions;
    struct configuration configuration;
    struct faults faults;
    int64_t abort_end_ps; /* NOR_NEVER unless a reset is ending an operation */
    int64_t cut_after_ps; /* of a power cut whose operation has just ended, or NOR_NEVER */
    uint16_t toggles;     /* what the toggle bits show next */
    uint64_t status_reads;
    uint64_t random_draws;
    uint64_t coverage[COVER_POINT_COUNT];

    /* nor_chip_update derives these from the above. */
    const char *state_label;
    unsigned state_point;
    bool busy;
    bool pulls_ready_low;
    bool reads_give_array;
    bool tracks_reads;
    bool needs_every_read;
    int64_t power_cut_ps; /* when a fault will switch the supply off, or NOR_NEVER */
    int64_t next_ps;
};

static inline int64_t nor_chip_now(const struct chip *chip)
{
    return chip->origin.time_ps;
}

#define nor_chip_report(chip, ...) nor_log_at((chip)->log, (chip)->origin, __VA_ARGS__)

static inline bool nor_chip_has(const struct chip *chip, enum trait trait)
{
    return chip->part->traits.has[trait];
}

/* Whether a table's row applies to this chip, by the row's `needs` and `lacks` columns. */
static inline bool nor_chip_meets(const struct chip *chip, nor_traits needs, nor_traits lacks)
{
    return nor_part_has(chip->part, needs) && !nor_part_has_any(chip->part, lacks);
}

/* Sets the protection bit of the sector's group. */
void nor_chip_protect_sector(struct chip *chip, unsigned sector);

static inline void nor_cover(struct chip *chip, unsigned point)
{
    chip->coverage[point]++;
}

#endif
