/* What the searches need to know about an automaton: the ways back from each state, and the
 * shortest ways to it and onward. Lengths count the symbols that an example would show.
 *
 * It has one state more than the automaton, `accepted`, to which the accepting symbol leads and
 * which shifts the end of input for ever. So accepting needs no case of its own. */
#ifndef GLR_SEARCH_AUTOMATON_INDEX_H
#define GLR_SEARCH_AUTOMATON_INDEX_H

#include "engine/base/agenda.h"
#include "generator/analysis/digraph.h"
#include "generator/automata/automaton.h"
#include "generator/automata/first.h"

typedef Array(StateId) StateList;

typedef struct Landmark {
    SymbolId symbol;  /* that leads to the state */
    SetId shiftable;  /* its tokens */
    Cost distance;    /* from the start state */
    StateId previous; /* on a shortest way from there */
    Cost closing;     /* the shortest rest of a kernel item */
    bool only_opens;  /* every kernel item has consumed just `symbol` */
} Landmark;

typedef struct Atlas {
    Heap *heap;
    const Automaton *automaton;
    const ItemTable *table;
    SetPool *sets; /* the automaton's */
    FirstSets first;
    SetId all_tokens;
    StateId accepted;
    Landmark *states;
    Digraph predecessors;
    Cost *symbol_lengths;
    RuleId *shortest_rules; /* by helper */
    Cost *rest_lengths;     /* by item */
} Atlas;

Atlas *atlas_new(Heap *heap, const Automaton *automaton);

/* NO_STATE if there is no such transition. */
StateId atlas_target(const Atlas *atlas, StateId state, SymbolId symbol);
/* The state's reductions, in the automaton's `reduces`. */
Range atlas_reduces(const Atlas *atlas, StateId state);
SetId atlas_only(const Atlas *atlas, SymbolId token);

/* Appends the states of a shortest way from the start state to `state`, both included. */
void atlas_add_way_to(const Atlas *atlas, Heap *heap, StateId state, StateList *stack);
/* Appends the fewest symbols that take a whole stack to the end of a sentence. Lookaheads are not
 * checked. False if precedence or priorities have left no way. */
bool atlas_add_ending(const Atlas *atlas, Heap *heap, const StateList *stack, SymbolList *symbols);
/* Appends the symbol to `text`, with a space before it. A helper gives its shortest expansion. */
void atlas_spell(const Atlas *atlas, SymbolId symbol, Text *text);

#endif
