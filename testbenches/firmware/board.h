/* A board that is made of norsim: all that the driver's bus functions need. */
#ifndef BOARD_H
#define BOARD_H

#include "cfi_flash.h"

#include <norsim.h>
#include <setjmp.h>

struct board {
    norsim_run *run;
    norsim_map *map;
    struct flash_bus bus;
    jmp_buf *on_power_loss; /* where the CPU goes when its supply fails; NULL: it runs on */
};

/*
 * Takes --chips=N, --bus-bytes=N and +norsim.* from the command line. `options` come before those.
 * Call board_close even after a failure.
 */
bool board_open(struct board *board, int argc, char **argv, const char *options);

/* Returns the exit status. */
int board_close(struct board *board, bool passed);

/* What follows `prefix` in the last argument that begins with it, or NULL. */
const char *board_argument(int argc, char **argv, const char *prefix);

#endif
