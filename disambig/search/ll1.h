/* Whether a predictive parser could choose every rule by one token. */
#ifndef GLR_SEARCH_LL1_H
#define GLR_SEARCH_LL1_H

#include "generator/automata/items.h"

/* The items must be plain. A helper that repeats is taken as a loop, which needs only to tell one
 * more round from the way out. */
bool is_ll1_grammar(Heap *heap, const ItemTable *table);

#endif
