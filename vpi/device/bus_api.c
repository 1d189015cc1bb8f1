/*
 * The bus-level API: each call is one legal cycle on the pins. Each phase of a cycle lasts as long
 * as the longest timing parameter between the edges that bound it, so a new parameter is waited for
 * as soon as it has its row.
 */
#include "base/inlining.h"
#include "device/device.h"

enum {
    STANDING_PINS = NORSIM_RESET_N | NORSIM_BYTE_N | NORSIM_WP_N | NORSIM_ACC,
    STROBES = NORSIM_CE_N | NORSIM_OE_N | NORSIM_WE_N | NORSIM_AVD_N,
};

/* The edges that come together as a cycle begins, and as it ends. */
#define SELECT (EDGE(ADDRESS) | EDGE(CE_FALL) | EDGE(AVD_FALL))
#define DESELECT_PINS (EDGE(CE_RISE) | EDGE(AVD_RISE))
#define NEXT_SELECT (EDGE(CE_FALL) | EDGE(AVD_FALL) | EDGE(CLK_LATCH))
#define DESELECT (DESELECT_PINS | EDGE(OE_RISE) | EDGE(POLL_END))

/* The longest wait between two sets of edges. At least 1 ns keeps them in different time steps. */
static int64_t phase_ps(const norsim_device *device, uint64_t from, uint64_t to)
{
    return nor_later(nor_ac_longest_ps(&device->bus.limits, from, to), NOR_NS);
}

static struct write_timing time_write(const norsim_device *device, int64_t access_ps)
{
    const uint64_t start = EDGE(WRITE_START), end = EDGE(WRITE_END);
    struct write_timing timing = {
        .setup_ps = phase_ps(device, SELECT, start),
        .pulse_ps = nor_later(phase_ps(device, SELECT | EDGE(DATA) | start, end),
                              phase_ps(device, start, GATES_HOLD)),
        .hold_ps = phase_ps(device, end, GATES_HOLD),
        .idle_ps = phase_ps(device, end | EDGE(ID_COMMAND), GATES_NEXT_CYCLE),
    };
    timing.pulse_ps = nor_later(timing.pulse_ps, device->bus.limits.glitch_ps);
    timing.idle_ps = nor_later(timing.idle_ps, phase_ps(device, end | DESELECT_PINS, NEXT_SELECT));
    int64_t data_ps = phase_ps(device, end, GATES_READ_DATA);
    int64_t cycle_ps = phase_ps(device, start, GATES_NEXT_WRITE);
    timing.idle_ps =
        nor_later(timing.idle_ps, nor_later(data_ps - access_ps, cycle_ps - timing.pulse_ps));
    return timing;
}

static struct burst_timing time_burst(const norsim_device *device)
{
    const uint64_t latch = EDGE(CLK_LATCH), clock = EDGE(CLK);
    struct burst_timing timing = {
        .select_ps = phase_ps(device, EDGE(CE_FALL), EDGE(AVD_FALL)),
        .setup_ps = phase_ps(device, SELECT, latch),
        .active_ps = phase_ps(device, latch, GATES_HOLD | EDGE(OE_FALL)),
        .idle_ps = phase_ps(device, clock | EDGE(AVD_FALL) | EDGE(OE_FALL),
                            clock | latch | GATES_READ_DATA),
        .latency_ps = nor_later(phase_ps(device, latch, GATES_READ_DATA | EDGE(CLK_LAUNCH)),
                                phase_ps(device, SELECT, EDGE(NEXT_READ_ADDRESS))),
    };
    if (!device->bus.step.pinout.has_wait)
        return timing;
    int64_t period_ps = nor_later(phase_ps(device, clock, clock | GATES_READ_DATA),
                                  phase_ps(device, EDGE(AVD_FALL), EDGE(AVD_RISE)));
    int64_t level_ps =
        phase_ps(device, clock | EDGE(AVD_RISE), EDGE(CLK_INACTIVE) | EDGE(AVD_FALL));
    level_ps = nor_later(level_ps, phase_ps(device, EDGE(AVD_RISE), clock));
    level_ps = nor_later(level_ps, phase_ps(device, EDGE(OE_FALL), GATES_READ_DATA) / 3 + 1);
    timing.active_ps = nor_later(nor_later(timing.setup_ps, timing.active_ps),
                                 nor_later(level_ps, (period_ps + 1) / 2));
    timing.latency_ps = nor_later(timing.latency_ps, device->read_timing.access_ps);
    return timing;
}

void nor_bus_api_retime(norsim_device *device)
{
    int64_t access_ps = phase_ps(device, SELECT | EDGE(OE_FALL) | EDGE(POLL_START),
                                 GATES_READ_DATA | EDGE(NEXT_READ_ADDRESS) | DESELECT);
    device->deselect_ps =
        phase_ps(device, DESELECT,
                 EDGE(DQ_FLOATS) | NEXT_SELECT | EDGE(OE_FALL) | GATES_HOLD | GATES_NEXT_CYCLE);
    device->read_timing = (struct read_timing){
        access_ps, nor_later(device->deselect_ps, device->settings.cycle_ps - access_ps)};
    device->write_timing = time_write(device, device->read_timing.access_ps);
    device->address_timing = (struct address_timing){
        .pulse_ps = phase_ps(device, SELECT, EDGE(AVD_RISE)),
        .hold_ps = phase_ps(device, EDGE(AVD_RISE), GATES_HOLD | EDGE(OE_FALL)),
    };
    device->burst_timing = time_burst(device);
}

/* Once the clock has stopped, all pin changes fall into one time step, which never ends. */
static void check_time(norsim_device *device)
{
    if (device->bus.time_ps == NOR_END_OF_TIME)
        nor_device_report_end_of_time(device);
}

/* Lets time pass up to `time_ps`, if that lies ahead. */
static void wait_until(norsim_device *device, int64_t time_ps)
{
    nor_bus_advance(&device->bus, nor_earlier(time_ps, NOR_END_OF_TIME));
}

/* RY/BY# may rise at any time, so no phase of the cycle before can cover its recovery time. */
static void wait_after_ready(norsim_device *device)
{
    const struct ready *ready = &device->bus.recovery.ready;
    if (ready->trb_pending)
        wait_until(device,
                   nor_ac_deadline_ps(&device->bus.limits, EDGE_READY_RISE, ready->rise_ps));
}

static void step(norsim_device *device, norsim_pins *pins, unsigned flipped, int64_t duration_ps)
{
    pins->high ^= flipped;
    nor_bus_hold_pins(&device->bus, pins, duration_ps);
}

/* What `cycle_time` adds goes here, since a strobe that is held for long can be a fault. */
static void end_cycle(norsim_device *device, norsim_pins *pins, int64_t start_ps, int64_t idle_ps)
{
    int64_t rest_ps = start_ps + device->settings.cycle_ps - device->bus.time_ps;
    pins->high |= STROBES;
    step(device, pins, 0, nor_later(idle_ps, rest_ps));
}

static bool is_byte_wide(const norsim_device *device)
{
    return nor_bus_is_byte_wide(&device->bus);
}

/* Deselected, with this address and, on the lanes that it does not need, this data. */
static norsim_pins idle_pins(const norsim_device *device, uint32_t address, uint16_t data)
{
    const norsim_pins *last = &device->bus.inputs.pins;
    const struct pinout *pinout = &device->bus.step.pinout;
    bool byte_mode = nor_bus_is_active(&device->bus, SIG_BYTE);
    return (norsim_pins){
        .address = address << (pinout->shift - pinout->pin_shift) >> byte_mode,
        .dq = byte_mode ? (data & 0xFF) | address << 15 : data,
        .high = ((last->high | last->unknown) & STANDING_PINS) | (last->high & NORSIM_VCC) |
                STROBES | (device->chip.configuration.falling_edge ? NORSIM_CLK : 0),
    };
}

static uint16_t capture(norsim_device *device)
{
    const norsim_outputs *outputs = &device->bus.outputs;
    uint16_t lanes = is_byte_wide(device) ? 0xFF : 0xFFFF;
    device->unknown_bits = (outputs->dq_unknown | ~outputs->dq_driven) & lanes;
    return (outputs->dq | ~outputs->dq_driven) & lanes;
}

static bool is_multiplexed(const norsim_device *device)
{
    return device->bus.step.pinout.is_multiplexed;
}

/* Puts the address on a multiplexed bus, and leaves ADV# high again with CE# low. */
static void latch_address(norsim_device *device, norsim_pins *pins)
{
    uint16_t data = pins->dq;
    pins->dq = (uint16_t)pins->address;
    step(device, pins, NORSIM_CE_N | NORSIM_AVD_N, device->address_timing.pulse_ps);
    step(device, pins, NORSIM_AVD_N, device->address_timing.hold_ps);
    pins->dq = data;
}

/*
 * A part with WAIT gets a square clock, which is slow enough for the latency count that is set, and
 * a pulse of ADV# that lasts one period. A part with RDY gets a clock that suits its shortest
 * latency, of two clocks.
 */
static struct burst_timing fit_clock(const norsim_device *device)
{
    struct burst_timing timing = device->burst_timing;
    if (!device->bus.step.pinout.has_wait) {
        timing.idle_ps = nor_later(timing.idle_ps, timing.latency_ps / 2 + 1 - timing.active_ps);
        return timing;
    }
    int64_t levels = 2 * (int64_t)(device->chip.configuration.latency_clocks - 1);
    timing.setup_ps = timing.active_ps = timing.idle_ps =
        nor_later(timing.active_ps, timing.latency_ps / levels + 1);
    return timing;
}

static uint16_t read_first_word_of_burst(norsim_device *device, norsim_pins *pins)
{
    const struct configuration *configuration = &device->chip.configuration;
    const struct burst_timing timing = fit_clock(device);
    unsigned most_clocks = configuration->latency_clocks + configuration->odd_start_clocks + 1;
    /* OE# latches Intel's status, and must stay high while a multiplexed bus has the address. */
    bool enables_late = device->bus.step.pinout.has_wait;
    if (is_multiplexed(device))
        pins->dq = (uint16_t)pins->address;

    step(device, pins, NORSIM_CE_N | (enables_late ? 0 : NORSIM_OE_N), timing.select_ps);
    step(device, pins, NORSIM_AVD_N, timing.setup_ps);
    step(device, pins, NORSIM_CLK, timing.active_ps);
    step(device, pins, NORSIM_CLK | NORSIM_AVD_N, timing.idle_ps);
    for (unsigned edge = 1; edge <= most_clocks && !device->bus.outputs.dq_valid; edge++) {
        bool enables = enables_late && edge + 2 == configuration->latency_clocks;
        step(device, pins, NORSIM_CLK, timing.active_ps);
        step(device, pins, NORSIM_CLK | (enables ? NORSIM_OE_N : 0), timing.idle_ps);
    }
    uint16_t word = capture(device);
    step(device, pins, NORSIM_CLK, timing.active_ps);
    pins->high ^= NORSIM_CLK;
    return word;
}

/*
 * The library cannot stop a driver, but after the time limit it can end any loop that waits for a
 * bit to be high, to be low, or to stop toggling.
 */
static uint16_t read_after_time_limit(norsim_device *device)
{
    enum { READS_AT_ONE_LEVEL = 8 };
    norsim_wait(device, (uint64_t)device->read_timing.access_ps);
    device->unknown_bits = is_byte_wide(device) ? 0xFF : 0xFFFF;
    return device->late_reads++ / READS_AT_ONE_LEVEL % 2 ? 0 : device->unknown_bits;
}

uint16_t nor_bus_api_read_by_pins(norsim_device *device, uint32_t address)
{
    if (device->bus.is_out_of_time)
        return read_after_time_limit(device);
    if (!nor_is_in_range(device, "norsim_read", address, is_byte_wide(device)))
        return device->unknown_bits = is_byte_wide(device) ? 0xFF : 0xFFFF;
    norsim_pins pins = idle_pins(device, address, 0);
    uint16_t value = 0;
    wait_after_ready(device);
    device->bus.history.counts.whole_cycle_reads++;
    int64_t start_ps = device->bus.time_ps;
    nor_bus_mark_whole_read(&device->bus);
    if (device->chip.configuration.synchronous) {
        value = read_first_word_of_burst(device, &pins);
    } else if (is_multiplexed(device)) {
        latch_address(device, &pins);
        nor_bus_mark_whole_read(&device->bus);
        step(device, &pins, NORSIM_OE_N, device->read_timing.access_ps);
        value = capture(device);
    } else {
        step(device, &pins, NORSIM_CE_N | NORSIM_OE_N | NORSIM_AVD_N,
             device->read_timing.access_ps);
        value = capture(device);
    }
    end_cycle(device, &pins, start_ps, device->deselect_ps);
    if (!device->bus.is_out_of_time)
        nor_whole_read_note_end(&device->bus);
    check_time(device);
    return value;
}

static uint16_t capture_whole_read(norsim_device *device)
{
    const struct access *access = &device->bus.output.current;
    device->unknown_bits = access->reading.unknown & access->lanes;
    return access->reading.value & access->lanes;
}

/* A busy status register may leave some pins floating, which read as ones. */
static uint16_t capture_with_floating_pins(norsim_device *device)
{
    uint16_t floating = (is_byte_wide(device) ? 0xFF : 0xFFFF) & ~device->bus.output.current.lanes;
    uint16_t value = capture_whole_read(device);
    device->unknown_bits |= floating;
    return value | floating;
}

NOR_NOINLINE static uint16_t read_any(norsim_device *device, uint32_t address)
{
    return nor_whole_read_any(&device->bus, address, &device->read_timing)
               ? capture_with_floating_pins(device)
               : nor_bus_api_read_by_pins(device, address);
}

NOR_NOINLINE NOR_FLATTEN static uint16_t read_again(norsim_device *device, uint32_t address)
{
    return nor_whole_read_again(&device->bus, address, &device->read_timing)
               ? capture_with_floating_pins(device)
               : read_any(device, address);
}

NOR_FLATTEN uint16_t norsim_read(norsim_device *device, uint32_t address)
{
    return nor_whole_read_cells(&device->bus, address, &device->read_timing)
               ? capture_whole_read(device)
               : read_again(device, address);
}

void norsim_write(norsim_device *device, uint32_t address, uint16_t data)
{
    if (!nor_is_in_range(device, "norsim_write", address, is_byte_wide(device)))
        return;
    if (device->bus.is_out_of_time) {
        norsim_wait(device, (uint64_t)device->write_timing.pulse_ps);
        return;
    }
    norsim_pins pins = idle_pins(device, address, data);
    const struct write_timing *timing = &device->write_timing;
    int64_t start_ps = device->bus.time_ps;
    if (is_multiplexed(device))
        latch_address(device, &pins);
    pins.high &= is_multiplexed(device) ? ~NORSIM_CE_N : ~(NORSIM_CE_N | NORSIM_AVD_N);
    step(device, &pins, 0, timing->setup_ps);
    wait_after_ready(device);
    step(device, &pins, NORSIM_WE_N, timing->pulse_ps);
    step(device, &pins, NORSIM_WE_N, timing->hold_ps);
    end_cycle(device, &pins, start_ps, timing->idle_ps);
    check_time(device);
}

void norsim_wait(norsim_device *device, uint64_t duration_ps)
{
    norsim_advance(device, norsim_now(device) + nor_bounded_time(duration_ps));
}

bool norsim_wait_ready(norsim_device *device, uint64_t limit_ps)
{
    struct bus *bus = &device->bus;
    if (bus->is_out_of_time)
        return true;
    int64_t deadline_ps = nor_earlier(bus->time_ps + nor_bounded_time(limit_ps), NOR_END_OF_TIME);
    while ((nor_chip_is_busy(&device->chip) || bus->step.commit_now) &&
           bus->time_ps < deadline_ps && !bus->is_out_of_time) {
        int64_t next_ps = nor_earlier(nor_bounded_time(bus->outputs.next_ps), deadline_ps);
        if (next_ps == NOR_END_OF_TIME) /* no limit, and nothing more will happen */
            break;
        int64_t time_limit_ps =
            nor_later(nor_bounded_time(bus->outputs.limit_ps), bus->time_ps + 1);
        nor_bus_advance(bus, nor_earlier(next_ps, time_limit_ps));
    }
    return !nor_chip_is_busy(&device->chip);
}

/* Waits only for what the next cycle's own phases would not cover. RESET# is the caller's to time.
 */
static int64_t settling_ps(const norsim_device *device, enum norsim_pin pin)
{
    int64_t byte_ps = phase_ps(device, EDGE(BYTE), GATES_READ_DATA);
    int64_t vpen_ps = phase_ps(device, EDGE(VPEN_RISE) | EDGE(WP_RISE), EDGE(WRITE_END));
    return nor_later(
        pin & NORSIM_BYTE_N && byte_ps > device->read_timing.access_ps ? byte_ps : NOR_NS,
        pin & (NORSIM_WP_N | NORSIM_VPP) && vpen_ps > device->write_timing.pulse_ps ? vpen_ps
                                                                                    : NOR_NS);
}

void norsim_set_pin(norsim_device *device, enum norsim_pin pin, bool high)
{
    if (pin == 0 || pin & ~STANDING_PINS) {
        nor_log(&device->log, ID_BAD_ARGUMENT,
                "norsim_set_pin takes NORSIM_RESET_N, NORSIM_BYTE_N, NORSIM_WP_N or NORSIM_ACC");
        return;
    }
    norsim_pins pins = device->bus.inputs.pins;
    pins.unknown &= ~pin;
    pins.high = high ? pins.high | pin : pins.high & ~pin;
    if (pin & (NORSIM_WP_N | device->bus.step.pinout.program_enable) && !high)
        wait_until(device, device->bus.recovery.ready.idle_ps +
                               nor_ac_longest_ps(&device->bus.limits, EDGE(OPERATION_END),
                                                 EDGE(VPEN_FALL) | EDGE(WP_FALL)));
    bool moves_wp = (pins.high ^ device->bus.inputs.pins.high) & NORSIM_WP_N;
    if (moves_wp)
        wait_until(device,
                   device->bus.history.write_end_ps +
                       nor_ac_longest_ps(&device->bus.limits, EDGE(WRITE_END), EDGE(WP_CHANGE)));
    step(device, &pins, 0,
         nor_later(settling_ps(device, pin),
                   moves_wp ? phase_ps(device, EDGE(WP_CHANGE), EDGE(WRITE_START)) : 0));
    check_time(device);
}

uint16_t norsim_unknown_bits(const norsim_device *device)
{
    return device->unknown_bits;
}

/* In a synchronous mode the pin is RDY, which is about bursts. */
bool norsim_is_ready(const norsim_device *device)
{
    const struct bus *bus = &device->bus;
    if (bus->is_out_of_time)
        return true;
    if (nor_chip_has(&device->chip, NOR_HAS_READY_PIN) && !nor_bus_is_synchronous(bus))
        return bus->outputs.ready != NORSIM_LOW;
    return !nor_chip_is_busy(&device->chip);
}

bool norsim_operation_failed(const norsim_device *device)
{
    return device->chip.operation_failed;
}

/* ---- Reset and power cycles ---- */

static void wait_between(norsim_device *device, uint64_t from, uint64_t to)
{
    norsim_wait(device, (uint64_t)phase_ps(device, from, to));
}

static bool has_reset_pin(const norsim_device *device)
{
    return device->bus.step.pinout.present & SIG_RESET;
}

/* The pulse lasts until an operation that it interrupts has ended. */
void norsim_reset(norsim_device *device)
{
    if (!has_reset_pin(device)) {
        nor_log(&device->log, ID_BAD_ARGUMENT,
                "norsim_reset: %s has no RESET# pin; use norsim_power_cycle",
                device->chip.part->name);
        return;
    }
    norsim_set_pin(device, NORSIM_RESET_N, false);
    wait_between(device, EDGE(RESET_FALL), EDGE(RESET_RISE));
    if (device->bus.recovery.reset.tready_pending)
        wait_between(device, EDGE(ABORT), GATES_NEXT_CYCLE | EDGE(RESET_RISE));
    if (device->bus.recovery.power_down.is_pending)
        wait_between(device, EDGE(WAKE_UP), GATES_NEXT_CYCLE);
    norsim_wait_ready(device, NORSIM_NEVER);
    norsim_set_pin(device, NORSIM_RESET_N, true);
    wait_between(device, EDGE(RESET_RISE), GATES_NEXT_READ);
    wait_between(device, EDGE(RESET_RISE), GATES_NEXT_WRITE | GATES_READ_DATA | EDGE(AVD_RISE));
    wait_between(device, EDGE(READY_RISE), GATES_NEXT_CYCLE);
}

static void switch_power(norsim_device *device, bool on)
{
    if (nor_chip_has(&device->chip, NOR_QUIRK_POWER_NEEDS_RESET)) {
        norsim_set_pin(device, NORSIM_RESET_N, false);
        wait_between(device, EDGE(RESET_FALL), EDGE(VCC));
    }
    norsim_power(device, norsim_now(device), on);
    norsim_wait(device, NORSIM_NS);
}

void nor_supply_switch_off(norsim_device *device)
{
    norsim_wait(device, NORSIM_NS); /* a change at time 0 would not be an edge */
    if (norsim_is_powered(device))
        switch_power(device, false);
}

void nor_supply_switch_on(norsim_device *device)
{
    switch_power(device, true);
    wait_between(device, EDGE(VCC), GATES_NEXT_CYCLE | GATES_READ_DATA);
    wait_between(device, EDGE(VCC), EDGE(RESET_RISE));
    if (nor_bus_is_active(&device->bus, SIG_RESET))
        norsim_reset(device);
}

void norsim_power_cycle(norsim_device *device)
{
    nor_supply_switch_off(device);
    nor_supply_switch_on(device);
}

bool norsim_is_powered(const norsim_device *device)
{
    return !nor_bus_is_active(&device->bus, SIG_OFF);
}
