/*
 * A part is built in three steps: the part that its `like` line names is loaded whole, the file's
 * lines are applied on top, and the result is validated. Built-in files are loaded the same way.
 */
#include "parts/internal.h"

#include "base/file.h"
#include "base/path.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char extension[] = ".part";
#define EXTENSION_LENGTH (sizeof extension - 1)

/* The parts that are being built. `outer` is the part whose `like` line names this one. */
struct chain {
    const struct chain *outer;
    const struct part_source *source;
    const char *name;
    uint32_t like_line;
    unsigned depth;
};

static struct part *load(const char *request, const struct chain *outer,
                         struct part_mistakes *mistakes);

static bool has_extension(const char *text, size_t length)
{
    return length >= EXTENSION_LENGTH &&
           nor_text_same(nor_phrase("%.5s", text + length - EXTENSION_LENGTH).text, extension);
}

size_t nor_part_path_length(const char *request)
{
    const char *colon = strrchr(request, ':');
    if (has_extension(request, strlen(request)))
        return strlen(request);
    return colon && has_extension(request, (size_t)(colon - request)) ? (size_t)(colon - request)
                                                                      : 0;
}

const char *nor_part_lasting_text(const char *text)
{
    const char *const *lasting = nor_builtin_strings;
    while (*lasting && strcmp(*lasting, text) != 0)
        lasting++;
    return *lasting ? *lasting : text;
}

/* ---- Names ---- */

static bool is_fit_for_a_name(const char *text)
{
    for (; *text; text++)
        if (*text < ' ' || *text > '~' || strchr("\"#*,:=?[]", *text))
            return false;
    return true;
}

static bool check_names(const struct part_source *source)
{
    struct name_cursor cursor = {0};
    for (struct part_name name; nor_source_next_name(source, &cursor, &name);) {
        if (name.too_long || !is_fit_for_a_name(name.text) || !*nor_name_normalised(name.text).text)
            return nor_source_fail(source, cursor.line_number,
                                   "name: '%s' must be ASCII, under %d characters, and without "
                                   "any of \"#*:=?[]",
                                   name.text, NOR_PART_NAME_BYTES);
        struct name_cursor later = cursor;
        for (struct part_name other; nor_source_next_name(source, &later, &other);)
            if (nor_same_name(name.text, other.text))
                return nor_source_fail(source, later.line_number,
                                       "name: line %" PRIu32 " has given %s already",
                                       cursor.line_number, name.text);
    }
    return true;
}

static bool find_name(const struct part_source *source, const char *wanted, bool by_code,
                      struct part_name *name)
{
    struct name_cursor cursor = {0};
    while (nor_source_next_name(source, &cursor, name))
        if (by_code ? nor_name_has_code(source, name->text, wanted)
                    : nor_same_name(name->text, wanted))
            return true;
    return false;
}

/* The part of a file with no `name` line is named after the file. */
static struct part_name name_of_file(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *start = slash ? slash + 1 : path;
    size_t length = strlen(start);
    struct part_name name = {"", false};
    length -= has_extension(start, length) ? EXTENSION_LENGTH : 0;
    for (size_t i = 0; i < length && i < sizeof name.text - 1; i++)
        name.text[i] = (char)(is_fit_for_a_name((char[]){start[i], '\0'}) ? start[i] : '_');
    return *nor_name_normalised(name.text).text ? name : (struct part_name){"unnamed", false};
}

static bool choose_name(const struct part_source *source, const char *wanted,
                        struct part_name *name)
{
    char all[NOR_FAILURE_BYTES / 2] = "";
    struct name_cursor cursor = {0};
    unsigned count = 0;
    if (wanted && (find_name(source, wanted, false, name) || find_name(source, wanted, true, name)))
        return true;
    *name = name_of_file(source->path);
    for (struct part_name each; nor_source_next_name(source, &cursor, &each); *name = each)
        nor_text_append(all, sizeof all, "%s%s", count++ ? ", " : "", each.text);
    if (wanted && !nor_same_name(wanted, name->text))
        return nor_source_fail(source, 0, "has no part '%.60s', only %s", wanted,
                               count ? all : name->text);
    return count <= 1 ||
           nor_source_fail(source, 0, "holds %u parts; choose one by adding :NAME, from %s", count,
                           all);
}

/* ---- Like ---- */

static bool is_in_a_loop(const struct chain *link)
{
    const char *path = link->source->path;
    for (const struct chain *outer = link->outer; outer; outer = outer->outer) {
        const char *other = outer->source->path;
        if (link->depth <= NOR_DEEPEST_LIKE &&
            (strcmp(outer->name, link->name) != 0 ||
             (strcmp(other, path) != 0 && !nor_same_file(other, path))))
            continue;
        nor_source_fail(link->outer->source, link->outer->like_line,
                        link->depth > NOR_DEEPEST_LIKE
                            ? "like: %s is at the end of too long a chain"
                            : "like: this is a loop, back to %s",
                        path);
        return true;
    }
    return false;
}

static void refuse_like(const struct chain *link, const char *like)
{
    const struct part_mistakes *mistakes = link->source->mistakes;
    struct part_advice advice = {""};
    nor_text_append(advice.text, sizeof advice.text, "there is no part '%.100s'", like);
    if (mistakes->explain_unknown)
        advice = mistakes->explain_unknown(like);
    nor_source_fail(link->source, link->like_line, "like: %s", advice.text);
}

/* A relative path starts at the folder of the file that has the `like` line. */
static struct part *load_like(const struct chain *link, const char *like)
{
    const struct part_source *source = link->source;
    char *request =
        nor_part_path_length(like) ? nor_path_beside(source->path, like) : nor_text_copy(like);
    if (!request) {
        nor_source_out_of_memory(source);
        return NULL;
    }
    unsigned mistakes_before = source->mistakes->count;
    struct part *part = load(request, link, source->mistakes);
    free(request);
    if (!part && source->mistakes->count == mistakes_before)
        refuse_like(link, like);
    return part;
}

/* ---- Building ---- */

static struct regions copy_regions(struct regions regions, bool *is_complete)
{
    struct region *list = regions.length ? malloc(regions.length * sizeof *list) : NULL;
    *is_complete &= list || !regions.length;
    if (list)
        memcpy(list, regions.list, regions.length * sizeof *list);
    return (struct regions){list, regions.length};
}

/* Returns NULL when out of memory. */
static struct part *copy_part(const struct part *original)
{
    struct part *part = malloc(sizeof *part);
    bool is_complete = true;
    if (!part)
        return NULL;
    *part = *original;
    part->sectors = copy_regions(original->sectors, &is_complete);
    part->blocks = copy_regions(original->blocks, &is_complete);
    part->banks = copy_regions(original->banks, &is_complete);
    part->groups = copy_regions(original->groups, &is_complete);
    if (is_complete)
        return part;
    nor_part_free(part);
    return NULL;
}

static bool has_same_value(size_t index, const struct part *part, const struct part *like)
{
    struct part_key key = nor_key_at(index);
    if (key.kind == KIND_TRAIT)
        return nor_part_has(part, key.trait) == nor_part_has(like, key.trait);
    if (key.kind == KIND_CHOICE || key.kind == KIND_SECTORS || key.kind == KIND_GROUPS)
        return part->has_key[index] == like->has_key[index];
    if (key.kind == KIND_AC_ROW)
        return ((const struct ac_row *)nor_key_field(&key, part))->ps ==
               ((const struct ac_row *)nor_key_field(&key, like))->ps;
    return memcmp(nor_key_field(&key, part), nor_key_field(&key, like), key.field_bytes) == 0;
}

static void note_origins(const struct draft *draft, uint8_t depth, struct part_origins *origins)
{
    memcpy(origins->names[depth], draft->part->name, sizeof draft->part->name);
    for (size_t index = 0; index < nor_key_count(); index++) {
        bool is_given = draft->key_lines[index] || !draft->like_line;
        if (is_given || !has_same_value(index, draft->part, draft->like))
            origins->keys[index] = (struct origin_of_value){depth, !is_given};
    }
    for (unsigned address = 0; address < NOR_CFI_ENTRIES; address++) {
        bool is_given = draft->cfi_lines[address] || !draft->like_line;
        if (is_given || draft->part->cfi[address] != draft->like->cfi[address])
            origins->cfi[address] = (struct origin_of_value){depth, !is_given};
        if (draft->reported_cfi_lines[address])
            origins->reported_cfi[address].depth = depth;
        if (draft->printed_cfi_lines[address])
            origins->printed_cfi[address].depth = depth;
    }
}

/* Applies the file to a copy of `like`. */
static struct part *build_on(const struct part *like, const struct chain *link)
{
    const struct part_source *source = link->source;
    unsigned mistakes_before = source->mistakes->count;
    struct part *part = copy_part(like);
    if (!part) {
        nor_source_out_of_memory(source);
        return NULL;
    }
    struct draft draft = {
        .part = part, .like = like, .source = source, .like_line = link->like_line};
    for (size_t index = 0; index < nor_key_count(); index++)
        if (nor_key_at(index).own)
            nor_key_clear(index, part);
    (void)snprintf(part->name, sizeof part->name, "%s", link->name);
    nor_read_lines(&draft);
    if (!*part->chip)
        memcpy(part->chip, part->name, sizeof part->chip);
    if (source->mistakes->count == mistakes_before)
        nor_validate(&draft);
    if (source->mistakes->count > mistakes_before) {
        nor_part_free(part);
        return NULL;
    }
    if (source->mistakes->origins)
        note_origins(&draft, (uint8_t)link->depth, source->mistakes->origins);
    return part;
}

static struct part *build(const struct part_source *source, const char *name,
                          const struct chain *outer)
{
    unsigned mistakes_before = source->mistakes->count;
    const struct part_line *like = nor_read_like(source, name);
    struct chain link = {outer, source, name, like ? like->number : 0,
                         outer ? outer->depth + 1 : 0};
    if (is_in_a_loop(&link))
        return NULL;
    struct part *base = like ? load_like(&link, like->value) : calloc(1, sizeof *base);
    if (!base && !like)
        nor_source_out_of_memory(source);
    struct part *part = base ? build_on(base, &link) : NULL;
    nor_part_free(base);
    if (source->mistakes->count == mistakes_before)
        return part;
    nor_part_free(part);
    return NULL;
}

static struct part *build_chosen(const struct part_source *source, const char *wanted,
                                 const struct chain *outer)
{
    struct part_name name;
    if (source->line_count == 0) {
        nor_source_fail(source, 0, "has no keys; start from what `norsim describe PART` prints");
        return NULL;
    }
    bool good = check_names(source) && choose_name(source, wanted, &name);
    return good ? build(source, name.text, outer) : NULL;
}

struct part *nor_part_build(const struct part_source *source, const char *name)
{
    return build_chosen(source, name, NULL);
}

static struct part *load_file(const char *request, const struct chain *outer,
                              struct part_mistakes *mistakes)
{
    size_t length = nor_part_path_length(request);
    struct part_source source = {.mistakes = mistakes};
    struct part *part = NULL;
    char *path = nor_text_copy(request);
    if (!path) {
        nor_source_out_of_memory(&source);
        return NULL;
    }
    path[length] = '\0';
    if (outer && nor_file_is_missing(path))
        nor_source_fail(outer->source, outer->like_line, "like: there is no file %s", path);
    else if (nor_source_open_file(&source, path, mistakes))
        part = build_chosen(&source, request[length] ? request + length + 1 : NULL, outer);
    nor_source_close(&source);
    free(path);
    return part;
}

/* ---- The built-in parts ---- */

static bool open_builtin(const struct builtin_file *file, struct part_source *source,
                         struct part_mistakes *mistakes)
{
    return nor_source_open_text(source, file->path, file->bytes, file->size, mistakes);
}

/* The file that holds the part of this name, or of this index if `wanted` is NULL. */
static const struct builtin_file *find_builtin(const char *wanted, size_t index,
                                               struct part_name *name)
{
    struct part_name plain = nor_name_normalised(wanted ? wanted : "");
    for (const struct builtin_file *file = nor_builtin_files; file->path && !plain.too_long; file++)
        for (const char *names = file->names; nor_name_next(&names, ",", name);)
            if (wanted ? strcmp(nor_name_normalised(name->text).text, plain.text) == 0
                       : index-- == 0)
                return file;
    return NULL;
}

static struct part *load_builtin(const struct builtin_file *file, const char *name,
                                 const struct chain *outer, struct part_mistakes *mistakes)
{
    struct part_source source;
    struct part *part = open_builtin(file, &source, mistakes) ? build(&source, name, outer) : NULL;
    nor_source_close(&source);
    return part;
}

/* Only the files themselves know their ordering codes. */
static struct part *load_by_code(const char *code, const struct chain *outer,
                                 struct part_mistakes *mistakes)
{
    struct part *part = NULL;
    bool goes_on = true;
    for (const struct builtin_file *file = nor_builtin_files; file->path && goes_on; file++) {
        struct part_source source;
        struct part_name name;
        goes_on = open_builtin(file, &source, mistakes);
        if (goes_on && find_name(&source, code, true, &name)) {
            part = build(&source, name.text, outer);
            goes_on = false;
        }
        nor_source_close(&source);
    }
    return part;
}

static struct part *load(const char *request, const struct chain *outer,
                         struct part_mistakes *mistakes)
{
    if (nor_part_path_length(request))
        return load_file(request, outer, mistakes);
    struct part_name name;
    const struct builtin_file *file = find_builtin(request, 0, &name);
    return file ? load_builtin(file, name.text, outer, mistakes)
                : load_by_code(request, outer, mistakes);
}

struct part *nor_part_load(const char *request, struct part_mistakes *mistakes)
{
    return load(request, NULL, mistakes);
}

const char *nor_part_file_at(size_t index)
{
    struct part_name name;
    const struct builtin_file *file = find_builtin(NULL, index, &name);
    return file ? file->path : "";
}

struct part *nor_part_load_at(size_t index, struct part_mistakes *mistakes)
{
    struct part_name name;
    const struct builtin_file *file = find_builtin(NULL, index, &name);
    return file ? load_builtin(file, name.text, NULL, mistakes) : NULL;
}
