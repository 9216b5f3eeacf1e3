/* Priorities keep nodes of one symbol and span apart while they differ in what lies on their
 * edges. Once their parents are known, the ones that a parent takes alike become one node again,
 * so that an ambiguity shows where it is and %prefer sees all of it. */
#ifndef GLR_FOREST_REGROUP_H
#define GLR_FOREST_REGROUP_H

#include "engine/forest/tape.h"

/* Adds regrouped copies to the draft, with the same trees, and replaces each root with its own. */
void regroup(Heap *heap, Tapes *tapes, NodeRef *roots, uint32_t count);

#endif
