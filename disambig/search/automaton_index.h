/* What the searches need to know about an automaton: the ways back from each state, and the
 * shortest ways to it and onward. Lengths count the symbols that an example would show.
 *
 * It has one state more than the automaton, `accepted`, to which the accepting symbol leads and
 * which shifts the end of input for ever. So accepting needs no case of its own. */
#ifndef GLR_SEARCH_AUTOMATON_INDEX_H
#define GLR_SEARCH_AUTOMATON_INDEX_H

#include "engine/base/agenda.h"
#include "engine/base/assertion.h"
#include "generator/analysis/digraph.h"
#include "generator/automata/automaton.h"
#include "generator/automata/first.h"

typedef Array(StateId) StateList;

typedef struct StateInfo {
    SymbolId symbol;  /* that leads to the state */
    SetId shiftable;  /* its tokens */
    Cost distance;    /* from the start state */
    StateId previous; /* on a shortest way from there */
    Cost closing;     /* the shortest rest of a kernel item */
    bool only_opens;  /* every kernel item has consumed just `symbol` */
} StateInfo;

typedef struct AutomatonIndex {
    Heap *heap;
    const Automaton *automaton;
    const ItemTable *table;
    SetPool *sets; /* the automaton's */
    FirstSets first;
    SetId all_tokens;
    StateId accepted;
    StateInfo *states;
    Digraph predecessors;
    Cost *symbol_lengths;
    RuleId *shortest_rules; /* by helper */
    Cost *rest_lengths;     /* by item */
} AutomatonIndex;

AutomatonIndex *automaton_index_new(Heap *heap, const Automaton *automaton);

/* NO_STATE if there is no such transition. */
StateId index_target(const AutomatonIndex *index, StateId state, SymbolId symbol);
/* The state's reductions, in the automaton's `reduces`. */
Range index_reduces(const AutomatonIndex *index, StateId state);
SetId index_token_set(const AutomatonIndex *index, SymbolId token);

/* Appends the states of a shortest way from the start state to `state`, both included. */
void index_add_way_to(const AutomatonIndex *index, Heap *heap, StateId state, StateList *stack);
/* Appends the fewest symbols that take a whole stack to the end of a sentence. Lookaheads are not
 * checked. False if precedence or priorities have left no way. */
bool index_add_ending(const AutomatonIndex *index, Heap *heap, const StateList *stack,
                      SymbolList *symbols);
/* Appends the symbol to `text`, with a space before it. A helper gives its shortest expansion. */
void index_spell(const AutomatonIndex *index, SymbolId symbol, Text *text);

#endif
