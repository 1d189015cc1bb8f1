/* Gathers the signals of one net, and finds the wire for each of its bits. */
#define _POSIX_C_SOURCE 200809L

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "replay/pins/search.h"

enum { NUMBER_DIGITS = 3 };

size_t nor_net_stem_length(const struct nor_signal *signal)
{
    size_t length = strlen(signal->name), stem = nor_length_without_number(signal->name);
    bool is_line = signal->width == 1 && !signal->has_range;
    return is_line && stem > 0 && length - stem <= NUMBER_DIGITS ? stem : length;
}

/* "A" also names A_0 and A_1. */
static bool is_numbered_line(const struct nor_signal *signal, const char *name)
{
    size_t stem = nor_net_stem_length(signal), length = strlen(name);
    return signal->name[stem] && strncasecmp(signal->name, name, length) == 0 &&
           (stem == length || (stem == length + 1 && strchr("_ ", signal->name[length])));
}

static void range_of(const struct nor_net *net, size_t member, int32_t *left, int32_t *right)
{
    const struct nor_signal *signal = &net->signals->list[net->members[member]];
    *left = signal->left;
    *right = signal->right;
    if (net->is_numbered)
        *left = *right = (int32_t)strtol(signal->name + nor_net_stem_length(signal), NULL, 10);
}

enum name_match { SAME_NAME, SAME_BUT_FOR_CASE, NUMBERED };

static void collect(struct nor_net *net, const struct nor_signal *first, const char *name,
                    enum name_match match)
{
    net->is_numbered = match == NUMBERED;
    for (uint32_t i = 0; i < net->signals->count; i++) {
        const struct nor_signal *signal = &net->signals->list[i];
        if (signal->scope != first->scope || strcmp(signal->suffix, first->suffix) != 0 ||
            !(match == NUMBERED    ? is_numbered_line(signal, name)
              : match == SAME_NAME ? !strcmp(signal->name, name)
                                   : !strcasecmp(signal->name, name)))
            continue;
        net->members = nor_grow(net->members, net->count, sizeof *net->members);
        net->members[net->count++] = i;
    }
}

struct nor_net nor_net_of(const struct nor_signals *signals, uint32_t signal, size_t name_length)
{
    struct nor_net net = {.signals = signals};
    char *name = nor_print_new("%.*s", (int)name_length, signals->list[signal].name);
    for (int match = SAME_NAME; match <= NUMBERED && net.count == 0; match++)
        collect(&net, &signals->list[signal], name, match);
    free(name);

    /* A vector's high bit is on the left, whichever way it counts. Single lines sort by number. */
    for (size_t member = 0; member < net.count && net.top >= net.bottom; member++) {
        int32_t left, right;
        range_of(&net, member, &left, &right);
        net.top = member == 0 || left > net.top ? left : net.top;
        net.bottom = member == 0 || right < net.bottom ? right : net.bottom;
    }
    return net;
}

struct nor_wire nor_net_wire(const struct nor_net *net, int64_t index)
{
    for (size_t member = 0; member < net->count; member++) {
        int32_t left, right;
        range_of(net, member, &left, &right);
        if ((index - left) * (index - right) <= 0)
            return (struct nor_wire){NOR_WIRE_SIGNAL, false, net->members[member],
                                     (uint32_t)llabs(index - right)};
    }
    return (struct nor_wire){.kind = NOR_WIRE_OPEN};
}
