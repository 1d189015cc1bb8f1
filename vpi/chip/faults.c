#include "chip/faults.h"

#include <inttypes.h>
#include <string.h>

enum selector { ADDRESS, SECTOR, NTH, ERASES, BIT, VALUE, PROGRESS, AT, INTACT, SELECTORS };

#define ONE_OF(selector) (1U << (selector))
#define PLACE (ONE_OF(ADDRESS) | ONE_OF(SECTOR))
#define WHOLE_BIT (ONE_OF(ADDRESS) | ONE_OF(BIT) | ONE_OF(VALUE))
#define SEPARATORS " ,\t\r\n"

static const char *const selector_names[SELECTORS] = {"address", "sector",   "nth", "erases", "bit",
                                                      "value",   "progress", "at",  "intact"};

static const struct {
    const char *name;
    unsigned takes;
    unsigned needs;
    const char *strikes;
} kinds[FAULT_KIND_COUNT] = {
    [FAULT_PROGRAM_FAIL] = {"program-fail", PLACE | ONE_OF(NTH) | ONE_OF(INTACT), 0, "program"},
    [FAULT_PROGRAM_HANG] = {"program-hang", PLACE | ONE_OF(NTH), 0, "program"},
    [FAULT_ERASE_FAIL] = {"erase-fail", PLACE | ONE_OF(NTH) | ONE_OF(INTACT), 0, "erase"},
    [FAULT_ERASE_HANG] = {"erase-hang", PLACE | ONE_OF(NTH), 0, "erase"},
    [FAULT_WEAR_OUT] = {"wear-out", PLACE | ONE_OF(ERASES), ONE_OF(ERASES), "erase"},
    [FAULT_STUCK] = {"stuck", WHOLE_BIT, WHOLE_BIT, "read"},
    [FAULT_POWER_CUT] = {"power-cut", PLACE | ONE_OF(NTH) | ONE_OF(PROGRESS) | ONE_OF(AT), 0,
                         "program or erase"},
    [FAULT_POWER_CUT_AFTER] = {"power-cut-after", PLACE | ONE_OF(NTH), 0, "program or erase"},
    [FAULT_CLEAR] = {"clear", 0, 0, NULL},
    [FAULT_TIMED_POWER_CUT] = {"power-cut", 0, 0, NULL},
};

struct request {
    const struct geometry *geometry;
    int64_t now_ps;
    enum fault_kind kind;
    unsigned given;
    uint64_t values[SELECTORS];
    struct phrase problem;
};

static bool refuse(struct request *request, struct phrase problem)
{
    request->problem = problem;
    return false;
}

static struct phrase list_selectors(unsigned selectors)
{
    struct phrase list = {""};
    for (int selector = 0; selector < SELECTORS; selector++)
        if (selectors & ONE_OF(selector))
            nor_text_append(list.text, sizeof list.text, "%s%s=", *list.text ? ", " : "",
                            selector_names[selector]);
    return selectors ? list : nor_phrase("nothing more");
}

static bool read_kind(struct request *request, const char *word)
{
    struct phrase problem = {"it must begin with one of"};
    for (request->kind = 0; request->kind <= FAULT_CLEAR; request->kind++) {
        if (word && nor_text_same(word, kinds[request->kind].name))
            return true;
        nor_text_append(problem.text, sizeof problem.text, "%s %s", request->kind ? "," : "",
                        kinds[request->kind].name);
    }
    return refuse(request, problem);
}

/* A time after a plus sign counts from now. */
static bool read_time(struct request *request, const char *value)
{
    bool is_relative = *value == '+';
    int64_t at_ps = 0;
    if (!nor_text_to_time(value + is_relative, &at_ps))
        return refuse(
            request,
            nor_phrase(
                "at= must be a time up to 1000s, such as 1.5ms, or +1.5ms to count from now"));
    at_ps += is_relative ? request->now_ps : 0;
    if (at_ps <= request->now_ps)
        return refuse(request, nor_phrase("at= must be in the future, and the time is now %s",
                                          nor_text_ns(request->now_ps).text));
    request->values[AT] = (uint64_t)at_ps;
    return true;
}

static bool read_selector(struct request *request, char *word)
{
    const struct geometry *geometry = request->geometry;
    const uint64_t maxima[SELECTORS] = {
        [ADDRESS] = geometry->starts[geometry->sectors] - 1,
        [SECTOR] = geometry->sectors - 1,
        [NTH] = UINT32_MAX - 1,
        [ERASES] = UINT32_MAX,
        [BIT] = 7,
        [VALUE] = 1,
        [PROGRESS] = 100,
        [INTACT] = 1,
    };
    char *value = strchr(word, '=');
    if (value)
        *value++ = '\0';
    int selector = 0;
    while (selector < SELECTORS && !nor_text_same(word, selector_names[selector]))
        selector++;
    if (!value || !(kinds[request->kind].takes & ONE_OF(selector)))
        return refuse(request, nor_phrase("%s takes %s, not '%.60s'", kinds[request->kind].name,
                                          list_selectors(kinds[request->kind].takes).text, word));
    if (request->given & ONE_OF(selector))
        return refuse(request, nor_phrase("%s is given twice", word));
    request->given |= ONE_OF(selector);
    if (selector == AT)
        return read_time(request, value);
    if (selector == PROGRESS && *value && value[strlen(value) - 1] == '%')
        value[strlen(value) - 1] = '\0';

    unsigned least = selector == NTH;
    uint64_t *number = &request->values[selector];
    if (!nor_text_to_number(value, maxima[selector], number) || *number < least)
        return refuse(request, nor_phrase(selector == ADDRESS
                                              ? "%s must be a byte address from %u to 0x%" PRIX64
                                              : "%s must be a number from %u to %" PRIu64,
                                          word, least, maxima[selector]));
    return true;
}

static bool read_request(struct request *request, const char *text)
{
    char words[256];
    char *rest = words;
    if (strlen(text) >= sizeof words)
        return refuse(request, nor_phrase("it is longer than %zu characters", sizeof words - 1));
    memcpy(words, text, strlen(text) + 1);

    if (!read_kind(request, nor_text_next_word(&rest, SEPARATORS)))
        return false;
    for (char *word = NULL; (word = nor_text_next_word(&rest, SEPARATORS)) != NULL;)
        if (!read_selector(request, word))
            return false;
    unsigned missing = kinds[request->kind].needs & ~request->given;
    if (missing)
        return refuse(request, nor_phrase("it needs %s", list_selectors(missing).text));
    if ((request->given & PLACE) == PLACE)
        return refuse(request, nor_phrase("give an address or a sector, not both"));
    if (request->given & ONE_OF(AT) && request->given != ONE_OF(AT))
        return refuse(request, nor_phrase("at= is a time of the simulation, and takes no other "
                                          "selector; progress= is a point in an operation"));
    return true;
}

static struct fault make_fault(const struct request *request)
{
    const uint64_t *values = request->values;
    const uint32_t *sector_start = &request->geometry->starts[values[SECTOR]];
    bool by_sector = request->given & ONE_OF(SECTOR);
    bool next_only =
        !(request->given & (PLACE | ONE_OF(NTH))) && kinds[request->kind].takes & ONE_OF(NTH);
    return (struct fault){
        .kind = request->given & ONE_OF(AT) ? FAULT_TIMED_POWER_CUT : request->kind,
        .has_place = request->given & PLACE,
        .first_byte = by_sector ? sector_start[0] : values[ADDRESS],
        .last_byte = by_sector ? sector_start[1] - 1 : values[ADDRESS],
        .countdown = next_only ? 1 : values[NTH],
        .nth = values[NTH],
        .erases = values[ERASES],
        .stuck_bit = values[BIT],
        .stuck_value = values[VALUE],
        .is_intact = values[INTACT],
        .percent = request->given & ONE_OF(PROGRESS) ? values[PROGRESS] : FAULT_HALFWAY,
        .at_ps = (int64_t)values[AT],
    };
}

bool nor_faults_arm(struct faults *faults, const char *text, const struct geometry *geometry,
                    struct log *log)
{
    struct request request = {.geometry = geometry,
                              .now_ps = log->caller_time_ps ? *log->caller_time_ps : 0};
    bool good = read_request(&request, text);
    if (good && request.kind != FAULT_CLEAR && faults->count == FAULT_LIMIT)
        good = refuse(&request, nor_phrase("%d faults are armed already", FAULT_LIMIT));
    if (!good)
        nor_log(log, ID_BAD_FAULT, "fault '%.256s': %s", text, request.problem.text);
    else if (request.kind == FAULT_CLEAR)
        *faults = (struct faults){.were_cleared = true};
    else
        faults->armed[faults->count++] = make_fault(&request);
    return good;
}

const char *nor_fault_name(enum fault_kind kind)
{
    return kinds[kind].name;
}

bool nor_fault_is_due(struct fault *fault)
{
    fault->has_struck = fault->countdown <= 1;
    if (fault->countdown == 0)
        return true;
    fault->is_spent = --fault->countdown == 0;
    return fault->is_spent;
}

void nor_faults_tidy(struct faults *faults)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < faults->count; i++)
        if (!faults->armed[i].is_spent)
            faults->armed[kept++] = faults->armed[i];
    faults->count = kept;
}

/* ---- Timed power cuts ---- */

int64_t nor_faults_next_cut_ps(const struct faults *faults, int64_t after_ps)
{
    int64_t next_ps = NOR_NEVER;
    for (const struct fault *fault = faults->armed; fault < faults->armed + faults->count; fault++)
        if (fault->kind == FAULT_TIMED_POWER_CUT && fault->at_ps > after_ps)
            next_ps = nor_earlier(next_ps, fault->at_ps);
    return next_ps;
}

bool nor_faults_strike_cuts(struct faults *faults, int64_t at_ps)
{
    unsigned count = faults->count;
    for (struct fault *fault = faults->armed; fault < faults->armed + faults->count; fault++)
        fault->is_spent = fault->kind == FAULT_TIMED_POWER_CUT && fault->at_ps == at_ps;
    nor_faults_tidy(faults);
    return faults->count < count;
}

/* ---- Stuck bits ---- */

/* The bit that the fault holds in this location, or 0. */
static unsigned stuck_bit_in(const struct fault *fault, uint32_t address, bool byte_wide)
{
    if (fault->kind != FAULT_STUCK || !nor_fault_touches(fault, address, byte_wide ? 1 : 2))
        return 0;
    return 1U << ((fault->first_byte - address) * 8 + fault->stuck_bit);
}

uint16_t nor_faults_stick(const struct faults *faults, uint32_t address, bool byte_wide,
                          uint16_t value)
{
    for (const struct fault *fault = faults->armed; fault < faults->armed + faults->count;
         fault++) {
        unsigned bit = stuck_bit_in(fault, address, byte_wide);
        value = fault->stuck_value ? value | bit : value & ~bit;
    }
    return value;
}

bool nor_faults_stick_any(const struct faults *faults, uint32_t address, uint32_t count)
{
    for (const struct fault *fault = faults->armed; fault < faults->armed + faults->count; fault++)
        if (fault->kind == FAULT_STUCK && nor_fault_touches(fault, address, count))
            return true;
    return false;
}

bool nor_faults_await_read(const struct faults *faults)
{
    for (unsigned i = 0; i < faults->count; i++)
        if (faults->armed[i].kind == FAULT_STUCK && !faults->armed[i].has_struck)
            return true;
    return false;
}

void nor_faults_note_read(struct faults *faults, uint32_t address, bool byte_wide, uint16_t cells,
                          bool always)
{
    for (struct fault *fault = faults->armed; fault < faults->armed + faults->count; fault++) {
        unsigned bit = stuck_bit_in(fault, address, byte_wide);
        fault->has_struck |= bit && (always || !(cells & bit) == fault->stuck_value);
    }
}

/* ---- Faults that never struck ---- */

/* The text that would arm the fault. */
static struct phrase spell(const struct fault *fault, const struct geometry *geometry)
{
    struct phrase words = nor_phrase("%s", nor_fault_name(fault->kind));
    char *text = words.text;
    if (fault->has_place && fault->first_byte == fault->last_byte)
        nor_text_append(text, sizeof words.text, " address=0x%" PRIX32, fault->first_byte);
    else if (fault->has_place)
        nor_text_append(text, sizeof words.text, " sector=%u",
                        nor_sector_at(geometry, fault->first_byte));
    if (fault->nth)
        nor_text_append(text, sizeof words.text, " nth=%" PRIu32, fault->nth);
    if (fault->is_intact)
        nor_text_append(text, sizeof words.text, " intact=1");
    if (fault->percent != FAULT_HALFWAY)
        nor_text_append(text, sizeof words.text, " progress=%d", fault->percent);
    if (fault->kind == FAULT_TIMED_POWER_CUT)
        nor_text_append(text, sizeof words.text, " at=%" PRId64 "ps", fault->at_ps);
    if (fault->kind == FAULT_WEAR_OUT)
        nor_text_append(text, sizeof words.text, " erases=%" PRIu32, fault->erases);
    if (fault->kind == FAULT_STUCK)
        nor_text_append(text, sizeof words.text, " bit=%d value=%d", fault->stuck_bit,
                        fault->stuck_value);
    return words;
}

static struct phrase explain_unstruck(const struct fault *fault)
{
    const char *target = kinds[fault->kind].strikes;
    const char *place = fault->has_place ? " there" : "";
    if (fault->kind == FAULT_STUCK)
        return nor_phrase("that byte was never read while the cell held a %d in this bit",
                          !fault->stuck_value);
    if (fault->kind == FAULT_TIMED_POWER_CUT)
        return nor_phrase("the run had ended by then, or the supply was off already");
    if (fault->kind == FAULT_WEAR_OUT)
        return nor_phrase("no erase%s went beyond that number of erases", place);
    if (fault->countdown < fault->nth)
        return nor_phrase("the last %s%s was number %" PRIu32, target, place,
                          fault->nth - fault->countdown);
    return nor_phrase("no %s began%s after it was armed", target, place);
}

void nor_faults_report_unstruck(const struct faults *faults, const struct geometry *geometry,
                                struct log *log)
{
    for (const struct fault *fault = faults->armed; fault < faults->armed + faults->count; fault++)
        if (!fault->has_struck)
            nor_log(log, ID_UNSTRUCK_FAULT, "the fault '%s' was never triggered: %s",
                    spell(fault, geometry).text, explain_unstruck(fault).text);
}
