#define _GNU_SOURCE

#include "base/system.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static int close_sink(void *cookie)
{
    struct stream_sink *sink = cookie;
    return sink->close(sink);
}

#ifndef __APPLE__

/* ---- Linux ---- */

#include <sched.h>
#include <sys/prctl.h>

#include "base/text.h"

const char *nor_system_library_path_name(void)
{
    return "LD_LIBRARY_PATH";
}

bool nor_system_try_lock(int descriptor)
{
    struct flock whole_file = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    return fcntl(descriptor, F_OFD_SETLK, &whole_file) == 0;
}

/* The lock belongs to the open file description, which a mapping keeps alive. */
void *nor_system_map_lock(int descriptor)
{
    void *mapping = mmap(NULL, 1, PROT_NONE, MAP_SHARED, descriptor, 0);
    return mapping == MAP_FAILED ? NULL : mapping;
}

struct timespec nor_system_modified(const struct stat *status)
{
    return status->st_mtim;
}

static ssize_t write_sink(void *cookie, const char *bytes, size_t count)
{
    struct stream_sink *sink = cookie;
    return sink->write(sink, bytes, count);
}

FILE *nor_system_open_stream(struct stream_sink *sink)
{
    return fopencookie(sink, "w",
                       (cookie_io_functions_t){.write = write_sink, .close = close_sink});
}

char *nor_system_program_path(void)
{
    return realpath("/proc/self/exe", NULL);
}

size_t nor_system_arguments(char *words, size_t room)
{
    FILE *file = fopen("/proc/self/cmdline", "rb");
    if (!file)
        return 0;
    size_t bytes = fread(words, 1, room, file);
    (void)fclose(file);
    return bytes > 0 && bytes < room && !words[bytes - 1] ? bytes : 0;
}

unsigned nor_system_count_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (unsigned)CPU_COUNT(&cores) : 1;
}

int nor_system_take_signal(const sigset_t *signals, long wait_ns)
{
    int number = sigtimedwait(signals, NULL, &(struct timespec){.tv_nsec = wait_ns});
    return number > 0 ? number : 0;
}

void nor_system_die_with_parent(void)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

void nor_system_adopt_orphans(void)
{
    prctl(PR_SET_CHILD_SUBREAPER, 1);
}

pid_t nor_system_find_child(void)
{
    FILE *list = fopen(nor_phrase("/proc/self/task/%ld/children", (long)getpid()).text, "r");
    if (!list)
        return 0;
    char number[24] = "";
    uint64_t child = 0;
    bool found = fscanf(list, "%23s", number) == 1 && nor_text_to_number(number, INT32_MAX, &child);
    fclose(list);
    return found ? (pid_t)child : 0;
}

#else

/* ---- macOS ---- */

#include <crt_externs.h>
#include <mach-o/dyld.h>
#include <sys/file.h>

enum { POLL_NS = 10000000 };

const char *nor_system_library_path_name(void)
{
    return "DYLD_LIBRARY_PATH";
}

bool nor_system_try_lock(int descriptor)
{
    return flock(descriptor, LOCK_EX | LOCK_NB) == 0;
}

void *nor_system_map_lock(int descriptor)
{
    (void)descriptor;
    return NULL;
}

struct timespec nor_system_modified(const struct stat *status)
{
    return status->st_mtimespec;
}

static int write_sink(void *cookie, const char *bytes, int count)
{
    struct stream_sink *sink = cookie;
    return (int)sink->write(sink, bytes, (size_t)count);
}

FILE *nor_system_open_stream(struct stream_sink *sink)
{
    return funopen(sink, NULL, write_sink, NULL, close_sink);
}

char *nor_system_program_path(void)
{
    char path[PATH_MAX];
    uint32_t bytes = sizeof path;
    return _NSGetExecutablePath(path, &bytes) == 0 ? realpath(path, NULL) : NULL;
}

size_t nor_system_arguments(char *words, size_t room)
{
    size_t bytes = 0;
    for (char **word = *_NSGetArgv(); *word; word++) {
        size_t size = strlen(*word) + 1;
        if (size > room - bytes)
            return 0;
        memcpy(words + bytes, *word, size);
        bytes += size;
    }
    return bytes;
}

unsigned nor_system_count_cores(void)
{
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 0 ? (unsigned)cores : 1;
}

/* There is no sigtimedwait, and a blocked SIGCHLD is dropped, so the caller has to poll. */
int nor_system_take_signal(const sigset_t *signals, long wait_ns)
{
    nanosleep(&(struct timespec){.tv_nsec = wait_ns < POLL_NS ? wait_ns : POLL_NS}, NULL);
    sigset_t pending;
    sigpending(&pending);
    int taken = 0;
    for (int number = 1; number < NSIG; number++)
        if (sigismember(&pending, number) && sigismember(signals, number))
            return sigwait(signals, &taken) == 0 ? taken : 0;
    return 0;
}

void nor_system_die_with_parent(void) {}

void nor_system_adopt_orphans(void) {}

pid_t nor_system_find_child(void)
{
    return 0;
}

#endif

/* ---- What depends on the C library ---- */

bool nor_system_gives_constructors_arguments(void)
{
#if defined __GLIBC__ || defined __APPLE__
    return true;
#else
    return false;
#endif
}

#ifdef __GLIBC__
static void store_exit_status(int status, void *place)
{
    *(int *)place = status & UINT8_MAX;
}
#endif

bool nor_system_watch_exit_status(int *status)
{
#ifdef __GLIBC__
    return on_exit(store_exit_status, status) == 0;
#else
    (void)status;
    return true;
#endif
}
