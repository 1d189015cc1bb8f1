/* The bytes of a recording, unpacked: from a file, standard input, gzip, or a converter's pipe. */
#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

#include "replay/read/read.h"

extern char **environ;

enum { AHEAD_BYTES = 1 << 16, GZIP_WINDOW = 16 + MAX_WBITS };

/* A program that prints a file as text. The path follows its arguments. */
struct converter {
    const char *package;
    const char *arguments[4];
};

static const struct converter converters[] = {
    [NOR_PACKED_FST] = {"gtkwave", {"fst2vcd", "-f"}},
    [NOR_PACKED_SIGROK] = {"sigrok-cli", {"sigrok-cli", "--show", "-i"}},
};

struct nor_stream {
    const char *name;
    int descriptor;
    enum nor_packing packing;
    uint64_t size_bytes; /* 0 for a pipe */
    uint64_t read_bytes;
    pid_t converter;    /* 0 once it has ended */
    FILE *error_output; /* the converter's standard error */
    z_stream zlib;      /* next_in and avail_in are the unused part of `ahead`, packed or not */
    bool inside_gzip;   /* between the header and the end mark of a member */
    unsigned char ahead[AHEAD_BYTES];
};

static ssize_t read_fully(struct nor_stream *stream, void *bytes, size_t count,
                          nor_failure *failure)
{
    size_t done = 0;
    while (done < count) {
        ssize_t got = read(stream->descriptor, (char *)bytes + done, count - done);
        if (got == 0)
            break;
        if (got < 0 && errno != EINTR) {
            nor_fail_errno(failure, stream->name, "read");
            return -1;
        }
        done += got > 0 ? (size_t)got : 0;
    }
    stream->read_bytes += done;
    return (ssize_t)done;
}

static bool read_ahead(struct nor_stream *stream, nor_failure *failure)
{
    ssize_t got = read_fully(stream, stream->ahead, AHEAD_BYTES, failure);
    stream->zlib.next_in = stream->ahead;
    stream->zlib.avail_in = got > 0 ? (uInt)got : 0;
    return got >= 0;
}

/* ---- gzip ---- */

static ssize_t read_gzip(struct nor_stream *stream, char *bytes, size_t count, nor_failure *failure)
{
    z_stream *zlib = &stream->zlib;
    zlib->next_out = (Bytef *)bytes;
    zlib->avail_out = (uInt)count;
    while (zlib->avail_out > 0) {
        if (zlib->avail_in == 0 && !read_ahead(stream, failure))
            return -1;
        int result = inflate(zlib, Z_NO_FLUSH);
        if (result == Z_BUF_ERROR)
            break;
        if (result != Z_OK && result != Z_STREAM_END) {
            nor_fail(failure, stream->name, 0, "the gzip data is damaged: %s",
                     zlib->msg ? zlib->msg : zError(result));
            return -1;
        }
        stream->inside_gzip = result == Z_OK;
        if (result == Z_STREAM_END)
            inflateReset(zlib);
    }
    return (ssize_t)(count - zlib->avail_out);
}

/* ---- Converters ---- */

/* Returns an errno value, or 0. */
static int spawn(struct nor_stream *stream, char *const *arguments)
{
    posix_spawn_file_actions_t actions;
    int ends[2];
    if (pipe(ends) != 0)
        return errno;
    stream->error_output = tmpfile();
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addclose(&actions, ends[0]);
    if (stream->error_output)
        posix_spawn_file_actions_adddup2(&actions, fileno(stream->error_output), STDERR_FILENO);
    pid_t child;
    int error = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    close(stream->descriptor);
    stream->descriptor = ends[0];
    stream->converter = error ? 0 : child;
    return error;
}

static bool run_converter(struct nor_stream *stream, char *const *arguments, nor_failure *failure)
{
    stream->size_bytes = stream->read_bytes = 0;
    stream->zlib.avail_in = 0;
    int error = spawn(stream, arguments);
    return !error || nor_fail(failure, stream->name, 0, "cannot run %s, from the package %s: %s",
                              arguments[0], converters[stream->packing].package, strerror(error));
}

static void stop_converter(struct nor_stream *stream)
{
    if (stream->converter) {
        kill(stream->converter, SIGKILL);
        waitpid(stream->converter, NULL, 0);
    }
    if (stream->error_output)
        fclose(stream->error_output);
    stream->converter = 0;
    stream->error_output = NULL;
}

bool nor_stream_export(struct nor_stream *stream, const char *format, nor_failure *failure)
{
    const char *program = converters[NOR_PACKED_SIGROK].arguments[0];
    const char *arguments[] = {program, "-O", format, "-i", stream->name, NULL};
    stop_converter(stream);
    return run_converter(stream, (char *const *)arguments, failure);
}

static bool start_converter(struct nor_stream *stream, const char *path, nor_failure *failure)
{
    const struct converter *converter = &converters[stream->packing];
    const char *program = converter->arguments[0];
    const char *advice =
        stream->packing == NOR_PACKED_SIGROK
            ? nor_foreign_archive_advice((const char *)stream->ahead, stream->zlib.avail_in)
            : NULL;
    if (advice)
        return nor_fail(failure, stream->name, 0, "%s", advice);
    if (stream->size_bytes == 0 || strcmp(path, "-") == 0)
        return nor_fail(failure, stream->name, 0,
                        "%s cannot read this format from a pipe; name the file itself", program);

    char *arguments[sizeof converter->arguments / sizeof(char *) + 1] = {0};
    size_t count = 0;
    for (; converter->arguments[count]; count++)
        arguments[count] = (char *)converter->arguments[count];
    arguments[count] = (char *)path;
    return run_converter(stream, arguments, failure);
}

/* A failed converter's output can look complete, so its exit status must be checked. */
static bool reap_converter(struct nor_stream *stream, nor_failure *failure)
{
    int status = 0;
    waitpid(stream->converter, &status, 0);
    stream->converter = 0;
    if (WIFEXITED(status) && WEXITSTATUS(status) == 0 && stream->read_bytes > 0)
        return true;

    char first_error[200] = "";
    if (stream->error_output && fseek(stream->error_output, 0, SEEK_SET) == 0 &&
        fgets(first_error, sizeof first_error, stream->error_output))
        first_error[strcspn(first_error, "\n")] = '\0';
    return nor_fail(failure, stream->name, 0, "%s cannot convert it; is it cut off%s?%s%s",
                    converters[stream->packing].arguments[0],
                    stream->packing == NOR_PACKED_FST
                        ? " or damaged"
                        : ", or another tool's archive, which must be exported as CSV",
                    *first_error ? " It says: " : "", first_error);
}

/* ---- The archive of a session ---- */

enum unzipped { UNZIPPED, UNZIP_IS_MISSING, UNZIP_FAILED };

/* unzip takes its archive's name for a pattern, so it is given a descriptor instead. */
static enum unzipped run_unzip(struct nor_stream *stream, const char *flags, const char *members,
                               nor_failure *failure)
{
    int archive = open(stream->name, O_RDONLY), status = 0;
    struct phrase path = nor_phrase("/dev/fd/%d", archive);
    const char *arguments[] = {"unzip", flags, path.text, members, NULL};
    stop_converter(stream);
    stream->read_bytes = 0;
    int error = archive < 0 ? errno : spawn(stream, (char *const *)arguments);
    if (archive >= 0)
        close(archive);
    if (error)
        return UNZIP_IS_MISSING;
    while (read_fully(stream, stream->ahead, AHEAD_BYTES, failure) > 0)
        continue;
    waitpid(stream->converter, &status, 0);
    stream->converter = 0;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0 ? UNZIPPED : UNZIP_FAILED;
}

bool nor_stream_test_archive(struct nor_stream *stream, int64_t *logic_bytes, nor_failure *failure)
{
    enum unzipped result = run_unzip(stream, "-tq", NULL, failure);
    if (result == UNZIPPED)
        result = run_unzip(stream, "-p", "logic-*", failure);
    *logic_bytes = result == UNZIPPED ? (int64_t)stream->read_bytes : -1;
    return result != UNZIP_FAILED ||
           nor_fail(failure, stream->name, 0, "it is damaged; `unzip -t` says where");
}

/* ---- Any stream ---- */

/* The buffer is zero after the bytes of a very short file, so four bytes can always be compared. */
static enum nor_packing packing_of(const unsigned char *bytes, size_t count)
{
    enum { FST_HEADER_BLOCK = 0, FST_PACKED_BLOCK = 254 };
    if (count == 0)
        return NOR_UNPACKED;
    if (bytes[0] == 0x1F && bytes[1] == 0x8B)
        return NOR_PACKED_GZIP;
    if (memcmp(bytes, "PK\3\4", 4) == 0)
        return NOR_PACKED_SIGROK;
    /* The type of an FST block is followed by its length, a big-endian 64-bit number. */
    if ((bytes[0] == FST_HEADER_BLOCK || bytes[0] == FST_PACKED_BLOCK) && !bytes[1] && !bytes[2])
        return NOR_PACKED_FST;
    return NOR_UNPACKED;
}

static bool start(struct nor_stream *stream, const char *path, nor_failure *failure)
{
    struct stat status;
    stream->descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    if (stream->descriptor < 0)
        return nor_fail_errno(failure, stream->name, "open");
    if (fstat(stream->descriptor, &status) == 0 && S_ISREG(status.st_mode))
        stream->size_bytes = (uint64_t)status.st_size;
    if (!read_ahead(stream, failure))
        return false;

    stream->packing = packing_of(stream->ahead, stream->zlib.avail_in);
    if (stream->packing == NOR_PACKED_GZIP)
        return inflateInit2(&stream->zlib, GZIP_WINDOW) == Z_OK ||
               nor_fail(failure, stream->name, 0, "there is no memory to unpack it");
    return stream->packing == NOR_UNPACKED || start_converter(stream, path, failure);
}

struct nor_stream *nor_stream_open(const char *path, const char *name, nor_failure *failure)
{
    struct nor_stream *stream = nor_allocate_zeroed(1, sizeof *stream);
    stream->name = name;
    if (start(stream, path, failure))
        return stream;
    nor_stream_close(stream);
    return NULL;
}

void nor_stream_close(struct nor_stream *stream)
{
    if (!stream)
        return;
    stop_converter(stream);
    if (stream->packing == NOR_PACKED_GZIP)
        inflateEnd(&stream->zlib);
    if (stream->descriptor >= 0)
        close(stream->descriptor);
    free(stream);
}

ssize_t nor_stream_read(struct nor_stream *stream, char *bytes, size_t count, nor_failure *failure)
{
    z_stream *zlib = &stream->zlib;
    if (stream->packing == NOR_PACKED_GZIP)
        return read_gzip(stream, bytes, count, failure);

    size_t early = zlib->avail_in < count ? zlib->avail_in : count;
    memcpy(bytes, zlib->next_in, early);
    zlib->next_in += early;
    zlib->avail_in -= early;
    ssize_t got = read_fully(stream, bytes + early, count - early, failure);
    if (got < 0)
        return -1;
    size_t total = early + (size_t)got;
    if (total < count && stream->converter && !reap_converter(stream, failure))
        return -1;
    return (ssize_t)total;
}

enum nor_packing nor_stream_packing(const struct nor_stream *stream)
{
    return stream->packing;
}

bool nor_stream_was_cut(const struct nor_stream *stream)
{
    return stream->inside_gzip;
}

int nor_stream_percent(const struct nor_stream *stream)
{
    if (stream->size_bytes == 0 || stream->read_bytes > stream->size_bytes)
        return -1;
    return (int)(100 * stream->read_bytes / stream->size_bytes);
}
