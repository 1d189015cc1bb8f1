/* `norsim parts`, `norsim options` and `norsim messages`: print the library's three lists. */
#include <inttypes.h>

#include "base/ids.h"
#include "cli/cli.h"
#include "formats/report/report.h"
#include "parts/format.h"
#include "parts/load.h"

enum { BYTES_PER_MBIT = 1024 * 1024 / 8 };
enum { MARKDOWN = 1, SUMMARY };

static const struct option only_markdown[] = {{"markdown", no_argument, NULL, MARKDOWN}, {0}};

struct request {
    bool markdown;
    bool summary;
    const char *name; /* NULL for the whole list */
};

static bool parse(int argc, char **argv, const struct option *options, int max_names,
                  struct request *request)
{
    *request = (struct request){0};
    for (int option; (option = nor_cli_next_option(argc, argv, options)) != -1;) {
        if (option == '?')
            return false;
        *(option == MARKDOWN ? &request->markdown : &request->summary) = true;
    }
    if (argc - optind > max_names) {
        nor_cli_usage_error(argv[0], "unexpected argument '%s'", argv[optind + max_names]);
        return false;
    }
    request->name = argv[optind];
    return true;
}

/* ---- Parts ---- */

static bool holds(const char *name, const char *text)
{
    struct part_name wanted = nor_name_normalised(text);
    return !wanted.too_long && strstr(nor_name_normalised(name).text, wanted.text);
}

/* The next part from `*index` on that the request asks for, or NULL. */
static struct part *next_part(const struct request *request, size_t *index)
{
    struct part *part;
    while ((part = nor_part_load_at((*index)++, &(struct part_mistakes){0}))) {
        if (!request->name || holds(part->name, request->name) ||
            holds(part->vendor, request->name))
            break;
        nor_part_free(part);
    }
    return part;
}

static uint32_t size_mbit(const struct part *part)
{
    return part->size_bytes / BYTES_PER_MBIT;
}

static double access_ns(const struct part *part)
{
    return (double)part->ac[T_ACC].ps / (double)NOR_NS;
}

static struct nor_table list_names(const struct request *request)
{
    static const char *const headings[] = {"part", "vendor",  "supply", "bus",
                                           "size", "sectors", "access", "module"};
    const char *quote = request->markdown ? "`" : "";
    struct nor_table table = nor_table_open("llllrrrl", headings);
    size_t index = 0;
    for (struct part *part; (part = next_part(request, &index)); nor_part_free(part)) {
        nor_table_add(&table, "%s%s%s", quote, part->name, quote);
        nor_table_add(&table, "%s", part->vendor);
        nor_table_add(&table, "%s", part->supply);
        nor_table_add(&table, "%s", nor_part_bus_width(part));
        nor_table_add(&table, "%" PRIu32 " Mbit", size_mbit(part));
        nor_table_add(&table, "%" PRIu32, part->sector_count);
        nor_table_add(&table, "%g ns", access_ns(part));
        nor_table_add(&table, "%s%s%s", quote, nor_part_module(part), quote);
    }
    return table;
}

/* ---- Families. A family is a built-in part file. ---- */

struct range {
    double least, most;
};

struct family {
    const char *file;
    struct phrase pattern;
    unsigned names;
    struct phrase vendors, supplies, buses;
    struct range size_mbit, access_ns;
};

/* Adds a chip's name, up to any hyphen, to a pattern with ? where the names differ: 28F???J3D. */
static void merge_name(struct phrase *pattern, const char *chip)
{
    size_t length = 0;
    for (; pattern->text[length] && chip[length] && chip[length] != '-'; length++)
        if (pattern->text[length] != chip[length])
            pattern->text[length] = '?';
    while (length && pattern->text[length - 1] == '?')
        length--;
    pattern->text[length] = '\0';
}

static void add_once(struct phrase *list, const char *entry)
{
    if (!strstr(nor_phrase(", %s,", list->text).text, nor_phrase(", %s,", entry).text))
        nor_text_append(list->text, sizeof list->text, "%s%s", *list->text ? ", " : "", entry);
}

static void widen(struct range *range, double value)
{
    range->least = range->least > 0 && range->least < value ? range->least : value;
    range->most = range->most > value ? range->most : value;
}

static void add_member(struct family *family, const struct part *part)
{
    if (family->names++ == 0)
        family->pattern = nor_phrase("%s", part->chip);
    merge_name(&family->pattern, part->chip);
    add_once(&family->vendors, part->vendor);
    add_once(&family->supplies, part->supply);
    add_once(&family->buses, nor_part_bus_width(part));
    widen(&family->size_mbit, size_mbit(part));
    widen(&family->access_ns, access_ns(part));
}

static void add_range(struct nor_table *table, struct range range, const char *unit)
{
    if (range.least < range.most)
        nor_table_add(table, "%g-%g %s", range.least, range.most, unit);
    else
        nor_table_add(table, "%g %s", range.least, unit);
}

static void add_family(struct nor_table *table, const struct family *family)
{
    if (!family->names)
        return;
    nor_table_add(table, "%s*", family->pattern.text);
    nor_table_add(table, "%s", family->vendors.text);
    nor_table_add(table, "%s", family->supplies.text);
    nor_table_add(table, "%s", family->buses.text);
    add_range(table, family->size_mbit, "Mbit");
    add_range(table, family->access_ns, "ns");
    nor_table_add(table, "%u", family->names);
    nor_table_add(table, "%s", family->file);
}

static struct nor_table list_families(const struct request *request)
{
    static const char *const headings[] = {"family", "vendor", "supply", "bus",
                                           "size",   "access", "names",  "file"};
    struct nor_table table = nor_table_open("llllrrrl", headings);
    struct family family = {0};
    size_t index = 0;
    for (struct part *part; (part = next_part(request, &index)); nor_part_free(part)) {
        const char *file = nor_part_file_at(index - 1);
        if (file != family.file) {
            add_family(&table, &family);
            family = (struct family){.file = file};
        }
        add_member(&family, part);
    }
    add_family(&table, &family);
    return table;
}

int nor_cli_parts(int argc, char **argv)
{
    static const struct option with_summary[] = {
        {"markdown", no_argument, NULL, MARKDOWN}, {"summary", no_argument, NULL, SUMMARY}, {0}};
    struct request request;
    if (!parse(argc, argv, with_summary, 1, &request))
        return NOR_CLI_TROUBLE;
    struct part *first = next_part(&request, &(size_t){0});
    if (!first)
        return nor_cli_error("no part's name or vendor contains '%s'; `norsim describe` with a "
                             "chip's name lists the nearest parts",
                             request.name ? request.name : "");
    nor_part_free(first);

    struct nor_table table = request.summary ? list_families(&request) : list_names(&request);
    if (request.markdown)
        nor_table_print_markdown(&table);
    else
        nor_table_print(&table, 0);
    return NOR_CLI_OK;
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
    if (!parse(argc, argv, only_markdown, 0, &request))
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
    if (!parse(argc, argv, only_markdown, 1, &request))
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
