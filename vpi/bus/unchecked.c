#include "bus/unchecked.h"

#include <inttypes.h>

void nor_unchecked_init(struct unchecked *unchecked, const struct history *history,
                        const struct limits *limits)
{
    *unchecked =
        (struct unchecked){.first_pins_ps = NOR_NEVER, .history = history, .limits = limits};
}

void nor_unchecked_commit(struct unchecked *unchecked, const struct step *step)
{
    if (step->time_ps == unchecked->first_pins_ps)
        unchecked->never_known = SIG_CE | SIG_OE | SIG_WE;
    unchecked->never_known &= step->current.unknown;
}

void nor_unchecked_note_short_read(struct unchecked *unchecked, int64_t length_ps)
{
    unchecked->longest_short_read_ps = nor_later(unchecked->longest_short_read_ps, length_ps);
    nor_log_at(unchecked->limits->log, nor_bus_origin(unchecked->limits->log), ID_SHORT_READ,
               "a read of %s ended before its data was valid, and is taken as not captured",
               nor_text_ns(length_ps).text);
}

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static void report_short_reads(const struct unchecked *unchecked)
{
    struct log *log = unchecked->limits->log;
    uint64_t count = log->counts[ID_SHORT_READ].all;
    nor_log_total(log, ID_SHORT_READ,
                  nor_phrase("%" PRIu64 " read%s ended before the data was valid, the longest "
                             "after %s; that is a bug if the controller captures such a read",
                             count, plural(count),
                             nor_text_ns(unchecked->longest_short_read_ps).text)
                      .text);
}

static void report_unconnected_pins(const struct unchecked *unchecked)
{
    static const struct {
        enum signal signal;
        const char *name;
    } strobes[] = {{SIG_CE, "CE#"}, {SIG_OE, "OE#"}, {SIG_WE, "WE#"}};
    for (size_t i = 0; i < sizeof strobes / sizeof *strobes; i++)
        if (unchecked->never_known & strobes[i].signal)
            nor_log_at(unchecked->limits->log, nor_bus_origin(unchecked->limits->log),
                       ID_UNCONNECTED_PIN, "%s was X or Z for the whole run, and was taken as high",
                       strobes[i].name);
}

void nor_unchecked_report(const struct unchecked *unchecked, const struct snapshot *pins)
{
    const struct history *history = unchecked->history;
    const struct cycle_counts *counts = &history->counts;
    struct log *log = unchecked->limits->log;
    uint64_t pin_reads =
        counts->reads > counts->whole_cycle_reads ? counts->reads - counts->whole_cycle_reads : 0;
    report_short_reads(unchecked);
    if (log->now_ps > unchecked->first_pins_ps)
        report_unconnected_pins(unchecked);
    if (pin_reads && !history->was_sampled)
        nor_log_at(log, nor_bus_origin(log), ID_UNSAMPLED,
                   "`sample` was never called in %" PRIu64 " read%s, so %s", pin_reads,
                   plural(pin_reads),
                   unchecked->limits->board.capture == CAPTURE_AT_SAMPLE
                       ? "with capture=sample none was checked"
                       : "a controller that captures too early would pass");
    if (!counts->reads && !counts->writes && !history->saw_cycle)
        nor_log_at(log, nor_bus_origin(log), ID_IDLE,
                   "the part saw no bus cycle, so nothing was checked%s",
                   pins->active & SIG_WE ? "; WE# is low, as an open pin is on Verilator" : "");
}
