/*
 * What a program or erase leaves in the cells when it is interrupted or fails.
 *
 * Datasheets promise nothing about those cells. Noise is the usual answer, but any checksum catches
 * noise. With `damage=partial`, an interruption leaves instead what the operation has done so far,
 * which can pass for the old data or for the new. Some bits are then left weak: their cells lie
 * near the threshold, and reading.c sometimes reads them the other way. An erase of several
 * sectors takes them one after another. A failure, unlike an interruption, always leaves noise.
 */
#include "chip/command_set.h"

#include <string.h>

/* The stages of an operation, as shares of its time. Both kinds end by verifying their work. */
#define PROGRAM_CELLS_MOVE 0.2
#define PREPROGRAM_ENDS 0.3
#define VERIFY_BEGINS 0.8

static bool follows_progress(const struct chip *chip, const struct operation *operation)
{
    return chip->behaviour.damage == DAMAGE_PARTIAL && nor_operation_is_unfinished(operation);
}

/* How far `progress` has come between two others, from 0 to 1. */
static double share_between(double progress, double from, double to)
{
    return progress <= from ? 0 : progress >= to ? 1 : (progress - from) / (to - from);
}

/*
 * A snapshot rewinds the random numbers. Without the progress in them, every cut that is tried from
 * one snapshot would hit the same bits.
 */
static uint64_t draw(struct chip *chip, double progress)
{
    return nor_random_at(chip, RANDOM_DAMAGE, nor_random_next(chip) + (uint64_t)(progress * 1e6));
}

/* ---- Programs ---- */

/* Each of the bits is kept with this probability. */
static uint16_t some_of(struct chip *chip, double progress, uint16_t bits, double probability)
{
    uint16_t kept = 0;
    for (unsigned bit = 1; bit <= bits; bit <<= 1)
        if (bits & bit && (double)(draw(chip, progress) & 0xFFFF) < probability * 0x10000)
            kept |= bit;
    return kept;
}

static uint16_t one_of(struct chip *chip, double progress, uint16_t bits)
{
    unsigned bit = 0;
    while (bits && !(bits & bit))
        bit = 1U << draw(chip, progress) % 16;
    return (uint16_t)bit;
}

struct damaged_bits nor_damage_location(struct chip *chip, const struct program *program,
                                        uint16_t to_clear)
{
    if (!follows_progress(chip, &program->operation)) {
        uint16_t cleared = to_clear & ~(uint16_t)nor_random_next(chip);
        /* Without DQ5 only the data shows a failure, so the noise must not be right by chance. */
        if (cleared == to_clear && program->outcome == OUTCOME_BREAKS &&
            nor_chip_has(chip, NOR_QUIRK_NO_DQ5))
            cleared &= cleared - 1;
        return (struct damaged_bits){cleared, 0};
    }
    double progress = nor_operation_progress(chip, &program->operation);
    double moved = share_between(progress, PROGRAM_CELLS_MOVE, VERIFY_BEGINS);
    struct damaged_bits bits = {some_of(chip, progress, to_clear, moved), 0};
    /* A whole buffer can pass for old or finished only if it has very few weak bits. */
    if (moved > 0 && moved < 1)
        bits.weak = some_of(chip, progress, to_clear, 0.25);
    else if (draw(chip, progress) % program->count == 0)
        bits.weak = one_of(chip, progress, to_clear);
    return bits;
}

/* ---- Erases ---- */

/* One sector, and how far its own part of the erase has come. */
struct sector_erase {
    struct chip *chip;
    uint32_t start;
    uint32_t bytes;
    double progress;
};

static void fill_with_noise(const struct sector_erase *sector)
{
    uint8_t bytes[ARRAY_PAGE_BYTES];
    for (uint32_t offset = 0; offset < sector->bytes; offset += ARRAY_PAGE_BYTES) {
        uint64_t bits = 0;
        for (size_t byte = 0; byte < ARRAY_PAGE_BYTES; byte++, bits >>= 8) {
            if (byte % sizeof bits == 0)
                bits = nor_random_next(sector->chip);
            bytes[byte] = (uint8_t)bits;
        }
        nor_array_store(&sector->chip->array, sector->start + offset, bytes, ARRAY_PAGE_BYTES,
                        MARK_UNDEFINED);
    }
}

/*
 * Firmware keeps its headers at the start of a sector, and looks for blank space there, but we do
 * not know how long a header is. Each doubling of the offset therefore gets the same chance of
 * damage. This gives an offset below `end`, in its upper half unless that is the first word.
 */
static uint32_t offset_below(const struct sector_erase *sector, uint32_t end)
{
    uint32_t first = end > 2 ? end / 2 : 0;
    return first + (uint32_t)(draw(sector->chip, sector->progress) % (end - first));
}

static uint32_t random_offset(const struct sector_erase *sector)
{
    unsigned doublings = 1;
    while (2U << doublings <= sector->bytes)
        doublings++;
    return offset_below(sector, 2U << draw(sector->chip, sector->progress) % doublings);
}

static void weaken_a_bit(const struct sector_erase *sector, uint32_t offset)
{
    struct array *array = &sector->chip->array;
    uint32_t address = sector->start + offset;
    uint8_t bit =
        (uint8_t)one_of(sector->chip, sector->progress, nor_array_location(array, address, true));
    nor_array_weaken(array, address, &bit, 1);
}

/* The chip first programs every word to 0, in an order that no datasheet gives. */
static void preprogram(const struct sector_erase *sector)
{
    struct array *array = &sector->chip->array;
    uint32_t first = random_offset(sector) & ~1U;
    uint32_t done =
        (uint32_t)(sector->bytes * share_between(sector->progress, 0, PREPROGRAM_ENDS)) & ~1U;
    uint8_t bytes[ARRAY_PAGE_BYTES];
    for (uint32_t offset = 0; offset < sector->bytes; offset += ARRAY_PAGE_BYTES) {
        nor_array_fetch(array, sector->start + offset, bytes, ARRAY_PAGE_BYTES);
        for (uint32_t byte = 0; byte < ARRAY_PAGE_BYTES; byte++)
            if ((offset + byte + sector->bytes - first) % sector->bytes < done)
                bytes[byte] = 0;
        nor_array_store(array, sector->start + offset, bytes, ARRAY_PAGE_BYTES, MARK_UNDEFINED);
    }
    weaken_a_bit(sector, (first + done) % sector->bytes);
}

/* All cells then rise together, and each pulse leaves half as many at 0. Half of those are weak. */
static void erase_in_part(const struct sector_erase *sector)
{
    enum { PULSES = 7 }; /* each takes a byte of a random number, and so do the weak bits */
    struct array *array = &sector->chip->array;
    unsigned pulses =
        1 + (unsigned)(PULSES * share_between(sector->progress, PREPROGRAM_ENDS, VERIFY_BEGINS));
    uint8_t bytes[ARRAY_PAGE_BYTES];
    uint8_t weak[ARRAY_PAGE_BYTES];
    for (uint32_t offset = 0; offset < sector->bytes; offset += ARRAY_PAGE_BYTES) {
        for (size_t byte = 0; byte < ARRAY_PAGE_BYTES; byte++) {
            uint64_t bits = draw(sector->chip, sector->progress);
            uint8_t zeros = 0xFF;
            for (unsigned pulse = 0; pulse < pulses; pulse++, bits >>= 8)
                zeros &= (uint8_t)bits;
            bytes[byte] = (uint8_t)~zeros;
            weak[byte] = zeros & (uint8_t)bits;
        }
        nor_array_store(array, sector->start + offset, bytes, ARRAY_PAGE_BYTES, MARK_UNDEFINED);
        nor_array_weaken(array, sector->start + offset, weak, ARRAY_PAGE_BYTES);
    }
}

/* At last the sector reads blank, but a few of its cells have no margin yet. */
static void erase_all_but_margin(const struct sector_erase *sector)
{
    uint8_t blank[ARRAY_PAGE_BYTES];
    memset(blank, 0xFF, sizeof blank);
    for (uint32_t offset = 0; offset < sector->bytes; offset += ARRAY_PAGE_BYTES)
        nor_array_store(&sector->chip->array, sector->start + offset, blank, sizeof blank,
                        MARK_UNDEFINED);
    weaken_a_bit(sector, random_offset(sector));
    for (uint32_t end = 2; end <= sector->bytes; end *= 2)
        if (draw(sector->chip, sector->progress) & 1)
            weaken_a_bit(sector, offset_below(sector, end));
}

void nor_damage_sector(struct chip *chip, const struct erase *erase, unsigned number,
                       unsigned sectors_before)
{
    struct sector_erase sector = {chip, chip->geometry.starts[number],
                                  nor_sector_bytes(&chip->geometry, number), 0};
    if (!follows_progress(chip, &erase->operation)) {
        fill_with_noise(&sector);
        return;
    }
    double sectors_done = nor_operation_progress(chip, &erase->operation) * erase->sectors;
    sector.progress = erase->operation.info.kind == OPERATION_BLOCK_ERASE
                          ? share_between(sectors_done, 0, erase->sectors)
                          : share_between(sectors_done, sectors_before, sectors_before + 1);
    if (sector.progress < PREPROGRAM_ENDS) {
        preprogram(&sector);
        return;
    }
    nor_array_erase(&chip->array, sector.start, sector.bytes);
    if (sector.progress < VERIFY_BEGINS)
        erase_in_part(&sector);
    else
        erase_all_but_margin(&sector);
}
