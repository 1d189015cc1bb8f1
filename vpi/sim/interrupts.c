/*
 * SIGHUP, SIGINT and SIGTERM. A run that one of them ends is `cut-short`. What happens to the
 * signal itself depends on what the process would have done without norsim.
 *
 * - An ignored signal stays ignored.
 * - A signal that has a handler, as in vvp, is noted and passed on. That handler decides
 *   whether the run ends, and the note is forgotten if the run goes on.
 * - A signal that would kill is held back until the adapter has finished the instances, and then
 *   kills. A bench in a zero-delay loop never calls the adapter again, so a watchdog kills it.
 */
#define _XOPEN_SOURCE 700

#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "sim/sim.h"

enum { SIGNAL_COUNT = 3, WATCHDOG_S = 2, WATCHDOG_EXTENSIONS = 5, STEPS_THAT_GO_ON = 1000 };

#define WATCHDOG_LINE                                                                              \
    "norsim: error: [cut-short] a signal ended a simulation that had stopped responding\n"

static const int signals[SIGNAL_COUNT] = {SIGHUP, SIGINT, SIGTERM};
static struct sigaction replaced[SIGNAL_COUNT];
static unsigned instances;
static pid_t owner;
static void (*after_handler)(int number);
static volatile sig_atomic_t is_in_handler, watchdog_signal, watchdog_extensions;
static atomic_uint saves, steps_since_signal;

volatile sig_atomic_t nor_caught_signal, nor_fatal_signal, nor_run_may_be_ended;

const char *nor_signal_name(int number)
{
    return number == SIGHUP ? "SIGHUP" : number == SIGINT ? "SIGINT" : "SIGTERM";
}

static struct sigaction action_of(int number)
{
    struct sigaction action = {.sa_handler = SIG_DFL};
    sigaction(number, NULL, &action);
    return action;
}

/* ---- In a signal handler ---- */

static void die_of(int number)
{
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    (void)raise(number);
    _exit(128 + number); /* the signal is blocked, or this is the first process of a container */
}

static void on_watchdog(int unused)
{
    (void)unused;
    /* vvp has left its event loop and dropped its handlers. It may be closing a large waveform. */
    if (action_of(watchdog_signal).sa_handler == SIG_DFL)
        return;
    alarm(WATCHDOG_S);
    /* A run that is saving its files gets about ten seconds to complete them. */
    if (saves > 0 && watchdog_extensions++ < WATCHDOG_EXTENSIONS)
        return;
    /* If the write blocks, the next alarm kills. */
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    ssize_t written = write(STDERR_FILENO, WATCHDOG_LINE, sizeof WATCHDOG_LINE - 1);
    (void)written;
    die_of(watchdog_signal);
}

void nor_interrupts_start_watchdog(int number)
{
    if (watchdog_signal)
        return;
    watchdog_signal = number;
    sigaction(SIGALRM,
              &(struct sigaction){.sa_handler = on_watchdog, .sa_flags = SA_RESTART | SA_NODEFER},
              NULL);
    alarm(WATCHDOG_S);
}

static void on_fatal_signal(int number)
{
    nor_caught_signal = number;
    if (action_of(number).sa_handler != on_fatal_signal)
        return; /* a handler that has replaced this one is passing the signal on */
    if (getpid() != owner)
        die_of(number); /* a forked child has no files to write */
    nor_fatal_signal = number;
    nor_run_may_be_ended = 1;
    nor_interrupts_start_watchdog(number);
}

static void on_handled_signal(int number, siginfo_t *info, void *context)
{
    const struct sigaction *theirs = &replaced[number == SIGHUP ? 0 : number == SIGINT ? 1 : 2];
    if (is_in_handler == number)
        return; /* that handler has replaced this one too, and is passing the signal back */
    nor_caught_signal = is_in_handler = number;
    steps_since_signal = 0;
    if (theirs->sa_flags & SA_SIGINFO)
        theirs->sa_sigaction(number, info, context);
    else
        theirs->sa_handler(number);
    is_in_handler = 0;
    if (after_handler)
        after_handler(number);
}

/* ---- In the simulation ---- */

static bool is_ours(struct sigaction action)
{
    return action.sa_handler == on_fatal_signal || action.sa_sigaction == on_handled_signal;
}

void nor_interrupts_install(void (*after_their_handler)(int number))
{
    after_handler = after_their_handler;
    for (int i = 0; i < SIGNAL_COUNT && instances > 0; i++) {
        struct sigaction action = action_of(signals[i]);
        if (action.sa_handler == SIG_IGN || is_ours(action))
            continue;
        replaced[i] = action;
        if (action.sa_handler == SIG_DFL) {
            action = (struct sigaction){.sa_handler = on_fatal_signal, .sa_flags = SA_RESTART};
        } else {
            action.sa_sigaction = on_handled_signal;
            action.sa_flags |= SA_SIGINFO;
        }
        sigaction(signals[i], &action, NULL);
    }
}

void nor_interrupts_add_instance(void)
{
    instances++;
    owner = getpid();
    nor_interrupts_install(NULL);
}

void nor_interrupts_remove_instance(void)
{
    if (--instances > 0)
        return;
    for (int i = 0; i < SIGNAL_COUNT; i++)
        if (is_ours(action_of(signals[i])))
            sigaction(signals[i], &replaced[i], NULL);
    nor_interrupts_deliver();
    if (watchdog_signal)
        alarm(0);
    nor_caught_signal = watchdog_signal = is_in_handler = 0;
}

void nor_interrupts_deliver(void)
{
    if (!nor_fatal_signal)
        return;
    (void)fflush(NULL);
    die_of(nor_fatal_signal);
}

void nor_interrupts_set_saving(bool is_saving)
{
    saves += is_saving ? 1 : -1;
}

/* A harness may run some more cycles on its way out. It has gone on if they last another second. */
void nor_interrupts_note_step(void)
{
    static _Thread_local struct timespec first;
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    is_in_handler = 0; /* their handler may have left through siglongjmp */
    if (steps_since_signal++ < STEPS_THAT_GO_ON || first.tv_sec == 0)
        first = now;
    else if (now.tv_sec - first.tv_sec > (now.tv_nsec < first.tv_nsec))
        nor_caught_signal = nor_fatal_signal;
}
