/*
 * `norsim sweep` reruns an unchanged bench under different options, and compares each run with the
 * plain one. The options travel in NORSIM_OPTIONS, and each run has a sandbox for its files.
 *
 * There are four questions: legal_chips.c asks the first, faults.c the next two and capture.c the
 * last. Each queues its runs, waits for them, and leaves answers for screen.c to print. A run that
 * does not settle its question gives the verdict "unknown", and never "ok".
 */
#ifndef NOR_CLI_SWEEP_SWEEP_H
#define NOR_CLI_SWEEP_SWEEP_H

#include <sys/types.h>

#include "base/time_units.h"
#include "cli/cli.h"

/* What a bench has printed, without norsim's own lines. Standard output comes first. */
struct printed {
    char *texts[2];
    char **lines;
    size_t count;
    char **norsim_lines; /* from the "[" of the id on */
    size_t norsim_count;
};

enum run_state { RUN_QUEUED, RUN_RUNNING, RUN_ENDED, RUN_CANCELLED };

struct bench_run {
    char *options;         /* beyond those that all runs share */
    char *waived;          /* ids with commas between them, or NULL */
    int64_t time_limit_ps; /* 0 for none */
    double slowdown;       /* how many plain runs it may cost */
    bool is_probe;         /* it is meant to go wrong, and stays out of the merged report */

    enum run_state state;
    char *folder;
    pid_t process;
    double start_s;
    double stop_s; /* when it was told to end, or 0 */
    double wall_s;
    bool had_company;         /* another run went on beside it */
    bool was_stopped;         /* by the sweep, for its time or the size of its output */
    int status;               /* as from wait() */
    json_t *instances;        /* of all its reports; NULL until they have been read */
    json_t *messages;         /* of all those instances and reports */
    json_t *reports;          /* the paths of those that are complete */
    bool has_failed;          /* by a report */
    bool lacks_report;        /* it opened no device, or did not finish one */
    struct phrase overridden; /* the keys of options that were replaced, between spaces */
    struct printed output;
};

/* A run to compare others with. Each line has a bit for each word that is not compared. */
struct reference {
    struct bench_run *run;
    uint64_t *ignored;
    size_t steady_line; /* a repeat has shown that this line, counted from 1, is no clock */
};

enum question { ASK_LEGAL_CHIPS, ASK_FAILURES, ASK_TIME_OUTS, ASK_CAPTURE, QUESTION_COUNT };

/* The gravest answer to a question is its verdict. */
enum verdict { VERDICT_NOT_ASKED, VERDICT_OK, VERDICT_UNKNOWN, VERDICT_FINDING };

struct answer {
    enum question question;
    enum verdict verdict;
    char *text;
    const struct bench_run *run; /* that shows it; may be NULL */
};

/* One kind of operation on one chip, and the runs in which it fails and hangs. */
struct fault_trial {
    const char *chip;
    const char *part;         /* the simulations of a flow may give one name to different parts */
    const json_t *operations; /* their row in the plain run's report */
    struct bench_run *failure;
    struct bench_run *hang;
};

struct sweep {
    /* The request. */
    char **command;
    char *options; /* NORSIM_OPTIONS as we found it, and then --set */
    const char *out;
    uint64_t jobs; /* 0 until it is chosen, unless it was given */
    uint64_t seeds;
    double timeout_s; /* 0: each run's follows from the plain run */
    enum { SWEEP_TABLE, SWEEP_JUNIT, SWEEP_PAGE } format;
    bool is_strict;

    char *folder;
    double start_s;
    bool shares_files; /* the bench writes files of its own, which two runs could fight over */
    bool sets_cocotb_seed;
    struct bench_run **runs;
    size_t run_count;
    size_t runs_to_come; /* an estimate of those that are not queued yet */

    struct reference plain;
    json_t *chips; /* the names of the instances that saw bus cycles */
    int64_t plain_end_ps;

    /* How the output differs on the slow chips that the bench passed with. */
    struct reference timing;
    bool knows_timing; /* one of them took another time than the plain run */
    bool timing_moves_lines;
    bool timing_changes_wording;

    size_t first_legal_run;
    size_t legal_runs;
    struct fault_trial *trials;
    size_t trial_count;

    struct answer *answers;
    size_t answer_count;
    json_t *remarks;
    json_t *merged; /* the reports of the runs, if `out` or the page needs them */
};

/* ---- folders.c ---- */

/* Each returns false after a message. */
bool nor_sweep_open_folder(struct sweep *sweep);
bool nor_sweep_make_run_folder(const struct sweep *sweep, struct bench_run *run);

void nor_sweep_discard_folder(const struct sweep *sweep);

/* A file that this run has written below the working directory, or NULL. Free the result. */
char *nor_sweep_find_written_file(const struct bench_run *run);

/* ---- merged.c ---- */

#define NOR_SWEEP_REPORT "report.json"

/* Merges the reports if they are needed. Then writes the result, or else removes the folder. */
bool nor_sweep_close_folder(struct sweep *sweep);

/* Whether the reports of the runs will be shown or kept. */
static inline bool nor_sweep_merges_reports(const struct sweep *sweep)
{
    return sweep->out || sweep->format == SWEEP_PAGE;
}

/* ---- runs.c ---- */

void nor_sweep_begin_runs(struct sweep *sweep);
void nor_sweep_end_runs(struct sweep *sweep);
double nor_sweep_now_s(void);

/* `time_limit_ps` is 0 for the plain run, and `slowdown` is as in struct bench_run. */
struct bench_run *nor_sweep_queue(struct sweep *sweep, int64_t time_limit_ps, double slowdown,
                                  const char *format, ...) NOR_PRINTF(4, 5);

/*
 * Keeps the queue going until this run has ended, and reads its outcome. After a signal, or if a
 * run cannot be started, it ends all runs and does not return.
 */
struct bench_run *nor_sweep_await(struct sweep *sweep, struct bench_run *run);

/* Clears the line that shows progress, so that a message can be printed. */
void nor_sweep_clear_progress(void);

/* ---- outcome.c: what a run's status and reports say ---- */

void nor_sweep_read_outcome(struct bench_run *run);

/* Frees the outcome of a run, apart from its status and the paths of its reports. */
void nor_sweep_release(struct bench_run *run);

/* The sum of a field over the instances of one chip, or of all if `chip` is NULL. */
int64_t nor_sweep_total(const struct bench_run *run, const char *chip, const char *key);
int64_t nor_sweep_end_ps(const struct bench_run *run);
int64_t nor_sweep_count_operations(const struct bench_run *run);

struct id_tally {
    int64_t all;
    int64_t problems; /* errors and warnings */
    int64_t waived;
};

struct id_tally nor_sweep_tally(const struct bench_run *run, const char *id);

/* The first id that is an error or warning in `run` and not in `plain`, and passes the filter. */
const char *nor_sweep_new_problem(const struct bench_run *run, const struct bench_run *plain,
                                  bool (*counts)(const char *id));

/* The first message with this id, as "[id] text", or NULL. Free the result. */
char *nor_sweep_quote(const struct bench_run *run, const char *id);

/* Whether a plusarg, `set` or an option with a path has replaced the option with this key. */
bool nor_sweep_overrides(const struct bench_run *run, const char *key);

bool nor_sweep_same_reports(const struct bench_run *one, const struct bench_run *other);

/* "exits with status 1" */
struct phrase nor_sweep_describe_status(const struct bench_run *run);

/* `it exits with status 1, and prints "FAIL"`. Free the result. */
char *nor_sweep_describe_failure(const struct sweep *sweep, const struct bench_run *run);

/* VERDICT_OK if the run came to its own end. Otherwise `why` says what stopped it. */
enum verdict nor_sweep_judge_end(const struct sweep *sweep, const struct bench_run *run,
                                 struct phrase *why);

/* ---- printed.c: comparing what benches print ---- */

extern const char *const nor_sweep_log_names[2]; /* in the folder of each run */

void nor_printed_read(struct printed *output, const char *folder, const json_t *messages);
void nor_printed_free(struct printed *output);

struct reference nor_reference_to(struct bench_run *run);

/*
 * From now on, ignores the numbers and paths that differ in `other`. Returns false, and learns
 * nothing, if anything else differs.
 */
bool nor_reference_learn(struct reference *reference, const struct printed *other);

/* Either line is NULL if that side has none, and both are if nothing differs. */
struct printed_change {
    const char *was;
    const char *is;
    size_t line;         /* from 1; only nor_printed_compare sets this field and the next */
    bool is_number_only; /* so the line may hold the time of day */
};

static inline bool nor_printed_has_changed(struct printed_change change)
{
    return change.was || change.is;
}

/* The first line that differs. */
struct printed_change nor_printed_compare(const struct reference *reference,
                                          const struct printed *other);

/* A line that only one side has, whatever the order of the lines and the numbers in them. */
struct printed_change nor_printed_compare_wording(const struct reference *reference,
                                                  const struct printed *other);

/* Whether the new line has a word such as "fail" or "error", and not just "0 errors" once more. */
bool nor_printed_is_worse(struct printed_change change);

/* The first line with FAIL, FAILED or ERROR as a word in capitals, and no count of 0; or NULL. */
const char *nor_printed_find_complaint(const struct printed *output);

/* `prints "FAIL" in place of "PASS"`. Free the result. */
char *nor_printed_describe(struct printed_change change);

/* ---- plain.c ---- */

/* Runs the bench as it is. False, after a message, if it cannot be swept. */
bool nor_sweep_run_plain(struct sweep *sweep);

/* Runs it once more, so that the files that it writes itself are not left as a fault made them. */
void nor_sweep_end_plainly(struct sweep *sweep);

/* The limits of a run that may take this much longer than the plain one, in simulated time. */
struct run_limits {
    int64_t time_ps;
    double slowdown;
};

struct run_limits nor_sweep_limits(const struct sweep *sweep, int64_t extra_ps);

/* How much longer the plain run could take, if every operation took its maximum time. */
int64_t nor_sweep_slowest_extra_ps(const struct sweep *sweep);

/* nor_printed_compare, but it repeats the reference run rather than take a clock for a change. */
struct printed_change nor_sweep_compare_output(struct sweep *sweep, struct reference *reference,
                                               const struct bench_run *run);

/* One option for one chip, or for all if `chip` is NULL or the only one. Free the result. */
char *nor_sweep_option_for(const struct sweep *sweep, const char *chip, const char *option);

/* ---- The questions ---- */

void nor_sweep_queue_legal_chips(struct sweep *sweep);
void nor_sweep_queue_faults(struct sweep *sweep);
void nor_sweep_find_capture(struct sweep *sweep);
void nor_sweep_judge_legal_chips(struct sweep *sweep);

/* It needs what nor_sweep_judge_legal_chips has learnt of the bench's output. */
void nor_sweep_judge_faults(struct sweep *sweep);

/* ---- shell.c ---- */

/* A line for a shell that runs the bench with these options. Free the result. */
char *nor_sweep_shell_line(const struct sweep *sweep, const char *options, bool adds_sandbox);

/* The same with all that it takes to repeat a run whose outcome has been read. */
char *nor_sweep_command_to_repeat(const struct sweep *sweep, const struct bench_run *run);

/* ---- screen.c ---- */

void nor_sweep_answer(struct sweep *sweep, enum question question, enum verdict verdict,
                      const struct bench_run *run, const char *format, ...) NOR_PRINTF(5, 6);
void nor_sweep_remark(struct sweep *sweep, const char *format, ...) NOR_PRINTF(2, 3);

/* All answers, as the `questions` of a merged report. */
json_t *nor_sweep_list_questions(const struct sweep *sweep);

/* Prints the answers, and returns the exit status. */
int nor_sweep_print(const struct sweep *sweep);

#endif
