/* The search for a unifying counterexample (Isradisaikul and Myers): a parser pair whose stacks
 * become equal again.
 *
 * In each turn the first parser reduces as often as it likes, then the second, and then both shift
 * one symbol, which may be a nonterminal. What lies beneath the stacks is a set of states, which is
 * split only when a reduction tells its members apart. The shortest and most alike go first.
 * The search leaves out much that cannot help, so its failure proves nothing. */
#ifndef GLR_SEARCH_COUNTEREXAMPLE_H
#define GLR_SEARCH_COUNTEREXAMPLE_H

#include "disambig/search/parser_pair.h"

typedef struct CounterexampleSearch CounterexampleSearch;

typedef struct Counterexample {
    ActionPair actions;
    SymbolList symbols; /* a whole sentential form, with helpers in it */
    Cost length;
} Counterexample;

/* The search lives in `heap`. */
CounterexampleSearch *counterexample_search_new(Heap *heap, const AutomatonIndex *index,
                                                const Conflict *conflict, Budget *budget);
/* The next example, valid until the call after. NULL once the budget has run out or there is
 * nothing left to try. */
const Counterexample *counterexample_next(CounterexampleSearch *search);

#endif
