/*
 * A host that does nothing wrong. It runs a datasheet's flow chart under strict=yes, in each way of
 * waiting and with each fault that the chart can meet, and the model must have no complaint.
 */
#ifndef UNIT_SUPPORT_HOST_H
#define UNIT_SUPPORT_HOST_H

#include "support/catalogue.h"

/* On an Intel part, the first two poll SR7: with a new read, and with a new 70h command. */
enum way_to_wait { BY_DATA_POLLING, BY_TOGGLE_BIT, BY_READY_PIN, BY_TIMER, WAYS_TO_WAIT };

struct host {
    norsim_device *device;
    const struct part *part;
    enum way_to_wait way;
    bool in_byte_mode; /* of an x8/x16 part */
    unsigned location_bytes;
    uint16_t erased;
    unsigned attempt;   /* from 0. A chart uses it to avoid what a failed attempt has spoilt */
    bool was_restarted; /* in this attempt, which has ended every mode and every suspend */
};

enum { PROGRAMS = 1, ERASES = 2 };

struct flow_chart {
    const char *name;
    nor_traits needs;
    unsigned operations; /* those that a fault can strike */
    bool (*follow)(struct host *host);
    const char *options;
};

/* The first attempt must fail if there is a fault, and the next must succeed. */
void follow_flow_charts(const struct part *part, uint64_t seed, const struct flow_chart *charts,
                        size_t count);

uint16_t get(const struct host *host, uint32_t address);
void put(const struct host *host, uint32_t address, uint16_t data);
void pause_us(const struct host *host, unsigned duration_us);

/* The bus address of a word address in a datasheet's tables. */
uint32_t table_address(const struct host *host, uint32_t word_address);
uint32_t sector_address(const struct host *host, uint32_t sector);

/* AMD's unlock cycles; and the same followed by a code. */
void put_unlock(const struct host *host);
void put_command(const struct host *host, uint8_t code);

/* The datasheet's maxima. That of an erase includes its window and its preprogramming. */
uint64_t program_limit_ps(const struct host *host);
uint64_t erase_limit_ps(const struct part *part, uint32_t sector_bytes);

/*
 * Waits for the operation that is to leave `data` at `address`. After a failure it writes the reset
 * or clear-status command, and after a time-out it restarts the chip; both give false.
 */
bool await(struct host *host, uint32_t address, uint16_t data, uint64_t limit_ps);
bool await_buffer(struct host *host, uint32_t address, uint16_t data);

#endif
