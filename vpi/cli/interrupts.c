/*
 * Signals that end a command. Most commands write only to standard output, and simply die. One that
 * writes files would leave a temporary file behind, so it defers the signal: the handler notes it,
 * the command winds up, and only then is the signal delivered.
 *
 * Winding up must not wait for anything. The handler therefore connects the command's input to
 * /dev/null, which reads as the end of the file. If the command is still there a second later, it
 * is waiting for a reader, and its output pipes are disconnected too.
 */
#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/cli.h"

enum { SIGNAL_COUNT = 4, MOST_DESCRIPTORS = 1024 };

static const int signals[SIGNAL_COUNT] = {SIGHUP, SIGINT, SIGTERM, SIGPIPE};
static const char *const names[SIGNAL_COUNT] = {"SIGHUP", "SIGINT", "SIGTERM", "SIGPIPE"};

static volatile sig_atomic_t caught;
static struct stat input;

static bool must_disconnect(int descriptor, bool outputs_too)
{
    struct stat file;
    if (fstat(descriptor, &file) != 0)
        return false;
    if (file.st_dev == input.st_dev && file.st_ino == input.st_ino)
        return true;
    return !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode) &&
           (outputs_too || (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY);
}

/* Without SA_RESTART, so that a call that is waiting fails. */
static void set_handler(int number, void (*handler)(int))
{
    sigaction(number, &(struct sigaction){.sa_handler = handler}, NULL);
}

static void on_signal(int number)
{
    int saved_errno = errno;
    int null = open("/dev/null", O_RDWR);
    for (int descriptor = 0; descriptor < MOST_DESCRIPTORS; descriptor++)
        if (must_disconnect(descriptor, number == SIGALRM))
            dup2(null, descriptor);
    close(null);
    if (!caught || number == SIGALRM) {
        set_handler(SIGALRM, on_signal);
        alarm(1);
    }
    caught = caught ? caught : number;
    errno = saved_errno;
}

/* A signal that is ignored, as under nohup, stays ignored. */
static void handle_signals(void (*handler)(int))
{
    struct sigaction current;
    for (int i = 0; i < SIGNAL_COUNT; i++)
        if (sigaction(signals[i], NULL, &current) == 0 && current.sa_handler != SIG_IGN)
            set_handler(signals[i], handler);
}

void nor_cli_defer_signals(const char *input_path)
{
    if (input_path)
        (void)stat(strcmp(input_path, "-") == 0 ? "/dev/stdin" : input_path, &input);
    handle_signals(on_signal);
}

const char *nor_cli_deferred_signal(void)
{
    for (int i = 0; caught && i < SIGNAL_COUNT; i++)
        if (signals[i] == caught)
            return names[i];
    return NULL;
}

void nor_cli_deliver_signal(void)
{
    handle_signals(SIG_DFL);
    if (caught) {
        (void)raise(caught);
        _exit(NOR_CLI_TROUBLE); /* the first process of a container survives that */
    }
}
