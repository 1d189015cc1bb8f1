/*
 * The timing parameters in force, the check of a measured time against one, and the margins seen.
 *
 * The value in force is the datasheet's, or an option's, with the board's share added. Every check
 * and every output delay therefore takes the board into account without knowing of it.
 */
#ifndef NOR_BUS_LIMITS_H
#define NOR_BUS_LIMITS_H

#include "base/log.h"
#include "chip/port.h"

enum invalid_data { INVALID_DATA_X, INVALID_DATA_INVERTED };
enum capture { CAPTURE_AT_END, CAPTURE_AT_SAMPLE };

/* What the user's options say of the board around the part. */
struct board {
    unsigned capture;
    int64_t skew_ps;
    int64_t round_trip_ps;
    /* These change what DQ shows, and no limit. */
    int64_t data_shift_ps; /* it may be negative, or NOR_NEVER */
    unsigned invalid_data;
};

struct margin {
    uint64_t count;
    int64_t tightest_ps;
    int64_t at_ps;
};

struct limits {
    int64_t ps[TIMING_PARAMETER_COUNT]; /* TIMING_ABSENT for what the part lacks */
    int64_t printed_ps[TIMING_PARAMETER_COUNT];
    int64_t window_ps[EDGE_COUNT]; /* see nor_ac_deadline_ps */
    struct margin margins[TIMING_PARAMETER_COUNT];
    struct margin turnaround; /* from a disable to the next driver, against the time to float */
    struct board board;
    bool forbid_fast_path; /* any move of CE#, OE# or the address could break one of them */
    int64_t resolution_ps; /* an edge of a recording may have come up to this much sooner */
    int64_t known_from_ps; /* a recording shows no edge at this time or before it */
    int64_t glitch_ps;     /* the part ignores a shorter pulse on CE#, OE# or WE# */
    const struct part *part;
    struct log *log;
    /* The loosest value that an option has ever given, if it is looser than the printed one. */
    int64_t loosest_ps[TIMING_PARAMETER_COUNT];
};

void nor_limits_init(struct limits *limits, const struct chip *chip, bool slow_clock);

/* `overrides_ps` has TIMING_ABSENT for each parameter that stays as printed. */
void nor_limits_configure(struct limits *limits, const int64_t *overrides_ps, struct board board);

/* Entry `index` among the part's input limits, which end with the turnaround. False past the end.
 */
bool nor_margin_at(const struct limits *limits, size_t index, norsim_margin *margin);
size_t nor_margin_count(const struct limits *limits);

/* ---- Values ---- */

/* Whether an option has let the host break the datasheet's limit at some time in the run. */
static inline bool nor_ac_was_relaxed(const struct limits *limits, enum timing_parameter parameter)
{
    return limits->loosest_ps[parameter] != limits->printed_ps[parameter];
}

static inline bool nor_has_parameter(const struct limits *limits, enum timing_parameter parameter)
{
    return limits->ps[parameter] != TIMING_ABSENT;
}

/* 0 for what the part lacks. */
static inline int64_t nor_delay_ps(const struct limits *limits, enum timing_parameter parameter)
{
    return nor_later(limits->ps[parameter], 0);
}

/* The parameter itself, or the one that serves in its place if the part lacks it. */
static inline enum timing_parameter nor_ac_in_force(const struct limits *limits,
                                                    enum timing_parameter parameter)
{
    const struct timing_parameter_info *otherwise = nor_timing_parameters[parameter].otherwise;
    return otherwise && !nor_has_parameter(limits, parameter) ? nor_timing_index(otherwise)
                                                              : parameter;
}

/* The chip's own value, without the board's share. */
int64_t nor_ac_chip_ps(const struct limits *limits, enum timing_parameter parameter);

/* The longest wait between two sets of edges, or 0 if the part has none. */
static inline int64_t nor_ac_longest_ps(const struct limits *limits, uint64_t from, uint64_t to)
{
    return nor_later(nor_timing_longest_ps(limits->ps, from, to), 0);
}

/*
 * Until when a move of CE#, OE# or the address could break a limit that runs from an edge at
 * `edge_ps`. The fast path, which makes no checks, must stand back until then.
 */
static inline int64_t nor_ac_deadline_ps(const struct limits *limits, enum edge edge,
                                         int64_t edge_ps)
{
    return edge_ps + limits->window_ps[edge];
}

/*
 * The lowest latency count of an Intel part at this clock, if the first word is valid `access_ps`
 * after the latching edge. It may be higher than the part has.
 */
unsigned nor_ac_latency_count(const struct limits *limits, int64_t period_ps, int64_t access_ps);

/* ---- Checks ---- */

static inline void nor_margin_keep(struct margin *margin, int64_t measured_ps, int64_t now_ps)
{
    margin->count++;
    if (measured_ps < margin->tightest_ps) {
        margin->tightest_ps = measured_ps;
        margin->at_ps = now_ps;
    }
}

/* Keeps the margin of a minimum that is known to hold. */
static inline void nor_ac_note_margin(struct limits *limits, enum timing_parameter parameter,
                                      int64_t measured_ps, int64_t now_ps)
{
    nor_margin_keep(&limits->margins[parameter], measured_ps, now_ps);
}

static inline bool nor_ac_holds(const struct limits *limits, enum timing_parameter parameter,
                                int64_t measured_ps)
{
    if (nor_timing_parameters[parameter].kind == TIMING_MAXIMUM)
        return measured_ps <= limits->ps[parameter] || !nor_has_parameter(limits, parameter);
    return measured_ps >= limits->ps[parameter];
}

/*
 * Keeps the margin, and says whether the limit holds. A parameter that the part lacks always holds,
 * and so does a time that is measured from NOR_LONG_AGO.
 */
bool nor_ac_measure(struct limits *limits, int64_t now_ps, enum timing_parameter parameter,
                    int64_t measured_ps);

/* The same, with a message if the limit is broken. */
bool nor_ac_check(struct limits *limits, struct origin at, enum timing_parameter parameter,
                  int64_t measured_ps);

/* The message alone. `advice` ends it, and may be "". */
void nor_ac_report(const struct limits *limits, struct origin at, enum timing_parameter parameter,
                   int64_t measured_ps, const char *advice);

/* For a limit that is broken with no time to measure, since its first edge has not come at all. */
void nor_ac_fail(const struct limits *limits, struct origin at, enum timing_parameter parameter,
                 const char *text);

/* Times that are measured now, and checked once their cycle has proved to be a real one. */
struct measurements {
    unsigned count;
    struct measurement {
        enum timing_parameter parameter;
        int64_t ps;
    } list[TIMING_PARAMETER_COUNT];
};

static inline void nor_ac_defer(struct measurements *measurements, enum timing_parameter parameter,
                                int64_t measured_ps)
{
    if (measurements->count < TIMING_PARAMETER_COUNT)
        measurements->list[measurements->count++] = (struct measurement){parameter, measured_ps};
}

bool nor_ac_all_hold(const struct limits *limits, const struct measurements *measurements);

/* Empties the list. */
void nor_ac_check_all(struct limits *limits, struct origin at, struct measurements *measurements);

#endif
