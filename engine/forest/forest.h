/* A finished forest, and its nodes as readers see them.
 *
 * A glr_node is a stored node with the symbol that its parent wants. If the stored node's own
 * symbol is another, the glr_node is one of the skipped chain between the two. */
#ifndef GLR_FOREST_FOREST_H
#define GLR_FOREST_FOREST_H

#include "engine/forest/tape.h"

struct glr_forest {
    Heap *heap;
    Tapes tapes; /* with no draft */
    glr_source source;
    glr_node root;
};

typedef Array(glr_node) NodeList;

/* Makes a forest in the final tape's heap, which must be a child and is detached. `root` is a node
 * of the accepting symbol. */
glr_forest *forest_adopt(const Tapes *tapes, const glr_source *source, NodeRef root);

static inline glr_node node_id(NodeRef ref, SymbolId symbol) {
    return (glr_node)symbol << 32 | ref;
}

static inline NodeRef node_id_ref(glr_node node) {
    return (NodeRef)node;
}

static inline SymbolId node_id_symbol(glr_node node) {
    return (SymbolId)(node >> 32);
}

static inline Node *forest_stored(const glr_forest *forest, glr_node node) {
    return tapes_node(&forest->tapes, node_id_ref(node));
}

/* The stored node itself, with no skipped chain above it. */
static inline glr_node forest_node_at(const glr_forest *forest, NodeRef ref) {
    return node_id(ref, node_symbol(forest->tapes.tables, tapes_node(&forest->tapes, ref)));
}

/* The reduction of one alternative; for a skipped node, its rule. */
ReductionId forest_reduction(const glr_forest *forest, glr_node node, uint32_t alternative);
/* Appends the children of one alternative, with no part left out. */
void forest_add_raw_children(Heap *heap, const glr_forest *forest, glr_node node,
                             uint32_t alternative, NodeList *children);
/* The same, last first, so that popping `stack` walks a tree in source order. */
void forest_push_children(Heap *heap, const glr_forest *forest, glr_node node, uint32_t alternative,
                          NodeList *stack);
/* Whether readers see the node's children in its place. */
bool forest_is_spliced(const glr_forest *forest, glr_node node);
/* As glr_node_children. `pending` is working space. */
void forest_add_children(Heap *heap, const glr_forest *forest, glr_node node, uint32_t alternative,
                         NodeList *children, NodeList *pending);
/* Appends to a caller's list, with the heap's allocator. */
void nodes_append(Heap *heap, glr_nodes *result, const NodeList *nodes);

#endif
