#include "chip/reading.h"

#include "chip/command_set.h"
#include "chip/lead.h"
#include "chip/port.h"
#include "chip/random.h"
#include "formats/trace.h"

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
    uint16_t entry = chip->part->cfi[index];
    if (chip->behaviour.cfi_geometry == CFI_PRINTED && chip->part->printed_cfi[index])
        entry = chip->part->printed_cfi[index];
    return entry & NOR_CFI_LISTED ? nor_whole_word(entry & 0xFF) : (struct answer){0, 0};
}

int64_t nor_cfi_longest_erase_ps(const struct chip *chip)
{
    enum { TYPICAL_LOG2_MS = 0x21, FACTOR_LOG2 = 0x25, LARGEST_LOG2_MS = 30 };
    if (!(chip->traits & NOR_HAS_CFI))
        return NOR_NEVER;
    unsigned typical = nor_read_cfi(chip, TYPICAL_LOG2_MS).value;
    unsigned factor = nor_read_cfi(chip, FACTOR_LOG2).value;
    return typical && factor && typical + factor <= LARGEST_LOG2_MS ? NOR_MS << (typical + factor)
                                                                    : NOR_NEVER;
}

struct reading nor_read_array(const struct chip *chip, uint32_t address, bool byte_wide)
{
    uint16_t cells = nor_array_location(&chip->array, address, byte_wide);
    bool is_undefined = nor_array_is_undefined(&chip->array, address, byte_wide);
    return (struct reading){.value = nor_faults_stick(&chip->faults, address, byte_wide, cells),
                            .source = is_undefined ? SOURCE_UNDEFINED_CELLS : SOURCE_ARRAY};
}

/* ---- After a read ---- */

static void trace_read(const struct chip *chip, struct reading reading)
{
    struct log *log = chip->log;
    static const char *const names[SOURCE_ABORTING_CHIP + 1] = {
        [SOURCE_ID] = " ID",
        [SOURCE_CFI] = " CFI",
        [SOURCE_HIDDEN_ROM] = " HiddenROM",
        [SOURCE_PROTECTION] = " protection",
        [SOURCE_PASSWORD] = " password",
        [SOURCE_SETTLING_ARRAY] = " settling",
    };
    bool is_secured = reading.source == SOURCE_HIDDEN_ROM && chip->traits & NOR_HAS_SECURED_SILICON;
    const char *name = is_secured ? " secured" : names[reading.source];
    if (reading.source == SOURCE_STATUS)
        nor_trace_status(log->trace.file, nor_chip_now(chip), chip->origin.cycle, reading.toggling,
                         chip->traits & NOR_HAS_BUFFER_PROGRAM);
    else if (reading.source == SOURCE_STATUS_REGISTER)
        nor_trace_register(log->trace.file, nor_chip_now(chip), chip->origin.cycle,
                           chip->command_set->describe_point(reading.point).name);
    else
        nor_log_trace(log, nor_chip_now(chip), "%s%s %s -> %s",
                      chip->origin.cycle->kind == CYCLE_BURST ? "burst" : "read", name ? name : "",
                      nor_cycle_address(chip->origin.cycle).text,
                      nor_cycle_data(chip->origin.cycle).text);
}

void nor_chip_was_read(struct chip *chip, const struct read *read)
{
    struct cycle cycle = read->cycle;
    struct reading reading = read->reading;
    chip->origin = (struct origin){.time_ps = read->end_ps, .cycle = &cycle};
    if (chip->lead)
        reading = chip->lead->on_read(chip->lead->context, read, &cycle);
    nor_cover(chip, reading.point);
    if (nor_log_is_traced(chip->log))
        trace_read(chip, reading);
    if (reading.source == SOURCE_UNDEFINED_CELLS)
        nor_chip_report(chip, ID_UNDEFINED_DATA,
                        "an interrupted or failed operation left this location undefined");
    chip->command_set->was_read(chip, reading);
    chip->origin.cycle = NULL;
}
