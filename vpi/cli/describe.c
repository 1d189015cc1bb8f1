/* `norsim describe`: checks a part, and prints its file. */

#include "cli/describe.h"

enum { FROM_CFI = 1, LIKE, INHERITED, KEYS };

struct request {
    const char *part;
    const char *dump;
    bool inherited;
    bool keys;
};

static bool parse(int argc, char **argv, struct request *request)
{
    static const struct option options[] = {
        {"from-cfi", required_argument, NULL, FROM_CFI},
        {"like", required_argument, NULL, LIKE},
        {"inherited", no_argument, NULL, INHERITED},
        {"keys", no_argument, NULL, KEYS},
        {0},
    };
    for (int option; (option = nor_cli_next_option(argc, argv, options)) != -1;) {
        if (option == '?')
            return false;
        if (option == INHERITED)
            request->inherited = true;
        else if (option == KEYS)
            request->keys = true;
        else
            *(option == FROM_CFI ? &request->dump : &request->part) = optarg;
    }
    if (request->keys)
        return argc == 2 || !nor_cli_usage_error(argv[0], "--keys takes no other argument");
    if (request->dump && request->inherited)
        return !nor_cli_usage_error(argv[0], "--inherited takes the file that --from-cfi prints");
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

static int describe(const struct request *request, const struct part *part)
{
    struct part_origins origins = {0};
    struct part_mistakes second_look = {.doubt = print_doubt, .origins = &origins};
    nor_part_free(nor_part_load(request->part, &second_look));
    if (second_look.count)
        return nor_cli_error("%s: it cannot be read a second time", request->part);
    if (request->dump)
        return nor_cli_describe_from_cfi(request->dump, part, request->part);
    if (request->inherited)
        nor_cli_print_inherited(part, &origins);
    else
        nor_cli_print_part(part);
    return NOR_CLI_OK;
}

int nor_cli_describe(int argc, char **argv)
{
    struct request request = {0};
    if (!parse(argc, argv, &request))
        return NOR_CLI_TROUBLE;
    if (request.keys) {
        nor_cli_print_keys();
        return NOR_CLI_OK;
    }
    struct part *part = nor_cli_load_part(request.part);
    int status = part ? describe(&request, part) : NOR_CLI_TROUBLE;
    nor_part_free(part);
    return status;
}
