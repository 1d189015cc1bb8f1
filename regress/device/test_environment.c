/* NORSIM_OPTIONS: its place among the other options, its note, and its paths. */
#define _POSIX_C_SOURCE 200809L

#include <stdlib.h>
#include <string.h>

#include "support/inbox.h"
#include "support/unit.h"

#define PART "MBM29F160BE70"

/* The run reads the variable as it opens. */
static norsim_run *open_run(inbox *box, const char *variable, const char *argument)
{
    *box = (inbox){0};
    setenv("NORSIM_OPTIONS", variable, 1);
    norsim_run *run = norsim_run_open(argument != NULL, &argument, inbox_receive, box);
    unsetenv("NORSIM_OPTIONS");
    return run;
}

static norsim_config config_in(norsim_run *run, inbox *box, const char *options)
{
    return (norsim_config){.part = PART,
                           .options = options,
                           .name = "tb.rom",
                           .run = run,
                           .on_message = inbox_receive,
                           .context = box};
}

static int64_t twp_ns(const norsim_device *device)
{
    norsim_margin margin;
    for (size_t i = 0; norsim_get_margin(device, i, &margin); i++)
        if (strcmp(margin.name, "tWP") == 0)
            return margin.limit_ps / (int64_t)NORSIM_NS;
    return -1;
}

static int64_t twp_with(inbox *box, const char *options, const char *variable, const char *argument)
{
    norsim_run *run = open_run(box, variable, argument);
    norsim_config config = config_in(run, box, options);
    norsim_device *device = norsim_open(&config);
    int64_t limit_ns = device ? twp_ns(device) : -1;
    inbox at_start = *box;
    norsim_close(device);
    norsim_run_close(run);
    *box = at_start;
    return limit_ns;
}

TEST(the_variable_comes_after_options_and_before_plusargs)
{
    inbox box;
    assert_int_equal(twp_with(&box, "tWP=41ns", " ", NULL), 41);
    assert_int_equal(box.received[NORSIM_NOTE], 0);
    assert_int_equal(twp_with(&box, "tWP=41ns", "seed=2\ttWP=42ns\n", NULL), 42);
    assert_string_equal(box.note.id, "environment");
    assert_string_equal(box.note.text, "NORSIM_OPTIONS gives this instance seed=2 tWP=42ns");
    assert_int_equal(twp_with(&box, "tWP=41ns", "rom.tWP=42ns", "+norsim.tWP=43ns"), 43);
}

TEST(a_path_selects_instances_and_the_prefix_of_a_plusarg_is_allowed)
{
    inbox box;
    assert_int_equal(twp_with(&box, NULL, "rom.tWP=42ns tWP=41ns", NULL), 42);
    assert_int_equal(twp_with(&box, NULL, "+norsim.tWP=42ns", NULL), 42);
    assert_int_equal(twp_with(&box, NULL, "om.tWP=42ns", NULL), 35);
    assert_string_equal(box.note.text, "NORSIM_OPTIONS gives this instance nothing; its path "
                                       "does not match om.tWP=42ns");
}

TEST(a_mistake_is_fatal_and_names_the_variable)
{
    static const char *const mistakes[] = {"busy=slow", "boot.hex", "other.image=\"a b", "x=1"};
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++) {
        inbox box;
        assert_int_equal(twp_with(&box, NULL, mistakes[i], NULL), -1);
        assert_string_equal(box.problem.id, "bad-option");
        assert_non_null(strstr(box.problem.text, "' in NORSIM_OPTIONS: "));
    }
}

TEST(a_map_and_each_of_its_chips_take_it)
{
    for (int has_plusarg = 0; has_plusarg < 2; has_plusarg++) {
        inbox box;
        norsim_run *run =
            open_run(&box, "tWP=41ns chip1.tWP=42ns", has_plusarg ? "+norsim.tWP=43ns" : NULL);
        norsim_config config = config_in(run, &box, "tWP=40ns");
        norsim_map *map = norsim_map_open(&config, 2, 4);
        assert_int_equal(twp_ns(norsim_map_device(map, 0)), has_plusarg ? 43 : 41);
        assert_int_equal(twp_ns(norsim_map_device(map, 1)), has_plusarg ? 43 : 42);
        norsim_map_close(map);
        norsim_run_close(run);
    }
}

TEST(a_list_of_ids_with_a_plus_adds_to_the_one_before)
{
    for (int adds = 0; adds < 2; adds++) {
        inbox box;
        setenv("NORSIM_OPTIONS", adds ? "waive=+tWP" : "waive=tWP", 1);
        norsim_device *device = open_device(&box, PART, "waive=unknown-command");
        unsetenv("NORSIM_OPTIONS");
        norsim_write(device, 0, 0x12);
        assert_int_equal(norsim_get_status(device).warnings, !adds);
        norsim_close(device);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_variable_comes_after_options_and_before_plusargs),
        cmocka_unit_test(a_path_selects_instances_and_the_prefix_of_a_plusarg_is_allowed),
        cmocka_unit_test(a_mistake_is_fatal_and_names_the_variable),
        cmocka_unit_test(a_map_and_each_of_its_chips_take_it),
        cmocka_unit_test(a_list_of_ids_with_a_plus_adds_to_the_one_before),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
