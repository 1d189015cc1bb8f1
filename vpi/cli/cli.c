#define _XOPEN_SOURCE 700

#include "cli/cli.h"

#include <stdlib.h>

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

/* The program is PREFIX/bin/norsim, in build/ as in an installed tree. */
char *nor_cli_prefix(void)
{
    char *path = realpath("/proc/self/exe", NULL);
    for (int level = 0; level < 2 && path && strrchr(path, '/'); level++)
        *strrchr(path, '/') = '\0';
    return path;
}
