#include "formats/image/internal.h"

#include "base/drain.h"

#include <stdlib.h>
#include <string.h>

bool nor_staging_open(struct staging_buffer *staging, struct image_options options,
                      struct image_part part)
{
    *staging = (struct staging_buffer){.bus = nor_image_bus_of(options, part),
                                       .lane = options.lane.index,
                                       .bytes = malloc(part.size_bytes),
                                       .present = calloc(part.size_bytes / 8 + 1, 1),
                                       .first = UINT32_MAX};
    return staging->bytes && staging->present;
}

void nor_staging_close(struct staging_buffer *staging)
{
    free(staging->bytes);
    free(staging->present);
    *staging = (struct staging_buffer){0};
}

void nor_staging_clear(struct staging_buffer *staging)
{
    if (staging->end > 0)
        memset(staging->present + staging->first / 8, 0, staging->end / 8 - staging->first / 8 + 1);
    staging->first = UINT32_MAX;
    staging->end = 0;
}

static bool is_present(const struct staging_buffer *staging, uint32_t address)
{
    return staging->present[address / 8] >> (address % 8) & 1;
}

static void mark_present(struct staging_buffer *staging, uint32_t address, uint32_t end)
{
    staging->first = address < staging->first ? address : staging->first;
    staging->end = end > staging->end ? end : staging->end;
    uint8_t *present = staging->present;
    uint8_t from_address = (uint8_t)(0xFF << address % 8);
    for (uint32_t i = address / 8; i < end / 8; i++, from_address = 0xFF)
        present[i] |= from_address;
    present[end / 8] |= from_address & ((1U << end % 8) - 1);
}

/* False if the byte at this offset is another chip's. */
static bool find_flash_address(const struct staging_buffer *staging, uint32_t offset,
                               uint32_t *address)
{
    const struct image_bus *bus = &staging->bus;
    unsigned place = nor_byte_place(offset % bus->word_bytes, bus->word_bytes, bus->big_endian);
    unsigned place_in_lane = place - staging->lane * bus->lane_bytes;
    *address = offset / bus->word_bytes * bus->lane_bytes + place_in_lane;
    return place_in_lane < bus->lane_bytes;
}

/* The common case: one chip, and data that lies above all before it. */
static bool append(struct staging_buffer *staging, uint32_t offset, const uint8_t *bytes,
                   size_t count)
{
    bool swaps = staging->bus.big_endian && staging->bus.lane_bytes == 2;
    if (staging->bus.lanes > 1 || offset < staging->end || (swaps && (offset | count) % 2 != 0))
        return false;
    if (swaps)
        for (size_t i = 0; i < count; i++)
            staging->bytes[offset + i] = bytes[i ^ 1];
    else
        memcpy(staging->bytes + offset, bytes, count);
    mark_present(staging, offset, offset + (uint32_t)count);
    return true;
}

size_t nor_staging_put(struct staging_buffer *staging, uint32_t offset, const uint8_t *bytes,
                       size_t count, enum overlap overlap, uint8_t *earlier)
{
    if (append(staging, offset, bytes, count))
        return count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t address = 0;
        if (!find_flash_address(staging, offset + i, &address))
            continue;
        if (overlap == NOR_OVERLAP_MUST_AGREE && is_present(staging, address) &&
            staging->bytes[address] != bytes[i]) {
            *earlier = staging->bytes[address];
            return i;
        }
        staging->bytes[address] = bytes[i];
        mark_present(staging, address, address + 1);
    }
    return count;
}

void nor_staging_drop(struct staging_buffer *staging, uint32_t offset)
{
    uint32_t address = 0;
    if (find_flash_address(staging, offset, &address))
        staging->present[address / 8] &= (uint8_t) ~(1U << (address % 8));
}

/* The first address from `address` on whose presence differs from `present`. */
static uint32_t end_of_run(const struct staging_buffer *staging, uint32_t address, bool present)
{
    uint8_t eight_alike = present ? 0xFF : 0;
    while (address < staging->end && is_present(staging, address) == present) {
        address++;
        while (address % 8 == 0 && address < staging->end &&
               staging->present[address / 8] == eight_alike)
            address += 8;
    }
    return address < staging->end ? address : staging->end;
}

void nor_staging_commit(struct staging_buffer *staging, nor_image_store_fn *store, void *context,
                        struct image_summary *summary)
{
    uint32_t start = end_of_run(staging, staging->first, false);
    struct drain drain = {staging->bytes};
    summary->first_address = start;
    while (start < staging->end) {
        uint32_t end = end_of_run(staging, start, true);
        for (uint32_t address = start, count = 0; address < end; address += count) {
            count = NOR_DRAIN_STEP_BYTES - address % NOR_DRAIN_STEP_BYTES;
            count = count < end - address ? count : end - address;
            store(context, address, staging->bytes + address, count);
            nor_drain_up_to(&drain, staging->bytes + address + count);
        }
        summary->count_bytes += end - start;
        summary->last_address = end - 1;
        start = end_of_run(staging, end, false);
    }
}

void nor_staging_fetch(void *context, uint32_t address, uint8_t *bytes, size_t count)
{
    const struct staging_buffer *staging = context;
    for (uint32_t i = 0; i < count; i++)
        bytes[i] = is_present(staging, address + i) ? staging->bytes[address + i] : 0xFF;
}
