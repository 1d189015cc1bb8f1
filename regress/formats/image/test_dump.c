#include "support/images.h"

#include <string.h>

static uint8_t pattern(uint32_t address)
{
    return (uint8_t)(address + 1 + (address >> 8) * 7);
}

static void fetch(void *context, uint32_t address, uint8_t *bytes, size_t count)
{
    (void)context;
    for (uint32_t i = 0; i < count; i++)
        bytes[i] = pattern(address + i);
}

static bool dump(loading *load)
{
    return nor_image_dump(load->path, load->options, load->part, fetch, NULL, &load->failure);
}

TEST(extension_chooses_the_format)
{
    static const struct {
        const char *path;
        bool word_wide;
        const char *text;
    } cases[] = {
        {"a.bin", true, "\1\2\3\4"},
        {"a", true, "\1\2\3\4"},
        {"a.he", true, "\1\2\3\4"},
        {"a.hexadecimal", true, "\1\2\3\4"},
        {"a.b.MCS", true, ":0400000001020304F2\n:00000001FF\n"},
        {"a.srec", true, "S0030000FC\nS20800000001020304ED\nS804000000FB\n"},
        {"a.mem", true, "@00000000\n0201 0403\n"},
        {"a.mem", false, "@00000000\n01 02 03 04\n"},
        {"a.memh8", true, "@00000000\n01 02 03 04\n"},
        {"a.memh16", false, "@00000000\n0201 0403\n"},
        {"a.memh32", true, "@00000000\n04030201\n"},
        {"a.memb", true, "@00000000\n0000001000000001 0000010000000011\n"},
        {"a.titxt", true, "@0000\n01 02 03 04\nq\n"},
        {"a.coe", true,
         "memory_initialization_radix = 16;\nmemory_initialization_vector =\n0201, 0403;\n"},
        {"a.mif", false,
         "WIDTH = 8;\nDEPTH = 4;\nADDRESS_RADIX = HEX;\nDATA_RADIX = HEX;\nCONTENT BEGIN\n"
         "00000000: 01 02 03 04;\nEND;\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loading *load = new_loading();
        load->path = cases[i].path;
        load->part = (struct image_part){4, cases[i].word_wide};
        assert_true(dump(load));
        assert_file_holds(load->path, cases[i].text);
    }
}

TEST(ihex_record_stops_at_a_64k_boundary)
{
    loading *load = new_loading();
    load->part.size_bytes = 4;
    load->options = (struct image_options){.format = NOR_IMAGE_IHEX, .base = 0xFFFF};
    assert_true(dump(load));
    assert_file_holds("image", ":01FFFF000100\n:020000040001F9\n:03000000020304F4\n:00000001FF\n");
}

static void assert_round_trip(struct image_options options, bool word_wide)
{
    loading *load = new_loading();
    load->options = options;
    load->part = (struct image_part){4096, word_wide};
    remove(load->path);
    if (!dump(load))
        fail_msg("%s", load->failure.text);
    load->options.format = NOR_IMAGE_AUTO;
    if (!load_file(load))
        fail_msg("%s", load->failure.text);
    assert_int_equal(load->summary.format, options.format);
    for (uint32_t address = 0; address < 4096; address++)
        assert_int_equal(load->array[address], pattern(address));
}

TEST(dump_loads_back_under_the_same_options)
{
    static const struct image_options settings[] = {
        {.base = 0xFFFFF0},
        {.base = 0xFFFFF000, .big_endian = true},
        {.base = 0x1FFF0, .unit = NOR_UNIT_WORDS},
        {.base = 0x1FFF0, .unit = NOR_UNIT_BYTES, .big_endian = true},
        {.lane = {1, 2, false}, .unit = NOR_UNIT_WORDS, .big_endian = true},
        {.lane = {2, 3, true}, .base = 0x30},
        {.lane = {5, 8, false}, .big_endian = true},
    };
    for (enum image_format format = NOR_IMAGE_BIN; format < NOR_IMAGE_FORMAT_COUNT; format++)
        for (size_t i = 0; i < 2 * COUNT_OF(settings); i++) {
            struct image_options options = settings[i / 2];
            options.format = format;
            assert_round_trip(options, i % 2);
        }
}

TEST(lane_fills_in_its_share_of_a_dump_and_keeps_the_others)
{
    static const char *const cases[][3] = {
        {"a.bin", "\xFF\xFF\1\2\xFF\xFF\3\4", "\1\2\1\2\3\4\3\4"},
        {"a.mem", "@00000000\n0201xxxx 0403xxxx\n", "@00000000\n02010201 04030403\n"},
        {"a.hex", ":020002000102F9\n:020006000304F1\n:00000001FF\n",
         ":080000000102010203040304E4\n:00000001FF\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loading *load = new_loading();
        load->path = cases[i][0];
        load->part.size_bytes = 4;
        write_text(load->path, "no image of this bus");
        load->options.lane = (struct image_lane){1, 2, false};
        assert_true(dump(load));
        assert_file_holds(load->path, cases[i][1]);
        load->options.lane.index = 0;
        assert_true(dump(load));
        assert_file_holds(load->path, cases[i][2]);
    }
}

static void fetch_fill(void *context, uint32_t address, uint8_t *bytes, size_t count)
{
    (void)address;
    memset(bytes, *(const char *)context, count);
}

TEST(all_lanes_go_into_one_dump)
{
    char fills[] = "ab";
    struct image_options options = {.lane = {0, 2, true}, .big_endian = true};
    nor_failure failure;
    assert_true(nor_image_dump_lanes("image", options, (struct image_part){2, true}, fetch_fill,
                                     (void *[]){&fills[0], &fills[1]}, &failure));
    assert_file_holds("image", "baba");
}

TEST(dump_too_large_to_load_is_refused_before_it_is_written)
{
    loading *load = new_loading();
    load->part.size_bytes = 256 << 20;
    load->options.lane = (struct image_lane){0, 8, false};
    write_text("image", "old");
    assert_true(nor_image_check_dump("image", load->options, load->part, &load->failure));
    for (enum image_format format = NOR_IMAGE_IHEX; format < NOR_IMAGE_ELF; format++) {
        load->options.format = format;
        assert_false(dump(load));
        assert_contains(load->failure.text, "no file over 4095 MiB can be loaded; dump it as raw");
    }
    assert_file_holds("image", "old");
    /* ELF adds only a header, so even this bus stays below the limit. */
    load->options.format = NOR_IMAGE_ELF;
    assert_true(nor_image_check_dump("image", load->options, load->part, &load->failure));
}

TEST(largest_part_can_be_dumped_in_every_format)
{
    nor_failure failure;
    for (enum image_format format = NOR_IMAGE_BIN; format < NOR_IMAGE_FORMAT_COUNT; format++)
        assert_true(nor_image_check_dump("image", (struct image_options){.format = format},
                                         (struct image_part){256 << 20, true}, &failure));
}

TEST(refusal_leaves_the_old_file)
{
    loading *load = new_loading();
    write_text("image", "old");
    load->options = (struct image_options){.format = NOR_IMAGE_SREC, .base = 0xFFFE0001};
    assert_false(dump(load));
    assert_contains(load->failure.text, "the part ends past 32-bit addresses");
    load->options = (struct image_options){.format = NOR_IMAGE_MEMH16, .base = 1};
    assert_false(dump(load));
    assert_contains(load->failure.text, "is odd");
    load->options.base = 0;
    limit_file_size(100000);
    assert_false(dump(load));
    assert_contains(load->failure.text, "image: cannot write: File too large");
    assert_file_holds("image", "old");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(extension_chooses_the_format),
        scratch_test(ihex_record_stops_at_a_64k_boundary),
        scratch_test(dump_loads_back_under_the_same_options),
        scratch_test(lane_fills_in_its_share_of_a_dump_and_keeps_the_others),
        scratch_test(all_lanes_go_into_one_dump),
        scratch_test(dump_too_large_to_load_is_refused_before_it_is_written),
        scratch_test(largest_part_can_be_dumped_in_every_format),
        scratch_test(refusal_leaves_the_old_file),
    };
    return cmocka_run_group_tests_name("image_dump", tests, NULL, NULL);
}
