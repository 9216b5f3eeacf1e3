/* Runs the actions that waited while the stack was split. */
#ifndef GLR_ACTIONS_DEFERRED_H
#define GLR_ACTIONS_DEFERRED_H

#include "engine/actions/values.h"
#include "engine/forest/walk.h"
#include "engine/text/diagnostics.h"

/* Start one with its first three fields set. */
typedef struct Replay {
    Values *values;
    const Tapes *tapes;
    Reporter *reporter;
    uint32_t next_slot; /* the first from before the split that no node has stood for yet */
    uint32_t old_count; /* of those slots */
    WalkPath path;
} Replay;

/* Leaves the values of swept nodes in the slots from `first_slot` on. The values that are there
 * now are the nodes' first leaves. An ambiguity with no merge action fails with GLR_REJECTED. */
void deferred_run(Replay *replay, const NodeRef *roots, uint32_t count, uint32_t first_slot);

#endif
