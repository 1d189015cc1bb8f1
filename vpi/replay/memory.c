#include "replay/memory.h"

#include "base/path.h"

#include <stdio.h>
#include <stdlib.h>

enum { EXIT_TROUBLE = 2 };

void nor_out_of_memory(void)
{
    fputs("norsim: out of memory\n", stderr);
    exit(EXIT_TROUBLE);
}

static void *checked(void *memory)
{
    if (!memory)
        nor_out_of_memory();
    return memory;
}

void *nor_allocate(size_t bytes)
{
    return checked(malloc(bytes ? bytes : 1));
}

void *nor_allocate_zeroed(size_t count, size_t bytes)
{
    return checked(calloc(count ? count : 1, bytes));
}

void *nor_grow(void *items, size_t count, size_t item_bytes)
{
    bool is_full = (count & (count - 1)) == 0; /* the room is always a power of two */
    return is_full ? checked(realloc(items, (count ? 2 * count : 1) * item_bytes)) : items;
}

char *nor_vprint_new(const char *format, va_list arguments)
{
    return checked(nor_vasprintf(format, arguments));
}

char *nor_print_new(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = nor_vprint_new(format, arguments);
    va_end(arguments);
    return text;
}
