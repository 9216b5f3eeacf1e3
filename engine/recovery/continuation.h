/* A continuation: the cheapest way to finish the rules that are open on some stack.
 *
 * It follows states alone. Lookaheads, priorities and types are left out, so the parser may still
 * refuse its tokens. */
#ifndef GLR_RECOVERY_CONTINUATION_H
#define GLR_RECOVERY_CONTINUATION_H

#include "engine/recovery/exits.h"

/* One rule that gets finished. */
typedef struct Closing {
    ExitId exit;
    Range popped; /* the vertices of the stack that it takes, highest first */
} Closing;

typedef struct Continuation {
    const Exits *exits;
    Array(Closing) closings; /* innermost first */
    Array(VertexId) popped;
    SymbolList tokens;
    Level lowest; /* the level that it comes down to */
    bool accepts;
    bool was_cut; /* more steps might have gone further */
} Continuation;

/* Goes as far down the stack as `steps` allow. The result lives in `heap`. */
Continuation continuation_find(Heap *heap, glr_parser *parser, uint32_t steps);

#endif
