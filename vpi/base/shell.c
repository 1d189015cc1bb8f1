#include "base/shell.h"

#include "base/system.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_LINE_BYTES = 8192 };

static bool is_plain(const char *word, enum shell_place place)
{
    static const char *const signs[] = {
        [SHELL_VALUE] = "", [SHELL_PROGRAM] = "+-_./", [SHELL_ARGUMENT] = "+-_./=,:@%"};
    for (const char *at = word; *at; at++)
        if ((nor_lower(*at) < 'a' || nor_lower(*at) > 'z') && nor_digit_value(*at) > 9 &&
            !strchr(signs[place], *at))
            return false;
    return *word;
}

/* A word that could act on a terminal takes the form $'...', in which it can be spelled out. */
char *nor_shell_quote(char *quoted, const char *word, enum shell_place place)
{
    bool is_spelled_out = !nor_utf8_is_harmless(word);
    const char *quote = is_plain(word, place) ? "" : "'";
    const char *end = quoted + nor_shell_room(strlen(word));
    quoted += snprintf(quoted, (size_t)(end - quoted), "%s%s", is_spelled_out ? "$" : "", quote);
    for (; *word; word++) {
        unsigned char byte = (unsigned char)*word;
        if (is_spelled_out && (byte < ' ' || byte > '~' || byte == '\\' || byte == '\''))
            quoted += snprintf(quoted, (size_t)(end - quoted), "\\%03o", byte);
        else if (byte == '\'')
            quoted += snprintf(quoted, (size_t)(end - quoted), "'\\''");
        else
            *quoted++ = *word;
    }
    return quoted + snprintf(quoted, (size_t)(end - quoted), "%s", quote);
}

char *nor_shell_own_line(const char *variable)
{
    char words[LONGEST_LINE_BYTES];
    size_t bytes = nor_system_arguments(words, sizeof words);
    const char *value = getenv(variable);
    /* A word needs no more room for its quotes and its space than its NUL is given here. */
    size_t room =
        strlen(variable) + nor_shell_room(value ? strlen(value) : 0) + nor_shell_room(bytes) + 2;
    char *line = bytes ? malloc(room) : NULL;
    char *end = line;
    if (line && value && *value) {
        end += snprintf(line, room, "%s=", variable);
        end = nor_shell_quote(end, value, SHELL_VALUE);
    }
    for (const char *word = words; line && word < words + bytes; word += strlen(word) + 1) {
        if (end > line)
            *end++ = ' ';
        end = nor_shell_quote(end, word, word == words ? SHELL_PROGRAM : SHELL_ARGUMENT);
    }
    return line;
}
