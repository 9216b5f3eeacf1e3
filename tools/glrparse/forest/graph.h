/* A part of a forest, copied with dense numbers for the file formats.
 *
 * It starts as the root alone, vertex 0. Opening a vertex adds its alternatives, and a vertex for
 * each child that has none yet. So a format copies only as much of the forest as it shows. */
#ifndef GLR_GLRPARSE_GRAPH_H
#define GLR_GLRPARSE_GRAPH_H

#include "tools/common/memory.h"

typedef uint32_t VertexId;

typedef enum VertexKind {
    VERTEX_TOKEN,
    VERTEX_SYMBOL,
    VERTEX_PART,
    /* The others stand for several nodes of the forest. */
    VERTEX_TEXT,  /* settled nodes side by side */
    VERTEX_LEVELS /* `levels` nodes, each the parent of the next */
} VertexKind;

typedef struct Vertex {
    glr_node node;
    glr_span span;
    VertexKind kind;
    bool marked; /* for the format's own use */
    /* Of a symbol: how many nodes under it are folded into it, from `first_folded` down. */
    uint32_t levels;
    VertexId first_folded;
    uint32_t parent_count; /* once for each time that it is a child */
    uint32_t first_branch;
    uint32_t branch_count; /* 0 until it is opened */
} Vertex;

/* One alternative of a vertex. */
typedef struct Branch {
    glr_rule rule;
    uint32_t first_child;
    uint32_t child_count;
} Branch;

typedef struct Graph {
    const glr_forest *forest;
    List(Vertex) vertices;
    List(Branch) branches;
    List(VertexId) children;
    VertexId *slots; /* a hash table from nodes to vertices plus 1 */
    size_t slot_count;
    glr_nodes scratch;
} Graph;

/* Call graph_release whatever the status. */
glr_status graph_start(Graph *graph, const glr_forest *forest);
void graph_release(Graph *graph);

/* Does nothing to a token, or to a vertex that is open. */
glr_status graph_open(Graph *graph, VertexId id);
/* Opens every vertex, but stops once there are more than `most`. */
glr_status graph_open_all(Graph *graph, size_t most);
/* Opens every vertex that has several trees. */
glr_status graph_open_ambiguous(Graph *graph);

/* Gives the node a vertex, if it has none. */
glr_status graph_find_or_add(Graph *graph, glr_node node, VertexId *id);
/* The node must have a vertex. */
VertexId graph_find(const Graph *graph, glr_node node);

/* These pointers are valid until the graph grows. */
static inline Vertex *graph_vertex(const Graph *graph, VertexId id) {
    return &graph->vertices.items[id];
}

static inline Branch *graph_branch(const Graph *graph, const Vertex *vertex, uint32_t index) {
    return &graph->branches.items[vertex->first_branch + index];
}

static inline VertexId *graph_child(const Graph *graph, const Branch *branch, uint32_t index) {
    return &graph->children.items[branch->first_child + index];
}

const char *graph_symbol_name(const Graph *graph, const Vertex *vertex);
/* NULL if the branch's rule has none. */
const char *graph_label(const Graph *graph, const Branch *branch);
/* 0 if no rule of the grammar made the branch. */
size_t graph_rule_number(const Graph *graph, const Branch *branch);

#endif
