#define _GNU_SOURCE /* for locks that also work between threads, and for fopencookie */

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { PAUSE_NS = 10000000, PAUSES_PER_SECOND = 100 };

/* A file system that has no locks must not keep the file from being saved. */
static bool try_lock(int descriptor)
{
    struct flock whole_file = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    return fcntl(descriptor, F_OFD_SETLK, &whole_file) == 0 || (errno != EAGAIN && errno != EACCES);
}

int nor_lock_take(const char *lock_path, const char *guarded_path)
{
    for (int pauses = 0; pauses < NOR_LOCK_WAIT_SECONDS * PAUSES_PER_SECOND; pauses++) {
        int descriptor = open(lock_path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        struct stat guarded;
        if (descriptor < 0)
            return -1;
        if (stat(guarded_path, &guarded) == 0)
            fchmod(descriptor, (guarded.st_mode & 0666) | 0600);
        /* The previous holder may have removed the file since it was opened here. */
        if (try_lock(descriptor) && nor_path_names(lock_path, descriptor))
            return descriptor;
        close(descriptor);
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NS}, NULL);
    }
    errno = ETIMEDOUT;
    return -1;
}

bool nor_lock_write(int descriptor, const char *text)
{
    return ftruncate(descriptor, 0) == 0 && dprintf(descriptor, "%s", text) >= 0 &&
           (fsync(descriptor) == 0 || errno == EINVAL);
}

void nor_lock_release(int descriptor, const char *lock_path)
{
    if (lock_path)
        unlink(lock_path);
    close(descriptor);
}

long nor_process_id(void)
{
    return getpid();
}

/* ---- Files that a forked child must not write ---- */

struct owned_file {
    int descriptor;
    long process;
};

static ssize_t write_owned(void *cookie, const char *bytes, size_t count)
{
    const struct owned_file *file = cookie;
    size_t written = file->process == nor_process_id() ? 0 : count;
    while (written < count) {
        ssize_t step = write(file->descriptor, bytes + written, count - written);
        if (step < 0 && errno != EINTR)
            break;
        written += step < 0 ? 0 : (size_t)step;
    }
    return (ssize_t)written;
}

static int close_owned(void *cookie)
{
    struct owned_file *file = cookie;
    int result = close(file->descriptor);
    free(file);
    return result;
}

FILE *nor_open_for_this_process(const char *path)
{
    struct owned_file *file = malloc(sizeof *file);
    if (!file)
        return NULL;
    *file = (struct owned_file){open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666),
                                nor_process_id()};
    if (file->descriptor < 0) {
        free(file);
        return NULL;
    }
    FILE *stream =
        fopencookie(file, "w", (cookie_io_functions_t){.write = write_owned, .close = close_owned});
    if (!stream)
        close_owned(file);
    return stream;
}
