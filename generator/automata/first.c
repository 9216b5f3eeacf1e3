#include "generator/automata/first.h"

/* The nodes are the items, then the symbols, then the narrowings. */
typedef struct Beginnings {
    const ItemTable *table;
    const bool *is_nullable_symbol;
    Digraph graph; /* from each node to those whose first tokens it has */
} Beginnings;

static void add_past_next(Beginnings *beginnings, DigraphNode node, const Item *item) {
    if (beginnings->is_nullable_symbol[item->next]) {
        FOR_EACH_IN (const ItemId, successor, beginnings->table->successors, item->successors) {
            digraph_add(&beginnings->graph, node, *successor);
        }
    }
}

static void add_predictions(Beginnings *beginnings, DigraphNode node, const ItemList *items) {
    for (uint32_t i = 0; i < items->count; i++) {
        const Item *item = &beginnings->table->items.items[items->items[i]];
        if (item->narrowing == NARROWED_BY_CONTEXT) {
            add_past_next(beginnings, node, item);
        } else {
            digraph_add(&beginnings->graph, node, items->items[i]);
        }
    }
}

static Digraph find_beginnings(Heap *heap, const ItemTable *table, const bool *is_nullable) {
    DigraphNode first_symbol = table->items.count;
    DigraphNode first_narrowing = first_symbol + table->starts.count;
    Beginnings beginnings = {
        table,
        is_nullable + first_symbol,
        {.heap = heap, .node_count = first_narrowing + table->narrowings.count}};
    for (ItemId id = 0; id < table->items.count; id++) {
        const Item *item = &table->items.items[id];
        if (!item_is_complete(item)) {
            digraph_add(&beginnings.graph, id,
                        item->narrowing <= NARROWED_BY_CONTEXT ? first_symbol + item->next
                                                               : first_narrowing + item->narrowing);
            add_past_next(&beginnings, id, item);
        }
    }
    for (SymbolId symbol = 0; symbol < table->starts.count; symbol++) {
        add_predictions(&beginnings, first_symbol + symbol, &table->starts.items[symbol]);
    }
    for (NarrowingId id = 0; id < table->narrowings.count; id++) {
        add_predictions(&beginnings, first_narrowing + id, &table->narrowings.items[id]);
    }
    digraph_index(&beginnings.graph);
    return beginnings.graph;
}

FirstSets first_sets(Heap *heap, const ItemTable *table, SetPool *pool) {
    FirstSets first = {.is_nullable_item = items_find_nullable(heap, table)};
    Digraph graph = find_beginnings(heap, table, first.is_nullable_item);
    first.of_item = NEW_ARRAY(heap, SetId, graph.node_count);
    first.of_symbol = first.of_item + table->items.count;
    for (SymbolId symbol = 0; symbol < table->starts.count; symbol++) {
        if (symbol_is_token(table->grammar, symbol)) {
            set_draft_add(pool, symbol);
            first.of_symbol[symbol] = set_draft_finish(pool);
        }
    }
    digraph_gather(&graph, pool, first.of_item);
    digraph_release(&graph);
    return first;
}
