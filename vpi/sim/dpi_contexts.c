/*
 * One simulation for each VerilatedContext, with its own plusargs, files and stop. A harness may
 * run several, in turn or at once, and from any thread. The exit status covers them all.
 *
 * A context is known by its address, which a later context may reuse. A wrapper therefore joins a
 * simulation only if another wrapper of that simulation still belongs to the context.
 */
#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "sim/dpi.h"

/*
 * ---- Handles ----
 *
 * A handle lives in a Verilog variable, so a checkpoint can bring one back from another process or
 * from a run that has ended. It is therefore a slot and a serial number, and not a pointer.
 */

enum { SLOT_BITS = 16, SLOTS = 1 << SLOT_BITS };

/* Slot 0 stays empty, so that no handle is 0. */
static struct dpi_link *slots[SLOTS];

/* The first number comes from the time and the process id, so that processes differ. */
static uint64_t next_serial(void)
{
    static uint64_t serial;
    if (serial == 0) {
        struct timespec now = {0};
        clock_gettime(CLOCK_REALTIME, &now);
        serial = ((uint64_t)now.tv_sec << 30 | (uint64_t)now.tv_nsec) ^ (uint64_t)getpid() << 24;
    }
    return serial++;
}

static struct dpi_link *new_link(void)
{
    size_t slot = 1;
    while (slot < SLOTS && slots[slot])
        slot++;
    struct dpi_link *link = slot < SLOTS ? calloc(1, sizeof *link) : NULL;
    if (link) {
        link->handle = next_serial() << SLOT_BITS | slot;
        slots[slot] = link;
    }
    return link;
}

static void free_link(struct dpi_link *link)
{
    slots[link->handle % SLOTS] = NULL;
    free(link);
}

struct dpi_link *nor_dpi_link_find(uint64_t handle)
{
    struct dpi_link *link = slots[handle % SLOTS];
    return link && link->handle == handle ? link : NULL;
}

/* ---- Contexts ---- */

struct context {
    struct simulation simulation; /* first, so that a pointer to it is one to the context */
    struct context *next;
    struct dpi_link *links;
    const void *verilated; /* NULL once it cannot be joined */
    pthread_t thread;      /* the one that opened it, and later the one that finished it */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct context *contexts;
static atomic_bool any_failed;

static void finish_link(struct dpi_link *link, uint64_t end_tick)
{
    struct instance *instance = link->instance;
    nor_setup_checks_conclude(&link->setup_checks, instance, end_tick);
    nor_simulation_finish_instance(instance, end_tick / instance->ticks_per_ps);
}

static void finish_context(struct context *context, uint64_t end_tick)
{
    for (struct dpi_link *link = context->links; link; link = link->next)
        finish_link(link, end_tick);
}

static void close_context(struct context **place)
{
    struct context *context = *place;
    *place = context->next;
    finish_context(context, 0);
    nor_simulation_close(&context->simulation, 0);
    if (context->simulation.failed)
        any_failed = true;
    for (struct dpi_link *next; context->links; context->links = next) {
        next = context->links->next;
        free_link(context->links);
    }
    free(context);
}

static bool is_ours(const struct context *context)
{
    return pthread_equal(context->thread, pthread_self());
}

static bool is_running(struct dpi_link *link)
{
    return !link->instance->finished && nor_verilator_scope_exists(link->scope, link);
}

static bool is_running_here(struct dpi_link *link)
{
    return is_running(link) && nor_verilator_owns_scope(link->scope);
}

static bool has_link_that(bool (*holds)(struct dpi_link *), const struct context *context)
{
    for (struct dpi_link *link = context->links; link; link = link->next)
        if (holds(link))
            return true;
    return false;
}

/*
 * Closes the runs whose models have finished, or were destroyed without final(). Those of other
 * threads are left alone, since they may still be in their final blocks. A model that has outlived
 * its context runs on until the exit.
 */
static void retire_contexts(const void *verilated)
{
    for (struct context **place = &contexts; *place;) {
        struct context *context = *place;
        bool has_this_address = context->verilated == verilated;
        if (has_this_address && !has_link_that(is_running_here, context))
            context->verilated = NULL;
        if ((is_ours(context) || has_this_address) && !has_link_that(is_running, context))
            close_context(place);
        else
            place = &context->next;
    }
}

/* Finishes this thread's runs. It is not safe to touch those of other threads. */
static void finish_before_abort(void *unused)
{
    (void)unused;
    pthread_mutex_lock(&lock);
    for (struct context *context = contexts; context; context = context->next)
        if (context->verilated == nor_verilator_context())
            finish_context(context, nor_verilator_tick());
        else if (is_ours(context))
            finish_context(context, 0);
    pthread_mutex_unlock(&lock);
    fflush(NULL);
}

void nor_contexts_check_signals(void)
{
    bool is_fatal = nor_fatal_signal;
    if (is_fatal)
        finish_before_abort(NULL);
    pthread_mutex_lock(&lock); /* waits for a thread that is saving its files */
    if (is_fatal)
        nor_interrupts_deliver();
    if (nor_caught_signal)
        nor_interrupts_note_step();
    else
        nor_interrupts_install(NULL);
    pthread_mutex_unlock(&lock);
}

/*
 * Verilator's own main() always returns 0. A destructor runs after everything that the program
 * still has to do, such as closing its waveform file, and can then replace that status.
 */
__attribute__((destructor(101))) static void set_exit_status(void)
{
    while (contexts)
        close_context(&contexts);
    if (any_failed) {
        fflush(NULL);
        _Exit(EXIT_FAILURE);
    }
}

void nor_contexts_refuse(const char *line)
{
    nor_verilator_print(line);
    nor_verilator_stop();
    any_failed = true;
}

static struct context *open_context(const void *verilated)
{
    struct context *context = malloc(sizeof *context);
    if (!context)
        return NULL;
    *context = (struct context){.next = contexts, .verilated = verilated, .thread = pthread_self()};
    contexts = context;

    int argc = 0;
    const char *const *argv = nor_verilator_arguments(&argc);
    struct host host = {.print = nor_verilator_print, .stop = nor_verilator_stop};
    nor_simulation_open(&context->simulation, host, argc, argv);
    return context;
}

static struct context *join_context(void)
{
    const void *verilated = nor_verilator_context();
    retire_contexts(verilated);
    struct context *context = contexts;
    while (context && context->verilated != verilated)
        context = context->next;
    return context ? context : open_context(verilated);
}

/* NULL, after a message, when out of memory. */
static struct dpi_link *open_link(const struct wrapper *wrapper)
{
    struct context *context = join_context();
    struct dpi_link *link = context ? new_link() : NULL;
    if (!link) {
        nor_contexts_refuse(NOR_OUT_OF_MEMORY_LINE);
        return NULL;
    }
    link->instance = nor_instance_open(&context->simulation, wrapper);
    if (!link->instance) {
        free_link(link);
        return NULL;
    }
    link->scope = nor_verilator_mark_scope(link);
    struct dpi_link **last = &context->links;
    while (*last)
        last = &(*last)->next;
    return *last = link;
}

struct dpi_link *nor_contexts_open_link(const struct wrapper *wrapper)
{
    /* This precedes the lock, since Verilator holds a lock of its own during the callback. */
    nor_verilator_before_abort(finish_before_abort);

    pthread_mutex_lock(&lock);
    struct dpi_link *link = open_link(wrapper);
    pthread_mutex_unlock(&lock);
    return link;
}

void nor_contexts_finish_link(struct dpi_link *link, uint64_t end_tick)
{
    struct context *context = (struct context *)link->instance->simulation;
    pthread_mutex_lock(&lock);
    finish_link(link, end_tick);
    if (context->simulation.unfinished == 0) {
        context->verilated = NULL;
        context->thread = pthread_self();
    }
    pthread_mutex_unlock(&lock);
}
