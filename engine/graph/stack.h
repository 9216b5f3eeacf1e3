/* The stack graph: all live LR stacks, sharing their common parts, in one array.
 *
 * A plain vertex has one edge, to the vertex before it, so a single stack is just an array and the
 * LR loop runs on it directly. A fork lists its edges instead. A run is a stretch of plain
 * vertices on a floor. The first run starts at the bottom and is common to all stacks; a later one
 * stands on a fork, an ambiguity that is still open, and the LR loop may use it all the same. */
#ifndef GLR_GRAPH_STACK_H
#define GLR_GRAPH_STACK_H

#include "engine/forest/tape.h"
#include "engine/graph/tags.h"

typedef uint32_t VertexId;
typedef uint32_t Level; /* a count of tokens, and of the rare spare levels */

#define NO_VERTEX UINT32_MAX
#define FORK_TAG UINT32_MAX

typedef struct Vertex {
    StateId state;
    Level level;
    NodeRef node; /* on its one edge; for a fork, the index of its first edge */
    Tag tag;      /* of that node, or FORK_TAG */
} Vertex;

typedef struct Edge {
    VertexId below; /* NO_VERTEX ends a list */
    NodeRef node;
    Tag tag;
} Edge;

typedef struct Run {
    VertexId floor;
    uint32_t height;     /* the vertices in use when the stack last split above this run */
    uint32_t edge_count; /* the edges in use beneath it */
} Run;

typedef struct Stack {
    Heap *heap;
    Array(Vertex) vertices;
    Array(Edge) edges;
    Array(Run) runs;
    uint32_t top_count; /* the tops are the last vertices */
    bool is_linear;     /* there is one top, and it ends the last run */
    Array(Vertex) path;
    Array(Level) spare_levels; /* rising; no token leads to them */
} Stack;

/* Leaves only the bottom vertex. */
void stack_reset(Stack *stack);
/* Closes the last run, before vertices are added that may branch off beneath its top. */
void stack_split(Stack *stack);
/* Makes the one top the end of a run again, and drops every vertex that this frees. Returns the
 * first vertex that had to be moved. */
VertexId stack_straighten(Stack *stack);

/* Drops all stacks but one, which stack_straighten then makes the only run. */
void stack_keep_one(Stack *stack);

/* How many tokens were shifted to come to `level`. */
uint32_t stack_tokens_before(const Stack *stack, Level level);

/* Whether there is one stack and no open ambiguity. */
static inline bool stack_is_single(const Stack *stack) {
    return stack->is_linear && stack->runs.count == 1;
}

static inline VertexId stack_first_top(const Stack *stack) {
    return stack->vertices.count - stack->top_count;
}

/* The edges of any vertex but the bottom, oldest last. A plain vertex's are put in `room`. */
static inline const Edge *stack_edges(const Stack *stack, VertexId id, Edge room[2]) {
    Vertex vertex = stack->vertices.items[id];
    if (vertex.tag == FORK_TAG) {
        return stack->edges.items + vertex.node;
    }
    room[0] = (Edge){id - 1, vertex.node, vertex.tag};
    room[1].below = NO_VERTEX;
    return room;
}

#endif
