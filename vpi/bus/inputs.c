/* From the caller's pins to the signals of a step, and to which of them have changed. */
#include "bus/step.h"

#include <string.h>

enum { CONTROL_PINS = SIG_CE | SIG_OE | SIG_WE | SIG_RESET | SIG_OFF };

/* ---- The pins that the part has ---- */

static uint32_t control_pins(const struct chip *chip)
{
    bool has_wp = nor_part_has_any(nor_chip_part(chip),
                                   NOR_TRAITS(NOR_HAS_WP, NOR_HAS_VPEN, NOR_HAS_INSTANT_LOCKS));
    bool has_byte = nor_chip_has(chip, NOR_HAS_X8) && nor_chip_has(chip, NOR_HAS_X16);
    bool acc_protects =
        nor_chip_has(chip, NOR_HAS_ACC) && !nor_chip_has(chip, NOR_QUIRK_ACC_ONLY_ACCELERATES);
    bool has_vpp = nor_chip_has(chip, NOR_HAS_VPP);
    return SIG_CE | SIG_OE | SIG_WE | SIG_OFF |
           (nor_chip_has(chip, NOR_HAS_RESET_PIN) ? SIG_RESET : 0) | (has_byte ? SIG_BYTE : 0) |
           (has_wp ? SIG_WP : 0) | (acc_protects || has_vpp ? SIG_ACC_LOW : 0) |
           (nor_chip_has(chip, NOR_HAS_BURST) ? SIG_AVD | SIG_CLK_LOW : 0);
}

struct pinout nor_pinout_of(const struct chip *chip)
{
    unsigned shift = nor_chip_pin_shift(chip);
    uint32_t size_bytes = nor_chip_size_bytes(chip);
    unsigned pin_shift = nor_chip_has(chip, NOR_HAS_BYTE_SELECT_A0) ? 0 : shift;
    uint32_t more_enables = nor_chip_has(chip, NOR_HAS_THREE_ENABLES) ? NORSIM_CE1 | NORSIM_CE2 : 0;
    return (struct pinout){
        .present = control_pins(chip),
        .program_enable = (nor_chip_has(chip, NOR_HAS_VPEN) ? SIG_WP : 0) |
                          (nor_chip_has(chip, NOR_HAS_VPP) ? SIG_ACC_LOW : 0),
        .address_pins = (size_bytes - (1U << shift)) >> pin_shift,
        .shift = shift,
        .pin_shift = pin_shift,
        .slow_pins = (control_pins(chip) | more_enables) & ~(SIG_CE | SIG_OE),
        .has_wait = nor_chip_has(chip, NOR_HAS_WAIT),
        .is_multiplexed = nor_chip_has(chip, NOR_HAS_MULTIPLEXED_BUS),
        .size_bytes = size_bytes,
        .latch_name = nor_part_pin_name(chip->part, ROLE_AVD),
    };
}

struct cycle nor_pinout_cycle(const struct pinout *pinout, enum cycle_kind kind,
                              struct address address, bool byte_wide)
{
    unsigned shift = byte_wide ? 0 : 1;
    uint32_t locations = pinout->size_bytes >> shift;
    return (struct cycle){
        .kind = kind,
        .address = address.bits >> shift,
        .address_unknown = address.unknown >> shift,
        .address_digits = 5 + (locations > 0x100000) + (locations > 0x1000000),
        .data_digits = byte_wide ? 2 : 4,
    };
}

/* The byte address on the address pins, without any bit that only byte mode has. */
static inline uint32_t byte_address(const struct pinout *pinout, uint32_t pins)
{
    return (pins & pinout->address_pins) << pinout->pin_shift;
}

/* ---- Any step ---- */

void nor_inputs_init(struct inputs *inputs, struct step *step)
{
    *inputs =
        (struct inputs){.pins = {.high = NORSIM_IDLE, .dq_unknown = 0xFFFF, .dq_floating = 0xFFFF}};
    step->current = (struct pin_state){
        .active = step->pinout.present & SIG_CLK_LOW,
        .data = {0, 0xFFFF, 0xFFFF},
        .ce_ps = NOR_LONG_AGO,
        .oe_ps = NOR_LONG_AGO,
    };
}

/* A pin at a high voltage is high, whatever its logic level. */
static uint32_t pins_held_high(uint32_t forced)
{
    return (forced & SIG_VID_OE ? SIG_OE : 0) | (forced & SIG_VID_RESET ? SIG_RESET : 0) |
           (forced & SIG_VACC ? SIG_ACC_LOW : 0);
}

/*
 * Table 15 of the J3's datasheet. Its table 3 has the first edge of a chip enable select the part,
 * and its figure 11 the last. The model takes the edge that makes table 15 say "enabled".
 */
static bool selects(uint32_t high)
{
    uint32_t others = high & (NORSIM_CE1 | NORSIM_CE_N);
    return high & NORSIM_CE2 ? others != (NORSIM_CE1 | NORSIM_CE_N) : !others;
}

/*
 * A high CE0 or CE1 can only disable the part, and a high CE2 can only enable it. So if some of
 * them are unknown, trying the worst and the best levels shows whether the result is unknown too.
 */
static void decode_enables(const norsim_pins *pins, uint32_t *active, uint32_t *unknown)
{
    uint32_t lowest = pins->high & ~pins->unknown;
    uint32_t highest = pins->high | pins->unknown;
    bool surely = selects((highest & ~NORSIM_CE2) | (lowest & NORSIM_CE2));
    bool possibly = selects((lowest & ~NORSIM_CE2) | (highest & NORSIM_CE2));
    *active = (*active & ~SIG_CE) | (surely ? SIG_CE : 0);
    *unknown = (*unknown & ~SIG_CE) | (surely != possibly ? SIG_CE : 0);
    if (pins->unknown & (NORSIM_CE1 | NORSIM_CE2) ||
        !(lowest & NORSIM_CE1) != !(lowest & NORSIM_CE2))
        *active |= SIG_CE_OVERRULED;
}

static void read_controls(const struct inputs *inputs, struct step *step)
{
    struct pin_state *current = &step->current;
    uint32_t present = step->pinout.present;
    uint32_t unknown = inputs->pins.unknown & present;
    uint32_t active = (~(inputs->pins.high | unknown) & present) | (unknown & SIG_OFF);
    if (step->pinout.slow_pins & NORSIM_CE1)
        decode_enables(&inputs->pins, &active, &unknown);
    if (inputs->forced) {
        active = (active & ~pins_held_high(inputs->forced)) | inputs->forced;
        unknown &= ~pins_held_high(inputs->forced);
    }
    /* Note 3 of Fujitsu's bus operation tables allows a read with WE# low, but DQ floats here. */
    if ((active & CONTROL_PINS) == (SIG_CE | SIG_OE))
        active |= SIG_READING;
    else if ((active & (SIG_CE | SIG_WE)) == (SIG_CE | SIG_WE))
        active |= SIG_STROBE;
    step->changed = (active ^ current->active) | (unknown != current->unknown ? SIG_UNKNOWN : 0);
    current->active = active;
    current->unknown = unknown;
}

/* While the part drives a multiplexed bus, that bus carries no address. */
static struct address multiplex(struct address upper, const norsim_pins *pins,
                                const struct step *step)
{
    const uint32_t shared = byte_address(&step->pinout, LANE_BOTH);
    struct address lower = {byte_address(&step->pinout, pins->dq),
                            byte_address(&step->pinout, pins->dq_unknown)};
    if (step->current.active & SIG_READING)
        lower = step->current.address;
    return nor_merge_addresses(upper, lower, shared);
}

static void read_address(const norsim_pins *pins, struct step *step)
{
    const struct pinout *pinout = &step->pinout;
    struct address *address = &step->current.address;
    uint32_t unknown = byte_address(pinout, pins->address_unknown);
    uint32_t bits = byte_address(pinout, pins->address);
    if (step->current.active & SIG_BYTE && !pinout->pin_shift) {
        unknown |= pins->address_unknown & 1;
        bits |= pins->address & 1;
    } else if (step->current.active & SIG_BYTE) {
        unknown |= (pins->dq_unknown & NOR_A_MINUS_1) != 0;
        bits |= (pins->dq & NOR_A_MINUS_1) != 0;
    } else if (pinout->is_multiplexed) {
        struct address whole = multiplex((struct address){bits, unknown}, pins, step);
        bits = whole.bits;
        unknown = whole.unknown;
    }
    bits &= ~unknown;
    if (bits != address->bits || unknown != address->unknown) {
        *address = (struct address){bits, unknown};
        step->changed |= SIG_ADDRESS | SIG_READ_ADDRESS;
    }
}

/* A change of DQ while the part drives it may be the part's own output, and does not count. */
static void read_data(const norsim_pins *pins, struct step *step, int64_t float_ps)
{
    struct data *data = &step->current.data;
    struct data seen = {pins->dq & ~pins->dq_unknown, pins->dq_unknown,
                        pins->dq_floating & pins->dq_unknown};
    if (seen.bits == data->bits && seen.unknown == data->unknown && seen.floating == data->floating)
        return;
    *data = seen;
    if (step->time_ps >= float_ps && !(step->current.active & SIG_READING))
        step->changed |= SIG_DATA;
}

static void read_external_drive(const struct inputs *inputs, struct step *step)
{
    uint16_t drive = inputs->external_drive[DRIVE_DECLARED] | inputs->external_drive[DRIVE_SENSED];
    if (drive != step->current.external_drive)
        step->changed |= SIG_EXTERNAL_DRIVE;
    step->current.external_drive = drive;
}

static void time_enables(struct step *step)
{
    if (step->changed & SIG_CE)
        step->current.ce_ps = step->time_ps;
    if (step->changed & SIG_OE)
        step->current.oe_ps = step->time_ps;
}

void nor_inputs_evaluate(const struct inputs *inputs, struct step *step, int64_t float_ps)
{
    read_controls(inputs, step);
    read_address(&inputs->pins, step);
    read_data(&inputs->pins, step, float_ps);
    read_external_drive(inputs, step);
    time_enables(step);
}

/* ---- The fast path ---- */

bool nor_inputs_allow_fast_path(const struct pin_state *pins)
{
    return !((pins->active | pins->unknown) &
             (SIG_WE | SIG_RESET | SIG_OFF | SIG_VID_OE | SIG_CE_OVERRULED)) &&
           !(pins->unknown & (SIG_CE | SIG_OE | SIG_BYTE));
}

bool nor_inputs_differ_only_for_reads(const struct inputs *inputs, const struct pinout *pinout,
                                      const norsim_pins *pins)
{
    enum {
        FIRST = offsetof(norsim_pins, address_unknown),
        BYTES = offsetof(norsim_pins, high) - FIRST
    };
    const norsim_pins *was = &inputs->pins;
    return !((was->high ^ pins->high) & pinout->slow_pins) && was->unknown == pins->unknown &&
           memcmp((const char *)was + FIRST, (const char *)pins + FIRST, BYTES) == 0;
}

void nor_inputs_evaluate_fast(struct inputs *inputs, struct step *step, const norsim_pins *pins)
{
    static const uint32_t enables[] = {SIG_CE | SIG_OE | SIG_READING, SIG_OE, SIG_CE, 0};
    const struct pinout *pinout = &step->pinout;
    struct pin_state *current = &step->current;
    step->changed = (current->active & (SIG_CE | SIG_OE | SIG_READING)) ^
                    enables[pins->high & (SIG_CE | SIG_OE)];
    current->active ^= step->changed;
    uint32_t address = byte_address(pinout, pins->address);
    if (address != current->address.bits) {
        current->address.bits = address;
        step->changed |= SIG_ADDRESS | SIG_READ_ADDRESS;
    }
    inputs->pins.address = pins->address;
    inputs->pins.high = pins->high;
    time_enables(step);
}
