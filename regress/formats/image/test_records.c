#include "support/images.h"

#include <string.h>

#define END ":00000001FF\n"

TEST(ihex_takes_every_record_type)
{
    loading *load = new_loading();
    assert_loads(load,
                 ":020010000102EB\n"
                 ":020000020100FB\n"
                 ":0100010003FB\n"
                 ":0400000300003800C1\n"
                 ":020000040001F9\n"
                 ":01FFFF0004FD\n"
                 ":00002000E0\n"
                 ":04000005000000CD2A\n" END,
                 NOR_IMAGE_IHEX);
    assert_array_holds(load, 0x0F, "\xFF\x01\x02\xFF");
    assert_array_holds(load, 0x1001, "\x03");
    assert_array_holds(load, 0x1FFFF, "\x04");
    assert_int_equal(load->summary.count_bytes, 4);
    assert_int_equal(load->summary.first_address, 0x10);
    assert_int_equal(load->summary.last_address, 0x1FFFF);
}

TEST(ihex_offset_wraps_in_a_segment_only)
{
    loading *load = new_loading();
    assert_loads(load,
                 ":020000020010EC\n"
                 ":02FFFF000102FD\n" END,
                 NOR_IMAGE_IHEX);
    assert_array_holds(load, 0x100FF, "\x01\xFF");
    assert_array_holds(load, 0x100, "\x02");
    assert_loads(load,
                 ":020000040000FA\n"
                 ":02FFFF000102FD\n" END,
                 NOR_IMAGE_IHEX);
    assert_array_holds(load, 0xFFFF, "\x01\x02");
}

TEST(ihex_with_only_its_end_record_is_a_blank_image_with_a_warning)
{
    loading *load = new_loading();
    assert_suspect(load, END, NOR_IMAGE_IHEX, "image: the file holds no data");
    assert_suspect(load, "S0030000FC\nS9030000FC\n", NOR_IMAGE_SREC, "holds no data");
    assert_int_equal(load->summary.count_bytes, 0);
}

TEST(ihex_refusals_give_line_and_cause)
{
    static const char *const cases[][2] = {
        {":0100000001FE\n"
         ":0100010002FD\n" END,
         "image:2: bad checksum: the record says FDh, but its bytes need FCh"},
        {":0100000001FE\n"
         "\n\n",
         "image:1: the file is cut short"},
        {":0100000001FE\n"
         ":01000100",
         "image:2: the record is cut short"},
        {":0200000001FD\n" END, "image:1: the record is cut short"},
        {":0100000001FE00\n" END, "image:1: the record is longer"},
        {":0100000001FE x\n" END, "image:1: expected the end of the line, found 'x'"},
        {":010000000GFE\n" END, "image:1: expected a hex digit, found 'G'"},
        {"\r\n\r\n;0100000001FE\r\n" END,
         "image:3: expected ':' to start an Intel HEX record, found ';'"},
        {":00000006FA\n" END, "image:1: unknown record type 06"},
        {":0100000401FA\n" END, "image:1: a record of type 04 holds 2 data bytes, not 1"},
        {END ":0100000001FE\n" END, "image:2: expected nothing after the end record"},
        {END "\x1A"
             ":0100000001FE\n",
         "image:2: expected nothing after the end record"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(new_loading(), cases[i][0], cases[i][1]);
}

TEST(srec_takes_every_record_type)
{
    static const char *const endings[] = {"S5030003F9\n", "S604000003F8\n", "S70500000000FA\n",
                                          "S804000000FB\n", "S5030003F9\nS9030000FC\n"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        char text[256];
        snprintf(text, sizeof text,
                 "S005000048446E\n"
                 "S10500100102E7\n"
                 "S20501000003F6\n"
                 "S3060001FFFF04F6\n"
                 "%s",
                 endings[i]);
        loading *load = new_loading();
        assert_loads(load, text, NOR_IMAGE_SREC);
        assert_array_holds(load, 0x10, "\x01\x02");
        assert_array_holds(load, 0x10000, "\x03");
        assert_array_holds(load, 0x1FFFF, "\x04");
        assert_int_equal(load->summary.count_bytes, 4);
    }
}

TEST(srec_blocks_may_follow_each_other)
{
    /* The last count is of the records since the one before, of its block, or of the file. */
    static const char *const counts[] = {"S5030001FB", "S5030002FA", "S5030003F9"};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        char text[256];
        snprintf(text, sizeof text,
                 "S0030000FC\nS104000001FA\nS5030001FB\nS9030000FC\n"
                 "S0030000FC\nS104000102F8\nS5030001FB\nS104000203F6\n%s\n",
                 counts[i]);
        loading *load = new_loading();
        assert_loads(load, text, NOR_IMAGE_SREC);
        assert_array_holds(load, 0, "\x01\x02\x03\xFF");
    }
}

TEST(srec_count_and_start_address_may_be_wider_than_their_type)
{
    assert_loads(new_loading(), "S104000001FA\nS50500000001F9\nS90500000000FA\n", NOR_IMAGE_SREC);
    assert_refused(new_loading(), "S104000001FA\nS50500010001F8\n", "the record count is 65537");
}

TEST(srec_data_whose_type_is_damaged_is_not_dropped)
{
    for (const char *type = "56789"; *type; type++) {
        char text[64];
        snprintf(text, sizeof text, "S107000001020304EE\nS%c07000105060708DD\nS9030000FC\n", *type);
        assert_refused(new_loading(), text, "image:2: the record holds data, which an S");
    }
}

TEST(srec_refusals_give_line_and_cause)
{
    static const char *const cases[][2] = {
        {"S104000001FB\n", "image:1: bad checksum: the record says FBh, but its bytes need FAh"},
        {"S104000001FA\n"
         "S5030002FA\n",
         "image:2: the record count is 2, but 1 data records"},
        {"S404000001FA\n", "image:1: expected a record type"},
        {"S104000001FA\n"
         "S",
         "image:2: expected a record type of 0-3 or 5-9 after 'S', found the end of the file"},
        {"S304000000FB\n", "image:1: the record is too short for the 4-byte address of an S3"},
        {"S104000001FA\n"
         "S101FE\n",
         "image:2: the record is too short"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(new_loading(), cases[i][0], cases[i][1]);
}

TEST(srec_without_an_end_record_loads_with_a_warning)
{
    loading *load = new_loading();
    assert_suspect(load, "S104000001FA\n", NOR_IMAGE_SREC, "image:1: the file may be cut short");
    assert_array_holds(load, 0, "\x01\xFF");
    assert_suspect(load, "S104000001FA\nS5030001FB\nS104000101F9\n", NOR_IMAGE_SREC, "image:3: ");
    assert_suspect(load, "S9030000FC\nS104000001FA\n; done\n", NOR_IMAGE_SREC, "image:2: ");
}

TEST(comments_and_symbols_may_stand_among_records)
{
    loading *load = new_loading();
    assert_loads(load,
                 "; built from 0123456789abcdef\n# x\n// y\n;:0100000002FD\n"
                 ":0100000001FE ; the first\n" END ";PIC\n",
                 NOR_IMAGE_IHEX);
    assert_array_holds(load, 0, "\x01\xFF");
    assert_loads(load,
                 "$$ boot\n  start $0\n  S_TOP $FFFFFFFF80000000\n$$ \n"
                 "S104000001FA\n* note\nS9030000FC\n",
                 NOR_IMAGE_SREC);
    assert_suspect(load, "Serial loader\nS104000001FA\nS9030000FC\n", NOR_IMAGE_SREC,
                   "image:1: this line is not a record");
}

/* The checksum guards the digits. This guards the mark, and the line ends. */
TEST(no_one_wrong_character_drops_a_record_unseen)
{
    static const char *const texts[] = {":0100000001FE\n"
                                        ":0100010002FC\n"
                                        ":0100020003FA\n" END,
                                        "S104000001FA\n"
                                        "S104000102F8\n"
                                        "S104000203F6\n"
                                        "S9030000FC\n"};
    loading *load = new_loading();
    load->part.size_bytes = 16;
    for (size_t t = 0; t < COUNT_OF(texts); t++)
        for (size_t at = 0; at < 28; at++)
            for (const char *wrong = ";#/*$ G:S\n"; *wrong; wrong++) {
                char text[128];
                snprintf(text, sizeof text, "%s", texts[t]);
                text[at] = *wrong;
                if (load_bytes(load, text, strlen(text)))
                    assert_array_holds(load, 0, "\1\2\3\xFF");
            }
}

TEST(quartus_records_are_words_with_the_high_byte_first)
{
    loading *load = new_loading();
    assert_loads(load,
                 ":020004001122C7\n"
                 ":02000500334482\n"
                 ":0200060055663D\n" END,
                 NOR_IMAGE_IHEX);
    assert_array_holds(load, 7, "\xFF\x22\x11\x44\x33\x66\x55\xFF");
    assert_string_equal(load->summary.reading.text, ", addresses counted in 16-bit words");
    assert_loads(load,
                 ":020000000000FE\n"
                 ":020001000000FD\n"
                 ":020002000000FC\n" END,
                 NOR_IMAGE_IHEX);
    assert_int_equal(load->summary.count_bytes, 6);
    assert_loads(load,
                 ":0400000001020304F2\n"
                 ":0400010005060708E1\n"
                 ":04000200090A0B0CD0\n" END,
                 NOR_IMAGE_IHEX);
    assert_array_holds(load, 0, "\4\3\2\1\x08\7\6\5");
    assert_loads(load,
                 ":0400000001020304F2\n"
                 ":0400020005060708E0\n"
                 ":02000400090AE7\n" END,
                 NOR_IMAGE_IHEX);
    assert_array_holds(load, 0, "\2\1\4\3\6\5\x08\7\x0A\x09\xFF");
}

TEST(word_at_the_end_of_a_segment_does_not_wrap)
{
    loading *load = new_loading();
    assert_loads(load,
                 ":020000020000FC\n"
                 ":02FFFD001122CF\n"
                 ":02FFFE0033448A\n"
                 ":02FFFF00556645\n" END,
                 NOR_IMAGE_IHEX);
    assert_array_holds(load, 0x1FFFE, "\x66\x55");
}

TEST(option_settles_what_the_addresses_of_records_count)
{
    static const char two_words[] = ":020000001122CB\n"
                                    ":02000100334486\n" END;
    loading *load = new_loading();
    assert_suspect(load, two_words, NOR_IMAGE_IHEX, "counted in words, on the evidence of two");
    assert_array_holds(load, 0, "\x22\x11\x44\x33\xFF");
    assert_refused(load, ":0400000001020304F2\n:0400020005060708E0\n" END,
                   "earlier in the file; if addresses count words, as in Quartus, set image_addr");
    assert_suspect(load,
                   ":02000000777710\n"
                   ":0200010077770F\n" END,
                   NOR_IMAGE_IHEX, "set image_address=words");
    assert_int_equal(load->summary.count_bytes, 3);
    load->options.unit = NOR_UNIT_WORDS;
    assert_loads(load, two_words, NOR_IMAGE_IHEX);
    assert_array_holds(load, 0, "\x22\x11\x44\x33\xFF");
    assert_loads(load,
                 "S10500081122BF\n"
                 "S9030000FC\n",
                 NOR_IMAGE_SREC);
    assert_array_holds(load, 0x10, "\x22\x11");
    assert_refused(load,
                   ":020000001122CB\n"
                   ":0100040033C8\n" END,
                   "image:2: addresses count words of 2 bytes");
    load->options.unit = NOR_UNIT_BYTES;
    assert_loads(load,
                 ":020000000000FE\n"
                 ":020001000000FD\n"
                 ":020002000000FC\n" END,
                 NOR_IMAGE_IHEX);
    assert_int_equal(load->summary.count_bytes, 4);
}

TEST(records_that_repeat_each_other_still_count_bytes)
{
    loading *load = new_loading();
    assert_loads(load,
                 ":020000000102FB\n"
                 ":020002000304F5\n"
                 ":020003000405F2\n"
                 ":020000000102FB\n" END,
                 NOR_IMAGE_IHEX);
    assert_array_holds(load, 0, "\1\2\3\4\5\xFF");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(ihex_takes_every_record_type),
        scratch_test(ihex_offset_wraps_in_a_segment_only),
        scratch_test(ihex_with_only_its_end_record_is_a_blank_image_with_a_warning),
        scratch_test(ihex_refusals_give_line_and_cause),
        scratch_test(srec_takes_every_record_type),
        scratch_test(srec_blocks_may_follow_each_other),
        scratch_test(srec_count_and_start_address_may_be_wider_than_their_type),
        scratch_test(srec_data_whose_type_is_damaged_is_not_dropped),
        scratch_test(srec_refusals_give_line_and_cause),
        scratch_test(srec_without_an_end_record_loads_with_a_warning),
        scratch_test(comments_and_symbols_may_stand_among_records),
        scratch_test(no_one_wrong_character_drops_a_record_unseen),
        scratch_test(quartus_records_are_words_with_the_high_byte_first),
        scratch_test(word_at_the_end_of_a_segment_does_not_wrap),
        scratch_test(option_settles_what_the_addresses_of_records_count),
        scratch_test(records_that_repeat_each_other_still_count_bytes),
    };
    return cmocka_run_group_tests_name("image_records", tests, NULL, NULL);
}
