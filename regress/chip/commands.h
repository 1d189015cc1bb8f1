/* Seeded commands of both sets, in no sensible order, through the bus-level API. */
#ifndef UNIT_CHIP_COMMANDS_H
#define UNIT_CHIP_COMMANDS_H

#include "support/driver.h"
#include "support/random.h"
#include "support/unit.h"

/* Sends one command, or the start of one, and sometimes waits. Returns the address that it used. */
static inline uint32_t send_any_command(norsim_device *device, rng *random)
{
    static const uint8_t codes[] = {0xB0, 0xB0, 0x30, 0x30, 0xD0, 0xD0, 0xF0, 0xFF, 0x50,
                                    0x70, 0x90, 0x98, 0x88, 0x20, 0x25, 0x29, 0xE8, 0x60,
                                    0xC0, 0xA0, 0x80, 0x40, 0x01, 0x00, 0x00};
    uint32_t address = rng_below(random, 3) * 0x8000 + rng_below(random, 4);
    uint8_t code = codes[rng_below(random, COUNT_OF(codes))];
    unsigned choice = rng_below(random, 8);
    if (choice < 2)
        start_program(device, address, (uint16_t)rng_below(random, 256));
    else if (choice < 3)
        start_sector_erase(device, address);
    else if (choice < 4)
        send_command(device, code);
    else
        norsim_write(device, address, code);
    if (rng_one_in(random, 2))
        norsim_wait(device, rng_below(random, 120) * NORSIM_US);
    return address;
}

#endif
