/* Conflicts: a state and a token with more than one action. */
#ifndef GLR_AUTOMATA_CONFLICTS_H
#define GLR_AUTOMATA_CONFLICTS_H

#include "generator/automata/automaton.h"

typedef struct Conflict {
    StateId state;
    SymbolId token;
    bool shifts;
    ItemList reductions; /* complete items, by rising rule; that of ACCEPT_RULE accepts */
} Conflict;

/* Start one as `{.heap = heap, .automaton = automaton}`. */
typedef struct ConflictWalk {
    Heap *heap;
    const Automaton *automaton;
    Conflict conflict;
    StateId next_state;
    BitWord *reduced;    /* the tokens that the current state reduces on */
    BitWord *contested;  /* those that have a conflict */
    uint32_t word_count; /* both are zero from here on */
} ConflictWalk;

/* Moves `conflict` to the next one, by state and then by token. False after the last. */
bool conflicts_next(ConflictWalk *walk);
bool conflicts_exist(const Automaton *automaton);

/* As Bison counts them: accepting is a shift, and each reduction past the first is a conflict. */
typedef struct ConflictCounts {
    size_t shift_reduce;
    size_t reduce_reduce;
} ConflictCounts;

ConflictCounts conflict_weight(const ItemTable *table, const Conflict *conflict);
ConflictCounts conflicts_count(const Automaton *automaton);

#endif
