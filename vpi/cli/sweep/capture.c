/*
 * When does it really capture DQ?
 *
 * The option `data_shift` moves the moment at which DQ turns valid, and leaves every check alone.
 * With the data as early as it can be, every capture gets the right word, so that run is the
 * reference. The largest shift that still gives the same status, output and bus cycles is the slack
 * of the earliest capture. If it is negative, the plain run captures invalid data.
 *
 * Invalid data is inverted in all these runs, because X passes a careless comparison. The run with
 * no shift therefore stands in for the plain one.
 *
 * Only captures that the bench depends on can show. One whose data changes nothing is never seen.
 */
#include "cli/sweep/sweep.h"

#include <inttypes.h>
#include <stdlib.h>

#define EARLIEST_PS (-NOR_MS) /* sooner than any access starts, even one that waits for a reset */
#define FIRST_STEP_PS (128 * NOR_NS)

enum { STEP_FACTOR = 8 };

struct search {
    struct sweep *sweep;
    struct reference *reference;
    struct reference unshifted;
    const struct bench_run *lost; /* a run whose outcome is not known */
};

static struct phrase spell_shift(int64_t shift_ps)
{
    if (shift_ps == NOR_NEVER)
        return nor_phrase("data_shift=never");
    if (shift_ps % NOR_NS == 0)
        return nor_phrase("data_shift=%" PRId64 "ns", shift_ps / NOR_NS);
    return nor_phrase("data_shift=%sns", nor_cli_ns(shift_ps).text);
}

/* A run that outlasts its reference has changed, so its time limit can be tight. */
static struct bench_run *run_shifted(struct search *search, const char *chip, int64_t shift_ps)
{
    struct sweep *sweep = search->sweep;
    int64_t extra_ps = shift_ps <= 0 ? sweep->plain_end_ps + nor_sweep_slowest_extra_ps(sweep) : 0;
    struct run_limits limits = nor_sweep_limits(sweep, extra_ps);
    char *option = nor_sweep_option_for(sweep, chip, spell_shift(shift_ps).text);
    struct bench_run *run =
        nor_sweep_queue(sweep, limits.time_ps, limits.slowdown, "%s invalid=inverted", option);
    free(option);
    run->is_probe = true;
    sweep->runs_to_come -= sweep->runs_to_come > 0;
    nor_sweep_await(sweep, run);
    if (run->was_stopped && nor_sweep_tally(run, "cut-short").all > 0)
        search->lost = run;
    return run;
}

static bool differs(struct sweep *sweep, struct reference *reference, const struct bench_run *run)
{
    return run->status != reference->run->status || !nor_sweep_same_reports(run, reference->run) ||
           nor_printed_has_changed(nor_sweep_compare_output(sweep, reference, run));
}

static bool changes(struct search *search, const char *chip, int64_t shift_ps)
{
    struct bench_run *run = run_shifted(search, chip, shift_ps);
    bool has_changed = differs(search->sweep, search->reference, run);
    nor_sweep_release(run);
    return has_changed;
}

/* ---- Bisection ---- */

static int64_t halve(struct search *search, int64_t same_ps, int64_t changed_ps, int64_t unit_ps)
{
    while (changed_ps - same_ps > unit_ps) {
        int64_t middle_ps = same_ps + (changed_ps - same_ps) / unit_ps / 2 * unit_ps;
        *(changes(search, NULL, middle_ps) ? &changed_ps : &same_ps) = middle_ps;
    }
    return same_ps;
}

/* Most captures are a whole number of nanoseconds after an edge, which one more run confirms. */
static int64_t bisect(struct search *search, int64_t same_ps, int64_t changed_ps)
{
    same_ps = halve(search, same_ps, changed_ps, NOR_NS);
    return changes(search, NULL, same_ps + 1) ? same_ps
                                              : halve(search, same_ps + 1, same_ps + NOR_NS, 1);
}

/* NOR_NEVER if only data that never comes at all makes a difference. */
static int64_t find_slack(struct search *search)
{
    int64_t same_ps = 0;
    int64_t tried_ps = FIRST_STEP_PS;
    for (; !changes(search, NULL, tried_ps); tried_ps *= STEP_FACTOR) {
        if (tried_ps > nor_earlier(search->sweep->plain_end_ps, NOR_S))
            return NOR_NEVER;
        same_ps = tried_ps;
    }
    return bisect(search, same_ps, tried_ps);
}

static int64_t find_negative_slack(struct search *search)
{
    int64_t changed_ps = 0;
    int64_t tried_ps = -FIRST_STEP_PS;
    while (tried_ps > EARLIEST_PS && changes(search, NULL, tried_ps)) {
        changed_ps = tried_ps;
        tried_ps = nor_later(tried_ps * STEP_FACTOR, EARLIEST_PS);
    }
    return bisect(search, tried_ps, changed_ps);
}

/* ---- Answers ---- */

static bool reads_by_pins(const struct sweep *sweep, const json_t *chip)
{
    return nor_sweep_total(sweep->plain.run, json_string_value(chip), "pin_reads") > 0;
}

/* Returns NULL if the bench has one chip, or if no chip makes the difference alone. */
static const char *find_early_chip(struct search *search)
{
    const struct sweep *sweep = search->sweep;
    NOR_FOR_EACH_IN (chip, sweep->chips)
        if (json_array_size(sweep->chips) > 1 && reads_by_pins(sweep, chip) &&
            changes(search, json_string_value(chip), EARLIEST_PS))
            return json_string_value(chip);
    return NULL;
}

static char *describe_change(const struct sweep *sweep, const struct bench_run *run)
{
    struct printed_change change = nor_printed_compare(&sweep->plain, &run->output);
    if (nor_printed_has_changed(change))
        return nor_printed_describe(change);
    return nor_print_new("%s", run->status != 0 ? nor_sweep_describe_status(run).text
                                                : "makes other bus cycles");
}

/* The answer shows whichever run differs from the plain one: with good data, or with wrong data. */
static void answer_early_capture(struct search *search, const char *chip, int64_t slack_ps)
{
    struct sweep *sweep = search->sweep;
    struct bench_run *mended = run_shifted(search, NULL, slack_ps);
    bool lets_x_pass = !differs(sweep, &sweep->plain, mended);
    const struct bench_run *shown = lets_x_pass ? search->unshifted.run : mended;
    char *change = describe_change(sweep, shown);
    nor_sweep_answer(sweep, ASK_CAPTURE, VERDICT_FINDING, shown,
                     "It captures DQ%s%s %s before the data is valid. %s, it %s",
                     chip ? " of " : "", chip ? chip : "", nor_text_duration(-slack_ps).text,
                     lets_x_pass
                         ? "The bench does not notice the X. With wrong data in place of the X"
                         : "With the data that much sooner",
                     change);
    free(change);
}

/* A run that becomes a reference is repeated, to learn what varies in its output. */
static bool is_steady(struct search *search, struct reference *reference, int64_t shift_ps)
{
    struct bench_run *repeat = run_shifted(search, NULL, shift_ps);
    nor_reference_learn(reference, &repeat->output);
    bool is_same = !differs(search->sweep, reference, repeat);
    nor_sweep_release(repeat);
    return is_same;
}

/* A bench that prints each change of DQ, or waits for `dq_valid`, follows a shift of 1 ps too. */
static void look_into_invalid_data(struct search *search, struct bench_run *earliest)
{
    struct sweep *sweep = search->sweep;
    struct reference good = nor_reference_to(earliest);
    if (!is_steady(search, &search->unshifted, 0) || !is_steady(search, &good, EARLIEST_PS)) {
        nor_sweep_answer(sweep, ASK_CAPTURE, VERDICT_UNKNOWN, earliest,
                         "With shifted data, the bench differs from one run to the next");
    } else if (!differs(sweep, &search->unshifted, earliest)) {
        nor_sweep_answer(sweep, ASK_CAPTURE, VERDICT_UNKNOWN, search->unshifted.run,
                         "The bench uses invalid data, however early the valid data comes. It may "
                         "capture after the read has ended, or print every change of DQ");
    } else if (changes(search, NULL, -1) && changes(search, NULL, 1)) {
        nor_sweep_answer(sweep, ASK_CAPTURE, VERDICT_UNKNOWN, earliest,
                         "The bench follows every change of DQ, as $monitor or a wait for dq_valid "
                         "does, and that hides the capture");
    } else {
        const char *chip = find_early_chip(search);
        search->reference = &good;
        answer_early_capture(search, chip, find_negative_slack(search));
        search->reference = &search->unshifted;
    }
    free(good.ignored);
}

/* Answers for each chip whose data changes nothing. Returns whether any chip's data does. */
static bool find_chips_in_use(struct search *search)
{
    struct sweep *sweep = search->sweep;
    bool is_any_in_use = false;
    NOR_FOR_EACH_IN (chip, sweep->chips) {
        const char *name = json_string_value(chip);
        if (!reads_by_pins(sweep, chip))
            continue;
        if (changes(search, name, NOR_NEVER)) {
            is_any_in_use = true;
            continue;
        }
        bool is_sampled = nor_sweep_total(sweep->plain.run, name, "sampled_reads") > 0;
        nor_sweep_answer(sweep, ASK_CAPTURE, VERDICT_UNKNOWN, NULL,
                         "Nothing changes if the data of %s is never valid%s. Make the bench check "
                         "or print what it reads",
                         name, is_sampled ? ", so only its calls of `sample` were checked" : "");
    }
    return is_any_in_use;
}

static void answer_slack(struct search *search)
{
    struct sweep *sweep = search->sweep;
    int64_t slack_ps = find_slack(search);
    if (slack_ps == NOR_NEVER)
        nor_sweep_answer(sweep, ASK_CAPTURE, VERDICT_UNKNOWN, NULL,
                         "The bench waits for the data, however late it comes");
    else if (search->lost)
        nor_sweep_answer(sweep, ASK_CAPTURE, VERDICT_UNKNOWN, search->lost,
                         "A run with %s had to be stopped; give it a longer --timeout",
                         search->lost->options);
    else
        nor_sweep_answer(sweep, ASK_CAPTURE, VERDICT_OK, NULL,
                         "Its earliest capture has a slack of %s after the data is valid",
                         nor_text_duration(slack_ps).text);
}

static void ask(struct sweep *sweep)
{
    struct search search = {.sweep = sweep, .reference = &sweep->plain};
    struct bench_run *earliest = run_shifted(&search, NULL, EARLIEST_PS);
    search.unshifted = nor_reference_to(run_shifted(&search, NULL, 0));
    if (nor_sweep_overrides(earliest, "data_shift") || nor_sweep_overrides(earliest, "invalid")) {
        nor_sweep_answer(sweep, ASK_CAPTURE, VERDICT_UNKNOWN, NULL,
                         "An option of the bench overrides data_shift or invalid");
    } else if (earliest->was_stopped || earliest->lacks_report ||
               json_array_size(earliest->instances) == 0) {
        nor_sweep_answer(sweep, ASK_CAPTURE, VERDICT_UNKNOWN, earliest,
                         "With early data, the bench does not finish properly");
    } else if (differs(sweep, &sweep->plain, earliest) ||
               differs(sweep, &sweep->plain, search.unshifted.run)) {
        search.reference = &search.unshifted;
        look_into_invalid_data(&search, earliest);
    } else if (find_chips_in_use(&search)) {
        answer_slack(&search);
    }
    free(search.unshifted.ignored);
}

void nor_sweep_find_capture(struct sweep *sweep)
{
    const struct bench_run *plain = sweep->plain.run;
    if (nor_sweep_total(plain, NULL, "pin_reads") > 0)
        ask(sweep);
    else
        nor_sweep_answer(sweep, ASK_CAPTURE, VERDICT_NOT_ASKED, NULL, "%s",
                         nor_sweep_total(plain, NULL, "reads") > 0
                             ? "Every read is a whole cycle of the C API, which cannot be early"
                             : "The plain run has no read");
    sweep->runs_to_come = 0;
}
