/* Reads a stream in chunks, and keeps the window's end at the end of the last whole line. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "replay/read/read.h"

enum {
    CHUNK_BYTES = 1 << 17, /* small enough to stay in the cache */
    BUFFER_BYTES = NOR_LINE_LIMIT_BYTES + CHUNK_BYTES + 1 + NOR_WINDOW_SLACK_BYTES
};

static void keep_failure(struct nor_window *window, bool with_line, const char *format,
                         va_list arguments)
{
    char cause[NOR_FAILURE_BYTES];
    if (window->failed)
        return;
    window->failed = true;
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    nor_fail(&window->failure, window->name,
             with_line && window->line <= UINT32_MAX ? (uint32_t)window->line : 0, "%s", cause);
}

bool nor_window_fail(struct nor_window *window, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    keep_failure(window, true, format, arguments);
    va_end(arguments);
    return false;
}

bool nor_window_refuse(struct nor_window *window, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    keep_failure(window, false, format, arguments);
    va_end(arguments);
    return false;
}

/* Returns the length of the mark. */
static size_t take_byte_order_mark(struct nor_window *window, const char *bytes, size_t count)
{
    static const char *const marks[] = {[NOR_TEXT_UTF8_MARKED] = "\xEF\xBB\xBF",
                                        [NOR_TEXT_UTF16_LE] = "\xFF\xFE",
                                        [NOR_TEXT_UTF16_BE] = "\xFE\xFF"};
    for (int encoding = NOR_TEXT_UTF8_MARKED; encoding <= NOR_TEXT_UTF16_BE; encoding++) {
        size_t length = strlen(marks[encoding]);
        if (count >= length && memcmp(bytes, marks[encoding], length) == 0) {
            window->encoding = encoding;
            return length;
        }
    }
    return 0;
}

/* Converts UTF-16 to ASCII. Other characters occur only in names and comments, and become '?'. */
static size_t narrow_to_ascii(char *bytes, size_t count, enum nor_encoding encoding)
{
    size_t low = encoding == NOR_TEXT_UTF16_LE ? 0 : 1;
    for (size_t i = 0; i < count / 2; i++) {
        char character = bytes[2 * i + low];
        bool is_ascii = bytes[2 * i + 1 - low] == 0 && !(character & 0x80);
        bytes[i] = (char)(is_ascii ? character : '?');
    }
    return count / 2;
}

static bool read_chunk(struct nor_window *window)
{
    char *bytes = window->filled;
    ssize_t got = nor_stream_read(window->stream, bytes, CHUNK_BYTES, &window->failure);
    window->failed = got < 0;
    if (window->failed)
        return false;

    size_t count = (size_t)got;
    window->drained = count < CHUNK_BYTES;
    if (window->read_bytes == 0) {
        const char *advice = nor_foreign_file_advice(bytes, count);
        if (advice)
            return nor_window_refuse(window, "%s", advice);
        size_t mark = take_byte_order_mark(window, bytes, count);
        count -= mark;
        memmove(bytes, bytes + mark, count);
    }
    window->read_bytes += (size_t)got;
    if (window->encoding >= NOR_TEXT_UTF16_LE)
        count = narrow_to_ascii(bytes, count, window->encoding);
    window->filled += count;
    if (window->on_progress)
        window->on_progress(window->context, window);
    return true;
}

static void drop_used_text(struct nor_window *window)
{
    size_t used = (size_t)(window->next - window->buffer);
    memmove(window->buffer, window->next, (size_t)(window->filled - window->next));
    window->next -= used;
    window->end -= used;
    window->filled -= used;
}

/* Returns `from` if no line ends after it. A CR at the very end may be the first half of a CRLF. */
static char *after_last_line(const struct nor_window *window, char *from)
{
    char *end = window->filled;
    if (end > from && end[-1] == '\r' && !window->drained)
        end--;
    while (end > from && !nor_is_line_end(end[-1]))
        end--;
    return end;
}

bool nor_window_extend(struct nor_window *window)
{
    if (window->failed)
        return false;
    drop_used_text(window);
    while (!window->drained) {
        if (window->filled - window->buffer > NOR_LINE_LIMIT_BYTES)
            return nor_window_fail(window, "a line is longer than %d bytes", NOR_LINE_LIMIT_BYTES);
        char *searched = window->filled > window->end ? window->filled - 1 : window->end;
        if (!read_chunk(window))
            return false;
        char *end = after_last_line(window, searched);
        if (end > searched) {
            window->end = end;
            return true;
        }
    }
    if (window->filled == window->end)
        return false;
    *window->filled++ = '\n';
    window->end = window->filled;
    window->in_unended_line = true;
    return true;
}

bool nor_window_open(struct nor_window *window, const char *path)
{
    char *buffer = nor_allocate_zeroed(BUFFER_BYTES, 1);
    *window = (struct nor_window){.next = buffer,
                                  .end = buffer,
                                  .line = 1,
                                  .name = strcmp(path, "-") == 0 ? "standard input" : path,
                                  .buffer = buffer,
                                  .filled = buffer};
    window->stream = nor_stream_open(path, window->name, &window->failure);
    window->failed = !window->stream;
    return nor_window_extend(window) || nor_window_refuse(window, "it is empty");
}

bool nor_window_export(struct nor_window *window, const char *format)
{
    window->next = window->end = window->filled = window->buffer;
    window->line = 1;
    window->drained = window->in_unended_line = false;
    window->failed = !nor_stream_export(window->stream, format, &window->failure);
    return nor_window_extend(window);
}

void nor_window_close(struct nor_window *window)
{
    nor_stream_close(window->stream);
    free(window->buffer);
}
