/* What all command sets do with a write that they accept. */
#ifndef NOR_CHIP_WRITING_H
#define NOR_CHIP_WRITING_H

#include "chip/core.h"

/* Shows it under this label in the waveform and the trace. `is_data`: DQ carries no command. */
static inline void nor_accept_write(struct chip *chip, const char *label, bool is_data)
{
    struct log *log = chip->log;
    log->command = label;
    nor_log_changed_status(log);
    if (nor_log_is_traced(log))
        nor_log_trace(log, nor_chip_now(chip), is_data ? "%s %s <- %s" : "%s (%s <- %s)", label,
                      nor_cycle_address(chip->origin.cycle).text,
                      nor_cycle_data(chip->origin.cycle).text);
}

#endif
