/* Message ids. The timing ids are the rows of base/timing_table.h, and come first. */
#ifndef NOR_BASE_IDS_H
#define NOR_BASE_IDS_H

#include "base/timing_parameters.h"
#include "norsim.h"

enum message_id {
    ID_UNKNOWN_ADDRESS = TIMING_PARAMETER_COUNT,
    ID_UNKNOWN_DATA,
    ID_UNKNOWN_CONTROL,
    ID_BAD_SAMPLE,
    ID_CONTENTION,
    ID_RESERVED_CONFIGURATION,
    ID_SLEEP_CLOCK,
    ID_OUT_OF_RANGE,
    ID_READ_MISMATCH,
    ID_CUT_SHORT,

    ID_BAD_SEQUENCE,
    ID_UNKNOWN_COMMAND,
    ID_WRONG_MODE,
    ID_WRITE_WHILE_BUSY,
    ID_WRITE_INHIBITED,
    ID_GLITCH,
    ID_PROTECTED_SECTOR,
    ID_SUSPENDED_SECTOR,
    ID_OVERWRITE,
    ID_ERASE_CANCELLED,
    ID_INTERRUPTED,
    ID_UNDEFINED_DATA,
    ID_READ_UNPOWERED,
    ID_READ_IN_RESET,
    ID_READ_UNKNOWN_ADDRESS,
    ID_READ_WHILE_BUSY,
    ID_MERGED_WRITES,
    ID_UNCONNECTED_PIN,
    ID_PROTECT_FAILED,
    ID_NOT_PREPROGRAMMED,
    ID_PPB_CYCLES,
    ID_LOCKED,
    ID_WRONG_PASSWORD,
    ID_POKE_WHILE_BUSY,
    ID_VACC_REMOVED,
    ID_BURST_OVERRUN,
    ID_SUSPEND_RDY,
    ID_STATUS_AS_DATA,
    ID_STALE_STATUS,
    ID_UNCLEARED_STATUS,
    ID_BUFFER_RANGE,
    ID_BUFFER_ABORT,
    ID_EARLY_SUSPEND,
    ID_SUSPECT_IMAGE,
    ID_OVERTIME,
    ID_CUT_OFF,

    ID_BAD_PART,
    ID_BAD_OPTION,
    ID_BAD_FAULT,
    ID_BAD_ARGUMENT,
    ID_BAD_IMAGE,
    ID_BAD_STATE,
    ID_BAD_OUTPUT,
    ID_BAD_RECORDING,
    ID_OUT_OF_MEMORY,
    ID_NO_TIMESCALE,
    ID_END_OF_TIME,
    ID_TIME_STANDS_STILL,
    ID_COARSE_PRECISION,
    ID_MISSED_WAKE_UP,
    ID_CHECKPOINT,
    ID_HIER_BLOCK,
    ID_UNDRIVEN_DQ,
    ID_ZERO_WRITES,
    ID_WRAPPED_DELAY,
    ID_UNTIMED_MODULE,
    ID_IGNORED_ARGUMENT,

    ID_TURNAROUND,
    ID_SHORT_READ,
    ID_UNSAMPLED,
    ID_IDLE,
    ID_UNCERTAIN,
    ID_UNCHECKED,
    ID_OTHER_CHIP,
    ID_LOADED,
    ID_FAULT,
    ID_FOREIGN_RESET,
    ID_SETTLING,
    ID_FORKED,
    ID_MESSAGE_LIMIT,
    ID_SUMMARY,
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
