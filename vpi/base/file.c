#define _XOPEN_SOURCE 700 /* C11 alone cannot replace a file safely */

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A message may name its file twice, and still needs room for the cause. */
enum { SHOWN_PATH_BYTES = 300 };
enum { TEMPORARY_TRIES = 1000 };

/* ---- Failures ---- */

static const char *shown_end_of(const char *path)
{
    size_t length = strlen(path);
    if (length <= SHOWN_PATH_BYTES)
        return path;
    const char *end = path + length - SHOWN_PATH_BYTES;
    while ((*end & 0xC0) == 0x80) /* not in the middle of a UTF-8 character */
        end++;
    return end;
}

bool nor_fail(nor_failure *failure, const char *path, uint32_t line, const char *format, ...)
{
    struct phrase line_text = line > 0 ? nor_phrase(":%" PRIu32, line) : (struct phrase){""};
    const char *shown = shown_end_of(path);
    size_t used = (size_t)snprintf(failure->text, sizeof failure->text,
                                   "%s%s%s: ", shown == path ? "" : "...", shown, line_text.text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(failure->text + used, sizeof failure->text - used, format, arguments);
    va_end(arguments);
    return false;
}

bool nor_fail_errno(nor_failure *failure, const char *path, const char *verb)
{
    char reason[128] = "input/output error";
    if (errno != 0)
        strerror_r(errno, reason, sizeof reason);
    return nor_fail(failure, path, 0, "cannot %s: %s", verb, reason);
}

/* ---- Input ---- */

static FILE *stream_of(int descriptor, const char *mode)
{
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, mode);
    if (!stream && descriptor >= 0)
        close(descriptor);
    return stream;
}

static bool check_input(FILE *stream, const char *path, uint32_t limit_bytes, uint32_t *size_bytes,
                        nor_failure *failure)
{
    struct stat status;
    if (fstat(fileno(stream), &status) != 0)
        return nor_fail_errno(failure, path, "read");
    if (!S_ISREG(status.st_mode))
        return nor_fail(failure, path, 0, "is %s, not a regular file",
                        S_ISDIR(status.st_mode) ? "a directory" : "a pipe or device");
    if (status.st_size > (off_t)limit_bytes)
        return nor_fail(failure, path, 0, "is %jd bytes long; the size limit is %" PRIu32 " MiB",
                        (intmax_t)status.st_size, limit_bytes >> 20);
    *size_bytes = (uint32_t)status.st_size;
    return true;
}

FILE *nor_input_open(const char *path, uint32_t *size_bytes, nor_failure *failure)
{
    return nor_input_open_up_to(path, NOR_INPUT_LIMIT_BYTES, size_bytes, failure);
}

FILE *nor_input_open_up_to(const char *path, uint32_t limit_bytes, uint32_t *size_bytes,
                           nor_failure *failure)
{
    FILE *stream = stream_of(open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC), "rb");
    if (stream && check_input(stream, path, limit_bytes, size_bytes, failure))
        return stream;
    int cause = stream ? EINVAL : errno;
    if (stream)
        fclose(stream);
    else
        nor_fail_errno(failure, path, "open");
    errno = cause;
    return NULL;
}

/* ---- Output ---- */

static int open_in_place(const char *path)
{
    int standard = nor_path_standard_descriptor(path);
    if (standard < 0)
        return open(path, O_WRONLY | O_CLOEXEC);
    fflush(standard == STDOUT_FILENO ? stdout : stderr); /* what was printed before comes first */
    return dup(standard);
}

static int create_temporary(nor_output *output)
{
    for (int attempt = 0; attempt < TEMPORARY_TRIES; attempt++) {
        struct phrase name = nor_phrase(".norsim-%ld-%d.tmp", (long)getpid(), attempt);
        char *path = nor_path_beside(output->target, name.text);
        int descriptor = path ? open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666) : -1;
        if (descriptor >= 0) {
            output->temporary = path;
            return descriptor;
        }
        free(path);
        if (errno != EEXIST)
            break;
    }
    return -1;
}

static int open_replacement(nor_output *output)
{
    output->target = nor_path_follow_links(output->path);
    if (!output->target)
        return -1;
    struct stat old;
    if (stat(output->target, &old) != 0)
        return errno == ENOENT && output->target[0] != '\0' ? create_temporary(output) : -1;
    if (S_ISDIR(old.st_mode)) {
        errno = EISDIR;
        return -1;
    }
    /* A rename would get round a read-only file's protection, and would lose its mode. */
    int descriptor = access(output->target, W_OK) == 0 ? create_temporary(output) : -1;
    if (descriptor >= 0)
        fchmod(descriptor, old.st_mode & 0777);
    return descriptor;
}

bool nor_output_open(nor_output *output, const char *path, nor_failure *failure)
{
    *output = (nor_output){.path = path};
    int descriptor = nor_file_is_stream(path) ? open_in_place(path) : open_replacement(output);
    output->stream = stream_of(descriptor, "wb");
    if (output->stream)
        return true;
    nor_fail_errno(failure, path, "write");
    nor_output_discard(output);
    return false;
}

/* The data must be on the disk before the rename, or a crash could leave an empty file. */
static bool flush_and_close(nor_output *output)
{
    FILE *stream = output->stream;
    if (fflush(stream) != 0 || ferror(stream))
        return false;
    if (output->temporary && fsync(fileno(stream)) != 0 && errno != EINVAL)
        return false;
    output->stream = NULL;
    return fclose(stream) == 0;
}

/* Unlike rename, link never replaces a file. Without hard links, a check must do instead. */
static bool give_name(const nor_output *output)
{
    if (output->must_be_new) {
        if (link(output->temporary, output->target) == 0) {
            unlink(output->temporary);
            return true;
        }
        if (errno == EEXIST || !nor_file_is_missing(output->target))
            return false;
    }
    return rename(output->temporary, output->other_name ? output->other_name : output->target) == 0;
}

/* A crash can undo a rename until its directory is flushed. Some directories cannot be flushed. */
static bool flush_directory_of(const char *path)
{
    char *directory = nor_path_beside(path, ".");
    if (!directory)
        return false;
    int descriptor = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    free(directory);
    if (descriptor < 0)
        return true;
    bool flushed = fsync(descriptor) == 0 || (errno != EIO && errno != ENOSPC);
    close(descriptor);
    return flushed;
}

bool nor_file_rename(const char *from, const char *to)
{
    return rename(from, to) == 0 && flush_directory_of(to);
}

static bool move_into_place(nor_output *output)
{
    if (!output->temporary)
        return true;
    if (!give_name(output))
        return false;
    free(output->temporary);
    output->temporary = NULL;
    return flush_directory_of(output->target);
}

bool nor_output_commit(nor_output *output, nor_failure *failure)
{
    bool done = flush_and_close(output) && move_into_place(output);
    if (!done)
        nor_fail_errno(failure, output->path, "write");
    nor_output_discard(output);
    return done;
}

void nor_output_discard(nor_output *output)
{
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->target);
    *output = (nor_output){0};
}

bool nor_output_check(const char *path, nor_failure *failure)
{
    /* Opening and closing a pipe would end its reader. */
    if (nor_file_is_stream(path))
        return nor_path_standard_descriptor(path) >= 0 || access(path, W_OK) == 0 ||
               nor_fail_errno(failure, path, "write");
    nor_output output;
    if (!nor_output_open(&output, path, failure))
        return false;
    nor_output_discard(&output);
    return true;
}
