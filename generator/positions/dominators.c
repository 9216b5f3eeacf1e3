#include "generator/positions/dominators.h"

#define NO_RANK UINT32_MAX

/* All by rank. */
typedef struct Vertex {
    DigraphNode node;
    uint32_t next_edge; /* during the depth-first search */
    Rank parent;
    Rank semidominator;
    Rank ancestor; /* in the forest of the vertices done so far, whose paths get compressed */
    Rank best;     /* the one with the lowest semidominator on the way to `ancestor` */
    Rank bucket;   /* the first of those that it semidominates */
    Rank next_in_bucket;
} Vertex;

static Vertex new_vertex(const Digraph *graph, DigraphNode node, Rank rank, Rank parent) {
    return (Vertex){node, graph->first_target[node], parent, rank, NO_RANK, rank, NO_RANK, NO_RANK};
}

/* Ranks the nodes, and returns the edges reversed, between ranks. */
static Digraph search_depth_first(const Digraph *graph, Vertex *vertices, Rank *rank_of) {
    Digraph sources = {.heap = graph->heap, .node_count = graph->node_count};
    Rank count = 1;
    vertices[0] = new_vertex(graph, 0, 0, NO_RANK);
    for (Rank at = 0; at != NO_RANK;) {
        Vertex *vertex = &vertices[at];
        if (vertex->next_edge == graph->first_target[vertex->node + 1]) {
            at = vertex->parent;
            continue;
        }
        DigraphNode target = graph->targets[vertex->next_edge++];
        bool is_new = target != 0 && rank_of[target] == 0;
        if (is_new) {
            vertices[count] = new_vertex(graph, target, count, at);
            rank_of[target] = count++;
        }
        digraph_add(&sources, rank_of[target], at);
        at = is_new ? rank_of[target] : at;
    }
    digraph_index(&sources);
    return sources;
}

/* The vertex with the lowest semidominator on the way up from `rank`. `path` is working room. */
static Rank best_above(Vertex *vertices, Rank rank, Rank *path) {
    uint32_t length = 0;
    for (Rank at = rank;
         vertices[at].ancestor != NO_RANK && vertices[vertices[at].ancestor].ancestor != NO_RANK;
         at = vertices[at].ancestor) {
        path[length++] = at;
    }
    while (length > 0) {
        Vertex *vertex = &vertices[path[--length]];
        const Vertex *above = &vertices[vertex->ancestor];
        if (vertices[above->best].semidominator < vertices[vertex->best].semidominator) {
            vertex->best = above->best;
        }
        vertex->ancestor = above->ancestor;
    }
    return vertices[rank].best;
}

Dominators dominators_find(const Digraph *graph) {
    Heap *heap = graph->heap;
    uint32_t count = graph->node_count;
    Dominators result = {NEW_ARRAY(heap, Rank, count), NEW_ARRAY(heap, Rank, count)};
    Vertex *vertices = NEW_ARRAY(heap, Vertex, count);
    Rank *path = NEW_ARRAY(heap, Rank, count);
    Digraph sources = search_depth_first(graph, vertices, result.rank_of);
    for (Rank rank = count; rank-- > 1;) {
        Vertex *vertex = &vertices[rank];
        FOR_EACH_TARGET (source, &sources, rank) {
            Rank found = vertices[best_above(vertices, *source, path)].semidominator;
            vertex->semidominator = found < vertex->semidominator ? found : vertex->semidominator;
        }
        vertex->next_in_bucket = vertices[vertex->semidominator].bucket;
        vertices[vertex->semidominator].bucket = rank;
        vertex->ancestor = vertex->parent;
        for (Rank *first = &vertices[vertex->parent].bucket; *first != NO_RANK;
             *first = vertices[*first].next_in_bucket) {
            Rank best = best_above(vertices, *first, path);
            bool is_lower = vertices[best].semidominator < vertices[*first].semidominator;
            result.dominator[*first] = is_lower ? best : vertex->parent;
        }
    }
    for (Rank rank = 1; rank < count; rank++) {
        if (result.dominator[rank] != vertices[rank].semidominator) {
            result.dominator[rank] = result.dominator[result.dominator[rank]];
        }
    }
    digraph_release(&sources);
    heap_release(heap, path);
    heap_release(heap, vertices);
    return result;
}
