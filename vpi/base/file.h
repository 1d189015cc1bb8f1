/* What every reader and writer of files shares: failures, opening, safe replacement and locks. */
#ifndef NOR_BASE_FILE_H
#define NOR_BASE_FILE_H

#include "base/path.h"

#include <stdint.h>
#include <stdio.h>

#define NOR_FAILURE_BYTES 1024

/* "path:line: cause". The path is as the user gave it, so escape the text before showing it. */
typedef struct nor_failure {
    char text[NOR_FAILURE_BYTES];
} nor_failure;

/* Fills in `failure` and returns false. Line 0 means the file as a whole. */
bool nor_fail(nor_failure *failure, const char *path, uint32_t line, const char *format, ...)
    NOR_PRINTF(4, 5);

/* As nor_fail, with the cause "cannot <verb>: " and the text of errno. */
bool nor_fail_errno(nor_failure *failure, const char *path, const char *verb);

/* The limit of nor_input_open. */
#define NOR_INPUT_LIMIT_BYTES (UINT32_C(256) << 20)

/* Opens a regular file within the limit, and never waits on a pipe. Failure also sets errno. */
FILE *nor_input_open(const char *path, uint32_t *size_bytes, nor_failure *failure);
FILE *nor_input_open_up_to(const char *path, uint32_t limit_bytes, uint32_t *size_bytes,
                           nor_failure *failure);

/*
 * A file being written. The text goes to a temporary beside the target, which takes the target's
 * place only once it is complete. A symbolic link is followed and kept.
 */
typedef struct nor_output {
    FILE *stream; /* writes need no check of their own: nor_output_commit finds any that failed */
    const char *path;
    char *target;
    char *temporary;        /* NULL when written in place */
    const char *other_name; /* set it to commit under this name, in the target's directory */
    bool must_be_new;       /* set it to make the commit fail if the target exists by then */
} nor_output;

/* `path` must outlive the output. After success, call commit or discard exactly once. */
bool nor_output_open(nor_output *output, const char *path, nor_failure *failure);

/* On failure the old file is whole and the temporary is gone. */
bool nor_output_commit(nor_output *output, nor_failure *failure);
void nor_output_discard(nor_output *output);

/* Renames a file, and flushes its directory so that a crash cannot undo that. */
bool nor_file_rename(const char *from, const char *to);

/* Whether nor_output_open would succeed now. Changes no file and leaves none behind. */
bool nor_output_check(const char *path, nor_failure *failure);

/* ---- lock.c: keeping other processes, and our own forked children, away from a file ---- */

struct lock {
    bool is_held;
    int descriptor;
    void *mapping; /* holds the lock in place of the descriptor, when those are running out */
};

/*
 * Creates the lock file if need be, with the permissions of the file that it guards, and waits for
 * its lock. Returns false with errno set: ETIMEDOUT after NOR_LOCK_WAIT_SECONDS.
 */
bool nor_lock_take(struct lock *lock, const char *lock_path, const char *guarded_path);

enum { NOR_LOCK_WAIT_SECONDS = 60 };

/* Replaces the text of a lock file, and flushes it to the disk. */
bool nor_lock_write(const struct lock *lock, const char *lock_path, const char *text);

/* Also removes the lock file, unless `lock_path` is NULL. */
void nor_lock_release(struct lock *lock, const char *lock_path);

/* Tells a forked child from its parent. */
long nor_process_id(void);

/* As fopen with "w", but a forked child never writes its copy of the buffer. */
FILE *nor_open_for_this_process(const char *path);

#endif
