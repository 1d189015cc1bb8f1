/* The input is a pin table. It is refused with a cause, or gives a module that is plain text. */
#define _POSIX_C_SOURCE 200809L

#include "cli/wrapper/pin_table.h"
#include "fuzz.h"
#include "parts/load.h"

#include <string.h>

static void check_mistake(const char *mistake)
{
    REQUIRE(strncmp(mistake, "f.pins:", strlen("f.pins:")) == 0);
}

static void check_module(const struct pin_table *table)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    REQUIRE(out);
    nor_pin_table_print_verilog(table, "f_pins", false, out);
    REQUIRE(fclose(out) == 0);
    for (size_t i = 0; i < size; i++)
        REQUIRE(text[i] == '\n' || (unsigned char)text[i] >= ' ');

    /* All that the user wrote freely stands in the comment that opens the module. */
    const char *line = strchr(text, '\n') + 1;
    while (strncmp(line, "// # ", strlen("// # ")) == 0)
        line = strchr(line, '\n') + 1;
    REQUIRE(line == strstr(line, "`include \"norsim_begin.vh\"\n`ifndef VERILATOR\n"));
    free(text);
}

void fuzz_one(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"Am29F040B-70", "S29GL064N90-04", "28F128J3D-75",
                                        "MBM29BS12DH15"};
    static struct part *parts[sizeof names / sizeof *names];

    struct pin_table table = {.path = "f.pins", .report = check_mistake};
    bool good = nor_pin_table_read(&table, data, size);
    REQUIRE(good == (table.mistakes == 0));
    if (!good)
        return;
    check_module(&table);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (!parts[i])
            parts[i] = nor_part_load(names[i], &(struct part_mistakes){0});
        REQUIRE(parts[i]);
        table.mistakes = 0;
        REQUIRE(!nor_pin_table_check(&table, parts[i]) ||
                table.address_bits == parts[i]->address_bits);
    }
}
