/* `time_limit` through the C API. regress/wrappers/ has the simulators' side. */
#include <string.h>

#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/unit.h"

#define PART "MBM29F160BE70"

static inbox box;

static void assert_stopped_at(norsim_device *device, uint64_t limit_ps)
{
    assert_int_equal(norsim_count(device, "time-limit"), 1);
    assert_string_equal(box.problem.id, "time-limit");
    assert_int_equal(box.problem.time_ps, limit_ps);
    assert_true(norsim_get_status(device).stop);
    assert_false(norsim_finish(device, 0));
    norsim_close(device);
}

TEST(a_run_that_ends_just_before_the_limit_passes_and_one_that_reaches_it_fails)
{
    norsim_device *device = open_device(&box, PART, "time_limit=1us");
    assert_int_equal(norsim_advance(device, 1)->next_ps, NORSIM_NEVER);
    assert_int_equal(norsim_advance(device, 2)->limit_ps, NORSIM_US);
    assert_true(norsim_finish(device, NORSIM_US - 1));
    norsim_close(device);

    device = open_device(&box, PART, "time_limit=1us");
    norsim_advance(device, NORSIM_US);
    assert_contains(box.problem.text, "state 'read'; no write had come, and no read had come");
    assert_stopped_at(device, NORSIM_US);
}

TEST(neither_waive_nor_on_error_makes_it_a_pass)
{
    norsim_device *device =
        open_device(&box, PART, "time_limit=1us on_error=warn waive=time-limit");
    norsim_wait(device, NORSIM_MS);
    assert_stopped_at(device, NORSIM_US);
}

TEST(plain_reads_reach_it_too)
{
    norsim_device *device = open_device(&box, PART, "time_limit=10us");
    while (!norsim_get_status(device).stop)
        norsim_read(device, 0);
    assert_in_range(norsim_now(device), 10 * NORSIM_US, 10 * NORSIM_US + 200 * NORSIM_NS);
    assert_stopped_at(device, 10 * NORSIM_US);
}

TEST(a_long_wait_tells_what_the_chip_was_doing_at_the_limit)
{
    norsim_device *device = open_device(&box, PART, "time_limit=1ms");
    start_sector_erase(device, 0);
    norsim_wait(device, 100 * NORSIM_S);
    assert_contains(box.problem.text,
                    "state 'sector erase'; the last write (sector erase) ended at");
    assert_stopped_at(device, NORSIM_MS);

    device = open_device(&box, PART, "time_limit=1ms");
    start_sector_erase(device, 0);
    assert_false(norsim_wait_ready(device, NORSIM_NEVER));
    assert_int_equal(norsim_now(device), NORSIM_MS);
    assert_stopped_at(device, NORSIM_MS);
}

static bool loop_ends(norsim_device *device, unsigned kind)
{
    for (unsigned polls = 0; polls < 100000; polls++) {
        uint16_t first = norsim_read(device, 0x100);
        uint16_t second = norsim_read(device, 0x100);
        const bool ends[] = {!((first ^ second) & DQ6), !(first & DQ7), first & DQ5,
                             norsim_is_ready(device) && polls > 10, norsim_wait_ready(device, 1)};
        if (ends[kind])
            return true;
    }
    return false;
}

TEST(every_usual_polling_loop_of_a_hung_chip_ends)
{
    for (unsigned kind = 0; kind < 5; kind++) {
        norsim_device *device = open_device(&box, PART, "time_limit=100us inject=program-hang");
        start_program(device, 0x100, 0);
        assert_true(loop_ends(device, kind));
        assert_contains(box.problem.text, "'program', which it would not have left by itself");
        assert_contains(box.problem.text, "gave the status");
        assert_stopped_at(device, 100 * NORSIM_US);
    }
}

TEST(a_driver_that_runs_on_changes_nothing)
{
    norsim_device *device = open_device(&box, PART, "time_limit=1us");
    norsim_wait(device, NORSIM_US);
    start_program(device, 0x100, 0);
    norsim_wait(device, NORSIM_MS);
    assert_int_equal(norsim_peek16(device, 0x100), 0xFFFF);
    assert_stopped_at(device, NORSIM_US);
}

TEST(the_limit_may_be_moved_or_lifted_and_one_in_the_past_strikes_at_once)
{
    norsim_device *device = open_device(&box, PART, "time_limit=1us");
    assert_true(norsim_set(device, "time_limit=3us"));
    norsim_wait(device, 2 * NORSIM_US);
    assert_true(norsim_set(device, "time_limit="));
    norsim_wait(device, 2 * NORSIM_US);
    assert_quiet(&box);
    assert_true(norsim_set(device, "time_limit=1us"));
    assert_true(norsim_set(device, "seed=2"));
    assert_stopped_at(device, 4 * NORSIM_US);

    assert_null(try_open(&box, PART, "time_limit=0ns"));
    assert_null(try_open(&box, PART, "time_limit=100"));
}

TEST(a_map_stops_as_a_whole)
{
    norsim_map *map = norsim_map_open(&(norsim_config){PART, .options = "time_limit=1us"}, 2, 4);
    norsim_map_wait(map, NORSIM_US - 1);
    assert_false(norsim_map_get_status(map).stop);
    norsim_map_wait(map, 1);
    assert_true(norsim_map_get_status(map).stop);
    assert_false(norsim_map_finish(map));
    norsim_map_close(map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            a_run_that_ends_just_before_the_limit_passes_and_one_that_reaches_it_fails),
        cmocka_unit_test(neither_waive_nor_on_error_makes_it_a_pass),
        cmocka_unit_test(plain_reads_reach_it_too),
        cmocka_unit_test(a_long_wait_tells_what_the_chip_was_doing_at_the_limit),
        cmocka_unit_test(every_usual_polling_loop_of_a_hung_chip_ends),
        cmocka_unit_test(a_driver_that_runs_on_changes_nothing),
        cmocka_unit_test(the_limit_may_be_moved_or_lifted_and_one_in_the_past_strikes_at_once),
        cmocka_unit_test(a_map_stops_as_a_whole),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
