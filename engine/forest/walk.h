/* The depth-first walk over stored nodes: through all alternatives, and through tails.
 *
 * It marks nothing, as each user knows a cheaper way than a set to tell what it has met. */
#ifndef GLR_FOREST_WALK_H
#define GLR_FOREST_WALK_H

#include "engine/forest/tape.h"

/* A place among the stored children of all a node's alternatives. Start one as `{.node = ref}`. */
typedef struct SlotCursor {
    NodeRef node;
    uint32_t alternative; /* that of the child last given */
    uint32_t slot;        /* the one after that child's */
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

/* The cursors of the nodes that a walk has entered and not left, the root's first. */
typedef Array(SlotCursor) WalkPath;

/* Asked each time that a node is met, while the path ends in its parent. Returns whether to go
 * into it. */
typedef bool WalkEnter(void *context, NodeRef ref);
/* Told of each node that was entered, after its children. */
typedef void WalkLeave(void *context, NodeRef ref);

/* It is inline so that the callbacks are too. `leave` may be NULL. */
static inline void forest_walk(Heap *heap, const Tapes *tapes, WalkPath *path, NodeRef root,
                               WalkEnter *enter, WalkLeave *leave, void *context) {
    path->count = 0;
    if (enter(context, root)) {
        array_push(heap, path, (SlotCursor){.node = root});
    }
    while (path->count > 0) {
        NodeRef next = slot_cursor_next(tapes, &array_last(path));
        if (next == NO_NODE) {
            NodeRef done = array_pop(path).node;
            if (leave) {
                leave(context, done);
            }
        } else if (enter(context, next)) {
            array_push(heap, path, (SlotCursor){.node = next});
        }
    }
}

#endif
