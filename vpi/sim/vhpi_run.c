/* The life cycle of a run on GHDL, from its command line to its exit status. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/system.h"
#include "sim/vhpi.h"

static struct simulation simulation;
static struct vhpi_link **links;
static int32_t link_count;
static uint64_t ticks_per_ps;
static bool has_ended;
static int exit_status;

static uint64_t last_tick;              /* the latest time that the run has reached */
static uint64_t stop_tick = UINT64_MAX; /* at which the model asked to stop */
static bool only_elaborates;            /* GHDL's --no-run */

/*
 * GHDL would stop at its last event before --stop-time, so a time step is added at that time. A
 * bench that has run out of events passes through that step too, but has ended at the one before.
 */
static uint64_t stop_time_tick = UINT64_MAX;
static uint64_t tick_before_stop_time;

/* GHDL's VPI does not give the command line, but glibc and macOS pass it to a constructor. */
static int argument_count;
static const char *const *arguments;

__attribute__((constructor)) static void keep_arguments(int argc, const char *const *argv)
{
    argument_count = nor_system_gives_constructors_arguments() ? argc : 0;
    arguments = argv;
}

/* ---- The end ---- */

static uint64_t end_tick(void)
{
    if (stop_tick != UINT64_MAX)
        return stop_tick;
    bool is_out_of_events = nor_vpi_now() == END_OF_TIME_TICK;
    return is_out_of_events && last_tick == stop_time_tick ? tick_before_stop_time : last_tick;
}

static void conclude(struct vhpi_link *link)
{
    if (link->needs_step) /* the run has ended in the middle of a time step */
        nor_vhpi_link_step(link, last_tick);
    if (link->alarm_tick == END_OF_TIME_TICK && nor_vpi_now() == END_OF_TIME_TICK)
        nor_instance_say(
            link->instance, "end-of-time",
            "the chip is still busy when GHDL's time ends, at %s; shorten the run "
            "with erase_speedup, or give mcode --time-resolution=ps",
            nor_phrase("%d s", (int)(END_OF_TIME_TICK / ticks_per_ps / NORSIM_S)).text);
}

/* A design that was only elaborated has not run, so it must not write its files. */
static void end_run(void)
{
    if (has_ended || !simulation.started)
        return;
    has_ended = true;
    for (int32_t i = 0; i < link_count; i++)
        conclude(links[i]);
    nor_simulation_finish(&simulation, end_tick() / ticks_per_ps);
}

/* `finish` may come in the delta cycle of an edge, before the core's process has seen that edge. */
static void read_last_controls(struct vhpi_link *link)
{
    static char *const ports[CONTROL_BITS] = {"vio",     "clock", "ce2",  "ce1",  "clk",
                                              "vcc",     "avd_n", "acc",  "wp_n", "byte_n",
                                              "reset_n", "we_n",  "oe_n", "ce_n"};
    uint8_t controls[CONTROL_BITS];
    for (size_t i = 0; i < CONTROL_BITS; i++) {
        vpiHandle port = link->core ? vpi_handle_by_name(ports[i], link->core) : NULL;
        if (!port)
            return;
        controls[i] = nor_vhpi_get_value(port);
    }
    link->needs_step |= nor_vhpi_link_note_pins(link, controls, NULL);
}

static PLI_INT32 on_end(s_cb_data *unused)
{
    (void)unused;
    if (!only_elaborates) /* a bench may finish before any other process has run */
        nor_simulation_start(&simulation);
    for (int32_t i = 0; i < link_count; i++)
        read_last_controls(links[i]);
    end_run();
    return 0;
}

/* This comes after all else that the process has to do, and keeps a failing status of its own. */
__attribute__((destructor(101))) static void set_exit_status(void)
{
    if (simulation.failed && exit_status == 0) {
        (void)fflush(NULL);
        _Exit(EXIT_FAILURE);
    }
}

/* ---- Time ---- */

/* The pins of a hung bench may never move, so signals are looked for here. */
static PLI_INT32 on_next_time(s_cb_data *unused)
{
    (void)unused;
    uint64_t now = nor_vpi_now();
    if (now == END_OF_TIME_TICK || simulation.stopped)
        return 0;
    if (now == stop_time_tick)
        tick_before_stop_time = last_tick;
    last_tick = now;
    nor_vhpi_steps_set_time(now);
    if (nor_fatal_signal)
        end_run();
    if (nor_caught_signal)
        nor_interrupts_note_step();
    for (int32_t i = 0; i < link_count && now != stop_time_tick; i++)
        nor_vhpi_steps_watch(links[i]);
    nor_vpi_call_back(cbNextSimTime, 0, on_next_time, NULL);
    return 0;
}

static PLI_INT32 on_stop(s_cb_data *unused)
{
    (void)unused;
    vpi_control(vpiFinish, 0);
    return 0;
}

/* GHDL can stop only from a delayed callback. The delay lets the waveform show this time step. */
static void stop_simulation(void)
{
    if (has_ended)
        return;
    stop_tick = last_tick;
    nor_vpi_call_back(cbAfterDelay, 1, on_stop, NULL);
}

/* ---- The start ---- */

static void print_line(const char *line)
{
    (void)puts(line);
    (void)fflush(stdout);
}

/* The option has a whole number and one of VHDL's units, which GHDL has already checked. */
static void read_stop_time(const char *argument)
{
    static const struct {
        const char *name;
        uint64_t ps;
    } units[] = {
        {"ps", 1},         {"ns", NORSIM_NS},      {"us", NORSIM_US},      {"ms", NORSIM_MS},
        {"sec", NORSIM_S}, {"min", 60 * NORSIM_S}, {"hr", 3600 * NORSIM_S}};
    if (strncmp(argument, "--stop-time=", strlen("--stop-time=")) != 0)
        return;
    char *unit = NULL;
    uint64_t number = strtoull(strchr(argument, '=') + 1, &unit, 10);
    if (nor_text_same(unit, "fs"))
        stop_time_tick = number / 1000 * ticks_per_ps;
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (nor_text_same(unit, units[i].name))
            stop_time_tick = number * units[i].ps * ticks_per_ps;
}

struct simulation *nor_vhpi_simulation(void)
{
    if (ticks_per_ps)
        return &simulation;
    ticks_per_ps = nor_ticks_per_ps(vpi_get(vpiTimePrecision, NULL));
    for (int i = 0; i < argument_count; i++) {
        read_stop_time(arguments[i]);
        only_elaborates |= strcmp(arguments[i], "--no-run") == 0;
    }
    nor_simulation_open(&simulation, (struct host){print_line, stop_simulation}, argument_count,
                        arguments);
    nor_vpi_call_back(cbEndOfSimulation, 0, on_end, NULL);
    nor_vpi_call_back(cbNextSimTime, 0, on_next_time, NULL);
    /* GHDL skips on_end when the design crashes it. */
    if (atexit(end_run) != 0 || !nor_system_watch_exit_status(&exit_status))
        nor_simulation_out_of_memory(&simulation);
    if (!nor_system_gives_constructors_arguments()) {
        print_line(
            "norsim: fatal: [no-model] the VHDL library needs glibc, to read GHDL's options");
        nor_simulation_abandon(&simulation);
    }
    return &simulation;
}

int32_t nor_vhpi_add_link(struct vhpi_link link)
{
    struct vhpi_link **more = realloc(links, ((size_t)link_count + 1) * sizeof(struct vhpi_link *));
    links = more ? more : links;
    struct vhpi_link *added = more ? malloc(sizeof *added) : NULL;
    if (!added) {
        nor_simulation_out_of_memory(&simulation);
        return 0;
    }
    *added = link;
    links[link_count++] = added;
    return link_count;
}

struct vhpi_link *nor_vhpi_link(int32_t number)
{
    return number > 0 && number <= link_count ? links[number - 1] : NULL;
}

/* The recursion is as deep as the design's hierarchy, which the simulator has already walked. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void find_cores(vpiHandle scopes)
{
    for (vpiHandle scope; scopes && (scope = vpi_scan(scopes));) {
        vpiHandle number = vpi_handle_by_name("norsim_instance", scope);
        vpiHandle wake = number ? vpi_handle_by_name("norsim_wake", scope) : NULL;
        struct vhpi_link *link =
            wake ? nor_vhpi_link((int32_t)nor_vpi_get_bits(number, INT32_MAX).level) : NULL;
        if (link) {
            link->core = scope;
            link->wake = wake;
        } else {
            find_cores(vpi_iterate(vpiInternalScope, scope));
        }
    }
}

void nor_vhpi_start(void)
{
    static bool has_started;
    if (has_started)
        return;
    has_started = true;
    find_cores(vpi_iterate(vpiModule, NULL));
    for (int32_t i = 0; i < link_count; i++)
        if (!links[i]->wake)
            nor_instance_refuse(links[i]->instance, "no-model",
                                "GHDL's VPI does not show this instance, so the model cannot "
                                "drive its outputs");
    nor_simulation_start(&simulation);
    if (stop_time_tick > 0 && stop_time_tick < END_OF_TIME_TICK)
        nor_vhpi_steps_add_time_step(stop_time_tick);
}
