/* The size of a grammar and its automaton, in figures. */
#include "generator/tables/build.h"

static uint64_t count_rules(const glr_automaton *source) {
    uint64_t count = 0;
    for (RuleId rule = ACCEPT_RULE + 1; rule < source->analysis->own_rule_count; rule++) {
        count += source->analysis->is_useful_rule[rule];
    }
    return count;
}

static uint64_t count_states(const glr_automaton *source) {
    return source->automaton->states.count;
}

static uint64_t count_shift_reduce(const glr_automaton *source) {
    return source->conflicts.shift_reduce;
}

static uint64_t count_reduce_reduce(const glr_automaton *source) {
    return source->conflicts.reduce_reduce;
}

static bool only_reduces(const Automaton *automaton, StateId state) {
    uint32_t count = 0;
    bool accepts = false;
    FOR_EACH_REDUCE (reduce, automaton, state) {
        count += reduce->lookaheads != EMPTY_SET;
        accepts |= automaton->table->items.items[reduce->item].rule == ACCEPT_RULE;
    }
    return count == 1 && !accepts && automaton->states.items[state].transitions.count == 0;
}

static uint64_t count_rows(const glr_automaton *source) {
    uint64_t count = 0;
    for (StateId state = 0; state < source->automaton->states.count; state++) {
        count += !only_reduces(source->automaton, state);
    }
    return count;
}

static uint64_t count_tokens(const glr_automaton *source) {
    const glr_grammar *grammar = source->analysis->original;
    uint64_t count = 0;
    for (SymbolId symbol = END_SYMBOL + 1; symbol < grammar->symbols.count; symbol++) {
        count += source->analysis->is_useful_symbol[symbol] && symbol_is_token(grammar, symbol);
    }
    return count;
}

static uint64_t count_nonterminals(const glr_automaton *source) {
    const glr_grammar *grammar = source->analysis->original;
    uint64_t count = 0;
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        count += source->analysis->is_useful_symbol[symbol] &&
                 symbol_is_visible_nonterminal(grammar, symbol);
    }
    return count;
}

typedef struct Counter {
    const char *name;
    uint64_t (*count)(const glr_automaton *source);
} Counter;

static const Counter COUNTERS[] = {{"tokens", count_tokens},
                                   {"nonterminals", count_nonterminals},
                                   {"rules", count_rules},
                                   {"states", count_states},
                                   {"rows", count_rows},
                                   {"shift/reduce", count_shift_reduce},
                                   {"reduce/reduce", count_reduce_reduce}};

const char *glr_automaton_counter(const glr_automaton *automaton, size_t index, uint64_t *value) {
    if (index >= COUNT_OF(COUNTERS)) {
        return NULL;
    }
    if (value) {
        *value = COUNTERS[index].count(automaton);
    }
    return COUNTERS[index].name;
}
