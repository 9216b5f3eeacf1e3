/* Ambiguities that come from %fuzzy. They are no conflicts of the automaton, as two parsers shift
 * different tokens. So they are sought in a copy of the grammar that spells the ties as rules:
 *
 *     s : "print" ID | ID ID ;      becomes      s : "print" W | W W ;   W : ID | "print" ; */
#ifndef GLR_SEARCH_TIES_H
#define GLR_SEARCH_TIES_H

#include "disambig/search/survey.h"

/* A survey of that copy, in the heap of `plain`, which takes a share of its time. It has only the
 * ambiguous cases that need a tie. NULL if the grammar has no ties, or they make too many states.
 */
Survey *ties_survey(Survey *plain);

#endif
