/* A minimal flash driver on the bus-level API, for any part with its bus at its widest. */
#ifndef UNIT_SUPPORT_DRIVER_H
#define UNIT_SUPPORT_DRIVER_H

#include "norsim.h"

enum { DQ7 = 0x80, DQ6 = 0x40, DQ5 = 0x20, DQ3 = 0x08, DQ2 = 0x04 };

/* Sends the unlock cycles first, if the part has them. */
void send_command(norsim_device *device, uint8_t command);

/* These unlock the block first, on a part that locks it at power-up. */
void start_program(norsim_device *device, uint32_t address, uint16_t data);
void start_sector_erase(norsim_device *device, uint32_t address);

/* Sends the command that makes reads give the array again. */
void return_to_array(norsim_device *device);

/* These wait for the end, and return false if it does not come. After it, reads give the array. */
bool program(norsim_device *device, uint32_t address, uint16_t data);
bool program_buffer(norsim_device *device, uint32_t address, const uint16_t *data, unsigned words);
bool erase_sector(norsim_device *device, uint32_t address);

/* Drives one write of F0h, right in all but its WE# pulse, which is 10 ns long. */
void write_with_short_pulse(norsim_device *device);

/* Drives one well-timed write that belongs to no command. */
void write_stray_data(norsim_device *device);

#endif
