/* A GTKWave save file for one instance. */
#ifndef NOR_CLI_VIEW_H
#define NOR_CLI_VIEW_H

#include <jansson.h>

#include "cli/cli.h"

enum { NOR_VIEW_WIDEST_ADDRESS = 32 };

struct view {
    const char *scope;       /* the instance as the dump names it */
    const char *other_scope; /* a second guess at that name, or NULL */
    const struct wrapper_view *wrapper;
    unsigned address_bits; /* 0: as in the dump, or else the wrapper's default */
    const json_t *dumped;  /* the set of signals in that scope, or NULL if not known */
    const char *dump_path; /* or NULL */
    struct nor_markers markers;
};

/* Finds a wrapper by its module's name, with or without "norsim_". NULL if there is none. */
const struct wrapper_view *nor_cli_wrapper_named(const char *module);

/* The wrapper that best fits a set of signals from a dump. */
const struct wrapper_view *nor_cli_wrapper_with(const json_t *signals);

void nor_cli_print_view(const struct view *view);

#endif
