/* The frontier: the vertices that reductions add on top of the stack graph before one token.
 *
 * A reduction is a walk down the graph, one edge at a time. Walks that meet at a vertex with the
 * same tail go on as one, which keeps the work cubic (as in Scott and Johnstone's BRNGLR). Only
 * the frontier's vertices can gain edges, so each remembers the walks that have passed it and sends
 * them down any edge that it gains later. That makes empty rules, hidden left recursion and cycles
 * right on ordinary LR tables, with no right-nulled reductions.
 *
 * The stack is not changed until frontier_shift, so a token can be tried and dropped. */
#ifndef GLR_GRAPH_FRONTIER_H
#define GLR_GRAPH_FRONTIER_H

#include "engine/actions/values.h"
#include "engine/base/agenda.h"
#include "engine/graph/edge_index.h"
#include "engine/graph/open_nodes.h"
#include "engine/tables/steps.h"

/* A VertexId with this bit is the index of a vertex of the frontier. */
#define OPEN_VERTEX UINT32_C(0x80000000)

typedef struct Walk {
    ReductionId reduction;
    uint32_t remaining; /* edges */
    NodeRef rest;       /* the children passed so far: none, one, or a tail */
    Suffix suffix;
    SymbolId reading;
} Walk;

/* Each reading of a fuzzy token has its own vertices, as precedence may treat them differently. */
typedef struct OpenVertex {
    StateId state;
    SymbolId reading;
    uint32_t next_in_state;
    uint32_t first_edge; /* the newest */
    uint32_t first_passed;
    VertexId place; /* in the stack, once it is known to survive */
} OpenVertex;

typedef struct OpenEdge {
    Edge edge;
    uint32_t next;
} OpenEdge;

typedef struct PassedWalk {
    Walk walk;
    uint32_t next;
} PassedWalk;

/* A walk that is to leave `vertex`: if that is open, by the edges from `first` until `stop`. */
typedef struct Task {
    Walk walk;
    VertexId vertex;
    uint32_t first;
    uint32_t stop;
} Task;

typedef struct Shift {
    VertexId from;
    StateId target;
    SymbolId reading;
} Shift;

typedef struct Frontier Frontier;

/* Told of each way in which a vertex comes to be a top, with the actions that it then has. */
typedef void (*FrontierObserver)(void *context, const Frontier *frontier, VertexId top,
                                 SymbolId reading, Choices choices);

/* Decides a RULE_CONDITION at a top, in place of the line breaks. */
typedef bool (*Predicate)(void *context, RuleId rule, VertexId top);

struct Frontier {
    Heap *heap;
    const glr_tables *tables;
    Stack *stack;
    Steps *steps;
    Tagger *tagger;
    Values *values;
    FrontierObserver observer;
    void *observer_context;
    Predicate predicate;
    void *predicate_context;
    bool builds_nodes;
    bool skips_chains; /* only where it builds none; a node's key then has a state for its owner */
    const glr_source *source;
    glr_span gap; /* before the lookahead, for conditions on line breaks */
    Level level;
    OpenNodes open;
    Array(OpenVertex) vertices;
    Array(uint32_t) vertex_in_state; /* right only if that vertex has that state */
    Array(OpenEdge) edges;
    Array(PassedWalk) passed;
    EdgeIndex by_type;
    Array(Task) near_tasks; /* on the frontier */
    Array(Task) far_tasks;  /* on the stack */
    Agenda agenda;          /* of the far tasks that wait, highest level first */
    Array(Shift) shifts;
    Array(uint32_t) survivors;
    Array(uint32_t) visits;
    Interner reached;        /* this and the next two serve to compare same-state vertices */
    Interner parts;          /* the edges and alternatives beneath them */
    Array(int32_t) balances; /* for each part, how many more the first vertex has */
    Array(SymbolId) parted;  /* the readings that get a level each */
    NodeRef root;            /* open; NO_NODE unless the input is accepted */
    uint64_t splits;
    uint64_t edges_crossed; /* of the stack, by all walks so far */
};

/* Forgets the last frontier. The token before ends at `end`, and the lookahead starts at `start`.
 */
void frontier_start(Frontier *frontier, Offset end, Offset start);
/* Performs every reduction on the given readings of the lookahead, and finds `shifts` and `root`.
 */
void frontier_reduce(Frontier *frontier, const SymbolId *readings, uint32_t count);
/* Starts and reduces before a token at `at`, as a trial: no nodes are built, and of the counters
 * only `edges_crossed` moves. `observer` may be NULL. A failure of the heap is returned. */
glr_status frontier_rehearse(Frontier *frontier, Offset at, const SymbolId *readings,
                             uint32_t count, FrontierObserver observer, void *context);
/* Performs the shifts, of which there must be one, and moves all that they stand on to the stack.
 * If `pushed` is not NO_VALUE, it is the token's value. */
void frontier_shift(Frontier *frontier, Token token, ValueId pushed);

/* Finds or creates the vertex, and gives it an edge. Returns its index. */
uint32_t frontier_add_edge(Frontier *frontier, StateId state, SymbolId reading, Edge edge);

static inline StateId frontier_state(const Frontier *frontier, VertexId id) {
    return id & OPEN_VERTEX ? frontier->vertices.items[id & ~OPEN_VERTEX].state
                            : frontier->stack->vertices.items[id].state;
}

#endif
