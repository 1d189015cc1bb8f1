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
    "  --clock FREQUENCY  the controller's clock, as 50MHz, or its period, as 20ns\n"              \
    "  --set KEY=VALUE    an option that changes the limits, such as skew=2ns or round_trip=6ns\n"
#define MARKDOWN_HELP "  --markdown  print a Markdown table\n"

static int run_image(int argc, char **argv)
{
    nor_cli_defer_signals(NULL); /* it may write a dump */
    return nor_cli_image(argc, argv);
}

static const struct command commands[] = {
    {"flags", nor_cli_flags, "SIMULATOR", "Print the arguments that add norsim to a build",
     "  SIMULATOR  iverilog, verilator or ghdl; env prints the environment of `norsim run`,\n"
     "             and prefix the folder that holds norsim's bin, include, lib and share\n"
     "\n" BUILD_HELP},
    {"run", nor_cli_run, "COMMAND [ARGUMENT...]",
     "Run a command in the environment in which GHDL finds this model",
     "  COMMAND  runs the bench, with no shell: ghdl -r --std=08 tb, make, python3 run.py...\n"
     "\n"
     "Exit status: that of the command, or 2 if it cannot be run.\n"},
    {"parts", nor_cli_parts, "[--summary] [--markdown] [TEXT]", "List the values of PART",
     "  TEXT        only the parts whose name or vendor holds it, such as S29GL or SST\n"
     "  --summary   one line for each family, and not for each name\n" MARKDOWN_HELP},
    {"describe", nor_cli_describe, "[--inherited] PART | --from-cfi FILE --like PART",
     "Check a part, and print it as a part file to edit",
     "  PART             a name from `norsim parts`, FILE.part, or FILE.part:NAME in a family\n"
     "  --inherited      list what came through `like`, to tick off against the datasheet\n"
     "  --from-cfi FILE  start a file from a chip's CFI table, dumped raw or in hexadecimal\n"
     "  --like PART      the known part that gives what CFI does not hold\n"},
    {"wrapper", nor_cli_wrapper, "FILE.pins [--part PART] [--name MODULE] | --blank PART",
     "Print a Verilog module with one port for each pin of a package",
     "  FILE.pins        a line for each pin or ball, such as `26 = CE#` or `A5 = CLK`\n"
     "  --part PART      refuse the table unless it has exactly the signals of this part\n"
     "  --name MODULE    the name of the module; FILE_pins by default\n"
     "  --blank PART     print a table of the part's signals, with the positions left to fill in\n"
     "  --built-in FORM  what `make tables` writes for a built-in pinout: verilog, manual or "
     "view\n"},
    {"options", nor_cli_options, "[--markdown]", "List the keys of OPTIONS and +norsim.KEY=VALUE",
     MARKDOWN_HELP},
    {"messages", nor_cli_messages, "[--markdown] [ID]",
     "Give the cause and fix of one message id, or of all", MARKDOWN_HELP},
    {"image", run_image, "FILE --part PART [--set KEY=VALUE]...",
     "Show how an image or a state file loads, or convert it",
     "  --part PART      the part to load it into\n"
     "  --set KEY=VALUE  image_format, image_base, image_address, image_lane or byte_order;\n"
     "                   dump=FILE writes the whole part in the format of the extension\n"
     "\n"
     "Exit status: 0 if it loads, 1 after a promoted warning, 2 if it is refused.\n"},
    {"cycles", nor_cli_cycles, "PART --clock FREQUENCY [--set KEY=VALUE]...",
     "Print the fewest clocks that each phase of a bus cycle needs", CLOCK_HELP},
    {"monitor", nor_cli_monitor, "PART --clock FREQUENCY [--set KEY=VALUE]... [--name MODULE]",
     "Print a Verilog monitor of the AC limits, for formal proof or an FPGA",
     CLOCK_HELP "  --name MODULE      the name of the module; norsim_monitor by default\n"},
    {"check", nor_cli_check, "--part PART [OPTION...] FILE",
     "Check a waveform from any simulator, or a capture from a board",
     "  FILE               VCD, FST, sigrok's .sr or CSV, gzipped or not; - is stdin\n"
     "  --part PART        the chip on the recorded bus\n"
     "  --scope PATH       where to look for the pins, if more than one scope has them\n"
     "  --pin PIN=SIGNAL   where names do not settle it. SIGNAL is a name, a slice such as\n"
     "                     addr[21:1], a list from the high bit down, !name, 0, 1 or x;\n"
     "                     @0 is a signal named 0. A strobe may be decoded: '/MREQ | A15'\n"
     "  --latch SIGNAL     the address is that which stood when this last fell; !SIGNAL: rose\n"
     "  --set KEY=VALUE    any of `norsim options`: image, waive, skew, trace, dump, report...\n"
     "  --resolution TIME  the sampling period, where the file does not give it; 0 is exact\n"
     "  --period TIME      the time of one sample, for a file that counts them\n"
     "  --grades           give a verdict for each speed grade of the part\n"
     "  --gtkw FILE        write a GTKWave save file, with markers at the violations\n"
     "  --vcd FILE         write the pins with the decoded commands, states and violations\n"
     "\n"
     "Exit status: 0 if clean, 1 if there were errors, 2 if it could not be checked.\n"},
    {"sweep", nor_cli_sweep, "[OPTION...] -- COMMAND [ARGUMENT...]",
     "Rerun a bench that passes, against the worst chips that its datasheet allows",
     "  COMMAND            runs the bench, with no shell: vvp -n sim, obj_dir/Vtb, make, "
     "pytest...\n"
     "  --set KEY=VALUE    an option for every run, such as erase_speedup=1000\n"
     "  --seeds N          how many random mixtures of the corners to try; 18 by default\n"
     "  --jobs N           runs side by side; by default one for each core\n"
     "  --timeout SECONDS  the wall time of each run; by default it follows from the plain run\n"
     "  --out FOLDER       keep each run's logs and reports, and merge them in FOLDER/report.json\n"
     "  --format FORMAT    table (the default), junit, or html for a page\n"
     "  --strict           fail for a question that is not answered, as for a finding\n"
     "\n"
     "Exit status: 0 if nothing was found, 1 after a finding, 2 if the bench cannot be swept.\n"},
    {"report", nor_cli_report, "[--format FORMAT] [--require NAME]... FILE...",
     "Merge the messages, timing margins and coverage of runs",
     "  FILE             a report from +norsim.report=FILE or --format json; - is stdin\n"
     "  --format FORMAT  table (the default), json, junit, or html for a page\n"
     "  --require NAME   fail unless this coverage point, group, line or limit was reached,\n"
     "                   as in pins, A0..A15, tACC or \"command:sector erase\"\n"
     "  --require @FILE  the same for each line of a file\n"
     "\n"
     "Exit status: 0 if all is well, 1 if a run had errors or a requirement was missed,\n"
     "2 if a report or a name was refused.\n"},
    {"gtkw", nor_cli_gtkw,
     "INSTANCE [--dump FILE] [--report FILE] [--module NAME] [--address-bits N] "
     "[--verilator]",
     "Print a GTKWave save file for one instance",
     "  INSTANCE       its path, such as tb.flash; with a dump or a report, the end of it will do\n"
     "  --dump FILE    take the module, the path and the time unit from this VCD, VCD.GZ or FST "
     "file\n"
     "  --report FILE  put named markers at the first errors and warnings of this run\n"
     "\n"
     "Without a dump, its time unit is taken as 1 ps, and these say the rest:\n"
     "  --module NAME  any wrapper, such as norsim_flash; norsim_tsop48 by default\n"
     "  --address-bits N\n"
     "                 its ADDRESS_BITS, if that is set\n"
     "  --verilator    paths start with TOP.\n"},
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
