/*
 * What a run has left behind. A flow may start any number of simulations, each with its own report,
 * so their instances are put in one list. Instances of the same name are taken for one chip.
 */
#define _GNU_SOURCE

#include "cli/sweep/sweep.h"

#include <dirent.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "formats/report/report.h"

/* ---- Reading ---- */

static int is_report_name(const struct dirent *entry)
{
    const char *prefix = NOR_SANDBOX_REPORT_PREFIX;
    return strncmp(entry->d_name, prefix, strlen(prefix)) == 0;
}

/* Runs that differ only in this, as when the bench has a time_limit of its own, are the same. */
static void move_overrides(struct bench_run *run, json_t *facts)
{
    char *keys = nor_print_new("%s", nor_string(facts, "overridden"));
    char *rest = keys;
    char *all = run->overridden.text;
    for (const char *key; (key = nor_text_next_word(&rest, " ")) != NULL;)
        if (!nor_sweep_overrides(run, key))
            nor_text_append(all, sizeof run->overridden.text, "%s%s ", *all ? "" : " ", key);
    free(keys);
    json_object_del(facts, "overridden");
}

/* A device that saw no bus cycle, as when a program only asks it for its size, is left out. */
static void add_report(struct bench_run *run, const char *path)
{
    struct stat status;
    json_t *report = stat(path, &status) == 0 && status.st_size ? nor_cli_read_report(path) : NULL;
    bool has_content = nor_length(report, "messages") > 0;
    json_array_extend(run->messages, json_object_get(report, "messages"));
    NOR_FOR_EACH (instance, report, "instances") {
        json_array_extend(run->messages, json_object_get(instance, "messages"));
        json_object_del(instance, "messages");
        /* A window shows DQ, which the search for the capture changes on purpose. */
        NOR_FOR_EACH (count, instance, "counts")
            json_object_del(count, "window");
        if (nor_integer(instance, "reads") > 0 || nor_integer(instance, "writes") > 0) {
            move_overrides(run, json_object_get(instance, "sandbox"));
            json_array_append(run->instances, instance);
            has_content = true;
        }
    }
    run->lacks_report |= !report;
    run->has_failed |= has_content && nor_flag(report, "failed");
    if (has_content)
        json_array_append_new(run->reports, json_string_nocheck(path));
    json_decref(report);
}

void nor_sweep_read_outcome(struct bench_run *run)
{
    if (run->instances)
        return;
    struct dirent **entries = NULL;
    int count = scandir(run->folder, &entries, is_report_name, alphasort);
    json_decref(run->reports);
    run->reports = json_array();
    run->instances = json_array();
    run->messages = json_array();
    run->has_failed = false;
    run->lacks_report = count <= 0;
    for (int i = 0; i < count; i++) {
        char *path = nor_print_new("%s/%s", run->folder, entries[i]->d_name);
        add_report(run, path);
        free(path);
        free(entries[i]);
    }
    free(entries);
    nor_printed_read(&run->output, run->folder, run->messages);
}

void nor_sweep_release(struct bench_run *run)
{
    json_decref(run->instances);
    json_decref(run->messages);
    run->instances = run->messages = NULL;
    nor_printed_free(&run->output);
}

/* ---- Totals ---- */

int64_t nor_sweep_total(const struct bench_run *run, const char *chip, const char *key)
{
    int64_t total = 0;
    NOR_FOR_EACH_IN (instance, run->instances) {
        const json_t *field = json_object_get(instance, key);
        if (!field)
            field = json_object_get(json_object_get(instance, "sandbox"), key);
        if (!chip || nor_string_is(instance, "name", chip))
            total = nor_cli_sum(total, json_is_true(field) + json_integer_value(field));
    }
    return total;
}

int64_t nor_sweep_end_ps(const struct bench_run *run)
{
    int64_t end_ps = 0;
    NOR_FOR_EACH_IN (instance, run->instances)
        end_ps = nor_later(end_ps, nor_integer(instance, "end_ps"));
    return end_ps;
}

int64_t nor_sweep_count_operations(const struct bench_run *run)
{
    int64_t count = 0;
    NOR_FOR_EACH_IN (instance, run->instances) {
        NOR_FOR_EACH (row, json_object_get(instance, "sandbox"), "operations")
            count += nor_integer(row, "count");
    }
    return count;
}

bool nor_sweep_overrides(const struct bench_run *run, const char *key)
{
    return strstr(run->overridden.text, nor_phrase(" %s ", key).text) != NULL;
}

/* Simulations that run side by side may report in any order. */
bool nor_sweep_same_reports(const struct bench_run *one, const struct bench_run *other)
{
    json_t *unmatched = json_copy(other->instances);
    bool is_same = json_array_size(one->instances) == json_array_size(unmatched);
    for (size_t i = json_array_size(one->instances); is_same && i-- > 0;) {
        size_t k = json_array_size(unmatched);
        while (k > 0 &&
               !json_equal(json_array_get(one->instances, i), json_array_get(unmatched, k - 1)))
            k--;
        is_same = k > 0 && json_array_remove(unmatched, k - 1) == 0;
    }
    json_decref(unmatched);
    return is_same && one->lacks_report == other->lacks_report;
}

/* ---- Messages ---- */

static int64_t problems_in(const json_t *count)
{
    return nor_string_is(count, "severity", "note")
               ? 0
               : nor_integer(count, "count") - nor_integer(count, "waived") -
                     nor_integer(count, "notes");
}

struct id_tally nor_sweep_tally(const struct bench_run *run, const char *id)
{
    struct id_tally tally = {0};
    NOR_FOR_EACH_IN (instance, run->instances) {
        NOR_FOR_EACH (count, instance, "counts") {
            if (!nor_string_is(count, "id", id))
                continue;
            tally.all += nor_integer(count, "count");
            tally.waived += nor_integer(count, "waived");
            tally.problems += problems_in(count);
        }
    }
    return tally;
}

static bool is_new(const char *id, const struct bench_run *plain, bool (*counts)(const char *id))
{
    return strcmp(id, "time-limit") != 0 && strcmp(id, "cut-short") != 0 &&
           (!counts || counts(id)) && (!plain || nor_sweep_tally(plain, id).problems == 0);
}

/* Messages are in the order of time, and the first is the likeliest cause. Some are only counted.
 */
const char *nor_sweep_new_problem(const struct bench_run *run, const struct bench_run *plain,
                                  bool (*counts)(const char *id))
{
    NOR_FOR_EACH_IN (message, run->messages) {
        const char *id = nor_string(message, "id");
        if (!nor_string_is(message, "severity", "note") && nor_sweep_tally(run, id).problems > 0 &&
            is_new(id, plain, counts))
            return id;
    }
    NOR_FOR_EACH_IN (instance, run->instances) {
        NOR_FOR_EACH (count, instance, "counts")
            if (problems_in(count) > 0 && is_new(nor_string(count, "id"), plain, counts))
                return nor_string(count, "id");
    }
    return NULL;
}

/* A program that exits without finishing its devices leaves its messages only in its output. */
char *nor_sweep_quote(const struct bench_run *run, const char *id)
{
    struct phrase start = nor_phrase("[%s]", id);
    NOR_FOR_EACH_IN (message, run->messages)
        if (nor_string_is(message, "id", id) && !nor_string_is(message, "severity", "note"))
            return nor_print_new("%s %s", start.text, nor_string(message, "text"));
    if (nor_sweep_tally(run, id).problems > 0)
        return nor_print_new("%s; `norsim messages %s` gives the cause", start.text, id);
    for (size_t i = 0; i < run->output.norsim_count; i++)
        if (strncmp(run->output.norsim_lines[i], start.text, strlen(start.text)) == 0)
            return nor_print_new("%s", run->output.norsim_lines[i]);
    return NULL;
}

/* ---- The end of a run ---- */

struct phrase nor_sweep_describe_status(const struct bench_run *run)
{
    if (WIFSIGNALED(run->status) && WTERMSIG(run->status) == SIGABRT)
        return nor_phrase("aborts"); /* as $fatal does on Verilator */
    if (WIFSIGNALED(run->status))
        return nor_phrase("dies of a signal (%s)", strsignal(WTERMSIG(run->status)));
    return nor_phrase("exits with status %d", WEXITSTATUS(run->status));
}

char *nor_sweep_describe_failure(const struct sweep *sweep, const struct bench_run *run)
{
    struct printed_change change = nor_printed_compare_wording(&sweep->plain, &run->output);
    char *printed =
        change.is ? nor_printed_describe((struct printed_change){.is = change.is}) : NULL;
    char *text = nor_print_new("it %s%s%s", nor_sweep_describe_status(run).text,
                               printed ? ", and " : "", printed ? printed : "");
    free(printed);
    return text;
}

/* The time at which a `time_limit` stopped the run, or 0 if none did. */
static int64_t time_limit_met_ps(const struct bench_run *run)
{
    if (nor_sweep_tally(run, "time-limit").all == 0)
        return 0;
    NOR_FOR_EACH_IN (message, run->messages)
        if (nor_string_is(message, "id", "time-limit"))
            return nor_integer(message, "time_ps");
    return nor_sweep_end_ps(run);
}

enum verdict nor_sweep_judge_end(const struct sweep *sweep, const struct bench_run *run,
                                 struct phrase *why)
{
    int64_t limit_ps = time_limit_met_ps(run);
    if (limit_ps && (limit_ps < run->time_limit_ps || !run->time_limit_ps)) {
        *why = nor_phrase("the bench's own time_limit ends the run at %s, which may be too soon",
                          nor_text_duration(limit_ps).text);
        return VERDICT_UNKNOWN;
    }
    if (limit_ps) {
        *why = nor_phrase("it hangs: it is still running at %s, and the plain run ends at %s",
                          nor_text_duration(limit_ps).text,
                          nor_text_duration(sweep->plain_end_ps).text);
        return VERDICT_FINDING;
    }
    if (!run->was_stopped)
        return VERDICT_OK;
    double wall_s = run->stop_s - run->start_s;
    double expected_s = run->slowdown * sweep->plain.run->wall_s;
    if (sweep->timeout_s > 0 && wall_s >= sweep->timeout_s && wall_s < expected_s) {
        *why = nor_phrase("it was stopped after %.0f s, but may need %.0f s; give it a speed-up or "
                          "a longer --timeout",
                          wall_s, expected_s);
        return VERDICT_UNKNOWN;
    }
    /* A simulator that could still write its report may only have been slow. */
    if (!run->lacks_report && nor_sweep_tally(run, "cut-short").all > 0) {
        *why = nor_phrase("it was stopped after %.0f s, at a simulated time of %s; give it a "
                          "speed-up or a longer --timeout",
                          wall_s, nor_text_duration(nor_sweep_end_ps(run)).text);
        return VERDICT_UNKNOWN;
    }
    *why = nor_phrase("it hangs: it was stopped after %.1f s, and the plain run takes %.1f s",
                      wall_s, sweep->plain.run->wall_s);
    return VERDICT_FINDING;
}
