/* Loading: stages what a format's parser finds, checks it against the part, and stores it. */
#include "formats/image/internal.h"

#include <inttypes.h>

static bool read_raw(struct reader *reader)
{
    const struct image_bus *bus = &reader->staging->bus;
    uint32_t size = reader->source.size_bytes;
    if (size > bus->size_bytes)
        return NOR_FILE_FAIL(reader,
                             "the raw image of %" PRIu32 " bytes is larger than the %s's %" PRIu64,
                             size, bus->lanes > 1 ? "bus" : "part", bus->size_bytes);
    reader->options.base = 0;
    return nor_reader_copy(reader, 0, 0, size);
}

static bool parse(struct reader *reader)
{
    switch (reader->options.format) {
    case NOR_IMAGE_BIN:
        return read_raw(reader);
    case NOR_IMAGE_ELF:
        return nor_read_elf(reader);
    case NOR_IMAGE_IHEX:
        return nor_read_ihex(reader);
    case NOR_IMAGE_SREC:
        return nor_read_srec(reader);
    case NOR_IMAGE_MIF:
        return nor_read_mif(reader);
    case NOR_IMAGE_COE:
        return nor_read_coe(reader);
    default:
        return nor_read_readmem(reader);
    }
}

static bool read_any_format(struct reader *reader)
{
    if (reader->source.size_bytes == 0)
        return NOR_FILE_FAIL(reader, "the file is empty");
    if (reader->options.format != NOR_IMAGE_BIN && !nor_check_container(reader))
        return false;
    bool is_known = reader->options.format != NOR_IMAGE_AUTO || nor_detect_format(reader);
    if (is_known && parse(reader))
        return nor_check_fit(reader);
    if (reader->may_be_binary)
        nor_text_append(reader->failure->text, sizeof reader->failure->text,
                        " (if it is raw binary after all, set image_format=bin)");
    return false;
}

static void summarise(struct reader *reader)
{
    const struct image_bus *bus = &reader->staging->bus;
    reader->summary->format = reader->options.format;
    if (reader->unknown_bytes > 0)
        nor_reader_remark(reader, "%" PRIu64 " with x or z left out", reader->unknown_bytes);
    if (bus->lanes > 1)
        nor_reader_remark(reader, "lane %u of a %u x %u-bit bus", reader->staging->lane, bus->lanes,
                          8 * bus->lane_bytes);
    if (reader->extent.end == 0)
        nor_reader_warn(reader, 0, "the file holds no data, so nothing is loaded");
}

bool nor_image_read(const char *path, struct image_options options, struct staging_buffer *staging,
                    struct image_summary *summary, nor_failure *failure)
{
    struct reader reader = {.path = path,
                            .options = options,
                            .summary = summary,
                            .failure = failure,
                            .staging = staging};
    *summary = (struct image_summary){0};
    reader.options.base = nor_byte_address(options.base, 1);
    reader.source.stream = nor_input_open_up_to(path, nor_image_limit_bytes(&staging->bus),
                                                &reader.source.size_bytes, failure);
    if (!reader.source.stream)
        return false;
    bool good = read_any_format(&reader);
    fclose(reader.source.stream);
    if (reader.source.read_failed)
        return nor_fail(failure, path, 0,
                        "cannot read it to the end: a disk error, or the file is being rewritten");
    if (good)
        summarise(&reader);
    return good;
}

bool nor_image_load(const char *path, struct image_options options, struct image_part part,
                    nor_image_store_fn *store, void *context, struct image_summary *summary,
                    nor_failure *failure)
{
    struct staging_buffer staging;
    bool good = nor_staging_open(&staging, options, part)
                    ? nor_image_read(path, options, &staging, summary, failure)
                    : nor_fail(failure, path, 0, "out of memory");
    if (good)
        nor_staging_commit(&staging, store, context, summary);
    nor_staging_close(&staging);
    return good;
}
