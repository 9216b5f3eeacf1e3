/* The way by which a node derives itself. */
#ifndef GLR_EXPLAIN_LOOP_H
#define GLR_EXPLAIN_LOOP_H

#include "engine/base/interner.h"
#include "engine/forest/forest.h"

/* The alternative of a stored node that leads to the next step, or from the last to the first. */
typedef struct LoopStep {
    glr_node node;
    uint32_t alternative;
} LoopStep;

typedef struct LoopArrival {
    InternId from;
    uint32_t alternative;
} LoopArrival;

/* Start one as `{.heap = heap, .forest = forest}`, and reuse it. */
typedef struct Loop {
    Heap *heap;
    const glr_forest *forest;
    Array(LoopStep) steps;
    Interner looped; /* the nodes of all loops found so far */
    Interner reached;
    Array(LoopArrival) arrivals;
} Loop;

/* Sets `steps` to a shortest loop from `node`. False if there is none. */
bool loop_find(Loop *loop, glr_node node);
bool loop_has_passed(const Loop *loop, glr_node node);

#endif
