#include "generator/positions/position_graph.h"

#include "generator/automata/closure.h"
#include "generator/automata/conflicts.h"
#include "generator/positions/dominators.h"

enum {
    ROOT = 0,
    FIRST_ITEM_NODE = 1
};

/* An item counts as reading a token. It has one edge into it, so no edge ever leaves for one. */
typedef enum NodeKind {
    READS_A_TOKEN,
    SHIFT_CONFLICT,
    REDUCTIONS_ONLY, /* a nonterminal that is always empty, or a conflict with no shift */
    NODE_KINDS
} NodeKind;

/* The nodes are the root, the closure's items, the symbols that come next, and the conflicts. */
typedef struct Judge {
    Heap *heap;
    const Automaton *automaton;
    const FirstSets *first;
    Closure closure;
    ConflictWalk conflicts;
    bool has_conflict;
    Digraph graph;
    Array(NodeKind) kinds; /* by node */
    DigraphNode *node_of_item;
    DigraphNode *node_of_symbol; /* ROOT if it has none */
    SymbolList symbols;          /* those that have one */
    Suspicions suspicions;
} Judge;

static const Item *item_at(const Judge *judge, ItemId item) {
    return &judge->automaton->table->items.items[item];
}

static DigraphNode add_node(Judge *judge, NodeKind kind) {
    array_push(judge->heap, &judge->kinds, kind);
    return judge->graph.node_count++;
}

static void add_items(Judge *judge, Kernel kernel) {
    const ItemList *items = &judge->closure.items;
    closure_of(&judge->closure, kernel.items, kernel.count);
    judge->graph = (Digraph){.heap = judge->heap, .node_count = FIRST_ITEM_NODE + items->count};
    judge->kinds.count = 0;
    array_fill_to(judge->heap, &judge->kinds, judge->graph.node_count);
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
            bool reads = judge->first->of_symbol[item->next] != EMPTY_SET;
            judge->node_of_symbol[item->next] =
                add_node(judge, reads ? READS_A_TOKEN : REDUCTIONS_ONLY);
            array_push(judge->heap, &judge->symbols, item->next);
        }
        digraph_add(&judge->graph, node, judge->node_of_symbol[item->next]);
    }
}

static void add_conflict(Judge *judge, const Conflict *conflict) {
    DigraphNode node = add_node(judge, conflict->shifts ? SHIFT_CONFLICT : REDUCTIONS_ONLY);
    if (conflict->shifts) {
        digraph_add(&judge->graph, judge->node_of_symbol[conflict->token], node);
    }
    for (uint32_t i = 0; i < conflict->reductions.count; i++) {
        digraph_add(&judge->graph, judge->node_of_item[conflict->reductions.items[i]], node);
    }
}

/* How far up the edges from under a node leave: for each kind of target, the lowest rank that
 * dominates one. They leave the node's own part if that is below its rank. */
typedef struct Escape {
    Rank to[NODE_KINDS];
} Escape;

static void lower(Rank *rank, Rank other) {
    *rank = other < *rank ? other : *rank;
}

/* By rank. */
static Escape *find_escapes(const Judge *judge, Dominators dominators) {
    const Digraph *graph = &judge->graph;
    Escape *escapes = NEW_ARRAY(judge->heap, Escape, graph->node_count);
    for (DigraphNode node = 0; node < graph->node_count; node++) {
        Rank rank = dominators.rank_of[node];
        escapes[rank] = (Escape){{rank, rank, rank}};
        FOR_EACH_TARGET (target, graph, node) {
            lower(&escapes[rank].to[judge->kinds.items[*target]],
                  dominators.dominator[dominators.rank_of[*target]]);
        }
    }
    for (Rank rank = graph->node_count; rank-- > 1;) {
        for (NodeKind kind = READS_A_TOKEN; kind < NODE_KINDS; kind++) {
            lower(&escapes[dominators.dominator[rank]].to[kind], escapes[rank].to[kind]);
        }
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
        const Rank *to = escapes[rank].to;
        if (to[READS_A_TOKEN] >= rank && to[REDUCTIONS_ONLY] < rank) {
            digraph_add(&judge->suspicions.doubting, item, state);
        } else if (to[READS_A_TOKEN] < rank || to[SHIFT_CONFLICT] < rank) {
            judge->suspicions.forbidding[item] = state;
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
