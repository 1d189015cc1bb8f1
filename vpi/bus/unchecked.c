/* Says at the end of a run what it has left unchecked, so that a pass is not taken for more. */
#include "bus/bus.h"

#include <inttypes.h>

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static void report_short_reads(const struct bus *bus)
{
    uint64_t count = bus->log->counts[ID_SHORT_READ].all;
    nor_log_total(bus->log, ID_SHORT_READ,
                  nor_phrase("%" PRIu64 " read%s ended before the data was valid, the longest "
                             "after %s; that is a bug if the controller captures such a read",
                             count, plural(count),
                             nor_text_ns(bus->reads.longest_short_read_ps).text)
                      .text);
}

static void report_unconnected_pins(const struct bus *bus)
{
    static const enum signal strobes[] = {SIG_CE, SIG_OE, SIG_WE};
    for (size_t i = 0; i < sizeof strobes / sizeof *strobes; i++)
        if (bus->history.never_known & strobes[i])
            nor_log(bus->log, ID_UNCONNECTED_PIN,
                    "%s was X or Z for the whole run, and was taken as high",
                    nor_strobe_name(strobes[i]));
}

/* A capture from a board has no `sample` to give, so `strict` alone must not fail it for that. */
static void report_unsampled(const struct bus *bus, uint64_t reads)
{
    struct origin at = {.time_ps = bus->time_ps, .is_excused = bus->history.cannot_be_sampled};
    nor_log_at(bus->log, at, ID_UNSAMPLED, "`sample` was never called in %" PRIu64 " read%s, so %s",
               reads, plural(reads),
               bus->limits.board.capture == CAPTURE_AT_SAMPLE
                   ? "capture=sample has left read timing unchecked"
                   : "a controller that captures too early would pass");
}

static void report_relaxed_limits(const struct bus *bus)
{
    const struct limits *limits = &bus->limits;
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        if (nor_ac_was_relaxed(limits, parameter))
            nor_log(bus->log, ID_UNCHECKED,
                    "an option relaxed %s to %s, so the datasheet's %s was not checked",
                    nor_timing_name(parameter), nor_text_ns(limits->loosest_ps[parameter]).text,
                    nor_text_ns(limits->printed_ps[parameter]).text);
}

uint64_t nor_bus_pin_reads(const struct bus *bus)
{
    const struct cycle_counts *counts = &bus->history.counts;
    return counts->reads > counts->whole_cycle_reads ? counts->reads - counts->whole_cycle_reads
                                                     : 0;
}

void nor_bus_report_unchecked(struct bus *bus)
{
    const struct history *history = &bus->history;
    const struct cycle_counts *counts = &history->counts;
    uint64_t pin_reads = nor_bus_pin_reads(bus);
    report_relaxed_limits(bus);
    report_short_reads(bus);
    if (bus->time_ps > history->first_pins_ps)
        report_unconnected_pins(bus);
    if (pin_reads && !history->was_sampled)
        report_unsampled(bus, pin_reads);
    if (!counts->reads && !counts->writes && !history->saw_cycle)
        nor_log(bus->log, ID_IDLE, "the part saw no bus cycle, so nothing was checked%s",
                nor_bus_is_active(bus, SIG_WE)
                    ? "; WE# is low, which on Verilator may mean that it is unconnected"
                    : "");
}
