/*
 * The value changes of a VCD file, gathered into one step for each time at which a pin changes.
 *
 * Most lines of a dump belong to signals that are not pins, so those must be cheap. Such a line
 * costs a search for the ends of its words, eight bytes at a time, and one look into a hash table
 * that is almost empty. Its value is never read.
 */
#include <inttypes.h>
#include <string.h>

#include "replay/read/read.h"

enum { SLOT_BITS = 12, NO_TAP = 0, MOST_TIME_DIGITS = 19 };

/* A tap's entry in the hash table of codes. Taps are numbered from 1 here. */
struct link {
    const char *code;
    size_t length;
    uint8_t next; /* in the same slot */
};

struct nor_vcd {
    struct nor_wave_reader *reader;
    int64_t ticks; /* of the changes that are being read */
    bool changed;  /* a pin has changed at that time */
    bool is_off;   /* since $dumpoff */
    bool gap_is_due;
    bool has_time;
    size_t longest_code;
    struct link links[NOR_TAP_LIMIT + 1];
    uint8_t slots[1 << SLOT_BITS];
};

static inline char *end_of_word(char *text)
{
    for (;; text += sizeof(uint64_t)) {
        uint64_t word = nor_load_eight(text);
        uint64_t blanks = (word - '!' * NOR_EACH_BYTE) & ~word & 0x80 * NOR_EACH_BYTE;
        if (blanks)
            return text + (unsigned)__builtin_ctzll(blanks) / 8;
    }
}

/* Some tools vary a code's first character fastest and some its last, so both are hashed. */
static inline unsigned slot_of(const char *code, size_t length)
{
    unsigned first = (unsigned char)code[0];
    unsigned last = (unsigned char)code[length - 1];
    return (first * 97 + last * 13 + (unsigned)length * 1021) % (1U << SLOT_BITS);
}

struct nor_vcd *nor_vcd_start(struct nor_wave_reader *reader)
{
    struct nor_vcd *vcd = nor_allocate_zeroed(1, sizeof *vcd);
    vcd->reader = reader;
    for (size_t i = 0; i < reader->taps.count; i++) {
        const char *code = reader->signals.list[reader->taps.list[i].signal].code;
        uint8_t *slot = &vcd->slots[slot_of(code, strlen(code))];
        vcd->links[i + 1] = (struct link){code, strlen(code), *slot};
        *slot = (uint8_t)(i + 1);
    }
    for (size_t i = 0; i < reader->signals.count; i++)
        if (strlen(reader->signals.list[i].code) > vcd->longest_code)
            vcd->longest_code = strlen(reader->signals.list[i].code);
    return vcd;
}

/* ---- Value changes ---- */

static inline bool has_code(const struct link *link, const char *code, size_t length)
{
    return link->length == length && link->code[0] == code[0] &&
           (length == 1 || memcmp(link->code, code, length) == 0);
}

static inline bool drive_taps(struct nor_vcd *vcd, unsigned tap, const char *code, size_t length,
                              const char *digits, size_t count)
{
    struct nor_wave_reader *reader = vcd->reader;
    for (; tap != NO_TAP; tap = vcd->links[tap].next) {
        if (!has_code(&vcd->links[tap], code, length))
            continue;
        const struct nor_tap *wire = &reader->taps.list[tap - 1];
        if (count == 1 && (*digits == '0' || *digits == '1') && wire->from_bit == 0)
            nor_tap_drive(wire, (struct nor_lines){*digits == '1', 0, 0}, &reader->levels);
        else if (!nor_tap_drive_binary(wire, digits, count, &reader->levels))
            return false;
        vcd->changed = !vcd->is_off;
    }
    return true;
}

/*
 * Takes the value changes that stand at the start of the window. Stops at anything else, at a
 * value that it cannot read, and at one whose code does not follow after one space.
 */
static void take_changes(struct nor_vcd *vcd)
{
    struct nor_window *window = &vcd->reader->window;
    char *next = window->next;
    uint64_t line = window->line;

    for (const char *end = window->end; next < end;) {
        char *digits = next, *after_digits = next + 1, *code = next + 1;
        if (!nor_digit_meanings[(unsigned char)*next]) {
            if (*next != 'b' && *next != 'B')
                break;
            after_digits = end_of_word(++digits);
            if (*after_digits != ' ')
                break;
            code = after_digits + 1;
        }
        char *after_code = end_of_word(code);
        size_t length = (size_t)(after_code - code);
        if (length == 0)
            break;
        unsigned tap = vcd->slots[slot_of(code, length)];
        if (tap != NO_TAP &&
            !drive_taps(vcd, tap, code, length, digits, (size_t)(after_digits - digits)))
            break;
        line += *after_code == '\n';
        next = after_code + 1;
    }
    window->next = next;
    window->line = line;
}

/* A bad word in a last line without a line end means that the file was cut off, and is no error. */
static bool reject_word(struct nor_wave_reader *reader, const char *what)
{
    struct nor_window *window = &reader->window;
    int length = (int)(end_of_word(window->next) - window->next);
    if (!window->in_unended_line)
        return nor_window_fail(window, "'%.*s' is %s", length < 40 ? length : 40, window->next,
                               what);
    reader->was_cut = true;
    window->next = window->end;
    return true;
}

/* Takes a real, a string, or a value with unusual blanks before its code. */
static bool take_spaced_change(struct nor_vcd *vcd)
{
    struct nor_window *window = &vcd->reader->window;
    char *value = window->next;
    char *after_value = end_of_word(value);
    char *code = after_value + strspn(after_value, " \t");
    size_t length = (size_t)(end_of_word(code) - code);
    bool is_vector = *value == 'b' || *value == 'B';
    bool is_level = after_value == value + 1 && nor_digit_meanings[(unsigned char)*value];

    if (length == 0 || !(is_vector || is_level || (*value && strchr("rRsS", *value))))
        return reject_word(vcd->reader, "not a value change of a VCD");
    value += is_vector;
    if ((is_vector || is_level) && !drive_taps(vcd, vcd->slots[slot_of(code, length)], code, length,
                                               value, (size_t)(after_value - value)))
        return reject_word(vcd->reader, "not a binary value");
    window->next = code + length;
    return true;
}

/* ---- Time and keywords ---- */

/* Leaves the time as it is if the word is bad. */
static bool take_time(struct nor_vcd *vcd)
{
    struct nor_window *window = &vcd->reader->window;
    char *next = window->next + 1;
    uint64_t ticks = 0;
    for (unsigned digit; (digit = (unsigned char)*next - '0') <= 9; next++)
        ticks = 10 * ticks + digit;
    if (next - window->next > 1 + MOST_TIME_DIGITS || ticks > INT64_MAX)
        return reject_word(vcd->reader, "too late a time");
    /* Some writers keep time as a real number. */
    if (*next == '.')
        next += 1 + strspn(next + 1, "0");
    if (next == window->next + 1 || (unsigned char)*next > ' ')
        return reject_word(vcd->reader, "not a time");
    if ((int64_t)ticks < vcd->ticks)
        return reject_word(vcd->reader, "earlier than the time before it");
    if (vcd->has_time && vcd->reader->timebase.sample_is_inferred)
        nor_timebase_refine(&vcd->reader->timebase, (int64_t)ticks - vcd->ticks);
    /* A comment about a limit means $dumplimit only if the dump does not go on. */
    vcd->reader->reached_limit &= (int64_t)ticks == vcd->ticks;
    vcd->has_time = true;
    vcd->ticks = (int64_t)ticks;
    window->line += *next == '\n';
    window->next = next + 1;
    return true;
}

static bool take_keyword(struct nor_vcd *vcd)
{
    struct nor_window *window = &vcd->reader->window;
    const char *keyword = window->next;
    window->next = end_of_word(window->next);
    size_t length = (size_t)(window->next - keyword);

    if (length == strlen("$dumpoff") && memcmp(keyword, "$dumpoff", length) == 0) {
        vcd->gap_is_due = vcd->is_off = true;
    } else if (length == strlen("$dumpon") && memcmp(keyword, "$dumpon", length) == 0) {
        vcd->changed |= vcd->is_off;
        vcd->is_off = false;
    } else if (strncmp(keyword, "$dump", strlen("$dump")) != 0 &&
               strncmp(keyword, "$end", strlen("$end")) != 0 &&
               !nor_vcd_skip_to_end(window, &vcd->reader->reached_limit)) {
        vcd->reader->was_cut = true;
    }
    return !window->failed;
}

/*
 * Every writer ends its lines, so a last line without an end has been cut off. Its value counts
 * only if its code cannot be the start of a longer code.
 */
static void trim_unended_line(struct nor_vcd *vcd)
{
    struct nor_window *window = &vcd->reader->window;
    char *end = window->end - 1;
    char *word = end;
    while (word > window->next && (unsigned char)word[-1] > ' ')
        word--;
    bool is_vector_code = strchr("bB", *window->next) && word > window->next;
    if (!is_vector_code && (*word == '#' || strncmp(word, "$end\n", strlen("$end\n")) == 0))
        return;
    vcd->reader->was_cut |= (unsigned char)*window->next > ' ';
    if ((size_t)(end - word) < vcd->longest_code + !is_vector_code)
        memset(word, ' ', (size_t)(end - word));
}

static bool find_word(struct nor_vcd *vcd)
{
    struct nor_window *window = &vcd->reader->window;
    bool was_in_unended_line = window->in_unended_line;
    if (window->next < window->end && (unsigned char)*window->next > ' ')
        return true;
    if (!nor_vcd_find_word(window))
        return false;
    if (window->in_unended_line == was_in_unended_line)
        return true;
    trim_unended_line(vcd);
    return nor_vcd_find_word(window);
}

static enum nor_step give_levels(struct nor_vcd *vcd, int64_t ticks)
{
    vcd->changed = false;
    vcd->reader->ticks = ticks;
    return NOR_STEP_LEVELS;
}

enum nor_step nor_vcd_next(struct nor_vcd *vcd)
{
    struct nor_wave_reader *reader = vcd->reader;
    struct nor_window *window = &reader->window;
    for (bool good = true; good && !vcd->gap_is_due && find_word(vcd);) {
        int64_t ticks = vcd->ticks;
        const char *word = window->next;
        if (*word == '#') {
            good = take_time(vcd);
            if (vcd->changed && vcd->ticks > ticks)
                return give_levels(vcd, ticks);
        } else if (*word == '$') {
            good = take_keyword(vcd);
        } else {
            take_changes(vcd);
            good = window->next != word || take_spaced_change(vcd);
        }
    }
    if (vcd->changed && !window->failed)
        return give_levels(vcd, vcd->ticks);
    reader->ticks = vcd->ticks;
    enum nor_step step = vcd->gap_is_due ? NOR_STEP_GAP : NOR_STEP_END;
    vcd->gap_is_due = false;
    return step;
}
