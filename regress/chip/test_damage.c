/* damage=partial, weak bits, and power cuts by `progress` and `at`, on the bus-level API. */
#include <stdio.h>
#include <string.h>

#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/scratch.h"

enum { OLD = 0x5A, NEW = 0x12, SECTOR = 1, HEADER_BYTES = 16, READS = 64 };

#define QUIET "damage=partial waive=interrupted,undefined-data,tPS"

struct bench {
    inbox box;
    norsim_device *device;
    unsigned width;
    uint32_t start; /* of the sector, in bytes */
    uint32_t bytes;
};

static void open_bench(struct bench *bench, const char *name, const char *options, uint64_t seed)
{
    char text[200];
    (void)snprintf(text, sizeof text, QUIET " seed=%ju %s", (uintmax_t)seed, options);
    bench->device = open_device(&bench->box, name, text);
    bench->width = bus_bytes(builtin_named(name));
    bench->start = norsim_sector_start(bench->device, SECTOR);
    bench->bytes = norsim_sector_size(bench->device, SECTOR);
}

static void close_bench(struct bench *bench)
{
    assert_quiet(&bench->box);
    norsim_close(bench->device);
}

static void arm_cut(const struct bench *bench, unsigned percent)
{
    char fault[40];
    (void)snprintf(fault, sizeof fault, "power-cut progress=%u", percent);
    assert_true(norsim_inject(bench->device, fault));
}

static void await_cut(const struct bench *bench)
{
    norsim_wait_ready(bench->device, NORSIM_NEVER);
    assert_false(norsim_is_powered(bench->device));
    norsim_power_cycle(bench->device);
}

static void fill_sectors(const struct bench *bench, unsigned sectors)
{
    for (uint32_t at = 0; at < sectors * bench->bytes; at++)
        norsim_poke8(bench->device, bench->start + at, OLD);
}

static void cut_erase(const struct bench *bench, unsigned percent)
{
    fill_sectors(bench, 1);
    arm_cut(bench, percent);
    start_sector_erase(bench->device, bench->start / bench->width);
    await_cut(bench);
}

static void cut_program(const struct bench *bench, uint32_t location, unsigned percent)
{
    arm_cut(bench, percent);
    start_program(bench->device, location, 0xFF00 | NEW);
    await_cut(bench);
}

static uint32_t count_bytes(const struct bench *bench, uint32_t from, uint32_t count, uint8_t value)
{
    uint32_t found = 0;
    for (uint32_t at = from; at < from + count; at++)
        found += norsim_peek8(bench->device, bench->start + at) == value;
    return found;
}

/* The bits that read both ways. */
static uint16_t weak_bits(const struct bench *bench, uint32_t location)
{
    uint16_t first = norsim_read(bench->device, location);
    uint16_t weak = 0;
    for (unsigned read = 0; read < READS; read++)
        weak |= first ^ norsim_read(bench->device, location);
    return weak;
}

/* ---- Erases ---- */

static void erase_follows_progress(const struct part *part, uint64_t seed)
{
    struct bench bench;
    open_bench(&bench, part->name, "", seed);
    cut_erase(&bench, 3);
    uint32_t zeros = count_bytes(&bench, 0, bench.bytes, 0);
    assert_in_range(zeros, bench.bytes / 11, bench.bytes / 9);
    assert_int_equal(count_bytes(&bench, 0, bench.bytes, OLD), bench.bytes - zeros);

    cut_erase(&bench, 35);
    uint32_t blank_early = count_bytes(&bench, 0, bench.bytes, 0xFF);
    cut_erase(&bench, 75);
    assert_in_range(count_bytes(&bench, 0, bench.bytes, 0xFF), 10 * blank_early, bench.bytes - 1);
    cut_erase(&bench, 80);
    assert_int_equal(count_bytes(&bench, 0, bench.bytes, 0xFF), bench.bytes);
    assert_int_equal(count_bytes(&bench, bench.bytes, HEADER_BYTES, 0xFF), HEADER_BYTES);
    close_bench(&bench);
}

static void on_each_family(void (*property)(const struct part *part, uint64_t seed))
{
    for (size_t i = 0; builtin_family(i); i++)
        property(builtin_family(i), i);
}

TEST(an_erase_first_clears_the_old_data_and_then_raises_every_bit)
{
    on_each_family(erase_follows_progress);
}

TEST(some_early_cuts_keep_a_header_over_damaged_data_and_some_do_not)
{
    unsigned survivors = 0;
    unsigned victims = 0;
    for (uint64_t seed = 1; seed <= 40; seed++) {
        struct bench bench;
        open_bench(&bench, "SST39SF040-70", "", seed);
        cut_erase(&bench, 5);
        bool survives = count_bytes(&bench, 0, HEADER_BYTES, OLD) == HEADER_BYTES;
        survivors += survives && count_bytes(&bench, HEADER_BYTES, 240, OLD) < 240;
        victims += !survives;
        close_bench(&bench);
    }
    assert_true(survivors > 0 && victims > 0);
}

static unsigned count_weak_locations(const struct bench *bench)
{
    unsigned count = 0;
    for (uint32_t at = bench->start; at < bench->start + bench->bytes; at += bench->width)
        count += weak_bits(bench, at / bench->width) != 0;
    return count;
}

TEST(a_sector_that_looks_blank_has_a_few_weak_bits_until_it_is_erased)
{
    struct bench bench;
    open_bench(&bench, "SST39SF040-70", "", 1);
    cut_erase(&bench, 100);
    assert_in_range(count_weak_locations(&bench), 1, 13);
    assert_true(erase_sector(bench.device, bench.start));
    assert_int_equal(count_weak_locations(&bench), 0);
    close_bench(&bench);
}

TEST(an_erase_takes_its_sectors_one_after_another)
{
    struct bench bench;
    open_bench(&bench, "Am29F040B-90", "", 1);
    fill_sectors(&bench, 3);
    arm_cut(&bench, 50);
    start_sector_erase(bench.device, bench.start);
    norsim_write(bench.device, bench.start + bench.bytes, 0x30);
    norsim_write(bench.device, bench.start + 2 * bench.bytes, 0x30);
    await_cut(&bench);
    assert_int_equal(count_bytes(&bench, 0, bench.bytes, 0xFF), bench.bytes);
    assert_in_range(count_bytes(&bench, bench.bytes, bench.bytes, 0xFF), 1, bench.bytes - 1);
    assert_int_equal(count_bytes(&bench, 2 * bench.bytes, bench.bytes, OLD), bench.bytes);

    /* Old data that has survived is still not to be trusted. */
    norsim_read(bench.device, bench.start + 2 * bench.bytes);
    assert_int_equal(norsim_count(bench.device, "undefined-data"), 1);
    close_bench(&bench);
}

/* A sector takes 1 s, and 65536 programs of 7 us: a tenth of that is 146 ms. */
TEST(a_reset_leaves_the_work_done_before_a_suspend)
{
    struct bench bench;
    open_bench(&bench, "Am29F016D-90", "waive=+early-timeout", 1);
    fill_sectors(&bench, 1);
    start_sector_erase(bench.device, bench.start);
    norsim_wait(bench.device, 146 * NORSIM_MS);
    norsim_write(bench.device, 0, 0xB0);
    norsim_wait(bench.device, 10 * NORSIM_S);
    norsim_reset(bench.device);
    assert_in_range(count_bytes(&bench, 0, bench.bytes, 0), 0x10000 * 33 / 100, 0x10000 * 34 / 100);
    close_bench(&bench);
}

TEST(a_failure_still_leaves_noise)
{
    struct bench bench;
    open_bench(&bench, "Am29F040B-90", "inject=erase-fail", 1);
    start_sector_erase(bench.device, bench.start);
    norsim_wait(bench.device, LONGEST_ERASE_PS);
    return_to_array(bench.device);
    assert_in_range(count_bytes(&bench, 0, bench.bytes, 0xFF), 1, bench.bytes / 100);
    close_bench(&bench);
}

/* ---- Programs ---- */

static bool is_one_bit(unsigned bits)
{
    return bits && !(bits & (bits - 1));
}

static void program_follows_progress(const struct part *part, uint64_t seed)
{
    struct bench bench;
    open_bench(&bench, part->name, "", seed);
    uint32_t location = bench.start / bench.width;
    cut_program(&bench, location, 20);
    cut_program(&bench, location + 1, 80);
    assert_int_equal(norsim_peek8(bench.device, bench.start), 0xFF);
    assert_int_equal(norsim_peek8(bench.device, bench.start + bench.width), NEW);
    for (unsigned i = 0; i < 2; i++) {
        uint16_t weak = weak_bits(&bench, location + i);
        assert_true(is_one_bit(weak) && !(weak & (0xFF00 | NEW)));
    }

    unsigned halfway = 0;
    for (unsigned i = 2; i < 8; i++) { /* all in the A-half of a G18's region */
        cut_program(&bench, location + i, 50);
        uint8_t cells = norsim_peek8(bench.device, bench.start + i * bench.width);
        assert_int_equal(cells & NEW, NEW);
        halfway += cells != NEW && cells != 0xFF;
    }
    assert_true(halfway > 0);
    close_bench(&bench);
}

TEST(a_program_keeps_the_old_data_at_first_and_reads_as_finished_at_last)
{
    on_each_family(program_follows_progress);
}

TEST(a_program_or_the_back_door_makes_a_weak_bit_firm)
{
    struct bench bench;
    open_bench(&bench, "S29GL064N90-04", "", 1);
    cut_program(&bench, 0x100, 90);
    cut_program(&bench, 0x101, 90);
    cut_program(&bench, 0x102, 90);
    assert_true(program(bench.device, 0x100, 0xFF00 | NEW));
    norsim_poke16(bench.device, 0x101, 0x1234);
    assert_int_equal(weak_bits(&bench, 0x100) | weak_bits(&bench, 0x101), 0);
    assert_int_not_equal(weak_bits(&bench, 0x102), 0);
    close_bench(&bench);
}

TEST(the_scoreboard_takes_a_weak_bit_at_either_level_and_no_other)
{
    struct bench bench;
    open_bench(&bench, "S29GL064N90-04", "waive=+data-mismatch", 1);
    cut_program(&bench, 0x100, 90);
    uint16_t weak = weak_bits(&bench, 0x100);
    assert_true(norsim_check16(bench.device, 0x100, 0xFF00 | NEW));
    assert_true(norsim_check16(bench.device, 0x100, 0xFF00 | NEW | weak));
    assert_false(norsim_check16(bench.device, 0x100, 0xFE00 | NEW));
    close_bench(&bench);
}

/* ---- Weak bits last ---- */

static uint64_t read_often(const struct bench *bench, uint32_t location)
{
    uint64_t levels = 0;
    for (unsigned read = 0; read < READS; read++)
        levels = levels << 1 | (norsim_read(bench->device, location) == (0xFF00 | NEW));
    return levels;
}

TEST(a_snapshot_keeps_weak_bits_and_rewinds_their_reads)
{
    struct bench bench;
    open_bench(&bench, "S29GL064N90-04", "", 1);
    cut_program(&bench, 0x100, 90);
    norsim_snapshot *snapshot = norsim_snapshot_take(bench.device);
    uint64_t levels = read_often(&bench, 0x100);
    assert_true(levels != 0 && levels != UINT64_MAX);

    assert_true(program(bench.device, 0x100, 0xFF00 | NEW));
    cut_program(&bench, 0x101, 90);
    assert_true(norsim_snapshot_restore(bench.device, snapshot));
    assert_int_equal(read_often(&bench, 0x100), levels);
    assert_int_equal(weak_bits(&bench, 0x101), 0);
    norsim_snapshot_free(snapshot);
    close_bench(&bench);
}

TEST(a_state_file_keeps_weak_bits_for_a_run_without_the_option)
{
    struct bench bench;
    open_bench(&bench, "S29GL064N90-04", "state=chip.state fill=pattern", 1);
    norsim_poke16(bench.device, 0x100, 0xFFFF);
    cut_program(&bench, 0x100, 90);
    uint16_t weak = weak_bits(&bench, 0x100);
    close_bench(&bench);

    open_bench(&bench, "S29GL064N90-04", "state=chip.state damage=noise", 2);
    assert_true(is_one_bit(weak));
    assert_int_equal(weak_bits(&bench, 0x100), weak);
    assert_int_equal(weak_bits(&bench, 0x101), 0);
    close_bench(&bench);
}

/* ---- A cut at a time ---- */

TEST(a_timed_cut_reaches_every_chip_of_a_map_once)
{
    inbox box = {0};
    norsim_config config = {.part = "S29GL064N90-04", .on_message = inbox_receive, .context = &box};
    norsim_map *map = norsim_map_open(&config, 2, 4);
    norsim_map_read(map, 0, 4);
    assert_true(norsim_map_inject(map, "power-cut at=+1ms"));
    norsim_map_wait(map, NORSIM_MS - 2);
    assert_true(norsim_map_is_powered(map));
    norsim_map_wait(map, 2);
    assert_false(norsim_is_powered(norsim_map_device(map, 0)));
    assert_false(norsim_is_powered(norsim_map_device(map, 1)));
    norsim_map_power_cycle(map);
    norsim_map_wait(map, NORSIM_S);
    assert_true(norsim_map_is_powered(map));
    assert_int_equal(norsim_map_count(map, "fault"), 2);
    norsim_map_close(map);
    assert_quiet(&box);
}

TEST(a_timed_cut_that_finds_no_supply_has_not_struck)
{
    inbox box;
    norsim_device *device = open_device(&box, "Am29F040B-90", "inject=power-cut,at=1ms");
    norsim_read(device, 0);
    norsim_power(device, norsim_now(device), false);
    norsim_wait(device, 2 * NORSIM_MS);
    norsim_power_cycle(device);
    norsim_wait(device, 2 * NORSIM_MS);
    assert_true(norsim_is_powered(device));
    norsim_close(device);
    assert_string_equal(box.problem.id, "unstruck-fault");
    assert_contains(box.problem.text, "'power-cut at=1000000000ps' was never triggered");
}

/* Erases these sectors in one go, and gives a digest of the cells and the messages. */
static uint64_t cut_erase_of(const uint32_t sectors[4])
{
    struct bench bench;
    open_bench(&bench, "MBM29F160BE70", "busy=random", 1);
    arm_cut(&bench, 60);
    start_sector_erase(bench.device, norsim_sector_start(bench.device, sectors[0]) / 2);
    for (int i = 1; i < 4; i++)
        norsim_write(bench.device, norsim_sector_start(bench.device, sectors[i]) / 2, 0x30);
    await_cut(&bench);
    uint64_t digest = bench.box.digest;
    for (uint32_t word = 0; word < 0x100000; word += 7)
        digest = digest * 31 + norsim_peek16(bench.device, word);

    /* The next erase has nothing left of this one. */
    assert_true(erase_sector(bench.device, norsim_sector_start(bench.device, 9) / 2));
    for (uint32_t sector = 0; sector < 35; sector++)
        assert_int_equal(norsim_sector_erase_count(bench.device, sector), sector == 9);
    close_bench(&bench);
    return digest;
}

TEST(the_order_in_which_sectors_are_named_does_not_matter_and_nor_does_a_repeat)
{
    uint64_t ascending = cut_erase_of((const uint32_t[]){1, 9, 34, 34});
    assert_int_equal(cut_erase_of((const uint32_t[]){34, 9, 9, 1}), ascending);
    assert_int_equal(cut_erase_of((const uint32_t[]){9, 34, 1, 9}), ascending);
    assert_int_not_equal(cut_erase_of((const uint32_t[]){1, 8, 34, 34}), ascending);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_erase_first_clears_the_old_data_and_then_raises_every_bit),
        cmocka_unit_test(some_early_cuts_keep_a_header_over_damaged_data_and_some_do_not),
        cmocka_unit_test(a_sector_that_looks_blank_has_a_few_weak_bits_until_it_is_erased),
        cmocka_unit_test(an_erase_takes_its_sectors_one_after_another),
        cmocka_unit_test(a_reset_leaves_the_work_done_before_a_suspend),
        cmocka_unit_test(a_failure_still_leaves_noise),
        cmocka_unit_test(a_program_keeps_the_old_data_at_first_and_reads_as_finished_at_last),
        cmocka_unit_test(a_program_or_the_back_door_makes_a_weak_bit_firm),
        cmocka_unit_test(the_scoreboard_takes_a_weak_bit_at_either_level_and_no_other),
        cmocka_unit_test(a_snapshot_keeps_weak_bits_and_rewinds_their_reads),
        scratch_test(a_state_file_keeps_weak_bits_for_a_run_without_the_option),
        cmocka_unit_test(a_timed_cut_reaches_every_chip_of_a_map_once),
        cmocka_unit_test(a_timed_cut_that_finds_no_supply_has_not_struck),
        cmocka_unit_test(
            the_order_in_which_sectors_are_named_does_not_matter_and_nor_does_a_repeat),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
