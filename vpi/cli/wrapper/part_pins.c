/* The pins that a part has: as a table to fill in, and as a check of a finished table. */
#include "cli/wrapper/pin_table.h"

#include <string.h>

static bool has_line(const struct part *part, const struct pin *pin)
{
    if (pin->signal->role == ROLE_ADDRESS)
        return pin->bit < part->address_bits;
    return pin->bit < nor_part_data_pins(part) &&
           (!strstr(pin->name, "A-1") || nor_part_has_a_minus_1(part));
}

static void check_pin(struct pin_table *table, const struct part *part, const struct pin *pin)
{
    const struct pin_signal *own = nor_part_signal(part, pin->signal->role);
    if (own && !nor_part_has_signal(part, pin->signal))
        nor_pin_table_refuse(table, pin->line, "%s has no %s; it has %s", part->name, pin->name,
                             own->name);
    else if (!own || !has_line(part, pin))
        nor_pin_table_refuse(table, pin->line, "%s has no %s", part->name, pin->name);
}

bool nor_pin_table_check(struct pin_table *table, const struct part *part)
{
    for (const struct pin *pin = table->pins; pin < table->pins + table->count; pin++)
        check_pin(table, part, pin);

    if (table->address_bits < part->address_bits)
        nor_pin_table_refuse(table,
                             nor_pin_table_find(table, ROLE_ADDRESS, table->address_bits - 1)->line,
                             "the address ends at A%u, but %s has lines up to A%u",
                             table->address_bits - 1, part->name, (unsigned)part->address_bits - 1);
    if (table->data_bits < nor_part_data_pins(part))
        nor_pin_table_refuse(table, nor_pin_table_find(table, ROLE_DATA, 7)->line,
                             "the data ends at DQ7, but %s has lines up to DQ15", part->name);

    for (enum pin_role role = 0; role < ROLE_VCC; role++) {
        const struct pin_signal *signal = nor_part_signal(part, role);
        if (table->left_out[role].signal)
            check_pin(table, part, &table->left_out[role]);
        else if (!signal || role == ROLE_ADDRESS || nor_pin_table_find(table, role, 0))
            continue;
        else if (nor_pin_is_optional(role))
            nor_pin_table_refuse(table, 0,
                                 "no pin is %s, which %s has; if the package lacks it, add "
                                 "'none = %s'",
                                 signal->name, part->name, signal->name);
        else
            nor_pin_table_refuse(table, 0, "no pin is %s, which %s has", signal->name, part->name);
    }
    return table->mistakes == 0;
}

void nor_pin_table_print_blank(const struct part *part, FILE *out)
{
    struct phrase name = nor_phrase("%s", part->chip);
    nor_utf8_flatten(name.text);
    fprintf(out,
            "# The pins of the %s.\n"
            "\n"
            "# Put a pin's number, or a ball's row and column, in place of each question mark.\n"
            "# Add a line for each further pin: VCC, VCCQ, VIO, VSS, VSSQ or NC.\n",
            name.text);
    for (enum pin_role role = 0; role < ROLE_NC; role++) {
        const struct pin_signal *signal = nor_part_signal(part, role);
        if (role == ROLE_ADDRESS) {
            unsigned bit = nor_part_has(part, NOR_HAS_MULTIPLEXED_BUS) ? SHARED_LINES : 0;
            for (; bit < part->address_bits; bit++)
                fprintf(out, "? = A%u\n", bit);
        } else if (role == ROLE_DATA) {
            for (unsigned bit = 0; bit < nor_part_data_pins(part); bit++)
                fprintf(out, "? = %s%u%s\n", signal->name, bit,
                        bit == 15 && nor_part_has_a_minus_1(part) ? "/A-1" : "");
        } else if (signal && role != ROLE_VIO && role != ROLE_VIO_OR_OPEN) {
            fprintf(out, "? = %s\n", signal->name);
        }
    }
}
