/*
 * $(norsim flags) splits at white space and takes quotes as text, and Verilator passes its paths on
 * to make and a shell. A path that survives all that is called plain. An entry of the cache has
 * such a path, and is named by a hash of what it holds, so that builds stay up to date.
 */
#define _XOPEN_SOURCE 700

#include "cli/user_cache.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/hash.h"
#include "replay/memory.h"

struct entry {
    const char *name; /* of the file, or NULL for a link */
    const char *text; /* of the file, or the link's target */
};

static bool is_plain(const char *path)
{
    return path[0] == '/' && !strpbrk(path, " \t\n\r*?[]#$%&:;<>|()\\'\"`=");
}

/* Code is loaded through the entries, so no other user may be able to replace them. */
static bool make_private_folder(const char *path)
{
    struct stat status;
    (void)mkdir(path, S_IRWXU);
    return lstat(path, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
           !(status.st_mode & (S_IWGRP | S_IWOTH));
}

static bool links_to(const char *link, const char *folder)
{
    char target[PATH_MAX];
    ssize_t length = readlink(link, target, sizeof target);
    return length == (ssize_t)strlen(folder) && memcmp(target, folder, strlen(folder)) == 0;
}

/* GHDL refuses a file that is newer than its analysis, so the first of several writers wins. */
static bool write_once(const char *path, const char *text)
{
    nor_output output;
    nor_failure failure;
    if (!nor_file_exists(path) && nor_output_open(&output, path, &failure)) {
        output.must_be_new = true;
        fputs(text, output.stream);
        (void)nor_output_commit(&output, &failure);
    }
    return nor_file_exists(path);
}

static char *keep_under(const char *base, const char *below, struct entry entry)
{
    char path[PATH_MAX];
    if (!base || strlen(base) > PATH_MAX / 2 || !is_plain(base))
        return NULL;
    int length = snprintf(path, sizeof path, "%s%s", base, below);
    (void)mkdir(path, S_IRWXU);
    length += snprintf(path + length, sizeof path - length, "/norsim-%ju", (uintmax_t)geteuid());
    if (!make_private_folder(path))
        return NULL;
    length += snprintf(path + length, sizeof path - length, "/%016" PRIx64,
                       nor_hash_add(NOR_EMPTY_HASH, entry.text, strlen(entry.text)));
    bool is_kept = false;
    if (!entry.name) {
        is_kept = symlink(entry.text, path) == 0 || links_to(path, entry.text);
    } else if (make_private_folder(path)) {
        snprintf(path + length, sizeof path - length, "/%s", entry.name);
        is_kept = write_once(path, entry.text);
    }
    return is_kept ? nor_print_new("%s", path) : NULL;
}

static char *keep(struct entry entry)
{
    const char *temporary = getenv("TMPDIR");
    char *path = keep_under(getenv("XDG_CACHE_HOME"), "", entry);
    if (!path)
        path = keep_under(getenv("HOME"), "/.cache", entry);
    return path ? path : keep_under(temporary ? temporary : P_tmpdir, "", entry);
}

char *nor_cache_plain_path(const char *folder)
{
    return is_plain(folder) ? nor_print_new("%s", folder) : keep((struct entry){NULL, folder});
}

char *nor_cache_file(const char *name, const char *text)
{
    return keep((struct entry){name, text});
}
