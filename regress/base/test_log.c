/* Messages: their form, their counts, and what the options make of them. */
#include <string.h>

#include "base/log.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/unit.h"

#define PART "MBM29F160TE70"

TEST(a_message_says_where_when_what_and_what_is_needed)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    write_with_short_pulse(device);
    assert_int_equal(inbox_problems(&box), 1);
    assert_int_equal(box.problem.severity, NORSIM_ERROR);
    assert_int_equal(box.problem.time_ps, 410 * NORSIM_NS);
    assert_string_equal(box.problem.id, "tWP");
    assert_string_equal(box.problem.line,
                        "norsim: error: flash @ 410.000 ns: [tWP] WE# was low for 10.000 ns; "
                        "MBM29F160TE70 needs 35.000 ns (write of 00F0 to 00000)");
    assert_contains(box.problem.line, box.problem.text);
    norsim_close(device);
}

TEST(an_error_fails_the_run_but_does_not_stop_it)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    write_with_short_pulse(device);
    assert_true(norsim_get_status(device).failed);
    assert_false(norsim_get_status(device).stop);
    assert_false(norsim_finish(device, 0));
    assert_contains(box.note.text, "1 error");
    norsim_close(device);
}

TEST(on_error_stop_stops_at_an_error_and_not_at_a_warning)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "on_error=stop");

    write_stray_data(device);
    assert_false(norsim_get_status(device).stop);
    write_with_short_pulse(device);
    assert_true(norsim_get_status(device).stop);
    assert_false(norsim_finish(device, 0));
    norsim_close(device);
}

TEST(on_error_warn_counts_the_error_and_passes_the_run)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "on_error=warn");

    write_with_short_pulse(device);
    assert_int_equal(norsim_get_status(device).errors, 1);
    assert_true(norsim_finish(device, 0));
    norsim_close(device);
}

TEST(a_fatal_message_stops_the_run_whatever_on_error_says)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "on_error=warn message_limit=0");

    assert_false(norsim_set(device, "nonsense=1"));
    assert_int_equal(box.received[NORSIM_FATAL], 1);
    assert_true(norsim_get_status(device).stop);
    assert_false(norsim_finish(device, 0));
    norsim_close(device);
}

TEST(a_warning_passes_the_run)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    write_stray_data(device);
    assert_contains(box.problem.line, "norsim: warning: flash @ ");
    assert_int_equal(norsim_get_status(device).warnings, 1);
    assert_int_equal(norsim_get_status(device).errors, 0);
    assert_true(norsim_finish(device, 0));
    norsim_close(device);
}

TEST(a_waived_id_shows_only_in_count)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "waive=tWP,unknown-command on_error=stop");

    write_with_short_pulse(device);
    write_stray_data(device);
    assert_quiet(&box);
    assert_int_equal(norsim_count(device, "tWP"), 1);
    assert_int_equal(norsim_count(device, "unknown-command"), 1);
    assert_int_equal(norsim_get_status(device).errors + norsim_get_status(device).warnings, 0);
    assert_false(norsim_get_status(device).stop);
    assert_true(norsim_finish(device, 0));
    norsim_close(device);
}

TEST(a_waiver_can_be_given_and_taken_back_while_running)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    assert_true(norsim_set(device, "waive=tWP"));
    write_with_short_pulse(device);
    assert_true(norsim_set(device, "waive="));
    write_with_short_pulse(device);
    assert_int_equal(norsim_get_status(device).errors, 1);
    assert_int_equal(norsim_count(device, "tWP"), 2);
    norsim_close(device);
}

TEST(a_promoted_warning_is_an_error)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "promote=unknown-command");

    write_stray_data(device);
    assert_int_equal(box.problem.severity, NORSIM_ERROR);
    assert_int_equal(norsim_get_status(device).errors, 1);
    assert_int_equal(norsim_get_status(device).warnings, 0);
    assert_false(norsim_finish(device, 0));
    norsim_close(device);
}

TEST(a_promoted_note_is_an_error_and_shows_in_the_summary)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "promote=fault,summary inject=program-fail");

    assert_false(program(device, 0, 0));
    assert_string_equal(box.problem.id, "fault");
    assert_int_equal(box.problem.severity, NORSIM_ERROR);
    norsim_write(device, 0, 0xF0);
    assert_false(norsim_finish(device, 0));
    assert_contains(box.note.text, "1 error, 0 warnings (fault 1)");
    assert_int_equal(norsim_get_status(device).errors, 1);
    norsim_close(device);
}

TEST(a_note_is_printed_once_and_leaves_the_limit_to_its_promoted_form)
{
    const enum message_id remark = ID_MESSAGE_LIMIT;
    inbox box = {0};
    struct log log = {.on_message = inbox_receive, .context = &box, .rules.limit = 3};

    for (int i = 0; i < 5; i++)
        nor_log(&log, remark, "remark %d", i);
    assert_int_equal(box.received[NORSIM_NOTE], 1);
    assert_string_equal(box.note.text, "remark 0");
    assert_int_equal(log.counts[remark].all, 5);
    assert_false(log.failed);

    log.rules.promoted[remark] = true;
    for (int i = 0; i < 5; i++)
        nor_log(&log, remark, "remark");
    assert_int_equal(box.received[NORSIM_ERROR], 3);
    assert_int_equal(nor_log_problems(&log, remark), 5);
    assert_true(log.failed);
}

static void assert_printed_of_twelve(const char *options, size_t printed)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, options);

    for (int i = 0; i < 12; i++) {
        write_with_short_pulse(device);
        write_stray_data(device);
    }
    assert_int_equal(box.received[NORSIM_ERROR], printed);
    assert_int_equal(box.received[NORSIM_WARNING], printed);
    assert_int_equal(norsim_get_status(device).errors, 12);
    assert_int_equal(norsim_count(device, "tWP"), 12);
    assert_int_equal(box.received[NORSIM_NOTE], printed < 12 ? 2 : 0);
    norsim_close(device);
}

TEST(each_id_prints_up_to_the_limit_and_says_that_it_stopped)
{
    assert_printed_of_twelve("", 10);
    assert_printed_of_twelve("message_limit=3", 3);
    assert_printed_of_twelve("message_limit=13", 12);
}

TEST(the_note_on_the_limit_can_be_waived)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "message_limit=0 waive=message-limit");

    write_with_short_pulse(device);
    assert_int_equal(box.received[NORSIM_NOTE], 0);
    assert_int_equal(norsim_count(device, "message-limit"), norsim_get_status(device).errors);
    norsim_close(device);
}

TEST(counting_an_unknown_id_is_fatal)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");

    assert_int_equal(norsim_count(device, "tWPP"), 0);
    assert_quiet(&box);
    assert_int_equal(norsim_count(device, "tOOPS"), 0);
    assert_int_equal(box.problem.severity, NORSIM_FATAL);
    assert_contains(box.problem.text, "tOOPS");
    norsim_close(device);
}

TEST(every_listed_id_is_unique_explained_and_countable)
{
    inbox box;
    norsim_device *device = open_device(&box, PART, "");
    norsim_id_info id;
    norsim_id_info earlier;
    size_t listed = 0;

    for (; norsim_list_ids(listed, &id); listed++) {
        assert_true(id.cause[0] != '\0');
        assert_true(id.severity == NORSIM_NOTE || id.fix[0] != '\0');
        assert_int_equal(norsim_count(device, id.id), 0);
        for (size_t i = 0; i < listed && norsim_list_ids(i, &earlier); i++)
            assert_string_not_equal(earlier.id, id.id);
    }
    assert_true(listed > 50);
    assert_quiet(&box);
    norsim_close(device);
}

TEST(a_users_text_stays_text_on_one_line)
{
    inbox box = {0};

    assert_null(norsim_open(&(norsim_config){
        .part = "%s%n\n\033[2J", .name = "tb.%d\r", .on_message = inbox_receive, .context = &box}));
    assert_contains(box.problem.line, "%s%n");
    assert_contains(box.problem.line, "tb.%d");
    assert_null(strpbrk(box.problem.line, "\n\r\033"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_message_says_where_when_what_and_what_is_needed),
        cmocka_unit_test(an_error_fails_the_run_but_does_not_stop_it),
        cmocka_unit_test(on_error_stop_stops_at_an_error_and_not_at_a_warning),
        cmocka_unit_test(on_error_warn_counts_the_error_and_passes_the_run),
        cmocka_unit_test(a_fatal_message_stops_the_run_whatever_on_error_says),
        cmocka_unit_test(a_warning_passes_the_run),
        cmocka_unit_test(a_waived_id_shows_only_in_count),
        cmocka_unit_test(a_waiver_can_be_given_and_taken_back_while_running),
        cmocka_unit_test(a_promoted_warning_is_an_error),
        cmocka_unit_test(a_promoted_note_is_an_error_and_shows_in_the_summary),
        cmocka_unit_test(a_note_is_printed_once_and_leaves_the_limit_to_its_promoted_form),
        cmocka_unit_test(each_id_prints_up_to_the_limit_and_says_that_it_stopped),
        cmocka_unit_test(the_note_on_the_limit_can_be_waived),
        cmocka_unit_test(counting_an_unknown_id_is_fatal),
        cmocka_unit_test(every_listed_id_is_unique_explained_and_countable),
        cmocka_unit_test(a_users_text_stays_text_on_one_line),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
