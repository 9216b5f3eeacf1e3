/* Finds the tokens that an immediate one may follow. After any other the scanner can read ahead. */
#include "generator/lexer/lexer.h"

typedef struct Marks {
    const glr_tables *tables;
    const bool *is_nullable;
    bool *starts; /* by symbol: it may start with an immediate token */
    bool *precedes;
    bool has_changed;
} Marks;

static void mark(Marks *marks, bool *flag, bool value) {
    marks->has_changed |= value && !*flag;
    *flag |= value;
}

static void visit_rule(Marks *marks, const RuleEntry *rule) {
    bool starts = false;
    bool precedes = marks->precedes[rule->left];
    for (uint32_t i = rule->right.count; i-- > 0;) {
        SymbolId symbol = marks->tables->right_sides.items[rule->right.first + i];
        mark(marks, &marks->precedes[symbol], precedes);
        starts = marks->starts[symbol] || (starts && marks->is_nullable[symbol]);
        precedes = marks->starts[symbol] || (precedes && marks->is_nullable[symbol]);
    }
    mark(marks, &marks->starts[rule->left], starts);
}

void immediates_mark(glr_tables *tables, const bool *is_nullable) {
    Heap *heap = heap_child(tables->heap);
    uint32_t count = tables->symbols.count;
    Marks marks = {tables, is_nullable, NEW_ARRAY(heap, bool, count), NEW_ARRAY(heap, bool, count),
                   false};
    for (SymbolId symbol = 0; symbol < count; symbol++) {
        mark(&marks, &marks.starts[symbol], tables_symbol_is(tables, symbol, SYMBOL_IMMEDIATE));
    }
    while (marks.has_changed) {
        marks.has_changed = false;
        /* Both ways, as rules are mostly written from the top down or from the bottom up. */
        for (RuleId rule = 0; rule < tables->rules.count; rule++) {
            visit_rule(&marks, &tables->rules.items[rule]);
        }
        for (RuleId rule = tables->rules.count; rule-- > 0;) {
            visit_rule(&marks, &tables->rules.items[rule]);
        }
    }
    for (SymbolId symbol = 0; symbol < count; symbol++) {
        tables->symbols.items[symbol].flags |= marks.precedes[symbol] ? SYMBOL_BEFORE_IMMEDIATE : 0;
    }
    heap_free(heap);
}
