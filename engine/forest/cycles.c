#include "engine/forest/cycles.h"

bool node_is_cyclic(const glr_tables *tables, Node *node) {
    return node_alternative_count(node) > 0 &&
           tables_symbol_is(tables, node_symbol(tables, node), SYMBOL_CYCLIC);
}

bool may_share_cycle(const Tapes *tapes, NodeRef parent, NodeRef child) {
    if (child == NO_NODE || ((parent ^ child) & DRAFT_BIT)) {
        return false;
    }
    const Node *above = tapes_node(tapes, parent);
    Node *below = tapes_node(tapes, child);
    return above->start == below->start && node_end(above) == node_end(below) &&
           node_is_cyclic(tapes->tables, below);
}

static InternId note(CycleGuard *guard, NodeRef ref, Prospect prospect) {
    bool added;
    InternId id = intern(guard->heap, &guard->nodes, &ref, sizeof ref, &added);
    if (added) {
        array_push(guard->heap, &guard->prospects, prospect);
    }
    return id;
}

/* Notes each child that it meets for the first time, for a later round to look at. */
static bool is_finite(CycleGuard *guard, NodeRef ref, uint32_t alternative) {
    const Tapes *tapes = &guard->forest->tapes;
    uint32_t count;
    const NodeRef *slots = node_slots(tapes->tables, tapes_node(tapes, ref), alternative, &count);
    bool finite = true;
    for (uint32_t i = 0; i < count; i++) {
        if (may_share_cycle(tapes, ref, slots[i])) {
            InternId child = note(guard, slots[i], PROSPECT_UNKNOWN);
            finite &= guard->prospects.items[child] == PROSPECT_FINITE;
        }
    }
    return finite;
}

static bool has_finite_alternative(CycleGuard *guard, NodeRef ref) {
    uint32_t count = node_alternative_count(tapes_node(&guard->forest->tapes, ref));
    for (uint32_t i = 0; i < count; i++) {
        if (is_finite(guard, ref, i)) {
            return true;
        }
    }
    return false;
}

static void settle_prospects(CycleGuard *guard) {
    for (bool changed = true; changed;) {
        changed = false;
        for (InternId id = 0; id < guard->prospects.count; id++) {
            NodeRef ref = *(const NodeRef *)interner_key(&guard->nodes, id);
            if (guard->prospects.items[id] == PROSPECT_UNKNOWN &&
                has_finite_alternative(guard, ref)) {
                guard->prospects.items[id] = PROSPECT_FINITE;
                changed = true;
            }
        }
    }
}

/* A tail is no node of a tree, so it may recur. */
static void note_ancestors(CycleGuard *guard, const NodeList *path, NodeRef ref) {
    const Tapes *tapes = &guard->forest->tapes;
    interner_clear(&guard->nodes);
    guard->prospects.count = 0;
    for (uint32_t i = path->count; i > 0; i--) {
        NodeRef ancestor = node_id_ref(path->items[i - 1]);
        if (!may_share_cycle(tapes, ref, ancestor)) {
            break;
        }
        if (node_shape(tapes_node(tapes, ancestor)) != SHAPE_TAIL) {
            note(guard, ancestor, PROSPECT_ANCESTOR);
        }
    }
}

uint32_t cycle_guard_next(CycleGuard *guard, const NodeList *path, uint32_t from) {
    const Tapes *tapes = &guard->forest->tapes;
    NodeRef ref = node_id_ref(array_last(path));
    uint32_t count = node_alternative_count(tapes_node(tapes, ref));
    if (!may_share_cycle(tapes, ref, ref)) {
        return from < count ? from : NO_ALTERNATIVE;
    }
    note_ancestors(guard, path, ref);
    for (uint32_t alternative = from; alternative < count; alternative++) {
        if (!is_finite(guard, ref, alternative)) {
            settle_prospects(guard);
        }
        if (is_finite(guard, ref, alternative)) {
            return alternative;
        }
    }
    return NO_ALTERNATIVE;
}
