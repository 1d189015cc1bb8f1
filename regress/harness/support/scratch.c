#define _XOPEN_SOURCE 700

#include "support/scratch.h"

#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static char directory[4096];
static int home;
static struct rlimit usual_limit;

int enter_scratch(void **state)
{
    (void)state;
    const char *build = getenv("NORSIM_BUILD");
    snprintf(directory, sizeof directory, "%s/unit/scratch-XXXXXX", build ? build : "build");
    home = open(".", O_RDONLY);
    getrlimit(RLIMIT_FSIZE, &usual_limit);
    return home >= 0 && mkdtemp(directory) ? chdir(directory) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int leave_scratch(void **state)
{
    (void)state;
    setrlimit(RLIMIT_FSIZE, &usual_limit);
    if (fchdir(home) != 0 || close(home) != 0)
        return -1;
    return nftw(directory, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void clear_folder(void **state)
{
    assert_int_equal(leave_scratch(state) + enter_scratch(state), 0);
}

void write_file(const char *path, const void *bytes, size_t count)
{
    unlink(path); /* some file systems flush a truncated file on closing, which is slow */
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, count, file), count);
    assert_int_equal(fclose(file), 0);
}

void write_text(const char *path, const char *text)
{
    write_file(path, text, strlen(text));
}

size_t read_file(const char *path, void *bytes, size_t capacity)
{
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    size_t count = fread(bytes, 1, capacity, file);
    fclose(file);
    assert_true(count < capacity);
    ((char *)bytes)[count] = '\0';
    return count;
}

void assert_file_holds(const char *path, const char *text)
{
    char found[1024];
    read_file(path, found, sizeof found);
    assert_string_equal(found, text);
}

size_t count_files(void)
{
    size_t count = 0;
    DIR *listing = opendir(".");
    while (listing && readdir(listing))
        count++;
    assert_true(listing && closedir(listing) == 0);
    return count - 2; /* "." and ".." */
}

void limit_file_size(size_t limit_bytes)
{
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){limit_bytes, usual_limit.rlim_max}),
                     0);
}
