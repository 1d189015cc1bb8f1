/* What the adapters share: a simulation, its instances and their tasks. It knows no simulator. */
#ifndef NOR_SIM_SIM_H
#define NOR_SIM_SIM_H

#include <signal.h>

#include "base/text.h"
#include "norsim.h"

/*
 * ---- Wake-ups ----
 *
 * Verilog cannot remove an event from its queue, so a wake-up is never cancelled. A new one
 * is added only if it comes before all that are pending, and an obsolete one does nothing.
 */

#define WAKES_REMEMBERED 8

/* Times are in simulator ticks. */
struct wakes {
    uint64_t pending[WAKES_REMEMBERED]; /* latest first */
    size_t count;
};

/* The time of the next wake-up, or UINT64_MAX. */
static inline uint64_t wakes_first(const struct wakes *wakes)
{
    return wakes->count > 0 ? wakes->pending[wakes->count - 1] : UINT64_MAX;
}

/* Forgets the wake-ups that are due by now. */
static inline void wakes_retire(struct wakes *wakes, uint64_t now)
{
    while (wakes->count > 0 && wakes->pending[wakes->count - 1] <= now)
        wakes->count--;
}

/*
 * Returns the delay of a wake-up to add on the way to `target`, or 0 if a pending one will do.
 * The delay is at most `longest`, which bounds how long a needless one keeps a finished bench
 * alive.
 */
static inline uint64_t wakes_plan(struct wakes *wakes, uint64_t now, uint64_t target,
                                  uint64_t longest)
{
    wakes_retire(wakes, now);
    uint64_t delay = target - now < longest ? target - now : longest;
    if (wakes->count > 0 && wakes->pending[wakes->count - 1] <= now + delay)
        return 0;
    if (wakes->count == WAKES_REMEMBERED)
        wakes->count--; /* a forgotten one still comes, and does no harm */
    wakes->pending[wakes->count++] = now + delay;
    return delay;
}

/* ---- interrupts.c ---- */

/* The signal that was caught, or 0. nor_fatal_signal is set only if it must kill the process. */
extern volatile sig_atomic_t nor_caught_signal, nor_fatal_signal;
const char *nor_signal_name(int number);

/*
 * Set once a fatal signal has come, or any instance has a time limit. A wrapper on Verilator tests
 * this in every delta cycle, and looks no further while it is 0.
 */
extern volatile sig_atomic_t nor_run_may_be_ended;

/* Signals are caught while any instance is running. Calls of these three must not overlap. */
void nor_interrupts_add_instance(void);
void nor_interrupts_remove_instance(void);

/* Installs the handlers again, in case other code has replaced them. The argument may be NULL. */
void nor_interrupts_install(void (*after_their_handler)(int number));

/* Kills the process soon, unless the instances finish first. A save gets more time. */
void nor_interrupts_start_watchdog(int number);
void nor_interrupts_set_saving(bool is_saving);

/* Call at each step while a signal has been caught, so that it is forgotten if the run goes on. */
void nor_interrupts_note_step(void);

/* Kills the process if a fatal signal has come. */
void nor_interrupts_deliver(void);

/* ---- simulation.c: one simulation, from its command line to its exit status ---- */

#define NOR_OUT_OF_MEMORY_LINE "norsim: fatal: [out-of-memory] no memory left to start the model"

/* What a simulator does for the adapters. */
struct host {
    void (*print)(const char *line);
    void (*stop)(void);
};

struct simulation {
    struct host host;
    norsim_run *run;
    struct instance *instances; /* oldest first */
    struct instance **last_instance;
    size_t unfinished;
    uint64_t last_end_ps; /* of the instance that finished last, or NORSIM_NEVER */
    int ending_signal;    /* the signal that cut the run short, or 0 */
    bool started;
    bool stopped;
    bool failed;
};

void nor_simulation_open(struct simulation *simulation, struct host host, int argc,
                         const char *const *argv);

/* Call when all instances are open. Later calls do nothing. */
void nor_simulation_start(struct simulation *simulation);

/* Ends the simulation as soon as the simulator allows, with a failing exit status. */
void nor_simulation_abandon(struct simulation *simulation);
void nor_simulation_out_of_memory(struct simulation *simulation);

/* A norsim_message_fn whose context is the simulation. */
void nor_simulation_print(void *simulation, const norsim_message *message);

/* Finishes one instance, and the run with the last one. */
void nor_simulation_finish_instance(struct instance *instance, uint64_t now_ps);

/* Finishes what is still running. */
void nor_simulation_finish(struct simulation *simulation, uint64_t now_ps);

/* Finishes, and frees everything. `failed` stays readable. */
void nor_simulation_close(struct simulation *simulation, uint64_t now_ps);

/* ---- instance.c: one wrapper, whose time steps become calls of the model ---- */

#define NOR_PICOSECOND_EXPONENT (-12)

/* `precision` is a power of ten of a second. The result is 1 if that is coarser than 1 ps. */
static inline uint64_t nor_ticks_per_ps(int precision)
{
    uint64_t ticks = 1;
    for (; precision < NOR_PICOSECOND_EXPONENT; precision++)
        ticks *= 10;
    return ticks;
}

/* These read as high when open. A real pull-up would reach the user's net. */
#define NOR_HIGH_WHEN_OPEN (NORSIM_RESET_N | NORSIM_BYTE_N | NORSIM_WP_N | NORSIM_ACC | NORSIM_VCC)

/* A wrapper's parameters. */
struct wrapper {
    const char *path;
    const char *package; /* "tsop48", "any" */
    const char *part;
    const char *image;
    const char *options;
    bool clocked;
    int64_t period_ps;
    uint64_t ticks_per_ps;
};

struct instance {
    struct simulation *simulation;
    struct instance *next;
    norsim_device *device;         /* NULL if it could not be opened */
    const norsim_outputs *outputs; /* never NULL */
    uint32_t shown_revision;
    uint64_t task_ps; /* the time of the task that is running */
    norsim_outputs before_task;
    bool finished;

    uint64_t ticks_per_ps;
    uint64_t last_activity_tick;
    uint64_t longest_delay_ticks;
    struct wakes wakes;

    uint64_t period_ps; /* 0 unless time comes from a clock */
    uint64_t clock_steps;
    bool clock_high;
};

/* The simulation owns the result, which is NULL only when out of memory. */
struct instance *nor_instance_open(struct simulation *simulation, const struct wrapper *wrapper);

/*
 * Call late in a time step in which pins changed, a task ran or a wake-up came; `pins` is NULL if
 * they are as before. Afterwards `outputs` holds what a flop must capture one tick later.
 * Returns the delay in ticks of a wake-up to add, or 0.
 */
uint64_t nor_instance_step(struct instance *instance, uint64_t now_tick, const norsim_pins *pins);

/*
 * For a clocked instance: call once the pins have settled at the start, and after each change of
 * the clock. Afterwards `outputs` holds what a flop must capture at the next change.
 */
void nor_instance_clock(struct instance *instance, bool high, const norsim_pins *pins);

static inline uint64_t nor_instance_clock_ps(const struct instance *instance)
{
    return instance->clock_steps * instance->period_ps / 2;
}

/* The time of a task called now. For a clocked instance, that is the coming edge. */
static inline uint64_t nor_instance_time_ps(const struct instance *instance, uint64_t now_ps)
{
    return instance->period_ps ? nor_instance_clock_ps(instance) : now_ps;
}

/* The tick at which the run is out of time, or UINT64_MAX. No wake-up is asked for at it. */
uint64_t nor_instance_limit_tick(const struct instance *instance);

static inline int32_t nor_count_as_integer(uint64_t count)
{
    return count < INT32_MAX ? (int32_t)count : INT32_MAX;
}

static inline bool nor_instance_status_changed(const struct instance *instance)
{
    return instance->outputs->status_revision != instance->shown_revision;
}

/* Returns the status for the wrapper to show, and ends the simulation if the model asks to. */
norsim_status nor_instance_take_status(struct instance *instance);

/*
 * Whether the part has been enabled, with no valid data yet, while another is still releasing DQ.
 * Such an overlap is reported as the other chip's turnaround, and not as contention here.
 */
bool nor_instance_follows_another(const struct instance *instance);

/* Gives a message about the bench's use of the wrapper. */
void nor_instance_say(struct instance *instance, const char *id, const char *format, ...)
    NOR_PRINTF(3, 4);

/* Gives a fatal message, and ends the simulation. */
#define nor_instance_refuse(instance, ...)                                                         \
    (nor_instance_say(instance, __VA_ARGS__), nor_simulation_abandon((instance)->simulation))

/* fit.c: ends the simulation with a message unless the wrapper has all the pins of its part. */
void nor_wrapper_check_fit(struct instance *instance, const char *package, int address_bits,
                           int data_bits);

/* ---- tasks.c: the tasks and functions of a wrapper, by name ---- */

/* The wrappers' registers hold one character more, so that a text that is too long is noticed. */
#define TASK_TEXT_CHARS 1023
#define TASK_NUMBERS 2

struct task_arguments {
    const char *text;
    uint32_t numbers[TASK_NUMBERS];
    uint16_t unknown;  /* the bits of the last number that are X or Z */
    uint16_t floating; /* of those, the bits that are Z */
};

struct task {
    const char *name;
    const char *usage; /* its syntax in a request; NULL if it cannot be requested */
    bool takes_text;
    bool takes_unknown;            /* its last number may have X and Z bits */
    uint32_t maxima[TASK_NUMBERS]; /* 0 for a number that it does not take */

    /* Call after nor_task_begin. Returns the value of a function, and 0 for a task. */
    uint32_t (*run)(struct instance *instance, const struct task_arguments *arguments);
};

static inline bool nor_task_takes_unknown(const struct task *task, size_t number)
{
    return task->takes_unknown && number == TASK_NUMBERS - 1;
}

/* NULL if there is none. The task "request" runs another one, given as text. */
const struct task *nor_task_find(const char *name);

/*
 * Brings the model up to the simulator's time, which the task and its messages then have.
 * False if there is no device to run a task on.
 */
bool nor_task_begin(struct instance *instance, uint64_t now_ps);

/* Whether the outputs have changed since nor_task_begin. Most tasks leave them alone. */
bool nor_task_needs_step(const struct instance *instance);

void nor_task_refuse_long_text(struct instance *instance, const char *name);
void nor_task_refuse_unknown_bits(struct instance *instance, const char *name);

#endif
