/* Linked into a mutant of the norsim command, which may loop, allocate or wait for ever. */
#define _XOPEN_SOURCE 700

#include <sys/resource.h>
#include <unistd.h>

enum { CPU_SECONDS = 10, WALL_SECONDS = 120, DATA_BYTES = 1 << 30 };

__attribute__((constructor)) static void set_limits(void)
{
    setrlimit(RLIMIT_CPU, &(struct rlimit){CPU_SECONDS, CPU_SECONDS});
    setrlimit(RLIMIT_DATA, &(struct rlimit){DATA_BYTES, DATA_BYTES});
    alarm(WALL_SECONDS);
}
