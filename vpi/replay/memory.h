/* Memory for the `norsim` command, which ends when it runs out, so that no caller has to check. */
#ifndef NOR_REPLAY_MEMORY_H
#define NOR_REPLAY_MEMORY_H

#include <stdarg.h>
#include <stddef.h>

#include "base/text.h"

_Noreturn void nor_out_of_memory(void);

void *nor_allocate(size_t bytes) __attribute__((returns_nonnull));
void *nor_allocate_zeroed(size_t count, size_t bytes) __attribute__((returns_nonnull));

/* Makes room for item number `count` in an array that has only ever grown by this call. */
void *nor_grow(void *items, size_t count, size_t item_bytes) __attribute__((returns_nonnull));

/* printf into a new string. */
char *nor_print_new(const char *format, ...) NOR_PRINTF(1, 2) __attribute__((returns_nonnull));
char *nor_vprint_new(const char *format, va_list arguments) NOR_PRINTF(1, 0);

#endif
