/*
 * Wake-ups on Verilator, where each is a delay in norsim_stepper.v.
 *
 * The real length of a delay depends on the version and on options: 5.006 with --flatten scales it
 * by the top module's unit. The adapter therefore measures it. The first wake-up asks for one tick,
 * and for ten times as much whenever no time has passed. A later wake-up that is late is fatal.
 */
#include "sim/dpi.h"

/* A delay of up to this many ticks is still exact after it has been scaled as a real number. */
#define LONGEST_EXACT_DELAY_TICKS (UINT64_C(1) << 46)

void nor_dpi_wakes_start(struct delay_scale *scale, struct instance *instance, int precision)
{
    double ticks_per_second = 1;
    for (int exponent = precision; exponent < 0; exponent++)
        ticks_per_second *= 10;
    *scale = (struct delay_scale){.seconds_per_tick = 1 / ticks_per_second};
    instance->longest_delay_ticks = 1;

    if (precision > NOR_PICOSECOND_EXPONENT)
        nor_instance_refuse(instance, "coarse-precision",
                            "the simulation's precision is 1e%d s, and the model needs 1 ps; end "
                            "--timescale-override in /1ps, or leave it out",
                            precision);
}

static void refuse_missed_wake(struct instance *instance, uint64_t due_tick)
{
    struct phrase due = nor_text_ns((int64_t)(due_tick / instance->ticks_per_ps));
    nor_instance_refuse(instance, "missed-wake-up",
                        "the simulator did not wake the model at %s, so its outputs are late; "
                        "stop at each nextTimeSlot(), or use norsim_clocked",
                        due.text);
}

double nor_dpi_wakes_step(struct delay_scale *scale, struct instance *instance, uint64_t now_tick,
                          const norsim_pins *pins, bool woken)
{
    uint64_t due_tick = wakes_first(&instance->wakes);
    if (due_tick < now_tick)
        refuse_missed_wake(instance, due_tick);
    wakes_retire(&instance->wakes, now_tick);

    bool came_early = woken && !scale->is_measured && now_tick < due_tick;
    if (came_early) {
        scale->seconds_per_tick *= 10;
    } else if (woken && !scale->is_measured) {
        scale->is_measured = true;
        instance->longest_delay_ticks =
            nor_verilator_wraps_delays() ? INT32_MAX : LONGEST_EXACT_DELAY_TICKS;
    }
    uint64_t delay_ticks = nor_instance_step(instance, now_tick, pins);
    return (double)(int64_t)(came_early ? 1 : delay_ticks) * scale->seconds_per_tick;
}
