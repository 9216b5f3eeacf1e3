/* Dropping stacks. Two stacks that spell the same states and tags have the same future, so if only
 * one tree is wanted, or none, one of them can go. An edge goes if another edge of its vertex has,
 * for each stack beneath it, such a stack that beats it. */
#ifndef GLR_GRAPH_PRUNING_H
#define GLR_GRAPH_PRUNING_H

#include "engine/graph/stack.h"

/* Past this depth both edges stay, which costs only time. */
enum {
    DEEPEST_PATH = 12
};

/* Two stacks from the vertex where they part up to the one where they meet again. */
typedef struct ParallelPaths {
    uint32_t count;
    const StateId *states;   /* count + 1 of them, bottom first */
    const NodeRef *nodes[2]; /* between those */
} ParallelPaths;

/* Whether the second wins, whatever follows. */
typedef bool PathOrder(void *context, ParallelPaths parallel);

/* Returns how many edges of the vertex it dropped. With no order, either stack will do. */
uint32_t stack_prune(Stack *stack, VertexId vertex, PathOrder *order, void *context);

#endif
