/* What holds for every format: range, overlap and byte order. */
#include "support/images.h"

#include <string.h>

TEST(raw_image_may_fill_the_part_but_no_more)
{
    static const uint8_t zeros[IMAGE_PART_BYTES + 1];
    loading *load = new_loading();
    load->options.base = 0x8000000;
    assert_true(load_bytes(load, zeros, IMAGE_PART_BYTES));
    assert_memory_equal(load->array, zeros, IMAGE_PART_BYTES);
    assert_false(load_bytes(load, zeros, sizeof zeros));
    assert_string_equal(load->failure.text,
                        "image: the raw image of 131073 bytes is larger than the part's 131072");
}

TEST(raw_image_of_any_length_leaves_the_rest)
{
    static const uint8_t bytes[20] = {1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                      11, 12, 13, 14, 15, 16, 17, 18, 19, 20};
    for (unsigned swap = 0; swap < 2; swap++)
        for (unsigned length = 1; length <= sizeof bytes; length++) {
            loading *load = new_loading();
            load->options.big_endian = swap;
            assert_true(load_bytes(load, bytes, length));
            assert_int_equal(load->summary.count_bytes, length);
            for (unsigned i = 0; i < 32; i++)
                assert_int_equal(load->array[i ^ swap], i < length ? bytes[i] : 0xFF);
        }
}

TEST(big_endian_matters_only_where_bytes_meet_words)
{
    loading *load = new_loading();
    load->options.big_endian = true;
    assert_loads(load, "12 34", NOR_IMAGE_MEMH8);
    assert_array_holds(load, 0, "\x34\x12");
    assert_loads(load, "1234", NOR_IMAGE_MEMH16);
    assert_array_holds(load, 0, "\x34\x12");
    load->part.word_wide = false;
    assert_loads(load, "12 34", NOR_IMAGE_MEMH8);
    assert_array_holds(load, 0, "\x12\x34");
    assert_loads(load, "1234", NOR_IMAGE_MEMH16);
    assert_array_holds(load, 0, "\x12\x34");
}

TEST(overlap_must_agree)
{
    loading *load = new_loading();
    assert_loads(load, "@4 01 02\n@5 02 03\nq", NOR_IMAGE_TITXT);
    assert_int_equal(load->summary.count_bytes, 3);
    assert_refused(load, "@4 01 FF\n@5 02\nq",
                   "image:2: conflicting overlap: byte address 0x5 is 02h here, but was FFh");
}

TEST(suggested_base_fits)
{
    static const struct {
        const char *text, *advice;
        uint32_t base;
    } cases[] = {
        {"@20000 01", "image:1: byte address 0x20000 is outside the part (0x0-0x1FFFF)", 0x20000},
        {"\n@8000100 01 02",
         "the image spans 0x8000100-0x8000101, which fits with image_base=0x8000000", 0x8000000},
        {"@1FFFF 01 02", "image_base=0x10000", 0x10000},
        {"@101 01 @20100 02", "image_base=0x101", 0x101},
        {"@FFFFFFFF 01", "image_base=0xFFFE0000", 0xFFFE0000},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loading *load = new_loading();
        assert_refused(load, cases[i].text, cases[i].advice);
        load->options.base = cases[i].base;
        assert_loads(load, cases[i].text, NOR_IMAGE_MEMH8);
    }
}

TEST(address_below_the_base_is_outside)
{
    loading *load = new_loading();
    load->options.base = 0x20000;
    assert_refused(load, "@1FFFF 01", "is outside the part (0x20000-0x3FFFF)");
}

TEST(no_base_is_suggested_for_an_image_larger_than_the_part)
{
    assert_refused(new_loading(), "@0 01\n@20000 02",
                   "131073 bytes, which is larger than the part's 131072");
}

TEST(lane_takes_its_share_of_the_bus)
{
    static const struct {
        struct image_lane lane;
        bool word_wide, big_endian;
        const char *of_bytes, *of_words;
    } cases[] = {
        {{0, 2, false}, true, false, "\1\2\5\6", "\4\3\x08\7"},
        {{1, 2, false}, true, false, "\3\4\7\x08", "\2\1\6\5"},
        {{0, 2, false}, true, true, "\4\3\x08\7", "\4\3\x08\7"},
        {{1, 2, false}, true, true, "\2\1\6\5", "\2\1\6\5"},
        {{1, 2, true}, true, false, "\2\4\6\x08", "\3\1\7\5"},
        {{3, 4, false}, false, false, "\4\x08", "\1\5"},
        {{3, 4, false}, false, true, "\1\5", "\1\5"},
        {{2, 3, false}, false, false, "\3\6", "\2\7"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loading *load = new_loading();
        load->part.word_wide = cases[i].word_wide;
        load->options =
            (struct image_options){.big_endian = cases[i].big_endian, .lane = cases[i].lane};
        assert_loads(load, "\1\2\3\4\5\6\7\x08", NOR_IMAGE_BIN);
        assert_int_equal(load->summary.count_bytes, strlen(cases[i].of_bytes));
        assert_memory_equal(load->array, cases[i].of_bytes, strlen(cases[i].of_bytes));
        assert_loads(load, "01020304 05060708", NOR_IMAGE_MEMH32);
        assert_memory_equal(load->array, cases[i].of_words, strlen(cases[i].of_words));
    }
}

TEST(image_of_lanes_may_fill_the_bus_but_no_more)
{
    loading *load = new_loading();
    load->options.lane = (struct image_lane){1, 2, false};
    assert_loads(load, "@3FFFF 12", NOR_IMAGE_MEMH8);
    assert_array_holds(load, 0x1FFFF, "\x12");
    assert_refused(load, "@0 12 @40000 12", "larger than the bus's 262144");
}

TEST(lane_is_one_of_up_to_eight)
{
    static const char *const bad[] = {"", "1", "2/2", "0/0", "0/9", "0/16", "-1/2", "0/2x", "a/b"};
    struct image_lane lane = {0};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(nor_image_parse_lane(bad[i], &lane));
    assert_true(nor_image_parse_lane("7/8X8", &lane));
    assert_true(lane.index == 7 && lane.count == 8 && lane.byte_mode);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(raw_image_may_fill_the_part_but_no_more),
        scratch_test(raw_image_of_any_length_leaves_the_rest),
        scratch_test(big_endian_matters_only_where_bytes_meet_words),
        scratch_test(overlap_must_agree),
        scratch_test(suggested_base_fits),
        scratch_test(address_below_the_base_is_outside),
        scratch_test(no_base_is_suggested_for_an_image_larger_than_the_part),
        scratch_test(lane_takes_its_share_of_the_bus),
        scratch_test(image_of_lanes_may_fill_the_bus_but_no_more),
        scratch_test(lane_is_one_of_up_to_eight),
    };
    return cmocka_run_group_tests_name("image", tests, NULL, NULL);
}
