#include "tools/glrparse/forest/coloring.h"

enum {
    UNCOLORED = UINT8_MAX
};

ColorId branch_color(const Coloring *coloring, VertexId id, uint32_t index) {
    if (graph_vertex(coloring->graph, id)->branch_count == 1) {
        return coloring->vertex_colors.items[id];
    }
    return (ColorId)(1 + (coloring->first_colors.items[id] + index) % READING_COLORS);
}

static glr_status color_children(Coloring *coloring, VertexId id, uint32_t index) {
    const Graph *graph = coloring->graph;
    const Branch *branch = graph_branch(graph, graph_vertex(graph, id), index);
    ColorId given = branch_color(coloring, id, index);
    for (uint32_t i = 0; i < branch->child_count; i++) {
        VertexId child = *graph_child(graph, branch, i);
        ColorId *color = &coloring->vertex_colors.items[child];
        if (*color != given && *color != SHARED) {
            *color = *color == UNCOLORED ? given : SHARED;
            if (list_push(&coloring->pending, child) != GLR_OK) {
                return GLR_NO_MEMORY;
            }
        }
    }
    return GLR_OK;
}

/* Ambiguous vertices take the colours in turn, so that one inside another has different ones. */
static glr_status deal_colors(Coloring *coloring) {
    const Graph *graph = coloring->graph;
    uint32_t next = 0;
    for (VertexId id = 0; id < graph->vertices.count; id++) {
        uint32_t count = graph_vertex(graph, id)->branch_count;
        if (list_push(&coloring->vertex_colors, id == 0 ? SHARED : UNCOLORED) != GLR_OK ||
            list_push(&coloring->first_colors, (ColorId)next) != GLR_OK) {
            return GLR_NO_MEMORY;
        }
        next = (next + (count > 1 ? count : 0)) % READING_COLORS;
    }
    return GLR_OK;
}

glr_status coloring_make(Coloring *coloring, const Graph *graph) {
    *coloring = (Coloring){.graph = graph};
    glr_status status = deal_colors(coloring);
    status = status == GLR_OK ? list_push(&coloring->pending, 0) : status;
    while (status == GLR_OK && coloring->pending.count > 0) {
        VertexId id = coloring->pending.items[--coloring->pending.count];
        uint32_t count = graph_vertex(coloring->graph, id)->branch_count;
        for (uint32_t i = 0; i < count && status == GLR_OK; i++) {
            status = color_children(coloring, id, i);
        }
    }
    return status;
}

void coloring_release(Coloring *coloring) {
    list_release(&coloring->vertex_colors);
    list_release(&coloring->first_colors);
    list_release(&coloring->pending);
}
