/* Text in XML and HTML. Whatever a report holds goes through here, and so stays text. */
#include "cli/report/report.h"

#include <stdlib.h>

static void print_escaped(const char *format, va_list arguments) NOR_PRINTF(1, 0);

static void print_escaped(const char *format, va_list arguments)
{
    static const char special[] = "&<>\"";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
    char *harmless = nor_cli_vformat(format, arguments);

    for (const char *next = harmless; *next; next++) {
        const char *found = strchr(special, *next);
        if (found)
            fputs(entities[found - special], stdout);
        else
            putchar(*next);
    }
    free(harmless);
}

void nor_markup_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_escaped(format, arguments);
    va_end(arguments);
}

void nor_markup_attribute(const char *name, const char *value)
{
    printf(" %s=\"", name);
    nor_markup_text("%s", value);
    putchar('"');
}

void nor_markup_element(const char *tag, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    printf("<%s>", tag);
    print_escaped(format, arguments);
    printf("</%.*s>", (int)strcspn(tag, " "), tag);
    va_end(arguments);
}
