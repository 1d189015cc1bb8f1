/* An AC table may leave out any input limit. UBSan watches the sums that it would be part of. */
#include "device/device.h"
#include "support/inbox.h"
#include "support/traffic.h"
#include "support/unit.h"

static void leave_out(norsim_device *device, int first, int step)
{
    struct limits *limits = &device->bus.limits;
    for (int parameter = first; parameter < TIMING_PARAMETER_COUNT; parameter += step)
        if (nor_timing_parameters[parameter].kind != TIMING_OUTPUT && parameter != T_ACC &&
            parameter != T_CE && parameter != T_OE)
            limits->ps[parameter] = limits->printed_ps[parameter] = TIMING_ABSENT;
    assert_true(norsim_set(device, ""));
}

static void assert_unchecked(norsim_device *device, enum message_id id, const char *symbol)
{
    for (int parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        if (nor_text_same(nor_timing_parameters[parameter].symbol, symbol) &&
            nor_has_parameter(&device->bus.limits, parameter))
            return;
    if (device->log.counts[id].all)
        fail_msg("%s reported %s, which it lacks", device->chip.part->name, symbol);
}

static void play(const traffic *t, int first, int step)
{
    inbox box;
    norsim_device *device = open_device(&box, t->part->name, "message_limit=1000000");
    leave_out(device, first, step);
    for (const instant *at = t->instants; at < t->instants + t->count; at++) {
        const norsim_outputs *outputs = norsim_set_pins(device, at->time_ps, &at->pins);
        assert_true(outputs->next_ps > at->time_ps);
        assert_true(box.problem.time_ps <= at->time_ps + 1);
        instant_call_task(at, device);
    }
    assert_true(norsim_get_status(device).errors > 0);
    norsim_id_info info;
    for (enum message_id id = 0; (int)id < TIMING_PARAMETER_COUNT; id++)
        if (nor_id_describe(id, &info))
            assert_unchecked(device, id, info.id);
    norsim_close(device);
}

TEST(rows_that_are_left_out_are_not_checked)
{
    for (unsigned family = 0; builtin_family(family); family++) {
        traffic t = traffic_for(builtin_family(family), family, true);
        traffic_chaos(&t, 1500, true);
        play(&t, 0, 1);
        for (int first = 0; first < 3; first++)
            play(&t, first, 3);
        traffic_free(&t);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(rows_that_are_left_out_are_not_checked)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
