/* Dominators, by Lengauer and Tarjan's algorithm. A node dominates another if every path from the
 * root to that one goes through it. */
#ifndef GLR_POSITIONS_DOMINATORS_H
#define GLR_POSITIONS_DOMINATORS_H

#include "generator/analysis/digraph.h"

/* A node's place in a depth-first order. Its dominators have lower numbers. */
typedef uint32_t Preorder;

typedef struct Dominators {
    Preorder *number_of; /* by node */
    Preorder *dominator; /* by number: the nearest other dominator; the root's is the root */
} Dominators;

/* The root is node 0, which must reach every node. Both arrays are in the graph's heap. */
Dominators dominators_find(const Digraph *graph);

#endif
