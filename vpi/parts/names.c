/* The names in a part file, and the patterns and ordering codes that choose among them. */
#include "parts/internal.h"

#include <string.h>

enum { LONGEST_OPTION_CODE = 3, MOST_NAME_PIECES = 3 };

static const char any_options[] = "...";

bool nor_name_next(const char **list, const char *separators, struct part_name *entry)
{
    const char *start = *list;
    while (*start && (*start == ' ' || strchr(separators, *start)))
        start++;
    size_t length = strcspn(start, separators);
    *list = start + length;
    while (length > 0 && start[length - 1] == ' ')
        length--;
    entry->too_long = length >= sizeof entry->text;
    length = entry->too_long ? sizeof entry->text - 1 : length;
    memcpy(entry->text, start, length);
    entry->text[length] = '\0';
    return length > 0;
}

bool nor_source_next_name(const struct part_source *source, struct name_cursor *cursor,
                          struct part_name *name)
{
    while (!cursor->rest || !nor_name_next(&cursor->rest, ",", name)) {
        if (cursor->next_line == source->line_count)
            return false;
        const struct part_line *line = &source->lines[cursor->next_line++];
        cursor->rest = line->key && nor_same_key(line->key, "name") ? line->value : NULL;
        cursor->line_number = line->number;
    }
    return true;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

struct part_name nor_name_normalised(const char *name)
{
    struct part_name plain = {"", false};
    for (size_t length = 0; *name && !plain.too_long; name++) {
        char letter = (char)(*name >= 'a' && *name <= 'z' ? *name - 'a' + 'A' : *name);
        if (starts_with(name, "\xCE\xBC") || starts_with(name, "\xC2\xB5")) {
            letter = 'U';
            name++;
        } else if (starts_with(name, "\xE2\x80\x93")) { /* an en dash */
            letter = '-';
            name += 2;
        }
        if (letter == '-' || letter == ' ')
            continue;
        plain.too_long = length == sizeof plain.text - 1;
        if (!plain.too_long)
            plain.text[length++] = letter;
    }
    return plain;
}

bool nor_is_listed_in(const char *words, const char *word)
{
    for (struct part_name each; words && nor_name_next(&words, " ", &each);)
        if (nor_same_key(each.text, word))
            return true;
    return false;
}

bool nor_same_name(const char *a, const char *b)
{
    struct part_name first = nor_name_normalised(a);
    struct part_name second = nor_name_normalised(b);
    return !first.too_long && !second.too_long && strcmp(first.text, second.text) == 0;
}

bool nor_name_fits(const char *name, const char *pattern)
{
    struct part_name plain_name = nor_name_normalised(name);
    struct part_name plain_pattern = nor_name_normalised(pattern);
    const char *letter = plain_name.text;
    const char *wanted = plain_pattern.text;
    /* A pattern starts with an implied star. After a mismatch, the last star takes one more letter.
     */
    const char *after_star = wanted;
    const char *star_end = letter;
    while (*letter) {
        if (*wanted == '*') {
            after_star = ++wanted;
            star_end = letter;
        } else if (*wanted == '?' || *wanted == *letter) {
            wanted++;
            letter++;
        } else {
            wanted = after_star;
            letter = ++star_end;
        }
    }
    return wanted[strspn(wanted, "*")] == '\0';
}

bool nor_name_fits_any(const char *name, const char *patterns)
{
    for (struct part_name pattern; nor_name_next(&patterns, ", ", &pattern);)
        if (nor_name_fits(name, pattern.text))
            return true;
    return false;
}

/* ---- Ordering codes ---- */

/*
 * Whether an ordering code has this form. Each star of the form stands for a piece of the part's
 * name, and the pieces together must be the whole name: *GZ*-MJH has GZ inside the name.
 */
static bool code_fits(const char *code, const char *form, const char *name)
{
    for (; *form != '*'; form++, code++) {
        if (strcmp(form, any_options) == 0)
            return !*name && strlen(code) <= LONGEST_OPTION_CODE;
        if (!*form || !*code)
            return !*form && !*code && !*name;
        if (*form != '?' && *form != *code)
            return false;
    }
    for (; !code_fits(code, form + 1, name); code++, name++)
        if (!*name || *name != *code)
            return false;
    return true;
}

bool nor_is_code_form(const char *form)
{
    unsigned stars = 0;
    for (const char *letter = form; *letter; letter++)
        stars += *letter == '*';
    const char *dots = strchr(form, '.');
    return stars <= MOST_NAME_PIECES && (!dots || strcmp(dots, any_options) == 0);
}

static bool fits_a_form(const char *code, const char *forms, const char *name)
{
    for (struct part_name form; nor_name_next(&forms, ",", &form);) {
        const char *spelled = strchr(form.text, '*') ? name : "";
        if (nor_is_code_form(form.text) &&
            code_fits(code, nor_name_normalised(form.text).text, spelled))
            return true;
    }
    return false;
}

/* The value that the file gives to this key for this part, or "". */
static const char *value_for(const struct part_source *source, const char *name, const char *key)
{
    const char *value = "";
    const char *section = "*";
    for (size_t i = 0; i < source->line_count; i++) {
        const struct part_line *line = &source->lines[i];
        if (!line->key)
            section = line->value;
        else if (nor_same_key(line->key, key) && nor_name_fits_any(name, section))
            value = nor_same_key(line->value, "none") ? "" : line->value;
    }
    return value;
}

bool nor_name_has_code(const struct part_source *source, const char *name, const char *code)
{
    struct part_name own = nor_name_normalised(name);
    struct part_name given = nor_name_normalised(code);
    const char *forms = value_for(source, name, "ordering_codes");
    if (given.too_long)
        return false;
    if (fits_a_form(given.text, forms, own.text))
        return true;
    struct part_name omitted = nor_name_normalised(value_for(source, name, "marking_omits"));
    struct phrase whole = nor_phrase("%s%s", omitted.text, given.text);
    return *omitted.text &&
           (strcmp(whole.text, own.text) == 0 || fits_a_form(whole.text, forms, own.text));
}
