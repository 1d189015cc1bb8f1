/* The handlers of the commands that only change a mode or a register. */
#include "chip/intel/intel.h"

enum { STS_CODE_BITS = STS_PULSE_ON_ERASE | STS_PULSE_ON_PROGRAM };

void nor_intel_set_read_mode(struct chip *chip, const struct intel_request *request)
{
    (void)chip;
    request->partition->mode = request->argument;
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

void nor_intel_set_ecr(struct chip *chip, const struct intel_request *request)
{
    struct die *die = request->die;
    unsigned value = request->write->address & ECR_PINS;
    request->partition->mode = MODE_ARRAY;
    if (value != (die->setup_address & ECR_PINS)) {
        nor_chip_report(
            chip, ID_BAD_SEQUENCE,
            "both writes must carry the configuration on A15-A0, but they had %04Xh and %04Xh",
            (unsigned)(die->setup_address & ECR_PINS), value);
    } else if (value & ~ECR_LONG_PAGES) {
        nor_chip_report(
            chip, ID_RESERVED_CONFIGURATION,
            "A15-A0 carry %04Xh, but every bit other than A13 is reserved and must be 0", value);
    } else {
        die->long_pages = value;
        if (die->long_pages)
            nor_cover(chip, INTEL_COVER_LONG_PAGES);
    }
}

void nor_intel_configure_sts(struct chip *chip, const struct intel_request *request)
{
    uint8_t code = request->write->data & STS_CODE_BITS;
    if (code != STS_PULSE_ON_PROGRAM) {
        request->die->sts_code = code;
        return;
    }
    nor_intel_break_sequence(chip, request->die);
    nor_chip_report(chip, ID_BAD_SEQUENCE,
                    "%s has no STS code 2, a pulse after programs only; SR5 and SR4 are set",
                    chip->part->name);
}
