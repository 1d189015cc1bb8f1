#include "bus/recorded.h"

void nor_bus_restart(struct bus *bus, int64_t time_ps)
{
    bus->step.start_ps = bus->limits.known_from_ps = time_ps;
    bus->history.in_use = false;
    bus->history.write_end_ps = NOR_LONG_AGO;
    nor_holds_init(&bus->writes.holds, &bus->limits);
    nor_reset_init(&bus->reset, &bus->limits);
    nor_bus_refresh(bus);
}

void nor_bus_on_chip_change(struct bus *bus, int64_t time_ps)
{
    nor_bus_settle(bus);
    bus->log->now_ps = time_ps;
    nor_ready_follow_chip(&bus->ready, bus->chip, 0);
    nor_bus_refresh(bus);
}

bool nor_bus_end_recovery(struct bus *bus)
{
    if (!bus->reset.tready_pending)
        return false;
    bus->reset.tready_pending = false;
    bus->output.slow.earliest_valid_ps =
        bus->reset.trh_pending ? bus->reset.rise_ps + bus->limits.ps[T_RH] : NOR_LONG_AGO;
    return true;
}
