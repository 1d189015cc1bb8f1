/* Links and files that `norsim flags` keeps in the user's cache or temporary folder. */
#ifndef NOR_CLI_USER_CACHE_H
#define NOR_CLI_USER_CACHE_H

/* Both give a new string, or NULL if there is no place for what they have to keep. */

/* `folder` itself if any build can use that path, or else a link to it. */
char *nor_cache_plain_path(const char *folder);

/* The plain path of a file with this name and text. */
char *nor_cache_file(const char *name, const char *text);

#endif
