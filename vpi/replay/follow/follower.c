#include "replay/follow/follower.h"

#include <inttypes.h>
#include <string.h>

#include "bus/recorded.h"
#include "replay/follow/cycles.h"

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

void nor_follower_find_lines(const norsim_device *device, struct nor_pin_map *map)
{
    const struct pinout *pinout = &device->bus.step.pinout;
    uint32_t *present = map->present;
    map->has_byte_select = pinout->shift != pinout->pin_shift;
    /* A control pin's signal has the bit of its pin. */
    present[NOR_LINES_CONTROL] = ((pinout->present | pinout->slow_pins) & UINT16_MAX) |
                                 (pinout->traits & NOR_HAS_READY_PIN ? NOR_LINE_READY : 0) |
                                 NOR_LINE_SAMPLE | NOR_LINE_HOST_DRIVES;
    present[NOR_LINES_ADDRESS] = pinout->address_pins | map->has_byte_select;
    present[NOR_LINES_DQ] = present[NOR_LINES_DQ_OUT] = pinout->shift ? 0xFFFF : 0xFF;
}

static void say_what_is_unprobed(struct nor_follower *follower, const struct nor_pin_map *map)
{
    struct log *log = &follower->device->log;
    enum nor_wire_kind byte_pin = nor_pin_wires(map, NOR_PIN_BYTE)->kind;
    uint32_t address = map->present[NOR_LINES_ADDRESS] & ~follower->probed[NOR_LINES_ADDRESS];
    uint32_t data = map->present[NOR_LINES_DQ] & ~follower->probed[NOR_LINES_DQ];
    bool may_be_byte_wide = byte_pin == NOR_WIRE_LOW || byte_pin == NOR_WIRE_SIGNAL;
    bool lacks_a_minus_1 = may_be_byte_wide && !map->has_byte_select && data >> NOR_A_MINUS_1_BIT;
    address &= map->has_byte_select && !may_be_byte_wide ? ~1U : ~0U;
    data &= byte_pin == NOR_WIRE_LOW ? 0xFF : 0xFFFF;

    follower->has_unprobed_data = data != 0;
    follower->lead.unseen_address_bits =
        address << follower->device->bus.step.pinout.pin_shift | lacks_a_minus_1;
    if (address || lacks_a_minus_1)
        nor_log(log, ID_UNCHECKED,
                "the recording lacks %s%s%s, so their timing is not checked and no read is held to "
                "the contents; give lines that stand still as in --pin A%d=0",
                nor_describe_lines("A", address).text, address && lacks_a_minus_1 ? ", " : "",
                lacks_a_minus_1 ? "A-1" : "", address ? 31 - __builtin_clz(address) : -1);
    if (data)
        nor_log(log, ID_UNCHECKED,
                "the recording lacks %s, so their timing and values are not checked%s",
                nor_describe_lines("DQ", data).text,
                data & 0xFF && follower->can_write ? ", nor any command or read data" : "");
}

void nor_follower_set_resolution(struct nor_follower *follower, int64_t resolution_ps)
{
    struct limits *limits = &follower->device->bus.limits;
    follower->resolution_ps = follower->progress.resolution_ps = resolution_ps;
    limits->resolution_ps = resolution_ps;
    nor_blur_init(&follower->blur, limits, resolution_ps);
}

void nor_follower_init(struct nor_follower *follower, norsim_device *device,
                       const struct nor_pin_map *map, struct nor_sampling sampling)
{
    struct chip *chip = &device->chip;
    *follower = (struct nor_follower){
        .device = device,
        .lead = {.context = follower, .on_read = nor_follow_read, .on_write = nor_follow_write},
        .progress = {.chip = chip, .ended_ps = NOR_LONG_AGO},
        .cut = {.chip = chip, .learnt = &follower->learnt},
        .is_capture = sampling.is_capture || sampling.resolution_ps > 0,
        .read_group = nor_pin_map_probed(map, NOR_LINES_DQ_OUT) ? NOR_LINES_DQ_OUT : NOR_LINES_DQ,
        .can_write = nor_pin_wires(map, NOR_PIN_WE)->kind != NOR_WIRE_HIGH,
        .pins = {.high = NORSIM_IDLE},
        .step_ps = NOR_LONG_AGO,
        .ready_edge_ps = NOR_NEVER,
    };
    for (int group = 0; group < NOR_LINE_GROUPS; group++)
        follower->probed[group] = nor_pin_map_probed(map, group);
    nor_learnt_init(&follower->learnt, chip);
    nor_follower_set_resolution(follower, sampling.resolution_ps);
    say_what_is_unprobed(follower, map);

    device->log.filter = (struct message_filter){nor_follow_weigh_message, follower};
    nor_lead_begin(chip, &follower->lead);
    nor_bus_refresh(&device->bus);
}

void nor_follower_free(struct nor_follower *follower)
{
    nor_learnt_free(&follower->learnt);
}

/* ---- Steps ---- */

static void let_bus_follow_chip(struct nor_follower *follower)
{
    if (follower->chip_has_changed)
        nor_bus_on_chip_change(&follower->device->bus, follower->progress.ended_ps);
    follower->chip_has_changed = false;
}

/* Has the bus commit what lies before this time. */
static void catch_up(struct nor_follower *follower, int64_t time_ps)
{
    norsim_advance(follower->device, (uint64_t)time_ps);
    nor_bus_settle(&follower->device->bus);
    let_bus_follow_chip(follower);
    follower->device->chip.origin.time_ps = follower->device->bus.time_ps;
}

static void hand_over(struct nor_follower *follower, int64_t time_ps, const norsim_pins *pins)
{
    struct nor_dq_history *history = &follower->dq_history;
    if (follower->blur.period_ps)
        nor_blur_take_step(&follower->blur, time_ps, &follower->pins, pins);
    if (time_ps > follower->step_ps) {
        history->newest = (history->newest + 1) % NOR_DQ_HISTORY_STEPS;
        history->times_ps[history->newest] = time_ps;
        history->before[history->newest] = (struct nor_dq_state){
            follower->levels.groups[follower->read_group], follower->dq_since_ps};
    }
    follower->pins = *pins;
    follower->step_ps = time_ps;
    norsim_set_pins(follower->device, (uint64_t)time_ps, pins);
    let_bus_follow_chip(follower);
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

/* From enable to float, DQ is the chip's own output, and the bus keeps what it last had. */
static void leave_out_chip_output(const struct nor_follower *follower, norsim_pins *pins)
{
    const norsim_pins *was = &follower->pins;
    uint16_t own = follower->device->bus.outputs.dq_driven;
    if (((pins->high | pins->unknown) & ALL_STROBES) != NORSIM_WE_N ||
        (pins->high ^ was->high) & NORSIM_BYTE_N)
        return;
    pins->dq ^= (pins->dq ^ was->dq) & own;
    pins->dq_unknown ^= (pins->dq_unknown ^ was->dq_unknown) & own;
    pins->dq_floating ^= (pins->dq_floating ^ was->dq_floating) & own;
}

/* A write can end the busy time, so an edge of RY/BY# waits until its step has been committed. */
static void take_ready_edge(struct nor_follower *follower, int64_t next_step_ps)
{
    struct bus *bus = &follower->device->bus;
    int64_t edge_ps = follower->ready_edge_ps;
    bool is_low = low_lines(&follower->levels.groups[NOR_LINES_CONTROL]) & NOR_LINE_READY;
    if (edge_ps >= next_step_ps - 1)
        return;
    follower->ready_edge_ps = NOR_NEVER;
    catch_up(follower, edge_ps + 2);
    bus->chip->origin.time_ps = edge_ps;
    /* In synchronous mode, the pin paces bursts. */
    if (nor_bus_is_synchronous(bus))
        return;
    follower->chip_has_changed = nor_progress_take_ready_pin(&follower->progress, is_low);
    if (!is_low && !follower->chip_has_changed && nor_bus_end_recovery(bus)) {
        nor_lead_end_abort(bus->chip);
        nor_bus_on_chip_change(bus, edge_ps);
    }
    let_bus_follow_chip(follower);
}

static void tell_host_drives(struct nor_follower *follower, int64_t time_ps,
                             const struct nor_lines *controls)
{
    norsim_host_drives(follower->device, (uint64_t)time_ps,
                       controls->high & NOR_LINE_HOST_DRIVES ? UINT16_MAX : 0);
}

/* The lines that the bus does not get, or that need something done before it does. */
static void take_side_lines(struct nor_follower *follower, int64_t time_ps,
                            const struct nor_lines *controls)
{
    const struct nor_lines *was = &follower->levels.groups[NOR_LINES_CONTROL];
    uint32_t fell = low_lines(controls) & ~low_lines(was), rose = controls->high & ~was->high;
    take_ready_edge(follower, time_ps);
    follower->clock_has_run |= rose & NORSIM_CLK;
    if (rose & NOR_LINE_SAMPLE) {
        catch_up(follower, time_ps);
        norsim_sample(follower->device, (uint64_t)time_ps);
    }
    if ((rose | (was->high & ~controls->high)) & NOR_LINE_HOST_DRIVES)
        tell_host_drives(follower, time_ps, controls);
    if ((fell | rose | (controls->floating & ~was->floating)) & NOR_LINE_READY)
        follower->ready_edge_ps = time_ps;
    if (fell & (NORSIM_RESET_N | NORSIM_VCC)) {
        catch_up(follower, time_ps);
        follower->chip_has_changed = nor_progress_before_reset(&follower->progress);
        let_bus_follow_chip(follower);
        nor_cut_regain_track(&follower->cut);
    }
}

/* Only a simulation that is dumped from its start begins with a chip in a known state. */
static void resume(struct nor_follower *follower, int64_t time_ps, const struct nor_levels *levels)
{
    uint32_t low = low_lines(&levels->groups[NOR_LINES_CONTROL]);
    bool is_cut = time_ps > 0 || follower->is_capture;
    follower->levels = *levels;
    if (!is_cut)
        return;
    catch_up(follower, time_ps);
    nor_bus_restart(&follower->device->bus, time_ps);
    follower->hides_pulse = (low & WRITE_STROBES) == WRITE_STROBES;
    nor_cut_lose_track(&follower->cut);
    if (low & (NORSIM_RESET_N | NORSIM_VCC))
        nor_cut_regain_track(&follower->cut);
}

void nor_follower_take_levels(struct nor_follower *follower, int64_t time_ps,
                              const struct nor_levels *levels)
{
    const struct nor_lines *controls = &levels->groups[NOR_LINES_CONTROL];
    bool resumes = !follower->is_running;
    norsim_pins pins = pins_of(levels);
    if (resumes) {
        time_ps = follower->has_run ? nor_later(time_ps, follower->step_ps + 2) : time_ps;
        resume(follower, time_ps, levels);
    } else {
        time_ps = nor_later(time_ps, follower->step_ps);
        if (follower->ready_edge_ps != NOR_NEVER ||
            moved_lines(controls, &follower->levels.groups[NOR_LINES_CONTROL]) & ~ALL_STROBES)
            take_side_lines(follower, time_ps, controls);
        leave_out_chip_output(follower, &pins);
    }
    follower->hides_pulse &= (low_lines(controls) & WRITE_STROBES) == WRITE_STROBES;
    if (follower->hides_pulse)
        pins.high |= NORSIM_WE_N | NORSIM_OE_N;
    if (resumes ||
        memcmp(&pins, &follower->pins, offsetof(norsim_pins, unknown) + sizeof pins.unknown) != 0)
        hand_over(follower, time_ps, &pins);
    if (resumes && follower->probed[NOR_LINES_CONTROL] & NOR_LINE_HOST_DRIVES)
        tell_host_drives(follower, time_ps, controls);
    if (levels->groups[follower->read_group].high !=
        follower->levels.groups[follower->read_group].high)
        follower->dq_since_ps = time_ps;
    follower->levels = *levels;
    follower->is_running = follower->has_run = true;
}

/* A cycle whose strobes turn unknown is judged neither way. */
void nor_follower_take_gap(struct nor_follower *follower, int64_t time_ps)
{
    struct log *log = &follower->device->log;
    norsim_pins pins = follower->pins;
    time_ps = nor_later(time_ps, follower->step_ps + 2);
    take_ready_edge(follower, time_ps + 1);
    follower->ready_edge_ps = NOR_NEVER;
    catch_up(follower, time_ps);
    follower->is_running = false;
    pins.unknown |= WRITE_STROBES;
    hand_over(follower, time_ps, &pins);
    catch_up(follower, time_ps + 2);
    nor_progress_conclude(&follower->progress);
    follower->chip_has_changed = true;
    let_bus_follow_chip(follower);

    if (follower->gaps++ == 0)
        nor_log_at(log, (struct origin){.time_ps = time_ps}, ID_UNCHECKED,
                   "the recording has a gap here; after each gap, the chip's state "
                   "and contents are in doubt until they show again");
    nor_learnt_forget(&follower->learnt, "it may have changed in a gap");
}

/* ---- The end ---- */

/* A limit that was missed by less than the resolution has had its note. One that was met has not.
 */
static void say_what_was_close(const struct nor_follower *follower)
{
    struct log *log = &follower->device->log;
    char close[NOR_TEXT_BYTES / 2] = "";
    norsim_margin margin;
    for (size_t i = 0; norsim_get_margin(follower->device, i, &margin); i++) {
        int64_t slack_ps = (margin.tightest_ps - margin.limit_ps) * (margin.is_maximum ? -1 : 1);
        if (margin.count > 0 && slack_ps >= 0 && slack_ps < follower->resolution_ps)
            nor_text_append(close, sizeof close, "%s%s", *close ? ", " : "", margin.name);
    }
    if (*close)
        nor_log_uncertain(log, follower->device->chip.origin, ID_UNCERTAIN,
                          "met by less than the resolution of %s: %s",
                          nor_text_ns(follower->resolution_ps).text, close);
}

static void sum_up_doubts(struct log *log)
{
    uint64_t count = log->counts[ID_UNCERTAIN].all;
    if (count > 0)
        nor_log_total(log, ID_UNCERTAIN,
                      nor_phrase("%" PRIu64
                                 " finding%s could not be proved, and count%s as neither "
                                 "error nor warning; the trace has each",
                                 count, count == 1 ? "" : "s", count == 1 ? "s" : "")
                          .text);
}

void nor_follower_conclude(struct nor_follower *follower, int64_t time_ps)
{
    struct log *log = &follower->device->log;
    take_ready_edge(follower, NOR_END_OF_TIME);
    catch_up(follower, nor_later(time_ps, follower->step_ps + 2));
    nor_progress_conclude(&follower->progress);
    sum_up_doubts(log);
    say_what_was_close(follower);
    if (follower->reads_without_data)
        nor_log(log, ID_UNCHECKED,
                "DQ was X or Z at the end of %" PRIu64 " read%s, whose data is not checked",
                follower->reads_without_data, follower->reads_without_data == 1 ? "" : "s");
    if (follower->clock_has_run && follower->cut.in_unknown_command)
        nor_log(log, ID_UNCHECKED,
                "the recording lacks the command that sets up bursts, so every "
                "read is timed as an asynchronous one, and its data is not checked");
}
