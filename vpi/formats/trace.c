#include "formats/trace.h"

#include "base/text.h"

#include <inttypes.h>

static void write_line(const struct trace_file *trace, int64_t time_ps, const char *text)
{
    char line[NOR_LINE_BYTES] = "";
    nor_text_append(line, sizeof line, "%18s  %s  %s", nor_text_ns(time_ps).text, trace->instance,
                    text);
    nor_utf8_flatten(line);
    (void)fprintf(trace->stream, "%s\n", line);
}

static const char *flag_text(const struct polling *polling, unsigned bit)
{
    if (polling->first.data_unknown >> bit & 1)
        return "X";
    if (polling->changed >> bit & 1)
        return polling->toggling >> bit & 1 ? "toggling" : "varying";
    return polling->first.data >> bit & 1 ? "1" : "0";
}

static struct phrase describe(const struct polling *polling)
{
    struct phrase address = nor_cycle_address(&polling->first);
    /* The G18's SR9 and SR8 are valid only beside SR7. */
    unsigned shown_bits =
        polling->first.data & 0x80 ? 0x3FF & ~(polling->first.data_unknown & 0x300) : 0xFF;
    if (polling->meaning)
        return nor_phrase("status %02X %s (%s)", polling->first.data & shown_bits, polling->meaning,
                          address.text);
    struct phrase dq1 =
        polling->has_dq1 ? nor_phrase(" DQ1=%s", flag_text(polling, 1)) : (struct phrase){""};
    return nor_phrase("status DQ7=%s DQ6=%s DQ5=%s DQ3=%s DQ2=%s%s (%s)", flag_text(polling, 7),
                      flag_text(polling, 6), flag_text(polling, 5), flag_text(polling, 3),
                      flag_text(polling, 2), dq1.text, address.text);
}

static void flush_polling(struct trace_file *trace)
{
    struct polling *polling = &trace->polling;
    if (!polling->reads)
        return;
    struct phrase line = describe(polling);
    if (polling->reads > 1)
        nor_text_append(line.text, sizeof line.text, ", %" PRIu64 " reads until %s", polling->reads,
                        nor_text_ns(polling->last_ps).text);
    write_line(trace, polling->first_ps, line.text);
    polling->reads = 0;
}

void nor_trace_line(struct trace_file *trace, int64_t time_ps, const char *text)
{
    flush_polling(trace);
    write_line(trace, time_ps, text);
}

/*
 * No flag but the toggle bits can change without a change of state, whose line ends the run of
 * polls.
 */
void nor_trace_status(struct trace_file *trace, int64_t time_ps, const struct cycle *read,
                      uint16_t toggling, bool has_dq1)
{
    struct polling *polling = &trace->polling;
    if (read->address != polling->first.address || toggling != polling->toggling)
        flush_polling(trace);
    if (!polling->reads)
        *polling = (struct polling){
            .first = *read, .toggling = toggling, .has_dq1 = has_dq1, .first_ps = time_ps};
    polling->changed |= read->data ^ polling->first.data;
    polling->reads++;
    polling->last_ps = time_ps;
}

/* A latched register can show its new value after the state has changed, so compare the values. */
void nor_trace_register(struct trace_file *trace, int64_t time_ps, const struct cycle *read,
                        const char *meaning)
{
    if (read->data != trace->polling.first.data)
        flush_polling(trace);
    nor_trace_status(trace, time_ps, read, 0, false);
    trace->polling.meaning = meaning;
}
