/*
 * Figures that the model can run with, but that no chip has together. Each is most likely a wrong
 * unit, or a row that was left to `like` while its neighbour was changed. They give warnings, and
 * only in the file that has one of the two figures.
 */
#include "parts/internal.h"

#include <string.h>

/* No limit inside a bus cycle is shorter than this, or longer than that many read cycles. */
enum { SHORTEST_LIMIT_PS = 200, MOST_READ_CYCLES = 10 };
#define LONGEST_WORD_PROGRAM_PS (2 * NOR_MS)

#define CYCLE_EDGES                                                                                \
    (EDGE(ADDRESS) | EDGE(ADDRESS_END) | EDGE(CE_FALL) | EDGE(CE_RISE) | EDGE(OE_FALL) |           \
     EDGE(OE_RISE) | EDGE(WE_FALL) | EDGE(WE_RISE) | EDGE(READ_START) | EDGE(CAPTURE) |            \
     EDGE(POLL_START) | EDGE(POLL_END) | EDGE(WRITE_START) | EDGE(WRITE_END) |                     \
     EDGE(CE_WRITE_START) | EDGE(CE_WRITE_END) | EDGE(DATA) | EDGE(DATA_END) | EDGE(DQ_FLOATS) |   \
     EDGE(AVD_FALL) | EDGE(AVD_RISE) | EDGE(CLK) | EDGE(CLK_LATCH) | EDGE(CLK_INACTIVE) |          \
     EDGE(CLK_LAUNCH))

/* In each pair, the first cannot be longer than the second. */
static const struct {
    const char *shorter;
    const char *longer;
} pairs[] = {
    {"tACC", "tRC"},
    {"tCE", "tRC"},
    {"tVLQV", "tRC"},
    {"tOE", "tCE"},
    {"tWP", "tWC"},
    {"tCP", "tWC"},
    {"tWPH", "tWC"},
    {"tCPH", "tWC"},
    {"tAH", "tWC"},
    {"tDS", "tWC"},
    {"tAVWH", "tWC"},
    {"tOEH", "tOEH (polling)"},
    {"tRP", "tRP (busy)"},
    {"tRP", "tREADY"},
    {"tRP", "tPLRH"},
    {"tCH/CL", "fCLK"},
    {"byte_program_time", "sector_erase_time"},
    {"word_program_time", "sector_erase_time"},
    {"buffer_program_time", "sector_erase_time"},
    {"one_word_buffer_time", "buffer_program_time"},
    {"accelerated_program_time", "word_program_time"},
    {"block_erase_time", "chip_erase_time"},
    {"accelerated_buffer_time", "buffer_program_time"},
    {"small_sector_erase_time", "sector_erase_time"},
    {"erase_suspend_time", "sector_erase_time"},
    {"erase_window_time", "sector_erase_time"},
    {"sector_erase_time", "chip_erase_time"},
};

/* The value of an AC row or a time, or the typical one of a duration. */
struct figure {
    const char *key;
    bool exists;
    uint32_t line;
    int64_t ps;
};

static struct figure figure_of(const struct draft *draft, const char *key)
{
    size_t index = nor_key_find(key);
    struct part_key row = nor_key_at(index);
    const void *field = nor_key_field(&row, draft->part);
    struct figure figure = {key, draft->part->has_key[index], draft->key_lines[index], 0};
    if (row.kind == KIND_AC_ROW)
        figure.ps = ((const struct ac_row *)field)->ps;
    else if (row.kind == KIND_TIME)
        figure.ps = *(const int64_t *)field;
    else
        figure.ps = ((const struct duration *)field)->typical_ps;
    return figure;
}

static struct phrase quote(struct figure figure)
{
    return nor_phrase("%s (%s%s)", figure.key, nor_time_phrase(figure.ps).text,
                      figure.line ? "" : ", inherited");
}

static void doubt_pair(const struct draft *draft, struct figure shorter, struct figure longer)
{
    if (shorter.exists && longer.exists && (shorter.line || longer.line) && shorter.ps > longer.ps)
        nor_source_doubt(draft->source, shorter.line ? shorter.line : longer.line,
                         "%s is longer than %s; check both in the datasheet, with their units",
                         quote(shorter).text, quote(longer).text);
}

/* A chip that is slower from its address is slower from CE# and ADV# too. */
static void doubt_access_time(const struct draft *draft, const char *key)
{
    struct figure other = figure_of(draft, key);
    if (!other.line && draft->like->ac[T_ACC].ps < draft->part->ac[T_ACC].ps)
        doubt_pair(draft, figure_of(draft, "tACC"), other);
}

static void doubt_unit(const struct draft *draft, enum timing_parameter parameter)
{
    const struct ac_row *row = &draft->part->ac[parameter];
    uint32_t line = draft->key_lines[nor_ac_key_index(parameter)];
    bool is_long = nor_timing_spans(parameter, CYCLE_EDGES, CYCLE_EDGES) &&
                   row->ps > MOST_READ_CYCLES * draft->part->ac[T_RC].ps;
    if (line && row->listed && (is_long || (row->ps > 0 && row->ps < SHORTEST_LIMIT_PS)))
        nor_source_doubt(draft->source, line,
                         "%s is %s, although a read cycle takes %s; check its unit",
                         nor_timing_key(parameter), nor_time_phrase(row->ps).text,
                         nor_time_phrase(draft->part->ac[T_RC].ps).text);
}

static void doubt_read_cycle(const struct draft *draft)
{
    struct figure cycle = figure_of(draft, "tRC");
    struct figure access = figure_of(draft, "tACC");
    if (cycle.line && cycle.ps > MOST_READ_CYCLES * access.ps)
        nor_source_doubt(draft->source, cycle.line, "%s is far longer than %s; check its unit",
                         quote(cycle).text, quote(access).text);
}

static void doubt_program_time(const struct draft *draft, const char *key)
{
    struct figure time = figure_of(draft, key);
    if (time.line && time.ps > LONGEST_WORD_PROGRAM_PS)
        nor_source_doubt(draft->source, time.line,
                         "%s is far longer than a NOR flash takes; check its unit",
                         quote(time).text);
}

/* With a J3's lock bits, such a part would pass a forgotten unlock and lose a right erase. */
static void doubt_locks(const struct draft *draft)
{
    const struct part *part = draft->part;
    const char *families = "P30 P33 G18 M18 L18 L30 W18 W30 K18 K3 C3";
    struct part_name name = nor_name_normalised(part->name);
    const char *size = strstr(name.text, "28F");
    if (!size || !nor_part_has(part, NOR_SET_INTEL) || nor_part_has(part, NOR_HAS_INSTANT_LOCKS) ||
        nor_draft_line(draft, "instant_locks"))
        return;
    for (struct part_name family; nor_name_next(&families, " ", &family);)
        if (strstr(size, family.text) == size + strlen("28F128"))
            nor_source_doubt(draft->source, draft->like_line,
                             "a reset locks every block of a %s, but no block of this part; start "
                             "from a P30, or give instant_locks",
                             family.text);
}

void nor_raise_doubts(struct draft *draft)
{
    if (!draft->source->mistakes->doubt)
        return;
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        doubt_unit(draft, parameter);
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        doubt_pair(draft, figure_of(draft, pairs[i].shorter), figure_of(draft, pairs[i].longer));
    doubt_access_time(draft, "tCE");
    doubt_access_time(draft, "tVLQV");
    doubt_read_cycle(draft);
    doubt_locks(draft);
    doubt_program_time(draft, "byte_program_time");
    doubt_program_time(draft, "word_program_time");
}
