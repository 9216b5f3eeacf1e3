#include "disambig/explain/ambiguity_sites.h"

#include "engine/forest/walk.h"

#define SCALE_STEP 0x1p256
#define DECIMALS_IN_STEP 77.0636788899792
#define MOST_EXACT 1e15
#define CLEAR_MARGIN (1 - 1e-7)

enum {
    /* An ambiguous node has a child, so no two of them start within this many words. */
    LEAST_WORDS = SHORT_NODE_WORDS + 1
};

static Magnitude normalized(double digits, uint64_t scale) {
    return digits < SCALE_STEP ? (Magnitude){digits, scale}
                               : (Magnitude){digits / SCALE_STEP, scale + 1};
}

static double digits_at(Magnitude number, uint64_t scale) {
    if (number.scale == scale) {
        return number.digits;
    }
    return number.scale + 1 == scale ? number.digits / SCALE_STEP : 0;
}

static Magnitude sum(Magnitude a, Magnitude b) {
    uint64_t scale = a.scale > b.scale ? a.scale : b.scale;
    return normalized(digits_at(a, scale) + digits_at(b, scale), scale);
}

static Magnitude product(Magnitude a, Magnitude b) {
    return normalized(a.digits * b.digits, a.scale + b.scale);
}

typedef struct TreeCount {
    Magnitude trees;
    RuleId host;
    bool is_done;
    bool is_site;
} TreeCount;

typedef struct Walk {
    Heap *heap;
    Heap *result_heap;
    AmbiguitySites sites;
    const glr_forest *forest;
    uint32_t *count_numbers; /* from 1, by a node's place on the tape */
    Array(TreeCount) counts;
    WalkPath path;
    NodeList children;
} Walk;

/* NULL for a node that has one tree, or that has not been met. */
static TreeCount *count_of(const Walk *walk, NodeRef ref) {
    if (ref == NO_NODE || !(tapes_node(&walk->forest->tapes, ref)->header & NODE_AMBIGUOUS)) {
        return NULL;
    }
    uint32_t number = walk->count_numbers[ref / LEAST_WORDS];
    return number ? &walk->counts.items[number - 1] : NULL;
}

/* Rules that spell the same EBNF construct share its helper, so only its parent tells whose it is.
 * Skipped nodes may lie between the two. */
static RuleId host_below(Walk *walk, SlotCursor at, NodeRef child) {
    const glr_forest *forest = walk->forest;
    glr_node wanted = forest_node_at(forest, child);
    if (glr_node_kind_of(forest, wanted) != GLR_NODE_PART) {
        return GLR_NO_RULE;
    }
    glr_node node = forest_node_at(forest, at.node);
    RuleId host = count_of(walk, at.node)->host;
    do {
        if (glr_node_kind_of(forest, node) == GLR_NODE_SYMBOL) {
            host = glr_node_rule(forest, node, at.alternative);
        }
        walk->children.count = 0;
        forest_add_raw_children(walk->heap, forest, node, at.alternative, &walk->children);
        node = walk->children.items[at.slot - 1];
        at = (SlotCursor){.slot = 1};
    } while (node != wanted);
    return host;
}

static bool enter(void *context, NodeRef ref) {
    Walk *walk = context;
    const glr_forest *forest = walk->forest;
    const TreeCount *known = count_of(walk, ref);
    walk->sites.is_infinite |= known && !known->is_done;
    if (known || !(tapes_node(&forest->tapes, ref)->header & NODE_AMBIGUOUS)) {
        return false;
    }
    RuleId host = walk->path.count > 0 ? host_below(walk, array_last(&walk->path), ref)
                                       : glr_node_rule(forest, forest->root, 0);
    array_push(walk->heap, &walk->counts, (TreeCount){.host = host});
    walk->count_numbers[ref / LEAST_WORDS] = walk->counts.count;
    return true;
}

static void add_up(void *context, NodeRef ref) {
    Walk *walk = context;
    const Tapes *tapes = &walk->forest->tapes;
    Node *node = tapes_node(tapes, ref);
    TreeCount total = {.host = count_of(walk, ref)->host,
                       .is_done = true,
                       .is_site = node_alternative_count(node) > 1};
    for (uint32_t alternative = 0; alternative < node_alternative_count(node); alternative++) {
        uint32_t count = 0;
        const NodeRef *slots = node_slots(tapes->tables, node, alternative, &count);
        Magnitude trees = {1, 0};
        for (uint32_t i = 0; i < count; i++) {
            const TreeCount *child = count_of(walk, slots[i]);
            if (child) {
                trees = product(trees, child->trees);
                /* A tail that is not done closes a cycle, which some node must show. */
                total.is_site |= node_shape(tapes_node(tapes, slots[i])) == SHAPE_TAIL &&
                                 (child->is_site || !child->is_done);
            }
        }
        total.trees = sum(total.trees, trees);
    }
    *count_of(walk, ref) = total;
    walk->sites.trees = total.trees;
    if (total.is_site && node_shape(node) != SHAPE_TAIL) {
        array_push(walk->result_heap, &walk->sites.all,
                   (Site){forest_node_at(walk->forest, ref), total.host});
    }
}

AmbiguitySites sites_find(Heap *heap, const glr_forest *forest) {
    const Tapes *tapes = &forest->tapes;
    Walk walk = {.result_heap = heap, .sites = {.trees = {1, 0}}, .forest = forest};
    if (glr_node_has_ambiguity(forest, forest->root)) {
        walk.heap = heap_child(heap);
        walk.count_numbers =
            NEW_ARRAY(walk.heap, uint32_t, tapes->final.words.count / LEAST_WORDS + 1);
        forest_walk(walk.heap, tapes, &walk.path, node_id_ref(forest->root), enter, add_up, &walk);
        heap_free(walk.heap);
    }
    return walk.sites;
}

bool sites_has_fewer_trees(const AmbiguitySites *sites, const AmbiguitySites *other) {
    if (sites->is_infinite || other->is_infinite) {
        return !sites->is_infinite;
    }
    uint64_t scale = other->trees.scale;
    return sites->trees.scale <= scale &&
           digits_at(sites->trees, scale) < other->trees.digits * CLEAR_MARGIN;
}

void sites_write_trees(const AmbiguitySites *sites, Text *text) {
    Magnitude trees = sites->trees;
    if (sites->is_infinite) {
        text_add(text, "infinitely many");
    } else if (trees.scale == 0 && trees.digits < MOST_EXACT) {
        text_format(text, "%.0f", trees.digits);
    } else {
        double decimals = (double)trees.scale * DECIMALS_IN_STEP;
        while (trees.digits >= 10) {
            trees.digits /= 10;
            decimals++;
        }
        text_format(text, "about 10^%.0f", decimals + (trees.digits - 1) / 9);
    }
}
