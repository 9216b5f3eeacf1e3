#include "engine/forest/regroup.h"

#include "engine/base/interner.h"

#include <stdlib.h>
#include <string.h>

/* A sorted set of old nodes, which becomes one new node. */
typedef InternId GroupId;

#define NO_GROUP NOT_INTERNED

/* One derivation of a group's member, with its children listed in full unless it was packed. */
typedef struct Derivation {
    ReductionId reduction;
    uint32_t right_class; /* children of different classes never share a group */
    uint32_t left_class;
    GroupId rights; /* once the rights that go with one left are gathered */
    NodeRef left;
    NodeRef right;
} Derivation;

typedef struct Regrouper {
    Heap *heap;
    Tapes *tapes;
    Interner groups;
    Interner classes;
    Array(NodeRef) copies; /* for each group that has been copied */
    Array(Derivation) derivations;
    Array(NodeRef) members;
    Array(Alternative) alternatives;
} Regrouper;

static GroupId group_of_members(Regrouper *regrouper) {
    if (regrouper->members.items[0] == NO_NODE) {
        return NO_GROUP;
    }
    return intern(regrouper->heap, &regrouper->groups, regrouper->members.items,
                  regrouper->members.count * sizeof(NodeRef), NULL);
}

static GroupId group_of_one(Regrouper *regrouper, NodeRef node) {
    return intern(regrouper->heap, &regrouper->groups, &node, sizeof node, NULL);
}

static uint32_t class_of(Regrouper *regrouper, NodeRef ref) {
    if (ref == NO_NODE) {
        return NOT_INTERNED;
    }
    Node *node = tapes_node(regrouper->tapes, ref);
    bool stands_alone = !ref_is_draft(ref) || node_alternative_count(node) == 0;
    uint32_t key[] = {node_symbol(regrouper->tapes->tables, node),
                      tapes_type(regrouper->tapes, ref), stands_alone ? ref : NO_NODE};
    return intern(regrouper->heap, &regrouper->classes, key, sizeof key, NULL);
}

/* Cuts a branch in two as a packed node's alternative is, making tails where they are needed. */
static Alternative cut_branch(Regrouper *regrouper, NodeRef branch) {
    Tapes *tapes = regrouper->tapes;
    ReductionId reduction = node_payload(tapes_node(tapes, branch));
    uint32_t length = tapes->tables->reductions.items[reduction].length;
    NodeRef rest = length > 1 ? tapes_node(tapes, branch)->body[length - 1] : NO_NODE;
    for (uint32_t position = length > 2 ? length - 2 : 0; position > 0; position--) {
        const Node *whole = tapes_node(tapes, branch);
        NodeRef child = whole->body[position];
        NodeRef tail =
            tape_add(&tapes->draft, node_header(SHAPE_TAIL, position),
                     tapes_node(tapes, child)->start, node_end(whole), 0, 1 + ALTERNATIVE_WORDS);
        tapes_node(tapes, tail)->body[0] = 1;
        node_alternatives(tapes_node(tapes, tail))[0] = (Alternative){reduction, child, rest};
        rest = tail;
    }
    return (Alternative){reduction, length ? tapes_node(tapes, branch)->body[0] : NO_NODE, rest};
}

static void gather_derivations(Regrouper *regrouper, NodeRef member) {
    for (uint32_t i = 0; i < node_alternative_count(tapes_node(regrouper->tapes, member)); i++) {
        Node *node = tapes_node(regrouper->tapes, member);
        Alternative cut =
            node_is_packed(node) ? node_alternatives(node)[i] : cut_branch(regrouper, member);
        Derivation derivation = {cut.reduction,
                                 class_of(regrouper, cut.right),
                                 class_of(regrouper, cut.left),
                                 NO_GROUP,
                                 cut.left,
                                 cut.right};
        array_push(regrouper->heap, &regrouper->derivations, derivation);
    }
}

static int compare_derivations(const void *a, const void *b) {
    const uint32_t *left = (const uint32_t *)a;
    const uint32_t *right = (const uint32_t *)b;
    for (size_t i = 0; i < sizeof(Derivation) / sizeof *left; i++) {
        if (left[i] != right[i]) {
            return left[i] < right[i] ? -1 : 1;
        }
    }
    return 0;
}

/* Joins the derivations that differ only in their right child. */
static void join_rights(Regrouper *regrouper) {
    Derivation *all = regrouper->derivations.items;
    uint32_t count = regrouper->derivations.count;
    qsort(all, count, sizeof *all, compare_derivations);
    regrouper->derivations.count = 0;
    for (uint32_t at = 0; at < count;) {
        Derivation joined = all[at];
        regrouper->members.count = 0;
        for (; at < count && memcmp(&all[at], &joined, offsetof(Derivation, right)) == 0; at++) {
            array_push(regrouper->heap, &regrouper->members, all[at].right);
        }
        joined.rights = group_of_members(regrouper);
        all[regrouper->derivations.count++] = joined;
    }
}

/* Then those that differ only in their left child. The alternatives name groups for now. */
static void join_lefts(Regrouper *regrouper) {
    Derivation *all = regrouper->derivations.items;
    uint32_t count = regrouper->derivations.count;
    qsort(all, count, sizeof *all, compare_derivations);
    regrouper->alternatives.count = 0;
    for (uint32_t at = 0; at < count;) {
        Derivation joined = all[at];
        regrouper->members.count = 0;
        for (; at < count && memcmp(&all[at], &joined, offsetof(Derivation, left)) == 0; at++) {
            array_push(regrouper->heap, &regrouper->members, all[at].left);
        }
        Alternative alternative = {joined.reduction, group_of_members(regrouper), joined.rights};
        array_push(regrouper->heap, &regrouper->alternatives, alternative);
    }
}

static NodeRef add_like(Regrouper *regrouper, NodeRef model, uint32_t header, uint32_t words) {
    const Node *node = tapes_node(regrouper->tapes, model);
    return tape_add(&regrouper->tapes->draft, header | (node->header & NODE_CONTESTED), node->start,
                    node_end(node), tapes_type(regrouper->tapes, model), words);
}

static NodeRef copy_branch(Regrouper *regrouper, NodeRef branch) {
    Tapes *tapes = regrouper->tapes;
    uint32_t length = node_body_words(tapes->tables, tapes_node(tapes, branch));
    NodeRef copy = add_like(regrouper, branch, tapes_node(tapes, branch)->header, length);
    for (uint32_t i = 0; i < length; i++) {
        tapes_node(tapes, copy)->body[i] =
            group_of_one(regrouper, tapes_node(tapes, branch)->body[i]);
    }
    return copy;
}

static NodeRef member_at(const Regrouper *regrouper, GroupId group, size_t index) {
    return ((const NodeRef *)interner_key(&regrouper->groups, group))[index];
}

static bool needs_no_copy(const Regrouper *regrouper, GroupId group) {
    NodeRef first = member_at(regrouper, group, 0);
    return !ref_is_draft(first) || node_alternative_count(tapes_node(regrouper->tapes, first)) == 0;
}

static NodeRef copy_group(Regrouper *regrouper, GroupId group) {
    Tapes *tapes = regrouper->tapes;
    size_t count = interner_key_size(&regrouper->groups, group) / sizeof(NodeRef);
    NodeRef first = member_at(regrouper, group, 0);
    if (needs_no_copy(regrouper, group)) {
        return first;
    }
    if (count == 1 && node_shape(tapes_node(tapes, first)) == SHAPE_BRANCH) {
        return copy_branch(regrouper, first);
    }
    regrouper->derivations.count = 0;
    for (size_t i = 0; i < count; i++) {
        gather_derivations(regrouper, member_at(regrouper, group, i));
    }
    join_rights(regrouper);
    join_lefts(regrouper);
    Node *model = tapes_node(tapes, first);
    uint32_t header = node_is_packed(model)
                          ? model->header
                          : node_header(SHAPE_PACKED, node_symbol(tapes->tables, model));
    uint32_t alternatives = regrouper->alternatives.count;
    NodeRef copy = add_like(regrouper, first, header, 1 + alternatives * ALTERNATIVE_WORDS);
    tapes_node(tapes, copy)->body[0] = alternatives;
    memcpy(node_alternatives(tapes_node(tapes, copy)), regrouper->alternatives.items,
           alternatives * sizeof(Alternative));
    return copy;
}

static void link_copy(const Regrouper *regrouper, Node *node) {
    for (uint32_t alternative = 0; alternative < node_alternative_count(node); alternative++) {
        uint32_t count;
        NodeRef *slots = node_slots(regrouper->tapes->tables, node, alternative, &count);
        for (uint32_t i = 0; i < count; i++) {
            slots[i] = slots[i] == NO_GROUP ? NO_NODE : regrouper->copies.items[slots[i]];
        }
    }
}

void regroup(Heap *heap, Tapes *tapes, NodeRef *roots, uint32_t count) {
    Regrouper regrouper = {.heap = heap_child(heap), .tapes = tapes};
    for (uint32_t i = 0; i < count; i++) {
        roots[i] = group_of_one(&regrouper, roots[i]);
    }
    for (GroupId group = 0; group < interner_count(&regrouper.groups); group++) {
        NodeRef copy = copy_group(&regrouper, group);
        array_push(regrouper.heap, &regrouper.copies, copy);
    }
    for (GroupId group = 0; group < regrouper.copies.count; group++) {
        if (!needs_no_copy(&regrouper, group)) {
            link_copy(&regrouper, tapes_node(tapes, regrouper.copies.items[group]));
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        roots[i] = regrouper.copies.items[roots[i]];
    }
    heap_free(regrouper.heap);
}
