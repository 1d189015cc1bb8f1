/* check8, check16 and norsim_map_check, and what they say of a mismatch. */
#include <stdio.h>
#include <string.h>

#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/random.h"
#include "support/scratch.h"
#include "support/unit.h"

#define PART "MBM29F160BE70"
#define J3 "28F640J3D-75"
#define PATTERN "fill=pattern message_limit=1000000"

static inbox box;

static const char *mismatch(bool matched)
{
    assert_false(matched);
    assert_string_equal(box.problem.id, "data-mismatch");
    assert_int_equal(box.problem.severity, NORSIM_ERROR);
    return box.problem.text;
}

static bool is_hedged(const char *text)
{
    return strstr(text, "possibly") != NULL;
}

static void assert_stated(const char *text, const char *cause)
{
    assert_contains(text, cause);
    if (is_hedged(text))
        fail_msg("not stated as certain: %s", text);
}

/* The design means one address, and the chip gets another. */
static const char *misread(norsim_device *device, uint32_t meant, uint32_t seen)
{
    return mismatch(norsim_check16(device, meant, norsim_read(device, seen)));
}

static void reads_match(const struct part *part, uint64_t seed)
{
    norsim_device *device = open_device(&box, part->name, PATTERN);
    for (uint32_t i = 0; i < 64; i++) {
        uint32_t address = (uint32_t)((seed + i) * 0x9E3779B1U) % address_count(part);
        uint16_t value = norsim_read(device, address);
        assert_true(bus_bytes(part) == 2 ? norsim_check16(device, address, value)
                                         : norsim_check8(device, address, (uint8_t)value));
    }
    assert_true(norsim_finish(device, 0));
    assert_quiet(&box);
    norsim_close(device);
}

TEST(what_a_right_read_gives_always_matches)
{
    for_every_part(1, reads_match);
}

TEST(the_message_gives_both_values_and_fails_the_run)
{
    norsim_device *device = open_device(&box, PART, PATTERN);
    norsim_poke16(device, 0x30000, 0x1234);
    norsim_poke16(device, 0x10000, 0x5678);
    assert_string_equal(misread(device, 0x30000, 0x10000),
                        "check16: the word at 30000 is 1234, not 5678; this is the word at 10000: "
                        "A17 is stuck low");
    assert_int_equal(norsim_count(device, "data-mismatch"), 1);
    assert_false(norsim_finish(device, 0));
    norsim_close(device);
}

TEST(each_stuck_address_line_is_named_at_either_level)
{
    for (unsigned line = 1; line < 20; line++) {
        char cause[32];
        uint32_t meant = 0x5A5A6;
        norsim_device *device = open_device(&box, PART, PATTERN);
        (void)snprintf(cause, sizeof cause, "A%u is stuck %s", line,
                       meant >> line & 1 ? "low" : "high");
        assert_stated(misread(device, meant, meant ^ 1U << line), cause);
        norsim_close(device);
    }
}

TEST(shifted_and_crossed_address_lines_are_named)
{
    static const struct {
        uint32_t seen;
        const char *cause;
    } cases[] = {
        {0x12345 << 1, "shifted up, with the bit for A0 on A1"},
        {0x12345 << 2, "shifted up, with the bit for A0 on A2"},
        {0x12345 >> 1, "shifted down, with the bit for A1 on A0"},
        {0x12345 ^ 0x10008, "A3 and A16 are crossed"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        norsim_device *device = open_device(&box, PART, PATTERN);
        assert_stated(misread(device, 0x12345, cases[i].seen), cases[i].cause);
        norsim_close(device);
    }
}

TEST(two_causes_of_one_wrong_address_are_both_listed_until_a_later_check_decides)
{
    norsim_device *device = open_device(&box, PART, PATTERN);
    const char *text = misread(device, 0x10, 0x20);
    assert_true(is_hedged(text));
    assert_contains(text, "shifted up");
    assert_contains(text, "A4 and A5 are crossed");
    assert_stated(misread(device, 0x11, 0x22), "shifted up");
    norsim_close(device);
}

TEST(lines_have_the_names_of_the_parts_pins)
{
    static const struct {
        const char *part;
        bool byte_mode;
        uint32_t flipped;
        const char *cause;
    } cases[] = {
        {PART, true, 0x100, "A7 is stuck low"},
        {PART, true, 1, "A-1 is stuck low"},
        {J3, true, 0x100, "A8 is stuck low"},
        {J3, true, 1, "A0 is stuck low"},
        {J3, false, 0x100, "A9 is stuck low"},
        {J3, false, 1, "A1 is stuck low"},
        {"MBM29LV017-80", false, 0x100, "A8 is stuck low"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        norsim_device *device = open_device(&box, cases[i].part, PATTERN);
        bool is_byte = cases[i].byte_mode || bus_bytes(builtin_named(cases[i].part)) == 1;
        if (cases[i].byte_mode)
            norsim_set_pin(device, NORSIM_BYTE_N, false);
        for (uint32_t meant = 0x2300; meant < 0x2308; meant++) {
            uint16_t value = norsim_read(device, meant & ~cases[i].flipped);
            (void)(is_byte ? norsim_check8(device, meant, (uint8_t)value)
                           : norsim_check16(device, meant, value));
        }
        assert_stated(box.problem.text, cases[i].cause);
        norsim_close(device);
    }
}

TEST(swapped_bytes_and_stale_and_invalid_data_are_named)
{
    norsim_device *device = open_device(&box, PART, PATTERN);
    norsim_poke16(device, 0x500, 0x12B4);
    assert_stated(mismatch(norsim_check16(device, 0x500, 0xB412)), "the bytes are swapped");
    assert_stated(mismatch(norsim_check16(device, 0x500, 0xED4B)), "while DQ was invalid");
    assert_stated(mismatch(norsim_check16(device, 0x500, 0x2D48)), "each word are in reverse");
    uint16_t earlier = norsim_read(device, 0x777);
    norsim_read(device, 0x500);
    assert_stated(mismatch(norsim_check16(device, 0x500, earlier)), "the previous read's value");
    norsim_close(device);
}

TEST(a_design_that_is_one_read_behind_is_not_taken_for_a_stuck_a0)
{
    norsim_device *device = open_device(&box, PART, PATTERN);
    uint16_t earlier = norsim_read(device, 0x100);
    for (uint32_t address = 0x101; address < 0x110; address++) {
        uint16_t value = norsim_read(device, address);
        assert_stated(mismatch(norsim_check16(device, address, earlier)), "previous read's value");
        earlier = value;
    }
    norsim_close(device);
}

static void status_is_recognised(const struct part *part, uint64_t seed)
{
    (void)seed;
    norsim_device *device = open_device(&box, part->name, "");
    start_program(device, 0x100, 0x12);
    if (is_intel(part))
        norsim_wait_ready(device, NORSIM_NEVER);
    uint16_t status = norsim_read(device, 0x100);
    norsim_wait_ready(device, NORSIM_NEVER);
    assert_stated(mismatch(bus_bytes(part) == 2 ? norsim_check16(device, 0x100, status)
                                                : norsim_check8(device, 0x100, (uint8_t)status)),
                  "this is a status word");
    norsim_close(device);
}

TEST(status_and_tables_are_recognised)
{
    for_every_part(1, status_is_recognised);
    norsim_device *device = open_device(&box, PART, PATTERN);
    send_command(device, 0x90);
    assert_stated(misread(device, 1, 1), "an ID code");
    return_to_array(device);
    norsim_write(device, 0x55, 0x98);
    assert_stated(misread(device, 0x10, 0x10), "CFI data");
    norsim_close(device);
}

TEST(a_data_line_is_certain_only_once_it_explains_a_second_mismatch)
{
    norsim_device *device = open_device(&box, PART, PATTERN);
    norsim_poke16(device, 0x40, 0x123C);
    norsim_poke16(device, 0x87, 0x9A5F);
    assert_contains(mismatch(norsim_check16(device, 0x40, 0x1234)), "possibly DQ3 is stuck low");
    assert_contains(mismatch(norsim_check16(device, 0x40, 0x1234)), "possibly DQ3 is stuck low");
    assert_stated(mismatch(norsim_check16(device, 0x87, 0x9A57)), "DQ3 is stuck low");
    assert_contains(mismatch(norsim_check16(device, 0x40, 0x121D)), "DQ0 and DQ5 are crossed");
    assert_contains(mismatch(norsim_check16(device, 0x87, 0x005F)), "DQ15-DQ8 are all low");
    assert_contains(mismatch(norsim_check8(device, 0x81, 0x13)), "DQ8 is stuck high");
    norsim_close(device);
}

TEST(a_line_that_has_worked_is_only_a_possible_cause)
{
    norsim_device *device = open_device(&box, PART, PATTERN);
    assert_true(norsim_check16(device, 0x20040, norsim_read(device, 0x20040)));
    assert_contains(misread(device, 0x30000, 0x10000), "possibly A17 is stuck low");
    norsim_close(device);
}

TEST(an_erased_or_repetitive_array_proves_no_line)
{
    norsim_device *device = open_device(&box, PART, "");
    norsim_poke16(device, 0x30000, 0x1234);
    const char *text = mismatch(norsim_check16(device, 0x30000, 0xFFFF));
    assert_null(strstr(text, "stuck"));
    assert_contains(text, "fill=pattern");
    assert_contains(misread(device, 0x30000, 0x10000), "possibly A17 is stuck low");

    for (uint32_t address = 0x100; address < 0x200; address += 3)
        norsim_poke16(device, address, 0xE1A0);
    norsim_poke16(device, 0x1FE, 0x4711);
    text = mismatch(norsim_check16(device, 0x1FE, 0xE1A0));
    assert_null(strstr(text, "stuck"));
    assert_contains(text, "fill=pattern");
    norsim_close(device);
}

/* A byte fits some slip by chance more often than not. */
TEST(values_at_random_are_hardly_ever_given_a_certain_cause)
{
    enum { TRIES = 1000 };
    rng random = {1};
    for (unsigned bytes = 1; bytes <= 2; bytes++) {
        unsigned certain = 0;
        norsim_device *device = open_device(&box, bytes == 1 ? "MBM29LV017-80" : PART, PATTERN);
        for (unsigned i = 0; i < TRIES; i++) {
            uint32_t address = rng_below(&random, 1 << 20);
            uint16_t value = (uint16_t)rng_below(&random, 1 << 16);
            norsim_read(device, address);
            if (!(bytes == 1 ? norsim_check8(device, address, (uint8_t)value)
                             : norsim_check16(device, address, value)) &&
                !is_hedged(box.problem.text) && strchr(box.problem.text, ';') &&
                !strstr(box.problem.text, "is erased")) {
                certain++;
                print_message("%s\n", box.problem.text);
            }
        }
        assert_in_range(certain, 0, TRIES / 200);
        norsim_close(device);
    }
}

TEST(a_store_is_checked_too)
{
    norsim_device *device = open_device(&box, PART, "protect=0");
    assert_true(program(device, 0x10000, 0x1234));
    assert_stated(mismatch(norsim_check16(device, 0x30000, 0x1234)), "A17 is stuck low");
    assert_true(norsim_check16(device, 0x10000, 0x1234));
    assert_true(norsim_check8(device, 0x20001, 0x12));

    start_program(device, 0x10777, 0x4321);
    assert_contains(mismatch(norsim_check16(device, 0x10777, 0x4321)), "still being programmed");
    norsim_wait_ready(device, NORSIM_NEVER);

    program(device, 0x33, 0x5A17);
    assert_contains(mismatch(norsim_check16(device, 0x33, 0x5A17)),
                    "the location is erased; sector 0 is protected");
    norsim_close(device);
}

TEST(a_word_that_should_be_blank_may_have_been_missed_by_an_erase)
{
    norsim_device *device = open_device(&box, PART, "");
    assert_true(program(device, 0x10000, 0x1234));
    assert_contains(mismatch(norsim_check16(device, 0x10000, 0xFFFF)), "an erase missed");
    norsim_close(device);
}

TEST(a_failed_store_of_a_value_that_is_also_elsewhere_proves_no_line)
{
    norsim_device *device = open_device(&box, PART, "protect=6");
    assert_true(program(device, 0x8000, 0x1234));
    assert_true(norsim_check16(device, 0x8000, norsim_read(device, 0x8000)));
    program(device, 0x18000, 0x1234);
    const char *text = mismatch(norsim_check16(device, 0x18000, 0x1234));
    assert_true(is_hedged(text));
    assert_null(strstr(text, "previous read"));
    assert_contains(text, "sector 6 is protected");
    norsim_close(device);
}

TEST(a_failed_store_proves_no_line_although_the_location_is_not_erased)
{
    norsim_device *device = open_device(&box, PART, PATTERN " protect=5");
    norsim_poke16(device, 0x10000, 0x1234);
    program(device, 0x10000, 0x1234);
    assert_contains(mismatch(norsim_check16(device, 0x30000, 0x1234)), "possibly A17 is stuck low");
    norsim_close(device);
}

TEST(a_word_of_all_zeros_or_all_ones_proves_no_line)
{
    static const uint16_t values[] = {0x0000, 0xFFFF};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        norsim_device *device = open_device(&box, PART, PATTERN);
        norsim_poke16(device, 0x10000, values[i]);
        assert_true(is_hedged(misread(device, 0x30000, 0x10000)));
        norsim_close(device);
    }
}

TEST(a_chip_of_the_run_that_has_been_closed_is_no_cause)
{
    norsim_run *run = norsim_run_open(0, NULL, inbox_receive, &box);
    norsim_config config = {.part = PART,
                            .options = PATTERN,
                            .name = "open",
                            .run = run,
                            .on_message = inbox_receive,
                            .context = &box};
    norsim_device *device = norsim_open(&config);
    config.name = "closed";
    norsim_device *other = norsim_open(&config);
    norsim_poke16(other, 0x500, 0x12B4);
    assert_contains(mismatch(norsim_check16(device, 0x500, 0x12B4)), "closed holds this");
    norsim_close(other);
    assert_null(strstr(mismatch(norsim_check16(device, 0x500, 0x12B4)), "closed"));
    norsim_close(device);
    norsim_run_close(run);
}

TEST(a_lock_from_power_up_is_named_only_once_it_has_refused_something)
{
    norsim_device *device = open_device(&box, "28F640P30T-65", "");
    return_to_array(device);
    assert_null(strstr(mismatch(norsim_check16(device, 0, 0x1234)), "protected"));
    norsim_write(device, 0, 0x40);
    norsim_write(device, 0, 0x1234);
    assert_contains(mismatch(norsim_check16(device, 0, 0x1234)), "block 0 is protected");
    norsim_close(device);
}

TEST(a_line_that_the_chip_has_seen_at_both_levels_is_only_a_possible_cause)
{
    norsim_device *device = open_device(&box, PART, PATTERN);
    norsim_read(device, 0x20040);
    assert_contains(misread(device, 0x30000, 0x10000), "possibly A17 is stuck low");
    assert_contains(misread(device, 0x10000, 0x50000), "possibly A18 is stuck high");
    norsim_close(device);
}

TEST(an_address_that_is_one_request_late_is_given_no_certain_cause_after_the_first)
{
    norsim_device *device = open_device(&box, PART, PATTERN);
    misread(device, 0x104, 0x100);
    for (uint32_t meant = 0x108; meant < 0x140; meant += 4)
        assert_true(is_hedged(misread(device, meant, meant - 4)));
    norsim_close(device);
}

TEST(swapped_halves_of_a_long_word_are_not_taken_for_stale_data)
{
    norsim_device *device = open_device(&box, PART, PATTERN);
    for (uint32_t address = 0x100; address < 0x110; address += 2) {
        uint16_t halves[2];
        for (unsigned i = 0; i < 2; i++)
            halves[i] = norsim_read(device, address + i);
        for (unsigned i = 0; i < 2; i++) {
            assert_true(is_hedged(mismatch(norsim_check16(device, address + i, halves[!i]))));
            assert_null(strstr(box.problem.text, "previous read"));
        }
    }
    norsim_close(device);
}

TEST(a_data_line_that_is_stuck_in_stores_is_given_its_level)
{
    static const uint16_t values[] = {0x1234, 0xBEEF, 0x7F21};
    norsim_device *device = open_device(&box, PART, "");
    for (uint32_t i = 0; i < COUNT_OF(values); i++) {
        assert_true(program(device, 0x100 + i, values[i] & ~0x200));
        assert_contains(mismatch(norsim_check16(device, 0x100 + i, values[i])),
                        "possibly DQ9 is stuck low in writes");
    }

    /* Reads of their own leave no doubt about the direction. */
    for (uint32_t i = 0; i < COUNT_OF(values); i++)
        assert_stated(
            mismatch(norsim_check16(device, 0x100 + i, norsim_read(device, 0x100 + i) | 0x200)),
            "DQ9 is stuck high");
    norsim_close(device);
}

TEST(a_stale_cache_is_not_taken_for_a_stuck_data_line)
{
    static const uint16_t values[] = {0x1235, 0xBEEF, 0x7F21};
    norsim_device *device = open_device(&box, PART, "");
    for (uint32_t i = 0; i < COUNT_OF(values); i++) {
        norsim_poke16(device, 0x100 + i, values[i]);
        assert_true(program(device, 0x100 + i, values[i] & ~1));
        assert_true(is_hedged(mismatch(norsim_check16(device, 0x100 + i, values[i]))));
    }
    norsim_read(device, 0x777);
    assert_true(is_hedged(mismatch(norsim_check16(device, 0x100, values[0]))));
    assert_contains(box.problem.text, "the value is outdated");
    norsim_close(device);
}

TEST(an_address_that_was_only_written_is_not_the_previous_read)
{
    norsim_device *device = open_device(&box, PART, "");
    start_program(device, 0x101, 0x1234);
    norsim_wait_ready(device, NORSIM_NEVER);
    norsim_read(device, 0x100);
    const char *text = mismatch(norsim_check16(device, 0x100, 0x1234));
    assert_true(is_hedged(text));
    assert_contains(text, "one too high");
    assert_null(strstr(text, "previous read"));
    norsim_close(device);
}

TEST(a_dropped_store_of_a_value_that_is_also_elsewhere_proves_no_line)
{
    norsim_device *device = open_device(&box, PART, "");
    assert_true(program(device, 0x100, 0xBEEF));
    assert_true(norsim_check16(device, 0x100, 0xBEEF));
    assert_true(is_hedged(mismatch(norsim_check16(device, 0x8100, 0xBEEF))));
    assert_true(is_hedged(misread(device, 0x8100, 0x100)));
    assert_contains(box.problem.text, "the location is erased");
    norsim_close(device);
}

TEST(a_cause_that_misses_an_earlier_mismatch_is_only_possible)
{
    norsim_device *device = open_device(&box, PART, PATTERN);
    misread(device, 0x20040, 0x777);
    assert_contains(misread(device, 0x30000, 0x10000), "possibly A17 is stuck low");
    norsim_close(device);
}

TEST(an_erase_of_the_wrong_sector_is_traced_in_the_pattern)
{
    norsim_device *device = open_device(&box, PART, PATTERN);
    assert_true(erase_sector(device, 0x10000));
    assert_contains(mismatch(norsim_check16(device, 0x30123, 0xFFFF)), "possibly A17 is stuck low");
    norsim_close(device);
}

TEST(undefined_cells_never_pass_in_silence)
{
    norsim_device *device = open_device(&box, PART, "waive=interrupted");
    start_program(device, 0x100, 0x1234);
    norsim_power_cycle(device);
    uint16_t left = norsim_peek16(device, 0x100);
    assert_true(norsim_check16(device, 0x100, left));
    assert_string_equal(box.problem.id, "undefined-data");
    assert_contains(mismatch(norsim_check16(device, 0x100, left ^ 1)),
                    "left the location undefined");
    norsim_close(device);
}

TEST(a_stuck_cell_holds_its_stuck_value)
{
    norsim_device *device = open_device(&box, PART, "inject=stuck,address=0x200,bit=0,value=1");
    norsim_poke16(device, 0x100, 0x1234);
    assert_true(norsim_check16(device, 0x100, 0x1235));
    assert_stated(mismatch(norsim_check16(device, 0x100, 0x1234)), "an injected fault");
    norsim_close(device);
}

TEST(an_address_outside_the_part_never_matches)
{
    norsim_device *device = open_device(&box, PART, "");
    assert_true(norsim_check16(device, 0xFFFFF, 0xFFFF));
    assert_false(norsim_check16(device, 0x100000, 0xFFFF));
    assert_false(norsim_check16(device, 0x80000000, 0xFFFF));
    assert_false(norsim_check8(device, 0x200000, 0xFF));
    assert_int_equal(norsim_count(device, "out-of-range"), 3);
    norsim_close(device);
}

TEST(mismatches_that_are_not_printed_still_count)
{
    norsim_device *device = open_device(&box, PART, "message_limit=2");
    for (uint32_t address = 0; address < 5; address++)
        assert_false(norsim_check16(device, address, 0x1234));
    assert_contains(box.problem.text, "the word at 00001 is FFFF");
    assert_int_equal(norsim_get_status(device).errors, 5);
    norsim_close(device);
}

TEST(the_report_has_the_text_of_a_first_mismatch_that_is_not_printed)
{
    static char report[1 << 16];
    norsim_device *device = open_device(&box, PART, "message_limit=0 report=report.json");
    assert_false(norsim_check16(device, 1, 0x1234));
    assert_false(norsim_finish(device, 0));
    norsim_close(device);
    read_file("report.json", report, sizeof report);
    assert_contains(report, "check16: the word at 00001 is FFFF, not 1234");
}

/* ---- Maps ---- */

static norsim_map *open_map(const char *options, unsigned chips, unsigned bus_bytes)
{
    box = (inbox){0};
    norsim_config config = {PART, .options = options, .on_message = inbox_receive, .context = &box};
    return norsim_map_open(&config, chips, bus_bytes);
}

static void assert_each_byte_is_checked(norsim_map *map)
{
    uint64_t errors = 0;
    for (uint64_t address = 0x100; address < 0x108; address++) {
        for (unsigned bytes = 1; bytes <= 8; bytes++) {
            uint64_t value = norsim_map_read(map, address, bytes);
            assert_true(norsim_map_check(map, address, bytes, value));
            for (unsigned byte = 0; byte < bytes; byte++, errors++)
                assert_false(norsim_map_check(map, address, bytes, value ^ 4ULL << 8 * byte));
            assert_int_equal(norsim_map_count(map, "data-mismatch"), errors);
        }
    }
}

TEST(a_map_checks_each_byte_of_any_access_in_every_shape_and_order)
{
    static const unsigned shapes[][2] = {{1, 1}, {1, 2}, {2, 2}, {2, 4}, {4, 4}, {4, 8}, {8, 8}};
    for (size_t i = 0; i < 2 * COUNT_OF(shapes); i++) {
        norsim_map *map = open_map(i % 2 ? "fill=pattern byte_order=big" : "fill=pattern",
                                   shapes[i / 2][0], shapes[i / 2][1]);
        assert_each_byte_is_checked(map);
        norsim_map_close(map);
    }
}

TEST(a_map_names_lanes_byte_order_and_lines)
{
    for (int is_big = 0; is_big < 2; is_big++) {
        norsim_map *map = open_map(is_big ? PATTERN " byte_order=big" : PATTERN, 2, 4);
        uint32_t value = (uint32_t)norsim_map_read(map, 0x400, 4);
        assert_stated(mismatch(norsim_map_check(map, 0x400, 4, value << 16 | value >> 16)),
                      "holds this at the same address");
        assert_stated(mismatch(norsim_map_check(map, 0x400, 4, __builtin_bswap32(value))),
                      "the bytes are swapped");
        const char *text =
            mismatch(norsim_map_check(map, 0xC0000, 4, norsim_map_read(map, 0x40000, 4)));
        assert_contains(text, "CPU address 0xC0000 holds");
        assert_stated(text, "the word at 10000 (CPU address 0x40000): A17 is stuck low");
        assert_string_equal(box.problem.instance, is_big ? "flash.chip1" : "flash.chip0");

        assert_false(norsim_map_check(map, norsim_map_size(map) - 1, 2, 0xFFFF));
        assert_string_equal(box.problem.id, "out-of-range");
        assert_false(norsim_map_check(map, 0, 0, 0));
        assert_string_equal(box.problem.id, "bad-argument");
        norsim_map_close(map);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_a_right_read_gives_always_matches),
        cmocka_unit_test(the_message_gives_both_values_and_fails_the_run),
        cmocka_unit_test(each_stuck_address_line_is_named_at_either_level),
        cmocka_unit_test(shifted_and_crossed_address_lines_are_named),
        cmocka_unit_test(
            two_causes_of_one_wrong_address_are_both_listed_until_a_later_check_decides),
        cmocka_unit_test(lines_have_the_names_of_the_parts_pins),
        cmocka_unit_test(swapped_bytes_and_stale_and_invalid_data_are_named),
        cmocka_unit_test(a_design_that_is_one_read_behind_is_not_taken_for_a_stuck_a0),
        cmocka_unit_test(status_and_tables_are_recognised),
        cmocka_unit_test(a_data_line_is_certain_only_once_it_explains_a_second_mismatch),
        cmocka_unit_test(a_line_that_has_worked_is_only_a_possible_cause),
        cmocka_unit_test(an_erased_or_repetitive_array_proves_no_line),
        cmocka_unit_test(values_at_random_are_hardly_ever_given_a_certain_cause),
        cmocka_unit_test(a_store_is_checked_too),
        cmocka_unit_test(a_word_that_should_be_blank_may_have_been_missed_by_an_erase),
        cmocka_unit_test(a_failed_store_of_a_value_that_is_also_elsewhere_proves_no_line),
        cmocka_unit_test(a_failed_store_proves_no_line_although_the_location_is_not_erased),
        cmocka_unit_test(a_word_of_all_zeros_or_all_ones_proves_no_line),
        cmocka_unit_test(a_chip_of_the_run_that_has_been_closed_is_no_cause),
        cmocka_unit_test(a_lock_from_power_up_is_named_only_once_it_has_refused_something),
        cmocka_unit_test(a_line_that_the_chip_has_seen_at_both_levels_is_only_a_possible_cause),
        cmocka_unit_test(
            an_address_that_is_one_request_late_is_given_no_certain_cause_after_the_first),
        cmocka_unit_test(swapped_halves_of_a_long_word_are_not_taken_for_stale_data),
        cmocka_unit_test(a_data_line_that_is_stuck_in_stores_is_given_its_level),
        cmocka_unit_test(a_stale_cache_is_not_taken_for_a_stuck_data_line),
        cmocka_unit_test(an_address_that_was_only_written_is_not_the_previous_read),
        cmocka_unit_test(a_dropped_store_of_a_value_that_is_also_elsewhere_proves_no_line),
        cmocka_unit_test(a_cause_that_misses_an_earlier_mismatch_is_only_possible),
        cmocka_unit_test(an_erase_of_the_wrong_sector_is_traced_in_the_pattern),
        cmocka_unit_test(undefined_cells_never_pass_in_silence),
        cmocka_unit_test(a_stuck_cell_holds_its_stuck_value),
        cmocka_unit_test(an_address_outside_the_part_never_matches),
        cmocka_unit_test(mismatches_that_are_not_printed_still_count),
        scratch_test(the_report_has_the_text_of_a_first_mismatch_that_is_not_printed),
        cmocka_unit_test(a_map_checks_each_byte_of_any_access_in_every_shape_and_order),
        cmocka_unit_test(a_map_names_lanes_byte_order_and_lines),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
