#include "formats/state/format.h"
#include "formats/state/state.h"
#include "support/scratch.h"

#include <string.h>

enum { PAGES = 4, SECTORS = 3, PAGE = 4096, BITMAP = 512 };

/* Where things lie in the file of `used_chip`, counted from docs/state.md. */
enum {
    VERSION_AT = 8,
    PART_AT = 12,
    PROT_AT = PART_AT + 8 + 8 + 4,
    WEAR_AT = PROT_AT + 8 + SECTORS,
    HROM_AT = WEAR_AT + 8 + 4 * SECTORS,
    SECU_AT = HROM_AT + 8 + 256,
    SECT_AT = SECU_AT + 8 + 16,
    PAGE_AT = SECT_AT + 8 + 4 * SECTORS,
    LAST_PAGE_AT = PAGE_AT + 8 + 4 + PAGE,
    CHECKSUM_AT = LAST_PAGE_AT + 8 + 4 + PAGE + BITMAP
};

typedef struct test_chip {
    uint8_t protection[SECTORS];
    uint32_t erase_counts[SECTORS];
    uint8_t bytes[PAGES][PAGE];
    uint8_t undefined[PAGES][BITMAP];
    unsigned pages_put;
    bool out_of_memory;
    nor_state state;
} test_chip;

static const uint32_t sector_starts[SECTORS + 1] = {0, PAGE, 2 * PAGE, 4 * PAGE};
static test_chip saved;
static test_chip restored;
static nor_failure failure;
static uint8_t file[CHECKSUM_AT + 512];

static void make_blank(test_chip *chip)
{
    memset(chip, 0, sizeof *chip);
    memset(chip->bytes, 0xFF, sizeof chip->bytes);
    nor_state_clear_security(&chip->state);
    memset(chip->state.security[0].hidden_rom, 0, 256);
    memset(chip->state.security[0].password, 0, 8);
    chip->state.chip = "CHIP";
    chip->state.size_bytes = PAGES * PAGE;
    chip->state.sectors = SECTORS;
    chip->state.sector_starts = sector_starts;
    chip->state.protection = chip->protection;
    chip->state.erase_counts = chip->erase_counts;
}

static nor_state_page get(void *context, uint32_t index)
{
    test_chip *chip = context;
    /* The last page stands for one that is erased and so has no memory, but has marks. */
    return (nor_state_page){index == PAGES - 1 ? NULL : chip->bytes[index], chip->undefined[index],
                            NULL};
}

static bool put(void *context, uint32_t index, nor_state_page page)
{
    test_chip *chip = context;
    memcpy(chip->bytes[index], page.bytes, PAGE);
    if (page.undefined)
        memcpy(chip->undefined[index], page.undefined, BITMAP);
    chip->pages_put++;
    return !chip->out_of_memory;
}

static size_t save(void)
{
    FILE *stream = fopen("state", "wb");
    nor_state_write(stream, &(struct state_chip){&saved.state, get, NULL, &saved},
                    (struct state_set){0});
    assert_int_equal(fclose(stream), 0);
    return read_file("state", file, sizeof file);
}

static size_t save_used_chip(void)
{
    make_blank(&saved);
    saved.protection[1] = 1;
    saved.erase_counts[2] = 0x12345678;
    saved.bytes[1][PAGE - 1] = 0x5A;
    saved.undefined[3][BITMAP - 1] = 0x80;
    saved.state.security[0].hidden_rom[127] = 0xBEEF;
    saved.state.security[0].password[3] = 0xCAFE;
    saved.state.security[0].ppb_erase_count = 101;
    return save();
}

static bool read_state(void)
{
    struct stored_state stored = {.path = "state", .stream = fopen("state", "rb")};
    bool loaded = nor_state_read(
        &stored, &(struct state_chip){&restored.state, NULL, put, &restored}, &failure);
    fclose(stored.stream);
    return loaded;
}

static bool restore(void)
{
    make_blank(&restored);
    return read_state();
}

static void write_with_checksum(size_t count)
{
    struct nor_crc crc;
    nor_crc_start(&crc);
    nor_crc_add(&crc, file, count);
    for (size_t i = 0; i < 4; i++)
        file[count + i] = (uint8_t)(crc.value >> 8 * i);
    write_file("state", file, count + 4);
}

/* What the message must call the file. */
enum kind { SOUND, DAMAGED };

static void assert_refused(enum kind kind, const char *cause)
{
    assert_false(restore());
    assert_int_equal(strstr(failure.text, "damaged") != NULL, kind == DAMAGED);
    assert_contains(failure.text, cause);
    assert_int_equal(
        restored.pages_put + restored.protection[1] + restored.state.security[0].password[3], 0);
}

TEST(checksum_is_the_standard_crc32)
{
    struct nor_crc crc;
    nor_crc_start(&crc);
    nor_crc_add(&crc, (const uint8_t *)"1234", 4);
    nor_crc_add(&crc, (const uint8_t *)"56789", 5);
    assert_int_equal(crc.value, 0xCBF43926);
}

TEST(everything_comes_back)
{
    assert_int_equal(save_used_chip(), CHECKSUM_AT + 4);
    assert_true(restore());
    assert_int_equal(restored.pages_put, 2);
    assert_memory_equal(&restored, &saved, offsetof(test_chip, pages_put));
    assert_memory_equal(restored.state.security[0].hidden_rom, saved.state.security[0].hidden_rom,
                        256);
    assert_memory_equal(restored.state.security[0].password, saved.state.security[0].password, 8);
    assert_int_equal(restored.state.security[0].ppb_erase_count, 101);
}

TEST(a_further_die_gets_a_section_once_any_of_its_one_time_data_is_set)
{
    const size_t usual_size = save_used_chip();
    struct security *die = &saved.state.security[NOR_STATE_DIES - 1];
    const struct security blank = *die;
    size_t size = 0;
    for (int field = 0; field < 4; field++) {
        *die = blank;
        die->hidden_rom[127] -= field == 0;
        die->password[3] -= field == 1;
        die->ppb_erase_count = field == 2;
        die->persistent_mode = field == 3;
        size = save();
        assert_int_equal(size, usual_size + 8 + 4 + 256 + 16);
        assert_true(restore());
        assert_memory_equal(restored.state.security, saved.state.security,
                            sizeof saved.state.security);
    }
    assert_memory_equal(file + SECT_AT, "DIE+\x14\x01\0\0\x07\0\0\0", 12);
    for (uint8_t number = 0; number <= NOR_STATE_DIES; number += NOR_STATE_DIES) {
        file[SECT_AT + 8] = number;
        write_with_checksum(size - 4);
        assert_refused(DAMAGED, "DIE+");
    }
}

TEST(words_beyond_the_hidden_rom_get_a_section_only_once_they_hold_data)
{
    const size_t usual_size = save_used_chip();
    make_blank(&restored);
    restored.state.security[0].hidden_rom[137] = 0;
    assert_true(read_state());
    assert_int_equal(restored.state.security[0].hidden_rom[137], 0xFFFF);
    saved.state.security[0].hidden_rom[137] = 0x1234;
    const size_t size = save();
    assert_int_equal(size, usual_size + 8 + 32);
    assert_memory_equal(file + SECT_AT, "HRO2\x20\0\0\0", 8);
    assert_memory_equal(file + SECT_AT + 8 + 18, "\x34\x12", 2);
    assert_true(restore());
    assert_memory_equal(restored.state.security[0].hidden_rom, saved.state.security[0].hidden_rom,
                        sizeof saved.state.security[0].hidden_rom);
    file[SECT_AT + 4] = 30;
    write_with_checksum(size - 4);
    assert_refused(DAMAGED, "section HRO2");
}

TEST(each_flag_has_its_bit)
{
    for (unsigned flags = 0; flags < 8; flags++) {
        make_blank(&saved);
        saved.state.security[0].customer_locked = flags & 1;
        saved.state.security[0].password_mode = flags & 2;
        saved.state.security[0].persistent_mode = flags & 4;
        assert_int_equal(save(), PAGE_AT + 4);
        assert_int_equal(file[SECU_AT + 8], flags);
        assert_true(restore());
        assert_int_equal(restored.state.security[0].customer_locked +
                             2 * restored.state.security[0].password_mode +
                             4 * restored.state.security[0].persistent_mode,
                         flags);
    }
}

TEST(missing_file_is_told_from_an_unreadable_one)
{
    struct stored_state missing = {.path = "state"};
    assert_true(nor_state_open(&missing, &failure));
    assert_null(missing.stream);
    assert_false(nor_state_open(&(struct stored_state){.path = "."}, &failure));
    assert_contains(failure.text, "is a directory");
}

TEST(flipped_bit_or_cut_is_damage)
{
    size_t count = save_used_chip();
    for (size_t at = 0; at < count; at += at < 64 || at > count - 120 ? 1 : 101) {
        write_file("state", file, at);
        assert_refused(DAMAGED, "damaged");
        file[at] ^= 1 << at % 8;
        write_file("state", file, count);
        assert_refused(DAMAGED, "damaged");
        file[at] ^= 1 << at % 8;
    }
}

TEST(good_checksum_does_not_excuse_the_contents)
{
    static const struct {
        size_t at;
        uint8_t value;
        enum kind kind;
        const char *cause;
    } cases[] = {
        {VERSION_AT, 0, DAMAGED, "no version 0"},
        {VERSION_AT, 2, SOUND, "version 2, from a newer norsim"},
        {PART_AT, 'Q', DAMAGED, "section PART"},
        {PART_AT + 4, 8, DAMAGED, "section PART"},
        {PART_AT + 4, 200, DAMAGED, "section PART"},
        {PART_AT + 9, 0x80, DAMAGED, "section sect"},
        {PART_AT + 12, 4, DAMAGED, "section PROT"},
        {PART_AT + 16, 'S', SOUND, "another part: SHIP, not CHIP"},
        {PART_AT + 16, 0x1B, DAMAGED, "section PART"},
        {PROT_AT + 8, 2, DAMAGED, "section PROT"},
        {WEAR_AT + 4, 8, DAMAGED, "section WEAR"},
        {HROM_AT + 7, 0xFF, DAMAGED, "section HROM"},
        {SECU_AT + 8, 8, DAMAGED, "section SECU"},
        {SECT_AT + 4, 8, DAMAGED, "section sect"},
        {SECT_AT + 9, 0x08, SOUND, "It had 16 KiB in 3 sectors, 1 x 2 KiB, 1 x 6 KiB, 1 x 8 KiB"},
        {SECT_AT + 17, 0x30, DAMAGED, "section sect"},
        {PAGE_AT + 4, 3, DAMAGED, "section PAGE"},
        {LAST_PAGE_AT, 0, DAMAGED, "tag is not text"},
        {LAST_PAGE_AT, 'C', SOUND, "section CAGE that needs a newer norsim"},
        {LAST_PAGE_AT + 4, 5, DAMAGED, "last section is cut short"},
        {LAST_PAGE_AT + 8, 1, DAMAGED, "out of order"},
        {LAST_PAGE_AT + 8, PAGES, DAMAGED, "outside the part"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        save_used_chip();
        file[cases[i].at] = cases[i].value;
        write_with_checksum(CHECKSUM_AT);
        assert_refused(cases[i].kind, cases[i].cause);
    }
}

TEST(lower_case_section_is_skipped)
{
    static const uint8_t note[] = {'n', 'o', 't', 'e', 2, 0, 0, 0, 'h', 'i'};
    save_used_chip();
    memcpy(file + CHECKSUM_AT, note, sizeof note);
    write_with_checksum(CHECKSUM_AT + sizeof note);
    assert_true(restore());
    assert_int_equal(restored.pages_put, 2);
}

TEST(lack_of_memory_is_not_damage)
{
    save_used_chip();
    make_blank(&restored);
    restored.out_of_memory = true;
    assert_false(read_state());
    assert_string_equal(failure.text, "state: out of memory");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(checksum_is_the_standard_crc32),
        scratch_test(everything_comes_back),
        scratch_test(a_further_die_gets_a_section_once_any_of_its_one_time_data_is_set),
        scratch_test(words_beyond_the_hidden_rom_get_a_section_only_once_they_hold_data),
        scratch_test(each_flag_has_its_bit),
        scratch_test(missing_file_is_told_from_an_unreadable_one),
        scratch_test(flipped_bit_or_cut_is_damage),
        scratch_test(good_checksum_does_not_excuse_the_contents),
        scratch_test(lower_case_section_is_skipped),
        scratch_test(lack_of_memory_is_not_damage),
    };
    return cmocka_run_group_tests_name("state", tests, NULL, NULL);
}
