/*
 * What a bench prints, and whether two runs print the same.
 *
 * norsim's own lines are taken out, and the rest is compared word by word. A word that looks like a
 * time (0.25, 12 ms, 10:42:07) is never compared, since it may come from the wall clock, and the
 * report has the simulated time anyway. Other numbers and paths that vary are learnt from two runs
 * that should have been the same.
 */
#define _GNU_SOURCE

#include "cli/sweep/sweep.h"

#include "base/hash.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

#define DIGITS "0123456789"

enum { QUOTED_CHARS = 100, SHORTEST_MESSAGE_CHARS = 12, LAST_WORD_BIT = 63 };

/* ---- Reading ---- */

const char *const nor_sweep_log_names[] = {"stdout.log", "stderr.log"};

static char *read_log(const char *folder, const char *name)
{
    char *path = nor_print_new("%s/%s", folder, name);
    FILE *file = fopen(path, "rb");
    struct stat status = {0};
    size_t size = file && fstat(fileno(file), &status) == 0 ? (size_t)status.st_size : 0;
    char *text = nor_allocate(size + 1);
    size = file ? fread(text, 1, size, file) : 0;
    for (char *zero = text; (zero = memchr(zero, '\0', size - (size_t)(zero - text))) != NULL;)
        *zero = '\x01';
    text[size] = '\0';
    if (file)
        fclose(file);
    free(path);
    return text;
}

static char *find_message(char *line)
{
    static const char *const starts[] = {"note: ", "warning: ", "error: ", "fatal: "};
    for (char *at = line; (at = strstr(at, "norsim: ")) != NULL; at++)
        for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
            if (strncmp(at + strlen("norsim: "), starts[i], strlen(starts[i])) == 0)
                return at;
    return NULL;
}

/* A C program may print norsim's messages in a form of its own. */
static bool quotes_message(const char *line, const json_t *messages)
{
    NOR_FOR_EACH_IN (message, messages) {
        const char *text = nor_string(message, "text");
        if (strlen(text) >= SHORTEST_MESSAGE_CHARS && strstr(line, text))
            return true;
    }
    return false;
}

static void add_line(char ***lines, size_t *count, char *line)
{
    *lines = nor_grow(*lines, *count, sizeof **lines);
    (*lines)[(*count)++] = line;
}

static void keep_message(struct printed *output, const char *message)
{
    const char *id = strstr(message, ": [");
    if (id && strncmp(message, "norsim: note", strlen("norsim: note")) != 0)
        add_line(&output->norsim_lines, &output->norsim_count, nor_print_new("%s", id + 2));
}

/*
 * Text before a message is either the prefix of a logger, and goes with it, or the start of a line
 * that the bench finishes later. The first message shows which, since it comes as a device opens.
 */
static void split_lines(struct printed *output, char *text, const json_t *messages)
{
    const char *first = find_message(text);
    bool has_logger = first && first > text && first[-1] != '\n';
    for (char *line = text, *next = NULL; *line; line = next) {
        char *end = line + strcspn(line, "\n");
        next = *end ? end + 1 : end;
        *end = '\0';
        char *message = first ? find_message(line) : NULL;
        if (message) {
            size_t begun = has_logger ? 0 : (size_t)(message - line);
            keep_message(output, message);
            next = memmove(next - begun, line, begun);
        } else if (first || !quotes_message(line, messages)) {
            add_line(&output->lines, &output->count, line);
        }
    }
}

void nor_printed_read(struct printed *output, const char *folder, const json_t *messages)
{
    *output = (struct printed){0};
    for (size_t i = 0; i < 2; i++) {
        output->texts[i] = read_log(folder, nor_sweep_log_names[i]);
        split_lines(output, output->texts[i], messages);
    }
}

void nor_printed_free(struct printed *output)
{
    while (output->norsim_count > 0)
        free(output->norsim_lines[--output->norsim_count]);
    free(output->norsim_lines);
    free(output->lines);
    free(output->texts[0]);
    free(output->texts[1]);
    *output = (struct printed){0};
}

/* ---- Words ---- */

enum word_kind { WORD_NONE, WORD_TIME, WORD_DIGITS, WORD_OTHER };

struct word {
    enum word_kind kind;
    const char *start;
    size_t length;
    bool is_in_path;
};

static size_t count_letters(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] & 0x80)
        length++;
    return length;
}

/* The length of a unit of time with the space before it, or 0. */
static size_t count_unit(const char *text)
{
    static const char *const units[] = {"fs", "ps",  "ns",   "us",     "µs",     "ms",
                                        "s",  "sec", "secs", "second", "seconds"};
    size_t space = *text == ' ';
    size_t length = count_letters(text + space);
    for (size_t i = 0; length && i < sizeof units / sizeof *units; i++)
        if (length == strlen(units[i]) && strncmp(text + space, units[i], length) == 0)
            return space + length;
    return 0;
}

static bool has_two_digits_after(const char *text, char separator)
{
    return *text == separator && strspn(text + 1, DIGITS) == 2;
}

/* The length of the time that starts with these digits, or 0 if it is none. */
static size_t count_time(const char *text, size_t digits)
{
    size_t length = digits;
    if (has_two_digits_after(text + length, ':') && has_two_digits_after(text + length + 3, ':'))
        length += strlen(":00:00");
    if (text[length] == '.' && isdigit((unsigned char)text[length + 1]))
        length += 1 + strspn(text + length + 1, DIGITS);
    length += count_unit(text + length);
    return length > digits ? length : 0;
}

/* A word is a run of letters and digits, or any other single character but a space. */
static struct word next_word(const char **rest, struct word previous)
{
    const char *start = *rest;
    while (isspace((unsigned char)*start))
        start++;
    size_t letters = count_letters(start);
    size_t digits = isdigit((unsigned char)*start) ? strspn(start, DIGITS) : 0;
    size_t time = digits ? count_time(start, digits) : 0;
    struct word word = {WORD_OTHER, start, letters ? letters : *start != '\0',
                        *start == '/' || (previous.is_in_path && start == *rest)};
    if (time)
        word.length = time;
    if (time || digits == word.length)
        word.kind = time ? WORD_TIME : digits ? WORD_DIGITS : WORD_NONE;
    *rest = start + word.length;
    return word;
}

static bool is_same_word(struct word one, struct word other)
{
    return (one.kind == WORD_TIME && other.kind == WORD_TIME) ||
           (one.length == other.length && memcmp(one.start, other.start, one.length) == 0);
}

static bool may_vary(struct word word)
{
    return word.is_in_path || strcspn(word.start, DIGITS) < word.length;
}

/* ---- Line by line ---- */

struct line_difference {
    uint64_t words; /* a bit for each that differs */
    bool may_be_learnt;
    bool is_number_only;
};

static struct line_difference compare_lines(const char *one, const char *other, uint64_t ignored)
{
    struct line_difference difference = {0, true, true};
    struct word was = {0};
    struct word is = {0};
    if (strcmp(one, other) == 0)
        return difference;
    for (unsigned bit = 0;; bit += bit < LAST_WORD_BIT) {
        was = next_word(&one, was);
        is = next_word(&other, is);
        if (was.kind == WORD_NONE || is.kind == WORD_NONE)
            break;
        bool both_vary = may_vary(was) && may_vary(is);
        if (is_same_word(was, is) || (ignored >> bit & 1 && both_vary))
            continue;
        difference.words |= UINT64_C(1) << bit;
        difference.may_be_learnt &= both_vary;
        difference.is_number_only &= was.kind == WORD_DIGITS && is.kind == WORD_DIGITS;
    }
    return was.kind == is.kind ? difference : (struct line_difference){UINT64_MAX, false, false};
}

struct reference nor_reference_to(struct bench_run *run)
{
    return (struct reference){run, nor_allocate_zeroed(run->output.count + 1, sizeof(uint64_t)), 0};
}

bool nor_reference_learn(struct reference *reference, const struct printed *other)
{
    const struct printed *own = &reference->run->output;
    if (own->count != other->count)
        return false;
    uint64_t *ignored = nor_allocate_zeroed(own->count + 1, sizeof *ignored);
    for (size_t i = 0; i < own->count; i++) {
        struct line_difference difference = compare_lines(own->lines[i], other->lines[i], 0);
        ignored[i] = reference->ignored[i] | difference.words;
        if (!difference.may_be_learnt) {
            free(ignored);
            return false;
        }
    }
    free(reference->ignored);
    reference->ignored = ignored;
    return true;
}

static const char *line_at(const struct printed *output, size_t index)
{
    return index < output->count ? output->lines[index] : NULL;
}

struct printed_change nor_printed_compare(const struct reference *reference,
                                          const struct printed *other)
{
    const struct printed *own = &reference->run->output;
    size_t i = 0;
    struct line_difference difference = {0};
    for (; i < own->count && i < other->count; i++) {
        difference = compare_lines(own->lines[i], other->lines[i], reference->ignored[i]);
        if (difference.words)
            break;
    }
    return (struct printed_change){line_at(own, i), line_at(other, i), i + 1,
                                   difference.words && difference.is_number_only};
}

/* ---- Complaints ---- */

static bool sounds_bad(const char *text)
{
    static const char *const stems[] = {"fail", "error", "fatal", "mismatch"};
    for (size_t i = 0; i < sizeof stems / sizeof *stems; i++)
        if (strcasestr(text, stems[i]))
            return true;
    return false;
}

static bool shouts(const char *word)
{
    return strcmp(word, "FAIL") == 0 || strcmp(word, "FAILED") == 0 || strcmp(word, "ERROR") == 0;
}

static bool is_none(struct word word)
{
    return (word.kind == WORD_DIGITS && strspn(word.start, "0") == word.length) ||
           (word.length == 2 && strncasecmp(word.start, "no", 2) == 0);
}

/* Whether the line has such a word, other than in "0 errors", "no errors" or "FAIL=0". */
static bool complains(const char *line, bool (*is_bad)(const char *word))
{
    struct word before = {0};
    for (struct word word = {0}; (word = next_word(&line, word)).kind != WORD_NONE; before = word) {
        const char *rest = line + strspn(line, " \t:=");
        struct word after = next_word(&rest, word);
        bool is_counted_after =
            after.kind == WORD_DIGITS && line[strspn(line, " \t")] != *after.start;
        if (is_bad(nor_phrase("%.*s", (int)word.length, word.start).text) &&
            !is_none(is_counted_after ? after : before))
            return true;
    }
    return false;
}

bool nor_printed_is_worse(struct printed_change change)
{
    return change.is && (change.was && sounds_bad(change.was) ? complains(change.is, sounds_bad)
                                                              : sounds_bad(change.is));
}

const char *nor_printed_find_complaint(const struct printed *output)
{
    for (size_t i = 0; i < output->count; i++)
        if (sounds_bad(output->lines[i]) && complains(output->lines[i], shouts))
            return output->lines[i];
    return NULL;
}

/* ---- Wording ---- */

/* Zero is no count like any other, as in "0 errors". Nor is 0080, which is printed like data. */
static bool is_count(struct word word)
{
    bool is_as_wide_as_data = word.length == 2 || word.length == 4 || word.length == 8;
    return word.kind == WORD_DIGITS &&
           (*word.start != '0' || (word.length > 1 && !is_as_wide_as_data));
}

/* A hash of the words of a line, but for its times and counts. */
static uint64_t wording_of(const char *line)
{
    uint64_t hash = NOR_EMPTY_HASH;
    for (struct word word = {0}; (word = next_word(&line, word)).kind != WORD_NONE;) {
        size_t length = word.kind == WORD_TIME || is_count(word) ? 0 : word.length;
        hash = nor_hash_add(hash, word.start, length);
        hash = nor_hash_add(hash, "", 1); /* the end of the word */
    }
    return hash;
}

static int compare_hashes(const void *one, const void *other)
{
    uint64_t first = *(const uint64_t *)one;
    uint64_t second = *(const uint64_t *)other;
    return (first > second) - (first < second);
}

/* Prefers a line that sounds bad. `skipped` has a flag for each line of `own`. */
static const char *find_unmatched(const struct printed *own, const struct printed *other,
                                  const bool *skipped)
{
    uint64_t *known = nor_allocate_zeroed(other->count + 1, sizeof *known);
    for (size_t i = 0; i < other->count; i++)
        known[i] = wording_of(other->lines[i]);
    qsort(known, other->count, sizeof *known, compare_hashes);
    const char *found = NULL;
    for (size_t i = 0; i < own->count && !(found && complains(found, sounds_bad)); i++) {
        uint64_t wording = wording_of(own->lines[i]);
        if (!skipped[i] && !bsearch(&wording, known, other->count, sizeof *known, compare_hashes) &&
            (!found || complains(own->lines[i], sounds_bad) ||
             (sounds_bad(own->lines[i]) && !sounds_bad(found))))
            found = own->lines[i];
    }
    free(known);
    return found;
}

struct printed_change nor_printed_compare_wording(const struct reference *reference,
                                                  const struct printed *other)
{
    const struct printed *own = &reference->run->output;
    bool *is_matched = nor_allocate_zeroed(own->count + other->count + 1, sizeof *is_matched);
    size_t matched = 0;
    for (size_t i = 0; i < own->count && i < other->count; i++) {
        const char *was = own->lines[i];
        const char *is = other->lines[i];
        is_matched[i] = !compare_lines(was, is, reference->ignored[i]).words ||
                        wording_of(was) == wording_of(is);
        matched += is_matched[i];
    }
    struct printed_change change = {0};
    if (matched < own->count)
        change.was = find_unmatched(own, other, is_matched);
    if (matched < other->count)
        change.is = find_unmatched(other, own, is_matched);
    free(is_matched);
    return change;
}

static struct phrase quote(const char *line)
{
    line += strspn(line, " \t");
    int length = (int)strnlen(line, QUOTED_CHARS);
    while (length > 0 && (line[length] & 0xC0) == 0x80)
        length--;
    return nor_phrase("\"%.*s%s\"", length, line, line[length] ? "..." : "");
}

char *nor_printed_describe(struct printed_change change)
{
    if (!change.is)
        return nor_print_new("no longer prints %s", quote(change.was).text);
    return nor_print_new("prints %s%s%s", quote(change.is).text, change.was ? " in place of " : "",
                         change.was ? quote(change.was).text : "");
}
