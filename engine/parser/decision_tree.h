/* What the probe has found before, as a decision tree for each conflict: a node asks about one
 * coming token or one vertex of the stack, and a leaf has the choice. It does for LR conflicts what
 * ANTLR's lookahead DFA does for LL decisions.
 *
 * The edges lie in a table by hash, and a new one replaces whatever had its slot. No id is used
 * twice, so that only loses a subtree. */
#ifndef GLR_PARSER_DECISION_TREE_H
#define GLR_PARSER_DECISION_TREE_H

#include "engine/base/array.h"

typedef enum QueryKind {
    QUERY_NONE, /* a leaf */
    QUERY_TOKEN,
    QUERY_STATE,
    QUERY_TAG
} QueryKind;

typedef struct Query {
    uint16_t kind;
    uint16_t distance; /* from the lookahead, or from the top of the stack */
} Query;

/* A root is named by the caller, with a number below FIRST_INNER_NODE that is not 0. */
typedef uint32_t DecisionId;

#define FIRST_INNER_NODE UINT32_C(0x80000000)

typedef struct Decision {
    DecisionId parent;
    uint32_t reply; /* to the parent's query */
    Query query;
    uint32_t value; /* its own id, or a leaf's choice */
} Decision;

typedef struct Exchange {
    Query query;
    uint32_t reply;
} Exchange;

/* A zeroed one is empty. */
typedef struct DecisionTree {
    Array(Decision) slots;
    uint32_t added; /* since it was last emptied */
} DecisionTree;

static inline Decision *decision_slot(const DecisionTree *tree, DecisionId parent, uint32_t reply) {
    uint32_t hash = (parent * UINT32_C(0x9E3779B1) + reply) * UINT32_C(0x85EBCA6B);
    return &tree->slots.items[(uint64_t)hash * tree->slots.count >> 32];
}

/* NULL if that edge is not known. */
static inline const Decision *decision_find(const DecisionTree *tree, DecisionId parent,
                                            uint32_t reply) {
    const Decision *found = tree->slots.count > 0 ? decision_slot(tree, parent, reply) : NULL;
    return found && found->parent == parent && found->reply == reply ? found : NULL;
}

/* The first exchange has the reply that leaves the root. */
void decision_add_path(Heap *heap, DecisionTree *tree, DecisionId root, const Exchange *path,
                       uint32_t count, uint32_t choice);

static inline void decision_forget(DecisionTree *tree) {
    tree->slots.count = 0;
}

#endif
