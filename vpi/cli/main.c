/* The `norsim` command: help, and the choice of subcommand. */
#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <stdlib.h>

#include "cli/cli.h"
#include "device/device.h"

struct command {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *arguments;
    const char *summary;
    const char *details;
};

#define BUILD_HELP                                                                                 \
    "  iverilog -o sim $(norsim flags iverilog) tb.v && vvp sim\n"                                 \
    "  verilator --binary --top-module tb $(norsim flags verilator) tb.v && obj_dir/Vtb\n"         \
    "  ghdl -i --std=08 --work=norsim $(norsim flags ghdl) && ghdl -i --std=08 tb.vhd &&\n"        \
    "    ghdl -m --std=08 tb && norsim run ghdl -r --std=08 tb\n"
#define CLOCK_HELP                                                                                 \
    "  --clock FREQUENCY  the controller's clock, such as 50MHz or 20ns\n"                         \
    "  --set KEY=VALUE    an option that changes the limits, such as skew=2ns\n"
#define MARKDOWN_HELP "  --markdown  print a Markdown table\n"

static int run_image(int argc, char **argv)
{
    nor_cli_defer_signals(NULL); /* it may write a dump */
    return nor_cli_image(argc, argv);
}

static const struct command commands[] = {
    {"flags", nor_cli_flags, "SIMULATOR", "Print the arguments that add norsim to a build",
     "  SIMULATOR  iverilog (or icarus), verilator or ghdl. Instead, env prints the environment\n"
     "             of `norsim run`, and prefix prints the folder in which norsim is installed\n"
     "\n" BUILD_HELP},
    {"run", nor_cli_run, "COMMAND [ARGUMENT...]",
     "Run a command in an environment in which GHDL finds the model",
     "  COMMAND  the program that runs the bench, such as ghdl or make. No shell is used\n"
     "\n"
     "Exit status: that of the command, or 2 if it cannot be run.\n"},
    {"parts", nor_cli_parts, "[--summary] [--markdown] [TEXT]", "List the built-in parts",
     "  TEXT        list only the parts whose name or vendor contains this text\n"
     "  --summary   print one line for each family\n" MARKDOWN_HELP},
    {"describe", nor_cli_describe, "[--inherited] PART | --from-cfi FILE --like PART | --keys",
     "Check a part, and print it as a part file",
     "  PART             a built-in part, FILE.part, or FILE.part:NAME in a family\n"
     "  --inherited      list the values that the part inherits through `like`\n"
     "  --from-cfi FILE  start a part file from a dump of a chip's CFI table\n"
     "  --like PART      the part that supplies what CFI does not describe\n"
     "  --keys           list all keys of a part file, including the timing parameters\n"},
    {"wrapper", nor_cli_wrapper, "FILE.pins [--part PART] [--name MODULE] | --blank PART",
     "Print a Verilog module with one port for each pin of a package",
     "  FILE.pins        a pin table, with lines such as `26 = CE#` or `A5 = CLK`\n"
     "  --part PART      refuse the table unless it has exactly the signals of this part\n"
     "  --name MODULE    the name of the module; FILE_pins by default\n"
     "  --blank PART     print a table of the part's signals for you to fill in\n"
     "  --built-in FORM  print a built-in pinout's generated text: verilog, manual or view\n"},
    {"options", nor_cli_options, "[--markdown]", "List the model's options", MARKDOWN_HELP},
    {"messages", nor_cli_messages, "[--markdown] [ID]",
     "Print the cause and fix of one message id, or of all ids", MARKDOWN_HELP},
    {"image", run_image, "FILE --part PART [--set KEY=VALUE]...",
     "Show how an image or a state file loads, or convert it",
     "  --part PART      the part to load the file into\n"
     "  --set KEY=VALUE  image_format, image_base, image_address, image_lane or byte_order.\n"
     "                   With dump=FILE, the contents are written in that file's format\n"
     "\n"
     "Exit status: 0 if the file loads, 1 after a promoted warning, 2 if it is refused.\n"},
    {"cycles", nor_cli_cycles, "PART --clock FREQUENCY [--set KEY=VALUE]...",
     "Print the fewest clocks that each phase of a bus cycle needs", CLOCK_HELP},
    {"monitor", nor_cli_monitor, "PART --clock FREQUENCY [--set KEY=VALUE]... [--name MODULE]",
     "Print a Verilog monitor of the AC limits, for formal proof or an FPGA",
     CLOCK_HELP "  --name MODULE      the name of the module; norsim_monitor by default\n"},
    {"check", nor_cli_check, "--part PART [OPTION...] FILE",
     "Check a waveform from any simulator, or a capture from a board",
     "  FILE               a VCD, FST, sigrok or CSV file, which may be gzipped; - is stdin\n"
     "  --part PART        the chip on the recorded bus\n"
     "  --scope PATH       the scope that has the pins, if there are several\n"
     "  --pin PIN=SIGNAL   connect a pin that is not found by its name. SIGNAL is a name, !name,\n"
     "                     a slice such as addr[21:1], a list from the high bit down, 0, 1, x,\n"
     "                     or logic such as '/MREQ | A15'. Write @0 for a signal named 0\n"
     "  --latch SIGNAL     latch the address when SIGNAL falls, or with !SIGNAL when it rises\n"
     "  --set KEY=VALUE    an option of the model, such as image, waive or report\n"
     "  --resolution TIME  the sampling period, if the file does not give it; 0 means exact\n"
     "  --period TIME      the time of one sample, for a file that counts samples\n"
     "  --grades           give a verdict for each speed grade of the part\n"
     "  --gtkw FILE        write a GTKWave save file with markers at the violations\n"
     "  --vcd FILE         write the pins with the decoded commands, states and violations\n"
     "\n"
     "Exit status: 0 if there were no errors, 1 if there were, 2 if the file could not be "
     "checked.\n"},
    {"sweep", nor_cli_sweep, "[OPTION...] -- COMMAND [ARGUMENT...]",
     "Rerun a passing bench against the worst chips that the datasheet allows",
     "  COMMAND            the program that runs the bench, such as vvp or make. No shell is used\n"
     "  --set KEY=VALUE    an option for every run, such as erase_speedup=1000\n"
     "  --seeds N          the number of random chips to try; 18 by default\n"
     "  --jobs N           the number of parallel runs; one for each core by default\n"
     "  --timeout SECONDS  the wall-time limit of each run; by default, based on the first run\n"
     "  --out FOLDER       keep the logs and reports, and merge the reports in FOLDER/report.json\n"
     "  --format FORMAT    table (the default), junit or html\n"
     "  --strict           also fail if the sweep cannot answer one of its questions\n"
     "\n"
     "Exit status: 0 if nothing was found, 1 after a finding, 2 if the bench cannot be swept.\n"},
    {"report", nor_cli_report, "[--format FORMAT] [--require NAME]... FILE... | --points",
     "Merge the messages, timing margins and coverage of runs",
     "  FILE             a report from +norsim.report=FILE or --format json; - is stdin\n"
     "  --format FORMAT  table (the default), json, junit or html\n"
     "  --require NAME   fail unless the runs reached this coverage point, group, pin or limit,\n"
     "                   such as \"command:sector erase\", pins, A0..A15 or tACC\n"
     "  --require @FILE  require each name in a file\n"
     "  --points         list all coverage points\n"
     "\n"
     "Exit status: 0 if all runs passed, 1 if a run had errors or a requirement was missed,\n"
     "2 if a report or a name was refused.\n"},
    {"gtkw", nor_cli_gtkw, "INSTANCE [OPTION...]", "Print a GTKWave save file for one instance",
     "  INSTANCE          its path, such as tb.flash. With a dump or a report, the end is enough\n"
     "  --dump FILE       take the module, the path and the time unit from this VCD or FST file\n"
     "  --report FILE     put markers at the first errors and warnings in this report\n"
     "\n"
     "Without a dump, the time unit is 1 ps, and these flags describe the instance:\n"
     "  --module NAME     its module; norsim_tsop48 by default\n"
     "  --address-bits N  its ADDRESS_BITS parameter\n"
     "  --verilator       start its path with TOP, as Verilator does\n"},
};

#define N_COMMANDS (sizeof commands / sizeof *commands)

static void print_help(FILE *file)
{
    fputs("usage: norsim COMMAND [ARGUMENT...]\n"
          "\n"
          "A parallel NOR flash model with AC timing checks, for Icarus, Verilator and GHDL.\n"
          "\n",
          file);
    for (size_t i = 0; i < N_COMMANDS; i++)
        fprintf(file, "  %-10s%s\n", commands[i].name, commands[i].summary);
    fputs("\n"
          "`norsim COMMAND --help` gives the arguments; `norsim --version` gives the version.\n"
          "Unless a command's help says otherwise, it exits with 0, or with 2 if it fails.\n"
          "\n"
          "To build and run a bench:\n" BUILD_HELP,
          file);
}

static bool is_help(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static bool asks_for_help(int argc, char **argv)
{
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (is_help(argv[i]))
            return true;
    return false;
}

/*
 * The variable is meant for a bench. A flow that sets it may call this command too, whose devices
 * must not take a fault or a file from it.
 */
static void drop_environment(const struct command *command)
{
    const char *options = getenv(NOR_OPTIONS_VARIABLE);
    if (options && *options && strstr(command->details, "--set"))
        nor_cli_error("note: `norsim %s` ignores " NOR_OPTIONS_VARIABLE "; its options go in --set",
                      command->name);
    unsetenv(NOR_OPTIONS_VARIABLE);
}

static int run_command(const struct command *command, int argc, char **argv)
{
    /* The arguments of `norsim run` belong to its command. */
    bool is_run = command->run == nor_cli_run;
    if (!asks_for_help(is_run && argc > 2 ? 2 : argc, argv)) {
        if (command->run != nor_cli_sweep && !is_run)
            drop_environment(command);
        return command->run(argc, argv);
    }
    printf("usage: norsim %s %s\n\n%s.\n\n%s", command->name, command->arguments, command->summary,
           command->details);
    return NOR_CLI_OK;
}

static int run(int argc, char **argv)
{
    if (argc < 1) {
        print_help(stderr);
        return NOR_CLI_TROUBLE;
    }
    if (is_help(argv[0]) || strcmp(argv[0], "help") == 0) {
        print_help(stdout);
        return NOR_CLI_OK;
    }
    if (strcmp(argv[0], "--version") == 0) {
        puts("norsim " NORSIM_VERSION);
        return NOR_CLI_OK;
    }
    for (size_t i = 0; i < N_COMMANDS; i++)
        if (strcmp(argv[0], commands[i].name) == 0)
            return run_command(&commands[i], argc, argv);
    return nor_cli_error("unknown command '%s'; `norsim --help` lists the commands", argv[0]);
}

int main(int argc, char **argv)
{
    json_set_alloc_funcs(nor_allocate, free);

    int status = run(argc - 1, argv + 1);
    int error = fflush(stdout) != 0 || ferror(stdout) ? (errno ? errno : EIO) : 0;
    nor_cli_deliver_signal();
    return error ? nor_cli_error("cannot write the output: %s", strerror(error)) : status;
}
