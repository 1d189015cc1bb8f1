/*
 * The coverage group `pins`: the levels at which whole bus cycles have shown each address and data
 * line. Every read adds to it, so it keeps one bit for each line and level, and no counts.
 */
#ifndef NOR_BUS_PIN_COVERAGE_H
#define NOR_BUS_PIN_COVERAGE_H

#include "chip/port.h"

#define NOR_PIN_GROUP "pins"

/* Two points for each line of the widest address and data buses. */
enum { MOST_PIN_POINTS = 2 * (32 + 16) };

/* A line has been low if it is missing from `always_high`. Index 1 is for byte-wide cycles. */
struct line_levels {
    uint32_t ever_high[2];
    uint32_t always_high[2];
};

struct pin_coverage {
    struct line_levels address; /* as the bits of a byte address */
    struct line_levels data;
    bool is_recording;
    uint32_t unrecorded_address_bits; /* replay makes up the levels of these two sets */
    uint16_t unrecorded_data_bits;
    struct listener listener;
};

void nor_pin_coverage_init(struct pin_coverage *coverage);

/*
 * For pins that come from a recording. The data of a read is then what was recorded, and not what
 * the model gave.
 */
void nor_pin_coverage_follow_recording(struct pin_coverage *coverage, struct chip *chip,
                                       uint32_t unrecorded_address_bits,
                                       uint16_t unrecorded_data_bits);

/* The address and the data of a write, without the bits that were X or Z. */
void nor_cover_cycle(struct pin_coverage *coverage, const struct cycle *cycle, bool byte_wide);

/* A read of a known address. `driven` has the bits of DQ that the part drove. */
void nor_cover_read(struct pin_coverage *coverage, uint32_t address, struct reading reading,
                    uint16_t driven, bool byte_wide);

static inline void nor_see_levels(struct line_levels *levels, uint32_t bits, uint32_t unknown,
                                  bool byte_wide)
{
    levels->ever_high[byte_wide] |= bits & ~unknown;
    levels->always_high[byte_wide] &= bits | unknown;
}

/* A read of plain array data, in which every bit is known. */
static inline void nor_cover_array_read(struct pin_coverage *coverage, uint32_t address,
                                        uint16_t data, bool byte_wide)
{
    nor_see_levels(&coverage->address, address, 0, byte_wide);
    nor_see_levels(&coverage->data, data, 0, byte_wide);
}

struct step;

/* Entry `index` among the points of the lines that the bus uses. False past the end. */
bool nor_pin_coverage_at(const struct pin_coverage *coverage, const struct step *step, size_t index,
                         norsim_coverage *entry);

#endif
