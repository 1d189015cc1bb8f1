#include "formats/image/internal.h"

#include <inttypes.h>
#include <string.h>

static const char *const format_names[NOR_IMAGE_FORMAT_COUNT] = {
    [NOR_IMAGE_AUTO] = "auto",     [NOR_IMAGE_BIN] = "bin",       [NOR_IMAGE_IHEX] = "ihex",
    [NOR_IMAGE_SREC] = "srec",     [NOR_IMAGE_MEMH8] = "memh8",   [NOR_IMAGE_MEMH16] = "memh16",
    [NOR_IMAGE_MEMH32] = "memh32", [NOR_IMAGE_MEMH64] = "memh64", [NOR_IMAGE_MEMH128] = "memh128",
    [NOR_IMAGE_MEMB] = "memb",     [NOR_IMAGE_MIF] = "mif",       [NOR_IMAGE_COE] = "coe",
    [NOR_IMAGE_TITXT] = "titxt",   [NOR_IMAGE_ELF] = "elf",
};

static const struct {
    const char *extensions;
    struct image_name name;
} extension_table[] = {
    {".bin .img .raw ", {NOR_NAME_RAW, NOR_IMAGE_BIN}},
    {".hex .ihex .ihx .mcs ", {NOR_NAME_TEXT, NOR_IMAGE_IHEX}},
    {".srec .s19 .s28 .s37 .mot ", {NOR_NAME_TEXT, NOR_IMAGE_SREC}},
    {".mem .memh .vmem .vh ", {NOR_NAME_TEXT, NOR_IMAGE_AUTO}},
    {".memh8 ", {NOR_NAME_TEXT, NOR_IMAGE_MEMH8}},
    {".memh16 ", {NOR_NAME_TEXT, NOR_IMAGE_MEMH16}},
    {".memh32 ", {NOR_NAME_TEXT, NOR_IMAGE_MEMH32}},
    {".memh64 ", {NOR_NAME_TEXT, NOR_IMAGE_MEMH64}},
    {".memh128 ", {NOR_NAME_TEXT, NOR_IMAGE_MEMH128}},
    {".memb ", {NOR_NAME_TEXT, NOR_IMAGE_MEMB}},
    {".mif ", {NOR_NAME_TEXT, NOR_IMAGE_MIF}},
    {".coe ", {NOR_NAME_TEXT, NOR_IMAGE_COE}},
    {".titxt ", {NOR_NAME_TEXT, NOR_IMAGE_TITXT}},
    {".elf ", {NOR_NAME_OTHER, NOR_IMAGE_ELF}},
};

const char *nor_image_format_name(enum image_format format)
{
    return format_names[format];
}

struct image_name nor_image_name_of(const char *path, size_t length)
{
    const struct image_name unknown = {NOR_NAME_OTHER, NOR_IMAGE_AUTO};
    size_t start = length;
    while (start > 0 && path[start - 1] != '.')
        start--;
    char wanted[12];
    if (start == 0 || length - start + sizeof ". " > sizeof wanted)
        return unknown;
    snprintf(wanted, sizeof wanted, ".%.*s ", (int)(length - start), path + start);
    for (char *letter = wanted; *letter; letter++)
        if (*letter >= 'A' && *letter <= 'Z')
            *letter = (char)(*letter - 'A' + 'a');
    for (size_t i = 0; i < sizeof extension_table / sizeof extension_table[0]; i++)
        if (strstr(extension_table[i].extensions, wanted))
            return extension_table[i].name;
    return unknown;
}

enum image_format nor_image_format_of_path(const char *path, struct image_options options,
                                           struct image_part part)
{
    struct image_name name = nor_image_name_of(path, strlen(path));
    if (name.kind != NOR_NAME_TEXT || name.format != NOR_IMAGE_AUTO)
        return name.format;
    unsigned word_bytes = nor_image_bus_of(options, part).word_bytes;
    enum image_format words = nor_memh_format_of(word_bytes);
    return nor_memh_word_bytes(words) == word_bytes ? words : NOR_IMAGE_MEMH8;
}

unsigned nor_memh_word_bytes(enum image_format format)
{
    bool is_memh = format >= NOR_IMAGE_MEMH8 && format <= NOR_IMAGE_MEMH128;
    return is_memh ? 1U << (format - NOR_IMAGE_MEMH8) : 0;
}

enum image_format nor_memh_format_of(unsigned word_bytes)
{
    enum image_format format = NOR_IMAGE_MEMH8;
    while (format < NOR_IMAGE_MEMH128 && nor_memh_word_bytes(format) < word_bytes)
        format++;
    return format;
}

struct image_bus nor_image_bus_of(struct image_options options, struct image_part part)
{
    unsigned lanes = options.lane.count ? options.lane.count : 1;
    unsigned lane_bytes = part.word_wide && !options.lane.byte_mode ? 2 : 1;
    return (struct image_bus){lanes, lane_bytes, lanes * lane_bytes,
                              (uint64_t)lanes * part.size_bytes, options.big_endian};
}

/* The bulkiest format takes 14 characters for a byte. File sizes are kept in 32 bits. */
uint32_t nor_image_limit_bytes(const struct image_bus *bus)
{
    const uint32_t most = UINT32_C(4095) << 20;
    uint64_t as_text = 16 * bus->size_bytes;
    if (as_text > most)
        return most;
    return as_text > NOR_INPUT_LIMIT_BYTES ? (uint32_t)as_text : NOR_INPUT_LIMIT_BYTES;
}

bool nor_image_parse_lane(const char *text, struct image_lane *lane)
{
    if (strlen(text) < 3 || text[1] != '/')
        return false;
    struct image_lane found = {(unsigned)(text[0] - '0'), (unsigned)(text[2] - '0'),
                               nor_text_same(text + 3, "x8")};
    if (found.index >= found.count || found.count > NOR_IMAGE_MAX_LANES ||
        (text[3] && !found.byte_mode))
        return false;
    *lane = found;
    return true;
}

bool nor_image_check_base(const char *path, uint64_t base, unsigned word_bytes,
                          nor_failure *failure)
{
    return base % word_bytes == 0 ||
           nor_fail(failure, path, 0,
                    "image_base=0x%" PRIX64 " is %s, but the file holds whole words of %u bytes",
                    base, word_bytes == 2 ? "odd" : "inside a word", word_bytes);
}
