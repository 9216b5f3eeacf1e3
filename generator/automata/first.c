#include "generator/automata/first.h"

static void add_edges_to(Digraph *graph, DigraphNode node, const ItemList *items) {
    for (uint32_t i = 0; i < items->count; i++) {
        digraph_add(graph, node, items->items[i]);
    }
}

/* The nodes are the items, then the symbols, then the narrowings. */
static Digraph find_beginnings(Heap *heap, const ItemTable *table, const bool *is_nullable) {
    DigraphNode first_symbol = table->items.count;
    DigraphNode first_narrowing = first_symbol + table->starts.count;
    Digraph graph = {.heap = heap, .node_count = first_narrowing + table->narrowings.count};
    for (ItemId id = 0; id < table->items.count; id++) {
        const Item *item = &table->items.items[id];
        if (item_is_complete(item)) {
            continue;
        }
        digraph_add(&graph, id,
                    item->narrowing == NOT_NARROWED ? first_symbol + item->next
                                                    : first_narrowing + item->narrowing);
        if (is_nullable[first_symbol + item->next]) {
            FOR_EACH_IN (const ItemId, successor, table->successors, item->successors) {
                digraph_add(&graph, id, *successor);
            }
        }
    }
    for (SymbolId symbol = 0; symbol < table->starts.count; symbol++) {
        add_edges_to(&graph, first_symbol + symbol, &table->starts.items[symbol]);
    }
    for (NarrowingId narrowing = 0; narrowing < table->narrowings.count; narrowing++) {
        add_edges_to(&graph, first_narrowing + narrowing, &table->narrowings.items[narrowing]);
    }
    digraph_index(&graph);
    return graph;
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
