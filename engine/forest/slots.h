/* Steps through the stored children of all of a node's alternatives. A stack of these cursors is a
 * depth-first walk. */
#ifndef GLR_FOREST_SLOTS_H
#define GLR_FOREST_SLOTS_H

#include "engine/forest/tape.h"

/* Start one as `{.node = ref}`. */
typedef struct SlotCursor {
    NodeRef node;
    uint32_t alternative; /* that of the child last given */
    uint32_t slot;
} SlotCursor;

/* NO_NODE after the last child. */
static inline NodeRef slot_cursor_next(const Tapes *tapes, SlotCursor *cursor) {
    Node *node = tapes_node(tapes, cursor->node);
    for (; cursor->alternative < node_alternative_count(node); cursor->alternative++) {
        uint32_t count = 0;
        const NodeRef *slots = node_slots(tapes->tables, node, cursor->alternative, &count);
        if (cursor->slot < count && slots[cursor->slot] != NO_NODE) {
            return slots[cursor->slot++];
        }
        cursor->slot = 0;
    }
    return NO_NODE;
}

#endif
