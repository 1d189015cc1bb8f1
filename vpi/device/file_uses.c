/* The files that a run uses, so that no output overwrites another of its inputs or outputs. */
#include "device/device.h"

#include <errno.h>
#include <stdlib.h>

static const char *const role_names[] = {
    [FILE_ROLE_IMAGE] = "image",      [FILE_ROLE_DUMP] = "dump",
    [FILE_ROLE_STATE] = "state file", [FILE_ROLE_TRACE] = "trace",
    [FILE_ROLE_REPORT] = "report",    [FILE_ROLE_STATE_IN] = "state_in file",
    [FILE_ROLE_PART] = "part file",
};

static bool is_shared(enum file_role role)
{
    return role == FILE_ROLE_TRACE || role == FILE_ROLE_REPORT;
}

static bool is_input(enum file_role role)
{
    return role == FILE_ROLE_IMAGE || role == FILE_ROLE_STATE_IN || role == FILE_ROLE_PART;
}

static bool are_side_by_side(struct image_lane one, struct image_lane other)
{
    return one.count == other.count && one.byte_mode == other.byte_mode && one.index != other.index;
}

/*
 * A device may dump over its own image, to keep its contents for the next run. The chips of one bus
 * may share that file, since each replaces only its lane.
 */
static bool can_coexist(const struct file_use *use, const struct run_entry *entry,
                        enum file_role role)
{
    if (use->role == role && (is_input(role) || is_shared(role)))
        return true;
    return (use->owner == entry || are_side_by_side(use->owner->lane, entry->lane)) &&
           use->role <= FILE_ROLE_DUMP && role <= FILE_ROLE_DUMP;
}

static struct file_use *find_conflict(const norsim_run *run, const struct run_entry *entry,
                                      enum file_role role, const char *path)
{
    if (nor_file_is_stream(path))
        return NULL;
    struct file_key key = nor_file_key(path);
    for (struct file_use *use = run->file_uses; use; use = use->next)
        if (nor_file_keys_meet(&use->key, &key) && !can_coexist(use, entry, role) &&
            nor_same_file(use->path, path))
            return use;
    return NULL;
}

bool nor_run_may_use(norsim_run *run, const struct run_entry *entry, enum file_role role,
                     const char *path, struct log *log)
{
    const struct file_use *conflict = find_conflict(run, entry, role, path);
    if (conflict)
        nor_log(log, ID_BAD_OUTPUT, "%.500s cannot be the %s: it is the %s of %.500s%s", path,
                role_names[role], role_names[conflict->role], conflict->owner->name,
                conflict->owner == entry ? ""
                                         : "; give each its own, as +norsim.INSTANCE.KEY=FILE");
    return !conflict;
}

/* ---- Traces and reports ---- */

/* A report is emptied at once, so that a run that is killed cannot leave an old one that passed. */
static bool empty_file(struct file_use *use, nor_failure *failure)
{
    uint32_t size_bytes = 0;
    nor_output output;
    use->replaced = nor_input_open(use->name, &size_bytes, failure);
    return nor_output_open(&output, use->name, failure) && nor_output_commit(&output, failure);
}

/* Undoes the emptying of a file that a later device turns out to use, for example as its image. */
static void restore_original(struct file_use *use, struct log *log)
{
    nor_output output;
    nor_failure failure;
    if (use->in_conflict || !use->replaced)
        return;
    use->in_conflict = true;
    if (nor_output_open(&output, use->path, &failure)) {
        for (int byte = getc(use->replaced); byte != EOF; byte = getc(use->replaced))
            (void)putc(byte, output.stream);
        if (nor_output_commit(&output, &failure))
            return;
    }
    nor_log(log, ID_BAD_OUTPUT, "the old contents are lost: %s", failure.text);
}

/* A stream is line-buffered, so that trace lines do not break into a simulator's own. */
static bool open_trace(struct file_use *use, nor_failure *failure)
{
    nor_output output;
    if (!nor_file_is_stream(use->path)) {
        if (!empty_file(use, failure))
            return false;
        use->trace = nor_open_for_this_process(use->path);
        return use->trace || nor_fail_errno(failure, use->name, "write");
    }
    if (!nor_output_open(&output, use->path, failure))
        return false;
    use->trace = output.stream;
    (void)setvbuf(use->trace, NULL, _IOLBF, BUFSIZ);
    return true;
}

/* ---- The list of uses ---- */

static bool prepare(struct file_use *use, nor_failure *failure)
{
    if (use->role == FILE_ROLE_TRACE)
        return open_trace(use, failure);
    if (use->role == FILE_ROLE_REPORT && !nor_file_is_stream(use->path))
        return empty_file(use, failure);
    return is_input(use->role) || nor_output_check(use->name, failure);
}

static struct file_use *add_use(norsim_run *run, const struct run_entry *entry, enum file_role role,
                                const char *path, struct log *log)
{
    struct file_use *use = malloc(sizeof *use);
    char *name = nor_text_copy(path);
    char *absolute = nor_path_absolute(path);
    if (use && name && absolute) {
        *use = (struct file_use){.next = run->file_uses,
                                 .name = name,
                                 .path = absolute,
                                 .key = nor_file_key(absolute),
                                 .process = nor_process_id(),
                                 .role = role,
                                 .owner = entry};
        return run->file_uses = use;
    }
    nor_failure failure;
    nor_fail_errno(&failure, path, "find the working directory");
    if (absolute || errno == ENOMEM)
        nor_log(log, ID_OUT_OF_MEMORY, "there is no memory for a file name");
    else
        nor_log(log, ID_BAD_OUTPUT, "%s %s", role_names[role], failure.text);
    free(use);
    free(name);
    free(absolute);
    return NULL;
}

static void drop_latest_use(norsim_run *run)
{
    struct file_use *use = run->file_uses;
    run->file_uses = use->next;
    if (use->replaced)
        (void)fclose(use->replaced);
    free(use->name);
    free(use->path);
    free(use);
}

static const struct file_use *find_shared(const norsim_run *run, enum file_role role,
                                          const char *path)
{
    struct file_key key = nor_file_key(path);
    for (const struct file_use *use = run->file_uses; use; use = use->next)
        if (use->role == role && nor_file_keys_meet(&use->key, &key) &&
            nor_same_file(use->path, path))
            return use;
    return NULL;
}

const struct file_use *nor_run_use_file(norsim_run *run, const struct run_entry *entry,
                                        enum file_role role, const char *path, struct log *log)
{
    const struct file_use *shared = is_shared(role) ? find_shared(run, role, path) : NULL;
    if (shared)
        return shared;
    if (!nor_run_may_use(run, entry, role, path, log)) {
        if (!is_shared(role))
            restore_original(find_conflict(run, entry, role, path), log);
        /* The refused use is recorded too, so that the earlier user also leaves the file alone. */
        struct file_use *refused = add_use(run, entry, role, path, log);
        if (refused)
            refused->in_conflict = true;
        return NULL;
    }

    struct file_use *use = add_use(run, entry, role, path, log);
    nor_failure failure;
    if (!use)
        return NULL;
    if (prepare(use, &failure)) {
        if (is_shared(role)) /* it has just been replaced */
            use->key = nor_file_key(use->path);
        return use;
    }
    nor_log(log, ID_BAD_OUTPUT, "%s %s", role_names[role], failure.text);
    drop_latest_use(run);
    return NULL;
}

bool nor_file_use_is_inherited(const struct file_use *use)
{
    return use && use->process != nor_process_id();
}

void nor_run_close_traces(norsim_run *run)
{
    for (struct file_use *use = run->file_uses; use; use = use->next) {
        if (!use->trace)
            continue;
        bool had_error = ferror(use->trace);
        if (fclose(use->trace) != 0 || had_error)
            nor_log(&run->log, ID_BAD_OUTPUT, "trace %.500s: not all of it could be written",
                    use->name);
        use->trace = NULL;
    }
}

void nor_run_free_file_uses(norsim_run *run)
{
    while (run->file_uses)
        drop_latest_use(run);
}
