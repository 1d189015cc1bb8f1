/*
 * Intel HEX and S-records. Both have one record to a line, in hex bytes with a length and a sum.
 *
 * Tools and people put comments and symbols among the records, so other lines are skipped. A line
 * that could be a damaged record is an error, because skipping it would lose data in silence.
 *
 * Addresses count bytes, except that Quartus and some DSP tools count words, and write each word
 * with its high byte first. When such a file is read as bytes, each record starts inside the one
 * before it. So the first overlap stops the staging, the rest of that pass only measures the steps
 * between addresses, and a second pass stages the data in the unit that the steps show.
 */
#include "formats/image/internal.h"

#include <inttypes.h>

enum { RECORD_BYTES = 255 + 5 };

struct record {
    uint8_t bytes[RECORD_BYTES]; /* the length first, the checksum last */
    unsigned count;
};

/* How the address of each data record follows from the one before. */
struct record_steps {
    uint64_t address; /* of the last one */
    unsigned count;   /* its data bytes */
    unsigned shortest, longest;
    uint32_t overlaps; /* records that start inside the one before, if addresses count bytes */
    uint32_t abutting[NOR_MAX_WORD_BYTES + 1]; /* records that abut if addresses count n bytes */
    uint32_t partial_words;                    /* bit n: a record is not whole words of n bytes */
};

/* One pass over a file of records. */
struct record_file {
    struct reader *reader;
    uint32_t last_line;  /* of a record */
    uint32_t stray_line; /* the first that is neither a record nor marked as a comment */
    bool lacks_end;
    unsigned unit_bytes; /* what addresses count; while it is 0 (unknown), nothing is staged */
    bool may_count_words;
    struct record_steps steps;
};

static uint32_t big_endian_value(const uint8_t *bytes, unsigned count)
{
    uint32_t value = 0;
    for (unsigned i = 0; i < count; i++)
        value = value << 8 | bytes[i];
    return value;
}

enum record_search {
    RECORD_FOUND,
    RECORD_NONE, /* the end of the file */
    RECORD_FAILED
};

typedef bool record_parser(struct record_file *file);

/* ---- Lines ---- */

enum { RECORD_DIGITS = 8 }; /* every record has more hex digits than this, and few words do */

static bool starts_comment(int32_t character)
{
    return character == ';' || character == '#' || character == '/' || character == '*';
}

struct other_line {
    int32_t first;
    uint32_t chars, words;
    uint32_t digits;       /* hex digits anywhere */
    uint32_t longest_run;  /* of hex digits, not counting a symbol's value */
    bool has_symbol_value; /* "$1F00" */
};

static bool is_control(int32_t character)
{
    return character < ' ' && !nor_ends_word(character);
}

/* Stops at a control character, unless it is in a comment. */
static struct other_line read_other_line(struct source *source, int32_t first, uint32_t chars_taken)
{
    struct other_line line = {.first = first, .chars = chars_taken, .words = 1};
    uint32_t run = 0;
    bool in_value = false;
    for (int32_t previous = first; source->current != '\n' && source->current != NOR_SOURCE_END;) {
        int32_t character = source->current;
        if (character == 0 || (is_control(character) && !starts_comment(first)))
            break;
        bool is_digit = nor_hex_value(character) >= 0;
        in_value = is_digit && (in_value || (previous == '$' && line.words > 1));
        run = is_digit && !in_value ? run + 1 : 0;
        line.longest_run = run > line.longest_run ? run : line.longest_run;
        line.has_symbol_value |= in_value;
        line.digits += is_digit;
        line.words += nor_is_blank(previous) && !nor_is_blank(character);
        line.chars += !nor_is_blank(character);
        previous = character;
        nor_source_advance(source);
    }
    return line;
}

static bool is_marked(struct other_line line)
{
    return starts_comment(line.first) || line.first == '$' || line.has_symbol_value;
}

static bool could_be_record(struct other_line line)
{
    bool is_one_typo_away = line.digits > RECORD_DIGITS && line.digits + 1 >= line.chars;
    if (is_marked(line))
        return is_one_typo_away && line.words == 1;
    return is_one_typo_away || line.longest_run > RECORD_DIGITS;
}

static bool skip_other_line(struct record_file *file, int32_t first, uint32_t chars_taken)
{
    struct reader *reader = file->reader;
    bool is_ihex = reader->options.format == NOR_IMAGE_IHEX;
    const char *mark = is_ihex ? "':' to start an Intel HEX record" : "'S' to start an S-record";
    struct phrase found = nor_source_name(&reader->source);
    struct other_line line = read_other_line(&reader->source, first, chars_taken);
    if (!nor_ends_word(reader->source.current))
        return nor_reader_expected(reader, mark);
    if (could_be_record(line))
        return NOR_READER_FAIL(reader, "expected %s, found %s",
                               chars_taken ? "a record type after 'S'" : mark, found.text);
    if (!is_marked(line) && file->stray_line == 0)
        file->stray_line = reader->source.line;
    return true;
}

/* A word such as "Start" may open a line that is no S-record. */
static bool is_letter(int32_t character)
{
    return ((character | 0x20) >= 'a' && (character | 0x20) <= 'z') || character == '_';
}

/* Passes over comments and symbols, and takes the ':' or 'S' that starts the next record. */
static enum record_search find_record(struct record_file *file)
{
    struct source *source = &file->reader->source;
    bool is_ihex = file->reader->options.format == NOR_IMAGE_IHEX;
    while (nor_source_skip_space(source)) {
        int32_t first = source->current;
        bool has_mark = is_ihex ? first == ':' : (first | 0x20) == 's';
        if (has_mark)
            nor_source_advance(source);
        if (has_mark && (is_ihex || !is_letter(source->current))) {
            file->last_line = source->line;
            return RECORD_FOUND;
        }
        if (!skip_other_line(file, first, has_mark))
            return RECORD_FAILED;
    }
    return RECORD_NONE;
}

static bool read_bytes_slowly(struct reader *reader, uint8_t *bytes, unsigned count, unsigned *sum)
{
    struct source *source = &reader->source;
    for (unsigned i = 0; i < 2 * count; i++, nor_source_advance(source)) {
        int digit = nor_hex_value(source->current);
        if (source->current == '\n' || source->current == NOR_SOURCE_END)
            return NOR_READER_FAIL(reader, "the record is cut short of the length it states");
        if (digit < 0)
            return nor_reader_expected(reader, "a hex digit");
        bytes[i / 2] = (uint8_t)(bytes[i / 2] << 4 | digit);
        *sum += i % 2 ? bytes[i / 2] : 0;
    }
    return true;
}

static inline bool read_bytes(struct reader *reader, uint8_t *bytes, unsigned count, unsigned *sum)
{
    return nor_source_take_hex(&reader->source, bytes, count, sum) ||
           read_bytes_slowly(reader, bytes, count, sum);
}

/* A comment may follow a record, unless it looks like the next record after a lost line end. */
static bool check_line_end(struct reader *reader)
{
    struct source *source = &reader->source;
    if (source->current == '\n')
        return true;
    if (nor_hex_value(source->current) >= 0)
        return NOR_READER_FAIL(reader, "the record is longer than the length it states");
    nor_source_skip_blanks(source);
    if (starts_comment(source->current)) {
        struct other_line comment = read_other_line(source, source->current, 0);
        if (comment.words == 1 && comment.longest_run > RECORD_DIGITS)
            return NOR_READER_FAIL(reader, "another record seems to have run into this line");
    }
    return nor_ends_word(source->current) || nor_reader_expected(reader, "the end of the line");
}

/* Reads a record whose length field leaves out `uncounted` bytes, and which adds up to `sum`. */
static bool read_record(struct reader *reader, struct record *record, unsigned uncounted,
                        uint8_t sum)
{
    unsigned found = 0;
    if (!read_bytes(reader, record->bytes, 1, &found))
        return false;
    record->count = record->bytes[0] + uncounted;
    if (!read_bytes(reader, record->bytes + 1, record->count - 1, &found) ||
        !check_line_end(reader))
        return false;
    uint8_t stated = record->bytes[record->count - 1];
    return (uint8_t)found == sum ||
           NOR_READER_FAIL(reader, "bad checksum: the record says %02Xh, but its bytes need %02Xh",
                           stated, (uint8_t)(stated + sum - found));
}

/* ---- Data ---- */

enum { SEGMENT_BYTES = 0x10000, CONVINCING_STEPS = 2, WIDEST_LONE_WORD_BYTES = 8 };

static void note_length(struct record_steps *steps, unsigned count)
{
    for (unsigned word_bytes = 2; word_bytes <= NOR_MAX_WORD_BYTES; word_bytes++)
        steps->partial_words |= (uint32_t)(count % word_bytes != 0) << word_bytes;
    steps->longest = count > steps->longest ? count : steps->longest;
    steps->shortest = count < steps->shortest || !steps->shortest ? count : steps->shortest;
}

static void note_step(struct record_steps *steps, uint64_t address, unsigned count)
{
    uint64_t step = address - steps->address;
    if (step > 0 && step == steps->count) {
        steps->abutting[1]++;
    } else if (step > 0 && step < steps->count) {
        steps->overlaps++;
        if (steps->count % step == 0 && steps->count / step <= NOR_MAX_WORD_BYTES)
            steps->abutting[steps->count / step]++;
    }
    if (count != steps->count)
        note_length(steps, count);
    steps->address = address;
    steps->count = count;
}

/* The width of the words that would explain every overlap, or 0. */
static unsigned stepped_word_bytes(const struct record_steps *steps)
{
    for (unsigned word_bytes = 2; word_bytes <= NOR_MAX_WORD_BYTES; word_bytes++)
        if (steps->abutting[word_bytes] == steps->overlaps &&
            steps->overlaps > steps->abutting[1] && !(steps->partial_words >> word_bytes & 1))
            return word_bytes;
    return 0;
}

/* If the steps show no width, short records that all have one length are taken as a word each. */
static unsigned stated_word_bytes(const struct record_file *file)
{
    const struct record_steps *steps = &file->steps;
    if (stepped_word_bytes(steps))
        return stepped_word_bytes(steps);
    bool is_word_each = steps->longest > 0 && steps->longest == steps->shortest &&
                        steps->longest <= WIDEST_LONE_WORD_BYTES;
    return is_word_each ? steps->longest : file->reader->staging->bus.word_bytes;
}

static bool put_words(const struct record_file *file, uint64_t address, const uint8_t *bytes,
                      unsigned count)
{
    struct reader *reader = file->reader;
    unsigned word_bytes = file->unit_bytes;
    uint8_t ordered[RECORD_BYTES];
    if (count % word_bytes != 0)
        return NOR_READER_FAIL(reader,
                               "addresses count words of %u bytes, but the record holds %u bytes",
                               word_bytes, count);
    for (unsigned i = 0; i < count; i++) {
        unsigned place = i % word_bytes;
        ordered[i] =
            bytes[i - place + nor_byte_place(place, word_bytes, !reader->options.big_endian)];
    }
    return nor_reader_put(reader, address * word_bytes, ordered, count);
}

/* Stages a record's data. After the first `unwrapped` bytes, the address wraps back by 64 KiB. */
static bool put_record(struct record_file *file, uint64_t address, const uint8_t *bytes,
                       unsigned count, unsigned unwrapped)
{
    if (count == 0)
        return true;
    note_step(&file->steps, address, count);
    if (file->may_count_words && file->steps.overlaps > 0)
        file->unit_bytes = 0;
    if (file->unit_bytes != 1)
        return file->unit_bytes == 0 || put_words(file, address, bytes, count);
    return nor_reader_put(file->reader, address, bytes, unwrapped) &&
           (unwrapped == count || nor_reader_put(file->reader, address + unwrapped - SEGMENT_BYTES,
                                                 bytes + unwrapped, count - unwrapped));
}

static bool read_in_units(struct record_file *file, record_parser *parse, unsigned unit_bytes)
{
    struct reader *reader = file->reader;
    *file = (struct record_file){.reader = reader, .unit_bytes = unit_bytes};
    nor_reader_restart(reader);
    if (unit_bytes > 1)
        nor_reader_remark(reader, "addresses counted in %u-bit words", 8 * unit_bytes);
    return nor_image_check_base(reader->path, reader->options.base, unit_bytes, reader->failure) &&
           parse(file);
}

/* A tool that counts bytes may write a single overlap by mistake, so bytes are tried first. */
static bool read_overlapping(struct record_file *file, record_parser *parse)
{
    struct reader *reader = file->reader;
    unsigned word_bytes = stepped_word_bytes(&file->steps);
    bool is_word_each = word_bytes == file->steps.longest;
    if (word_bytes > 0 && file->steps.overlaps >= CONVINCING_STEPS)
        return read_in_units(file, parse, word_bytes);
    if (!read_in_units(file, parse, 1) &&
        !(is_word_each && read_in_units(file, parse, word_bytes))) {
        nor_text_append(reader->failure->text, sizeof reader->failure->text,
                        "; if addresses count words, as in Quartus, set image_address=words");
        return false;
    }
    if (word_bytes > 0)
        nor_reader_warn(reader, 0,
                        "addresses are counted in %s, on the evidence of two records; set "
                        "image_address=words, as for Quartus, or image_address=bytes",
                        file->unit_bytes > 1 ? "words" : "bytes");
    return true;
}

/* Runs a format's parser, and runs it again if the addresses may count words. */
static bool load_records(struct reader *reader, record_parser *parse)
{
    struct record_file file = {.reader = reader,
                               .unit_bytes = reader->options.unit != NOR_UNIT_WORDS,
                               .may_count_words = reader->options.unit == NOR_UNIT_AUTO};
    nor_reader_restart(reader);
    bool good = parse(&file);
    if (good && file.unit_bytes == 0)
        good = file.may_count_words ? read_overlapping(&file, parse)
                                    : read_in_units(&file, parse, stated_word_bytes(&file));
    if (!good)
        return false;
    if (file.stray_line > 0)
        nor_reader_warn(
            reader, file.stray_line,
            "this line is not a record, and is ignored; start it with ';' if it is a comment");
    if (file.lacks_end)
        nor_reader_warn(reader, file.last_line,
                        "the file may be cut short: it ends without a count or end record (S5 to "
                        "S9)");
    return true;
}

/* ---- Intel HEX ---- */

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
    if (!read_record(reader, record, IHEX_UNCOUNTED, 0))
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
    uint32_t offset = big_endian_value(record->bytes + IHEX_OFFSET_AT, 2);
    unsigned count = record->bytes[0];
    unsigned room = UINT16_MAX + 1 - offset;
    return put_record(file, (uint64_t)window.start + offset, record->bytes + IHEX_DATA_AT, count,
                      window.wraps && count > room ? room : count);
}

/* Other tools drop records after the end record in silence. That loses data, so it is refused. */
static bool check_no_record_follows(struct record_file *file)
{
    enum record_search next = find_record(file);
    if (next == RECORD_FOUND)
        return NOR_READER_FAIL(file->reader, "expected nothing after the end record, found ':'");
    return next == RECORD_NONE;
}

static bool parse_ihex(struct record_file *file)
{
    struct reader *reader = file->reader;
    struct ihex_window window = {0};
    struct record record = {0};
    enum record_search next = RECORD_NONE;
    while ((next = find_record(file)) == RECORD_FOUND) {
        if (!read_ihex_record(reader, &record))
            return false;
        uint8_t type = record.bytes[IHEX_TYPE_AT];
        uint32_t upper = big_endian_value(record.bytes + IHEX_DATA_AT, 2);
        if (type == IHEX_END)
            return check_no_record_follows(file);
        if (type == IHEX_SEGMENT)
            window = (struct ihex_window){upper << 4, true};
        else if (type == IHEX_LINEAR)
            window = (struct ihex_window){upper << 16, false};
        else if (type == IHEX_DATA && !put_ihex_data(file, &record, window))
            return false;
    }
    return next == RECORD_NONE &&
           nor_fail(reader->failure, reader->path, file->last_line,
                    "the file is cut short: it ends without the end-of-file record :00000001FF");
}

bool nor_read_ihex(struct reader *reader)
{
    return load_records(reader, parse_ihex);
}

/* ---- Motorola S-records ---- */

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
    return read_record(reader, record, 1, 0xFF) && check_srec_length(reader, record, (int)digit);
}

static bool put_srec_data(struct record_file *file, const struct record *record,
                          struct srec_type type)
{
    uint32_t address = big_endian_value(record->bytes + 1, type.address_bytes);
    unsigned count = srec_field_bytes(record) - type.address_bytes;
    return put_record(file, address, record->bytes + 1 + type.address_bytes, count, count);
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
    uint32_t stated = big_endian_value(record->bytes + 1, srec_field_bytes(record));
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
    enum record_search next = RECORD_NONE;
    while ((next = find_record(file)) == RECORD_FOUND) {
        if (!read_srec_record(reader, &record, &type))
            return false;
        if (type.kind == SREC_DATA && !put_srec_data(file, &record, type))
            return false;
        if (type.kind == SREC_COUNT && !check_srec_count(reader, &record, counts))
            return false;
        count_srec_record(&counts, type.kind);
    }
    if (next == RECORD_NONE && type.kind == SREC_RESERVED)
        return NOR_FILE_FAIL(reader, "the file holds no S-record");
    /* srec_cat ends with the count when there is no start address. */
    file->lacks_end = type.kind != SREC_END && type.kind != SREC_COUNT;
    return next == RECORD_NONE;
}

bool nor_read_srec(struct reader *reader)
{
    return load_records(reader, parse_srec);
}
