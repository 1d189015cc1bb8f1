/*
 * usage: pinouts verilog|manual|view NAME FILE.pins
 *
 * Prints one of the three things that come from a pin table. `make tables` puts them in place.
 */
#include <stdlib.h>
#include <string.h>

#include "pin_table.h"

/* A section of docs/pinouts.md, with a row for each side of the package or each row of balls. */
static void print_manual(const struct pin_table *table, const char *name, FILE *out)
{
    const struct pin *const end = table->pins + table->count;

    fprintf(out, "## `norsim_%s_pins`\n\n%s\n| pins | signals |\n|---|---|\n", name,
            table->description);
    for (const struct pin *first = table->pins, *last; first < end; first = last + 1) {
        for (last = first; last + 1 < end; last++)
            if (last[1].row != last->row || last[1].number != last->number + 1 ||
                (!last->row && last->number == table->count / 2))
                break;
        fprintf(out, "| %s\u2013%s |", first->port + !first->row, last->port + !last->row);
        for (const struct pin *pin = first; pin <= last; pin++)
            fprintf(out, " %s", pin->signal);
        fputs(" |\n", out);
    }
}

/* A row of the table of wrappers in vpi/cli/view.c. */
static void print_view(const struct pin_table *table, const char *name, FILE *out)
{
    const struct pin *ready = pin_table_find(table, ROLE_READY, 0);

    fprintf(out, "{\"norsim_%s_pins\", %u, \"%s\", \"VCC", name, table->address_bits,
            table->pins[table->count - 1].port);
    for (enum pin_role role = 0; role < ROLE_ADDRESS; role++)
        if (pin_table_find(table, role, 0))
            fprintf(out, " %s", pin_table_find(table, role, 0)->net);
    if (table->is_multiplexed)
        fprintf(out, " A[%u:%d] ADQ[15:0]", table->address_bits - 1, SHARED_LINES);
    else
        fprintf(out, " A DQ[%u:0]", table->data_bits - 1);
    fprintf(out, "%s%s\"},\n", ready ? " " : "", ready ? ready->net : "");
}

static const struct {
    const char *name;
    void (*print)(const struct pin_table *table, const char *name, FILE *out);
} outputs[] = {
    {"verilog", pin_table_print_verilog},
    {"manual", print_manual},
    {"view", print_view},
};

static bool read_file(struct pin_table *table, const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file) {
        perror(path);
        return false;
    }
    const bool good = pin_table_read(table, file);
    (void)fclose(file);
    if (!good && table->mistake_line)
        fprintf(stderr, "%s:%u: %s\n", path, table->mistake_line, table->mistake);
    else if (!good)
        fprintf(stderr, "%s: %s\n", path, table->mistake);
    return good;
}

int main(int argc, char **argv)
{
    static struct pin_table table;

    for (size_t i = 0; argc == 4 && i < sizeof outputs / sizeof *outputs; i++) {
        if (strcmp(argv[1], outputs[i].name) != 0)
            continue;
        if (!read_file(&table, argv[3]))
            return EXIT_FAILURE;
        outputs[i].print(&table, argv[2], stdout);
        return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    fputs("usage: pinouts verilog|manual|view NAME FILE.pins\n", stderr);
    return EXIT_FAILURE;
}
