/* A run: the options from outside and the list of devices of one simulation. */
#include "device/device.h"

#include "device/adapter.h"

#include <stdlib.h>
#include <string.h>

static void on_first_fatal(void *context)
{
    norsim_run *run = context;
    bool has_begun = run->has_results;
    for (const struct run_entry *entry = run->entries; entry; entry = entry->next)
        has_begun |= entry->device && norsim_now(entry->device) > entry->start_ps;
    run->never_began = !has_begun;
}

static bool is_option(const char *key)
{
    norsim_option_info option;
    for (size_t i = 0; norsim_list_options(i, &option); i++)
        if (nor_text_same(option.key, key))
            return true;
    return nor_id_find(key) < (enum message_id)TIMING_PARAMETER_COUNT;
}

/* Only a warning, since a bench may have a +norsim_image of its own. */
static void warn_of_wrong_prefix(norsim_run *run, const char *argument)
{
    struct phrase key;
    const char *rest = nor_assignments_after_wrong_prefix(argument, &key);
    if (rest && is_option(key.text))
        nor_log(&run->log, ID_IGNORED_ARGUMENT, "'%.500s' is ignored; write +norsim.%.500s",
                argument, rest);
}

norsim_run *norsim_run_open(int argc, const char *const *argv, norsim_message_fn *on_message,
                            void *context)
{
    norsim_run *run = calloc(1, sizeof *run);
    if (!run)
        return NULL;
    run->log.on_message = on_message;
    run->log.context = context;
    run->log.kept = &run->kept;
    run->log.rules.limit = (unsigned)argc; /* each argument may draw a warning */
    run->logs = (struct log_group){.on_first_fatal = on_first_fatal, .context = run};
    run->log.group = &run->logs;
    run->last_entry = run->awaited = &run->entries;
    bool has_memory = nor_assignments_add_environment(&run->environment);
    for (int i = 0; has_memory && i < argc; i++) {
        warn_of_wrong_prefix(run, argv[i]);
        has_memory = nor_assignments_add_argument(&run->arguments, argv[i]);
    }
    if (has_memory)
        return run;
    nor_run_free(run);
    return NULL;
}

bool nor_run_gather_options(norsim_run *run, const char *own_options, const char *instance,
                            struct assignments *given)
{
    return nor_assignments_add_text(given, own_options) &&
           nor_assignments_add_matching(given, &run->environment, instance) &&
           nor_assignments_add_matching(given, &run->arguments, instance);
}

static bool is_among(const struct assignment *option, const struct assignments *given)
{
    for (size_t i = 0; i < given->count; i++)
        if (given->list[i].source == option->source &&
            strcmp(given->list[i].given, option->given) == 0)
            return true;
    return false;
}

/*
 * The variable reaches every program of a flow, so a path that matches no instance here is no
 * mistake. The note lists such options apart.
 */
void nor_run_note_environment(const norsim_run *run, const struct assignments *given,
                              struct log *log)
{
    char own[NOR_TEXT_BYTES / 2] = "";
    char others[NOR_TEXT_BYTES / 4] = "";
    for (size_t i = 0; i < run->environment.count; i++) {
        const struct assignment *option = &run->environment.list[i];
        if (is_among(option, given))
            nor_text_append(own, sizeof own, " %s", option->given);
        else
            nor_text_append(others, sizeof others, " %s", option->given);
    }
    if (run->environment.count > 0)
        nor_log(log, ID_ENVIRONMENT, NOR_OPTIONS_VARIABLE " gives this instance%s%s%s",
                *own ? own : " nothing", *others ? "; its path does not match" : "", others);
}

struct run_entry *nor_run_join(norsim_run *run, const char *name)
{
    struct run_entry *entry = calloc(1, sizeof *entry);
    char *own_name = nor_text_copy(name);
    if (!entry || !own_name) {
        free(entry);
        free(own_name);
        return NULL;
    }
    entry->name = own_name;
    entry->start_ps = 1; /* a simulator asks for the outputs of the next step ahead of time */
    *run->last_entry = entry;
    run->last_entry = &entry->next;
    return entry;
}

void nor_device_set_head_start(norsim_device *device, uint64_t head_start_ps)
{
    device->entry->start_ps = head_start_ps;
}

void nor_run_save_together(norsim_run *run)
{
    run->saves_together = true;
}

/* The run has no options of its own, so its warnings fail a strict run through a device. */
static void hold_warnings_against_strict_devices(const norsim_run *run)
{
    uint64_t count = run->log.counts[ID_IGNORED_ARGUMENT].all;
    for (const struct run_entry *entry = run->entries; entry && count; entry = entry->next)
        if (entry->device && entry->device->log.rules.strict)
            nor_log(&entry->device->log, ID_IGNORED_ARGUMENT,
                    "strict=yes allows no ignored argument");
}

bool norsim_run_check(norsim_run *run)
{
    hold_warnings_against_strict_devices(run);
    for (size_t i = 0; i < run->arguments.count; i++) {
        const struct assignment *argument = &run->arguments.list[i];
        if (!argument->instance || argument->matched)
            continue;
        char names[NOR_TEXT_BYTES / 2] = "";
        for (const struct run_entry *entry = run->entries; entry; entry = entry->next)
            nor_text_append(names, sizeof names, "%s%s", *names ? ", " : "", entry->name);
        nor_log(&run->log, ID_BAD_OPTION, "'%.500s' names no instance; there %s%s", argument->given,
                !run->entries        ? "is none"
                : run->entries->next ? "are "
                                     : "is only ",
                names);
        return false;
    }
    return nor_state_files_check_lanes(run);
}

bool nor_run_conclude(norsim_run *run)
{
    if (!run->finished) {
        run->finished = true;
        nor_run_close_traces(run);
        nor_run_check_reports(run);
        for (const struct file_use *use = run->file_uses; use; use = use->next)
            if (use->role == FILE_ROLE_REPORT && !nor_file_use_is_inherited(use))
                nor_results_write_report(run, use);
    }
    bool failed = run->log.failed;
    for (const struct run_entry *entry = run->entries; entry; entry = entry->next)
        failed |= entry->failed;
    return !failed;
}

void nor_run_free(norsim_run *run)
{
    nor_run_conclude(run);
    nor_run_free_file_uses(run);
    while (run->entries) {
        struct run_entry *entry = run->entries;
        run->entries = entry->next;
        nor_results_free(entry);
        free(entry->name);
        free(entry);
    }
    nor_assignments_free(&run->environment);
    nor_assignments_free(&run->arguments);
    nor_kept_free(&run->kept);
    free(run);
}
