/* The conduct of a driver that polls the chips of a map together. */
#include "support/inbox.h"
#include "support/unit.h"

static inbox box;

/* Two MBM29F160BE in word mode begin a program, with a fault for each. */
static norsim_map *program_pair(const char *low_fault, const char *high_fault)
{
    box = (inbox){0};
    norsim_config config = {.part = "MBM29F160BE70", .on_message = inbox_receive, .context = &box};
    norsim_map *map = norsim_map_open(&config, 2, 4);
    assert_true(norsim_inject(norsim_map_device(map, 0), low_fault));
    assert_true(norsim_inject(norsim_map_device(map, 1), high_fault));
    norsim_map_write(map, UINT64_C(4) * 0x555, 4, 0x00AA00AA);
    norsim_map_write(map, UINT64_C(4) * 0x2AA, 4, 0x00550055);
    norsim_map_write(map, UINT64_C(4) * 0x555, 4, 0x00A000A0);
    norsim_map_write(map, 0, 4, 0);
    return map;
}

static void poll_for(norsim_map *map, uint64_t duration_ps)
{
    for (uint64_t end_ps = norsim_map_now(map) + duration_ps; norsim_map_now(map) < end_ps;)
        norsim_map_read(map, 0, 4);
}

TEST(a_failed_chip_may_be_polled_while_its_neighbour_works)
{
    norsim_map *map = program_pair("program-fail", "program-hang");
    poll_for(map, 400 * NORSIM_US);
    norsim_map_reset(map);
    norsim_map_close(map);
    assert_quiet(&box);
}

/* A26 selects the upper die of the 2 Gbit M29EW, whose program fails after 456 us. */
TEST(the_neighbour_may_be_working_in_its_upper_die)
{
    const uint64_t upper = UINT64_C(4) << 26;
    box = (inbox){0};
    norsim_config config = {.part = "PC28F00BM29EWH", .on_message = inbox_receive, .context = &box};
    norsim_map *map = norsim_map_open(&config, 2, 4);
    assert_true(norsim_inject(norsim_map_device(map, 0), "program-fail"));
    assert_true(norsim_inject(norsim_map_device(map, 1), "program-hang"));
    norsim_map_write(map, upper + UINT64_C(4) * 0x555, 4, 0x00AA00AA);
    norsim_map_write(map, upper + UINT64_C(4) * 0x2AA, 4, 0x00550055);
    norsim_map_write(map, upper + UINT64_C(4) * 0x555, 4, 0x00A000A0);
    norsim_map_write(map, upper, 4, 0);
    for (uint64_t end_ps = norsim_map_now(map) + 500 * NORSIM_US; norsim_map_now(map) < end_ps;)
        norsim_map_read(map, upper, 4);
    norsim_map_reset(map);
    norsim_map_close(map);
    assert_quiet(&box);
}

TEST(polling_on_once_every_chip_has_ended_ignores_the_failure)
{
    norsim_map *map = program_pair("clear", "program-fail");
    poll_for(map, 400 * NORSIM_US);
    norsim_map_reset(map);
    norsim_map_close(map);
    assert_int_equal(inbox_problems(&box), 1);
    assert_string_equal(box.problem.id, "ignored-failure");
    assert_string_equal(box.problem.instance, "flash.chip1");
}

TEST(a_stuck_bit_that_every_chip_has_been_given_need_show_in_only_one)
{
    norsim_map *map = program_pair("clear", "clear");
    norsim_map_wait(map, NORSIM_MS);
    norsim_poke16(norsim_map_device(map, 1), 0, 1);
    assert_true(norsim_map_inject(map, "stuck address=0 bit=0 value=0"));
    assert_int_equal(norsim_map_read(map, 0, 4), 0);
    norsim_map_close(map);
    assert_quiet(&box);
}

TEST(a_sector_is_named_with_the_address_that_the_driver_used)
{
    box = (inbox){0};
    norsim_config config = {.part = "28F640J3D-75", .on_message = inbox_receive, .context = &box};
    norsim_map *map = norsim_map_open(&config, 2, 4);
    norsim_map_write(map, 0xE80000, 4, 0x00200020);
    norsim_map_write(map, 0xE80000, 4, 0x00D000D0);
    norsim_map_close(map);
    assert_contains(box.problem.text, "during the erase of block 58 (CPU address 0xE80000),");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failed_chip_may_be_polled_while_its_neighbour_works),
        cmocka_unit_test(the_neighbour_may_be_working_in_its_upper_die),
        cmocka_unit_test(polling_on_once_every_chip_has_ended_ignores_the_failure),
        cmocka_unit_test(a_stuck_bit_that_every_chip_has_been_given_need_show_in_only_one),
        cmocka_unit_test(a_sector_is_named_with_the_address_that_the_driver_used),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
