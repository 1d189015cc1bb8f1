/* The list of a recording's scopes and signals, and the ranges, paths and units in its header. */
#define _POSIX_C_SOURCE 200809L

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "replay/read/read.h"

void nor_signals_init(struct nor_signals *signals)
{
    *signals = (struct nor_signals){0};
    nor_signals_add_scope(signals, NOR_TOP_SCOPE, "");
}

void nor_signals_free(struct nor_signals *signals)
{
    for (size_t i = 0; i < signals->n_scopes; i++)
        free(signals->scopes[i].name);
    for (size_t i = 0; i < signals->count; i++) {
        free(signals->list[i].name);
        free(signals->list[i].code);
    }
    free(signals->scopes);
    free(signals->list);
}

uint32_t nor_signals_add_scope(struct nor_signals *signals, uint32_t parent, const char *name)
{
    signals->scopes = nor_grow(signals->scopes, signals->n_scopes, sizeof *signals->scopes);
    signals->scopes[signals->n_scopes] = (struct nor_scope){nor_print_new("%s", name), parent};
    return (uint32_t)signals->n_scopes++;
}

/* ---- Ranges ---- */

static bool read_index(const char **text, int32_t *index)
{
    char *end;
    long number = strtol(*text, &end, 10);
    bool good = end > *text && number > INT32_MIN / 2 && number < INT32_MAX / 2;
    *index = good ? (int32_t)number : 0;
    *text = end + strspn(end, " ");
    return good;
}

static bool read_range(const char *text, char closer, int32_t *left, int32_t *right)
{
    if (!read_index(&text, left))
        return false;
    *right = *left;
    size_t separator = *text == ':' ? 1 : strncmp(text, "..", 2) == 0 ? 2 : 0;
    text += separator;
    return (!separator || read_index(&text, right)) && text[0] == closer && text[1] == '\0';
}

size_t nor_split_range(const char *text, bool *has_range, int32_t *left, int32_t *right)
{
    static const char brackets[][3] = {"[]", "()", "<>"};
    *has_range = false;
    for (size_t i = 0; i < sizeof brackets / sizeof *brackets; i++) {
        const char *opener = strrchr(text, brackets[i][0]);
        if (!opener || opener == text || !read_range(opener + 1, brackets[i][1], left, right))
            continue;
        *has_range = true;
        while (opener > text + 1 && opener[-1] == ' ')
            opener--;
        return (size_t)(opener - text);
    }
    return strlen(text);
}

/* Quartus's nodes for a pin's output register and its buffers, and Saleae's digital channels. */
const char *nor_tool_suffix(const char *text)
{
    static const char *const suffixes[] = {"~reg0", "~input", "~output", "-Digital"};
    size_t length = strlen(text);
    for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++)
        if (length > strlen(suffixes[i]) &&
            strcasecmp(text + length - strlen(suffixes[i]), suffixes[i]) == 0)
            return suffixes[i];
    return "";
}

struct nor_signal *nor_signals_add(struct nor_signals *signals, struct nor_window *window,
                                   uint32_t scope, const char *full_name, uint64_t width)
{
    struct nor_signal signal = {.scope = scope};
    const char *suffix = nor_tool_suffix(full_name);
    char reference[NOR_NAME_LIMIT_BYTES];
    (void)snprintf(reference, sizeof reference, "%.*s", (int)(strlen(full_name) - strlen(suffix)),
                   full_name);
    size_t length = nor_split_range(reference, &signal.has_range, &signal.left, &signal.right);
    uint64_t range_width = signal.has_range ? (uint64_t)abs(signal.left - signal.right) + 1 : 1;
    width = width ? width : range_width;
    if (width > NOR_WIDTH_LIMIT_BITS) {
        nor_window_fail(window, "%.100s is wider than %d bits", reference, NOR_WIDTH_LIMIT_BITS);
        return NULL;
    }
    if (signals->count == NOR_SIGNAL_LIMIT) {
        nor_window_fail(window, "there are more than %d signals", NOR_SIGNAL_LIMIT);
        return NULL;
    }
    /* In "memory[3]" with 8 bits, the index is part of the name. */
    const char *index = "";
    if (!signal.has_range || width != range_width) {
        index = reference + length + strspn(reference + length, " ");
        signal = (struct nor_signal){.scope = scope, .left = (int32_t)width - 1};
    }
    signal.width = (uint32_t)width;
    signal.suffix = suffix;
    signals->has_unusual_header |= *suffix != '\0';
    signal.name = nor_print_new("%.*s%s", (int)length, reference, index);
    signals->list = nor_grow(signals->list, signals->count, sizeof signal);
    signals->list[signals->count] = signal;
    return &signals->list[signals->count++];
}

/* ---- Paths ---- */

char *nor_signals_path(const struct nor_signals *signals, uint32_t scope, const char *name)
{
    char *path = name ? nor_print_new("%s", name) : NULL;
    for (; scope != NOR_TOP_SCOPE; scope = signals->scopes[scope].parent) {
        char *longer =
            nor_print_new("%s%s%s", signals->scopes[scope].name, path ? "." : "", path ? path : "");
        free(path);
        path = longer;
    }
    return path ? path : nor_print_new("%s", "");
}

/* Vivado and Quartus put a path of their own into a name. */
static bool is_path_separator(char character)
{
    return character == '.' || character == '/' || character == '|' || character == '\\';
}

bool nor_signals_path_ends_in(const struct nor_signals *signals, uint32_t scope, const char *name,
                              const char *wanted)
{
    size_t left = strlen(wanted);
    for (;; name = NULL) {
        if (!name && scope == NOR_TOP_SCOPE)
            return false;
        if (!name) {
            name = signals->scopes[scope].name;
            scope = signals->scopes[scope].parent;
        }
        size_t length = strlen(name);
        if (left <= length)
            return left > 0 && strncasecmp(name + length - left, wanted, left) == 0 &&
                   (left == length || is_path_separator(name[length - left - 1]));
        left -= length + 1;
        if (strncasecmp(wanted + left + 1, name, length) != 0 || !is_path_separator(wanted[left]))
            return false;
        if (left == 0)
            return scope == NOR_TOP_SCOPE; /* "/tb/dut" */
    }
}

bool nor_signal_is_alias(const struct nor_signal *signal, const struct nor_signal *other)
{
    return signal->code ? strcmp(signal->code, other->code) == 0 : signal->column == other->column;
}

/* ---- Time ---- */

int64_t nor_period_fs_of_rate(const char *text)
{
    const char *unit = NULL;
    double hertz = nor_text_read_hertz(text, &unit);
    unit += strncasecmp(unit, "Hz", 2) == 0 ? 2 : 0;
    if (unit[strspn(unit, " \t,;|\"")] != '\0')
        return 0;
    return hertz >= 1 && hertz <= 1e12 ? (int64_t)((double)NOR_FS_PER_S / hertz + 0.5) : 0;
}

int64_t nor_time_unit_fs(const char *text, size_t length)
{
    static const char *const units[][3] = {
        {"fs", "femtoseconds", ""},          {"ps", "picoseconds", ""},  {"ns", "nanoseconds", ""},
        {"us", "microseconds", "\xC2\xB5s"}, {"ms", "milliseconds", ""}, {"s", "seconds", "sec"},
    };
    int64_t unit_fs = 1;
    for (size_t i = 0; i < sizeof units / sizeof *units && length > 0; i++, unit_fs *= 1000)
        for (size_t j = 0; j < sizeof *units / sizeof **units; j++)
            if (strlen(units[i][j]) == length && strncasecmp(text, units[i][j], length) == 0)
                return unit_fs;
    return 0;
}
