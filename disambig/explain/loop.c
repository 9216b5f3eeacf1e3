#include "disambig/explain/loop.h"

#include "engine/forest/cycles.h"
#include "engine/forest/walk.h"

static NodeRef reached_node(const Loop *loop, InternId id) {
    return *(const NodeRef *)interner_key(&loop->reached, id);
}

static void reach(Loop *loop, NodeRef ref, LoopArrival arrival) {
    bool added = false;
    intern(loop->heap, &loop->reached, &ref, sizeof ref, &added);
    if (added) {
        array_push(loop->heap, &loop->arrivals, arrival);
    }
}

static void trace_back(Loop *loop, LoopArrival last) {
    uint32_t count = 0;
    for (LoopArrival at = last; at.from != NOT_INTERNED; at = loop->arrivals.items[at.from]) {
        count++;
    }
    array_fill_to(loop->heap, &loop->steps, count);
    for (LoopArrival at = last; at.from != NOT_INTERNED; at = loop->arrivals.items[at.from]) {
        glr_node node = forest_node_at(loop->forest, reached_node(loop, at.from));
        loop->steps.items[--count] = (LoopStep){node, at.alternative};
        intern(loop->heap, &loop->looped, &node, sizeof node, NULL);
    }
}

bool loop_find(Loop *loop, glr_node node) {
    const Tapes *tapes = &loop->forest->tapes;
    NodeRef start = node_id_ref(node);
    loop->steps.count = loop->arrivals.count = 0;
    if (!may_share_cycle(tapes, start, start)) {
        return false;
    }
    interner_clear(&loop->reached);
    reach(loop, start, (LoopArrival){NOT_INTERNED, 0});
    for (InternId id = 0; id < loop->arrivals.count; id++) {
        SlotCursor cursor = {.node = reached_node(loop, id)};
        for (NodeRef child = 0; (child = slot_cursor_next(tapes, &cursor)) != NO_NODE;) {
            LoopArrival arrival = {id, cursor.alternative};
            if (child == start) {
                trace_back(loop, arrival);
                return true;
            }
            if (may_share_cycle(tapes, start, child)) {
                reach(loop, child, arrival);
            }
        }
    }
    return false;
}

bool loop_has_passed(const Loop *loop, glr_node node) {
    return interner_find(&loop->looped, &node, sizeof node) != NOT_INTERNED;
}
