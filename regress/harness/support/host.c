#include "support/host.h"

#include <stdio.h>

#include "support/driver.h"
#include "support/inbox.h"
#include "support/unit.h"

enum { DQ1 = 0x02, SR7 = 0x80, SR_ERRORS = 0x3A };
enum outcome { BUSY, DONE, FAILED };

/* ---- The bus ---- */

uint16_t get(const struct host *host, uint32_t address)
{
    return norsim_read(host->device, address);
}

void put(const struct host *host, uint32_t address, uint16_t data)
{
    norsim_write(host->device, address, data & host->erased);
}

void pause_us(const struct host *host, unsigned duration_us)
{
    norsim_wait(host->device, duration_us * NORSIM_US);
}

uint32_t table_address(const struct host *host, uint32_t word_address)
{
    return word_address << host->in_byte_mode;
}

uint32_t sector_address(const struct host *host, uint32_t sector)
{
    return norsim_sector_start(host->device, sector) / host->location_bytes;
}

void put_unlock(const struct host *host)
{
    put(host, table_address(host, host->part->unlock_addresses[0]), 0xAA);
    put(host, table_address(host, host->part->unlock_addresses[1]) + host->in_byte_mode, 0x55);
}

void put_command(const struct host *host, uint8_t code)
{
    put_unlock(host);
    put(host, table_address(host, host->part->unlock_addresses[0]), code);
}

/* ---- Time-outs ---- */

uint64_t program_limit_ps(const struct host *host)
{
    const struct operation_times *times = &host->part->times;

    return (uint64_t)(host->location_bytes == 1 ? times->byte_program : times->word_program)
        .maximum_ps;
}

/* A datasheet that gives no maximum for preprogramming leaves only CFI to go by. */
uint64_t erase_limit_ps(const struct part *part, uint32_t sector_bytes)
{
    const struct operation_times *times = &part->times;
    const uint64_t erase_ps = (uint64_t)(times->erase_window_ps + times->sector_erase.maximum_ps);

    if (!nor_part_has(part, NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM))
        return erase_ps;
    if (times->chip_program_max_ps > 0)
        return erase_ps + (uint64_t)times->chip_program_max_ps / (part->size_bytes / sector_bytes);
    return (uint64_t)times->erase_window_ps +
           (NORSIM_MS << ((part->cfi[0x21] & 0xFF) + (part->cfi[0x25] & 0xFF)));
}

/* ---- Waiting ---- */

struct wait {
    uint32_t address;
    uint16_t data;
    uint16_t error_bits;
};

static enum outcome poll_dq7(const struct host *host, const struct wait *wait)
{
    const uint16_t status = get(host, wait->address);

    if (!((status ^ wait->data) & DQ7))
        return DONE;
    if (!(status & wait->error_bits))
        return BUSY;
    return (get(host, wait->address) ^ wait->data) & DQ7 ? FAILED : DONE;
}

static enum outcome poll_dq6(const struct host *host, const struct wait *wait)
{
    uint16_t first = get(host, wait->address);
    const uint16_t second = get(host, wait->address);

    if (!((first ^ second) & DQ6))
        return DONE;
    if (!(second & wait->error_bits))
        return BUSY;
    first = get(host, wait->address);
    return (first ^ get(host, wait->address)) & DQ6 ? FAILED : DONE;
}

static enum outcome poll_sr7(const struct host *host, const struct wait *wait)
{
    if (host->way == BY_TOGGLE_BIT)
        put(host, wait->address, 0x70);
    const uint16_t status = get(host, wait->address);
    return !(status & SR7) ? BUSY : status & SR_ERRORS ? FAILED : DONE;
}

/* RY/BY# never tells of a failure, so even a host that watches it reads status in the end. */
static enum outcome look(const struct host *host, const struct wait *wait, bool is_late)
{
    const bool is_ready = host->way == BY_READY_PIN && norsim_is_ready(host->device);

    if (host->way >= BY_READY_PIN && !is_ready && !is_late)
        return BUSY;
    if (is_intel(host->part))
        return poll_sr7(host, wait);
    if (is_ready && !nor_part_has(host->part, NOR_QUIRK_ERRORS_RELEASE_READY))
        return DONE;
    return host->way == BY_DATA_POLLING ? poll_dq7(host, wait) : poll_dq6(host, wait);
}

static void restart(struct host *host)
{
    if (nor_part_has(host->part, NOR_HAS_RESET_PIN))
        norsim_reset(host->device);
    else
        norsim_power_cycle(host->device);
    host->was_restarted = true;
}

static void clear_failure(const struct host *host, const struct wait *wait)
{
    if (is_intel(host->part))
        put(host, wait->address, 0x50);
    else if (wait->error_bits & DQ1)
        put_command(host, 0xF0);
    else
        put(host, wait->address, 0xF0);
    norsim_wait(host->device, (uint64_t)host->part->times.abort_ps);
}

/* The last look comes just as the limit is reached, which is the soonest that a host may give up.
 */
static bool wait_for(struct host *host, const struct wait *wait, uint64_t limit_ps)
{
    const uint64_t deadline_ps = norsim_now(host->device) + limit_ps;
    enum outcome outcome = BUSY;

    if (host->way == BY_READY_PIN)
        pause_us(host, 1); /* tBUSY */
    for (bool is_late = false; outcome == BUSY && !is_late;) {
        is_late = norsim_now(host->device) >= deadline_ps;
        outcome = look(host, wait, is_late);
        const uint64_t now_ps = norsim_now(host->device);
        if (outcome == BUSY && now_ps < deadline_ps)
            norsim_wait(host->device, deadline_ps - now_ps < limit_ps / 20 ? deadline_ps - now_ps
                                                                           : limit_ps / 20);
    }
    if (outcome == BUSY)
        restart(host);
    else if (outcome == FAILED)
        clear_failure(host, wait);
    else
        norsim_wait(host->device, (uint64_t)host->part->times.settle_ps);
    return outcome == DONE;
}

bool await(struct host *host, uint32_t address, uint16_t data, uint64_t limit_ps)
{
    const uint16_t error_bits = nor_part_has(host->part, NOR_QUIRK_NO_DQ5) ? 0 : DQ5;

    return wait_for(host, &(struct wait){address, data, error_bits}, limit_ps);
}

bool await_buffer(struct host *host, uint32_t address, uint16_t data)
{
    return wait_for(host, &(struct wait){address, data, DQ5 | DQ1},
                    (uint64_t)host->part->times.buffer_program.maximum_ps);
}

/* ---- Running the charts ---- */

static const struct {
    const char *option;
    unsigned strikes;
} faults[] = {
    {"", 0},
    {"inject=program-fail", PROGRAMS},
    {"inject=program-hang", PROGRAMS},
    {"inject=erase-fail", ERASES},
    {"inject=erase-hang", ERASES},
};

static void follow_once(struct host host, const struct flow_chart *chart, size_t fault,
                        uint64_t seed)
{
    static const char *const speeds[] = {"typ", "max", "random"};
    char options[200];
    inbox box;

    (void)snprintf(options, sizeof options,
                   "strict=yes undefined=random seed=%ju busy=%s races=%s %s %s", (uintmax_t)seed,
                   speeds[seed % COUNT_OF(speeds)], seed / 8 % 2 ? "yes" : "no",
                   faults[fault].option, chart->options ? chart->options : "");
    host.device = open_device(&box, host.part->name, options);
    if (host.in_byte_mode)
        norsim_set_pin(host.device, NORSIM_BYTE_N, false);

    const bool missed_the_fault = faults[fault].strikes && chart->follow(&host);
    host.attempt = faults[fault].strikes ? 1 : 0;
    host.was_restarted = false;
    const bool succeeded = chart->follow(&host);
    const bool passed = norsim_finish(host.device, 0);
    norsim_close(host.device);
    if (missed_the_fault || !succeeded || !passed || inbox_problems(&box) > 0)
        fail_msg("%s, %s, way %d, %u-byte bus, %s: %s", host.part->name, chart->name, (int)host.way,
                 host.location_bytes, options,
                 inbox_problems(&box) ? box.problem.line : "the chart came to the wrong end");
}

/* The seed picks the width and the way of waiting, so eight seeds in a row try them all. */
void follow_flow_charts(const struct part *part, uint64_t seed, const struct flow_chart *charts,
                        size_t count)
{
    struct host host = {.part = part, .way = (enum way_to_wait)(seed % WAYS_TO_WAIT)};

    if (host.way == BY_READY_PIN && !nor_part_has(part, NOR_HAS_READY_PIN))
        host.way = BY_TIMER;
    host.in_byte_mode = nor_part_has(part, NOR_HAS_BYTE_PIN) && seed / WAYS_TO_WAIT % 2;
    host.location_bytes = host.in_byte_mode ? 1 : bus_bytes(part);
    host.erased = host.location_bytes == 1 ? 0xFF : 0xFFFF;
    for (const struct flow_chart *chart = charts; chart < charts + count; chart++)
        for (size_t fault = 0; fault < COUNT_OF(faults); fault++)
            if (nor_part_has(part, chart->needs) && !(faults[fault].strikes & ~chart->operations))
                follow_once(host, chart, fault, seed);
}
