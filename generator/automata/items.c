#include "generator/automata/items.h"

ItemTable *items_new(Heap *heap, const glr_grammar *grammar) {
    ItemTable *table = NEW(heap, ItemTable);
    table->heap = heap;
    table->grammar = grammar;
    array_fill_to(heap, &table->starts, grammar->symbols.count);
    array_fill_to(heap, &table->narrowings, NARROWED_BY_CONTEXT + 1);
    return table;
}

ItemId items_add_rule(ItemTable *table, RuleId rule) {
    Heap *heap = table->heap;
    const SymbolList *right = &table->grammar->rules.items[rule].right;
    ItemId first = table->items.count;
    for (uint32_t consumed = 0; consumed < right->count; consumed++) {
        array_push(heap, &table->items,
                   (Item){.rule = rule,
                          .consumed = consumed,
                          .next = right->items[consumed],
                          .rest = {table->symbols.count + consumed, right->count - consumed},
                          .successors = {table->successors.count, 1}});
        array_push(heap, &table->successors, table->items.count);
    }
    array_push(
        heap, &table->items,
        (Item){.rule = rule, .consumed = right->count, .next = GLR_NO_SYMBOL, .reduction = rule});
    array_append(heap, &table->symbols, right->items, right->count);
    array_fill_to(heap, &table->starts, table->grammar->symbols.count);
    ItemList *starts = &table->starts.items[item_left(table, first)];
    array_push(heap, starts, first);
    return first;
}

ItemTable *items_of_rules(Heap *heap, const Analysis *analysis) {
    ItemTable *table = items_new(heap, &analysis->grammar);
    for (RuleId rule = 0; rule < analysis->grammar.rules.count; rule++) {
        if (analysis->is_useful_rule[rule]) {
            items_add_rule(table, rule);
        }
    }
    return table;
}

/* An item is nullable once both its next symbol and one of its successors are, and a symbol once
 * one of its starting items is. In `waiting`, symbols are numbered after the items. */
typedef struct NullableSearch {
    Heap *heap;
    const ItemTable *table;
    Digraph waiting; /* from each item and symbol to those that it may make nullable */
    bool *is_nullable;
    bool *has_nullable_successor;
    Array(DigraphNode) fresh;
} NullableSearch;

static Digraph find_waiting(Heap *heap, const ItemTable *table) {
    uint32_t item_count = table->items.count;
    Digraph waiting = {.heap = heap, .node_count = item_count + table->starts.count};
    for (ItemId id = 0; id < item_count; id++) {
        const Item *item = &table->items.items[id];
        if (item->consumed == 0) {
            digraph_add(&waiting, id, item_count + item_left(table, id));
        }
        if (!item_is_complete(item) && !symbol_is_token(table->grammar, item->next)) {
            digraph_add(&waiting, item_count + item->next, id);
            FOR_EACH_IN (const ItemId, successor, table->successors, item->successors) {
                digraph_add(&waiting, *successor, id);
            }
        }
    }
    digraph_index(&waiting);
    return waiting;
}

static void mark_nullable(NullableSearch *search, DigraphNode node) {
    if (!search->is_nullable[node]) {
        search->is_nullable[node] = true;
        array_push(search->heap, &search->fresh, node);
    }
}

static void pass_nullable_on(NullableSearch *search, DigraphNode node) {
    const ItemTable *table = search->table;
    uint32_t item_count = table->items.count;
    FOR_EACH_TARGET (target, &search->waiting, node) {
        if (*target >= item_count) {
            mark_nullable(search, *target);
            continue;
        }
        search->has_nullable_successor[*target] |= node < item_count;
        if (search->has_nullable_successor[*target] &&
            search->is_nullable[item_count + table->items.items[*target].next]) {
            mark_nullable(search, *target);
        }
    }
}

bool *items_find_nullable(Heap *heap, const ItemTable *table) {
    NullableSearch search = {.heap = heap, .table = table, .waiting = find_waiting(heap, table)};
    search.is_nullable = NEW_ARRAY(heap, bool, search.waiting.node_count);
    search.has_nullable_successor = NEW_ARRAY(heap, bool, table->items.count);
    for (ItemId item = 0; item < table->items.count; item++) {
        if (item_is_complete(&table->items.items[item])) {
            mark_nullable(&search, item);
        }
    }
    while (search.fresh.count > 0) {
        pass_nullable_on(&search, array_pop(&search.fresh));
    }
    digraph_release(&search.waiting);
    heap_release(heap, search.has_nullable_successor);
    array_release(heap, &search.fresh);
    return search.is_nullable;
}
