
#include <inttypes.h>
#include <stdlib.h>

#include "base/text.h"
#include "base/time_units.h"
#include "cli/cli.h"

enum { LINE_COLUMNS = 100, ESCAPE_CHARS_PER_BYTE = 4 };

static char *harmless_copy(const char *text)
{
    size_t size = ESCAPE_CHARS_PER_BYTE * strlen(text) + 1;
    char *copy = nor_allocate(size);
    size_t used = 0;

    *copy = '\0';
    while (*text) {
        uint32_t code_point;
        size_t length = nor_utf8_decode(text, &code_point);
        if (length > 0 && !nor_utf8_is_harmful(code_point))
            used += (size_t)snprintf(copy + used, size - used, "%.*s", (int)length, text);
        else if (length > 1)
            used += (size_t)snprintf(copy + used, size - used, "\\u%04" PRIX32, code_point);
        else
            used += (size_t)snprintf(copy + used, size - used, "\\x%02X", (unsigned char)*text);
        text += length > 0 ? length : 1;
    }
    return copy;
}

char *nor_cli_vformat(const char *format, va_list arguments)
{
    char *raw = nor_vprint_new(format, arguments);
    char *text = harmless_copy(raw);
    free(raw);
    return text;
}

char *nor_cli_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = nor_cli_vformat(format, arguments);
    va_end(arguments);
    return text;
}

void nor_cli_print_line(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *line = nor_cli_vformat(format, arguments);
    va_end(arguments);
    puts(line);
    free(line);
}

void nor_cli_fold(struct nor_cli_folded *folded, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *item = nor_cli_vformat(format, arguments);
    va_end(arguments);

    size_t indent = strlen(folded->label);
    size_t width = nor_cli_characters(item);
    bool fits = folded->column > 0 && folded->column + 1 + width <= LINE_COLUMNS;
    if (fits)
        printf(" %s", item);
    else if (folded->column > 0)
        printf("\n%*s%s", (int)indent, "", item);
    else
        printf("%s%s", folded->label, item);
    folded->column = (fits ? folded->column + 1 : indent) + width;
    free(item);
}

void nor_cli_fold_end(const struct nor_cli_folded *folded)
{
    if (folded->column > 0)
        putchar('\n');
}

void nor_cli_print_folded(const char *label, const char *text)
{
    struct nor_cli_folded folded = {.label = label};
    while (*text) {
        size_t length = strcspn(text, " ");
        nor_cli_fold(&folded, "%.*s", (int)length, text);
        text += length + strspn(text + length, " ");
    }
    nor_cli_fold_end(&folded);
}

size_t nor_cli_characters(const char *utf8)
{
    size_t count = 0;
    for (; *utf8; utf8++)
        count += (*utf8 & 0xC0) != 0x80;
    return count;
}

const char *nor_cli_plural(int64_t count)
{
    return count == 1 ? "" : "s";
}

struct nor_cli_number nor_cli_ns(int64_t time_ps)
{
    struct nor_cli_number number;
    uint64_t magnitude = time_ps < 0 ? 0 - (uint64_t)time_ps : (uint64_t)time_ps;
    snprintf(number.text, sizeof number.text, "%s%" PRIu64 ".%03" PRIu64, time_ps < 0 ? "-" : "",
             magnitude / 1000, magnitude % 1000);
    return number;
}

struct phrase nor_cli_duration(int64_t time_ps)
{
    static const char *const units[] = {"ns", "us", "ms", "s"};
    size_t unit = 0;
    for (; unit < 3 && (time_ps >= NOR_US || time_ps <= -NOR_US); unit++)
        time_ps /= 1000;
    return nor_phrase("%s %s", nor_cli_ns(time_ps).text, units[unit]);
}
