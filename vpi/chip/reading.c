/* The reads that all command sets share: the array, CFI, and words with unspecified bits. */
#include "chip/command_set.h"

struct reading nor_read_answer(const struct chip *chip, enum source source, struct answer answer,
                               uint32_t address)
{
    struct reading reading = {.value = answer.value & answer.defined, .source = source};
    if (chip->behaviour.undefined == UNSPECIFIED_X)
        reading.unknown = ~answer.defined;
    else if (chip->behaviour.undefined == UNSPECIFIED_RANDOM && source == SOURCE_STATUS)
        reading.value |= nor_random_at(chip, RANDOM_STATUS, chip->status_reads) & ~answer.defined;
    else if (chip->behaviour.undefined == UNSPECIFIED_RANDOM)
        reading.value |= nor_random_at(chip, RANDOM_UNSPECIFIED_BITS, address) & ~answer.defined;
    return reading;
}

struct answer nor_read_cfi(const struct chip *chip, unsigned index)
{
    const struct part *part = chip->part;
    uint16_t entry = nor_part_cfi_answer(part, index);
    if (chip->behaviour.cfi_geometry == CFI_PRINTED && part->printed_cfi[index])
        entry = part->printed_cfi[index];
    return entry & NOR_CFI_LISTED ? nor_whole_word(entry & 0xFF) : (struct answer){0, 0};
}

/* A weak bit reads the other way one time in four, so that data often passes a first check. */
static uint16_t misread_bits(const struct chip *chip, uint32_t address)
{
    uint64_t bits = nor_random_at(chip, RANDOM_WEAK_BITS, chip->weak_reads << 32 | address);
    return (uint16_t)(bits & bits >> 16);
}

struct reading nor_read_array(const struct chip *chip, uint32_t address, bool byte_wide)
{
    uint16_t cells = nor_array_location(&chip->array, address, byte_wide);
    bool is_undefined = nor_array_is_undefined(&chip->array, address, byte_wide);
    if (is_undefined)
        cells ^=
            nor_array_weak_bits(&chip->array, address, byte_wide) & misread_bits(chip, address);
    return (struct reading){.value = nor_faults_stick(&chip->faults, address, byte_wide, cells),
                            .source = is_undefined ? SOURCE_UNDEFINED_CELLS : SOURCE_ARRAY};
}
