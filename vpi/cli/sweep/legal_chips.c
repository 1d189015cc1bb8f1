/*
 * Does it work on every legal chip? Each corner is tried alone, and then together with the others
 * under many seeds. A mixture that goes wrong is taken apart, so that the answer names its cause.
 */
#include "cli/sweep/sweep.h"

#include <inttypes.h>
#include <stdlib.h>

#define OWN_SEEDS " seed_scope=instance"

/* The slow chips come first, since they show which numbers of the output follow the timing. */
static const char *const corners[] = {"busy=max", "busy=random", "busy=min", "races=yes",
                                      "undefined=random"};
static const char *const keys[] = {"busy", "races", "undefined", "seed", "seed_scope"};

enum { CORNER_COUNT = sizeof corners / sizeof *corners, MOST_CAUSES = 8 };
enum { SEEDS_FOR_ALL_RACES = 6 };

struct judgement {
    enum verdict verdict;
    struct phrase cause; /* the same for all runs that go wrong in the same way */
    char *text;
};

/*
 * A host that backs off between polls may take a few times as long as the chip. Chips that share a
 * seed would take the same random times, and so hide a host that polls only one of them.
 */
static struct bench_run *queue_chip(struct sweep *sweep, const char *options)
{
    struct run_limits limits = nor_sweep_limits(
        sweep, 3 * (sweep->plain_end_ps + nor_sweep_slowest_extra_ps(sweep)) + NOR_MS);
    bool keeps_chips_apart = json_array_size(sweep->chips) > 1 && strstr(options, "busy=random") &&
                             !strstr(options, OWN_SEEDS);
    return nor_sweep_queue(sweep, limits.time_ps, limits.slowdown, "%s%s", options,
                           keeps_chips_apart ? OWN_SEEDS : "");
}

/* The mixtures take the speeds in turn, each for as many seeds as it takes to try every race. */
void nor_sweep_queue_legal_chips(struct sweep *sweep)
{
    static const char *const speeds[] = {"", "busy=random ", "busy=min "};
    sweep->first_legal_run = sweep->run_count;
    for (size_t i = 0; i < CORNER_COUNT; i++)
        queue_chip(sweep, corners[i]);
    for (uint64_t i = 0; i < sweep->seeds; i++) {
        const char *speed = speeds[i / SEEDS_FOR_ALL_RACES % (sizeof speeds / sizeof *speeds)];
        queue_chip(sweep,
                   nor_phrase("%sraces=yes undefined=random seed=%" PRIu64, speed, i + 1).text);
    }
    sweep->legal_runs = sweep->run_count - sweep->first_legal_run;
}

/* ---- One run ---- */

static struct judgement judged(enum verdict verdict, const char *cause, char *text)
{
    return (struct judgement){verdict, nor_phrase("%s", cause), text};
}

static bool is_only_slow(const struct bench_run *run)
{
    return (strstr(run->options, "busy=max") || strstr(run->options, "busy=random")) &&
           !strstr(run->options, " seed=");
}

/*
 * A chip that takes another time changes the times and counts that a bench prints, and no more. A
 * number that no slow chip has moved is no such count, but data or a score, as in "2 of 3 passed".
 */
static struct judgement judge_output(struct sweep *sweep, const struct bench_run *run)
{
    const struct bench_run *plain = sweep->plain.run;
    bool is_retimed =
        nor_sweep_total(run, NULL, "end_ps") != nor_sweep_total(plain, NULL, "end_ps") ||
        nor_sweep_total(run, NULL, "reads") != nor_sweep_total(plain, NULL, "reads");
    struct printed_change change = nor_printed_compare_wording(&sweep->plain, &run->output);
    bool fails = nor_printed_is_worse(change);
    if (nor_printed_has_changed(change)) {
        sweep->timing_changes_wording |= !fails;
    } else if (is_only_slow(run)) {
        sweep->knows_timing |= is_retimed;
        sweep->timing_moves_lines |= !nor_reference_learn(&sweep->timing, &run->output);
    } else if (!is_retimed && strstr(run->options, "busy=") == NULL) {
        change = nor_sweep_compare_output(sweep, &sweep->plain, run);
    } else if (sweep->knows_timing && !sweep->timing_moves_lines &&
               run->output.count == plain->output.count) {
        change = nor_sweep_compare_output(sweep, &sweep->timing, run);
    }
    if (!nor_printed_has_changed(change))
        return judged(VERDICT_OK, "", NULL);
    char *printed = nor_printed_describe(change);
    char *text = nor_print_new("it %s%s", printed,
                               fails ? "" : ", and its exit status does not say if that is wrong");
    free(printed);
    return judged(fails ? VERDICT_FINDING : VERDICT_UNKNOWN, fails ? "fails" : "output", text);
}

static struct judgement judge(struct sweep *sweep, const struct bench_run *run)
{
    const char *id = nor_sweep_new_problem(run, sweep->plain.run, NULL);
    if (id)
        return judged(VERDICT_FINDING, id, nor_sweep_quote(run, id));
    struct phrase why;
    enum verdict end = nor_sweep_judge_end(sweep, run, &why);
    if (end != VERDICT_OK)
        return judged(end, end == VERDICT_FINDING ? "hangs" : "stopped",
                      nor_print_new("%s", why.text));
    if (run->status != 0)
        return judged(VERDICT_FINDING, "fails", nor_sweep_describe_failure(sweep, run));
    if (run->lacks_report)
        return judged(VERDICT_UNKNOWN, "report", nor_print_new("it leaves no report"));
    /* A bench that works for a fixed time gets more done on a faster chip, and on no other. */
    int64_t retries =
        nor_sweep_count_operations(run) - nor_sweep_count_operations(sweep->plain.run);
    if (retries > 0 && !strstr(run->options, "busy="))
        return judged(VERDICT_FINDING, "fails",
                      nor_print_new("it mistakes a success for a failure: the chip sees %" PRId64
                                    " more program%s or erase%s than in the plain run",
                                    retries, nor_cli_plural(retries), nor_cli_plural(retries)));
    struct judgement judgement = judge_output(sweep, run);
    for (size_t i = 0; judgement.verdict == VERDICT_OK && i < sizeof keys / sizeof *keys; i++)
        if (strstr(run->options, keys[i]) && nor_sweep_overrides(run, keys[i]))
            return judged(
                VERDICT_UNKNOWN, keys[i],
                nor_print_new("an option of the bench overrides %s, so that chip was not tried",
                              keys[i]));
    return judgement;
}

/* ---- All runs ---- */

/* Tries each option of a mixture alone, and returns the run that shows the same, or the mixture. */
static struct bench_run *narrow_down(struct sweep *sweep, struct bench_run *mixture,
                                     struct judgement *judgement)
{
    const char *seed = strstr(mixture->options, " seed=");
    struct bench_run *found = mixture;
    for (const char *option = mixture->options; seed && option < seed && found == mixture;) {
        int length = (int)strcspn(option, " ");
        struct bench_run *alone =
            queue_chip(sweep, nor_phrase("%.*s%s", length, option, seed).text);
        struct judgement own = judge(sweep, nor_sweep_await(sweep, alone));
        if (own.verdict == judgement->verdict &&
            strcmp(own.cause.text, judgement->cause.text) == 0) {
            free(judgement->text);
            *judgement = own;
            found = alone;
        } else {
            free(own.text);
            nor_sweep_release(alone);
        }
        option += length + 1;
    }
    return found;
}

/* Each further run that never ends would cost as much wall time again. */
static void cancel_the_rest(struct sweep *sweep)
{
    for (size_t i = 0; i < sweep->legal_runs; i++)
        if (sweep->runs[sweep->first_legal_run + i]->state == RUN_QUEUED)
            sweep->runs[sweep->first_legal_run + i]->state = RUN_CANCELLED;
}

void nor_sweep_judge_legal_chips(struct sweep *sweep)
{
    json_t *causes = json_object();
    const char *complaint = nor_printed_find_complaint(&sweep->plain.run->output);
    for (size_t i = 0; i < sweep->legal_runs; i++) {
        struct bench_run *run = sweep->runs[sweep->first_legal_run + i];
        if (run->state == RUN_CANCELLED)
            continue;
        struct judgement judgement = judge(sweep, nor_sweep_await(sweep, run));
        if (run->was_stopped)
            cancel_the_rest(sweep);
        if (judgement.verdict == VERDICT_OK || json_object_get(causes, judgement.cause.text)) {
            nor_sweep_release(run);
        } else {
            json_object_set(causes, judgement.cause.text, json_true());
            if (judgement.verdict == VERDICT_FINDING && !run->was_stopped &&
                json_object_size(causes) <= MOST_CAUSES)
                run = narrow_down(sweep, run, &judgement);
            nor_sweep_answer(sweep, ASK_LEGAL_CHIPS, judgement.verdict, run, "With %s: %s",
                             run->options, judgement.text);
        }
        free(judgement.text);
    }
    if (complaint) {
        char *printed = nor_printed_describe((struct printed_change){.is = complaint});
        nor_sweep_answer(sweep, ASK_LEGAL_CHIPS, VERDICT_UNKNOWN, NULL,
                         "The plain run %s, so it may not pass with any chip", printed);
        free(printed);
    } else if (json_object_size(causes) == 0)
        nor_sweep_answer(sweep, ASK_LEGAL_CHIPS, VERDICT_OK, NULL,
                         "It passes with the fastest and the slowest chip, with races, with random "
                         "unspecified bits, and with %" PRIu64 " seeded mixture%s of these",
                         sweep->seeds, nor_cli_plural((int64_t)sweep->seeds));
    json_decref(causes);
}
