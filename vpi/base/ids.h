/* Message ids. The timing ids are the rows of base/timing_table.h, and come first. */
#ifndef NOR_BASE_IDS_H
#define NOR_BASE_IDS_H

#include "base/timing_parameters.h"
#include "norsim.h"

enum message_id {
    ID_LAST_TIMING_PARAMETER = TIMING_PARAMETER_COUNT - 1,
#define MESSAGE(constant, ...) constant,
#include "base/message_table.h"
#undef MESSAGE
    ID_COUNT
};

/* The id under which a timing parameter is reported: that of the first row with its symbol. */
enum message_id nor_id_of_parameter(enum timing_parameter parameter);

/* False for a number that is no id: an output delay, or the second row of a symbol. */
bool nor_id_describe(enum message_id id, norsim_id_info *info);

/* Letter case is ignored. Returns ID_COUNT if there is no such id. */
enum message_id nor_id_find(const char *name);

/* "note", "warning", "error" or "fatal". */
const char *nor_severity_name(norsim_severity severity);

#endif
