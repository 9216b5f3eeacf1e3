/* The residue and the filters by their definitions, over a list of whole trees. They share nothing
 * with the engine. Trees are in the style GLR_TREE_POSTFIX, and inputs have no spaces. */
#ifndef GLR_TESTS_ORACLES_SETTLED_H
#define GLR_TESTS_ORACLES_SETTLED_H

#include "tests/support/grammars.h"
#include "tests/support/parsing.h"

/* The largest subtrees that all the trees have at one place, as "A0-2 b2-3": each symbol with its
 * span. Empty ones are left out. */
const char *residue_of_trees(const ToyGrammar *grammar, StringList trees);

/* Each is indexed by rules, from 0. */
typedef struct ToyRanks {
    int preference[TOY_MOST_RULES]; /* 1 if preferred, -1 if avoided */
    uint32_t dprec[TOY_MOST_RULES];
} ToyRanks;

/* The trees in which no node's rule is outranked by one that some tree has for that node. */
StringList trees_after_ranking(const ToyGrammar *grammar, const ToyRanks *ranks, StringList trees);

#endif
