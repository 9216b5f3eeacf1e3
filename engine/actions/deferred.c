#include "engine/actions/deferred.h"

#include "engine/actions/merge.h"

/* Whether the next value from before the split is this node's. An empty one may have been built
 * again since, and then the node is that copy. */
static bool has_value_already(const Replay *replay, Node *node) {
    const Values *values = replay->values;
    if (replay->next_slot == replay->old_count) {
        return false;
    }
    if (node_shape(node) == SHAPE_VALUE) {
        return !(node->body[0] & LOOSE_BIT);
    }
    return !(node->header & NODE_HAS_LEAF) &&
           node_symbol(values->tables, node) == values->symbols[replay->next_slot];
}

/* Filters can leave a packed node with one alternative whose tails have several. */
static bool has_several_derivations(const Tapes *tapes, Node *node) {
    while (node_is_packed(node) && node_alternative_count(node) == 1) {
        NodeRef rest = node_alternatives(node)->right;
        if (rest == NO_NODE || node_shape(tapes_node(tapes, rest)) != SHAPE_TAIL) {
            return false;
        }
        node = tapes_node(tapes, rest);
    }
    return node_is_packed(node);
}

static void meet(Replay *replay, NodeRef ref) {
    Values *values = replay->values;
    Node *node = tapes_node(replay->tapes, ref);
    values_reserve(values, (size_t)values->count + 1);
    if (node_shape(node) != SHAPE_TAIL && has_value_already(replay, node)) {
        replay->next_slot++;
    } else if (node_shape(node) == SHAPE_TOKEN) {
        values_shift(values, node_payload(node), node_span(node));
    } else if (node_shape(node) == SHAPE_VALUE) {
        values_push_loose(values, node->body[0]);
        values_loose(values, node->body[0])->is_owned = false;
    } else if (has_several_derivations(replay->tapes, node)) {
        uint32_t first = replay->next_slot < replay->old_count ? replay->next_slot : values->count;
        merge_evaluate(values, replay->tapes, replay->reporter, ref, first);
        replay->next_slot = replay->old_count;
    } else {
        array_push(values->heap, &replay->frames, (ReplayFrame){ref, 0});
    }
}

static void advance(Replay *replay) {
    Values *values = replay->values;
    ReplayFrame *frame = &array_last(&replay->frames);
    Node *node = tapes_node(replay->tapes, frame->node);
    uint32_t count;
    const NodeRef *slots = node_slots(values->tables, node, 0, &count);
    if (frame->next_child < count && slots[frame->next_child] != NO_NODE) {
        meet(replay, slots[frame->next_child++]);
        return;
    }
    replay->frames.count--;
    if (node_shape(node) != SHAPE_TAIL) {
        values_reserve(values, (size_t)values->count + 1);
        values_reduce(values, node_reduction(node, 0), node->end);
    }
}

void deferred_run(Replay *replay, const NodeRef *roots, uint32_t count, uint32_t first_slot) {
    replay->next_slot = first_slot;
    replay->old_count = replay->values->count;
    replay->frames.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        meet(replay, roots[i]);
        while (replay->frames.count > 0) {
            advance(replay);
        }
    }
    replay->values->loose.count = 0;
}
