/* Splitting the states of an automaton that has its LALR lookaheads. The states' copies get
 * lookaheads of their own; no conflict is settled yet. */
#ifndef GLR_SPLIT_SPLIT_H
#define GLR_SPLIT_SPLIT_H

#include "generator/automata/precedence.h"

/* One copy for each context: canonical LR(1). */
void split_fully(Automaton *automaton);
/* Only as far as it takes to act as canonical LR(1) does, once conflicts are settled. */
void split_where_needed(Automaton *automaton, Settling settling);
/* Ends the conflicts that only paths through shifts which have since lost were to blame for. */
void split_after_precedence(Automaton *automaton);

#endif
