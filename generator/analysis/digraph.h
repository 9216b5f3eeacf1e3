/* Directed graphs over numbered nodes: gather the edges, index them, then ask. */
#ifndef GLR_ANALYSIS_DIGRAPH_H
#define GLR_ANALYSIS_DIGRAPH_H

#include "generator/analysis/sets.h"

typedef uint32_t DigraphNode;

typedef Array(DigraphNode) DigraphPath;

typedef struct DigraphEdge {
    DigraphNode from;
    DigraphNode to;
} DigraphEdge;

/* Start one as `{.heap = heap, .node_count = count}`. */
typedef struct Digraph {
    Heap *heap;
    uint32_t node_count;
    Array(DigraphEdge) edges; /* until it is indexed */
    uint32_t *first_target;   /* node n has targets[first_target[n]] up to first_target[n + 1] */
    DigraphNode *targets;
} Digraph;

static inline void digraph_add(Digraph *graph, DigraphNode from, DigraphNode to) {
    array_push(graph->heap, &graph->edges, (DigraphEdge){from, to});
}

/* Ends the adding of edges. Each node's targets keep their order. */
void digraph_index(Digraph *graph);
void digraph_release(Digraph *graph);

#define FOR_EACH_TARGET(target, graph, node)                                                       \
    for (const DigraphNode *target = (graph)->targets + (graph)->first_target[node];               \
         (target) != (graph)->targets + (graph)->first_target[(node) + 1]; (target)++)

/* The strongly connected components, numbered so that no edge leads to a higher one. */
typedef struct Components {
    uint32_t *of_node;
    DigraphNode *nodes; /* all of them, by rising component */
} Components;

Components digraph_components(const Digraph *graph);
void components_release(Heap *heap, Components *components);
bool digraph_is_on_cycle(const Digraph *graph, const Components *components, DigraphNode node);
/* The nodes of a shortest cycle through `origin`, which must be on one, from `origin` on. */
DigraphPath digraph_cycle(Heap *heap, const Digraph *graph, DigraphNode origin);

/* Adds to each node's set those of all the nodes that it reaches: DeRemer and Pennello's
 * Digraph. */
void digraph_gather(const Digraph *graph, SetPool *pool, SetId *sets);

#endif
