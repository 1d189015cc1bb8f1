/* Building and comparing file names. */
#ifndef NOR_BASE_PATH_H
#define NOR_BASE_PATH_H

#include "base/text.h"

#include <stdarg.h>

/* What follows the last slash. */
const char *nor_path_last_name(const char *path);

/* The next six return a string for the caller to free, or NULL with errno set. */

char *nor_path_printf(const char *format, ...) NOR_PRINTF(1, 2);
char *nor_vasprintf(const char *format, va_list arguments) NOR_PRINTF(1, 0);

/* The path of `name` in the directory that holds `path`. */
char *nor_path_beside(const char *path, const char *name);

/* A name that means the same after a change of directory. */
char *nor_path_absolute(const char *path);

/* One name for all spellings of a path, as far as its directory exists. The file need not. */
char *nor_path_canonical(const char *path);

/* Unlike realpath, this also follows a link to a file that is yet to be made. */
char *nor_path_follow_links(const char *path);

/* Whether the path names the file that is open as `descriptor`. */
bool nor_path_names(const char *path, int descriptor);

/* The descriptor of standard output or standard error if the path names it, or else -1. */
int nor_path_standard_descriptor(const char *path);

bool nor_file_exists(const char *path);

/* True only if nothing has this name: a file that cannot be reached is not missing. */
bool nor_file_is_missing(const char *path);

/* Whether both name one file, however they are spelled and whether or not it exists yet. */
bool nor_same_file(const char *path, const char *other_path);

/* Whether it is a device, a pipe or standard output. These are written in place, and shared. */
bool nor_file_is_stream(const char *path);

#endif
