#include "engine/forest/trees.h"

#include "engine/base/assertion.h"
#include "engine/base/hints.h"
#include "engine/base/options.h"
#include "engine/tables/chains.h"

typedef struct Walk {
    glr_trees *trees;
    glr_visitor visitor;
    bool only_chooses; /* and so passes over what is unambiguous */
    uint32_t choices_met;
} Walk;

static uint32_t choose(Walk *walk, glr_node node) {
    glr_trees *trees = walk->trees;
    if (glr_node_alternative_count(trees->forest, node) == 1) {
        return 0;
    }
    if (walk->choices_met == trees->choices.count) {
        TreeChoice first = {cycle_guard_next(&trees->guard, &trees->path, 0), NO_ALTERNATIVE};
        array_push(trees->heap, &trees->choices, first);
    }
    TreeChoice *choice = &trees->choices.items[walk->choices_met++];
    if (!trees->has_all_choices) {
        choice->next = cycle_guard_next(&trees->guard, &trees->path, choice->taken + 1);
    }
    ASSERT(choice->taken != NO_ALTERNATIVE);
    return choice->taken;
}

/* True of the node above a nonterminal that stands in the input. */
static bool only_wraps_stand_in(const glr_trees *trees, uint32_t first_child) {
    return trees->pending.count == first_child + 1 &&
           tables_symbol_is(trees->forest->tapes.tables,
                            node_id_symbol(array_last(&trees->pending)), SYMBOL_STAND_IN);
}

static void enter(Walk *walk, glr_node node, glr_node_kind kind) {
    glr_trees *trees = walk->trees;
    array_push(trees->heap, &trees->path, node);
    uint32_t alternative = choose(walk, node);
    TreeFrame frame = {trees->pending.count, glr_node_rule(trees->forest, node, alternative),
                       false};
    forest_push_children(trees->heap, trees->forest, node, alternative, &trees->pending);
    frame.is_reported = kind == GLR_NODE_SYMBOL && !only_wraps_stand_in(trees, frame.pending_below);
    array_push(trees->heap, &trees->frames, frame);
    if (frame.is_reported && walk->visitor.enter) {
        heap_check(trees->heap, walk->visitor.enter(walk->visitor.context, node, frame.rule));
    }
}

static void leave(Walk *walk) {
    glr_trees *trees = walk->trees;
    TreeFrame frame = array_pop(&trees->frames);
    glr_node node = array_pop(&trees->path);
    if (frame.is_reported && walk->visitor.leave) {
        heap_check(trees->heap, walk->visitor.leave(walk->visitor.context, node, frame.rule));
    }
}

/* ---- A subtree with no ambiguity, straight off the tape ---- */

ALWAYS_INLINE RecentLink link_down(glr_trees *trees, SymbolId ancestor, SymbolId descendant) {
    RecentLink *link = &trees->links[(ancestor * 37 + descendant) % RECENT_LINKS];
    if (!LIKELY(link->ancestor == ancestor && link->descendant == descendant)) {
        const glr_tables *tables = trees->forest->tapes.tables;
        const RuleEntry *rule =
            &tables->rules.items[chains_first_rule(tables, ancestor, descendant)];
        *link = (RecentLink){ancestor, descendant,
                             tables_symbol_is(tables, ancestor, SYMBOL_HELPER) ? GLR_NO_RULE
                                                                               : rule->host,
                             tables->right_sides.items[rule->right.first]};
    }
    return *link;
}

/* Enters the skipped nodes above a stored one. Each waits in a frame with no children, if it must
 * be left. */
ALWAYS_INLINE glr_status enter_chain(glr_trees *trees, const glr_visitor *visitor, PlainFrame *top,
                                     NodeRef ref, SymbolId wanted, SymbolId own) {
    glr_status status = GLR_OK;
    while (wanted != own && status == GLR_OK) {
        RecentLink link = link_down(trees, wanted, own);
        if (link.host != GLR_NO_RULE && visitor->enter) {
            status = visitor->enter(visitor->context, node_id(ref, wanted), link.host);
        }
        if (link.host != GLR_NO_RULE && visitor->leave) {
            array_push(trees->heap, &trees->plain_frames, *top);
            *top =
                (PlainFrame){.node = node_id(ref, wanted), .rule = link.host, .is_reported = true};
        }
        wanted = link.child;
    }
    return status;
}

ALWAYS_INLINE PlainFrame frame_of(const glr_tables *tables, Node *stored, NodeRef ref,
                                  SymbolId own) {
    ReductionId reduction = node_reduction(stored, 0);
    const RuleEntry *rule = tables_rule_of(tables, reduction);
    bool is_tail = node_shape(stored) == SHAPE_TAIL;
    uint32_t count = 0;
    const NodeRef *slots = node_slots(tables, stored, 0, &count);
    while (node_is_packed(stored) && count > 0 && slots[count - 1] == NO_NODE) {
        count--;
    }
    const SymbolId *wanted =
        tables->right_sides.items + rule->right.first + (is_tail ? node_payload(stored) : 0);
    return (PlainFrame){node_id(ref, own),
                        rule->left == ACCEPT_SYMBOL ? GLR_NO_RULE : rule->host,
                        !is_tail && own != ACCEPT_SYMBOL &&
                            !tables_symbol_is(tables, own, SYMBOL_HELPER),
                        slots,
                        slots + count,
                        tables_is_variant(tables, reduction) ? NULL : wanted};
}

static void walk_plainly(Walk *walk, glr_node root) {
    glr_trees *trees = walk->trees;
    const Tapes *tapes = &trees->forest->tapes;
    const glr_tables *tables = tapes->tables;
    const glr_visitor visitor = walk->visitor;
    NodeRef root_slot = node_id_ref(root);
    SymbolId root_symbol = node_id_symbol(root);
    PlainFrame top = {.slot = &root_slot, .end = &root_slot + 1, .wanted = &root_symbol};
    glr_status status = GLR_OK;
    trees->plain_frames.count = 0;
    while (status == GLR_OK) {
        if (top.slot == top.end) {
            if (trees->plain_frames.count == 0) {
                return;
            }
            status = top.is_reported && visitor.leave
                         ? visitor.leave(visitor.context, top.node, top.rule)
                         : GLR_OK;
            top = array_pop(&trees->plain_frames);
            continue;
        }
        NodeRef ref = *top.slot++;
        Node *stored = (Node *)(tapes->final.words.items + ref);
        bool is_token = node_shape(stored) == SHAPE_TOKEN;
        SymbolId own = is_token ? node_payload(stored) : node_symbol(tables, stored);
        if (top.wanted && node_shape(stored) != SHAPE_TAIL) {
            SymbolId wanted = *top.wanted++;
            status = enter_chain(trees, &visitor, &top, ref, wanted, own);
        }
        if (status == GLR_OK && is_token) {
            status = visitor.token ? visitor.token(visitor.context, node_id(ref, own)) : GLR_OK;
        } else if (status == GLR_OK) {
            array_push(trees->heap, &trees->plain_frames, top);
            top = frame_of(tables, stored, ref, own);
            status = top.is_reported && visitor.enter
                         ? visitor.enter(visitor.context, top.node, top.rule)
                         : GLR_OK;
        }
    }
    heap_fail(trees->heap, status);
}

/* A filter's forest has values and a draft, and a sentential form has stand-ins. */
static bool is_plain(const glr_forest *forest, glr_node node) {
    const glr_tables *tables = forest->tapes.tables;
    return !glr_node_has_ambiguity(forest, node) && forest->root != 0 &&
           tables->symbols.items[tables->start].partner == GLR_NO_SYMBOL;
}

static void meet(Walk *walk, glr_node node) {
    const glr_forest *forest = walk->trees->forest;
    if (walk->only_chooses && !glr_node_has_ambiguity(forest, node)) {
        return;
    }
    if (is_plain(forest, node)) {
        walk_plainly(walk, node);
        return;
    }
    glr_node_kind kind = glr_node_kind_of(forest, node);
    if (kind != GLR_NODE_TOKEN) {
        enter(walk, node, kind);
    } else if (walk->visitor.token) {
        heap_check(walk->trees->heap, walk->visitor.token(walk->visitor.context, node));
    }
}

static void run_walk(void *context) {
    Walk *walk = (Walk *)context;
    glr_trees *trees = walk->trees;
    trees->pending.count = trees->path.count = trees->frames.count = 0;
    meet(walk, trees->root);
    while (trees->frames.count > 0) {
        if (trees->pending.count == array_last(&trees->frames).pending_below) {
            leave(walk);
        } else {
            meet(walk, array_pop(&trees->pending));
        }
    }
    trees->has_all_choices = true;
}

glr_status glr_trees_visit(glr_trees *trees, const glr_visitor *visitor) {
    Walk walk = {.trees = trees};
    if (!options_read(&walk.visitor, sizeof walk.visitor, visitor)) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run(trees->heap, run_walk, &walk);
}

glr_status glr_trees_next(glr_trees *trees, bool *found) {
    if (!trees->has_all_choices) {
        Walk walk = {.trees = trees, .only_chooses = true};
        glr_status status = heap_run(trees->heap, run_walk, &walk);
        if (status != GLR_OK) {
            return status;
        }
    }
    while (trees->choices.count > 0 && array_last(&trees->choices).next == NO_ALTERNATIVE) {
        trees->choices.count--;
    }
    *found = trees->choices.count > 0;
    if (*found) {
        array_last(&trees->choices).taken = array_last(&trees->choices).next;
    }
    trees->has_all_choices = false;
    return GLR_OK;
}

typedef struct Creation {
    const glr_forest *forest;
    glr_node root;
    glr_trees **result;
} Creation;

static void create_trees(Heap *scratch, void *context) {
    const Creation *creation = (const Creation *)context;
    Heap *heap = heap_child(scratch);
    glr_trees *trees = NEW(heap, glr_trees);
    *trees = (glr_trees){.heap = heap,
                         .forest = creation->forest,
                         .root = creation->root,
                         .guard = {.heap = heap, .forest = creation->forest}};
    array_reserve(heap, &trees->pending, 1);
    heap_detach(heap);
    *creation->result = trees;
}

glr_status glr_trees_new(const glr_forest *forest, glr_node root, glr_trees **result) {
    Creation creation = {forest, root, result};
    return heap_run_scratch(heap_allocator(forest->heap), create_trees, &creation);
}

void glr_trees_free(glr_trees *trees) {
    if (trees) {
        heap_free(trees->heap);
    }
}
