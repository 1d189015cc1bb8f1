/* Reset and power cycles between bus cycles, each with the waits that the part asks for. */
#include "device/supply.h"

static void wait_for(norsim_device *device, enum timing_parameter parameter)
{
    norsim_wait(device, (uint64_t)nor_later(device->bus.limits.ps[parameter], NOR_NS));
}

static bool has_reset_pin(const norsim_device *device)
{
    return device->bus.step.pinout.present & SIG_RESET;
}

/* The pulse lasts until an operation that it interrupts has ended. */
void norsim_reset(norsim_device *device)
{
    if (!has_reset_pin(device)) {
        nor_log(&device->log, ID_BAD_ARGUMENT,
                "norsim_reset: %s has no RESET# pin; use norsim_power_cycle",
                device->chip.part->name);
        return;
    }
    norsim_set_pin(device, NORSIM_RESET_N, false);
    wait_for(device, T_RP);
    if (device->bus.reset.tready_pending)
        wait_for(device, T_READY);
    norsim_wait_ready(device, NORSIM_NEVER);
    norsim_set_pin(device, NORSIM_RESET_N, true);
    wait_for(device, T_RH);
    wait_for(device, T_PHWL);
    wait_for(device, T_RB);
}

/* Some parts want RESET# low whenever VCC moves. */
static void switch_power(norsim_device *device, bool on)
{
    if (nor_has_parameter(&device->bus.limits, T_PS)) {
        norsim_set_pin(device, NORSIM_RESET_N, false);
        wait_for(device, T_PS);
    }
    norsim_power(device, norsim_now(device), on);
    norsim_wait(device, NORSIM_NS);
}

void nor_supply_switch_off(norsim_device *device)
{
    norsim_wait(device, NORSIM_NS); /* a change at time 0 would not be an edge */
    if (norsim_is_powered(device))
        switch_power(device, false);
}

void nor_supply_switch_on(norsim_device *device)
{
    switch_power(device, true);
    wait_for(device, T_VCS);
    wait_for(device, T_VCCPH);
    if (nor_bus_is_active(&device->bus, SIG_RESET))
        norsim_reset(device);
}

void norsim_power_cycle(norsim_device *device)
{
    nor_supply_switch_off(device);
    nor_supply_switch_on(device);
}

bool norsim_is_powered(const norsim_device *device)
{
    return !nor_bus_is_active(&device->bus, SIG_OFF);
}
