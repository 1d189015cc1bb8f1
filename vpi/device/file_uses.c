/*
 * The files that a run uses, so that no output overwrites another of its inputs or outputs.
 *
 * A new use is looked up among the earlier ones as they were when they were indexed. A name can
 * come to mean another file, for example if a link is changed, so the index is refreshed and the
 * check is made again before a file is written.
 */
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

/* A use that is about to be made, or made again. */
struct request {
    const struct run_entry *entry;
    enum file_role role;
    const struct file_use *accepted; /* NULL unless this is the second check of an accepted use */
};

/*
 * A device may dump over its own image, to keep its contents for the next run. The chips of one bus
 * may share that file, since each replaces only its lane.
 */
static bool conflicts(const void *item, const void *context)
{
    const struct file_use *use = item;
    const struct request *request = context;
    if (request->accepted && (use == request->accepted || use->in_conflict))
        return false;
    return use->role > FILE_ROLE_DUMP || request->role > FILE_ROLE_DUMP ||
           (use->owner != request->entry &&
            !are_side_by_side(use->owner->lane, request->entry->lane));
}

static struct file_use *find_conflict(const norsim_run *run, struct request request,
                                      const char *path)
{
    if (nor_file_is_stream(path))
        return NULL;
    struct file_key key = nor_file_key(path);
    struct file_use *latest = NULL;
    for (enum file_role role = 0; role < FILE_ROLE_COUNT; role++) {
        if (role == request.role && (is_input(role) || is_shared(role)))
            continue;
        struct file_use *use = nor_file_index_find(&run->files[role], &key, conflicts, &request);
        if (use && (!latest || use->number > latest->number))
            latest = use;
    }
    return latest;
}

static void report_conflict(struct request request, const char *path,
                            const struct file_use *conflict, struct log *log)
{
    nor_log(log, ID_BAD_OUTPUT, "%.500s cannot be the %s: it is the %s of %.500s%s", path,
            role_names[request.role], role_names[conflict->role], conflict->owner->name,
            conflict->owner == request.entry ? ""
                                             : "; give each its own, as +norsim.INSTANCE.KEY=FILE");
}

/* ---- The check before a file is written ---- */

static void refresh_all(norsim_run *run)
{
    for (enum file_role role = 0; role < FILE_ROLE_COUNT; role++)
        nor_file_index_refresh(&run->files[role]);
}

/* Devices that end together write one after another, so one refresh serves them all. */
bool nor_run_may_dump(norsim_device *device, const char *path)
{
    norsim_run *run = device->run;
    bool is_ending = run->saves_together && device->finished && !run->finished;
    if (!is_ending || !run->was_refreshed_for_end)
        refresh_all(run);
    run->was_refreshed_for_end = is_ending;
    struct request request = {device->entry, FILE_ROLE_DUMP, NULL};
    const struct file_use *conflict = find_conflict(run, request, path);
    if (conflict)
        report_conflict(request, path, conflict, &device->log);
    return !conflict;
}

/*
 * Only inputs need a refresh: the other outputs check for themselves, and a state file is replaced
 * only if it holds what was loaded from it. One refresh serves until the run gets another file.
 */
bool nor_run_may_save(norsim_run *run, const struct file_use *state, nor_failure *failure)
{
    for (enum file_role role = 0; role < FILE_ROLE_COUNT; role++)
        if (is_input(role) && run->inputs_refreshed_at != run->file_uses)
            nor_file_index_refresh(&run->files[role]);
    run->inputs_refreshed_at = run->file_uses;
    const struct file_use *conflict =
        find_conflict(run, (struct request){state->owner, state->role, state}, state->path);
    return !conflict || nor_fail(failure, state->path, 0, "it has become the %s of %.500s",
                                 role_names[conflict->role], conflict->owner->name);
}

void nor_run_check_reports(norsim_run *run)
{
    if (run->files[FILE_ROLE_REPORT].count > 0)
        refresh_all(run);
    for (struct file_use *use = run->file_uses; use; use = use->next) {
        if (use->role != FILE_ROLE_REPORT || use->in_conflict || nor_file_use_is_inherited(use))
            continue;
        struct request request = {use->owner, use->role, use};
        const struct file_use *conflict = find_conflict(run, request, use->path);
        if (conflict)
            report_conflict(request, use->name, conflict, &run->log);
        use->in_conflict = conflict != NULL;
    }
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
    bool has_room = absolute && nor_file_index_reserve(&run->files[role]);
    if (use && name && has_room) {
        *use = (struct file_use){.next = run->file_uses,
                                 .name = name,
                                 .path = absolute,
                                 .number = run->file_uses ? run->file_uses->number + 1 : 0,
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

/* A trace or a report is emptied at once, so a new one is checked against a refreshed index. */
static const struct file_use *find_shared(norsim_run *run, enum file_role role, const char *path)
{
    struct file_key key = nor_file_key(path);
    const struct file_use *use = nor_file_index_find(&run->files[role], &key, NULL, NULL);
    if (use)
        return use;
    refresh_all(run);
    return nor_file_index_find(&run->files[role], &key, NULL, NULL);
}

const struct file_use *nor_run_use_file(norsim_run *run, const struct run_entry *entry,
                                        enum file_role role, const char *path, struct log *log)
{
    const struct file_use *shared = is_shared(role) ? find_shared(run, role, path) : NULL;
    if (shared)
        return shared;
    struct request request = {entry, role, NULL};
    struct file_use *conflict = find_conflict(run, request, path);
    if (conflict)
        report_conflict(request, path, conflict, log);
    if (conflict && !is_shared(role))
        restore_original(conflict, log);

    struct file_use *use = add_use(run, entry, role, path, log);
    nor_failure failure;
    if (!use)
        return NULL;
    /* A refused use is recorded too, so that the earlier user also leaves the file alone. */
    use->in_conflict = conflict != NULL;
    if (conflict || prepare(use, &failure)) {
        nor_file_index_add(&run->files[role], nor_file_key(use->path), use);
        run->was_refreshed_for_end = false;
        return conflict ? NULL : use;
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
    for (enum file_role role = 0; role < FILE_ROLE_COUNT; role++)
        nor_file_index_free(&run->files[role]);
}
