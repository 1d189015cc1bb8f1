/* Which pins one signal may drive together. Any other sharing means that the bus would be misread.
 */
#include <stdlib.h>

#include "replay/pins/search.h"

static bool is_data(enum nor_pin_id pin)
{
    return pin == NOR_PIN_DQ || pin == NOR_PIN_DQ_OUT;
}

/* Only a latch can take something else from a data line. */
static bool may_take_data(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    return map->latch.count > 0 && (pin == NOR_PIN_A || nor_pin_is_select(pin));
}

/* `first` comes no later than `second` in the list of pins. */
static bool may_share(const struct nor_pin_map *map, enum nor_pin_id first, enum nor_pin_id second,
                      bool are_opposite)
{
    if (first == second || second == NOR_PIN_READY)
        return false;
    if (is_data(first) || is_data(second))
        return (is_data(first) && is_data(second)) ||
               may_take_data(map, is_data(first) ? second : first);
    if (first == NOR_PIN_A || second == NOR_PIN_A)
        return nor_pin_is_select(first) || nor_pin_is_select(second);
    if (first > NOR_PIN_WE || are_opposite)
        return true;
    /* With CE# tied to OE#, a chip can only be read. */
    if (second == NOR_PIN_OE)
        return nor_pin_wires(map, NOR_PIN_WE)->kind == NOR_WIRE_HIGH;
    return second != NOR_PIN_WE && second != NOR_PIN_RESET;
}

/* In byte mode DQ15 is an address line, which a latch takes from the data lines. */
static bool is_latched_a_minus_1(const struct nor_pin_map *map, const struct nor_wire *wire)
{
    return map->latch.count > 0 && wire == &map->wires[NOR_LINES_DQ][NOR_A_MINUS_1_BIT] &&
           nor_pin_wires(map, NOR_PIN_BYTE)->kind == NOR_WIRE_LOW;
}

/* The pin that must not share this wire of `pin`, and yet does. NOR_PIN_COUNT if there is none. */
static enum nor_pin_id rival_for(const struct nor_pin_map *map, enum nor_pin_id pin,
                                 const struct nor_wire *wire)
{
    for (enum nor_pin_id other = 0; other < NOR_PIN_COUNT; other++) {
        const struct nor_wire *wires = nor_pin_wires(map, other);
        if (is_data(pin) && !may_take_data(map, other) && wires->kind == NOR_WIRE_EXPRESSION &&
            nor_expression_takes(map, &map->expressions[other], wire))
            return other;
        for (unsigned bit = 0; bit < nor_pin_width(map, other); bit++)
            if (&wires[bit] != wire && !is_latched_a_minus_1(map, wire) &&
                !is_latched_a_minus_1(map, &wires[bit]) &&
                nor_wires_share_line(&wires[bit], wire) &&
                !may_share(map, pin < other ? pin : other, pin < other ? other : pin,
                           wire->inverted != wires[bit].inverted))
                return other;
    }
    return NOR_PIN_COUNT;
}

static const struct nor_wire *find_shared_wire(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    const struct nor_wire *wires = nor_pin_wires(map, pin);
    for (unsigned bit = 0; bit < nor_pin_width(map, pin); bit++)
        if (rival_for(map, pin, &wires[bit]) != NOR_PIN_COUNT ||
            ((is_data(pin) || pin == NOR_PIN_A) &&
             nor_expression_takes(map, &map->latch, &wires[bit])))
            return &wires[bit];
    return NULL;
}

bool nor_pin_shares_wrongly(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    return find_shared_wire(map, pin) != NULL;
}

bool nor_pin_map_check_sharing(const struct nor_pin_map *map)
{
    for (enum nor_pin_id pin = 0; pin < NOR_PIN_COUNT; pin++) {
        const struct nor_wire *wire = find_shared_wire(map, pin);
        if (!wire)
            continue;
        enum nor_pin_id rival = rival_for(map, pin, wire);
        char *name = nor_wire_describe(map, wire);
        if (rival == pin)
            map->complain("%s cannot be two lines of %s", name, nor_pin_name(map, pin));
        else
            map->complain("%s cannot be both %s and %s%s", name, nor_pin_name(map, pin),
                          rival == NOR_PIN_COUNT ? "the latch's strobe" : nor_pin_name(map, rival),
                          pin == NOR_PIN_A && is_data(rival)
                              ? "; for a multiplexed bus, add --latch SIGNAL"
                              : "");
        free(name);
        return false;
    }
    return true;
}
