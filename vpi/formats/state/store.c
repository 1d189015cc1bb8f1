/*
 * Replacing several state files as one, although a rename moves only one file.
 *
 * A run holds FILE.norsim-lock for each file while it saves. The first file to be written is the
 * primary. Each other file gets its new contents as FILE.norsim-new, and its lock file records the
 * primary's name and new identity. The primary is then replaced by an ordinary rename, which
 * commits the save. Last, the other files are renamed into place.
 *
 * If the run is killed, whoever next opens or locks a file finds its FILE.norsim-new, and looks at
 * the primary. If the primary has the recorded identity, the save was committed and the rename is
 * made now. Otherwise the pending file is removed. Each file is recovered by itself, so the files
 * may lie in different folders and be opened in any order.
 */
#include "formats/state/format.h"

#include "base/file_index.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { RECORD_BYTES = 2 * 4096 };

/* Room for the state of the largest part, with all its marks. */
#define LIMIT_BYTES (UINT32_C(320) << 20)

/* A missing file leaves the stream NULL, and is no failure. */
static bool open_if_present(const char *path, FILE **stream, nor_failure *failure)
{
    uint32_t size_bytes = 0;
    *stream = nor_input_open_up_to(path, LIMIT_BYTES, &size_bytes, failure);
    return *stream || errno == ENOENT;
}

static bool identify(struct stored_state *file, nor_failure *failure)
{
    bool good = open_if_present(file->path, &file->stream, failure);
    file->exists = file->stream != NULL;
    if (file->exists) {
        good = nor_state_read(file, NULL, failure);
        fclose(file->stream);
    }
    return good;
}

/* ---- Recovery ---- */

/* The record is the digest, the id of the set and the name of the primary, with spaces between. */
static bool was_committed(const struct stored_state *file, bool *committed, nor_failure *failure)
{
    char record[RECORD_BYTES] = "";
    FILE *stream = NULL;
    if (!open_if_present(file->lock_path, &stream, failure))
        return false;
    if (stream) {
        record[fread(record, 1, sizeof record - 1, stream)] = '\0';
        fclose(stream);
    }
    char *rest = NULL;
    uint64_t digest = strtoull(record, &rest, 16);
    uint64_t id = strtoull(rest, &rest, 16);
    if (*rest != ' ')
        return true;
    char *path = nor_path_beside(file->target, rest + 1);
    struct stored_state primary = {.path = path};
    bool good = path ? identify(&primary, failure) : nor_fail_errno(failure, file->path, "open");
    *committed = primary.exists && primary.found.digest == digest && primary.found.set.id == id;
    free(path);
    return good;
}

/* Completes or undoes a save. Sets `committed` if the pending file holds the present state. */
static bool recover(const struct stored_state *file, bool *committed, nor_failure *failure)
{
    if (!*committed && !was_committed(file, committed, failure))
        return false;
    if (!file->lock.is_held)
        return true;
    return (*committed ? nor_file_rename(file->pending_path, file->target)
                       : remove(file->pending_path) == 0) ||
           nor_fail_errno(failure, file->path, "finish saving it");
}

/* ---- Locks ---- */

/* Where no lock file can be made, as in a read-only folder, the run goes on without one. */
static bool take_lock(struct file_index *taken, struct stored_state *file, nor_failure *failure)
{
    struct file_key key = nor_file_key(file->lock_path);
    if (nor_file_index_find(taken, &key, NULL, NULL))
        return true;
    if (!nor_file_index_reserve(taken))
        return nor_fail_errno(failure, file->path, "lock");
    nor_file_index_add(taken, key, file);
    return nor_lock_take(&file->lock, file->lock_path, file->target) || errno != ETIMEDOUT ||
           nor_fail(failure, file->path, 0, "another process has held its lock for %d s",
                    NOR_LOCK_WAIT_SECONDS);
}

/*
 * Locks and recovers a file, and returns the name that holds its present state, or NULL on failure.
 * A single file is always whole, so its readers need the lock only for a recovery.
 */
static const char *acquire(struct file_index *taken, struct stored_state *file, bool must_lock,
                           nor_failure *failure)
{
    file->lock = (struct lock){0};
    file->target = nor_path_follow_links(file->path);
    file->lock_path = file->target ? nor_path_printf("%s.norsim-lock", file->target) : NULL;
    file->pending_path = file->lock_path ? nor_path_printf("%s.norsim-new", file->target) : NULL;
    if (!file->pending_path) {
        nor_fail_errno(failure, file->path, "open");
        return NULL;
    }
    bool committed = false;
    if (((must_lock || nor_file_exists(file->pending_path)) && !take_lock(taken, file, failure)) ||
        (nor_file_exists(file->pending_path) && !recover(file, &committed, failure)))
        return NULL;
    return committed && !file->lock.is_held ? file->pending_path : file->path;
}

bool nor_state_lock(struct stored_state *files, nor_failure *failure)
{
    struct file_index taken = {0};
    bool good = true;
    for (struct stored_state *file = files; file && good; file = file->next)
        good = acquire(&taken, file, true, failure) && identify(file, failure);
    nor_file_index_free(&taken);
    return good;
}

/* A lock file stays for as long as a pending file needs its record. */
void nor_state_unlock(struct stored_state *files)
{
    for (struct stored_state *file = files; file; file = file->next) {
        if (file->target && file->lock.is_held)
            nor_lock_release(&file->lock,
                             nor_file_exists(file->pending_path) ? NULL : file->lock_path);
        free(file->target);
        free(file->lock_path);
        free(file->pending_path);
        file->target = file->lock_path = file->pending_path = NULL;
    }
}

/* The locks are released before the reading starts, so that readers hardly wait for each other. */
bool nor_state_open(struct stored_state *files, nor_failure *failure)
{
    struct file_index taken = {0};
    bool good = true;
    for (struct stored_state *file = files; file && good; file = file->next) {
        const char *path = acquire(&taken, file, files->next != NULL, failure);
        good = path && open_if_present(path, &file->stream, failure);
    }
    nor_file_index_free(&taken);
    nor_state_unlock(files);
    return good;
}

/* ---- Saving ---- */

/* A primary in the same folder is recorded by its last name, so that the folder may be moved. */
static bool write_record(const struct stored_state *file, const struct stored_state *primary,
                         nor_failure *failure)
{
    const char *name = nor_path_last_name(primary->target);
    size_t folder_length = (size_t)(name - primary->target);
    if (strncmp(file->target, primary->target, folder_length) != 0 ||
        strchr(file->target + folder_length, '/'))
        name = primary->target;
    char record[RECORD_BYTES];
    snprintf(record, sizeof record, "%016" PRIX64 " %016" PRIX64 " %s", primary->wanted.digest,
             primary->wanted.set.id, name);
    if (!file->lock.is_held)
        return nor_fail(failure, file->lock_path, 0, "cannot create this lock file");
    return nor_lock_write(&file->lock, file->lock_path, record) ||
           nor_fail_errno(failure, file->path, "write");
}

static bool write_file(const struct stored_state *file, bool is_primary, nor_failure *failure)
{
    nor_output output;
    if (!nor_output_open(&output, file->path, failure))
        return false;
    output.must_be_new = is_primary && !file->exists;
    output.other_name = is_primary ? NULL : file->pending_path;
    nor_state_write(output.stream, file->source, file->wanted.set);
    return nor_output_commit(&output, failure);
}

bool nor_state_commit(struct stored_state *files, nor_failure *failure)
{
    struct stored_state *primary = files;
    while (primary && !primary->source)
        primary = primary->next;
    if (!primary)
        return true;
    bool written = true;
    for (const struct stored_state *file = primary->next; file && written; file = file->next)
        if (file->source)
            written = write_record(file, primary, failure) && write_file(file, false, failure);
    written = written && write_file(primary, true, failure);

    bool good = written;
    for (const struct stored_state *file = primary->next; file; file = file->next) {
        nor_failure later_failure;
        bool committed = written;
        if (nor_file_exists(file->pending_path))
            good &= recover(file, &committed, good ? failure : &later_failure);
    }
    return good;
}
