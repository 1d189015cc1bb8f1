/*
 * A chip's place on the bus of a norsim_map, and with it the way from the chip's addresses to the
 * byte addresses that the driver uses.
 */
#ifndef NOR_BASE_LANE_H
#define NOR_BASE_LANE_H

#include "base/cycle.h"

/* All zero for a chip outside a map. The CPU's addresses are then the chip's own. */
struct bus_lane {
    unsigned bus_bytes;
    unsigned bytes; /* this chip's share of the bus: 1 or 2 */
    unsigned index; /* 0 is the low-order lane */
    bool big_endian;
};

/* The address of the bus word that holds this byte, which is where a driver writes. Maps only. */
uint64_t nor_lane_cpu_word(const struct bus_lane *lane, uint64_t byte_address);

/* The CPU's address of exactly this byte of the chip. */
uint64_t nor_lane_cpu_byte(const struct bus_lane *lane, uint32_t byte_address);

/* The first byte of the chip in the bus word that holds this CPU address. */
uint32_t nor_lane_chip_word(const struct bus_lane *lane, uint64_t cpu_address);

/* ", CPU address 0xE80000"; empty outside a map. */
struct phrase nor_lane_cycle_text(const struct bus_lane *lane, const struct cycle *cycle);

/* " (CPU address 0x100)", or nothing outside a map. */
struct phrase nor_lane_address_text(const struct bus_lane *lane, uint64_t byte_address);

/*
 * Puts the CPU's address after each "byte address 0x10" and "at address 555h" in a message of the
 * chip, which knows nothing of maps. `text` has room for NOR_TEXT_BYTES.
 */
void nor_lane_add_cpu_addresses(const struct bus_lane *lane, char *text);

#endif
