/* Small text files as editors save them, and text that is pasted from a datasheet. */
#ifndef NOR_BASE_ENCODING_H
#define NOR_BASE_ENCODING_H

#include <stddef.h>
#include <stdint.h>

/* The most that nor_text_decode makes of a file of this size. */
static inline size_t nor_decoded_bytes(size_t size)
{
    return size + size / 2;
}

/* Converts UTF-16 with a byte order mark to UTF-8, and copies anything else. Returns the length. */
size_t nor_text_decode(char *text, const uint8_t *bytes, size_t size);

/* Puts ASCII for micro signs, dashes and quotes, and a space for tabs, odd spaces and the mark. */
void nor_text_simplify(char *text);

/* Cuts the next line out of `*rest`, whether it ends in LF, CRLF or CR. */
char *nor_text_next_line(char **rest);

/*
 * Cuts the comment off a simplified line, and returns it or NULL. Names such as WP# hold a #, so
 * only one at the start of a word begins a comment.
 */
char *nor_text_cut_comment(char *line);

#endif
