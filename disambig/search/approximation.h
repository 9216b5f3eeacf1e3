/* A proof that a conflict is harmless though no amount of lookahead settles it, as in
 *
 *     s : a list "y" | b list "z" ;   a : "w" ;   b : "w" ;   list : "x" | "(" list ")" ;
 *
 * It is Schmitz's noncanonical test, run on LR states. Two parsers keep only the states at their
 * tops, so a reduction may lead to any state that could lie beneath, and there are finitely many
 * pairs. They step over a phrase that both read alike in one move, on its nonterminal, which keeps
 * the nesting in `list` from blurring them. If no reduction ever leaves them in one state, no input
 * lets both go on. */
#ifndef GLR_SEARCH_APPROXIMATION_H
#define GLR_SEARCH_APPROXIMATION_H

#include "disambig/search/lookahead.h"

LookaheadResult approximation_try(Heap *heap, const AutomatonIndex *index, const Conflict *conflict,
                                  Budget *budget);

#endif
