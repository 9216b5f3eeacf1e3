/* The trees of an input by brute force: every rule over every way of cutting every span. It shares
 * nothing with the generator or the engine. */
#ifndef GLR_TESTS_ORACLES_DERIVATIONS_H
#define GLR_TESTS_ORACLES_DERIVATIONS_H

#include "tests/support/grammars.h"
#include "tests/support/parsing.h"

/* How many trees each nonterminal has from each start to each end. A capital in the input is a
 * nonterminal of a sentential form. */
typedef struct Chart {
    const ToyGrammar *grammar;
    const char *input;
    uint32_t length;
    uint64_t counts[TOY_MOST_NONTERMINALS][TOY_LONGEST_INPUT + 1][TOY_LONGEST_INPUT + 1];
} Chart;

void chart_fill(Chart *chart, const ToyGrammar *grammar, const char *input);
/* Of the whole input, or COUNTLESS. */
uint64_t chart_count(const Chart *chart);
/* Lists, in the style GLR_TREE_POSTFIX, the trees of a sentence in which no node is its own
 * ancestor. Returns false if there are more than `most`, or they take too long to find. */
bool chart_trees(const Chart *chart, uint32_t most, StringList *trees);

#endif
