#include "cli/cli.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/system.h"
#include "parts/load.h"

static void print_cause(const char *format, va_list arguments)
{
    char *cause = nor_cli_vformat(format, arguments);
    fprintf(stderr, "norsim: %s", cause);
    free(cause);
}

int nor_cli_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_cause(format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    return NOR_CLI_TROUBLE;
}

int nor_cli_usage_error(const char *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_cause(format, arguments);
    va_end(arguments);
    fprintf(stderr, "; see `norsim %s --help`\n", command);
    return NOR_CLI_TROUBLE;
}

int nor_cli_next_option(int argc, char **argv, const struct option *options)
{
    int option = getopt_long(argc, argv, ":", options, NULL);

    if (option == ':')
        nor_cli_usage_error(argv[0], "%s needs a value", argv[optind - 1]);
    else if (option == '?' && optopt > ' ')
        nor_cli_usage_error(argv[0], "unknown option '-%c'", optopt);
    else if (option == '?')
        nor_cli_usage_error(argv[0], "unknown option '%s'", argv[optind - 1]);
    else
        return option;
    return '?';
}

bool nor_cli_add_setting(const char *command, char **options, const char *setting)
{
    const char *equals = strchr(setting, '=');
    if (!equals || strchr(setting, '"') || strcspn(setting, " ") < (size_t)(equals - setting)) {
        nor_cli_usage_error(command, "--set needs one KEY=VALUE without quotes, not '%s'", setting);
        return false;
    }
    const char *quote = strpbrk(equals, " \t\n") ? "\"" : "";
    char *longer = nor_print_new("%s %.*s=%s%s%s", *options, (int)(equals - setting), setting,
                                 quote, equals + 1, quote);
    free(*options);
    *options = longer;
    return true;
}

/* The program is PREFIX/bin/norsim, in build/ as in an installed tree. */
char *nor_cli_prefix(void)
{
    char *path = nor_system_program_path();
    for (int level = 0; level < 2 && path && strrchr(path, '/'); level++)
        *strrchr(path, '/') = '\0';
    return path;
}

static void print_mistake(void *context, const char *text)
{
    (void)context;
    nor_cli_error("%s", text);
}

struct part *nor_cli_load_part(const char *request)
{
    struct part_mistakes mistakes = {.report = print_mistake};
    struct part *part = nor_part_load_or_advise(request, &mistakes);
    if (mistakes.out_of_memory)
        nor_cli_error("out of memory");
    else if (mistakes.count > NOR_PART_MISTAKES_SHOWN)
        nor_cli_error("and %u more", mistakes.count - NOR_PART_MISTAKES_SHOWN);
    return part;
}

static bool is_verilog_keyword(const char *name)
{
    static const char keywords[] =
        " always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config "
        "deassign default defparam design disable edge else end endcase endconfig endfunction "
        "endgenerate endmodule endprimitive endspecify endtable endtask event for force forever "
        "fork function generate genvar highz0 highz1 if ifnone incdir include initial inout input "
        "instance integer join large liblist library localparam macromodule medium module nand "
        "negedge nmos nor noshowcancelled not notif0 notif1 or output parameter pmos posedge "
        "primitive pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real "
        "realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled "
        "signed small specify specparam strong0 strong1 supply0 supply1 table task time tran "
        "tranif0 tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire vectored wait wand "
        "weak0 weak1 while wire wor xnor xor ";
    return strstr(keywords, nor_phrase(" %s ", name).text) != NULL;
}

bool nor_cli_check_module_name(const char *name)
{
    enum { LONGEST = 100 };
    bool is_identifier = isalpha((unsigned char)*name) && strlen(name) <= LONGEST;
    for (const char *letter = name; *letter; letter++)
        is_identifier &= isalnum((unsigned char)*letter) || *letter == '_';
    if (!is_identifier)
        return !nor_cli_error("the module cannot be called '%s'; give --name a letter and then "
                              "letters, digits or _, up to %d in all",
                              name, LONGEST);
    return !is_verilog_keyword(name) ||
           !nor_cli_error("the module cannot be called '%s', which is a keyword of Verilog", name);
}
