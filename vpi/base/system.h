/* What Linux and macOS do in different ways. vpi/install/system.mk is the same for the build. */
#ifndef NOR_BASE_SYSTEM_H
#define NOR_BASE_SYSTEM_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/select.h> /* has sigset_t in plain C11 too */
#include <sys/types.h>
#include <time.h>

/* The variable that names further folders for dlopen. */
const char *nor_system_library_path_name(void);

/* ---- Files ---- */

/* Locks a whole file against other processes and threads, without waiting. False sets errno. */
bool nor_system_try_lock(int descriptor);

/*
 * Maps one byte of a locked file, so that the lock outlasts the descriptor and ends with munmap.
 * NULL if that cannot be done, as on macOS.
 */
void *nor_system_map_lock(int descriptor);

struct stat;
struct timespec nor_system_modified(const struct stat *status);

/* A stream for writing, which hands its bytes to these functions. It must outlive the stream. */
struct stream_sink {
    ssize_t (*write)(struct stream_sink *sink, const char *bytes, size_t count);
    int (*close)(struct stream_sink *sink);
};

FILE *nor_system_open_stream(struct stream_sink *sink);

/* ---- This process ---- */

/* The running program's file, with all links resolved, or NULL with errno set. Free the result. */
char *nor_system_program_path(void);

/* Copies its arguments, each with its NUL. Returns the bytes, or 0 if they do not fit. */
size_t nor_system_arguments(char *words, size_t room);

/* How many processors this process may use. */
unsigned nor_system_count_cores(void);

/* Whether a constructor in a shared library is given the arguments of main. */
bool nor_system_gives_constructors_arguments(void);

/* Has exit store its status there, where the C library can do that. False when out of memory. */
bool nor_system_watch_exit_status(int *status);

/* Takes one of these blocked signals. Returns 0 after the time given, or sooner. */
int nor_system_take_signal(const sigset_t *signals, long wait_ns);

/* ---- Children. On macOS these do nothing, so only a process group can be ended ---- */

void nor_system_die_with_parent(void);

/* Makes this process the parent of any descendant whose own parent has gone. */
void nor_system_adopt_orphans(void);

/* Any child of this process, or 0. */
pid_t nor_system_find_child(void);

#endif
