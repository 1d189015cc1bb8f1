#include "support/traffic.h"

#include <stdlib.h>

#include "support/unit.h"

#define EVERY_DQ 0xFFFF
#define A_MINUS_1 0x8000

static uint32_t sector_address(const struct part *part, uint32_t sector)
{
    const struct region *region = part->sectors.list;
    uint32_t start = 0;

    for (; sector >= region->count; region++) {
        start += region->count * region->size;
        sector -= region->count;
    }
    return (start + sector * region->size) / bus_bytes(part);
}

uint32_t hot_address(const struct part *part, unsigned sector, unsigned offset)
{
    /* The first two share a bank and a die, and the others lie in other banks or dies, if any. */
    static const unsigned thirty_seconds[HOT_SECTORS] = {1, 2, 9, 30};
    const uint32_t scaled = part->sector_count * thirty_seconds[sector] / 32;

    assert_true(part->sector_count >= HOT_SECTORS);
    return sector_address(part, scaled > sector ? scaled : sector) + offset;
}

uint16_t peek_hot_cell(norsim_device *device, const struct part *part, unsigned cell)
{
    const uint32_t address = hot_address(part, cell / HOT_ADDRESSES, cell % HOT_ADDRESSES);

    return bus_bytes(part) == 1 ? norsim_peek8(device, address) : norsim_peek16(device, address);
}

static bool has(const traffic *t, nor_traits traits)
{
    return nor_part_has(t->part, traits);
}

uint32_t traffic_pick_address(traffic *t)
{
    const unsigned sector = rng_below(&t->rng, HOT_SECTORS);

    return hot_address(t->part, sector, rng_below(&t->rng, HOT_ADDRESSES));
}

traffic traffic_for(const struct part *part, uint64_t seed, bool reckless)
{
    return (traffic){
        .part = part,
        .rng = {seed},
        .reckless = reckless,
        .pins = {.high = NORSIM_IDLE, .dq_unknown = EVERY_DQ, .dq_floating = EVERY_DQ},
    };
}

void traffic_free(traffic *t)
{
    free(t->instants);
}

/* The instant at the present time, holding the present pins. */
static instant *this_instant(traffic *t)
{
    if (t->count == 0 || t->instants[t->count - 1].time_ps != t->now_ps) {
        if (t->count == t->capacity) {
            t->capacity = 2 * t->capacity + 1024;
            t->instants = realloc(t->instants, t->capacity * sizeof *t->instants);
            assert_non_null(t->instants);
        }
        t->instants[t->count++] = (instant){.time_ps = t->now_ps};
    }
    t->instants[t->count - 1].pins = t->pins;
    return &t->instants[t->count - 1];
}

void traffic_wait(traffic *t, uint64_t duration_ps)
{
    this_instant(t);
    t->now_ps += duration_ps;
}

/* Waits at least `needed_ns`; or, when reckless, now and then for less. */
static void hold(traffic *t, unsigned needed_ns)
{
    unsigned ns = needed_ns + (rng_one_in(&t->rng, 2) ? 0 : rng_below(&t->rng, 40));

    if (t->reckless && rng_one_in(&t->rng, 12))
        ns = rng_one_in(&t->rng, 2) ? 0 : rng_below(&t->rng, needed_ns + 1);
    traffic_wait(t, ns * NORSIM_NS);
}

/* The part's own value of a timing parameter, or `at_least_ns` if that is more. */
static unsigned limit_ns(const traffic *t, enum timing_parameter parameter, unsigned at_least_ns)
{
    const unsigned ns = (unsigned)((t->part->ac[parameter].ps + NOR_NS - 1) / NOR_NS);

    return ns > at_least_ns ? ns : at_least_ns;
}

static void lower(traffic *t, unsigned pins)
{
    t->pins.high &= ~pins;
}

static void lift(traffic *t, unsigned pins)
{
    t->pins.high |= pins;
}

/* The line of DQ that carries an address bit, or 0. */
static uint16_t a_minus_1(const traffic *t)
{
    return t->in_byte_mode && !has(t, NOR_HAS_BYTE_SELECT_A0) ? A_MINUS_1 : 0;
}

void traffic_set_address(traffic *t, uint32_t address)
{
    t->pins.address = address << has(t, NOR_HAS_BYTE_SELECT_A0) >> t->in_byte_mode;
    t->pins.dq = (t->pins.dq & ~a_minus_1(t)) | (address & 1 ? a_minus_1(t) : 0);
    t->pins.address_unknown = 0;
    if (has(t, NOR_HAS_MULTIPLEXED_BUS)) {
        t->pins.dq = (uint16_t)address;
        t->pins.dq_unknown = t->pins.dq_floating = 0;
    }
}

static void release_dq(traffic *t)
{
    t->pins.dq_unknown = t->pins.dq_floating = EVERY_DQ & ~a_minus_1(t);
}

static void drive_dq(traffic *t, uint16_t data)
{
    const uint16_t lines = t->in_byte_mode ? 0xFF : EVERY_DQ;

    t->pins.dq = (t->pins.dq & ~lines) | (data & lines);
    t->pins.dq_unknown = t->pins.dq_floating = EVERY_DQ & ~lines & ~a_minus_1(t);
}

void traffic_enter_byte_mode(traffic *t)
{
    t->in_byte_mode = true;
    lower(t, NORSIM_BYTE_N);
    release_dq(t);
}

static void expect(traffic *t, const uint16_t *expected)
{
    instant *at = this_instant(t);

    at->task = SAMPLE;
    at->has_expectation = expected != NULL;
    at->expected_dq = expected ? *expected : 0;
}

static void call_task(traffic *t, task which, const char *pin, bool on)
{
    instant *at = this_instant(t);

    at->task = which;
    at->task_pin = pin;
    at->task_on = on;
    traffic_wait(t, (1 + rng_below(&t->rng, 60000)) * NORSIM_NS);
}

/* A multiplexed bus needs a pulse of ADV#, and other buses with that pin may have one. */
static void latch_address(traffic *t)
{
    if (!has(t, NOR_HAS_WAIT) || (!has(t, NOR_HAS_MULTIPLEXED_BUS) && rng_one_in(&t->rng, 2)))
        return;
    hold(t, 10);
    lift(t, NORSIM_AVD_N);
    hold(t, 10);
    release_dq(t);
}

/* The waits here and in the reads suit the slowest part. */
void traffic_write(traffic *t, uint32_t address, uint16_t data)
{
    /* A burst part is selected before its write pulse, so that it can latch the address. */
    const bool by_ce = !has(t, NOR_HAS_BURST) && rng_one_in(&t->rng, 3);
    const unsigned strobe = by_ce ? NORSIM_CE_N : NORSIM_WE_N;

    lower(t, (by_ce ? NORSIM_WE_N : NORSIM_CE_N) | NORSIM_AVD_N);
    traffic_set_address(t, address);
    hold(t, has(t, NOR_HAS_BURST) ? 5 : 0);
    latch_address(t);
    lower(t, strobe);
    drive_dq(t, data);
    hold(t, 100);
    lift(t, strobe);
    hold(t, 0);
    lift(t, NORSIM_CE_N | NORSIM_WE_N | NORSIM_AVD_N);
    release_dq(t);
    hold(t, 60);
}

static uint32_t die_of(const traffic *t, uint32_t address)
{
    return die_start(t->part, address >> t->in_byte_mode) << t->in_byte_mode;
}

/* In byte mode, the pattern of ones and zeros goes on into A-1. */
static uint32_t unlock_address(const traffic *t, unsigned cycle)
{
    const uint32_t word = t->part->unlock_addresses[cycle];

    return t->in_byte_mode ? word << 1 | cycle : word;
}

static void unlock(traffic *t, uint32_t address)
{
    if (is_intel(t->part))
        return;
    traffic_write(t, die_of(t, address) + unlock_address(t, 0), 0xAA);
    traffic_write(t, die_of(t, address) + unlock_address(t, 1), 0x55);
}

void traffic_command(traffic *t, uint32_t high_address, uint8_t command)
{
    const uint32_t high_word = high_address >> t->in_byte_mode & ~t->part->unlock_bits;

    unlock(t, high_address);
    traffic_write(t, high_word << t->in_byte_mode | unlock_address(t, 0), command);
}

static void unlock_block(traffic *t, uint32_t address)
{
    if (!has(t, NOR_HAS_INSTANT_LOCKS))
        return;
    traffic_write(t, address, 0x60);
    traffic_write(t, address, 0xD0);
}

void traffic_program(traffic *t, uint32_t address, uint16_t data)
{
    const bool has_10h = !has(t, NOR_HAS_REGIONS) && !has(t, NOR_QUIRK_NO_10H);

    unlock_block(t, address);
    if (is_intel(t->part))
        traffic_write(t, address, has_10h && rng_one_in(&t->rng, 4) ? 0x10 : program_code(t->part));
    else
        traffic_command(t, die_of(t, address), 0xA0);
    traffic_write(t, address, data);
}

void traffic_buffer_program(traffic *t, uint32_t address, const uint16_t *data, unsigned words)
{
    unlock_block(t, address);
    unlock(t, address);
    traffic_write(t, address, is_intel(t->part) ? buffer_code(t->part) : 0x25);
    traffic_write(t, address, (uint16_t)(words - 1));
    for (unsigned i = 0; i < words; i++)
        traffic_write(t, address + i, data[i]);
    traffic_write(t, address, is_intel(t->part) ? 0xD0 : 0x29);
}

void traffic_sector_erase(traffic *t, uint32_t address)
{
    unlock_block(t, address);
    if (is_intel(t->part)) {
        traffic_write(t, address, 0x20);
        traffic_write(t, address, 0xD0);
    } else {
        traffic_command(t, die_of(t, address), 0x80);
        unlock(t, address);
        traffic_write(t, address, sector_erase_code(t->part));
    }
}

void traffic_return_to_array(traffic *t, uint32_t address)
{
    traffic_write(t, address, is_intel(t->part) ? 0xFF : 0xF0);
}

void traffic_reset(traffic *t)
{
    if (has(t, NOR_HAS_RESET_PIN)) {
        lower(t, NORSIM_RESET_N);
        hold(t, limit_ns(t, T_RP_BUSY, 500));
        lift(t, NORSIM_RESET_N);
        hold(t, limit_ns(t, T_PLRH, limit_ns(t, T_READY, 20000)) + limit_ns(t, T_RDP, 0) +
                    limit_ns(t, T_PU, 0));
    } else {
        call_task(t, POWER, NULL, false);
        call_task(t, POWER, NULL, true);
        hold(t, limit_ns(t, T_PU, limit_ns(t, T_VCS, 0)));
    }
}

static void start_read(traffic *t, uint32_t address, const uint16_t *expected)
{
    traffic_set_address(t, address);
    lower(t, NORSIM_CE_N | NORSIM_AVD_N);
    hold(t, 0);
    latch_address(t);
    lower(t, NORSIM_OE_N);
    hold(t, 150);
    expect(t, expected);
}

static void end_read(traffic *t)
{
    lift(t, NORSIM_CE_N | NORSIM_OE_N | NORSIM_AVD_N);
    hold(t, 60);
}

void traffic_read(traffic *t, uint32_t address, const uint16_t *expected)
{
    start_read(t, address, expected);
    end_read(t);
}

void traffic_page_read(traffic *t, uint32_t address, const uint16_t *page, unsigned words)
{
    const unsigned page_words = t->part->page_bytes / bus_bytes(t->part) << t->in_byte_mode;
    const uint32_t first = address - address % page_words;

    start_read(t, address, page ? &page[address - first] : NULL);
    while (words-- > 0) {
        const unsigned offset = rng_below(&t->rng, page_words);

        traffic_set_address(t, first + offset);
        hold(t, limit_ns(t, T_PACC, 0));
        expect(t, page ? &page[offset] : NULL);
    }
    end_read(t);
}

void traffic_burst(traffic *t, uint32_t address, unsigned wait_code, const uint16_t *expected,
                   unsigned words)
{
    /* With handshaking, an odd address takes one more clock. */
    const unsigned first_sample = wait_code + 2 + (has(t, NOR_HAS_HANDSHAKE) ? address & 1 : 0);
    const uint64_t half_period_ps = (t->reckless ? 5 + rng_below(&t->rng, 30) : 30) * NORSIM_NS;

    traffic_set_address(t, address);
    lower(t, NORSIM_CE_N | NORSIM_AVD_N | NORSIM_CLK);
    hold(t, 10);
    for (unsigned edge = 0; edge < first_sample + words; edge++) {
        lift(t, NORSIM_CLK);
        if (edge >= first_sample)
            expect(t, expected ? &expected[edge - first_sample] : NULL);
        traffic_wait(t, half_period_ps);
        lower(t, NORSIM_CLK | NORSIM_OE_N);
        lift(t, NORSIM_AVD_N | (t->reckless && rng_one_in(&t->rng, 6) ? NORSIM_OE_N : 0));
        traffic_wait(t, half_period_ps);
    }
    lift(t, NORSIM_CE_N | NORSIM_OE_N);
    hold(t, 60);
}

void traffic_configure(traffic *t, uint16_t word)
{
    traffic_write(t, word, 0x60);
    traffic_write(t, word, 0x03);
}

/* A slow clock runs through the whole burst, and each word waits for the stall to pass. */
void traffic_stalling_burst(traffic *t, uint32_t address, unsigned latency_count,
                            const uint16_t *expected, unsigned words)
{
    enum { LINE_WORDS = 16 };
    const unsigned in_line = LINE_WORDS - address % LINE_WORDS;
    const unsigned stall = in_line < latency_count ? latency_count - in_line : 0;
    const uint64_t half_period_ps = (t->reckless ? 3 + rng_below(&t->rng, 30) : 30) * NORSIM_NS;

    traffic_set_address(t, address);
    lower(t, NORSIM_CE_N | NORSIM_AVD_N | NORSIM_CLK);
    traffic_wait(t, half_period_ps);
    for (unsigned edge = 0, word = 0; word < words; edge++) {
        lift(t, NORSIM_CLK);
        if (edge == latency_count + 1 + word + (word < in_line ? 0 : stall)) {
            expect(t, expected ? &expected[word] : NULL);
            word++;
        }
        traffic_wait(t, half_period_ps);
        lower(t, NORSIM_CLK | NORSIM_OE_N);
        lift(t, NORSIM_AVD_N | (t->reckless && rng_one_in(&t->rng, 6) ? NORSIM_OE_N : 0));
        release_dq(t);
        traffic_wait(t, half_period_ps);
    }
    lift(t, NORSIM_CE_N | NORSIM_OE_N | NORSIM_AVD_N);
    hold(t, 60);
}

/* Mostly command codes. The code that opens every erase stays off DQ7..DQ0 unless it is wanted. */
static uint16_t pick_data(traffic *t, bool with_erase)
{
    static const uint8_t amd[] = {0xAA, 0x55, 0xF0, 0x90, 0x98, 0xA0, 0x20, 0x00, 0x30, 0xB0,
                                  0x10, 0x60, 0x40, 0x68, 0x48, 0x88, 0x38, 0x28, 0xC8, 0x58,
                                  0x78, 0xC0, 0x80, 0x01, 0x25, 0x29, 0xE0, 0x50};
    static const uint8_t intel[] = {0xFF, 0x70, 0x90, 0x98, 0x50, 0x40, 0x10, 0xE8, 0xD0,
                                    0x20, 0xB0, 0x60, 0x01, 0x04, 0xC0, 0xB8, 0x00, 0x03,
                                    0xF0, 0xAA, 0x41, 0xE9, 0x80, 0xBC, 0x2F};
    const uint8_t erase_code = is_intel(t->part) ? 0x20 : 0x80;
    uint16_t data = (uint16_t)rng_next(&t->rng);

    if (!rng_one_in(&t->rng, 3))
        data = is_intel(t->part) ? intel[data % sizeof intel] : amd[data % sizeof amd];
    return !with_erase && (data & 0xFF) == erase_code ? data ^ 1 : data;
}

static uint32_t sparse_bits(traffic *t)
{
    const uint32_t bits = rng_next(&t->rng);

    return rng_one_in(&t->rng, 3) ? bits & rng_next(&t->rng) : 0;
}

static void shake_pins(traffic *t, bool with_erase)
{
    const unsigned control_pins = has(t, NOR_HAS_THREE_ENABLES) ? 12 : 10;

    for (unsigned n = 1 + rng_below(&t->rng, 12); n > 0; n--) {
        t->pins.high ^= rng_next(&t->rng) & (NORSIM_CE_N | NORSIM_OE_N | NORSIM_WE_N | NORSIM_CLK);
        if (rng_one_in(&t->rng, 3))
            t->pins.high ^= 1U << rng_below(&t->rng, control_pins);
        t->pins.unknown = rng_one_in(&t->rng, 6) ? 1U << rng_below(&t->rng, control_pins) : 0;
        traffic_set_address(t, traffic_pick_address(t));
        if (rng_one_in(&t->rng, 2))
            t->pins.address = rng_next(&t->rng);
        t->pins.address_unknown = sparse_bits(t);
        t->pins.dq = pick_data(t, with_erase);
        t->pins.dq_unknown = (uint16_t)sparse_bits(t);
        t->pins.dq_floating = t->pins.dq_unknown & rng_next(&t->rng);
        hold(t, rng_below(&t->rng, 80));
    }
    t->pins.high = NORSIM_IDLE;
    t->pins.unknown = 0;
    release_dq(t);
    hold(t, 60000);
}

/* NULL if the part takes no high voltage. */
static const char *pick_high_voltage_pin(traffic *t)
{
    const char *pins[4];
    unsigned count = 0;

    if (has(t, NOR_HAS_VID_AUTOSELECT)) {
        pins[count++] = "A9";
        pins[count++] = "OE";
    }
    if (has(t, NOR_HAS_TEMPORARY_UNPROTECT))
        pins[count++] = "RESET";
    if (has(t, NOR_HAS_ACC))
        pins[count++] = "ACC";
    if (has(t, NOR_HAS_VPP))
        pins[count++] = "VPP";
    return count > 0 ? pins[rng_below(&t->rng, count)] : NULL;
}

static void visit_high_voltage(traffic *t, bool with_erase)
{
    const char *pin = pick_high_voltage_pin(t);

    if (!pin)
        return;
    call_task(t, HIGH_VOLTAGE, pin, true);
    if (has(t, NOR_HAS_FACTORY_PROGRAM)) {
        const uint32_t first = hot_address(t->part, rng_below(&t->rng, HOT_SECTORS), 0);

        unlock_block(t, first);
        traffic_write(t, first, 0x80);
        traffic_write(t, first, 0xD0);
    }
    for (unsigned n = rng_below(&t->rng, 4); n > 0; n--) {
        const uint32_t address = traffic_pick_address(t);

        traffic_write(t, address, pick_data(t, with_erase));
        traffic_read(t, address, NULL);
    }
    call_task(t, HIGH_VOLTAGE, pin, false);
}

static void random_command(traffic *t, bool with_erase)
{
    const uint32_t high_address = rng_below(&t->rng, address_count(t->part)) & ~0xFFFU;

    traffic_command(t, high_address, (uint8_t)pick_data(t, with_erase));
    for (unsigned n = rng_below(&t->rng, 3); n > 0; n--) {
        const uint32_t address = traffic_pick_address(t);

        traffic_write(t, address, pick_data(t, with_erase));
    }
}

static void random_read(traffic *t)
{
    const uint32_t address = traffic_pick_address(t);

    if (has(t, NOR_HAS_WAIT) && rng_one_in(&t->rng, 2)) {
        const uint16_t edge_bits = has(t, NOR_HAS_CLOCK_EDGE_BIT) ? 0x00C8 : 0;

        if (rng_one_in(&t->rng, 3))
            traffic_configure(t, 0x2002 | (rng_next(&t->rng) & (0x0505 | edge_bits)));
        traffic_stalling_burst(t, address, 4, NULL, rng_below(&t->rng, 12));
    } else if (has(t, NOR_AMD_BURST) && rng_one_in(&t->rng, 2)) {
        if (rng_one_in(&t->rng, 3))
            traffic_command(t, 0x6B000, 0xC0);
        traffic_burst(t, address, 3, NULL, rng_below(&t->rng, 12));
    } else if (has(t, NOR_HAS_PAGE_MODE) && rng_one_in(&t->rng, 2)) {
        traffic_page_read(t, address, NULL, rng_below(&t->rng, 12));
    } else {
        traffic_read(t, address, NULL);
    }
}

/* A buffer that starts at a random address often crosses its page, which is a case of its own. */
static void random_program(traffic *t, uint32_t address, bool with_erase)
{
    uint16_t data[8] = {0};
    const unsigned words = 1 + rng_below(&t->rng, COUNT_OF(data));

    for (unsigned i = 0; i < words; i++)
        data[i] = pick_data(t, with_erase);
    if (t->part->buffer_bytes > 0 && rng_one_in(&t->rng, 3))
        traffic_buffer_program(t, address, data, words);
    else
        traffic_program(t, address, data[0]);
}

static void random_operation(traffic *t, bool with_erase)
{
    const uint32_t address = traffic_pick_address(t);
    const unsigned choice = rng_below(&t->rng, 40);

    if (choice < 8) {
        random_program(t, address, with_erase);
    } else if (choice < 10 && with_erase) {
        traffic_sector_erase(t, address);
    } else if (choice < 13) {
        random_command(t, with_erase);
    } else if (choice < 16) {
        traffic_write(t, address, pick_data(t, with_erase));
    } else if (choice < 19) {
        traffic_return_to_array(t, address);
    } else if (choice < 28) {
        random_read(t);
    } else if (choice < 31) {
        shake_pins(t, with_erase);
    } else if (choice < 36) {
        traffic_wait(t, NORSIM_US << rng_below(&t->rng, 23));
    } else if (choice < 38) {
        traffic_reset(t);
    } else if (choice < 39) {
        visit_high_voltage(t, with_erase);
    } else {
        call_task(t, POWER, NULL, false);
        call_task(t, POWER, NULL, true);
    }
}

void traffic_chaos(traffic *t, unsigned operations, bool with_erase)
{
    while (operations-- > 0)
        random_operation(t, with_erase);
    traffic_wait(t, NORSIM_US);
}

void instant_call_task(const instant *at, norsim_device *device)
{
    if (at->task == SAMPLE)
        norsim_sample(device, at->time_ps);
    else if (at->task == POWER)
        norsim_power(device, at->time_ps, at->task_on);
    else if (at->task == HIGH_VOLTAGE)
        norsim_high_voltage(device, at->time_ps, at->task_pin, at->task_on);
}
