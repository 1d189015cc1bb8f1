/* Loads images into a plain array, with no device. */
#ifndef UNIT_SUPPORT_IMAGES_H
#define UNIT_SUPPORT_IMAGES_H

#include "formats/image/image.h"
#include "support/scratch.h"

enum { IMAGE_PART_BYTES = 0x20000 };

typedef struct loading {
    struct image_options options;
    struct image_part part;
    const char *path;

    uint8_t array[IMAGE_PART_BYTES];
    size_t stored_bytes;
    struct image_summary summary;
    nor_failure failure;
} loading;

/* Back to the defaults: a word-wide part of IMAGE_PART_BYTES and a file named "image". */
loading *new_loading(void);

/* Each starts from an erased array, and checks that a refusal stored nothing. */
bool load_file(loading *load);
bool load_bytes(loading *load, const void *bytes, size_t count);

/* With no warning. */
void assert_loads(loading *load, const char *text, enum image_format format);
/* With this one warning. */
void assert_suspect(loading *load, const char *text, enum image_format format, const char *cause);
void assert_refused(loading *load, const char *text, const char *cause);

#define assert_array_holds(load, address, literal)                                                 \
    assert_memory_equal((load)->array + (address), literal, sizeof(literal) - 1)

#endif
