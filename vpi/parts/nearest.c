/*
 * Suggests built-in parts for a name that is unknown. Vendors build their names alike: two digits
 * for the series, letters for the supply, digits for the size, then the boot type and the speed, as
 * in S29AL016D90T and MX29LV320EB-70. These hints are compared with each built-in part, and
 * spelling only breaks ties. The command set counts most, and comes from a table of the vendors'
 * series, because the digits mislead: an MT28EW has AMD's commands, and an M58WR has Intel's. Other
 * speed grades of the same chip come first, and a name that differs by one character is always
 * shown.
 */
#include "parts/internal.h"

#include <stdlib.h>
#include <string.h>

enum { NEAREST_SHOWN = 4, BYTES_PER_MBIT = 1024 * 1024 / 8, NOT_SHOWN = -1 };

#define DIGITS "0123456789"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* What a name says about its chip. A field is 0 or NOT_SHOWN if the name does not say. */
struct hints {
    struct part_name stem; /* the name up to the end of its size */
    unsigned series;       /* the first two digits */
    struct phrase letters; /* that follow them */
    nor_traits command_set;
    char intel_family; /* J, P or G, for the built-in family that locks and programs like it */
    unsigned volts;
    uint32_t mbit;
    nor_traits bus;
    int boot;
    unsigned access_ns;
};

/* The first row decides whose pattern starts the name or its series. A star lets it stand anywhere.
 */
static const struct {
    const char *patterns;
    nor_traits command_set;
    const char *letters; /* of the series that it behaves like, if its own say otherwise */
    unsigned series;     /* the same for the digits */
    char family;         /* for an Intel-style name that does not show one */
} vendors_series[] = {
    {"*M29EW 28EW 28FW", NOR_SET_AMD, "EW", 29, 0},
    {"68GL 70GL 70JL", NOR_SET_AMD, "", 29, 0},
    {"SST36 SST38", NOR_SET_AMD, "", 39, 0},
    {"M58LW MX26F", NOR_SET_INTEL, "", 28, 'J'},
    {"M58PR", NOR_SET_INTEL, "", 28, 'G'},
    {"M58 M28W M28R LH28F 49BV160C 49BV160D 49BV320C 49BV320D 49BV640D", NOR_SET_INTEL, "", 28,
     'P'},
    {"28F 28GU 48F", NOR_SET_INTEL, "", 28, 0},
    {"29 39 49 K8", NOR_SET_AMD, "", 0, 0},
};

static bool is_one_of(const char *word, const char *words)
{
    return strstr(words, nor_phrase(" %s ", word).text) != NULL;
}

static unsigned volts_for(const char *letters)
{
    if (is_one_of(letters, " F SF C "))
        return 5;
    if (is_one_of(letters, " LV AL GL JL PL DL W DW EW VF LF BV "))
        return 3;
    return is_one_of(letters, " SL AS BS FS BDS DS WS NS WF ") ? 1 : 0;
}

/* 016 and 160 are both 16 Mbit, 800 is 8, 128 is 128, and 01G is 1024. */
static uint32_t mbit_for(const char *digits, size_t length)
{
    uint32_t number =
        length <= 4 ? (uint32_t)strtoul(nor_phrase("%.3s", digits).text, NULL, 10) : 0;
    if (length <= 2 && number <= 2 && digits[length] == 'G')
        return number * 1024;
    if (number == 12 && length == 2) /* two digits for 128 */
        return 128;
    if (digits[0] == '0' && length == 3 && (number == 17 || number == 33 || number == 65))
        return number - 1;
    if (number && number % 100 == 0)
        return number / 100;
    if (number & (number - 1))
        number /= 10;
    return number & (number - 1) ? 0 : number;
}

/* The boot type is a T or B after the revision letter, or a lone T or B after the speed. */
static int boot_for(const char *rest)
{
    size_t letters = strspn(rest, LETTERS);
    const char *after_speed = rest + letters + strspn(rest + letters, DIGITS);
    int mark =
        letters == 2 || (letters == 1 && *rest == 'T') ? (unsigned char)rest[letters - 1] : 0;
    if (mark != 'T' && mark != 'B' && strlen(after_speed) == 1)
        mark = (unsigned char)*after_speed;
    if (mark == 'T')
        return BOOT_TOP;
    return mark == 'B' ? BOOT_BOTTOM : NOT_SHOWN;
}

/* 70 is 70 ns, and both 12 and 120 are 120 ns. */
static unsigned access_ns_for(const char *rest)
{
    const char *digits = rest + strspn(rest, LETTERS);
    size_t length = strspn(digits, DIGITS);
    unsigned number = length >= 2 ? (unsigned)(digits[0] - '0') * 10 + (digits[1] - '0') : 0;
    return number <= 20 ? number * 10 : number;
}

/*
 * Intel's families have a letter and digits after the size, as in 28F256P30. Those that lock their
 * blocks at power-up are far from a J3, whatever their size and speed.
 */
static void read_intel_family(struct hints *hints, const char *series_letters, const char *rest)
{
    size_t digits = *rest ? strspn(rest + 1, DIGITS) : 0;
    if (*series_letters == 'G' || (digits && strchr("GM", *rest))) {
        hints->intel_family = 'G';
    } else if (digits && strchr("JPCKLW", *rest)) {
        hints->intel_family = *rest == 'J' ? 'J' : 'P';
    }
    if (hints->intel_family != 'P')
        return;
    const char *mark = rest + 1 + digits;
    hints->boot = *mark == 'T' ? BOOT_TOP : *mark == 'B' ? BOOT_BOTTOM : NOT_SHOWN;
    hints->access_ns = access_ns_for(mark);
}

static bool fits_one_of(const char *name, const char *patterns)
{
    const char *series = name + strspn(name, LETTERS);
    for (struct part_name pattern; nor_name_next(&patterns, " ", &pattern);)
        if (*pattern.text == '*'
                ? strstr(name, pattern.text + 1) != NULL
                : strstr(name, pattern.text) == name || strstr(series, pattern.text) == series)
            return true;
    return false;
}

static void read_series(struct hints *hints)
{
    for (size_t i = 0; i < sizeof vendors_series / sizeof *vendors_series; i++) {
        if (fits_one_of(hints->stem.text, vendors_series[i].patterns)) {
            hints->command_set = vendors_series[i].command_set;
            hints->series = vendors_series[i].series;
            hints->letters = nor_phrase("%s", vendors_series[i].letters);
            hints->intel_family = vendors_series[i].family;
            return;
        }
    }
}

static struct hints hints_in(const char *name)
{
    struct hints hints = {.stem = nor_name_normalised(name), .boot = NOT_SHOWN};
    char *family = hints.stem.text + strspn(hints.stem.text, LETTERS);
    read_series(&hints);
    if (strspn(family, DIGITS) != 2)
        return hints;
    if (family == hints.stem.text + 1 && !family[2]) { /* a family alone, such as P30 */
        read_intel_family(&hints, "", hints.stem.text);
        hints.command_set = hints.intel_family ? NOR_SET_INTEL : hints.command_set;
        return hints;
    }
    size_t letter_count = strspn(family + 2, LETTERS);
    char *digits = family + 2 + letter_count;
    size_t digit_count = strspn(digits, DIGITS);
    digit_count = digit_count > 4 ? 3 : digit_count;
    char *rest = digits + digit_count;

    bool is_intel = hints.command_set == NOR_SET_INTEL;
    bool has_intel_form = strncmp(family, "28F", 3) == 0 || strncmp(family, "28GU", 4) == 0;
    hints.series = hints.series ? hints.series : (unsigned)strtoul(family, NULL, 10);
    if (!*hints.letters.text)
        hints.letters = nor_phrase("%.*s", (int)letter_count, family + 2);
    hints.volts = is_intel ? 0 : volts_for(hints.letters.text);
    hints.mbit = mbit_for(digits, digit_count);
    if (has_intel_form && strncmp(digits, "00", 2) == 0 && (digits[2] == 'A' || digits[2] == 'B')) {
        hints.mbit = digits[2] == 'A' ? 1024 : 2048;
        rest++;
    }
    hints.boot = boot_for(rest);
    hints.access_ns = access_ns_for(rest + (has_intel_form && strlen(rest) > 2 ? 2 : 0));
    if (is_intel && !hints.intel_family)
        read_intel_family(&hints, family + 2, rest);
    /* A size that starts with 0 means an x8 bus, except in Spansion's names and in later series. */
    bool is_later_series = (hints.stem.text[0] == 'S' && family == hints.stem.text + 1) ||
                           fits_one_of(hints.stem.text, "*GL *EW M58");
    if (hints.mbit)
        hints.bus =
            digits[0] == '0' && digit_count == 3 && !is_later_series ? NOR_HAS_X8 : NOR_HAS_X16;
    *rest = '\0';
    return hints;
}

static unsigned doublings_between(uint64_t a, uint64_t b)
{
    unsigned count = 0;
    for (uint64_t small = a < b ? a : b; small < a || small < b; small *= 2)
        count++;
    return count;
}

static char intel_family_of(const struct part *part)
{
    if (nor_part_has(part, NOR_HAS_REGIONS))
        return 'G';
    return nor_part_has(part, NOR_HAS_INSTANT_LOCKS) ? 'P' : 'J';
}

/* What the names alone show. */
static unsigned difference_of_names(const struct hints *hints, const char *name)
{
    struct hints own = hints_in(name);
    /* The series counts for more than the bus: it decides the unlock addresses and status bits. */
    unsigned cost = hints->series != own.series ? 800 : 0;
    /* The letters stand for a kind of chip, such as JL for one with banks. */
    if (hints->command_set == NOR_SET_AMD && strcmp(hints->letters.text, own.letters.text) != 0)
        cost += 100;
    return cost;
}

static unsigned difference_of_part(const struct hints *hints, const struct part *part)
{
    unsigned volts = (unsigned)strtoul(part->supply, NULL, 10);
    unsigned access_ns = (unsigned)(part->ac[T_ACC].ps / NOR_NS);
    unsigned cost = nor_part_has(part, hints->command_set) ? 0 : 10000;
    if (hints->intel_family && hints->intel_family != intel_family_of(part))
        cost += 600;
    if (hints->bus)
        cost += nor_part_has(part, NOR_HAS_X16) != (hints->bus == NOR_HAS_X16) ? 400 : 0;
    if (hints->volts && volts != hints->volts)
        cost += volts == 2 && hints->volts == 3 ? 100 : 300;
    if (nor_part_has(part, NOR_AMD_BURST) && hints->volts != 1 && !hints->intel_family)
        cost += 200;
    if (hints->mbit)
        cost += 30 * doublings_between((uint64_t)hints->mbit * BYTES_PER_MBIT, part->size_bytes);
    if (hints->boot != NOT_SHOWN && hints->boot != (int)nor_part_boot_type(part))
        cost += 70;
    if (hints->access_ns)
        cost += (unsigned)abs((int)hints->access_ns - (int)access_ns) / 5;
    return cost;
}

struct candidate {
    unsigned cost;
    struct part_name name;
};

static unsigned edits_between(const char *a, const char *b)
{
    return (unsigned)nor_text_distance(nor_name_normalised(a).text, nor_name_normalised(b).text);
}

/* Without the part, this gives the least that a part of that name can cost. */
static unsigned cost_of(const char *name, const struct hints *hints, const char *part_name,
                        const struct part *part)
{
    struct part_name own = nor_name_normalised(part_name);
    unsigned edits = edits_between(name, part_name);
    bool is_same_chip = hints->mbit && !hints->intel_family &&
                        strncmp(own.text, hints->stem.text, strlen(hints->stem.text)) == 0;
    if (!hints->mbit && !hints->intel_family && strstr(own.text, nor_name_normalised(name).text))
        return 0;
    bool has_same_set = !part || nor_part_has(part, hints->command_set);
    if (has_same_set && (is_same_chip || (!hints->mbit && !hints->intel_family)))
        return edits;
    unsigned difference =
        difference_of_names(hints, part_name) + (part ? difference_of_part(hints, part) : 0);
    return (1 + difference) * NOR_PART_NAME_BYTES + edits;
}

static void rank(struct candidate nearest[NEAREST_SHOWN], struct candidate candidate)
{
    for (struct candidate *place = nearest; place < nearest + NEAREST_SHOWN; place++) {
        if (!*place->name.text || candidate.cost < place->cost) {
            struct candidate displaced = *place;
            *place = candidate;
            candidate = displaced;
        }
    }
}

static struct phrase describe_hints(const struct hints *hints)
{
    struct phrase list = {""};
    struct phrase volts = nor_phrase(hints->volts == 1 ? ", %u.8 V" : ", %u V", hints->volts);
    const char *boot = hints->boot == BOOT_TOP ? ", top boot" : ", bottom boot";
    if (hints->mbit)
        list = nor_phrase("%u Mbit%s%s%s", (unsigned)hints->mbit,
                          hints->bus == NOR_HAS_X8 ? ", x8" : "", hints->volts ? volts.text : "",
                          hints->boot == NOT_SHOWN ? "" : boot);
    if (hints->command_set)
        nor_text_append(list.text, sizeof list.text, "%s%s commands", hints->mbit ? ", " : "",
                        hints->command_set == NOR_SET_AMD ? "AMD's" : "Intel's");
    return *list.text ? nor_phrase(" to what the name suggests (%s)", list.text) : list;
}

/* A part is built only if its name leaves it a chance of being shown. */
static void find_nearest(const char *name, const struct hints *hints,
                         struct candidate nearest[NEAREST_SHOWN])
{
    const struct candidate *last = &nearest[NEAREST_SHOWN - 1];
    struct candidate misspelt = {0};
    for (const struct builtin_file *file = nor_builtin_files; file->path; file++) {
        const char *names = file->names;
        for (struct candidate candidate; nor_name_next(&names, ",", &candidate.name);) {
            const char *own = candidate.name.text;
            bool is_misspelt = edits_between(name, own) == 1;
            if (!is_misspelt && *last->name.text && cost_of(name, hints, own, NULL) >= last->cost)
                continue;
            struct part *part = nor_part_load(own, &(struct part_mistakes){0});
            if (!part)
                continue;
            candidate.cost = cost_of(name, hints, own, part);
            rank(nearest, candidate);
            if (is_misspelt)
                misspelt = candidate;
            nor_part_free(part);
        }
    }
    if (misspelt.cost > nearest[NEAREST_SHOWN - 1].cost)
        nearest[NEAREST_SHOWN - 1] = misspelt;
}

static struct part_advice list_nearest(const char *name, struct candidate nearest[NEAREST_SHOWN])
{
    struct part_advice advice = {""};
    struct hints hints = hints_in(name);
    find_nearest(name, &hints, nearest);
    nor_text_append(advice.text, sizeof advice.text, "there is no part '%.100s'; the nearest%s are",
                    name, describe_hints(&hints).text);
    for (size_t i = 0; i < NEAREST_SHOWN; i++)
        nor_text_append(advice.text, sizeof advice.text, " %s,", nearest[i].name.text);
    nor_text_append(advice.text, sizeof advice.text, " and `norsim parts` lists them all%s",
                    strpbrk(name, "./") ? "; a part file's name ends in .part" : "");
    return advice;
}

static struct part_advice explain_unknown_like(const char *name)
{
    return list_nearest(name, (struct candidate[NEAREST_SHOWN]){{0}});
}

static struct part_advice explain_unknown_part(const char *name)
{
    struct candidate nearest[NEAREST_SHOWN] = {{0}};
    struct part_advice advice = list_nearest(name, nearest);
    if (!strpbrk(name, "./"))
        nor_text_append(advice.text, sizeof advice.text,
                        ". For a chip of your own, give PART a file my.part with the lines "
                        "`name = %.47s`, `like = %s` and what differs, such as `manufacturer_id`, "
                        "`device_id`, `sectors` and `tACC`",
                        name, nearest[0].name.text);
    return advice;
}

struct part *nor_part_load_or_advise(const char *request, struct part_mistakes *mistakes)
{
    mistakes->explain_unknown = explain_unknown_like;
    struct part *part = nor_part_load(request, mistakes);
    if (!part && mistakes->count == 0) {
        mistakes->count++;
        mistakes->report(mistakes->context, explain_unknown_part(request).text);
    }
    return part;
}
