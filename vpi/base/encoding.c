#include "base/encoding.h"

#include "base/text.h"

#include <string.h>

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

size_t nor_text_decode(char *text, const uint8_t *bytes, size_t size)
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

void nor_text_simplify(char *text)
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

char *nor_text_next_line(char **rest)
{
    char *line = *rest, *end = line + strcspn(line, "\r\n");
    *rest = end + (end[0] == '\r' && end[1] == '\n' ? 2 : *end != '\0');
    *end = '\0';
    return line;
}

char *nor_text_cut_comment(char *line)
{
    for (char *mark = line; (mark = strchr(mark, '#')) != NULL; mark++) {
        if (mark == line || mark[-1] == ' ') {
            *mark = '\0';
            return mark + 1;
        }
    }
    return NULL;
}
