/*
 * Seeded pin traffic for the property tests: a list of instants, built from bus cycles. It suits
 * itself to the part's command set and traits. Addresses count words of the bus at its widest,
 * or bytes in byte mode.
 */
#ifndef UNIT_SUPPORT_TRAFFIC_H
#define UNIT_SUPPORT_TRAFFIC_H

#include "norsim.h"
#include "support/catalogue.h"
#include "support/random.h"

typedef enum task { NO_TASK, SAMPLE, POWER, HIGH_VOLTAGE } task;

typedef struct instant {
    uint64_t time_ps;
    norsim_pins pins;
    task task; /* called after the pins are set */
    const char *task_pin;
    bool task_on;
    bool has_expectation; /* DQ on arrival at this time */
    uint16_t expected_dq;
} instant;

typedef struct traffic {
    const struct part *part;
    rng rng;
    bool reckless; /* each wait may be too short, or nothing at all */
    bool in_byte_mode;
    uint64_t now_ps;
    norsim_pins pins;
    instant *instants;
    size_t count;
    size_t capacity;
} traffic;

/* Traffic goes to the first few addresses of a few sectors, so that cycles meet each other. */
enum { HOT_SECTORS = 4, HOT_ADDRESSES = 32 };
uint32_t hot_address(const struct part *part, unsigned sector, unsigned offset);
uint32_t traffic_pick_address(traffic *t);

/* Reads through the back door. `cell` is below HOT_SECTORS * HOT_ADDRESSES. */
uint16_t peek_hot_cell(norsim_device *device, const struct part *part, unsigned cell);

traffic traffic_for(const struct part *part, uint64_t seed, bool reckless);
void traffic_free(traffic *t);

/* Lowers BYTE#, on a part that has it. Call before any cycle. */
void traffic_enter_byte_mode(traffic *t);
void traffic_set_address(traffic *t, uint32_t address);

/* Records the pins as they stand and moves time on. */
void traffic_wait(traffic *t, uint64_t duration_ps);

void traffic_write(traffic *t, uint32_t address, uint16_t data);

/* Sends the unlock cycles first, if the part has them. `high_address` chooses the bank or die. */
void traffic_command(traffic *t, uint32_t high_address, uint8_t command);

/* These unlock the block if it needs that, start an operation, and do not wait for its end. */
void traffic_program(traffic *t, uint32_t address, uint16_t data);
void traffic_buffer_program(traffic *t, uint32_t address, const uint16_t *data, unsigned words);
void traffic_sector_erase(traffic *t, uint32_t address);

/* Sends the command that makes the bank or die of `address` show its array. */
void traffic_return_to_array(traffic *t, uint32_t address);

/* Pulses RESET#, or cycles the power of a part without that pin, and waits for the recovery. */
void traffic_reset(traffic *t);

/* `expected` holds the words to be read, or is NULL. A burst needs `wait_code` in the register. */
void traffic_read(traffic *t, uint32_t address, const uint16_t *expected);
void traffic_burst(traffic *t, uint32_t address, unsigned wait_code, const uint16_t *expected,
                   unsigned words);

/* For a part with WAIT: 60h 03h, and a continuous burst with this count in the register. */
void traffic_configure(traffic *t, uint16_t word);
void traffic_stalling_burst(traffic *t, uint32_t address, unsigned latency_count,
                            const uint16_t *expected, unsigned words);

/* Reads `address`, then `words` more of its page in any order. `page` holds that page or is NULL.
 */
void traffic_page_read(traffic *t, uint32_t address, const uint16_t *page, unsigned words);

/* Commands, reads, pin noise, power and high voltage in no order; erases only if asked. */
void traffic_chaos(traffic *t, unsigned operations, bool with_erase);

void instant_call_task(const instant *at, norsim_device *device);

#endif
