/* Connects the chosen candidates to the pins, and explains whatever the search cannot settle. */
#include <stdlib.h>
#include <string.h>

#include "replay/pins/search.h"

enum { MOST_LISTED = 8, MOST_SIGNALS_SHOWN = 40, MOST_NAME_SHOWN = 40 };

static bool is_open(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    const struct nor_wire *wires = nor_pin_wires(map, pin);
    for (unsigned bit = 0; bit < nor_pin_width(map, pin); bit++)
        if (wires[bit].kind == NOR_WIRE_OPEN)
            return true;
    return false;
}

/* ---- Buses ---- */

/* The place in the net, from its least significant bit, that meets the pin's bit 0. */
static int64_t first_place(const struct nor_net *net, unsigned width)
{
    /* addr[21:1] is a byte address without its lowest bit, but A7..A4 are those very pins. */
    bool goes_by_index = net->top >= net->bottom && net->top < (int32_t)width;
    return goes_by_index || net->bottom < 0 ? -net->bottom : 0;
}

/* A narrow bus that starts above bit 2 is the upper part of the address, not a byte address. */
static int64_t first_address_place(const struct nor_pin_map *map, const struct nor_net *net,
                                   unsigned width)
{
    bool descends = net->top >= net->bottom;
    /* Beside a multiplexed bus, a net may have all the lines, or the upper ones by any numbers. */
    if (map->lowest_address_pin)
        return descends && net->top >= (int32_t)map->lowest_address_pin
                   ? (int64_t)map->lowest_address_pin - net->bottom
                   : 0;
    bool is_upper_part = net->bottom > 2 && nor_net_width(net) < width;
    /* Where A0 selects a byte, addr[24:1] is every line but A0. */
    bool lacks_byte_select = map->has_byte_select && net->bottom == 1;
    return descends && (is_upper_part || lacks_byte_select) ? -net->bottom
                                                            : first_place(net, width);
}

static void connect_net(struct nor_pin_map *map, enum nor_pin_id pin, const struct nor_net *net,
                        int64_t place)
{
    struct nor_wire *wires = nor_pin_wires(map, pin);
    for (unsigned bit = 0; bit < nor_pin_width(map, pin); bit++)
        if (wires[bit].kind == NOR_WIRE_OPEN)
            wires[bit] = nor_net_wire(net, nor_net_index(net, place + bit));
}

/* A board that wires only DQ7..DQ0 has A-1 as the lowest line of its address bus. */
static bool connect_address(struct nor_pin_map *map, const struct nor_candidate *candidate)
{
    struct nor_net net = nor_net_of(map->signals, candidate->signal, candidate->name_length);
    struct nor_wire *a_minus_1 = &map->wires[NOR_LINES_DQ][NOR_A_MINUS_1_BIT];
    enum nor_wire_kind byte_pin = nor_pin_wires(map, NOR_PIN_BYTE)->kind;
    unsigned width = nor_pin_width(map, NOR_PIN_A);
    bool may_count_bytes = nor_pin_width(map, NOR_PIN_BYTE) && a_minus_1->kind < NOR_WIRE_LOW &&
                           byte_pin != NOR_WIRE_HIGH && !map->has_byte_select;
    bool has_one_more = nor_net_width(&net) == width + 1;
    bool is_unsure = may_count_bytes && has_one_more && byte_pin == NOR_WIRE_OPEN;

    if (map->has_byte_select && net.bottom == 0 && nor_net_width(&net) == width - 1) {
        char *name = nor_candidate_name(map, candidate);
        is_unsure = true;
        map->complain("the address has one line less than the part, whose A0 selects a byte; add "
                      "one of these:");
        map->complain("  --pin A=%s,0 if it counts words", name);
        map->complain("  --pin A=%s if it counts bytes", name);
        free(name);
    } else if (is_unsure) {
        map->complain("the address has one line more than the part, and there is no DQ15 or BYTE#");
        map->complain("  add --pin BYTE_n=0 if the chip is in byte mode, or else --pin BYTE_n=1");
    } else if (may_count_bytes && (byte_pin == NOR_WIRE_LOW || has_one_more)) {
        *a_minus_1 = nor_net_wire(&net, nor_net_index(&net, first_place(&net, width + 1)));
        connect_net(map, NOR_PIN_A, &net, first_place(&net, width + 1) + 1);
    } else {
        connect_net(map, NOR_PIN_A, &net, first_address_place(map, &net, width));
    }
    free(net.members);
    return !is_unsure;
}

static void connect(struct nor_pin_map *map, const struct nor_candidate *candidate)
{
    enum nor_pin_id pin = candidate->name.pin;
    if (nor_pins[pin].line) {
        *nor_pin_wires(map, pin) = (struct nor_wire){NOR_WIRE_SIGNAL, false, candidate->signal, 0};
        return;
    }
    struct nor_net net = nor_net_of(map->signals, candidate->signal, candidate->name_length);
    connect_net(map, pin, &net, first_place(&net, nor_pin_width(map, pin)));
    free(net.members);
}

/* ---- An address latch ---- */

static bool connect_latch(struct nor_pin_map *map, const char *signal)
{
    if (map->lowest_address_pin) {
        map->complain("--latch %s: this part latches its address itself; give --pin %s=%s", signal,
                      nor_pin_name(map, NOR_PIN_AVD), signal);
        return false;
    }
    char *option = nor_print_new("--latch %s", signal);
    bool good = nor_expression_parse(map, option, signal, &map->latch);
    free(option);
    return good;
}

/* On a bus of 8 bits, the data lines carry A7..A0. A wider bus may count bytes or words. */
static void take_low_address_from_data(struct nor_pin_map *map)
{
    struct nor_wire *address = nor_pin_wires(map, NOR_PIN_A);
    const struct nor_wire *data = nor_pin_wires(map, NOR_PIN_DQ);
    if (nor_pin_width(map, NOR_PIN_DQ) != 8)
        return;
    for (unsigned bit = 0; bit < 8; bit++)
        if (address[bit].kind != NOR_WIRE_OPEN || data[bit].kind != NOR_WIRE_SIGNAL)
            return;
    memcpy(address, data, 8 * sizeof *data);
}

static bool check_latch_has_address(const struct nor_pin_map *map)
{
    const struct nor_wire *address = nor_pin_wires(map, NOR_PIN_A);
    if (map->latch.count == 0 || address[1].kind == NOR_WIRE_SIGNAL)
        return true;
    map->complain(
        "--latch needs to know which signals carry the low address; give them as in --pin "
        "'A[15:0]=AD[15:0]', or --pin 'A[14:0]=AD[15:1]' if they count bytes");
    return false;
}

const char *nor_pin_map_unused_latch(const struct nor_pin_map *map)
{
    if (map->latch.count > 0 || nor_pin_wires(map, NOR_PIN_A)[1].kind >= NOR_WIRE_LOW)
        return NULL;
    for (size_t i = 0; i < map->signals->count; i++) {
        const struct nor_signal *signal = &map->signals->list[i];
        if (nor_signals_path_ends_in(map->signals, signal->scope, signal->name, "ALE"))
            return signal->name;
    }
    return NULL;
}

/* ---- What cannot be settled ---- */

static size_t list_candidates(const struct nor_pin_map *map, struct nor_candidates among,
                              enum nor_pin_id pin)
{
    char *listed[MOST_LISTED];
    size_t count = 0;
    for (size_t i = 0; i < among.count && count < MOST_LISTED; i++) {
        if (among.list[i].name.pin != pin)
            continue;
        char *name = nor_candidate_name(map, &among.list[i]);
        uint32_t scope = among.list[i].scope;
        listed[count] =
            nor_signals_path(map->signals, scope == map->scope ? NOR_TOP_SCOPE : scope, name);
        free(name);
        size_t earlier = 0;
        while (strcmp(listed[earlier], listed[count]) != 0)
            earlier++;
        if (earlier < count)
            free(listed[count]);
        else
            map->complain("  --pin %s=%s", nor_pin_name(map, pin), listed[count++]);
    }
    for (size_t i = 0; i < count; i++)
        free(listed[i]);
    return count;
}

static void explain_missing(const struct nor_pin_map *map, struct nor_candidates all,
                            const struct nor_choice *choice, enum nor_pin_id pin)
{
    static const char *const otherwise[] = {
        [NOR_PIN_CE] = "0 if it is tied low",      [NOR_PIN_OE] = "0 if it is tied low",
        [NOR_PIN_WE] = "1 if it is tied high",     [NOR_PIN_A] = "x if it was not recorded",
        [NOR_PIN_DQ] = "x if it was not recorded",
    };
    const char *name = nor_pin_name(map, pin);
    map->complain("no signal is known to be %s; add --pin %s=SIGNAL, or %s=%s", name, name, name,
                  otherwise[pin]);
    size_t count = list_candidates(map, choice->among, pin);
    if (count == 0)
        count = list_candidates(map, all, pin);
    if (count > 1 && pin == NOR_PIN_DQ)
        map->complain("  for split data, DQ is what the chip gets and DQ_OUT what it gives");
}

static bool is_wired(const struct nor_pin_map *map, uint32_t signal)
{
    for (int group = 0; group < NOR_LINE_GROUPS; group++)
        for (unsigned bit = 0; bit < 32; bit++)
            if (map->wires[group][bit].kind == NOR_WIRE_SIGNAL &&
                map->wires[group][bit].signal == signal)
                return true;
    return false;
}

/* Lists the unconnected signals of the map's scope. Returns 0 only if no scope has any. */
static size_t list_spare_signals(const struct nor_pin_map *map, char *list, size_t size)
{
    const struct nor_signals *signals = map->signals;
    const char *last = "";
    size_t count = 0, shown = 0;
    for (uint32_t i = 0; i < signals->count && shown <= MOST_SIGNALS_SHOWN; i++) {
        const struct nor_signal *signal = &signals->list[i];
        bool is_near = signal->scope == map->scope || map->scope == NOR_TOP_SCOPE;
        if ((!is_near && count > 0) || strcmp(signal->name, last) == 0 || is_wired(map, i))
            continue;
        count++;
        last = signal->name;
        /* An analyser's names begin with a path, and differ at the end. */
        size_t skipped = strlen(last) > MOST_NAME_SHOWN ? strlen(last) - MOST_NAME_SHOWN : 0;
        if (is_near)
            nor_text_append(list, size, "%s%s%s", *list ? ", " : "", skipped ? "..." : "",
                            shown++ < MOST_SIGNALS_SHOWN ? last + skipped : "...");
    }
    return count;
}

static bool check_complete(const struct nor_pin_map *map, struct nor_candidates all,
                           const struct nor_choice *choice, const bool *is_tied)
{
    char spare[NOR_TEXT_BYTES] = "";
    bool has_spare = list_spare_signals(map, spare, sizeof spare) > 0;
    bool is_missing = false, good = true;
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++) {
        bool has_wires = nor_pin_wires(map, pin)->kind != NOR_WIRE_OPEN || choice->best[pin];
        /* With no signal left over, a bus that was not found was not probed. */
        bool is_needed = pin <= NOR_PIN_WE || (pin <= NOR_PIN_LAST_REQUIRED && has_spare);
        if (is_tied[pin]) {
            map->complain("more than one signal may be %s; add one of these:",
                          nor_pin_name(map, pin));
            list_candidates(map, choice->among, pin);
            good = false;
        } else if (is_needed && !has_wires) {
            explain_missing(map, all, choice, pin);
            is_missing = true;
        }
    }
    if (is_missing && *spare)
        map->complain("signals that are not assigned to a pin: %s", spare);
    return good && !is_missing;
}

/* ---- The search ---- */

static struct nor_choice choose_in_scope(const struct nor_pin_map *map, struct nor_candidates all)
{
    const struct nor_wire *select = nor_pin_wires(map, NOR_PIN_CE);
    for (size_t first = 0; first < all.count; first++)
        if (all.list[first].scope == map->scope)
            return nor_candidates_choose(
                map, all, first,
                select->kind == NOR_WIRE_SIGNAL ? &map->signals->list[select->signal] : NULL);
    return (struct nor_choice){0};
}

/* A signal that is one pin already is not found again as another, and neither is the rest of its
 * bus. */
static bool connect_if_free(struct nor_pin_map *map, struct nor_choice *choice, enum nor_pin_id pin)
{
    struct nor_pin_map before = *map;
    if (pin != NOR_PIN_A)
        connect(map, choice->best[pin]);
    else if (!connect_address(map, choice->best[pin]))
        return false;
    if (nor_pin_shares_wrongly(map, pin)) {
        *map = before;
        choice->best[pin] = NULL;
    }
    return true;
}

/* A norsim instance reads these ports as high if they are left open. A real chip does not. */
static void pull_up_open_ports(struct nor_pin_map *map, struct nor_candidates all)
{
    for (size_t i = 0; i < all.count; i++) {
        const struct nor_candidate *port = &all.list[i];
        const struct nor_wire *wire = nor_pin_wires(map, port->name.pin);
        const struct nor_pin *pin = &nor_pins[port->name.pin];
        if (port->is_model_port && (int)port->name.pin > NOR_PIN_LAST_REQUIRED && pin->idles_high &&
            wire->kind == NOR_WIRE_SIGNAL &&
            nor_signal_is_alias(&map->signals->list[wire->signal],
                                &map->signals->list[port->signal]))
            map->pulled_up |= pin->line & ~(uint32_t)NOR_LINE_READY;
    }
}

static bool connect_the_rest(struct nor_pin_map *map, struct nor_candidates all)
{
    struct nor_choice choice = choose_in_scope(map, all);
    bool is_tied[NOR_PIN_COUNT];
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++) {
        is_tied[pin] = choice.is_tied[pin] && is_open(map, pin);
        if (pin != NOR_PIN_A && choice.best[pin] && !is_tied[pin] && is_open(map, pin))
            connect_if_free(map, &choice, pin);
    }
    if (choice.best[NOR_PIN_A] && !is_tied[NOR_PIN_A] && is_open(map, NOR_PIN_A) &&
        !connect_if_free(map, &choice, NOR_PIN_A))
        return false;
    if (map->latch.count > 0)
        take_low_address_from_data(map);
    pull_up_open_ports(map, all);
    return check_complete(map, all, &choice, is_tied) && check_latch_has_address(map) &&
           nor_pin_map_check_sharing(map);
}

bool nor_pin_map_search(struct nor_pin_map *map, const struct nor_pin_request *request)
{
    struct nor_candidates all = nor_candidates_find(map, request->latch != NULL);
    bool good = nor_pin_map_choose_scope(map, all, request);
    for (size_t i = 0; good && i < request->n_given; i++)
        good = nor_given_connect(map, request->given[i]);
    good = good && (!request->latch || connect_latch(map, request->latch));

    const struct nor_wire *select = nor_pin_wires(map, NOR_PIN_CE);
    if (good && map->scope == NOR_TOP_SCOPE && select->kind == NOR_WIRE_SIGNAL)
        map->scope = map->signals->list[select->signal].scope;
    good = good && connect_the_rest(map, all);
    free(all.list);
    return good;
}
