/* What a device has seen: for the caller, and for the report. */
#include "device/device.h"

#include "base/shell.h"

#include <stdlib.h>
#include <string.h>

norsim_status norsim_get_status(const norsim_device *device)
{
    const struct log *log = &device->log;
    return (norsim_status){
        .errors = log->errors,
        .warnings = log->warnings,
        .failed = log->failed,
        .stop = log->stop,
        .state = device->chip.state_label,
        .command = log->command,
        .violation = log->violation,
    };
}

uint64_t norsim_count(norsim_device *device, const char *id)
{
    enum message_id found = nor_find_id_of_part(device->chip.part, id ? id : "");
    if (found != ID_COUNT)
        return device->log.counts[found].all;
    nor_log(&device->log, ID_BAD_ARGUMENT,
            "count: no message has the id '%.100s'; `norsim messages` lists them", id ? id : "");
    return 0;
}

/* The host's time-outs come last, so that the limits of the bus keep their indexes. */
bool norsim_get_margin(const norsim_device *device, size_t index, norsim_margin *margin)
{
    const struct limits *limits = &device->bus.limits;
    return nor_margin_at(limits, index, margin) ||
           nor_conduct_margin_at(&device->conduct, index - nor_margin_count(limits), margin);
}

/* The pins come last, for the same reason. */
bool norsim_get_coverage(const norsim_device *device, size_t index, norsim_coverage *coverage)
{
    const struct bus *bus = &device->bus;
    return nor_chip_coverage_at(&device->chip, index, coverage) ||
           nor_pin_coverage_at(&bus->history.pins, &bus->step,
                               index - nor_chip_coverage_count(&device->chip), coverage);
}

/* ---- The report ---- */

/* These are allocated as one block, which is freed through `results.counts`. */
struct tables {
    struct report_count counts[ID_COUNT];
    norsim_margin margins[TIMING_PARAMETER_COUNT + CONDUCT_MARGIN_COUNT];
    norsim_coverage coverage[COVER_POINT_COUNT + MOST_PIN_POINTS];
    char part[NOR_PART_NAME_BYTES]; /* the device may be closed before the report is written */
    struct report_sandbox sandbox;
};

/* An id has its highest severity. Its excused occurrences must not be taken for that severity. */
static struct report_count count_of(const struct log *log, enum message_id id, const char *name)
{
    const struct id_count *seen = &log->counts[id];
    struct report_count count = {name, nor_log_severity(log, id), seen->all, seen->waived, 0, NULL};
    if (count.severity != NORSIM_NOTE)
        count.notes = seen->all - seen->waived - seen->problems;
    return count;
}

static struct report_sandbox facts_of_sandbox(const norsim_device *device)
{
    struct report_sandbox facts = device->sandbox.facts;
    facts.pin_reads = nor_bus_pin_reads(&device->bus);
    for (unsigned die = 0; die < device->chip.dies; die++) {
        const struct operation_info *running = nor_chip_running_operation(&device->chip, die);
        const struct die_conduct *host = &device->conduct.dies[die];
        if (!running || !running->is_made_to_hang || host->wait.has_ended)
            continue;
        facts.hung_ps = device->bus.time_ps - running->started_ps;
        int64_t last_poll_ps = nor_conduct_last_poll_ps(&device->conduct, die);
        facts.polled_ps = host->polls.any ? last_poll_ps - running->started_ps : 0;
    }
    return facts;
}

void nor_results_keep(struct run_entry *entry)
{
    norsim_device *device = entry->device;
    const struct log *log = &device->log;
    struct tables *tables = malloc(sizeof *tables);
    if (!tables) {
        nor_log(&device->log, ID_OUT_OF_MEMORY, "there is no memory for the report");
        return;
    }
    struct report_instance *results = &entry->results;
    struct cycle_counts cycles = nor_bus_counts(&device->bus);
    *results = (struct report_instance){
        .name = entry->name,
        .part = memcpy(tables->part, device->chip.part->name, sizeof tables->part),
        .end_ps = norsim_now(device),
        .errors = log->errors,
        .warnings = log->warnings,
        .reads = cycles.reads,
        .sampled_reads = cycles.sampled_reads,
        .writes = cycles.writes,
        .failed = log->failed,
        .counts = tables->counts,
        .messages = entry->kept.messages,
        .n_messages = entry->kept.count,
        .margins = tables->margins,
        .coverage = tables->coverage,
        .sandbox = device->sandbox.folder ? &tables->sandbox : NULL,
    };
    tables->sandbox = facts_of_sandbox(device);
    for (enum message_id id = 0; id < ID_COUNT; id++) {
        norsim_id_info info;
        if (!nor_id_describe(id, &info))
            continue;
        struct report_count *count = &tables->counts[results->n_counts++];
        *count = count_of(log, id, info.id);
        if (device->bus.recorder)
            count->window = nor_recorder_take_window(device->bus.recorder, id);
    }
    while (norsim_get_margin(device, results->n_margins, &tables->margins[results->n_margins]))
        results->n_margins++;
    while (norsim_get_coverage(device, results->n_coverage, &tables->coverage[results->n_coverage]))
        results->n_coverage++;
}

void nor_results_free(struct run_entry *entry)
{
    for (size_t i = 0; i < entry->results.n_counts; i++)
        free(entry->results.counts[i].window);
    free((struct report_count *)entry->results.counts);
    nor_kept_free(&entry->kept);
}

static void add_messages(struct report *report, norsim_message *messages,
                         const struct kept_messages *kept)
{
    for (size_t i = 0; i < kept->count; i++)
        messages[report->n_messages++] = kept->messages[i];
}

/* A device that failed to open is not listed as an instance, but its messages fail every report. */
static struct report gather(const norsim_run *run, const struct file_use *use,
                            struct report_instance *instances, norsim_message *messages)
{
    struct report report = {
        .failed = run->log.failed, .messages = messages, .instances = instances};
    add_messages(&report, messages, &run->kept);
    for (const struct run_entry *entry = run->entries; entry; entry = entry->next) {
        if (entry->report == use && entry->results.name)
            instances[report.n_instances++] = entry->results;
        else if (entry->refused)
            add_messages(&report, messages, &entry->kept);
        report.failed |= entry->refused || (entry->report == use && entry->failed);
    }
    return report;
}

static bool write_file(const char *path, const struct report *report, nor_failure *failure)
{
    nor_output output;
    if (!nor_output_open(&output, path, failure))
        return false;
    nor_report_write(output.stream, report);
    return nor_output_commit(&output, failure);
}

/*
 * cocotb chooses its tests by the environment, which a report must not keep. Its simulator's line
 * alone would run none, and pass, so that line becomes a comment. Free the result.
 */
static char *command_to_repeat(void)
{
    char *line = nor_shell_own_line(NOR_OPTIONS_VARIABLE);
    if (!line || !getenv("PYGPI_PYTHON_BIN"))
        return line;
    char *comment = nor_path_printf("# Use the make or runner of cocotb, which ran: %s", line);
    free(line);
    return comment;
}

void nor_results_write_report(norsim_run *run, const struct file_use *use)
{
    if (use->in_conflict)
        return;
    size_t entries = 1;
    size_t most_messages = run->kept.count + 1;
    for (const struct run_entry *entry = run->entries; entry; entry = entry->next, entries++)
        most_messages += entry->refused ? entry->kept.count : 0;
    struct report_instance *instances = calloc(entries, sizeof *instances);
    norsim_message *messages = calloc(most_messages, sizeof *messages);
    nor_failure failure;

    if (instances && messages) {
        struct report report = gather(run, use, instances, messages);
        char *command = command_to_repeat();
        report.command = command;
        if (!write_file(use->path, &report, &failure))
            nor_log(&run->log, ID_BAD_OUTPUT, "report %s", failure.text);
        free(command);
    } else {
        nor_log(&run->log, ID_OUT_OF_MEMORY, "there is no memory for the report");
    }
    free(instances);
    free(messages);
}
