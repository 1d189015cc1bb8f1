/* Splitting option text and +norsim arguments into keys and values. */
#include "device/device.h"

#include <stdlib.h>
#include <string.h>

#define ARGUMENT_PREFIX "+norsim."

static void split(struct assignment *assignment, char *pieces, bool is_argument)
{
    char *equals = strchr(pieces, '=');
    if (equals) {
        *equals = '\0';
        assignment->value = equals + 1;
    }
    char *dot = is_argument ? strrchr(pieces, '.') : NULL;
    if (dot) {
        *dot = '\0';
        assignment->instance = pieces;
    }
    assignment->key = dot ? dot + 1 : pieces;
}

static bool add(struct assignments *assignments, const char *given, bool is_argument)
{
    size_t size = strlen(given) + 1;
    struct assignment *list = realloc(assignments->list, (assignments->count + 1) * sizeof *list);
    if (!list)
        return false;
    assignments->list = list;
    char *copies = malloc(2 * size);
    if (!copies)
        return false;
    memcpy(copies, given, size);
    memcpy(copies + size, given, size);
    list[assignments->count] = (struct assignment){.given = copies};
    split(&list[assignments->count++], copies + size + (is_argument ? strlen(ARGUMENT_PREFIX) : 0),
          is_argument);
    return true;
}

static bool has_open_quote(const char *text)
{
    bool is_open = false;
    for (; *text; text++)
        is_open ^= *text == '"';
    return is_open;
}

bool nor_assignments_add_text(struct assignments *assignments, const char *text)
{
    char *words = nor_text_copy(text ? text : "");
    char *rest = words;
    bool has_memory = words != NULL;
    for (char *word = NULL; has_memory && (word = nor_text_next_word(&rest, " \t\r\n")) != NULL;)
        has_memory = add(assignments, word, false);
    free(words);
    if (has_memory && text && has_open_quote(text)) {
        struct assignment *last = &assignments->list[assignments->count - 1];
        last->quote_is_open = true;
        last->value = NULL;
    }
    return has_memory;
}

/* Letter case is ignored, as it is in keys. */
static bool starts_with(const char *text, const char *start)
{
    return nor_text_same(nor_phrase("%.*s", (int)strlen(start), text).text, start);
}

bool nor_assignments_add_argument(struct assignments *assignments, const char *argument)
{
    return !starts_with(argument, ARGUMENT_PREFIX) || add(assignments, argument, true);
}

const char *nor_assignments_after_wrong_prefix(const char *argument, struct phrase *key)
{
    const char *name = argument + strspn(argument, "+-");
    if (name == argument || starts_with(argument, ARGUMENT_PREFIX) || !starts_with(name, "norsim"))
        return NULL;
    const char *rest = name + strlen("norsim");
    rest += strspn(rest, "._-+:,=");
    size_t end = strcspn(rest, "=");
    size_t start = end;
    while (start > 0 && rest[start - 1] != '.')
        start--;
    *key = nor_phrase("%.*s", (int)(end - start), rest + start);
    return rest[end] ? rest : NULL;
}

static bool is_end_of_path(const char *end, const char *path)
{
    size_t length = strlen(end);
    if (length == 0 || length > strlen(path))
        return false;
    const char *tail = path + strlen(path) - length;
    return strcmp(tail, end) == 0 && (tail == path || tail[-1] == '.');
}

bool nor_assignments_add_matching(struct assignments *assignments, struct assignments *arguments,
                                  const char *instance)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (!arguments->list[i].instance && !add(assignments, arguments->list[i].given, true))
            return false;
    return nor_assignments_add_for_instance(assignments, arguments, instance);
}

bool nor_assignments_add_for_instance(struct assignments *assignments,
                                      struct assignments *arguments, const char *instance)
{
    for (size_t i = 0; i < arguments->count; i++) {
        struct assignment *argument = &arguments->list[i];
        if (!argument->instance || !is_end_of_path(argument->instance, instance))
            continue;
        argument->matched = true;
        if (!add(assignments, argument->given, true))
            return false;
    }
    return true;
}

const char *nor_assignments_find(const struct assignments *assignments, const char *key,
                                 const char *otherwise)
{
    const char *value = otherwise;
    for (size_t i = 0; i < assignments->count; i++)
        if (assignments->list[i].value && nor_text_same(assignments->list[i].key, key))
            value = assignments->list[i].value;
    return value && *value ? value : NULL;
}

void nor_assignments_free(struct assignments *assignments)
{
    for (size_t i = 0; i < assignments->count; i++)
        free(assignments->list[i].given);
    free(assignments->list);
    *assignments = (struct assignments){0};
}
