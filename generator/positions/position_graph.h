/* State position graphs, after Purdom and Brown, with one graph for each state.
 *
 * The root leads to the kernel's items, an item to its next symbol, and a nonterminal to the items
 * that it predicts. A token is the action of shifting it, and a conflict joins its actions. An item
 * is free in the state if no edge leaves the part of the graph that it dominates: it then dominates
 * every action that it can reach, and does not derive itself.
 *
 * An edge that leaves for reductions only may do no harm, as lookaheads tell those apart; rivals.h
 * decides that. Any other forbids the item. So does a conflict with a shift, unless such an edge
 * puts in doubt which way the conflict's lookahead came. */
#ifndef GLR_POSITIONS_POSITION_GRAPH_H
#define GLR_POSITIONS_POSITION_GRAPH_H

#include "generator/analysis/digraph.h"
#include "generator/automata/automaton.h"
#include "generator/automata/first.h"

typedef struct Suspicions {
    StateId *forbidding; /* by item: a state that forbids it, or NO_STATE */
    Digraph doubting;    /* from an item to the states that may forbid it */
} Suspicions;

/* The automaton is LALR(1), of plain items, with no conflict settled. */
Suspicions position_graphs_inspect(Heap *heap, const Automaton *automaton, const FirstSets *first);

#endif
