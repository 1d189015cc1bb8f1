/*
 * Chooses the scope of a recording that holds the chip's pins.
 *
 * The same bus usually shows in several scopes: the bench, the controller and the chip. Two scopes
 * count as one if the recording says that their signals are aliases, and a norsim instance wins,
 * since it is the chip itself. The user must choose between any other two.
 */
#include <stdlib.h>
#include <string.h>

#include "replay/pins/search.h"

enum { MOST_LISTED = 12 };

struct ranking {
    struct nor_pin_map *map;
    bool is_given[NOR_PIN_COUNT];
    bool *holds_given; /* per scope: it has a signal that the user names */
    struct nor_choice top;
    uint32_t tied_scopes[MOST_LISTED]; /* the scopes that share the highest rank */
    size_t n_tied;
    int rank;
    bool is_tied;
};

static void list_scope(const struct nor_pin_map *map, uint32_t scope)
{
    char *path = nor_signals_path(map->signals, scope, NULL);
    if (*path)
        map->complain("  --scope %s", path);
    free(path);
}

static bool find_named_scope(struct nor_pin_map *map, const char *wanted)
{
    const struct nor_signals *signals = map->signals;
    uint32_t found[MOST_LISTED];
    size_t count = 0;
    for (uint32_t scope = 1; scope < signals->n_scopes; scope++) {
        if (!nor_signals_path_ends_in(signals, scope, NULL, wanted))
            continue;
        char *path = nor_signals_path(signals, scope, NULL);
        bool is_whole_path = strcmp(path, wanted) == 0;
        free(path);
        map->scope = scope;
        if (is_whole_path)
            return true;
        if (count < MOST_LISTED)
            found[count++] = scope;
    }
    if (count == 1)
        return true;
    map->complain("%s scope is called '%s'%s", count ? "more than one" : "no", wanted,
                  signals->n_scopes > 1 ? "; the recording has these:" : ", and there are none");
    for (uint32_t i = 0; i < (count ? count : MOST_LISTED) && i + 1 < signals->n_scopes; i++)
        list_scope(map, count ? found[i] : i + 1);
    return false;
}

static void note_given(struct ranking *ranking, const char *text)
{
    const struct nor_signals *signals = ranking->map->signals;
    const char *equals = strchr(text, '=');
    bool is_whole;
    enum nor_pin_id pin = nor_given_pin(text, &is_whole);
    if (pin == NOR_PIN_COUNT || !equals)
        return;
    ranking->is_given[pin] |= is_whole;

    const char *first = equals + 1 + strspn(equals + 1, "!(@");
    const char *after_or = strstr(first, " |");
    size_t length = strcspn(first, "[,&)");
    length = after_or && after_or < first + length ? (size_t)(after_or - first) : length;
    while (length > 0 && first[length - 1] == ' ')
        length--;
    char *name = nor_print_new("%.*s", (int)length, first);
    for (size_t i = 0; i < signals->count; i++)
        ranking->holds_given[signals->list[i].scope] |=
            nor_signals_path_ends_in(signals, signals->list[i].scope, signals->list[i].name, name);
    free(name);
}

static int count_pins(const struct ranking *ranking, const struct nor_choice *choice, int last)
{
    int count = 0;
    for (int pin = 0; pin <= last; pin++)
        count += choice->best[pin] && !ranking->is_given[pin];
    return count;
}

static bool has_same_nets(const struct ranking *ranking, const struct nor_choice *choice)
{
    const struct nor_signal *list = ranking->map->signals->list;
    for (int pin = 0; pin <= NOR_PIN_LAST_REQUIRED; pin++) {
        const struct nor_candidate *one = ranking->top.best[pin], *other = choice->best[pin];
        if (!ranking->is_given[pin] && one && other &&
            !nor_signal_is_alias(&list[one->signal], &list[other->signal]))
            return false;
    }
    return true;
}

static void rank_scope(struct ranking *ranking, const struct nor_choice *choice)
{
    const struct nor_candidate *any = choice->among.list;
    int found = count_pins(ranking, choice, NOR_PIN_LAST_REQUIRED);
    int rank = found ? 4 * found + 2 * ranking->holds_given[any->scope] + any->is_model_port : 0;
    if (rank == 0 || rank < ranking->rank)
        return;
    if (rank > ranking->rank) {
        ranking->rank = rank;
        ranking->n_tied = 0;
        ranking->is_tied = false;
        ranking->top = *choice;
    }
    ranking->is_tied |= !has_same_nets(ranking, choice);
    if (ranking->n_tied < MOST_LISTED)
        ranking->tied_scopes[ranking->n_tied++] = any->scope;
    if (count_pins(ranking, choice, NOR_PIN_COUNT - 1) >
        count_pins(ranking, &ranking->top, NOR_PIN_COUNT - 1))
        ranking->top = *choice;
}

/*
 * A RAM's scope can rank higher than the flash's, which lacks a pin if its data is split. So a CE#
 * that is named as a flash's makes a tie with a best scope whose CE# is not.
 */
static void tie_with_named_flash(struct ranking *ranking, const struct nor_choice *choice)
{
    const struct nor_signal *list = ranking->map->signals->list;
    const struct nor_candidate *chosen = ranking->top.best[NOR_PIN_CE];
    const struct nor_candidate *select = choice->best[NOR_PIN_CE];
    if (ranking->is_tied || ranking->is_given[NOR_PIN_CE] || !chosen || !select ||
        chosen->is_model_port || chosen->name.owner == NOR_OWNER_FLASH ||
        select->name.owner != NOR_OWNER_FLASH ||
        nor_signal_is_alias(&list[chosen->signal], &list[select->signal]))
        return;
    ranking->is_tied = true;
    ranking->n_tied -= ranking->n_tied == MOST_LISTED;
    ranking->tied_scopes[ranking->n_tied++] = select->scope;
}

static bool top_has_strobes(const struct ranking *ranking)
{
    for (int pin = 0; pin <= NOR_PIN_WE; pin++)
        if (!ranking->is_given[pin] && !ranking->top.best[pin])
            return false;
    return true;
}

static void for_each_scope(struct ranking *ranking, struct nor_candidates all,
                           void (*take)(struct ranking *ranking, const struct nor_choice *choice))
{
    for (size_t first = 0; first < all.count;) {
        struct nor_choice choice = nor_candidates_choose(ranking->map, all, first, NULL);
        take(ranking, &choice);
        first += choice.among.count;
    }
}

bool nor_pin_map_choose_scope(struct nor_pin_map *map, struct nor_candidates all,
                              const struct nor_pin_request *request)
{
    if (request->scope)
        return find_named_scope(map, request->scope);

    struct ranking ranking = {.map = map};
    ranking.holds_given = nor_allocate_zeroed(map->signals->n_scopes, sizeof(bool));
    for (size_t i = 0; i < request->n_given; i++)
        note_given(&ranking, request->given[i]);
    for_each_scope(&ranking, all, rank_scope);
    for_each_scope(&ranking, all, tie_with_named_flash);
    free(ranking.holds_given);

    map->scope = ranking.rank ? ranking.top.among.list->scope : NOR_TOP_SCOPE;
    if (!ranking.is_tied || !top_has_strobes(&ranking))
        return true;
    map->complain("more than one scope has the pins; add one of these:");
    for (size_t i = 0; i < ranking.n_tied; i++)
        list_scope(map, ranking.tied_scopes[i]);
    return false;
}
