/*
 * The read configuration register, which 60h 03h sets from the address, and what it means to the
 * burst engine. The fields are those of table 11 of the G18. The P30 adds bits 7, 6 and 3.
 */
#include "chip/intel/intel.h"

enum {
    RCR_ASYNCHRONOUS = 1 << 15,
    RCR_LATENCY_SHIFT = 11,
    RCR_LATENCY = 0xF << RCR_LATENCY_SHIFT,
    RCR_WAIT_ACTIVE_HIGH = 1 << 10,
    RCR_WAIT_EARLY = 1 << 8,
    RCR_LINEAR = 1 << 7,
    RCR_RISING_EDGE = 1 << 6,
    RCR_AA_D_BUS = 1 << 4,
    RCR_NO_WRAP = 1 << 3,
    RCR_LENGTH = 7,
};

enum { LENGTH_4 = 1, LENGTH_8 = 2, LENGTH_16 = 3, LENGTH_CONTINUOUS = 7 };

static unsigned latency_count_of(uint16_t value)
{
    return (value & RCR_LATENCY) >> RCR_LATENCY_SHIFT;
}

static unsigned edge_and_order_bits(const struct part *part)
{
    return nor_part_has(part, NOR_HAS_CLOCK_EDGE_BIT) ? RCR_LINEAR | RCR_RISING_EDGE : 0;
}

uint16_t nor_intel_configuration_word(const struct part *part, unsigned latency_count)
{
    return (uint16_t)(latency_count << RCR_LATENCY_SHIFT | edge_and_order_bits(part) |
                      (nor_part_has(part, NOR_HAS_WRAP_BIT) ? RCR_NO_WRAP : 0) | LENGTH_CONTINUOUS);
}

/* The text is empty if the part takes the value. Asynchronous mode ignores the other fields. */
static struct phrase find_reserved_field(const struct part *part, uint16_t value)
{
    const struct burst_rules *rules = &part->bursts;
    bool has_4_words = nor_part_has(part, NOR_HAS_4_WORD_BURST);
    unsigned count = latency_count_of(value);
    unsigned length = value & RCR_LENGTH;
    unsigned defined = RCR_LATENCY | RCR_WAIT_ACTIVE_HIGH | RCR_WAIT_EARLY | RCR_LENGTH |
                       edge_and_order_bits(part) |
                       (nor_part_has(part, NOR_HAS_WRAP_BIT) ? RCR_NO_WRAP : 0);
    if (value & RCR_AA_D_BUS && nor_part_has(part, NOR_HAS_MULTIPLEXED_BUS))
        return nor_phrase("bit 4 selects the AA/D bus, which norsim does not model");
    if (value & RCR_ASYNCHRONOUS)
        return (struct phrase){""};
    if (count < rules->least_latency_count || count > rules->most_latency_count)
        return nor_phrase("its latency count of %u is reserved; use %u to %u", count,
                          (unsigned)rules->least_latency_count,
                          (unsigned)rules->most_latency_count);
    if (length != LENGTH_CONTINUOUS &&
        (length > LENGTH_16 || length < (has_4_words ? LENGTH_4 : LENGTH_8)))
        return nor_phrase("its burst length code %u is reserved; use %s2 (8 words), 3 (16 words) "
                          "or 7 (continuous)",
                          length, has_4_words ? "1 (4 words), " : "");
    if (value & ~defined)
        return nor_phrase("it sets the reserved bits %04Xh, which must be 0", value & ~defined);
    return (struct phrase){""};
}

/*
 * ---- A word that was not shifted ----
 *
 * The value travels on the chip's A15-A0, and the host's address lines are mostly one or two
 * higher. A driver that stores to the value as a byte address therefore sends it shifted to the
 * right. Half of all words are asynchronous and so valid, which is why a guess must have no
 * reserved bit at all.
 */

static bool looks_meant(const struct part *part, uint16_t value)
{
    return value == part->configuration_at_reset || value == RCR_ASYNCHRONOUS ||
           (!*find_reserved_field(part, value & ~RCR_ASYNCHRONOUS).text &&
            !(edge_and_order_bits(part) & RCR_LINEAR & ~value));
}

/* A word that would arrive as this one if its lowest bits were lost. 0 if none makes sense. */
static uint16_t unshifted_word(const struct part *part, uint16_t value, unsigned lines)
{
    for (unsigned lost = 1U << lines; lost-- > 0 && value >> (16 - lines) == 0;)
        if (looks_meant(part, (uint16_t)(value << lines | lost)))
            return (uint16_t)(value << lines | lost);
    return 0;
}

static bool is_shifted_too_far(const struct part *part, uint32_t word_address)
{
    return word_address % 2 == 0 && looks_meant(part, (uint16_t)(word_address >> 1));
}

static struct phrase explain_by_shift(const struct part *part, uint32_t word_address)
{
    uint16_t value = (uint16_t)word_address;
    for (unsigned lines = 1; lines <= 2; lines++)
        if (unshifted_word(part, value, lines))
            return nor_phrase(". If %04Xh was meant, it was not shifted for the board's address "
                              "wiring: shift it left by %u",
                              unshifted_word(part, value, lines), lines);
    if (is_shifted_too_far(part, word_address))
        return nor_phrase(". If %04Xh was meant, it was shifted left once too often for the "
                          "board's address wiring",
                          (uint16_t)(word_address >> 1));
    return (struct phrase){""};
}

/* ---- Setting the register ---- */

static struct configuration decode(const struct chip *chip, uint16_t value)
{
    static const uint16_t length_points[] = {[LENGTH_4] = COVER_BURST_OF_4,
                                             [LENGTH_8] = COVER_BURST_OF_8,
                                             [LENGTH_16] = COVER_BURST_OF_16,
                                             [LENGTH_CONTINUOUS] = COVER_CONTINUOUS_BURST};
    bool wait_is_high = value & RCR_WAIT_ACTIVE_HIGH;
    if (value & RCR_ASYNCHRONOUS)
        return (struct configuration){.handshake_is_active_low = wait_is_high};

    bool wait_is_early = value & RCR_WAIT_EARLY;
    bool falling_edge = nor_chip_has(chip, NOR_HAS_CLOCK_EDGE_BIT) && !(value & RCR_RISING_EDGE);
    unsigned length = value & RCR_LENGTH;
    unsigned words = length == LENGTH_CONTINUOUS ? 0 : 2U << length;
    return (struct configuration){
        .synchronous = true,
        .falling_edge = falling_edge,
        /* The count ends at the edge that launches the first word, and the next one samples it. */
        .latency_clocks = latency_count_of(value) + 1,
        .length_words = words,
        .id_length_words = nor_chip_has(chip, NOR_QUIRK_SINGLE_REGISTER_READS) ? 1 : words,
        .wrap_words = value & RCR_NO_WRAP ? 0 : words,
        .handshake_is_active_low = wait_is_high,
        .handshake_lead_clocks = wait_is_early,
        .latches_on_first_edge = chip->part->bursts.latch_clocks == 0,
        .shift_advice = unshifted_word(chip->part, value, 1)
                            ? "; the configuration word may not have been shifted for the board's "
                              "address wiring"
                            : NULL,
        .points = {length_points[length], falling_edge ? COVER_FALLING_EDGE_BIT : COVER_RISING_EDGE,
                   wait_is_early ? COVER_WAIT_EARLY : COVER_WAIT_WITH_DATA,
                   wait_is_high ? COVER_WAIT_ACTIVE_HIGH : COVER_WAIT_ACTIVE_LOW,
                   words && value & RCR_NO_WRAP ? COVER_NO_WRAP : COVER_NOTHING},
    };
}

static void store(struct chip *chip, uint16_t value)
{
    chip->read_configuration = value;
    chip->configuration = decode(chip, value);
}

void nor_intel_reset_read_configuration(struct chip *chip)
{
    if (nor_chip_has(chip, NOR_HAS_READ_CONFIGURATION))
        store(chip, (uint16_t)chip->part->configuration_at_reset);
}

void nor_intel_set_read_configuration(struct chip *chip, const struct intel_request *request)
{
    uint16_t value = 0;
    if (!nor_intel_take_register_value(chip, request, &value))
        return;
    struct phrase reserved = find_reserved_field(chip->part, value);
    if (*reserved.text) {
        nor_chip_report(chip, ID_RESERVED_CONFIGURATION,
                        "A15-A0 carry %04Xh, but %s; the register stays as it was%s", value,
                        reserved.text,
                        explain_by_shift(chip->part, request->write->address / 2).text);
        return;
    }
    chip->write_effects.on_configuration = value != chip->read_configuration;
    store(chip, value);
    /* Shifting a latency count of 8 or more too far sets bit 15, which makes any word valid. */
    if (value & RCR_ASYNCHRONOUS && !looks_meant(chip->part, value) &&
        is_shifted_too_far(chip->part, value))
        nor_chip_report(chip, ID_WRONG_MODE,
                        "A15-A0 carry %04Xh, which selects asynchronous mode and has reserved "
                        "fields%s",
                        value, explain_by_shift(chip->part, value).text);
    if (chip->configuration.wrap_words && edge_and_order_bits(chip->part) & RCR_LINEAR & ~value)
        nor_chip_report(chip, ID_WRONG_MODE,
                        "bit 7 of the configuration %04Xh does not select linear order, which is "
                        "the only order that norsim models; set that bit for bursts that wrap",
                        value);
}
