/* One walk over the ambiguous part of a forest: where it branches, and about how many trees
 * they make. */
#ifndef GLR_EXPLAIN_AMBIGUITY_SITES_H
#define GLR_EXPLAIN_AMBIGUITY_SITES_H

#include "engine/base/assertion.h"
#include "engine/forest/forest.h"
#include "engine/text/text.h"

/* A number of any size, to the precision of a double: `digits` times 2 to the 256 times `scale`. */
typedef struct Magnitude {
    double digits;
    uint64_t scale;
} Magnitude;

/* A node with several derivations. A tail counts with the node whose rule it ends. */
typedef struct Site {
    glr_node node;
    RuleId host; /* for an EBNF construct, a rule that it stands in here; else GLR_NO_RULE */
} Site;

typedef struct AmbiguitySites {
    Array(Site) all; /* children first, left to right */
    bool is_infinite;
    Magnitude trees; /* unless it is infinite */
} AmbiguitySites;

AmbiguitySites sites_find(Heap *heap, const glr_forest *forest);
/* False where rounding leaves any doubt. */
bool sites_has_fewer_trees(const AmbiguitySites *sites, const AmbiguitySites *other);
/* The number of trees in words: "14", "about 10^21" or "infinitely many". */
void sites_write_trees(const AmbiguitySites *sites, Text *text);

#endif
