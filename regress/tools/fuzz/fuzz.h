/* What the fuzz targets share: a folder to work in, and a check that libFuzzer sees as a crash. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "norsim.h"

/* Each target defines this. It runs in an empty folder beside the program, and so under build/. */
void fuzz_one(const uint8_t *data, size_t size);

void fuzz_write_file(const char *path, const void *bytes, size_t count);

/* Free the result. */
char *fuzz_read_text(const char *path);

/*
 * Runs a command of norsim, whose arguments end with NULL, and returns its exit status. What it
 * prints goes to the file `output`, and must be free of control characters.
 */
int fuzz_run_command(int (*command)(int, char **), const char **arguments, const char *output);

/* Unlocks, erases and programs at this address, reads an ID, and makes reads synchronous. */
void fuzz_send_intel_commands(norsim_device *device, uint32_t address);

#define REQUIRE(condition)                                                                         \
    ((condition)                                                                                   \
         ? (void)0                                                                                 \
         : (fprintf(stderr, "%s:%d: untrue: %s\n", __FILE__, __LINE__, #condition), abort()))

#endif
