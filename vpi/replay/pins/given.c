/* Reads --pin PIN=SIGNAL, where SIGNAL is a bundle of wires or an expression. */
#define _POSIX_C_SOURCE 200809L

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "replay/pins/search.h"

/* ---- PIN ---- */

struct target {
    enum nor_pin_id pin;
    bool is_whole;
    int32_t high, low;
};

static enum nor_pin_id pin_called(const char *name, bool *is_whole, int32_t *number)
{
    size_t length = strlen(name), stem = nor_length_without_number(name);
    struct nor_pin_name read;
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++) {
        const char *own = nor_pins[pin].name;
        if (strcasecmp(name, own) == 0)
            return pin;
        if (!nor_pins[pin].line && stem == strlen(own) && length <= stem + 2 &&
            strncasecmp(name, own, stem) == 0) {
            *is_whole = false;
            *number = (int32_t)strtol(name + stem, NULL, 10);
            return pin;
        }
    }
    if (stem < length && length <= stem + 2 && stem == strlen("ADQ") &&
        strncasecmp(name, "ADQ", stem) == 0) {
        *is_whole = false;
        *number = (int32_t)strtol(name + stem, NULL, 10);
        return NOR_PIN_DQ;
    }
    /* A pin may also go by another usual name, such as "CE#", "RP_n", "STS" or "ADDR". */
    bool found = nor_read_pin_name(name, length, false, &read) ||
                 nor_read_pin_name(name, length, true, &read);
    return found && read.owner == NOR_OWNER_UNNAMED && !read.is_directed && read.number == 0 &&
                   (stem == length || read.pin == NOR_PIN_CE)
               ? read.pin
               : NOR_PIN_COUNT;
}

static struct target target_of(const char *text)
{
    char *name = nor_print_new("%.*s", (int)strcspn(text, "="), text);
    struct target target = {NOR_PIN_DQ, false, NOR_A_MINUS_1_BIT, NOR_A_MINUS_1_BIT};
    if (strcasecmp(name, "A-1") != 0) {
        bool has_range;
        name[nor_split_range(name, &has_range, &target.high, &target.low)] = '\0';
        target.is_whole = !has_range;
        target.pin = pin_called(name, &target.is_whole, &target.high);
        target.low = has_range ? target.low : target.high;
    }
    free(name);
    return target;
}

enum nor_pin_id nor_given_pin(const char *text, bool *is_whole)
{
    struct target target = target_of(text);
    *is_whole = target.is_whole;
    return target.pin;
}

/* ---- PIN=SIGNAL ---- */

static bool refuse_pin(const struct nor_pin_map *map, const char *option)
{
    char names[NOR_TEXT_BYTES] = "";
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++) {
        unsigned width = nor_pin_width(map, pin);
        unsigned lowest = nor_pin_lowest_line(map, pin);
        if (width > 0)
            nor_text_append(names, sizeof names, " %s%s", nor_pin_name(map, pin),
                            width > 1 ? nor_phrase("[%u:%u]", lowest + width - 1, lowest).text
                                      : "");
    }
    map->complain("%s: it needs the form PIN=SIGNAL, with a pin of this part:%s", option, names);
    return false;
}

/* Quartus's paths have bars, and an index may stand in round brackets, so a name comes first. */
static bool is_expression(const struct nor_pin_map *map, const char *signal)
{
    return strpbrk(signal, "&|()") && !strchr(signal, ',') && !nor_is_signal_name(map, signal) &&
           !(*signal == '!' && nor_is_signal_name(map, signal + 1));
}

static bool connect_pin(struct nor_pin_map *map, const char *option, const char *text)
{
    struct target target = target_of(text);
    struct nor_bundle bundle = {.map = map, .option = option};
    int32_t width = target.pin < NOR_PIN_COUNT ? (int32_t)nor_pin_width(map, target.pin) : 0;
    int32_t lowest = (int32_t)nor_pin_lowest_line(map, target.pin);
    if (target.is_whole)
        target = (struct target){target.pin, true, width - 1, 0};
    else
        target = (struct target){target.pin, false, target.high - lowest, target.low - lowest};
    if (!strchr(text, '=') || target.low < 0 || target.high < target.low || target.high >= width)
        return refuse_pin(map, option);
    const char *signal = strchr(text, '=') + 1;
    if (nor_pins[target.pin].line && target.pin != NOR_PIN_BYTE && is_expression(map, signal)) {
        *nor_pin_wires(map, target.pin) = (struct nor_wire){.kind = NOR_WIRE_EXPRESSION};
        return nor_expression_parse(map, option, signal, &map->expressions[target.pin]);
    }
    if (!nor_bundle_gather(&bundle, signal))
        return false;

    size_t count = (size_t)(target.high - target.low) + 1;
    bool is_constant = bundle.count == 1 && bundle.wires->kind != NOR_WIRE_SIGNAL;
    if (bundle.count != count && !is_constant && !(target.is_whole && width > 1)) {
        map->complain("%s: the pin has %zu bit%s, and the signal %zu", option, count,
                      count == 1 ? "" : "s", bundle.count);
        return false;
    }
    struct nor_wire *wires = nor_pin_wires(map, target.pin) + target.low;
    for (size_t bit = 0; bit < count; bit++) {
        struct nor_wire wire = {.kind = NOR_WIRE_OPEN};
        if (is_constant || bit < bundle.count)
            wire = bundle.wires[is_constant ? 0 : bundle.count - 1 - bit];
        /* The lines that this PIN=SIGNAL lacks may come from an earlier or a later one. */
        if (wire.kind != NOR_WIRE_OPEN)
            wires[bit] = wire;
        else if (wires[bit].kind == NOR_WIRE_OPEN)
            wires[bit].kind = NOR_WIRE_UNPROBED;
    }
    return true;
}

bool nor_given_connect(struct nor_pin_map *map, const char *text)
{
    char *option = nor_print_new("--pin %s", text);
    bool good = connect_pin(map, option, text);
    free(option);
    return good;
}
