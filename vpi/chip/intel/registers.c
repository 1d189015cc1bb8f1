/* The handlers of the commands that only change a mode or a register. */
#include "chip/intel/intel.h"

enum { STS_CODE_BITS = STS_PULSE_ON_ERASE | STS_PULSE_ON_PROGRAM };
enum { ECR_LONG_PAGES = 1 << 13 }; /* table 16 */

void nor_intel_set_read_mode(struct chip *chip, const struct intel_request *request)
{
    request->partition->mode = request->argument;
    if (request->argument != MODE_STATUS && nor_chip_has(chip, NOR_QUIRK_IDS_HIDE_ARRAY))
        request->die->ids_hide_array = request->argument != MODE_ARRAY;
    request->die->errors_were_left |= request->die->errors && request->argument != MODE_STATUS;
    request->partition->status_use.was_asked_for = request->argument == MODE_STATUS;
}

void nor_intel_clear_status(struct chip *chip, const struct intel_request *request)
{
    if (request->die->errors)
        nor_emit(chip, &(struct event){EVENT_FAILURE_CLEARED, .address = request->write->address});
    request->partition->mode = MODE_STATUS;
    request->die->errors = 0;
    request->die->errors_were_left = false;
}

void nor_intel_set_errors(struct chip *chip, uint32_t address, uint16_t status_bits)
{
    struct partition *partition = nor_intel_partition_at(chip, address);
    partition->die->errors |= status_bits;
    partition->latch.value |= status_bits;
}

bool nor_intel_take_register_value(struct chip *chip, const struct intel_request *request,
                                   uint16_t *value)
{
    unsigned shift = !nor_chip_has(chip, NOR_HAS_BYTE_SELECT_A0);
    uint16_t first = (uint16_t)(request->die->setup_address >> shift);
    *value = (uint16_t)(request->write->address >> shift);
    request->partition->mode = MODE_ARRAY;
    if (*value != first)
        nor_chip_report(
            chip, ID_BAD_SEQUENCE,
            "both writes must carry the configuration on A15-A0, but they had %04Xh and %04Xh",
            first, *value);
    return *value == first;
}

/*
 * Section 8.1.1.1 puts the ECR on A15-A0, so pin A13 is taken as its bit 13. The section asks for
 * 50h afterwards only for the sake of later chips, so that is not checked.
 */
void nor_intel_set_ecr(struct chip *chip, const struct intel_request *request)
{
    uint16_t value = 0;
    if (!nor_intel_take_register_value(chip, request, &value))
        return;
    if (value & ~ECR_LONG_PAGES) {
        nor_chip_report(
            chip, ID_RESERVED_CONFIGURATION,
            "A15-A0 carry %04Xh, but every bit other than A13 is reserved and must be 0", value);
        return;
    }
    request->die->long_pages = value;
    if (value)
        nor_cover(chip, INTEL_COVER_LONG_PAGES);
}

/* The G18's table 14. The strength of the outputs has no effect on the model's timing. */
void nor_intel_set_driver_control(struct chip *chip, const struct intel_request *request)
{
    enum { WEAKEST = 1, STRONGEST = 6 };
    uint16_t value = 0;
    if (!nor_intel_take_register_value(chip, request, &value))
        return;
    if (value >= WEAKEST && value <= STRONGEST)
        request->die->driver_control = value;
    else
        nor_chip_report(chip, ID_RESERVED_CONFIGURATION,
                        "A15-A0 carry %04Xh, but the extended configuration register takes only "
                        "%04Xh to %04Xh",
                        value, WEAKEST, STRONGEST);
}

void nor_intel_configure_sts(struct chip *chip, const struct intel_request *request)
{
    uint8_t code = request->write->data & STS_CODE_BITS;
    if (code != STS_PULSE_ON_PROGRAM || nor_chip_has(chip, NOR_HAS_STS_PROGRAM_PULSE)) {
        request->die->sts_code = code;
        return;
    }
    nor_intel_break_sequence(chip, request->die);
    nor_chip_report(chip, ID_BAD_SEQUENCE,
                    "%s has no STS code 2, a pulse after programs only; SR5 and SR4 are set. "
                    "For a chip that has it, the part file needs `sts_program_pulse = yes`",
                    chip->part->name);
}
