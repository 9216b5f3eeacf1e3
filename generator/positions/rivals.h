/* Finds the action that a marker would conflict with in one state, exactly as canonical LR(1)
 * would, but on the LALR(1) automaton.
 *
 * Two lookahead sets that overlap there may never overlap in one canonical state. So where both
 * come from the kernel, the two kernel items are followed back together through the state's
 * predecessors, until they get the same token on the same path, or no path is left. */
#ifndef GLR_POSITIONS_RIVALS_H
#define GLR_POSITIONS_RIVALS_H

#include "generator/automata/automaton.h"
#include "generator/automata/first.h"

typedef struct RivalSearch RivalSearch;

typedef struct Rival {
    RuleId rule;
    SymbolId lookahead;
} Rival;

/* The automaton is LALR(1), of plain items, with no conflict settled. */
RivalSearch *rivals_new(Heap *heap, const Automaton *automaton, const FirstSets *first);
/* Whether a marker at the dot of `item`, which is not complete, has a conflict in `state`. */
bool rivals_find(RivalSearch *search, StateId state, ItemId item, Rival *rival);

#endif
