#include "engine/forest/sweep.h"

#include "engine/base/assertion.h"

#include <string.h>

/* Set in a frame whose node has an ancestor for a child. */
enum {
    CLOSES_CYCLE = NODE_VISITED
};

/* Points a slot at its child's final place. Returns false if the child must be moved first. */
static inline bool settle_slot(const Tapes *tapes, NodeRef *slot, uint32_t *flags) {
    NodeRef ref = *slot;
    if (ref == NO_NODE) {
        return true;
    }
    const Node *child = tapes_node(tapes, ref);
    uint32_t header = child->header;
    if (header & NODE_MOVED) {
        *slot = child->start;
    } else if (ref & DRAFT_BIT) {
        *flags |= header & CLOSES_CYCLE;
        return header & NODE_VISITED;
    }
    *flags |= header & (NODE_AMBIGUOUS | NODE_HAS_LEAF);
    return true;
}

/* The next child that must be moved before the frame's node, or NO_NODE. */
static NodeRef next_unmoved_child(const Tapes *tapes, SweepFrame *frame) {
    Node *node = tapes_node(tapes, frame->node);
    uint32_t end = node_alternative_count(node) ? node_body_words(tapes->tables, node) : 0;
    uint32_t flags = frame->flags;
    uint32_t at = frame->word;
    if (node_is_packed(node)) {
        /* After the count, each alternative is a reduction and two slots. */
        for (at = at ? at : 2; at < end && settle_slot(tapes, &node->body[at], &flags);) {
            at += at % ALTERNATIVE_WORDS ? 1 : 2;
        }
    } else {
        while (at < end && settle_slot(tapes, &node->body[at], &flags)) {
            at++;
        }
    }
    *frame = (SweepFrame){frame->node, at, flags};
    return at < end ? node->body[at] : NO_NODE;
}

static NodeRef copy_to_final(Tapes *tapes, NodeRef ref) {
    const Node *node = tapes_node(tapes, ref);
    uint32_t alternatives = node_alternative_count(node);
    if (alternatives > 1) {
        tapes->ambiguous_nodes++;
        tapes->packed_alternatives += alternatives;
    }
    uint32_t words = node_body_words(tapes->tables, node);
    NodeRef copy = tape_add(&tapes->final, node->header, node->start, node_end(node),
                            tapes_type(tapes, ref), words);
    memcpy(tapes_node(tapes, copy)->body, node->body, words * sizeof *node->body);
    return copy;
}

/* Under token precedence, stacks in different states build their own nodes for one symbol and span.
 * Those that came out equal become one here. */
static NodeRef copy_unless_known(Sweeper *sweeper, Tapes *tapes, NodeRef ref) {
    const Node *node = tapes_node(tapes, ref);
    uint32_t type_words = tapes->draft.type_words;
    size_t words = type_words + NODE_WORDS + node_body_words(tapes->tables, node);
    bool added;
    InternId id = intern(sweeper->heap, &sweeper->contents, (const uint32_t *)node - 1 - type_words,
                         words * sizeof(uint32_t), &added);
    if (added) {
        array_push(sweeper->heap, &sweeper->places, copy_to_final(tapes, ref));
    }
    return sweeper->places.items[id];
}

static void move(Sweeper *sweeper, Tapes *tapes, SweepFrame frame) {
    Node *node = tapes_node(tapes, frame.node);
    bool is_contested = node->header & NODE_CONTESTED;
    bool may_be_known = tapes->tables->settles_by_state && !(frame.flags & CLOSES_CYCLE) &&
                        (is_contested || node_shape(node) == SHAPE_TAIL);
    sweeper->contested_kept += is_contested;
    node->header &= ~(uint32_t)(NODE_AMBIGUOUS | NODE_CONTESTED | NODE_VISITED);
    node->header |= frame.flags & (NODE_AMBIGUOUS | NODE_HAS_LEAF);
    node->header |= node_alternative_count(node) == 0 ? NODE_HAS_LEAF : 0;
    node->header |=
        node_alternative_count(node) > 1 || (frame.flags & CLOSES_CYCLE) ? NODE_AMBIGUOUS : 0;
    uint32_t stored = tapes->final.node_count;
    NodeRef moved = may_be_known ? copy_unless_known(sweeper, tapes, frame.node)
                                 : copy_to_final(tapes, frame.node);
    tapes->innermost_ambiguities +=
        tapes->final.node_count > stored && (node->header & ~frame.flags & NODE_AMBIGUOUS);
    node->header |= NODE_MOVED;
    node->start = moved;
    if (frame.flags & CLOSES_CYCLE) {
        array_push(sweeper->heap, &sweeper->in_cycles, moved);
    }
}

static void visit(Sweeper *sweeper, const Tapes *tapes, NodeRef ref) {
    tapes_node(tapes, ref)->header |= NODE_VISITED;
    array_push(sweeper->heap, &sweeper->frames, (SweepFrame){.node = ref});
}

static void move_subgraph(Sweeper *sweeper, Tapes *tapes, NodeRef root) {
    sweeper->frames.count = 0;
    visit(sweeper, tapes, root);
    while (sweeper->frames.count > 0) {
        NodeRef child = next_unmoved_child(tapes, &array_last(&sweeper->frames));
        if (child != NO_NODE) {
            visit(sweeper, tapes, child);
        } else {
            move(sweeper, tapes, array_pop(&sweeper->frames));
        }
    }
}

static void close_cycles(const Tapes *tapes, Node *node) {
    for (uint32_t alternative = 0; alternative < node_alternative_count(node); alternative++) {
        uint32_t count;
        NodeRef *slots = node_slots(tapes->tables, node, alternative, &count);
        for (uint32_t i = 0; i < count; i++) {
            ASSERT(!ref_is_draft(slots[i]) || (tapes_node(tapes, slots[i])->header & NODE_MOVED));
            slots[i] = ref_is_draft(slots[i]) ? tapes_node(tapes, slots[i])->start : slots[i];
        }
    }
}

void sweep(Sweeper *sweeper, Tapes *tapes, NodeRef *roots, uint32_t count) {
    sweeper->in_cycles.count = sweeper->places.count = 0;
    interner_clear(&sweeper->contents);
    /* A large draft would otherwise be copied again each time the final tape doubles. */
    tape_reserve(&tapes->final, tapes->draft.words.count);
    for (uint32_t i = 0; i < count; i++) {
        if (ref_is_draft(roots[i])) {
            if (!(tapes_node(tapes, roots[i])->header & NODE_MOVED)) {
                move_subgraph(sweeper, tapes, roots[i]);
            }
            roots[i] = tapes_node(tapes, roots[i])->start;
        }
    }
    for (uint32_t i = 0; i < sweeper->in_cycles.count; i++) {
        close_cycles(tapes, tapes_node(tapes, sweeper->in_cycles.items[i]));
    }
    tape_clear(&tapes->draft);
}
