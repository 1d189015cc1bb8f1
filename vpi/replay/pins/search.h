/*
 * The search for the signals that are the chip's pins, and what its files share.
 *
 * Signals whose names sound like a pin's become candidates. The scope with the best set of them is
 * chosen, the pins that the user gives are connected, and the candidates of that scope fill the
 * rest. Where two choices are equally good, the search never guesses: it lists the options to add.
 */
#ifndef NOR_REPLAY_PINS_SEARCH_H
#define NOR_REPLAY_PINS_SEARCH_H

#include "replay/memory.h"
#include "replay/pins/pins.h"

/* ---- names.c: what the name of a signal says ---- */

/* Whose signal it is, going by its prefix. A later value is more likely to be the flash's pin. */
enum nor_owner {
    NOR_OWNER_OTHER_CHIP,
    NOR_OWNER_OTHER,
    NOR_OWNER_SHARED_BUS,
    NOR_OWNER_UNNAMED,
    NOR_OWNER_FLASH
};

struct nor_pin_name {
    enum nor_pin_id pin;
    enum nor_owner owner;
    uint32_t prefix;   /* a hash of the words before the pin */
    int number;        /* of a strobe, as in "ce1"; or 0 */
    bool marked_low;   /* "_n", "/", "#"... */
    bool needs_wait;   /* only a P30 or G18 has a pin of this name */
    bool is_ambiguous; /* it is one of the pin's `ambiguous_names` */
    bool is_own_name;  /* the datasheet's name, not a synonym */
    bool is_directed;  /* "_in", "_o"... */
};

/* False if no pin goes by this name. `is_bus` says that the signal has a range or a number. */
bool nor_read_pin_name(const char *name, size_t length, bool is_bus, struct nor_pin_name *read);

/* The length of a name without the digits at its end. */
size_t nor_length_without_number(const char *name);

/* ---- net.c: one vector, or the lines of a scope that share a name, such as A1 and A0 ---- */

struct nor_net {
    const struct nor_signals *signals;
    uint32_t *members;
    size_t count;
    bool is_numbered; /* its lines are called A1 and A0 */
    int32_t top;      /* the index of the most significant bit */
    int32_t bottom;
};

/* The net in the signal's scope that is called by the start of its name. Free its `members`. */
struct nor_net nor_net_of(const struct nor_signals *signals, uint32_t signal, size_t name_length);

/* The wire is open if the net has no such index. */
struct nor_wire nor_net_wire(const struct nor_net *net, int64_t index);

/* The index of the bit that stands so many places above the least significant. */
static inline int64_t nor_net_index(const struct nor_net *net, int64_t place)
{
    return net->top < net->bottom ? net->bottom - place : net->bottom + place;
}

static inline uint32_t nor_net_width(const struct nor_net *net)
{
    return (uint32_t)(net->top < net->bottom ? net->bottom - net->top : net->top - net->bottom) + 1;
}

/* The length of the name without its number, if the signal may be one line of a numbered net. */
size_t nor_net_stem_length(const struct nor_signal *signal);

/* ---- candidates.c: the signals with the names of pins, and the choice among them ---- */

struct nor_candidate {
    struct nor_pin_name name;
    uint32_t scope;
    uint32_t signal; /* the first of its net */
    size_t name_length;
    bool is_model_port; /* its scope is a norsim instance */
};

/* Sorted by scope. */
struct nor_candidates {
    struct nor_candidate *list;
    size_t count;
};

struct nor_choice {
    struct nor_candidates among; /* those of one scope */
    const struct nor_candidate *best[NOR_PIN_COUNT];
    bool is_tied[NOR_PIN_COUNT];
};

/* Beside a latch, the data may be called "ad". The caller frees the list. */
struct nor_candidates nor_candidates_find(const struct nor_pin_map *map, bool has_latch);

/* Chooses within the scope of candidate `first`. `select` is a given CE#, or NULL. */
struct nor_choice nor_candidates_choose(const struct nor_pin_map *map, struct nor_candidates all,
                                        size_t first, const struct nor_signal *select);

/* The candidate's name without its scope or range. Free the result. */
char *nor_candidate_name(const struct nor_pin_map *map, const struct nor_candidate *candidate);

/* ---- given.c: the pins that the user gives, as PIN=SIGNAL ---- */

/* The pin that this text connects, wholly or in part. NOR_PIN_COUNT if it names none. */
enum nor_pin_id nor_given_pin(const char *text, bool *is_whole);

/* Looks for each name in the map's scope, and then anywhere. False after an error message. */
bool nor_given_connect(struct nor_pin_map *map, const char *text);

/* ---- bundle.c: the wires that a text names ---- */

enum { NOR_MOST_WIRES = 64 };

struct nor_bundle {
    const struct nor_pin_map *map;
    const char *option;                    /* for messages: "--pin PIN=SIGNAL" */
    struct nor_wire wires[NOR_MOST_WIRES]; /* from the high bit down */
    size_t count;
};

/* Adds the wires of a list such as "bank,addr[15:0],0". False after an error message. */
bool nor_bundle_gather(struct nor_bundle *bundle, const char *list);

/* Whether any signal goes by this name, which may end in an index. */
bool nor_is_signal_name(const struct nor_pin_map *map, const char *name);

/* The one line that goes by this name. False after an error message, which begins with `option`. */
bool nor_find_line(const struct nor_pin_map *map, const char *option, char *name,
                   struct nor_wire *wire);

/* ---- expression.c ---- */

/* Adds its signals to the map. False after an error message, which begins with `option`. */
bool nor_expression_parse(struct nor_pin_map *map, const char *option, const char *text,
                          struct nor_expression *expression);

bool nor_expression_takes(const struct nor_pin_map *map, const struct nor_expression *expression,
                          const struct nor_wire *wire);

/* ---- sharing.c ---- */

static inline bool nor_wires_share_line(const struct nor_wire *one, const struct nor_wire *other)
{
    return one->kind == NOR_WIRE_SIGNAL && other->kind == NOR_WIRE_SIGNAL &&
           one->signal == other->signal && one->bit == other->bit;
}

/* Whether a signal of this pin also drives a line that no board would tie to it. */
bool nor_pin_shares_wrongly(const struct nor_pin_map *map, enum nor_pin_id pin);

/* The same for every pin. False after an error message. */
bool nor_pin_map_check_sharing(const struct nor_pin_map *map);

/* ---- pins.c ---- */

/* Free the result. */
char *nor_wire_describe(const struct nor_pin_map *map, const struct nor_wire *wire);

/* ---- scope.c ---- */

/* Sets the map's scope to the one with the most pins. False after an error message. */
bool nor_pin_map_choose_scope(struct nor_pin_map *map, struct nor_candidates all,
                              const struct nor_pin_request *request);

#endif
