#include "sim/sim.h"

#include <stdlib.h>

#include "device/adapter.h"

void nor_simulation_open(struct simulation *simulation, struct host host, int argc,
                         const char *const *argv)
{
    *simulation = (struct simulation){
        .host = host, .last_instance = &simulation->instances, .last_end_ps = NORSIM_NEVER};
    simulation->run = norsim_run_open(argc, argv, nor_simulation_print, simulation);
    if (simulation->run)
        nor_run_save_together(simulation->run);
    else
        nor_simulation_out_of_memory(simulation);
}

void nor_simulation_start(struct simulation *simulation)
{
    if (simulation->started)
        return;
    simulation->started = true;
    /* Arguments for an instance that failed to open would be reported as matching nothing. */
    if (!simulation->stopped && !norsim_run_check(simulation->run))
        nor_simulation_abandon(simulation);
}

void nor_simulation_abandon(struct simulation *simulation)
{
    simulation->failed = true;
    if (!simulation->stopped)
        simulation->host.stop();
    simulation->stopped = true;
}

void nor_simulation_out_of_memory(struct simulation *simulation)
{
    simulation->host.print(NOR_OUT_OF_MEMORY_LINE);
    nor_simulation_abandon(simulation);
}

void nor_simulation_print(void *simulation, const norsim_message *message)
{
    ((struct simulation *)simulation)->host.print(message->line);
}

/* Instances that end at one time share one verdict, even if a signal arrives between them. */
static void report_signal(struct instance *instance, uint64_t end_ps)
{
    struct simulation *simulation = instance->simulation;
    if (end_ps != simulation->last_end_ps)
        simulation->ending_signal = nor_caught_signal;
    simulation->last_end_ps = end_ps;
    if (!simulation->ending_signal || !instance->device)
        return;
    norsim_advance(instance->device, end_ps);
    struct phrase text = nor_phrase(
        "%s ended the simulation before the bench did, so no state file or dump is saved",
        nor_signal_name(simulation->ending_signal));
    nor_device_report(instance->device, "cut-short", text.text);
}

void nor_simulation_finish_instance(struct instance *instance, uint64_t now_ps)
{
    struct simulation *simulation = instance->simulation;
    if (instance->finished)
        return;
    instance->finished = true;

    uint64_t end_ps = nor_instance_time_ps(instance, now_ps);
    report_signal(instance, end_ps);
    nor_interrupts_set_saving(true);
    if (instance->device && !norsim_finish(instance->device, end_ps))
        simulation->failed = true;
    if (--simulation->unfinished == 0 && simulation->run &&
        !norsim_run_finish(simulation->run, end_ps))
        simulation->failed = true;
    nor_interrupts_set_saving(false);
    nor_interrupts_remove_instance();
}

void nor_simulation_finish(struct simulation *simulation, uint64_t now_ps)
{
    for (struct instance *instance = simulation->instances; instance; instance = instance->next)
        nor_simulation_finish_instance(instance, now_ps);
}

void nor_simulation_close(struct simulation *simulation, uint64_t now_ps)
{
    nor_simulation_finish(simulation, now_ps);
    while (simulation->instances) {
        struct instance *closed = simulation->instances;
        simulation->instances = closed->next;
        norsim_close(closed->device);
        free(closed);
    }
    if (simulation->run)
        norsim_run_close(simulation->run);
    simulation->run = NULL;
}
