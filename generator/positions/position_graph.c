#include "generator/positions/position_graph.h"

#include "generator/automata/closure.h"
#include "generator/automata/conflicts.h"
#include "generator/positions/dominators.h"

enum {
    ROOT = 0,
    FIRST_ITEM_NODE = 1
};

/* The nodes are the root, the closure's items, the symbols that come next, and the conflicts. */
typedef struct Judge {
    Heap *heap;
    const Automaton *automaton;
    const FirstSets *first;
    Closure closure;
    ConflictWalk conflicts;
    bool has_conflict;
    Digraph graph;
    DigraphNode *node_of_item;
    DigraphNode *node_of_symbol; /* ROOT if it has none */
    SymbolList symbols;          /* those that have one */
    Suspicions suspicions;
} Judge;

static const Item *item_at(const Judge *judge, ItemId item) {
    return &judge->automaton->table->items.items[item];
}

static void add_items(Judge *judge, Kernel kernel) {
    const ItemList *items = &judge->closure.items;
    closure_of(&judge->closure, kernel.items, kernel.count);
    judge->graph = (Digraph){.heap = judge->heap, .node_count = FIRST_ITEM_NODE + items->count};
    for (uint32_t i = 0; i < items->count; i++) {
        ItemId id = items->items[i];
        const Item *item = item_at(judge, id);
        DigraphNode node = judge->node_of_item[id] = FIRST_ITEM_NODE + i;
        SymbolId left = item_left(judge->automaton->table, id);
        digraph_add(&judge->graph, i < kernel.count ? ROOT : judge->node_of_symbol[left], node);
        if (item_is_complete(item)) {
            continue;
        }
        if (judge->node_of_symbol[item->next] == ROOT) {
            judge->node_of_symbol[item->next] = judge->graph.node_count++;
            array_push(judge->heap, &judge->symbols, item->next);
        }
        digraph_add(&judge->graph, node, judge->node_of_symbol[item->next]);
    }
}

/* A kernel item that reduces on a token is a rival of every way to shift it. */
static void add_conflict(Judge *judge, const Conflict *conflict) {
    DigraphNode node = judge->graph.node_count++;
    DigraphNode shift = judge->node_of_symbol[conflict->token];
    if (conflict->shifts) {
        digraph_add(&judge->graph, shift, node);
    }
    for (uint32_t i = 0; i < conflict->reductions.count; i++) {
        ItemId item = conflict->reductions.items[i];
        digraph_add(&judge->graph, judge->node_of_item[item], node);
        if (conflict->shifts && item_at(judge, item)->consumed > 0) {
            digraph_add(&judge->graph, judge->node_of_item[item], shift);
        }
    }
}

/* How far up the edges from under a node leave: the lowest rank that dominates their targets. */
typedef struct Escape {
    Rank anywhere;
    Rank to_a_token;
} Escape;

static Rank lower(Rank one, Rank other) {
    return one < other ? one : other;
}

static bool reads_a_token(const Judge *judge, DigraphNode node) {
    uint32_t index = node - FIRST_ITEM_NODE - judge->closure.items.count;
    return index < judge->symbols.count &&
           judge->first->of_symbol[judge->symbols.items[index]] != EMPTY_SET;
}

/* By rank. */
static Escape *find_escapes(const Judge *judge, Dominators dominators) {
    const Digraph *graph = &judge->graph;
    Escape *escapes = NEW_ARRAY(judge->heap, Escape, graph->node_count);
    for (DigraphNode node = 0; node < graph->node_count; node++) {
        Rank rank = dominators.rank_of[node];
        Escape escape = {rank, rank};
        FOR_EACH_TARGET (target, graph, node) {
            Rank above = dominators.dominator[dominators.rank_of[*target]];
            escape.anywhere = lower(escape.anywhere, above);
            if (reads_a_token(judge, *target)) {
                escape.to_a_token = lower(escape.to_a_token, above);
            }
        }
        escapes[rank] = escape;
    }
    for (Rank rank = graph->node_count; rank-- > 1;) {
        Escape *above = &escapes[dominators.dominator[rank]];
        above->anywhere = lower(above->anywhere, escapes[rank].anywhere);
        above->to_a_token = lower(above->to_a_token, escapes[rank].to_a_token);
    }
    return escapes;
}

static void judge_items(Judge *judge, StateId state) {
    Dominators dominators = dominators_find(&judge->graph);
    Escape *escapes = find_escapes(judge, dominators);
    for (uint32_t i = 0; i < judge->closure.items.count; i++) {
        ItemId item = judge->closure.items.items[i];
        Rank rank = dominators.rank_of[FIRST_ITEM_NODE + i];
        if (judge->suspicions.forbidding[item] != NO_STATE ||
            item_is_complete(item_at(judge, item))) {
            continue;
        }
        if (escapes[rank].to_a_token < rank) {
            judge->suspicions.forbidding[item] = state;
        } else if (escapes[rank].anywhere < rank) {
            digraph_add(&judge->suspicions.doubting, item, state);
        }
    }
    heap_release(judge->heap, escapes);
    heap_release(judge->heap, dominators.rank_of);
    heap_release(judge->heap, dominators.dominator);
}

static void judge_state(Judge *judge, StateId state) {
    add_items(judge, automaton_kernel(judge->automaton, state));
    for (; judge->has_conflict && judge->conflicts.conflict.state == state;
         judge->has_conflict = conflicts_next(&judge->conflicts)) {
        add_conflict(judge, &judge->conflicts.conflict);
    }
    digraph_index(&judge->graph);
    judge_items(judge, state);
    digraph_release(&judge->graph);
    while (judge->symbols.count > 0) {
        judge->node_of_symbol[array_pop(&judge->symbols)] = ROOT;
    }
}

Suspicions position_graphs_judge(Heap *heap, const Automaton *automaton, const FirstSets *first) {
    uint32_t item_count = automaton->table->items.count;
    Judge judge = {.heap = heap_child(heap), .automaton = automaton, .first = first};
    judge.closure = (Closure){.heap = judge.heap, .table = automaton->table};
    judge.conflicts = (ConflictWalk){.heap = judge.heap, .automaton = automaton};
    judge.has_conflict = conflicts_next(&judge.conflicts);
    judge.node_of_item = NEW_ARRAY(judge.heap, DigraphNode, item_count);
    judge.node_of_symbol = NEW_ARRAY(judge.heap, DigraphNode, automaton->grammar->symbols.count);
    judge.suspicions = (Suspicions){NEW_ARRAY(heap, StateId, item_count),
                                    {.heap = heap, .node_count = item_count}};
    for (ItemId item = 0; item < item_count; item++) {
        judge.suspicions.forbidding[item] = NO_STATE;
    }
    for (StateId state = 0; state < automaton->states.count; state++) {
        judge_state(&judge, state);
    }
    digraph_index(&judge.suspicions.doubting);
    heap_free(judge.heap);
    return judge.suspicions;
}
