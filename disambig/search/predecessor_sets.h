/* Floors: the sets of states that can lie beneath twin parsers. Keeping them as sets lets one
 * situation stand for many left contexts, until a reduction tells those apart. */
#ifndef GLR_SEARCH_PREDECESSOR_SETS_H
#define GLR_SEARCH_PREDECESSOR_SETS_H

#include "disambig/search/parser_pair.h"

typedef SetId FloorId; /* in the floors' own pool; empty beneath the start state */

/* The states of a floor that one nonterminal takes to the same target. */
typedef struct Landing {
    StateId target;
    FloorId floor;
} Landing;

/* Start one with its first four fields. */
typedef struct Floors {
    Heap *heap;
    const Atlas *atlas;
    Allowance *allowance;
    SetPool *sets;
    Array(StateId) nearest; /* by floor, counted from 1 */
    Interner splits;        /* of a floor by a nonterminal */
    Array(Range) landings_of_split;
    Array(Landing) landings;
    Array(Landing) unsorted; /* with a state in place of a floor */
} Floors;

FloorId floor_beneath(Floors *floors, StateId state);
/* The member that is nearest to the start state; for the empty floor, the start state. */
StateId floor_nearest(Floors *floors, FloorId floor);
/* Where a reduction to `symbol` leads from the floor, as a run of `landings`. */
Range floor_split(Floors *floors, FloorId floor, SymbolId symbol);

#endif
