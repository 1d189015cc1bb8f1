/* `norsim report`: arguments and exit status. */

#include "cli/report/report.h"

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
    if (strcmp(name, "html") == 0)
        return nor_cli_print_page;
    return strcmp(name, "junit") == 0 ? nor_cli_print_junit : NULL;
}

/* Returns the way to print, or NULL after a message. */
static print_fn *parse(int argc, char **argv, json_t *goals)
{
    enum { FORMAT = 1, REQUIRE, POINTS };
    static const struct option options[] = {{"format", required_argument, NULL, FORMAT},
                                            {"require", required_argument, NULL, REQUIRE},
                                            {"points", no_argument, NULL, POINTS},
                                            {0}};
    print_fn *print = nor_cli_print_table;

    for (int option; (option = nor_cli_next_option(argc, argv, options)) != -1;) {
        if (option == '?' || (option == REQUIRE && !nor_cli_read_goals(goals, optarg)))
            return NULL;
        if (option == POINTS) {
            nor_cli_usage_error(argv[0], "--points takes no other argument");
            return NULL;
        }
        if (option == FORMAT)
            print = find_format(optarg);
        if (!print) {
            nor_cli_error("unknown format '%s'; use table, json or junit, or html for a page",
                          optarg);
            return NULL;
        }
    }
    if (optind < argc)
        return print;
    nor_cli_error("no report given; run the bench with +norsim.report=FILE to get one");
    return NULL;
}

int nor_cli_report(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "--points") == 0) {
        nor_cli_print_points();
        return NOR_CLI_OK;
    }
    json_t *goals = json_object();
    print_fn *print = parse(argc, argv, goals);
    json_t *merged = print ? nor_cli_merge_reports(argv + optind, argc - optind) : NULL;
    int status = NOR_CLI_TROUBLE;

    if (merged && nor_cli_judge_goals(merged, goals)) {
        print(merged);
        status = nor_flag(merged, "failed") ? NOR_CLI_RUN_HAD_ERRORS : NOR_CLI_OK;
    }
    json_decref(merged);
    json_decref(goals);
    return status;
}
