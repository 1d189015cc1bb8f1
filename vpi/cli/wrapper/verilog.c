/* A module with one port for each pin. It only names the pins; the shared includes do the rest. */
#include <ctype.h>
#include <string.h>

#include "cli/wrapper/pin_table.h"

enum { PORTS_IN_A_LINE = 16 };

/* The net that norsim_instance.vh expects for each input, and its level where no pin drives it. */
static const struct {
    const char *net;
    const char *absent_level; /* NULL if the pin is required, or has a default there */
    bool high_when_open;
} inputs[ROLE_ADDRESS] = {
    [ROLE_RESET] = {"RESET_n", "1'b1", true}, [ROLE_BYTE] = {"BYTE_n", "1'b1", true},
    [ROLE_WP] = {"WP_n", "1'b1", true},       [ROLE_ACC] = {"ACC", "1'b1", true},
    [ROLE_CLK] = {"CLK", "1'b0", false},      [ROLE_AVD] = {"AVD_n", "1'b1", false},
    [ROLE_CE2] = {"CE2", NULL, false},        [ROLE_CE1] = {"CE1", NULL, false},
    [ROLE_CE] = {"CE_n", NULL, false},        [ROLE_OE] = {"OE_n", NULL, false},
    [ROLE_WE] = {"WE_n", NULL, false},
};

/* Verilator has no Z, so there an open pin needs a pull to the level that it counts as. */
static const char *declaration_of(enum pin_role role)
{
    if (role == ROLE_DATA)
        return "inout  wire";
    if (role == ROLE_READY)
        return "output wire";
    if (role == ROLE_VCC || role == ROLE_VIO || role == ROLE_VSS)
        return "input  `NORSIM_TRI0";
    if (role == ROLE_VIO_OR_OPEN || (role < ROLE_ADDRESS && inputs[role].high_when_open))
        return "input  `NORSIM_TRI1";
    return "input  wire";
}

/* A user's lines keep their #, so that no tool takes one for a directive such as `verilator ...`.
 */
static void print_description(const struct pin_table *table, bool is_built_in, FILE *out)
{
    if (!is_built_in)
        fputs("// `norsim wrapper` generates this file from a pin table.\n", out);
    for (const char *line = table->description; *line != '\0'; line = strchr(line, '\n') + 1)
        fprintf(out, "// %s%.*s\n", is_built_in ? "" : "# ", (int)strcspn(line, "\n"), line);
}

static void print_guard(const char *directive, const char *module, FILE *out)
{
    fprintf(out, "`%s ", directive);
    for (; *module != '\0'; module++)
        fputc(toupper((unsigned char)*module), out);
    fputs("_V\n", out);
}

/* The model checks the part against this list, since a plusarg can choose any part. */
static void print_signal_names(const struct pin_table *table, FILE *out)
{
    fputs(NOR_OWN_PINOUT, out);
    for (enum pin_role role = 0; role < ROLE_VCC; role++) {
        const struct pin *pin = nor_pin_table_find(table, role, 0);
        const struct pin_signal *signal = pin ? pin->signal : table->left_out[role].signal;
        if (signal && role != ROLE_ADDRESS)
            fprintf(out, " %s", signal->name);
    }
}

static void print_head(const struct pin_table *table, const char *module, FILE *out)
{
    fprintf(out,
            "`include \"norsim_begin.vh\"\n"
            "`ifndef VERILATOR\n"
            "`timescale 1ps / 1ps\n"
            "`endif\n"
            "\n"
            "module %s #(\n"
            "    parameter `NORSIM_STRING PART = \"\",\n"
            "    parameter `NORSIM_STRING IMAGE = \"\",\n"
            "    parameter `NORSIM_STRING OPTIONS = \"\"\n"
            ") (\n"
            "    /* verilator lint_save */\n"
            "    /* verilator lint_off UNUSED */\n",
            module);
    for (unsigned i = 0; i < table->count; i++) {
        const struct pin *pin = &table->pins[i];
        fprintf(out, "    %-19s %s%-*s// %s\n", declaration_of(pin->signal->role), pin->port,
                6 - (int)strlen(pin->port), i + 1 < table->count ? "," : "", pin->name);
    }
    fputs("    /* verilator lint_restore */\n"
          ");\n"
          "`ifdef VERILATOR\n"
          "  timeunit 1ps / 1ps;\n"
          "`endif\n"
          "\n",
          out);
}

static void print_bus(const struct pin_table *table, enum pin_role role, unsigned width,
                      unsigned lowest, FILE *out)
{
    fputs("      {", out);
    for (unsigned bit = width; bit-- > lowest;) {
        const char *separator = bit % PORTS_IN_A_LINE == 0 ? ",\n       " : ", ";
        fprintf(out, "%s%s", nor_pin_table_find(table, role, bit)->port,
                bit > lowest ? separator : "}");
    }
}

static void print_controls(const struct pin_table *table, FILE *out)
{
    for (enum pin_role role = 0; role < ROLE_ADDRESS; role++) {
        const struct pin *pin = nor_pin_table_find(table, role, 0);
        if (pin)
            fprintf(out, "  wire %s = %s;\n", pin->signal->net, pin->port);
        if (pin && strcmp(pin->signal->net, inputs[role].net) != 0)
            fprintf(out, "  wire %s = %s;\n", inputs[role].net, pin->signal->net);
        /* A burst part reads asynchronously only while its address latch is open. */
        if (role == ROLE_AVD && table->left_out[role].signal)
            fprintf(out, "  localparam %s = 1'b0;\n", inputs[role].net);
        else if (!pin && inputs[role].absent_level)
            fprintf(out, "  localparam %s = %s;\n", inputs[role].net, inputs[role].absent_level);
    }
}

/* Prints a term for each pin with this role. `separator` goes before it, and is then replaced. */
static void print_terms(const struct pin_table *table, enum pin_role role, const char *condition,
                        const char **separator, FILE *out)
{
    for (const struct pin *pin = table->pins; pin < table->pins + table->count; pin++) {
        if (pin->signal->role == role) {
            fprintf(out, "%s%s %s", *separator, pin->port, condition);
            *separator = " && ";
        }
    }
}

static void print_supply(const struct pin_table *table, FILE *out)
{
    const bool has_vio =
        nor_pin_table_find(table, ROLE_VIO, 0) || nor_pin_table_find(table, ROLE_VIO_OR_OPEN, 0);
    const char *separator = "";

    fputs(has_vio ? "  `define NORSIM_HAS_VIO\n  reg norsim_lacks_vio;\n" : "", out);
    fputs("  wire VCC =\n      ", out);
    print_terms(table, ROLE_VCC, "=== 1'b1", &separator, out);
    separator = " &&\n      ";
    print_terms(table, ROLE_VSS, "!== 1'b1", &separator, out);
    separator = " &&\n      (norsim_lacks_vio === 1'b1 || (";
    print_terms(table, ROLE_VIO, "=== 1'b1", &separator, out);
    print_terms(table, ROLE_VIO_OR_OPEN, "!== 1'b0", &separator, out);
    fputs(has_vio ? "));\n" : ";\n", out);
}

void nor_pin_table_print_verilog(const struct pin_table *table, const char *module,
                                 bool is_built_in, FILE *out)
{
    const struct pin *ready = nor_pin_table_find(table, ROLE_READY, 0);
    const unsigned lowest_line = table->is_multiplexed ? SHARED_LINES : 0;
    const char *macro = nor_pin_table_find(table, ROLE_CE1, 0) ? "NORSIM_HAS_CE1_CE2"
                        : table->is_multiplexed                ? "NORSIM_IS_MULTIPLEXED"
                                                               : NULL;

    print_description(table, is_built_in, out);
    /* A guard around a user's module would hide a second module of the same name. */
    if (is_built_in) {
        print_guard("ifndef", module, out);
        print_guard("define", module, out);
    }
    print_head(table, module, out);
    fputs("  localparam PACKAGE = \"", out);
    if (is_built_in)
        fputs(module + strlen("norsim_"), out);
    else
        print_signal_names(table, out);
    fprintf(out, "\", DQ_BITS = %u;\n\n", table->data_bits);
    fprintf(out, "  wire [%u:%u] A =\n", table->address_bits - 1, lowest_line);
    print_bus(table, ROLE_ADDRESS, table->address_bits, lowest_line, out);
    if (table->is_multiplexed)
        fprintf(out, ";\n  wire [%u:0] norsim_address = {A, 16'd0}", table->address_bits - 1);
    fputs(";\n  `define NORSIM_DQ_PADS \\\n", out);
    print_bus(table, ROLE_DATA, table->data_bits, 0, out);
    fprintf(out, "\n  wire [%u:0] %s = `NORSIM_DQ_PADS;\n", table->data_bits - 1,
            table->is_multiplexed ? "ADQ" : "DQ");
    print_controls(table, out);
    print_supply(table, out);
    if (ready)
        fprintf(out,
                "\n"
                "  // For the waveform viewer only.\n"
                "  /* verilator lint_save */\n"
                "  /* verilator lint_off UNUSED */\n"
                "  wire %s = %s;\n"
                "  /* verilator lint_restore */\n",
                ready->signal->net, ready->port);

    fputs("\n", out);
    if (macro)
        fprintf(out, "  `define %s\n", macro);
    fputs("  `include \"norsim_timed.vh\"\n", out);
    if (macro)
        fprintf(out, "  `undef %s\n", macro);
    if (ready)
        fprintf(out, "  `define NORSIM_READY_PAD %s\n", ready->port);
    fputs("  `include \"norsim_pads.vh\"\n"
          "endmodule\n"
          "\n"
          "`include \"norsim_end.vh\"\n",
          out);
    fputs(is_built_in ? "`endif\n" : "", out);
}
