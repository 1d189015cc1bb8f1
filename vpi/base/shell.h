/* Lines that a user can paste into a shell, to repeat a run. */
#ifndef NOR_BASE_SHELL_H
#define NOR_BASE_SHELL_H

#include <stdbool.h>
#include <stddef.h>

/* Where a word stands in a line, which decides the signs that need no quotes. */
enum shell_place { SHELL_VALUE, SHELL_PROGRAM, SHELL_ARGUMENT };

/* The room that a word of this length may need once it is quoted, with its NUL. */
static inline size_t nor_shell_room(size_t length)
{
    return 4 * length + sizeof "$''";
}

/* Returns the end of what it has put at `quoted`. */
char *nor_shell_quote(char *quoted, const char *word, enum shell_place place);

/*
 * The line that started this process, after an assignment of the variable if that is set. NULL if
 * the line is very long or is not known, or when out of memory. Free the result.
 */
char *nor_shell_own_line(const char *variable);

#endif
