/* Writes the JSON report of one run. docs/reports.md describes the format. */
#ifndef NOR_FORMATS_REPORT_REPORT_H
#define NOR_FORMATS_REPORT_REPORT_H

#include <stdio.h>

#include "base/cycle.h"
#include "norsim.h"

#define NOR_REPORT_FORMAT "norsim-report"
#define NOR_REPORT_VERSION 1

/* A measured time, between two edges. A pin is NULL if the edge shows on none. */
struct report_interval {
    const char *name; /* of the limit; NULL if the message has no interval */
    bool is_maximum;
    int64_t limit_ps;
    int64_t from_ps;
    int64_t to_ps;
    const char *from_pin;
    const char *to_pin;
};

struct report_step {
    int64_t time_ps;
    char levels[56]; /* a word for each pin; empty where changes are left out */
};

struct report_write {
    int64_t time_ps;
    const char *command;
    struct cycle cycle;
};

enum { REPORT_WINDOW_PINS = 16, REPORT_WINDOW_STEPS = 260, REPORT_WINDOW_WRITES = 32 };

/* One message, with the pins and the writes around it. */
struct report_window {
    int64_t time_ps;
    char text[NOR_TEXT_BYTES];
    struct report_interval interval;
    const char *pins[REPORT_WINDOW_PINS];
    size_t n_pins;
    struct report_step steps[REPORT_WINDOW_STEPS];
    size_t n_steps;
    int64_t end_ps; /* of the last step */
    struct report_write writes[REPORT_WINDOW_WRITES];
    size_t n_writes;
};

/* How often one message id occurred, printed or not. Entries with a count of 0 are left out. */
struct report_count {
    const char *id;
    norsim_severity severity; /* after `promote` */
    uint64_t count;           /* waived ones included */
    uint64_t waived;          /* may be less than `count`, since `waive` can change during a run */
    uint64_t notes;           /* how many were only notes, if the severity is a higher one */
    struct report_window *window; /* of its first error or warning; may be NULL */
};

/* In a sandbox, the name of each report starts with this. */
#define NOR_SANDBOX_REPORT_PREFIX "report-"

enum { REPORT_OPERATION_KINDS = 16 };

/* The operations of one kind. Rows with a count of 0 are left out. */
struct report_operations {
    const char *name;
    bool is_erase;
    uint64_t count;
    uint64_t speedup;   /* of the latest */
    int64_t busy_ps;    /* how long they took, in all */
    int64_t allowed_ps; /* how long they might have taken */
    struct {
        uint64_t nth; /* as a fault would select it; 0 if none succeeded */
        int64_t started_ps;
        int64_t allowed_ps;
        int64_t maximum_ps; /* without a speed-up */
    } first;                /* the first that succeeded */
};

/* What `norsim sweep` needs to know beyond the usual report. */
struct report_sandbox {
    uint64_t pin_reads;   /* those that were not whole cycles of the C API */
    char overridden[256]; /* keys in lower case, each between two spaces */
    bool has_state;
    bool has_dump;
    /* For a hung operation that the host had not given up on by the end. Otherwise both are 0. */
    int64_t hung_ps;
    int64_t polled_ps; /* from its start to the last poll; 0 if none came */
    struct report_operations operations[REPORT_OPERATION_KINDS];
};

struct report_instance {
    const char *name;
    const char *part;
    uint64_t end_ps;
    uint64_t errors;
    uint64_t warnings;
    uint64_t reads;
    uint64_t sampled_reads;
    uint64_t writes;
    bool failed;
    const struct report_count *counts;
    size_t n_counts;
    const norsim_message *messages; /* only severity, time_ps, id and text are used */
    size_t n_messages;
    const norsim_margin *margins;
    size_t n_margins;
    const norsim_coverage *coverage;
    size_t n_coverage;
    const struct report_sandbox *sandbox; /* NULL outside one */
};

struct report {
    const char *command; /* that repeats the run; may be NULL */
    bool failed;
    const norsim_message *messages; /* those that belong to no listed instance */
    size_t n_messages;
    const struct report_instance *instances;
    size_t n_instances;
};

/* Strings may hold any bytes. The caller checks the file for write errors. */
void nor_report_write(FILE *file, const struct report *report);

#endif
