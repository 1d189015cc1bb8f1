/* The reports of a sweep's runs as one, with its answers and the commands that repeat the runs. */
#include "cli/sweep/sweep.h"

#include <stdlib.h>

#include "base/file.h"

static bool has_finding(const struct sweep *sweep, const struct bench_run *run)
{
    for (size_t i = 0; i < sweep->answer_count; i++)
        if (sweep->answers[i].run == run && sweep->answers[i].verdict == VERDICT_FINDING)
            return true;
    return false;
}

/* `merged` has a run for each report, in the sweep's order. */
static void describe_runs(const struct sweep *sweep, const json_t *merged)
{
    size_t next = 0;
    for (size_t i = 0; i < sweep->run_count; i++) {
        struct bench_run *run = sweep->runs[i];
        if (run->is_probe || json_array_size(run->reports) == 0)
            continue;
        bool was_released = !run->instances;
        nor_sweep_read_outcome(run);
        char *command = nor_sweep_command_to_repeat(sweep, run);
        if (was_released)
            nor_sweep_release(run);
        for (size_t k = 0; k < json_array_size(run->reports); k++) {
            json_t *entry = json_array_get(json_object_get(merged, "runs"), next++);
            json_object_set_new(entry, "command", json_string(command));
            json_object_set_new(entry, "is_swept", json_true());
            if (has_finding(sweep, run))
                json_object_set_new(entry, "has_finding", json_true());
            /* The folder is about to go. The totals share this string, so they change too. */
            if (!sweep->out)
                json_string_set(json_object_get(entry, "name"), strrchr(run->folder, '/') + 1);
        }
        free(command);
    }
}

static json_t *merge_reports(const struct sweep *sweep)
{
    char **paths = NULL;
    size_t count = 0;
    for (size_t i = 0; i < sweep->run_count; i++) {
        const json_t *reports = sweep->runs[i]->is_probe ? NULL : sweep->runs[i]->reports;
        for (size_t k = 0; k < json_array_size(reports); k++) {
            paths = nor_grow(paths, count, sizeof *paths);
            paths[count++] = (char *)json_string_value(json_array_get(reports, k));
        }
    }
    json_t *merged = nor_cli_merge_reports(paths, (int)count);
    free(paths);
    NOR_FOR_EACH (run, merged, "runs") {
        NOR_FOR_EACH (instance, run, "instances")
            json_object_del(instance, "sandbox");
    }
    describe_runs(sweep, merged);
    json_t *questions = nor_sweep_list_questions(sweep);
    nor_cli_add_questions(merged, questions);
    json_decref(questions);
    json_object_set_new(merged, "is_sweep", json_true());
    return merged;
}

bool nor_sweep_close_folder(struct sweep *sweep)
{
    bool is_needed = sweep->answer_count > 0 && nor_sweep_merges_reports(sweep);
    json_t *merged = sweep->merged = is_needed ? merge_reports(sweep) : NULL;
    nor_sweep_discard_folder(sweep);
    if (!is_needed || !sweep->out)
        return merged || !is_needed;
    char *path = nor_print_new("%s/" NOR_SWEEP_REPORT, sweep->out);
    nor_output output;
    nor_failure failure;
    bool good = merged && nor_output_open(&output, path, &failure);
    if (good) {
        json_dumpf(merged, output.stream, JSON_INDENT(2) | JSON_ENSURE_ASCII);
        fputc('\n', output.stream);
        good = nor_output_commit(&output, &failure);
    }
    if (merged && !good)
        nor_cli_error("%s", failure.text);
    free(path);
    return good;
}
