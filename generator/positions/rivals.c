#include "generator/positions/rivals.h"

#include "generator/automata/lookaheads.h"

#define NO_ITEM UINT32_MAX

/* A closure that can be walked upwards. Links count from 1, so that 0 ends a list. */
typedef struct Predictions {
    ItemList items;
    Array(uint32_t) next_parent; /* beside `items` */
    uint32_t *first_parent;      /* by nonterminal: the items that predict it, the earliest last */
} Predictions;

/* Where some lookaheads come from: tokens that the state itself supplies, and kernel items that
 * pass on theirs. */
typedef struct Origins {
    SetId own;
    ItemList kernel;
} Origins;

/* Asks whether two kernel items of a state ever have a lookahead in common. */
typedef struct Pair {
    StateId state;
    ItemId one;
    ItemId other;
} Pair;

struct RivalSearch {
    Heap *heap;
    const Automaton *automaton;
    const ItemTable *table;
    const FirstSets *first;
    Digraph predecessors;
    Predictions here;
    Predictions elsewhere;
    bool *is_climbed; /* by symbol */
    SymbolList climbed;
    Origins marker;
    Origins one;
    Origins other;
    Interner pairs; /* those before `next_pair` have nothing in common */
    InternId next_pair;
};

static const Item *item_at(const RivalSearch *search, ItemId item) {
    return &search->table->items.items[item];
}

static bool is_predicted(const RivalSearch *search, ItemId item) {
    return item_at(search, item)->consumed == 0 && item_at(search, item)->rule != ACCEPT_RULE;
}

/* The closure of a kernel, in which `marked` predicts nothing, as its marker comes first. */
static void predict(RivalSearch *search, Predictions *closure, Kernel kernel, ItemId marked) {
    while (closure->items.count > 0) {
        const Item *item = item_at(search, array_pop(&closure->items));
        if (!item_is_complete(item)) {
            closure->first_parent[item->next] = 0;
        }
    }
    closure->next_parent.count = 0;
    array_append(search->heap, &closure->items, kernel.items, kernel.count);
    for (uint32_t i = 0; i < closure->items.count; i++) {
        const Item *item = item_at(search, closure->items.items[i]);
        uint32_t next_parent = 0;
        if (!item_is_complete(item) && closure->items.items[i] != marked) {
            next_parent = closure->first_parent[item->next];
            closure->first_parent[item->next] = i + 1;
            const ItemList *predictions = item_predictions(search->table, item);
            if (next_parent == 0 && predictions->count > 0) {
                array_append(search->heap, &closure->items, predictions->items, predictions->count);
            }
        }
        array_push(search->heap, &closure->next_parent, next_parent);
    }
}

/* Adds to `origins`, and to the pool's draft, all that can come at the dot of `rest`. */
static void climb_from(RivalSearch *search, ItemId rest, ItemId item, Origins *origins) {
    set_draft_unite(search->automaton->sets, search->first->of_item[rest]);
    if (!search->first->is_nullable_item[rest]) {
        return;
    }
    SymbolId left = item_left(search->table, item);
    if (!is_predicted(search, item)) {
        array_push(search->heap, &origins->kernel, item);
    } else if (!search->is_climbed[left]) {
        search->is_climbed[left] = true;
        array_push(search->heap, &search->climbed, left);
    }
}

/* What can come next once the dot of `item`, in the closure, has moved on to that of `rest`. */
static void find_origins(RivalSearch *search, const Predictions *closure, ItemId item, ItemId rest,
                         Origins *origins) {
    origins->kernel.count = 0;
    climb_from(search, rest, item, origins);
    for (uint32_t i = 0; i < search->climbed.count; i++) {
        for (uint32_t link = closure->first_parent[search->climbed.items[i]]; link != 0;
             link = closure->next_parent.items[link - 1]) {
            ItemId parent = closure->items.items[link - 1];
            climb_from(search, parent + 1, parent, origins);
        }
    }
    while (search->climbed.count > 0) {
        search->is_climbed[array_pop(&search->climbed)] = false;
    }
    origins->own = set_draft_finish(search->automaton->sets);
}

static void find_lookahead_origins(RivalSearch *search, const Predictions *closure, ItemId item,
                                   Origins *origins) {
    find_origins(search, closure, item, item + item_at(search, item)->rest.count, origins);
}

/* All the tokens that they give, on one path to the state or another. */
static SetId all_tokens(RivalSearch *search, StateId state, const Origins *origins) {
    SetId tokens = origins->own;
    for (uint32_t i = 0; i < origins->kernel.count; i++) {
        tokens = set_union(search->automaton->sets, tokens,
                           lookaheads_of_item(search->automaton, state, origins->kernel.items[i]));
    }
    return tokens;
}

/* The tokens that kernel items surely share. If that depends on the path, the pair is queued. */
static SetId meet_items(RivalSearch *search, StateId state, ItemId one, ItemId other) {
    SetId common =
        set_intersection(search->automaton->sets, lookaheads_of_item(search->automaton, state, one),
                         lookaheads_of_item(search->automaton, state, other));
    bool is_one_phrase = item_at(search, one)->consumed == item_at(search, other)->consumed &&
                         item_left(search->table, one) == item_left(search->table, other);
    if (common == EMPTY_SET || is_one_phrase) {
        return common;
    }
    Pair pair = {state, one < other ? one : other, one < other ? other : one};
    intern(search->heap, &search->pairs, &pair, sizeof pair, NULL);
    return EMPTY_SET;
}

/* What a state supplies itself is there on every path, so it meets all that the other side has. */
static SetId meet(RivalSearch *search, StateId state, const Origins *one, const Origins *other) {
    SetPool *sets = search->automaton->sets;
    SetId common = set_intersection(sets, one->own, all_tokens(search, state, other));
    if (common == EMPTY_SET) {
        common = set_intersection(sets, other->own, all_tokens(search, state, one));
    }
    for (uint32_t i = 0; i < one->kernel.count; i++) {
        for (uint32_t j = 0; j < other->kernel.count && common == EMPTY_SET; j++) {
            common = meet_items(search, state, one->kernel.items[i], other->kernel.items[j]);
        }
    }
    return common;
}

static SetId meet_before(RivalSearch *search, Pair pair) {
    FOR_EACH_TARGET (state, &search->predecessors, pair.state) {
        if (is_predicted(search, pair.one - 1) || is_predicted(search, pair.other - 1)) {
            predict(search, &search->elsewhere, automaton_kernel(search->automaton, *state),
                    NO_ITEM);
        }
        find_lookahead_origins(search, &search->elsewhere, pair.one - 1, &search->one);
        find_lookahead_origins(search, &search->elsewhere, pair.other - 1, &search->other);
        SetId common = meet(search, *state, &search->one, &search->other);
        if (common != EMPTY_SET) {
            return common;
        }
    }
    return EMPTY_SET;
}

/* A lookahead that the marker shares with a complete item, or NO_BIT. */
static SymbolId meet_reduction(RivalSearch *search, StateId state, ItemId item) {
    find_lookahead_origins(search, &search->here, item, &search->other);
    SetId common = meet(search, state, &search->marker, &search->other);
    while (common == EMPTY_SET && search->next_pair < interner_count(&search->pairs)) {
        common =
            meet_before(search, *(const Pair *)interner_key(&search->pairs, search->next_pair++));
    }
    if (common != EMPTY_SET) {
        interner_clear(&search->pairs);
        search->next_pair = 0;
    }
    return set_next(search->automaton->sets, common, 0);
}

static ItemId earliest_parent(const RivalSearch *search, ItemId item) {
    uint32_t link = search->here.first_parent[item_left(search->table, item)];
    while (search->here.next_parent.items[link - 1] != 0) {
        link = search->here.next_parent.items[link - 1];
    }
    return search->here.items.items[link - 1];
}

/* The action itself may lie deep in something that both sides begin with, or in a helper. People
 * want the rule where the two ways part. */
static RuleId parting_rule(RivalSearch *search, ItemId marked, ItemId action) {
    predict(search, &search->elsewhere, (Kernel){&marked, 1}, NO_ITEM);
    const uint32_t *is_shared = search->elsewhere.first_parent;
    ItemId item = action;
    while (is_predicted(search, item)) {
        SymbolId left = item_left(search->table, item);
        if (!grammar_symbol_is(search->table->grammar, left, SYMBOL_HELPER) &&
            (!is_shared[left] || left == item_left(search->table, marked))) {
            break;
        }
        item = earliest_parent(search, item);
    }
    return item_at(search, item_at(search, item)->rule == ACCEPT_RULE ? action : item)->rule;
}

static bool derives_itself(RivalSearch *search, ItemId item) {
    if (!is_predicted(search, item)) {
        return false;
    }
    predict(search, &search->elsewhere, (Kernel){&item, 1}, NO_ITEM);
    return search->elsewhere.first_parent[item_left(search->table, item)] != 0;
}

bool rivals_find(RivalSearch *search, StateId state, ItemId item, Rival *rival) {
    /* An item that derives itself has its marker again in the state after the marker, and there
     * that meets all that the item predicts. */
    predict(search, &search->here, automaton_kernel(search->automaton, state),
            derives_itself(search, item) ? NO_ITEM : item);
    find_origins(search, &search->here, item, item, &search->marker);
    SetId lookaheads = all_tokens(search, state, &search->marker);
    for (uint32_t i = 0; i < search->here.items.count; i++) {
        ItemId other = search->here.items.items[i];
        SymbolId token = item_at(search, other)->next;
        if (item_is_complete(item_at(search, other))) {
            token = meet_reduction(search, state, other);
        } else if (other == item || !set_has(search->automaton->sets, lookaheads, token)) {
            token = NO_BIT;
        }
        if (token != NO_BIT) {
            *rival = (Rival){parting_rule(search, item, other), token};
            return true;
        }
    }
    return false;
}

RivalSearch *rivals_new(Heap *heap, const Automaton *automaton, const FirstSets *first) {
    uint32_t symbol_count = automaton->grammar->symbols.count;
    RivalSearch *search = NEW(heap, RivalSearch);
    *search = (RivalSearch){heap, automaton, automaton->table, first,
                            .predecessors = {.heap = heap, .node_count = automaton->states.count}};
    search->here.first_parent = NEW_ARRAY(heap, uint32_t, symbol_count);
    search->elsewhere.first_parent = NEW_ARRAY(heap, uint32_t, symbol_count);
    search->is_climbed = NEW_ARRAY(heap, bool, symbol_count);
    for (StateId state = 0; state < automaton->states.count; state++) {
        FOR_EACH_TRANSITION (transition, automaton, state) {
            digraph_add(&search->predecessors, transition->target, state);
        }
    }
    digraph_index(&search->predecessors);
    return search;
}
