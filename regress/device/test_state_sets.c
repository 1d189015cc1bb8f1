/* State files that are saved together: those of a map, and those of the devices of one run. */
#define _XOPEN_SOURCE 700

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/system.h"
#include "device/adapter.h"
#include "formats/state/format.h"
#include "support/allocation.h"
#include "support/inbox.h"
#include "support/scratch.h"

#define PART "MBM29F160TE70"
#define BLANK UINT64_MAX
#define OLD UINT64_C(0x1111222233334444)
#define NEW UINT64_C(0xAAAA2222BBBB4444) /* chips 0 and 2 are as in OLD */

enum { FILE_BYTES = 1 << 16, SET_SECTION_BYTES = 8 + 16 };

static inbox box;

static norsim_map *try_map(const char *options, unsigned chips, norsim_run *run)
{
    box = (inbox){0};
    norsim_config config = {
        .part = PART, .options = options, .run = run, .on_message = inbox_receive, .context = &box};
    return norsim_map_open(&config, chips, 2 * chips);
}

static norsim_map *open_map(const char *options, unsigned chips)
{
    norsim_map *map = try_map(options, chips, NULL);
    assert_quiet(&box);
    return map;
}

/* Gives each chip its 16 bits of the value, and ends the run. */
static bool end_with(norsim_map *map, uint64_t value)
{
    for (unsigned chip = 0; norsim_map_device(map, chip); chip++)
        norsim_poke16(norsim_map_device(map, chip), 0, (uint16_t)(value >> 16 * chip));
    bool passed = norsim_map_finish(map);
    norsim_map_close(map);
    return passed;
}

static void save(const char *options, unsigned chips, uint64_t value)
{
    assert_true(end_with(open_map(options, chips), value));
}

static uint64_t value_of(const char *options, unsigned chips)
{
    norsim_map *map = open_map(options, chips);
    uint64_t value = norsim_map_read(map, 0, 2 * chips);
    norsim_map_close(map);
    return value;
}

static void assert_refused(const char *name, unsigned chips, const char *cause)
{
    for (int is_input = 0; is_input < 2; is_input++) {
        char options[64];
        snprintf(options, sizeof options, "%s=%s", is_input ? "state_in" : "state", name);
        assert_null(try_map(options, chips, NULL));
        assert_string_equal(box.problem.id, "bad-state");
        assert_contains(box.problem.text, cause);
    }
}

/* ---- Which sets load ---- */

TEST(each_file_ends_with_its_place_and_the_id_of_the_set)
{
    uint8_t ids[2][8];
    save("state=b", 2, 0xFFFF1234);
    for (uint8_t chip = 0; chip < 2; chip++) {
        static uint8_t file[FILE_BYTES];
        const uint8_t expected[] = {'c', 's', 'e', 't', 16, 0, 0, 0, chip, 0, 0, 0, 2, 0, 0, 0};
        size_t at = read_file(chip ? "b.1" : "b.0", file, sizeof file) - 4 - SET_SECTION_BYTES;
        assert_memory_equal(file + at, expected, sizeof expected);
        memcpy(ids[chip], file + at + sizeof expected, sizeof ids[chip]);
    }
    assert_memory_equal(ids[0], ids[1], sizeof ids[0]);
    assert_int_equal(count_files(), 2);
}

TEST(files_of_two_runs_or_in_the_wrong_order_are_refused)
{
    save("state=a", 2, 0x11112222);
    save("state=b", 2, 0x11113333);
    assert_int_equal(rename("a.1", "b.1"), 0);
    assert_refused("b", 2, "b.1: was not saved together with b.0");
    assert_int_equal(rename("b.1", "b.0"), 0);
    assert_refused("b", 2, "b.0: was saved as chip 1 of a map of 2, but is given to chip 0");
}

TEST(a_set_for_another_number_of_chips_is_refused)
{
    save("state=four", 4, OLD);
    save("state=two", 2, OLD);
    save("state=one", 1, OLD);
    assert_refused("four", 2, "chip 0 of a map of 4, but is given to chip 0 of a map of 2");
    assert_refused("two", 4, "chip 0 of a map of 2, but is given to chip 0 of a map of 4");
    assert_null(try_map("state=one", 2, NULL));
    assert_contains(box.problem.text, "one: was saved by a map with a different number of chips");
    assert_null(try_map("state=two", 1, NULL));
    assert_contains(box.problem.text, "two.0: was saved by a map with a different number of chips");
}

TEST(a_map_may_start_from_the_file_of_a_single_chip_that_has_its_name)
{
    const char *arguments[] = {"+norsim.chip0.state_in=b", "+norsim.chip1.state_in=b"};
    save("state=b", 1, OLD);
    norsim_run *run = norsim_run_open(2, arguments, inbox_receive, &box);
    norsim_map *map = try_map("state=b", 2, run);
    assert_quiet(&box);
    assert_int_equal(norsim_map_read(map, 0, 4), 0x44444444);
    norsim_map_close(map);
    norsim_run_close(run);
}

/* Takes out the sections that norsim 0.2 did not write. */
static void make_old(const char *path)
{
    static uint8_t file[FILE_BYTES];
    size_t end = read_file(path, file, sizeof file) - 4;
    size_t kept = 12;
    for (size_t at = kept, length = 0; at < end; at += length) {
        length = 8U + file[at + 4] + 256U * file[at + 5];
        if (file[at] < 'a') {
            memmove(file + kept, file + at, length);
            kept += length;
        }
    }
    struct nor_crc crc;
    nor_crc_start(&crc);
    nor_crc_add(&crc, file, kept);
    for (size_t i = 0; i < 4; i++)
        file[kept + i] = (uint8_t)(crc.value >> 8 * i);
    write_file(path, file, kept + 4);
}

static void save_old_set(void)
{
    static const char *const names[] = {"b.0", "b.1", "b.2", "b.3"};
    save("state=b", 4, OLD);
    for (size_t chip = 0; chip < COUNT_OF(names); chip++)
        make_old(names[chip]);
}

TEST(a_set_from_the_last_release_opens_whole_and_only_whole)
{
    save_old_set();
    assert_int_equal(value_of("state=b", 4), OLD);
    assert_refused("b", 2, "b.2: was saved by a map with a different number of chips");
    save("state=b", 4, NEW);
    assert_int_equal(value_of("state_in=b", 4), NEW);
    make_old("b.2");
    assert_refused("b", 4, "b.2: was not saved together with b.0");
}

TEST(one_file_may_be_edited_through_a_single_device)
{
    save("state=b", 2, 0x11112222);
    norsim_device *device = open_device(&box, PART, "state=b.1");
    norsim_poke16(device, 0, 0x3333);
    norsim_close(device);
    assert_int_equal(value_of("state=b", 2), 0x33332222);
}

TEST(a_map_that_saves_only_one_file_leaves_the_set_whole)
{
    norsim_run *run = norsim_run_open(1, (const char *[]){"+norsim.chip1.state="}, NULL, NULL);
    save("state=b", 2, 0x11112222);
    assert_true(end_with(try_map("state=b", 2, run), 0x33334444));
    norsim_run_close(run);
    assert_int_equal(value_of("state=b", 2), 0x11114444);
    save("state=b.1", 1, 0x5555);
    assert_int_equal(value_of("state=b", 2), 0x55554444);
}

TEST(chips_may_be_given_files_of_their_own_and_even_share_one)
{
    const char *const arguments[] = {"+norsim.chip1.state_in=one", "+norsim.chip2.state_in=one"};
    save("state=b", 4, OLD);
    save("state=one", 1, 0x5555);
    norsim_run *run = norsim_run_open(2, arguments, NULL, NULL);
    norsim_map *map = try_map("state_in=b state=own", 4, run);
    assert_quiet(&box);
    norsim_map_close(map);
    norsim_run_close(run);
    assert_int_equal(value_of("state=own", 4), 0x1111555555554444);
}

/* ---- Parallel runs ---- */

TEST(a_conflict_on_any_chip_replaces_no_file_and_loses_nothing)
{
    static const uint64_t results[][2] = {
        {0x1111AAAA, 0xBBBBBBBB}, {0xAAAA1111, 0xBBBBBBBB}, {0x1111AAAA, 0xBBBB1111}};
    for (size_t i = 0; i < COUNT_OF(results); i++) {
        char aside[32];
        save("state=b", 2, 0x11111111);
        norsim_map *late = open_map("state=b", 2);
        save("state=b", 2, results[i][0]);
        assert_false(end_with(late, results[i][1]));
        assert_string_equal(box.problem.id, "bad-output");
        snprintf(aside, sizeof aside, "b.conflict-%zu.1", i + 1);
        assert_contains(box.problem.text, aside);
        assert_int_equal(value_of("state=b", 2), results[i][0]);
        snprintf(aside, sizeof aside, "state_in=b.conflict-%zu", i + 1);
        assert_int_equal(value_of(aside, 2), results[i][1]);
    }
}

/* Two lanes stand around a single chip and a map. Another run saves `saved` meanwhile. */
static bool change_first_lane_while_another_run_saves(const char *saved)
{
    static const char *const options[] = {"state=low image_lane=0/2", "state=single",
                                          "state=high image_lane=1/2"};
    norsim_run *run = norsim_run_open(0, NULL, inbox_receive, &box);
    norsim_device *devices[COUNT_OF(options)];
    norsim_map *map = NULL;
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        map = i == 2 ? try_map("state=map", 2, run) : map;
        devices[i] = norsim_open(&(norsim_config){.part = PART, .options = options[i], .run = run});
    }
    norsim_poke16(devices[0], 0, norsim_peek16(devices[0], 0) - 1);

    inbox other_box;
    norsim_device *other = open_device(&other_box, PART, saved);
    norsim_poke16(other, 0, norsim_peek16(other, 0) - 1);
    norsim_close(other);

    bool passed = norsim_run_finish(run, 0);
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        norsim_close(devices[i]);
    norsim_map_close(map);
    norsim_run_close(run);
    return passed;
}

TEST(a_change_counts_for_the_chips_of_its_own_bus_and_no_others)
{
    save("state=map", 2, OLD >> 32);
    assert_true(change_first_lane_while_another_run_saves("state=unrelated"));
    assert_true(change_first_lane_while_another_run_saves("state=single"));
    assert_true(change_first_lane_while_another_run_saves("state=map.1"));
    assert_false(change_first_lane_while_another_run_saves("state=high"));
    assert_int_equal(access("low.conflict-1", F_OK), 0);
}

TEST(a_map_that_only_read_or_has_the_same_result_is_no_conflict)
{
    write_text("image.mem", "12345678\n");
    norsim_map *reader = open_map("state=b image=image.mem", 2);
    norsim_map *twin = open_map("state=b image=image.mem", 2);
    save("state=b image=image.mem", 2, 0x1234AAAA);
    assert_true(end_with(reader, 0x12345678));
    assert_true(end_with(twin, 0x1234AAAA));
    assert_int_equal(value_of("state=b", 2), 0x1234AAAA);
    assert_int_equal(count_files(), 3);
}

enum { RACERS = 4, ROUNDS = 8 };

/* Each save writes one number to all chips, so a torn set shows as a refusal or unequal lanes. */
static bool race(uint64_t racer)
{
    for (uint64_t round = 0; round < ROUNDS; round++) {
        norsim_map *map = try_map("state=b", 4, NULL);
        if (!map)
            return false;
        uint64_t value = norsim_map_read(map, 0, 8);
        if (value != (value & 0xFFFF) * UINT64_C(0x0001000100010001))
            return false;
        if (!end_with(map, (racer * ROUNDS + round) * UINT64_C(0x0001000100010001)) &&
            !strstr(box.problem.text, "this run's state is in"))
            return false;
    }
    return true;
}

TEST(runs_that_load_and_save_at_once_see_only_whole_sets)
{
    for (uint64_t racer = 0; racer < RACERS; racer++)
        if (fork() == 0)
            _exit(!race(racer));
    for (int racer = 0, status = 1; racer < RACERS; racer++) {
        wait(&status);
        assert_int_equal(status, 0);
    }
    assert_true(value_of("state=b", 4) != BLANK);
}

/* ---- Devices of one run, as in a Verilog bench ---- */

struct bench {
    norsim_run *run;
    norsim_device *flashes[2];
};

/* The second file is in another folder. */
static struct bench open_bench(bool are_lanes, int first)
{
    static const char *const options[][2] = {
        {"state=a", "state=sub/b"}, {"state=a image_lane=0/2", "state=sub/b image_lane=1/2"}};
    struct bench bench = {.run = norsim_run_open(0, NULL, NULL, NULL)};
    mkdir("sub", 0777);
    nor_run_save_together(bench.run);
    for (int i = first; i < first + 2; i++) {
        bench.flashes[i % 2] = norsim_open(
            &(norsim_config){.part = PART, .options = options[are_lanes][i % 2], .run = bench.run});
        assert_non_null(bench.flashes[i % 2]);
    }
    return bench;
}

static uint32_t bench_value(struct bench bench)
{
    return (uint32_t)norsim_peek16(bench.flashes[1], 0) << 16 | norsim_peek16(bench.flashes[0], 0);
}

static bool end_bench(struct bench bench, uint32_t value)
{
    for (int i = 0; i < 2; i++) {
        norsim_poke16(bench.flashes[i], 0, (uint16_t)(value >> 16 * i));
        norsim_finish(bench.flashes[i], 0);
    }
    bool passed = norsim_run_finish(bench.run, 0);
    norsim_close(bench.flashes[0]);
    norsim_close(bench.flashes[1]);
    norsim_run_close(bench.run);
    return passed;
}

static uint32_t saved_bench_value(int first)
{
    struct bench bench = open_bench(false, first);
    uint32_t value = bench_value(bench);
    assert_true(end_bench(bench, value));
    return value;
}

static void flashes_of_one_bench_are_saved_all_or_none(void **state)
{
    static const struct {
        bool are_lanes;
        uint32_t early, late, kept;
    } cases[] = {
        {false, 0xAAAAFFFF, 0xBBBBBBBB, 0xAAAAFFFF},
        {false, 0xAAAAFFFF, 0xFFFFBBBB, 0xAAAABBBB}, /* separate flashes do not conflict */
        {true, 0xAAAAFFFF, 0xFFFFBBBB, 0xAAAAFFFF},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct bench late = open_bench(cases[i].are_lanes, 0);
        assert_true(end_bench(open_bench(cases[i].are_lanes, 0), cases[i].early));
        bool conflicts = cases[i].kept == cases[i].early;
        assert_int_equal(end_bench(late, cases[i].late), !conflicts);
        assert_int_equal(saved_bench_value(0), cases[i].kept);
        assert_int_equal(access("a.conflict-1", F_OK) + access("sub/b.conflict-1", F_OK) == 0,
                         conflicts);
        clear_folder(state);
    }
}

/* The first round has no files when the first lane opens. */
TEST(lanes_that_load_on_both_sides_of_a_save_are_refused)
{
    static const char *const keys[] = {"state", "state", "state_in"};
    assert_int_equal(mkdir("sub", 0777), 0);
    for (uint32_t i = 0; i < COUNT_OF(keys); i++) {
        norsim_config config = {.part = PART,
                                .run = norsim_run_open(0, NULL, NULL, NULL),
                                .on_message = inbox_receive,
                                .context = &box};
        struct phrase options = nor_phrase("%s=a image_lane=0/2", keys[i]);
        config.options = options.text;
        box = (inbox){0};
        norsim_device *first = norsim_open(&config);
        assert_non_null(first);
        assert_true(end_bench(open_bench(true, 0), 0x11112222 + i));
        struct phrase later = nor_phrase("%s=sub/b image_lane=1/2", keys[i]);
        config.options = later.text;
        assert_null(norsim_open(&config));
        assert_string_equal(box.problem.id, "bad-state");
        assert_contains(box.problem.text, "a: another run saved it while this one was starting");
        norsim_close(first);
        norsim_run_close(config.run);
        assert_int_equal(saved_bench_value(0), 0x11112222 + i);
    }
}

/* ---- Runs that are killed or fail while saving ---- */

static unsigned steps_left; /* 0: no step is fatal */

static void step(void)
{
    if (steps_left > 0 && --steps_left == 0)
        raise(SIGKILL);
}

/* These stand in for the C library's calls, each of which is a step of a save. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
int rename(const char *from, const char *to)
{
    step();
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int link(const char *from, const char *to)
{
    step();
    return linkat(AT_FDCWD, from, AT_FDCWD, to, 0);
}

int unlink(const char *path)
{
    step();
    return unlinkat(AT_FDCWD, path, 0);
}

int fsync(int descriptor)
{
    step();
    return descriptor < 0 ? -1 : 0;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

static bool is_killed_at(unsigned fatal_step, void (*run)(unsigned fatal_step))
{
    int status = 0;
    if (fork() == 0) {
        run(fatal_step);
        _exit(0);
    }
    wait(&status);
    return WIFSIGNALED(status);
}

static void save_new_set(unsigned fatal_step)
{
    norsim_map *map = open_map("state=b", 4);
    steps_left = fatal_step;
    end_with(map, NEW);
}

static void recover_set(unsigned fatal_step)
{
    steps_left = fatal_step;
    try_map("state=b", 4, NULL);
}

/* It starts from no files, from a set, and from a set of the last release. */
static void a_kill_at_any_step_leaves_the_whole_old_set_or_the_whole_new_one(void **state)
{
    for (int start = 0; start < 3; start++) {
        unsigned old_sets = 0;
        unsigned steps = 0;
        for (bool is_killed = true; is_killed; clear_folder(state)) {
            if (start == 1)
                save("state=b", 4, OLD);
            if (start == 2)
                save_old_set();
            is_killed = is_killed_at(++steps, save_new_set);
            is_killed_at(steps % 12 + 1, recover_set);
            uint64_t value = value_of(start == 1 ? "state_in=b" : "state=b", 4);
            if (value != NEW) {
                assert_int_equal(value, start == 0 ? BLANK : OLD);
                assert_int_equal(++old_sets, steps);
            }
            save("state=b", 4, 0);
            assert_int_equal(value_of("state_in=b", 4), 0);
        }
        assert_in_range(old_sets, 4, steps - 4);
    }
}

static void save_new_bench(unsigned fatal_step)
{
    struct bench bench = open_bench(false, 0);
    steps_left = fatal_step;
    end_bench(bench, 0xAAAABBBB);
}

static void a_killed_bench_recovers_whichever_flash_opens_first(void **state)
{
    for (int first = 0; first < 2; first++) {
        unsigned steps = 0;
        uint32_t value = 0;
        for (bool is_killed = true; is_killed; clear_folder(state)) {
            assert_true(end_bench(open_bench(false, 0), 0x11112222));
            is_killed = is_killed_at(++steps, save_new_bench);
            value = saved_bench_value(first);
            assert_true(value == 0x11112222 || value == 0xAAAABBBB);
        }
        assert_true(steps > 4 && value == 0xAAAABBBB);
    }
}

TEST(a_folder_may_be_moved_after_a_kill)
{
    assert_int_equal(mkdir("sub", 0777) + chdir("sub"), 0);
    unsigned steps = 0;
    while (access("b.0", F_OK) != 0)
        assert_true(is_killed_at(++steps, save_new_set));
    assert_int_equal(access("b.1", F_OK), -1);
    assert_int_equal(chdir("..") + rename("sub", "moved"), 0);
    assert_int_equal(value_of("state_in=moved/b", 4), NEW);
}

TEST(a_full_disk_on_any_chip_leaves_the_old_set_and_nothing_else)
{
    save("state=b", 4, OLD);
    limit_file_size(8192);
    for (unsigned chip = 0; chip < 4; chip++) {
        norsim_map *map = open_map("state=b", 4);
        norsim_poke16(norsim_map_device(map, chip), 0x8000, 0);
        assert_false(end_with(map, NEW));
        assert_contains(box.problem.text, "File too large");
        assert_int_equal(count_files(), 4);
        assert_int_equal(value_of("state=b", 4), OLD);
    }
}

TEST(a_lack_of_memory_while_saving_leaves_a_whole_set)
{
    bool starved = true;
    for (unsigned number = 1; starved; number++) {
        save("state=b", 2, 0x11112222);
        norsim_map *map = open_map("state=b", 2);
        fail_allocation(number);
        bool passed = end_with(map, 0xAAAABBBB);
        starved = allocation_has_failed();
        uint64_t value = value_of("state=b", 2);
        assert_true(value == 0xAAAABBBB || (value == 0x11112222 && !passed));
    }
}

TEST(a_chip_that_was_cut_short_keeps_the_whole_map_from_saving)
{
    norsim_map *map = open_map("state=b", 2);
    nor_device_report(norsim_map_device(map, 1), "cut-short", "a signal ended the run");
    assert_false(end_with(map, NEW));
    assert_int_equal(count_files(), 0);
}

/* ---- Large benches ---- */

enum { MANY = 80, FEW_DESCRIPTORS = 32 };

/* Another run saves the first flash's file before flash number `late` opens. */
static norsim_run *open_many_lanes(norsim_device *flashes[MANY], unsigned late)
{
    box = (inbox){0};
    norsim_run *run = norsim_run_open(0, NULL, inbox_receive, &box);
    for (unsigned i = 0; i < MANY; i++) {
        if (i == late)
            save("state=0", 1, 0xAAAA);
        struct phrase options = nor_phrase("state=%u image_lane=%u/2", i, i % 2);
        flashes[i] =
            norsim_open(&(norsim_config){.part = PART, .options = options.text, .run = run});
        assert_non_null(flashes[i]);
    }
    return run;
}

static bool end_many_lanes(norsim_run *run, norsim_device *flashes[MANY])
{
    bool passed = norsim_run_finish(run, 0);
    for (unsigned i = 0; i < MANY; i++)
        norsim_close(flashes[i]);
    norsim_run_close(run);
    return passed;
}

static bool save_many_lanes(void)
{
    norsim_device *flashes[MANY];
    norsim_run *run = open_many_lanes(flashes, MANY);
    for (unsigned i = 0; i < MANY; i++)
        norsim_poke16(flashes[i], 0, (uint16_t)i);
    return end_many_lanes(run, flashes);
}

static rlim_t limit_descriptors(rlim_t count)
{
    struct rlimit limit;
    assert_int_equal(getrlimit(RLIMIT_NOFILE, &limit), 0);
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &(struct rlimit){count, limit.rlim_max}), 0);
    return limit.rlim_cur;
}

TEST(a_run_saves_more_files_than_it_may_have_open)
{
    rlim_t usual = limit_descriptors(FEW_DESCRIPTORS);
    bool passed = save_many_lanes();
    limit_descriptors(usual);
    assert_true(passed);
    assert_int_equal(count_files(), MANY);
    for (unsigned i = 0; i < MANY; i++)
        assert_int_equal(value_of(nor_phrase("state_in=%u", i).text, 1), i);
}

TEST(a_lock_without_a_descriptor_keeps_others_out_until_it_is_released)
{
    struct lock locks[MANY];
    rlim_t usual = limit_descriptors(FEW_DESCRIPTORS);
    for (unsigned i = 0; i < MANY; i++)
        assert_true(nor_lock_take(&locks[i], nor_phrase("%u", i).text, "none"));
    limit_descriptors(usual);
    for (unsigned i = 0; i < MANY; i++) {
        struct phrase path = nor_phrase("%u", i);
        assert_true(nor_lock_write(&locks[i], path.text, "record"));
        assert_file_holds(path.text, "record");
        int other = open(path.text, O_RDWR);
        assert_false(nor_system_try_lock(other));
        nor_lock_release(&locks[i], NULL);
        assert_true(nor_system_try_lock(other));
        close(other);
    }
}

TEST(a_save_between_lanes_that_open_far_apart_is_found_once_all_are_open)
{
    assert_true(save_many_lanes());
    for (unsigned late = MANY; late >= MANY - 1; late--) {
        norsim_device *flashes[MANY];
        norsim_run *run = open_many_lanes(flashes, late);
        assert_int_equal(norsim_run_check(run), late == MANY);
        assert_int_equal(end_many_lanes(run, flashes), late == MANY);
    }
    assert_contains(box.problem.text, "0: another run saved it while this one was starting");

    norsim_device *flashes[MANY];
    norsim_run *run = open_many_lanes(flashes, MANY);
    norsim_wait(flashes[0], NORSIM_US);
    save("state=0", 1, 0xBBBB);
    assert_true(norsim_run_check(run));
    assert_true(end_many_lanes(run, flashes));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(each_file_ends_with_its_place_and_the_id_of_the_set),
        scratch_test(files_of_two_runs_or_in_the_wrong_order_are_refused),
        scratch_test(a_set_for_another_number_of_chips_is_refused),
        scratch_test(a_map_may_start_from_the_file_of_a_single_chip_that_has_its_name),
        scratch_test(a_set_from_the_last_release_opens_whole_and_only_whole),
        scratch_test(one_file_may_be_edited_through_a_single_device),
        scratch_test(a_map_that_saves_only_one_file_leaves_the_set_whole),
        scratch_test(chips_may_be_given_files_of_their_own_and_even_share_one),
        scratch_test(a_conflict_on_any_chip_replaces_no_file_and_loses_nothing),
        scratch_test(a_change_counts_for_the_chips_of_its_own_bus_and_no_others),
        scratch_test(a_map_that_only_read_or_has_the_same_result_is_no_conflict),
        scratch_test(runs_that_load_and_save_at_once_see_only_whole_sets),
        scratch_test(flashes_of_one_bench_are_saved_all_or_none),
        scratch_test(lanes_that_load_on_both_sides_of_a_save_are_refused),
        scratch_test(a_kill_at_any_step_leaves_the_whole_old_set_or_the_whole_new_one),
        scratch_test(a_killed_bench_recovers_whichever_flash_opens_first),
        scratch_test(a_folder_may_be_moved_after_a_kill),
        scratch_test(a_full_disk_on_any_chip_leaves_the_old_set_and_nothing_else),
        scratch_test(a_lack_of_memory_while_saving_leaves_a_whole_set),
        scratch_test(a_chip_that_was_cut_short_keeps_the_whole_map_from_saving),
        scratch_test(a_run_saves_more_files_than_it_may_have_open),
        scratch_test(a_lock_without_a_descriptor_keeps_others_out_until_it_is_released),
        scratch_test(a_save_between_lanes_that_open_far_apart_is_found_once_all_are_open),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
