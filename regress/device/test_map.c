/* Chips side by side, as a CPU sees them. */
#include <stdio.h>
#include <string.h>

#include "support/allocation.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/scratch.h"

#define PART "MBM29F160BE70"

enum { CHIP_BYTES = 2 << 20 };

static const struct shape {
    unsigned chips;
    unsigned bus_bytes;
} shapes[] = {{1, 1}, {1, 2}, {2, 2}, {2, 4}, {4, 4}, {4, 8}, {8, 8}};

static inbox box;

static norsim_map *try_map(norsim_config config, unsigned chips, unsigned bus_bytes)
{
    box = (inbox){0};
    config.part = config.part ? config.part : PART;
    config.on_message = inbox_receive;
    config.context = &box;
    return norsim_map_open(&config, chips, bus_bytes);
}

static norsim_map *open_map(const char *options, unsigned chips, unsigned bus_bytes)
{
    norsim_map *map = try_map((norsim_config){.options = options}, chips, bus_bytes);
    assert_quiet(&box);
    return map;
}

/* For two x16 chips. */
static void send_to_pair(norsim_map *map, uint32_t command)
{
    norsim_map_write(map, UINT64_C(4) * 0x555, 4, 0x00AA00AA);
    norsim_map_write(map, UINT64_C(4) * 0x2AA, 4, 0x00550055);
    norsim_map_write(map, UINT64_C(4) * 0x555, 4, command << 16 | command);
}

static uint16_t word_of(norsim_map *map, unsigned chip, uint32_t address)
{
    return norsim_peek16(norsim_map_device(map, chip), address);
}

/* ---- Accesses ---- */

static void assert_reads_as_memory(norsim_map *map, const uint8_t *memory, bool big_endian)
{
    for (unsigned address = 0; address < 17; address++) {
        uint64_t expected = 0;
        for (unsigned bytes = 1; bytes <= 8; bytes++) {
            uint64_t next = memory[address + bytes - 1];
            expected = big_endian ? expected << 8 | next : expected | next << 8 * (bytes - 1);
            assert_int_equal(norsim_map_read(map, address, bytes), expected);
        }
    }
}

TEST(an_image_reads_as_memory_and_dumps_as_it_came_in_every_shape_and_order)
{
    static uint8_t dumped[8 * CHIP_BYTES + 1];
    uint8_t image[32];
    for (size_t i = 0; i < sizeof image; i++)
        image[i] = (uint8_t)(0x81 + 3 * i);
    write_file("image.bin", image, sizeof image);

    for (size_t i = 0; i < 2 * COUNT_OF(shapes); i++) {
        struct shape shape = shapes[i / 2];
        norsim_map *map = open_map(i % 2 ? "image=image.bin dump=dump.bin byte_order=big"
                                         : "image=image.bin dump=dump.bin",
                                   shape.chips, shape.bus_bytes);
        assert_int_equal(norsim_map_size(map), shape.chips * CHIP_BYTES);
        assert_reads_as_memory(map, image, i % 2);
        assert_true(norsim_map_finish(map));
        assert_quiet(&box);
        norsim_map_close(map);
        assert_int_equal(read_file("dump.bin", dumped, sizeof dumped), shape.chips * CHIP_BYTES);
        assert_memory_equal(dumped, image, sizeof image);
    }
}

TEST(chip_0_has_the_low_order_lane_in_either_byte_order)
{
    for (int big = 0; big < 2; big++) {
        norsim_map *map = open_map(big ? "byte_order=big" : "", 2, 4);
        send_to_pair(map, 0xA0);
        norsim_map_write(map, 0x40, 4, 0x11223344);
        norsim_map_wait(map, NORSIM_MS);
        assert_int_equal(word_of(map, 0, 0x10), 0x3344);
        assert_int_equal(word_of(map, 1, 0x10), 0x1122);
        assert_int_equal(norsim_map_read(map, 0x40, 1), big ? 0x11 : 0x44);
        assert_quiet(&box);
        norsim_map_close(map);
    }
}

TEST(chips_with_one_byte_each_are_in_byte_mode)
{
    norsim_map *map = open_map("", 2, 2);
    norsim_map_write(map, UINT64_C(2) * 0xAA, 2, 0x9898);
    assert_int_equal(norsim_map_read(map, UINT64_C(2) * 0x20, 8), 0x5252525251515151);
    norsim_map_close(map);
}

TEST(a_wide_access_is_one_cycle_for_each_bus_word_in_ascending_order)
{
    static char trace[4096];
    norsim_map *map = open_map("trace=trace.txt waive=unknown-command", 1, 2);
    norsim_map_write(map, 0x21, 4, 0x44332211);
    uint64_t start_ps = norsim_map_now(map);
    norsim_map_read(map, 0, 1);
    uint64_t cycle_ps = norsim_map_now(map) - start_ps;
    norsim_map_read(map, 0, 8);
    norsim_map_read(map, 1, 2);
    assert_int_equal(norsim_map_now(map) - start_ps, (1 + 4 + 2) * cycle_ps);
    norsim_map_close(map);

    read_file("trace.txt", trace, sizeof trace);
    const char *at = trace;
    static const char *const writes[] = {"00010 <- 11FF", "00011 <- 3322", "00012 <- FF44"};
    for (size_t i = 0; i < COUNT_OF(writes); i++) {
        assert_contains(at, writes[i]);
        at = strstr(at, writes[i]);
    }
}

TEST(a_narrow_write_follows_the_wiring)
{
    static const struct {
        const char *options;
        uint16_t words[2];
        const char *second_state;
    } wirings[] = {
        {"", {0x12FF, 0xFFFF}, "program"},
        {"narrow_write=repeat", {0x1212, 0x1212}, "program"},
        {"narrow_write=strobes", {0x12FF, 0xFFFF}, "read"},
        {"narrow_write=strobes byte_order=big", {0xFFFF, 0xFF12}, "program"},
    };
    for (size_t i = 0; i < COUNT_OF(wirings); i++) {
        norsim_map *map = open_map(wirings[i].options, 2, 4);
        send_to_pair(map, 0xA0);
        norsim_map_write(map, 0x41, 1, 0xAB12);
        assert_string_equal(norsim_get_status(norsim_map_device(map, 1)).state,
                            wirings[i].second_state);
        norsim_map_wait(map, NORSIM_MS);
        for (unsigned chip = 0; chip < 2; chip++)
            assert_int_equal(word_of(map, chip, 0x10), wirings[i].words[chip]);
        norsim_map_close(map);
    }
}

TEST(unknown_bits_are_in_the_places_of_their_data)
{
    norsim_map *map = open_map("", 2, 4);
    assert_true(norsim_set(norsim_map_device(map, 1), "undefined=x"));
    send_to_pair(map, 0xA0);
    norsim_map_write(map, 0, 4, 0);
    norsim_map_read(map, 0, 4);
    assert_int_equal(norsim_map_unknown_bits(map), 0xFF130000);
    norsim_map_read(map, 2, 1);
    assert_int_equal(norsim_map_unknown_bits(map), 0x13);
    norsim_map_close(map);
}

TEST(a_bad_access_is_named_and_makes_no_cycle)
{
    norsim_map *map = open_map("", 2, 4);
    assert_int_equal(norsim_map_read(map, 2 * CHIP_BYTES - 8, 8), UINT64_MAX);
    assert_quiet(&box);
    uint64_t now_ps = norsim_map_now(map);
    assert_int_equal(norsim_map_read(map, 2 * CHIP_BYTES - 1, 2), 0xFFFF);
    assert_contains(box.problem.text,
                    "at 0x3FFFFF goes outside the map, whose last byte is 0x3FFFFF");
    norsim_map_write(map, UINT64_MAX, 2, 0);
    norsim_map_write(map, UINT64_C(1) << 40, 4, 0);
    assert_int_equal(box.received[NORSIM_ERROR], 3);
    norsim_map_read(map, 0, 0);
    norsim_map_write(map, 0, 9, 0);
    assert_int_equal(box.received[NORSIM_FATAL], 2);
    assert_int_equal(norsim_map_now(map), now_ps);
    assert_null(norsim_map_device(map, 2));
    assert_false(norsim_map_finish(map));
    norsim_map_close(map);
}

/* ---- Time ---- */

TEST(the_chips_keep_one_clock_whatever_one_of_them_is_made_to_do)
{
    norsim_map *map = open_map("", 2, 4);
    norsim_device *low = norsim_map_device(map, 0);
    norsim_device *high = norsim_map_device(map, 1);
    norsim_set(high, "tACC=500ns");
    norsim_wait(low, NORSIM_US);
    norsim_map_read(map, 0, 4);
    assert_true(norsim_now(low) > 1500 * NORSIM_NS);
    assert_int_equal(norsim_now(high), norsim_now(low));
    uint64_t start_ps = norsim_map_now(map);
    norsim_map_wait(map, NORSIM_S);
    assert_int_equal(norsim_now(high), start_ps + NORSIM_S);
    assert_quiet(&box);
    norsim_map_close(map);
}

TEST(with_random_times_one_chip_finishes_first_and_the_shared_ready_pin_waits_for_both)
{
    norsim_map *map = open_map("busy=random", 2, 4);
    unsigned waits_with_one_ready = 0;
    send_to_pair(map, 0xA0);
    norsim_map_write(map, 0, 4, 0);
    for (norsim_map_wait(map, NORSIM_US); !norsim_map_is_ready(map);
         norsim_map_wait(map, NORSIM_US))
        waits_with_one_ready += norsim_is_ready(norsim_map_device(map, 0)) !=
                                norsim_is_ready(norsim_map_device(map, 1));
    assert_true(waits_with_one_ready > 0);
    assert_int_equal(norsim_map_read(map, 0, 4), 0);
    norsim_map_close(map);
}

TEST(a_reset_reaches_every_chip)
{
    norsim_map *map = open_map("", 2, 4);
    send_to_pair(map, 0x90);
    assert_int_equal(norsim_map_read(map, 0, 4), 0x00040004);
    norsim_map_reset(map);
    assert_int_equal(norsim_map_read(map, 0, 4), 0xFFFFFFFF);
    assert_quiet(&box);
    norsim_map_close(map);
}

/* ---- Files and arguments ---- */

TEST(each_chip_has_a_state_file_and_an_entry_in_the_report)
{
    static char report[1 << 17];
    norsim_map *map = open_map("state=board report=report.json", 2, 4);
    norsim_poke16(norsim_map_device(map, 1), 0, 0x1234);
    norsim_map_close(map);
    read_file("report.json", report, sizeof report);
    assert_contains(report, "\"flash.chip0\"");
    assert_contains(report, "\"flash.chip1\"");

    map = open_map("state_in=board", 2, 4);
    assert_int_equal(norsim_map_read(map, 0, 4), 0x1234FFFF);
    norsim_map_close(map);

    assert_int_equal(remove("board.0"), 0);
    assert_null(try_map((norsim_config){.options = "state=board protect=0"}, 2, 4));
    assert_contains(box.problem.text, "only one of board.0 and board.1 exists");
    assert_int_equal(count_files(), 2);
}

TEST(the_dump_holds_what_every_chip_has_done_by_the_end_of_the_run)
{
    static uint8_t dumped[2 * CHIP_BYTES + 1];
    const char *argument = "+norsim.dump=dump.bin";
    norsim_run *run = norsim_run_open(1, &argument, NULL, NULL);
    norsim_map *map = try_map((norsim_config){.run = run}, 2, 4);
    send_to_pair(map, 0xA0);
    norsim_map_write(map, 0, 4, 0x44332211);
    assert_true(norsim_run_finish(run, NORSIM_MS));
    read_file("dump.bin", dumped, sizeof dumped);
    assert_memory_equal(dumped, "\x11\x22\x33\x44", 4);

    assert_true(norsim_map_dump(map, "again.bin"));
    norsim_map_close(map);
    norsim_run_close(run);
    map = open_map("", 2, 4);
    assert_true(norsim_map_load(map, "again.bin"));
    assert_int_equal(norsim_map_read(map, 0, 4), 0x44332211);
    norsim_map_close(map);
}

TEST(an_argument_names_the_map_or_one_chip)
{
    const char *const arguments[] = {"+norsim.rom.protect=1", "+norsim.chip1.protect=2",
                                     "+norsim.inject=program-fail"};
    norsim_run *run = norsim_run_open(3, arguments, NULL, NULL);
    norsim_map *map = try_map((norsim_config){.name = "soc.rom", .run = run}, 2, 4);
    assert_true(norsim_run_check(run));
    assert_true(norsim_sector_is_protected(norsim_map_device(map, 0), 1));
    assert_true(norsim_sector_is_protected(norsim_map_device(map, 1), 2));
    send_to_pair(map, 0xA0);
    norsim_map_write(map, 0, 4, 0);
    assert_int_equal(norsim_count(norsim_map_device(map, 1), "fault"), 1);
    norsim_map_close(map);
    norsim_run_close(run);
}

TEST(a_map_in_a_run_that_is_refused_writes_nothing)
{
    const char *argument = "+norsim.chip2.seed=2";
    norsim_run *run = norsim_run_open(1, &argument, NULL, NULL);
    norsim_map *map =
        try_map((norsim_config){.options = "dump=dump.bin state=s protect=0", .run = run}, 2, 2);
    assert_false(norsim_run_check(run));
    norsim_map_close(map);
    norsim_run_close(run);
    assert_int_equal(count_files(), 0);
}

static void assert_refused(const char *argument, struct shape shape, const char *cause)
{
    norsim_run *run = norsim_run_open(1, &argument, NULL, NULL);
    assert_null(try_map((norsim_config){.options = "state=s protect=0", .run = run}, shape.chips,
                        shape.bus_bytes));
    assert_int_equal(box.problem.severity, NORSIM_FATAL);
    assert_contains(box.problem.text, cause);
    assert_false(norsim_run_finish(run, 0));
    norsim_run_close(run);
    assert_int_equal(count_files(), 0);
}

TEST(a_board_that_cannot_be_built_is_refused)
{
    static const struct shape impossible[] = {{0, 0}, {3, 3}, {2, 1}, {2, 8}, {8, 16}, {1, 4}};
    const struct shape pair = {2, 4};
    for (size_t i = 0; i < COUNT_OF(impossible); i++)
        assert_refused("", impossible[i], "takes 1, 2, 4 or 8 chips");
    assert_refused("+norsim.part=MBM29LV017-90", pair, "must be x16, and MBM29LV017-90 is x8");
    assert_refused("+norsim.part=MBM29BS12DH15", (struct shape){1, 1}, "must be x8");
    assert_refused("+norsim.chip1.part=MBM29BS12DH15", pair, "differs in size");
    assert_refused("+norsim.chip1.byte_order=big", pair, "one byte_order");
    assert_refused("+norsim.image_lane=0/2", pair, "sets image_lane itself");
    assert_refused("+norsim.dump=none/dump.bin", pair, "none/dump.bin");
    assert_refused("+norsim.chip1.bussy=max", pair, "bussy");
}

TEST(a_lack_of_memory_while_opening_is_fatal_and_leaks_nothing)
{
    bool starved = true;
    for (unsigned number = 1; starved; number++) {
        fail_allocation(number);
        norsim_map *map = try_map((norsim_config){.options = "state=s dump=dump.bin"}, 2, 2);
        starved = allocation_has_failed();
        assert_int_equal(map == NULL, box.received[NORSIM_FATAL] > 0);
        norsim_map_close(map);
    }
}

/* ---- Messages and results ---- */

TEST(messages_give_the_cpus_address_beside_the_chips)
{
    norsim_map *map = open_map("", 2, 4);
    norsim_map_write(map, 0x1230, 4, 0x00AA00AA);
    assert_contains(box.problem.text, "at address 555h (CPU address 0x1554)");
    assert_contains(box.problem.text, "(write of 00AA to 0048C, CPU address 0x1230)");

    send_to_pair(map, 0xA0);
    norsim_map_write(map, 0x4000, 4, 0);
    norsim_poke16(norsim_map_device(map, 1), 0x1000, 0);
    assert_contains(box.problem.text, "from byte address 0x2000 (CPU address 0x4000) writes to");
    norsim_map_power_cycle(map);
    assert_contains(box.problem.text, "program of byte address 0x2000 (CPU address 0x4000), which");

    write_text("byte address 0x10.bin", "\x81\x82\x83\x84\x85\x86\x87\x88");
    assert_true(norsim_map_load(map, "byte address 0x10.bin"));
    assert_contains(box.note.text, "byte address 0x10.bin: ");
    assert_contains(box.note.text, "to 0x000003 (CPU address 0x0 to 0x4)");
    norsim_map_close(map);

    map = open_map("guard=0x40000", 4, 4);
    for (size_t i = 0; i < 6; i++)
        norsim_map_write(
            map, 4 * (const uint64_t[]){0xAAA, 0x555, 0xAAA, 0xAAA, 0x555, 0x10001}[i], 4,
            UINT64_C(0x01010101) * (const uint8_t[]){0xAA, 0x55, 0x80, 0xAA, 0x55, 0x30}[i]);
    assert_contains(box.problem.text, "0x10000 to 0x1FFFF (CPU address 0x40000 to 0x7FFFC)");
    assert_contains(box.problem.text, "(write of 30 to 010001, CPU address 0x40004)");
    norsim_map_close(map);
}

TEST(status_and_counts_cover_all_the_chips)
{
    norsim_map *map = open_map("", 2, 4);
    norsim_device *high = norsim_map_device(map, 1);
    assert_string_equal(norsim_map_get_status(map).violation, "");
    norsim_map_write(map, 0, 4, 0x00120012);
    assert_int_equal(norsim_map_count(map, "unknown-command"), 2);
    assert_int_equal(norsim_map_get_status(map).warnings, 2);
    assert_false(norsim_map_get_status(map).failed);

    start_program(high, 0, 0);
    norsim_peek8(high, CHIP_BYTES);
    norsim_status status = norsim_map_get_status(map);
    assert_true(status.failed && !status.stop && status.errors == 1);
    assert_string_equal(status.state, "program");
    assert_contains(status.violation, "out-of-range");

    assert_int_equal(norsim_map_count(map, "no-such-id"), 0);
    assert_int_equal(box.received[NORSIM_FATAL], 1);
    assert_true(norsim_map_get_status(map).stop);
    norsim_map_close(map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(an_image_reads_as_memory_and_dumps_as_it_came_in_every_shape_and_order),
        scratch_test(chip_0_has_the_low_order_lane_in_either_byte_order),
        scratch_test(chips_with_one_byte_each_are_in_byte_mode),
        scratch_test(a_wide_access_is_one_cycle_for_each_bus_word_in_ascending_order),
        scratch_test(a_narrow_write_follows_the_wiring),
        scratch_test(unknown_bits_are_in_the_places_of_their_data),
        scratch_test(a_bad_access_is_named_and_makes_no_cycle),
        scratch_test(the_chips_keep_one_clock_whatever_one_of_them_is_made_to_do),
        scratch_test(
            with_random_times_one_chip_finishes_first_and_the_shared_ready_pin_waits_for_both),
        scratch_test(a_reset_reaches_every_chip),
        scratch_test(each_chip_has_a_state_file_and_an_entry_in_the_report),
        scratch_test(the_dump_holds_what_every_chip_has_done_by_the_end_of_the_run),
        scratch_test(an_argument_names_the_map_or_one_chip),
        scratch_test(a_map_in_a_run_that_is_refused_writes_nothing),
        scratch_test(a_board_that_cannot_be_built_is_refused),
        scratch_test(a_lack_of_memory_while_opening_is_fatal_and_leaks_nothing),
        scratch_test(messages_give_the_cpus_address_beside_the_chips),
        scratch_test(status_and_counts_cover_all_the_chips),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
