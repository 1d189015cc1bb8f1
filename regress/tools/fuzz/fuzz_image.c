/* The input is two characters that choose the options, and then an image file. */
#include "formats/image/image.h"
#include "fuzz.h"

#include <string.h>

enum { PART_BYTES = 512 };

typedef struct load {
    const char *path;
    struct image_options options;
    struct image_part part;
    uint8_t array[PART_BYTES];
    uint32_t stored_bytes, next_address;
    struct image_summary summary;
} load;

static void store(void *context, uint32_t address, const uint8_t *bytes, size_t count)
{
    load *into = context;
    REQUIRE(count > 0 && address >= into->next_address && address + count <= PART_BYTES);
    memcpy(into->array + address, bytes, count);
    into->stored_bytes += (uint32_t)count;
    into->next_address = address + (uint32_t)count;
}

static void fetch(void *context, uint32_t address, uint8_t *bytes, size_t count)
{
    memcpy(bytes, ((const load *)context)->array + address, count);
}

static bool load_file(load *into)
{
    nor_failure failure = {""};
    memset(into->array, 0xFF, PART_BYTES);
    into->stored_bytes = into->next_address = 0;
    if (nor_image_load(into->path, into->options, into->part, store, into, &into->summary,
                       &failure)) {
        REQUIRE(into->stored_bytes == into->summary.count_bytes);
        return true;
    }
    REQUIRE(into->stored_bytes == 0 && strncmp(failure.text, into->path, strlen(into->path)) == 0);
    return false;
}

static bool load_bytes(load *into, const uint8_t *bytes, size_t count)
{
    fuzz_write_file(into->path, bytes, count);
    return load_file(into);
}

static void check_dump_loads_back(load *first)
{
    load second = *first;
    second.path = "dump";
    second.options.format = first->summary.format;
    nor_failure failure;
    remove(second.path);
    REQUIRE(nor_image_dump(second.path, second.options, second.part, fetch, first, &failure));
    REQUIRE(load_file(&second) && memcmp(first->array, second.array, PART_BYTES) == 0);
}

static bool is_plain_text(const uint8_t *text, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (text[i] > '~' || (text[i] < ' ' && text[i] != '\n'))
            return false;
    return true;
}

/* As a Windows shell saves it: UTF-16 with a mark, and CRLF. */
static void check_windows_text_is_the_same(const load *first, const uint8_t *text, size_t count)
{
    uint8_t *wide = calloc(count + 1, 4);
    REQUIRE(wide);
    wide[0] = 0xFF;
    wide[1] = 0xFE;
    size_t units = 1;
    for (size_t i = 0; i < count; i++) {
        if (text[i] == '\n')
            wide[2 * units++] = '\r';
        wide[2 * units++] = text[i];
    }
    load second = *first;
    REQUIRE(load_bytes(&second, wide, 2 * units));
    REQUIRE(memcmp(first->array, second.array, PART_BYTES) == 0);
    free(wide);
}

/* The data chooses the damage, so that the fuzzer steers it. */
static void check_damage_is_never_raw(const load *first, const uint8_t *text, size_t count)
{
    uint8_t *damaged = malloc(count + 1);
    REQUIRE(damaged);
    memcpy(damaged, text, count);
    damaged[first->array[0] * count / 256] = first->array[1];
    load second = *first;
    REQUIRE(!load_bytes(&second, damaged, count) || second.summary.format != NOR_IMAGE_BIN);
    free(damaged);
}

/* "00" is the defaults, so that a seed is plain text. */
static load load_of(uint8_t file_choice, uint8_t bus_choice)
{
    static const uint32_t bases[] = {0, 0xFF00, 0x8000000, 0xFFFFF000};
    static const struct image_lane lanes[] = {{0}, {1, 2, false}, {0, 4, true}, {7, 8, false}};
    unsigned file = file_choice ^ '0';
    unsigned bus = bus_choice ^ '0';
    return (load){
        .path = file & 16 ? "image.bin" : "image.hex",
        .options = {.format = file % 16 % NOR_IMAGE_FORMAT_COUNT,
                    .base = bases[file >> 6],
                    .big_endian = file & 32,
                    .unit = bus % 4 % 3,
                    .lane = lanes[bus / 4 % 4]},
        .part = {PART_BYTES, !(bus & 16)},
    };
}

void fuzz_one(const uint8_t *data, size_t size)
{
    if (size < 2)
        return;
    load first = load_of(data[0], data[1]);
    data += 2;
    size -= 2;
    if (!load_bytes(&first, data, size))
        return;
    check_dump_loads_back(&first);
    enum image_format format = first.summary.format;
    if (format == NOR_IMAGE_BIN || !is_plain_text(data, size))
        return;
    check_windows_text_is_the_same(&first, data, size);
    if ((format == NOR_IMAGE_IHEX || format == NOR_IMAGE_SREC) && first.stored_bytes > 0)
        check_damage_is_never_raw(&first, data, size);
}
