/* Knuth's LR(k) sets of items as the textbook builds them, with Tokuda's unfolding of bypassed
 * rules. Items are plain strings, and nothing is shared with the generator. */
#ifndef GLR_TESTS_ORACLES_ITEM_SETS_H
#define GLR_TESTS_ORACLES_ITEM_SETS_H

#include "tests/support/grammars.h"

enum {
    ORACLE_MOST_LOOKAHEAD = 3
};

typedef struct ItemSetsRequest {
    const ToyGrammar *grammar;
    uint32_t lookahead;  /* from 1 */
    uint32_t bypassed;   /* bit n - 1 for rule n; the set must be finite */
    bool keeps_consumed; /* Algorithm A; else only their number counts, as in Algorithm B */
} ItemSetsRequest;

typedef struct ItemSets {
    bool is_too_large; /* then the rest means nothing */
    uint32_t states;
    bool has_conflict;
} ItemSets;

ItemSets item_sets(ItemSetsRequest request);
/* By the definition: no two rules of a nonterminal are predicted by one token. */
bool toy_is_ll1(const ToyGrammar *grammar);

#endif
