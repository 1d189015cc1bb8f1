#include "replay/chips.h"

#include <stdlib.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "parts/internal.h"
#include "parts/load.h"
#include "replay/memory.h"

bool nor_checked_chip_open(struct nor_checked_chip *chip, norsim_config config,
                           const struct nor_pin_map *map, struct nor_sampling sampling)
{
    config.run = chip->run = norsim_run_open(0, NULL, config.on_message, config.context);
    if (!chip->run)
        return false;
    chip->run->is_recorded = true;
    chip->device = norsim_open(&config);
    if (chip->device)
        nor_playback_init(&chip->playback, chip->device, map, sampling);
    return chip->device != NULL;
}

void nor_checked_chip_drop_contents(struct nor_checked_chip *chip)
{
    struct array *array = &chip->device->chip.array;
#ifdef __GLIBC__
    /* Once a large block is freed, glibc would clear the next by hand, and so make it resident. */
    mallopt(M_MMAP_THRESHOLD, 128 * 1024);
#endif
    nor_array_free(array);
    if (!nor_array_init(array, array->size_bytes, array->log) || !nor_array_forget(array))
        nor_out_of_memory();
    nor_inferred_free(&chip->playback.inferred);
    nor_inferred_init(&chip->playback.inferred, &chip->device->chip);
}

bool nor_checked_chip_finish(struct nor_checked_chip *chip, int64_t time_ps)
{
    return norsim_run_finish(chip->run, (uint64_t)time_ps);
}

void nor_checked_chip_close(struct nor_checked_chip *chip)
{
    norsim_close(chip->device);
    if (chip->run)
        norsim_run_close(chip->run);
    nor_playback_free(&chip->playback);
}

/* ---- Grades ---- */

struct grades {
    char **names;
    size_t count;
};

/* Adds `name` to the list if `other` is a grade of the part. Takes ownership of both. */
static void consider(struct grades *grades, const struct part *part, struct part *other, char *name)
{
    if (other && strcmp(other->chip, part->chip) == 0) {
        grades->names = nor_grow(grades->names, grades->count, sizeof *grades->names);
        grades->names[grades->count++] = name;
    } else {
        free(name);
    }
    nor_part_free(other);
}

static void list_from_file(struct grades *grades, const struct part *part, const char *path)
{
    struct part_mistakes mistakes = {0};
    struct part_source source;
    struct name_cursor cursor = {0};
    struct part_name name;
    if (nor_source_open_file(&source, path, &mistakes))
        while (nor_source_next_name(&source, &cursor, &name))
            consider(grades, part, nor_part_build(&source, name.text),
                     nor_print_new("%s:%s", path, name.text));
    nor_source_close(&source);
}

/* The grades of a chip stand in one file, and building the parts of every file would be slow. */
static void list_built_in(struct grades *grades, const struct part *part)
{
    for (const struct builtin_file *file = nor_builtin_files; file->path; file++) {
        struct part_mistakes mistakes = {0};
        struct part_source source;
        struct name_cursor cursor = {0};
        struct part_name name;
        bool has_part = false;
        if (nor_source_open_text(&source, file->path, file->bytes, file->size, &mistakes))
            while (nor_source_next_name(&source, &cursor, &name))
                has_part |= strcmp(name.text, part->name) == 0;
        for (cursor = (struct name_cursor){0};
             has_part && nor_source_next_name(&source, &cursor, &name);)
            consider(grades, part, nor_part_build(&source, name.text),
                     nor_print_new("%s", name.text));
        nor_source_close(&source);
    }
}

char **nor_list_grades(const char *request, const struct part *part, size_t *count)
{
    struct grades grades = {0};
    size_t path_length = nor_part_path_length(request);
    char *path = nor_print_new("%.*s", (int)path_length, request);
    if (path_length)
        list_from_file(&grades, part, path);
    else
        list_built_in(&grades, part);
    free(path);
    *count = grades.count;
    return grades.names;
}
