/* The state of one chip. Addresses count bytes. */
#ifndef NOR_CHIP_CORE_H
#define NOR_CHIP_CORE_H

#include "chip/array.h"
#include "chip/coverage.h"
#include "chip/events.h"
#include "chip/faults.h"
#include "chip/probe.h"
#include "chip/wiring.h"

enum busy_time { BUSY_TYPICAL, BUSY_MAXIMUM, BUSY_RANDOM, BUSY_MINIMUM };
enum damage { DAMAGE_NOISE, DAMAGE_PARTIAL };
enum overwrite { OVERWRITE_DQ5, OVERWRITE_SILENT };
enum unspecified_bits { UNSPECIFIED_ZERO, UNSPECIFIED_X, UNSPECIFIED_RANDOM };
enum cfi_geometry { CFI_TRUE, CFI_PRINTED };

/* The options that choose among what a datasheet allows. */
struct behaviour {
    unsigned busy;
    unsigned races;
    unsigned damage;
    unsigned overwrite;
    unsigned undefined;
    unsigned cfi_geometry;
    uint64_t program_speedup;
    uint64_t erase_speedup;
    uint64_t seed;
    bool is_one_lane;    /* of a wider data bus */
    bool has_neighbours; /* other chips share its bus cycles, and may finish later */
    bool marks_captures; /* the bench calls `sample` for every read that it uses */
};

struct chip {
    const struct part *part;
    unsigned pin_shift; /* from a byte address to A0 and up */
    unsigned dies;
    struct log *log;
    struct origin origin; /* the chip's time, and the cycle that it is taking */
    struct behaviour behaviour;
    struct geometry geometry;

    /* The non-volatile state. The chip owns the per-sector arrays of `nonvolatile`. */
    struct array array;
    nor_state nonvolatile;

    const struct replay_hooks *hooks; /* NULL unless a recording is being replayed */
    struct listener *listeners;
    struct machine *machines; /* one for each die */
    const struct command_set *command_set;
    union {              /* the command set's own state */
        struct amd *amd; /* that of the die which is being addressed */
        struct intel *intel;
    };
    bool operation_failed;       /* the last operation failed, or was refused or interrupted */
    bool exit_may_be_unrecorded; /* the recording has had a gap since secured silicon was entered */

    struct conditions conditions;
    struct configuration configuration;
    uint16_t read_configuration; /* Intel's register, from which `configuration` is decoded */
    struct write_effects write_effects;
    struct faults faults;
    int64_t abort_end_ps; /* NOR_NEVER unless a reset is ending an operation */
    int64_t cut_after_ps; /* of a power cut whose operation has just ended, or NOR_NEVER */
    int64_t powered_ps;   /* when the supply last came on */
    uint64_t status_reads;
    uint64_t weak_reads;
    uint64_t random_draws;
    uint64_t coverage[COVER_POINT_COUNT];

    /* nor_chip_update derives these from the above. */
    const char *state_label;
    unsigned state_point;
    bool busy;
    bool pulls_ready_low;
    bool is_powered_down;
    bool reads_give_array;
    bool tracks_reads;
    bool needs_every_read;
    int64_t power_cut_ps; /* when a fault will switch the supply off, or NOR_NEVER */
    int64_t next_ps;

    /* These explain writes that had no effect. */
    struct probe probe;
    struct wiring wiring;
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

static inline uint32_t nor_chip_die_bytes(const struct chip *chip)
{
    return chip->part->size_bytes / chip->dies;
}

static inline unsigned nor_chip_die_at(const struct chip *chip, uint32_t address)
{
    return chip->dies == 1 ? 0 : address / nor_chip_die_bytes(chip);
}

/* "sector 3" or "block 3", as the datasheet says. On a map, the CPU's address follows. */
struct phrase nor_chip_describe_sector(const struct chip *chip, unsigned sector);

/* Sets the protection bit of the sector's group. */
void nor_chip_protect_sector(struct chip *chip, unsigned sector);

static inline void nor_cover(struct chip *chip, unsigned point)
{
    chip->coverage[point]++;
}

#endif
