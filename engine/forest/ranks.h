/* Chooses among the alternatives of a node: %prefer, %avoid and %dprec, and which comes first. */
#ifndef GLR_FOREST_RANKS_H
#define GLR_FOREST_RANKS_H

#include "engine/forest/tape.h"

/* Whether the grammar has ranked rules or cycles. If not, ranks_apply changes nothing. */
bool ranks_matter(const glr_tables *tables);
/* Drops the outranked alternatives throughout the draft, but never a node's last finite tree, and
 * orders the rest so that alternative 0 at every node gives a finite tree. */
void ranks_apply(Heap *heap, Tapes *tapes);
/* Whether `child` can lead back to `parent`. If not, it has a finite tree without it. */
bool may_share_cycle(const Tapes *tapes, NodeRef parent, NodeRef child);

#endif
