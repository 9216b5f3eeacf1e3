#include "engine/forest/trees.h"

#include "engine/base/assertion.h"
#include "engine/base/options.h"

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

static void meet(Walk *walk, glr_node node) {
    const glr_forest *forest = walk->trees->forest;
    if (walk->only_chooses && !glr_node_has_ambiguity(forest, node)) {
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
    Walk *walk = context;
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
    const Creation *creation = context;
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
