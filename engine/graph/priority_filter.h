/* The priorities that the tables could not settle, applied to each node as it is built. */
#ifndef GLR_GRAPH_PRIORITY_FILTER_H
#define GLR_GRAPH_PRIORITY_FILTER_H

#include "engine/tables/tables.h"

/* What priorities need to know of a node: 0 for a token, and where nothing cares. */
typedef uint32_t EdgeTag;

typedef struct PriorityFilter PriorityFilter;

/* Lives as long as `heap`. NULL if the tables need none. */
PriorityFilter *priority_filter_new(Heap *heap, const glr_tables *tables);
/* Whether a node with these children is allowed, and if so its own tag. */
bool priority_filter_allows(PriorityFilter *filter, ReductionId reduction, const EdgeTag *children,
                            EdgeTag *result);

#endif
