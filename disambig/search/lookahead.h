/* Looking further ahead, at one conflict only (Pepper 9.3.1).
 *
 * The conflict outlasts k tokens if a parser pair can shift the same k tokens over the same
 * stack. That is the definition of an LR(k) conflict, so the answer is exact and needs no LR(k)
 * automaton. Each parser runs until it must pop what lies beneath; when both wait, the search steps
 * back by one state and forgets that one. So there are only finitely many configurations. */
#ifndef GLR_SEARCH_LOOKAHEAD_H
#define GLR_SEARCH_LOOKAHEAD_H

#include "disambig/search/parser_pair.h"

enum {
    MOST_LOOKAHEAD = 4
};

typedef enum LookaheadResult {
    LOOKAHEAD_SETTLES,
    LOOKAHEAD_FAILS,
    LOOKAHEAD_UNKNOWN /* the budget ran out */
} LookaheadResult;

LookaheadResult lookahead_try(Heap *heap, const AutomatonIndex *index, const Conflict *conflict,
                              uint32_t tokens, Budget *budget);

#endif
