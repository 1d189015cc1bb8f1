/* What every parser uses: its messages, the way into the staging buffer, and the check of fit. */
#include "formats/image/internal.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

enum { CHUNK_BYTES = 16384, MOST_FILLS = 8 /* of the whole part */ };

bool nor_reader_expected(struct reader *reader, const char *what)
{
    return NOR_READER_FAIL(reader, "expected %s, found %s", what,
                           nor_source_name(&reader->source).text);
}

void nor_reader_warn(struct reader *reader, uint32_t line, const char *format, ...)
{
    struct image_summary *summary = reader->summary;
    char cause[NOR_FAILURE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (summary->warning_count < NOR_IMAGE_MAX_WARNINGS)
        nor_fail(&summary->warnings[summary->warning_count++], reader->path, line, "%s", cause);
}

void nor_reader_restart(struct reader *reader)
{
    nor_source_restart(&reader->source, nor_source_encoding(&reader->source));
    nor_staging_clear(reader->staging);
    reader->extent = reader->extent_as_bytes = (struct extent){0};
    reader->has_outside = false;
    reader->unknown_bytes = 0;
}

/* Reading goes on past data outside the part, because the advice needs the whole extent. */
static bool lies_inside(struct reader *reader, uint64_t address, size_t count)
{
    uint64_t base = reader->options.base;
    uint64_t end = base + reader->staging->bus.size_bytes;
    end = end < NOR_FAR_ADDRESS ? end : NOR_FAR_ADDRESS;
    nor_extent_add(&reader->extent, address, count);
    if (address >= base && address + count <= end)
        return true;
    if (!reader->has_outside) {
        reader->has_outside = true;
        reader->first_outside = address >= base && address < end ? end : address;
        reader->first_outside_line = reader->source.line;
    }
    return false;
}

bool nor_reader_put(struct reader *reader, uint64_t address, const uint8_t *bytes, size_t count)
{
    if (count == 0 || !lies_inside(reader, address, count))
        return true;
    uint8_t earlier = 0;
    size_t taken = nor_staging_put(reader->staging, (uint32_t)(address - reader->options.base),
                                   bytes, count, reader->overlap, &earlier);
    return taken == count || NOR_READER_FAIL(reader,
                                             "conflicting overlap: byte address 0x%" PRIX64
                                             " is %02Xh here, but was %02Xh earlier in the file",
                                             address + taken, bytes[taken], earlier);
}

bool nor_reader_copy(struct reader *reader, uint64_t address, uint64_t offset, uint64_t count)
{
    uint8_t chunk[CHUNK_BYTES];
    for (uint64_t done = 0; done < count; done += CHUNK_BYTES) {
        size_t length = count - done < CHUNK_BYTES ? (size_t)(count - done) : CHUNK_BYTES;
        if (!nor_source_read_at(&reader->source, offset + done, chunk, length) ||
            !nor_reader_put(reader, address + done, chunk, length))
            return false;
    }
    return true;
}

bool nor_reader_put_word(struct reader *reader, uint64_t address, const struct number *word,
                         unsigned word_bytes)
{
    bool big_endian = reader->options.big_endian;
    uint8_t bytes[NOR_MAX_WORD_BYTES] = {0};
    for (unsigned i = 0; i < word_bytes; i++)
        bytes[i] = nor_uint128_byte(word->value, nor_byte_place(i, word_bytes, big_endian));
    if (word->unknown_digits == 0)
        return nor_reader_put(reader, address, bytes, word_bytes);
    for (unsigned i = 0; i < word_bytes; i++) {
        uint64_t offset = address + i - reader->options.base;
        if (nor_uint128_byte(word->unknown, nor_byte_place(i, word_bytes, big_endian)) == 0) {
            if (!nor_reader_put(reader, address + i, &bytes[i], 1))
                return false;
            continue;
        }
        /* Unknown bytes may lie past the part, as when a larger memory was written out. */
        reader->unknown_bytes++;
        if (offset < reader->staging->bus.size_bytes)
            nor_staging_drop(reader->staging, (uint32_t)offset);
    }
    return true;
}

bool nor_reader_may_repeat(struct reader *reader, uint64_t count_bytes)
{
    reader->repeated_bytes += count_bytes;
    return reader->repeated_bytes <=
               MOST_FILLS * reader->staging->bus.size_bytes + reader->source.size_bytes ||
           NOR_READER_FAIL(reader, "the file fills the part more than %d times over", MOST_FILLS);
}

/* ---- Whether the image fits, and the options that would make it ---- */

static bool is_addressable(struct extent extent)
{
    return extent.end > 0 && extent.end <= NOR_FAR_ADDRESS;
}

bool nor_extent_fits(const struct reader *reader, struct extent extent)
{
    uint64_t base = reader->options.base;
    return is_addressable(extent) && extent.lowest >= base &&
           extent.end <= base + reader->staging->bus.size_bytes;
}

static bool fits_some_base(struct extent extent, uint64_t size)
{
    return is_addressable(extent) && extent.end - extent.lowest <= size;
}

/* A flash is mapped at a multiple of its size, so prefer the most aligned base that fits. */
static uint64_t base_that_fits(struct extent extent, uint64_t size)
{
    uint64_t alignment = UINT64_C(1) << 32;
    while (alignment > size || extent.end - extent.lowest / alignment * alignment > size)
        alignment /= 2;
    return extent.lowest / alignment * alignment;
}

static struct phrase advice_as_read(const struct reader *reader)
{
    struct extent extent = reader->extent;
    uint64_t size = reader->staging->bus.size_bytes;
    if (fits_some_base(extent, size))
        return nor_phrase("which fits with image_base=0x%" PRIX64, base_that_fits(extent, size));
    return nor_phrase("%" PRIu64 " bytes, which is larger than the %s's %" PRIu64,
                      extent.end - extent.lowest, reader->staging->bus.lanes > 1 ? "bus" : "part",
                      size);
}

static struct phrase advice_as_bytes(const struct reader *reader)
{
    struct extent extent = reader->extent_as_bytes;
    uint64_t size = reader->staging->bus.size_bytes;
    if (!fits_some_base(extent, size))
        return (struct phrase){""};
    struct phrase base = nor_phrase(" image_base=0x%" PRIX64, base_that_fits(extent, size));
    return nor_phrase(" if its addresses count words; if they count bytes, as those of older "
                      "objcopy do, it fits with image_address=bytes%s",
                      nor_extent_fits(reader, extent) ? "" : base.text);
}

bool nor_check_fit(const struct reader *reader)
{
    if (!reader->has_outside)
        return true;
    uint64_t base = reader->options.base;
    struct phrase cause =
        nor_phrase("byte address 0x%" PRIX64 " is outside the part (0x%" PRIX64 "-0x%" PRIX64 ")",
                   reader->first_outside, base, base + reader->staging->bus.size_bytes - 1);
    if (reader->extent.end - 1 > UINT32_MAX && base + reader->staging->bus.size_bytes <= UINT32_MAX)
        cause = nor_phrase("the byte address does not fit in 32 bits");
    struct phrase span = {""};
    if (is_addressable(reader->extent))
        span =
            nor_phrase("; the image spans 0x%" PRIX64 "-0x%" PRIX64 ", %s", reader->extent.lowest,
                       reader->extent.end - 1, advice_as_read(reader).text);
    return nor_fail(reader->failure, reader->path, reader->first_outside_line, "%s%s%s", cause.text,
                    span.text, advice_as_bytes(reader).text);
}
