/*
 * Windows under random traffic. A twin that writes no report, and so takes every short cut, is
 * woken for each change of its outputs. What it was given and what it showed is the truth that the
 * windows are held against.
 */
#include "device/device.h"
#include "support/scratch.h"
#include "support/traffic.h"

#include <stdlib.h>
#include <string.h>

enum { SEEDS = 2, OPERATIONS = 60 };

struct seen {
    uint64_t time_ps;
    norsim_pins pins;
    norsim_outputs outputs;
};

struct truth {
    struct seen *list;
    size_t count;
};

static void note(struct truth *truth, uint64_t time_ps, const norsim_pins *pins,
                 const norsim_outputs *outputs)
{
    if (truth->count % 1024 == 0)
        truth->list = realloc(truth->list, (truth->count + 1024) * sizeof *truth->list);
    assert_non_null(truth->list);
    truth->list[truth->count++] = (struct seen){time_ps, *pins, *outputs};
}

static void play(norsim_device *device, const traffic *t, struct truth *truth)
{
    const norsim_outputs *outputs = &device->bus.outputs;
    for (const instant *at = t->instants; at < t->instants + t->count; at++) {
        while (truth && at > t->instants && outputs->next_ps < at->time_ps) {
            uint64_t time_ps = outputs->next_ps;
            note(truth, time_ps, &at[-1].pins, norsim_advance(device, time_ps));
        }
        norsim_set_pins(device, at->time_ps, &at->pins);
        instant_call_task(at, device);
        if (truth)
            note(truth, at->time_ps, &at->pins, outputs);
    }
    nor_bus_finish(&device->bus, (int64_t)t->instants[t->count - 1].time_ps);
}

/* Empty in a gap. */
static struct phrase level_at(const struct report_window *window, const char *pin, int64_t time_ps)
{
    size_t step = 0, place = 0;
    while (step + 1 < window->n_steps && window->steps[step + 1].time_ps <= time_ps)
        step++;
    while (place < window->n_pins && strcmp(window->pins[place], pin) != 0)
        place++;
    assert_true(place < window->n_pins);
    struct phrase words = nor_phrase("%s", window->steps[step].levels);
    char *rest = words.text;
    const char *word = nor_text_next_word(&rest, " ");
    while (word && place-- > 0)
        word = nor_text_next_word(&rest, " ");
    return nor_phrase("%s", word ? word : "");
}

static size_t check_levels(const struct report_window *window, const struct truth *truth,
                           const struct part *part)
{
    const char *dq = nor_part_has(part, NOR_HAS_MULTIPLEXED_BUS) ? "ADQ" : "DQ";
    size_t checked = 0;
    for (const struct seen *at = truth->list; at + 1 < truth->list + truth->count; at++) {
        /* The caller gets each output a little early, so look well inside the time that it stood.
         */
        int64_t time_ps = (int64_t)(at->time_ps + at[1].time_ps) / 2;
        if (at[1].time_ps - at->time_ps < 8 || time_ps < window->steps->time_ps ||
            time_ps >= window->end_ps || !*level_at(window, "WE#", time_ps).text)
            continue;
        assert_string_equal(level_at(window, "WE#", time_ps).text,
                            at->pins.unknown & NORSIM_WE_N ? "X"
                            : at->pins.high & NORSIM_WE_N  ? "1"
                                                           : "0");
        struct phrase shown = level_at(window, dq, time_ps);
        assert_int_equal(*shown.text == '<', at->outputs.dq_driven != 0);
        if (at->outputs.dq_valid && !at->outputs.dq_unknown)
            assert_int_equal(strtoul(shown.text + 1, NULL, 16), at->outputs.dq);
        else if (at->outputs.dq_driven && at->outputs.dq_unknown == at->outputs.dq_driven)
            assert_non_null(strchr(shown.text, 'X'));
        checked++;
    }
    return checked;
}

/* A strobe, unlike a bus, has no change that a window could hide. */
static void check_edge(const struct report_window *window, const char *pin, int64_t time_ps)
{
    if (pin && strchr(pin, '#') && time_ps > 0)
        assert_string_not_equal(level_at(window, pin, time_ps - 1).text,
                                level_at(window, pin, time_ps).text);
}

static void check_interval(const struct report_window *window)
{
    const struct report_interval *interval = &window->interval;
    assert_contains(window->text, nor_text_ns(llabs(interval->to_ps - interval->from_ps)).text);
    check_edge(window, interval->from_pin, interval->from_ps);
    check_edge(window, interval->to_pin, interval->to_ps);
}

static size_t checked_levels, checked_intervals;

static void check_windows(const struct part *part, uint64_t seed)
{
    traffic t = traffic_for(part, seed, true);
    norsim_device *twin = norsim_open(&(norsim_config){.part = part->name});
    norsim_device *device =
        norsim_open(&(norsim_config){.part = part->name, .options = "report=r.json"});
    struct truth truth = {0};

    traffic_chaos(&t, OPERATIONS, true);
    play(twin, &t, &truth);
    play(device, &t, NULL);
    for (enum message_id id = 0; id < ID_COUNT; id++) {
        struct report_window *window = nor_recorder_take_window(device->bus.recorder, id);
        assert_int_equal(nor_log_problems(&device->log, id), nor_log_problems(&twin->log, id));
        assert_int_equal(window != NULL, nor_log_problems(&twin->log, id) > 0);
        if (window && window->n_steps > 0)
            checked_levels += check_levels(window, &truth, part);
        if (window && window->interval.name) {
            check_interval(window);
            checked_intervals++;
        }
        free(window);
    }
    norsim_close(device);
    norsim_close(twin);
    free(truth.list);
    traffic_free(&t);
}

TEST(windows_show_what_was_on_the_pins)
{
    for_every_part(SEEDS, check_windows);
    assert_true(checked_levels > 1000 && checked_intervals > 100);
}

/* Only the first of these reads goes through the pins. */
TEST(whole_reads_leave_a_gap_and_their_last)
{
    norsim_device *device = norsim_open(
        &(norsim_config){.part = "MBM29F160TE70", .options = "report=r.json fill=pattern"});
    int64_t start_ps = 0;
    uint16_t word = 0;
    for (uint32_t address = 0; address <= 0x321; address++) {
        start_ps = (int64_t)norsim_now(device);
        word = norsim_read(device, address);
    }
    assert_false(norsim_check16(device, 0x321, (uint16_t)~word));
    int64_t next_ps = (int64_t)norsim_now(device);
    for (uint32_t address = 0x322; address < 0x400; address++)
        norsim_read(device, address);
    norsim_write(device, 0, 0xF0);

    struct report_window *window = nor_recorder_take_window(device->bus.recorder, ID_DATA_MISMATCH);
    assert_non_null(window);
    assert_string_equal(level_at(window, "OE#", 0).text, "0");
    assert_string_equal(level_at(window, "OE#", 70 * NOR_NS).text, "1");
    assert_string_equal(level_at(window, "OE#", start_ps / 2).text, "");
    assert_string_equal(level_at(window, "OE#", start_ps + 70 * NOR_NS).text, "1");
    assert_string_equal(level_at(window, "A", start_ps).text, "00321");
    assert_string_equal(level_at(window, "OE#", start_ps).text, "0");
    assert_string_equal(level_at(window, "A", next_ps - 1).text, "00321");
    assert_string_equal(level_at(window, "A", next_ps + NOR_US).text, "");
    /* The read ends at the very moment when its data turns valid. */
    assert_string_equal(level_at(window, "DQ", start_ps + 70 * NOR_NS - 1).text, "<XXXX");
    free(window);
    norsim_close(device);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(windows_show_what_was_on_the_pins),
        scratch_test(whole_reads_leave_a_gap_and_their_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
