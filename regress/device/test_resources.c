/* What a device costs in memory, and that devices share nothing. */
#include <pthread.h>

#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/traffic.h"
#include "support/unit.h"

/* AddressSanitizer's own count; gcc ships no header for it. */
size_t heap_bytes(void) __asm__("__sanitizer_get_current_allocated_bytes");

TEST(a_blank_128_mbit_part_costs_under_a_megabyte)
{
    const size_t before = heap_bytes();
    inbox box;
    norsim_device *device = open_device(&box, "MBM29BS12DH15", "");

    for (uint32_t address = 0; address < 8 << 20; address += 4096)
        assert_int_equal(norsim_read(device, address), 0xFFFF);
    assert_in_range(heap_bytes() - before, 1, 1000000);
    norsim_close(device);
}

TEST(erasing_gives_memory_back)
{
    inbox box;
    norsim_device *device = open_device(&box, "MBM29BS12DH15", "");
    const size_t blank = heap_bytes();

    for (uint32_t address = 0; address < 1 << 20; address += 1024)
        norsim_poke16(device, address, 0);
    assert_true(heap_bytes() > blank);
    send_command(device, 0x80);
    send_command(device, 0x10);
    assert_true(norsim_wait_ready(device, 1000 * NORSIM_S));
    assert_int_equal(heap_bytes(), blank);
    norsim_close(device);
}

static void sample_too_soon(norsim_device *device, unsigned times)
{
    while (times-- > 0)
        norsim_sample(device, norsim_now(device) + NORSIM_NS);
}

TEST(a_million_violations_take_no_memory)
{
    inbox box;
    norsim_device *device = open_device(&box, "MBM29F160TE70", "");
    size_t settled;

    for (int i = 0; i < 20; i++) {
        write_with_short_pulse(device);
        sample_too_soon(device, 1);
    }
    settled = heap_bytes();
    for (int i = 0; i < 100000; i++) {
        write_with_short_pulse(device);
        sample_too_soon(device, 9);
    }
    assert_int_equal(norsim_get_status(device).errors, 1000040);
    assert_int_equal(heap_bytes(), settled);
    norsim_close(device);
}

typedef struct job {
    traffic traffic;
    inbox inbox;
    uint64_t digest;
} job;

/* Asserts nothing: cmocka is not thread-safe. */
static void *run_job(void *argument)
{
    job *j = argument;
    const traffic *t = &j->traffic;
    norsim_device *device =
        try_open(&j->inbox, t->part->name, "busy=random undefined=random message_limit=9999");

    j->digest = 0;
    for (const instant *at = t->instants; device && at < t->instants + t->count; at++) {
        digest_number(&j->digest, norsim_set_pins(device, at->time_ps, &at->pins)->dq);
        instant_call_task(at, device);
    }
    norsim_close(device);
    digest_number(&j->digest, j->inbox.digest);
    return NULL;
}

TEST(devices_on_separate_threads_behave_as_they_do_alone)
{
    enum { MOST_FAMILIES = 64 };
    static job jobs[MOST_FAMILIES];
    uint64_t alone[MOST_FAMILIES];
    pthread_t threads[MOST_FAMILIES];
    unsigned count = 0;

    while (builtin_family(count))
        assert_true(++count <= MOST_FAMILIES);
    for (unsigned i = 0; i < count; i++) {
        jobs[i].traffic = traffic_for(builtin_family(i), i, true);
        traffic_chaos(&jobs[i].traffic, 3000, true);
        run_job(&jobs[i]);
        assert_true(jobs[i].inbox.received[NORSIM_ERROR] > 100);
        alone[i] = jobs[i].digest;
    }
    for (unsigned i = 0; i < count; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, run_job, &jobs[i]), 0);
    for (unsigned i = 0; i < count; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    for (unsigned i = 0; i < count; i++) {
        assert_int_equal(jobs[i].digest, alone[i]);
        traffic_free(&jobs[i].traffic);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_blank_128_mbit_part_costs_under_a_megabyte),
        cmocka_unit_test(erasing_gives_memory_back),
        cmocka_unit_test(a_million_violations_take_no_memory),
        cmocka_unit_test(devices_on_separate_threads_behave_as_they_do_alone),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
