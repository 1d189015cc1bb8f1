/* One instance's messages: counted, waived, promoted, limited, and handed to the callback. */
#ifndef NOR_BASE_LOG_H
#define NOR_BASE_LOG_H

#include "base/ids.h"
#include "base/lane.h"

enum on_error { ON_ERROR_FAIL, ON_ERROR_STOP, ON_ERROR_WARN };

struct log_rules {
    unsigned on_error;
    unsigned strict; /* 0 or 1 */
    uint64_t limit;
    bool waived[ID_COUNT];
    bool promoted[ID_COUNT];
};

struct id_count {
    uint64_t all;
    uint64_t waived;
    uint64_t problems; /* those that counted in `errors` or `warnings` */
    uint64_t promoted;
};

/* Copies of the first messages that were printed, for the report. */
struct kept_messages {
    norsim_message *messages;
    size_t count;
};

/* What the logs of one run share. */
struct log_group {
    bool fatal;
    bool was_stopped; /* by an error or a signal, before the bench had come to its end */
    void (*on_first_fatal)(void *context);
    void *context;
};

/* Where the lines of the trace go. The device plugs in formats/trace.h, which lies above this
 * layer. */
struct trace_file;
struct trace_sink {
    struct trace_file *file; /* NULL: no trace */
    void (*write)(struct trace_file *file, int64_t time_ps, const char *text);
};

/* When a message arose, and what it is about. */
struct origin {
    int64_t time_ps;
    const struct cycle *cycle; /* NULL if it is about no bus cycle */
    int64_t miss_ps;           /* by how much a timing limit is broken, or 0 */
    bool mutes_warnings;       /* an earlier message has named the real fault of this cycle */
    bool is_excused;   /* the host did right, so this is only a note, even in a strict run */
    bool is_measured;  /* `miss_ps` comes from a time between the two edges of `parameter` */
    uint8_t parameter; /* an enum timing_parameter */
};

_Static_assert(TIMING_PARAMETER_COUNT <= UINT8_MAX, "an origin has one byte for a parameter");

/* Hears what the windows of a report need. bus/window.c lies above this layer. */
struct log_observer {
    void *context; /* NULL: nobody listens */
    void (*on_write)(void *context, struct origin at, const char *label);
    void (*on_first_problem)(void *context, struct origin at, enum message_id id, const char *text);
};

/*
 * Lets `norsim check` downgrade a message that its recording cannot prove. `uncertainty` returns
 * NULL to let the message pass, NOR_LOG_DROP to drop it, and otherwise the reason for which it
 * becomes an `uncertain` note.
 */
struct message_filter {
    const char *(*uncertainty)(void *context, enum message_id id, int64_t miss_ps);
    void *context;
};

#define NOR_LOG_DROP ""

struct log {
    const char *instance; /* NULL for a run's own messages */
    norsim_message_fn *on_message;
    void *context;
    struct log_group *group; /* may be NULL */
    struct log_rules rules;
    struct bus_lane lane; /* on a map, messages give the CPU's addresses too */
    struct trace_sink trace;
    struct log_observer observer;
    struct message_filter filter; /* all NULL in a simulation */
    bool only_counts;             /* nobody reads its texts or labels */
    struct kept_messages *kept;   /* NULL: keep none */
    uint32_t *revision;           /* moves with everything that norsim_get_status shows */

    const int64_t *caller_time_ps; /* for nor_log; NULL while it is 0 */

    struct id_count counts[ID_COUNT];
    bool was_uncertain[ID_COUNT]; /* it has been the subject of an `uncertain` note */
    uint64_t errors;
    uint64_t warnings;
    bool failed;
    bool stop;
    bool fatal;
    const char *command; /* the last write, decoded */
    int64_t violation_ps;
    char violation_ids[NORSIM_LABEL_CHARS + 1];
    char violation[NORSIM_LABEL_CHARS + 1];
};

/* A message about a call or a file, at the time that the device's caller has reached. */
void nor_log(struct log *log, enum message_id id, const char *format, ...) NOR_PRINTF(3, 4);

/* A message about something that happened on the pins or in the chip. */
void nor_log_at(struct log *log, struct origin at, enum message_id id, const char *format, ...)
    NOR_PRINTF(4, 5);

/*
 * For a log that only counts: takes a repeat of a broken limit, which the caller then need not
 * word. False if the message must be logged as usual.
 */
bool nor_log_count_repeat(struct log *log, enum message_id id, int64_t miss_ps);

/* An `uncertain` note in place of this id. The first for each id is printed. */
void nor_log_uncertain(struct log *log, struct origin at, enum message_id id, const char *format,
                       ...) NOR_PRINTF(4, 5);

/* As nor_log_at, for a write that has no effect, which the trace shows as "ignored". */
void nor_log_ignored(struct log *log, struct origin at, enum message_id id, const char *format, ...)
    NOR_PRINTF(4, 5);

/* Prints the sum of a note whose occurrences are only counted and traced, if there were any. */
void nor_log_total(struct log *log, enum message_id id, const char *text);

/* Names the write of `at` in the status. The label must last for ever. */
void nor_log_name_write(struct log *log, const struct origin *at, const char *label);

/* Shows a write as ignored, with no message of its own. */
void nor_log_drop_write(struct log *log, struct origin at, const char *reason);

static inline bool nor_log_is_traced(const struct log *log)
{
    return log->trace.file != NULL;
}

/* A line for the trace alone. */
void nor_log_trace(struct log *log, int64_t time_ps, const char *format, ...) NOR_PRINTF(3, 4);

static inline bool nor_log_run_was_stopped(const struct log *log)
{
    return log->stop || (log->group && log->group->was_stopped);
}

void nor_log_changed_status(struct log *log);

/* How often this id has counted in `errors` or `warnings`. */
uint64_t nor_log_problems(const struct log *log, enum message_id id);

/* The most severe form that this id has taken. */
norsim_severity nor_log_severity(const struct log *log, enum message_id id);

void nor_kept_free(struct kept_messages *kept);

#endif
