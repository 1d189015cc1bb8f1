/* What the bus needs when its pins come from a recording, and its chip is led: see chip/lead.h. */
#ifndef NOR_BUS_RECORDED_H
#define NOR_BUS_RECORDED_H

#include "bus/bus.h"

/* Start-up counts from this time, and nothing is measured from an edge at it or before it. */
void nor_bus_restart(struct bus *bus, int64_t time_ps);

/* The lead has ended the chip's work at this time. */
void nor_bus_on_chip_change(struct bus *bus, int64_t time_ps);

/* RY/BY# says that the chip has recovered from a reset, perhaps sooner than it must. */
bool nor_bus_end_recovery(struct bus *bus);

#endif
