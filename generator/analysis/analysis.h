/* A grammar as seen from one start symbol: which parts of it count, and which derive nothing or
 * themselves. */
#ifndef GLR_ANALYSIS_ANALYSIS_H
#define GLR_ANALYSIS_ANALYSIS_H

#include "generator/analysis/digraph.h"
#include "generator/grammar/grammar.h"

typedef struct Analysis {
    /* A shallow copy in which rule 0 derives the chosen start symbol, symbols have SYMBOL_CYCLIC,
     * and any stand-ins and their rules follow the original's symbols and rules. */
    glr_grammar grammar;
    const glr_grammar *original;
    uint32_t own_rule_count; /* those of the original */
    SymbolId *partners;      /* as in SymbolEntry */
    bool *is_nullable;       /* by symbol */
    bool *is_productive;     /* by symbol: it derives some string of tokens */
    bool *is_useful_symbol;  /* it takes part in some sentence */
    bool *is_useful_rule;
    Digraph units; /* from each symbol to those that it derives in one step, but for empty ones */
    Components cycles;
} Analysis;

/* The original must outlive the result. If `start` is not productive, nothing is useful. */
Analysis *analysis_new(Heap *heap, const glr_grammar *original, SymbolId start,
                       bool with_stand_ins);
/* Warns of useless symbols and of cycles. An unproductive start symbol is an error. */
void analysis_report(const Analysis *analysis, Reporter *reporter);

static inline bool symbol_is_token(const glr_grammar *grammar, SymbolId symbol) {
    return (grammar->symbols.items[symbol].flags & SYMBOL_TOKEN) != 0;
}

static inline bool symbol_is_visible_nonterminal(const glr_grammar *grammar, SymbolId symbol) {
    return symbol != ACCEPT_SYMBOL &&
           (grammar->symbols.items[symbol].flags & (SYMBOL_TOKEN | SYMBOL_HELPER)) == 0;
}

#endif
