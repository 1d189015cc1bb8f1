#define _XOPEN_SOURCE 700

#include "base/file.h"
#include "base/file_index.h"
#include "support/scratch.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static nor_failure failure;

static bool replace(const char *path, const char *text)
{
    nor_output output;
    if (!nor_output_open(&output, path, &failure))
        return false;
    fputs(text, output.stream);
    return nor_output_commit(&output, &failure);
}

static struct stat status_of(const char *path)
{
    struct stat status;
    assert_int_equal(lstat(path, &status), 0);
    return status;
}

TEST(failure_names_file_line_and_cause)
{
    assert_false(nor_fail(&failure, "100%s.hex", 12, "bad %s", "sum"));
    assert_string_equal(failure.text, "100%s.hex:12: bad sum");
    nor_fail(&failure, "a.hex", 0, "empty");
    assert_string_equal(failure.text, "a.hex: empty");
}

TEST(long_path_keeps_its_end_whole_characters_and_the_cause)
{
    char path[4000];
    size_t length = 0;
    while (length < 3000)
        length += (size_t)snprintf(path + length, sizeof path - length, "é");
    snprintf(path + length, sizeof path - length, "/ab.hex");
    nor_fail(&failure, path, 3, "cause");
    assert_memory_equal(failure.text, "...é", 5);
    assert_contains(failure.text, "é/ab.hex:3: cause");
}

TEST(input_must_be_a_regular_file_within_the_limit)
{
    uint32_t size = 0;
    assert_null(nor_input_open("none", &size, &failure));
    assert_string_equal(failure.text, "none: cannot open: No such file or directory");
    assert_null(nor_input_open(".", &size, &failure));
    assert_contains(failure.text, "is a directory");
    assert_int_equal(mkfifo("pipe", 0600), 0);
    assert_null(nor_input_open("pipe", &size, &failure));
    assert_contains(failure.text, "is a pipe");

    write_text("big", "");
    assert_int_equal(truncate("big", 268435457), 0);
    assert_null(nor_input_open("big", &size, &failure));
    assert_contains(failure.text, "the size limit is 256 MiB");
    assert_int_equal(truncate("big", 268435456), 0);
    FILE *stream = nor_input_open("big", &size, &failure);
    assert_int_equal(size, 268435456);
    fclose(stream);
}

TEST(old_file_stands_until_the_commit)
{
    write_text("out", "old");
    nor_output output;
    assert_true(nor_output_open(&output, "out", &failure));
    fputs("new", output.stream);
    fflush(output.stream);
    assert_file_holds("out", "old");
    assert_true(nor_output_commit(&output, &failure));
    assert_file_holds("out", "new");
    assert_int_equal(count_files(), 1);
}

TEST(two_outputs_share_a_directory)
{
    nor_output first;
    assert_true(nor_output_open(&first, "first", &failure));
    fputs("1", first.stream);
    assert_true(replace("second", "2"));
    assert_true(nor_output_commit(&first, &failure));
    assert_file_holds("first", "1");
    assert_file_holds("second", "2");
}

TEST(full_disk_leaves_the_old_file_and_no_temporary)
{
    static char longer_than_a_buffer[20000];
    memset(longer_than_a_buffer, 'x', sizeof longer_than_a_buffer - 1);
    write_text("out", "old");
    limit_file_size(10000);
    assert_false(replace("out", longer_than_a_buffer));
    assert_string_equal(failure.text, "out: cannot write: File too large");
    longer_than_a_buffer[10001] = '\0';
    assert_false(replace("out", longer_than_a_buffer));
    assert_file_holds("out", "old");
    assert_int_equal(count_files(), 1);
}

TEST(failed_rename_leaves_no_temporary)
{
    nor_output output;
    assert_true(nor_output_open(&output, "out", &failure));
    assert_int_equal(mkdir("out", 0700), 0);
    assert_false(nor_output_commit(&output, &failure));
    assert_int_equal(count_files(), 1);
}

TEST(replacement_keeps_mode_and_links)
{
    assert_int_equal(mkdir("sub", 0700), 0);
    assert_int_equal(symlink("real", "sub/link"), 0);
    assert_true(replace("sub/link", "first"));
    assert_int_equal(chmod("sub/real", 0640), 0);
    assert_true(replace("sub/link", "second"));
    assert_true(S_ISLNK(status_of("sub/link").st_mode));
    assert_int_equal(status_of("sub/real").st_mode & 0777, 0640);
    assert_file_holds("sub/real", "second");
}

TEST(longest_file_name_can_be_replaced)
{
    char name[256] = "";
    memset(name, 'n', 255);
    assert_true(replace(name, "text"));
    assert_file_holds(name, "text");
}

TEST(pipe_is_written_in_place)
{
    assert_int_equal(mkfifo("pipe", 0600), 0);
    assert_true(nor_output_check("pipe", &failure)); /* with no reader yet */
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    assert_true(replace("pipe", "text"));
    char text[8] = "";
    assert_int_equal(read(reader, text, sizeof text), 4);
    close(reader);
    assert_string_equal(text, "text");
    assert_true(S_ISFIFO(status_of("pipe").st_mode));
}

TEST(redirected_standard_output_is_added_to)
{
    fflush(stdout);
    int saved = dup(STDOUT_FILENO);
    int log = open("log", O_WRONLY | O_CREAT, 0600);
    dup2(log, STDOUT_FILENO);
    printf("before ");
    bool written = nor_output_check("log", &failure) && replace("log", "dump");
    printf(" after");
    fflush(stdout);
    dup2(saved, STDOUT_FILENO);
    close(saved);
    close(log);
    assert_true(written);
    assert_file_holds("log", "before dump after");
}

TEST(check_changes_nothing)
{
    write_text("old", "kept");
    assert_true(nor_output_check("old", &failure));
    assert_true(nor_output_check("new", &failure));
    assert_file_holds("old", "kept");
    assert_int_equal(count_files(), 1);
}

TEST(check_names_the_cause)
{
    static const char *const cases[][2] = {
        {"none/out", "No such file"}, {"none/", "No such file"},       {"", "No such file"},
        {".", "Is a directory"},      {"file/out", "Not a directory"}, {"loop", "symbolic links"},
    };
    write_text("file", "");
    assert_int_equal(symlink("loop", "loop"), 0);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(nor_output_check(cases[i][0], &failure));
        assert_contains(failure.text, cases[i][1]);
    }
}

static void add_file(struct file_index *index, const char *path)
{
    assert_true(nor_file_index_reserve(index));
    nor_file_index_add(index, nor_file_key(path), (void *)path);
}

static const char *find_file(const struct file_index *index, const char *path)
{
    struct file_key key = nor_file_key(path);
    return nor_file_index_find(index, &key, NULL, NULL);
}

static bool index_finds(const char *path, const char *other_path)
{
    struct file_index index = {0};
    add_file(&index, path);
    bool is_found = find_file(&index, other_path) == path;
    nor_file_index_free(&index);
    return is_found;
}

TEST(same_file_however_spelled)
{
    char directory[4096];
    char absolute[4100];
    snprintf(absolute, sizeof absolute, "%s/a", getcwd(directory, sizeof directory));
    assert_int_equal(mkdir("sub", 0700) | symlink(".", "here") | symlink("../a", "sub/link") |
                         symlink(absolute, "sub/far"),
                     0);
    const char *const same[] = {"a", "./a", "sub/../a", "here/a", "sub/link", "sub/far", absolute};
    for (int exists = 0; exists < 2; exists++) {
        assert_int_equal(nor_file_is_missing("a"), !exists);
        for (size_t i = 0; i < COUNT_OF(same); i++)
            assert_true(nor_same_file("a", same[i]) && nor_same_file(same[i], "./a") &&
                        index_finds("a", same[i]));
        assert_false(index_finds("a", "b") || index_finds("a", "sub/a"));
        assert_false(nor_same_file("a", "b"));
        assert_false(nor_same_file("a", "sub/a"));
        assert_false(nor_same_file("a", "none/a"));
        write_text("a", "");
    }
    assert_int_equal(link("a", "hard"), 0);
    assert_true(nor_same_file("a", "hard") && index_finds("a", "hard"));
}

TEST(an_index_finds_a_file_that_was_made_or_replaced_or_whose_folder_was)
{
    struct file_index index = {0};
    assert_int_equal(mkdir("sub", 0700), 0);
    add_file(&index, "sub/a");
    for (int round = 0; round < 2; round++) {
        assert_true(replace("sub/a", "new"));
        assert_non_null(find_file(&index, "sub/../sub/a"));
    }
    assert_int_equal(rename("sub", "old") | mkdir("sub", 0700), 0);
    assert_non_null(find_file(&index, "sub/a"));
    nor_file_index_refresh(&index);
    assert_non_null(find_file(&index, "sub/../sub/a"));
    nor_file_index_free(&index);
}

TEST(an_index_that_has_grown_finds_the_latest_name_of_each_file)
{
    enum { FILES = 100 };
    static struct phrase names[2 * FILES];
    struct file_index index = {0};
    for (unsigned i = 0; i < COUNT_OF(names); i++) {
        names[i] = nor_phrase("%s%u", i < FILES ? "" : "./", i % FILES);
        add_file(&index, names[i].text);
    }
    for (unsigned i = 0; i < FILES; i++)
        assert_ptr_equal(find_file(&index, names[i].text), names[FILES + i].text);
    assert_null(find_file(&index, "other"));
    nor_file_index_free(&index);
    assert_int_equal(symlink("loop", "loop"), 0);
    assert_true(index_finds("loop", "loop"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(failure_names_file_line_and_cause),
        scratch_test(long_path_keeps_its_end_whole_characters_and_the_cause),
        scratch_test(input_must_be_a_regular_file_within_the_limit),
        scratch_test(old_file_stands_until_the_commit),
        scratch_test(two_outputs_share_a_directory),
        scratch_test(full_disk_leaves_the_old_file_and_no_temporary),
        scratch_test(failed_rename_leaves_no_temporary),
        scratch_test(replacement_keeps_mode_and_links),
        scratch_test(longest_file_name_can_be_replaced),
        scratch_test(pipe_is_written_in_place),
        scratch_test(redirected_standard_output_is_added_to),
        scratch_test(check_changes_nothing),
        scratch_test(check_names_the_cause),
        scratch_test(same_file_however_spelled),
        scratch_test(an_index_finds_a_file_that_was_made_or_replaced_or_whose_folder_was),
        scratch_test(an_index_that_has_grown_finds_the_latest_name_of_each_file),
    };
    return cmocka_run_group_tests_name("file", tests, NULL, NULL);
}
