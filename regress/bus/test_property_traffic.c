/* Random traffic against a plain array: legal traffic matches it, and noise only clears bits. */
#include <string.h>

#include "support/inbox.h"
#include "support/traffic.h"
#include "support/unit.h"

enum { SEEDS = 12, OPERATIONS = 250 };

/* Longer than any part takes to suspend, or to enter or leave its ID mode. */
#define SUSPEND_PS (40 * NORSIM_US)

typedef struct reference {
    traffic traffic;
    uint16_t cells[HOT_SECTORS][HOT_ADDRESSES];
} reference;

static unsigned pick(reference *r, unsigned bound)
{
    return rng_below(&r->traffic.rng, bound);
}

static bool has(const reference *r, nor_traits traits)
{
    return nor_part_has(r->traffic.part, traits);
}

static uint32_t address_of(const reference *r, unsigned sector, unsigned offset)
{
    return hot_address(r->traffic.part, sector, offset);
}

static void blank_sector(reference *r, unsigned sector)
{
    for (unsigned offset = 0; offset < HOT_ADDRESSES; offset++)
        r->cells[sector][offset] = erased_word(r->traffic.part);
}

static void read_back(reference *r, unsigned sector)
{
    const unsigned offset = pick(r, HOT_ADDRESSES);

    traffic_read(&r->traffic, address_of(r, sector, offset), &r->cells[sector][offset]);
}

/* Takes some more bits from a cell of the reference, and returns the data that does so. */
static uint16_t clear_some_bits(reference *r, unsigned sector, unsigned offset)
{
    return r->cells[sector][offset] &= rng_next(&r->traffic.rng);
}

/* The hot addresses of a sector lie in one programming region, on a part that has those. */
static bool half_holds_data(const reference *r, unsigned sector, bool b_half)
{
    for (unsigned offset = 0; offset < HOT_ADDRESSES && has(r, NOR_HAS_REGIONS); offset++)
        if (is_in_b_half(r->traffic.part, offset) == b_half && r->cells[sector][offset] != 0xFFFF)
            return true;
    return false;
}

/* An Intel part goes on showing its status until it is told otherwise. */
static void wait_for_array(reference *r, uint32_t address, uint64_t duration_ps)
{
    traffic_wait(&r->traffic, duration_ps);
    if (is_intel(r->traffic.part))
        traffic_return_to_array(&r->traffic, address);
}

static void poll_a_program(reference *r, uint32_t address)
{
    for (unsigned polls = pick(r, 3); polls > 0; polls--)
        traffic_read(&r->traffic, address, NULL);
    wait_for_array(r, address, LONGEST_PROGRAM_PS);
}

static void program(reference *r, unsigned sector)
{
    unsigned offset = pick(r, HOT_ADDRESSES);

    offset -= is_in_b_half(r->traffic.part, offset) ? 8 : 0;
    if (!half_holds_data(r, sector, true))
        traffic_program(&r->traffic, address_of(r, sector, offset),
                        clear_some_bits(r, sector, offset));
    poll_a_program(r, address_of(r, sector, offset));
}

static void program_in_fast_mode(reference *r, unsigned sector)
{
    const struct part *part = r->traffic.part;
    const uint32_t in_bank = address_of(r, sector, 0) & ~part->unlock_bits;
    const uint32_t die = die_start(part, in_bank);

    traffic_command(&r->traffic, has(r, NOR_QUIRK_BYPASS_IN_ONE_BANK) ? in_bank : die, 0x20);
    for (unsigned words = pick(r, 4); words > 0; words--) {
        const unsigned offset = pick(r, HOT_ADDRESSES);
        const uint32_t address = address_of(r, sector, offset);

        traffic_write(&r->traffic, die, 0xA0);
        traffic_write(&r->traffic, address, clear_some_bits(r, sector, offset));
        poll_a_program(r, address);
    }
    traffic_write(&r->traffic, die, 0x90);
    traffic_write(&r->traffic, die, 0x00);
}

/* The words stay within one aligned buffer. */
static void program_a_buffer(reference *r, unsigned sector)
{
    const unsigned capacity = r->traffic.part->buffer_bytes / bus_bytes(r->traffic.part);
    const unsigned span = capacity < HOT_ADDRESSES ? capacity : HOT_ADDRESSES;
    const unsigned first = pick(r, HOT_ADDRESSES);
    const unsigned words = 1 + pick(r, span - first % span);
    const bool is_in_control_mode = half_holds_data(r, sector, false);

    if (half_holds_data(r, sector, true))
        return;
    for (unsigned i = 0; i < words; i++)
        if (!is_in_control_mode || !is_in_b_half(r->traffic.part, first + i))
            clear_some_bits(r, sector, first + i);
    traffic_buffer_program(&r->traffic, address_of(r, sector, first), &r->cells[sector][first],
                           words);
    poll_a_program(r, address_of(r, sector, first + words - 1));
}

/* Where the part has an erase window, a second sector joins the first. */
static void erase(reference *r, unsigned sector)
{
    traffic_sector_erase(&r->traffic, address_of(r, sector, 5));
    blank_sector(r, sector);
    if (has(r, NOR_HAS_ERASE_WINDOW)) {
        const unsigned second = r->traffic.part->dies > 1 ? sector : pick(r, HOT_SECTORS);

        traffic_write(&r->traffic, address_of(r, second, 0), 0x30);
        blank_sector(r, second);
    }
    wait_for_array(r, address_of(r, sector, 0), LONGEST_ERASE_PS);
}

static void erase_with_a_suspend(reference *r, unsigned sector)
{
    const unsigned other = (sector + 1 + pick(r, HOT_SECTORS - 1)) % HOT_SECTORS;
    const uint32_t address = address_of(r, sector, 0);
    const uint64_t half_an_erase_ps = (uint64_t)r->traffic.part->times.sector_erase.typical_ps / 2;

    if (has(r, NOR_QUIRK_ERASE_SKIPS_BLANK))
        program(r, sector);
    traffic_sector_erase(&r->traffic, address);
    traffic_wait(&r->traffic, (NORSIM_US << pick(r, 18)) % half_an_erase_ps);
    traffic_write(&r->traffic, address, 0xB0);
    traffic_wait(&r->traffic, SUSPEND_PS);
    program(r, other);
    read_back(r, other);
    traffic_write(&r->traffic, address, is_intel(r->traffic.part) ? 0xD0 : 0x30);
    wait_for_array(r, address, LONGEST_ERASE_PS);
    blank_sector(r, sector);
}

static void identify(reference *r, unsigned sector)
{
    const struct part *part = r->traffic.part;
    const uint16_t maker_id = (uint16_t)part->manufacturer_id;
    const uint32_t in_sector = address_of(r, sector, 0);
    const uint32_t address =
        is_intel(part) ? in_sector - in_sector % partition_words(part) : in_sector & ~part->id_bits;

    traffic_command(&r->traffic, address, 0x90);
    traffic_wait(&r->traffic, (uint64_t)part->ac[T_IDA].ps);
    traffic_read(&r->traffic, address, &maker_id);
    traffic_return_to_array(&r->traffic, address);
    traffic_wait(&r->traffic, SUSPEND_PS);
}

static void read_a_page(reference *r, unsigned sector)
{
    const unsigned page_words = r->traffic.part->page_bytes / bus_bytes(r->traffic.part);
    const unsigned offset = pick(r, HOT_ADDRESSES);

    assert_true(page_words <= HOT_ADDRESSES);
    traffic_page_read(&r->traffic, address_of(r, sector, offset),
                      &r->cells[sector][offset - offset % page_words], pick(r, 12));
}

static void read_a_burst(reference *r, unsigned sector)
{
    const unsigned length_code = 1 + pick(r, 3);
    const unsigned wait_code = pick(r, 6);
    const unsigned group = 4U << length_code;
    const unsigned start = pick(r, HOT_ADDRESSES);
    const unsigned words = 1 + pick(r, 40);
    uint16_t expected[40];

    for (unsigned i = 0; i < words; i++)
        expected[i] = r->cells[sector][start / group * group + (start + i) % group];
    traffic_command(&r->traffic, 0x60000 | length_code << 15 | wait_code << 12, 0xC0);
    traffic_burst(&r->traffic, address_of(r, sector, start), wait_code, expected, words);
    traffic_command(&r->traffic, 0xE8000, 0xC0);
}

static void read_a_stalling_burst(reference *r, unsigned sector)
{
    const unsigned count = 3 + pick(r, 12);
    const unsigned start = pick(r, HOT_ADDRESSES);
    const uint16_t rising_edge = has(r, NOR_HAS_CLOCK_EDGE_BIT) ? 0x00C0 : 0;

    traffic_configure(&r->traffic, (uint16_t)(count << 11 | pick(r, 2) << 8 | rising_edge | 7));
    traffic_stalling_burst(&r->traffic, address_of(r, sector, start), count,
                           &r->cells[sector][start], 1 + pick(r, HOT_ADDRESSES - start));
    traffic_configure(&r->traffic, 0x8000);
}

static void legal_operation(reference *r)
{
    const unsigned sector = pick(r, HOT_SECTORS);
    const unsigned choice = pick(r, 40);

    if (choice < 4 && r->traffic.part->buffer_bytes > 0)
        program_a_buffer(r, sector);
    else if (choice < 14)
        program(r, sector);
    else if (choice < 17 && has(r, NOR_HAS_BYPASS))
        program_in_fast_mode(r, sector);
    else if (choice == 17)
        erase(r, sector);
    else if (choice == 18 && has(r, NOR_HAS_ERASE_SUSPEND))
        erase_with_a_suspend(r, sector);
    else if (choice == 19)
        identify(r, sector);
    else if (choice == 20)
        traffic_reset(&r->traffic);
    else if (choice < 28 && has(r, NOR_HAS_WAIT))
        read_a_stalling_burst(r, sector);
    else if (choice < 28 && has(r, NOR_HAS_BURST))
        read_a_burst(r, sector);
    else if (choice < 34 && has(r, NOR_HAS_PAGE_MODE))
        read_a_page(r, sector);
    else
        read_back(r, sector);
}

static void play_and_check_reads(const traffic *t, norsim_device *device)
{
    for (const instant *at = t->instants; at < t->instants + t->count; at++) {
        const norsim_outputs *out = norsim_advance(device, at->time_ps);

        if (at->has_expectation &&
            (!out->dq_valid || (out->dq & out->dq_driven) != at->expected_dq))
            fail_msg("%s at %ju ps: read %04X, not %04X", t->part->name, (uintmax_t)at->time_ps,
                     out->dq, at->expected_dq);
        norsim_set_pins(device, at->time_ps, &at->pins);
        instant_call_task(at, device);
    }
    norsim_finish(device, t->now_ps);
}

static uint64_t times_measured(const norsim_device *device, const char *limit)
{
    norsim_margin margin;

    for (size_t i = 0; norsim_get_margin(device, i, &margin); i++)
        if (strcmp(margin.name, limit) == 0)
            return margin.count;
    return 0;
}

static void check_legal_traffic(const struct part *part, uint64_t seed)
{
    reference r = {.traffic = traffic_for(part, seed, false)};
    inbox box;
    norsim_device *device = open_device(&box, part->name, "busy=random");

    for (unsigned sector = 0; sector < HOT_SECTORS; sector++)
        blank_sector(&r, sector);
    for (unsigned i = 0; i < OPERATIONS; i++)
        legal_operation(&r);
    traffic_wait(&r.traffic, NORSIM_US);
    play_and_check_reads(&r.traffic, device);
    assert_quiet(&box);
    assert_int_equal(times_measured(device, "tPACC") > 0, has(&r, NOR_HAS_PAGE_MODE));
    for (unsigned cell = 0; cell < HOT_SECTORS * HOT_ADDRESSES; cell++)
        assert_int_equal(peek_hot_cell(device, part, cell),
                         r.cells[cell / HOT_ADDRESSES][cell % HOT_ADDRESSES]);
    norsim_close(device);
    traffic_free(&r.traffic);
}

TEST(legal_traffic_is_quiet_and_matches_a_plain_array)
{
    for_every_part(SEEDS, check_legal_traffic);
}

/* Returns how many cells have lost a bit since `known`, and brings it up to date. */
static unsigned check_no_bit_rose(norsim_device *device, const struct part *part, uint16_t *known)
{
    unsigned changed = 0;

    for (unsigned cell = 0; cell < HOT_SECTORS * HOT_ADDRESSES; cell++) {
        const uint16_t value = peek_hot_cell(device, part, cell);

        assert_int_equal(value & ~known[cell], 0);
        changed += value != known[cell];
        known[cell] = value;
    }
    return changed;
}

static void check_noise(const struct part *part, uint64_t seed)
{
    traffic t = traffic_for(part, seed, true);
    inbox box;
    norsim_device *device = open_device(&box, part->name, seed & 1 ? "overwrite=silent" : "");
    uint16_t known[HOT_SECTORS * HOT_ADDRESSES];
    unsigned changed = 0;

    memset(known, 0xFF, sizeof known);
    check_no_bit_rose(device, part, known);
    traffic_chaos(&t, 4 * OPERATIONS, false);
    for (size_t i = 0; i < t.count; i++) {
        norsim_set_pins(device, t.instants[i].time_ps, &t.instants[i].pins);
        instant_call_task(&t.instants[i], device);
        if (i % 32 == 0)
            changed += check_no_bit_rose(device, part, known);
    }
    assert_true(changed > 0);
    norsim_close(device);
    traffic_free(&t);
}

TEST(noise_never_turns_a_zero_into_a_one_without_an_erase)
{
    for_every_part(SEEDS, check_noise);
}

static void check_reset_after_noise(const struct part *part, uint64_t seed)
{
    traffic t = traffic_for(part, seed, true);
    inbox box;
    norsim_device *device = open_device(&box, part->name, "");

    traffic_chaos(&t, OPERATIONS, true);
    t.reckless = false;
    traffic_reset(&t);
    for (const instant *at = t.instants; at < t.instants + t.count; at++) {
        norsim_set_pins(device, at->time_ps, &at->pins);
        instant_call_task(at, device);
    }
    norsim_advance(device, t.now_ps);
    for (unsigned cell = 0; cell < HOT_ADDRESSES; cell++)
        assert_int_equal(norsim_read(device, hot_address(part, 0, cell)),
                         peek_hot_cell(device, part, cell));
    norsim_close(device);
    traffic_free(&t);
}

TEST(a_reset_makes_the_array_readable_after_any_noise)
{
    for_every_part(SEEDS, check_reset_after_noise);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(legal_traffic_is_quiet_and_matches_a_plain_array),
        cmocka_unit_test(noise_never_turns_a_zero_into_a_one_without_an_erase),
        cmocka_unit_test(a_reset_makes_the_array_readable_after_any_noise),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
