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
typedef struct GraphBuilder {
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
} GraphBuilder;

static const Item *item_at(const GraphBuilder *builder, ItemId item) {
    return &builder->automaton->table->items.items[item];
}

static DigraphNode add_node(GraphBuilder *builder, NodeKind kind) {
    array_push(builder->heap, &builder->kinds, kind);
    return builder->graph.node_count++;
}

static void add_items(GraphBuilder *builder, Kernel kernel) {
    const ItemList *items = &builder->closure.items;
    closure_of(&builder->closure, kernel.items, kernel.count);
    builder->graph = (Digraph){.heap = builder->heap, .node_count = FIRST_ITEM_NODE + items->count};
    builder->kinds.count = 0;
    array_fill_to(builder->heap, &builder->kinds, builder->graph.node_count);
    for (uint32_t i = 0; i < items->count; i++) {
        ItemId id = items->items[i];
        const Item *item = item_at(builder, id);
        DigraphNode node = builder->node_of_item[id] = FIRST_ITEM_NODE + i;
        SymbolId left = item_left(builder->automaton->table, id);
        digraph_add(&builder->graph, i < kernel.count ? ROOT : builder->node_of_symbol[left], node);
        if (item_is_complete(item)) {
            continue;
        }
        if (builder->node_of_symbol[item->next] == ROOT) {
            bool reads = builder->first->of_symbol[item->next] != EMPTY_SET;
            builder->node_of_symbol[item->next] =
                add_node(builder, reads ? READS_A_TOKEN : REDUCTIONS_ONLY);
            array_push(builder->heap, &builder->symbols, item->next);
        }
        digraph_add(&builder->graph, node, builder->node_of_symbol[item->next]);
    }
}

static void add_conflict(GraphBuilder *builder, const Conflict *conflict) {
    DigraphNode node = add_node(builder, conflict->shifts ? SHIFT_CONFLICT : REDUCTIONS_ONLY);
    if (conflict->shifts) {
        digraph_add(&builder->graph, builder->node_of_symbol[conflict->token], node);
    }
    for (uint32_t i = 0; i < conflict->reductions.count; i++) {
        digraph_add(&builder->graph, builder->node_of_item[conflict->reductions.items[i]], node);
    }
}

/* How far up the edges from under a node leave: for each kind of target, the lowest number that
 * dominates one. They leave the node's own part if that is below its number. */
typedef struct Escape {
    Preorder to[NODE_KINDS];
} Escape;

static void lower(Preorder *number, Preorder other) {
    *number = other < *number ? other : *number;
}

/* By number. */
static Escape *find_escapes(const GraphBuilder *builder, Dominators dominators) {
    const Digraph *graph = &builder->graph;
    Escape *escapes = NEW_ARRAY(builder->heap, Escape, graph->node_count);
    for (DigraphNode node = 0; node < graph->node_count; node++) {
        Preorder number = dominators.number_of[node];
        escapes[number] = (Escape){{number, number, number}};
        FOR_EACH_TARGET (target, graph, node) {
            lower(&escapes[number].to[builder->kinds.items[*target]],
                  dominators.dominator[dominators.number_of[*target]]);
        }
    }
    for (Preorder number = graph->node_count; number-- > 1;) {
        for (NodeKind kind = READS_A_TOKEN; kind < NODE_KINDS; kind++) {
            lower(&escapes[dominators.dominator[number]].to[kind], escapes[number].to[kind]);
        }
    }
    return escapes;
}

static void inspect_items(GraphBuilder *builder, StateId state) {
    Dominators dominators = dominators_find(&builder->graph);
    Escape *escapes = find_escapes(builder, dominators);
    for (uint32_t i = 0; i < builder->closure.items.count; i++) {
        ItemId item = builder->closure.items.items[i];
        Preorder number = dominators.number_of[FIRST_ITEM_NODE + i];
        if (builder->suspicions.forbidding[item] != NO_STATE ||
            item_is_complete(item_at(builder, item))) {
            continue;
        }
        const Preorder *to = escapes[number].to;
        if (to[READS_A_TOKEN] >= number && to[REDUCTIONS_ONLY] < number) {
            digraph_add(&builder->suspicions.doubting, item, state);
        } else if (to[READS_A_TOKEN] < number || to[SHIFT_CONFLICT] < number) {
            builder->suspicions.forbidding[item] = state;
        }
    }
    heap_release(builder->heap, escapes);
    heap_release(builder->heap, dominators.number_of);
    heap_release(builder->heap, dominators.dominator);
}

static void inspect_state(GraphBuilder *builder, StateId state) {
    add_items(builder, automaton_kernel(builder->automaton, state));
    for (; builder->has_conflict && builder->conflicts.conflict.state == state;
         builder->has_conflict = conflicts_next(&builder->conflicts)) {
        add_conflict(builder, &builder->conflicts.conflict);
    }
    digraph_index(&builder->graph);
    inspect_items(builder, state);
    digraph_release(&builder->graph);
    while (builder->symbols.count > 0) {
        builder->node_of_symbol[array_pop(&builder->symbols)] = ROOT;
    }
}

Suspicions position_graphs_inspect(Heap *heap, const Automaton *automaton, const FirstSets *first) {
    uint32_t item_count = automaton->table->items.count;
    GraphBuilder builder = {.heap = heap_child(heap), .automaton = automaton, .first = first};
    builder.closure = (Closure){.heap = builder.heap, .table = automaton->table};
    builder.conflicts = (ConflictWalk){.heap = builder.heap, .automaton = automaton};
    builder.has_conflict = conflicts_next(&builder.conflicts);
    builder.node_of_item = NEW_ARRAY(builder.heap, DigraphNode, item_count);
    builder.node_of_symbol =
        NEW_ARRAY(builder.heap, DigraphNode, automaton->grammar->symbols.count);
    builder.suspicions = (Suspicions){NEW_ARRAY(heap, StateId, item_count),
                                      {.heap = heap, .node_count = item_count}};
    for (ItemId item = 0; item < item_count; item++) {
        builder.suspicions.forbidding[item] = NO_STATE;
    }
    for (StateId state = 0; state < automaton->states.count; state++) {
        inspect_state(&builder, state);
    }
    digraph_index(&builder.suspicions.doubting);
    heap_free(builder.heap);
    return builder.suspicions;
}
