#include "generator/analysis/digraph.h"

#include <string.h>

#define NO_COMPONENT UINT32_MAX

void digraph_index(Digraph *graph) {
    uint32_t *first = NEW_ARRAY(graph->heap, uint32_t, (size_t)graph->node_count + 1);
    graph->first_target = first;
    graph->targets = NEW_ARRAY(graph->heap, DigraphNode, graph->edges.count);
    for (uint32_t i = 0; i < graph->edges.count; i++) {
        first[graph->edges.items[i].from]++;
    }
    for (DigraphNode node = 0; node < graph->node_count; node++) {
        first[node + 1] += first[node];
    }
    while (graph->edges.count > 0) {
        DigraphEdge edge = array_pop(&graph->edges);
        graph->targets[--first[edge.from]] = edge.to;
    }
    array_release(graph->heap, &graph->edges);
}

void digraph_release(Digraph *graph) {
    array_release(graph->heap, &graph->edges);
    heap_release(graph->heap, graph->first_target);
    heap_release(graph->heap, graph->targets);
}

/* A node on the path of Tarjan's search. */
typedef struct Visit {
    DigraphNode node;
    uint32_t next_edge;
    uint32_t depth; /* its place in `open`, from 1 */
} Visit;

typedef struct Search {
    const Digraph *graph;
    Components components;
    uint32_t component_count;
    uint32_t closed_count;
    uint32_t *lowest; /* the least depth that a node is known to reach; 0 until it is entered */
    Array(DigraphNode) open;
    Array(Visit) path;
} Search;

static void enter(Search *search, DigraphNode node) {
    Heap *heap = search->graph->heap;
    array_push(heap, &search->open, node);
    search->lowest[node] = search->open.count;
    array_push(heap, &search->path,
               (Visit){node, search->graph->first_target[node], search->open.count});
}

static void leave(Search *search) {
    Visit visit = array_pop(&search->path);
    if (search->lowest[visit.node] < visit.depth) {
        return;
    }
    while (search->open.count >= visit.depth) {
        DigraphNode member = array_pop(&search->open);
        search->components.of_node[member] = search->component_count;
        search->components.nodes[search->closed_count++] = member;
    }
    search->component_count++;
}

static void search_from(Search *search, DigraphNode root) {
    const Digraph *graph = search->graph;
    enter(search, root);
    while (search->path.count > 0) {
        Visit *visit = &array_last(&search->path);
        if (visit->next_edge == graph->first_target[visit->node + 1]) {
            leave(search);
            continue;
        }
        DigraphNode target = graph->targets[visit->next_edge];
        if (search->lowest[target] == 0) {
            enter(search, target); /* the edge is taken again on the way back */
            continue;
        }
        if (search->components.of_node[target] == NO_COMPONENT &&
            search->lowest[target] < search->lowest[visit->node]) {
            search->lowest[visit->node] = search->lowest[target];
        }
        visit->next_edge++;
    }
}

Components digraph_components(const Digraph *graph) {
    Heap *heap = graph->heap;
    Search search = {.graph = graph, .lowest = NEW_ARRAY(heap, uint32_t, graph->node_count)};
    search.components.of_node = NEW_ARRAY(heap, uint32_t, graph->node_count);
    search.components.nodes = NEW_ARRAY(heap, DigraphNode, graph->node_count);
    memset(search.components.of_node, 0xFF, graph->node_count * sizeof(uint32_t));
    for (DigraphNode node = 0; node < graph->node_count; node++) {
        if (search.lowest[node] == 0) {
            search_from(&search, node);
        }
    }
    heap_release(heap, search.lowest);
    array_release(heap, &search.open);
    array_release(heap, &search.path);
    return search.components;
}

void components_release(Heap *heap, Components *components) {
    heap_release(heap, components->of_node);
    heap_release(heap, components->nodes);
}

bool digraph_is_on_cycle(const Digraph *graph, const Components *components, DigraphNode node) {
    FOR_EACH_TARGET (target, graph, node) {
        if (components->of_node[*target] == components->of_node[node]) {
            return true;
        }
    }
    return false;
}

DigraphPath digraph_cycle(Heap *heap, const Digraph *graph, DigraphNode origin) {
    DigraphNode *parents = NEW_ARRAY(heap, DigraphNode, graph->node_count);
    bool *is_reached = NEW_ARRAY(heap, bool, graph->node_count);
    DigraphPath nodes = {0};
    array_push(heap, &nodes, origin);
    for (uint32_t i = 0; !is_reached[origin]; i++) {
        DigraphNode node = nodes.items[i];
        FOR_EACH_TARGET (target, graph, node) {
            if (!is_reached[*target]) {
                is_reached[*target] = true;
                parents[*target] = node;
                array_push(heap, &nodes, *target);
            }
        }
    }
    nodes.count = 1;
    for (DigraphNode node = parents[origin]; node != origin; node = parents[node]) {
        nodes.count++;
    }
    for (DigraphNode i = nodes.count - 1, node = parents[origin]; i > 0; node = parents[node]) {
        nodes.items[i--] = node;
    }
    heap_release(heap, parents);
    heap_release(heap, is_reached);
    return nodes;
}

void digraph_gather(const Digraph *graph, SetPool *pool, SetId *sets) {
    Components components = digraph_components(graph);
    const DigraphNode *nodes = components.nodes;
    for (uint32_t first = 0, end = 0; first < graph->node_count;) {
        uint32_t component = components.of_node[nodes[first]];
        for (; end < graph->node_count && components.of_node[nodes[end]] == component; end++) {
            set_draft_unite(pool, sets[nodes[end]]);
            FOR_EACH_TARGET (target, graph, nodes[end]) {
                set_draft_unite(pool, sets[*target]);
            }
        }
        for (SetId gathered = set_draft_finish(pool); first < end; first++) {
            sets[nodes[first]] = gathered;
        }
    }
    components_release(graph->heap, &components);
}
