/*
 * The plain run, and all that follows from it: which chips there are, what varies in the bench's
 * output, how many runs may go side by side, and how long each may take.
 */
#define _GNU_SOURCE

#include "cli/sweep/sweep.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/system.h"

#define COCOTB_SEED "COCOTB_RANDOM_SEED"
#define LONGEST_TIME_LIMIT_PS (1000 * NOR_S) /* that an option can give */

enum { SHOWN_LINES = 8, LONG_RUN_S = 20, USUAL_CAPTURE_RUNS = 12, USUAL_FIXED_RUNS = 10 };

/* ---- Limits ---- */

struct busy_time {
    int64_t busy_ps;
    int64_t allowed_ps;
    int64_t speedup;
};

/* Of the class "program" or "erase", over all chips. */
static struct busy_time busy_time_of(const struct bench_run *run, const char *class_name)
{
    struct busy_time total = {0, 0, 1};
    NOR_FOR_EACH_IN (instance, run->instances) {
        NOR_FOR_EACH (row, json_object_get(instance, "sandbox"), "operations") {
            if (!nor_string_is(row, "class", class_name))
                continue;
            total.busy_ps = nor_cli_sum(total.busy_ps, nor_integer(row, "busy_ps"));
            total.allowed_ps = nor_cli_sum(total.allowed_ps, nor_integer(row, "allowed_ps"));
            total.speedup = nor_later(total.speedup, nor_integer(row, "speedup"));
        }
    }
    total.allowed_ps = nor_earlier(total.allowed_ps, LONGEST_TIME_LIMIT_PS * 16);
    return total;
}

static double ratio(int64_t longer_ps, int64_t shorter_ps)
{
    return longer_ps > shorter_ps ? (double)longer_ps / (double)nor_later(shorter_ps, 1) : 1;
}

static double larger(double one, double other)
{
    return one > other ? one : other;
}

int64_t nor_sweep_slowest_extra_ps(const struct sweep *sweep)
{
    return busy_time_of(sweep->plain.run, "program").allowed_ps +
           busy_time_of(sweep->plain.run, "erase").allowed_ps;
}

/* A bench may spend all its CPU on polling, however much of its simulated time is idle. */
struct run_limits nor_sweep_limits(const struct sweep *sweep, int64_t extra_ps)
{
    struct busy_time programs = busy_time_of(sweep->plain.run, "program");
    struct busy_time erases = busy_time_of(sweep->plain.run, "erase");
    int64_t time_ps = (sweep->plain_end_ps + extra_ps) / NOR_US * NOR_US + 2 * NOR_US;
    double slowdown = ratio(time_ps, sweep->plain_end_ps);
    if (extra_ps != 0)
        slowdown = larger(slowdown, larger(ratio(programs.allowed_ps, programs.busy_ps),
                                           ratio(erases.allowed_ps, erases.busy_ps)));
    return (struct run_limits){time_ps <= LONGEST_TIME_LIMIT_PS ? time_ps : 0,
                               slowdown *
                                   ratio((int64_t)sweep->jobs, (int64_t)nor_system_count_cores())};
}

/* Names the power of ten that makes these operations no longer than the rest of the run. */
static void advise_speedup(struct phrase *advice, const char *class_name, struct busy_time time,
                           int64_t rest_ps)
{
    int64_t factor = 1;
    while (time.allowed_ps / factor > nor_later(rest_ps, NOR_MS) &&
           factor * time.speedup < 100000000)
        factor *= 10;
    if (factor > 1)
        nor_text_append(advice->text, sizeof advice->text, " --set %s_speedup=%" PRId64, class_name,
                        factor * time.speedup);
}

static void warn_of_long_runs(const struct bench_run *plain)
{
    struct busy_time programs = busy_time_of(plain, "program");
    struct busy_time erases = busy_time_of(plain, "erase");
    int64_t plain_ps = nor_sweep_total(plain, NULL, "end_ps");
    int64_t rest_ps = nor_later(plain_ps - programs.busy_ps - erases.busy_ps, 0);
    double slowdown = ratio(rest_ps + programs.allowed_ps + erases.allowed_ps, plain_ps);
    struct phrase advice = {""};
    advise_speedup(&advice, "erase", erases, rest_ps);
    advise_speedup(&advice, "program", programs, rest_ps);
    if (slowdown * plain->wall_s < LONG_RUN_S || !*advice.text)
        return;
    nor_sweep_clear_progress();
    nor_cli_error("note: the slowest chip needs %.1f times the simulated time, so one run may take "
                  "%.0f s; for a quicker sweep, start again with%s",
                  slowdown, slowdown * plain->wall_s, advice.text);
}

/* ---- A bench that cannot be swept ---- */

static void show_last_lines(const struct bench_run *run)
{
    const struct printed *output = &run->output;
    for (size_t i = output->count > SHOWN_LINES ? output->count - SHOWN_LINES : 0;
         i < output->count + (output->norsim_count > 0); i++) {
        char *line = nor_cli_format("%.300s",
                                    i < output->count ? output->lines[i] : output->norsim_lines[0]);
        fprintf(stderr, "    %s\n", line);
        free(line);
    }
}

/* Many benches say that they have failed, and still exit with 0. */
static bool prints_failure(const struct bench_run *run)
{
    for (size_t i = 0; i < run->output.count; i++)
        if (strncmp(run->output.lines[i], "FAIL", strlen("FAIL")) == 0)
            return true;
    return false;
}

static struct phrase find_obstacle(const struct bench_run *run)
{
    if (run->was_stopped)
        return nor_phrase("does not end within the time of --timeout");
    if (run->status != 0)
        return nor_phrase("fails: it %s", nor_sweep_describe_status(run).text);
    if (run->has_failed)
        return nor_phrase("fails: it exits with 0, but norsim has reported an error");
    if (prints_failure(run))
        return nor_phrase("fails: it exits with 0, but prints FAIL");
    if (run->lacks_report)
        return nor_phrase("leaves no report: it has no flash, does not close its flash, or does "
                          "not receive NORSIM_OPTIONS");
    if (json_array_size(run->instances) == 0)
        return nor_phrase("makes no bus cycle, so there is no flash in use");
    return (struct phrase){""};
}

static struct bench_run *run_once(struct sweep *sweep)
{
    struct bench_run *run = nor_sweep_await(sweep, nor_sweep_queue(sweep, 0, 1, "%s", ""));
    struct phrase obstacle = find_obstacle(run);
    if (!*obstacle.text)
        return run;
    nor_sweep_clear_progress();
    nor_cli_error("cannot sweep: the plain run %s%s", obstacle.text,
                  sweep->run_count > 1 ? ", although it passed the first time" : "");
    show_last_lines(run);
    return NULL;
}

static bool refuse_unsteady_bench(const struct reference *first, const struct bench_run *second)
{
    struct printed_change change = nor_printed_compare(first, &second->output);
    char *how = nor_printed_has_changed(change) ? nor_printed_describe(change)
                                                : nor_print_new("makes other bus cycles");
    nor_sweep_clear_progress();
    nor_cli_error("cannot sweep: the plain run differs from one run to the next: it %s. Give the "
                  "bench a fixed seed",
                  how);
    free(how);
    return false;
}

/* The first run may also build the bench, so a third gets its chance. */
static bool run_until_steady(struct sweep *sweep, struct bench_run *first)
{
    for (int attempt = 0;; attempt++) {
        struct bench_run *second = run_once(sweep);
        if (!second)
            return false;
        first->is_probe = true;
        struct reference reference = nor_reference_to(second);
        if (nor_sweep_same_reports(first, second) &&
            nor_reference_learn(&reference, &first->output)) {
            sweep->plain = reference;
            sweep->timing = nor_reference_to(second);
            return nor_reference_learn(&sweep->timing, &first->output);
        }
        bool is_last = attempt > 0 && !refuse_unsteady_bench(&reference, first);
        free(reference.ignored);
        if (is_last)
            return false;
        first = second;
    }
}

/* ---- What the plain run shows ---- */

static const char *program_name(const struct sweep *sweep)
{
    const char *slash = strrchr(sweep->command[0], '/');
    return slash ? slash + 1 : sweep->command[0];
}

/* cocotb seeds Python from the clock. vvp would overwrite the user's waveform in every run. */
static void steady_the_environment(struct sweep *sweep)
{
    sweep->sets_cocotb_seed = !getenv(COCOTB_SEED) && !getenv("RANDOM_SEED");
    if (sweep->sets_cocotb_seed)
        setenv(COCOTB_SEED, "1", 1);
    if (strcmp(program_name(sweep), "vvp") == 0)
        setenv("IVERILOG_DUMPER", "none", 1);
}

static bool mentions(const struct bench_run *run, const char *word)
{
    for (size_t i = 0; i < run->output.count; i++)
        if (strstr(run->output.lines[i], word))
            return true;
    return false;
}

static void choose_jobs(struct sweep *sweep)
{
    char *file = sweep->jobs == 1 ? NULL : nor_sweep_find_written_file(sweep->plain.run);
    sweep->shares_files = file || strcmp(program_name(sweep), "make") == 0;
    if (sweep->shares_files && !sweep->jobs)
        nor_sweep_remark(sweep, "The runs went one at a time, since each %s%s.",
                         file ? "writes " : "runs make in the same folder", file ? file : "");
    if (!sweep->jobs)
        sweep->jobs = sweep->shares_files ? 1 : nor_system_count_cores();
    free(file);
}

static void list_chips(struct sweep *sweep)
{
    json_t *seen = json_object();
    NOR_FOR_EACH_IN (instance, sweep->plain.run->instances) {
        if (!json_object_get(seen, nor_string(instance, "name")))
            json_array_append(sweep->chips, json_object_get(instance, "name"));
        json_object_set(seen, nor_string(instance, "name"), json_true());
    }
    json_decref(seen);
}

static void remark_on_plain_run(struct sweep *sweep)
{
    const struct bench_run *plain = sweep->plain.run;
    const char *id = nor_sweep_new_problem(plain, NULL, NULL);
    if (id)
        nor_sweep_remark(sweep,
                         "The plain run already has messages, such as [%s], so they do not count "
                         "as findings in other runs.",
                         id);
    if (*plain->overridden.text)
        nor_sweep_remark(sweep, "The bench sets%sitself, in place of what it was given.",
                         plain->overridden.text);
    if (nor_sweep_total(plain, NULL, "has_dump") > 0)
        nor_sweep_remark(sweep, "The bench's dumps went to the sweep's own folders, so a step that "
                                "compares one has not seen it.");
}

bool nor_sweep_run_plain(struct sweep *sweep)
{
    steady_the_environment(sweep);
    sweep->runs_to_come = USUAL_FIXED_RUNS + sweep->seeds + USUAL_CAPTURE_RUNS;
    struct bench_run *first = run_once(sweep);
    /* A long run must get its warning at once, but a short one's time may be that of a build. */
    bool is_long = first && first->wall_s >= LONG_RUN_S;
    if (is_long)
        warn_of_long_runs(first);
    if (!first || !run_until_steady(sweep, first))
        return false;
    if (!is_long)
        warn_of_long_runs(sweep->plain.run);
    sweep->runs_to_come = USUAL_CAPTURE_RUNS;
    sweep->sets_cocotb_seed &= mentions(sweep->plain.run, "cocotb");
    sweep->plain_end_ps = nor_sweep_end_ps(sweep->plain.run);
    list_chips(sweep);
    choose_jobs(sweep);
    remark_on_plain_run(sweep);
    return true;
}

void nor_sweep_end_plainly(struct sweep *sweep)
{
    nor_sweep_await(sweep, nor_sweep_queue(sweep, 0, 1, "%s", ""))->is_probe = true;
}

/* ---- For the questions ---- */

/* A clock that counts whole seconds may have stood still for both plain runs. */
struct printed_change nor_sweep_compare_output(struct sweep *sweep, struct reference *reference,
                                               const struct bench_run *run)
{
    struct printed_change change = nor_printed_compare(reference, &run->output);
    if (!change.is_number_only || change.line == reference->steady_line)
        return change;
    const struct bench_run *original = reference->run;
    struct bench_run *repeat = nor_sweep_queue(sweep, original->time_limit_ps, original->slowdown,
                                               "%s", original->options);
    repeat->is_probe = true;
    nor_reference_learn(reference, &nor_sweep_await(sweep, repeat)->output);
    nor_sweep_release(repeat);
    change = nor_printed_compare(reference, &run->output);
    reference->steady_line = change.line;
    return change;
}

char *nor_sweep_option_for(const struct sweep *sweep, const char *chip, const char *option)
{
    if (!chip || json_array_size(sweep->chips) == 1)
        return nor_print_new("%s", option);
    const char *quote = strpbrk(chip, " \t") ? "\"" : "";
    return nor_print_new("%s%s%s.%s", quote, chip, quote, option);
}
