/* What a user's part file says is what the device does. */
#include <stdio.h>
#include <string.h>

#include "support/allocation.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/scratch.h"

#define LIKE "like = MBM29F160BE70\n"
#define TWO_GBIT LIKE "sectors = 2048 x 128 KiB\n"
#define LAST_WORD UINT32_C(0x7FFFFFF)

enum { MAIN_SECTOR = 0x8000, NEXT_SECTOR = 0x10000 };

size_t heap_bytes(void) __asm__("__sanitizer_get_current_allocated_bytes");

static norsim_device *open_own(inbox *box, const char *text, const char *options)
{
    write_text("my.part", text);
    return open_device(box, "my.part", options);
}

static unsigned points_named(const norsim_device *device, const char *piece)
{
    unsigned count = 0;
    norsim_coverage point;
    for (size_t index = 0; norsim_get_coverage(device, index, &point); index++)
        count += strstr(point.name, piece) != NULL;
    return count;
}

TEST(its_codes_and_unlock_addresses_are_its_own)
{
    inbox box;
    norsim_device *device = open_own(&box,
                                     LIKE "unlock_addresses = 5555h, 2AAAh\n"
                                          "unlock_decode = A14-A0\nid_decode = A3-A0\n"
                                          "manufacturer_id = BFh\ndevice_id = 227Eh 2210h 2201h",
                                     "");
    norsim_write(device, 0x5555, 0xAA);
    norsim_write(device, 0x2AAA, 0x55);
    norsim_write(device, 0x5555, 0x90);
    assert_int_equal(norsim_read(device, 0x00), 0xBF);
    assert_int_equal(norsim_read(device, 0x01), 0x227E);
    assert_int_equal(norsim_read(device, 0x0E), 0x2210);
    assert_int_equal(norsim_read(device, 0x0F), 0x2201);
    norsim_write(device, 0, 0xF0);
    assert_quiet(&box);
    norsim_write(device, 0x555, 0xAA);
    norsim_write(device, 0x2AA, 0x55);
    norsim_write(device, 0x555, 0xA0);
    assert_contains(box.problem.text, "only at address 5555h");
    norsim_close(device);
}

TEST(a_slip_in_the_wiring_is_judged_by_its_own_unlock_addresses)
{
    inbox box;
    norsim_device *device =
        open_own(&box, LIKE "unlock_addresses = 123h, 456h\nunlock_decode = A10-A0", "");
    norsim_write(device, 0x246, 0xAA);
    norsim_write(device, 0x8AC, 0x55);
    norsim_write(device, 0x246, 0x90);
    assert_string_equal(box.problem.id, "miswired");
    assert_contains(box.problem.text, "shifted up by one line");
    norsim_close(device);
}

TEST(without_a_window_an_erase_starts_at_once_and_takes_one_sector)
{
    inbox box;
    norsim_device *device = open_own(&box, LIKE "erase_window = no", "");
    norsim_poke16(device, MAIN_SECTOR, 0);
    norsim_poke16(device, NEXT_SECTOR, 0);
    start_sector_erase(device, MAIN_SECTOR);
    assert_int_equal(norsim_read(device, MAIN_SECTOR) & DQ3, DQ3);
    norsim_write(device, NEXT_SECTOR, 0x30);
    assert_true(norsim_wait_ready(device, 10 * NORSIM_S));
    assert_string_equal(box.problem.id, "write-while-busy");
    assert_int_equal(norsim_peek16(device, MAIN_SECTOR), 0xFFFF);
    assert_int_equal(norsim_peek16(device, NEXT_SECTOR), 0);
    assert_int_equal(points_named(device, "window"), 0);
    norsim_close(device);
}

TEST(without_suspend_an_erase_goes_on)
{
    inbox box;
    norsim_device *device = open_own(&box, LIKE "erase_suspend = no", "");
    start_sector_erase(device, MAIN_SECTOR);
    norsim_wait(device, NORSIM_MS);
    norsim_write(device, 0, 0xB0);
    assert_false(norsim_wait_ready(device, NORSIM_MS));
    assert_string_equal(box.problem.id, "write-while-busy");
    assert_int_equal(points_named(device, "suspend"), 0);
    norsim_close(device);
}

TEST(without_bypass_its_command_is_refused)
{
    inbox box;
    norsim_device *device = open_own(&box, LIKE "unlock_bypass = no", "");
    send_command(device, 0x20);
    norsim_wait(device, NORSIM_US);
    assert_string_equal(box.problem.id, "bad-sequence");
    assert_int_equal(points_named(device, "bypass"), 0);
    norsim_close(device);
}

TEST(pins_that_it_lacks_do_nothing)
{
    inbox box;
    norsim_device *device = open_own(&box, LIKE "reset_pin = no\nready_pin = no", "");
    start_program(device, 0, 0x1234);
    uint64_t now_ps = norsim_now(device);
    norsim_set_pins(device, now_ps + NORSIM_US,
                    &(norsim_pins){.high = NORSIM_IDLE & ~NORSIM_RESET_N});
    assert_int_equal(norsim_advance(device, now_ps + 3 * NORSIM_US)->ready, NORSIM_FLOATING);
    assert_true(norsim_wait_ready(device, NORSIM_MS));
    assert_int_equal(norsim_read(device, 0), 0x1234);
    assert_int_equal(points_named(device, "RESET#"), 0);
    assert_quiet(&box);
    assert_false(norsim_high_voltage(device, 0, "RESET", true));
    norsim_close(device);
}

TEST(each_protection_feature_can_be_left_out_alone)
{
    static const struct {
        const char *text;
        uint8_t lost;
        uint8_t kept;
    } cases[] = {
        {"like = MBM29BS12DH15\nhidden_rom = no", 0x88, 0xC8},
        {"like = MBM29BS12DH15\npassword = no", 0xC8, 0x48},
        {"like = MBM29BS12DH15\ndpb = no", 0x48, 0x78},
        {"like = MBM29BS12DH15\nppb_lock = no", 0x78, 0x88},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        inbox box;
        norsim_device *device = open_own(&box, cases[i].text, "");
        send_command(device, cases[i].lost);
        norsim_wait(device, NORSIM_US);
        assert_string_equal(box.problem.id, "bad-sequence");
        send_command(device, cases[i].kept);
        norsim_wait(device, NORSIM_US);
        assert_int_equal(inbox_problems(&box), 1);
        norsim_close(device);
    }
}

TEST(a_message_gives_the_datasheets_own_symbol)
{
    inbox box;
    norsim_device *device = open_own(&box, LIKE "name = X1\ntWLWH = 41 ns", "");
    write_with_short_pulse(device);
    assert_string_equal(box.problem.id, "tWP");
    assert_contains(box.problem.text, "X1 needs 41.000 ns (its tWLWH)");
    norsim_close(device);
}

TEST(a_mistake_refuses_the_device)
{
    inbox box;
    write_text("my.part", LIKE "tWP = 30");
    assert_null(try_open(&box, "my.part", ""));
    assert_string_equal(box.problem.id, "bad-part");
    assert_contains(box.problem.text, "my.part:2: tWP: 30 has no unit");
}

TEST(no_output_overwrites_the_part_file)
{
    static const char *const options[] = {"trace=my.part", "report=./my.part", "dump=my.part"};
    write_text("my.part", LIKE);
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        inbox box;
        assert_null(try_open(&box, "my.part", options[i]));
        assert_contains(box.problem.text, "part file");
        assert_file_holds("my.part", LIKE);
    }
}

TEST(no_output_overwrites_a_file_that_like_leads_to)
{
    static const char *const options[] = {"trace=base.part", "report=./base.part", "dump=base.part",
                                          "state=base.part"};
    write_text("base.part", LIKE);
    write_text("between.part", "like = base.part");
    write_text("my.part", "like = between.part");
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        inbox box;
        assert_null(try_open(&box, "my.part", options[i]));
        assert_contains(box.problem.text, "it is the part file of");
        assert_file_holds("base.part", LIKE);
    }
}

TEST(a_state_file_belongs_to_the_chip_that_the_file_names)
{
    inbox box;
    norsim_device *device = open_device(&box, "MBM29F160BE90", "state=flash.state");
    norsim_poke16(device, 5, 0x1234);
    norsim_close(device);
    write_text("my.part", LIKE);
    assert_null(try_open(&box, "my.part", "state=flash.state"));
    device = open_own(&box, LIKE "chip = MBM29F160BE", "state=flash.state");
    assert_int_equal(norsim_peek16(device, 5), 0x1234);
    norsim_close(device);
}

TEST(a_lack_of_memory_refuses_the_device)
{
    bool starved = true;
    write_text("base.part", "like = MBM29BS12DH15PBT\nbanks = 70, 200");
    write_text("my.part", "like = base.part\nprotection_groups = 135 x 2");
    for (unsigned number = 1; starved; number++) {
        inbox box;
        fail_allocation(number);
        norsim_device *device = try_open(&box, "my.part", "");
        starved = allocation_has_failed();
        assert_int_equal(device == NULL, starved);
        assert_string_equal(box.problem.id, starved ? "out-of-memory" : "");
        norsim_close(device);
    }
}

TEST(a_blank_2_gbit_part_costs_under_a_megabyte)
{
    const size_t before = heap_bytes();
    inbox box;
    norsim_device *device = open_own(&box, TWO_GBIT, "");
    assert_true(program(device, LAST_WORD, 0x1234));
    assert_int_equal(norsim_read(device, LAST_WORD), 0x1234);
    assert_int_equal(norsim_read(device, LAST_WORD >> 1), 0xFFFF);
    assert_in_range(heap_bytes() - before, 1, 1000000);
    assert_true(erase_sector(device, LAST_WORD));
    assert_int_equal(norsim_read(device, LAST_WORD), 0xFFFF);
    assert_quiet(&box);
    norsim_close(device);
}

TEST(a_doubt_is_a_warning_that_can_be_waived_or_made_strict)
{
    static const struct {
        const char *options;
        uint64_t warnings, errors;
    } runs[] = {{"", 1, 0}, {"waive=doubtful-part", 0, 0}, {"strict=yes", 0, 1}};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        inbox box;
        write_text("my.part", LIKE "tOE = 71 ns");
        norsim_device *device = try_open(&box, "my.part", runs[i].options);
        assert_int_equal(norsim_count(device, "doubtful-part"), 1);
        assert_int_equal(norsim_get_status(device).warnings, runs[i].warnings);
        assert_int_equal(norsim_get_status(device).errors, runs[i].errors);
        norsim_close(device);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(its_codes_and_unlock_addresses_are_its_own),
        scratch_test(a_slip_in_the_wiring_is_judged_by_its_own_unlock_addresses),
        scratch_test(without_a_window_an_erase_starts_at_once_and_takes_one_sector),
        scratch_test(without_suspend_an_erase_goes_on),
        scratch_test(without_bypass_its_command_is_refused),
        scratch_test(pins_that_it_lacks_do_nothing),
        scratch_test(each_protection_feature_can_be_left_out_alone),
        scratch_test(a_message_gives_the_datasheets_own_symbol),
        scratch_test(a_mistake_refuses_the_device),
        scratch_test(a_doubt_is_a_warning_that_can_be_waived_or_made_strict),
        scratch_test(no_output_overwrites_the_part_file),
        scratch_test(no_output_overwrites_a_file_that_like_leads_to),
        scratch_test(a_state_file_belongs_to_the_chip_that_the_file_names),
        scratch_test(a_lack_of_memory_refuses_the_device),
        scratch_test(a_blank_2_gbit_part_costs_under_a_megabyte),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
