/* Dumping: gathers the lanes of a bus, and makes sure that the file can be loaded again. */
#include "formats/image/internal.h"

#include <inttypes.h>
#include <string.h>

enum { LANE_BLOCK_BYTES = 2048, BLOCK_BYTES = LANE_BLOCK_BYTES * NOR_IMAGE_MAX_LANES };

struct lane_source {
    nor_image_fetch_fn *fetch; /* NULL: the lane is blank */
    void *context;
};

static struct image_options with_dump_format(const char *path, struct image_options options,
                                             struct image_part part)
{
    if (options.format == NOR_IMAGE_AUTO)
        options.format = nor_image_format_of_path(path, options, part);
    if (options.format == NOR_IMAGE_AUTO)
        options.format = NOR_IMAGE_BIN;
    return options;
}

static uint32_t lane_block_bytes(struct image_part part)
{
    return part.size_bytes < LANE_BLOCK_BYTES ? part.size_bytes : LANE_BLOCK_BYTES;
}

/* The estimate uses the last block, which is the largest because its addresses are the longest. */
static bool check_size(const char *path, struct writer writer, struct image_part part,
                       nor_failure *failure)
{
    static const uint8_t zeros[BLOCK_BYTES];
    uint32_t count = lane_block_bytes(part) * writer.bus.lanes;
    nor_writer_block(&writer, (uint32_t)(writer.bus.size_bytes - count), zeros, count);
    writer.written_bytes *= part.size_bytes / lane_block_bytes(part);
    nor_writer_start(&writer);
    nor_writer_end(&writer);
    uint32_t limit_bytes = nor_image_limit_bytes(&writer.bus);
    return writer.written_bytes <= limit_bytes ||
           nor_fail(failure, path, 0,
                    "as %s it would take up to %" PRIu64 " MiB, and no file over %" PRIu32
                    " MiB can be loaded; dump it as raw binary",
                    nor_image_format_name(writer.format), (writer.written_bytes >> 20) + 1,
                    limit_bytes >> 20);
}

static bool check_addresses(const char *path, const struct writer *writer, nor_failure *failure)
{
    enum image_format format = writer->format;
    bool has_32_bits =
        format == NOR_IMAGE_IHEX || format == NOR_IMAGE_SREC || format == NOR_IMAGE_MIF;
    uint64_t end = writer->base + writer->bus.size_bytes;
    if (has_32_bits && end - 1 > UINT32_MAX)
        return nor_fail(failure, path, 0,
                        "with image_base=0x%" PRIX64 " the part ends past 32-bit addresses, which "
                        "%s cannot hold; dump it as elf or raw binary",
                        writer->base, nor_image_format_name(format));
    if (end > NOR_FAR_ADDRESS)
        return nor_fail(failure, path, 0,
                        "with image_base=0x%" PRIX64
                        " the part ends among sign-extended 32-bit addresses",
                        writer->base);
    return true;
}

bool nor_image_check_dump(const char *path, struct image_options options, struct image_part part,
                          nor_failure *failure)
{
    struct writer writer = nor_writer_for(with_dump_format(path, options, part), part);
    return check_addresses(path, &writer, failure) && check_size(path, writer, part, failure);
}

static void gather_lane(const struct image_bus *bus, unsigned lane, const uint8_t *bytes,
                        size_t count, uint8_t *block)
{
    for (unsigned i = 0; i < bus->lane_bytes; i++) {
        size_t to = nor_byte_place(lane * bus->lane_bytes + i, bus->word_bytes, bus->big_endian);
        for (size_t from = i; from < count; from += bus->lane_bytes, to += bus->word_bytes)
            block[to] = bytes[from];
    }
}

static void write_contents(struct writer *writer, struct image_part part,
                           const struct lane_source *lanes)
{
    uint32_t count = lane_block_bytes(part);
    for (uint32_t address = 0; address < part.size_bytes && !ferror(writer->stream);
         address += count) {
        uint8_t block[BLOCK_BYTES];
        for (unsigned lane = 0; lane < writer->bus.lanes; lane++) {
            uint8_t bytes[LANE_BLOCK_BYTES];
            if (lanes[lane].fetch)
                lanes[lane].fetch(lanes[lane].context, address, bytes, count);
            else
                memset(bytes, 0xFF, count);
            gather_lane(&writer->bus, lane, bytes, count, block);
        }
        nor_writer_block(writer, address * writer->bus.lanes, block,
                         (size_t)count * writer->bus.lanes);
    }
}

static bool write_file(const char *path, struct image_options options, struct image_part part,
                       const struct lane_source *lanes, nor_failure *failure)
{
    struct writer writer = nor_writer_for(with_dump_format(path, options, part), part);
    for (unsigned lane = 0; lane < writer.bus.lanes; lane++)
        writer.blank_lanes |= (uint32_t)!lanes[lane].fetch << lane;
    nor_output output;
    if (!nor_image_check_base(path, writer.base, writer.unit_bytes, failure) ||
        !nor_image_check_dump(path, options, part, failure) ||
        !nor_output_open(&output, path, failure))
        return false;
    writer.stream = output.stream;
    nor_writer_start(&writer);
    write_contents(&writer, part, lanes);
    nor_writer_end(&writer);
    return nor_output_commit(&output, failure);
}

bool nor_image_dump_lanes(const char *path, struct image_options options, struct image_part part,
                          nor_image_fetch_fn *fetch, void *const contexts[], nor_failure *failure)
{
    struct lane_source lanes[NOR_IMAGE_MAX_LANES] = {{0}};
    for (unsigned lane = 0; lane < nor_image_bus_of(options, part).lanes; lane++)
        lanes[lane] = (struct lane_source){fetch, contexts[lane]};
    return write_file(path, options, part, lanes, failure);
}

/*
 * The old file may be an image that the user wrote, in another format than its name gives a dump.
 * It is therefore read as a load would read it. If that fails or warns, the dump's format is tried.
 */
static bool read_lane(const char *path, struct image_options options, struct image_part part,
                      struct staging_buffer *staging)
{
    struct image_summary summary;
    nor_failure unreadable;
    bool loads = nor_image_read(path, options, staging, &summary, &unreadable);
    if (options.format != NOR_IMAGE_AUTO || (loads && summary.warning_count == 0))
        return loads;
    nor_staging_clear(staging);
    if (nor_image_read(path, with_dump_format(path, options, part), staging, &summary, &unreadable))
        return true;
    nor_staging_clear(staging);
    return loads && nor_image_read(path, options, staging, &summary, &unreadable);
}

/* An old file that is not an image of this bus has no lanes to keep, and is simply replaced. */
static bool read_other_lanes(const char *path, struct image_options options, struct image_part part,
                             struct staging_buffer *buffers, struct lane_source *lanes)
{
    for (unsigned lane = 0; lane < options.lane.count; lane++) {
        if (lanes[lane].fetch)
            continue;
        options.lane.index = lane;
        if (!nor_staging_open(&buffers[lane], options, part))
            return false;
        if (read_lane(path, options, part, &buffers[lane]) && buffers[lane].end > 0)
            lanes[lane] = (struct lane_source){nor_staging_fetch, &buffers[lane]};
    }
    return true;
}

bool nor_image_dump(const char *path, struct image_options options, struct image_part part,
                    nor_image_fetch_fn *fetch, void *context, nor_failure *failure)
{
    struct lane_source lanes[NOR_IMAGE_MAX_LANES] = {{0}};
    struct staging_buffer buffers[NOR_IMAGE_MAX_LANES] = {0};
    lanes[options.lane.index] = (struct lane_source){fetch, context};
    bool has_others = options.lane.count > 1 && !nor_file_is_stream(path);
    bool good = !has_others || read_other_lanes(path, options, part, buffers, lanes)
                    ? write_file(path, options, part, lanes, failure)
                    : nor_fail(failure, path, 0, "out of memory");
    for (unsigned lane = 0; lane < NOR_IMAGE_MAX_LANES; lane++)
        nor_staging_close(&buffers[lane]);
    return good;
}
