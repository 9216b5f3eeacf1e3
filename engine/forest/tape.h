/* A tape: nodes stored one after another as 32-bit words.
 *
 *     token    end  header  start
 *     branch   end  header  start  child...
 *     packed   end  header  start  count  (reduction, left, right)...
 *     value    end  header  start  slot  (the node that it was made from, if one was kept)
 *
 * A branch is a node with one derivation. A packed node has several, each cut in two to keep the
 * forest cubic: the first child, and the rest. If the rest is two or more children it is a tail,
 * which is laid out like a packed node. In a typed tape each node follows a word with its type.
 * Most nodes of an untyped final tape are short: they have no end, but a length in their header.
 *
 * A parse has two tapes. What several stacks build goes to the draft. When one stack is left, the
 * nodes that it reaches are swept to the final tape, which the LR loop also writes directly. So
 * the final tape is in postfix order, and an unambiguous subparse is one flat run in it. */
#ifndef GLR_FOREST_TAPE_H
#define GLR_FOREST_TAPE_H

#include "engine/lexer/token.h"

/* The index of a node's header, plus DRAFT_BIT if it is in the draft. */
typedef uint32_t NodeRef;

#define NO_NODE UINT32_MAX
#define DRAFT_BIT UINT32_C(0x80000000)

typedef enum NodeShape {
    SHAPE_TOKEN,  /* its payload is its symbol */
    SHAPE_BRANCH, /* its reduction */
    SHAPE_PACKED, /* its symbol */
    SHAPE_TAIL,   /* the position in the rule of its first child */
    SHAPE_VALUE   /* its symbol; stands for a value that an action has already made */
} NodeShape;

typedef enum NodeFlag {
    NODE_AMBIGUOUS = 1 << 3, /* it has several trees */
    NODE_CONTESTED = 1 << 4, /* in the draft: it was built while the stack was split */
    NODE_VISITED = 1 << 5,   /* in the draft: for the pass that is running */
    NODE_MOVED = 1 << 6,     /* in the draft: swept, to the place that `start` now holds */
    /* Once swept: it is or has a token or a value. Its span cannot tell, as tokens may be empty. */
    NODE_HAS_LEAF = 1 << 7
} NodeFlag;

enum {
    SHAPE_MASK = 7,
    PAYLOAD_SHIFT = 8,
    MOST_PAYLOAD = 1 << (32 - PAYLOAD_SHIFT),
    SHORT_SHAPE = 6, /* plus SHAPE_TOKEN or SHAPE_BRANCH */
    SHORT_BITS = 12, /* for the length of such a node, and again for its payload */
    NODE_WORDS = 3,
    SHORT_NODE_WORDS = 2,
    ALTERNATIVE_WORDS = 3,
    VALUE_WORDS = 2
};

/* An empty node starts at the token after it and ends with the token before it. Its parent can
 * then take the start of its first child and the end of the last token, with no test. */
typedef struct Node {
    uint32_t header;
    Offset start;
    uint32_t body[];
} Node;

/* `left` and `right` are NO_NODE where the rule is too short to have them. */
typedef struct Alternative {
    ReductionId reduction;
    NodeRef left;
    NodeRef right;
} Alternative;

typedef struct Tape {
    Heap *heap;
    Array(uint32_t) words;
    NodeRef origin; /* the reference of word 0 */
    uint32_t type_words;
    uint32_t node_count;
    bool is_full; /* so the parse has failed */
} Tape;

typedef Array(glr_repair) RepairList;

typedef struct Tapes {
    const glr_tables *tables;
    Tape final;
    Tape draft;
    uint64_t ambiguous_nodes; /* on the final tape, as are the next */
    uint64_t packed_alternatives;
    uint64_t innermost_ambiguities; /* those with no other beneath them */
    RepairList repairs;             /* in the final tape's heap */
    Array(glr_result)
        results; /* likewise. If there are any, a node's word of type is an index here */
} Tapes;

static inline uint32_t node_header(NodeShape shape, uint32_t payload) {
    return payload << PAYLOAD_SHIFT | shape;
}

static inline uint32_t short_node_header(NodeShape shape, uint32_t payload, uint32_t length) {
    return (payload << SHORT_BITS | length) << PAYLOAD_SHIFT | (SHORT_SHAPE + (uint32_t)shape);
}

static inline bool node_is_short(const Node *node) {
    return (node->header & SHORT_SHAPE) == SHORT_SHAPE;
}

static inline NodeShape node_shape(const Node *node) {
    return (NodeShape)(node->header & (node_is_short(node) ? 1U : (uint32_t)SHAPE_MASK));
}

static inline uint32_t node_payload(const Node *node) {
    return node->header >> (PAYLOAD_SHIFT + (node_is_short(node) ? (uint32_t)SHORT_BITS : 0));
}

static inline Offset node_end(const Node *node) {
    return node_is_short(node) ? node->start + (node->header >> PAYLOAD_SHIFT) % (1U << SHORT_BITS)
                               : ((const Offset *)node)[-1];
}

static inline bool node_is_packed(const Node *node) {
    return node_shape(node) == SHAPE_PACKED || node_shape(node) == SHAPE_TAIL;
}

static inline Alternative *node_alternatives(Node *node) {
    return (Alternative *)(node->body + 1);
}

static inline bool ref_is_draft(NodeRef ref) {
    return ref != NO_NODE && (ref & DRAFT_BIT);
}

/* Valid until its tape next grows. */
static inline Node *tapes_node(const Tapes *tapes, NodeRef ref) {
    const Tape *tape = ref & DRAFT_BIT ? &tapes->draft : &tapes->final;
    return (Node *)(tape->words.items + (ref & ~DRAFT_BIT));
}

static inline glr_type tapes_type(const Tapes *tapes, NodeRef ref) {
    return tapes->final.type_words ? ((const uint32_t *)tapes_node(tapes, ref))[-2] : 0;
}

static inline glr_result tapes_result(const Tapes *tapes, NodeRef ref) {
    glr_type word = tapes_type(tapes, ref);
    return tapes->results.count > 0 ? tapes->results.items[word] : (glr_result){word, 0, 0};
}

static inline uint32_t node_body_words(const glr_tables *tables, const Node *node) {
    if (node_shape(node) == SHAPE_BRANCH) {
        return tables->reductions.items[node_payload(node)].length;
    }
    return node_is_packed(node) ? 1 + node->body[0] * ALTERNATIVE_WORDS
                                : (node_shape(node) == SHAPE_VALUE) * VALUE_WORDS;
}

static inline uint32_t node_alternative_count(const Node *node) {
    return node_is_packed(node) ? node->body[0] : node_shape(node) == SHAPE_BRANCH;
}

static inline ReductionId node_reduction(Node *node, uint32_t alternative) {
    return node_is_packed(node) ? node_alternatives(node)[alternative].reduction
                                : node_payload(node);
}

/* The stored children of one alternative. Some may be NO_NODE, and the last may be a tail. */
static inline NodeRef *node_slots(const glr_tables *tables, Node *node, uint32_t alternative,
                                  uint32_t *count) {
    if (node_is_packed(node)) {
        *count = 2;
        return node->body + 2 + (size_t)alternative * ALTERNATIVE_WORDS;
    }
    *count = node_body_words(tables, node);
    return node->body;
}

/* For a value, the node that it was made from, if that was kept. Else the node itself. */
static inline NodeRef node_behind(const Tapes *tapes, NodeRef ref) {
    const Node *node = tapes_node(tapes, ref);
    return node_shape(node) == SHAPE_VALUE && node->body[1] != NO_NODE ? node->body[1] : ref;
}

/* For a tail, the left side of its rule. */
SymbolId node_symbol(const glr_tables *tables, Node *node);
glr_span node_span(const Node *node);

/* Makes room for `words` more. */
void tape_reserve(Tape *tape, uint64_t words);

/* Adds a node whose body is left to fill. */
static inline NodeRef tape_add(Tape *tape, uint32_t header, Offset start, Offset end, glr_type type,
                               uint32_t body_words) {
    uint64_t words = (uint64_t)tape->type_words + NODE_WORDS + body_words;
    if (words > tape->words.capacity - tape->words.count) {
        tape_reserve(tape, words);
    }
    uint32_t *added = tape->words.items + tape->words.count;
    added[0] = type;
    added += tape->type_words + 1;
    added[-1] = end;
    added[0] = header;
    added[1] = start;
    tape->words.count += (uint32_t)words;
    tape->node_count++;
    return tape->origin + (NodeRef)(added - tape->words.items);
}

static inline void tape_clear(Tape *tape) {
    tape->words.count = 0;
    tape->node_count = 0;
}

#endif
