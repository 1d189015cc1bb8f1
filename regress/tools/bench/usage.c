/*
 * Runs a command, and prints its CPU time in microseconds and its peak memory in KB. A child of
 * Python itself would count the interpreter's memory in its peak.
 */
#define _DEFAULT_SOURCE

#include <stdio.h>
#include <stdlib.h>
#include <sys/personality.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static long microseconds(struct timeval time)
{
    return time.tv_sec * 1000000 + time.tv_usec;
}

int main(int argc, char **argv)
{
    if (argc < 2)
        return EXIT_FAILURE;
    pid_t child = fork();
    if (child == 0) {
        personality(ADDR_NO_RANDOMIZE); /* a random layout moves the peak by 0.2 MB */
        execvp(argv[1], argv + 1);
        perror(argv[1]);
        _exit(EXIT_FAILURE);
    }

    int status = 0;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || !WIFEXITED(status))
        return EXIT_FAILURE;
    printf("usage %ld %ld\n", microseconds(usage.ru_utime) + microseconds(usage.ru_stime),
           usage.ru_maxrss);
    return WEXITSTATUS(status);
}
