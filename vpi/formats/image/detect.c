/*
 * Tells the formats apart by content. Signatures and keywords settle some. Raw binary has no mark
 * of its own, so the hard part is to tell it from damaged text: the less a file looks like text,
 * the more of it must be records or numbers. The parser of that format then names the damage.
 */
#include "formats/image/internal.h"
#include "formats/state/format.h"

#include <string.h>

enum {
    CONVINCING_CHARS = 6, /* a binary may hold fewer hex digits than this by chance */
    SHARE_OF_IMAGE = 2,   /* one character in this many must be a record's or a number's */
    SHARE_UNDER_TEXT_NAME = 16
};

/* ---- Signatures ---- */

static const struct {
    const char *magic, *program, *extension;
} compressors[] = {
    {"\x1F\x8B\x08", "gzip", ".gz"},      {"\3757zXZ", "xz", ".xz"},     {"BZh", "bzip2", ".bz2"},
    {"\x28\xB5\x2F\xFD", "zstd", ".zst"}, {"PK\x03\x04", "zip", ".zip"},
};

#define FROM_VIVADO "export the flash's contents as .mcs or .bin with Vivado's write_cfgmem"
#define FROM_QUARTUS                                                                               \
    "export the flash's contents as .hexout, .rbf or .rpd with Quartus's Convert Programming "     \
    "Files"
#define MAGIC(bytes) bytes, sizeof(bytes) - 1

/* Files for a vendor's programmer, which wrap the data in headers that never reach the flash. */
static const struct container {
    const char *magic;
    size_t magic_bytes;
    const char *name, *advice;
} containers[] = {
    {MAGIC("\x00\x09\x0F\xF0\x0F\xF0\x0F\xF0\x0F\xF0\x00\x00\x01"), "Xilinx bitstream file (.bit)",
     FROM_VIVADO},
    {MAGIC("Xilinx ASCII Bitstream"), "Xilinx ASCII bitstream file (.rbt)", FROM_VIVADO},
    {MAGIC("POF\0"), "Quartus Programmer Object File (.pof)", FROM_QUARTUS},
    {MAGIC("SOF\0"), "Quartus SRAM Object File (.sof)", FROM_QUARTUS},
    {MAGIC("JIC\0"), "Quartus JTAG Indirect Configuration file (.jic)", FROM_QUARTUS},
};

static const struct container *find_container(struct source *source)
{
    struct encoding encoding = nor_source_encoding(source);
    for (size_t i = 0; i < sizeof containers / sizeof containers[0]; i++) {
        const struct container *container = &containers[i];
        size_t matched = 0;
        nor_source_restart(source, encoding);
        while (nor_source_accept(source, (uint8_t)container->magic[matched]))
            if (++matched == container->magic_bytes)
                return container;
    }
    return NULL;
}

/* A flash may hold a whole container for its firmware to parse, so a raw name only warns. */
bool nor_check_container(struct reader *reader)
{
    const struct container *container = find_container(&reader->source);
    reader->source.line = 0;
    if (!container)
        return true;
    NOR_FILE_FAIL(
        reader,
        "is a %s, which wraps its data in a header; %s, or set image_format=bin to store the file "
        "whole",
        container->name, container->advice);
    if (reader->options.format != NOR_IMAGE_AUTO ||
        nor_image_name_of(reader->path, strlen(reader->path)).kind != NOR_NAME_RAW)
        return false;
    reader->summary->warnings[reader->summary->warning_count++] = *reader->failure;
    reader->options.format = NOR_IMAGE_BIN;
    return true;
}

static bool starts_with(const struct source *source, const char *magic)
{
    return source->block_filled >= strlen(magic) &&
           memcmp(source->block, magic, strlen(magic)) == 0;
}

static bool ends_with(const char *path, const char *extension)
{
    return strlen(path) >= strlen(extension) &&
           nor_text_same(path + strlen(path) - strlen(extension), extension);
}

/* Compressed data is refused only under a text format's name, since a flash may well hold it. */
static bool check_not_compressed_text(const struct reader *reader)
{
    const char *path = reader->path;
    for (size_t i = 0; i < sizeof compressors / sizeof compressors[0]; i++) {
        const char *extension = compressors[i].extension;
        size_t length = strlen(path) - (ends_with(path, extension) ? strlen(extension) : 0);
        if (starts_with(&reader->source, compressors[i].magic) &&
            (nor_image_name_of(path, length).kind == NOR_NAME_TEXT || ends_with(path, ".txt")))
            return NOR_FILE_FAIL(reader,
                                 "is %s data under the name of a text format; decompress it, or "
                                 "name it .bin if the flash is to hold it as it is",
                                 compressors[i].program);
    }
    return true;
}

/* A flash may hold an ELF file for its boot loader, and a dump of that flash starts like one. */
static bool choose_elf(struct reader *reader, struct image_name name)
{
    bool is_like_a_dump = reader->source.size_bytes == reader->staging->bus.size_bytes &&
                          name.format != NOR_IMAGE_ELF;
    if (name.kind == NOR_NAME_RAW || is_like_a_dump)
        return NOR_FILE_FAIL(
            reader,
            "is an ELF file with the %s of a raw image; set image_format=elf to load its "
            "contents, or image_format=bin to store it whole",
            name.kind == NOR_NAME_RAW ? "name" : "size");
    reader->options.format = NOR_IMAGE_ELF;
    return true;
}

/* ---- Sniffing: what the start of a file is made of ---- */

enum content_class {
    PLAIN_TEXT,
    MOSTLY_TEXT,    /* text with a few stray characters */
    CODE_PAGE_TEXT, /* no control characters, but much that is neither ASCII nor UTF-8 */
    BINARY
};

struct sample {
    enum content_class class;
    uint32_t chars; /* all but spaces, comments and NULs */
    uint32_t ihex_chars, srec_chars, number_chars;
    uint32_t unknown_number_chars; /* of numbers that are mostly x and z */
    bool has_record_at_an_end;
    bool has_layout;       /* spaces, line ends or comments */
    bool has_readmem_mark; /* an address, or a comment as Verilog has them */
    bool has_other_than_numbers;
};

enum {
    SAMPLE_CHARS = 65536,
    RECORD_DIGITS = 7,  /* after ':' or 'S'; the shortest real record has 9 */
    LONGEST_WORD = 600, /* a record of 255 bytes, with room to spare */
    LONGEST_NUMBER = 128,
    STRAY_CHARS = 4,
    SHARE_OF_NON_TEXT = 8 /* text may have one character in this many that is not */
};

/* A run of characters between spaces. */
struct word_tally {
    int32_t first;
    uint32_t chars;
    uint32_t digits;
    uint32_t unknown_digits; /* x and z */
    uint32_t leading_digits; /* straight after the first character */
};

struct sniffer {
    struct sample found;
    struct word_tally word;
    bool has_control;
    bool starts_with_record, ends_with_record;
    uint32_t non_ascii_chars;           /* not counting valid UTF-8 */
    unsigned utf8_length, utf8_missing; /* of the character being read, in bytes */
};

static void add_to_word(struct word_tally *word, int32_t character)
{
    bool is_digit = nor_hex_value(character) >= 0;
    if (word->chars == 0)
        word->first = character;
    else if (is_digit && word->leading_digits == word->chars - 1)
        word->leading_digits++;
    word->digits += is_digit || character == '_' || character == '@';
    word->unknown_digits += nor_is_unknown_digit(character);
    word->chars++;
}

static bool is_mostly_digits(struct word_tally word)
{
    return word.chars <= LONGEST_WORD &&
           (word.digits * 4 >= word.chars * 3 ||
            (word.digits > RECORD_DIGITS && word.chars - word.digits <= STRAY_CHARS));
}

static void end_word(struct sniffer *scan)
{
    const struct word_tally word = scan->word;
    struct sample *found = &scan->found;
    if (word.chars == 0)
        return;
    bool is_ihex = word.first == ':';
    bool is_srec = word.first == 'S' || word.first == 's';
    bool is_record = (is_ihex || is_srec) && word.leading_digits >= RECORD_DIGITS;
    bool is_number = word.digits + word.unknown_digits == word.chars;
    if (is_record)
        *(is_ihex ? &found->ihex_chars : &found->srec_chars) += word.leading_digits + 1;
    else if (is_mostly_digits(word))
        found->number_chars += word.chars;
    else if (word.chars <= LONGEST_NUMBER && is_number)
        found->unknown_number_chars += word.chars;
    found->has_readmem_mark |= word.first == '@' && word.leading_digits > 0;
    found->has_other_than_numbers |= !is_number;
    scan->starts_with_record |= is_record && found->chars == word.chars;
    scan->ends_with_record = is_record && word.leading_digits + 1 == word.chars;
    scan->word = (struct word_tally){0};
}

static void count_non_ascii(struct sniffer *scan, int32_t unit, struct encoding encoding)
{
    scan->non_ascii_chars += unit > '~';
    if (scan->utf8_missing > 0 && (unit & 0xC0) == 0x80) {
        if (--scan->utf8_missing == 0)
            scan->non_ascii_chars -= scan->utf8_length;
        return;
    }
    bool starts_sequence = encoding.unit_bytes == 1 && unit >= 0xC2 && unit <= 0xF4;
    scan->utf8_length = 2U + (unit >= 0xE0) + (unit >= 0xF0);
    scan->utf8_missing = starts_sequence ? scan->utf8_length - 1 : 0;
}

/* A single '/' is common in binaries and paths. It opens a comment only beside a space, in text. */
static void sniff_slash(struct sniffer *scan, struct source *source)
{
    bool starts_word = scan->word.chars == 0;
    end_word(scan);
    nor_source_advance(source);
    bool is_verilog = source->current == '/' || source->current == '*';
    bool is_comment =
        is_verilog || (!scan->has_control && (starts_word || nor_ends_word(source->current)));
    if (source->current == '*')
        is_comment = nor_source_skip_block_comment(source);
    else if (is_comment)
        nor_source_skip_line(source);
    scan->found.has_layout |= is_comment;
    scan->found.has_readmem_mark |= is_comment && is_verilog;
    scan->found.has_other_than_numbers |= !is_comment;
    scan->found.chars += !is_comment;
}

static void sniff_character(struct sniffer *scan, struct source *source)
{
    int32_t character = source->current;
    count_non_ascii(scan, character, source->encoding);
    if (character == '/') {
        sniff_slash(scan, source);
        return;
    }
    if (nor_ends_word(character)) {
        end_word(scan);
        scan->found.has_layout = true;
    } else if (character != 0) {
        add_to_word(&scan->word, character);
        scan->found.chars++;
    } else { /* a crash leaves blocks of NULs in text: look past them */
        scan->found.has_other_than_numbers = true;
    }
    nor_source_advance(source);
}

/* This looks inside comments too, since a binary may seem to open one. FFh counts as a control. */
static uint32_t count_controls(struct source *source, uint32_t *all)
{
    uint32_t controls = 0;
    for (*all = 0; *all < SAMPLE_CHARS && source->current != NOR_SOURCE_END; ++*all) {
        int32_t unit = source->current;
        controls += unit < ' ' ? !nor_ends_word(unit) : unit == 0xFF || unit == 0xFFFF;
        nor_source_advance(source);
    }
    return controls;
}

static enum content_class classify(const struct sniffer *scan, uint32_t controls, uint32_t all)
{
    if (controls == 0 && scan->non_ascii_chars * SHARE_OF_NON_TEXT <= scan->found.chars)
        return PLAIN_TEXT;
    if (controls <= STRAY_CHARS && (controls + scan->non_ascii_chars) * SHARE_OF_NON_TEXT <= all)
        return MOSTLY_TEXT;
    return controls == 0 ? CODE_PAGE_TEXT : BINARY;
}

static struct sample sniff(struct source *source, struct encoding encoding)
{
    uint32_t all = 0;
    nor_source_restart(source, encoding);
    uint32_t controls = count_controls(source, &all);
    struct sniffer scan = {.has_control = controls > 0};
    nor_source_restart(source, encoding);
    while (source->current != NOR_SOURCE_END && scan.found.chars < SAMPLE_CHARS)
        sniff_character(&scan, source);
    end_word(&scan);
    scan.found.has_record_at_an_end =
        scan.starts_with_record || (scan.ends_with_record && source->current == NOR_SOURCE_END);
    scan.found.class = classify(&scan, controls, all);
    return scan.found;
}

/* ---- The choice between raw binary and the text formats ---- */

enum content { CONTENT_OTHER, CONTENT_RECORDS, CONTENT_NUMBERS };

static bool is_mostly_image(const struct sample *sniffed, uint32_t number_chars, uint32_t share)
{
    uint32_t image_chars = sniffed->ihex_chars + sniffed->srec_chars + number_chars;
    return image_chars > 0 && image_chars * share >= sniffed->chars;
}

static enum content content_of_binary(const struct sample *sniffed, struct image_name name)
{
    uint32_t share = name.kind == NOR_NAME_TEXT ? SHARE_UNDER_TEXT_NAME : SHARE_OF_IMAGE;
    if (sniffed->has_record_at_an_end)
        return CONTENT_RECORDS;
    if (!is_mostly_image(sniffed, sniffed->number_chars, share))
        return CONTENT_OTHER;
    if (sniffed->ihex_chars + sniffed->srec_chars > 0)
        return CONTENT_RECORDS;
    bool is_convincing =
        sniffed->number_chars >= CONVINCING_CHARS || !sniffed->has_other_than_numbers;
    return sniffed->has_layout && is_convincing ? CONTENT_NUMBERS : CONTENT_OTHER;
}

/* The extension decides when the content is neither clearly text nor clearly binary. */
static enum content content_of(const struct sample *sniffed, struct image_name name)
{
    bool is_damaged_text = (sniffed->class == MOSTLY_TEXT && name.kind != NOR_NAME_RAW) ||
                           (sniffed->class == CODE_PAGE_TEXT && name.kind == NOR_NAME_TEXT);
    if (sniffed->class != PLAIN_TEXT && !is_damaged_text)
        return content_of_binary(sniffed, name);
    /* One record is enough, because comments and symbols may fill most of a record file. */
    if (sniffed->ihex_chars + sniffed->srec_chars > 0)
        return CONTENT_RECORDS;
    /* One stray byte can turn a long comment into words, which then outnumber the numbers. */
    if (is_damaged_text)
        return sniffed->number_chars > 0 ? CONTENT_NUMBERS : CONTENT_OTHER;
    /* A single run of digits under a raw name is taken as the characters of a raw image. */
    if (!sniffed->has_layout && name.kind == NOR_NAME_RAW)
        return CONTENT_OTHER;
    uint32_t number_chars = sniffed->number_chars + sniffed->unknown_number_chars;
    return is_mostly_image(sniffed, number_chars, SHARE_OF_IMAGE) ? CONTENT_NUMBERS : CONTENT_OTHER;
}

static enum image_format format_by_keywords(struct source *source, struct encoding encoding)
{
    nor_source_restart(source, encoding);
    if (nor_opens_as_mif(source))
        return NOR_IMAGE_MIF;
    nor_source_restart(source, encoding);
    return nor_opens_as_coe(source) ? NOR_IMAGE_COE : NOR_IMAGE_AUTO;
}

/* Bare numbers under a raw name are ambiguous: `seq 1000 >test.bin` is meant as characters. */
static bool choose_numbers(struct reader *reader, const struct sample *sniffed,
                           struct image_name name)
{
    bool is_bare =
        name.kind == NOR_NAME_RAW && !sniffed->has_readmem_mark && !sniffed->has_other_than_numbers;
    reader->may_be_binary |= name.kind == NOR_NAME_RAW && !sniffed->has_readmem_mark;
    if (!nor_identify_readmem(reader))
        return false;
    reader->may_be_binary = false;
    if (!is_bare || (reader->options.format == NOR_IMAGE_MEMB && reader->word_bits % 8 == 0))
        return true;
    return NOR_FILE_FAIL(
        reader,
        "is named as raw binary, but holds only hex numbers; set image_format=%s to load "
        "the numbers, or image_format=bin if its characters are meant",
        nor_image_format_name(reader->options.format));
}

/* If the extension names a format, its parser can say best what is wrong with the text. */
static bool choose_for_other_text(struct reader *reader, struct encoding encoding,
                                  struct image_name name)
{
    nor_source_restart(&reader->source, encoding);
    if (!nor_source_skip_space(&reader->source))
        return NOR_FILE_FAIL(reader, "the file holds only white space");
    if (name.format == NOR_IMAGE_MIF || name.format == NOR_IMAGE_COE) {
        reader->options.format = name.format;
        return true;
    }
    return NOR_READER_FAIL(reader, "is text, but holds no Intel HEX records, S-records, $readmemh "
                                   "or $readmemb data, MIF, COE or TI-TXT");
}

static bool choose_by_sample(struct reader *reader, struct encoding encoding,
                             struct image_name name)
{
    struct sample sniffed = sniff(&reader->source, encoding);
    enum content found = content_of(&sniffed, name);
    bool is_text =
        sniffed.class <= MOSTLY_TEXT && (encoding.unit_bytes == 1 || encoding.mark_bytes > 0);
    if (found == CONTENT_OTHER && encoding.unit_bytes > 1) {
        /* UTF-16 that has lost a byte decodes as noise, but still reads as bytes among NULs. */
        sniffed = sniff(&reader->source, NOR_PLAIN_BYTES);
        found = content_of(&sniffed, name);
    }
    if (found == CONTENT_OTHER && is_text && name.kind != NOR_NAME_RAW)
        return choose_for_other_text(reader, encoding, name);
    reader->may_be_binary = found != CONTENT_OTHER && sniffed.class == BINARY;
    if (found == CONTENT_NUMBERS)
        return choose_numbers(reader, &sniffed, name);
    if (found == CONTENT_OTHER)
        reader->options.format = NOR_IMAGE_BIN;
    else
        reader->options.format =
            sniffed.ihex_chars >= sniffed.srec_chars ? NOR_IMAGE_IHEX : NOR_IMAGE_SREC;
    return true;
}

bool nor_detect_format(struct reader *reader)
{
    struct image_name name = nor_image_name_of(reader->path, strlen(reader->path));
    struct encoding encoding = nor_source_encoding(&reader->source);
    if (starts_with(&reader->source, NOR_ELF_MAGIC))
        return choose_elf(reader, name);
    if (starts_with(&reader->source, NOR_STATE_MAGIC))
        return NOR_FILE_FAIL(reader,
                             "is a norsim state file, not an image; give it to the state option");
    if (!check_not_compressed_text(reader))
        return false;
    reader->options.format = format_by_keywords(&reader->source, encoding);
    return reader->options.format != NOR_IMAGE_AUTO || choose_by_sample(reader, encoding, name);
}
