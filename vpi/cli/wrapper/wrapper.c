/* `norsim wrapper`: a module with one port for each pin, from a pin table. */
#include <ctype.h>
#include <stdlib.h>

#include "base/file.h"
#include "cli/cli.h"
#include "cli/wrapper/pin_table.h"

#define OUR_PREFIX "norsim_"

enum { PART = 1, NAME, BLANK, BUILT_IN };
enum { TABLE_LIMIT_BYTES = 1 << 20 };

typedef void printer(const struct pin_table *table, const char *module);

struct request {
    const char *path; /* NULL with --blank */
    const char *part;
    const char *module;
    const char *form; /* of --built-in */
};

/* ---- What is printed ---- */

static void print_own(const struct pin_table *table, const char *module)
{
    nor_pin_table_print_verilog(table, module, false, stdout);
}

static void print_built_in(const struct pin_table *table, const char *module)
{
    nor_pin_table_print_verilog(table, module, true, stdout);
}

/*
 * The pinout in Markdown, with a row for each side of the package or each row of balls. The table
 * in docs/pinouts.md takes its module and description.
 */
static void print_manual(const struct pin_table *table, const char *module)
{
    const struct pin *const end = table->pins + table->count;

    printf("## `%s`\n\n%s\n| pins | signals |\n|---|---|\n", module, table->description);
    for (const struct pin *first = table->pins, *last; first < end; first = last + 1) {
        for (last = first; last + 1 < end; last++)
            if (last[1].row != last->row || last[1].number != last->number + 1 ||
                (!last->row && last->number == table->count / 2))
                break;
        printf("| %s\u2013%s |", first->port + !first->row, last->port + !last->row);
        for (const struct pin *pin = first; pin <= last; pin++)
            printf(" %s", pin->name);
        puts(" |");
    }
}

/* A row of the table of wrappers in vpi/cli/view.c. */
static void print_view(const struct pin_table *table, const char *module)
{
    const struct pin *ready = nor_pin_table_find(table, ROLE_READY, 0);

    printf("{\"%s\", %u, \"%s\", \"VCC", module, table->address_bits,
           table->pins[table->count - 1].port);
    for (enum pin_role role = 0; role < ROLE_ADDRESS; role++)
        if (nor_pin_table_find(table, role, 0))
            printf(" %s", nor_pin_table_find(table, role, 0)->signal->net);
    if (table->is_multiplexed)
        printf(" A[%u:%d] ADQ[15:0]", table->address_bits - 1, SHARED_LINES);
    else
        printf(" A DQ[%u:0]", table->data_bits - 1);
    printf("%s%s\"},\n", ready ? " " : "", ready ? ready->signal->net : "");
}

/* ---- The command ---- */

/* NULL if there is no such form. */
static printer *built_in_form(const char *form)
{
    if (strcmp(form, "verilog") == 0)
        return print_built_in;
    if (strcmp(form, "manual") == 0)
        return print_manual;
    return strcmp(form, "view") == 0 ? print_view : NULL;
}

static bool parse(int argc, char **argv, struct request *request)
{
    static const struct option options[] = {
        {"part", required_argument, NULL, PART},
        {"name", required_argument, NULL, NAME},
        {"blank", required_argument, NULL, BLANK},
        {"built-in", required_argument, NULL, BUILT_IN},
        {0},
    };
    bool wants_blank = false;
    for (int option; (option = nor_cli_next_option(argc, argv, options)) != -1;) {
        if (option == '?')
            return false;
        if ((option == PART || option == BLANK) && request->part)
            return !nor_cli_usage_error(argv[0], "give one part, with --part or with --blank");
        *(option == NAME       ? &request->module
          : option == BUILT_IN ? &request->form
                               : &request->part) = optarg;
        wants_blank |= option == BLANK;
    }
    if (request->form && !built_in_form(request->form))
        return !nor_cli_usage_error(argv[0], "--built-in is verilog, manual or view, not '%s'",
                                    request->form);
    if (!wants_blank && optind == argc)
        return !nor_cli_usage_error(argv[0], "no pin table given");
    if (!wants_blank)
        request->path = argv[optind++];
    if (request->module && (wants_blank || request->form))
        return !nor_cli_usage_error(argv[0], "--name goes with neither --blank nor --built-in");
    return optind == argc ||
           !nor_cli_usage_error(argv[0], "unexpected argument '%s'", argv[optind]);
}

/* "boards/rev B.pins" gives rev_B_pins. */
static struct phrase module_after_file(const char *path, bool is_built_in)
{
    const char *file = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    size_t length = strrchr(file, '.') ? (size_t)(strrchr(file, '.') - file) : strlen(file);
    const char *prefix = is_built_in ? OUR_PREFIX : isalpha((unsigned char)*file) ? "" : "flash_";
    struct phrase module = nor_phrase("%s%.*s_pins", prefix, (int)length, file);
    for (char *letter = module.text; *letter; letter++)
        *letter = isalnum((unsigned char)*letter) ? *letter : '_';
    return module;
}

static bool is_good_module_name(const char *module)
{
    if (!nor_cli_check_module_name(module))
        return false;
    return strncmp(module, OUR_PREFIX, strlen(OUR_PREFIX)) != 0 ||
           !nor_cli_error("names that start with " OUR_PREFIX " are kept for the built-in "
                          "modules; give --name another than '%s'",
                          module);
}

static void print_mistake(const char *mistake)
{
    nor_cli_error("%s", mistake);
}

static bool read_file(struct pin_table *table)
{
    nor_failure failure;
    uint32_t size = 0;
    FILE *file = nor_input_open_up_to(table->path, TABLE_LIMIT_BYTES, &size, &failure);
    if (!file)
        return !nor_cli_error("%s", failure.text);
    uint8_t *bytes = nor_allocate(size + 1);
    bool good = fread(bytes, 1, size, file) == size
                    ? nor_pin_table_read(table, bytes, size)
                    : nor_pin_table_refuse(table, 0, "it cannot be read to its end");
    free(bytes);
    fclose(file);
    return good;
}

/* `part` may be NULL. */
static bool convert(const struct request *request, const struct part *part)
{
    struct pin_table table = {.path = request->path, .report = print_mistake};
    if (!read_file(&table) || (part && !nor_pin_table_check(&table, part))) {
        if (table.mistakes > PIN_MISTAKES_SHOWN)
            nor_cli_error("and %u more", table.mistakes - PIN_MISTAKES_SHOWN);
        return false;
    }
    struct phrase after_file = module_after_file(request->path, request->form);
    const char *module = request->module ? request->module : after_file.text;
    if (!request->form && !is_good_module_name(module))
        return false;
    printer *print = request->form ? built_in_form(request->form) : NULL;
    (print ? print : print_own)(&table, module);
    return true;
}

int nor_cli_wrapper(int argc, char **argv)
{
    struct request request = {0};
    if (!parse(argc, argv, &request))
        return NOR_CLI_TROUBLE;
    struct part *part = request.part ? nor_cli_load_part(request.part) : NULL;
    bool good = part || !request.part;
    if (good && request.path)
        good = convert(&request, part);
    else if (part)
        nor_pin_table_print_blank(part, stdout);
    nor_part_free(part);
    return good ? NOR_CLI_OK : NOR_CLI_TROUBLE;
}
