/* The pin-level API. */
#include "device/device.h"

#include "device/adapter.h"

_Static_assert((NOR_END_OF_TIME & (NOR_END_OF_TIME - 1)) == 0, "one OR compares two times with it");

void nor_device_report_end_of_time(norsim_device *device)
{
    if (device->log.counts[ID_END_OF_TIME].all == 0)
        nor_log(&device->log, ID_END_OF_TIME,
                "the clock has run to its end, so pins and bus cycles have no effect");
}

const norsim_outputs *norsim_set_pins(norsim_device *device, uint64_t time_ps,
                                      const norsim_pins *pins)
{
    if ((time_ps | (uint64_t)device->bus.time_ps) < NOR_END_OF_TIME)
        return nor_bus_set_pins(&device->bus, (int64_t)time_ps, pins);
    nor_bus_advance(&device->bus, NOR_END_OF_TIME);
    nor_device_report_end_of_time(device);
    return &device->bus.outputs;
}

const norsim_outputs *norsim_advance(norsim_device *device, uint64_t time_ps)
{
    return nor_bus_advance(&device->bus, nor_bounded_time(time_ps));
}

void norsim_sample(norsim_device *device, uint64_t time_ps)
{
    nor_bus_sample(&device->bus, nor_bounded_time(time_ps));
}

void norsim_host_drives(norsim_device *device, uint64_t time_ps, uint16_t mask)
{
    nor_bus_set_external_drive(&device->bus, nor_bounded_time(time_ps), DRIVE_DECLARED, mask);
}

void nor_device_sense_others(norsim_device *device, uint64_t time_ps, uint16_t mask)
{
    nor_bus_set_external_drive(&device->bus, nor_bounded_time(time_ps), DRIVE_SENSED, mask);
}

bool nor_device_is_enabled(const norsim_device *device)
{
    return nor_bus_is_active(&device->bus, SIG_READING);
}

void norsim_power(norsim_device *device, uint64_t time_ps, bool on)
{
    nor_bus_force(&device->bus, nor_bounded_time(time_ps), SIG_OFF, !on);
}

bool norsim_high_voltage(norsim_device *device, uint64_t time_ps, const char *pin, bool on)
{
    static const struct {
        const char *name;
        enum signal signal;
        enum trait needs;
    } pins[] = {
        {"A9", SIG_VID_A9, NOR_HAS_VID_AUTOSELECT},
        {"OE", SIG_VID_OE, NOR_HAS_VID_AUTOSELECT},
        {"RESET", SIG_VID_RESET, NOR_HAS_TEMPORARY_UNPROTECT},
        {"ACC", SIG_VACC, NOR_HAS_ACC},
        {"VPP", SIG_VACC, NOR_HAS_VPP},
    };
    struct phrase own = {""};
    for (size_t i = 0; i < sizeof pins / sizeof *pins; i++) {
        if (!nor_chip_has(&device->chip, pins[i].needs))
            continue;
        if (pin && nor_text_same(pin, pins[i].name)) {
            nor_bus_force(&device->bus, nor_bounded_time(time_ps), pins[i].signal, on);
            return true;
        }
        nor_text_append(own.text, sizeof own.text, "%s\"%s\"", *own.text ? ", " : "", pins[i].name);
    }
    norsim_advance(device, time_ps);
    nor_log(&device->log, ID_BAD_ARGUMENT, "high_voltage: %s takes %s, not \"%.100s\"",
            device->chip.part->name, *own.text ? own.text : "no high voltage", pin ? pin : "");
    return false;
}

uint64_t norsim_now(const norsim_device *device)
{
    return (uint64_t)device->bus.time_ps;
}
