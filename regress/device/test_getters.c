/* What a driver's tests ask of a device, and do to it between cycles. */
#include <string.h>

#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/unit.h"

#define PART "MBM29F160BE70"

static inbox box;

TEST(the_sectors_are_those_of_the_datasheet)
{
    static const uint32_t starts[] = {0, 0x4000, 0x6000, 0x8000, 0x10000, 0x20000};
    norsim_device *device = open_device(&box, PART, "");
    for (uint32_t sector = 0; sector + 1 < COUNT_OF(starts); sector++) {
        assert_int_equal(norsim_sector_start(device, sector), starts[sector]);
        assert_int_equal(norsim_sector_size(device, sector), starts[sector + 1] - starts[sector]);
        assert_int_equal(norsim_sector_at(device, starts[sector]), sector);
        assert_int_equal(norsim_sector_at(device, starts[sector + 1] - 1), sector);
    }
    assert_int_equal(norsim_sector_at(device, 0x1FFFFF), 34);
    assert_int_equal(norsim_sector_start(device, 34), 0x1F0000);
    assert_quiet(&box);

    assert_int_equal(norsim_sector_at(device, 0x200000), UINT32_MAX);
    assert_int_equal(norsim_sector_start(device, 35) + norsim_sector_size(device, 35), 0);
    assert_int_equal(norsim_sector_erase_count(device, UINT32_MAX), 0);
    assert_false(norsim_sector_is_protected(device, 35));
    assert_int_equal(norsim_count(device, "out-of-range"), 5);
    norsim_close(device);
}

TEST(a_sector_is_protected_whenever_the_part_would_refuse_it)
{
    norsim_device *device = open_device(&box, PART, "protect=3");
    assert_true(norsim_sector_is_protected(device, 3));
    assert_false(norsim_sector_is_protected(device, 0));
    norsim_set_pin(device, NORSIM_WP_N, false);
    assert_true(norsim_sector_is_protected(device, 0));
    norsim_high_voltage(device, norsim_now(device), "RESET", true);
    norsim_wait(device, NORSIM_US);
    assert_false(norsim_sector_is_protected(device, 3));

    norsim_coverage point;
    for (size_t i = 0; norsim_get_coverage(device, i, &point); i++)
        assert_true(point.group[1] != 'o' || point.count == 0); /* asking is no command or corner */
    norsim_close(device);
}

TEST(erases_are_counted_by_sector)
{
    norsim_device *device = open_device(&box, PART, "");
    assert_true(erase_sector(device, 0x8000) && erase_sector(device, 0x8000));
    assert_int_equal(norsim_sector_erase_count(device, 4), 2);
    assert_int_equal(norsim_sector_erase_count(device, 3), 0);
    norsim_close(device);
}

TEST(ready_is_the_pin_which_falls_only_after_tbusy)
{
    norsim_device *device = open_device(&box, PART, "");
    start_program(device, 0, 0);
    assert_true(norsim_is_ready(device));
    norsim_wait(device, 70 * NORSIM_NS);
    assert_false(norsim_is_ready(device));
    norsim_wait(device, 16 * NORSIM_US);
    assert_true(norsim_is_ready(device));
    norsim_close(device);
}

static void assert_outcome(const char *part, const char *options, bool erases, bool failed)
{
    norsim_device *device = open_device(&box, part, options);
    assert_false(norsim_operation_failed(device));
    if (erases)
        erase_sector(device, 0);
    else
        program(device, 0, 0);
    norsim_write(device, 0, is_intel(builtin_named(part)) ? 0x50 : 0xF0);
    norsim_wait(device, NORSIM_MS);
    assert_int_equal(norsim_operation_failed(device), failed);

    start_program(device, address_count(builtin_named(part)) / 4, 0);
    assert_false(norsim_operation_failed(device));
    norsim_wait(device, NORSIM_MS);
    assert_false(norsim_operation_failed(device));
    norsim_close(device);
}

TEST(an_operation_has_failed_if_the_part_says_so_or_refuses_it)
{
    for (unsigned i = 0; builtin_family(i / 2); i++) {
        const char *part = builtin_family(i / 2)->name;
        assert_outcome(part, "", i % 2, false);
        assert_outcome(part, i % 2 ? "inject=erase-fail" : "inject=program-fail", i % 2, true);
        if (!nor_part_has_any(builtin_family(i / 2),
                              NOR_TRAITS(NOR_QUIRK_NO_PROTECTION, NOR_HAS_INSTANT_LOCKS)))
            assert_outcome(part, "protect=0", i % 2, true);
    }
}

/* Figure 3.3 of the S29GL064N's datasheet. The wrappers ask for this trait. */
TEST(only_models_03_and_04_lack_vio)
{
    for (size_t i = 0; builtin_part(i); i++) {
        const char *name = builtin_part(i)->name;
        const bool lacks_vio = strstr(name, "N90-03") || strstr(name, "N90-04");
        assert_int_equal(nor_part_has(builtin_part(i), NOR_QUIRK_NO_VIO), lacks_vio);
    }
}

TEST(a_cancelled_erase_has_failed)
{
    norsim_device *device = open_device(&box, PART, "");
    start_sector_erase(device, 0);
    norsim_write(device, 0, 0xF0);
    assert_true(norsim_operation_failed(device));
    norsim_close(device);
}

TEST(unknown_bits_are_those_that_were_x_or_floating)
{
    norsim_device *device = open_device(&box, PART, "undefined=x");
    norsim_read(device, 0);
    assert_int_equal(norsim_unknown_bits(device), 0);
    start_program(device, 0, 0);
    norsim_read(device, 0);
    assert_int_equal(norsim_unknown_bits(device), 0xFFFF & ~(DQ7 | DQ6 | DQ5 | DQ3 | DQ2));
    norsim_wait(device, NORSIM_MS);
    norsim_set_pin(device, NORSIM_BYTE_N, false);
    norsim_read(device, 0);
    assert_int_equal(norsim_unknown_bits(device), 0);
    norsim_set_pin(device, NORSIM_RESET_N, false);
    norsim_read(device, 0);
    assert_int_equal(norsim_unknown_bits(device), 0xFF);
    norsim_close(device);
}

static void assert_usable_at_once(const char *part, void (*restart)(norsim_device *))
{
    norsim_device *device = open_device(&box, part, "waive=interrupted");
    const uint32_t kept = address_count(builtin_named(part)) / 2;
    restart(device);
    assert_true(program(device, kept, 0x12));
    for (int erases = 0; erases < 2; erases++) {
        if (erases)
            start_sector_erase(device, 0);
        else
            start_program(device, 0, 0);
        restart(device);
        assert_true(norsim_operation_failed(device));
        assert_true(norsim_is_ready(device) && norsim_is_powered(device));
        assert_int_equal(norsim_read(device, kept), 0x12);
    }
    send_command(device, 0x90);
    restart(device);
    assert_int_equal(norsim_read(device, kept), 0x12);
    assert_int_equal(norsim_count(device, "interrupted"), 2);
    assert_quiet(&box);
    norsim_close(device);
}

TEST(a_reset_and_a_power_cycle_break_no_rule_on_any_part)
{
    for (size_t i = 0; builtin_part(i); i++) {
        if (nor_part_has(builtin_part(i), NOR_HAS_RESET_PIN))
            assert_usable_at_once(builtin_part(i)->name, norsim_reset);
        assert_usable_at_once(builtin_part(i)->name, norsim_power_cycle);
    }
}

TEST(a_reset_and_a_power_cycle_break_no_rule_of_an_intel_part)
{
    void (*const restarts[])(norsim_device *) = {norsim_reset, norsim_power_cycle};
    norsim_device *device = open_device(&box, "28F256J3D-95", "waive=interrupted");
    for (size_t i = 0; i < 4; i++) {
        norsim_write(device, 0, 0x20);
        norsim_write(device, 0, 0xD0);
        norsim_wait(device, NORSIM_US);
        assert_false(norsim_is_ready(device) || norsim_operation_failed(device));
        restarts[i % 2](device);
        restarts[i / 2](device);
        assert_true(norsim_is_ready(device) && norsim_operation_failed(device));
        norsim_write(device, 0, 0x70);
        assert_int_equal(norsim_read(device, 0), 0x80);
    }
    assert_quiet(&box);
    norsim_close(device);
}

TEST(a_power_cut_that_falls_inside_a_bus_cycle_strikes_there)
{
    norsim_device *device = open_device(&box, PART, "inject=power-cut");
    start_program(device, 0, 0);
    uint64_t halfway_ps = norsim_now(device) + 8 * NORSIM_US;
    while (norsim_now(device) < halfway_ps)
        norsim_read(device, 0);
    assert_false(norsim_is_powered(device));
    norsim_close(device);
}

TEST(a_count_of_a_misspelt_id_is_fatal_and_not_just_0)
{
    norsim_device *device = open_device(&box, PART, "");
    assert_int_equal(norsim_count(device, "interupted"), 0);
    assert_int_equal(box.problem.severity, NORSIM_FATAL);
    assert_string_equal(box.problem.id, "bad-argument");
    norsim_close(device);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sectors_are_those_of_the_datasheet),
        cmocka_unit_test(a_sector_is_protected_whenever_the_part_would_refuse_it),
        cmocka_unit_test(erases_are_counted_by_sector),
        cmocka_unit_test(ready_is_the_pin_which_falls_only_after_tbusy),
        cmocka_unit_test(an_operation_has_failed_if_the_part_says_so_or_refuses_it),
        cmocka_unit_test(only_models_03_and_04_lack_vio),
        cmocka_unit_test(a_cancelled_erase_has_failed),
        cmocka_unit_test(unknown_bits_are_those_that_were_x_or_floating),
        cmocka_unit_test(a_reset_and_a_power_cycle_break_no_rule_on_any_part),
        cmocka_unit_test(a_reset_and_a_power_cycle_break_no_rule_of_an_intel_part),
        cmocka_unit_test(a_power_cut_that_falls_inside_a_bus_cycle_strikes_there),
        cmocka_unit_test(a_count_of_a_misspelt_id_is_fatal_and_not_just_0),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
