#define _POSIX_C_SOURCE 200809L

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/system.h"

enum { PAUSE_NS = 10000000, PAUSES_PER_SECOND = 100 };

/* A file system that has no locks must not keep the file from being saved. */
static bool try_lock(int descriptor)
{
    return nor_system_try_lock(descriptor) || (errno != EAGAIN && errno != EACCES);
}

/*
 * A save holds a lock for each of its files, which may be more than a process can have open. A lock
 * keeps its descriptor while it can, because on SMB no other descriptor may write a locked file.
 */
static struct lock hold(int descriptor)
{
    long limit = sysconf(_SC_OPEN_MAX);
    void *mapping = limit > 0 && descriptor > limit / 2 ? nor_system_map_lock(descriptor) : NULL;
    if (mapping)
        close(descriptor);
    return (struct lock){true, mapping ? -1 : descriptor, mapping};
}

bool nor_lock_take(struct lock *lock, const char *lock_path, const char *guarded_path)
{
    for (int pauses = 0; pauses < NOR_LOCK_WAIT_SECONDS * PAUSES_PER_SECOND; pauses++) {
        int descriptor = open(lock_path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        struct stat guarded;
        if (descriptor < 0)
            return false;
        if (stat(guarded_path, &guarded) == 0)
            fchmod(descriptor, (guarded.st_mode & 0666) | 0600);
        /* The previous holder may have removed the file since it was opened here. */
        if (try_lock(descriptor) && nor_path_names(lock_path, descriptor)) {
            *lock = hold(descriptor);
            return true;
        }
        close(descriptor);
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NS}, NULL);
    }
    errno = ETIMEDOUT;
    return false;
}

bool nor_lock_write(const struct lock *lock, const char *lock_path, const char *text)
{
    int descriptor =
        lock->mapping ? open(lock_path, O_WRONLY | O_NOFOLLOW | O_CLOEXEC) : lock->descriptor;
    if (descriptor < 0)
        return false;
    bool is_written = ftruncate(descriptor, 0) == 0 && dprintf(descriptor, "%s", text) >= 0 &&
                      (fsync(descriptor) == 0 || errno == EINVAL);
    if (lock->mapping)
        close(descriptor);
    return is_written;
}

void nor_lock_release(struct lock *lock, const char *lock_path)
{
    if (lock_path)
        unlink(lock_path);
    if (lock->mapping)
        munmap(lock->mapping, 1);
    else
        close(lock->descriptor);
    lock->is_held = false;
}

long nor_process_id(void)
{
    return getpid();
}

/* ---- Files that a forked child must not write ---- */

struct owned_file {
    struct stream_sink sink; /* first, so that a pointer to it is one to the file */
    int descriptor;
    long process;
};

static ssize_t write_owned(struct stream_sink *sink, const char *bytes, size_t count)
{
    const struct owned_file *file = (struct owned_file *)sink;
    size_t written = file->process == nor_process_id() ? 0 : count;
    while (written < count) {
        ssize_t step = write(file->descriptor, bytes + written, count - written);
        if (step < 0 && errno != EINTR)
            break;
        written += step < 0 ? 0 : (size_t)step;
    }
    return (ssize_t)written;
}

static int close_owned(struct stream_sink *sink)
{
    struct owned_file *file = (struct owned_file *)sink;
    int result = close(file->descriptor);
    free(file);
    return result;
}

FILE *nor_open_for_this_process(const char *path)
{
    struct owned_file *file = malloc(sizeof *file);
    if (!file)
        return NULL;
    *file = (struct owned_file){{write_owned, close_owned},
                                open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666),
                                nor_process_id()};
    if (file->descriptor < 0) {
        free(file);
        return NULL;
    }
    FILE *stream = nor_system_open_stream(&file->sink);
    if (!stream)
        close_owned(&file->sink);
    return stream;
}
