/*
 * Splits a part file into keys, values and section headings. It accepts a file as editors save it
 * (with a byte order mark, in UTF-16, with any line ends or tabs), and text that is pasted from a
 * datasheet (micro signs, dashes, no-break spaces). The later stages see plain ASCII for all these.
 */
#include "parts/internal.h"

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

bool nor_source_fail(const struct part_source *source, uint32_t line, const char *format, ...)
{
    char cause[NOR_FAILURE_BYTES];
    nor_failure failure;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    nor_fail(&failure, source->path, line, "%s", cause);
    report(source, &failure);
    return false;
}

bool nor_source_out_of_memory(const struct part_source *source)
{
    source->mistakes->count++;
    source->mistakes->out_of_memory = true;
    return false;
}

static const char *skip_marks(const char *text)
{
    while (*text == ' ' || *text == '_' || *text == '-' || *text == '(' || *text == ')' ||
           *text == '/')
        text++;
    return text;
}

bool nor_same_key(const char *a, const char *b)
{
    for (;; a++, b++) {
        a = skip_marks(a);
        b = skip_marks(b);
        if (nor_lower(*a) != nor_lower(*b))
            return false;
        if (!*a)
            return true;
    }
}

/* ---- Encodings ---- */

/* Converts to UTF-8, and returns the length. `text` needs three bytes for each 16-bit unit. */
static size_t decode_utf16(char *text, const uint8_t *bytes, size_t size, bool big_endian)
{
    size_t length = 0;
    for (size_t at = 0; at + 1 < size; at += 2) {
        unsigned unit = (unsigned)bytes[at + !big_endian] << 8 | bytes[at + big_endian];
        if (unit >= 0x800) {
            text[length++] = (char)(0xE0 | unit >> 12);
            text[length++] = (char)(0x80 | (unit >> 6 & 0x3F));
        } else if (unit >= 0x80) {
            text[length++] = (char)(0xC0 | unit >> 6);
        }
        text[length++] = (char)(unit < 0x80 ? unit : 0x80 | (unit & 0x3F));
    }
    return length;
}

static size_t decode(char *text, const uint8_t *bytes, size_t size)
{
    bool little_endian = size >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE;
    bool big_endian = size >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF;
    if (little_endian || big_endian)
        return decode_utf16(text, bytes, size, big_endian);
    memcpy(text, bytes, size);
    return size;
}

/* The ASCII character that replaces this one, or 0 if there is none. */
static char ascii_for(uint32_t code_point)
{
    static const struct {
        uint32_t code_point;
        char ascii;
    } look_alikes[] = {
        {0x00A0, ' '}, {0x2009, ' '}, {0x202F, ' '}, {0x3000, ' '}, {0x200B, ' '}, {0xFEFF, ' '},
        {0x00B5, 'u'}, {0x03BC, 'u'}, {0x00D7, 'x'}, {0x2010, '-'}, {0x2011, '-'}, {0x2013, '-'},
        {0x2014, '-'}, {0x2212, '-'}, {0x201C, '"'}, {0x201D, '"'},
    };
    if (code_point == '\t' || code_point == '\f' || code_point == '\x1A')
        return ' ';
    if (code_point < 0x80)
        return (char)code_point;
    for (size_t i = 0; i < sizeof look_alikes / sizeof *look_alikes; i++)
        if (look_alikes[i].code_point == code_point)
            return look_alikes[i].ascii;
    return 0;
}

static void simplify(char *text)
{
    char *to = text;
    while (*text) {
        uint32_t code_point = (unsigned char)*text;
        size_t length = code_point < 0x80 ? 1 : nor_utf8_decode(text, &code_point);
        if (length == 0) { /* a byte that is not UTF-8 is taken as Latin-1 */
            code_point = (unsigned char)*text;
            length = 1;
        }
        char ascii = ascii_for(code_point);
        if (ascii) {
            *to++ = ascii;
        } else {
            memmove(to, text, length);
            to += length;
        }
        text += length;
    }
    *to = '\0';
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
    simplify(text);
    text = trim(text);
    /* A path after `like` must keep its exact characters, or it would name another file. */
    if (value && !(nor_same_key(text, "like") && strchr(value, '.')))
        simplify(value);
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
    source->text = malloc(size + size / 2 + 1);
    if (!source->text)
        return nor_source_out_of_memory(source);
    size_t length = decode(source->text, bytes, size);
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
