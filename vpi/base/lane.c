#include "base/lane.h"

#include <inttypes.h>
#include <string.h>

uint64_t nor_lane_cpu_word(const struct bus_lane *lane, uint64_t byte_address)
{
    return byte_address / lane->bytes * lane->bus_bytes;
}

uint64_t nor_lane_cpu_byte(const struct bus_lane *lane, uint32_t byte_address)
{
    if (!lane->bus_bytes)
        return byte_address;
    unsigned order = lane->index * lane->bytes + byte_address % lane->bytes;
    return nor_lane_cpu_word(lane, byte_address) +
           (lane->big_endian ? lane->bus_bytes - 1 - order : order);
}

uint32_t nor_lane_chip_word(const struct bus_lane *lane, uint64_t cpu_address)
{
    return (uint32_t)(lane->bus_bytes ? cpu_address / lane->bus_bytes * lane->bytes : cpu_address);
}

struct phrase nor_lane_cycle_text(const struct bus_lane *lane, const struct cycle *cycle)
{
    if (!lane->bus_bytes || cycle->address_unknown)
        return (struct phrase){""};
    return nor_phrase(", CPU address 0x%" PRIX64, (uint64_t)cycle->address * lane->bus_bytes);
}

struct phrase nor_lane_address_text(const struct bus_lane *lane, uint64_t byte_address)
{
    if (!lane->bus_bytes)
        return (struct phrase){""};
    return nor_phrase(" (CPU address 0x%" PRIX64 ")", nor_lane_cpu_word(lane, byte_address));
}

/* Reads the hexadecimal number between `before` and `after`, and moves `*text` past all three. */
static bool read_address(const char **text, const char *before, const char *after,
                         uint64_t *address)
{
    if (strncmp(*text, before, strlen(before)) != 0)
        return false;
    const char *rest = *text + strlen(before);
    if (!nor_text_read_digits(&rest, 16, UINT32_MAX, address) ||
        strncmp(rest, after, strlen(after)) != 0)
        return false;
    *text = rest + strlen(after);
    return true;
}

/* Moves `*text` past an address or a range of them, and returns its translation, or nothing. */
static struct phrase translate(const struct bus_lane *lane, const char **text)
{
    uint64_t first = 0;
    uint64_t last = 0;
    if (read_address(text, "at address ", "h", &first))
        first *= lane->bytes;
    else if (!read_address(text, "byte address 0x", "", &first))
        return (struct phrase){""};
    if (!read_address(text, " to 0x", "", &last))
        return nor_lane_address_text(lane, first);
    return nor_phrase(" (CPU address 0x%" PRIX64 " to 0x%" PRIX64 ")",
                      nor_lane_cpu_word(lane, first), nor_lane_cpu_word(lane, last));
}

void nor_lane_add_cpu_addresses(const struct bus_lane *lane, char *text)
{
    if (!lane->bus_bytes)
        return;
    char result[NOR_TEXT_BYTES] = "";
    const char *uncopied = text;
    for (const char *next = text; *next;) {
        struct phrase addition = translate(lane, &next);
        if (*addition.text) {
            nor_text_append(result, sizeof result, "%.*s%s", (int)(next - uncopied), uncopied,
                            addition.text);
            uncopied = next;
        } else {
            next++;
        }
    }
    nor_text_append(result, sizeof result, "%s", uncopied);
    memcpy(text, result, sizeof result);
}
