/*
 * A part as a controller with one clock sees it, for `norsim cycles` and `norsim monitor`. The
 * limits come from a device, so that options count as they do in a run.
 */
#ifndef NOR_CLI_CLOCKED_PART_H
#define NOR_CLI_CLOCKED_PART_H

#include "device/device.h"

struct clocked_part {
    norsim_device *device;
    const struct limits *limits;
    double period_ps;
};

/*
 * Reads PART --clock FREQUENCY [--set KEY=VALUE]..., and also --name if `name` is not NULL.
 * False after a message. Otherwise the caller closes the device.
 */
bool nor_clocked_part_open(struct clocked_part *clocked, int argc, char **argv, const char **name);

/* The fewest clocks that last this long. */
int64_t nor_clocks_for(const struct clocked_part *clocked, int64_t time_ps);

#endif
