/* The arguments of --require: a name, or a file of names as any editor may have saved it. */
#include <errno.h>
#include <stdlib.h>

#include "base/encoding.h"
#include "cli/cli.h"

enum { FILE_LIMIT_BYTES = 1 << 20 };

/* Leaves one space between words, and none at the ends or beside a colon. */
static void tidy(char *name)
{
    char *to = name;
    nor_text_simplify(name);
    for (const char *from = name; *from; from++) {
        bool is_spare = *from == ' ' && (to == name || to[-1] == ':' || strchr(" :", from[1]));
        if (!is_spare)
            *to++ = *from;
    }
    *to = '\0';
}

/* A name that is copied from a command line may keep its quotes. */
static char *unquote(char *name)
{
    size_t length = strlen(name);
    if (length < 3 || !strchr("\"'", name[0]) || name[length - 1] != name[0])
        return name;
    name[length - 1] = '\0';
    return name + 1;
}

/* False if the text holds no name. */
static bool add_goal(json_t *goals, char *text, const char *place)
{
    tidy(text);
    if (!*text)
        return false;
    char *name = nor_cli_format("%s", unquote(text));
    json_object_set_new(goals, name, json_string(place));
    free(name);
    return true;
}

static bool add_lines(json_t *goals, char *text, const char *path)
{
    bool has_name = false;
    for (unsigned number = 1; *text; number++) {
        char *line = nor_text_next_line(&text);
        char *place = nor_cli_format("%s:%u", path, number);
        nor_text_simplify(line);
        nor_text_cut_comment(line);
        has_name |= add_goal(goals, line, place);
        free(place);
    }
    return has_name || !nor_cli_error("%s: it lists no name, so nothing would be required", path);
}

static bool add_bytes(json_t *goals, const uint8_t *bytes, size_t size, const char *path)
{
    char *text = nor_allocate_zeroed(nor_decoded_bytes(size) + 1, 1);
    size_t length = nor_text_decode(text, bytes, size);
    bool good = strlen(text) == length
                    ? add_lines(goals, text, path)
                    : !nor_cli_error("%s: it holds a zero byte; save it as UTF-8 text", path);
    free(text);
    return good;
}

/* It may be a pipe. */
static bool add_file(json_t *goals, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return !nor_cli_error("%s: cannot open the list of names: %s", path, strerror(errno));
    uint8_t *bytes = nor_allocate(FILE_LIMIT_BYTES + 1);
    size_t size = fread(bytes, 1, FILE_LIMIT_BYTES + 1, file);
    bool good = false;

    if (ferror(file))
        nor_cli_error("%s: cannot read the list of names: %s", path, strerror(errno));
    else if (size > FILE_LIMIT_BYTES)
        nor_cli_error("%s: it is too large for a list of names", path);
    else
        good = add_bytes(goals, bytes, size, path);
    fclose(file);
    free(bytes);
    return good;
}

bool nor_cli_read_goals(json_t *goals, const char *argument)
{
    if (argument[0] == '@' && argument[1])
        return add_file(goals, argument + 1);
    char *text = nor_print_new("%s", argument);
    bool has_name = add_goal(goals, text, "--require");
    free(text);
    return has_name || !nor_cli_usage_error("report", "--require needs a name or @FILE");
}
