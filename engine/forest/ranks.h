/* Chooses among the alternatives of a node: by %prefer, %avoid and %dprec, then by the caller's
 * filter, and which comes first. */
#ifndef GLR_FOREST_RANKS_H
#define GLR_FOREST_RANKS_H

#include "engine/forest/cycles.h"

/* Clears `keep` for the alternatives that it does not want. */
typedef glr_status (*RankFilter)(void *context, const glr_forest *forest, glr_node node,
                                 size_t count, bool *keep);

typedef struct Ranker {
    RankFilter filter; /* may be NULL */
    void *context;
    uint64_t dropped; /* alternatives */
} Ranker;

/* Whether the grammar has ranked rules or cycles. If not, only a filter can change anything. */
bool ranks_matter(const glr_tables *tables);
/* Drops the outranked alternatives in the draft, but never a node's last finite tree, and orders
 * the rest so that alternative 0 at every node gives a finite tree. */
void ranks_choose(Ranker *ranker, Heap *heap, Tapes *tapes, const glr_source *source,
                  const NodeRef *roots, uint32_t count);

#endif
