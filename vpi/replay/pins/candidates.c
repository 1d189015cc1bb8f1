/*
 * Finds the signals that have the names of pins, and chooses one for each pin within a scope.
 *
 * CE# is chosen first, since it says which chip is meant. The other strobes and the buses must have
 * the same prefix as CE#, a flash's prefix, a shared bus's or none. An optional pin must have the
 * prefix of CE# or a flash's, so that a system's reset or clock is not taken for the chip's. Two
 * signals of equal rank are a tie, which only the user can settle.
 */
#include <stdlib.h>
#include <string.h>

#include "replay/pins/search.h"

static bool read_signal(const struct nor_signal *signal, struct nor_candidate *candidate)
{
    size_t length = strlen(signal->name), stem = nor_net_stem_length(signal);
    candidate->name_length = length;
    if (signal->width == 1 && nor_read_pin_name(signal->name, length, false, &candidate->name))
        return true;
    candidate->name_length = stem;
    return (signal->has_range || signal->width > 1 || stem < length) &&
           nor_read_pin_name(signal->name, stem, true, &candidate->name);
}

static int by_scope(const void *first, const void *second)
{
    const struct nor_candidate *one = first, *other = second;
    if (one->scope != other->scope)
        return one->scope < other->scope ? -1 : 1;
    return one->signal < other->signal ? -1 : one->signal > other->signal;
}

/* In a norsim instance, "dq_in" and "dq_out" are known to be named from the chip's side. */
static void mark_model_port(struct nor_candidate *candidate, const char *name)
{
    candidate->is_model_port = true;
    if (strcmp(name, "dq_out") == 0)
        candidate->name.pin = NOR_PIN_DQ_OUT;
    if (strcmp(name, "dq_out") == 0 || strcmp(name, "dq_in") == 0)
        candidate->name.is_directed = false;
    if (strcmp(name, "RDY") == 0 || strcmp(name, "ready") == 0)
        candidate->name.is_ambiguous = false;
}

struct nor_candidates nor_candidates_find(const struct nor_pin_map *map, bool has_latch)
{
    const struct nor_signals *signals = map->signals;
    struct nor_candidates all = {0};
    enum { HAS_DQ_VALID = 1, HAS_VIOLATION = 2 }; /* a scope with both is a norsim instance */
    uint8_t *status_signals = nor_allocate_zeroed(signals->n_scopes, 1);
    for (uint32_t i = 0; i < signals->count; i++) {
        const struct nor_signal *signal = &signals->list[i];
        struct nor_candidate candidate = {.scope = signal->scope, .signal = i};
        status_signals[signal->scope] |=
            (strcmp(signal->name, "dq_valid") == 0 ? HAS_DQ_VALID : 0) |
            (strcmp(signal->name, "violation") == 0 ? HAS_VIOLATION : 0);
        if (!read_signal(signal, &candidate) || nor_pin_width(map, candidate.name.pin) == 0 ||
            (candidate.name.needs_wait && !map->has_wait &&
             !(has_latch && candidate.name.pin == NOR_PIN_DQ)))
            continue;
        /* Quartus's output register and buffer show only what the controller drives. */
        candidate.name.is_directed |= candidate.name.pin == NOR_PIN_DQ && *signal->suffix == '~' &&
                                      strcmp(signal->suffix, "~input") != 0;
        bool is_further_enable = candidate.name.pin == NOR_PIN_CE && !candidate.name.marked_low &&
                                 (candidate.name.number == 1 || candidate.name.number == 2);
        if (is_further_enable && nor_pin_width(map, NOR_PIN_CE1))
            candidate.name.pin = NOR_PIN_CE1 + candidate.name.number - 1;
        all.list = nor_grow(all.list, all.count, sizeof candidate);
        all.list[all.count++] = candidate;
    }
    for (size_t i = 0; i < all.count; i++)
        if (status_signals[all.list[i].scope] == (HAS_DQ_VALID | HAS_VIOLATION))
            mark_model_port(&all.list[i], signals->list[all.list[i].signal].name);
    if (all.count > 0)
        qsort(all.list, all.count, sizeof *all.list, by_scope);
    free(status_signals);
    return all;
}

char *nor_candidate_name(const struct nor_pin_map *map, const struct nor_candidate *candidate)
{
    const struct nor_signal *signal = &map->signals->list[candidate->signal];
    return nor_print_new("%.*s%s", (int)candidate->name_length, signal->name, signal->suffix);
}

/* ---- Choosing ---- */

static bool may_be_taken(const struct nor_pin_name *name, const struct nor_pin_name *select)
{
    bool is_same_chip = select && name->prefix == select->prefix;
    if (name->is_ambiguous && name->owner == NOR_OWNER_UNNAMED &&
        !(nor_pins[name->pin].active_low && name->marked_low))
        return false;
    /* "wb_we_i" is a port of the controller's other side. */
    if (name->owner == NOR_OWNER_OTHER && name->is_directed && !name->marked_low && !is_same_chip)
        return false;
    if (name->owner == NOR_OWNER_OTHER_CHIP && !is_same_chip)
        return false;
    if ((int)name->pin <= NOR_PIN_LAST_REQUIRED)
        return !select || is_same_chip || name->owner != NOR_OWNER_OTHER;
    if (nor_pins[name->pin].active_low && !name->marked_low &&
        (!select || select->marked_low || !name->is_own_name))
        return false;
    return is_same_chip || name->owner == NOR_OWNER_FLASH ||
           (!select && name->owner == NOR_OWNER_UNNAMED);
}

/* A bench's "a" may be a loop counter, which its width gives away. */
static bool has_width_of_pin(const struct nor_pin_map *map, const struct nor_candidate *candidate)
{
    uint32_t width = map->signals->list[candidate->signal].width;
    unsigned wanted = nor_pin_width(map, candidate->name.pin);
    return width == 1 || width == wanted || candidate->is_model_port;
}

/* Earlier terms count for more. The rank is 0 for a signal that must not be taken. */
static int rank_of(const struct nor_pin_map *map, const struct nor_candidate *candidate,
                   const struct nor_pin_name *select)
{
    const struct nor_pin_name *name = &candidate->name;
    if (!may_be_taken(name, select))
        return 0;
    bool is_same_chip = select && name->prefix == select->prefix && name->prefix != 0;
    bool is_plain_name =
        name->is_own_name && name->owner == NOR_OWNER_UNNAMED && has_width_of_pin(map, candidate);
    bool has_right_mark = name->marked_low && nor_pins[name->pin].active_low;
    bool is_inner_node = *map->signals->list[candidate->signal].suffix == '~';
    return 1 + 256 * is_same_chip + 128 * (name->owner == NOR_OWNER_FLASH) + 64 * has_right_mark +
           8 * (int)name->owner + 4 * !name->is_ambiguous + 2 * is_plain_name + !is_inner_node;
}

static bool is_same_net(const struct nor_signals *signals, const struct nor_candidate *one,
                        const struct nor_candidate *other)
{
    const struct nor_signal *first = &signals->list[one->signal];
    const struct nor_signal *second = &signals->list[other->signal];
    bool is_bus = !nor_pins[one->name.pin].line;
    return nor_signal_is_alias(first, second) ||
           (is_bus && one->name_length == other->name_length &&
            strcmp(first->suffix, second->suffix) == 0 &&
            strncmp(first->name, second->name, one->name_length) == 0);
}

static void choose_pin(const struct nor_pin_map *map, struct nor_choice *choice,
                       enum nor_pin_id pin, const struct nor_pin_name *select)
{
    int best = 0, best_directed = 0;
    for (size_t i = 0; i < choice->among.count; i++) {
        const struct nor_candidate *candidate = &choice->among.list[i];
        int rank = candidate->name.pin == pin ? rank_of(map, candidate, select) : 0;
        /* "data_in" may be what the chip gets, or what it gives. */
        if (pin == NOR_PIN_DQ && candidate->name.is_directed) {
            best_directed = rank > best_directed ? rank : best_directed;
        } else if (rank > best) {
            best = rank;
            choice->best[pin] = candidate;
            choice->is_tied[pin] = false;
        } else if (rank > 0 && rank == best) {
            choice->is_tied[pin] |= !is_same_net(map->signals, choice->best[pin], candidate);
        }
    }
    /* Beside "flash_dq_i" and "flash_dq_o", a plain "data" is the controller's other side. */
    if (best_directed > best) {
        choice->best[pin] = NULL;
        choice->is_tied[pin] = false;
    }
}

struct nor_choice nor_candidates_choose(const struct nor_pin_map *map, struct nor_candidates all,
                                        size_t first, const struct nor_signal *select)
{
    struct nor_choice choice = {.among = {all.list + first, 0}};
    while (first + choice.among.count < all.count &&
           all.list[first + choice.among.count].scope == all.list[first].scope)
        choice.among.count++;

    struct nor_candidate given;
    const struct nor_pin_name *strobe =
        select && read_signal(select, &given) && given.name.pin == NOR_PIN_CE ? &given.name : NULL;
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++) {
        choose_pin(map, &choice, pin, strobe);
        if (!strobe && pin <= NOR_PIN_WE && choice.best[pin] && !choice.is_tied[pin] &&
            !(pin == NOR_PIN_CE && select))
            strobe = &choice.best[pin]->name;
    }
    return choice;
}
