/* The `guard` option. Sector addresses are those of the datasheets' sector tables. */
#include <stdio.h>
#include <string.h>

#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/unit.h"

#define PART "MBM29F160BE70" /* SA0 ends at byte 3FFFh, SA4 is 10000h to 1FFFFh */

static inbox box;

static uint64_t guarded(norsim_device *device)
{
    return norsim_count(device, "guarded");
}

static void both_ends_count(const struct part *part, uint64_t seed)
{
    (void)seed;
    unsigned bytes = bus_bytes(part);
    norsim_device *device = open_device(&box, part->name, "guard=0x10400-0x10BFF");
    assert_true(program(device, 0x10400 / bytes - 1, 0));
    assert_true(program(device, 0x10C00 / bytes, 0));
    assert_true(erase_sector(device, address_count(part) - 1));
    assert_quiet(&box);
    assert_true(program(device, 0x10400 / bytes, 0));
    assert_true(program(device, 0x10BFF / bytes, 0));
    assert_int_equal(guarded(device), 2);
    assert_true(erase_sector(device, 0x10800 / bytes));
    assert_int_equal(guarded(device), 3);
    assert_int_equal(norsim_peek8(device, 0x10400), 0xFF);
    assert_false(norsim_finish(device, 0));
    norsim_close(device);
}

TEST(a_program_or_erase_of_a_range_is_an_error_on_every_part_and_still_happens)
{
    for_every_part(1, both_ends_count);
}

TEST(an_erase_of_several_sectors_touches_only_those_and_gets_one_message)
{
    norsim_device *device = open_device(&box, PART, "guard=0x20000-0x3FFFF");
    start_sector_erase(device, 0x10000 / 2);
    norsim_write(device, 0x40000 / 2, 0x30);
    assert_true(norsim_wait_ready(device, NORSIM_NEVER));
    assert_quiet(&box);

    start_sector_erase(device, 0x10000 / 2);
    norsim_write(device, 0x30000 / 2, 0x30);
    norsim_write(device, 0x20000 / 2, 0x30);
    assert_true(norsim_wait_ready(device, NORSIM_NEVER));
    assert_int_equal(guarded(device), 1);
    assert_string_equal(box.problem.text,
                        "the erase of sector 6, from byte address 0x30000 to 0x3FFFF, touches the "
                        "guarded range 0x20000-0x3FFFF (write of 0030 to 18000)");
    norsim_close(device);
}

static void erase_chip(norsim_device *device)
{
    send_command(device, 0x80);
    send_command(device, 0x10);
    assert_true(norsim_wait_ready(device, NORSIM_NEVER));
}

TEST(what_protection_keeps_is_not_touched)
{
    norsim_device *device = open_device(&box, PART, "guard=0-0x3FFF protect=0");
    program(device, 0x10, 0);
    erase_sector(device, 0);
    erase_chip(device);
    assert_int_equal(guarded(device), 0);
    assert_true(norsim_set(device, "guard=0-0x4000"));
    erase_chip(device);
    assert_int_equal(guarded(device), 1);
    norsim_close(device);

    device = open_device(&box, "28F640J3D-75", "guard=0-0x3FFF protect=0");
    program(device, 0x10, 0);
    norsim_write(device, 0, 0x50);
    erase_sector(device, 0);
    assert_int_equal(norsim_count(device, "protected-sector"), 2);
    assert_int_equal(guarded(device), 0);
    norsim_close(device);
}

TEST(the_gaps_and_padding_of_a_buffer_touch_nothing)
{
    norsim_device *device = open_device(&box, "S29GL064N90TFI04", "guard=0x203-0x207");
    norsim_write(device, 0x555, 0xAA);
    norsim_write(device, 0x2AA, 0x55);
    norsim_write(device, 0x100, 0x25);
    norsim_write(device, 0x100, 2);
    norsim_write(device, 0x101, 0xFF12);
    norsim_write(device, 0x102, 0xFFFF);
    norsim_write(device, 0x104, 0x3456);
    norsim_write(device, 0x100, 0x29);
    assert_true(norsim_wait_ready(device, NORSIM_NEVER));
    assert_int_equal(norsim_peek16(device, 0x104), 0x3456);
    assert_quiet(&box);
    assert_true(program_buffer(device, 0x100, (const uint16_t[]){0, 0x7F12, 0}, 3));
    assert_int_equal(guarded(device), 1);

    /* Nor does what an earlier, longer buffer has left behind. */
    assert_true(program_buffer(device, 0x200, (const uint16_t[]){0}, 1));
    assert_int_equal(guarded(device), 1);
    norsim_close(device);
}

TEST(ranges_may_be_set_and_cleared_during_the_run)
{
    norsim_device *device = open_device(&box, PART, "");
    assert_true(norsim_set(device, "GUARD=0X10-0x1f,64"));
    assert_true(norsim_set(device, "seed=2"));
    program(device, 8, 0);
    program(device, 32, 0);
    assert_true(norsim_set(device, "guard="));
    program(device, 9, 0);
    assert_int_equal(guarded(device), 2);
    norsim_close(device);
}

TEST(bad_ranges_are_refused)
{
    static const char *const texts[] = {
        "0x20-0x10", "0-0x200000", "0-",   "-5",    "0-1,",      ",",
        "1-2-3",     "0-3FFF",     "0..5", "0x-0x", "\"0 - 5\"", "0-0x10000000000000000",
    };
    char options[512];
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        (void)snprintf(options, sizeof options, "guard=%s", texts[i]);
        assert_null(try_open(&box, PART, options));
        assert_contains(box.problem.text, "are 0 to 0x1FFFFF");
    }
    int length = snprintf(options, sizeof options, "guard=0");
    for (int i = 1; i <= 64; i++)
        length += snprintf(options + length, sizeof options - (size_t)length, ",%d", i);
    assert_null(try_open(&box, PART, options));
    assert_contains(box.problem.text, "at most 64");
}

static void program_pair(norsim_map *map, uint64_t address, unsigned bytes)
{
    norsim_map_write(map, UINT64_C(4) * 0x555, 4, 0x00AA00AA);
    norsim_map_write(map, UINT64_C(4) * 0x2AA, 4, 0x00550055);
    norsim_map_write(map, UINT64_C(4) * 0x555, 4, 0x00A000A0);
    norsim_map_write(map, address, bytes, 0);
    norsim_map_wait(map, NORSIM_MS);
}

TEST(on_a_map_the_ranges_count_the_cpus_bytes)
{
    for (int is_big = 0; is_big < 2; is_big++) {
        for (uint64_t address = 0x300000; address < 0x30000C; address++) {
            norsim_config config = {PART, .options = is_big ? "byte_order=big" : ""};
            norsim_map *map = norsim_map_open(&config, 2, 4);
            assert_true(norsim_map_set(map, "guard=0x300003-0x300005"));
            program_pair(map, address, 1);
            assert_int_equal(norsim_map_count(map, "guarded"),
                             address >= 0x300003 && address <= 0x300005);
            assert_false(norsim_map_set(map, "guard=0x400000"));
            norsim_map_close(map);
        }
    }
}

TEST(a_range_that_is_set_in_the_erase_window_meets_the_sectors_named_before_it)
{
    norsim_device *device = open_device(&box, PART, "guard=0-1");
    start_sector_erase(device, 0x10000 / 2);
    assert_true(norsim_set(device, "guard=0x10000-0x10001"));
    norsim_write(device, 0x40000 / 2, 0x30);
    assert_true(norsim_wait_ready(device, NORSIM_NEVER));
    assert_int_equal(guarded(device), 1);
    assert_contains(box.problem.text, "the erase of sector 4,");
    norsim_close(device);
}

/* The second die of the 2 Gbit M29EW starts at byte 8000000h, and its blocks have 128 KiB. */
TEST(each_die_has_its_own_erase_window)
{
    enum { UPPER = 0x8000000 / 2, BLOCK = 0x20000 / 2 };
    static const char *const options[] = {"guard=0x20000-0x20001",
                                          "guard=0x20000-0x20001,0x8000000-0x8000001"};
    static const uint16_t setup[][2] = {
        {0x555, 0xAA}, {0x2AA, 0x55}, {0x555, 0x80}, {0x555, 0xAA}, {0x2AA, 0x55}};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        norsim_device *device = open_device(&box, "PC28F00BM29EWH", options[i]);
        for (uint32_t die = 0; die <= UPPER; die += UPPER) {
            for (size_t cycle = 0; cycle < COUNT_OF(setup); cycle++)
                norsim_write(device, die + setup[cycle][0], setup[cycle][1]);
            norsim_write(device, die, 0x30);
        }
        norsim_write(device, UPPER + BLOCK, 0x30);
        norsim_write(device, BLOCK, 0x30);
        assert_true(norsim_wait_ready(device, NORSIM_NEVER));
        assert_int_equal(norsim_sector_erase_count(device, 1), 1);
        assert_int_equal(guarded(device), 1 + i);
        norsim_close(device);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_program_or_erase_of_a_range_is_an_error_on_every_part_and_still_happens),
        cmocka_unit_test(an_erase_of_several_sectors_touches_only_those_and_gets_one_message),
        cmocka_unit_test(what_protection_keeps_is_not_touched),
        cmocka_unit_test(the_gaps_and_padding_of_a_buffer_touch_nothing),
        cmocka_unit_test(ranges_may_be_set_and_cleared_during_the_run),
        cmocka_unit_test(bad_ranges_are_refused),
        cmocka_unit_test(on_a_map_the_ranges_count_the_cpus_bytes),
        cmocka_unit_test(a_range_that_is_set_in_the_erase_window_meets_the_sectors_named_before_it),
        cmocka_unit_test(each_die_has_its_own_erase_window),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
