/* With
 *
 *     e : e "+" e { ... } %merge <m> | NUMBER { ... } ;
 *
 * both readings of `1 + 2 + 3` use the value of `2`, and an action owns what it is given. So the
 * work is planned first, as a list of calls, to count the uses of each value: its last user is
 * given the value itself, and the others a share. */
#include "engine/actions/merge.h"

#include "engine/base/assertion.h"
#include "engine/base/interner.h"
#include "engine/forest/walk.h"

/* The index of a call, and of the value that it makes. */
typedef uint32_t CallId;

#define NO_CALL UINT32_MAX

enum {
    MOST_PART_CALLS = 1 << 22
};

typedef enum CallKind {
    CALL_EXISTING, /* a value from before the split, or a pushed one */
    CALL_TOKEN,
    CALL_RULE,
    CALL_MARKER, /* only borrows its operands */
    CALL_MERGE
} CallKind;

typedef struct Call {
    CallKind kind;
    NodeRef node;
    ReductionId reduction;
    Range operands;
    uint32_t uses;
    ValueId value;
    /* An EBNF construct has no merge action, so each of its readings makes one of its parent. This
     * links them, from 1. */
    CallId other_reading;
} Call;

/* A place in the cuts of one derivation. Its left child is the operand that has the same index. */
typedef struct Cut {
    NodeRef node; /* the node itself, then its tails */
    uint32_t alternative;
} Cut;

typedef struct Frame {
    NodeRef node;
    uint32_t first_cut;
    uint32_t first_operand;
    CallId merged; /* the readings so far */
} Frame;

typedef struct Planner {
    Heap *heap;
    Values *values;
    const Tapes *tapes;
    Reporter *reporter;
    Array(Call) calls;
    Array(CallId) call_operands;
    Array(Frame) frames;
    Array(Cut) cuts;
    Array(CallId) operands; /* of the derivations in `frames`, as far as they are known */
    Interner known;
    CallId most_calls;         /* NO_CALL until a part has several readings */
    Array(CallId) chosen;      /* one reading of each operand */
    Array(CallId) known_calls; /* NO_CALL while the node is among the frames */
} Planner;

static Node *stored(const Planner *planner, NodeRef ref) {
    return tapes_node(planner->tapes, ref);
}

static _Noreturn void refuse(Planner *planner, NodeRef ref, const char *reason) {
    const glr_tables *tables = planner->values->tables;
    Node *node = stored(planner, ref);
    SymbolId symbol =
        tables->rules.items[tables_rule_of(tables, node_reduction(node, 0))->host].left;
    report(planner->reporter, GLR_ERROR, "ambiguous", node_span(node), "this %s is ambiguous, %s",
           glr_symbol_name(tables, symbol == ACCEPT_SYMBOL ? tables->start : symbol), reason);
    heap_fail(planner->heap, GLR_REJECTED);
}

static CallId add_call(Planner *planner, Call call, const CallId *operands, uint32_t count) {
    call.operands = (Range){planner->call_operands.count, count};
    array_append(planner->heap, &planner->call_operands, operands, count);
    for (uint32_t i = 0; i < count && call.kind != CALL_MARKER; i++) {
        planner->calls.items[operands[i]].uses++;
    }
    array_push(planner->heap, &planner->calls, call);
    return planner->calls.count - 1;
}

static bool is_marker(const Planner *planner, Node *node) {
    return node_shape(node) == SHAPE_BRANCH &&
           (tables_rule_of(planner->values->tables, node_payload(node))->flags & RULE_MARKER);
}

/* An empty node can stand in several places of one tree, so its value is known by the place: the
 * operands before it, or the parent if there are none. Any other node has one value, as has an
 * ambiguous one. */
static InternId identify(Planner *planner, NodeRef ref, bool *added) {
    Node *node = stored(planner, ref);
    uint32_t key[] = {ref, NO_CALL, NO_NODE};
    if (!(node->header & (NODE_HAS_LEAF | NODE_AMBIGUOUS)) && planner->frames.count > 0) {
        Frame parent = array_last(&planner->frames);
        key[1] = planner->operands.count > 0 ? array_last(&planner->operands) : NO_CALL;
        key[2] = planner->operands.count == parent.first_operand ? parent.node : NO_NODE;
    }
    return intern(planner->heap, &planner->known, key, sizeof key, added);
}

static void deliver(Planner *planner, NodeRef ref, CallId call) {
    planner->known_calls.items[identify(planner, ref, NULL)] = call;
    array_push(planner->heap, &planner->operands, call);
}

static void meet(Planner *planner, NodeRef ref) {
    Node *node = stored(planner, ref);
    bool added;
    InternId id = identify(planner, ref, &added);
    if (!added && planner->known_calls.items[id] == NO_CALL) {
        refuse(planner, ref, "with infinitely many readings");
    }
    if (!added) {
        array_push(planner->heap, &planner->operands, planner->known_calls.items[id]);
        return;
    }
    array_push(planner->heap, &planner->known_calls, NO_CALL);
    if (node_alternative_count(node) == 0) {
        CallKind kind = node_shape(node) == SHAPE_TOKEN ? CALL_TOKEN : CALL_EXISTING;
        deliver(planner, ref, add_call(planner, (Call){.kind = kind, .node = ref}, NULL, 0));
    } else if (is_marker(planner, node)) {
        uint32_t first = array_last(&planner->frames).first_operand;
        Call call = {.kind = CALL_MARKER, .node = ref, .reduction = node_payload(node)};
        uint32_t count = planner->operands.count - first;
        for (uint32_t i = first; i < planner->operands.count; i++) {
            if (planner->calls.items[planner->operands.items[i]].other_reading) {
                refuse(planner, planner->calls.items[planner->operands.items[i]].node,
                       "before an action in the middle of its rule");
            }
        }
        deliver(planner, ref,
                add_call(planner, call, count ? planner->operands.items + first : NULL, count));
    } else {
        Frame frame = {ref, planner->cuts.count, planner->operands.count, NO_CALL};
        array_push(planner->heap, &planner->frames, frame);
        array_push(planner->heap, &planner->cuts, (Cut){ref, 0});
    }
}

/* The next child of the frame's derivation, or NO_NODE if it is complete. */
static NodeRef next_child(Planner *planner, Frame frame) {
    uint32_t position = planner->operands.count - frame.first_operand;
    for (;;) {
        Cut cut = array_last(&planner->cuts);
        uint32_t count;
        const NodeRef *slots =
            node_slots(planner->values->tables, stored(planner, cut.node), cut.alternative, &count);
        uint32_t index = position - (planner->cuts.count - 1 - frame.first_cut);
        NodeRef child = index < count ? slots[index] : NO_NODE;
        if (child == NO_NODE || node_shape(stored(planner, child)) != SHAPE_TAIL) {
            return child;
        }
        array_push(planner->heap, &planner->cuts, (Cut){child, 0});
    }
}

static CallId merge_readings(Planner *planner, NodeRef ref, CallId earlier, CallId later) {
    const Values *values = planner->values;
    CallId operands[] = {earlier, later};
    for (uint32_t i = 0; i < COUNT_OF(operands); i++) {
        ReductionId reduction = planner->calls.items[operands[i]].reduction;
        if (!values->merge_actions.items[values->tables->reductions.items[reduction].rule]) {
            refuse(planner, ref, "and no merge action joins its readings");
        }
    }
    Call call = {
        .kind = CALL_MERGE, .node = ref, .reduction = planner->calls.items[later].reduction};
    return add_call(planner, call, operands, COUNT_OF(operands));
}

static bool is_part(const glr_tables *tables, Node *node) {
    return node_shape(node) == SHAPE_TAIL ||
           (node_alternative_count(node) > 0 &&
            tables_symbol_is(tables, node_symbol(tables, node), SYMBOL_HELPER));
}

bool merge_has_ambiguous_part(Heap *heap, const Tapes *tapes, NodeRef ref) {
    Array(NodeRef) pending = {0};
    bool found = false;
    array_push(heap, &pending, ref);
    while (pending.count > 0 && !found) {
        SlotCursor cursor = {.node = array_pop(&pending)};
        found = node_alternative_count(tapes_node(tapes, cursor.node)) > 1;
        for (NodeRef child = 0; !found && (child = slot_cursor_next(tapes, &cursor)) != NO_NODE;) {
            Node *node = tapes_node(tapes, child);
            if (is_part(tapes->tables, node) &&
                (ref_is_draft(child) || (node->header & NODE_AMBIGUOUS))) {
                array_push(heap, &pending, child);
            }
        }
    }
    array_release(heap, &pending);
    return found;
}

static bool leaves_merging_to_parent(const Planner *planner, Call call) {
    const Values *values = planner->values;
    return values->has_merges && is_part(values->tables, stored(planner, call.node)) &&
           !values->merge_actions.items[values->tables->reductions.items[call.reduction].rule];
}

/* Adds a reading for each way to choose one of every operand. */
static void add_readings(Planner *planner, Frame *frame, Call call) {
    uint32_t count = planner->operands.count - frame->first_operand;
    const CallId *firsts = count ? planner->operands.items + frame->first_operand : NULL;
    planner->chosen.count = 0;
    array_append(planner->heap, &planner->chosen, firsts, count);
    for (bool has_more = true; has_more;) {
        if (planner->calls.count > planner->most_calls) {
            refuse(planner, frame->node,
                   "with too many readings of its EBNF to merge them one by one");
        }
        CallId reading = add_call(planner, call, planner->chosen.items, count);
        if (frame->merged != NO_CALL && leaves_merging_to_parent(planner, call)) {
            planner->calls.items[reading].other_reading = frame->merged + 1;
            planner->most_calls = planner->most_calls < NO_CALL
                                      ? planner->most_calls
                                      : planner->calls.count + MOST_PART_CALLS;
        } else if (frame->merged != NO_CALL) {
            reading = merge_readings(planner, frame->node, frame->merged, reading);
        }
        frame->merged = reading;
        has_more = false;
        for (uint32_t i = 0; i < count && !has_more; i++) {
            CallId other = planner->calls.items[planner->chosen.items[i]].other_reading;
            has_more = other != 0;
            planner->chosen.items[i] = has_more ? other - 1 : firsts[i];
        }
    }
}

/* Plans the finished derivation, and turns to the node's next one like an odometer. */
static void finish_derivation(Planner *planner) {
    Frame *frame = &array_last(&planner->frames);
    Cut whole = planner->cuts.items[frame->first_cut];
    Call call = {.kind = CALL_RULE,
                 .node = frame->node,
                 .reduction = node_reduction(stored(planner, frame->node), whole.alternative)};
    add_readings(planner, frame, call);
    while (planner->cuts.count > frame->first_cut) {
        Cut *cut = &array_last(&planner->cuts);
        if (++cut->alternative < node_alternative_count(stored(planner, cut->node))) {
            planner->operands.count =
                frame->first_operand + (planner->cuts.count - 1 - frame->first_cut);
            return;
        }
        planner->cuts.count--;
    }
    Frame done = array_pop(&planner->frames);
    planner->operands.count = done.first_operand;
    deliver(planner, done.node, done.merged);
}

static CallId plan(Planner *planner, NodeRef root) {
    meet(planner, root);
    while (planner->frames.count > 0) {
        NodeRef child = next_child(planner, array_last(&planner->frames));
        if (child == NO_NODE) {
            finish_derivation(planner);
        } else {
            meet(planner, child);
        }
    }
    return planner->operands.items[0];
}

/* Pushes a call's value for one of its users. */
static void hand_over(Values *values, Call *maker) {
    LooseValue *loose = values_loose(values, maker->value);
    uint32_t slot = values->count;
    ASSERT(maker->uses > 0);
    values_push_loose(values, maker->value);
    values->symbols[slot] = GLR_NO_SYMBOL;
    if (--maker->uses > 0 && values->actions.share) {
        heap_check(values->heap, values->actions.share(values->actions.context, loose->symbol,
                                                       values_slot(values, slot)));
        values->symbols[slot] = loose->symbol;
    } else if (maker->uses == 0 && loose->is_owned) {
        loose->is_owned = false;
        values->symbols[slot] = loose->symbol;
    }
}

static void push_operands(Planner *planner, const Call *call) {
    Values *values = planner->values;
    values_reserve(values, (size_t)values->count + call->operands.count + 1);
    for (uint32_t i = 0; i < call->operands.count; i++) {
        Call *maker = &planner->calls.items[planner->call_operands.items[call->operands.first + i]];
        if (call->kind == CALL_MARKER) {
            values_push_loose(values, maker->value);
            values->symbols[values->count - 1] = GLR_NO_SYMBOL;
        } else {
            hand_over(values, maker);
        }
    }
}

/* Moves the top slot to a new loose value, for which there must be room. */
static ValueId loosen(Values *values, SymbolId symbol) {
    uint32_t slot = --values->count;
    ValueId id = values_add_loose(values, symbol, values->spans[slot], values_slot(values, slot));
    values_loose(values, id)->is_owned = values->symbols[slot] != GLR_NO_SYMBOL;
    return id;
}

static ValueId perform(Planner *planner, const Call *call) {
    Values *values = planner->values;
    Node *node = stored(planner, call->node);
    SymbolId symbol = node_symbol(values->tables, node);
    uint32_t first = values->count;
    values_reserve_loose(values);
    push_operands(planner, call);
    if (call->kind == CALL_TOKEN) {
        heap_check(values->heap, values_shift(values, symbol, node_span(node)));
    } else if (call->kind == CALL_MERGE) {
        RuleId rule = values->tables->reductions.items[call->reduction].rule;
        heap_check(values->heap, values_apply(values, values->merge_actions.items[rule], rule,
                                              symbol, node_span(node), 2));
    } else {
        heap_check(values->heap, values_reduce(values, call->reduction, node_end(node)));
    }
    ValueId result = loosen(values, symbol);
    values->count = first;
    return result;
}

void merge_evaluate(Values *values, const Tapes *tapes, Reporter *reporter, NodeRef root,
                    uint32_t first_slot) {
    Planner planner = {.heap = heap_child(reporter->heap),
                       .values = values,
                       .tapes = tapes,
                       .reporter = reporter,
                       .most_calls = NO_CALL};
    CallId result = plan(&planner, root);
    if (planner.calls.items[result].other_reading) {
        refuse(&planner, root, "and no merge action joins its readings");
    }
    uint32_t old_count = values->count;
    ValueId first_old = LOOSE_BIT | values->loose.count;
    while (values->count > first_slot) {
        values_reserve_loose(values);
        loosen(values, values->symbols[values->count - 1]);
    }
    for (CallId id = 0; id < planner.calls.count; id++) {
        Call *call = &planner.calls.items[id];
        if (call->kind == CALL_EXISTING) {
            ValueId value = stored(&planner, call->node)->body[0];
            call->value = value & LOOSE_BIT ? value : first_old + (old_count - 1 - value);
        } else {
            call->value = perform(&planner, call);
        }
    }
    planner.calls.items[result].uses = 1;
    hand_over(values, &planner.calls.items[result]);
    for (ValueId id = first_old; id < first_old + (old_count - first_slot); id++) {
        /* Only an empty node that was built again can be left over. */
        if (values_loose(values, id)->is_owned) {
            values_loose(values, id)->is_owned = false;
            values_destroy(values, values_loose(values, id)->symbol,
                           values_loose_bytes(values, id));
        }
    }
    heap_free(planner.heap);
}
