#include "generator/positions/dominators.h"

#define NO_NUMBER UINT32_MAX

/* All by number. */
typedef struct Vertex {
    DigraphNode node;
    uint32_t next_edge; /* during the depth-first search */
    Preorder parent;
    Preorder semidominator;
    Preorder ancestor; /* in the forest of the vertices done so far, whose paths get compressed */
    Preorder best;     /* the one with the lowest semidominator on the way to `ancestor` */
    Preorder bucket;   /* the first of those that it semidominates */
    Preorder next_in_bucket;
} Vertex;

static Vertex new_vertex(const Digraph *graph, DigraphNode node, Preorder number, Preorder parent) {
    return (Vertex){
        node, graph->first_target[node], parent, number, NO_NUMBER, number, NO_NUMBER, NO_NUMBER};
}

/* Numbers the nodes, and returns the edges reversed, between numbers. */
static Digraph search_depth_first(const Digraph *graph, Vertex *vertices, Preorder *number_of) {
    Digraph sources = {.heap = graph->heap, .node_count = graph->node_count};
    Preorder count = 1;
    vertices[0] = new_vertex(graph, 0, 0, NO_NUMBER);
    for (Preorder at = 0; at != NO_NUMBER;) {
        Vertex *vertex = &vertices[at];
        if (vertex->next_edge == graph->first_target[vertex->node + 1]) {
            at = vertex->parent;
            continue;
        }
        DigraphNode target = graph->targets[vertex->next_edge++];
        bool is_new = target != 0 && number_of[target] == 0;
        if (is_new) {
            vertices[count] = new_vertex(graph, target, count, at);
            number_of[target] = count++;
        }
        digraph_add(&sources, number_of[target], at);
        at = is_new ? number_of[target] : at;
    }
    digraph_index(&sources);
    return sources;
}

/* The vertex with the lowest semidominator on the way up from `number`. `path` is working room. */
static Preorder best_above(Vertex *vertices, Preorder number, Preorder *path) {
    uint32_t length = 0;
    for (Preorder at = number; vertices[at].ancestor != NO_NUMBER &&
                               vertices[vertices[at].ancestor].ancestor != NO_NUMBER;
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
    return vertices[number].best;
}

Dominators dominators_find(const Digraph *graph) {
    Heap *heap = graph->heap;
    uint32_t count = graph->node_count;
    Dominators result = {NEW_ARRAY(heap, Preorder, count), NEW_ARRAY(heap, Preorder, count)};
    Vertex *vertices = NEW_ARRAY(heap, Vertex, count);
    Preorder *path = NEW_ARRAY(heap, Preorder, count);
    Digraph sources = search_depth_first(graph, vertices, result.number_of);
    for (Preorder number = count; number-- > 1;) {
        Vertex *vertex = &vertices[number];
        FOR_EACH_TARGET (source, &sources, number) {
            Preorder found = vertices[best_above(vertices, *source, path)].semidominator;
            vertex->semidominator = found < vertex->semidominator ? found : vertex->semidominator;
        }
        vertex->next_in_bucket = vertices[vertex->semidominator].bucket;
        vertices[vertex->semidominator].bucket = number;
        vertex->ancestor = vertex->parent;
        for (Preorder *first = &vertices[vertex->parent].bucket; *first != NO_NUMBER;
             *first = vertices[*first].next_in_bucket) {
            Preorder best = best_above(vertices, *first, path);
            bool is_lower = vertices[best].semidominator < vertices[*first].semidominator;
            result.dominator[*first] = is_lower ? best : vertex->parent;
        }
    }
    for (Preorder number = 1; number < count; number++) {
        if (result.dominator[number] != vertices[number].semidominator) {
            result.dominator[number] = result.dominator[result.dominator[number]];
        }
    }
    digraph_release(&sources);
    heap_release(heap, path);
    heap_release(heap, vertices);
    return result;
}
