/* `norsim gtkw`: works out from the arguments, a dump and a report what the view is to show. */
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "cli/cli.h"
#include "cli/view.h"
#include "norsim.h"

#define VERILATOR_ROOT "TOP."

enum { DUMP = 1, REPORT, MODULE, ADDRESS_BITS, VERILATOR };
enum { FS_PER_PS = 1000 };

struct request {
    const char *instance;
    const char *dump;
    const char *report;
    const struct wrapper_view *wrapper;
    uint64_t address_bits;
    bool verilator;
};

static bool take_option(struct request *request, int option)
{
    switch (option) {
    case DUMP:
        request->dump = optarg;
        return true;
    case REPORT:
        request->report = optarg;
        return true;
    case VERILATOR:
        request->verilator = true;
        return true;
    case ADDRESS_BITS:
        if (nor_text_to_number(optarg, NOR_VIEW_WIDEST_ADDRESS, &request->address_bits) &&
            request->address_bits > 1)
            return true;
        nor_cli_usage_error("gtkw", "--address-bits takes 2 to %d, not '%s'",
                            NOR_VIEW_WIDEST_ADDRESS, optarg);
        return false;
    case MODULE:
        request->wrapper = nor_cli_wrapper_named(optarg);
        if (!request->wrapper)
            nor_cli_usage_error("gtkw", "there is no module '%s'", optarg);
        return request->wrapper != NULL;
    default:
        return false;
    }
}

static bool parse(int argc, char **argv, struct request *request)
{
    static const struct option options[] = {
        {"dump", required_argument, NULL, DUMP},
        {"report", required_argument, NULL, REPORT},
        {"module", required_argument, NULL, MODULE},
        {"address-bits", required_argument, NULL, ADDRESS_BITS},
        {"verilator", no_argument, NULL, VERILATOR},
        {0},
    };
    for (int option; (option = nor_cli_next_option(argc, argv, options)) != -1;)
        if (!take_option(request, option))
            return false;

    if (optind == argc)
        nor_cli_usage_error("gtkw", "no instance given, such as tb.flash");
    else if (optind + 1 < argc)
        nor_cli_usage_error("gtkw", "unexpected argument '%s': files go after --dump or --report",
                            argv[optind + 1]);
    else
        request->instance = argv[optind];
    return request->instance != NULL;
}

/* ---- Instance names ---- */

static const char *without_root(const char *path)
{
    size_t length = strlen(VERILATOR_ROOT);
    return strncmp(path, VERILATOR_ROOT, length) == 0 ? path + length : path;
}

/* Each tool spells an escaped identifier its own way, so backslashes and spaces do not count. */
static size_t trim_escapes(const char *text, size_t length)
{
    while (length > 0 && (text[length - 1] == '\\' || text[length - 1] == ' '))
        length--;
    return length;
}

enum match { NO_MATCH, END_MATCHES, ALL_MATCHES };

static enum match match(const char *path, const char *wanted)
{
    size_t in_path = trim_escapes(path, strlen(path));
    size_t in_wanted = trim_escapes(wanted, strlen(wanted));

    while (in_path > 0 && in_wanted > 0 && path[in_path - 1] == wanted[in_wanted - 1]) {
        in_path = trim_escapes(path, in_path - 1);
        in_wanted = trim_escapes(wanted, in_wanted - 1);
    }
    if (in_wanted > 0)
        return NO_MATCH;
    if (in_path == 0)
        return ALL_MATCHES;
    return path[in_path - 1] == '.' ? END_MATCHES : NO_MATCH;
}

static void list_instances(json_t *instances)
{
    const char *path;
    json_t *value;
    json_object_foreach (instances, path, value)
        nor_cli_error("  it has %s", path);
}

/* Returns the one key of `instances` that is, or ends in, `wanted`; NULL after a message. */
static const char *find_instance(json_t *instances, const char *wanted, const char *file)
{
    const char *path, *found = NULL;
    size_t n_found = 0;
    json_t *value;

    json_object_foreach (instances, path, value) {
        enum match how = match(without_root(path), without_root(wanted));
        if (how == ALL_MATCHES)
            return path;
        if (how == END_MATCHES) {
            found = path;
            n_found++;
        }
    }
    if (n_found == 1)
        return found;
    nor_cli_error("%s: %s norsim instance matches '%s'", file, n_found ? "more than one" : "no",
                  wanted);
    list_instances(instances);
    return NULL;
}

/* Drops the backslash that opens an escaped identifier and the space that ends it, as dumps do. */
static char *guess_scope(const char *instance, bool verilator)
{
    bool add_root = verilator && without_root(instance) == instance;
    size_t size = sizeof VERILATOR_ROOT + strlen(instance);
    char *scope = nor_allocate(size);
    char *end = scope + snprintf(scope, size, "%s", add_root ? VERILATOR_ROOT : "");

    for (const char *next = instance; *next; next++)
        if (*next != ' ' && !(*next == '\\' && (next == instance || next[-1] == '.')))
            *end++ = *next;
    *end = '\0';
    return scope;
}

static bool can_be_shown(const char *scope)
{
    if (nor_save_can_name(scope))
        return true;
    nor_cli_error("a GTKWave save file cannot name the instance '%s'", scope);
    return false;
}

/* ---- Sources ---- */

static bool use_dump(const struct request *request, struct nor_dump_header *header,
                     struct view *view)
{
    if (!nor_cli_read_dump_header(request->dump, header))
        return false;
    if (json_object_size(header->instances) == 0) {
        nor_cli_error(
            "%s: the dump holds no norsim instance: $dumpvars or --trace-depth must reach one",
            request->dump);
        return false;
    }
    view->scope = find_instance(header->instances, request->instance, request->dump);
    if (!view->scope)
        return false;
    view->dump_path = request->dump;
    view->markers.tick_fs = header->tick_fs;
    view->dumped = json_object_get(header->instances, view->scope);
    if (!view->wrapper)
        view->wrapper = nor_cli_wrapper_with(view->dumped);
    return true;
}

static const struct wrapper_view *wrapper_of_part(const char *name)
{
    norsim_part_info part;
    for (size_t i = 0; norsim_list_parts(i, &part); i++)
        if (strcmp(part.name, name) == 0)
            return nor_cli_wrapper_named(part.module);
    return NULL;
}

/* Errors go first, so that the warnings of a probing driver cannot use up the markers. */
static void add_markers(struct view *view, const json_t *instance, const char *severity)
{
    NOR_FOR_EACH (message, instance, "messages")
        if (view->markers.count < NOR_VIEW_MARKERS && nor_string_is(message, "severity", severity))
            view->markers.list[view->markers.count++] =
                (struct nor_marker){nor_integer(message, "time_ps"), nor_string(message, "id"),
                                    nor_string(message, "text")};
}

static const json_t *find_in_report(const json_t *report, const char *wanted, const char *file)
{
    json_t *by_name = json_object();
    NOR_FOR_EACH (instance, report, "instances")
        json_object_set(by_name, nor_string(instance, "name"), instance);

    const char *name = find_instance(by_name, wanted, file);
    const json_t *found = name ? json_object_get(by_name, name) : NULL;
    json_decref(by_name);
    return found;
}

static bool use_report(const struct request *request, json_t **report, struct view *view)
{
    *report = nor_cli_read_report(request->report);
    if (!*report)
        return false;
    if (json_object_get(*report, "runs")) {
        nor_cli_error("%s: this report is merged; give that of the run in the dump",
                      request->report);
        return false;
    }
    const json_t *instance =
        find_in_report(*report, view->scope ? view->scope : request->instance, request->report);
    if (!instance)
        return false;
    if (!view->scope)
        view->scope = nor_string(instance, "name");
    if (!view->wrapper)
        view->wrapper = wrapper_of_part(nor_string(instance, "part"));
    add_markers(view, instance, "error");
    add_markers(view, instance, "warning");
    return true;
}

static bool print_view(const struct request *request, struct view view)
{
    bool verilator = request->verilator || without_root(request->instance) != request->instance;
    char *guess = guess_scope(view.scope ? view.scope : request->instance, verilator);

    if (!request->dump)
        view.scope = guess;
    /* The main() of a newer Verilator gives its model no name, so the dump has no root scope. */
    if (!request->dump && request->verilator &&
        without_root(request->instance) == request->instance)
        view.other_scope = without_root(guess);
    if (!view.wrapper)
        view.wrapper = nor_cli_wrapper_named("norsim_tsop48");
    bool shown = can_be_shown(view.scope) && (!view.other_scope || can_be_shown(view.other_scope));
    if (shown)
        nor_cli_print_view(&view);
    free(guess);
    return shown;
}

int nor_cli_gtkw(int argc, char **argv)
{
    struct request request = {0};
    if (!parse(argc, argv, &request))
        return NOR_CLI_TROUBLE;

    struct view view = {.wrapper = request.wrapper,
                        .address_bits = (unsigned)request.address_bits,
                        .markers = {.tick_fs = FS_PER_PS}};
    struct nor_dump_header header = {0};
    json_t *report = NULL;
    bool printed = (!request.dump || use_dump(&request, &header, &view)) &&
                   (!request.report || use_report(&request, &report, &view)) &&
                   print_view(&request, view);
    json_decref(report);
    json_decref(header.instances);
    return printed ? NOR_CLI_OK : NOR_CLI_TROUBLE;
}
