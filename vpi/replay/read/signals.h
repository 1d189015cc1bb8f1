/* What the header of a recording declares: its scopes and signals, and how it counts time. */
#ifndef NOR_REPLAY_READ_SIGNALS_H
#define NOR_REPLAY_READ_SIGNALS_H

#include "replay/read/window.h"

enum {
    NOR_WIDTH_LIMIT_BITS = 1 << 19,
    NOR_NESTING_LIMIT = 256,
    NOR_NAME_LIMIT_BYTES = 4096,
    NOR_SIGNAL_LIMIT = 1 << 23,
    NOR_TOP_SCOPE = 0 /* has no name */
};

#define NOR_FS_PER_PS INT64_C(1000)
#define NOR_FS_PER_S INT64_C(1000000000000000)

struct nor_scope {
    char *name;
    uint32_t parent;
};

struct nor_signal {
    char *name;         /* without its range and its suffix */
    const char *suffix; /* which a tool has added, such as "~reg0"; or "" */
    char *code;         /* of a VCD signal; aliases share it */
    uint32_t column;    /* of a CSV signal, or the probe of a sigrok session's */
    uint32_t scope;
    uint32_t width;
    int32_t left; /* the index of the most significant bit */
    int32_t right;
    bool has_range;
};

struct nor_signals {
    struct nor_scope *scopes;
    size_t n_scopes;
    struct nor_signal *list;
    size_t count;
    bool has_unusual_header; /* with suffixes, or without its end: a viewer would read it otherwise
                              */
};

/* How far apart a file's times lie, in ticks. All are 0 until there are two times. */
struct nor_spacing {
    int64_t divisor; /* the greatest that is common to all intervals */
    int64_t smallest;
    int64_t largest;
};

struct nor_timebase {
    int64_t tick_fs;   /* the unit of the file's times; 0 if it only counts samples */
    int64_t sample_fs; /* the sampling period; 0 if edges are exact, or the file omits it */
    bool sample_is_inferred;
    struct nor_spacing spacing; /* from which it is inferred */
    bool may_mix_up_channels;   /* see check_sigrok_channels in vcd_header.c */
    bool counts_samples;        /* the file has no times, so the user may give a period */
    bool is_capture;            /* from an analyser: it starts anywhere, and X means no sample */
};

void nor_signals_init(struct nor_signals *signals);
void nor_signals_free(struct nor_signals *signals);

uint32_t nor_signals_add_scope(struct nor_signals *signals, uint32_t parent, const char *name);

/*
 * `full_name` may have a range and a suffix: "a", "a[3]~reg0", "a [7:0]", "a[7..0]". A width of 0
 * is taken from the range. Fails the window and returns NULL if a limit above is exceeded.
 */
struct nor_signal *nor_signals_add(struct nor_signals *signals, struct nor_window *window,
                                   uint32_t scope, const char *full_name, uint64_t width);

/* The suffix that a tool has put at the end of this name, or "". */
const char *nor_tool_suffix(const char *text);

/* Finds a range at the end of `text`, and returns the length of the name before it. */
size_t nor_split_range(const char *text, bool *has_range, int32_t *left, int32_t *right);

/* "tb.dut", and "tb.dut.name" if a name is given. Free the result. */
char *nor_signals_path(const struct nor_signals *signals, uint32_t scope, const char *name);

/* Whether the path of a scope, with the name if one is given, is `wanted` or ends in it. */
bool nor_signals_path_ends_in(const struct nor_signals *signals, uint32_t scope, const char *name,
                              const char *wanted);

/* Whether the two are one net under two names. */
bool nor_signal_is_alias(const struct nor_signal *signal, const struct nor_signal *other);

/* Reads a rate such as "20 MHz" or "24000000", which commas may follow. 0 if it is not a rate. */
int64_t nor_period_fs_of_rate(const char *text);

/* Reads a unit such as "ns" or "nanoseconds". 0 if it is not a unit of time. */
int64_t nor_time_unit_fs(const char *text, size_t length);

#endif
