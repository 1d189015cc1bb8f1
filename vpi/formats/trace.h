/* The transaction log: a line for each bus cycle, state change and message. */
#ifndef NOR_FORMATS_TRACE_H
#define NOR_FORMATS_TRACE_H

#include "base/cycle.h"

#include <stdio.h>

/* Status reads that differ only in their toggle bits, held back to become one line. */
struct polling {
    uint64_t reads;
    struct cycle first;
    const char *meaning; /* of a status register; NULL for status flags */
    uint16_t toggling;   /* the bits that may toggle */
    uint16_t changed;    /* the bits in which some read differed from the first */
    bool has_dq1;        /* the part shows a buffer abort on DQ1 */
    int64_t first_ps;
    int64_t last_ps;
};

struct trace_file {
    FILE *stream; /* several devices may share it, and its owner checks for errors */
    const char *instance;
    struct polling polling;
};

/* The log gets this as its trace_sink. */
void nor_trace_line(struct trace_file *trace, int64_t time_ps, const char *text);

void nor_trace_status(struct trace_file *trace, int64_t time_ps, const struct cycle *read,
                      uint16_t toggling, bool has_dq1);

/* The same for a read of a status register. `meaning` is a word such as "ready". */
void nor_trace_register(struct trace_file *trace, int64_t time_ps, const struct cycle *read,
                        const char *meaning);

#endif
