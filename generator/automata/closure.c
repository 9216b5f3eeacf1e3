#include "generator/automata/closure.h"

#include <stdlib.h>

static void add_items(Closure *closure, const ItemId *items, uint32_t count) {
    array_reserve(closure->heap, &closure->items, (size_t)closure->items.count + count);
    for (uint32_t i = 0; i < count; i++) {
        if (!closure->has_item.items[items[i]]) {
            closure->has_item.items[items[i]] = true;
            closure->items.items[closure->items.count++] = items[i];
        }
    }
}

/* The mark that says whether the item's predictions are in the closure. */
static bool *prediction_mark(const Closure *closure, const Item *item) {
    return item->narrowing == NOT_NARROWED ? &closure->has_symbol.items[item->next]
                                           : &closure->has_narrowing.items[item->narrowing];
}

void closure_of(Closure *closure, const ItemId *kernel, uint32_t count) {
    const ItemTable *table = closure->table;
    array_fill_to(closure->heap, &closure->has_item, table->items.count);
    array_fill_to(closure->heap, &closure->has_symbol, table->starts.count);
    array_fill_to(closure->heap, &closure->has_narrowing, table->narrowings.count);
    closure->items.count = 0;
    add_items(closure, kernel, count);
    for (uint32_t i = 0; i < closure->items.count; i++) {
        const Item *item = &table->items.items[closure->items.items[i]];
        if (!item_is_complete(item) && item->narrowing != NARROWED_BY_CONTEXT &&
            !*prediction_mark(closure, item)) {
            *prediction_mark(closure, item) = true;
            const ItemList *predictions = item_predictions(table, item);
            add_items(closure, predictions->items, predictions->count);
        }
    }
    for (uint32_t i = 0; i < closure->items.count; i++) {
        const Item *item = &table->items.items[closure->items.items[i]];
        closure->has_item.items[closure->items.items[i]] = false;
        if (!item_is_complete(item)) {
            *prediction_mark(closure, item) = false;
        }
    }
}

/* Lists the moves, and gives each its room in `moved`. */
static void plan_moves(Closure *closure) {
    uint32_t total = 0;
    closure->moves.count = 0;
    for (uint32_t i = 0; i < closure->items.count; i++) {
        const Item *item = &closure->table->items.items[closure->items.items[i]];
        if (item_is_complete(item)) {
            continue;
        }
        uint32_t *number = &closure->move_of_symbol.items[item->next];
        if (*number == 0) {
            array_push(closure->heap, &closure->moves, (Move){.symbol = item->next});
            *number = closure->moves.count;
        }
        closure->moves.items[*number - 1].kernel.count += item->successors.count;
    }
    for (uint32_t i = 0; i < closure->moves.count; i++) {
        Range *kernel = &closure->moves.items[i].kernel;
        uint32_t room = kernel->count;
        *kernel = (Range){total, 0};
        total += room;
    }
    array_fill_to(closure->heap, &closure->moved, total);
}

/* Returns how many distinct items there are. */
static uint32_t sort_distinct(ItemId *items, uint32_t count) {
    uint32_t rising = 1;
    while (rising < count && items[rising - 1] < items[rising]) {
        rising++;
    }
    if (rising >= count) {
        return count;
    }
    qsort(items, count, sizeof *items, compare_ids);
    uint32_t kept = 1;
    for (uint32_t i = 1; i < count; i++) {
        if (items[i] != items[kept - 1]) {
            items[kept++] = items[i];
        }
    }
    return kept;
}

void closure_find_moves(Closure *closure) {
    const ItemTable *table = closure->table;
    array_fill_to(closure->heap, &closure->move_of_symbol, table->starts.count);
    plan_moves(closure);
    for (uint32_t i = 0; i < closure->items.count; i++) {
        const Item *item = &table->items.items[closure->items.items[i]];
        FOR_EACH_IN (const ItemId, successor, table->successors, item->successors) {
            Move *move = &closure->moves.items[closure->move_of_symbol.items[item->next] - 1];
            closure->moved.items[move->kernel.first + move->kernel.count++] = *successor;
        }
    }
    for (uint32_t i = 0; i < closure->moves.count; i++) {
        Move *move = &closure->moves.items[i];
        closure->move_of_symbol.items[move->symbol] = 0;
        move->kernel.count =
            sort_distinct(closure->moved.items + move->kernel.first, move->kernel.count);
    }
}

/* A radix sort, since a state may have a transition on each of a thousand keywords. */
void transitions_sort(Heap *heap, Transition *transitions, uint32_t count) {
    enum {
        FEW = 24,
        DIGIT_BITS = 6,
        DIGITS = 1 << DIGIT_BITS
    };
    if (count < FEW) {
        if (count > 1) {
            qsort(transitions, count, sizeof *transitions, compare_ids);
        }
        return;
    }
    Transition *unsorted = NEW_ARRAY(heap, Transition, count);
    uint64_t highest = 1;
    for (uint32_t shift = 0; highest >> shift > 0; shift += DIGIT_BITS) {
        uint32_t starts[DIGITS + 1] = {0};
        for (uint32_t i = 0; i < count; i++) {
            unsorted[i] = transitions[i];
            highest |= unsorted[i].symbol;
            starts[1 + (unsorted[i].symbol >> shift) % DIGITS]++;
        }
        for (uint32_t digit = 0; digit < DIGITS; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (uint32_t i = 0; i < count; i++) {
            transitions[starts[(unsorted[i].symbol >> shift) % DIGITS]++] = unsorted[i];
        }
    }
    heap_release(heap, unsorted);
}
