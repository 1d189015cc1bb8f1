/* Intel HEX. */
#include "formats/image/internal.h"

enum ihex_type {
    IHEX_DATA,
    IHEX_END,
    IHEX_SEGMENT,
    IHEX_START_SEGMENT,
    IHEX_LINEAR,
    IHEX_START_LINEAR,
    IHEX_TYPES
};

enum { IHEX_OFFSET_AT = 1, IHEX_TYPE_AT = 3, IHEX_DATA_AT = 4, IHEX_UNCOUNTED = 5 };

static const uint8_t ihex_lengths[IHEX_TYPES] = {
    [IHEX_SEGMENT] = 2, [IHEX_START_SEGMENT] = 4, [IHEX_LINEAR] = 2, [IHEX_START_LINEAR] = 4};

struct ihex_window {
    uint32_t start;
    bool wraps; /* offsets wrap inside a segment, but not under a linear address */
};

static bool read_ihex_record(struct reader *reader, struct record *record)
{
    if (!nor_record_read(reader, record, IHEX_UNCOUNTED, 0))
        return false;
    uint8_t type = record->bytes[IHEX_TYPE_AT];
    if (type >= IHEX_TYPES)
        return NOR_READER_FAIL(reader, "unknown record type %02X; Intel HEX has 00 to 05", type);
    if (type != IHEX_DATA && record->bytes[0] != ihex_lengths[type])
        return NOR_READER_FAIL(reader, "a record of type %02X holds %u data bytes, not %u", type,
                               ihex_lengths[type], record->bytes[0]);
    return true;
}

static bool put_ihex_data(struct record_file *file, const struct record *record,
                          struct ihex_window window)
{
    uint32_t offset = nor_big_endian_value(record->bytes + IHEX_OFFSET_AT, 2);
    unsigned count = record->bytes[0];
    unsigned room = UINT16_MAX + 1 - offset;
    return nor_record_put(file, (uint64_t)window.start + offset, record->bytes + IHEX_DATA_AT,
                          count, window.wraps && count > room ? room : count);
}

/* Other tools drop records after the end record in silence. That loses data, so it is refused. */
static bool check_no_record_follows(struct record_file *file)
{
    enum record_search next = nor_record_find(file);
    if (next == NOR_RECORD_FOUND)
        return NOR_READER_FAIL(file->reader, "expected nothing after the end record, found ':'");
    return next == NOR_RECORD_NONE;
}

static bool parse_ihex(struct record_file *file)
{
    struct reader *reader = file->reader;
    struct ihex_window window = {0};
    struct record record = {0};
    enum record_search next = NOR_RECORD_NONE;
    while ((next = nor_record_find(file)) == NOR_RECORD_FOUND) {
        if (!read_ihex_record(reader, &record))
            return false;
        uint8_t type = record.bytes[IHEX_TYPE_AT];
        uint32_t upper = nor_big_endian_value(record.bytes + IHEX_DATA_AT, 2);
        if (type == IHEX_END)
            return check_no_record_follows(file);
        if (type == IHEX_SEGMENT)
            window = (struct ihex_window){upper << 4, true};
        else if (type == IHEX_LINEAR)
            window = (struct ihex_window){upper << 16, false};
        else if (type == IHEX_DATA && !put_ihex_data(file, &record, window))
            return false;
    }
    return next == NOR_RECORD_NONE &&
           nor_fail(reader->failure, reader->path, file->last_line,
                    "the file is cut short: it ends without the end-of-file record :00000001FF");
}

bool nor_read_ihex(struct reader *reader)
{
    return nor_record_load(reader, parse_ihex);
}
