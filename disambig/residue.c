/* The shortened sentential form: the largest settled nodes, left to right.
 *
 * Down from the root, a node with one alternative is in every tree and so are its children. Beneath
 * a node with several, settled nodes are found from the tokens up: a node is settled when it has
 * one tree, and each of its children that is not empty is settled and has no other parent. */
#include "disambig/explain/contrast.h"
#include "engine/base/interner.h"

#include <glr/disambig.h>
#include <stdlib.h>

/* A node that is not empty, beneath an ambiguity. */
typedef struct Member {
    glr_node node;
    glr_span span;
    InternId parent; /* NOT_INTERNED if it has several, or if that one has several trees */
    uint32_t children;
    uint32_t settled_children;
} Member;

typedef struct Residue {
    Heap *heap;
    const glr_forest *forest;
    glr_nodes *result;
    NodeList found;
    NodeList pending; /* nodes that are in every tree; the leftmost is last */
    NodeList children;
    NodeList beneath;
    Interner ids;
    Array(Member) members;
    Array(Member) tokens;
} Residue;

/* A token that a repair inserted has an empty span too. */
static bool is_empty(Residue *residue, glr_node node) {
    const glr_forest *forest = residue->forest;
    glr_span span = glr_node_span(forest, node);
    if (span.start != span.end || !glr_forest_repair(forest, 0)) {
        return span.start == span.end;
    }
    residue->beneath.count = 0;
    array_push(residue->heap, &residue->beneath, node);
    while (residue->beneath.count > 0) {
        glr_node next = array_pop(&residue->beneath);
        if (glr_node_is_inserted(forest, next)) {
            return false;
        }
        if (glr_node_alternative_count(forest, next) > 0) {
            forest_add_raw_children(residue->heap, forest, next, 0, &residue->beneath);
        }
    }
    return true;
}

static void meet(Residue *residue, glr_node node, InternId parent) {
    bool added = false;
    InternId id = intern(residue->heap, &residue->ids, &node, sizeof node, &added);
    if (added) {
        array_push(residue->heap, &residue->members,
                   (Member){node, glr_node_span(residue->forest, node), parent, 0, 0});
    } else {
        residue->members.items[id].parent = NOT_INTERNED;
    }
}

static void gather_members(Residue *residue, glr_node top) {
    const glr_forest *forest = residue->forest;
    interner_clear(&residue->ids);
    residue->members.count = residue->tokens.count = 0;
    meet(residue, top, NOT_INTERNED);
    for (InternId id = 0; id < residue->members.count; id++) {
        glr_node node = residue->members.items[id].node;
        uint32_t count = (uint32_t)glr_node_alternative_count(forest, node);
        residue->children.count = 0;
        for (uint32_t i = 0; i < count; i++) {
            forest_add_raw_children(residue->heap, forest, node, i, &residue->children);
        }
        InternId parent = glr_node_has_ambiguity(forest, node) ? NOT_INTERNED : id;
        for (uint32_t i = 0; i < residue->children.count; i++) {
            if (!is_empty(residue, residue->children.items[i])) {
                meet(residue, residue->children.items[i], parent);
                residue->members.items[id].children++;
            }
        }
        if (count == 0) {
            array_push(residue->heap, &residue->tokens, residue->members.items[id]);
        }
    }
}

static int compare_tokens(const void *a, const void *b) {
    const Member *left = a;
    const Member *right = b;
    int order = spans_compare(left->span, right->span);
    /* Inserted tokens at one place are in order on the tape. */
    uint64_t first = left->span.start == left->span.end ? node_id_ref(left->node) : left->node;
    uint64_t second = left->span.start == left->span.end ? node_id_ref(right->node) : right->node;
    return order ? order : (first > second) - (first < second);
}

static bool has_rival(const Residue *residue, uint32_t index) {
    const Member *tokens = residue->tokens.items;
    glr_span span = tokens[index].span;
    return span.start < span.end &&
           ((index > 0 && tokens[index - 1].span.end > span.start) ||
            (index + 1 < residue->tokens.count && tokens[index + 1].span.start < span.end));
}

/* Goes through the tokens from the right. A node is settled when its leftmost token is reached, and
 * then takes the place of its other children, which are the last nodes to have been postponed. */
static void postpone_settled(Residue *residue, glr_node top) {
    gather_members(residue, top);
    qsort(residue->tokens.items, residue->tokens.count, sizeof(Member), compare_tokens);
    Member *members = residue->members.items;
    for (uint32_t i = residue->tokens.count; i > 0; i--) {
        glr_node token = residue->tokens.items[i - 1].node;
        Member largest = members[interner_find(&residue->ids, &token, sizeof token)];
        while (!has_rival(residue, i - 1) && largest.parent != NOT_INTERNED &&
               ++members[largest.parent].settled_children == members[largest.parent].children) {
            largest = members[largest.parent];
            ASSERT(residue->pending.count >= largest.children - 1);
            residue->pending.count -= largest.children - 1;
        }
        array_push(residue->heap, &residue->pending, largest.node);
    }
}

static void find_residue(Heap *scratch, void *context) {
    Residue *residue = context;
    const glr_forest *forest = residue->forest;
    residue->heap = scratch;
    array_push(scratch, &residue->pending, forest->root);
    while (residue->pending.count > 0) {
        glr_node node = array_pop(&residue->pending);
        bool is_whole_input = node == forest->root && !glr_node_has_ambiguity(forest, node);
        if (!is_whole_input && is_empty(residue, node)) {
            continue;
        }
        if (glr_node_alternative_count(forest, node) > 1) {
            postpone_settled(residue, node);
        } else if (glr_node_has_ambiguity(forest, node) ||
                   glr_node_kind_of(forest, node) == GLR_NODE_PART) {
            forest_push_children(scratch, forest, node, 0, &residue->pending);
        } else {
            array_push(scratch, &residue->found, node);
        }
    }
    nodes_append(scratch, residue->result, &residue->found);
}

glr_status glr_forest_residue(const glr_forest *forest, glr_nodes *residue) {
    if (!forest || !residue) {
        return GLR_BAD_ARGUMENT;
    }
    Residue call = {.forest = forest, .result = residue};
    return heap_run_scratch(heap_allocator(forest->heap), find_residue, &call);
}
