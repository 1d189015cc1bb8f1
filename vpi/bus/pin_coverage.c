#include "bus/pin_coverage.h"

#include "bus/step.h"
#include "chip/chip.h"

void nor_pin_coverage_init(struct pin_coverage *coverage)
{
    const struct line_levels unseen = {.always_high = {UINT32_MAX, UINT32_MAX}};
    *coverage = (struct pin_coverage){.address = unseen, .data = unseen};
}

/* ---- Cycles ---- */

void nor_cover_cycle(struct pin_coverage *coverage, const struct cycle *cycle, bool byte_wide)
{
    unsigned shift = byte_wide ? 0 : 1;
    nor_see_levels(&coverage->address, cycle->address << shift, cycle->address_unknown << shift,
                   byte_wide);
    nor_see_levels(&coverage->data, cycle->data,
                   cycle->data_unknown | coverage->unrecorded_data_bits, byte_wide);
}

void nor_cover_read(struct pin_coverage *coverage, uint32_t address, struct reading reading,
                    uint16_t driven, bool byte_wide)
{
    nor_see_levels(&coverage->address, address, 0, byte_wide);
    if (!coverage->is_recording)
        nor_see_levels(&coverage->data, reading.value, reading.unknown | (uint16_t)~driven,
                       byte_wide);
}

static void on_replayed_event(void *context, const struct event *event)
{
    struct pin_coverage *coverage = context;
    const struct cycle *cycle = event->origin.cycle;
    if (event->kind == EVENT_DATA_SHOWN || event->kind == EVENT_STATUS_SHOWN)
        nor_see_levels(&coverage->data, cycle->data, cycle->data_unknown, cycle->data_digits == 2);
}

void nor_pin_coverage_follow_recording(struct pin_coverage *coverage, struct chip *chip,
                                       uint32_t unrecorded_address_bits,
                                       uint16_t unrecorded_data_bits)
{
    coverage->is_recording = true;
    coverage->unrecorded_address_bits = unrecorded_address_bits;
    coverage->unrecorded_data_bits = unrecorded_data_bits;
    coverage->listener = (struct listener){.on_event = on_replayed_event, .context = coverage};
    nor_chip_listen(chip, &coverage->listener);
}

/* ---- Points ---- */

/* The names must outlive the device, so they are spelled out here. */
/* clang-format off */
#define LINE(name) {name " low", name " high"}
#define TEN_LINES(stem) \
    LINE(stem "0"), LINE(stem "1"), LINE(stem "2"), LINE(stem "3"), LINE(stem "4"), \
    LINE(stem "5"), LINE(stem "6"), LINE(stem "7"), LINE(stem "8"), LINE(stem "9")

static const char *const address_names[][2] = {
    LINE("A-1"), TEN_LINES("A"), TEN_LINES("A1"), TEN_LINES("A2"), LINE("A30"), LINE("A31")};
static const char *const data_names[][2] = {TEN_LINES("DQ"), TEN_LINES("DQ1")};
/* clang-format on */

/* A bit for each line that is in use, and for each that has been low and high. */
struct line_set {
    uint32_t used;
    uint32_t seen[2];
};

static void add_lines(struct line_set *set, const struct line_levels *levels, bool byte_wide,
                      uint32_t lines)
{
    set->used |= lines;
    set->seen[0] |= ~levels->always_high[byte_wide] & lines;
    set->seen[1] |= levels->ever_high[byte_wide] & lines;
}

static bool has_cycles(const struct pin_coverage *coverage, bool byte_wide)
{
    return coverage->address.ever_high[byte_wide] ||
           coverage->address.always_high[byte_wide] != UINT32_MAX;
}

/*
 * A board that ties BYTE# never uses A-1, or else never uses DQ8 to DQ15, and must still be able to
 * reach every point. So only the widths of the cycles count, or the present one before any cycle.
 */
static bool uses_width(const struct pin_coverage *coverage, const struct step *step, bool byte_wide)
{
    if (has_cycles(coverage, false) || has_cycles(coverage, true))
        return has_cycles(coverage, byte_wide);
    return byte_wide == nor_is_byte_wide(step, &step->current);
}

/* Takes the points that it passes off `*index`. */
static bool find_point(struct line_set set, const char *const names[][2], size_t *index,
                       norsim_coverage *entry)
{
    for (unsigned bit = 0; bit < 32; bit++) {
        if (!(set.used >> bit & 1))
            continue;
        if (*index < 2) {
            *entry =
                (norsim_coverage){NOR_PIN_GROUP, names[bit][*index], set.seen[*index] >> bit & 1};
            return true;
        }
        *index -= 2;
    }
    return false;
}

bool nor_pin_coverage_at(const struct pin_coverage *coverage, const struct step *step, size_t index,
                         norsim_coverage *entry)
{
    struct line_set address = {0};
    struct line_set data = {0};
    for (unsigned byte_wide = 0; byte_wide < 2; byte_wide++) {
        if (!uses_width(coverage, step, byte_wide))
            continue;
        add_lines(&address, &coverage->address, byte_wide,
                  step->pinout.size_bytes - (byte_wide ? 1 : 2));
        add_lines(&data, &coverage->data, byte_wide, byte_wide ? LANE_LOW : LANE_BOTH);
    }
    address.seen[0] &= ~coverage->unrecorded_address_bits;
    address.seen[1] &= ~coverage->unrecorded_address_bits;
    /* Bit 0 of a byte address is A-1, unless A0 selects the byte. */
    return find_point(address, address_names + 1 - step->pinout.pin_shift, &index, entry) ||
           find_point(data, data_names, &index, entry);
}
