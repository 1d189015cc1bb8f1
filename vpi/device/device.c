/* Opening, changing and closing a device, and ending a run with all its devices. */
#include "device/device.h"

#include "device/adapter.h"
#include "parts/load.h"

#include <inttypes.h>
#include <stdlib.h>

static bool out_of_memory(struct log *log)
{
    nor_log(log, ID_OUT_OF_MEMORY, "there is no memory for the device");
    return false;
}

static struct behaviour behaviour_of(const norsim_device *device)
{
    struct behaviour behaviour = device->settings.behaviour;
    if (device->settings.seed_scope == SEED_SCOPE_INSTANCE)
        behaviour.seed = nor_seed_for_name(behaviour.seed, device->entry->name);
    behaviour.is_one_lane = device->settings.image_lane.count > 1;
    behaviour.has_neighbours =
        behaviour.is_one_lane || device->settings.seed_scope == SEED_SCOPE_INSTANCE;
    behaviour.marks_captures = device->settings.board.capture == CAPTURE_AT_SAMPLE;
    return behaviour;
}

static void put_settings_in_force(norsim_device *device)
{
    const struct settings *settings = &device->settings;
    device->log.rules = settings->rules;
    device->log.lane.big_endian = settings->byte_order == BYTE_ORDER_BIG;
    device->entry->lane = settings->image_lane;
    device->chip.behaviour = behaviour_of(device);
    device->log.rules.promoted[ID_UNSAMPLED] |= settings->board.capture == CAPTURE_AT_SAMPLE;
    nor_limits_configure(&device->bus.limits, settings->overrides_ps, settings->board);
    nor_guard_update(&device->guard, &device->chip, &settings->guarded);
    nor_bus_set_time_limit(&device->bus, settings->time_limit_ps);
    nor_chip_update(&device->chip);
    nor_bus_refresh(&device->bus);
    nor_bus_api_retime(device);
}

/* ---- Opening ---- */

static bool use_file(norsim_device *device, enum file_role role, const char *path,
                     const struct file_use **use)
{
    if (path)
        *use = nor_run_use_file(device->run, device->entry, role, path, &device->log);
    return !path || *use;
}

static bool use_state_file(norsim_device *device, enum file_role role, const char *path,
                           const struct file_use **use)
{
    enum file_access access = role == FILE_ROLE_STATE ? ACCESS_UPDATE : ACCESS_READ;
    char *used = path ? nor_sandbox_path(&device->sandbox, path, access, &device->log) : NULL;
    bool good = used ? use_file(device, role, used, use) : !path;
    free(used);
    return good;
}

/* The devices of a run share one report in a sandbox. */
static bool use_report(norsim_device *device, const char *path)
{
    const struct file_use **report = &device->entry->report;
    if (!device->sandbox.folder)
        return use_file(device, FILE_ROLE_REPORT, path, report);
    for (*report = device->run->file_uses; *report; *report = (*report)->next)
        if ((*report)->role == FILE_ROLE_REPORT &&
            nor_sandbox_holds(&device->sandbox, (*report)->path))
            return true;
    char *own = nor_sandbox_name_report(&device->sandbox);
    bool good = own ? use_file(device, FILE_ROLE_REPORT, own, report) : out_of_memory(&device->log);
    free(own);
    return good;
}

static void use_part_file(void *context, const char *path)
{
    norsim_device *device = context;
    nor_run_use_file(device->run, device->entry, FILE_ROLE_PART, path, &device->log);
}

/*
 * Only loading the part shows which files `like` leads to. Mistakes in them are not reported here,
 * but by the second load, when the trace is open.
 */
static bool use_part_files(norsim_device *device, const char *request)
{
    struct part_mistakes mistakes = {.on_file = use_part_file, .context = device};
    if (request && nor_part_path_length(request))
        nor_part_free(nor_part_load(request, &mistakes));
    return mistakes.out_of_memory ? out_of_memory(&device->log) : !device->log.fatal;
}

/* The report and the trace are emptied at once, so they come after the files they could destroy. */
static bool use_files(norsim_device *device, const struct assignments *given, const char *image)
{
    const char *lane = nor_assignments_find(given, "image_lane", NULL);
    if (lane)
        nor_image_parse_lane(lane, &device->entry->lane); /* a bad value is refused later */
    bool good =
        use_file(device, FILE_ROLE_IMAGE, image, &device->image) &&
        use_state_file(device, FILE_ROLE_STATE, nor_assignments_find(given, "state", NULL),
                       &device->state_file.own) &&
        use_state_file(device, FILE_ROLE_STATE_IN, nor_assignments_find(given, "state_in", NULL),
                       &device->state_file.input) &&
        use_file(device, FILE_ROLE_DUMP, nor_assignments_find(given, "dump", NULL), &device->dump);
    good &= use_report(device, nor_assignments_find(given, "report", NULL));
    const char *trace = device->sandbox.folder ? NULL : nor_assignments_find(given, "trace", NULL);
    good = good && use_file(device, FILE_ROLE_TRACE, trace, &device->trace);
    if (device->trace && device->trace->trace) {
        device->trace_file =
            (struct trace_file){.stream = device->trace->trace, .instance = device->entry->name};
        device->log.trace = (struct trace_sink){&device->trace_file, nor_trace_line};
    }
    return good;
}

static bool build(norsim_device *device, const norsim_config *config,
                  const struct assignments *given)
{
    struct log *log = &device->log;
    const char *image = nor_assignments_find(given, "image", config->image);
    const char *request = nor_assignments_find(given, "part", config->part);
    if (!nor_sandbox_open(&device->sandbox, given))
        return out_of_memory(log);
    bool has_part_files = use_part_files(device, request);
    if (!use_files(device, given, image) || !has_part_files)
        return false;
    const struct part *part = device->part = nor_choose_part(request, config->package, log);
    if (!part)
        return false;

    struct chip *chip = &device->chip;
    if (!nor_chip_init(chip, part, log) ||
        (device->run->is_recorded && !nor_array_forget(&chip->array)))
        return out_of_memory(log);
    device->settings.protect = calloc(chip->geometry.sectors, sizeof *device->settings.protect);
    if (!device->settings.protect)
        return out_of_memory(log);
    struct option_target target = {part, &chip->geometry,   log,
                                   true, &device->settings, &chip->faults};
    if (!nor_options_apply(&target, given))
        return false;
    log->rules = device->settings.rules;
    nor_run_note_environment(device->run, given, log);
    nor_warn_of_doubts(request, log);
    if (log->fatal)
        return false;
    struct behaviour behaviour = behaviour_of(device);
    nor_chip_manufacture(chip, &behaviour);
    chip->nonvolatile.sector_starts = chip->geometry.starts;
    device->state_file.chip = (struct state_chip){&chip->nonvolatile, nor_array_get_page,
                                                  nor_array_put_page, &chip->array};
    return !device->dump || nor_images_check_dump(device, device->dump->name);
}

static bool start_recording(norsim_device *device)
{
    struct bus *bus = &device->bus;
    bus->recorder =
        nor_recorder_open(&bus->step, &bus->limits, &bus->output.current, &bus->whole_read_end_ps);
    return bus->recorder;
}

static void stop_recording(norsim_device *device)
{
    nor_recorder_close(device->bus.recorder);
    device->bus.recorder = NULL;
}

bool nor_device_start(norsim_device *device)
{
    struct chip *chip = &device->chip;
    /* A state file holds the whole array, so it leaves nothing for the fill or the image. */
    if (device->settings.fill == FILL_PATTERN && !device->state_file.is_loaded &&
        !nor_array_fill_with_pattern(&chip->array, device->settings.image_lane.index))
        return out_of_memory(&device->log);
    if (device->image && !device->state_file.is_loaded &&
        !nor_images_load(device, device->image->name, NULL, NULL))
        return false;
    for (unsigned sector = 0; sector < chip->geometry.sectors; sector++)
        if (device->settings.protect[sector])
            nor_chip_protect_sector(&device->chip, sector);
    nor_state_file_begin(device);

    nor_conduct_init(&device->conduct, chip);
    nor_sandbox_watch(&device->sandbox, chip);
    nor_chip_power_up(&device->chip);
    nor_bus_init(&device->bus, &device->chip, device->settings.max_clock == MAX_CLOCK_SLOW);
    if (device->entry->report && device->settings.diagrams == DIAGRAMS_YES &&
        !start_recording(device))
        return out_of_memory(&device->log);
    put_settings_in_force(device);

    device->entry->device = device;
    device->log.revision = &device->bus.outputs.status_revision;
    nor_log_changed_status(&device->log);
    if (!device->entry->report)
        device->log.kept = NULL;
    return true;
}

static bool join_run(norsim_device *device, const norsim_config *config)
{
    device->owns_run = !config->run;
    device->run =
        config->run ? config->run : norsim_run_open(0, NULL, config->on_message, config->context);
    device->entry = device->run ? nor_run_join(device->run, device->log.instance) : NULL;
    if (!device->entry)
        return out_of_memory(&device->log);
    device->log.instance = device->entry->name;
    device->log.kept = &device->entry->kept;
    device->log.group = &device->run->logs;
    return true;
}

static void release(norsim_device *device)
{
    if (device->entry) {
        device->entry->device = NULL;
        device->entry->failed |= device->log.failed;
    }
    stop_recording(device);
    nor_chip_free(&device->chip);
    nor_part_free(device->part);
    nor_sandbox_free(&device->sandbox);
    free(device->settings.protect);
    free(device->state_file.conflict_path);
    if (device->owns_run && device->run)
        nor_run_free(device->run);
    free(device);
}

void nor_device_refuse(norsim_device *device)
{
    if (device->entry)
        device->entry->refused = true;
    release(device);
}

static bool build_with_own_options(norsim_device *device, const norsim_config *config)
{
    struct assignments given = {0};
    bool gathered =
        nor_run_gather_options(device->run, config->options, device->log.instance, &given);
    bool built = gathered ? build(device, config, &given) : out_of_memory(&device->log);
    nor_assignments_free(&given);
    return built;
}

norsim_device *norsim_open(const norsim_config *config)
{
    norsim_device *device = nor_device_create(config, NULL, (struct bus_lane){0});
    if (!device || (nor_state_files_load(&device, 1, NULL) && nor_device_start(device)))
        return device;
    nor_device_refuse(device);
    return NULL;
}

norsim_device *nor_device_create(const norsim_config *config, const struct assignments *given,
                                 struct bus_lane lane)
{
    struct log log = {.instance = config->name ? config->name : "flash",
                      .on_message = config->on_message,
                      .context = config->context,
                      .lane = lane,
                      .command = "none"};
    norsim_device *device = calloc(1, sizeof *device);
    if (!device) {
        out_of_memory(&log);
        return NULL;
    }
    device->log = log;
    device->log.caller_time_ps = &device->bus.time_ps;
    nor_options_set_defaults(&device->settings);

    if (!join_run(device, config) ||
        !(given ? build(device, config, given) : build_with_own_options(device, config))) {
        nor_device_refuse(device);
        return NULL;
    }
    return device;
}

/* ---- Changing ---- */

bool norsim_set(norsim_device *device, const char *options)
{
    struct chip *chip = &device->chip;
    nor_bus_settle(&device->bus);
    struct settings settings = device->settings;
    struct faults faults = chip->faults;
    struct option_target target = {chip->part, &chip->geometry, &device->log,
                                   false,      &settings,       &faults};
    struct assignments given = {0};
    bool good = nor_assignments_add_text(&given, options) ? nor_options_apply(&target, &given)
                                                          : out_of_memory(target.log);
    nor_sandbox_note_overrides(&device->sandbox, &given);
    nor_assignments_free(&given);
    if (good) {
        device->settings = settings;
        chip->faults = faults;
        put_settings_in_force(device);
    }
    return good;
}

bool norsim_inject(norsim_device *device, const char *fault)
{
    struct chip *chip = &device->chip;
    nor_bus_settle(&device->bus);
    if (!nor_faults_arm(&chip->faults, fault ? fault : "", &chip->geometry, &device->log))
        return false;
    nor_chip_update(chip);
    nor_bus_refresh(&device->bus);
    return true;
}

void nor_device_report(norsim_device *device, const char *id, const char *text)
{
    enum message_id found = nor_id_find(id);
    nor_log(&device->log, found == ID_COUNT ? ID_BAD_ARGUMENT : found, "%s", text);
}

/* ---- Closing ---- */

static void summarise(norsim_device *device)
{
    struct log *log = &device->log;
    char counts[NOR_TEXT_BYTES / 2] = "";
    uint64_t waived = 0;
    for (enum message_id id = 0; id < ID_COUNT; id++) {
        norsim_id_info info;
        if (!nor_id_describe(id, &info))
            continue;
        if (info.severity != NORSIM_NOTE)
            waived += log->counts[id].waived;
        if (nor_log_problems(log, id))
            nor_text_append(counts, sizeof counts, "%s%s %" PRIu64, *counts ? ", " : " (", info.id,
                            nor_log_problems(log, id));
    }
    if (*counts)
        nor_text_append(counts, sizeof counts, ")");
    if (waived)
        nor_text_append(counts, sizeof counts, ", %" PRIu64 " waived", waived);
    struct cycle_counts cycles = nor_bus_counts(&device->bus);
    nor_text_append(counts, sizeof counts,
                    "; %" PRIu64 " read%s, %" PRIu64 " sampled, %" PRIu64 " write%s", cycles.reads,
                    cycles.reads == 1 ? "" : "s", cycles.sampled_reads, cycles.writes,
                    cycles.writes == 1 ? "" : "s");
    nor_log(log, ID_SUMMARY, "%s: %" PRIu64 " error%s, %" PRIu64 " warning%s%s",
            device->chip.part->name, log->errors, log->errors == 1 ? "" : "s", log->warnings,
            log->warnings == 1 ? "" : "s", counts);
}

bool norsim_finish(norsim_device *device, uint64_t time_ps)
{
    struct log *log = &device->log;
    if (!device->finished) {
        device->finished = true;
        device->run->has_results = true;
        nor_bus_finish(&device->bus, nor_bounded_time(time_ps));
        if (!log->group->fatal)
            nor_bus_report_unchecked(&device->bus);
        nor_images_check_lane(device);
        nor_chip_finish(&device->chip, device->bus.time_ps);
        nor_contents_save(device);
        summarise(device);
        if (device->entry->report)
            nor_results_keep(device->entry);
        stop_recording(device);
        log->kept = NULL;
        log->trace.file = NULL;
    }
    device->entry->failed |= log->failed;
    if (device->owns_run && !nor_run_conclude(device->run))
        log->failed = true;
    return !log->failed;
}

void norsim_close(norsim_device *device)
{
    if (!device)
        return;
    norsim_finish(device, 0);
    release(device);
}

bool norsim_run_finish(norsim_run *run, uint64_t time_ps)
{
    nor_run_save_together(run);
    for (struct run_entry *entry = run->entries; entry; entry = entry->next)
        if (entry->device)
            norsim_finish(entry->device, time_ps);
    return nor_run_conclude(run);
}

void norsim_run_close(norsim_run *run)
{
    if (!run)
        return;
    norsim_run_finish(run, 0);
    nor_run_free(run);
}
