/* `norsim report`: arguments and exit status. */

#include "cli/cli.h"

typedef void print_fn(const json_t *merged);

static void print_json(const json_t *merged)
{
    /* ASCII keeps the controls above DEL off a terminal. */
    json_dumpf(merged, stdout, JSON_INDENT(2) | JSON_ENSURE_ASCII);
    putchar('\n');
}

static print_fn *find_format(const char *name)
{
    if (strcmp(name, "table") == 0)
        return nor_cli_print_table;
    if (strcmp(name, "json") == 0)
        return print_json;
    return strcmp(name, "junit") == 0 ? nor_cli_print_junit : NULL;
}

int nor_cli_report(int argc, char **argv)
{
    static const struct option options[] = {{"format", required_argument, NULL, 1}, {0}};
    print_fn *print = nor_cli_print_table;

    for (int option; (option = nor_cli_next_option(argc, argv, options)) != -1;) {
        if (option == '?')
            return NOR_CLI_TROUBLE;
        print = find_format(optarg);
        if (!print)
            return nor_cli_error("unknown format '%s'; use table, json or junit", optarg);
    }
    if (optind == argc)
        return nor_cli_error("no report given; run the bench with +norsim.report=FILE to get one");

    json_t *merged = nor_cli_merge_reports(argv + optind, argc - optind);
    if (!merged)
        return NOR_CLI_TROUBLE;
    print(merged);
    bool had_errors = nor_flag(merged, "failed");
    json_decref(merged);
    return had_errors ? NOR_CLI_RUN_HAD_ERRORS : NOR_CLI_OK;
}
