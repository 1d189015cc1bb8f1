#include "sim/sim.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "device/adapter.h"

/* A distant wake-up is approached in hops of this length, or of the bus's idle time if longer. */
#define SHORTEST_HOP_PS NORSIM_MS

static const norsim_outputs floating = {
    .ready = NORSIM_FLOATING, .next_ps = NORSIM_NEVER, .limit_ps = NORSIM_NEVER};

static void open_device(struct instance *instance, const struct wrapper *wrapper)
{
    instance->device = norsim_open(&(norsim_config){
        .part = wrapper->part,
        .image = *wrapper->image ? wrapper->image : NULL,
        .options = wrapper->options,
        .name = wrapper->path,
        .run = instance->simulation->run,
        .on_message = nor_simulation_print,
        .context = instance->simulation,
    });
    if (instance->device)
        instance->outputs = norsim_advance(instance->device, 0);
    else
        nor_simulation_abandon(instance->simulation);
}

static void use_clock(struct instance *instance, int64_t period_ps)
{
    if (period_ps < 2) {
        nor_instance_refuse(instance, "bad-argument",
                            "set PERIOD_PS to the period of `clock` in picoseconds, 2 or more: "
                            ".PERIOD_PS(10000) for 100 MHz");
        return;
    }
    instance->period_ps = (uint64_t)period_ps;
    if (instance->device)
        nor_device_set_head_start(instance->device, instance->period_ps / 2);
}

struct instance *nor_instance_open(struct simulation *simulation, const struct wrapper *wrapper)
{
    struct instance *instance = malloc(sizeof *instance);
    if (!instance) {
        nor_simulation_out_of_memory(simulation);
        return NULL;
    }
    *instance = (struct instance){
        .simulation = simulation,
        .outputs = &floating,
        .ticks_per_ps = wrapper->ticks_per_ps,
        .longest_delay_ticks = UINT64_MAX,
    };
    *simulation->last_instance = instance;
    simulation->last_instance = &instance->next;
    simulation->unfinished++;
    nor_interrupts_add_instance();

    if (!simulation->stopped)
        open_device(instance, wrapper);
    if (wrapper->clocked)
        use_clock(instance, wrapper->period_ps);
    return instance;
}

/* The last tick before `time_ps`, or the end of time. */
static uint64_t tick_before(const struct instance *instance, uint64_t time_ps)
{
    uint64_t ticks_per_ps = instance->ticks_per_ps;
    if (ticks_per_ps > 1 && time_ps > UINT64_MAX / ticks_per_ps)
        return UINT64_MAX;
    return time_ps * ticks_per_ps - 1;
}

uint64_t nor_instance_limit_tick(const struct instance *instance)
{
    uint64_t limit_ps = instance->outputs->limit_ps;
    return limit_ps > UINT64_MAX / instance->ticks_per_ps ? UINT64_MAX
                                                          : limit_ps * instance->ticks_per_ps;
}

/* A wake-up that turns out to be needless must not carry a finished bench over the time limit. */
static uint64_t stay_within_limit(const struct instance *instance, uint64_t now_tick,
                                  uint64_t target)
{
    uint64_t limit_tick = nor_instance_limit_tick(instance);
    if (now_tick + 1 < limit_tick)
        return limit_tick - 1;
    return now_tick < limit_tick ? limit_tick : target;
}

static uint64_t longest_hop(const struct instance *instance, uint64_t now_tick)
{
    uint64_t idle = now_tick - instance->last_activity_tick;
    uint64_t shortest = SHORTEST_HOP_PS * instance->ticks_per_ps;
    uint64_t hop = idle > shortest ? idle : shortest;
    return hop < instance->longest_delay_ticks ? hop : instance->longest_delay_ticks;
}

uint64_t nor_instance_step(struct instance *instance, uint64_t now_tick, const norsim_pins *pins)
{
    if (!instance->device)
        return 0;
    if (pins) {
        uint64_t ticks_per_ps = instance->ticks_per_ps;
        norsim_set_pins(instance->device, ticks_per_ps > 1 ? now_tick / ticks_per_ps : now_tick,
                        pins);
        instance->last_activity_tick = now_tick;
    }

    const norsim_outputs *outputs = instance->outputs;
    if (outputs->next_ps == NORSIM_NEVER)
        return 0;
    uint64_t target = tick_before(instance, outputs->next_ps);
    if (target <= now_tick) {
        norsim_advance(instance->device, outputs->next_ps);
        if (outputs->next_ps == NORSIM_NEVER)
            return 0;
        target = tick_before(instance, outputs->next_ps);
    }
    if (outputs->next_ps > outputs->limit_ps)
        target = stay_within_limit(instance, now_tick, target);
    return wakes_plan(&instance->wakes, now_tick, target, longest_hop(instance, now_tick));
}

void nor_instance_clock(struct instance *instance, bool high, const norsim_pins *pins)
{
    if (!instance->device || (instance->clock_steps > 0 && high == instance->clock_high))
        return;
    instance->clock_high = high;
    norsim_set_pins(instance->device, nor_instance_clock_ps(instance), pins);
    instance->clock_steps++;
    norsim_advance(instance->device, nor_instance_clock_ps(instance));
}

norsim_status nor_instance_take_status(struct instance *instance)
{
    instance->shown_revision = instance->outputs->status_revision;
    if (!instance->device)
        return (norsim_status){.state = "", .command = "", .violation = ""};

    norsim_status status = norsim_get_status(instance->device);
    if (status.stop)
        nor_simulation_abandon(instance->simulation);
    return status;
}

static bool is_releasing_dq(const struct instance *instance)
{
    return instance->device && instance->outputs->dq_driven &&
           !nor_device_is_enabled(instance->device);
}

bool nor_instance_follows_another(const struct instance *instance)
{
    if (instance->outputs->dq_valid || !nor_device_is_enabled(instance->device))
        return false;
    for (const struct instance *other = instance->simulation->instances; other; other = other->next)
        if (is_releasing_dq(other))
            return true;
    return false;
}

void nor_instance_say(struct instance *instance, const char *id, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (instance->device)
        nor_device_report(instance->device, id, text);
}
