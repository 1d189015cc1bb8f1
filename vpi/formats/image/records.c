/*
 * What Intel HEX and S-records share: one record to a line, in hex bytes with a length and a sum.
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
    char name[NOR_SOURCE_NAME_BYTES];
    struct phrase found = nor_phrase("%s", nor_source_name(&reader->source, name));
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

enum record_search nor_record_find(struct record_file *file)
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
            return NOR_RECORD_FOUND;
        }
        if (!skip_other_line(file, first, has_mark))
            return NOR_RECORD_FAILED;
    }
    return NOR_RECORD_NONE;
}

static bool read_byte(struct reader *reader, uint8_t *byte)
{
    struct source *source = &reader->source;
    *byte = 0;
    for (int i = 0; i < 2; i++) {
        int digit = nor_hex_value(source->current);
        if (source->current == '\n' || source->current == NOR_SOURCE_END)
            return NOR_READER_FAIL(reader, "the record is cut short of the length it states");
        if (digit < 0)
            return nor_reader_expected(reader, "a hex digit");
        *byte = (uint8_t)(*byte << 4 | digit);
        nor_source_advance(source);
    }
    return true;
}

static bool read_bytes_slowly(struct reader *reader, uint8_t *bytes, unsigned count, unsigned *sum)
{
    for (unsigned i = 0; i < count; i++) {
        if (!read_byte(reader, &bytes[i]))
            return false;
        *sum += bytes[i];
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

bool nor_record_read(struct reader *reader, struct record *record, unsigned uncounted, uint8_t sum)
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
    uint8_t ordered[NOR_RECORD_BYTES];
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

bool nor_record_put(struct record_file *file, uint64_t address, const uint8_t *bytes,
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

static bool read_in_units(struct record_file *file, nor_record_parser *parse, unsigned unit_bytes)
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
static bool read_overlapping(struct record_file *file, nor_record_parser *parse)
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

static bool read_again(struct record_file *file, nor_record_parser *parse)
{
    if (file->reader->options.unit == NOR_UNIT_WORDS)
        return read_in_units(file, parse, stated_word_bytes(file));
    return read_overlapping(file, parse);
}

bool nor_record_load(struct reader *reader, nor_record_parser *parse)
{
    struct record_file file = {.reader = reader,
                               .unit_bytes = reader->options.unit != NOR_UNIT_WORDS,
                               .may_count_words = reader->options.unit == NOR_UNIT_AUTO};
    nor_reader_restart(reader);
    if (!parse(&file) || (file.unit_bytes == 0 && !read_again(&file, parse)))
        return false;
    if (file.stray_line > 0)
        nor_reader_warn(reader, file.stray_line,
                        "this line is no record, and is passed over; start it with ';' if it is a "
                        "comment");
    if (file.lacks_end)
        nor_reader_warn(reader, file.last_line,
                        "the file may be cut short: it ends without a count or end record (S5 to "
                        "S9)");
    return true;
}
