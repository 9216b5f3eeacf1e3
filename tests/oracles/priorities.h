/* %priority and %forbid by their definition: a filter that looks at one whole tree at a time. It
 * shares nothing with the generator or the filter. */
#ifndef GLR_TESTS_ORACLES_PRIORITIES_H
#define GLR_TESTS_ORACLES_PRIORITIES_H

#include "tests/support/grammars.h"

/* Each is indexed by rules, from 0. */
typedef struct ToyPriorities {
    bool is_above[TOY_MOST_RULES][TOY_MOST_RULES]; /* closed transitively */
    char group[TOY_MOST_RULES][TOY_MOST_RULES];    /* l, r or n where two rules share such a one */
    bool is_forbidden[TOY_MOST_RULES][TOY_LONGEST_RULE][TOY_MOST_RULES];
} ToyPriorities;

/* Random declarations without a cycle or a contradiction: what they mean, and their text. */
const char *toy_priorities(const ToyGrammar *grammar, Random *random, ToyPriorities *priorities);
/* The tree is in the style GLR_TREE_POSTFIX. */
bool toy_priorities_keep(const ToyGrammar *grammar, const ToyPriorities *priorities,
                         const char *tree);

#endif
