/* Without a `timescale, Icarus counts delays in seconds, and every limit would hold by far. */
#include "sim/vpi_link.h"

#include <string.h>

/* The user's modules may be called norsim_ something too. */
static bool is_wrapper(vpiHandle module)
{
    return strncmp(vpi_get_str(vpiDefName, module), "norsim_", strlen("norsim_")) == 0 &&
           vpi_handle_by_name("norsim_dq_enable", module);
}

/* The recursion is as deep as the design's hierarchy, which the simulator has already walked. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void scan_scopes(struct timescales *timescales, vpiHandle iterator)
{
    for (vpiHandle scope; iterator && (scope = vpi_scan(iterator));) {
        bool is_module = vpi_get(vpiType, scope) == vpiModule;
        if (is_module && is_wrapper(scope))
            continue;
        if (is_module && vpi_get(vpiTimeUnit, scope) < 0)
            timescales->any_with = true;
        else if (is_module && !timescales->first_without)
            timescales->first_without = scope;
        scan_scopes(timescales, vpi_iterate(vpiInternalScope, scope));
    }
}

struct timescales nor_timescale_scan(void)
{
    struct timescales timescales = {0};
    scan_scopes(&timescales, vpi_iterate(vpiModule, NULL));
    return timescales;
}

#define FIX "put `timescale 1ns/1ps at the top of its file"

/* Changes this early are ignored: pins may take their first levels through `<= #1`. */
#define START_UP_PS (20 * NORSIM_NS)

static void refuse(vpiHandle module, struct instance *instance)
{
    nor_instance_refuse(instance, "no-timescale",
                        "module %s has no timescale, so its delays are in seconds; " FIX,
                        vpi_get_str(vpiDefName, module));
}

struct timescale_watch nor_timescale_start(const struct timescales *timescales,
                                           struct instance *instance)
{
    if (timescales->any_with || !timescales->first_without)
        return (struct timescale_watch){.untimed = timescales->first_without};
    refuse(timescales->first_without, instance);
    return (struct timescale_watch){0};
}

void nor_timescale_on_pins(struct timescale_watch *watch, struct instance *instance,
                           uint64_t now_tick)
{
    uint64_t now_ps = now_tick / instance->ticks_per_ps;
    watch->pins_have_moved = now_tick > 0;
    if (now_ps >= NORSIM_S)
        refuse(watch->untimed, instance);
    if (now_ps >= START_UP_PS)
        watch->untimed = NULL;
}

void nor_timescale_conclude(const struct timescale_watch *watch, struct instance *instance,
                            uint64_t now_tick)
{
    if (!watch->untimed || watch->pins_have_moved || instance->simulation->stopped)
        return;
    norsim_advance(instance->device, now_tick / instance->ticks_per_ps);
    nor_instance_say(instance, "untimed-module",
                     "the pins never moved, and module %s has no timescale, so any delay in it is "
                     "in seconds; " FIX,
                     vpi_get_str(vpiDefName, watch->untimed));
}
