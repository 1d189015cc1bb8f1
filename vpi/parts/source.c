/*
 * Splits a part file into keys, values and section headings. It accepts a file as editors save it
 * (with a byte order mark, in UTF-16, with any line ends or tabs), and text that is pasted from a
 * datasheet (micro signs, dashes, no-break spaces). The later stages see plain ASCII for all these.
 */
#include "parts/internal.h"

#include "base/encoding.h"
#include "base/file.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static void report(const struct part_source *source, nor_failure *failure)
{
    struct part_mistakes *mistakes = source->mistakes;
    nor_utf8_flatten(failure->text);
    if (mistakes->count++ < NOR_PART_MISTAKES_SHOWN && mistakes->report)
        mistakes->report(mistakes->context, failure->text);
}

NOR_PRINTF(3, 0)
static nor_failure at_line(const struct part_source *source, uint32_t line, const char *format,
                           va_list arguments)
{
    char cause[NOR_FAILURE_BYTES];
    nor_failure failure;
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    nor_fail(&failure, source->path, line, "%s", cause);
    return failure;
}

bool nor_source_fail(const struct part_source *source, uint32_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    nor_failure failure = at_line(source, line, format, arguments);
    va_end(arguments);
    report(source, &failure);
    return false;
}

void nor_source_doubt(const struct part_source *source, uint32_t line, const char *format, ...)
{
    const struct part_mistakes *mistakes = source->mistakes;
    if (!mistakes->doubt)
        return;
    va_list arguments;
    va_start(arguments, format);
    nor_failure failure = at_line(source, line, format, arguments);
    va_end(arguments);
    nor_utf8_flatten(failure.text);
    mistakes->doubt(mistakes->context, failure.text);
}

bool nor_source_out_of_memory(const struct part_source *source)
{
    source->mistakes->count++;
    source->mistakes->out_of_memory = true;
    return false;
}

bool nor_same_key(const char *a, const char *b)
{
    for (;; a++, b++) {
        a = nor_skip_key_marks(a);
        b = nor_skip_key_marks(b);
        if (nor_lower(*a) != nor_lower(*b))
            return false;
        if (!*a)
            return true;
    }
}

/* ---- Lines ---- */

static char *trim(char *text)
{
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        length--;
    text[length] = '\0';
    return text;
}

static char *unquote(char *text)
{
    size_t length = strlen(text);
    if (length < 2 || text[0] != '"' || strchr(text + 1, '"') != text + length - 1)
        return text;
    text[length - 1] = '\0';
    return text + 1;
}

static void cut_comment(char *text)
{
    for (bool quoted = false; *text && (quoted || *text != '#'); text++)
        quoted ^= *text == '"';
    *text = '\0';
}

static void add_heading(struct part_source *source, uint32_t number, char *text)
{
    size_t length = strlen(text);
    if (text[length - 1] != ']') {
        nor_source_fail(source, number, "a section's heading ends with ]");
        return;
    }
    text[length - 1] = '\0';
    source->lines[source->line_count++] = (struct part_line){number, NULL, trim(text + 1)};
}

static void add_line(struct part_source *source, uint32_t number, char *text)
{
    cut_comment(text);
    char *value = strchr(text, '=');
    if (value)
        *value++ = '\0';
    nor_text_simplify(text);
    text = trim(text);
    /* A path after `like` must keep its exact characters, or it would name another file. */
    if (value && !(nor_same_key(text, "like") && strchr(value, '.')))
        nor_text_simplify(value);
    if (value)
        value = unquote(trim(value));

    if (*text == '[' && !value)
        add_heading(source, number, text);
    else if (*text && value && *value)
        source->lines[source->line_count++] = (struct part_line){number, text, value};
    else if (*text && value)
        nor_source_fail(source, number, "%.60s has no value; to take a key away, write `none`",
                        text);
    else if (*text || value)
        nor_source_fail(source, number,
                        "'%.60s' is not `key = value`, a [section] or a comment after #",
                        *text ? text : "=");
}

static void cut_lines(struct part_source *source)
{
    char *line = source->text;
    for (uint32_t number = 1; *line; number++) {
        char *end = line + strcspn(line, "\r\n");
        char *next = end + (end[0] == '\r' && end[1] == '\n' ? 2 : *end != '\0');
        *end = '\0';
        add_line(source, number, line);
        line = next;
    }
}

bool nor_source_open_text(struct part_source *source, const char *path, const uint8_t *bytes,
                          size_t size, struct part_mistakes *mistakes)
{
    unsigned mistakes_before = mistakes->count;
    *source = (struct part_source){.path = path, .mistakes = mistakes};
    source->text = malloc(nor_decoded_bytes(size) + 1);
    if (!source->text)
        return nor_source_out_of_memory(source);
    size_t length = nor_text_decode(source->text, bytes, size);
    source->text[length] = '\0';
    if (strlen(source->text) < length)
        return nor_source_fail(source, 0, "holds a zero byte, so it is not a text file");

    size_t most_lines = 1;
    for (const char *end = source->text; (end = strpbrk(end, "\r\n")) != NULL; end++)
        most_lines++;
    source->lines = malloc(most_lines * sizeof *source->lines);
    if (!source->lines)
        return nor_source_out_of_memory(source);
    cut_lines(source);
    return mistakes->count == mistakes_before;
}

static bool read_stream(struct part_source *source, FILE *stream, uint32_t size)
{
    if (size > NOR_PART_FILE_LIMIT_BYTES)
        return nor_source_fail(source, 0, "is larger than the %d KiB that a part file may have",
                               NOR_PART_FILE_LIMIT_BYTES / 1024);
    uint8_t *bytes = malloc(size + 1);
    if (!bytes)
        return nor_source_out_of_memory(source);
    bool good = fread(bytes, 1, size, stream) == size
                    ? nor_source_open_text(source, source->path, bytes, size, source->mistakes)
                    : nor_source_fail(source, 0, "cannot be read to its end");
    free(bytes);
    return good;
}

bool nor_source_open_file(struct part_source *source, const char *path,
                          struct part_mistakes *mistakes)
{
    nor_failure failure;
    uint32_t size = 0;
    *source = (struct part_source){.path = path, .mistakes = mistakes};
    if (mistakes->on_file)
        mistakes->on_file(mistakes->context, path);
    FILE *stream = nor_input_open(path, &size, &failure);
    if (!stream) {
        report(source, &failure);
        return false;
    }
    bool good = read_stream(source, stream, size);
    fclose(stream);
    return good;
}

void nor_source_close(struct part_source *source)
{
    free(source->text);
    free(source->lines);
    source->text = NULL;
    source->lines = NULL;
}
