#define _GNU_SOURCE /* for vasprintf */

#include "base/path.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LINK_LIMIT = 40, PATH_BYTES = 4096 };

bool nor_file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool nor_file_is_missing(const char *path)
{
    struct stat status;
    return stat(path, &status) != 0 && errno == ENOENT;
}

const char *nor_path_last_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *nor_vasprintf(const char *format, va_list arguments)
{
    char *text = NULL;
    return vasprintf(&text, format, arguments) < 0 ? NULL : text;
}

char *nor_path_printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *path = nor_vasprintf(format, arguments);
    va_end(arguments);
    return path;
}

char *nor_path_beside(const char *path, const char *name)
{
    int directory_length = name[0] == '/' ? 0 : (int)(nor_path_last_name(path) - path);
    return nor_path_printf("%.*s%s", directory_length, path, name);
}

char *nor_path_absolute(const char *path)
{
    char directory[PATH_BYTES];
    if (path[0] == '/' || path[0] == '\0')
        return strdup(path);
    return getcwd(directory, sizeof directory) ? nor_path_printf("%s/%s", directory, path) : NULL;
}

char *nor_path_canonical(const char *path)
{
    char real[PATH_BYTES];
    char *directory = nor_path_beside(path, ".");
    if (!directory)
        return NULL;
    bool exists = realpath(directory, real) != NULL;
    free(directory);
    return exists ? nor_path_printf("%s/%s", real, nor_path_last_name(path))
                  : nor_path_absolute(path);
}

char *nor_path_follow_links(const char *path)
{
    char *current = strdup(path);
    for (int links = 0; current && links < LINK_LIMIT; links++) {
        char link[PATH_BYTES];
        ssize_t length = readlink(current, link, sizeof link - 1);
        if (length < 0)
            return current;
        link[length] = '\0';
        char *next = nor_path_beside(current, link);
        free(current);
        current = next;
    }
    errno = current ? ELOOP : ENOMEM;
    free(current);
    return NULL;
}

static bool same_inode(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

bool nor_path_names(const char *path, int descriptor)
{
    struct stat named;
    struct stat opened;
    return stat(path, &named) == 0 && fstat(descriptor, &opened) == 0 &&
           same_inode(&named, &opened);
}

static bool same_existing_file(const char *path, const char *other_path)
{
    struct stat one;
    struct stat other;
    return stat(path, &one) == 0 && stat(other_path, &other) == 0 && same_inode(&one, &other);
}

static bool same_directory_entry(const char *path, const char *other_path)
{
    if (strcmp(nor_path_last_name(path), nor_path_last_name(other_path)) != 0)
        return false;
    char *directory = nor_path_beside(path, ".");
    char *other_directory = nor_path_beside(other_path, ".");
    bool same = directory && other_directory && same_existing_file(directory, other_directory);
    free(directory);
    free(other_directory);
    return same;
}

bool nor_same_file(const char *path, const char *other_path)
{
    if (strcmp(path, other_path) == 0 || same_existing_file(path, other_path))
        return true;
    char *target = nor_path_follow_links(path);
    char *other_target = nor_path_follow_links(other_path);
    bool same = target && other_target && same_directory_entry(target, other_target);
    free(target);
    free(other_target);
    return same;
}

/* /dev/stdout is a regular file when the shell redirects it, and must still not be replaced. */
int nor_path_standard_descriptor(const char *path)
{
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (nor_path_names(path, descriptor))
            return descriptor;
    return -1;
}

bool nor_file_is_stream(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || S_ISDIR(status.st_mode))
        return false;
    return !S_ISREG(status.st_mode) || nor_path_standard_descriptor(path) >= 0;
}
