/* The priorities that the tables could not settle, applied to each node as it is built. */
#ifndef GLR_GRAPH_PRIORITY_FILTER_H
#define GLR_GRAPH_PRIORITY_FILTER_H

#include "engine/tables/tables.h"

/* What priorities need to know of a node: 0 for a token, and where nothing cares. */
typedef uint32_t EdgeTag;

typedef struct PriorityFilter PriorityFilter;

/* Lives as long as `heap`. NULL if the tables need none. */
PriorityFilter *priority_filter_new(Heap *heap, const glr_tables *tables);
/* By reduction: it allows any children, and the tag 0 will do for it. NULL if that may be true of
 * none, as any node can pass on what a dangling else needs. */
const bool *priority_filter_plain_reductions(Heap *heap, const glr_tables *tables);
/* Whether a node with these children is allowed, and if so its own tag. */
bool priority_filter_allows(PriorityFilter *filter, ReductionId reduction, const EdgeTag *children,
                            EdgeTag *result);

enum {
    DEEPEST_SHIFT_CHECK = 4
};

/* Whether a shift from this state needs the check below. */
static inline bool priority_filter_watches(const glr_tables *tables, StateId state) {
    return state < tables->priorities.kernels.count &&
           tables->priorities.kernels.items[state].count > 0;
}

/* False if each rule that the token would go on with already has a child that it must refuse. That
 * finds an error at its first token, and ends a doomed stack before it costs anything. `highest`
 * has the tags of the stack's highest nodes, top first. */
bool priority_filter_allows_shift(const PriorityFilter *filter, StateId state, SymbolId token,
                                  const EdgeTag *highest, uint32_t count);

#endif
