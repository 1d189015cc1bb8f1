/*
 * The options of a device. One table gives each option's key, values, default and help text, and
 * the field of struct settings that it sets. The defaults are parsed like a user's values.
 */
#include "device/device.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum option_kind {
    TEXT,
    CHOICE,
    NUMBER,
    FACTOR,
    ID_LIST,
    SECTOR_LIST,
    LANE,
    FAULT,
    DURATION,
    SHIFT,
    TIME_LIMIT,
    RANGE_LIST,
    TIMING_PARAMETER
};

struct option {
    norsim_option_info info;
    enum option_kind kind;
    unsigned field;   /* an offset in struct settings; a CHOICE stores the index of its value */
    nor_traits needs; /* the option applies only to parts with these traits */
};

#define AT_START true
#define ANY_TIME false
#define FIELD(name) offsetof(struct settings, name)

enum { LARGEST_FACTOR = 1000000000, NEAR_MISS = 2 };

/* clang-format off */
static const struct option options[] = {
    {{"part", "NAME", "", "overrides the PART parameter",
      AT_START}, TEXT, 0, 0},
    {{"image", "FILE", "", "overrides the IMAGE parameter, which gives the initial contents",
      AT_START}, TEXT, 0, 0},
    {{"on_error", "fail|stop|warn", "fail",
      "after an error, `fail` runs on and exits non-zero, `stop` ends the run, and `warn` leaves "
      "the exit status alone",
      ANY_TIME}, CHOICE, FIELD(rules.on_error), 0},
    {{"waive", "ID,ID", "", "silences these messages, although `count` still counts them",
      ANY_TIME}, ID_LIST, FIELD(rules.waived), 0},
    {{"promote", "ID,ID", "", "makes these warnings and notes errors",
      ANY_TIME}, ID_LIST, FIELD(rules.promoted), 0},
    {{"strict", "no|yes", "no",
      "makes errors of all warnings and of the notes `unsampled`, `idle` and `left-in-mode`, unless "
      "they are waived",
      ANY_TIME}, CHOICE, FIELD(rules.strict), 0},
    {{"time_limit", "TIME", "",
      "stops and fails the run at this simulated time, regardless of `on_error` and `waive`",
      ANY_TIME}, TIME_LIMIT, FIELD(time_limit_ps), 0},
    {{"guard", "FIRST-LAST,FIRST-LAST", "",
      "byte ranges that no program or erase may touch; a map uses the CPU's addresses",
      ANY_TIME}, RANGE_LIST, FIELD(guarded), 0},
    {{"message_limit", "N", "10", "how many messages of each id an instance prints",
      ANY_TIME}, NUMBER, FIELD(rules.limit), 0},
    {{"busy", "typ|max|random|min", "typ",
      "makes programs and erases take the typical time, the maximum, a random time between them, or "
      "1 us",
      ANY_TIME}, CHOICE, FIELD(behaviour.busy), 0},
    {{"races", "no|yes", "no",
      "ends each operation during a poll, with its status bits turning to data at different moments",
      ANY_TIME}, CHOICE, FIELD(behaviour.races), 0},
    {{"damage", "noise|partial", "noise",
      "whether an interrupted operation leaves random bits, or half-done work with weak bits",
      ANY_TIME}, CHOICE, FIELD(behaviour.damage), 0},
    {{"program_speedup", "N", "1", "divides program times by N",
      ANY_TIME}, FACTOR, FIELD(behaviour.program_speedup), 0},
    {{"erase_speedup", "N", "1",
      "divides erase times by N, but not the erase window or the suspend latency",
      ANY_TIME}, FACTOR, FIELD(behaviour.erase_speedup), 0},
    {{"seed", "N", "1", "seeds everything that is random",
      ANY_TIME}, NUMBER, FIELD(behaviour.seed), 0},
    {{"seed_scope", "shared|instance", "shared",
      "with `instance`, each instance mixes its path into the seed",
      ANY_TIME}, CHOICE, FIELD(seed_scope), 0},
    {{"tWP", "TIME", "", "overrides this or any other timing parameter, as in tWP=40ns",
      ANY_TIME}, TIMING_PARAMETER, 0, 0},
    {{"capture", "end|sample", "end",
      "whether a read is checked where it ends, or only where the bench calls `sample`",
      ANY_TIME}, CHOICE, FIELD(board.capture), 0},
    {{"skew", "TIME", "0ns",
      "the board's skew between pins, which is added to every limit between two inputs",
      ANY_TIME}, DURATION, FIELD(board.skew_ps), 0},
    {{"round_trip", "TIME", "0ns",
      "the board's delay to the chip and back, which is added to access and float times",
      ANY_TIME}, DURATION, FIELD(board.round_trip_ps), 0},
    {{"cycle_time", "TIME", "0ns",
      "the minimum length of a cycle made by norsim_read, norsim_write or a map",
      ANY_TIME}, DURATION, FIELD(cycle_ps), 0},
    {{"data_shift", "TIME|-TIME|never", "0ns",
      "moves the moment at which DQ shows valid data, without changing any check",
      ANY_TIME}, SHIFT, FIELD(board.data_shift_ps), 0},
    {{"invalid", "x|inverted", "x",
      "what DQ shows while it is not valid; inverted data also fails a comparison with !=",
      ANY_TIME}, CHOICE, FIELD(board.invalid_data), 0},
    {{"max_clock", "66MHz|54MHz", "66MHz", "selects the column of an AMD-style burst part's timing tables",
      AT_START}, CHOICE, FIELD(max_clock), NOR_AMD_BURST},
    {{"protect", "N,N-N", "", "sectors that are protected from the start",
      AT_START}, SECTOR_LIST, 0, 0},
    {{"overwrite", "dq5|silent", "dq5",
      "whether programming a 0 to 1 fails with DQ5, or appears to succeed",
      ANY_TIME}, CHOICE, FIELD(behaviour.overwrite), 0},
    {{"undefined", "zero|x|random", "zero",
      "the value of status and ID bits that the datasheet leaves unspecified",
      ANY_TIME}, CHOICE, FIELD(behaviour.undefined), 0},
    {{"cfi_geometry", "true|printed", "true",
      "whether CFI gives the true sector map, or the datasheet's misprinted one",
      ANY_TIME}, CHOICE, FIELD(behaviour.cfi_geometry), 0},
    {{"inject", "FAULT", "", "arms a fault, written with commas between its words; may be repeated",
      ANY_TIME}, FAULT, 0, 0},
    {{"fill", "erased|pattern", "erased",
      "the contents outside the image; with `pattern`, a wrong address gives wrong data",
      AT_START}, CHOICE, FIELD(fill), 0},
    {{"image_format", "auto|bin|ihex|srec|memh8|memh16|memh32|memh64|memh128|memb|mif|coe|titxt|elf", "auto",
      "the file format; `auto` goes by an image's contents and a dump's extension",
      ANY_TIME}, CHOICE, FIELD(image_format), 0},
    {{"image_base", "N", "0", "the address of flash byte 0 in images and dumps",
      ANY_TIME}, NUMBER, FIELD(image_base), 0},
    {{"image_address", "auto|bytes|words", "auto", "the unit of addresses in images and dumps",
      ANY_TIME}, CHOICE, FIELD(image_address), 0},
    {{"image_lane", "K/N", "0/1",
      "takes lane K of N from images and dumps; write K/Nx8 in byte mode",
      ANY_TIME}, LANE, FIELD(image_lane), 0},
    {{"byte_order", "little|big", "little", "the order of a word's bytes in images and dumps",
      ANY_TIME}, CHOICE, FIELD(byte_order), 0},
    {{"narrow_write", "ones|repeat|strobes", "ones",
      "what a norsim_map drives on the other lanes of a narrow write; with `strobes`, other chips "
      "see no write",
      ANY_TIME}, CHOICE, FIELD(narrow_write), 0},
    {{"dump", "FILE", "", "saves the contents at the end of the run",
      AT_START}, TEXT, 0, 0},
    {{"state", "FILE", "", "keeps the non-volatile state from one run to the next",
      AT_START}, TEXT, 0, 0},
    {{"state_in", "FILE", "", "starts from a state file without writing it",
      AT_START}, TEXT, 0, 0},
    {{"trace", "FILE", "", "logs each bus cycle and state change",
      AT_START}, TEXT, 0, 0},
    {{"report", "FILE", "", "saves messages, margins and coverage as JSON",
      AT_START}, TEXT, 0, 0},
    {{"diagrams", "yes|no", "yes",
      "keeps the pins around violations for the report, which slows the run",
      AT_START}, CHOICE, FIELD(diagrams), 0},
    {{"sandbox", "FOLDER", "",
      "diverts the report, dumps and saved state to this folder and writes no trace, for `norsim "
      "sweep`",
      AT_START}, TEXT, 0, 0},
};
/* clang-format on */

enum { OPTION_COUNT = sizeof options / sizeof *options };

bool norsim_list_options(size_t index, norsim_option_info *option)
{
    if (index < OPTION_COUNT)
        *option = options[index].info;
    return index < OPTION_COUNT;
}

/* ---- Values. Each parser returns what is wrong, or an empty phrase. ---- */

static const struct phrase accepted = {""};

static void *field_of(struct settings *settings, const struct option *option)
{
    return (char *)settings + option->field;
}

static struct phrase parse_choice(const struct option *option, const char *value, unsigned *field)
{
    struct phrase choices = nor_phrase("%s", option->info.values);
    char *rest = choices.text;
    const char *choice = NULL;
    for (unsigned place = 0; (choice = nor_text_next_word(&rest, "|")) != NULL; place++) {
        if (nor_text_same(choice, value)) {
            *field = place;
            return accepted;
        }
    }
    return nor_phrase("%s takes %s", option->info.key, option->info.values);
}

static struct phrase parse_number(const struct option *option, const char *value, uint64_t *field)
{
    unsigned least = option->kind == FACTOR;
    uint64_t most = option->kind == FACTOR ? LARGEST_FACTOR : UINT64_MAX;
    if (nor_text_to_number(value, most, field) && *field >= least)
        return accepted;
    return nor_phrase("%s takes a whole number from %u to %" PRIu64 ", in decimal or after 0x",
                      option->info.key, least, most);
}

static struct phrase parse_lane(const char *value, struct image_lane *lane)
{
    if (nor_image_parse_lane(value, lane))
        return accepted;
    return nor_phrase("image_lane takes K/N, or K/Nx8 for chips in byte mode, with N from 1 to %d "
                      "and K from 0 to N-1",
                      NOR_IMAGE_MAX_LANES);
}

/* Copies the next item of a comma-separated list. `*rest` becomes NULL after the last item. */
static struct phrase next_item(const char **rest)
{
    size_t length = strcspn(*rest, ",");
    struct phrase item = nor_phrase("%.*s", length > 60 ? 60 : (int)length, *rest);
    *rest = (*rest)[length] ? *rest + length + 1 : NULL;
    return item;
}

enum message_id nor_find_id_of_part(const struct part *part, const char *name)
{
    enum timing_parameter parameter = nor_part_find_symbol(part, name);
    bool has_id = parameter < TIMING_PARAMETER_COUNT &&
                  nor_timing_parameters[parameter].kind != TIMING_OUTPUT;
    return has_id ? nor_id_of_parameter(parameter) : nor_id_find(name);
}

static struct phrase parse_ids(const struct part *part, const char *value, bool listed[ID_COUNT])
{
    if (*value == '+')
        value++;
    else
        memset(listed, 0, ID_COUNT * sizeof *listed);
    for (const char *rest = *value ? value : NULL; rest;) {
        struct phrase name = next_item(&rest);
        enum message_id id = nor_find_id_of_part(part, name.text);
        norsim_id_info info;
        if (id == ID_COUNT)
            return nor_phrase("no message has the id '%.60s'; `norsim messages` lists them",
                              name.text);
        if (nor_id_describe(id, &info) && info.severity == NORSIM_FATAL)
            return nor_phrase("%s always ends the run", info.id);
        listed[id] = true;
    }
    return accepted;
}

/* Takes the next "FIRST-LAST" or single number of a list. */
static bool next_range(const char **rest, uint64_t highest, uint64_t *first, uint64_t *last)
{
    struct phrase range = next_item(rest);
    char *dash = strchr(range.text, '-');
    if (dash)
        *dash = '\0';
    return nor_text_to_number(range.text, highest, first) &&
           nor_text_to_number(dash ? dash + 1 : range.text, highest, last) && *first <= *last;
}

static struct phrase parse_guard(const struct option_target *target, const char *value,
                                 struct guarded_ranges *ranges)
{
    const struct bus_lane *lane = &target->log->lane;
    uint64_t size_bytes = target->part->size_bytes;
    uint64_t highest = (lane->bus_bytes ? nor_lane_cpu_word(lane, size_bytes) : size_bytes) - 1;
    ranges->count = 0;
    for (const char *rest = *value ? value : NULL; rest; ranges->count++) {
        if (ranges->count == GUARD_LIMIT)
            return nor_phrase("guard takes at most %d ranges", GUARD_LIMIT);
        struct guarded_range *range = &ranges->list[ranges->count];
        if (!next_range(&rest, highest, &range->first, &range->last))
            return nor_phrase("guard takes ranges of bytes such as 0-0x3FFF,0x8000-0x80FF, with "
                              "both ends included; those of %s are 0 to 0x%" PRIX64,
                              lane->bus_bytes ? "the map" : target->part->name, highest);
    }
    return accepted;
}

static struct phrase parse_sectors(const struct option_target *target, const char *value)
{
    unsigned highest = target->geometry->sectors - 1;
    memset(target->settings->protect, 0, (highest + 1) * sizeof *target->settings->protect);
    if (*value && nor_part_has(target->part, NOR_QUIRK_NO_PROTECTION))
        return nor_phrase("%s has no sector protection", target->part->name);
    if (*value && nor_part_has(target->part, NOR_HAS_INSTANT_LOCKS))
        return nor_phrase("%s locks every block at power-up, so it takes no protect",
                          target->part->name);
    for (const char *rest = *value ? value : NULL; rest;) {
        uint64_t first = 0;
        uint64_t last = 0;
        if (!next_range(&rest, highest, &first, &last))
            return nor_phrase("protect takes sectors and ranges such as 0,3-5; those of %s are "
                              "0 to %u",
                              target->part->name, highest);
        while (first <= last)
            target->settings->protect[first++] = true;
    }
    return accepted;
}

static struct phrase parse_time(const char *value, int64_t *time_ps)
{
    if (nor_text_to_time(value, time_ps))
        return accepted;
    return nor_phrase("a time is a number of ps, ns, us, ms or s, such as 13.5ns, "
                      "in whole picoseconds up to 1000s");
}

static struct phrase parse_shift(const char *value, int64_t *shift_ps)
{
    *shift_ps = NOR_NEVER;
    if (nor_text_same(value, "never"))
        return accepted;
    struct phrase problem = parse_time(value + (*value == '-'), shift_ps);
    *shift_ps = *value == '-' ? -*shift_ps : *shift_ps;
    return problem;
}

static struct phrase parse_time_limit(const char *value, int64_t *limit_ps)
{
    *limit_ps = NOR_NEVER;
    struct phrase problem = *value ? parse_time(value, limit_ps) : accepted;
    return *limit_ps ? problem : nor_phrase("the limit cannot be 0; for no limit, give no value");
}

/* Sets each timing parameter of the part that has this symbol. */
static struct phrase parse_parameter(const struct option_target *target, const char *symbol,
                                     const char *value)
{
    int64_t time_ps = 0;
    bool found = false;
    struct phrase problem = parse_time(value, &time_ps);
    if (*problem.text)
        return problem;
    for (int parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++) {
        bool is_named = nor_text_same(nor_timing_parameters[parameter].symbol, symbol) ||
                        nor_text_same(target->part->ac[parameter].symbol, symbol);
        if (is_named && target->part->ac[parameter].listed) {
            target->settings->overrides_ps[parameter] = time_ps;
            found = true;
        }
    }
    return found ? accepted : nor_phrase("%s has no such timing parameter", target->part->name);
}

static struct phrase parse(const struct option_target *target, const struct option *option,
                           const char *key, const char *value)
{
    switch (option->kind) {
    case CHOICE:
        return parse_choice(option, value, field_of(target->settings, option));
    case NUMBER:
    case FACTOR:
        return parse_number(option, value, field_of(target->settings, option));
    case ID_LIST:
        return parse_ids(target->part, value, field_of(target->settings, option));
    case SECTOR_LIST:
        return parse_sectors(target, value);
    case LANE:
        return parse_lane(value, field_of(target->settings, option));
    case DURATION:
        return parse_time(value, field_of(target->settings, option));
    case SHIFT:
        return parse_shift(value, field_of(target->settings, option));
    case TIME_LIMIT:
        return parse_time_limit(value, field_of(target->settings, option));
    case RANGE_LIST:
        return parse_guard(target, value, field_of(target->settings, option));
    case TIMING_PARAMETER:
        return parse_parameter(target, key, value);
    default:
        return accepted;
    }
}

void nor_options_set_defaults(struct settings *settings)
{
    const struct option_target target = {.settings = settings};
    *settings = (struct settings){.time_limit_ps = NOR_NEVER};
    for (int parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        settings->overrides_ps[parameter] = TIMING_ABSENT;
    for (const struct option *option = options; option < options + OPTION_COUNT; option++)
        if (*option->info.default_value)
            parse(&target, option, option->info.key, option->info.default_value);
}

/* ---- Keys ---- */

/* The options, and then the symbols of the timing parameters. NULL past the end. */
static const char *key_at(size_t index)
{
    if (index < OPTION_COUNT)
        return options[index].info.key;
    return index < OPTION_COUNT + TIMING_PARAMETER_COUNT
               ? nor_timing_parameters[index - OPTION_COUNT].symbol
               : NULL;
}

static const struct option *find_option(const struct part *part, const char *key)
{
    size_t index = 0;
    while (key_at(index) && !nor_text_same(key_at(index), key))
        index++;
    if (index < OPTION_COUNT)
        return &options[index];
    const struct option *option = options;
    while (option->kind != TIMING_PARAMETER)
        option++;
    return key_at(index) || nor_part_find_symbol(part, key) < TIMING_PARAMETER_COUNT ? option
                                                                                     : NULL;
}

static struct phrase explain_unknown_key(const char *key)
{
    const char *nearest = key_at(0);
    for (size_t index = 1; key_at(index); index++)
        if (nor_text_distance(key, key_at(index)) < nor_text_distance(key, nearest))
            nearest = key_at(index);
    if (nor_text_distance(key, nearest) <= NEAR_MISS)
        return nor_phrase("there is no such option; the nearest is %s", nearest);
    return nor_phrase("there is no such option; `norsim options` lists them");
}

static struct phrase check_and_parse(const struct option_target *target,
                                     const struct option *option,
                                     const struct assignment *assignment)
{
    if (assignment->quote_is_open)
        return nor_phrase("a double quote is never closed");
    if (!assignment->value || !*assignment->key)
        return nor_phrase("an option is KEY=VALUE, with no space around the sign; put double "
                          "quotes around a value that holds one");
    if (!option)
        return explain_unknown_key(assignment->key);
    if (option->info.at_start_only && !target->at_start)
        return nor_phrase("%s can only be given at the start", option->info.key);
    if (!nor_part_has(target->part, option->needs))
        return nor_phrase("%s does not apply to %s", option->info.key, target->part->name);
    return parse(target, option, assignment->key, assignment->value);
}

bool nor_options_apply(const struct option_target *target, const struct assignments *assignments)
{
    for (size_t i = 0; i < assignments->count; i++) {
        const struct assignment *assignment = &assignments->list[i];
        const struct option *option = find_option(target->part, assignment->key);
        struct phrase problem = check_and_parse(target, option, assignment);
        if (*problem.text) {
            nor_log(target->log, ID_BAD_OPTION, "'%.500s'%s: %s", assignment->given,
                    assignment->source == FROM_ENVIRONMENT ? " in " NOR_OPTIONS_VARIABLE : "",
                    problem.text);
            return false;
        }
        if (option && option->kind == FAULT && *assignment->value &&
            !nor_faults_arm(target->faults, assignment->value, target->geometry, target->log))
            return false;
    }
    return true;
}
