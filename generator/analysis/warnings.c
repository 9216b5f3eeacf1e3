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

/* An argument with no rules switches alternatives off, so a rule with parameters needs only one
 * useful instance. An imported file may hold more than is needed. */
static bool is_excused(const Analysis *analysis, SymbolId id) {
    const glr_grammar *grammar = &analysis->grammar;
    const Symbol *symbol = &grammar->symbols.items[id];
    const SourceFile *file = sources_file_at(&grammar->sources, symbol->span.start);
    if (symbol->rules.count == 0) {
        return symbol->is_argument || symbol->node_name;
    }
    bool is_excused = symbol->node_name && grammar_find_symbol(grammar, symbol->node_name) != id;
    for (RuleId rule = symbol->rules.items[0]; rule != 0 && !is_excused;
         rule = grammar->rules.items[rule].next_instance) {
        is_excused = analysis->is_useful_symbol[grammar->rules.items[rule].left];
    }
    return is_excused || (analysis->is_productive[id] && file && file->start > 0);
}

static void report_useless(const Analysis *analysis, Reporter *reporter) {
    const glr_grammar *grammar = &analysis->grammar;
    /* Whoever picks another start symbol means to leave some of the grammar out. */
    bool should_reach_all = grammar->start == analysis->original->start && !grammar->has_antlr_file;
    size_t count = 0;
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        const Symbol *symbol = &grammar->symbols.items[id];
        if (analysis->is_useful_symbol[id] || !symbol_is_visible_nonterminal(grammar, id) ||
            (analysis->is_productive[id] && !should_reach_all) || is_excused(analysis, id) ||
            ++count > MOST_WARNINGS) {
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

static void report_cycle(const Analysis *analysis, Reporter *reporter, SymbolId origin) {
    const Symbol *symbols = analysis->grammar.symbols.items;
    DigraphPath cycle = digraph_cycle(reporter->heap, &analysis->units, origin);
    Text path = {.heap = reporter->heap};
    uint32_t count = 0;
    for (uint32_t i = 1; i < cycle.count; i++) {
        if (symbol_is_visible_nonterminal(&analysis->grammar, cycle.items[i]) &&
            ++count <= MOST_CYCLE_NAMES) {
            text_format(&path, "%s%s", count > 1 ? ", " : " through ",
                        symbols[cycle.items[i]].name);
        }
    }
    if (count > MOST_CYCLE_NAMES) {
        text_format(&path, " and %u more", count - MOST_CYCLE_NAMES);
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
                report_cycle(analysis, reporter, id);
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
