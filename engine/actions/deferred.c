#include "engine/actions/deferred.h"

#include "engine/actions/merge.h"
#include "engine/base/assertion.h"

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

static bool enter(void *context, NodeRef ref) {
    Replay *replay = (Replay *)context;
    Values *values = replay->values;
    Node *node = tapes_node(replay->tapes, ref);
    values_reserve(values, (size_t)values->count + 1);
    if (node_shape(node) != SHAPE_TAIL && has_value_already(replay, node)) {
        replay->next_slot++;
    } else if (node_shape(node) == SHAPE_TOKEN) {
        heap_check(values->heap, values_shift(values, node_payload(node), node_span(node)));
    } else if (node_shape(node) == SHAPE_VALUE) {
        values_push_loose(values, node->body[0]);
        values_loose(values, node->body[0])->is_owned = false;
    } else if ((node->header & NODE_AMBIGUOUS) && node_shape(node) != SHAPE_TAIL &&
               !(replay->path.count > 0 &&
                 tables_symbol_is(values->tables, node_symbol(values->tables, node),
                                  SYMBOL_HELPER)) &&
               merge_has_ambiguous_part(values->heap, replay->tapes, ref)) {
        uint32_t first = replay->next_slot < replay->old_count ? replay->next_slot : values->count;
        merge_evaluate(values, replay->tapes, replay->reporter, ref, first);
        replay->next_slot = replay->old_count;
    } else {
        return true;
    }
    return false;
}

static void leave(void *context, NodeRef ref) {
    const Replay *replay = (const Replay *)context;
    Node *node = tapes_node(replay->tapes, ref);
    if (node_shape(node) != SHAPE_TAIL) {
        values_reserve(replay->values, (size_t)replay->values->count + 1);
        heap_check(replay->values->heap,
                   values_reduce(replay->values, node_reduction(node, 0), node_end(node)));
    }
}

void deferred_run(Replay *replay, const NodeRef *roots, uint32_t count, uint32_t first_slot) {
    replay->next_slot = first_slot;
    replay->old_count = replay->values->count;
    for (uint32_t i = 0; i < count; i++) {
        forest_walk(replay->values->heap, replay->tapes, &replay->path, roots[i], enter, leave,
                    replay);
    }
    ASSERT(replay->values->count == first_slot + count);
    replay->values->loose.count = 0;
}
