/* What the files of `norsim describe` share. */
#ifndef NOR_CLI_DESCRIBE_H
#define NOR_CLI_DESCRIBE_H

#include "cli/cli.h"
#include "parts/format.h"
#include "parts/load.h"

/* ---- describe_print.c ---- */

/* Prints a complete part file. */
void nor_cli_print_part(const struct part *part);

/* Prints the values that came through `like`, as a list to tick off. */
void nor_cli_print_inherited(const struct part *part, const struct part_origins *origins);

/* One line of a part file, with no comment. */
void nor_cli_print_key(FILE *stream, const char *name, const struct part *part);

/* The rows of a CFI table. */
void nor_cli_print_cfi(FILE *stream, const char *key, const uint16_t table[NOR_CFI_ENTRIES]);

/* ---- describe_keys.c ---- */

/* Lists every key that a part file can have, timing parameters included. */
void nor_cli_print_keys(void);

/* ---- describe_dump.c ---- */

/* Finds the CFI table in a dump, or gives a message. It lists the dump's bytes from 10h on. */
bool nor_cli_read_cfi_dump(const char *path, uint16_t table[NOR_CFI_ENTRIES]);

/* ---- describe_cfi.c and describe_cfi_keys.c ---- */

/* Starts a comment of the new file that is also shown as a warning. */
#define NOR_CHECK_THIS "# Check this: "

#define NOR_LACKS_ADDRESS                                                                          \
    "%s: the dump lacks address %02Xh of the table, or has several values for it; from a "         \
    "datasheet, keep only your chip's"

struct probed_chip {
    FILE *out;
    const struct part *like;
    uint16_t table[NOR_CFI_ENTRIES]; /* as it was dumped */
};

/* Prints a part file from a CFI dump. `request` is the user's name for `like`. */
int nor_cli_describe_from_cfi(const char *path, const struct part *like, const char *request);

/* Prints the keys that the table decides. Returns false after a message about the dump at `path`.
 */
bool nor_cli_print_probed_keys(const struct probed_chip *chip, const char *path);

#endif
