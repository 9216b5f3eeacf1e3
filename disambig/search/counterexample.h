/* The search for an ambiguous example: twin parsers that come to have the same stack again.
 *
 * In each turn the first twin reduces as often as it likes, then the second, and then both shift
 * one symbol, which may be a nonterminal. What lies beneath the stacks is a set of states, which is
 * split only when a reduction tells its members apart. The shortest and most alike go first.
 * The search leaves out much that cannot help, so its failure proves nothing. */
#ifndef GLR_SEARCH_COUNTEREXAMPLE_H
#define GLR_SEARCH_COUNTEREXAMPLE_H

#include "disambig/search/parser_pair.h"

typedef struct Reunion Reunion;

typedef struct Example {
    Rivals rivals;
    SymbolList symbols; /* a whole sentential form, with helpers in it */
    Cost length;
} Example;

/* The search lives in `heap`. */
Reunion *reunion_new(Heap *heap, const Atlas *atlas, const Conflict *conflict,
                     Allowance *allowance);
/* The next example, valid until the call after. NULL once the allowance has run out or there is
 * nothing left to try. */
const Example *reunion_next(Reunion *reunion);

#endif
