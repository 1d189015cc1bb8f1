#include "cli/cli.h"

#include <assert.h>
#include <stdlib.h>

enum { MAX_COLUMNS = 10, GAP = 2 };

struct nor_table nor_table_open(const char *alignment, const char *const *headings)
{
    struct nor_table table = {alignment, json_array()};
    assert(strlen(alignment) <= MAX_COLUMNS);
    for (size_t column = 0; alignment[column]; column++)
        nor_table_add(&table, "%s", headings[column]);
    return table;
}

void nor_table_add(struct nor_table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = nor_cli_vformat(format, arguments);
    va_end(arguments);
    json_array_append_new(table->cells, json_string(text));
    free(text);
}

static const char *cell(const struct nor_table *table, size_t index)
{
    return json_string_value(json_array_get(table->cells, index));
}

static void print_row(const struct nor_table *table, size_t first, const int *widths, int indent)
{
    /* Spaces wait for the next text, so that no line ends in them. */
    int spaces = indent;
    for (size_t column = 0; table->alignment[column]; column++) {
        const char *text = cell(table, first + column);
        int padding = widths[column] - (int)nor_cli_characters(text);
        int before = table->alignment[column] == 'r' ? padding : 0;
        if (*text) {
            printf("%*s%s", spaces + before, "", text);
            spaces = padding - before + GAP;
        } else {
            spaces += padding + GAP;
        }
    }
    putchar('\n');
}

void nor_table_print(struct nor_table *table, int indent)
{
    size_t columns = strlen(table->alignment);
    size_t cells = json_array_size(table->cells);
    int widths[MAX_COLUMNS] = {0};

    for (size_t i = 0; i < cells; i++) {
        int width = (int)nor_cli_characters(cell(table, i));
        if (width > widths[i % columns])
            widths[i % columns] = width;
    }
    for (size_t first = 0; first < cells; first += columns)
        print_row(table, first, widths, indent);
    json_decref(table->cells);
}

/* Backticks keep their meaning; inside them only the column separator needs an escape. */
static void print_markdown_cell(const char *text)
{
    bool in_code = false;
    fputs("| ", stdout);
    for (; *text; text++) {
        in_code ^= *text == '`';
        if (*text == '|' || (!in_code && strchr("\\*<", *text)))
            putchar('\\');
        putchar(*text);
    }
    putchar(' ');
}

void nor_table_print_markdown(struct nor_table *table)
{
    size_t columns = strlen(table->alignment);

    for (size_t first = 0; first < json_array_size(table->cells); first += columns) {
        for (size_t column = 0; column < columns; column++)
            print_markdown_cell(cell(table, first + column));
        puts("|");
        if (first > 0)
            continue;
        for (size_t column = 0; column < columns; column++)
            fputs(table->alignment[column] == 'r' ? "|--:" : "|---", stdout);
        puts("|");
    }
    json_decref(table->cells);
}
