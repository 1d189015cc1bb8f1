/* Snapshots of what lasts without power. */
#include <pthread.h>
#include <stdio.h>

#include "device/device.h"
#include "support/allocation.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/scratch.h"

#define PART "MBM29F160BE70"
#define BURST_PART "MBM29BS12DH15"

static inbox box;

static void leave_mode(norsim_device *device)
{
    norsim_wait(device, NORSIM_MS);
    send_command(device, 0x90);
    norsim_write(device, 0, 0x00);
}

static void set_lock_bit(norsim_device *device, uint32_t address)
{
    send_command(device, 0x60);
    norsim_write(device, address, 0x68);
    norsim_wait(device, 150 * NORSIM_US);
    norsim_write(device, address, 0x48);
    leave_mode(device);
}

/* The array, undefined cells, wear, a PPB, the password and HiddenROM. */
static void change_everything(norsim_device *device, uint32_t index)
{
    program(device, 0x100000 * index, 0x1234);
    erase_sector(device, 0x8000 * index);
    start_program(device, 0x200 + index, 0);
    norsim_reset(device);
    set_lock_bit(device, 0x1000 * index + 2);
    send_command(device, 0x38);
    norsim_write(device, index, 0x5678);
    leave_mode(device);
    send_command(device, 0x88);
    program(device, 0x40 + index, 0x9ABC);
    leave_mode(device);
}

static size_t state_after(bool with_detour, char *bytes, size_t capacity)
{
    remove("state");
    norsim_device *device = open_device(&box, BURST_PART, "state=state waive=interrupted");
    change_everything(device, 1);
    if (with_detour) {
        norsim_snapshot *snapshot = norsim_snapshot_take(device);
        change_everything(device, 2);
        set_lock_bit(device, 0x0A);
        assert_true(norsim_snapshot_restore(device, snapshot));
        norsim_snapshot_free(snapshot);
    }
    change_everything(device, 3);
    norsim_close(device);
    assert_quiet(&box);
    return read_file("state", bytes, capacity);
}

TEST(what_happens_between_a_snapshot_and_its_restore_leaves_no_trace_in_the_state_file)
{
    static char direct[1 << 16];
    static char restored[1 << 16];
    size_t size = state_after(false, direct, sizeof direct);
    assert_int_equal(state_after(true, restored, sizeof restored), size);
    assert_memory_equal(restored, direct, size);
}

TEST(a_restore_ends_every_mode_and_operation_without_a_warning)
{
    norsim_device *device = open_device(&box, PART, "");
    norsim_poke16(device, 0, 0x1234);
    norsim_snapshot *snapshot = norsim_snapshot_take(device);
    for (int round = 0; round < 3; round++) {
        if (round == 0)
            send_command(device, 0x90);
        else if (round == 1)
            start_sector_erase(device, 0);
        else
            norsim_power(device, norsim_now(device), false);
        norsim_wait(device, NORSIM_MS);
        assert_true(norsim_snapshot_restore(device, snapshot));
        assert_false(norsim_operation_failed(device));
        assert_int_equal(norsim_read(device, 0), 0x1234);
        assert_true(program(device, 0, 0));
    }
    assert_quiet(&box);
    start_program(device, 1, 0);
    norsim_reset(device);
    assert_string_equal(box.problem.id, "interrupted");
    norsim_snapshot_free(snapshot);
    norsim_close(device);
}

TEST(a_snapshot_serves_any_device_of_its_chip_and_no_other)
{
    norsim_device *device = open_device(&box, PART, "");
    norsim_poke16(device, 0, 0x1234);
    norsim_snapshot *snapshot = norsim_snapshot_take(device);
    norsim_close(device);

    device = open_device(&box, "MBM29F160BE90", "");
    assert_true(norsim_snapshot_restore(device, snapshot));
    assert_int_equal(norsim_read(device, 0), 0x1234);
    norsim_close(device);

    device = open_device(&box, "MBM29F160TE70", "");
    norsim_poke16(device, 0, 0x5678);
    assert_false(norsim_snapshot_restore(device, snapshot));
    assert_contains(box.problem.text, "another part: MBM29F160BE, not MBM29F160TE");
    assert_false(norsim_snapshot_restore(device, NULL));
    assert_int_equal(box.received[NORSIM_FATAL], 2);
    assert_int_equal(norsim_read(device, 0), 0x5678);
    norsim_close(device);

    norsim_map *map = norsim_map_open(&(norsim_config){.part = PART}, 2, 4);
    assert_false(norsim_map_restore(map, snapshot));
    norsim_map_close(map);
    norsim_snapshot_free(snapshot);
}

TEST(a_map_is_restored_as_a_whole)
{
    norsim_map *map = norsim_map_open(&(norsim_config){.part = PART}, 2, 2);
    norsim_poke8(norsim_map_device(map, 0), 1, 0x12);
    norsim_poke8(norsim_map_device(map, 1), 1, 0x34);
    norsim_snapshot *snapshot = norsim_map_snapshot(map);
    for (unsigned chip = 0; chip < 2; chip++)
        norsim_poke16(norsim_map_device(map, chip), 0, 0);
    assert_true(norsim_map_restore(map, snapshot));
    assert_int_equal(norsim_map_read(map, 0, 4), 0x3412FFFF);
    assert_true(norsim_map_finish(map));
    norsim_snapshot_free(snapshot);
    norsim_map_close(map);
}

TEST(a_lack_of_memory_is_fatal)
{
    for (unsigned number = 1; number <= 3; number++) {
        norsim_device *device = open_device(&box, PART, "state=state");
        norsim_poke16(device, 0, 0x1234);
        fail_allocation(number);
        norsim_snapshot *snapshot = norsim_snapshot_take(device);
        erase_sector(device, 0);
        assert_false(snapshot && norsim_snapshot_restore(device, snapshot));
        assert_true(allocation_has_failed());
        assert_string_equal(box.problem.id, "out-of-memory");
        norsim_snapshot_free(snapshot);
        norsim_close(device);
        assert_int_equal(count_files(), 0);
    }
}

/* Word 0 is undefined and has a weak bit, so its page has both kinds of marks. */
static norsim_device *open_with_marks(const char *options)
{
    norsim_device *device = open_device(&box, PART, options);
    nor_array_store_location(&device->chip.array, 0, false, 0x1234, MARK_UNDEFINED);
    nor_array_weaken(&device->chip.array, 0, (const uint8_t[]){0x04}, 1);
    return device;
}

static void assert_has_marks(norsim_device *device)
{
    assert_int_equal(norsim_peek16(device, 0), 0x1234);
    assert_true(nor_array_is_undefined(&device->chip.array, 0, false));
    assert_int_equal(nor_array_weak_bits(&device->chip.array, 0, false), 0x04);
}

TEST(no_change_reaches_a_snapshot_or_another_device_that_shares_its_page)
{
    for (int change = 0; change < 5; change++) {
        norsim_device *device = open_with_marks("");
        norsim_device *other = open_device(&box, PART, "");
        norsim_snapshot *snapshot = norsim_snapshot_take(device);
        assert_true(norsim_snapshot_restore(other, snapshot));
        if (change == 0)
            norsim_poke16(device, 0, 0x5678);
        else if (change == 1)
            assert_true(program(device, 0, 0x1230));
        else if (change == 2)
            assert_true(erase_sector(device, 0));
        else if (change == 3)
            nor_array_weaken(&device->chip.array, 0, (const uint8_t[]){0x10}, 1);
        else
            norsim_poke16(device, 1, 0);
        if (change == 4) /* the copy has the marks too */
            assert_has_marks(device);
        assert_true(norsim_snapshot_restore(device, snapshot));
        assert_has_marks(device);
        norsim_snapshot_free(snapshot);
        norsim_close(device);
        assert_has_marks(other);
        assert_int_equal(norsim_peek16(other, 1), 0xFFFF);
        norsim_close(other);
    }
}

TEST(without_memory_to_copy_a_shared_page_the_run_fails_and_the_snapshot_is_whole)
{
    for (unsigned attempt = 0; attempt < 6; attempt++) {
        norsim_device *device = open_with_marks("state=state");
        norsim_snapshot *snapshot = norsim_snapshot_take(device);
        fail_allocation(1 + attempt / 2);
        if (attempt % 2)
            norsim_poke16(device, 0, 0);
        else
            program(device, 0, 0);
        assert_true(allocation_has_failed());
        assert_string_equal(box.problem.id, "out-of-memory");
        assert_has_marks(device);
        assert_true(norsim_snapshot_restore(device, snapshot));
        assert_has_marks(device);
        norsim_snapshot_free(snapshot);
        norsim_close(device);
        assert_int_equal(count_files(), 0);
    }
}

TEST(the_pattern_of_a_snapshot_replaces_whatever_another_device_began_with)
{
    static const char *const others[] = {"", "fill=pattern", "fill=pattern image_lane=0/2"};
    norsim_device *device = open_device(&box, PART, "fill=pattern image_lane=1/2");
    assert_true(erase_sector(device, 0));
    norsim_snapshot *snapshot = norsim_snapshot_take(device);
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        norsim_device *other = open_device(&box, PART, others[i]);
        assert_true(norsim_snapshot_restore(other, snapshot));
        for (uint32_t word = 0; word < 0x100000; word += 1001)
            assert_int_equal(norsim_peek16(other, word), norsim_peek16(device, word));
        fail_allocation(2);
        assert_false(norsim_snapshot_restore(other, snapshot));
        assert_true(allocation_has_failed());
        assert_string_equal(box.problem.id, "out-of-memory");
        norsim_close(other);
    }
    norsim_snapshot_free(snapshot);
    norsim_close(device);
}

static void *restore_and_change(void *snapshot)
{
    norsim_device *device = norsim_open(&(norsim_config){.part = PART});
    bool good = device != NULL;
    for (unsigned round = 0; good && round < 2000; round++) {
        good = norsim_snapshot_restore(device, snapshot) && norsim_peek16(device, 0) == 0x1234;
        norsim_poke16(device, 0, 0);
    }
    norsim_close(device);
    return good ? snapshot : NULL;
}

TEST(devices_in_several_threads_may_restore_one_snapshot)
{
    norsim_device *device = open_with_marks("");
    norsim_snapshot *snapshot = norsim_snapshot_take(device);
    pthread_t threads[3];
    norsim_close(device);
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, restore_and_change, snapshot), 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *result = NULL;
        assert_int_equal(pthread_join(threads[i], &result), 0);
        assert_non_null(result);
    }
    norsim_snapshot_free(snapshot);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(
            what_happens_between_a_snapshot_and_its_restore_leaves_no_trace_in_the_state_file),
        scratch_test(a_restore_ends_every_mode_and_operation_without_a_warning),
        scratch_test(a_snapshot_serves_any_device_of_its_chip_and_no_other),
        scratch_test(a_map_is_restored_as_a_whole),
        scratch_test(a_lack_of_memory_is_fatal),
        scratch_test(no_change_reaches_a_snapshot_or_another_device_that_shares_its_page),
        scratch_test(without_memory_to_copy_a_shared_page_the_run_fails_and_the_snapshot_is_whole),
        scratch_test(the_pattern_of_a_snapshot_replaces_whatever_another_device_began_with),
        scratch_test(devices_in_several_threads_may_restore_one_snapshot),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
