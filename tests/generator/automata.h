/* Automata for tests, and random grammars on which the methods differ. */
#ifndef GLR_TESTS_AUTOMATA_H
#define GLR_TESTS_AUTOMATA_H

#include "generator/automata/pipeline.h"
#include "tests/support/grammars.h"
#include "tests/support/parsing.h"

/* The grammar and its automaton last as long as `heap`. */
const Analysis *analysis_of_text(Heap *heap, const char *text);
const Automaton *automaton_of_text(Heap *heap, const char *text, glr_method method,
                                   Settling settling);

/* Half of them use a few short phrases between different tokens, where merging states matters. */
ToyGrammar grammar_with_contexts(Random *random);
/* As a file that Bison reads too, with random precedence declarations if wanted. */
const char *yacc_text(const ToyGrammar *grammar, Random *random, bool with_precedence);

/* Two states that one path reaches in two automata. */
typedef struct StatePair {
    StateId one;
    StateId other;
} StatePair;

static inline StatePair pair_at(const Interner *pairs, InternId id) {
    return *(const StatePair *)interner_key(pairs, id);
}

#endif
