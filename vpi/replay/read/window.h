/*
 * The text of a recording, seen through a window of whole lines. The window always ends with a
 * line end, so a reader can scan for the end of a word or field with no other test.
 */
#ifndef NOR_REPLAY_READ_WINDOW_H
#define NOR_REPLAY_READ_WINDOW_H

#include <sys/types.h>

#include "base/file.h"
#include "base/text.h"

enum {
    NOR_LINE_LIMIT_BYTES = 1 << 20,
    NOR_WINDOW_SLACK_BYTES = 8 /* this many can be loaded from any place in the window */
};

enum nor_packing { NOR_UNPACKED, NOR_PACKED_GZIP, NOR_PACKED_FST, NOR_PACKED_SIGROK };
enum nor_encoding { NOR_TEXT_PLAIN, NOR_TEXT_UTF8_MARKED, NOR_TEXT_UTF16_LE, NOR_TEXT_UTF16_BE };

struct nor_window {
    char *next; /* the reader moves this, and counts `line` */
    char *end;
    uint64_t line;
    bool in_unended_line; /* the window ends with the file's last line, which had no line end */
    bool failed;
    nor_failure failure;

    const char *name;
    enum nor_encoding encoding;
    struct nor_stream *stream;
    char *buffer;
    char *filled; /* the end of the bytes read, which may lie inside a line after `end` */
    bool drained; /* the stream has no more bytes */
    uint64_t read_bytes;
    void (*on_progress)(void *context, const struct nor_window *window); /* or NULL */
    void *context;
};

/* "-" is standard input. Close the window even after a failure. */
bool nor_window_open(struct nor_window *window, const char *path);
void nor_window_close(struct nor_window *window);

/* Starts again, with the text that sigrok-cli makes of a session in this output format. */
bool nor_window_export(struct nor_window *window, const char *format);

/* Adds lines to the window, and may move it. False at the end of the text, or on failure. */
bool nor_window_extend(struct nor_window *window);

/* Records a failure at the present line, unless there is one already, and returns false. */
bool nor_window_fail(struct nor_window *window, const char *format, ...) NOR_PRINTF(2, 3);

/* The same for a fault of the file as a whole. */
bool nor_window_refuse(struct nor_window *window, const char *format, ...) NOR_PRINTF(2, 3);

enum nor_packing nor_stream_packing(const struct nor_stream *stream);

/* How much of the file has been read, or -1 for a pipe. */
int nor_stream_percent(const struct nor_stream *stream);

static inline bool nor_is_line_end(char character)
{
    return character == '\n' || character == '\r';
}

#endif
