/* Finds the wires that the user names: a list of signals, slices and constants, high bit first. */
#define _POSIX_C_SOURCE 200809L

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "replay/pins/search.h"

enum { MOST_LISTED = 10 };

/* A signal that a name matches. */
struct match {
    uint32_t scope;
    uint32_t signal;
    size_t name_length;
};

static bool is_called(const struct nor_signals *signals, const struct nor_signal *signal,
                      size_t length, const char *wanted)
{
    char name[NOR_NAME_LIMIT_BYTES];
    memcpy(name, signal->name, length);
    name[length] = '\0';
    return nor_signals_path_ends_in(signals, signal->scope, name, wanted);
}

/* The length of the signal's name, whole or without its number, that ends `wanted`; or 0. */
static size_t length_called(const struct nor_signals *signals, const struct nor_signal *signal,
                            const char *wanted)
{
    size_t length = strlen(signal->name), stem = nor_net_stem_length(signal);
    if (is_called(signals, signal, length, wanted))
        return length;
    if (stem < length && is_called(signals, signal, stem, wanted))
        return stem;
    bool has_separator = stem < length && stem > 1 && strchr("_ ", signal->name[stem - 1]);
    return has_separator && is_called(signals, signal, stem - 1, wanted) ? stem - 1 : 0;
}

/* A match in the map's scope ranks highest, then one in the same case, then one with no suffix. */
static int rank_of(const struct nor_pin_map *map, struct match match, const char *wanted)
{
    const char *name = map->signals->list[match.signal].name;
    size_t length = strlen(wanted);
    bool is_exact = length >= match.name_length &&
                    !strncmp(wanted + length - match.name_length, name, match.name_length);
    return 1 + 8 * (match.scope == map->scope) + 4 * is_exact + 2 * !name[match.name_length] +
           !*map->signals->list[match.signal].suffix;
}

static bool is_same_net(const struct nor_signals *signals, struct match one, struct match other)
{
    const struct nor_signal *first = &signals->list[one.signal];
    const struct nor_signal *second = &signals->list[other.signal];
    return nor_signal_is_alias(first, second) ||
           (one.scope == other.scope && strcmp(first->suffix, second->suffix) == 0 &&
            one.name_length == other.name_length &&
            strncmp(first->name, second->name, one.name_length) == 0);
}

/* Returns how many different nets go by the name, up to MOST_LISTED. */
static size_t find_matches(const struct nor_pin_map *map, const char *wanted, const char *suffix,
                           struct match *matches)
{
    const struct nor_signals *signals = map->signals;
    size_t count = 0;
    int best = 0;
    for (uint32_t i = 0; i < signals->count; i++) {
        struct match match = {signals->list[i].scope, i,
                              length_called(signals, &signals->list[i], wanted)};
        int rank = match.name_length ? rank_of(map, match, wanted) : 0;
        if (rank == 0 || rank < best || (*suffix && strcmp(suffix, signals->list[i].suffix) != 0))
            continue;
        count = rank > best ? 0 : count;
        best = rank;
        size_t known = 0;
        while (known < count && !is_same_net(signals, matches[known], match))
            known++;
        if (known == count && count < MOST_LISTED)
            matches[count++] = match;
    }
    return count;
}

/* What a name stands for. */
struct reference {
    struct match matches[MOST_LISTED];
    size_t count;
    bool has_range;
    int32_t range[2];
};

/* A name may itself end in brackets, or begin with "@". Cuts the suffix and a range off the name.
 */
static struct reference look_up(const struct nor_pin_map *map, char *name)
{
    struct reference found = {0};
    const char *suffix = nor_tool_suffix(name);
    name[strlen(name) - strlen(suffix)] = '\0';
    found.count = find_matches(map, name, suffix, found.matches);
    if (found.count == 0 && *name == '@')
        found.count = find_matches(map, ++name, suffix, found.matches);
    if (found.count == 0) {
        name[nor_split_range(name, &found.has_range, &found.range[0], &found.range[1])] = '\0';
        /* In "a~reg0[3:0]", the suffix stands before the range. */
        suffix = *suffix ? suffix : nor_tool_suffix(name);
        name[strlen(name) - strlen(nor_tool_suffix(name))] = '\0';
        found.count = find_matches(map, name, suffix, found.matches);
    }
    return found;
}

bool nor_is_signal_name(const struct nor_pin_map *map, const char *name)
{
    char *copy = nor_print_new("%s", name);
    bool is_name = look_up(map, copy).count > 0;
    free(copy);
    return is_name;
}

static bool refuse_name(const struct nor_bundle *bundle, const char *wanted,
                        const struct match *matches, size_t count)
{
    const struct nor_pin_map *map = bundle->map;
    const struct nor_signals *signals = map->signals;
    const struct nor_signal *nearest = NULL;
    size_t least = 3;
    for (size_t i = 0; i < signals->count && count == 0; i++) {
        size_t distance = nor_text_distance(wanted, signals->list[i].name);
        nearest = distance < least ? &signals->list[i] : nearest;
        least = distance < least ? distance : least;
    }
    if (count == 0)
        map->complain("%s: the recording has no signal '%s'%s%s", bundle->option, wanted,
                      nearest ? "; it has " : "", nearest ? nearest->name : "");
    else
        map->complain("%s: more than one signal is called '%s'; give its path:", bundle->option,
                      wanted);
    for (size_t i = 0; i < count; i++) {
        char *path =
            nor_signals_path(signals, matches[i].scope, signals->list[matches[i].signal].name);
        map->complain("  %s%s", path, signals->list[matches[i].signal].suffix);
        free(path);
    }
    return false;
}

static bool add_wire(struct nor_bundle *bundle, struct nor_wire wire)
{
    if (bundle->count < NOR_MOST_WIRES) {
        bundle->wires[bundle->count++] = wire;
        return true;
    }
    bundle->map->complain("%s: it has more than %d bits; give a slice", bundle->option,
                          NOR_MOST_WIRES);
    return false;
}

/* A whole net may have gaps, which count as not probed, but a slice may not. */
static bool add_slice(struct nor_bundle *bundle, const struct nor_net *net, const int32_t *range,
                      bool inverted)
{
    int64_t first = range ? range[0] : net->top, last = range ? range[1] : net->bottom;
    for (int64_t index = first;; index += first < last ? 1 : -1) {
        struct nor_wire wire = nor_net_wire(net, index);
        wire.inverted = inverted;
        if (wire.kind == NOR_WIRE_OPEN && range) {
            bundle->map->complain("%s: there is no bit %d; the signal has [%d:%d]", bundle->option,
                                  (int)index, net->top, net->bottom);
            return false;
        }
        if (!add_wire(bundle, wire))
            return false;
        if (index == last)
            return true;
    }
}

static bool add_name(struct nor_bundle *bundle, char *name, bool inverted)
{
    struct reference found = look_up(bundle->map, name);
    if (found.count != 1)
        return refuse_name(bundle, name, found.matches, found.count);
    struct nor_net net =
        nor_net_of(bundle->map->signals, found.matches->signal, found.matches->name_length);
    bool good = add_slice(bundle, &net, found.has_range ? found.range : NULL, inverted);
    free(net.members);
    return good;
}

/* Analysers call their channels 0, 1, 2..., and a channel that is taken for a level hides cycles.
 */
static bool refuse_ambiguous_level(const struct nor_bundle *bundle, const char *term)
{
    bundle->map->complain("%s: %s is ambiguous, since a signal has that name; write @%s for the "
                          "signal, or 0b%s for the level",
                          bundle->option, term, term, term);
    return false;
}

static bool add_term(struct nor_bundle *bundle, char *term)
{
    if (strcasecmp(term, "x") == 0)
        return add_wire(bundle, (struct nor_wire){.kind = NOR_WIRE_UNPROBED});
    const char *digit = strncmp(term, "0b", 2) == 0 ? term + 2 : term;
    if (strcmp(digit, "0") == 0 || strcmp(digit, "1") == 0) {
        if (digit == term && nor_is_signal_name(bundle->map, term))
            return refuse_ambiguous_level(bundle, term);
        return add_wire(bundle,
                        (struct nor_wire){.kind = *digit == '0' ? NOR_WIRE_LOW : NOR_WIRE_HIGH});
    }
    /* A name may itself begin with "!". */
    bool inverted = *term == '!' && !nor_is_signal_name(bundle->map, term);
    return add_name(bundle, term + inverted, inverted);
}

bool nor_find_line(const struct nor_pin_map *map, const char *option, char *name,
                   struct nor_wire *wire)
{
    struct nor_bundle bundle = {.map = map, .option = option};
    if (!add_name(&bundle, name, false))
        return false;
    *wire = bundle.wires[0];
    if (bundle.count > 1)
        map->complain("%s: it takes single signals, and %s has %zu bits here", option, name,
                      bundle.count);
    return bundle.count == 1;
}

bool nor_bundle_gather(struct nor_bundle *bundle, const char *list)
{
    bool good = true;
    for (const char *next = list; good && next; next = strchr(next, ',')) {
        next += strspn(next, ", ");
        char *term = nor_print_new("%.*s", (int)strcspn(next, ","), next);
        good = add_term(bundle, term);
        free(term);
    }
    return good;
}
