/* Lookaheads, computed over an automaton whose states and transitions are all there. */
#ifndef GLR_AUTOMATA_LOOKAHEADS_H
#define GLR_AUTOMATA_LOOKAHEADS_H

#include "generator/automata/automaton.h"

/* Each of these fills the states' phrases, `follows` and the lookaheads of the reductions. */

/* Every token. */
void lookaheads_lr0(Automaton *automaton);
/* The tokens that follow the left side anywhere. */
void lookaheads_slr(Automaton *automaton);
/* The tokens that follow it on some path to the state. */
void lookaheads_lalr(Automaton *automaton);

/* After lookaheads_lalr, once states have been split or shifts removed: finds the phrases and their
 * `follows` anew, and takes from each reduction the lookaheads that no path brings any more. */
void lookaheads_tighten(Automaton *automaton);

/* The tokens that may follow any item of the state's closure. */
SetId lookaheads_of_item(const Automaton *automaton, StateId state, ItemId item);

#endif
