/* `norsim check`: sets up the recording and the devices, and plays the one into the others. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cli/check.h"
#include "device/adapter.h"
#include "parts/load.h"

/* The other speed grades are checked for timing only, and write no files. */
#define OTHER_GRADE_OPTIONS "trace= report= dump= state= image= on_error=fail"

enum { STEPS_BETWEEN_DROPS = 1 << 16 };

static void print_message(void *context, const norsim_message *message)
{
    struct nor_check *check = context;
    nor_check_clear_progress(check);
    if (message->severity == NORSIM_FATAL)
        fflush(stdout);
    fprintf(message->severity == NORSIM_FATAL ? stderr : stdout, "%s\n", message->line);
    nor_check_add_marker(check, message);
}

static void print_if_fatal(void *context, const norsim_message *message)
{
    if (message->severity == NORSIM_FATAL)
        print_message(context, message);
}

/* ---- Setting up ---- */

static int64_t sample_ps(const struct nor_timebase *timebase)
{
    return (timebase->sample_fs + NOR_FS_PER_PS - 1) / NOR_FS_PER_PS;
}

static bool set_up_time(struct nor_check *check)
{
    const struct nor_check_request *request = &check->request;
    struct nor_timebase *timebase = &check->recording.reader.timebase;
    const char *name = check->recording.reader.window.name;
    bool has_period = request->period_ps != NOR_CHECK_UNSTATED;
    /* A period that stretched the file's own times would hide every violation. */
    if (has_period && !timebase->counts_samples && request->period_ps != sample_ps(timebase))
        return !nor_cli_error("%s: it has times of its own, and --period is for files that count "
                              "samples; to say how far apart its samples are, use --resolution",
                              name);
    if (has_period && timebase->counts_samples)
        nor_recording_set_period(&check->recording, request->period_ps);
    else if (!timebase->tick_fs && request->resolution_ps > 0)
        nor_recording_set_period(&check->recording, request->resolution_ps);
    if (!timebase->tick_fs)
        return !nor_cli_error("%s: it counts samples, and does not say how long one lasts; add "
                              "--period TIME, such as --period 10ns",
                              name);
    if (timebase->is_capture && !timebase->sample_fs &&
        request->resolution_ps == NOR_CHECK_UNSTATED)
        return !nor_cli_error("%s: it is a capture, and does not show how far apart its samples "
                              "are; if its times are true, add --resolution TIME",
                              name);
    check->resolution_ps =
        request->resolution_ps != NOR_CHECK_UNSTATED ? request->resolution_ps : sample_ps(timebase);
    return true;
}

/* This device has no options, and so no files that a check that cannot start could overwrite. */
static bool set_up_pins(struct nor_check *check, char ***grades, size_t *n_grades)
{
    const struct nor_check_request *request = &check->request;
    norsim_device *device = norsim_open(
        &(norsim_config){.part = request->part, .on_message = print_if_fatal, .context = check});
    if (!device)
        return false;
    check->map = (struct nor_pin_map){.signals = &check->recording.reader.signals,
                                      .complain = nor_cli_error};
    nor_playback_find_lines(device, &check->map);
    if (request->grades)
        *grades = nor_list_grades(request->part, device->chip.part, n_grades);
    norsim_close(device);

    if (!nor_recording_open(&check->recording, request->path)) {
        nor_cli_error("%s", check->recording.reader.window.failure.text);
        return false;
    }
    return nor_pin_map_search(&check->map, &request->pins) && set_up_time(check);
}

static bool open_chip(struct nor_check *check, const char *part)
{
    bool is_named = check->n_chips == 0;
    char *scope = nor_signals_path(check->map.signals, check->map.scope, NULL);
    char *options = nor_print_new("%s part=\"%s\" %s " NOR_PLAYBACK_OPTIONS, check->request.options,
                                  part, is_named ? "" : OTHER_GRADE_OPTIONS);
    norsim_config config = {.options = options,
                            .name = *scope ? scope : NULL,
                            .on_message = is_named ? print_message : print_if_fatal,
                            .context = check};
    struct nor_sampling sampling = {check->resolution_ps,
                                    check->recording.reader.timebase.is_capture};
    struct nor_checked_chip *chip = &check->chips[check->n_chips++];
    bool opened = nor_checked_chip_open(chip, config, &check->map, sampling);
    if (opened && !is_named) {
        chip->device->log.only_counts = true;
        nor_checked_chip_drop_contents(chip);
    }
    free(options);
    free(scope);
    return opened;
}

/* The part named gives its own row of the table, unless it may stop before the end. */
static bool is_own_grade(const struct nor_check *check, const char *grade)
{
    const norsim_device *device = check->chips->device;
    const char *name = grade + nor_part_path_length(grade);
    return device->log.rules.on_error != ON_ERROR_STOP &&
           strcmp(name + (name > grade), device->chip.part->name) == 0;
}

static bool set_up(struct nor_check *check)
{
    char **grades = NULL;
    size_t n_grades = 0;
    bool good = set_up_pins(check, &grades, &n_grades);
    nor_cli_defer_signals(check->request.path); /* files are written from here on */
    good = good && nor_check_open_view(check);
    check->chips = nor_allocate_zeroed(1 + n_grades, sizeof *check->chips);
    if (good)
        nor_check_print_set_up(check);
    good = good && open_chip(check, check->request.part) && nor_check_view_is_apart(check);
    check->own_grade = SIZE_MAX;
    for (size_t i = 0; i < n_grades; i++) {
        if (good && is_own_grade(check, grades[i]))
            check->own_grade = i;
        else
            good = good && open_chip(check, grades[i]);
        free(grades[i]);
    }
    free(grades);
    /* Closing the device must write no dump or state file, and no report that passes. */
    if (!good && check->chips->run)
        check->chips->run->never_began = check->chips->run->log.failed = true;
    return good;
}

/* ---- Playing ---- */

static void update_resolution(struct nor_check *check)
{
    const struct nor_timebase *timebase = &check->recording.reader.timebase;
    if (!timebase->sample_is_inferred || check->request.resolution_ps != NOR_CHECK_UNSTATED ||
        sample_ps(timebase) == check->resolution_ps)
        return;
    check->resolution_ps = sample_ps(timebase);
    for (size_t i = 0; i < check->n_chips; i++)
        nor_playback_set_resolution(&check->chips[i].playback, check->resolution_ps);
    nor_check_clear_progress(check);
    nor_cli_print_line("norsim: the time stamps up to %s show a resolution of %s",
                       nor_text_ns(check->recording.time_ps).text,
                       nor_text_ns(check->resolution_ps).text);
}

/* on_error=stop ends the check of the part named. The grades are judged on the whole recording. */
static void take_step(struct nor_check *check, enum nor_step step)
{
    const struct nor_recording *recording = &check->recording;
    bool has_stopped = check->chips->device->log.stop;
    const struct nor_levels *levels = &recording->reader.levels;
    update_resolution(check);
    if (step == NOR_STEP_LEVELS)
        levels = nor_glue_take_levels(&check->glue, &recording->reader.levels);
    else if (check->glue.awaits_address)
        levels = NULL;
    if (step == NOR_STEP_GAP)
        nor_glue_take_gap(&check->glue);
    if (!levels)
        return;
    for (size_t i = has_stopped; i < check->n_chips; i++) {
        struct nor_playback *playback = &check->chips[i].playback;
        if (step == NOR_STEP_LEVELS)
            nor_playback_take_levels(playback, recording->time_ps, levels);
        else
            nor_playback_take_gap(playback, recording->time_ps);
    }
    if (++check->steps % STEPS_BETWEEN_DROPS == 0)
        for (size_t i = 1; i < check->n_chips; i++)
            nor_checked_chip_drop_contents(&check->chips[i]);
    if (check->vcd_path && !has_stopped)
        nor_waveform_add(&check->waveform, norsim_get_status(check->chips->device),
                         recording->time_ps, levels);
}

static void play(struct nor_check *check)
{
    struct nor_recording *recording = &check->recording;
    const struct log *log = &check->chips->device->log;
    struct nor_taps taps;
    struct nor_levels levels;
    nor_pin_map_make_taps(&check->map, &taps, &levels);
    nor_recording_start(recording, &taps, &levels);
    nor_glue_init(&check->glue, &check->map,
                  recording->reader.timebase.is_capture || check->resolution_ps > 0);
    nor_check_start_progress(check);

    enum nor_step step = nor_recording_next(recording);
    if (recording->shift_ps)
        nor_cli_print_line("norsim: the recording starts at -%s, which is 0 in what follows",
                           nor_text_ns(recording->shift_ps).text);
    for (; step != NOR_STEP_END && !nor_cli_deferred_signal() &&
           (!log->stop || (check->n_chips > 1 && !log->fatal));
         step = nor_recording_next(recording))
        take_step(check, step);
    nor_check_clear_progress(check);
}

/* A report must not pass for a recording that could not be read, or that had nothing to check. */
static void judge_recording(struct nor_check *check)
{
    const struct nor_wave_reader *reader = &check->recording.reader;
    norsim_device *device = check->chips->device;
    struct log *log = &device->log;
    struct cycle_counts counts = nor_bus_counts(&device->bus);
    if (reader->was_cut)
        nor_log(log, ID_CUT_OFF, "%.1000s is cut off%s, and is checked up to here",
                reader->window.name, reader->reached_limit ? " by $dumplimit" : "");
    if (reader->timebase.may_mix_up_channels)
        nor_log(
            log, ID_UNCHECKED,
            "libsigrok 0.5 wrote this VCD with channels switched off, and unless those were the "
            "last ones it holds the wrong probes; check the .sr file, or a CSV export");
    if (reader->may_be_damaged)
        nor_log(log, ID_UNCHECKED,
                "sigrok-cli skips damaged samples without a word; install unzip to have the "
                "file tested");
    if (check->glue.skipped_strobes > 0)
        nor_log(log, ID_UNCHECKED,
                "%" PRIu64 " pulse%s of OE# or WE# came before the latch had an address, and went "
                "unchecked",
                check->glue.skipped_strobes, check->glue.skipped_strobes == 1 ? "" : "s");
    if (reader->window.failed)
        nor_log(log, ID_BAD_RECORDING, "%s", reader->window.failure.text);
    else if (check->request.pins.latch && !check->glue.has_latched && !log->stop)
        nor_log(log, ID_BAD_RECORDING, "--latch %.1000s: it never falls, so no address is known",
                check->request.pins.latch);
    else if (!counts.reads && !counts.writes && !log->errors)
        nor_log(log, ID_BAD_RECORDING,
                "%.1000s has no whole read or write on these pins, so nothing was checked; are the "
                "strobes the right ones, and active low?",
                reader->window.name);
    /* Write no dump or state file after an incomplete check. */
    device->run->never_began |= log->fatal;
}

static int conclude(struct nor_check *check)
{
    const struct nor_recording *recording = &check->recording;
    norsim_device *device = check->chips->device;
    int64_t end_ps = device->log.stop ? check->chips->playback.step_ps : recording->time_ps;
    const char *signal = nor_cli_deferred_signal();
    for (size_t i = 0; i < check->n_chips; i++)
        nor_playback_conclude(&check->chips[i].playback, i ? recording->time_ps : end_ps,
                              recording->reader.was_cut || signal);
    if (signal)
        nor_device_report(device, "cut-short",
                          nor_phrase("%s ended the check here, so no state file, dump or view is "
                                     "saved",
                                     signal)
                              .text);
    else
        judge_recording(check);
    if (check->vcd_path)
        nor_waveform_add(&check->waveform, norsim_get_status(device), end_ps,
                         &check->waveform.levels);

    bool passed = nor_checked_chip_finish(check->chips, end_ps);
    for (size_t i = 1; i < check->n_chips; i++)
        nor_checked_chip_finish(&check->chips[i], recording->time_ps);
    if (signal || check->chips->run->logs.fatal || !nor_check_write_view(check))
        return NOR_CLI_TROUBLE;
    if (check->request.grades)
        nor_check_print_grades(check);
    return passed ? NOR_CLI_OK : NOR_CLI_RUN_HAD_ERRORS;
}

int nor_cli_run_check(const struct nor_check_request *request)
{
    struct nor_check *check = nor_allocate_zeroed(1, sizeof *check);
    int status = NOR_CLI_TROUBLE;
    check->request = *request;
    if (set_up(check)) {
        play(check);
        status = conclude(check);
    }
    for (size_t i = 0; i < check->n_chips; i++)
        nor_checked_chip_close(&check->chips[i]);
    nor_check_close_view(check);
    nor_recording_close(&check->recording);
    free(check->chips);
    free(check);
    return status;
}
