/*
 * A hash table of file names, which finds those that name a given file without asking the file
 * system about each. It goes by what a name meant when it was added or last refreshed.
 */
#ifndef NOR_BASE_FILE_INDEX_H
#define NOR_BASE_FILE_INDEX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What nor_same_file compares: the spelling, the inode, and the place in a directory. */
enum { NOR_FILE_KEY_HASHES = 3 };

struct file_key {
    const char *path;
    uint64_t hashes[NOR_FILE_KEY_HASHES]; /* 0: there is none, as for the inode of a missing file */
};

/* The key points to `path`, which must outlive it. */
struct file_key nor_file_key(const char *path);

/* All zero is empty. */
struct file_index {
    struct indexed_file *files;
    size_t *chains;
    size_t count, capacity;
};

/* Makes room for one more file. False when out of memory. */
bool nor_file_index_reserve(struct file_index *index);

/* Room must have been reserved. `item` is not NULL. */
void nor_file_index_add(struct file_index *index, struct file_key key, void *item);

/* Asks the file system again what every name means. */
void nor_file_index_refresh(struct file_index *index);

/* The latest item that names the key's file and that `accepts`, unless it is NULL, agrees to. */
void *nor_file_index_find(const struct file_index *index, const struct file_key *key,
                          bool (*accepts)(const void *item, const void *context),
                          const void *context);

void nor_file_index_free(struct file_index *index);

#endif
