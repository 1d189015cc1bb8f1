/*
 * Does it notice a chip that fails, and does it wait long enough?
 *
 * A host may have its own code and time-out for each kind of operation, and may look at only one of
 * two chips. So each kind on each chip gets one run in which it fails, and one in which it hangs.
 * The fault goes to the first such operation that succeeded in the plain run, since a bench may
 * have faults of its own. A failure leaves the data intact: otherwise a bench that reads it back
 * would notice on behalf of a controller that has ignored the status.
 */
#define _POSIX_C_SOURCE 200809L

#include "cli/sweep/sweep.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "base/ids.h"

#define AFFORDABLE_WAIT_PS (20 * NOR_MS)

/*
 * A bench that does not expect a fault gets these, however well its host behaves. They are waived,
 * so that norsim's own `errors` and exit status cannot pass for the host having noticed.
 */
static const char *const consequences[] = {
    "data-mismatch", "undefined-data", "overwrite",      "interrupted",
    "unfinished",    "left-in-mode",   "unstruck-fault", "unsampled",
};

enum { CONSEQUENCE_COUNT = sizeof consequences / sizeof *consequences };

static bool is_consequence(const char *id)
{
    for (size_t i = 0; i < CONSEQUENCE_COUNT; i++)
        if (strcmp(id, consequences[i]) == 0)
            return true;
    return false;
}

static bool is_fault_of_host(const char *id)
{
    return !is_consequence(id);
}

static bool is_timing_limit(const char *id)
{
    return nor_id_find(id) < (enum message_id)TIMING_PARAMETER_COUNT;
}

/* ---- Planning ---- */

/*
 * The bench may count on a message that its plain run gets. The note `fault` is waived as well,
 * since it could break into a line of the bench's own.
 */
static char *list_waivers(const struct sweep *sweep)
{
    struct phrase list =
        nor_phrase("%s", nor_sweep_tally(sweep->plain.run, "fault").all ? "" : "fault");
    for (size_t i = 0; i < CONSEQUENCE_COUNT; i++)
        if (nor_sweep_tally(sweep->plain.run, consequences[i]).problems == 0)
            nor_text_append(list.text, sizeof list.text, "%s%s", *list.text ? "," : "",
                            consequences[i]);
    return *list.text ? nor_print_new("%s", list.text) : NULL;
}

static struct bench_run *queue_fault(struct sweep *sweep, const struct fault_trial *trial,
                                     const char *kind, int64_t extra_ps)
{
    int64_t nth = nor_integer(trial->operations, "first_nth");
    struct phrase fault = nor_phrase("inject=%s-%s%s", nor_string(trial->operations, "class"), kind,
                                     nth > 1 ? nor_phrase(",nth=%" PRId64, nth).text : "");
    char *option = nor_sweep_option_for(sweep, trial->chip, fault.text);
    struct run_limits limits = nor_sweep_limits(sweep, extra_ps);
    struct bench_run *run = nor_sweep_queue(sweep, limits.time_ps, limits.slowdown, "%s", option);
    run->waived = list_waivers(sweep);
    free(option);
    return run;
}

/* Twice the chip's time proves the point. More is spent only to measure a generous time-out. */
static int64_t patience_ps(const json_t *operations)
{
    int64_t allowed_ps = nor_integer(operations, "first_allowed_ps");
    int64_t real_ps = nor_integer(operations, "first_maximum_ps");
    if (2 * real_ps <= AFFORDABLE_WAIT_PS)
        return nor_later(nor_earlier(16 * real_ps, AFFORDABLE_WAIT_PS), 2 * allowed_ps);
    return allowed_ps < real_ps ? 4 * allowed_ps : 2 * allowed_ps;
}

/*
 * A lone simulation can stop as soon as the wait has been seen. Any other bench gets the time of
 * the plain run on top: the limit binds all its simulations, and it cannot stop a C driver cleanly.
 */
static int64_t extra_for_hang_ps(const struct sweep *sweep, const json_t *operations)
{
    const struct bench_run *plain = sweep->plain.run;
    bool is_lone =
        json_array_size(plain->reports) == 1 && nor_sweep_total(plain, NULL, "pin_reads") > 0;
    int64_t rest_ps = sweep->plain_end_ps - nor_integer(operations, "first_started_ps");
    return patience_ps(operations) - (is_lone ? rest_ps : 0);
}

static bool is_about(const struct fault_trial *trial, const json_t *instance)
{
    return nor_string_is(instance, "name", trial->chip) &&
           nor_string_is(instance, "part", trial->part);
}

static bool has_trial(const struct sweep *sweep, const json_t *instance, const char *name)
{
    for (size_t i = 0; i < sweep->trial_count; i++)
        if (is_about(&sweep->trials[i], instance) &&
            nor_string_is(sweep->trials[i].operations, "name", name))
            return true;
    return false;
}

/* After a failure the host may wait for its time-out, and then do all its work again. */
static void add_trial(struct sweep *sweep, const json_t *instance, const json_t *operations)
{
    struct fault_trial trial = {.chip = nor_string(instance, "name"),
                                .part = nor_string(instance, "part"),
                                .operations = operations};
    int64_t allowed_ps = nor_integer(operations, "first_allowed_ps");
    int64_t wait_ps = nor_later(8 * allowed_ps, patience_ps(operations));
    trial.failure =
        queue_fault(sweep, &trial, "fail,intact=1", 3 * sweep->plain_end_ps + wait_ps + NOR_MS);
    trial.hang = queue_fault(sweep, &trial, "hang", extra_for_hang_ps(sweep, operations));
    trial.hang->is_probe = true;
    sweep->trials = nor_grow(sweep->trials, sweep->trial_count, sizeof trial);
    sweep->trials[sweep->trial_count++] = trial;
}

void nor_sweep_queue_faults(struct sweep *sweep)
{
    NOR_FOR_EACH_IN (instance, sweep->plain.run->instances) {
        NOR_FOR_EACH (row, json_object_get(instance, "sandbox"), "operations")
            if (nor_integer(row, "first_nth") > 0 &&
                !has_trial(sweep, instance, nor_string(row, "name")))
                add_trial(sweep, instance, row);
    }
}

/* ---- What both questions share ---- */

/* Counts the instances in which the trial's operation is the first of its kind to succeed. */
static size_t count_successes(const struct bench_run *run, const struct fault_trial *trial)
{
    size_t count = 0;
    NOR_FOR_EACH_IN (instance, run->instances) {
        NOR_FOR_EACH (row, json_object_get(instance, "sandbox"), "operations")
            count += is_about(trial, instance) &&
                     nor_string_is(row, "name", nor_string(trial->operations, "name")) &&
                     nor_integer(row, "first_nth") == nor_integer(trial->operations, "first_nth");
    }
    return count;
}

static bool has_struck(const struct sweep *sweep, const struct fault_trial *trial,
                       const struct bench_run *run)
{
    return nor_sweep_tally(run, "fault").all > 0 &&
           count_successes(run, trial) < count_successes(sweep->plain.run, trial);
}

struct asking {
    struct sweep *sweep;
    enum question question;
    const struct fault_trial *trial;
    struct bench_run *run;
};

/* Chips that pass in the same way share one line, so only a problem names its chip. */
NOR_PRINTF(3, 4)
static bool say(const struct asking *asking, enum verdict verdict, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = nor_vprint_new(format, arguments);
    va_end(arguments);
    bool names_chip = verdict != VERDICT_OK && json_array_size(asking->sweep->chips) > 1;
    nor_sweep_answer(asking->sweep, asking->question, verdict, asking->run, "A %s %s%s%s: %s",
                     asking->run == asking->trial->failure ? "failed" : "hung",
                     nor_string(asking->trial->operations, "name"), names_chip ? " of " : "",
                     names_chip ? asking->trial->chip : "", text);
    free(text);
    return true;
}

static bool say_message(const struct asking *asking, const char *id)
{
    char *message = id ? nor_sweep_quote(asking->run, id) : NULL;
    bool is_said = message && say(asking, VERDICT_FINDING, "%s", message);
    free(message);
    return is_said;
}

/* The one warning that settles the question, unless the plain run has as many. */
static bool say_decisive_message(const struct asking *asking, const char *id)
{
    struct id_tally seen = nor_sweep_tally(asking->run, id);
    struct id_tally plain = nor_sweep_tally(asking->sweep->plain.run, id);
    if (seen.waived > plain.waived)
        return say(asking, VERDICT_UNKNOWN, "it gets [%s], which the bench waives", id);
    return (seen.problems > plain.problems || plain.problems == 0) && say_message(asking, id);
}

static bool say_unstruck(const struct asking *asking)
{
    return !has_struck(asking->sweep, asking->trial, asking->run) &&
           say(asking, VERDICT_UNKNOWN,
               "the fault was never triggered; the bench may have cleared it");
}

/* ---- Does it notice a chip that fails? ---- */

static bool has_crashed(const struct bench_run *run)
{
    return WIFSIGNALED(run->status) && WTERMSIG(run->status) != SIGABRT;
}

/* The fault goes to every simulation of the flow that has such an operation on this chip. */
static size_t count_simulations(const struct asking *asking)
{
    size_t count = 0;
    const char *class_name = nor_string(asking->trial->operations, "class");
    NOR_FOR_EACH_IN (instance, asking->sweep->plain.run->instances) {
        bool has_class = false;
        NOR_FOR_EACH (row, json_object_get(instance, "sandbox"), "operations")
            has_class |= nor_string_is(row, "class", class_name);
        count += has_class && nor_string_is(instance, "name", asking->trial->chip);
    }
    return count;
}

/* A flow has one status and one output, which do not tell who has noticed. Frees `how`. */
static void say_noticed(const struct asking *asking, char *how)
{
    size_t simulations = count_simulations(asking);
    if (simulations > 1)
        say(asking, VERDICT_UNKNOWN,
            "%s, but that may come from only one of %zu simulations; sweep them one by one", how,
            simulations);
    else
        say(asking, VERDICT_OK, "%s", how);
    free(how);
}

static void say_unnoticed(const struct asking *asking, const char *what)
{
    say(asking, VERDICT_FINDING,
        "its status and output are those of the plain run, and the chip saw no retry. Either the "
        "host hides the %s, or the bench does not check what the host reports",
        what);
}

/* An operation with a fault takes a long time, which may move whatever a slow chip moves. */
static struct printed_change find_new_output(const struct asking *asking, bool *is_proof)
{
    struct sweep *sweep = asking->sweep;
    struct printed_change change = nor_printed_compare_wording(&sweep->plain, &asking->run->output);
    if (nor_printed_has_changed(change)) {
        *is_proof = nor_printed_is_worse(change) || !sweep->timing_changes_wording;
        return change;
    }
    *is_proof = sweep->knows_timing && !sweep->timing_moves_lines;
    return nor_sweep_compare_output(sweep, &sweep->timing, asking->run);
}

static void judge_output_after_failure(const struct asking *asking)
{
    bool is_proof = false;
    struct printed_change change = find_new_output(asking, &is_proof);
    if (!nor_printed_has_changed(change)) {
        say_unnoticed(asking, "failure");
        return;
    }
    change.was = is_proof && change.is ? NULL : change.was;
    char *printed = nor_printed_describe(change);
    if (is_proof)
        say_noticed(asking, nor_print_new("it %s", printed));
    else
        say(asking, VERDICT_UNKNOWN, "it %s, but a chip that is only slow may do that too",
            printed);
    free(printed);
}

static void judge_failure(const struct asking *asking)
{
    const struct bench_run *plain = asking->sweep->plain.run;
    const struct bench_run *run = asking->run;
    struct phrase why;
    enum verdict end = nor_sweep_judge_end(asking->sweep, run, &why);
    if (say_decisive_message(asking, "ignored-failure") ||
        say_message(asking, nor_sweep_new_problem(run, plain, is_fault_of_host)) ||
        (end != VERDICT_OK && say(asking, end, "%s", why.text)) ||
        (!run->lacks_report && say_unstruck(asking)))
        return;
    const char *unwaived = nor_sweep_new_problem(run, plain, is_consequence);
    if (has_crashed(run))
        say(asking, VERDICT_FINDING, "it %s", nor_sweep_describe_status(run).text);
    else if (run->status == 0 && run->lacks_report)
        say(asking, VERDICT_UNKNOWN, "it leaves no report");
    else if (nor_sweep_count_operations(run) > nor_sweep_count_operations(plain))
        say_noticed(asking, nor_print_new("it tries again"));
    else if (unwaived)
        say(asking, VERDICT_UNKNOWN,
            "norsim's own [%s] may be all that the bench reacts to, since it overrides waive",
            unwaived);
    else if (run->status != 0)
        say_noticed(asking, nor_sweep_describe_failure(asking->sweep, run));
    else
        judge_output_after_failure(asking);
}

/* ---- Does it wait long enough? ---- */

/* The margin of the time-out that this chip's host has shown, or NULL. */
static const json_t *find_time_out(const struct asking *asking)
{
    struct phrase name = nor_phrase("%s time-out", nor_string(asking->trial->operations, "class"));
    const json_t *tightest = NULL;
    NOR_FOR_EACH_IN (instance, asking->run->instances) {
        NOR_FOR_EACH (margin, instance, "margins")
            if (is_about(asking->trial, instance) && nor_string_is(margin, "name", name.text) &&
                nor_integer(margin, "count") > 0 &&
                (!tightest || nor_cli_slack_ps(margin) < nor_cli_slack_ps(tightest)))
                tightest = margin;
    }
    return tightest;
}

static int64_t longest_of(const struct asking *asking, const char *key)
{
    int64_t longest_ps = 0;
    NOR_FOR_EACH_IN (instance, asking->run->instances)
        if (is_about(asking->trial, instance))
            longest_ps =
                nor_later(longest_ps, nor_integer(json_object_get(instance, "sandbox"), key));
    return longest_ps;
}

/* A wait that is long enough only for a chip with a speed-up says nothing of the real chip. */
static void say_wait(const struct asking *asking, int64_t waited_ps, bool is_still_waiting)
{
    const json_t *operations = asking->trial->operations;
    int64_t allowed_ps = nor_integer(operations, "first_allowed_ps");
    int64_t real_ps = nor_later(nor_integer(operations, "first_maximum_ps"), allowed_ps);
    const char *verb = is_still_waiting ? "is still waiting" : "gives up";
    struct phrase waited = nor_text_duration(waited_ps);
    if (waited_ps < allowed_ps)
        say(asking, VERDICT_UNKNOWN, "it was seen to wait only %s, and the chip may take %s",
            waited.text, nor_text_duration(allowed_ps).text);
    else if (waited_ps < real_ps)
        say(asking, VERDICT_UNKNOWN,
            "it %s after %s, which is enough with the speed-up, but a real chip may take %s", verb,
            waited.text, nor_text_duration(real_ps).text);
    else
        say(asking, VERDICT_OK, "it %s after %s%s, and the chip may take %s", verb, waited.text,
            is_still_waiting ? ", so it has no time-out or a longer one" : "",
            nor_text_duration(real_ps).text);
}

/* A host that gives up without a word to the chip shows only by its polls and the end of the run.
 */
static void judge_hang(const struct asking *asking)
{
    const struct bench_run *run = asking->run;
    struct phrase why;
    bool was_stopped = nor_sweep_judge_end(asking->sweep, run, &why) != VERDICT_OK;
    if (say_decisive_message(asking, "early-timeout") ||
        say_message(asking,
                    nor_sweep_new_problem(run, asking->sweep->plain.run, is_timing_limit)) ||
        (run->lacks_report &&
         say(asking, VERDICT_UNKNOWN, "it %s, so no report shows its wait",
             run->was_stopped
                 ? "had to be stopped"
                 : "exits without calling the functions that finish its flash and its run")) ||
        say_unstruck(asking))
        return;
    int64_t allowed_ps = nor_integer(asking->trial->operations, "first_allowed_ps");
    int64_t hung_ps = longest_of(asking, "hung_ps");
    int64_t polled_ps = longest_of(asking, "polled_ps");
    const json_t *margin = find_time_out(asking);
    if (hung_ps > 0 && hung_ps < allowed_ps && !was_stopped)
        say(asking, VERDICT_FINDING, "the run ends %s into the operation, but the chip may take %s",
            nor_text_duration(hung_ps).text, nor_text_duration(allowed_ps).text);
    else if (hung_ps > 0)
        say_wait(asking, polled_ps ? polled_ps : hung_ps,
                 was_stopped && (!polled_ps || polled_ps > hung_ps / 2));
    else if (margin)
        say_wait(asking, nor_integer(margin, "tightest_ps"),
                 run->time_limit_ps && nor_integer(margin, "time_ps") >= run->time_limit_ps);
    else
        say(asking, VERDICT_UNKNOWN, "the bench ends the operation, but not by a time-out");
}

/*
 * A host that gives up must also say so. A hang cannot leave the data intact, so a bench may notice
 * on behalf of its host. This check can therefore give a finding, but never an "ok".
 */
static void judge_report_of_time_out(struct asking asking)
{
    struct sweep *sweep = asking.sweep;
    struct phrase why;
    if (nor_sweep_judge_end(sweep, asking.run, &why) != VERDICT_OK) {
        const json_t *margin = find_time_out(&asking);
        if (!margin || nor_integer(margin, "time_ps") >= asking.run->time_limit_ps)
            return;
        /* The host gave up, but the run was limited to the wait. Let the bench finish. */
        int64_t extra_ps = patience_ps(asking.trial->operations) + sweep->plain_end_ps;
        asking.run = queue_fault(sweep, asking.trial, "hang", extra_ps);
        asking.run->is_probe = true;
        if (nor_sweep_judge_end(sweep, nor_sweep_await(sweep, asking.run), &why) != VERDICT_OK)
            return;
    }
    const struct bench_run *run = asking.run;
    bool is_proof = false;
    if (run->status == 0 && !run->lacks_report && has_struck(sweep, asking.trial, run) &&
        nor_sweep_count_operations(run) <= nor_sweep_count_operations(sweep->plain.run) &&
        !nor_printed_has_changed(find_new_output(&asking, &is_proof)))
        say_unnoticed(&asking, "time-out");
}

void nor_sweep_judge_faults(struct sweep *sweep)
{
    for (size_t i = 0; i < sweep->trial_count; i++) {
        const struct fault_trial *trial = &sweep->trials[i];
        judge_failure(
            &(struct asking){sweep, ASK_FAILURES, trial, nor_sweep_await(sweep, trial->failure)});
        judge_hang(
            &(struct asking){sweep, ASK_TIME_OUTS, trial, nor_sweep_await(sweep, trial->hang)});
        judge_report_of_time_out((struct asking){sweep, ASK_FAILURES, trial, trial->hang});
    }
    bool has_operations = nor_sweep_count_operations(sweep->plain.run) > 0;
    for (enum question question = ASK_FAILURES; !sweep->trials && question <= ASK_TIME_OUTS;
         question++)
        nor_sweep_answer(
            sweep, question, has_operations ? VERDICT_UNKNOWN : VERDICT_NOT_ASKED, NULL,
            has_operations ? "No program or erase of the array succeeds in the plain run"
                           : "The plain run has no program or erase");
}
