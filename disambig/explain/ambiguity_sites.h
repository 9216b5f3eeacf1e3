/* One walk over the ambiguous part of a forest: where the choices are, and about how many trees
 * they make. */
#ifndef GLR_EXPLAIN_AMBIGUITY_SITES_H
#define GLR_EXPLAIN_AMBIGUITY_SITES_H

#include "engine/forest/forest.h"
#include "engine/text/text.h"

/* A number of any size, to the precision of a double: `digits` times 2 to the 256 times `scale`. */
typedef struct Magnitude {
    double digits;
    uint64_t scale;
} Magnitude;

/* A node with several derivations. A tail counts with the node whose rule it ends. */
typedef struct Choice {
    glr_node node;
    RuleId host; /* for an EBNF construct, a rule that it stands in here; else GLR_NO_RULE */
} Choice;

typedef struct Census {
    Array(Choice) choices; /* children first, left to right */
    bool is_infinite;
    Magnitude trees; /* unless it is infinite */
} Census;

Census census_take(Heap *heap, const glr_forest *forest);
/* False where rounding leaves any doubt. */
bool census_has_fewer_trees(const Census *census, const Census *other);
/* The number of trees in words: "14", "about 10^21" or "infinitely many". */
void census_write_trees(const Census *census, Text *text);

#endif
