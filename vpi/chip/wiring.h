/* Finds the slip in wiring that explains writes which had no effect. wiring.c has the rules. */
#ifndef NOR_CHIP_WIRING_H
#define NOR_CHIP_WIRING_H

#include "chip/events.h"
#include "chip/slips.h"

struct chip;

enum { SIGNATURE_CYCLES = 3, MOST_SIGNATURES = 64 };

/* The writes by which a command is recognised. Addresses are those of the bus. */
struct signature {
    const char *name;
    unsigned count;
    struct signature_cycle {
        uint32_t address;
        uint32_t decoded; /* the address bits that must match */
        uint8_t code;
    } cycles[SIGNATURE_CYCLES];
    bool takes_data;  /* one write of any data follows */
    bool has_payload; /* any number of writes comes before the last cycle */
};

enum fate { FATE_TAKEN, FATE_EXCUSED, FATE_LOST };

struct seen_write {
    struct write_levels levels;
    enum fate fate;
};

enum { TRIAL_WRITES = 40, MOST_TAKEN_CODES = 16, MOST_SLIPS = 16, DIAGNOSIS_BYTES = 1024 };

enum trial_phase { TRIAL_WAITS, TRIAL_RUNS, TRIAL_IS_OVER };

/* A stream of writes at one width. */
struct write_history {
    bool byte_wide;
    struct seen_write latest[SIGNATURE_CYCLES];
    enum trial_phase phase;
    unsigned count;
    struct seen_write trial[TRIAL_WRITES]; /* from the start of the first command that failed */
    unsigned taken_count;
    uint16_t taken[MOST_TAKEN_CODES]; /* the codes that worked before it */
};

struct wiring_diagnosis {
    unsigned count; /* 0 if there is none */
    struct miswiring slips[MOST_SLIPS];
    struct bus_lines lines;
    char evidence[DIAGNOSIS_BYTES];
};

struct wiring {
    bool was_selected; /* for a write, so CE# and OE# are not crossed */
    struct write_history selected;
    struct write_history unselected;
    struct wiring_diagnosis pending; /* it waits to see whether the writes were innocent */
    struct wiring_diagnosis given;   /* the last one */
    unsigned named_count;
    struct miswiring named[MOST_SLIPS];
};

/* Call for each write event, after its own message. */
void nor_wiring_take_write(struct chip *chip, const struct event *event);

/* A WE# pulse with OE# low and CE# high. `oe_moves` says that OE# is known not to be tied low. */
void nor_wiring_take_unselected_write(struct chip *chip, const struct write *write, bool oe_moves);

/* After a restore, earlier writes are void. A slip that is held back must still be reported. */
void nor_wiring_restart(struct wiring *wiring);

/* A probe has found the chip, so its misses prove nothing. */
void nor_wiring_drop_pending(struct chip *chip);

/* A probe has never found the chip, so a slip that explains its misses is reported. */
void nor_wiring_report_pending(struct chip *chip);

/* Adds the slip that has been reported, if there is one, to another message. */
void nor_wiring_remind(const struct chip *chip, char *remark, size_t size);

#endif
