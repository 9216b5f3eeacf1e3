/* Keeping out of each closure the rules that cannot lie on the left edge of what it predicts. */
#include "generator/priority/priorities.h"

typedef struct Narrower {
    Heap *heap;
    const Priorities *priorities;
    ItemTable *table;
    Interner lists; /* numbered as the narrowings are, from `first_list` */
    NarrowingId first_list;
    bool *is_narrowed; /* by symbol */
    ItemList admitted;
    ItemList refused; /* as a child, but not yet further down the edge */
} Narrower;

static RuleId rule_of(const Narrower *narrower, ItemId item) {
    return narrower->table->items.items[item].rule;
}

static bool is_kept_off_edge(const Priorities *priorities, RuleId parent, uint32_t position,
                             RuleId rule) {
    const RulePriority *outer = &priorities->tables.rules.items[parent];
    const RulePriority *inner = &priorities->tables.rules.items[rule];
    return (outer->roles & ROLE_RIGHT_OPEN) && position == outer->length - 1 &&
           (inner->roles & ROLE_LOSES_AS_LEFT) && inner->left == outer->left &&
           !priority_allows_on_left_edge(&priorities->relation, parent, rule);
}

/* Admits the refused rules that may be the first child of an admitted left-open one. */
static void admit_first_children(Narrower *narrower) {
    ItemList *refused = &narrower->refused;
    for (uint32_t i = 0; i < narrower->admitted.count && refused->count > 0; i++) {
        RuleId parent = rule_of(narrower, narrower->admitted.items[i]);
        if (!priorities_rule_is(narrower->priorities, parent, ROLE_LEFT_OPEN)) {
            continue;
        }
        uint32_t kept = 0;
        for (uint32_t j = 0; j < refused->count; j++) {
            ItemId start = refused->items[j];
            if (priorities_allow_child(narrower->priorities, parent, 0, rule_of(narrower, start))) {
                array_push(narrower->heap, &narrower->admitted, start);
            } else {
                refused->items[kept++] = start;
            }
        }
        refused->count = kept;
    }
}

static void narrow_item(Narrower *narrower, Item *item, uint32_t position) {
    ItemTable *table = narrower->table;
    const ItemList *starts = &table->starts.items[item->next];
    ItemList *admitted = &narrower->admitted;
    admitted->count = narrower->refused.count = 0;
    for (uint32_t i = 0; i < starts->count; i++) {
        RuleId rule = rule_of(narrower, starts->items[i]);
        if (!is_kept_off_edge(narrower->priorities, item->rule, position, rule)) {
            ItemList *list =
                priorities_allow_child(narrower->priorities, item->rule, position, rule)
                    ? admitted
                    : &narrower->refused;
            array_push(narrower->heap, list, starts->items[i]);
        }
    }
    admit_first_children(narrower);
    if (admitted->count == starts->count) {
        return;
    }
    bool added = false;
    item->narrowing =
        narrower->first_list + intern(narrower->heap, &narrower->lists, admitted->items,
                                      admitted->count * sizeof(ItemId), &added);
    narrower->is_narrowed[item->next] = true;
    if (added) {
        array_append(table->heap, &table->narrowings, NULL, 1);
        array_append(table->heap, &array_last(&table->narrowings), admitted->items,
                     admitted->count);
    }
}

static bool is_first_operand(const Priorities *priorities, const Item *item) {
    return item->consumed == 0 && priorities_rule_is(priorities, item->rule, ROLE_LEFT_OPEN) &&
           item->next == priorities->tables.rules.items[item->rule].left;
}

static bool may_object(const Priorities *priorities, const Item *item) {
    const RulePriority *rule = &priorities->tables.rules.items[item->rule];
    return (rule->roles & ROLE_BANS) ||
           ((rule->roles & ROLE_RIGHT_OPEN) && rule->level != 0 && item->rest.count == 1);
}

void priorities_narrow(const Priorities *priorities, ItemTable *table) {
    Narrower narrower = {.heap = heap_child(priorities->heap),
                         .priorities = priorities,
                         .table = table,
                         .first_list = table->narrowings.count};
    narrower.is_narrowed = NEW_ARRAY(narrower.heap, bool, table->starts.count);
    for (ItemId id = 0; id < table->items.count; id++) {
        Item *item = &table->items.items[id];
        if (item_is_complete(item) || is_first_operand(priorities, item) ||
            !may_object(priorities, item)) {
            continue;
        }
        uint32_t position = priorities_position_of(priorities, table, item);
        if (position != NO_POSITION) {
            narrow_item(&narrower, item, position);
        }
    }
    for (ItemId id = 0; id < table->items.count; id++) {
        Item *item = &table->items.items[id];
        if (is_first_operand(priorities, item) && narrower.is_narrowed[item->next]) {
            item->narrowing = NARROWED_BY_CONTEXT;
        }
    }
    heap_free(narrower.heap);
}
