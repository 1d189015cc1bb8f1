/* Motorola S-records. */
#include "formats/image/internal.h"

#include <inttypes.h>

enum srec_kind { SREC_RESERVED, SREC_HEADER, SREC_DATA, SREC_COUNT, SREC_END };

struct srec_type {
    enum srec_kind kind;
    unsigned address_bytes;
};

static const struct srec_type srec_types[10] = {
    {SREC_HEADER, 2}, {SREC_DATA, 2},  {SREC_DATA, 3}, {SREC_DATA, 4}, {SREC_RESERVED, 0},
    {SREC_COUNT, 2},  {SREC_COUNT, 3}, {SREC_END, 4},  {SREC_END, 3},  {SREC_END, 2},
};

/* The bytes between the length and the checksum. */
static unsigned srec_field_bytes(const struct record *record)
{
    return record->count - 2;
}

static bool check_srec_length(struct reader *reader, const struct record *record, int digit)
{
    struct srec_type type = srec_types[digit];
    if (record->count < type.address_bytes + 2)
        return NOR_READER_FAIL(reader, "the record is too short for the %u-byte address of an S%d",
                               type.address_bytes, digit);
    /* The checksum leaves out the type, so damage can turn a data record into a count or end. */
    bool holds_only_a_number = type.kind == SREC_COUNT || type.kind == SREC_END;
    if (holds_only_a_number && srec_field_bytes(record) > sizeof(uint32_t))
        return NOR_READER_FAIL(reader, "the record holds data, which an S%d cannot", digit);
    return true;
}

static bool read_srec_record(struct reader *reader, struct record *record, struct srec_type *type)
{
    struct source *source = &reader->source;
    int32_t digit = source->current - '0';
    if (digit < 0 || digit > 9 || srec_types[digit].kind == SREC_RESERVED)
        return nor_reader_expected(reader, "a record type of 0-3 or 5-9 after 'S'");
    *type = srec_types[digit];
    nor_source_advance(source);
    return nor_record_read(reader, record, 1, 0xFF) &&
           check_srec_length(reader, record, (int)digit);
}

static bool put_srec_data(struct record_file *file, const struct record *record,
                          struct srec_type type)
{
    uint32_t address = nor_big_endian_value(record->bytes + 1, type.address_bytes);
    unsigned count = srec_field_bytes(record) - type.address_bytes;
    return nor_record_put(file, address, record->bytes + 1 + type.address_bytes, count, count);
}

/* Data records so far. */
struct srec_counts {
    uint32_t in_file, in_block, since_count;
};

/*
 * The format does not say where a second count starts, so every reading is accepted. Some writers
 * widen the field for a large count, and others let it wrap.
 */
static bool check_srec_count(struct reader *reader, const struct record *record,
                             struct srec_counts counts)
{
    uint32_t stated = nor_big_endian_value(record->bytes + 1, srec_field_bytes(record));
    uint32_t mask = 0;
    for (unsigned i = 0; i < srec_field_bytes(record); i++)
        mask = mask << 8 | 0xFF;
    return stated == (counts.in_file & mask) || stated == (counts.in_block & mask) ||
           stated == (counts.since_count & mask) ||
           NOR_READER_FAIL(reader,
                           "the record count is %" PRIu32 ", but %" PRIu32
                           " data records come before it",
                           stated, counts.since_count);
}

static void count_srec_record(struct srec_counts *counts, enum srec_kind kind)
{
    counts->in_file += kind == SREC_DATA;
    counts->since_count = kind == SREC_DATA ? counts->since_count + 1 : 0;
    if (kind != SREC_COUNT)
        counts->in_block = kind == SREC_DATA ? counts->in_block + 1 : 0;
}

/* An end record closes a block, and another block may follow. */
static bool parse_srec(struct record_file *file)
{
    struct reader *reader = file->reader;
    struct srec_counts counts = {0};
    struct record record = {0};
    struct srec_type type = {SREC_RESERVED, 0};
    enum record_search next = NOR_RECORD_NONE;
    while ((next = nor_record_find(file)) == NOR_RECORD_FOUND) {
        if (!read_srec_record(reader, &record, &type))
            return false;
        if (type.kind == SREC_DATA && !put_srec_data(file, &record, type))
            return false;
        if (type.kind == SREC_COUNT && !check_srec_count(reader, &record, counts))
            return false;
        count_srec_record(&counts, type.kind);
    }
    if (next == NOR_RECORD_NONE && type.kind == SREC_RESERVED)
        return nor_fail(reader->failure, reader->path, 0, "the file holds no S-record");
    /* srec_cat ends with the count when there is no start address. */
    file->lacks_end = type.kind != SREC_END && type.kind != SREC_COUNT;
    return next == NOR_RECORD_NONE;
}

bool nor_read_srec(struct reader *reader)
{
    return nor_record_load(reader, parse_srec);
}
