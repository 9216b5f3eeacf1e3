#include "disambig/search/approximation.h"

#include "disambig/search/parser_pair.h"
#include "engine/base/interner.h"

typedef struct Pair {
    StateId tops[2];
    SetId lookaheads; /* that the reductions since the last token allow */
    StateId shifter;  /* the top that has chosen to shift, or NO_STATE */
} Pair;

typedef struct Approximation {
    Heap *heap;
    const AutomatonIndex *index;
    Budget *budget;
    Interner pairs;
    /* By pair: the fewest symbols that both have shifted since either last reduced. A handle that
     * lies within them is a phrase that they read alike. */
    Array(uint32_t) shared;
    Array(InternId) pending;
    Interner reductions;    /* a state and an item */
    Array(StateList) gotos; /* by those */
    bool *is_listed;        /* by state */
    bool have_met;
} Approximation;

static void add(Approximation *test, StateId one, StateId other, SetId lookaheads, uint32_t shared,
                bool other_shifts) {
    Pair pair = {{one < other ? one : other, one < other ? other : one},
                 lookaheads,
                 other_shifts ? other : NO_STATE};
    bool is_new = false;
    InternId id = intern(test->heap, &test->pairs, &pair, sizeof pair, &is_new);
    array_fill_to(test->heap, &test->shared, id + 1);
    if (is_new || shared < test->shared.items[id]) {
        test->shared.items[id] = shared;
        array_push(test->heap, &test->pending, id);
    }
    test->have_met |= one == other && shared == 0;
    budget_spend(test->budget, 1);
}

static void include(Approximation *test, StateList *states, StateId state) {
    if (state != NO_STATE && !test->is_listed[state]) {
        test->is_listed[state] = true;
        array_push(test->heap, states, state);
    }
}

/* The states that lie one beneath these, or if `symbol` is one, that it leads to from them. */
static StateList step(Approximation *test, StateList from, SymbolId symbol) {
    const Digraph *predecessors = &test->index->predecessors;
    StateList to = {0};
    for (uint32_t i = 0; i < from.count; i++) {
        if (symbol != GLR_NO_SYMBOL) {
            include(test, &to, index_target(test->index, from.items[i], symbol));
            continue;
        }
        FOR_EACH_TARGET (below, predecessors, from.items[i]) {
            include(test, &to, *below);
        }
    }
    for (uint32_t i = 0; i < to.count; i++) {
        test->is_listed[to.items[i]] = false;
    }
    budget_spend(test->budget, from.count / 8);
    array_release(test->heap, &from);
    return to;
}

/* Where an action can lead, whatever lies beneath `top`. */
static StateList gotos_of(Approximation *test, StateId top, ItemId item) {
    const ItemTable *table = test->index->table;
    bool is_new = false;
    InternId id = intern(test->heap, &test->reductions, (uint32_t[]){top, item},
                         2 * sizeof(uint32_t), &is_new);
    if (is_new) {
        StateList states = {0};
        array_push(test->heap, &states, top);
        for (uint32_t i = 0; i < table->items.items[item].consumed; i++) {
            states = step(test, states, GLR_NO_SYMBOL);
        }
        states = step(test, states, item_left(table, item));
        array_push(test->heap, &test->gotos, states);
    }
    return test->gotos.items[id];
}

static void add_all(Approximation *test, StateList ones, StateList others, SetId lookaheads,
                    bool others_shift) {
    for (uint32_t i = 0; lookaheads != EMPTY_SET && i < ones.count && test->budget->steps > 0;
         i++) {
        for (uint32_t j = 0; j < others.count; j++) {
            add(test, ones.items[i], others.items[j], lookaheads, 0, others_shift);
        }
    }
}

static bool are_one_reduction(const ItemTable *table, ItemId one, ItemId other) {
    return one == other || (item_left(table, one) == item_left(table, other) &&
                            table->items.items[one].consumed == table->items.items[other].consumed);
}

/* One parser reduces: with the other, or alone where the other does something else. */
static void reduce(Approximation *test, Pair pair, uint32_t shared, size_t side) {
    const AutomatonIndex *index = test->index;
    StateId top = pair.tops[side];
    StateId other = pair.tops[1 - side];
    Range own_reduces = top == pair.shifter ? (Range){0, 0} : index_reduces(index, top);
    Range other_reduces = other == pair.shifter ? (Range){0, 0} : index_reduces(index, other);
    FOR_EACH_IN (const Reduce, action, index->automaton->reduces, own_reduces) {
        SetId allowed = set_intersection(index->sets, pair.lookaheads, action->lookaheads);
        SetId disputed = EMPTY_SET;
        if (allowed == EMPTY_SET) {
            continue;
        }
        FOR_EACH_IN (const Reduce, rival, index->automaton->reduces, other_reduces) {
            SetId both = set_intersection(index->sets, allowed, rival->lookaheads);
            if (!are_one_reduction(index->table, action->item, rival->item)) {
                disputed = set_union(index->sets, disputed, both);
            } else if (side == 0 && both != EMPTY_SET &&
                       index->table->items.items[action->item].consumed > shared) {
                StateList ones = gotos_of(test, top, action->item);
                add_all(test, ones, gotos_of(test, other, rival->item), both, false);
            }
        }
        StateList gotos = gotos_of(test, top, action->item);
        add_all(test, gotos, (StateList){&other, 1, 1}, disputed, false);
        add_all(test, gotos, (StateList){&other, 1, 1},
                set_intersection(index->sets, allowed, index->states[other].shiftable), true);
    }
}

static void shift(Approximation *test, Pair pair, uint32_t shared) {
    const AutomatonIndex *index = test->index;
    if (pair.tops[0] == index->accepted || pair.tops[1] == index->accepted) {
        return;
    }
    Range transitions = index->automaton->states.items[pair.tops[0]].transitions;
    FOR_EACH_IN (const Transition, move, index->automaton->transitions, transitions) {
        StateId other = index_target(index, pair.tops[1], move->symbol);
        if (other == NO_STATE) {
            continue;
        }
        if (set_intersection(index->sets, pair.lookaheads, index->first.of_symbol[move->symbol]) !=
            EMPTY_SET) {
            add(test, move->target, other, index->all_tokens, shared + 1, false);
        }
        if (pair.shifter == NO_STATE && index->automaton->is_nullable_symbol[move->symbol]) {
            add(test, move->target, other, pair.lookaheads, shared + 1, false);
        }
    }
}

static void start(Approximation *test, const Conflict *conflict) {
    StateId top = conflict->state;
    SetId token = index_token_set(test->index, conflict->token);
    for (uint32_t i = 0; i < conflict->reductions.count; i++) {
        StateList ones = gotos_of(test, top, conflict->reductions.items[i]);
        if (conflict->shifts) {
            add_all(test, ones, (StateList){&top, 1, 1}, token, true);
        }
        for (uint32_t j = 0; j < i; j++) {
            add_all(test, ones, gotos_of(test, top, conflict->reductions.items[j]), token, false);
        }
    }
}

LookaheadResult approximation_try(Heap *heap, const AutomatonIndex *index, const Conflict *conflict,
                                  Budget *budget) {
    Approximation test = {.heap = heap_child(heap), .index = index, .budget = budget};
    test.is_listed = NEW_ARRAY(test.heap, bool, index->accepted + 1);
    start(&test, conflict);
    for (uint32_t next = 0; next < test.pending.count && !test.have_met && budget->steps > 0;
         next++) {
        InternId id = test.pending.items[next];
        Pair pair = *(const Pair *)interner_key(&test.pairs, id);
        uint32_t shared = test.shared.items[id];
        shift(&test, pair, shared);
        reduce(&test, pair, shared, 0);
        reduce(&test, pair, shared, 1);
    }
    heap_free(test.heap);
    return test.have_met       ? LOOKAHEAD_FAILS
           : budget->steps > 0 ? LOOKAHEAD_SETTLES
                               : LOOKAHEAD_UNKNOWN;
}
