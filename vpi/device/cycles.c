/* The bus-level API: each call is one legal cycle on the pins, timed by the parameters in force. */
#include "bus/inlining.h"
#include "device/pins.h"

enum {
    STANDING_PINS = NORSIM_RESET_N | NORSIM_BYTE_N | NORSIM_WP_N | NORSIM_ACC,
    STROBES = NORSIM_CE_N | NORSIM_OE_N | NORSIM_WE_N | NORSIM_AVD_N,
    MOST_CLOCKS = 9, /* to the first word of a burst */
};

/* The longest of some timing parameters, and at least 1 ns, so that any two steps are two time
 * steps. */
#define LONGEST(device, ...)                                                                       \
    longest(device, (const enum timing_parameter[]){__VA_ARGS__, TIMING_PARAMETER_COUNT})

static int64_t longest(const norsim_device *device, const enum timing_parameter *parameters)
{
    int64_t longest_ps = NOR_NS;
    for (; *parameters != TIMING_PARAMETER_COUNT; parameters++)
        longest_ps = nor_later(longest_ps, device->bus.limits.ps[*parameters]);
    return longest_ps;
}

/* Then norsim_set_pin waits for it, and not every read. */
static bool byte_pin_is_slow(const norsim_device *device)
{
    return nor_has_parameter(&device->bus.limits, T_FLQV);
}

void nor_cycles_retime(norsim_device *device)
{
    device->read_timing.access_ps = LONGEST(device, T_ACC, T_CE, T_OE, T_OE_POLLING, T_RC);
    if (!byte_pin_is_slow(device))
        device->read_timing.access_ps =
            nor_later(device->read_timing.access_ps, LONGEST(device, T_FHQV));
    device->read_timing.recovery_ps =
        LONGEST(device, T_DF, T_HZ, T_CEZ, T_OEZ, T_CEPH, T_OEPH, T_AHT, T_GHWL, T_OES);
}

static void step(norsim_device *device, norsim_pins *pins, unsigned flipped, int64_t duration_ps)
{
    pins->high ^= flipped;
    nor_bus_hold_pins(&device->bus, pins, duration_ps);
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

static uint16_t read_first_word_of_burst(norsim_device *device, norsim_pins *pins)
{
    int64_t active_ps = LONGEST(device, T_AVHC, T_ACH);
    int64_t idle_ps = LONGEST(device, F_CLK, T_BACC, T_AVSC, T_OE, T_OES_CLK);
    idle_ps = nor_later(idle_ps, LONGEST(device, T_IACC, T_IACC_EVEN, T_RC) / 2 + 1 - active_ps);

    step(device, pins, NORSIM_CE_N | NORSIM_OE_N, LONGEST(device, T_CAS));
    step(device, pins, NORSIM_AVD_N, LONGEST(device, T_CES, T_AVSC, T_ACS));
    step(device, pins, NORSIM_CLK, active_ps);
    step(device, pins, NORSIM_CLK | NORSIM_AVD_N, idle_ps);
    for (unsigned clock = 0; clock < MOST_CLOCKS && !device->bus.outputs.dq_valid; clock++) {
        step(device, pins, NORSIM_CLK, active_ps);
        step(device, pins, NORSIM_CLK, idle_ps);
    }
    uint16_t word = capture(device);
    step(device, pins, NORSIM_CLK, active_ps);
    pins->high ^= NORSIM_CLK;
    return word;
}

uint16_t nor_cycles_read_by_pins(norsim_device *device, uint32_t address)
{
    if (!nor_is_in_range(device, "norsim_read", address, is_byte_wide(device)))
        return device->unknown_bits = is_byte_wide(device) ? 0xFF : 0xFFFF;
    norsim_pins pins = idle_pins(device, address, 0);
    uint16_t value = 0;
    device->bus.history.counts.whole_cycle_reads++;
    if (device->chip.configuration.synchronous) {
        value = read_first_word_of_burst(device, &pins);
    } else {
        step(device, &pins, NORSIM_CE_N | NORSIM_OE_N | NORSIM_AVD_N,
             device->read_timing.access_ps);
        value = capture(device);
    }
    pins.high |= STROBES;
    step(device, &pins, 0, device->read_timing.recovery_ps);
    nor_whole_read_note_end(&device->bus);
    nor_device_check_time(device);
    return value;
}

static uint16_t capture_whole_read(norsim_device *device)
{
    const struct access *access = &device->bus.output.current;
    device->unknown_bits = access->reading.unknown & access->lanes;
    return access->reading.value & access->lanes;
}

NOR_NOINLINE static uint16_t read_any(norsim_device *device, uint32_t address)
{
    return nor_whole_read_any(&device->bus, address, &device->read_timing)
               ? capture_whole_read(device)
               : nor_cycles_read_by_pins(device, address);
}

NOR_FLATTEN uint16_t norsim_read(norsim_device *device, uint32_t address)
{
    return nor_whole_read_cells(&device->bus, address, &device->read_timing)
               ? capture_whole_read(device)
               : read_any(device, address);
}

void norsim_write(norsim_device *device, uint32_t address, uint16_t data)
{
    if (!nor_is_in_range(device, "norsim_write", address, is_byte_wide(device)))
        return;
    norsim_pins pins = idle_pins(device, address, data);
    int64_t low_ps = LONGEST(device, T_WP, T_DS, T_AH, T_AVWH, T_AVHW);
    int64_t high_ps = LONGEST(device, T_WPH, T_OEH, T_OEH_POLLING, T_SRW, T_WHGL);
    high_ps = nor_later(high_ps, LONGEST(device, T_WHQV, T_IDA) - device->read_timing.access_ps);
    low_ps = nor_later(low_ps, device->chip.part->times.glitch_ps);

    step(device, &pins, NORSIM_CE_N | NORSIM_AVD_N, LONGEST(device, T_AS, T_CS, T_AVSW));
    step(device, &pins, NORSIM_WE_N, low_ps);
    step(device, &pins, NORSIM_WE_N, LONGEST(device, T_DH, T_CH, T_WHAX));
    step(device, &pins, NORSIM_CE_N | NORSIM_AVD_N,
         nor_later(high_ps, LONGEST(device, T_WC) - low_ps));
    nor_device_check_time(device);
}

void norsim_wait(norsim_device *device, uint64_t duration_ps)
{
    norsim_advance(device, norsim_now(device) + nor_bounded_time(duration_ps));
}

bool norsim_wait_ready(norsim_device *device, uint64_t limit_ps)
{
    struct bus *bus = &device->bus;
    int64_t deadline_ps = nor_earlier(bus->time_ps + nor_bounded_time(limit_ps), NOR_END_OF_TIME);
    while ((device->chip.busy || bus->step.commit_now) && bus->time_ps < deadline_ps) {
        int64_t next_ps = nor_earlier(nor_bounded_time(bus->outputs.next_ps), deadline_ps);
        if (next_ps == NOR_END_OF_TIME) /* no limit, and nothing more will happen */
            break;
        nor_bus_advance(bus, next_ps);
    }
    return !device->chip.busy;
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
    bool is_slow = pin & NORSIM_BYTE_N && byte_pin_is_slow(device);
    step(device, &pins, 0, is_slow ? LONGEST(device, T_FLQV, T_FHQV) : NOR_NS);
    nor_device_check_time(device);
}

uint16_t norsim_unknown_bits(const norsim_device *device)
{
    return device->unknown_bits;
}

/* In a synchronous mode the pin is RDY, which is about bursts. */
bool norsim_is_ready(const norsim_device *device)
{
    const struct bus *bus = &device->bus;
    if (nor_chip_has(&device->chip, NOR_HAS_READY_PIN) && !nor_bus_is_synchronous(bus))
        return bus->outputs.ready != NORSIM_LOW;
    return !nor_chip_is_busy(&device->chip);
}

bool norsim_operation_failed(const norsim_device *device)
{
    return device->chip.operation_failed;
}
