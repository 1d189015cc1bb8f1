/* What the `norsim` command needs to know of Intel's read configuration register. */
#ifndef NOR_CHIP_INTEL_CONFIGURATION_H
#define NOR_CHIP_INTEL_CONFIGURATION_H

#include "parts/part.h"

/* For continuous bursts on the rising edge, with WAIT active low and changing with the data. */
uint16_t nor_intel_configuration_word(const struct part *part, unsigned latency_count);

#endif
