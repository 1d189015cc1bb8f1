/* The read configuration register, which 60h 03h sets from the address: table 11 of the G18. */
#include "chip/intel/intel.h"

void nor_intel_reset_read_configuration(struct chip *chip)
{
    chip->read_configuration = (uint16_t)chip->part->configuration_at_reset;
}

void nor_intel_set_read_configuration(struct chip *chip, const struct intel_request *request)
{
    uint16_t value = 0;
    if (nor_intel_take_register_value(chip, request, &value))
        chip->read_configuration = value;
}
