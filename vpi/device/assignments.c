/* Splitting option text, NORSIM_OPTIONS and +norsim arguments into keys and values. */
#include "device/device.h"

#include <stdlib.h>
#include <string.h>

#define ARGUMENT_PREFIX "+norsim."

/* Letter case is ignored, as it is in keys. */
static bool starts_with(const char *text, const char *start)
{
    return nor_text_same(nor_phrase("%.*s", (int)strlen(start), text).text, start);
}

/* The environment takes what an argument takes, with or without the prefix. */
static void split(struct assignment *assignment, char *pieces)
{
    enum option_source source = assignment->source;
    if (source != FROM_TEXT && starts_with(pieces, ARGUMENT_PREFIX))
        pieces += strlen(ARGUMENT_PREFIX);
    char *equals = strchr(pieces, '=');
    if (equals) {
        *equals = '\0';
        assignment->value = equals + 1;
    }
    bool may_name_instance = source == FROM_ARGUMENT || (source == FROM_ENVIRONMENT && equals);
    char *dot = may_name_instance ? strrchr(pieces, '.') : NULL;
    if (dot) {
        *dot = '\0';
        assignment->instance = pieces;
    }
    assignment->key = dot ? dot + 1 : pieces;
}

static bool add(struct assignments *assignments, const char *given, enum option_source source)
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
    list[assignments->count] = (struct assignment){.given = copies, .source = source};
    split(&list[assignments->count++], copies + size);
    return true;
}

/* Such an option goes to every instance, so that one of them reports it. */
static void leave_last_quote_open(struct assignments *assignments)
{
    struct assignment *last = &assignments->list[assignments->count - 1];
    last->quote_is_open = true;
    last->instance = last->value = NULL;
}

bool nor_assignments_add_copy(struct assignments *assignments, const struct assignment *original)
{
    bool added = add(assignments, original->given, original->source);
    if (added && original->quote_is_open)
        leave_last_quote_open(assignments);
    return added;
}

static bool has_open_quote(const char *text)
{
    bool is_open = false;
    for (; *text; text++)
        is_open ^= *text == '"';
    return is_open;
}

static bool add_words(struct assignments *assignments, const char *text, enum option_source source)
{
    char *words = nor_text_copy(text ? text : "");
    char *rest = words;
    bool has_memory = words != NULL;
    for (char *word = NULL; has_memory && (word = nor_text_next_word(&rest, " \t\r\n")) != NULL;)
        has_memory = add(assignments, word, source);
    free(words);
    if (has_memory && text && has_open_quote(text))
        leave_last_quote_open(assignments);
    return has_memory;
}

bool nor_assignments_add_text(struct assignments *assignments, const char *text)
{
    return add_words(assignments, text, FROM_TEXT);
}

bool nor_assignments_add_environment(struct assignments *assignments)
{
    const char *text = getenv(NOR_OPTIONS_VARIABLE);
    return !text || add_words(assignments, text, FROM_ENVIRONMENT);
}

bool nor_assignments_add_argument(struct assignments *assignments, const char *argument)
{
    return !starts_with(argument, ARGUMENT_PREFIX) || add(assignments, argument, FROM_ARGUMENT);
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
        if (!arguments->list[i].instance &&
            !nor_assignments_add_copy(assignments, &arguments->list[i]))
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
        if (!nor_assignments_add_copy(assignments, argument))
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
