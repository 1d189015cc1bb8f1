/* fill=pattern, and all that must stay right with it. */
#include <stdlib.h>
#include <string.h>

#include "chip/array.h"
#include "support/allocation.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/scratch.h"

#define PART "MBM29F160BE70"

enum { CHIP_BYTES = 2 << 20, SECTOR_5 = 0x20000, SECTOR_BYTES = 0x10000 };

static inbox box;

/* The caller frees the result. */
static uint8_t *contents_of(norsim_device *device)
{
    uint8_t *bytes = malloc(CHIP_BYTES);
    for (uint32_t address = 0; address < CHIP_BYTES; address++)
        bytes[address] = norsim_peek8(device, address);
    return bytes;
}

static void assert_holds(norsim_device *device, const uint8_t *expected)
{
    uint8_t *held = contents_of(device);
    assert_true(memcmp(held, expected, CHIP_BYTES) == 0);
    free(held);
}

/* Line 0 of a byte address parts the two bytes of a word, and words differ if their bytes do. */
TEST(bytes_whose_addresses_differ_in_one_line_always_differ)
{
    norsim_device *device = open_device(&box, PART, "fill=pattern");
    uint8_t *bytes = contents_of(device);
    size_t alike = 0;
    for (uint32_t line = 1; line < CHIP_BYTES; line *= 2)
        for (uint32_t address = 0; address < CHIP_BYTES; address = (address + line + 1) & ~line)
            alike += bytes[address] == bytes[address | line];
    assert_int_equal(alike, 0);
    free(bytes);
    norsim_close(device);
}

TEST(so_they_do_on_every_line_and_lane_of_the_largest_array_and_no_two_lanes_agree)
{
    for (uint32_t i = 0; i < 2000; i++) {
        uint32_t address = i * 0x9E3779B1U >> 1;
        for (unsigned lane = 0; lane < 8; lane++) {
            uint16_t word = nor_pattern_word(lane, address);
            assert_int_not_equal(word >> 8, word & 0xFF);
            for (unsigned line = 0; line < 31 + lane; line++) {
                uint16_t other = line < 31 ? nor_pattern_word(lane, address ^ 1U << line)
                                           : nor_pattern_word(line - 31, address);
                assert_true((word ^ other) & 0x00FF && (word ^ other) & 0xFF00);
            }
        }
    }
}

TEST(it_takes_no_memory_until_it_is_written)
{
    norsim_device *device = open_device(&box, PART, "fill=pattern");
    norsim_snapshot *snapshot = norsim_snapshot_take(device);
    fail_allocation(1);
    for (uint32_t address = 0; address < CHIP_BYTES / 2; address += 1000)
        assert_int_equal(norsim_read(device, address), norsim_peek16(device, address));
    assert_true(norsim_snapshot_restore(device, snapshot));
    assert_false(allocation_has_failed());
    norsim_snapshot_free(snapshot);
    norsim_close(device);
}

/* Erases one sector and programs a word in it, and clears a word elsewhere. */
static void change(norsim_device *device, uint8_t *expected)
{
    assert_true(erase_sector(device, SECTOR_5 / 2));
    assert_true(program(device, SECTOR_5 / 2 + 1, 0x1234));
    assert_true(program(device, 0x80, 0));
    norsim_poke8(device, 0x5001, 0xFF);
    memset(expected + SECTOR_5, 0xFF, SECTOR_BYTES);
    expected[SECTOR_5 + 2] = 0x34;
    expected[SECTOR_5 + 3] = 0x12;
    expected[0x100] = expected[0x101] = 0;
    expected[0x5001] = 0xFF;
}

TEST(changes_reach_the_dump_and_a_state_file_that_opens_whole_with_or_without_the_option)
{
    static uint8_t dumped[CHIP_BYTES + 1];
    norsim_device *device = open_device(&box, PART, "fill=pattern state=chip.state dump=chip.bin");
    uint8_t *expected = contents_of(device);
    change(device, expected);
    assert_holds(device, expected);
    assert_quiet(&box);
    norsim_close(device);
    assert_int_equal(read_file("chip.bin", dumped, sizeof dumped), CHIP_BYTES);
    assert_true(memcmp(dumped, expected, CHIP_BYTES) == 0);

    const char *const ways[] = {"state=chip.state", "state=chip.state fill=pattern",
                                "state_in=chip.state fill=pattern", "image=chip.bin fill=pattern"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        device = open_device(&box, PART, ways[i]);
        assert_holds(device, expected);
        assert_int_equal(strstr(box.note.text, "in place of the pattern") != NULL,
                         i == 1 || i == 2);
        norsim_close(device);
    }
    free(expected);
}

TEST(a_snapshot_brings_back_both_the_pattern_and_erased_sectors)
{
    norsim_device *device = open_device(&box, PART, "fill=pattern");
    norsim_device *plain = open_device(&box, PART, "");
    uint8_t *original = contents_of(device);
    uint8_t *changed = contents_of(device);
    norsim_snapshot *before = norsim_snapshot_take(device);
    change(device, changed);
    norsim_snapshot *after = norsim_snapshot_take(device);

    assert_true(norsim_snapshot_restore(device, before));
    assert_holds(device, original);
    assert_true(norsim_snapshot_restore(device, after));
    assert_holds(device, changed);
    assert_true(norsim_snapshot_restore(plain, after));
    assert_holds(plain, changed);

    norsim_snapshot_free(before);
    norsim_snapshot_free(after);
    free(original);
    free(changed);
    norsim_close(device);
    norsim_close(plain);
}

TEST(an_image_replaces_only_the_bytes_that_it_gives_even_with_ffh)
{
    norsim_device *device = open_device(&box, PART, "fill=pattern");
    uint8_t *expected = contents_of(device);
    norsim_close(device);
    write_text("image.hex", ":02001100FFFFEF\n:00000001FF\n");
    expected[0x11] = expected[0x12] = 0xFF;
    device = open_device(&box, PART, "fill=pattern image=image.hex");
    assert_holds(device, expected);
    free(expected);
    norsim_close(device);
}

TEST(a_program_without_an_erase_is_an_overwrite)
{
    norsim_device *device = open_device(&box, PART, "fill=pattern overwrite=silent");
    uint16_t old = norsim_peek16(device, 7);
    assert_true(program(device, 7, (uint16_t)~old));
    assert_string_equal(box.problem.id, "overwrite");
    assert_int_equal(norsim_peek16(device, 7), 0);
    norsim_close(device);
}

TEST(the_chips_of_a_map_hold_different_data)
{
    norsim_map *map = norsim_map_open(&(norsim_config){PART, .options = "fill=pattern"}, 8, 8);
    for (uint64_t address = 0; address < 0x1000; address += 8) {
        uint64_t word = norsim_map_read(map, address, 8);
        for (unsigned one = 0; one < 64; one += 8)
            for (unsigned other = 0; other < one; other += 8)
                assert_int_not_equal(word >> one & 0xFF, word >> other & 0xFF);
    }
    norsim_map_close(map);
}

TEST(it_is_given_only_at_the_start_and_a_lack_of_memory_is_fatal)
{
    norsim_device *device = open_device(&box, PART, "");
    assert_false(norsim_set(device, "fill=pattern"));
    norsim_close(device);
    for (unsigned number = 1;; number++) {
        fail_allocation(number);
        device = try_open(&box, PART, "fill=pattern");
        bool has_failed = allocation_has_failed();
        assert_true(has_failed == !device);
        norsim_close(device);
        if (!has_failed)
            break;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(bytes_whose_addresses_differ_in_one_line_always_differ),
        scratch_test(so_they_do_on_every_line_and_lane_of_the_largest_array_and_no_two_lanes_agree),
        scratch_test(it_takes_no_memory_until_it_is_written),
        scratch_test(
            changes_reach_the_dump_and_a_state_file_that_opens_whole_with_or_without_the_option),
        scratch_test(a_snapshot_brings_back_both_the_pattern_and_erased_sectors),
        scratch_test(an_image_replaces_only_the_bytes_that_it_gives_even_with_ffh),
        scratch_test(a_program_without_an_erase_is_an_overwrite),
        scratch_test(the_chips_of_a_map_hold_different_data),
        scratch_test(it_is_given_only_at_the_start_and_a_lack_of_memory_is_fatal),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
