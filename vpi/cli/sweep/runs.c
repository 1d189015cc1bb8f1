/*
 * The queue of runs, and their processes.
 *
 * Each run has a process group of its own, so that all of it can be ended: `make` and the simulator
 * below it, for example. A terminal's Ctrl-C therefore reaches only the sweep, which passes it on.
 * Signals stay blocked, and are taken where the sweep waits, so no handler is needed.
 */
#define _XOPEN_SOURCE 700

#include "cli/sweep/sweep.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/system.h"
#include "device/device.h"

enum {
    TICK_NS = 200000000,
    GRACE_S = 3, /* between SIGTERM and SIGKILL, for a simulator to write its report */
    LEAST_WALL_S = 10,
    LEAST_LOG_BYTES = 64 << 20,
    SAFETY_FACTOR = 4,
    PROGRESS_COLUMNS = 78,
};

static sigset_t awaited_signals, original_mask;
static bool shows_progress;

double nor_sweep_now_s(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static size_t count_in_state(const struct sweep *sweep, enum run_state state)
{
    size_t count = 0;
    for (size_t i = 0; i < sweep->run_count; i++)
        count += sweep->runs[i]->state == state;
    return count;
}

/* ---- Progress ---- */

static void show_progress(const struct sweep *sweep, const struct bench_run *awaited)
{
    if (!shows_progress)
        return;
    char *line = nor_cli_format(
        "norsim sweep: %zu of about %zu runs, %.0f s: %s", count_in_state(sweep, RUN_ENDED),
        sweep->run_count + sweep->runs_to_come, nor_sweep_now_s() - sweep->start_s,
        *awaited->options ? awaited->options : "the plain run");
    fprintf(stderr, "\r%.*s\033[K", PROGRESS_COLUMNS, line);
    free(line);
}

void nor_sweep_clear_progress(void)
{
    if (shows_progress)
        fputs("\r\033[K", stderr);
}

/* ---- Ending runs ---- */

static void stop(struct bench_run *run)
{
    if (run->was_stopped && nor_sweep_now_s() > run->stop_s + GRACE_S)
        kill(-run->process, SIGKILL);
    if (run->was_stopped)
        return;
    run->was_stopped = true;
    run->stop_s = nor_sweep_now_s();
    kill(-run->process, SIGTERM);
    kill(-run->process, SIGCONT);
}

/* The group is killed before its leader is reaped, while its number cannot belong to another. */
static void reap(struct bench_run *run)
{
    siginfo_t info = {0};
    if (waitid(P_PID, (id_t)run->process, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && !info.si_pid)
        return;
    kill(-run->process, SIGKILL);
    waitpid(run->process, &run->status, 0);
    run->wall_s = nor_sweep_now_s() - run->start_s;
    run->state = RUN_ENDED;
}

/*
 * A process that has left its run's group becomes our child once its parent has gone. Each kill may
 * hand us that process's children in turn.
 */
static void kill_orphans(void)
{
    for (pid_t orphan; (orphan = nor_system_find_child()) > 0;)
        if (kill(orphan, SIGKILL) != 0 || waitpid(orphan, NULL, 0) <= 0)
            break;
}

/* Returns a signal that ends the sweep, or 0. */
static int wait_a_tick(void)
{
    int number = nor_system_take_signal(&awaited_signals, TICK_NS);
    return number == SIGCHLD ? 0 : number;
}

/* Ends every run and then the sweep: by this signal, or with NOR_CLI_TROUBLE if that is 0. */
_Noreturn static void abandon(struct sweep *sweep, int number)
{
    nor_sweep_clear_progress();
    while (count_in_state(sweep, RUN_RUNNING) > 0) {
        for (size_t i = 0; i < sweep->run_count; i++)
            if (sweep->runs[i]->state == RUN_RUNNING)
                stop(sweep->runs[i]);
        wait_a_tick();
        for (size_t i = 0; i < sweep->run_count; i++)
            if (sweep->runs[i]->state == RUN_RUNNING)
                reap(sweep->runs[i]);
    }
    kill_orphans();
    nor_sweep_discard_folder(sweep);
    sigprocmask(SIG_UNBLOCK, &awaited_signals, NULL);
    if (number)
        (void)raise(number);
    exit(NOR_CLI_TROUBLE);
}

static double log_bytes(const struct bench_run *run)
{
    double bytes = 0;
    for (size_t i = 0; i < 2; i++) {
        char *path = nor_print_new("%s/%s", run->folder, nor_sweep_log_names[i]);
        struct stat status;
        bytes += stat(path, &status) == 0 ? (double)status.st_size : 0;
        free(path);
    }
    return bytes;
}

/* A bench that hangs while it prints must not fill the disk. */
static bool is_over_limit(const struct sweep *sweep, const struct bench_run *run)
{
    const struct bench_run *plain = sweep->plain.run;
    double wall_s = nor_sweep_now_s() - run->start_s;
    double factor = SAFETY_FACTOR * run->slowdown;
    if (sweep->timeout_s > 0 ? wall_s > sweep->timeout_s
                             : plain && wall_s > LEAST_WALL_S + factor * plain->wall_s)
        return true;
    return plain && wall_s > TICK_NS / 1e9 &&
           log_bytes(run) > LEAST_LOG_BYTES + factor * log_bytes(plain);
}

/* ---- Starting runs ---- */

static char *all_options(const struct sweep *sweep, const struct bench_run *run)
{
    struct phrase limit = nor_phrase(" time_limit=%" PRId64 "ns", run->time_limit_ps / NOR_NS);
    bool is_drawn = nor_sweep_merges_reports(sweep) && !run->is_probe;
    return nor_print_new("%s%s %s%s%s%s sandbox=\"%s\"", is_drawn ? "" : "diagrams=no ",
                         sweep->options, run->options, run->waived ? " waive=+" : "",
                         run->waived ? run->waived : "", run->time_limit_ps ? limit.text : "",
                         run->folder);
}

static bool redirect(int descriptor, const char *path, int flags)
{
    int opened = open(path, flags, 0666);
    return opened == descriptor ||
           (opened >= 0 && dup2(opened, descriptor) >= 0 && close(opened) == 0);
}

/* In the child. Returns only if the command cannot be run. */
static void execute(const struct sweep *sweep, const struct bench_run *run)
{
    setpgid(0, 0);
    nor_system_die_with_parent();
    setrlimit(RLIMIT_CORE, &(struct rlimit){0}); /* a bench on Verilator fails by aborting */
    sigprocmask(SIG_SETMASK, &original_mask, NULL);
    setenv(NOR_OPTIONS_VARIABLE, all_options(sweep, run), 1);
    bool good = redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
    for (int i = 0; good && i < 2; i++)
        good =
            redirect(STDOUT_FILENO + i, nor_print_new("%s/%s", run->folder, nor_sweep_log_names[i]),
                     O_WRONLY | O_CREAT | O_APPEND);
    if (good)
        execvp(sweep->command[0], sweep->command);
}

/* The pipe closes at a successful exec, and otherwise carries errno. */
static int spawn(const struct sweep *sweep, struct bench_run *run)
{
    int ends[2];
    int error = 0;
    if (pipe(ends) != 0)
        return errno;
    for (size_t i = 0; i < 2; i++)
        fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    run->process = fork();
    if (run->process == 0) {
        execute(sweep, run);
        error = errno;
        _exit(write(ends[1], &error, sizeof error) < 0 ? EXIT_FAILURE : NOR_CLI_TROUBLE);
    }
    error = run->process < 0 ? errno : 0;
    close(ends[1]);
    if (!error && read(ends[0], &error, sizeof error) > 0)
        waitpid(run->process, NULL, 0);
    close(ends[0]);
    return error;
}

static void start(struct sweep *sweep, struct bench_run *run)
{
    if (!nor_sweep_make_run_folder(sweep, run))
        abandon(sweep, 0);
    run->start_s = nor_sweep_now_s();
    int error = spawn(sweep, run);
    if (error) {
        nor_sweep_clear_progress();
        bool wants_shell = error == ENOENT && strpbrk(sweep->command[0], " =");
        nor_cli_error("cannot run %s: %s%s", sweep->command[0], strerror(error),
                      wants_shell ? "; a line for a shell goes after `-- sh -c`" : "");
        abandon(sweep, 0);
    }
    run->state = RUN_RUNNING;
    bool has_company = count_in_state(sweep, RUN_RUNNING) > 1;
    for (size_t i = 0; i < sweep->run_count; i++)
        if (sweep->runs[i]->state == RUN_RUNNING)
            sweep->runs[i]->had_company = has_company;
}

/* The awaited run goes first. */
static void start_what_fits(struct sweep *sweep, struct bench_run *awaited, uint64_t jobs)
{
    size_t running = count_in_state(sweep, RUN_RUNNING);
    for (size_t i = 0; i <= sweep->run_count && running < jobs; i++) {
        struct bench_run *run = i == 0 ? awaited : sweep->runs[i - 1];
        if (run->state == RUN_QUEUED) {
            start(sweep, run);
            running++;
        }
    }
}

/* ---- The queue ---- */

struct bench_run *nor_sweep_queue(struct sweep *sweep, int64_t time_limit_ps, double slowdown,
                                  const char *format, ...)
{
    struct bench_run *run = nor_allocate_zeroed(1, sizeof *run);
    va_list arguments;
    va_start(arguments, format);
    run->options = nor_vprint_new(format, arguments);
    va_end(arguments);
    run->time_limit_ps = time_limit_ps;
    run->slowdown = slowdown;
    sweep->runs = nor_grow(sweep->runs, sweep->run_count, sizeof(struct bench_run *));
    return sweep->runs[sweep->run_count++] = run;
}

static void run_queue_until(struct sweep *sweep, struct bench_run *awaited, uint64_t jobs)
{
    while (awaited->state != RUN_ENDED) {
        start_what_fits(sweep, awaited, jobs);
        show_progress(sweep, awaited);
        int number = wait_a_tick();
        if (number)
            abandon(sweep, number);
        for (size_t i = 0; i < sweep->run_count; i++) {
            struct bench_run *run = sweep->runs[i];
            if (run->state == RUN_RUNNING)
                reap(run);
            if (run->state == RUN_RUNNING && is_over_limit(sweep, run))
                stop(run);
        }
    }
}

/* Where runs share files, one that went wrong may only have met another, and is repeated alone. */
struct bench_run *nor_sweep_await(struct sweep *sweep, struct bench_run *run)
{
    run_queue_until(sweep, run, sweep->jobs ? sweep->jobs : 1);
    nor_sweep_read_outcome(run);
    if (sweep->shares_files && run->had_company && (run->status != 0 || run->lacks_report)) {
        nor_sweep_release(run);
        run->state = RUN_QUEUED;
        run->was_stopped = false;
        run_queue_until(sweep, run, 1);
        nor_sweep_read_outcome(run);
    }
    return run;
}

/* A signal that is ignored, as under nohup, stays ignored. */
void nor_sweep_begin_runs(struct sweep *sweep)
{
    static const int ending_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE};
    const char *terminal = getenv("TERM");
    sigemptyset(&awaited_signals);
    sigaddset(&awaited_signals, SIGCHLD);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    for (size_t i = 0; i < sizeof ending_signals / sizeof *ending_signals; i++) {
        struct sigaction action;
        if (sigaction(ending_signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&awaited_signals, ending_signals[i]);
    }
    sigprocmask(SIG_BLOCK, &awaited_signals, &original_mask);
    nor_system_adopt_orphans();
    shows_progress = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    sweep->start_s = nor_sweep_now_s();
}

/* A server that a flow has started on purpose, such as a compiler cache, may outlive the sweep. */
void nor_sweep_end_runs(struct sweep *sweep)
{
    bool was_any_stopped = false;
    for (size_t i = 0; i < sweep->run_count; i++)
        was_any_stopped |= sweep->runs[i]->was_stopped;
    if (was_any_stopped)
        kill_orphans();
    sigprocmask(SIG_SETMASK, &original_mask, NULL);
}
