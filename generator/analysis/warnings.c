/* What the analysis has to tell the grammar's author. */
#include "generator/analysis/analysis.h"

enum {
    MOST_WARNINGS = 50, /* of each kind */
    MOST_CYCLE_NAMES = 8
};

static void report_unshown(Reporter *reporter, const char *code, size_t count, const char *what) {
    if (count > MOST_WARNINGS) {
        report(reporter, GLR_WARNING, code, NO_SPAN, "%zu more %s", count - MOST_WARNINGS, what);
    }
}

static void report_useless(const Analysis *analysis, Reporter *reporter) {
    const glr_grammar *grammar = &analysis->grammar;
    /* Whoever picks another start symbol means to leave some of the grammar out. */
    bool should_reach_all = grammar->start == analysis->original->start;
    size_t count = 0;
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        const Symbol *symbol = &grammar->symbols.items[id];
        if (analysis->is_useful_symbol[id] || !symbol_is_visible_nonterminal(grammar, id) ||
            (analysis->is_productive[id] && !should_reach_all) || ++count > MOST_WARNINGS) {
            continue;
        }
        if (analysis->is_productive[id]) {
            report(reporter, GLR_WARNING, "useless", symbol->span,
                   "%s is useless: no sentence of %s uses it", symbol->name,
                   grammar->symbols.items[grammar->start].name);
        } else {
            report(reporter, GLR_WARNING, "useless", symbol->span,
                   "%s is useless: it derives no string of tokens", symbol->name);
        }
    }
    report_unshown(reporter, "useless", count, "nonterminals are useless");
}

/* A shortest cycle through `origin`, backwards. `parents` is zero throughout its component. */
static SymbolList find_cycle(Heap *heap, const Analysis *analysis, SymbolId origin,
                             SymbolId *parents) {
    const uint32_t *components = analysis->cycles.of_node;
    SymbolList symbols = {0};
    array_push(heap, &symbols, origin);
    for (uint32_t i = 0; parents[origin] == 0; i++) {
        FOR_EACH_TARGET (target, &analysis->units, symbols.items[i]) {
            if (components[*target] == components[origin] && parents[*target] == 0) {
                parents[*target] = symbols.items[i];
                array_push(heap, &symbols, *target);
            }
        }
    }
    symbols.count = 0;
    for (SymbolId symbol = parents[origin]; symbol != origin; symbol = parents[symbol]) {
        if (symbol_is_visible_nonterminal(&analysis->grammar, symbol)) {
            array_push(heap, &symbols, symbol);
        }
    }
    return symbols;
}

static void report_cycle(const Analysis *analysis, Reporter *reporter, SymbolId origin,
                         SymbolId *parents) {
    const Symbol *symbols = analysis->grammar.symbols.items;
    SymbolList cycle = find_cycle(reporter->heap, analysis, origin, parents);
    Text path = {.heap = reporter->heap};
    for (uint32_t shown = 0; cycle.count > 0 && shown < MOST_CYCLE_NAMES; shown++) {
        text_format(&path, "%s%s", shown ? ", " : " through ", symbols[array_pop(&cycle)].name);
    }
    if (cycle.count > 0) {
        text_format(&path, " and %u more", cycle.count);
    }
    report(reporter, GLR_WARNING, "cycle", symbols[origin].span,
           "%s derives itself%s, so some inputs have infinitely many trees", symbols[origin].name,
           text_string(&path));
}

/* A cycle of helpers alone is a repetition of something that can be empty. */
static void report_empty_repetition(const glr_grammar *grammar, Reporter *reporter,
                                    SymbolId helper) {
    const Rule *rules = grammar->rules.items;
    const Rule *host = &rules[rules[grammar->symbols.items[helper].rules.items[0]].host];
    report(reporter, GLR_WARNING, "cycle", host->span,
           "this rule of %s repeats something that can be empty, so some inputs have infinitely "
           "many trees",
           grammar->symbols.items[host->left].name);
}

/* One warning for each component, at a visible symbol if it has one. */
static void report_cycles(const Analysis *analysis, Reporter *reporter) {
    const glr_grammar *grammar = &analysis->grammar;
    bool *is_reported = NEW_ARRAY(reporter->heap, bool, grammar->symbols.count);
    SymbolId *parents = NEW_ARRAY(reporter->heap, SymbolId, grammar->symbols.count);
    const uint32_t kinds[] = {SYMBOL_CYCLIC, SYMBOL_CYCLIC | SYMBOL_HELPER};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        for (SymbolId id = 0; id < grammar->symbols.count; id++) {
            uint32_t kind = grammar->symbols.items[id].flags & (SYMBOL_CYCLIC | SYMBOL_HELPER);
            if (kind != kinds[i] || is_reported[analysis->cycles.of_node[id]]) {
                continue;
            }
            is_reported[analysis->cycles.of_node[id]] = true;
            if (++count > MOST_WARNINGS) {
                continue;
            }
            if (kind & SYMBOL_HELPER) {
                report_empty_repetition(grammar, reporter, id);
            } else {
                report_cycle(analysis, reporter, id, parents);
            }
        }
    }
    report_unshown(reporter, "cycle", count, "cycles give some inputs infinitely many trees");
}

void analysis_report(const Analysis *analysis, Reporter *reporter) {
    const Symbol *start = &analysis->grammar.symbols.items[analysis->grammar.start];
    if (!analysis->is_productive[analysis->grammar.start]) {
        report(reporter, GLR_ERROR, "empty-language", start->span,
               "the start symbol %s derives no string of tokens: each of its rules needs a "
               "nonterminal that never ends",
               start->name);
        return;
    }
    report_useless(analysis, reporter);
    report_cycles(analysis, reporter);
}
