/* What boot loaders and kernels do to a chip, and what they rely on. */
#include <stdio.h>
#include <string.h>

#include "support/driver.h"
#include "support/inbox.h"
#include "support/scratch.h"

#define PART "MBM29F160BE70"

static inbox box;

static norsim_device *open_in_byte_mode(const char *part, const char *options)
{
    norsim_device *device = open_device(&box, part, options);
    norsim_set_pin(device, NORSIM_BYTE_N, false);
    return device;
}

/* ---- Byte mode ---- */

TEST(cfi_bytes_repeat_at_odd_addresses)
{
    norsim_device *device = open_in_byte_mode(PART, "undefined=x");
    norsim_write(device, 0xAA, 0x98);
    for (uint32_t i = 0; i < 6; i++)
        assert_int_equal(norsim_read(device, 0x20 + i), "QQRRYY"[i]);
    for (uint32_t entry = 0x13; entry <= 0x3C; entry++)
        assert_int_equal(norsim_read(device, 2 * entry + 1), norsim_read(device, 2 * entry));
    norsim_close(device);
}

static void assert_ids_at_both_bytes(const char *part, const uint8_t expected[3])
{
    norsim_device *device = open_in_byte_mode(part, "protect=0");
    norsim_write(device, 0xAAA, 0xAA);
    norsim_write(device, 0x555, 0x55);
    norsim_write(device, 0xAAA, 0x90);
    for (uint32_t address = 0; address < 6; address++)
        assert_int_equal(norsim_read(device, address), expected[address / 2]);
    norsim_close(device);
}

TEST(ids_and_protection_repeat_at_odd_addresses)
{
    assert_ids_at_both_bytes(PART, (const uint8_t[]){0x04, 0xD8, 1});
    assert_ids_at_both_bytes("M29F160BB70", (const uint8_t[]){0x20, 0x4B, 1});
    assert_ids_at_both_bytes("uPD29F160L-B90T", (const uint8_t[]){0x10, 0xC4, 1});
}

/* ---- Times ---- */

static uint64_t time_to_ready(norsim_device *device)
{
    uint64_t start_ps = norsim_now(device);
    assert_true(norsim_wait_ready(device, NORSIM_NEVER));
    return norsim_now(device) - start_ps;
}

/* The sector erase maximum, and a 64 KB sector's share of the chip programming maximum. */
TEST(no_erase_outlasts_the_totals_of_its_datasheet)
{
    static const struct {
        const char *part;
        uint64_t longest_ps;
    } parts[] = {
        {"MBM29LV017-90", 10 * NORSIM_S + 50 * NORSIM_S / 32},
        {PART, 8 * NORSIM_S + 40 * NORSIM_S / 32},
        {"uPD29F160L-B90T", 10 * NORSIM_S + 100 * NORSIM_S / 32},
        {"MBM29BS12DH15", 2 * NORSIM_S + 95 * NORSIM_S / 256},
    };
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        uint64_t longest_ps = parts[i].longest_ps + 50 * NORSIM_US;
        norsim_device *device = open_device(&box, parts[i].part, "busy=max");
        start_sector_erase(device, 0x20000);
        assert_in_range(time_to_ready(device), longest_ps - NORSIM_US, longest_ps);
        norsim_set(device, "busy=random");
        for (int draw = 0; draw < 50; draw++) {
            start_sector_erase(device, 0x20000);
            assert_in_range(time_to_ready(device), 500 * NORSIM_MS, longest_ps - NORSIM_US);
        }
        norsim_close(device);
    }
}

TEST(erasing_every_block_by_name_takes_no_longer_than_a_chip_erase)
{
    norsim_device *device = open_device(&box, "M29F160BT70", "busy=max");
    start_sector_erase(device, 0);
    for (uint32_t block = 1; block < 32; block++)
        norsim_write(device, block * 0x8000, 0x30);
    assert_in_range(time_to_ready(device), 70 * NORSIM_S, 70 * NORSIM_S + 50 * NORSIM_US);
    norsim_close(device);
}

static uint64_t random_program_ps(const char *name, const char *options)
{
    norsim_device *device =
        norsim_open(&(norsim_config){.part = PART, .name = name, .options = options});
    norsim_set(device, "busy=random");
    start_program(device, 0, 0);
    uint64_t time_ps = time_to_ready(device);
    norsim_close(device);
    return time_ps;
}

TEST(instances_differ_only_if_asked_and_a_released_seed_keeps_its_times)
{
    const uint64_t in_release_0_1_0_ps = 118742263;
    assert_int_equal(random_program_ps("tb.low", "seed=7"), in_release_0_1_0_ps);
    assert_int_equal(random_program_ps("tb.high", "seed=7"), in_release_0_1_0_ps);

    uint64_t own_ps = random_program_ps("tb.low", "seed=7 seed_scope=instance");
    assert_int_equal(random_program_ps("tb.low", "seed=7 seed_scope=instance"), own_ps);
    assert_int_not_equal(random_program_ps("tb.high", "seed=7 seed_scope=instance"), own_ps);
    assert_int_not_equal(random_program_ps("tb.low", "seed=8 seed_scope=instance"), own_ps);
}

TEST(a_wait_without_limit_ends_when_nothing_more_can_happen)
{
    static const char *const faults[] = {"inject=program-fail", "inject=program-hang"};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        norsim_device *device = open_device(&box, PART, faults[i]);
        start_program(device, 0, 0);
        assert_false(norsim_wait_ready(device, NORSIM_NEVER));
        assert_false(norsim_wait_ready(device, NORSIM_NEVER / 2));
        assert_true(norsim_now(device) < NORSIM_MS);
        assert_int_equal(norsim_read(device, 0) & DQ5, i == 0 ? DQ5 : 0);
        assert_false(norsim_wait_ready(device, NORSIM_S));
        assert_true(norsim_now(device) > NORSIM_S);
        norsim_close(device);
    }
}

TEST(a_cycle_at_the_end_of_time_is_fatal)
{
    for (int call = 0; call < 4; call++) {
        norsim_device *device = open_device(&box, PART, "");
        norsim_wait(device, NORSIM_NEVER);
        assert_quiet(&box);
        if (call == 0)
            norsim_read(device, 0);
        else if (call == 1)
            norsim_write(device, 0, 0xF0);
        else if (call == 2)
            norsim_set_pin(device, NORSIM_RESET_N, false);
        else
            norsim_set_pins(device, 0, &(norsim_pins){.high = NORSIM_IDLE & ~NORSIM_CE_N});
        assert_int_equal(norsim_count(device, "end-of-time"), 1);
        assert_true(norsim_get_status(device).stop);
        assert_false(norsim_finish(device, 0));
        norsim_close(device);
    }
}

/* ---- What is not there ---- */

TEST(a_sample_during_an_abort_is_an_error)
{
    norsim_device *device = open_device(&box, "M29F160BB70", "");
    start_sector_erase(device, 0);
    norsim_wait(device, NORSIM_MS);
    norsim_write(device, 0, 0xF0);
    norsim_pins pins = {.address = 0x40000, .high = NORSIM_IDLE & ~(NORSIM_CE_N | NORSIM_OE_N)};
    const norsim_outputs *outputs = norsim_set_pins(device, norsim_now(device), &pins);
    for (int step = 0; step < 8; step++) {
        uint64_t before = norsim_count(device, "bad-sample");
        norsim_sample(device, norsim_now(device) + 1500 * NORSIM_NS);
        assert_int_equal(outputs->dq_valid, step >= 6);
        assert_int_equal(norsim_count(device, "bad-sample") - before, !outputs->dq_valid);
    }
    norsim_close(device);
}

/* Edits the file as docs/state.md lays it out: SECU starts with the flags; a CRC comes last. */
static void set_password_mode(const char *path)
{
    uint8_t bytes[8192];
    const size_t crc_at = read_file(path, bytes, sizeof bytes) - 4;
    size_t section = 0;
    uint32_t crc = UINT32_MAX;

    while (section < crc_at && memcmp(bytes + section, "SECU", 4) != 0)
        section++;
    assert_true(section < crc_at);
    bytes[section + 8] |= 2;
    for (size_t bit = 0; bit < 8 * crc_at; bit++)
        crc = crc >> 1 ^ ((crc ^ bytes[bit / 8] >> bit % 8) & 1 ? 0xEDB88320 : 0);
    for (size_t i = 0; i < 4; i++)
        bytes[crc_at + i] = (uint8_t)(~crc >> 8 * i);
    write_file(path, bytes, crc_at + 4);
}

TEST(a_password_flag_means_nothing_to_a_part_without_a_password)
{
    norsim_device *device = open_device(&box, "MBM29LV017-90", "state=state");
    norsim_poke8(device, 0x10000, 0); /* a chip that has not changed saves nothing */
    norsim_close(device);
    set_password_mode("state");

    device = open_device(&box, "MBM29LV017-90", "state=state");
    assert_int_equal(norsim_count(device, "loaded"), 1);
    norsim_high_voltage(device, 0, "RESET", true);
    norsim_wait(device, 100 * NORSIM_US);
    norsim_write(device, 0, 0x60);
    norsim_write(device, 2, 0x60);
    norsim_wait(device, 150 * NORSIM_US);
    norsim_write(device, 2, 0x40);
    assert_int_equal(norsim_read(device, 2), 1);
    assert_quiet(&box);
    norsim_close(device);
}

/* ---- Messages ---- */

TEST(the_ffh_of_a_probe_is_one_note_and_a_stray_store_still_a_warning)
{
    norsim_device *device = open_device(&box, PART, "");
    norsim_write(device, 0, 0x00FF);
    norsim_write(device, 0x555, 0xFFFF);
    assert_quiet(&box);
    assert_int_equal(box.received[NORSIM_NOTE], 1);
    assert_int_equal(norsim_count(device, "foreign-reset"), 2);

    norsim_write(device, 0, 0x12FF);
    assert_string_equal(box.problem.id, "unknown-command");
    norsim_write(device, 0x555, 0xAA);
    norsim_write(device, 0, 0xFF);
    assert_string_equal(box.problem.id, "bad-sequence");

    norsim_set(device, "promote=foreign-reset");
    norsim_write(device, 0, 0xFF);
    assert_false(norsim_finish(device, 0));
    norsim_close(device);
}

TEST(a_bad_write_that_leaves_a_mode_says_so)
{
    norsim_device *device = open_device(&box, PART, "");
    norsim_write(device, 0x55, 0x98);
    norsim_write(device, 0, 0xFF);
    assert_contains(box.problem.text,
                    "leaves 'CFI query' for it, but a real chip may stay until F0h");
    assert_int_equal(norsim_read(device, 0x10), 0xFFFF);
    send_command(device, 0x90);
    send_command(device, 0x77);
    assert_contains(box.problem.text, "leaves 'autoselect'");
    norsim_write(device, 0, 0x77);
    assert_null(strstr(box.problem.text, "leaves"));
    norsim_close(device);
}

TEST(a_command_after_a_broken_unlock_lacks_its_unlock)
{
    norsim_device *device = open_device(&box, PART, "");
    norsim_write(device, 0x555, 0xAA);
    norsim_write(device, 0x2AB, 0x55);
    assert_null(strstr(box.problem.text, "also decodes"));
    norsim_write(device, 0x555, 0x90);
    assert_contains(box.problem.text, "90h must come directly after the unlock");
    norsim_write(device, 0x4000, 0x90);
    assert_contains(box.problem.text, "90h begins no command");
    norsim_close(device);
}

TEST(a_resume_after_a_late_suspend_is_called_a_resume)
{
    norsim_device *device = open_device(&box, PART, "");
    start_sector_erase(device, 0x8000);
    uint64_t erase_ps = time_to_ready(device);
    norsim_write(device, 0x8000, 0x30);
    assert_contains(box.problem.text, "add sector or erase resume is not accepted");

    start_sector_erase(device, 0x8000);
    norsim_wait(device, erase_ps - 5 * NORSIM_US);
    norsim_write(device, 0x8000, 0xB0);
    norsim_wait(device, 25 * NORSIM_US);
    norsim_write(device, 0x8000, 0x30);
    assert_contains(box.problem.text, "no erase to resume: it ended before the suspend");
    norsim_close(device);
}

TEST(an_unlock_address_that_is_wrong_only_in_a_high_pin_names_the_pin)
{
    norsim_device *device = open_in_byte_mode("uPD29F160L-B90T", "");
    norsim_write(device, 0x2AAA, 0xAA);
    norsim_write(device, 0x5555, 0x55);
    norsim_write(device, 0x2AAA, 0xA0);
    assert_contains(box.problem.text, "also decodes A11, which is 1 here");
    norsim_close(device);
}

TEST(the_back_door_warns_of_cells_that_an_operation_will_change)
{
    norsim_device *device = open_device(&box, PART, "");
    start_program(device, 0x100, 0x1234);
    norsim_poke8(device, 0x1FF, 0);
    norsim_poke16(device, 0x101, 0);
    assert_quiet(&box);
    norsim_poke8(device, 0x201, 0);
    assert_contains(box.problem.text,
                    "poke8 from byte address 0x201 writes to cells that are being programmed");
    time_to_ready(device);
    norsim_poke16(device, 0x100, 0);

    start_sector_erase(device, 0x8000);
    norsim_poke16(device, 0x7FFF, 0);
    norsim_poke16(device, 0x10000, 0);
    assert_int_equal(norsim_count(device, "poke-while-busy"), 1);
    norsim_poke16(device, 0xFFFF, 0);
    assert_contains(box.problem.text, "being erased");

    write_text("beside.mem", "@7FFF 0 @10000 0\n");
    write_text("inside.mem", "@7FFF 0 0\n");
    assert_true(norsim_set(device, "image_format=memh16") && norsim_load(device, "beside.mem"));
    assert_int_equal(norsim_count(device, "poke-while-busy"), 2);
    assert_true(norsim_load(device, "inside.mem"));
    assert_contains(box.problem.text, "inside.mem writes to cells that are being erased");
    norsim_close(device);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(cfi_bytes_repeat_at_odd_addresses),
        scratch_test(ids_and_protection_repeat_at_odd_addresses),
        scratch_test(no_erase_outlasts_the_totals_of_its_datasheet),
        scratch_test(erasing_every_block_by_name_takes_no_longer_than_a_chip_erase),
        scratch_test(instances_differ_only_if_asked_and_a_released_seed_keeps_its_times),
        scratch_test(a_wait_without_limit_ends_when_nothing_more_can_happen),
        scratch_test(a_cycle_at_the_end_of_time_is_fatal),
        scratch_test(a_sample_during_an_abort_is_an_error),
        scratch_test(a_password_flag_means_nothing_to_a_part_without_a_password),
        scratch_test(the_ffh_of_a_probe_is_one_note_and_a_stray_store_still_a_warning),
        scratch_test(a_bad_write_that_leaves_a_mode_says_so),
        scratch_test(a_command_after_a_broken_unlock_lacks_its_unlock),
        scratch_test(a_resume_after_a_late_suspend_is_called_a_resume),
        scratch_test(an_unlock_address_that_is_wrong_only_in_a_high_pin_names_the_pin),
        scratch_test(the_back_door_warns_of_cells_that_an_operation_will_change),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
