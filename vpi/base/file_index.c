#define _POSIX_C_SOURCE 200809L

#include "base/file_index.h"

#include "base/hash.h"
#include "base/path.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* ---- Keys ---- */

static uint64_t hash_inode(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return 0;
    uint64_t hash = nor_hash_add(NOR_EMPTY_HASH, &status.st_dev, sizeof status.st_dev);
    return nor_hash_add(hash, &status.st_ino, sizeof status.st_ino);
}

static uint64_t hash_spelling(const char *path)
{
    char *absolute = nor_path_absolute(path);
    const char *spelling = absolute ? absolute : path;
    uint64_t hash = nor_hash_add(NOR_EMPTY_HASH, spelling, strlen(spelling));
    free(absolute);
    return hash;
}

static uint64_t hash_directory_entry(const char *path)
{
    char *target = nor_path_follow_links(path);
    char *directory = target ? nor_path_beside(target, ".") : NULL;
    const char *name = directory ? nor_path_last_name(target) : NULL;
    uint64_t hash = name ? nor_hash_add(hash_inode(directory), name, strlen(name)) : 0;
    free(target);
    free(directory);
    return hash;
}

struct file_key nor_file_key(const char *path)
{
    return (struct file_key){path,
                             {hash_spelling(path), hash_inode(path), hash_directory_entry(path)}};
}

/* ---- The table ---- */

/* A file is on one chain for each hash. Chains run from the latest file, and count files from 1. */
struct indexed_file {
    struct file_key key;
    size_t earlier[NOR_FILE_KEY_HASHES];
    void *item;
};

static size_t *chain_of(const struct file_index *index, const struct file_key *key, unsigned which)
{
    return &index->chains[which * index->capacity + (key->hashes[which] >> 16) % index->capacity];
}

static void link_file(struct file_index *index, size_t number)
{
    struct indexed_file *file = &index->files[number - 1];
    for (unsigned which = 0; which < NOR_FILE_KEY_HASHES; which++) {
        if (!file->key.hashes[which])
            continue;
        size_t *chain = chain_of(index, &file->key, which);
        file->earlier[which] = *chain;
        *chain = number;
    }
}

static void link_all(struct file_index *index)
{
    for (size_t i = 0; i < NOR_FILE_KEY_HASHES * index->capacity; i++)
        index->chains[i] = 0;
    for (size_t number = 1; number <= index->count; number++)
        link_file(index, number);
}

bool nor_file_index_reserve(struct file_index *index)
{
    if (index->count < index->capacity)
        return true;
    size_t capacity = 2 * index->capacity + 1;
    struct indexed_file *files = realloc(index->files, capacity * sizeof *files);
    if (!files)
        return false;
    index->files = files;
    size_t *chains = realloc(index->chains, NOR_FILE_KEY_HASHES * capacity * sizeof *chains);
    if (!chains)
        return false;
    index->chains = chains;
    index->capacity = capacity;
    link_all(index);
    return true;
}

void nor_file_index_add(struct file_index *index, struct file_key key, void *item)
{
    index->files[index->count++] = (struct indexed_file){.key = key, .item = item};
    link_file(index, index->count);
}

void nor_file_index_refresh(struct file_index *index)
{
    for (size_t i = 0; i < index->count; i++)
        index->files[i].key = nor_file_key(index->files[i].key.path);
    link_all(index);
}

void *nor_file_index_find(const struct file_index *index, const struct file_key *key,
                          bool (*accepts)(const void *item, const void *context),
                          const void *context)
{
    size_t latest = 0;
    for (unsigned which = 0; which < NOR_FILE_KEY_HASHES && index->count > 0; which++) {
        size_t number = key->hashes[which] ? *chain_of(index, key, which) : 0;
        while (number > latest) {
            const struct indexed_file *file = &index->files[number - 1];
            if (file->key.hashes[which] == key->hashes[which] &&
                (!accepts || accepts(file->item, context)) &&
                nor_same_file(file->key.path, key->path))
                latest = number;
            number = file->earlier[which];
        }
    }
    return latest ? index->files[latest - 1].item : NULL;
}

void nor_file_index_free(struct file_index *index)
{
    free(index->files);
    free(index->chains);
    *index = (struct file_index){0};
}
