/* The life cycle, the pin-level calls, the back door and the results. */
#include <string.h>

#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/unit.h"

#define PART "MBM29F160TE70"
#define READING (NORSIM_IDLE & ~(NORSIM_CE_N | NORSIM_OE_N))

static const norsim_outputs *start_read(norsim_device *device, uint64_t time_ps, uint32_t address)
{
    return norsim_set_pins(device, time_ps, &(norsim_pins){.address = address, .high = READING});
}

TEST(a_part_name_is_the_only_setting_needed)
{
    norsim_device *device = norsim_open(&(norsim_config){.part = PART});

    assert_non_null(device);
    write_with_short_pulse(device);
    assert_int_equal(norsim_get_status(device).errors, 1);
    norsim_close(device);
}

TEST(opening_without_a_part_is_refused)
{
    inbox box;

    assert_null(try_open(&box, NULL, NULL));
    assert_string_equal(box.problem.id, "bad-part");
    assert_null(try_open(&box, "", NULL));
    assert_string_equal(box.problem.id, "bad-part");
    assert_null(norsim_open(&(norsim_config){0}));
}

TEST(the_configuration_need_not_outlive_the_open_call)
{
    inbox box = {0};
    char name[] = "tb.rom";
    char options[] = "waive=tWC";
    norsim_device *device = norsim_open(&(norsim_config){.part = PART,
                                                         .name = name,
                                                         .options = options,
                                                         .on_message = inbox_receive,
                                                         .context = &box});

    memset(name, 'x', sizeof name - 1);
    memset(options, 'x', sizeof options - 1);
    write_with_short_pulse(device);
    assert_string_equal(box.problem.instance, "tb.rom");
    norsim_close(device);
}

TEST(finishing_twice_gives_one_summary)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "waive=idle");

    assert_true(norsim_finish(device, NORSIM_US));
    assert_true(norsim_finish(device, NORSIM_MS));
    norsim_close(device);
    norsim_close(NULL);
    assert_int_equal(box.received[NORSIM_NOTE], 1);
    assert_string_equal(box.note.id, "summary");
}

TEST(closing_finishes)
{
    inbox box;

    norsim_close(open_device(&box, PART, ""));
    assert_string_equal(box.note.id, "summary");
}

TEST(finishing_checks_the_last_instant)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    start_read(device, NORSIM_US, 0);
    norsim_set_pins(device, NORSIM_US + 69 * NORSIM_NS, &(norsim_pins){.high = NORSIM_IDLE});
    assert_false(norsim_finish(device, NORSIM_US + 69 * NORSIM_NS));
    assert_int_equal(norsim_get_status(device).errors, 1);
    norsim_close(device);
}

TEST(a_program_that_ends_before_the_finish_is_in_the_array)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    start_program(device, 3, 0x1234);
    assert_true(norsim_finish(device, NORSIM_MS));
    assert_int_equal(norsim_peek16(device, 3), 0x1234);
    norsim_close(device);
}

TEST(invalid_data_is_the_complement_until_next_ps)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");
    const norsim_outputs *out;

    norsim_poke16(device, 5, 0x1234);
    out = start_read(device, NORSIM_US, 5);
    assert_true(out->next_ps <= NORSIM_US + 70 * NORSIM_NS);
    assert_ptr_equal(norsim_advance(device, NORSIM_US + 70 * NORSIM_NS - 1), out);
    assert_false(out->dq_valid);
    assert_int_equal(out->dq, 0xEDCB);
    assert_int_equal(out->dq_unknown, 0xFFFF);
    assert_int_equal(out->next_ps, NORSIM_US + 70 * NORSIM_NS);
    norsim_advance(device, out->next_ps);
    assert_true(out->dq_valid);
    assert_int_equal(out->dq, 0x1234);
    assert_int_equal(out->dq_unknown, 0);
    assert_int_equal(out->dq_driven, 0xFFFF);
    assert_int_equal(out->next_ps, NORSIM_NEVER);
    norsim_close(device);
}

TEST(a_time_in_the_past_means_now)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    norsim_advance(device, NORSIM_MS);
    start_read(device, 0, 0);
    assert_int_equal(norsim_now(device), NORSIM_MS);
    assert_false(norsim_advance(device, NORSIM_MS + 69 * NORSIM_NS)->dq_valid);
    assert_false(norsim_advance(device, 5)->dq_valid);
    assert_true(norsim_advance(device, NORSIM_MS + 70 * NORSIM_NS)->dq_valid);
    norsim_close(device);
}

TEST(an_idle_part_asks_for_no_call_and_no_clock)
{
    for (size_t i = 0; builtin_family(i); i++) {
        const struct part *family = builtin_family(i);
        inbox box;
        norsim_device *device = open_device(&box, family->name, "");
        const norsim_outputs *out = norsim_advance(device, NORSIM_US);

        assert_int_equal(out->next_ps, NORSIM_NEVER);
        assert_false(out->clock_matters);
        assert_int_equal(out->dq_driven, 0);
        assert_int_equal(out->ready, NORSIM_FLOATING);
        norsim_close(device);
    }
}

TEST(an_erase_takes_a_handful_of_wake_ups)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");
    const norsim_outputs *out;
    unsigned wake_ups = 0;

    start_sector_erase(device, 0);
    for (out = norsim_advance(device, 0); out->next_ps != NORSIM_NEVER; wake_ups++)
        norsim_advance(device, out->next_ps);
    assert_in_range(wake_ups, 1, 6);
    assert_in_range(norsim_now(device), 1524 * NORSIM_MS, 1525 * NORSIM_MS);
    norsim_close(device);
}

TEST(pins_that_the_part_lacks_are_ignored)
{
    const unsigned absent = NORSIM_BYTE_N | NORSIM_WP_N | NORSIM_ACC | NORSIM_AVD_N | NORSIM_CLK;
    norsim_pins pins = {.address = 0xFFE00009, .high = READING & ~absent, .unknown = absent};
    inbox box;
    norsim_device *device = open_device(&box, "MBM29LV017-80", "");
    const norsim_outputs *out;

    norsim_poke8(device, 9, 0x5A);
    norsim_set_pins(device, 0, &pins);
    pins.address = 9;
    pins.address_unknown = 0xFFE00000;
    norsim_set_pins(device, 60 * NORSIM_NS, &pins);
    out = norsim_advance(device, 80 * NORSIM_NS);
    assert_int_equal(out->dq_driven, 0xFF);
    assert_int_equal(out->dq & 0xFF, 0x5A);
    assert_quiet(&box);
    norsim_close(device);
}

TEST(sample_is_an_error_only_while_data_is_not_valid)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    norsim_sample(device, 0);
    assert_string_equal(box.problem.id, "bad-sample");
    start_read(device, NORSIM_US, 1);
    norsim_sample(device, NORSIM_US + 70 * NORSIM_NS - 1);
    assert_string_equal(box.problem.id, "tACC");
    norsim_sample(device, NORSIM_US + 70 * NORSIM_NS);
    assert_int_equal(inbox_problems(&box), 2);
    norsim_close(device);
}

TEST(power_needs_both_the_switch_and_the_pin)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    start_read(device, 0, 0);
    norsim_power(device, NORSIM_US, false);
    assert_int_equal(norsim_advance(device, 2 * NORSIM_US)->dq_driven, 0);
    norsim_set_pins(device, 2 * NORSIM_US, &(norsim_pins){.high = READING & ~NORSIM_VCC});
    norsim_power(device, 3 * NORSIM_US, true);
    assert_int_equal(norsim_advance(device, 4 * NORSIM_US)->dq_driven, 0);
    start_read(device, 4 * NORSIM_US, 0);
    assert_true(norsim_advance(device, NORSIM_MS)->dq_valid);
    norsim_close(device);
}

TEST(high_voltage_on_a9_shows_the_maker)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    assert_true(norsim_high_voltage(device, 0, "A9", true));
    assert_int_equal(norsim_read(device, 0), 0x04);
    assert_true(norsim_high_voltage(device, norsim_now(device), "A9", false));
    assert_int_equal(norsim_read(device, 0), 0xFFFF);
    norsim_close(device);
}

TEST(high_voltage_refuses_other_pins_and_lists_its_own)
{
    static const char *const wrong[] = {"WE", "", "A99", "ACC", NULL};

    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        inbox box;
        norsim_device *device = open_device(&box, PART, "");

        assert_false(norsim_high_voltage(device, 0, wrong[i], true));
        assert_string_equal(box.problem.id, "bad-argument");
        assert_contains(box.problem.text, "RESET");
        norsim_close(device);
    }
}

TEST(the_back_door_is_little_endian_and_ignores_protection)
{
    for (size_t i = 0; builtin_family(i); i++) {
        const struct part *family = builtin_family(i);
        inbox box;
        const bool can_protect =
            !nor_part_has_any(family, NOR_TRAITS(NOR_QUIRK_NO_PROTECTION, NOR_HAS_INSTANT_LOCKS));
        norsim_device *device = open_device(&box, family->name, can_protect ? "protect=0" : "");

        norsim_poke16(device, 1, 0x0000);
        norsim_poke16(device, 1, 0xBEEF);
        norsim_poke8(device, 3, 0xCA);
        assert_int_equal(norsim_peek8(device, 2), 0xEF);
        assert_int_equal(norsim_peek16(device, 1), 0xCAEF);
        assert_int_equal(norsim_now(device), 0);
        assert_quiet(&box);
        norsim_close(device);
    }
}

TEST(the_back_door_ends_with_the_part)
{
    for (size_t i = 0; builtin_family(i); i++) {
        const struct part *family = builtin_family(i);
        inbox box;
        norsim_device *device = open_device(&box, family->name, "");

        norsim_poke16(device, family->size_bytes / 2 - 1, 0x1234);
        assert_int_equal(norsim_peek8(device, family->size_bytes - 1), 0x12);
        assert_quiet(&box);
        norsim_poke8(device, family->size_bytes, 0);
        norsim_poke16(device, family->size_bytes / 2, 0);
        norsim_poke16(device, 0x80000000, 0);
        assert_int_equal(norsim_peek8(device, family->size_bytes), 0xFF);
        assert_int_equal(norsim_peek16(device, family->size_bytes / 2), 0xFFFF);
        assert_int_equal(norsim_peek16(device, 0), 0xFFFF);
        assert_int_equal(norsim_count(device, "out-of-range"), 5);
        norsim_close(device);
    }
}

TEST(a_poke_shows_in_a_read_that_is_open)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    start_read(device, 0, 4);
    norsim_advance(device, NORSIM_US);
    norsim_poke16(device, 4, 0x4321);
    assert_int_equal(norsim_advance(device, 2 * NORSIM_US)->dq, 0x4321);
    norsim_close(device);
}

TEST(status_names_the_state_the_command_and_the_violation)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");
    const uint32_t revision = norsim_advance(device, 0)->status_revision;

    assert_string_equal(norsim_get_status(device).state, "read");
    norsim_write(device, 0x555, 0xAA);
    assert_string_equal(norsim_get_status(device).command, "unlock 1");
    assert_int_not_equal(norsim_advance(device, 0)->status_revision, revision);
    write_with_short_pulse(device);
    assert_string_equal(norsim_get_status(device).violation, "tWP #1");
    write_with_short_pulse(device);
    assert_string_equal(norsim_get_status(device).violation, "tWP #2");
    start_sector_erase(device, 0);
    assert_string_equal(norsim_get_status(device).command, "sector erase");
    norsim_write(device, 0, 0xB0);
    assert_string_equal(norsim_get_status(device).state, "erase suspended");
    norsim_close(device);
}

static norsim_margin margin_of(const norsim_device *device, const char *name)
{
    norsim_margin margin;

    for (size_t i = 0; norsim_get_margin(device, i, &margin); i++)
        if (strcmp(margin.name, name) == 0)
            return margin;
    fail_msg("no margin for %s", name);
    return margin;
}

TEST(a_margin_keeps_the_tightest_measurement_and_its_time)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");
    norsim_margin margin = margin_of(device, "tWP");

    assert_int_equal(margin.count, 0);
    write_with_short_pulse(device);
    norsim_write(device, 0, 0xF0);
    margin = margin_of(device, "tWP");
    assert_false(margin.is_maximum);
    assert_int_equal(margin.limit_ps, 35 * NORSIM_NS);
    assert_int_equal(margin.count, 2);
    assert_int_equal(margin.tightest_ps, 10 * NORSIM_NS);
    assert_int_equal(margin.tightest_at_ps, 410 * NORSIM_NS);
    norsim_close(device);
}

static uint64_t commands_covered(const norsim_device *device)
{
    norsim_coverage point;
    uint64_t total = 0;

    for (size_t i = 0; norsim_get_coverage(device, i, &point); i++)
        total += strcmp(point.group, "command") == 0 ? point.count : 0;
    return total;
}

TEST(coverage_counts_whole_commands)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    assert_int_equal(commands_covered(device), 0);
    program(device, 0, 0);
    program(device, 1, 0);
    erase_sector(device, 0);
    assert_int_equal(commands_covered(device), 3);
    norsim_close(device);
}

TEST(the_library_has_the_version_of_its_header)
{
    assert_string_equal(norsim_version(), NORSIM_VERSION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_part_name_is_the_only_setting_needed),
        cmocka_unit_test(opening_without_a_part_is_refused),
        cmocka_unit_test(the_configuration_need_not_outlive_the_open_call),
        cmocka_unit_test(finishing_twice_gives_one_summary),
        cmocka_unit_test(closing_finishes),
        cmocka_unit_test(finishing_checks_the_last_instant),
        cmocka_unit_test(a_program_that_ends_before_the_finish_is_in_the_array),
        cmocka_unit_test(invalid_data_is_the_complement_until_next_ps),
        cmocka_unit_test(a_time_in_the_past_means_now),
        cmocka_unit_test(an_idle_part_asks_for_no_call_and_no_clock),
        cmocka_unit_test(an_erase_takes_a_handful_of_wake_ups),
        cmocka_unit_test(pins_that_the_part_lacks_are_ignored),
        cmocka_unit_test(sample_is_an_error_only_while_data_is_not_valid),
        cmocka_unit_test(power_needs_both_the_switch_and_the_pin),
        cmocka_unit_test(high_voltage_on_a9_shows_the_maker),
        cmocka_unit_test(high_voltage_refuses_other_pins_and_lists_its_own),
        cmocka_unit_test(the_back_door_is_little_endian_and_ignores_protection),
        cmocka_unit_test(the_back_door_ends_with_the_part),
        cmocka_unit_test(a_poke_shows_in_a_read_that_is_open),
        cmocka_unit_test(status_names_the_state_the_command_and_the_violation),
        cmocka_unit_test(a_margin_keeps_the_tightest_measurement_and_its_time),
        cmocka_unit_test(coverage_counts_whole_commands),
        cmocka_unit_test(the_library_has_the_version_of_its_header),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
