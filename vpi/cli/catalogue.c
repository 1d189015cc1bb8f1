/* `norsim options` and `norsim messages`: print the library's lists of both. */

#include "base/ids.h"
#include "cli/cli.h"
#include "formats/report/report.h"
#include "parts/format.h"
#include "parts/load.h"

struct request {
    bool markdown;
    const char *name; /* NULL for the whole list */
};

static bool parse(int argc, char **argv, int max_names, struct request *request)
{
    static const struct option options[] = {{"markdown", no_argument, NULL, 1}, {0}};

    *request = (struct request){0};
    for (int option; (option = nor_cli_next_option(argc, argv, options)) != -1;) {
        if (option == '?')
            return false;
        request->markdown = true;
    }
    if (argc - optind > max_names) {
        nor_cli_usage_error(argv[0], "unexpected argument '%s'", argv[optind + max_names]);
        return false;
    }
    request->name = argv[optind];
    return true;
}

/* ---- Options ---- */

static const char *default_of(const norsim_option_info *option)
{
    return option->default_value && *option->default_value ? option->default_value : "none";
}

static void print_options_as_markdown(void)
{
    static const char *const headings[] = {"key", "values", "default", "`set`", "meaning"};
    struct nor_table table = nor_table_open("lllll", headings);
    norsim_option_info option;

    for (size_t i = 0; norsim_list_options(i, &option); i++) {
        nor_table_add(&table, "`%s`", option.key);
        nor_table_add(&table, "`%s`", option.values);
        nor_table_add(&table, "%s", default_of(&option));
        nor_table_add(&table, "%s", option.at_start_only ? "no" : "yes");
        nor_table_add(&table, "%s", option.meaning);
    }
    nor_table_print_markdown(&table);
}

static void print_options(void)
{
    norsim_option_info option;

    for (size_t i = 0; norsim_list_options(i, &option); i++) {
        struct nor_cli_folded heading = {.label = ""};
        nor_cli_fold(&heading, "%s=%s", option.key, option.values);
        nor_cli_fold(&heading, " (default: %s%s)", default_of(&option),
                     option.at_start_only ? "; at the start only" : "");
        nor_cli_fold_end(&heading);
        nor_cli_print_folded("    ", option.meaning);
    }
}

int nor_cli_options(int argc, char **argv)
{
    struct request request;
    if (!parse(argc, argv, 0, &request))
        return NOR_CLI_TROUBLE;
    if (request.markdown)
        print_options_as_markdown();
    else
        print_options();
    return NOR_CLI_OK;
}

/* ---- Messages ---- */

static bool next_id(const struct request *request, size_t *index, norsim_id_info *id)
{
    while (norsim_list_ids((*index)++, id))
        if (!request->name || nor_text_same(request->name, id->id))
            return true;
    return false;
}

static void print_ids_as_markdown(const struct request *request)
{
    static const char *const headings[] = {"id", "severity", "cause", "fix"};
    struct nor_table table = nor_table_open("llll", headings);
    norsim_id_info id;

    for (size_t index = 0; next_id(request, &index, &id);) {
        nor_table_add(&table, "`%s`", id.id);
        nor_table_add(&table, "%s", nor_severity_name(id.severity));
        nor_table_add(&table, "%s", id.cause);
        nor_table_add(&table, "%s", id.fix);
    }
    nor_table_print_markdown(&table);
}

static void print_ids(const struct request *request)
{
    norsim_id_info id;

    for (size_t index = 0; next_id(request, &index, &id);) {
        nor_cli_print_line("%s  (%s)", id.id, nor_severity_name(id.severity));
        nor_cli_print_folded("    cause: ", id.cause);
        nor_cli_print_folded("    fix:   ", id.fix);
    }
}

static bool is_an_id(const struct request *request)
{
    size_t index = 0;
    norsim_id_info id;
    return next_id(request, &index, &id);
}

/* Messages show a datasheet's own symbol beside the id, so users may look up that symbol too. */
static enum timing_parameter parameter_called(const char *symbol)
{
    size_t from_the_end = nor_key_count() - nor_key_find(symbol);
    enum timing_parameter parameter = TIMING_PARAMETER_COUNT;
    if (from_the_end <= TIMING_PARAMETER_COUNT)
        parameter = (enum timing_parameter)(TIMING_PARAMETER_COUNT - from_the_end);
    for (size_t index = 0; parameter == TIMING_PARAMETER_COUNT; index++) {
        struct part *part = nor_part_load_at(index, &(struct part_mistakes){0});
        if (!part)
            break;
        parameter = nor_part_find_symbol(part, symbol);
        nor_part_free(part);
    }
    return parameter;
}

int nor_cli_messages(int argc, char **argv)
{
    struct request request;
    if (!parse(argc, argv, 1, &request))
        return NOR_CLI_TROUBLE;

    if (!is_an_id(&request)) {
        const char *asked = request.name;
        enum timing_parameter parameter = parameter_called(asked);
        if (parameter == TIMING_PARAMETER_COUNT)
            return nor_cli_error("no message has the id '%s'; `norsim messages` lists them", asked);
        request.name = nor_timing_parameters[parameter].symbol;
        if (!is_an_id(&request))
            return nor_cli_error("%s is an output delay, and is not checked: %s", asked,
                                 nor_ac_key(parameter).meaning);
    }
    if (request.markdown)
        print_ids_as_markdown(&request);
    else
        print_ids(&request);
    return NOR_CLI_OK;
}
