#include "tools/glrparse/forest/layout.h"

/* A topological sort, by Kahn's algorithm. */
typedef struct Sorting {
    const Graph *graph;
    Layout *layout;
    List(uint32_t) parents_left; /* 0 once the vertex has its row */
    List(VertexId) ready;
} Sorting;

/* The points of an ambiguous vertex have a row of their own. */
static uint32_t row_above_children(const Layout *layout, const Graph *graph, VertexId id) {
    return layout->rows.items[id] + (graph_vertex(graph, id)->branch_count > 1);
}

static glr_status place_children(Sorting *sorting, VertexId id) {
    const Vertex *vertex = graph_vertex(sorting->graph, id);
    Layout *layout = sorting->layout;
    uint32_t row = row_above_children(layout, sorting->graph, id) + 1;
    for (uint32_t i = 0; i < vertex->branch_count; i++) {
        const Branch *branch = graph_branch(sorting->graph, vertex, i);
        for (uint32_t k = 0; k < branch->child_count; k++) {
            VertexId child = *graph_child(sorting->graph, branch, k);
            if (sorting->parents_left.items[child] == 0) {
                continue;
            }
            layout->rows.items[child] =
                row > layout->rows.items[child] ? row : layout->rows.items[child];
            layout->last_row = row > layout->last_row ? row : layout->last_row;
            if (--sorting->parents_left.items[child] == 0 &&
                list_push(&sorting->ready, child) != GLR_OK) {
                return GLR_NO_MEMORY;
            }
        }
    }
    return GLR_OK;
}

static glr_status find_rows(Sorting *sorting, const Outline *outline) {
    for (VertexId id = 0; id < outline->graph.vertices.count; id++) {
        if (list_push(&sorting->layout->rows, 0) != GLR_OK ||
            list_push(&sorting->parents_left, graph_vertex(&outline->graph, id)->parent_count) !=
                GLR_OK) {
            return GLR_NO_MEMORY;
        }
    }
    glr_status status = GLR_OK;
    /* Past the root, a vertex that is still waiting lies on or under a cycle, and breaks it. */
    for (size_t i = 0; i < outline->shown.count && status == GLR_OK; i++) {
        VertexId id = outline->shown.items[i];
        if (id < sorting->parents_left.count && sorting->parents_left.items[id] > 0) {
            sorting->parents_left.items[id] = 0;
            status = place_children(sorting, id);
        }
        while (sorting->ready.count > 0 && status == GLR_OK) {
            status = place_children(sorting, sorting->ready.items[--sorting->ready.count]);
        }
    }
    return status;
}

static size_t count_segments(const Layout *layout, const Graph *graph, VertexId id) {
    const Vertex *vertex = graph_vertex(graph, id);
    uint32_t from = row_above_children(layout, graph, id);
    size_t count = vertex->branch_count > 1 ? vertex->branch_count : 0;
    for (uint32_t i = 0; i < vertex->branch_count; i++) {
        const Branch *branch = graph_branch(graph, vertex, i);
        for (uint32_t k = 0; k < branch->child_count; k++) {
            VertexId child = *graph_child(graph, branch, k);
            uint32_t to = graph_vertex(graph, child)->branch_count ? layout->rows.items[child]
                                                                   : layout->last_row;
            count += to > from ? to - from : from - to;
        }
    }
    return count;
}

glr_status layout_forecast(Layout *layout, const Outline *outline) {
    Sorting sorting = {.graph = &outline->graph, .layout = layout};
    layout->rows.count = layout->segments = layout->last_row = 0;
    glr_status status = find_rows(&sorting, outline);
    for (size_t i = 0; i < outline->shown.count && status == GLR_OK; i++) {
        layout->segments += count_segments(layout, &outline->graph, outline->shown.items[i]);
    }
    list_release(&sorting.parents_left);
    list_release(&sorting.ready);
    return status;
}
