/*
 * Injected faults, and the operations that they apply to. Addresses count bytes.
 *
 * Only an operation that really starts counts towards `nth`, so a refused program and a cancelled
 * erase do not. An erase of several sectors counts once. With no address or sector, `erase-fail`
 * applies to the lowest selected sector, and the other sectors are erased. A hung erase can still
 * be suspended. `clear` also withdraws a power cut from an operation that is under way.
 */
#ifndef NOR_CHIP_FAULTS_H
#define NOR_CHIP_FAULTS_H

#include "base/log.h"
#include "chip/geometry.h"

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
    FAULT_TIMED_POWER_CUT, /* `power-cut at=TIME`, which belongs to no operation */
    FAULT_KIND_COUNT
};

enum { FAULT_HALFWAY = 50 };

struct fault {
    enum fault_kind kind;
    bool has_place;
    uint32_t first_byte; /* of the address or sector that it is confined to */
    uint32_t last_byte;
    uint32_t countdown; /* operations until it applies once; 0 if it applies every time */
    uint32_t nth;       /* as it was given, or 0 */
    uint32_t erases;
    uint8_t stuck_bit;
    bool stuck_value;
    bool is_intact; /* the operation fails, but its data reads right */
    bool has_struck;
    bool is_spent;   /* nor_faults_tidy will disarm it */
    uint8_t percent; /* of its operation, at which a power cut comes */
    int64_t at_ps;   /* of a timed power cut */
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

/* The first timed power cut that comes after this time, or NOR_NEVER. */
int64_t nor_faults_next_cut_ps(const struct faults *faults, int64_t after_ps);

/* Disarms the timed power cuts of this time, and returns whether there was one. */
bool nor_faults_strike_cuts(struct faults *faults, int64_t at_ps);

/* What the bus shows for a location that holds `value`. */
uint16_t nor_faults_stick(const struct faults *faults, uint32_t address, bool byte_wide,
                          uint16_t value);

/* Whether one of these bytes has a stuck bit. */
bool nor_faults_stick_any(const struct faults *faults, uint32_t address, uint32_t count);

/* Whether a stuck bit has yet to show in a read. */
bool nor_faults_await_read(const struct faults *faults);

/* A stuck bit strikes if it makes the read differ from `cells`, or with `always` in any case. */
void nor_faults_note_read(struct faults *faults, uint32_t address, bool byte_wide, uint16_t cells,
                          bool always);

/* Warns of each fault that is armed and has never struck. */
void nor_faults_report_unstruck(const struct faults *faults, const struct geometry *geometry,
                                struct log *log);

#endif
