/* Looking further ahead, at one conflict only (Pepper 9.3.1).
 *
 * The conflict outlasts k tokens if twin parsers can both shift the same k tokens over the same
 * stack. That is the definition of an LR(k) conflict, so the answer is exact and needs no LR(k)
 * automaton. Each twin runs until it must pop what lies beneath; when both wait, the search steps
 * back by one state and forgets that one. So there are only finitely many situations. */
#ifndef GLR_SEARCH_LOOKAHEAD_H
#define GLR_SEARCH_LOOKAHEAD_H

#include "disambig/search/parser_pair.h"

enum {
    MOST_LOOKAHEAD = 4
};

typedef enum Outlook {
    OUTLOOK_SETTLED,
    OUTLOOK_CONFLICT_STAYS,
    OUTLOOK_UNKNOWN /* the allowance ran out */
} Outlook;

Outlook lookahead_try(Heap *heap, const Atlas *atlas, const Conflict *conflict, uint32_t tokens,
                      Allowance *allowance);

#endif
