/* Telling formats and encodings apart, and damaged text from raw binary. */
#include "support/images.h"
#include "support/random.h"

#include <string.h>

/* Each puts 01h to 08h at address 0. */
static const struct {
    enum image_format format;
    const char *text;
} samples[] = {
    {NOR_IMAGE_IHEX, ":0400000001020304F2\n"
                     ":0400040005060708DE\n"
                     ":00000001FF\n"},
    {NOR_IMAGE_SREC, "S107000001020304EE\n"
                     "S107000405060708DA\n"
                     "S9030000FC\n"},
    {NOR_IMAGE_MEMH8, "@00000000\n01 02 03 04\n05 06 07 08\n"},
    {NOR_IMAGE_MEMH32, "04030201\n08070605\n"},
    {NOR_IMAGE_TITXT, "@0000\n01 02 03 04 05 06 07 08\nq\n"},
    {NOR_IMAGE_MEMB, "0000001000000001\n0000010000000011\n0000011000000101\n0000100000000111\n"},
    {NOR_IMAGE_MEMH16, "// words\n0201\n0403\n0605\n0807\n"},
};

typedef struct encoding {
    unsigned unit_bytes;
    bool big_endian;
    bool marked;
} encoding;

static size_t put_unit(uint8_t *bytes, encoding how, uint32_t unit)
{
    for (unsigned i = 0; i < how.unit_bytes; i++)
        bytes[how.big_endian ? how.unit_bytes - 1 - i : i] = (uint8_t)(unit >> 8 * i);
    return how.unit_bytes;
}

static size_t encode(uint8_t *bytes, const char *text, encoding how, const char *line_end)
{
    size_t count = 0;
    if (how.marked && how.unit_bytes > 1)
        count = put_unit(bytes, how, 0xFEFF);
    for (const char *mark = "\xEF\xBB\xBF"; how.marked && how.unit_bytes == 1 && *mark; mark++)
        bytes[count++] = (uint8_t)*mark;
    for (; *text; text++)
        if (*text != '\n')
            count += put_unit(bytes + count, how, (uint8_t)*text);
        else
            for (const char *end = line_end; *end; end++)
                count += put_unit(bytes + count, how, (uint8_t)*end);
    return count;
}

static const encoding encodings[] = {
    {1, false, false}, {1, false, true}, {2, false, true}, {2, true, true},
    {2, false, false}, {2, true, false}, {4, false, true}, {4, true, true},
};

static void assert_sample_loads(size_t sample, const uint8_t *bytes, size_t count)
{
    loading *load = new_loading();
    if (!load_bytes(load, bytes, count))
        fail_msg("%s", load->failure.text);
    assert_int_equal(load->summary.format, samples[sample].format);
    assert_array_holds(load, 0, "\1\2\3\4\5\6\7\x08\xFF");
}

static void assert_never_raw(loading *load, const uint8_t *bytes, size_t count)
{
    if (load_bytes(load, bytes, count) && load->summary.format == NOR_IMAGE_BIN)
        fail_msg("%s loaded as raw binary: %.*s", load->path, (int)count, (const char *)bytes);
}

static void assert_raw(loading *load, const void *bytes, size_t count)
{
    if (!load_bytes(load, bytes, count))
        fail_msg("%s", load->failure.text);
    assert_int_equal(load->summary.format, NOR_IMAGE_BIN);
    assert_memory_equal(load->array, bytes, count);
}

static loading *small_loading(const char *path)
{
    loading *load = new_loading();
    load->part.size_bytes = 4096;
    load->path = path;
    return load;
}

TEST(every_encoding_and_line_end_gives_the_same_bytes)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r", "\r\r\n", " \t\n\n  "};
    uint8_t bytes[2048];
    for (size_t s = 0; s < COUNT_OF(samples); s++)
        for (size_t e = 0; e < COUNT_OF(encodings); e++)
            for (size_t l = 0; l < COUNT_OF(line_ends); l++) {
                size_t count = encode(bytes, samples[s].text, encodings[e], line_ends[l]);
                assert_sample_loads(s, bytes, count);
                assert_sample_loads(s, bytes, count - encodings[e].unit_bytes);
                assert_sample_loads(s, bytes, count + put_unit(bytes + count, encodings[e], 0x1A));
                bytes[count] = 0x1A;
                assert_sample_loads(s, bytes, count + 1);
            }
}

TEST(text_with_any_one_byte_changed_is_never_raw)
{
    static const uint8_t damage[] = {0x00, 0x07, 0xFF, 'G', ' ', '/'};
    loading *load = small_loading("image.bin");
    for (size_t s = 0; s < COUNT_OF(samples); s++)
        for (size_t e = 0; e < 3; e++) {
            uint8_t bytes[256];
            size_t count = encode(bytes, samples[s].text, encodings[e], "\n");
            for (size_t i = 0; i < count * sizeof damage; i++) {
                encode(bytes, samples[s].text, encodings[e], "\n");
                bytes[i % count] = damage[i / count];
                assert_never_raw(load, bytes, count);
            }
        }
}

TEST(text_cut_at_either_end_is_never_raw)
{
    loading *load = small_loading("image.hex");
    for (size_t s = 0; s < COUNT_OF(samples); s++) {
        const uint8_t *text = (const uint8_t *)samples[s].text;
        size_t count = strlen(samples[s].text);
        for (size_t kept = 0; kept < count; kept++) {
            assert_never_raw(load, text, kept);
            assert_never_raw(load, text + count - kept, kept);
        }
    }
}

TEST(wide_text_that_lost_a_byte_is_never_raw)
{
    for (size_t s = 0; s < COUNT_OF(samples); s++) {
        uint8_t bytes[256];
        size_t count = encode(bytes, samples[s].text, encodings[2], "\n");
        memmove(bytes + 3, bytes + 4, count - 4);
        assert_never_raw(small_loading("image"), bytes, count - 1);
    }
}

TEST(text_beside_a_wiped_block_is_never_raw)
{
    loading *load = small_loading("image");
    for (size_t s = 0; s < COUNT_OF(samples); s++) {
        uint8_t bytes[2048] = {0};
        size_t count = encode(bytes + 1024, samples[s].text, encodings[0], "\n");
        assert_never_raw(load, bytes, 1024 + count);
        assert_never_raw(load, bytes + 1024, 1024);
        assert_contains(load->failure.text,
                        "found byte 00h (if it is raw binary after all, set image_format=bin)");
    }
}

TEST(text_that_is_mostly_wiped_is_never_raw_under_the_name_of_a_text)
{
    for (size_t s = 0; s < COUNT_OF(samples); s++) {
        uint8_t bytes[256];
        memset(bytes, 0xFF, sizeof bytes);
        bytes[63] = '\n';
        encode(bytes + 64, samples[s].text, encodings[0], "\n");
        assert_never_raw(small_loading("image.hex"), bytes, sizeof bytes);
        assert_raw(small_loading("image.bin"), bytes, sizeof bytes);
    }
}

TEST(comment_in_any_code_page_leaves_the_shortest_text_text)
{
    static const char *const texts[] = {"// \xE2\xE5\xF0\xF1\xE8\xFF\n12\n", /* Windows-1251 */
                                        "12 /* \x1B[1m */"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        loading *load = small_loading("image");
        assert_loads(load, texts[i], NOR_IMAGE_MEMH8);
        assert_array_holds(load, 0, "\x12\xFF");
    }
}

TEST(damage_to_a_long_comment_never_makes_a_short_text_raw)
{
    static const char text[] = "/* the boot block of this board, in words */\n1234\n";
    static const uint8_t damage[] = {0x00, 0x1B, 0xFF};
    size_t count = strlen(text);
    for (size_t i = 0; i < count * sizeof damage; i++) {
        uint8_t bytes[sizeof text];
        memcpy(bytes, text, sizeof text);
        bytes[i % count] = damage[i / count];
        assert_never_raw(small_loading("image"), bytes, count);
    }
    assert_refused(small_loading("image.mem"),
                   "Windows-1251: \xEA\xEE\xE4 \xE7\xE0\xE3\xF0\xF3\xE7\xEA\xE8\n12\n",
                   "image.mem:1: expected a hex digit");
}

TEST(bare_numbers_under_the_name_of_a_binary_need_the_option)
{
    static const char counting[] = "98\n99\n100\n101\n102\n";
    loading *load = small_loading("test.bin");
    assert_refused(load, counting, "test.bin: is named as raw binary, but holds only hex numbers");
    assert_refused(load, "xx\nxx\n12\n", "test.bin: is named as raw binary");
    assert_loads(load, "@0\n12 34\n", NOR_IMAGE_MEMH8);
    assert_loads(load, "// boot\n1234\n", NOR_IMAGE_MEMH16);
    load->options.format = NOR_IMAGE_BIN;
    assert_raw(load, counting, strlen(counting));
    assert_loads(small_loading("boot.rom"), "1234\n5678\n", NOR_IMAGE_MEMH16);
}

TEST(binaries_that_start_like_text_are_raw)
{
    static const char *const starts[] = {"",         ":",        ":10",          "S",          "S1",
                                         "S3",       "@",        "12 ",          "//",         "/*",
                                         "\xFF\xFE", "\xFE\xFF", "\xEF\xBB\xBF", "BOOT v1.0\n"};
    loading *load = small_loading("image.hex");
    rng random = {1};
    uint8_t bytes[512];
    for (size_t s = 0; s < COUNT_OF(starts); s++)
        for (int round = 0; round < 20; round++) {
            for (size_t i = 0; i < sizeof bytes; i++)
                bytes[i] = round == 0 ? 0x00 : round == 1 ? 0xFF : (uint8_t)rng_next(&random);
            memcpy(bytes, starts[s], strlen(starts[s]));
            assert_raw(load, bytes, sizeof bytes);
        }
}

TEST(fill_patterns_without_control_characters_are_raw)
{
    static const char *const patterns[] = {"\xAA\xAA\xAA\xAA", "\xAA\x55\xAA\x55",
                                           "\xDE\xAD\xBE\xEF", "\xC3\x3C\xA5\x5A"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        assert_raw(small_loading("image"), patterns[i], 4);
}

TEST(plain_text_is_raw_only_by_name_or_option)
{
    static const char *const texts[] = {"Hello, flash\n", "UUUUUUUU",
                                        "<p>404: cette page n'a pas été trouvée</p>",
                                        "ファイルがありません"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        loading *load = small_loading("image.hex");
        assert_refused(load, texts[i], "image.hex:1: is text, but holds no Intel HEX");
        load->options.format = NOR_IMAGE_BIN;
        assert_raw(load, texts[i], strlen(texts[i]));
        assert_raw(small_loading("IMAGE.BIN"), texts[i], strlen(texts[i]));
    }
    assert_raw(small_loading("image.bin"), "ABCD", 4);
}

TEST(elf_file_that_could_be_the_contents_needs_the_option)
{
    static const char dump[4096] = "\177ELF\1\1\1";
    loading *load = small_loading("boot.bin");
    assert_refused(load, dump, "name of a raw image; set image_format=elf");
    load->path = "flash.dat";
    assert_false(load_bytes(load, dump, sizeof dump));
    assert_contains(load->failure.text, "size of a raw image; set image_format=elf");
    load->options.format = NOR_IMAGE_BIN;
    assert_raw(load, dump, sizeof dump);
}

TEST(compressed_data_is_raw_but_under_the_name_of_a_text)
{
    static const char gzip[] = "\x1F\x8B\x08\x08\x91\x02\x03\xC4\x9A";
    static const char *const texts[] = {"a.hex", "a.MEM", "a.s19.gz", "a.mif", "a.txt", "a.vh"};
    static const char *const raws[] = {"a.bin", "a.img.gz", "a.gz", "kernel"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_refused(small_loading(texts[i]), gzip, "is gzip data under the name of a text");
    for (size_t i = 0; i < COUNT_OF(raws); i++)
        assert_raw(small_loading(raws[i]), gzip, strlen(gzip));
    assert_refused(small_loading("a.hex"), "PK\3\4\x14\x81", "is zip data");
}

TEST(raw_binary_is_never_advised_for_a_text_format)
{
    static const char *const cases[][2] = {
        {"a.hex", "v2.0 raw\nlook 4*ff\n"},
        {"a.mif", "DEPHT = 4;\nWIDTH = 8;\n"},
        {"a.coe", "memory_initialization_radix 16\n"},
        {"a.bin", ":0100000001FF\n:00000001FF\n"},
        {"a.bin", "WIDTH = 8;\nDEPTH = 4;\n"},
        {"a.bin", "@0 12 34 5G\n"},
        {"a.bin", "@100000 12 34\n"},
        {"a.mem", "// \xEA\xEE\xE4\n@0 12 3G\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loading *load = small_loading(cases[i][0]);
        assert_refused(load, cases[i][1], cases[i][0]);
        assert_null(strstr(load->failure.text, "image_format=bin"));
    }
}

TEST(text_that_only_resembles_a_format_is_raw_by_name)
{
    static const char *const texts[] = {"width = 80\nheight = 25\n", "/usr/bin/boot\n",
                                        "cafe/menu of the day\n"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_raw(small_loading("a.bin"), texts[i], strlen(texts[i]));
}

TEST(empty_file_is_refused)
{
    assert_refused(small_loading("image.bin"), "", "the file is empty");
    assert_refused(small_loading("image.hex"), "\r\n \n", "the file holds only white space");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(every_encoding_and_line_end_gives_the_same_bytes),
        scratch_test(text_with_any_one_byte_changed_is_never_raw),
        scratch_test(text_cut_at_either_end_is_never_raw),
        scratch_test(wide_text_that_lost_a_byte_is_never_raw),
        scratch_test(text_beside_a_wiped_block_is_never_raw),
        scratch_test(text_that_is_mostly_wiped_is_never_raw_under_the_name_of_a_text),
        scratch_test(comment_in_any_code_page_leaves_the_shortest_text_text),
        scratch_test(damage_to_a_long_comment_never_makes_a_short_text_raw),
        scratch_test(bare_numbers_under_the_name_of_a_binary_need_the_option),
        scratch_test(binaries_that_start_like_text_are_raw),
        scratch_test(fill_patterns_without_control_characters_are_raw),
        scratch_test(plain_text_is_raw_only_by_name_or_option),
        scratch_test(elf_file_that_could_be_the_contents_needs_the_option),
        scratch_test(compressed_data_is_raw_but_under_the_name_of_a_text),
        scratch_test(raw_binary_is_never_advised_for_a_text_format),
        scratch_test(text_that_only_resembles_a_format_is_raw_by_name),
        scratch_test(empty_file_is_refused),
    };
    return cmocka_run_group_tests_name("image_detect", tests, NULL, NULL);
}
