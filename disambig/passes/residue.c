/* The shortened sentential form: the largest settled nodes, left to right.
 *
 * Down from the root, a node with one alternative is in every tree and so are its children. Beneath
 * a node with several, settled nodes are found from the tokens up: a node is settled when it has
 * one tree, and each of its children that is not empty is settled and has no other parent. */
#include "engine/base/interner.h"
#include "engine/forest/forest.h"

#include <glr/disambig.h>
#include <stdlib.h>

/* A node that is not empty, beneath an ambiguity. */
typedef struct Member {
    glr_node node;
    glr_span span;
    InternId parent; /* NOT_INTERNED if it has several, or if that one has several trees */
    uint32_t unsettled_children;
} Member;

typedef struct Residue {
    Heap *heap;
    const glr_forest *forest;
    glr_nodes *result;
    NodeList found;
    NodeList pending; /* nodes that are in every tree; the leftmost is last */
    NodeList children;
    Interner ids;
    Array(Member) members;
    Array(Member) tokens;
} Residue;

static bool is_empty(const glr_forest *forest, glr_node node) {
    glr_span span = glr_node_span(forest, node);
    return span.start == span.end;
}

static void meet(Residue *residue, glr_node node, InternId parent) {
    bool added = false;
    InternId id = intern(residue->heap, &residue->ids, &node, sizeof node, &added);
    if (added) {
        array_push(residue->heap, &residue->members,
                   (Member){node, glr_node_span(residue->forest, node), parent, 0});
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
            if (!is_empty(forest, residue->children.items[i])) {
                meet(residue, residue->children.items[i], parent);
                residue->members.items[id].unsettled_children++;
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
    if (left->span.start != right->span.start) {
        return left->span.start < right->span.start ? -1 : 1;
    }
    return (left->node > right->node) - (left->node < right->node);
}

static bool has_rival(const Residue *residue, uint32_t index) {
    const Member *tokens = residue->tokens.items;
    size_t start = tokens[index].span.start;
    return (index > 0 && tokens[index - 1].span.start == start) ||
           (index + 1 < residue->tokens.count && tokens[index + 1].span.start == start);
}

/* The largest node that is settled once this token is. */
static Member settle_upward(Residue *residue, glr_node token) {
    Member *members = residue->members.items;
    Member largest = members[interner_find(&residue->ids, &token, sizeof token)];
    while (largest.parent != NOT_INTERNED && --members[largest.parent].unsettled_children == 0) {
        largest = members[largest.parent];
    }
    return largest;
}

/* Goes through the tokens from the right. A node is settled when its leftmost token is reached, and
 * then takes the place of its children, which are the last nodes to have been postponed. */
static void postpone_settled(Residue *residue, glr_node top) {
    gather_members(residue, top);
    qsort(residue->tokens.items, residue->tokens.count, sizeof(Member), compare_tokens);
    NodeList *pending = &residue->pending;
    for (uint32_t i = residue->tokens.count; i > 0; i--) {
        Member largest = residue->tokens.items[i - 1];
        if (!has_rival(residue, i - 1)) {
            largest = settle_upward(residue, largest.node);
            while (pending->count > 0 &&
                   glr_node_span(residue->forest, array_last(pending)).start < largest.span.end) {
                pending->count--;
            }
        }
        array_push(residue->heap, pending, largest.node);
    }
}

static void postpone_children(Residue *residue, glr_node node) {
    residue->children.count = 0;
    forest_add_raw_children(residue->heap, residue->forest, node, 0, &residue->children);
    for (uint32_t i = residue->children.count; i > 0; i--) {
        if (!is_empty(residue->forest, residue->children.items[i - 1])) {
            array_push(residue->heap, &residue->pending, residue->children.items[i - 1]);
        }
    }
}

static void find_residue(Heap *scratch, void *context) {
    Residue *residue = context;
    const glr_forest *forest = residue->forest;
    residue->heap = scratch;
    if (!is_empty(forest, forest->root) || !glr_node_has_ambiguity(forest, forest->root)) {
        array_push(scratch, &residue->pending, forest->root);
    }
    while (residue->pending.count > 0) {
        glr_node node = array_pop(&residue->pending);
        if (glr_node_alternative_count(forest, node) > 1) {
            postpone_settled(residue, node);
        } else if (glr_node_has_ambiguity(forest, node) ||
                   glr_node_kind_of(forest, node) == GLR_NODE_PART) {
            postpone_children(residue, node);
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
