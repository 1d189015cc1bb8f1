/*
 * The `time_limit` option. The limit is one of the bus's timers, so it costs a read nothing. It is
 * left out of the outputs' `next_ps`, since a wake-up for it would keep a finished bench alive.
 */
#include "bus/bus.h"

void nor_bus_set_time_limit(struct bus *bus, int64_t limit_ps)
{
    bool is_in_force = limit_ps != NOR_NEVER && !bus->is_out_of_time;
    uint64_t due_ps = is_in_force ? (uint64_t)nor_later(limit_ps, bus->time_ps) : NORSIM_NEVER;
    if (due_ps != bus->outputs.limit_ps)
        nor_log_changed_status(bus->log);
    bus->outputs.limit_ps = due_ps;
    if (due_ps == (uint64_t)bus->time_ps)
        nor_bus_report_time_limit(bus);
}

static struct phrase describe_pins(const struct bus *bus)
{
    uint32_t stopped = bus->step.current.active & (SIG_OFF | SIG_RESET);
    if (stopped)
        return nor_phrase(" and %s", nor_describe_disable(bus->chip, stopped).text);
    return nor_phrase("%s",
                      nor_chip_is_busy(bus->chip) && nor_chip_next_timer_ps(bus->chip) == NOR_NEVER
                          ? ", which it would not have left by itself"
                          : "");
}

static struct phrase describe_last_write(const struct bus *bus)
{
    if (bus->history.counts.writes == 0)
        return nor_phrase("no write had come");
    return nor_phrase("the last write (%s) ended at %s", bus->log->command,
                      nor_text_ns(bus->history.write_end_ps).text);
}

static struct phrase describe_last_read(const struct bus *bus)
{
    const struct access *access = &bus->output.current;
    if (bus->history.counts.reads == 0 && !nor_bus_is_active(bus, SIG_READING))
        return nor_phrase("no read had come");
    return nor_phrase("the last read began at %s and gave %s%0*Xh",
                      nor_text_ns(access->start_ps).text,
                      nor_is_status(access->reading) ? "the status " : "",
                      nor_bus_is_byte_wide(bus) ? 2 : 4, access->reading.value & access->lanes);
}

void nor_bus_report_time_limit(struct bus *bus)
{
    struct log *log = bus->log;
    struct origin at = {.time_ps = (int64_t)bus->outputs.limit_ps};
    bus->is_out_of_time = true;
    bus->outputs.limit_ps = NORSIM_NEVER;
    bus->whole_read_end_ps = NOR_NEVER;

    log->stop = true;
    nor_log_at(log, at, ID_TIME_LIMIT,
               "the run has reached its time_limit, and stops; the chip was in the state '%s'%s; "
               "%s, and %s",
               bus->chip->state_label, describe_pins(bus).text, describe_last_write(bus).text,
               describe_last_read(bus).text);
}
