/* Reads the declarations of a VCD file, and tells from them which tool wrote it. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "replay/read/read.h"

/* sigrok-cli puts this line first when its own input was text. */
#define SIGROK_RATE "META samplerate:"

struct parser {
    struct nor_window *window;
    struct nor_signals *signals;
    struct nor_timebase *timebase;
    uint32_t scope;
    unsigned depth;
    bool from_ila;
    bool from_quartus;
    bool from_old_sigrok;
    bool has_trigger;
    bool has_preamble; /* a date, a version or a comment */
    bool has_channels_off;
    char keyword[32];
    char text[NOR_NAME_LIMIT_BYTES]; /* the words up to $end, with one space between them */
    bool text_is_whole;
};

static bool take_word(struct nor_window *window, struct nor_span *word)
{
    if (!nor_vcd_find_word(window))
        return false;
    word->text = window->next++;
    while ((unsigned char)*window->next > ' ')
        window->next++;
    word->length = (size_t)(window->next - word->text);
    return true;
}

static bool is_end(struct nor_span word)
{
    return word.length == strlen("$end") && memcmp(word.text, "$end", word.length) == 0;
}

bool nor_vcd_skip_to_end(struct nor_window *window, bool *names_limit)
{
    for (struct nor_span word; take_word(window, &word);) {
        if (is_end(word))
            return true;
        *names_limit |=
            nor_span_starts_with(word, "limit") || nor_span_starts_with(word, "$dumplimit");
    }
    return false;
}

static bool read_text(struct parser *parser)
{
    size_t length = 0;
    parser->text_is_whole = true;
    for (struct nor_span word; take_word(parser->window, &word);) {
        if (is_end(word)) {
            parser->text[length ? length - 1 : 0] = '\0';
            return true;
        }
        parser->text_is_whole &= length + word.length < sizeof parser->text;
        if (parser->text_is_whole) {
            memcpy(parser->text + length, word.text, word.length);
            length += word.length;
            parser->text[length++] = ' ';
        }
    }
    return false;
}

static char *cut_word(char **rest)
{
    char *word = *rest;
    *rest += strcspn(word, " ");
    if (**rest)
        *(*rest)++ = '\0';
    return word;
}

/* ---- Declarations ---- */

static bool take_timescale(struct parser *parser)
{
    char *unit;
    double number = strtod(parser->text, &unit);
    unit += strspn(unit, " ");
    double tick_fs = number * (double)nor_time_unit_fs(unit, strlen(unit));
    if (!(tick_fs >= 1 && tick_fs <= 1e3 * NOR_FS_PER_S))
        return nor_window_fail(parser->window, "'%.40s' is not a valid $timescale", parser->text);
    parser->timebase->tick_fs = (int64_t)(tick_fs + 0.5);
    return true;
}

static bool open_scope(struct parser *parser)
{
    char *name = parser->text;
    cut_word(&name);
    if (++parser->depth > NOR_NESTING_LIMIT)
        return nor_window_fail(parser->window, "scopes are nested more than %d deep",
                               NOR_NESTING_LIMIT);
    if (parser->signals->n_scopes == NOR_SIGNAL_LIMIT)
        return nor_window_fail(parser->window, "there are more than %d scopes", NOR_SIGNAL_LIMIT);

    /* Icarus opens a scope anew for each signal that $dumpvars names. */
    const struct nor_signals *signals = parser->signals;
    size_t last = signals->n_scopes - 1;
    for (size_t i = last; i > parser->scope && last - i < NOR_NESTING_LIMIT; i--) {
        if (signals->scopes[i].parent == parser->scope && !strcmp(signals->scopes[i].name, name)) {
            parser->scope = (uint32_t)i;
            return true;
        }
    }
    parser->scope = nor_signals_add_scope(parser->signals, parser->scope, name);
    return true;
}

static bool close_scope(struct parser *parser)
{
    parser->depth -= parser->depth > 0;
    parser->scope = parser->signals->scopes[parser->scope].parent;
    return true;
}

static bool add_variable(struct parser *parser)
{
    char *reference = parser->text;
    const char *type = cut_word(&reference);
    const char *size = cut_word(&reference);
    const char *code = cut_word(&reference);
    uint64_t width;

    if (strcmp(type, "port") == 0)
        return nor_window_fail(parser->window, "this is an extended VCD, from $dumpports; convert "
                                               "it with GTKWave's evcd2vcd, or use $dumpvars");
    if (strstr(type, "real") || strcmp(type, "string") == 0 || strcmp(type, "event") == 0 ||
        strcmp(type, "parameter") == 0)
        return true;
    if (!nor_text_to_number(size, UINT64_MAX, &width) || !*reference)
        return nor_window_fail(parser->window, "a $var needs a type, a width, a code and a name");
    if (width == 0)
        return true;
    struct nor_signal *signal =
        nor_signals_add(parser->signals, parser->window, parser->scope, reference, width);
    if (signal)
        signal->code = nor_print_new("%s", code);
    parser->has_trigger |= strcmp(reference, "_TRIGGER") == 0;
    return signal != NULL;
}

/* sigrok: "Acquisition with 8/8 channels at 24 MHz". */
static bool take_comment(struct parser *parser)
{
    static const char before_rate[] = " channels at ";
    const char *rate = strstr(parser->text, before_rate);
    static const char before_count[] = "Acquisition with ";
    if (!rate || strncmp(parser->text, before_count, strlen(before_count)) != 0)
        return true;
    char *slash;
    long enabled = strtol(parser->text + strlen(before_count), &slash, 10);
    parser->has_channels_off = *slash == '/' && enabled < strtol(slash + 1, NULL, 10);
    parser->timebase->sample_fs = nor_period_fs_of_rate(rate + strlen(before_rate));
    return true;
}

static bool take_version(struct parser *parser)
{
    parser->from_ila = strstr(parser->text, "Vivado") || strstr(parser->text, "ChipScoPy");
    parser->from_quartus = strstr(parser->text, "QUARTUS_VCD_EXPORT");
    parser->from_old_sigrok = strstr(parser->text, "libsigrok 0.5");
    return true;
}

static bool declare(struct parser *parser)
{
    static const struct {
        const char *keyword;
        bool (*take)(struct parser *parser);
        bool needs_whole_text;
    } declarations[] = {
        {"$var", add_variable, true},      {"$scope", open_scope, true},
        {"$upscope", close_scope, false},  {"$timescale", take_timescale, true},
        {"$comment", take_comment, false}, {"$version", take_version, false},
    };
    parser->has_preamble |= strstr("$date $version $comment", parser->keyword) != NULL;
    for (size_t i = 0; i < sizeof declarations / sizeof *declarations; i++) {
        if (strcmp(parser->keyword, declarations[i].keyword) != 0)
            continue;
        if (declarations[i].needs_whole_text && !parser->text_is_whole)
            return nor_window_fail(parser->window, "a %s is longer than %d bytes", parser->keyword,
                                   NOR_NAME_LIMIT_BYTES);
        return declarations[i].take(parser);
    }
    return true;
}

/* ---- The header ---- */

static size_t length_of_sigrok_line(const struct nor_window *window)
{
    bool is_there = strncmp(window->next, SIGROK_RATE, strlen(SIGROK_RATE)) == 0;
    return is_there ? strcspn(window->next, "\r\n") : 0;
}

bool nor_vcd_begins(const struct nor_window *window)
{
    const char *first = window->next + length_of_sigrok_line(window);
    first += strspn(first, " \t\r\n");
    return first[0] == '$' && first[1] >= 'a' && first[1] <= 'z';
}

/* Quartus writes simulations in the same dialect as SignalTap, which alone numbers its samples. */
static bool is_from_signaltap(const struct parser *parser)
{
    static const char mark[] = "$comment Sample ";
    const struct nor_window *window = parser->window;
    for (const char *next = window->next; parser->from_quartus && next < window->end; next++)
        if (*next == '$' && strncmp(next, mark, strlen(mark)) == 0)
            return true;
    return false;
}

/* Saleae's Logic 1 does not name itself: it writes nanoseconds, and single wires in a scope "top".
 */
static bool is_from_saleae(const struct parser *parser)
{
    const struct nor_signals *signals = parser->signals;
    for (size_t i = 0; i < signals->count; i++)
        if (signals->list[i].width > 1)
            return false;
    return !parser->has_preamble && parser->timebase->tick_fs == 1000 * NOR_FS_PER_PS &&
           signals->n_scopes == 2 && strcmp(signals->scopes[1].name, "top") == 0;
}

/* Measures the times in the window. */
static struct nor_spacing measure_spacing(const struct nor_window *window)
{
    struct nor_spacing spacing = {0};
    int64_t previous = INT64_MAX;
    for (const char *next = window->next + 1; next < window->end; next++) {
        if (*next != '#' || !nor_is_line_end(next[-1]) || !isdigit((unsigned char)next[1]))
            continue;
        int64_t ticks = strtoll(next + 1, NULL, 10);
        if (ticks > previous)
            nor_spacing_add(&spacing, ticks - previous);
        previous = ticks;
    }
    return spacing;
}

/*
 * libsigrok 0.5 takes the Nth channel that is switched on from probe N, so its VCD is right only if
 * the channels that are off are the last ones. Names such as D0 and D2 show that they are not.
 */
static bool check_sigrok_channels(const struct parser *parser)
{
    const struct nor_signals *signals = parser->signals;
    bool has_probe_names = true, is_in_order = true;
    /* Of a session's VCD, only the header is used. */
    bool is_session = nor_stream_packing(parser->window->stream) == NOR_PACKED_SIGROK;
    if (!parser->from_old_sigrok || !parser->has_channels_off || is_session)
        return true;
    for (size_t i = 0; i < signals->count; i++) {
        const char *name = signals->list[i].name;
        uint64_t probe = 0;
        has_probe_names &= nor_text_to_number(name + (*name == 'D'), UINT16_MAX, &probe);
        is_in_order &= probe == i;
    }
    parser->timebase->may_mix_up_channels = !has_probe_names;
    return !has_probe_names || is_in_order ||
           nor_window_refuse(parser->window,
                             "libsigrok 0.5 wrote it with a channel switched off, and has then put "
                             "the wrong probes in it; check the .sr file, or a CSV export");
}

static bool finish(const struct parser *parser)
{
    struct nor_timebase *timebase = parser->timebase;
    /* An ILA numbers its samples, and calls them picoseconds. */
    if (parser->from_ila && parser->has_trigger)
        timebase->tick_fs = 0;
    /* Both ends of an interval were rounded to the time unit, which adds to the uncertainty. */
    else if (timebase->tick_fs && timebase->sample_fs % timebase->tick_fs != 0)
        timebase->sample_fs += timebase->tick_fs;
    timebase->counts_samples = !timebase->tick_fs;
    timebase->is_capture =
        timebase->counts_samples || timebase->sample_fs || is_from_signaltap(parser);
    if (is_from_saleae(parser)) {
        timebase->is_capture = true;
        timebase->spacing = measure_spacing(parser->window);
        nor_timebase_infer(timebase);
    }
    return check_sigrok_channels(parser);
}

/* Migen leaves out $enddefinitions. */
static bool begins_values(const struct parser *parser, struct nor_span word)
{
    return parser->signals->count > 0 && (*word.text == '#' || nor_span_is(word, "$dumpvars"));
}

bool nor_vcd_read_header(struct nor_window *window, struct nor_signals *signals,
                         struct nor_timebase *timebase)
{
    struct parser parser = {.window = window, .signals = signals, .timebase = timebase};
    window->next += length_of_sigrok_line(window);
    for (struct nor_span word; take_word(window, &word);) {
        int length = word.length < sizeof parser.keyword ? (int)word.length : 20;
        (void)snprintf(parser.keyword, sizeof parser.keyword, "%.*s", length, word.text);
        if (begins_values(&parser, word)) {
            window->next -= word.length;
            signals->has_unusual_header = true;
            return finish(&parser);
        }
        if (*word.text != '$')
            return nor_window_fail(window, "expected a keyword of a VCD header, found '%s'",
                                   parser.keyword);
        if (is_end(word))
            continue;
        if (!read_text(&parser) || !declare(&parser))
            break;
        if (strcmp(parser.keyword, "$enddefinitions") == 0)
            return finish(&parser);
    }
    return nor_window_refuse(window, "it is cut off before the end of its header");
}
