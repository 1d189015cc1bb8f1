/*
 * A driver that erases a sector and programs a word. It is right as it stands, and each argument
 * gives it or its bench one habit for the sweep to cope with. Search this file for the word.
 */
#define _POSIX_C_SOURCE 200809L

#include <inttypes.h>
#include <norsim.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { UNLOCK = 0x5555, SECTOR = 0x8000, WORD = 0x1200, DQ5 = 0x20, DQ6 = 0x40 };

static char **arguments;
static norsim_map *map;
static unsigned chips, bus_bytes;

/* What follows the word in its argument, or NULL. */
static const char *habit(const char *word)
{
    for (char **argument = arguments; *argument; argument++)
        if (strncmp(*argument, word, strlen(word)) == 0)
            return *argument + strlen(word);
    return NULL;
}

static void show(void *context, const norsim_message *message)
{
    (void)context;
    if (habit("own-format"))
        printf("<%s> %s\n", message->id, message->text);
    else
        printf("%s%s\n", habit("logger") ? "[flash] " : "", message->line);
}

static uint64_t on_each_chip(unsigned value)
{
    return chips == 2 ? value * UINT64_C(0x10001) : habit("sst") ? value & 0xFF : value;
}

static void put(uint64_t address, unsigned value)
{
    norsim_map_write(map, address * bus_bytes, bus_bytes, on_each_chip(value));
}

static uint64_t get(void)
{
    return norsim_map_read(map, (uint64_t)SECTOR * bus_bytes, bus_bytes);
}

static void command(uint64_t address, unsigned code)
{
    put(UNLOCK, 0xAA);
    put(habit("sst") ? 0x2AAA : 0x2AA, 0x55);
    put(address, code);
}

/* DQ6 of each chip that is still busy. */
static uint64_t toggling(uint64_t *status)
{
    uint64_t first = get();
    *status = get();
    return (first ^ *status) & on_each_chip(DQ6);
}

static bool handle_failure(uint64_t failed)
{
    while (habit("spins"))
        sleep(1);
    if (habit("aborts"))
        exit(EXIT_FAILURE);
    if (habit("asserts"))
        abort();
    if (habit("crashes"))
        (void)raise(SIGSEGV);
    put(0, 0xF0);
    return habit("blind") || (habit("one-lane") && !(failed & DQ6));
}

static bool await(uint64_t limit_ps)
{
    uint64_t deadline_ps = norsim_map_now(map) + (habit("impatient") ? limit_ps / 8 : limit_ps);
    for (uint64_t status = 0;; norsim_map_wait(map, limit_ps / 100)) {
        bool is_late = norsim_map_now(map) > deadline_ps && !habit("endless");
        uint64_t busy = toggling(&status) & (habit("polls-one") ? DQ6 : UINT64_MAX);
        if (!busy)
            return true;
        if ((busy & status << 1) == busy && toggling(&status) == busy)
            return handle_failure(busy);
        if (is_late && habit("aborts"))
            exit(EXIT_FAILURE);
        if (is_late && !habit("walks-away"))
            norsim_map_power_cycle(map);
        if (is_late)
            return habit("hides-time-out") != NULL;
        if (habit("prints-polls"))
            puts("busy");
    }
}

/* The limits are a little over the maxima of the S29GL064N. */
static bool update(void)
{
    command(UNLOCK, 0x80);
    command(SECTOR, 0x30);
    if (!await(16500 * NORSIM_MS))
        return false;
    command(UNLOCK, 0xA0);
    put(SECTOR, WORD);
    return await(1100 * NORSIM_US);
}

static void print_clocks(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    printf("at %ld, process %ld, took 0.%09ld s\n", now.tv_nsec, (long)getpid(), now.tv_nsec);
}

static bool run_bench(void)
{
    if (habit("set:"))
        norsim_set(norsim_map_device(map, 0), habit("set:"));
    if (habit("marker"))
        printf("it starts with %04" PRIx64 "\n", get());
    printf("working... ");
    bool passed = habit("reads-only") ? get() == on_each_chip(0xFFFF) : update();
    passed = passed || (habit("retries") && update());
    passed = passed && (!habit("reads-back") || get() == on_each_chip(WORD));
    if (habit("scoreboard")) {
        norsim_map_check(map, (uint64_t)SECTOR * bus_bytes, bus_bytes, on_each_chip(WORD));
        printf("%" PRIu64 " errors\n", norsim_map_get_status(map).errors);
    }
    if (habit("deadline") && norsim_map_now(map) > 5 * NORSIM_S)
        puts(habit("deadline"));
    if (habit("simulated-time"))
        printf("done at %" PRIu64 "\n", norsim_map_now(map));
    if (habit("wall-time"))
        print_clocks();
    for (long reads = habit("random") ? getpid() % 1000 : 0; reads > 0; reads--)
        get();
    if (habit("dump:"))
        norsim_map_dump(map, habit("dump:"));
    puts(passed ? "PASS" : "FAIL");
    return passed || habit("exits-with-0");
}

int main(int argc, char **argv)
{
    arguments = argv + 1;
    chips = habit("two-chips") ? 2 : 1;
    bus_bytes = habit("sst") ? 1 : 2 * chips;
    norsim_run *run = norsim_run_open(argc, (const char *const *)argv, show, NULL);
    norsim_config config = {.part = "S29GL064N90-04", .run = run, .on_message = show};
    map = norsim_map_open(&config, chips, bus_bytes);
    bool passed = map && (habit("idle") || run_bench());
    norsim_map_close(map);
    passed = norsim_run_finish(run, 0) && passed;
    norsim_run_close(run);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
