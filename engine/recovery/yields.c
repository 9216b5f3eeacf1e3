/* Knuth's generalisation of Dijkstra's algorithm: a rule is weighed once all its symbols are. */
#include "engine/recovery/yields.h"

enum {
    LONGEST_YIELD = 1 << 20
};

#define NO_USE UINT32_MAX

/* An occurrence of a nonterminal in a right side. */
typedef struct Use {
    RuleId rule;
    uint32_t next;
} Use;

typedef struct Weighing {
    Heap *heap;
    Yields yields;
    uint32_t *unweighed; /* for each rule */
    uint32_t *first_uses;
    Array(Use) uses;
    Agenda rules;
} Weighing;

Cost yields_join(Cost first, Cost second) {
    return (uint64_t)first + second > LONGEST_YIELD ? NO_COST : first + second;
}

static void weigh(Weighing *weighing, RuleId rule) {
    const glr_tables *tables = weighing->yields.tables;
    Range right = tables->rules.items[rule].right;
    Cost length = 0;
    for (uint32_t i = 0; i < right.count; i++) {
        SymbolId symbol = tables->right_sides.items[right.first + i];
        length = yields_join(length, weighing->yields.of[symbol].length);
    }
    if (length != NO_COST) {
        agenda_add(weighing->heap, &weighing->rules, length, rule);
    }
}

static void enter_rule(Weighing *weighing, RuleId rule) {
    const glr_tables *tables = weighing->yields.tables;
    const RuleEntry *entry = &tables->rules.items[rule];
    weighing->yields.next_rules[rule] = weighing->yields.of[entry->left].first_rule;
    weighing->yields.of[entry->left].first_rule = rule;
    for (uint32_t i = 0; i < entry->right.count; i++) {
        SymbolId symbol = tables->right_sides.items[entry->right.first + i];
        if (!tables_symbol_is(tables, symbol, SYMBOL_TOKEN)) {
            array_push(weighing->heap, &weighing->uses, (Use){rule, weighing->first_uses[symbol]});
            weighing->first_uses[symbol] = weighing->uses.count - 1;
            weighing->unweighed[rule]++;
        }
    }
    if (weighing->unweighed[rule] == 0) {
        weigh(weighing, rule);
    }
}

static void settle(Weighing *weighing, RuleId rule, Cost length) {
    SymbolId left = weighing->yields.tables->rules.items[rule].left;
    Yield *yield = &weighing->yields.of[left];
    if (yield->length != NO_COST) {
        return;
    }
    yield->length = length;
    yield->rule = rule;
    for (uint32_t at = weighing->first_uses[left]; at != NO_USE;) {
        Use use = weighing->uses.items[at];
        if (--weighing->unweighed[use.rule] == 0) {
            weigh(weighing, use.rule);
        }
        at = use.next;
    }
}

Yields yields_find(Heap *heap, const glr_tables *tables) {
    Heap *scratch = heap_child(heap);
    Weighing weighing = {.heap = scratch,
                         .yields = {tables, NEW_ARRAY(heap, Yield, tables->symbols.count),
                                    NEW_ARRAY(heap, RuleId, tables->rules.count)},
                         .unweighed = NEW_ARRAY(scratch, uint32_t, tables->rules.count),
                         .first_uses = NEW_ARRAY(scratch, uint32_t, tables->symbols.count)};
    for (SymbolId symbol = 0; symbol < tables->symbols.count; symbol++) {
        Cost length = is_ordinary_token(tables, symbol) ? 1 : NO_COST;
        weighing.yields.of[symbol] = (Yield){length, GLR_NO_RULE, GLR_NO_RULE};
        weighing.first_uses[symbol] = NO_USE;
    }
    for (RuleId rule = tables->rules.count; rule-- > 0;) {
        if (tables->rules.items[rule].left != GLR_NO_SYMBOL) {
            enter_rule(&weighing, rule);
        }
    }
    while (weighing.rules.count > 0) {
        AgendaItem next = agenda_take(&weighing.rules);
        settle(&weighing, next.id, next.cost);
    }
    heap_free(scratch);
    return weighing.yields;
}

void yields_expand(Heap *heap, const Yields *yields, SymbolId symbol, SymbolList *tokens,
                   SymbolList *pending) {
    const glr_tables *tables = yields->tables;
    pending->count = 0;
    array_push(heap, pending, symbol);
    while (pending->count > 0) {
        SymbolId next = array_pop(pending);
        if (tables_symbol_is(tables, next, SYMBOL_TOKEN)) {
            array_push(heap, tokens, next);
        } else if (yields->of[next].length > 0) {
            Range right = tables->rules.items[yields->of[next].rule].right;
            for (uint32_t i = right.count; i-- > 0;) {
                array_push(heap, pending, tables->right_sides.items[right.first + i]);
            }
        }
    }
}
