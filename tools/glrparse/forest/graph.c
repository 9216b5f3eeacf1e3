#include "tools/glrparse/forest/graph.h"

#include <string.h>

enum {
    FIRST_SLOT_COUNT = 1024
};

static VertexId *slot_of(const Graph *graph, glr_node node) {
    size_t at = (size_t)((node * UINT64_C(0x9E3779B97F4A7C15)) >> 32);
    for (;; at++) {
        VertexId *slot = &graph->slots[at & (graph->slot_count - 1)];
        if (*slot == 0 || graph_vertex(graph, *slot - 1)->node == node) {
            return slot;
        }
    }
}

static glr_status grow_slots(Graph *graph) {
    size_t count = graph->slot_count ? 2 * graph->slot_count : FIRST_SLOT_COUNT;
    VertexId *slots =
        count <= UINT32_MAX
            ? memory_resize(graph->slots, graph->slot_count * sizeof *slots, count * sizeof *slots)
            : NULL;
    if (!slots) {
        return GLR_NO_MEMORY;
    }
    graph->slots = memset(slots, 0, count * sizeof *slots);
    graph->slot_count = count;
    for (VertexId id = 0; id < graph->vertices.count; id++) {
        if (graph_vertex(graph, id)->kind <= VERTEX_PART) {
            *slot_of(graph, graph_vertex(graph, id)->node) = id + 1;
        }
    }
    return GLR_OK;
}

static VertexKind kind_of(const glr_forest *forest, glr_node node) {
    switch (glr_node_kind_of(forest, node)) {
    case GLR_NODE_TOKEN:
        return VERTEX_TOKEN;
    case GLR_NODE_PART:
        return VERTEX_PART;
    default:
        return VERTEX_SYMBOL;
    }
}

glr_status graph_find_or_add(Graph *graph, glr_node node, VertexId *id) {
    if (2 * graph->vertices.count >= graph->slot_count && grow_slots(graph) != GLR_OK) {
        return GLR_NO_MEMORY;
    }
    VertexId *slot = slot_of(graph, node);
    if (*slot == 0) {
        Vertex vertex = {.node = node,
                         .span = glr_node_span(graph->forest, node),
                         .kind = kind_of(graph->forest, node)};
        if (list_push(&graph->vertices, vertex) != GLR_OK) {
            return GLR_NO_MEMORY;
        }
        *slot = (VertexId)graph->vertices.count;
    }
    *id = *slot - 1;
    return GLR_OK;
}

VertexId graph_find(const Graph *graph, glr_node node) {
    return *slot_of(graph, node) - 1;
}

glr_status graph_start(Graph *graph, const glr_forest *forest) {
    *graph = (Graph){.forest = forest};
    VertexId root = 0;
    return graph_find_or_add(graph, glr_forest_root(forest), &root);
}

void graph_release(Graph *graph) {
    list_release(&graph->vertices);
    list_release(&graph->branches);
    list_release(&graph->children);
    memory_release(graph->slots, graph->slot_count * sizeof *graph->slots);
    glr_nodes_free(graph->forest, &graph->scratch);
}

static glr_status add_branch(Graph *graph, glr_node node, size_t alternative) {
    graph->scratch.count = 0;
    glr_status status = glr_node_children(graph->forest, node, alternative, &graph->scratch);
    Branch branch = {glr_node_rule(graph->forest, node, alternative),
                     (uint32_t)graph->children.count, (uint32_t)graph->scratch.count};
    for (size_t i = 0; i < branch.child_count && status == GLR_OK; i++) {
        VertexId child = 0;
        status = graph_find_or_add(graph, graph->scratch.items[i], &child);
        if (status == GLR_OK) {
            graph_vertex(graph, child)->parent_count++;
            status = list_push(&graph->children, child);
        }
    }
    return status == GLR_OK ? list_push(&graph->branches, branch) : status;
}

glr_status graph_open(Graph *graph, VertexId id) {
    Vertex *vertex = graph_vertex(graph, id);
    if (vertex->kind == VERTEX_TOKEN || vertex->branch_count > 0) {
        return GLR_OK;
    }
    glr_node node = vertex->node;
    size_t count = glr_node_alternative_count(graph->forest, node);
    vertex->first_branch = (uint32_t)graph->branches.count;
    vertex->branch_count = (uint32_t)count;
    glr_status status = GLR_OK;
    for (size_t i = 0; i < count && status == GLR_OK; i++) {
        status = add_branch(graph, node, i);
    }
    return status;
}

glr_status graph_open_all(Graph *graph, size_t most) {
    glr_status status = GLR_OK;
    for (VertexId id = 0;
         id < graph->vertices.count && graph->vertices.count <= most && status == GLR_OK; id++) {
        status = graph_open(graph, id);
    }
    return status;
}

glr_status graph_open_ambiguous(Graph *graph) {
    glr_status status = GLR_OK;
    for (VertexId id = 0; id < graph->vertices.count && status == GLR_OK; id++) {
        if (glr_node_has_ambiguity(graph->forest, graph_vertex(graph, id)->node)) {
            status = graph_open(graph, id);
        }
    }
    return status;
}

const char *graph_symbol_name(const Graph *graph, const Vertex *vertex) {
    return glr_symbol_name(glr_forest_tables(graph->forest),
                           glr_node_symbol(graph->forest, vertex->node));
}

const char *graph_label(const Graph *graph, const Branch *branch) {
    return branch->rule == GLR_NO_RULE
               ? NULL
               : glr_rule_label(glr_forest_tables(graph->forest), branch->rule);
}

size_t graph_rule_number(const Graph *graph, const Branch *branch) {
    return branch->rule == GLR_NO_RULE
               ? 0
               : glr_rule_number(glr_forest_tables(graph->forest), branch->rule);
}
