/* The backward pass: moves what the surviving stack reaches from the draft to the final tape, in
 * postfix order, and drops what dead branches left behind. */
#ifndef GLR_FOREST_SWEEP_H
#define GLR_FOREST_SWEEP_H

#include "engine/base/interner.h"
#include "engine/forest/tape.h"

typedef struct SweepFrame {
    NodeRef node;
    uint32_t word;  /* of its body: the slots before it are settled */
    uint32_t flags; /* what its children have shown so far */
} SweepFrame;

/* Start one as `{.heap = heap}`. */
typedef struct Sweeper {
    Heap *heap;
    Array(SweepFrame) frames;
    Array(NodeRef) in_cycles; /* moved nodes that still refer to the draft */
    Interner contents;        /* of moved nodes, where stacks may have built equal ones */
    Array(NodeRef) places;    /* beside `contents` */
    uint64_t contested_kept;
} Sweeper;

/* Replaces each root with its moved node, and empties the draft. */
void sweep(Sweeper *sweeper, Tapes *tapes, NodeRef *roots, uint32_t count);

#endif
