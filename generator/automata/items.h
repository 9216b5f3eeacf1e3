/* Items: a rule, the number of symbols consumed, and the symbols left.
 *
 * The table is a graph in which consuming an item's next symbol leads to its successors, and a
 * nonterminal leads to its starting items. Closure, goto and lookaheads see this graph and not the
 * rules' right sides. A plain rule is a path in it; a rule with bypassed rules unfolded in it is a
 * graph without cycles, whose paths end in variant reductions. */
#ifndef GLR_AUTOMATA_ITEMS_H
#define GLR_AUTOMATA_ITEMS_H

#include "generator/analysis/analysis.h"

typedef uint32_t ItemId;
typedef uint32_t NarrowingId;
typedef Array(ItemId) ItemList;

enum {
    NOT_NARROWED = 0,
    /* For the first item of a left-open rule: whatever predicts it also predicts all that its first
     * child may be there. A closure takes nothing from it. */
    NARROWED_BY_CONTEXT = 1
};

typedef struct Item {
    RuleId rule;
    uint32_t consumed;     /* how far a reduction would pop, so far */
    SymbolId next;         /* the first of `rest`; GLR_NO_SYMBOL if the item is complete */
    Range rest;            /* the symbols left, in `symbols` */
    Range successors;      /* in `successors`: one for a plain item, none for a complete one */
    ReductionId reduction; /* of a complete item */
    NarrowingId narrowing; /* set where priorities let only some rules derive `next` */
} Item;

typedef struct ItemTable {
    Heap *heap;
    const glr_grammar *grammar;
    Array(Item) items;
    SymbolList symbols;
    ItemList successors;
    Array(ItemList) starts;     /* by symbol; those of ACCEPT_SYMBOL are the start state's kernel */
    Array(ItemList) narrowings; /* each stands in for some symbol's `starts` */
    Array(Reduction) variants;  /* variant v is reduction `grammar->rules.count + v` */
    SymbolList variant_precedence; /* for each variant, the token whose precedence it has */
    Array(bool) is_in_variant;     /* by symbol, as SYMBOL_IN_VARIANT; it may be short */
} ItemTable;

/* A table with no items yet. */
ItemTable *items_new(Heap *heap, const glr_grammar *grammar);
/* Adds a rule as written, as consecutive items, and returns the first. The grammar may have gained
 * symbols and rules since the table was made. */
ItemId items_add_rule(ItemTable *table, RuleId rule);
/* The table of all useful rules as written. */
ItemTable *items_of_rules(Heap *heap, const Analysis *analysis);

/* For each item, whether all that is left of it can be empty; and after those the same for each
 * symbol, by its starting items. */
bool *items_find_nullable(Heap *heap, const ItemTable *table);

/* Points `element` at each item of a range in turn. */
#define FOR_EACH_IN(Type, element, array, range)                                                   \
    for (Type *element = (range).count ? (array).items + (range).first : NULL,                     \
              *element##_end = (element) ? (element) + (range).count : NULL;                       \
         (element) != element##_end; (element)++)

static inline bool items_are_narrowed(const ItemTable *table) {
    return table->narrowings.count > NARROWED_BY_CONTEXT + 1;
}

static inline bool item_is_complete(const Item *item) {
    return item->next == GLR_NO_SYMBOL;
}

static inline SymbolId item_left(const ItemTable *table, ItemId item) {
    return table->grammar->rules.items[table->items.items[item].rule].left;
}

/* The token whose precedence a complete item has, or GLR_NO_SYMBOL. */
static inline SymbolId item_precedence_token(const ItemTable *table, ItemId item) {
    ReductionId reduction = table->items.items[item].reduction;
    uint32_t rule_count = table->grammar->rules.count;
    return reduction < rule_count ? table->grammar->rules.items[reduction].precedence_token
                                  : table->variant_precedence.items[reduction - rule_count];
}

/* The starting items that may derive an incomplete item's next symbol; none for a token. */
static inline const ItemList *item_predictions(const ItemTable *table, const Item *item) {
    return item->narrowing <= NARROWED_BY_CONTEXT ? &table->starts.items[item->next]
                                                  : &table->narrowings.items[item->narrowing];
}

#endif
