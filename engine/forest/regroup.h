/* Joins the nodes that priorities kept apart. With
 *
 *     %priority mul > add
 *     e : e "*" e -> mul | e "+" e -> add | e "?" e -> ask | "x" ;
 *
 * the text `x + x ? x` has an `add` tree, which may not stand under `mul`, and an `ask` tree, which
 * may. So the parser builds two nodes, with different tags. Once a parent is known to take both,
 * they become one node with two alternatives, so that the ambiguity shows where it is and %prefer
 * sees all of it. This is the subset construction, on a forest. */
#ifndef GLR_FOREST_REGROUP_H
#define GLR_FOREST_REGROUP_H

#include "engine/forest/tape.h"

/* Adds regrouped copies to the draft, with the same trees, and replaces each root with its own. */
void regroup(Heap *heap, Tapes *tapes, NodeRef *roots, uint32_t count);

#endif
