/*
 * The `sandbox` option, under which `norsim sweep` runs a bench. It does two things that a plusarg
 * of the bench cannot undo.
 *
 * It keeps the run away from the user's files. State files and dumps go to the sandbox's folder,
 * and a later load finds them there, so a flow of several simulations still works. No trace is
 * written, and each run of a process puts a report of its own in the folder.
 *
 * It also adds to that report what a sweep must know of the run: the operations that the chip saw,
 * and the options from NORSIM_OPTIONS that the bench has overridden.
 */
#include "device/device.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* ---- Options that the bench overrides ---- */

/* Faults add up, so a later one overrides nothing. An option with a path beats one without. */
static bool is_overridden(const struct sandbox *sandbox, const struct assignment *later)
{
    const char *asked = nor_assignments_find(&sandbox->asked, later->key, NULL);
    return asked && (later->source != FROM_ENVIRONMENT || later->instance) &&
           !nor_text_same(later->key, "inject") &&
           !nor_text_same(asked, later->value ? later->value : "");
}

static void note_override(struct sandbox *sandbox, const struct assignment *later)
{
    char *keys = sandbox->facts.overridden;
    struct phrase key = nor_phrase(" %s ", later->key);
    for (char *letter = key.text; *letter; letter++)
        *letter = (char)nor_lower(*letter);
    if (is_overridden(sandbox, later) && !strstr(keys, key.text))
        nor_text_append(keys, sizeof sandbox->facts.overridden, "%s", key.text + (*keys != '\0'));
}

void nor_sandbox_note_overrides(struct sandbox *sandbox, const struct assignments *later)
{
    for (size_t i = 0; sandbox->folder && i < later->count; i++)
        note_override(sandbox, &later->list[i]);
}

bool nor_sandbox_open(struct sandbox *sandbox, const struct assignments *given)
{
    const char *folder = nor_assignments_find(given, "sandbox", NULL);
    if (!folder)
        return true;
    sandbox->folder = nor_path_absolute(folder);
    for (const struct assignment *at = given->list; at < given->list + given->count; at++) {
        note_override(sandbox, at);
        if (at->source == FROM_ENVIRONMENT && !nor_assignments_add_copy(&sandbox->asked, at))
            return false;
    }
    return sandbox->folder != NULL;
}

void nor_sandbox_free(struct sandbox *sandbox)
{
    free(sandbox->folder);
    nor_assignments_free(&sandbox->asked);
}

/* ---- Operations ---- */

static struct report_operations *operations_of(struct sandbox *sandbox, enum operation_kind kind)
{
    static const char *const names[] = {
        [OPERATION_PROGRAM] = "program",
        [OPERATION_BUFFER_PROGRAM] = "buffer program",
        [OPERATION_OTP_PROGRAM] = "one-time program",
        [OPERATION_PROTECT] = "protect",
        [OPERATION_UNPROTECT] = "unprotect",
        [OPERATION_FACTORY_SETUP] = "factory setup",
        [OPERATION_BLANK_CHECK] = "blank check",
        [OPERATION_SECTOR_ERASE] = "sector erase",
        [OPERATION_BLOCK_ERASE] = "block erase",
        [OPERATION_CHIP_ERASE] = "chip erase",
    };
    _Static_assert(sizeof names / sizeof *names <= REPORT_OPERATION_KINDS, "a row for each kind");
    struct report_operations *operations = &sandbox->facts.operations[kind];
    operations->name = names[kind];
    operations->is_erase = nor_is_erase(kind);
    return operations;
}

static void note_start(struct sandbox *sandbox, const struct operation_info *operation)
{
    bool erases = nor_is_erase(operation->kind);
    operations_of(sandbox, operation->kind)->count++;
    sandbox->number_in_die[operation->die][erases] =
        nor_chip_takes_faults(sandbox->chip, operation) ? ++sandbox->started[erases] : 0;
}

static void note_end(struct sandbox *sandbox, const struct event *event)
{
    const struct operation_info *operation = event->operation;
    struct report_operations *operations = operations_of(sandbox, operation->kind);
    operations->busy_ps += event->origin.time_ps - operation->started_ps;
    operations->allowed_ps =
        nor_earlier(operations->allowed_ps + operation->allowed_ps, NOR_END_OF_TIME);
    operations->speedup = operation->speedup;
    if (event->kind != EVENT_OPERATION_ENDED || operations->first.nth || !operation->byte_count)
        return;
    operations->first.nth = sandbox->number_in_die[operation->die][operations->is_erase];
    operations->first.started_ps = operation->started_ps;
    operations->first.allowed_ps = operation->allowed_ps;
    operations->first.maximum_ps = operation->maximum_ps;
}

static void on_event(void *context, const struct event *event)
{
    if (event->kind == EVENT_OPERATION_STARTED)
        note_start(context, event->operation);
    else if (event->kind == EVENT_OPERATION_ENDED || event->kind == EVENT_OPERATION_FAILED ||
             event->kind == EVENT_OPERATION_INTERRUPTED)
        note_end(context, event);
}

void nor_sandbox_watch(struct sandbox *sandbox, struct chip *chip)
{
    if (!sandbox->folder)
        return;
    sandbox->chip = chip;
    sandbox->listener = (struct listener){on_event, .context = sandbox};
    nor_chip_listen(chip, &sandbox->listener);
}

/* ---- Files ---- */

bool nor_sandbox_holds(const struct sandbox *sandbox, const char *path)
{
    size_t length = strlen(sandbox->folder);
    return strncmp(path, sandbox->folder, length) == 0 && path[length] == '/';
}

char *nor_sandbox_name_report(const struct sandbox *sandbox)
{
    struct timespec now = {0};
    (void)timespec_get(&now, TIME_UTC);
    return nor_path_printf("%s/" NOR_SANDBOX_REPORT_PREFIX "%jd%09ld-%ld.json", sandbox->folder,
                           (intmax_t)now.tv_sec, now.tv_nsec, nor_process_id());
}

/* The name keeps its extension, which gives a dump its format. The number stands for its path. */
static char *name_stand_in(const struct sandbox *sandbox, const char *path)
{
    char *whole = nor_path_canonical(path);
    const char *name = whole ? strrchr(whole, '/') + 1 : NULL;
    char *stand_in = name ? nor_path_printf("%s/%08" PRIx32 "-%s", sandbox->folder,
                                            (uint32_t)nor_seed_for_name(0, whole), name)
                          : NULL;
    free(whole);
    return stand_in;
}

static bool copy_if_there(const char *from, const char *to, nor_failure *failure)
{
    uint32_t size_bytes = 0;
    nor_output output;
    if (nor_file_is_missing(from))
        return true;
    FILE *input = nor_input_open_up_to(from, UINT32_MAX, &size_bytes, failure);
    bool is_open = input && nor_output_open(&output, to, failure);
    char block[BUFSIZ];
    for (size_t count = 0; is_open && (count = fread(block, 1, sizeof block, input)) > 0;)
        (void)fwrite(block, 1, count, output.stream);
    if (input)
        (void)fclose(input);
    return is_open && nor_output_commit(&output, failure);
}

char *nor_sandbox_path(struct sandbox *sandbox, const char *path, enum file_access access,
                       struct log *log)
{
    bool is_diverted = sandbox->folder && *path && !nor_file_is_stream(path);
    char *used = is_diverted ? name_stand_in(sandbox, path) : nor_text_copy(path);
    nor_failure failure;
    if (used && is_diverted && access == ACCESS_READ && !nor_file_exists(used)) {
        free(used);
        used = nor_text_copy(path);
    }
    if (!used)
        nor_log(log, ID_OUT_OF_MEMORY, "there is no memory for a file name");
    if (!used || !is_diverted)
        return used;
    sandbox->facts.has_dump |= access == ACCESS_WRITE;
    sandbox->facts.has_state |= access == ACCESS_UPDATE;
    if (access != ACCESS_UPDATE || nor_file_exists(used) || copy_if_there(path, used, &failure))
        return used;
    nor_log(log, ID_BAD_STATE, "%s", failure.text);
    free(used);
    return NULL;
}
