/* Small random grammars for property tests. Nonterminals are capitals, from the start symbol A,
 * and tokens are small letters, so a right side and an input are both plain strings. */
#ifndef GLR_TESTS_SUPPORT_GRAMMARS_H
#define GLR_TESTS_SUPPORT_GRAMMARS_H

#include "tests/support/random.h"

enum {
    TOY_MOST_NONTERMINALS = 5,
    TOY_MOST_TOKENS = 3,
    TOY_MOST_RULES = 16,
    TOY_LONGEST_RULE = 6,
    TOY_LONGEST_INPUT = 12
};

typedef struct ToyRule {
    char left;
    char right[TOY_LONGEST_RULE + 1];
} ToyRule;

/* Rule number n is rules[n - 1]. The start symbol has a sentence; other symbols may be useless. */
typedef struct ToyGrammar {
    uint32_t nonterminal_count;
    uint32_t token_count;
    uint32_t rule_count;
    ToyRule rules[TOY_MOST_RULES];
} ToyGrammar;

typedef struct ToyInput {
    char text[TOY_LONGEST_INPUT + 1];
} ToyInput;

static inline bool toy_is_nonterminal(char symbol) {
    return symbol >= 'A' && symbol <= 'Z';
}

/* With empty rules, chains, cycles and long right sides, in varying shares. */
ToyGrammar toy_grammar(Random *random);
/* As a grammar file that starts with `declarations`. Rule n has the label rn. */
const char *toy_text(const ToyGrammar *grammar, const char *declarations);
/* Mostly a sentence, sometimes a damaged one or just noise. */
ToyInput toy_input(const ToyGrammar *grammar, Random *random);

#endif
