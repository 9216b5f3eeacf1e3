/* From the third normal form to an LR automaton.
 *
 * An LR parser needs only the first auxiliary after each production's leading symbol, so the rest
 * is cut off and the auxiliaries become states. Those that are 1-equivalent, having the same items
 * and the same FIRST set for each, are one state. That ends the construction even where factoring
 * would go on for ever, and keeps apart many states that LALR merges. */
#ifndef GLR_NORMAL_FORM_CUTTING_H
#define GLR_NORMAL_FORM_CUTTING_H

#include "generator/automata/automaton.h"

/* Adds all the states to an automaton that has none. They have no lookaheads yet. */
void automaton_build_third_form(Automaton *automaton);

#endif
