/* Keeps a walk through a cyclic forest to the trees in which no node is its own ancestor. An
 * alternative is offered only if such a tree goes through it, so a walk never has to back up. */
#ifndef GLR_FOREST_CYCLES_H
#define GLR_FOREST_CYCLES_H

#include "engine/base/interner.h"
#include "engine/forest/forest.h"

#define NO_ALTERNATIVE UINT32_MAX

typedef enum Prospect {
    PROSPECT_UNKNOWN,
    PROSPECT_ANCESTOR,
    PROSPECT_FINITE
} Prospect;

/* Start one as `{.heap = heap, .forest = forest}`. */
typedef struct CycleGuard {
    Heap *heap;
    const glr_forest *forest;
    Interner nodes; /* those that may share a cycle with the node in question */
    Array(Prospect) prospects;
} CycleGuard;

/* Whether its symbol derives itself. */
bool node_is_cyclic(const glr_tables *tables, Node *node);
/* Whether `child` can lead back to `parent`. If not, it has a finite tree without it. */
bool may_share_cycle(const Tapes *tapes, NodeRef parent, NodeRef child);
/* The first alternative, counting from `from`, that the last node of `path` may take. */
uint32_t cycle_guard_next(CycleGuard *guard, const NodeList *path, uint32_t from);

#endif
