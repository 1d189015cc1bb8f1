#include "support/images.h"

#include <string.h>

TEST(bytes_with_comments_addresses_and_underscores)
{
    loading *load = new_loading();
    assert_loads(load, "// Größe: 1234\n01 2/* 5678\n * / **/a_b//x\n@1_0\tFe /**/ @4 00",
                 NOR_IMAGE_MEMH8);
    assert_array_holds(load, 0, "\x01\x02\xAB\xFF\x00\xFF");
    assert_array_holds(load, 0x10, "\xFE");
}

TEST(words_count_addresses_in_words)
{
    loading *load = new_loading();
    assert_loads(load, "@8 12_34 abcd\n", NOR_IMAGE_MEMH16);
    assert_array_holds(load, 0x10, "\x34\x12\xCD\xAB");
}

TEST(one_wide_number_makes_unpadded_numbers_words)
{
    loading *load = new_loading();
    assert_loads(load, "0 1 2 30 400\n", NOR_IMAGE_MEMH16);
    assert_array_holds(load, 0, "\0\0\1\0\2\0\x30\0\0\4\xFF");
}

TEST(option_settles_the_width)
{
    loading *load = new_loading();
    assert_refused(load, "01 02\n0304 05\n",
                   "image:2: a 16-bit number in a file that is mostly bytes");
    load->options.format = NOR_IMAGE_MEMH16;
    assert_loads(load, "01 02\n0304 05\n", NOR_IMAGE_MEMH16);
    assert_array_holds(load, 0, "\1\0\2\0\4\3\5\0");
    load->options.format = NOR_IMAGE_MEMH8;
    assert_refused(load, "01 02\n0304 05\n", "image:2: a number of 4 digits is too wide");
}

TEST(base_counts_bytes_and_spares_data_without_an_address)
{
    loading *load = new_loading();
    load->options.base = 0x1000;
    assert_loads(load, "1111 @802 2222", NOR_IMAGE_MEMH16);
    assert_array_holds(load, 0, "\x11\x11\xFF\xFF\x22\x22");
    load->options.base = 0x1001;
    assert_refused(load, "1111", "image_base=0x1001 is odd");
}

TEST(refusals_give_line_and_cause)
{
    static const char *const cases[][2] = {
        {"01 02 03\n0G 05\n", "image:2: expected a hex digit of $readmemh text, found 'G'"},
        {"01 02 03\n@\n04",
         "image:2: expected a hex digit of $readmemh text, found the end of the line"},
        {"01 02 03\n@1x\n", "image:2: an address cannot have x or z digits"},
        {"01 02 03\n0x04\n", "image:2: $readmemh numbers have no 0x prefix"},
        {"01 02\n/* 03\n04\n", "image:2: a /* comment that is never closed"},
        {"01 02\n03/04\n", "image:2: a stray '/'"},
        {"\n123456\n", "image:2: the longest number has 6 digits, which is an unusual width"},
        {"@FFFFFFFF 01 02", "image:1: the byte address does not fit in 32 bits"},
        {"@10000000000000000 01", "image:1: the byte address does not fit in 32 bits"},
        {"@80000000 0102", "image:1: the byte address does not fit in 32 bits"},
        {"@FFFFFFFF7FFFFFFF 01", "image:1: the byte address does not fit in 32 bits"},
        {"@1FFFFFFFF80000000 01", "image:1: the byte address does not fit in 32 bits"},
        {"@8000000000000000 0102", "image:1: the byte address does not fit in 32 bits"},
        {"@FFFFFFFFFFFFFFFF 01 02", "image:1: the byte address does not fit in 32 bits"},
        {"1234 5678\n9ABCDEF0\n", "image:2: a 32-bit number in a file that is mostly narrower"},
        {"01 02 03\n04\xC2\xA0\n",
         "image:2: expected a hex digit of $readmemh text, found byte C2h, which is not ASCII"},
        {"123456789ABCDEF0123456789ABCDEF012\n", "image:1: a number of 34 digits is too wide"},
        {"10110010 00011101\n1011001000011101\n", "image:2: a number of 16 bits in a file"},
        {"@0 01 q\n02\n", "image:2: expected nothing after the 'q'"},
        {"@100\n", "image: the file holds no data"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(new_loading(), cases[i][0], cases[i][1]);
}

TEST(wide_words_split_by_byte_order)
{
    loading *load = new_loading();
    assert_loads(load, "@2 a1b2c3d4 13\n", NOR_IMAGE_MEMH32);
    assert_array_holds(load, 8, "\xD4\xC3\xB2\xA1\x13\0\0\0\xFF");
    assert_loads(load, "@1 0807060504030201\n", NOR_IMAGE_MEMH64);
    assert_array_holds(load, 8, "\1\2\3\4\5\6\7\x08");
    assert_loads(load, "F00F0E0D0C0B0A09_0807060504030201\n", NOR_IMAGE_MEMH128);
    assert_array_holds(load, 6, "\7\x08\x09\x0A\x0B\x0C\x0D\x0E\x0F\xF0\xFF");
    load->options.big_endian = true;
    assert_loads(load, "a1b2c3d4\n", NOR_IMAGE_MEMH32);
    assert_array_holds(load, 0, "\xB2\xA1\xD4\xC3");
    load->part.word_wide = false;
    assert_loads(load, "a1b2c3d4\n", NOR_IMAGE_MEMH32);
    assert_array_holds(load, 0, "\xA1\xB2\xC3\xD4");
}

TEST(byte_with_an_unknown_digit_is_left_out_and_a_later_value_wins)
{
    loading *load = new_loading();
    assert_loads(load, "1234 xxxx 56Zz 7x89 2222 3333\n@4 ABCD xx44", NOR_IMAGE_MEMH16);
    assert_array_holds(load, 0, "\x34\x12\xFF\xFF\xFF\x56\x89\xFF\xCD\xAB\x44\xFF");
    assert_int_equal(load->summary.count_bytes, 7);
    assert_loads(load, "@FFFF 1234 xxxx", NOR_IMAGE_MEMH16);
    assert_suspect(load, "xxxx\nxxxx\n", NOR_IMAGE_MEMH16, "holds no data");
}

TEST(single_slash_opens_a_comment)
{
    loading *load = new_loading();
    assert_loads(load, "/ the vectors of this board, at 12\n34 / 56\n78/ x\n/9A\n",
                 NOR_IMAGE_MEMH8);
    assert_array_holds(load, 0, "\x34\x78\xFF");
}

TEST(binary_text_is_told_from_hex_or_gets_a_warning)
{
    loading *load = new_loading();
    assert_loads(load, "@10 1010_0101 0000000x 11110000\n", NOR_IMAGE_MEMB);
    assert_array_holds(load, 0x10, "\xA5\xFF\xF0");
    assert_loads(load, "100000000001\n", NOR_IMAGE_MEMB);
    assert_array_holds(load, 0, "\x01\x08\xFF");
    assert_suspect(load, "1010 0110\n", NOR_IMAGE_MEMH16, "set image_format=memb if");
    assert_suspect(load, "00000000 11111111\n", NOR_IMAGE_MEMB, "set image_format=memh32 if");
    assert_suspect(load, "00000000 00000000\n", NOR_IMAGE_MEMH32, "set image_format=memb if");
    assert_loads(load, "0000 0000\n", NOR_IMAGE_MEMH16);
    assert_loads(load, "01 10 11\n", NOR_IMAGE_MEMH8);
    load->path = "rom.memb";
    assert_loads(load, "1010 0110\n", NOR_IMAGE_MEMB);
    assert_array_holds(load, 0, "\x0A\x06\xFF");
    load->path = "rom.bin";
    assert_loads(load, "10100101\n", NOR_IMAGE_MEMB);
    load->options.format = NOR_IMAGE_MEMH16;
    assert_loads(load, "1010 0110\n", NOR_IMAGE_MEMH16);
    load->options.format = NOR_IMAGE_MEMB;
    assert_refused(load, "1012\n", "expected a binary digit of $readmemb text, found '2'");
}

TEST(bytes_padded_to_words_get_a_warning_on_a_byte_wide_bus)
{
    static const char padded[] = "@2 00A7 0052\n";
    loading *load = new_loading();
    assert_loads(load, padded, NOR_IMAGE_MEMH16);
    assert_suspect(load, "0000A7B3\n", NOR_IMAGE_MEMH32, "set image_format=memh16 if that is pad");
    load->part.word_wide = false;
    assert_suspect(load, padded, NOR_IMAGE_MEMH16, "set image_format=memh8 if that is padding");
    assert_loads(load, "00A7 0152\n", NOR_IMAGE_MEMH16);
    load->options.format = NOR_IMAGE_MEMH8;
    assert_loads(load, padded, NOR_IMAGE_MEMH8);
    assert_array_holds(load, 2, "\xA7\x52\xFF");
}

TEST(addresses_count_bytes_where_the_base_bears_it_out)
{
    static const char old_objcopy[] = "@10000000\n1122 3344\n@10000040\n5566\n";
    loading *load = new_loading();
    assert_refused(load, old_objcopy,
                   "fits with image_base=0x20000000 if its addresses count words");
    assert_contains(load->failure.text, "it fits with image_address=bytes image_base=0x10000000");
    load->options.base = 0x10000000;
    assert_loads(load, old_objcopy, NOR_IMAGE_MEMH16);
    assert_array_holds(load, 0x40, "\x66\x55");
    assert_string_equal(load->summary.reading.text, ", addresses counted in bytes");
    load->options.unit = NOR_UNIT_WORDS;
    assert_refused(load, old_objcopy, "is outside the part");
    assert_null(strstr(load->failure.text, "image_address"));
    assert_refused(new_loading(), "@80000000 12345678",
                   "it fits with image_address=bytes image_base=0x80000000");
}

TEST(words_that_overflow_the_part_are_not_taken_for_bytes)
{
    assert_refused(new_loading(), "@0 1234\n@10000 5678\n", "it fits with image_address=bytes");
    assert_refused(new_loading(), "@FFFE 1234 5678 9ABC\n", "0x20000 is outside the part");
}

TEST(addresses_that_fit_either_way_count_words_and_say_so)
{
    static const char abutting[] = "@00000000\n1122 3344\n@00000004\n5566\n";
    loading *load = new_loading();
    assert_loads(load, "@40 1234\n", NOR_IMAGE_MEMH16);
    assert_array_holds(load, 0x80, "\x34\x12");
    assert_contains(load->summary.reading.text,
                    "in 16-bit words, though they fit as image_address");
    assert_suspect(load, abutting, NOR_IMAGE_MEMH16, "set image_address=bytes or");
    load->options.unit = NOR_UNIT_BYTES;
    assert_loads(load, abutting, NOR_IMAGE_MEMH16);
    assert_array_holds(load, 0, "\x22\x11\x44\x33\x66\x55");
    load->options.unit = NOR_UNIT_WORDS;
    assert_loads(load, "@4 12 34\n", NOR_IMAGE_MEMH8);
    assert_array_holds(load, 8, "\x12\x34");
}

TEST(ti_txt_needs_its_q)
{
    loading *load = new_loading();
    assert_loads(load, "@F000\n31 40\n@FFFE\n00 F0\nQ\n", NOR_IMAGE_TITXT);
    assert_array_holds(load, 0xFFFE, "\x00\xF0");
    load->options.format = NOR_IMAGE_TITXT;
    assert_refused(load, "@F000\n31 40\n", "cut short: it ends without the 'q'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(bytes_with_comments_addresses_and_underscores),
        scratch_test(words_count_addresses_in_words),
        scratch_test(one_wide_number_makes_unpadded_numbers_words),
        scratch_test(option_settles_the_width),
        scratch_test(base_counts_bytes_and_spares_data_without_an_address),
        scratch_test(refusals_give_line_and_cause),
        scratch_test(wide_words_split_by_byte_order),
        scratch_test(byte_with_an_unknown_digit_is_left_out_and_a_later_value_wins),
        scratch_test(single_slash_opens_a_comment),
        scratch_test(binary_text_is_told_from_hex_or_gets_a_warning),
        scratch_test(bytes_padded_to_words_get_a_warning_on_a_byte_wide_bus),
        scratch_test(addresses_count_bytes_where_the_base_bears_it_out),
        scratch_test(words_that_overflow_the_part_are_not_taken_for_bytes),
        scratch_test(addresses_that_fit_either_way_count_words_and_say_so),
        scratch_test(ti_txt_needs_its_q),
    };
    return cmocka_run_group_tests_name("image_memh", tests, NULL, NULL);
}
