/* The chip's stream of events, seen by a listener while the bus-level API drives the device. */
#include "commands.h"
#include "device/device.h"
#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/random.h"
#include "support/unit.h"

#include <string.h>

enum { EVENT_KINDS = EVENT_RUN_ENDED + 1 };

static const char *const names[EVENT_KINDS] = {
    [EVENT_COMMAND_ACCEPTED] = "command",
    [EVENT_WRITE_WHILE_BUSY] = "busy",
    [EVENT_WRITE_REJECTED] = "rejected",
    [EVENT_BUFFER_UNAVAILABLE] = "no-buffer",
    [EVENT_OPERATION_REFUSED] = "refused",
    [EVENT_OPERATION_STARTED] = "started",
    [EVENT_OPERATION_EXTENDED] = "extended",
    [EVENT_OPERATION_SUSPENDED] = "suspended",
    [EVENT_OPERATION_RESUMED] = "resumed",
    [EVENT_OPERATION_ENDED] = "ended",
    [EVENT_OPERATION_FAILED] = "failed",
    [EVENT_OPERATION_INTERRUPTED] = "interrupted",
    [EVENT_FAILURE_CLEARED] = "cleared",
    [EVENT_STATUS_SHOWN] = "status",
    [EVENT_RESET] = "reset",
    [EVENT_POWER_LOST] = "off",
    [EVENT_RUN_ENDED] = "end",
};

/* What is kept of the latest event of each kind. */
struct kept {
    uint64_t count;
    struct event event;
    struct cycle cycle;
    struct operation_info operation;
};

static inbox box;
static struct listener listener;
static struct kept latest[EVENT_KINDS];
static char story[1024];
static bool is_open[NOR_MOST_DIES][OPERATION_CHIP_ERASE + 1];
static int64_t latest_ps;

/* Every test holds the stream to its promises: time goes forward, and operations nest properly. */
static void check_order(const struct event *event)
{
    assert_true(event->origin.time_ps >= latest_ps);
    latest_ps = event->origin.time_ps;
    if (event->kind < EVENT_OPERATION_STARTED || event->kind > EVENT_OPERATION_INTERRUPTED)
        return;
    bool *open = &is_open[event->operation->die][event->operation->kind];
    assert_int_equal(*open, event->kind != EVENT_OPERATION_STARTED);
    *open = event->kind < EVENT_OPERATION_ENDED;
}

static void on_event(void *context, const struct event *event)
{
    struct kept *kept = (struct kept *)context + event->kind;
    check_order(event);
    *kept = (struct kept){kept->count + 1, .event = *event};
    if (event->origin.cycle)
        kept->cycle = *event->origin.cycle;
    if (event->operation)
        kept->operation = *event->operation;
    if (names[event->kind])
        nor_text_append(story, sizeof story, "%s%s", *story ? " " : "", names[event->kind]);
}

static norsim_device *open_heard(const char *part, const char *options)
{
    norsim_device *device = open_device(&box, part, options);
    memset(latest, 0, sizeof latest);
    memset(is_open, 0, sizeof is_open);
    story[0] = '\0';
    latest_ps = 0;
    listener = (struct listener){on_event, .context = latest};
    nor_chip_listen(&device->chip, &listener);
    return device;
}

static void expect_story(norsim_device *device, const char *expected)
{
    norsim_wait(device, 100 * NORSIM_NS);
    assert_string_equal(story, expected);
    story[0] = '\0';
}

static void expect_status(norsim_device *device, uint32_t address, enum status_meaning meaning)
{
    norsim_read(device, address);
    expect_story(device, "status");
    assert_int_equal(latest[EVENT_STATUS_SHOWN].event.status, meaning);
    assert_int_equal(latest[EVENT_STATUS_SHOWN].event.address, 2 * address);
    assert_int_equal(latest[EVENT_STATUS_SHOWN].cycle.kind, CYCLE_READ);
}

static void expect_operation(enum event_kind event, enum operation_kind kind, uint32_t first_byte,
                             uint32_t byte_count)
{
    assert_int_equal(latest[event].operation.kind, kind);
    assert_int_equal(latest[event].operation.first_byte, first_byte);
    assert_int_equal(latest[event].operation.byte_count, byte_count);
}

static int64_t time_between(enum event_kind first, enum event_kind second)
{
    return latest[second].event.origin.time_ps - latest[first].event.origin.time_ps;
}

/* The times are those of a word program in each datasheet. */
static const struct {
    const char *part;
    int64_t typical_ps;
    int64_t maximum_ps;
    uint8_t clear_code;
} both_sets[] = {{"MBM29F160TE70", 16 * NOR_US, 200 * NOR_US, 0xF0},
                 {"28F128J3D-75", 40 * NOR_US, 175 * NOR_US, 0x50}};

TEST(a_program_tells_the_same_story_in_both_sets)
{
    for (size_t i = 0; i < COUNT_OF(both_sets); i++) {
        norsim_device *device = open_heard(both_sets[i].part, "program_speedup=2");
        const struct kept *started = &latest[EVENT_OPERATION_STARTED];
        start_program(device, 0x123, 0x5678);
        expect_story(device, "command started");
        assert_string_equal(latest[EVENT_COMMAND_ACCEPTED].event.label, "program");
        expect_operation(EVENT_OPERATION_STARTED, OPERATION_PROGRAM, 0x246, 2);
        assert_int_equal(started->cycle.address, 0x123);
        assert_int_equal(started->cycle.data, 0x5678);
        assert_int_equal(started->operation.maximum_ps, both_sets[i].maximum_ps);
        assert_int_equal(started->operation.speedup, 2);

        expect_status(device, 0x123, SHOWS_BUSY);
        norsim_write(device, 0, 0x77);
        norsim_wait(device, NORSIM_MS);
        norsim_write(device, 0, 0x77);
        expect_story(device, "busy ended rejected");
        assert_int_equal(latest[EVENT_WRITE_REJECTED].event.id, ID_UNKNOWN_COMMAND);
        assert_int_equal(latest[EVENT_OPERATION_ENDED].cycle.kind, CYCLE_NONE);
        assert_int_equal(time_between(EVENT_OPERATION_STARTED, EVENT_OPERATION_ENDED),
                         both_sets[i].typical_ps / 2);
        norsim_finish(device, norsim_now(device));
        assert_string_equal(story, "end");
        norsim_close(device);
    }
}

TEST(a_failure_shows_until_it_is_cleared)
{
    for (size_t i = 0; i < COUNT_OF(both_sets); i++) {
        norsim_device *device = open_heard(both_sets[i].part, "inject=program-fail");
        start_program(device, 5, 0);
        norsim_wait(device, NORSIM_MS);
        expect_story(device, "command started failed");
        assert_true(latest[EVENT_OPERATION_FAILED].event.shows_failure);
        expect_status(device, 5, SHOWS_FAILURE);
        norsim_write(device, 0, both_sets[i].clear_code);
        norsim_write(device, 0, both_sets[i].clear_code);
        expect_story(device, "command cleared command");
        norsim_close(device);
    }
}

TEST(an_erase_is_suspended_resumed_and_interrupted)
{
    for (size_t i = 0; i < COUNT_OF(both_sets); i++) {
        norsim_device *device = open_heard(both_sets[i].part, "");
        bool intel = is_intel(device->part);
        start_sector_erase(device, 0x10005);
        norsim_wait(device, NORSIM_MS);
        norsim_write(device, 0x10000, 0xB0);
        norsim_wait(device, NORSIM_MS);
        expect_story(device, "command started command suspended");
        expect_status(device, 0x10000, SHOWS_SUSPENDED);
        norsim_write(device, 0x10000, intel ? 0xD0 : 0x30);
        norsim_reset(device);
        expect_story(device, "command resumed reset interrupted");
        expect_operation(EVENT_OPERATION_INTERRUPTED, OPERATION_SECTOR_ERASE, 0x20000,
                         intel ? 0x20000 : 0x10000);
        start_program(device, 0, 0);
        norsim_power_cycle(device);
        expect_story(device, "command started off interrupted");
        norsim_close(device);
    }
}

TEST(a_protected_sector_refuses)
{
    for (size_t i = 0; i < COUNT_OF(both_sets); i++) {
        norsim_device *device = open_heard(both_sets[i].part, "protect=0");
        assert_true(program(device, 5, 0));
        assert_contains(story, "command refused");
        assert_int_equal(
            latest[EVENT_OPERATION_STARTED].count + latest[EVENT_OPERATION_ENDED].count, 0);
        expect_operation(EVENT_OPERATION_REFUSED, OPERATION_PROGRAM, 10, 2);
        assert_int_equal(latest[EVENT_OPERATION_REFUSED].event.shows_failure,
                         is_intel(device->part));
        norsim_close(device);
    }
}

TEST(the_erase_window_extends_or_cancels_an_erase)
{
    norsim_device *device = open_heard("M29F160BT70", "");
    start_sector_erase(device, 0x18000);
    norsim_write(device, 0x8000, 0x30);
    norsim_write(device, 0, 0xF0);
    expect_story(device, "command started command extended command interrupted");
    expect_operation(EVENT_OPERATION_EXTENDED, OPERATION_SECTOR_ERASE, 0x10000, 0x30000);
    assert_int_equal(latest[EVENT_OPERATION_STARTED].operation.maximum_ps, 4 * NOR_S);
    assert_int_equal(latest[EVENT_OPERATION_EXTENDED].operation.maximum_ps, 8 * NOR_S);
    norsim_close(device);
}

TEST(a_buffer_has_its_range_and_may_abort)
{
    norsim_device *device = open_heard("S29GL064N90-04", "");
    assert_true(program_buffer(device, 0x102, (const uint16_t[]){1, 2, 3}, 3));
    expect_operation(EVENT_OPERATION_ENDED, OPERATION_BUFFER_PROGRAM, 0x204, 6);
    story[0] = '\0';
    send_command(device, 0x25);
    norsim_write(device, 0x555, 99);
    expect_story(device, "command command refused");
    expect_status(device, 0, SHOWS_FAILURE);
    send_command(device, 0xF0);
    expect_story(device, "command cleared");
    norsim_close(device);
}

TEST(each_die_has_its_own_operations)
{
    enum { UPPER_DIE = 0x800000 };
    norsim_device *device = open_heard("28F256J3D-95", "");
    start_sector_erase(device, 0);
    norsim_write(device, UPPER_DIE, 0x60);
    norsim_write(device, UPPER_DIE, 0x01);
    norsim_write(device, 0, 0xE8);
    norsim_wait(device, NORSIM_MS);
    expect_story(device, "command started command started no-buffer ended");
    expect_operation(EVENT_OPERATION_ENDED, OPERATION_PROTECT, 2 * UPPER_DIE, 0);
    assert_int_equal(latest[EVENT_OPERATION_ENDED].operation.die, 1);
    assert_int_equal(latest[EVENT_OPERATION_ENDED].operation.maximum_ps, 60 * NOR_US);
    expect_status(device, UPPER_DIE, SHOWS_READY);
    norsim_close(device);
}

static enum write_result write_to_chip(struct chip *chip, uint16_t data, bool is_tentative)
{
    return nor_chip_write(chip, &(struct write){.data = data,
                                                .cycle = {.kind = CYCLE_WRITE},
                                                .is_tentative = is_tentative});
}

TEST(a_write_returns_what_it_did)
{
    norsim_device *device = open_heard("28F128J3D-75", "");
    assert_int_equal(write_to_chip(&device->chip, 0x77, true), WRITE_REJECTED);
    assert_int_equal(write_to_chip(&device->chip, 0x20, false), WRITE_ACCEPTED);
    assert_int_equal(write_to_chip(&device->chip, 0xD0, false), WRITE_COMPLETES_COMMAND);
    assert_int_equal(write_to_chip(&device->chip, 0x20, true), WRITE_BUSY);
    assert_int_equal(inbox_problems(&box), 1);
    assert_int_equal(write_to_chip(&device->chip, 0x20, false), WRITE_BUSY);
    assert_string_equal(story, "rejected command started busy");
    norsim_close(device);
}

static void slowest_chip_takes_the_maximum(const struct part *part, uint64_t seed)
{
    norsim_device *device = open_heard(part->name, "busy=max");
    const struct operation_info *ended = &latest[EVENT_OPERATION_ENDED].operation;
    uint32_t address = rng_below(&(rng){seed}, address_count(part));
    assert_true(program(device, address, 0));
    assert_int_equal(time_between(EVENT_OPERATION_STARTED, EVENT_OPERATION_ENDED),
                     ended->maximum_ps);
    assert_true(erase_sector(device, address));
    assert_int_equal(time_between(EVENT_OPERATION_STARTED, EVENT_OPERATION_ENDED),
                     part->times.erase_window_ps + ended->maximum_ps);
    norsim_close(device);
}

TEST(the_maximum_is_what_the_slowest_chip_takes)
{
    for_every_part(1, slowest_chip_takes_the_maximum);
}

static uint64_t count_write_events(void)
{
    uint64_t count = 0;
    for (int kind = EVENT_WRITE_ACCEPTED; kind <= EVENT_WRITE_REJECTED; kind++)
        count += latest[kind].count;
    return count;
}

static void stream_is_whole(const struct part *part, uint64_t seed)
{
    norsim_device *device = open_heard(part->name, "erase_speedup=20000 inject=erase-fail,nth=2");
    if (!nor_part_has(part, NOR_QUIRK_NO_PROTECTION))
        nor_chip_protect_sector(&device->chip, 1);
    rng random = {seed};
    for (int step = 0; step < 200; step++) {
        send_any_command(device, &random);
        norsim_wait(device, 100 * NORSIM_NS);
        uint64_t before = count_write_events();
        if (rng_one_in(&random, 4)) {
            norsim_write(device, 0, (uint16_t)rng_below(&random, 256));
            norsim_wait(device, 100 * NORSIM_NS);
            assert_int_equal(count_write_events(), before + 1);
        }
        if (rng_one_in(&random, 12))
            norsim_power_cycle(device);
        story[0] = '\0';
    }
    norsim_power_cycle(device);
    assert_true(latest[EVENT_OPERATION_STARTED].count > 0);
    assert_null(memchr(is_open, true, sizeof is_open));
    norsim_close(device);
}

TEST(every_write_has_one_event_and_every_operation_one_end)
{
    for_every_part(4, stream_is_whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_program_tells_the_same_story_in_both_sets),
        cmocka_unit_test(a_failure_shows_until_it_is_cleared),
        cmocka_unit_test(an_erase_is_suspended_resumed_and_interrupted),
        cmocka_unit_test(a_protected_sector_refuses),
        cmocka_unit_test(the_erase_window_extends_or_cancels_an_erase),
        cmocka_unit_test(a_buffer_has_its_range_and_may_abort),
        cmocka_unit_test(each_die_has_its_own_operations),
        cmocka_unit_test(a_write_returns_what_it_did),
        cmocka_unit_test(the_maximum_is_what_the_slowest_chip_takes),
        cmocka_unit_test(every_write_has_one_event_and_every_operation_one_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
