/* `norsim describe`: checks a part, and prints its file. */

#include "cli/cli.h"
#include "parts/load.h"

enum { FROM_CFI = 1, LIKE };

struct request {
    const char *part;
    const char *dump;
};

static bool parse(int argc, char **argv, struct request *request)
{
    static const struct option options[] = {
        {"from-cfi", required_argument, NULL, FROM_CFI},
        {"like", required_argument, NULL, LIKE},
        {0},
    };
    for (int option; (option = nor_cli_next_option(argc, argv, options)) != -1;) {
        if (option == '?')
            return false;
        *(option == FROM_CFI ? &request->dump : &request->part) = optarg;
    }
    if (!request->dump != !request->part)
        return !nor_cli_usage_error(argv[0], "--from-cfi FILE and --like PART go together");
    if (!request->part && optind < argc)
        request->part = argv[optind++];
    if (optind < argc)
        return !nor_cli_usage_error(argv[0], "unexpected argument '%s'", argv[optind]);
    if (!request->part)
        nor_cli_usage_error(argv[0], "no part given: a name from `norsim parts`, or FILE.part");
    return request->part != NULL;
}

static void print_doubt(void *context, const char *text)
{
    (void)context;
    nor_cli_error("warning: %s", text);
}

int nor_cli_describe(int argc, char **argv)
{
    struct request request = {0};
    struct part *part = parse(argc, argv, &request) ? nor_cli_load_part(request.part) : NULL;
    if (part)
        nor_part_free(nor_part_load(request.part, &(struct part_mistakes){.doubt = print_doubt}));
    int status = part ? NOR_CLI_OK : NOR_CLI_TROUBLE;
    if (part && request.dump)
        status = nor_cli_describe_from_cfi(request.dump, part, request.part);
    else if (part)
        nor_cli_print_part(part);
    nor_part_free(part);
    return status;
}
