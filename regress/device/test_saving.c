/* When the dump and the state file are written, where, and by whom. */
#define _XOPEN_SOURCE 700

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/state/format.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/scratch.h"

#define PART "MBM29F160TE70"
#define OUTPUTS "state=chip.state dump=dump.bin"

static inbox box;

static norsim_device *open_chip(const char *options)
{
    return open_device(&box, PART, options);
}

static bool end(norsim_device *device)
{
    bool passed = norsim_finish(device, 0);
    norsim_close(device);
    return passed;
}

static void save_word(uint32_t address, uint16_t word)
{
    norsim_device *device = open_chip("state=chip.state");
    norsim_poke16(device, address, word);
    assert_true(end(device));
}

static uint16_t word_in(const char *path, uint32_t address)
{
    char options[64];
    snprintf(options, sizeof options, "state_in=%s", path);
    norsim_device *device = open_chip(options);
    uint16_t word = norsim_peek16(device, address);
    norsim_close(device);
    return word;
}

static ino_t inode_of(const char *path)
{
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    return status.st_ino;
}

/* ---- Runs that never began ---- */

static norsim_device *join(norsim_run *run, const char *name, const char *options)
{
    return norsim_open(&(norsim_config){
        .part = PART, .image = "image.mem", .options = options, .name = name, .run = run});
}

enum refusal { WRONG_INSTANCE, BAD_NEIGHBOUR, OWN_BAD_CALL, NEIGHBOURS_BAD_CALL, REFUSALS };

static void refuse_run(enum refusal refusal, uint64_t time_ps)
{
    const char *argument = refusal == WRONG_INSTANCE ? "+norsim.flahs.seed=2" : "+other";
    norsim_run *run = norsim_run_open(1, &argument, NULL, NULL);
    norsim_device *device = join(run, "flash", OUTPUTS);
    norsim_wait(device, time_ps);
    norsim_device *neighbour = join(run, "other", refusal == BAD_NEIGHBOUR ? "bussy=max" : "");
    norsim_run_check(run);
    if (refusal >= OWN_BAD_CALL)
        norsim_load(refusal == OWN_BAD_CALL ? device : neighbour, "missing.bin");
    if (refusal != OWN_BAD_CALL)
        norsim_dump(device, "early.bin");
    norsim_wait(device, NORSIM_US); /* a harness that does not stop at once */
    norsim_close(neighbour);
    norsim_close(device);
    assert_false(norsim_run_finish(run, 0));
    norsim_run_close(run);
}

TEST(a_run_that_is_refused_at_time_0_writes_nothing)
{
    write_text("image.mem", "1234\n");
    write_text("dump.bin", "old");
    for (enum refusal refusal = 0; refusal < REFUSALS; refusal++) {
        refuse_run(refusal, 0);
        assert_file_holds("dump.bin", "old");
        assert_int_equal(count_files(), 2);
    }
}

TEST(a_fatal_message_later_on_does_not_keep_a_run_from_saving)
{
    write_text("image.mem", "1234\n");
    for (enum refusal refusal = 0; refusal < REFUSALS; refusal++) {
        refuse_run(refusal, NORSIM_NS);
        assert_int_equal(word_in("chip.state", 0), 0x1234);
        assert_int_equal(remove("chip.state") + remove("dump.bin"), 0);
    }
}

TEST(a_dump_that_fails_at_time_0_does_not_cost_the_state)
{
    assert_int_equal(mkdir("gone", 0777), 0);
    norsim_device *device = open_chip("state=chip.state dump=gone/dump.bin");
    norsim_poke16(device, 0, 0x1234);
    assert_int_equal(rmdir("gone"), 0);
    assert_false(end(device));
    assert_int_equal(word_in("chip.state", 0), 0x1234);
}

TEST(no_loaded_note_follows_a_fatal_message)
{
    write_text("image.mem", "1234\n");
    norsim_device *device = open_chip("");
    assert_false(norsim_load(device, "missing.mem"));
    assert_true(norsim_load(device, "image.mem"));
    assert_int_equal(box.received[NORSIM_NOTE], 0);
    norsim_close(device);
}

/* ---- Runs that share a state file ---- */

TEST(an_unchanged_chip_does_not_save)
{
    assert_true(end(open_chip("state=chip.state")));
    assert_int_equal(count_files(), 0);

    save_word(0, 0x1234);
    ino_t before = inode_of("chip.state");
    save_word(0, 0x1234);
    assert_int_equal(inode_of("chip.state"), before);
}

/* With the image, both runs begin with more than the missing file holds. */
TEST(a_run_that_only_read_keeps_the_work_of_another_in_either_order)
{
    write_text("image.mem", "1234\n");
    for (int trial = 0; trial < 4; trial++) {
        remove("chip.state");
        if (trial & 1)
            save_word(0, 0x1234);
        norsim_device *reader = open_chip("state=chip.state image=image.mem");
        norsim_device *writer = open_chip("state=chip.state image=image.mem");
        assert_int_equal(norsim_read(reader, 0), 0x1234);
        assert_true(program(writer, 1, 0x5678));
        assert_true(end(trial & 2 ? reader : writer));
        assert_true(end(trial & 2 ? writer : reader));
        assert_int_equal(word_in("chip.state", 1), 0x5678);
        assert_int_equal(count_files(), 2);
    }
}

TEST(a_save_that_would_undo_other_work_fails_and_goes_elsewhere)
{
    for (uint16_t round = 1; round <= 2; round++) {
        norsim_device *late = open_chip("state=chip.state");
        norsim_poke16(late, 9, round);
        save_word(0, round);
        assert_false(end(late));
        assert_string_equal(box.problem.id, "bad-output");
        assert_contains(box.problem.text, round == 1 ? "state.conflict-1" : "state.conflict-2");
        assert_int_equal(word_in("chip.state", 0), round);
        assert_int_equal(word_in("chip.state", 9), 0xFFFF);
    }
    assert_int_equal(word_in("chip.state.conflict-1", 9), 1);
    assert_int_equal(word_in("chip.state.conflict-2", 9), 2);
}

TEST(two_runs_with_the_same_result_are_no_conflict)
{
    norsim_device *late = open_chip("state=chip.state");
    norsim_poke16(late, 0, 0x1234);
    save_word(0, 0x1234);
    assert_true(end(late));
    assert_int_equal(count_files(), 1);
}

static void poke_checksummed_image(norsim_device *device, uint8_t version)
{
    struct nor_crc crc;
    nor_crc_start(&crc);
    nor_crc_add(&crc, &version, 1);
    norsim_poke8(device, 0, version);
    for (unsigned i = 0; i < 4; i++)
        norsim_poke8(device, 1 + i, (uint8_t)(crc.value >> 8 * i));
}

TEST(a_change_is_seen_although_the_files_checksum_stays_the_same)
{
    for (uint8_t version = 1; version <= 2; version++) {
        norsim_device *device = open_chip("state=chip.state");
        poke_checksummed_image(device, version);
        assert_true(end(device));
        assert_int_equal(word_in("chip.state", 0) & 0xFF, version);
    }
}

enum { RACERS = 6 };

/* Each process loads, waits until all have, and saves. Returns how many passed. */
static unsigned race(void)
{
    int loaded[2];
    char byte = 0;
    assert_int_equal(pipe(loaded), 0);
    for (uint32_t racer = 0; racer < RACERS; racer++) {
        if (fork() != 0)
            continue;
        norsim_device *device = try_open(&box, PART, "state=chip.state");
        for (uint32_t page = 0; page < 64; page++)
            norsim_poke16(device, page * 2048 + 1, (uint16_t)racer);
        close(loaded[1]);
        _exit(read(loaded[0], &byte, 1) != 0 || !end(device));
    }
    close(loaded[0]);
    close(loaded[1]);
    unsigned passed = 0;
    for (int status = 0; wait(&status) > 0;)
        passed += status == 0;
    return passed;
}

TEST(of_runs_that_save_at_one_moment_one_wins_and_none_is_lost)
{
    for (int round = 0; round < 6; round++) {
        if (round % 2)
            save_word(0, 0x1234);
        assert_int_equal(race(), 1);
        unsigned kept = 0;
        for (int number = 0; number < RACERS; number++) {
            char name[32];
            snprintf(name, sizeof name, number ? "chip.state.conflict-%d" : "chip.state", number);
            kept |= 1U << word_in(name, 1);
            assert_int_equal(remove(name), 0);
        }
        assert_int_equal(kept, (1U << RACERS) - 1);
        assert_int_equal(count_files(), 0);
    }
}

/* ---- state_in ---- */

TEST(state_in_is_only_read_and_can_be_shared)
{
    save_word(0, 0x1234);
    write_text("image.mem", "5678\n");
    norsim_run *run = norsim_run_open(0, NULL, NULL, NULL);
    norsim_device *devices[] = {join(run, "a", "state_in=chip.state"),
                                join(run, "b", "state_in=chip.state")};
    for (size_t i = 0; i < COUNT_OF(devices); i++) {
        assert_int_equal(norsim_read(devices[i], 0), 0x1234);
        assert_true(program(devices[i], 0, 0));
        assert_true(end(devices[i]));
    }
    norsim_run_close(run);
    assert_int_equal(word_in("chip.state", 0), 0x1234);
}

TEST(state_in_serves_until_the_state_file_exists)
{
    save_word(0, 0x1234);
    for (uint16_t expected = 0x1234; expected <= 0x1235; expected++) {
        norsim_device *device = open_chip("state_in=chip.state state=own.state");
        assert_int_equal(norsim_peek16(device, 0), expected);
        assert_int_equal(strstr(box.note.text, "in place of chip.state") != NULL, expected & 1);
        norsim_poke16(device, 0, expected + 1);
        assert_true(end(device));
    }
}

TEST(state_in_must_exist_and_be_no_output)
{
    assert_null(try_open(&box, PART, "state_in=chip.state"));
    assert_string_equal(box.problem.id, "bad-state");
    assert_contains(box.problem.text, "chip.state: cannot open");
    save_word(0, 0x1234);
    assert_null(try_open(&box, PART, "state_in=chip.state dump=./chip.state"));
    assert_null(try_open(&box, PART, "state_in=chip.state state=chip.state"));
    assert_null(try_open(&box, PART, "state_in=chip.state trace=chip.state"));
    assert_string_equal(box.problem.id, "bad-output");
    assert_int_equal(word_in("chip.state", 0), 0x1234);
}

/* ---- Other directories and processes ---- */

static char flushes[64];

/* Stands in for the C library's, and records what is flushed and whether the file has its name. */
int fsync(int descriptor) /* NOLINT(readability-inconsistent-declaration-parameter-name) */
{
    struct stat status;
    size_t used = strlen(flushes);
    fstat(descriptor, &status);
    snprintf(flushes + used, sizeof flushes - used, "%s%s; ",
             S_ISDIR(status.st_mode) ? "folder" : "file",
             access("chip.state", F_OK) == 0 ? ", named" : "");
    return 0;
}

TEST(the_file_is_flushed_before_it_gets_its_name_and_the_folder_after)
{
    flushes[0] = '\0';
    save_word(0, 0x1234);
    assert_string_equal(flushes, "file; folder, named; ");
}

TEST(files_stay_where_they_were_named_after_a_change_of_directory)
{
    static char report[1 << 16];
    norsim_device *device = open_chip(OUTPUTS " report=report.json");
    norsim_poke16(device, 0, 0x1234);
    assert_int_equal(mkdir("elsewhere", 0777) + chdir("elsewhere"), 0);
    assert_true(end(device));
    size_t strays = count_files();
    assert_int_equal(chdir(".."), 0);
    assert_int_equal(strays, 0);
    assert_int_equal(rmdir("elsewhere"), 0);
    assert_int_equal(word_in("chip.state", 0), 0x1234);
    assert_true(read_file("report.json", report, sizeof report) > 0);
    assert_int_equal(count_files(), 3);
}

TEST(a_forked_child_writes_none_of_its_parents_files)
{
    norsim_device *device = open_chip(OUTPUTS " report=report.json trace=trace.txt");
    assert_true(program(device, 0, 0x1234));
    fflush(stdout);
    if (fork() == 0) {
        norsim_finish(device, 0);
        fflush(NULL);
        _exit(norsim_count(device, "forked") != 1);
    }
    int status = 1;
    wait(&status);
    assert_int_equal(status, 0);
    assert_int_equal(count_files(), 2);
    assert_file_holds("report.json", "");
    assert_file_holds("trace.txt", "");
    assert_true(end(device));
    assert_int_equal(word_in("chip.state", 0), 0x1234);
}

/* ---- Names that come to mean another file ---- */

static norsim_device *join_blank(norsim_run *run, const char *options)
{
    return norsim_open(&(norsim_config){.part = PART, .options = options, .run = run});
}

static void repoint_link(const char *target)
{
    assert_int_equal(unlink("link") | symlink(target, "link"), 0);
}

static void change_link_then_write(const char *key, bool ends_together)
{
    save_word(0, 0x1234);
    assert_int_equal(link("chip.state", "first.state") | symlink("first.state", "link"), 0);
    save_word(0, 0x5678);
    ino_t before = inode_of("chip.state");
    norsim_run *run = norsim_run_open(0, NULL, NULL, NULL);
    norsim_device *reader = join_blank(run, "state_in=link");
    norsim_wait(reader, NORSIM_US);
    repoint_link("chip.state");
    assert_false(!*key && norsim_dump(reader, "chip.state"));
    norsim_device *writer = *key ? join_blank(run, nor_phrase("%s=chip.state", key).text) : NULL;
    if (writer)
        norsim_poke16(writer, 0, 0);
    if (ends_together)
        norsim_run_finish(run, 0);
    norsim_close(writer);
    norsim_close(reader);
    assert_false(norsim_run_finish(run, 0));
    norsim_run_close(run);
    assert_int_equal(inode_of("chip.state"), before);
    assert_int_equal(word_in("chip.state", 0), 0x5678);
    if (writer && strcmp(key, "state") == 0)
        assert_int_equal(word_in("chip.state.conflict-1", 0), 0);
}

TEST(no_output_overwrites_the_file_that_an_inputs_link_has_been_changed_to)
{
    static const char *const keys[] = {"", "dump", "state", "trace", "report"};
    for (size_t i = 0; i < 2 * COUNT_OF(keys); i++) {
        change_link_then_write(keys[i / 2], i % 2);
        clear_folder(state);
    }
}

TEST(an_output_whose_link_is_changed_to_an_input_is_not_written)
{
    static const char *const options[] = {"dump=link", "report=link"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        write_text("image.mem", "1234\n");
        assert_int_equal(symlink("output", "link"), 0);
        norsim_run *run = norsim_run_open(0, NULL, NULL, NULL);
        norsim_device *writer = join_blank(run, options[i]);
        norsim_device *reader = join(run, "reader", "");
        assert_true(writer && reader);
        repoint_link("image.mem");
        assert_false(norsim_run_finish(run, 0));
        norsim_close(writer);
        norsim_close(reader);
        norsim_run_close(run);
        assert_file_holds("image.mem", "1234\n");
        clear_folder(state);
    }
}

/* ---- Outputs that cannot be written ---- */

TEST(a_full_disk_under_a_trace_or_a_report_fails_the_run)
{
    static const char *const options[] = {"report=out", "trace=out"};
    limit_file_size(16);
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        assert_false(end(open_chip(options[i])));
        assert_string_equal(box.problem.id, "bad-output");
    }
}

TEST(a_state_that_cannot_go_elsewhere_either_is_reported_as_lost)
{
    norsim_device *late = open_chip("state=chip.state");
    norsim_poke16(late, 9, 0);
    save_word(0, 0x1234);
    assert_int_equal(symlink("missing/file", "chip.state.conflict-1"), 0);
    assert_false(end(late));
    assert_contains(box.problem.text, "this run's state is lost");
    assert_int_equal(word_in("chip.state", 0), 0x1234);
}

TEST(a_relative_output_is_refused_once_the_working_directory_is_gone)
{
    assert_int_equal(mkdir("gone", 0777), 0);
    assert_int_equal(chdir("gone"), 0);
    assert_int_equal(rmdir("../gone"), 0);
    norsim_device *device = try_open(&box, PART, "dump=dump.bin");
    assert_int_equal(chdir(".."), 0);
    assert_null(device);
    assert_string_equal(box.problem.id, "bad-output");
}

TEST(an_input_that_a_trace_has_emptied_and_that_cannot_be_restored_is_named)
{
    write_text("image.mem", "1234 5678 9ABC DEF0\n");
    norsim_run *run = norsim_run_open(0, NULL, NULL, NULL);
    norsim_device *writer = join_blank(run, "trace=image.mem");
    assert_non_null(writer);
    limit_file_size(4);
    assert_null(norsim_open(&(norsim_config){.part = PART,
                                             .image = "image.mem",
                                             .name = "reader",
                                             .run = run,
                                             .on_message = inbox_receive,
                                             .context = &box}));
    assert_contains(box.problem.text, "the old contents are lost");
    norsim_close(writer);
    norsim_run_close(run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_run_that_is_refused_at_time_0_writes_nothing),
        scratch_test(a_fatal_message_later_on_does_not_keep_a_run_from_saving),
        scratch_test(a_dump_that_fails_at_time_0_does_not_cost_the_state),
        scratch_test(no_loaded_note_follows_a_fatal_message),
        scratch_test(an_unchanged_chip_does_not_save),
        scratch_test(a_run_that_only_read_keeps_the_work_of_another_in_either_order),
        scratch_test(a_save_that_would_undo_other_work_fails_and_goes_elsewhere),
        scratch_test(two_runs_with_the_same_result_are_no_conflict),
        scratch_test(a_change_is_seen_although_the_files_checksum_stays_the_same),
        scratch_test(of_runs_that_save_at_one_moment_one_wins_and_none_is_lost),
        scratch_test(state_in_is_only_read_and_can_be_shared),
        scratch_test(state_in_serves_until_the_state_file_exists),
        scratch_test(state_in_must_exist_and_be_no_output),
        scratch_test(the_file_is_flushed_before_it_gets_its_name_and_the_folder_after),
        scratch_test(files_stay_where_they_were_named_after_a_change_of_directory),
        scratch_test(a_forked_child_writes_none_of_its_parents_files),
        scratch_test(no_output_overwrites_the_file_that_an_inputs_link_has_been_changed_to),
        scratch_test(an_output_whose_link_is_changed_to_an_input_is_not_written),
        scratch_test(a_full_disk_under_a_trace_or_a_report_fails_the_run),
        scratch_test(a_state_that_cannot_go_elsewhere_either_is_reported_as_lost),
        scratch_test(a_relative_output_is_refused_once_the_working_directory_is_gone),
        scratch_test(an_input_that_a_trace_has_emptied_and_that_cannot_be_restored_is_named),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
