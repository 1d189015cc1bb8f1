/* The bus-level API, as a flash driver on the host uses it. */
#include <stdio.h>

#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/unit.h"

typedef void scenario(norsim_device *device, const struct part *part);

static void run_quietly(const struct part *part, const char *options, scenario *run)
{
    inbox box;
    norsim_device *device = open_device(&box, part->name, options);

    run(device, part);
    assert_true(norsim_finish(device, norsim_now(device)));
    assert_quiet(&box);
    norsim_close(device);
}

static void on_parts_with(nor_traits traits, const char *options, scenario *run)
{
    for (size_t i = 0; builtin_part(i); i++)
        if (nor_part_has(builtin_part(i), traits))
            run_quietly(builtin_part(i), options, run);
}

static void on_every_part(const char *options, scenario *run)
{
    for (size_t i = 0; builtin_part(i); i++)
        run_quietly(builtin_part(i), options, run);
}

static void identify(norsim_device *device, const struct part *part)
{
    send_command(device, 0x90);
    assert_int_equal(norsim_read(device, 0), part->manufacturer_id);
    assert_int_equal(norsim_read(device, 1), part->device_id.words[0]);
    return_to_array(device);
    assert_int_equal(norsim_read(device, 0), erased_word(part));
}

TEST(every_part_identifies_itself)
{
    for (const part_facts *typed = parts; typed < parts + PART_COUNT; typed++) {
        assert_int_equal(builtin_named(typed->name)->manufacturer_id, typed->family->maker_id);
        assert_int_equal(builtin_named(typed->name)->device_id.words[0], typed->device_id);
    }
    on_every_part("", identify);
}

static void program_and_erase_the_top(norsim_device *device, const struct part *part)
{
    const uint32_t last = address_count(part) - 1;
    const uint16_t data = 0xA55A & erased_word(part);

    assert_true(program(device, last, data));
    assert_int_equal(norsim_read(device, last), data);
    assert_int_equal(norsim_read(device, last - 1), erased_word(part));
    assert_true(erase_sector(device, last));
    assert_int_equal(norsim_read(device, last), erased_word(part));
}

TEST(every_part_programs_and_erases_its_last_address)
{
    on_every_part("", program_and_erase_the_top);
}

static void fill_the_last_buffer(norsim_device *device, const struct part *part)
{
    const unsigned words = part->buffer_bytes / bus_bytes(part);
    const uint32_t first = address_count(part) - words;
    uint16_t data[512];

    assert_true(words <= COUNT_OF(data));
    for (unsigned i = 0; i < words; i++)
        data[i] = (uint16_t)(0x1234 + 0x101 * i) & erased_word(part);
    assert_true(program_buffer(device, first, data, words));
    assert_int_equal(norsim_read(device, first - 1), erased_word(part));
    for (unsigned i = 0; i < words; i++)
        assert_int_equal(norsim_read(device, first + i), data[i]);
}

TEST(every_write_buffer_programs_all_its_words)
{
    for (size_t i = 0; builtin_part(i); i++)
        if (builtin_part(i)->buffer_bytes > 0)
            run_quietly(builtin_part(i), "", fill_the_last_buffer);
}

TEST(cycles_stay_legal_when_timing_parameters_are_overridden)
{
    for (size_t i = 0; builtin_part(i); i++) {
        const struct part *part = builtin_part(i);
        char options[200];

        snprintf(options, sizeof options, "%s %s %s",
                 "tACC=400ns tOE=300ns tWP=200ns tWPH=150ns tDS=220ns tDH=40ns tCS=25ns tCH=35ns",
                 is_intel(part) ? "tAVWH=280ns tWHAX=50ns tWHGL=70ns"
                                : "tAS=30ns tAH=250ns tOEH=70ns",
                 part->ac[T_WC].listed ? "tWC=900ns" : "");
        run_quietly(part, options, program_and_erase_the_top);
    }
}

static void poll_by_toggle_bit(norsim_device *device, const struct part *part)
{
    unsigned polls = 0;
    uint16_t previous;
    uint16_t latest;

    start_program(device, 0x100, 0x12);
    latest = norsim_read(device, 0x100);
    assert_int_equal(latest & DQ7, DQ7);
    do {
        previous = latest;
        latest = norsim_read(device, 0x100);
    } while (((previous ^ latest) & DQ6) && ++polls < 5000);
    assert_in_range(polls, 10, 4999);
    norsim_wait(device, (uint64_t)part->times.settle_ps);
    assert_int_equal(norsim_read(device, 0x100), 0x12);
}

static void poll_the_status_register(norsim_device *device, const struct part *part)
{
    unsigned polls = 0;

    (void)part;
    start_program(device, 0x100, 0x12);
    while (!(norsim_read(device, 0x100) & DQ7) && polls < 2000)
        polls++;
    assert_in_range(polls, 10, 1999);
    return_to_array(device);
    assert_int_equal(norsim_read(device, 0x100), 0x12);
}

TEST(polling_alone_moves_time_to_the_end_of_a_program)
{
    on_parts_with(NOR_SET_AMD, "", poll_by_toggle_bit);
    on_parts_with(NOR_SET_INTEL, "", poll_the_status_register);
}

static void time_a_read(norsim_device *device, const struct part *part)
{
    const uint64_t start_ps = norsim_now(device);
    const uint64_t access_ps = (uint64_t)part->ac[T_ACC].ps;

    norsim_read(device, 7);
    assert_in_range(norsim_now(device) - start_ps, access_ps, 4 * access_ps);
}

TEST(a_read_takes_at_least_the_access_time)
{
    on_every_part("", time_a_read);
}

static void wait_for_less_than_an_erase(norsim_device *device, const struct part *part)
{
    const uint64_t typical_ps =
        (uint64_t)nor_part_erase_time(part, norsim_sector_size(device, 0)).typical_ps;
    const uint64_t command_ps = norsim_now(device);
    uint64_t start_ps;

    norsim_poke8(device, 0, 0); /* or some parts would skip the erase */
    start_sector_erase(device, 0);
    start_ps = norsim_now(device);
    assert_false(norsim_wait_ready(device, typical_ps / 5));
    assert_int_equal(norsim_now(device) - start_ps, typical_ps / 5);
    assert_true(norsim_wait_ready(device, NORSIM_NEVER));
    /* Programming the sector to zeros comes on top on some parts. */
    assert_in_range(norsim_now(device) - command_ps, typical_ps, 2 * NORSIM_S);
}

TEST(wait_ready_stops_at_its_limit_or_at_the_end)
{
    on_every_part("", wait_for_less_than_an_erase);
}

static void wait_while_idle(norsim_device *device, const struct part *part)
{
    (void)part;
    norsim_wait(device, 12345);
    assert_int_equal(norsim_now(device), 12345);
    assert_true(norsim_wait_ready(device, NORSIM_S));
    assert_int_equal(norsim_now(device), 12345);
}

TEST(wait_moves_time_exactly_and_an_idle_part_is_ready_at_once)
{
    on_every_part("", wait_while_idle);
}

static void reset_out_of_autoselect(norsim_device *device, const struct part *part)
{
    send_command(device, 0x90);
    norsim_set_pin(device, NORSIM_RESET_N, false);
    norsim_wait(device, 500 * NORSIM_NS);
    norsim_set_pin(device, NORSIM_RESET_N, true);
    norsim_wait(device, 500 * NORSIM_NS);
    assert_int_equal(norsim_read(device, 0), erased_word(part));
}

TEST(the_reset_pin_returns_every_part_to_its_array)
{
    on_parts_with(NOR_HAS_RESET_PIN, "", reset_out_of_autoselect);
}

/* Plain reads of the array take a fast path, which must stand back for all of tRDP. */
TEST(the_wait_after_deep_power_down_is_left_to_the_driver)
{
    inbox box;
    norsim_device *device = open_device(&box, "MX29GL256FH-90", "");

    send_command(device, 0xB9);
    norsim_wait(device, 20 * NORSIM_US);
    norsim_write(device, 0, 0xAB);
    for (size_t early_reads = 1; early_reads <= 3; early_reads++) {
        norsim_wait(device, 60 * NORSIM_US);
        assert_int_not_equal(norsim_read(device, 0), 0xFFFF);
        assert_int_equal(inbox_problems(&box), early_reads);
        assert_string_equal(box.problem.id, "tRDP");
    }
    norsim_wait(device, 20 * NORSIM_US);
    assert_int_equal(norsim_read(device, 0), 0xFFFF);
    assert_int_equal(inbox_problems(&box), 3);
    norsim_close(device);
}

static void use_byte_mode(norsim_device *device, const struct part *part)
{
    norsim_poke16(device, 0x80, 0xBEEF);
    norsim_set_pin(device, NORSIM_BYTE_N, false);
    assert_int_equal(norsim_read(device, 0x100), 0xEF);
    assert_int_equal(norsim_read(device, 0x101), 0xBE);
    if (is_intel(part)) {
        norsim_write(device, part->size_bytes - 1, 0x40);
    } else {
        const uint32_t die = 2 * die_start(part, address_count(part) - 1);
        norsim_write(device, die + 0xAAA, 0xAA);
        norsim_write(device, die + 0x555, 0x55);
        norsim_write(device, die + 0xAAA, 0xA0);
    }
    norsim_write(device, part->size_bytes - 1, 0x34);
    assert_true(norsim_wait_ready(device, NORSIM_MS));
    if (is_intel(part))
        norsim_write(device, part->size_bytes - 1, 0xFF);
    norsim_set_pin(device, NORSIM_BYTE_N, true);
    assert_int_equal(norsim_read(device, part->size_bytes / 2 - 1), 0x34FF);
}

TEST(addresses_count_bytes_while_byte_n_is_low)
{
    on_parts_with(NOR_HAS_BYTE_PIN, "", use_byte_mode);
}

static void work_in_synchronous_mode(norsim_device *device, const struct part *part)
{
    norsim_write(device, 0x555, 0xAA);
    norsim_write(device, 0x2AA, 0x55);
    norsim_write(device, 0x6B555, 0xC0);
    identify(device, part);
    poll_by_toggle_bit(device, part);
    program_and_erase_the_top(device, part);
}

/* The lowest and the highest latency count, each kind of WAIT, and on a P30 the falling edge. */
static void work_in_each_configuration(norsim_device *device, const struct part *part)
{
    static const uint16_t g18[] = {0x1807, 0x7502, 0x8000};
    static const uint16_t p30[] = {0x10CF, 0x7D81, 0xF94F};
    const uint16_t *words = nor_part_has(part, NOR_HAS_CLOCK_EDGE_BIT) ? p30 : g18;

    for (size_t i = 0; i < COUNT_OF(g18); i++) {
        norsim_write(device, words[i], 0x60);
        norsim_write(device, words[i], 0x03);
        identify(device, part);
        send_command(device, 0x90);
        assert_int_equal(norsim_read(device, 5), words[i]);
        return_to_array(device);
        program_and_erase_the_top(device, part);
    }
}

TEST(cycles_work_in_synchronous_mode)
{
    on_parts_with(NOR_AMD_BURST, "", work_in_synchronous_mode);
    on_parts_with(NOR_HAS_WAIT, "", work_in_each_configuration);
    on_parts_with(NOR_HAS_WAIT, "skew=3ns round_trip=6ns capture=sample",
                  work_in_each_configuration);
    on_parts_with(NOR_AMD_BURST, "max_clock=54MHz", work_in_synchronous_mode);
}

TEST(wp_n_low_protects_the_boot_sector)
{
    inbox box;
    norsim_device *device = open_device(&box, "MBM29F160BE70", "");

    norsim_set_pin(device, NORSIM_WP_N, false);
    assert_true(program(device, 0, 0));
    assert_string_equal(box.problem.id, "protected-sector");
    assert_int_equal(norsim_read(device, 0), 0xFFFF);
    norsim_close(device);
}

TEST(an_address_past_the_end_is_an_error_and_does_not_wrap)
{
    for (size_t i = 0; builtin_family(i); i++) {
        const uint32_t end = address_count(builtin_family(i));
        inbox box;
        norsim_device *device = open_device(&box, builtin_family(i)->name, "");

        send_command(device, is_intel(builtin_family(i)) ? 0x40 : 0xA0);
        norsim_write(device, end, 0);
        norsim_wait(device, NORSIM_MS);
        assert_int_equal(norsim_peek8(device, 0), 0xFF);
        norsim_read(device, end);
        assert_int_equal(norsim_count(device, "out-of-range"), 2);
        norsim_close(device);
    }
}

TEST(a_reset_is_fatal_on_a_part_without_that_pin)
{
    inbox box;
    norsim_device *device = open_device(&box, "Am29F040B-90", "");

    norsim_reset(device);
    assert_int_equal(box.problem.severity, NORSIM_FATAL);
    assert_string_equal(box.problem.id, "bad-argument");
    norsim_close(device);
}

TEST(set_pin_refuses_a_strobe)
{
    inbox box;
    norsim_device *device = open_device(&box, "MBM29F160BE70", "");

    norsim_set_pin(device, NORSIM_WE_N, false);
    assert_string_equal(box.problem.id, "bad-argument");
    norsim_close(device);
}

TEST(waiting_for_ever_does_not_wrap_time)
{
    inbox box;
    norsim_device *device = open_device(&box, "MBM29F160BE70", "");

    start_sector_erase(device, 0);
    norsim_wait(device, NORSIM_NEVER);
    assert_true(norsim_now(device) > 1000 * NORSIM_S);
    assert_true(norsim_wait_ready(device, NORSIM_NEVER));
    norsim_close(device);
}

static void take_5_us_for_each_cycle(norsim_device *device, const struct part *part)
{
    return_to_array(device);
    for (uint32_t address = 0; address < 3; address++) {
        uint64_t start_ps = norsim_now(device);
        assert_int_equal(norsim_read(device, address), erased_word(part));
        assert_int_equal(norsim_now(device) - start_ps, 5 * NORSIM_US);
    }
    uint64_t start_ps = norsim_now(device);
    norsim_write(device, 0, is_intel(part) ? 0xFF : 0xF0);
    assert_int_equal(norsim_now(device) - start_ps, 5 * NORSIM_US);
}

/* However slow the cycles, no poll is held open for long enough to get `stale-status`. */
static void poll_slowly(norsim_device *device, const struct part *part)
{
    start_program(device, 5, 0x0092);
    assert_true(norsim_set(device, "cycle_time=3ms"));
    for (int polls = 0; polls < 2; polls++)
        norsim_read(device, 5);
    return_to_array(device);
    assert_int_equal(norsim_read(device, 5), 0x0092 & erased_word(part));
}

TEST(cycle_time_lengthens_cycles_and_never_shortens_one)
{
    on_every_part("cycle_time=5us", take_5_us_for_each_cycle);
    on_every_part("cycle_time=1ns", identify);
    on_every_part("", poll_slowly);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_part_identifies_itself),
        cmocka_unit_test(every_part_programs_and_erases_its_last_address),
        cmocka_unit_test(every_write_buffer_programs_all_its_words),
        cmocka_unit_test(cycles_stay_legal_when_timing_parameters_are_overridden),
        cmocka_unit_test(polling_alone_moves_time_to_the_end_of_a_program),
        cmocka_unit_test(a_read_takes_at_least_the_access_time),
        cmocka_unit_test(cycle_time_lengthens_cycles_and_never_shortens_one),
        cmocka_unit_test(wait_ready_stops_at_its_limit_or_at_the_end),
        cmocka_unit_test(wait_moves_time_exactly_and_an_idle_part_is_ready_at_once),
        cmocka_unit_test(the_reset_pin_returns_every_part_to_its_array),
        cmocka_unit_test(the_wait_after_deep_power_down_is_left_to_the_driver),
        cmocka_unit_test(addresses_count_bytes_while_byte_n_is_low),
        cmocka_unit_test(cycles_work_in_synchronous_mode),
        cmocka_unit_test(wp_n_low_protects_the_boot_sector),
        cmocka_unit_test(an_address_past_the_end_is_an_error_and_does_not_wrap),
        cmocka_unit_test(a_reset_is_fatal_on_a_part_without_that_pin),
        cmocka_unit_test(set_pin_refuses_a_strobe),
        cmocka_unit_test(waiting_for_ever_does_not_wrap_time),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
