/* Turns the levels of a recording into the pins of a device, step by step. */
#include "replay/playback/playback.h"

#include <inttypes.h>
#include <string.h>

#include "bus/bus.h"

enum { WRITE_STROBES = NORSIM_CE_N | NORSIM_WE_N, ALL_STROBES = WRITE_STROBES | NORSIM_OE_N };

static uint32_t low_lines(const struct nor_lines *lines)
{
    return ~(lines->high | lines->unknown);
}

static uint32_t moved_lines(const struct nor_lines *lines, const struct nor_lines *others)
{
    return (lines->high ^ others->high) | (lines->unknown ^ others->unknown) |
           (lines->floating ^ others->floating);
}

/* ---- Setting up ---- */

void nor_playback_find_lines(const norsim_device *device, struct nor_pin_map *map)
{
    const struct pinout *pinout = &device->bus.step.pinout;
    uint32_t *present = map->present;
    map->has_byte_select = pinout->shift != pinout->pin_shift;
    map->has_wait = pinout->has_wait;
    map->lowest_address_pin = pinout->is_multiplexed ? 16 : 0;
    /* A control pin's signal has the bit of its pin. */
    present[NOR_LINES_CONTROL] =
        ((pinout->present | pinout->slow_pins) & UINT16_MAX) |
        (nor_chip_has(&device->chip, NOR_HAS_READY_PIN) || map->has_wait ? NOR_LINE_READY : 0) |
        NOR_LINE_SAMPLE | NOR_LINE_HOST_DRIVES;
    present[NOR_LINES_ADDRESS] =
        (pinout->address_pins | map->has_byte_select) & ~nor_low_bits(map->lowest_address_pin);
    present[NOR_LINES_DQ] = present[NOR_LINES_DQ_OUT] = pinout->shift ? 0xFFFF : 0xFF;
}

static void report_unprobed_lines(struct nor_playback *playback, const struct nor_pin_map *map)
{
    struct log *log = &playback->device->log;
    enum nor_wire_kind byte_pin = nor_pin_wires(map, NOR_PIN_BYTE)->kind;
    uint32_t address = map->present[NOR_LINES_ADDRESS] & ~playback->probed[NOR_LINES_ADDRESS];
    uint32_t data = map->present[NOR_LINES_DQ] & ~playback->probed[NOR_LINES_DQ];
    bool may_be_byte_wide = byte_pin == NOR_WIRE_LOW || byte_pin == NOR_WIRE_SIGNAL;
    bool lacks_a_minus_1 = may_be_byte_wide && !map->has_byte_select && data >> NOR_A_MINUS_1_BIT;
    address &= map->has_byte_select && !may_be_byte_wide ? ~1U : ~0U;
    data &= byte_pin == NOR_WIRE_LOW ? 0xFF : 0xFFFF;

    playback->has_unprobed_data = data != 0;
    playback->hooks.unrecorded_address_bits = (address | (map->lowest_address_pin ? data : 0))
                                                  << playback->device->bus.step.pinout.pin_shift |
                                              lacks_a_minus_1;
    if (address || lacks_a_minus_1)
        nor_log(log, ID_UNCHECKED,
                "the recording lacks %s%s%s, so their timing is not checked and read data is not "
                "compared with the contents; give the level of a constant line as in --pin A%d=0",
                nor_describe_lines("A", address).text, address && lacks_a_minus_1 ? ", " : "",
                lacks_a_minus_1 ? "A-1" : "", address ? 31 - __builtin_clz(address) : -1);
    if (data)
        nor_log(log, ID_UNCHECKED,
                "the recording lacks %s, so their timing and values are not checked%s",
                nor_describe_lines("DQ", data).text,
                data & 0xFF && playback->can_write ? ", nor any command or read data" : "");
}

void nor_playback_set_resolution(struct nor_playback *playback, int64_t resolution_ps)
{
    struct limits *limits = &playback->device->bus.limits;
    playback->resolution_ps = playback->tracker.resolution_ps = resolution_ps;
    limits->resolution_ps = resolution_ps;
    nor_undersampling_init(&playback->undersampling, limits, resolution_ps);
}

/* Tells the bus what this recording can and cannot show of the host. */
static void describe_recording(const struct nor_playback *playback)
{
    norsim_device *device = playback->device;
    struct history *history = &device->bus.history;
    history->cannot_be_sampled = !(playback->probed[NOR_LINES_CONTROL] & NOR_LINE_SAMPLE);
    nor_pin_coverage_follow_recording(&history->pins, &device->chip,
                                      playback->hooks.unrecorded_address_bits,
                                      (uint16_t)~playback->probed[NOR_LINES_DQ]);
    struct recorder *recorder = device->bus.recorder;
    if (recorder) {
        recorder->unrecorded_address_bits = playback->hooks.unrecorded_address_bits;
        recorder->unrecorded_data_bits = (uint16_t)~playback->probed[NOR_LINES_DQ];
    }
}

void nor_playback_init(struct nor_playback *playback, norsim_device *device,
                       const struct nor_pin_map *map, struct nor_sampling sampling)
{
    struct chip *chip = &device->chip;
    *playback = (struct nor_playback){
        .device = device,
        .hooks = {.context = playback,
                  .on_read = nor_replay_read,
                  .on_write = nor_replay_write,
                  .work_may_have_ended = nor_replay_may_read_page,
                  .holds_guess = nor_replay_holds_guess},
        .listener = {.on_event = nor_start_on_event, .context = &playback->start},
        .is_capture = sampling.is_capture || sampling.resolution_ps > 0,
        .read_group = nor_pin_map_probed(map, NOR_LINES_DQ_OUT) ? NOR_LINES_DQ_OUT : NOR_LINES_DQ,
        .can_write = nor_pin_wires(map, NOR_PIN_WE)->kind != NOR_WIRE_HIGH,
        .pins = {.high = NORSIM_IDLE},
        .step_ps = NOR_LONG_AGO,
        .ready_edge_ps = NOR_NEVER,
    };
    for (int group = 0; group < NOR_LINE_GROUPS; group++)
        playback->probed[group] = nor_pin_map_probed(map, group);
    nor_tracker_init(&playback->tracker, chip, &device->bus.limits);
    nor_inferred_init(&playback->inferred, chip);
    nor_start_init(&playback->start, chip, &playback->inferred);
    nor_status_watch_init(&playback->status_watch, &device->conduct);
    nor_identity_init(&playback->identity, chip, &playback->inferred);
    nor_playback_set_resolution(playback, sampling.resolution_ps);
    report_unprobed_lines(playback, map);
    describe_recording(playback);

    device->log.filter = (struct message_filter){nor_filter_message, playback};
    nor_chip_listen(chip, &playback->listener);
    nor_chip_set_hooks(chip, &playback->hooks);
    nor_bus_refresh(&device->bus);
}

void nor_playback_free(struct nor_playback *playback)
{
    nor_inferred_free(&playback->inferred);
    nor_start_free(&playback->start);
}

/* ---- Steps ---- */

static void update_bus(struct nor_playback *playback)
{
    if (playback->chip_has_changed)
        nor_bus_on_chip_change(&playback->device->bus, playback->tracker.ended_ps);
    playback->chip_has_changed = false;
}

/* Has the bus commit every step before this time. Returns the device's time, which may be later. */
static int64_t catch_up(struct nor_playback *playback, int64_t time_ps)
{
    norsim_advance(playback->device, (uint64_t)time_ps);
    nor_bus_settle(&playback->device->bus);
    update_bus(playback);
    return (int64_t)norsim_now(playback->device);
}

static void set_pins(struct nor_playback *playback, int64_t time_ps, const norsim_pins *pins)
{
    struct dq_history *history = &playback->dq_history;
    if (playback->undersampling.period_ps)
        nor_undersampling_take_step(&playback->undersampling, time_ps, &playback->pins, pins);
    if (time_ps > playback->step_ps) {
        history->newest = (history->newest + 1) % DQ_HISTORY_STEPS;
        history->times_ps[history->newest] = time_ps;
        history->before[history->newest] =
            (struct dq_state){playback->levels.groups[playback->read_group], playback->dq_since_ps};
    }
    playback->pins = *pins;
    playback->step_ps = time_ps;
    norsim_set_pins(playback->device, (uint64_t)time_ps, pins);
    update_bus(playback);
}

static norsim_pins pins_of(const struct nor_levels *levels)
{
    const struct nor_lines *groups = levels->groups;
    return (norsim_pins){.address = groups[NOR_LINES_ADDRESS].high,
                         .address_unknown = groups[NOR_LINES_ADDRESS].unknown,
                         .dq = (uint16_t)groups[NOR_LINES_DQ].high,
                         .dq_unknown = (uint16_t)groups[NOR_LINES_DQ].unknown,
                         .dq_floating = (uint16_t)groups[NOR_LINES_DQ].floating,
                         .high = (uint16_t)groups[NOR_LINES_CONTROL].high,
                         .unknown = (uint16_t)groups[NOR_LINES_CONTROL].unknown};
}

/* During a read DQ carries the chip's own output, so the bus keeps the input that it had before. */
static void leave_out_chip_output(const struct nor_playback *playback, norsim_pins *pins)
{
    const norsim_pins *was = &playback->pins;
    uint16_t own = playback->device->bus.outputs.dq_driven;
    if (((pins->high | pins->unknown) & ALL_STROBES) != NORSIM_WE_N ||
        (pins->high ^ was->high) & NORSIM_BYTE_N)
        return;
    pins->dq ^= (pins->dq ^ was->dq) & own;
    pins->dq_unknown ^= (pins->dq_unknown ^ was->dq_unknown) & own;
    pins->dq_floating ^= (pins->dq_floating ^ was->dq_floating) & own;
}

/* A write can end the busy time, so an edge of RY/BY# waits until its step has been committed. */
static void take_ready_edge(struct nor_playback *playback, int64_t next_step_ps)
{
    struct bus *bus = &playback->device->bus;
    int64_t edge_ps = playback->ready_edge_ps;
    bool is_low = low_lines(&playback->levels.groups[NOR_LINES_CONTROL]) & NOR_LINE_READY;
    if (edge_ps >= next_step_ps - 1)
        return;
    playback->ready_edge_ps = NOR_NEVER;
    catch_up(playback, edge_ps + 2);
    /* WAIT only paces bursts, and so does RDY in synchronous mode. */
    if (nor_bus_is_synchronous(bus) || bus->step.pinout.has_wait)
        return;
    playback->chip_has_changed = nor_tracker_take_ready_pin(&playback->tracker, edge_ps, is_low);
    if (is_low && nor_tracker_take_unexpected_work(&playback->tracker, edge_ps)) {
        playback->chip_has_changed = true;
        nor_start_mark_unknown(&playback->start);
        nor_inferred_forget(&playback->inferred,
                            "the chip has taken a command while its program seemed suspended");
    }
    if (!is_low && !playback->chip_has_changed && nor_bus_end_recovery(bus)) {
        nor_replayed_end_abort(bus->chip, (struct origin){.time_ps = edge_ps});
        nor_bus_on_chip_change(bus, edge_ps);
    }
    update_bus(playback);
}

static void tell_host_drives(struct nor_playback *playback, int64_t time_ps,
                             const struct nor_lines *controls)
{
    norsim_host_drives(playback->device, (uint64_t)time_ps,
                       controls->high & NOR_LINE_HOST_DRIVES ? UINT16_MAX : 0);
}

/* Handles the lines that the bus does not get, and those that need work before it gets them. */
static void take_side_lines(struct nor_playback *playback, int64_t time_ps,
                            const struct nor_lines *controls)
{
    const struct nor_lines *was = &playback->levels.groups[NOR_LINES_CONTROL];
    uint32_t fell = low_lines(controls) & ~low_lines(was), rose = controls->high & ~was->high;
    take_ready_edge(playback, time_ps);
    playback->clock_has_run |= rose & NORSIM_CLK;
    if (rose & NOR_LINE_SAMPLE) {
        catch_up(playback, time_ps);
        norsim_sample(playback->device, (uint64_t)time_ps);
    }
    if ((rose | (was->high & ~controls->high)) & NOR_LINE_HOST_DRIVES)
        tell_host_drives(playback, time_ps, controls);
    if ((fell | rose | (controls->floating & ~was->floating)) & NOR_LINE_READY)
        playback->ready_edge_ps = time_ps;
    if (fell & (NORSIM_RESET_N | NORSIM_VCC)) {
        int64_t now_ps = catch_up(playback, time_ps);
        playback->chip_has_changed =
            nor_tracker_before_abort(&playback->tracker, now_ps, "the reset");
        update_bus(playback);
        nor_start_mark_known(&playback->start);
        playback->kept_mode.may_be_kept = false;
    } else if (fell & (NORSIM_VPP | NORSIM_WP_N) &&
               nor_chip_has(playback->tracker.chip, NOR_HAS_VPP)) {
        int64_t now_ps = catch_up(playback, time_ps);
        playback->chip_has_changed |= nor_tracker_before_abort(
            &playback->tracker, now_ps, fell & NORSIM_VPP ? "VPP fell" : "WP# fell");
        update_bus(playback);
    }
}

/* Only a simulation that is dumped from its start begins with a chip in a known state. */
static void resume(struct nor_playback *playback, int64_t time_ps, const struct nor_levels *levels)
{
    uint32_t low = low_lines(&levels->groups[NOR_LINES_CONTROL]);
    bool starts_anywhere = time_ps > 0 || playback->is_capture;
    playback->levels = *levels;
    if (!starts_anywhere)
        return;
    catch_up(playback, time_ps);
    nor_bus_restart(&playback->device->bus, time_ps);
    playback->hides_pulse = (low & WRITE_STROBES) == WRITE_STROBES;
    playback->hides_latched_cycle = playback->probed[NOR_LINES_CONTROL] & ~low & NORSIM_AVD_N;
    nor_start_mark_unknown(&playback->start);
    if (low & (NORSIM_RESET_N | NORSIM_VCC))
        nor_start_mark_known(&playback->start);
    else
        nor_replayed_forget_locks(&playback->device->chip);
}

static bool is_in_cycle(const struct nor_lines *controls)
{
    uint32_t low = low_lines(controls);
    return low & NORSIM_CE_N && low & (NORSIM_OE_N | NORSIM_WE_N);
}

static void hide_cut_cycle(struct nor_playback *playback, const struct nor_lines *controls,
                           norsim_pins *pins)
{
    uint32_t low = low_lines(controls);
    bool has_ended =
        is_in_cycle(&playback->levels.groups[NOR_LINES_CONTROL]) && !is_in_cycle(controls);
    playback->hides_pulse &= (low & WRITE_STROBES) == WRITE_STROBES;
    playback->hides_latched_cycle &= !(low & NORSIM_AVD_N) && !has_ended;
    if (playback->hides_pulse || playback->hides_latched_cycle)
        pins->high |= NORSIM_WE_N | NORSIM_OE_N;
}

/* A diagram of the report must show what the recorded chip drove, and not what the model did. */
static void tell_recorder(const struct nor_playback *playback, int64_t time_ps)
{
    const struct nor_lines *dq = &playback->levels.groups[playback->read_group];
    const struct nor_lines *controls = &playback->levels.groups[NOR_LINES_CONTROL];
    uint32_t unknown = dq->unknown | ~playback->probed[playback->read_group];
    const char *ready = ~playback->probed[NOR_LINES_CONTROL] & NOR_LINE_READY ? "-"
                        : controls->floating & NOR_LINE_READY                 ? "Z"
                        : controls->unknown & NOR_LINE_READY                  ? "X"
                        : controls->high & NOR_LINE_READY                     ? "1"
                                                                              : "0";
    struct data data = {(uint16_t)(dq->high & ~unknown), (uint16_t)unknown, (uint16_t)dq->floating};
    nor_recorder_replay(playback->device->bus.recorder,
                        (struct replayed_outputs){time_ps, data, *ready});
}

void nor_playback_take_levels(struct nor_playback *playback, int64_t time_ps,
                              const struct nor_levels *levels)
{
    const struct nor_lines *controls = &levels->groups[NOR_LINES_CONTROL];
    bool resumes = !playback->is_running;
    norsim_pins pins = pins_of(levels);
    if (resumes) {
        time_ps = playback->has_run ? nor_later(time_ps, playback->step_ps + 2) : time_ps;
        resume(playback, time_ps, levels);
    } else {
        time_ps = nor_later(time_ps, playback->step_ps);
        if (playback->ready_edge_ps != NOR_NEVER ||
            moved_lines(controls, &playback->levels.groups[NOR_LINES_CONTROL]) & ~ALL_STROBES)
            take_side_lines(playback, time_ps, controls);
        leave_out_chip_output(playback, &pins);
    }
    if (playback->hides_pulse || playback->hides_latched_cycle)
        hide_cut_cycle(playback, controls, &pins);
    if (resumes ||
        memcmp(&pins, &playback->pins, offsetof(norsim_pins, unknown) + sizeof pins.unknown) != 0)
        set_pins(playback, time_ps, &pins);
    if (resumes && playback->probed[NOR_LINES_CONTROL] & NOR_LINE_HOST_DRIVES)
        tell_host_drives(playback, time_ps, controls);
    if (levels->groups[playback->read_group].high !=
        playback->levels.groups[playback->read_group].high)
        playback->dq_since_ps = time_ps;
    playback->levels = *levels;
    playback->is_running = playback->has_run = true;
    if (playback->device->bus.recorder)
        tell_recorder(playback, time_ps);
}

/* Making the strobes unknown keeps the bus from judging a cycle that the gap cuts. */
void nor_playback_take_gap(struct nor_playback *playback, int64_t time_ps)
{
    struct log *log = &playback->device->log;
    norsim_pins pins = playback->pins;
    time_ps = nor_later(time_ps, playback->step_ps + 2);
    take_ready_edge(playback, time_ps + 1);
    playback->ready_edge_ps = NOR_NEVER;
    catch_up(playback, time_ps);
    playback->is_running = false;
    playback->device->chip.exit_may_be_unrecorded = true;
    pins.unknown |= WRITE_STROBES;
    set_pins(playback, time_ps, &pins);
    nor_tracker_conclude(&playback->tracker, catch_up(playback, time_ps + 2));
    playback->chip_has_changed = true;
    update_bus(playback);

    if (playback->gaps++ == 0)
        nor_log_at(log, (struct origin){.time_ps = time_ps}, ID_UNCHECKED,
                   "the recording has a gap here; after each gap, the chip's state and contents "
                   "are uncertain until the bus shows them again");
    nor_inferred_forget(&playback->inferred, "it may have changed in a gap");
}

/* ---- The end ---- */

/* Lists the limits that were met by less than the resolution. Narrow misses have their own note. */
static void report_close_margins(const struct nor_playback *playback)
{
    struct log *log = &playback->device->log;
    char close[NOR_TEXT_BYTES / 2] = "";
    struct origin end = {.time_ps = (int64_t)norsim_now(playback->device)};
    norsim_margin margin;
    for (size_t i = 0; norsim_get_margin(playback->device, i, &margin); i++) {
        int64_t slack_ps = (margin.tightest_ps - margin.limit_ps) * (margin.is_maximum ? -1 : 1);
        if (margin.count > 0 && slack_ps >= 0 && slack_ps < playback->resolution_ps)
            nor_text_append(close, sizeof close, "%s%s", *close ? ", " : "", margin.name);
    }
    if (*close)
        nor_log_uncertain(log, end, ID_UNCERTAIN,
                          "these limits were met by less than the resolution of %s: %s",
                          nor_text_ns(playback->resolution_ps).text, close);
}

static void report_uncertain_total(struct log *log)
{
    uint64_t count = log->counts[ID_UNCERTAIN].all;
    if (count > 0)
        nor_log_total(log, ID_UNCERTAIN,
                      nor_phrase("%" PRIu64 " finding%s could not be proved, and count%s as "
                                 "neither error nor warning; the trace has the details",
                                 count, count == 1 ? "" : "s", count == 1 ? "s" : "")
                          .text);
}

static void report_running_work(struct nor_playback *playback, int64_t time_ps)
{
    playback->work_uncertainty = nor_tracker_uncertainty_of_work(&playback->tracker, time_ps);
    nor_conduct_report_running(&playback->device->conduct, (struct origin){.time_ps = time_ps});
    playback->work_uncertainty = NULL;
}

void nor_playback_conclude(struct nor_playback *playback, int64_t time_ps, bool was_cut)
{
    struct log *log = &playback->device->log;
    take_ready_edge(playback, NOR_END_OF_TIME);
    time_ps = catch_up(playback, nor_later(time_ps, playback->step_ps + 2));
    playback->may_have_ended_early = was_cut || playback->is_capture || !playback->is_running;
    report_running_work(playback, time_ps);
    nor_tracker_conclude(&playback->tracker, time_ps);
    nor_identity_judge(&playback->identity, true);
    report_uncertain_total(log);
    report_close_margins(playback);
    if (playback->reads_without_data)
        nor_log(log, ID_UNCHECKED,
                "DQ was X or Z at the end of %" PRIu64 " read%s, whose data is not checked",
                playback->reads_without_data, playback->reads_without_data == 1 ? "" : "s");
    if (playback->clock_has_run && playback->start.in_unknown_command)
        nor_log(log, ID_UNCHECKED,
                "the recording lacks the command that sets up bursts, so every "
                "read is timed as an asynchronous one, and its data is not checked");
}
