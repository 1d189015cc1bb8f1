/* Writes the JSON report of one run. docs/reports.md describes the format. */
#ifndef NOR_FORMATS_REPORT_REPORT_H
#define NOR_FORMATS_REPORT_REPORT_H

#include <stdio.h>

#include "norsim.h"

#define NOR_REPORT_FORMAT "norsim-report"
#define NOR_REPORT_VERSION 1

/* How often one message id occurred, printed or not. Entries with a count of 0 are left out. */
struct report_count {
    const char *id;
    norsim_severity severity; /* after `promote` */
    uint64_t count;           /* waived ones included */
    uint64_t waived;          /* may be less than `count`, since `waive` can change during a run */
    uint64_t notes;           /* how many were only notes, if the severity is a higher one */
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
};

struct report {
    bool failed;
    const norsim_message *messages; /* those that belong to no listed instance */
    size_t n_messages;
    const struct report_instance *instances;
    size_t n_instances;
};

/* Strings may hold any bytes. The caller checks the file for write errors. */
void nor_report_write(FILE *file, const struct report *report);

#endif
