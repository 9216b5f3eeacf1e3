/* The forest nodes that end at the current token, while they can still gain alternatives.
 *
 * There is one for each symbol, start and tag, and one for each tail of a reduction. When the
 * level is done, those on surviving stacks are written to the draft, and the rest are forgotten. */
#ifndef GLR_GRAPH_OPEN_NODES_H
#define GLR_GRAPH_OPEN_NODES_H

#include "engine/base/hints.h"
#include "engine/graph/stack.h"

/* A NodeRef with both these bits is the index of an open node. */
#define OPEN_BITS UINT32_C(0xC0000000)
#define END_OF_LIST UINT32_MAX

typedef struct NodeKey {
    Level start;
    uint32_t owner;    /* a symbol, or the reduction of a tail */
    uint32_t position; /* of a tail's first child; 0 for a symbol */
    uint32_t tag;      /* a Tag, or the Suffix of a tail */
    /* If the tables settle by state: the one that it starts from, and above that the reading of
     * the lookahead, as either may have cost it a derivation. Else 0. */
    uint64_t context;
} NodeKey;

/* A vertex that a node was found to start from, under one reading of the lookahead. */
typedef struct Arrival {
    VertexId vertex;
    SymbolId reading;
    uint32_t next;
} Arrival;

/* Two with the same pivot, reduction and suffix are the same derivation. */
typedef struct OpenAlternative {
    Alternative cut;
    Level pivot; /* where the left child ends */
    Suffix suffix;
    uint32_t next; /* by rising pivot, then falling reduction */
} OpenAlternative;

typedef struct OpenNode {
    NodeKey key;
    uint32_t next_in_bucket;
    uint32_t first_alternative;
    uint32_t alternative_count;
    Offset start;
    NodeRef written;
    Arrival arrival; /* the first */
} OpenNode;

typedef struct OpenNodes {
    Heap *heap;
    Tapes *tapes;
    const Tagger *tagger;
    Offset empty_start; /* the start of the lookahead */
    Offset end;         /* of the token before it */
    Array(OpenNode) nodes;
    Array(OpenAlternative) alternatives;
    Array(Arrival) arrivals;
    Array(uint32_t) buckets; /* the interner would double the cost of the cubic inner loop */
    Array(uint32_t) unfilled;
    uint64_t symbol_nodes_made;
} OpenNodes;

static inline bool ref_is_open(NodeRef ref) {
    return ref != NO_NODE && (ref & OPEN_BITS) == OPEN_BITS;
}

static inline OpenNode *open_node(const OpenNodes *open, NodeRef ref) {
    return &open->nodes.items[ref & ~OPEN_BITS];
}

/* Forgets all nodes, and starts a level. */
void open_nodes_start(OpenNodes *open, Offset end, Offset empty_start);
NodeRef open_nodes_create(OpenNodes *open, NodeKey key);
bool open_nodes_arrive_again(OpenNodes *open, NodeRef ref, VertexId vertex, SymbolId reading);
void open_nodes_insert(OpenNodes *open, NodeRef ref, OpenAlternative alternative);
/* Of an open or a stored node. */
SymbolId open_nodes_symbol(const OpenNodes *open, NodeRef ref);
/* Where a node starts that has `first_child`, which may be NO_NODE. */
Offset open_nodes_start_of(const OpenNodes *open, NodeRef first_child);
/* Writes an open node and all beneath it to the draft, unless that was done, and returns its
 * place. A stored node is returned as it is. */
NodeRef open_nodes_write(OpenNodes *open, NodeRef ref);

ALWAYS_INLINE uint32_t *open_nodes_bucket(const OpenNodes *open, NodeKey key) {
    uint32_t kind = (key.owner * 31 + key.position) * UINT32_C(0x9E3779B1) +
                    (key.tag * 31 + (uint32_t)key.context) * 0x85EBCA6BU;
    return &open->buckets.items[(key.start + (kind >> 8)) & (open->buckets.count - 1)];
}

/* Finds the node, or creates it. */
ALWAYS_INLINE NodeRef open_nodes_get(OpenNodes *open, NodeKey key) {
    for (uint32_t id = *open_nodes_bucket(open, key); id != END_OF_LIST;) {
        const OpenNode *node = &open->nodes.items[id];
        if (node->key.start == key.start && node->key.owner == key.owner &&
            node->key.position == key.position && node->key.tag == key.tag &&
            node->key.context == key.context) {
            return OPEN_BITS | id;
        }
        id = node->next_in_bucket;
    }
    return open_nodes_create(open, key);
}

/* Notes that the node starts from `vertex`. Returns false if that was known. */
ALWAYS_INLINE bool open_nodes_arrive(OpenNodes *open, NodeRef ref, VertexId vertex,
                                     SymbolId reading) {
    Arrival *first = &open_node(open, ref)->arrival;
    if (first->vertex == NO_VERTEX) {
        *first = (Arrival){vertex, reading, END_OF_LIST};
        return true;
    }
    return (first->vertex != vertex || first->reading != reading) &&
           open_nodes_arrive_again(open, ref, vertex, reading);
}

/* Adds an alternative, unless the node has it. They mostly come by falling pivot. */
ALWAYS_INLINE void open_nodes_add(OpenNodes *open, NodeRef ref, OpenAlternative alternative) {
    OpenNode *node = open_node(open, ref);
    if (node->alternative_count == 0) {
        node->start = open_nodes_start_of(open, alternative.cut.left);
    } else if (alternative.pivot >= open->alternatives.items[node->first_alternative].pivot) {
        open_nodes_insert(open, ref, alternative);
        return;
    }
    alternative.next = node->first_alternative;
    node->first_alternative = open->alternatives.count;
    node->alternative_count++;
    array_push(open->heap, &open->alternatives, alternative);
}

#endif
