/* What is left to the priority filter. A narrowed item gets rules that it did not predict where
 * another item of its state predicts them, since the goto does not tell them apart. */
#include "generator/automata/closure.h"
#include "generator/priority/priorities.h"

typedef struct Inspection {
    Priorities *priorities;
    Closure closure;
    uint32_t *begun;    /* by symbol: how many of its starting items the closure has */
    bool *is_predicted; /* by item */
} Inspection;

static void mark_items(bool *marks, const ItemList *items, bool mark) {
    for (uint32_t i = 0; i < items->count; i++) {
        marks[items->items[i]] = mark;
    }
}

static void note_intruders(Inspection *inspection, const Item *narrowed) {
    const ItemTable *table = inspection->closure.table;
    const ItemList *items = &inspection->closure.items;
    const ItemList *predictions = item_predictions(table, narrowed);
    if (predictions->count == inspection->begun[narrowed->next]) {
        return;
    }
    mark_items(inspection->is_predicted, predictions, true);
    for (const ItemId *id = items->items; id != items->items + items->count; id++) {
        const Item *item = &table->items.items[*id];
        if (item->consumed == 0 && item_left(table, *id) == narrowed->next &&
            !inspection->is_predicted[*id]) {
            inspection->priorities->unenforced[item->rule] |= NARROWED_ROLES;
        }
    }
    mark_items(inspection->is_predicted, predictions, false);
}

static void inspect_closure(Inspection *inspection) {
    const ItemTable *table = inspection->closure.table;
    const ItemList *items = &inspection->closure.items;
    const ItemId *end = items->items + items->count;
    for (const ItemId *id = items->items; id != end; id++) {
        inspection->begun[item_left(table, *id)] += table->items.items[*id].consumed == 0;
    }
    for (const ItemId *id = items->items; id != end; id++) {
        const Item *item = &table->items.items[*id];
        if (item->narrowing > NARROWED_BY_CONTEXT) {
            note_intruders(inspection, item);
        }
    }
    for (const ItemId *id = items->items; id != end; id++) {
        inspection->begun[item_left(table, *id)] = 0;
    }
}

static void inspect_states(Priorities *priorities, const Automaton *automaton) {
    const ItemTable *table = automaton->table;
    Heap *heap = heap_child(priorities->heap);
    Inspection inspection = {.priorities = priorities,
                             .closure = {.heap = heap, .table = table},
                             .begun = NEW_ARRAY(heap, uint32_t, table->starts.count),
                             .is_predicted = NEW_ARRAY(heap, bool, table->items.count)};
    for (StateId state = 0; state < automaton->states.count; state++) {
        Kernel kernel = automaton_kernel(automaton, state);
        closure_of(&inspection.closure, kernel.items, kernel.count);
        inspect_closure(&inspection);
    }
    heap_free(heap);
}

void priorities_find_unenforced(Priorities *priorities, Automaton *automaton) {
    const uint32_t watched = LIMITED_ROLES | NARROWED_ROLES;
    /* Positions in an unfolded rule are known only in part. */
    bool is_unfolded = automaton->table->variants.count > 0;
    if (items_are_narrowed(automaton->table)) {
        inspect_states(priorities, automaton);
    }
    for (RuleId id = 0; id < priorities->tables.rules.count; id++) {
        RulePriority *rule = &priorities->tables.rules.items[id];
        rule->roles &= is_unfolded ? UINT32_MAX : ~watched | priorities->unenforced[id];
        if ((rule->roles & watched) || priorities->tables.operands.count > 0) {
            automaton->unenforced = &priorities->tables;
        }
    }
}
