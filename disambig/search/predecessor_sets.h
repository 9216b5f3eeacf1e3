/* The sets of states that can lie beneath a parser pair. Keeping them as sets lets one
 * configuration stand for many left contexts, until a reduction tells those apart. */
#ifndef GLR_SEARCH_PREDECESSOR_SETS_H
#define GLR_SEARCH_PREDECESSOR_SETS_H

#include "disambig/search/automaton_index.h"
#include "disambig/search/budget.h"

typedef SetId PredecessorSetId; /* in a pool of their own; empty beneath the start state */

/* The states of a set that one symbol takes to the same target. */
typedef struct Goto {
    StateId target;
    PredecessorSetId below;
} Goto;

typedef Array(Goto) Gotos;

/* Start one with its first four fields. */
typedef struct PredecessorSets {
    Heap *heap;
    const AutomatonIndex *index;
    Budget *budget;
    SetPool *sets;
    Array(StateId) nearest; /* by set, counted from 1 */
    Interner splits;        /* of a set by a symbol */
    Array(Gotos) gotos;     /* by split */
    Gotos unsorted;         /* with a state in place of a set */
} PredecessorSets;

PredecessorSetId predecessors_of(PredecessorSets *predecessors, StateId state);
PredecessorSetId predecessors_of_set(PredecessorSets *predecessors, PredecessorSetId set);
/* The member that is nearest to the start state; for the empty set, the start state. */
StateId predecessors_nearest(PredecessorSets *predecessors, PredecessorSetId below);
/* Where `symbol` leads from the states of a set. */
Gotos predecessors_split(PredecessorSets *predecessors, PredecessorSetId below, SymbolId symbol);

#endif
