/* A bus cycle, as messages and the trace show it. */
#ifndef NOR_BASE_CYCLE_H
#define NOR_BASE_CYCLE_H

#include "base/text.h"

enum cycle_kind { CYCLE_NONE, CYCLE_READ, CYCLE_BURST, CYCLE_WRITE, CYCLE_PROTECT };

/* The address counts words on a 16-bit bus and bytes on an 8-bit one. */
struct cycle {
    enum cycle_kind kind;
    uint32_t address;
    uint32_t address_unknown;
    uint16_t data;
    uint16_t data_unknown;
    uint8_t address_digits;
    uint8_t data_digits;
};

/* Both print hexadecimal, with an X for each digit that has an unknown bit. */
struct phrase nor_cycle_address(const struct cycle *cycle);
struct phrase nor_cycle_data(const struct cycle *cycle);

/* "write of 00AA to 00555" */
struct phrase nor_cycle_text(const struct cycle *cycle);

#endif
