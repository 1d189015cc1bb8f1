/* What the simulator adapters need beyond norsim.h. */
#ifndef NOR_DEVICE_ADAPTER_H
#define NOR_DEVICE_ADAPTER_H

#include "norsim.h"
#include "parts/part.h"

const struct part *nor_device_part(const norsim_device *device);

/* Gives a message in the device's name, so that it counts and is reported. */
void nor_device_report(norsim_device *device, const char *id, const char *text);

/* For a wrapper whose time runs this far ahead while the simulator's is still 0. */
void nor_device_set_head_start(norsim_device *device, uint64_t head_start_ps);

/* As norsim_host_drives, for what the adapter has seen on the net. The two add up. */
void nor_device_sense_others(norsim_device *device, uint64_t time_ps, uint16_t mask);

/* False while the part is only letting go of DQ, or has done so. */
bool nor_device_is_enabled(const norsim_device *device);

/* norsim_check8 or norsim_check16, for a value whose `unknown` bits are X, or Z if `floating`. */
bool nor_device_check(norsim_device *device, unsigned bytes, uint32_t address, uint16_t value,
                      uint16_t unknown, uint16_t floating);

/* Holds back each state file until the last device has finished, and then saves all or none. */
void nor_run_save_together(norsim_run *run);

#endif
