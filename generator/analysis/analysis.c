#include "generator/analysis/analysis.h"

/* From each symbol to the rules that use it, once for each use. */
static Digraph find_uses(Heap *heap, const glr_grammar *grammar) {
    Digraph uses = {.heap = heap, .node_count = grammar->symbols.count};
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        const SymbolList *right = &grammar->rules.items[rule].right;
        for (uint32_t i = 0; i < right->count; i++) {
            digraph_add(&uses, right->items[i], rule);
        }
    }
    digraph_index(&uses);
    return uses;
}

static void mark_symbol(Heap *heap, SymbolId symbol, bool *is_marked, SymbolList *fresh) {
    if (!is_marked[symbol]) {
        is_marked[symbol] = true;
        array_push(heap, fresh, symbol);
    }
}

/* Marks the symbols that derive a string of tokens, or if those are not allowed, the empty one. */
static bool *find_deriving(Heap *heap, const glr_grammar *grammar, const Digraph *uses,
                           bool allows_tokens) {
    bool *derives = NEW_ARRAY(heap, bool, grammar->symbols.count);
    uint32_t *missing = NEW_ARRAY(heap, uint32_t, grammar->rules.count);
    SymbolList fresh = {0};
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        if (allows_tokens && symbol_is_token(grammar, symbol)) {
            mark_symbol(heap, symbol, derives, &fresh);
        }
    }
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        missing[rule] = grammar->rules.items[rule].right.count;
        if (missing[rule] == 0) {
            mark_symbol(heap, grammar->rules.items[rule].left, derives, &fresh);
        }
    }
    while (fresh.count > 0) {
        SymbolId symbol = array_pop(&fresh);
        FOR_EACH_TARGET (rule, uses, symbol) {
            if (--missing[*rule] == 0) {
                mark_symbol(heap, grammar->rules.items[*rule].left, derives, &fresh);
            }
        }
    }
    heap_release(heap, missing);
    array_release(heap, &fresh);
    return derives;
}

static uint32_t count_unmarked(const SymbolList *symbols, const bool *is_marked) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < symbols->count; i++) {
        count += !is_marked[symbols->items[i]];
    }
    return count;
}

/* Useful is what the start symbol reaches through productive rules. */
static void find_useful(Heap *heap, Analysis *analysis) {
    const glr_grammar *grammar = &analysis->grammar;
    SymbolList fresh = {0};
    if (analysis->is_productive[ACCEPT_SYMBOL]) {
        mark_symbol(heap, ACCEPT_SYMBOL, analysis->is_useful_symbol, &fresh);
        mark_symbol(heap, END_SYMBOL, analysis->is_useful_symbol, &fresh);
    }
    while (fresh.count > 0) {
        const RuleList *rules = &grammar->symbols.items[array_pop(&fresh)].rules;
        for (uint32_t i = 0; i < rules->count; i++) {
            const SymbolList *right = &grammar->rules.items[rules->items[i]].right;
            if (count_unmarked(right, analysis->is_productive) > 0) {
                continue;
            }
            analysis->is_useful_rule[rules->items[i]] = true;
            for (uint32_t j = 0; j < right->count; j++) {
                mark_symbol(heap, right->items[j], analysis->is_useful_symbol, &fresh);
            }
        }
    }
    array_release(heap, &fresh);
}

static void find_cycles(Heap *heap, Analysis *analysis) {
    glr_grammar *grammar = &analysis->grammar;
    analysis->units = (Digraph){.heap = heap, .node_count = grammar->symbols.count};
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        uint32_t solid_count = count_unmarked(&rule->right, analysis->is_nullable);
        for (uint32_t i = 0; analysis->is_useful_rule[id] && i < rule->right.count; i++) {
            SymbolId symbol = rule->right.items[i];
            if (solid_count == (analysis->is_nullable[symbol] ? 0 : 1)) {
                digraph_add(&analysis->units, rule->left, symbol);
            }
        }
    }
    digraph_index(&analysis->units);
    analysis->cycles = digraph_components(&analysis->units);
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        if (digraph_is_on_cycle(&analysis->units, &analysis->cycles, symbol)) {
            grammar->symbols.items[symbol].flags |= SYMBOL_CYCLIC;
        }
    }
}

static SymbolList single_symbol(Heap *heap, SymbolId symbol) {
    return (SymbolList){heap_copy(heap, &symbol, 1, sizeof symbol), 1, 1};
}

/* Gives the symbol one more rule, leaving the original's list alone. */
static void list_rule(Heap *heap, Symbol *symbol, RuleId rule) {
    RuleList rules = {0};
    array_append(heap, &rules, symbol->rules.items, symbol->rules.count);
    array_push(heap, &rules, rule);
    symbol->rules = rules;
}

static void copy_grammar(Heap *heap, Analysis *analysis, SymbolId start) {
    const glr_grammar *original = analysis->original;
    glr_grammar *grammar = &analysis->grammar;
    *grammar = *original;
    grammar->heap = heap;
    grammar->start = start;
    grammar->symbols.items = NULL;
    grammar->rules.items = NULL;
    array_release(heap, &grammar->symbols);
    array_release(heap, &grammar->rules);
    array_append(heap, &grammar->symbols, original->symbols.items, original->symbols.count);
    array_append(heap, &grammar->rules, original->rules.items, original->rules.count);
    grammar->rules.items[ACCEPT_RULE].right = single_symbol(heap, start);
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        grammar->rules.items[rule].is_bypassed |= grammar->rules.items[rule].is_written_out;
    }
}

static void add_stand_in(Heap *heap, Analysis *analysis, SymbolId symbol) {
    glr_grammar *grammar = &analysis->grammar;
    SymbolId stand_in = grammar->symbols.count;
    RuleId rule = grammar->rules.count;
    const char *name = grammar->symbols.items[symbol].name;
    array_push(heap, &grammar->symbols,
               (Symbol){.name = name, .flags = SYMBOL_TOKEN | SYMBOL_STAND_IN, .span = NO_SPAN});
    SymbolList right = single_symbol(heap, stand_in);
    array_push(heap, &grammar->rules,
               (Rule){.left = symbol,
                      .right = right,
                      .precedence_token = GLR_NO_SYMBOL,
                      .host = rule,
                      .user = GLR_NO_RULE,
                      .span = NO_SPAN});
    list_rule(heap, &grammar->symbols.items[symbol], rule);
    analysis->partners[symbol] = stand_in;
    analysis->partners[stand_in] = symbol;
    analysis->is_productive[stand_in] = true;
    analysis->is_useful_symbol[stand_in] = analysis->is_useful_symbol[symbol];
    analysis->is_useful_rule[rule] = analysis->is_useful_symbol[symbol];
}

static bool *with_room(Heap *heap, bool *marks, size_t count, size_t room) {
    marks = heap_resize(heap, marks, room, sizeof *marks);
    for (size_t i = count; i < room; i++) {
        marks[i] = false;
    }
    return marks;
}

Analysis *analysis_new(Heap *heap, const glr_grammar *original, SymbolId start,
                       bool with_stand_ins) {
    Analysis *analysis = NEW(heap, Analysis);
    const glr_grammar *grammar = &analysis->grammar;
    analysis->original = original;
    analysis->own_rule_count = original->rules.count;
    copy_grammar(heap, analysis, start);

    size_t count = original->symbols.count;
    size_t added = with_stand_ins ? count : 0;
    Digraph uses = find_uses(heap, grammar);
    analysis->is_nullable =
        with_room(heap, find_deriving(heap, grammar, &uses, false), count, count + added);
    analysis->is_productive =
        with_room(heap, find_deriving(heap, grammar, &uses, true), count, count + added);
    digraph_release(&uses);
    analysis->is_useful_symbol = NEW_ARRAY(heap, bool, count + added);
    analysis->is_useful_rule = NEW_ARRAY(heap, bool, original->rules.count + added);
    find_useful(heap, analysis);

    analysis->partners = NEW_ARRAY(heap, SymbolId, count + added);
    for (SymbolId symbol = 0; symbol < count; symbol++) {
        analysis->partners[symbol] = GLR_NO_SYMBOL;
        if (with_stand_ins && symbol_is_visible_nonterminal(grammar, symbol)) {
            add_stand_in(heap, analysis, symbol);
        }
    }
    find_cycles(heap, analysis);
    return analysis;
}
