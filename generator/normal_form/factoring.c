#include "generator/normal_form/factoring.h"

#include "generator/analysis/digraph.h"
#include "generator/automata/automaton.h"

#include <string.h>

/* A longer shared end stays inside the new auxiliary, which bounds the cost of every string. */
enum {
    LONGEST_TRAILER = 64
};

/* A family's key lists these, member by member. */
typedef struct KeyEntry {
    uint32_t member;
    ItemId item;
    TrailerId trailer;
    uint32_t sibling; /* from 1, the member that is the whole trailer; else 0 */
} KeyEntry;

enum {
    KEY_ENTRY_WORDS = sizeof(KeyEntry) / sizeof(uint32_t)
};

/* ---- FIRST sets ---- */

static SetId only_continuation(const Factoring *factoring) {
    BitWord word = 1U << CONTINUATION;
    return set_of_words(factoring->sets, &word, 1);
}

SetId first_set_before(const Factoring *factoring, SetId first, SetId second) {
    SetPool *sets = factoring->sets;
    if (!set_has(sets, first, CONTINUATION)) {
        return first;
    }
    return set_union(sets, set_difference(sets, first, only_continuation(factoring)), second);
}

SetId first_set_of_trailer(const Factoring *factoring, TrailerId trailer) {
    AuxiliaryString string = factoring_string(factoring, trailer);
    SetId first_set = only_continuation(factoring);
    for (uint32_t i = 0; i < string.count && set_has(factoring->sets, first_set, CONTINUATION);
         i++) {
        first_set = first_set_before(factoring, first_set,
                                     factoring->auxiliaries.items[string.items[i]].first_set);
    }
    return first_set;
}

SetId first_set_of_alternative(const Factoring *factoring, TrailedItem alternative) {
    SetId own = factoring->first.of_item[alternative.item];
    if (!factoring->first.is_nullable_item[alternative.item]) {
        return own;
    }
    return set_union(factoring->sets, own, first_set_of_trailer(factoring, alternative.trailer));
}

/* ---- Families: the auxiliaries of nonterminals that are left-recursive through each other ---- */

static TrailerId trailer_of(Factoring *factoring, const AuxiliaryId *items, uint32_t count) {
    return intern(factoring->heap, &factoring->trailers, items, count * sizeof *items, NULL);
}

static KeyEntry *key_entries(const Factoring *factoring, uint32_t *count) {
    *count = factoring->family.count / KEY_ENTRY_WORDS;
    return (KeyEntry *)factoring->family.items;
}

static void add_key_entry(Factoring *factoring, KeyEntry entry) {
    array_append(factoring->heap, &factoring->family, &entry, KEY_ENTRY_WORDS);
}

/* Siblings still have empty FIRST sets when each member's own is taken, and lend theirs after. */
static void find_first_sets(Factoring *factoring, AuxiliaryId first) {
    uint32_t entry_count = 0;
    const KeyEntry *entries = key_entries(factoring, &entry_count);
    Digraph lenders = {.heap = factoring->heap, .node_count = factoring->auxiliaries.count - first};
    SetId *member_sets = NEW_ARRAY(factoring->heap, SetId, lenders.node_count);
    const TrailedItem *alternatives =
        factoring->alternatives.items + factoring->auxiliaries.items[first].alternatives.first;
    for (uint32_t i = 0; i < entry_count; i++) {
        SetId *first_set = &member_sets[entries[i].member];
        *first_set = set_union(factoring->sets, *first_set,
                               first_set_of_alternative(factoring, alternatives[i]));
        if (entries[i].sibling && factoring->first.is_nullable_item[entries[i].item]) {
            digraph_add(&lenders, entries[i].member, entries[i].sibling - 1);
        }
    }
    if (lenders.edges.count > 0) {
        digraph_index(&lenders);
        digraph_gather(&lenders, factoring->sets, member_sets);
        digraph_release(&lenders);
    }
    for (AuxiliaryId id = first; id < factoring->auxiliaries.count; id++) {
        factoring->auxiliaries.items[id].first_set = member_sets[id - first];
    }
    heap_release(factoring->heap, member_sets);
}

/* The first of the auxiliaries that the key in `family` describes. */
static AuxiliaryId intern_family(Factoring *factoring) {
    Heap *heap = factoring->heap;
    bool added = false;
    InternId id = intern(heap, &factoring->families, factoring->family.items,
                         factoring->family.count * sizeof(uint32_t), &added);
    if (!added) {
        return factoring->firstborn.items[id];
    }
    AuxiliaryId first = factoring->auxiliaries.count;
    array_push(heap, &factoring->firstborn, first);
    uint32_t count = 0;
    const KeyEntry *entries = key_entries(factoring, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (first + entries[i].member == factoring->auxiliaries.count) {
            array_push(heap, &factoring->auxiliaries,
                       (Auxiliary){.alternatives = {factoring->alternatives.count, 0}});
        }
        TrailedItem alternative = {entries[i].item, entries[i].trailer};
        if (entries[i].sibling) {
            AuxiliaryId sibling = first + entries[i].sibling - 1;
            alternative.trailer = trailer_of(factoring, &sibling, 1);
        }
        array_push(heap, &factoring->alternatives, alternative);
        array_last(&factoring->auxiliaries).alternatives.count++;
    }
    find_first_sets(factoring, first);
    return first;
}

/* The end that the trailers of the key share, apart from those that are siblings. */
static AuxiliaryString shared_end(const Factoring *factoring) {
    uint32_t count = 0;
    const KeyEntry *entries = key_entries(factoring, &count);
    AuxiliaryString shared = {NULL, 0};
    for (uint32_t i = 0; i < count; i++) {
        if (entries[i].sibling) {
            continue;
        }
        AuxiliaryString string = factoring_string(factoring, entries[i].trailer);
        if (!shared.items) {
            shared = string;
        }
        uint32_t length = 0;
        while (length < shared.count && length < string.count &&
               shared.items[shared.count - 1 - length] == string.items[string.count - 1 - length]) {
            length++;
        }
        shared = (AuxiliaryString){shared.items + shared.count - length, length};
    }
    return shared.count < LONGEST_TRAILER ? shared : (AuxiliaryString){NULL, 0};
}

/* Moves the shared end from the key's trailers to `string`, after room for one auxiliary. */
static void split_off_shared_end(Factoring *factoring) {
    AuxiliaryString shared = shared_end(factoring);
    factoring->string.count = 0;
    array_push(factoring->heap, &factoring->string, START_AUXILIARY);
    if (shared.count == 0) {
        return;
    }
    array_append(factoring->heap, &factoring->string, shared.items, shared.count);
    uint32_t count = 0;
    KeyEntry *entries = key_entries(factoring, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (!entries[i].sibling) {
            AuxiliaryId own[LONGEST_TRAILER];
            AuxiliaryString string = factoring_string(factoring, entries[i].trailer);
            memcpy(own, string.items, string.count * sizeof *own);
            entries[i].trailer = trailer_of(factoring, own, string.count - shared.count);
        }
    }
}

/* An auxiliary followed by the end that was split off. */
static TrailerId before_shared_end(Factoring *factoring, AuxiliaryId auxiliary) {
    factoring->string.items[0] = auxiliary;
    return trailer_of(factoring, factoring->string.items, factoring->string.count);
}

/* ---- Expanding ---- */

/* The move over the left side of an item that was unfolded in this expansion, else NO_BIT. */
static uint32_t unfolded_by(const Factoring *factoring, ItemId item, uint32_t consumed) {
    SymbolId left = item_left(factoring->table, item);
    return consumed == 0 && left != ACCEPT_SYMBOL ? factoring->move_of_symbol.items[left] : NO_BIT;
}

/* What follows an item, or the one that it came from, if that had `consumed` symbols. */
static KeyEntry entry_of(const Factoring *factoring, uint32_t member, ItemId item,
                         uint32_t consumed) {
    uint32_t move = unfolded_by(factoring, item, consumed);
    if (move != NO_BIT) {
        uint32_t sibling = factoring->place_in_family.items[move];
        return (KeyEntry){member, item, sibling ? NO_TRAILER : factoring->rests.items[move],
                          sibling};
    }
    uint32_t phrase[] = {consumed, item_left(factoring->table, item)};
    InternId id = interner_find(&factoring->phrases, phrase, sizeof phrase);
    return (KeyEntry){member, item, factoring->phrase_trailers.items[id], 0};
}

static KeyEntry entry_of_moved(const Factoring *factoring, uint32_t member, uint32_t index) {
    ItemId item = factoring->closure.moved.items[index];
    return entry_of(factoring, member, item, factoring->table->items.items[item].consumed - 1);
}

/* Left factoring of some moves' symbols, with their left recursion removed. Each Transition holds
 * a symbol and its move. */
static void factor_moves(Factoring *factoring, const Transition *members, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        factoring->place_in_family.items[members[i].target] = i + 1;
    }
    factoring->family.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        Range kernel = factoring->closure.moves.items[members[i].target].kernel;
        for (uint32_t j = 0; j < kernel.count; j++) {
            add_key_entry(factoring, entry_of_moved(factoring, i, kernel.first + j));
        }
    }
    split_off_shared_end(factoring);
    AuxiliaryId first = intern_family(factoring);
    for (uint32_t i = 0; i < count; i++) {
        factoring->place_in_family.items[members[i].target] = 0;
        factoring->rests.items[members[i].target] = before_shared_end(factoring, first + i);
        array_push(factoring->heap, &factoring->productions,
                   (Production){members[i].symbol, 0, factoring->rests.items[members[i].target]});
    }
}

/* An edge leads from each nonterminal's move to those of the nonterminals that begin with it. */
static Digraph graph_of_unfolding(const Factoring *factoring) {
    const Closure *closure = &factoring->closure;
    Digraph graph = {.heap = factoring->heap, .node_count = closure->moves.count};
    for (uint32_t i = 0; i < closure->items.count; i++) {
        const Item *item = &factoring->table->items.items[closure->items.items[i]];
        uint32_t above = unfolded_by(factoring, closure->items.items[i], item->consumed);
        if (above != NO_BIT && !item_is_complete(item) &&
            !symbol_is_token(factoring->table->grammar, item->next)) {
            digraph_add(&graph, factoring->move_of_symbol.items[item->next], above);
        }
    }
    digraph_index(&graph);
    return graph;
}

/* Lazy left factoring: a nonterminal waits until all those above it are unfolded. */
static void factor_nonterminals(Factoring *factoring) {
    Digraph graph = graph_of_unfolding(factoring);
    Components components = digraph_components(&graph);
    Array(Transition) members = {0};
    for (uint32_t i = 0; i < graph.node_count; i++) {
        uint32_t move = components.nodes[i];
        SymbolId symbol = factoring->closure.moves.items[move].symbol;
        if (symbol_is_token(factoring->table->grammar, symbol)) {
            continue;
        }
        array_push(factoring->heap, &members, (Transition){symbol, move});
        if (i + 1 == graph.node_count ||
            components.of_node[components.nodes[i + 1]] != components.of_node[move]) {
            transitions_sort(factoring->heap, members.items, members.count);
            factor_moves(factoring, members.items, members.count);
            members.count = 0;
        }
    }
    array_release(factoring->heap, &members);
    components_release(factoring->heap, &components);
    digraph_release(&graph);
}

static void add_token_productions(Factoring *factoring, uint32_t index, TokenFactoring tokens) {
    Move move = factoring->closure.moves.items[index];
    if (tokens == TOKENS_FACTORED) {
        factor_moves(factoring, &(Transition){move.symbol, index}, 1);
        return;
    }
    for (uint32_t i = 0; i < move.kernel.count; i++) {
        factoring->family.count = 0;
        add_key_entry(factoring, entry_of_moved(factoring, 0, move.kernel.first + i));
        split_off_shared_end(factoring);
        TrailerId rest = before_shared_end(factoring, intern_family(factoring));
        array_push(factoring->heap, &factoring->productions, (Production){move.symbol, 0, rest});
    }
}

/* The items of one phrase were unfolded together, so they have one trailer. */
static void unfold(Factoring *factoring, AuxiliaryId auxiliary) {
    Heap *heap = factoring->heap;
    interner_clear(&factoring->phrases);
    factoring->phrase_trailers.count = 0;
    ItemList core = {0};
    factoring_core(factoring, auxiliary, &core);
    for (uint32_t i = 0; i < core.count; i++) {
        uint32_t phrase[] = {factoring->table->items.items[core.items[i]].consumed,
                             item_left(factoring->table, core.items[i])};
        bool added = false;
        intern(heap, &factoring->phrases, phrase, sizeof phrase, &added);
        if (added) {
            array_push(heap, &factoring->phrase_trailers,
                       factoring_alternative(factoring, auxiliary, i).trailer);
        }
    }
    Closure *closure = &factoring->closure;
    closure_of(closure, core.items, core.count);
    closure_find_moves(closure);
    array_release(heap, &core);
    array_fill_to(heap, &factoring->rests, closure->moves.count);
    array_fill_to(heap, &factoring->place_in_family, closure->moves.count);
    for (uint32_t i = 0; i < closure->moves.count; i++) {
        factoring->move_of_symbol.items[closure->moves.items[i].symbol] = i;
    }
}

void factoring_expand(Factoring *factoring, AuxiliaryId auxiliary, TokenFactoring tokens) {
    const Closure *closure = &factoring->closure;
    factoring->productions.count = 0;
    unfold(factoring, auxiliary);
    factor_nonterminals(factoring);
    for (uint32_t i = 0; i < closure->moves.count; i++) {
        if (symbol_is_token(factoring->table->grammar, closure->moves.items[i].symbol)) {
            add_token_productions(factoring, i, tokens);
        }
    }
    for (uint32_t i = 0; i < closure->items.count; i++) {
        ItemId id = closure->items.items[i];
        const Item *item = &factoring->table->items.items[id];
        if (item_is_complete(item)) {
            TrailerId rest = entry_of(factoring, 0, id, item->consumed).trailer;
            array_push(factoring->heap, &factoring->productions,
                       (Production){GLR_NO_SYMBOL, id, rest});
        }
    }
}

static AuxiliaryId auxiliary_of_items(Factoring *factoring, const ItemId *items, uint32_t count) {
    factoring->family.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        add_key_entry(factoring, (KeyEntry){.item = items[i]});
    }
    return intern_family(factoring);
}

AuxiliaryId factoring_of_item(Factoring *factoring, ItemId item) {
    return auxiliary_of_items(factoring, &item, 1);
}

void factoring_core(const Factoring *factoring, AuxiliaryId auxiliary, ItemList *core) {
    core->count = 0;
    for (uint32_t i = 0; i < factoring_alternative_count(factoring, auxiliary); i++) {
        array_push(factoring->heap, core, factoring_alternative(factoring, auxiliary, i).item);
    }
}

Factoring *factoring_new(Heap *heap, const ItemTable *table, SetPool *sets) {
    Factoring *factoring = NEW(heap, Factoring);
    *factoring = (Factoring){.heap = heap,
                             .table = table,
                             .sets = sets,
                             .first = first_sets(heap, table, sets),
                             .closure = {.heap = heap, .table = table}};
    array_fill_to(heap, &factoring->move_of_symbol, table->grammar->symbols.count);
    trailer_of(factoring, &(AuxiliaryId){0}, 0);
    const ItemList *starts = &table->starts.items[ACCEPT_SYMBOL];
    auxiliary_of_items(factoring, starts->items, starts->count);
    return factoring;
}
