/*
 * Applies the lines of a file to one of its parts. A file describes one part or a family. A part
 * gets the lines outside any section, and the lines of each section whose patterns match its name.
 * A section may replace a value that an earlier line gave to all parts; any other repeated key is a
 * mistake, unless it is an AC row with the same value. Lines for other parts are parsed into a
 * scratch part, so that the whole file is checked whichever part is asked for.
 */
#include "parts/internal.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct reader {
    struct draft *draft;
    const struct part_source *source;
    struct part *scratch;
    struct part *outline; /* has only the traits that the part will end up with */
    struct columns columns;
    bool is_family;
    bool applies;          /* the section is for this part */
    uint32_t section_line; /* 0 where lines are for all parts */
    uint32_t common_lines[NOR_PART_KEY_LIMIT];
    bool is_second_row[NOR_PART_KEY_LIMIT]; /* its line has a symbol that stands for several rows */
};

const struct part_line *nor_read_like(const struct part_source *source, const char *name)
{
    const struct part_line *like = NULL;
    bool applies = true;
    for (size_t i = 0; i < source->line_count; i++) {
        const struct part_line *line = &source->lines[i];
        if (!line->key)
            applies = nor_name_fits_any(name, line->value);
        if (!applies || !line->key || !nor_same_key(line->key, "like"))
            continue;
        if (like)
            nor_source_fail(source, line->number, "line %" PRIu32 " has given `like` already",
                            like->number);
        like = like ? like : line;
    }
    return like;
}

/* ---- Lines that shape the file ---- */

static bool fits_some_name(const struct reader *reader, const char *pattern)
{
    struct name_cursor cursor = {0};
    for (struct part_name name; nor_source_next_name(reader->source, &cursor, &name);)
        if (nor_name_fits(name.text, pattern))
            return true;
    return nor_name_fits(reader->draft->part->name, pattern);
}

static void read_heading(struct reader *reader, const struct part_line *line)
{
    const char *patterns = line->value;
    reader->applies = nor_name_fits_any(reader->draft->part->name, patterns);
    reader->section_line = strcmp(patterns, "*") == 0 ? 0 : line->number;
    if (!patterns[strspn(patterns, ", ")])
        nor_source_fail(reader->source, line->number, "the heading is empty; [*] means all parts");
    for (struct part_name pattern; nor_name_next(&patterns, ", ", &pattern);)
        if (!fits_some_name(reader, pattern.text))
            nor_source_fail(reader->source, line->number,
                            "no name in this file ends in '%s'; a heading lists the endings of "
                            "the names that its section is for, with * and ? as wild cards",
                            pattern.text);
}

static void read_grades(struct reader *reader, const struct part_line *line)
{
    const char *name = reader->draft->part->name;
    const char *headings = line->value;
    struct columns *columns = &reader->columns;
    unsigned fitting = 0;
    bool has_slow_clock = false;
    columns->grade_count = 0;
    for (struct part_name heading; nor_name_next(&headings, ", ", &heading);) {
        if (nor_same_key(heading.text, "slow_clock")) {
            columns->slow_clock_grade = columns->grade_count;
            has_slow_clock = true;
        } else if (nor_name_fits(name, heading.text)) {
            columns->grade = columns->grade_count;
            fitting++;
        }
        columns->grade_count++;
    }
    if (!has_slow_clock)
        columns->slow_clock_grade = columns->grade;
    columns->are_for_others = fitting != 1 && !reader->applies;
    if (fitting != 1 && reader->applies)
        nor_source_fail(reader->source, line->number,
                        "grades: %s of these fits the end of the name %s; exactly one must",
                        fitting ? "more than one" : "none", name);
}

static void read_status_bits(struct reader *reader, const struct part_line *line)
{
    struct columns *columns = &reader->columns;
    struct scanner in = {.at = line->value};
    unsigned seen = 0;
    columns->status_bit_count = 0;
    do {
        uint8_t bit = 0;
        while (bit < NOR_STATUS_BITS &&
               (seen >> bit & 1 || !nor_scan_word(&in, nor_phrase("DQ%d", bit).text)))
            bit++;
        if (bit == NOR_STATUS_BITS) {
            nor_scan_expected(&in, "pins from DQ7 to DQ0, each once");
            nor_source_fail(reader->source, line->number, "status_bits: %s", in.problem);
            return;
        }
        seen |= 1U << bit;
        columns->status_bits[columns->status_bit_count++] = bit;
    } while (nor_scan_more(&in));
}

static void check_codes(struct reader *reader, const struct part_line *line)
{
    const char *forms = line->value;
    for (struct part_name form; nor_name_next(&forms, ",", &form);)
        if (form.too_long || !nor_is_code_form(form.text))
            nor_source_fail(reader->source, line->number,
                            "ordering_codes: '%s' must be under %d characters, with three stars "
                            "at most, and dots only as ... at its end",
                            form.text, NOR_PART_NAME_BYTES);
}

/* A directive with no function here is read by load.c or names.c, before the part is built. */
static const struct {
    const char *key;
    void (*read)(struct reader *reader, const struct part_line *line);
} directives[] = {
    {"name", NULL},          {"like", NULL},          {"ordering_codes", check_codes},
    {"marking_omits", NULL}, {"grades", read_grades}, {"status_bits", read_status_bits},
};

enum { DIRECTIVE_COUNT = sizeof directives / sizeof *directives };

/* ---- Keys ---- */

static const char *directive_at(size_t index)
{
    return index < DIRECTIVE_COUNT ? directives[index].key : NULL;
}

/* A key may be followed by an address or a symbol: "cfi 10h", "cfi[0x10]", "tACC as TAA". */
struct key_text {
    char name[64];
    const char *symbol;
    const char *address;
};

static bool ends_in_cfi(const char *end)
{
    return nor_lower(end[-3]) == 'c' && nor_lower(end[-2]) == 'f' && nor_lower(end[-1]) == 'i';
}

static struct key_text split_key(const char *key)
{
    struct key_text split = {.symbol = ""};
    size_t length = strlen(key);
    for (size_t at = 1; at < length; at++) {
        struct scanner rest = {.at = key + at};
        if (key[at] == ' ' && nor_scan_word(&rest, "as") && !nor_scan_is_done(&rest)) {
            split.symbol = rest.at;
            length = at;
        } else if (at >= 3 && ends_in_cfi(key + at) && key[at + strspn(key + at, " _[")] <= '9') {
            split.address = key + at + strspn(key + at, " _[");
            length = at;
        }
    }
    memcpy(split.name, key, length < sizeof split.name ? length : sizeof split.name - 1);
    return split;
}

static bool read_key_text(struct value_reader *value, const struct key_text *text)
{
    const struct part_key *key = value->key;
    bool is_ac_row = key->kind == KIND_AC_ROW;
    value->symbol =
        *text->symbol || nor_same_key(text->name, key->name) ? text->symbol : text->name;
    if (*value->symbol && !is_ac_row)
        return nor_scan_fail(&value->in, "only a timing parameter takes `as` and a symbol");
    if (strlen(value->symbol) >= NOR_SYMBOL_BYTES || strpbrk(value->symbol, "\"#"))
        return nor_scan_fail(&value->in, "a symbol has %d characters at most, and no \" or #",
                             NOR_SYMBOL_BYTES - 1);
    if (key->kind != KIND_CFI_ROW)
        return true;
    struct scanner address = {.at = text->address ? text->address : ""};
    bool good = nor_scan_hex(&address, NOR_CFI_ENTRIES - 1, true, &value->cfi_address);
    nor_scan_mark(&address, ']');
    return (good && nor_scan_is_done(&address)) ||
           nor_scan_fail(&value->in,
                         "the key needs an address up to %Xh, as in `%s 10h = 51 52 59`",
                         NOR_CFI_ENTRIES - 1, key->name);
}

static bool read_value(struct value_reader *value, const struct key_text *text, size_t index,
                       struct part *part)
{
    enum value_kind kind = value->key->kind;
    /* `none` removes a key, except that for decoded pins it is a value: no pin is compared. */
    bool is_none = kind != KIND_PINS && nor_same_key(value->in.at, "none");
    if (kind != KIND_CFI_ROW || (is_none && !text->address))
        nor_key_clear(index, part);
    if (is_none && !text->address)
        return true;
    void *field = (char *)part + value->key->offset;
    if (!read_key_text(value, text) || !nor_value_read(value, field))
        return false;
    part->has_key[index] = kind != KIND_AC_ROW || ((struct ac_row *)field)->listed;
    return nor_scan_is_done(&value->in) || nor_scan_expected(&value->in, "nothing more");
}

/* Whether an earlier line has given the key, and this line is in no place to replace it. */
static bool is_taken(const struct reader *reader, size_t index)
{
    uint32_t earlier = reader->draft->key_lines[index];
    bool replaces_common = reader->section_line && earlier == reader->common_lines[index];
    return earlier && !replaces_common && !reader->is_second_row[index] &&
           nor_key_at(index).kind != KIND_CFI_ROW;
}

static void note_line(struct reader *reader, const struct part_line *line, size_t index)
{
    struct draft *draft = reader->draft;
    if (!reader->section_line)
        reader->common_lines[index] = line->number;
    draft->key_lines[index] = line->number;
    draft->shared[index] = reader->is_family && !reader->section_line;
    reader->is_second_row[index] = false;
}

static uint32_t *cfi_lines_of(struct draft *draft, const struct part_key *key)
{
    if (key->offset == offsetof(struct part, reported_cfi))
        return draft->reported_cfi_lines;
    return key->offset == offsetof(struct part, cfi) ? draft->cfi_lines : draft->printed_cfi_lines;
}

/* Parses the line into the draft's part or into the scratch part. */
static bool parse(struct reader *reader, const struct part_line *line, size_t index,
                  struct part *part)
{
    struct key_text text = split_key(line->key);
    struct part_key key = nor_key_at(index);
    uint32_t scratch_lines[NOR_CFI_ENTRIES] = {0};
    struct columns columns = reader->columns;
    if (columns.are_for_others && reader->applies)
        columns.grade_count = 0;
    struct value_reader value = {
        .in = {.at = line->value},
        .key = &key,
        .columns = &columns,
        .line = line->number,
        .cfi_lines = reader->applies ? cfi_lines_of(reader->draft, &key) : scratch_lines,
        .section_line = reader->section_line,
    };
    if (read_value(&value, &text, index, part))
        return true;
    if (value.out_of_memory)
        return nor_source_out_of_memory(reader->source);
    return nor_source_fail(reader->source, line->number, "%s: %s", key.name, value.in.problem);
}

/* A datasheet may have one limit in two tables, as tAVWL and tAVEL. Both may be copied. */
static void read_again(struct reader *reader, const struct part_line *line, size_t index)
{
    struct part_key key = nor_key_at(index);
    uint32_t earlier = reader->draft->key_lines[index];
    if (key.kind != KIND_AC_ROW) {
        nor_source_fail(reader->source, line->number, "line %" PRIu32 " has given %s already",
                        earlier, key.name);
        return;
    }
    const struct ac_row *first = nor_key_field(&key, reader->draft->part);
    const struct ac_row *second = nor_key_field(&key, reader->scratch);
    if (parse(reader, line, index, reader->scratch) &&
        (first->ps != second->ps || first->slow_clock_ps != second->slow_clock_ps))
        nor_source_fail(reader->source, line->number,
                        "line %" PRIu32 " has given %s already, with another value; the model has "
                        "one timing parameter for both, so keep the stricter value",
                        earlier, key.name);
}

/* A further row of the line's symbol, such as tWC for tAVAV. A line of its own outranks this. */
static void read_second_row(struct reader *reader, const struct part_line *line,
                            enum timing_parameter first, enum timing_parameter second)
{
    const struct part *like = reader->draft->like;
    size_t index = nor_ac_key_index(second);
    bool like_has_one_row =
        second != first && !like->ac[second].listed && nor_is_alias(second, like->ac[first].symbol);
    if (like_has_one_row || is_taken(reader, index))
        return;
    note_line(reader, line, index);
    reader->is_second_row[index] = true;
    parse(reader, line, index, reader->draft->part);
}

/* Returns false after a mistake in the line's value. */
static bool read_first_row(struct reader *reader, const struct part_line *line, size_t index)
{
    if (is_taken(reader, index)) {
        read_again(reader, line, index);
        return true;
    }
    note_line(reader, line, index);
    return parse(reader, line, index, reader->draft->part);
}

/*
 * The id of one part's row may be another part's symbol for a different row. The `like` part's
 * datasheet decides first, and then the kind of part. `none` is always meant for the id.
 */
static struct symbol_rows other_rows_of_id(const struct reader *reader, const struct part_key *key,
                                           const char *id, const char *value)
{
    bool applies = nor_key_applies(key, reader->outline);
    enum timing_parameter of_like = applies && reader->draft->like_line
                                        ? nor_part_find_symbol(reader->draft->like, id)
                                        : TIMING_PARAMETER_COUNT;
    if (nor_same_key(value, "none"))
        return (struct symbol_rows){0};
    if (of_like < TIMING_PARAMETER_COUNT)
        return (struct symbol_rows){{of_like}, 1};
    bool is_plain = applies && strcmp(key->name, id) == 0;
    return is_plain ? (struct symbol_rows){0} : nor_rows_of_symbol(id, reader->outline);
}

/* A line for a whole family may be meant for its other kind of part, so a row's own line wins. */
static void read_ac_key(struct reader *reader, const struct part_line *line, size_t index,
                        const char *symbol)
{
    struct part_key key = nor_key_at(index);
    bool is_id = nor_same_key(key.name, symbol);
    bool is_foreign = is_id && !nor_key_applies(&key, reader->outline);
    struct symbol_rows rows = is_id ? other_rows_of_id(reader, &key, symbol, line->value)
                                    : nor_rows_of_symbol(symbol, reader->outline);
    bool yields = rows.count && is_foreign && reader->is_family && !reader->section_line;
    if (!yields &&
        !read_first_row(reader, line, rows.count ? nor_ac_key_index(rows.list[0]) : index))
        return;
    for (unsigned i = yields ? 0 : 1; i < rows.count; i++)
        read_second_row(reader, line, rows.list[0], rows.list[i]);
}

static void read_key(struct reader *reader, const struct part_line *line)
{
    struct key_text text = split_key(line->key);
    size_t index = nor_key_find(text.name);
    if (index == nor_key_count())
        nor_source_fail(reader->source, line->number, "%s",
                        nor_explain_unknown_key(text.name, directive_at).text);
    else if (!reader->applies)
        parse(reader, line, index, reader->scratch);
    else if (nor_key_at(index).kind == KIND_AC_ROW)
        read_ac_key(reader, line, index, text.name);
    else
        read_first_row(reader, line, index);
}

/* What a symbol means depends on the kind of part, which any later line may still decide. */
static void read_outline(struct reader *reader)
{
    const struct part_source *source = reader->source;
    bool applies = true;
    reader->outline->traits = reader->draft->part->traits;
    for (const struct part_line *line = source->lines; line < source->lines + source->line_count;
         line++) {
        if (!line->key)
            applies = nor_name_fits_any(reader->draft->part->name, line->value);
        bool is_word = applies && line->key && *line->value > '9';
        size_t index = is_word ? nor_key_find(line->key) : nor_key_count();
        if (index == nor_key_count())
            continue;
        struct part_key key = nor_key_at(index);
        struct value_reader value = {.in = {.at = line->value}, .key = &key};
        if (key.kind != KIND_TRAIT && key.kind != KIND_CHOICE)
            continue;
        nor_key_clear(index, reader->outline);
        nor_value_read(&value, &reader->outline->traits);
    }
}

static void read_line(struct reader *reader, const struct part_line *line)
{
    if (!line->key) {
        read_heading(reader, line);
        return;
    }
    size_t directive = 0;
    while (directive < DIRECTIVE_COUNT && !nor_same_key(line->key, directives[directive].key))
        directive++;
    if (directive == DIRECTIVE_COUNT)
        read_key(reader, line);
    else if (directives[directive].read)
        directives[directive].read(reader, line);
}

void nor_read_lines(struct draft *draft)
{
    const struct part_source *source = draft->source;
    struct reader reader = {
        .draft = draft,
        .source = source,
        .scratch = calloc(1, sizeof *reader.scratch),
        .outline = calloc(1, sizeof *reader.outline),
        .columns = {.status_bit_count = 5, .status_bits = {7, 6, 5, 3, 2}},
        .applies = true,
    };
    struct name_cursor cursor = {0};
    struct part_name name;
    nor_source_next_name(source, &cursor, &name);
    reader.is_family = nor_source_next_name(source, &cursor, &name);
    bool has_memory = reader.scratch && reader.outline;
    if (has_memory)
        read_outline(&reader);
    else
        nor_source_out_of_memory(source);
    for (size_t i = 0; i < source->line_count && has_memory; i++)
        read_line(&reader, &source->lines[i]);
    nor_part_free(reader.outline);
    nor_part_free(reader.scratch);
}
