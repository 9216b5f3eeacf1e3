#include "tools/glrparse/forest/summary.h"

#include "tools/glrparse/forest/layout.h"

enum {
    /* A forest of more nodes than this is not shown whole. */
    MOST_NODES = 300,
    /* Rows count from 0, and the leaves may need one more. */
    LAST_ROW = 23,
    /* dot takes a second or two for these. */
    MOST_SEGMENTS = 2000
};

typedef struct Detail {
    uint32_t alternatives;      /* to show in all */
    uint32_t alternatives_each; /* of one vertex */
    uint32_t rival_vertices;    /* to add where readings differ */
    bool opens_nested;          /* ambiguities inside the readings of others */
    bool boxes_shared_leaves;
} Detail;

/* They are tried in turn. Once something must be left out, less is easier to read. */
static const Detail details[] = {
    {.alternatives = 400, .alternatives_each = 400, .rival_vertices = 150, .opens_nested = true},
    {.alternatives = 400, .alternatives_each = 400, .rival_vertices = 40, .opens_nested = true},
    {.alternatives = 24, .alternatives_each = 6, .rival_vertices = 40},
    {.alternatives = 12, .alternatives_each = 3, .rival_vertices = 20},
    {.alternatives = 12, .alternatives_each = 3, .rival_vertices = 20, .boxes_shared_leaves = true},
    {.alternatives = 2, .alternatives_each = 2, .boxes_shared_leaves = true},
    {.alternatives = 0}};

typedef struct Opening {
    Graph *graph;
    Detail left;
    List(VertexId) inner;   /* children of ambiguous vertices, which wait for the outer ones */
    List(VertexId) pending; /* the leftmost is last */
} Opening;

static glr_status open_one(Opening *opening, VertexId id) {
    Graph *graph = opening->graph;
    if (graph_vertex(graph, id)->branch_count > 0 ||
        !glr_node_has_ambiguity(graph->forest, graph_vertex(graph, id)->node)) {
        return GLR_OK;
    }
    glr_status status = graph_open(graph, id);
    Vertex *vertex = graph_vertex(graph, id);
    Detail *left = &opening->left;
    if (vertex->branch_count > 1) {
        uint32_t count = vertex->branch_count;
        vertex->branch_count = count =
            count < left->alternatives_each ? count : left->alternatives_each;
        left->alternatives -= count < left->alternatives ? count : left->alternatives;
    }
    for (uint32_t i = 0; i < vertex->branch_count && status == GLR_OK; i++) {
        const Branch *branch = graph_branch(graph, vertex, i);
        for (uint32_t k = 0; k < branch->child_count && status == GLR_OK; k++) {
            status = vertex->branch_count > 1
                         ? list_push(&opening->inner, *graph_child(graph, branch, k))
                         : list_push(&opening->pending,
                                     *graph_child(graph, branch, branch->child_count - 1 - k));
        }
    }
    return status;
}

/* Opens the vertices that have several trees: outer ambiguities first, and those from the left. */
static glr_status open_ambiguities(Graph *graph, Detail detail) {
    Opening opening = {.graph = graph, .left = detail};
    glr_status status = list_push(&opening.pending, 0);
    for (size_t next = 0;
         status == GLR_OK && opening.left.alternatives > 0 &&
         (opening.pending.count > 0 || (detail.opens_nested && next < opening.inner.count));) {
        status = open_one(&opening, opening.pending.count > 0
                                        ? opening.pending.items[--opening.pending.count]
                                        : opening.inner.items[next++]);
    }
    list_release(&opening.inner);
    list_release(&opening.pending);
    return status;
}

/* Opens boxes that overlap others: they are the rival readings, whose difference is the point of
 * the picture. Sets `opened` if there was one. */
static glr_status open_overlaps(Outline *outline, size_t most, bool *opened) {
    Graph *graph = &outline->graph;
    glr_status status = GLR_OK;
    *opened = false;
    for (size_t i = 1; i < outline->leaves.count && graph->vertices.count < most; i++) {
        const Leaf *leaf = &outline->leaves.items[i - 1];
        const Leaf *next = &outline->leaves.items[i];
        if (next->span.start >= leaf->span.end || status != GLR_OK) {
            continue;
        }
        VertexId id = graph_vertex(graph, leaf->id)->kind == VERTEX_SYMBOL ? leaf->id : next->id;
        if (graph_vertex(graph, id)->kind == VERTEX_SYMBOL &&
            !outline_hides_ambiguity(outline, id)) {
            status = graph_open(graph, id);
            *opened = true;
        }
    }
    return status;
}

static glr_status make_boxes(Outline *outline, Detail detail) {
    Graph *graph = &outline->graph;
    outline->boxes_shared_leaves = detail.boxes_shared_leaves;
    glr_status status = glr_node_has_ambiguity(graph->forest, graph_vertex(graph, 0)->node)
                            ? open_ambiguities(graph, detail)
                            : graph_open(graph, 0);
    status = status == GLR_OK ? outline_shorten(outline) : status;
    size_t most = graph->vertices.count + detail.rival_vertices;
    for (bool opened = true; opened && status == GLR_OK;) {
        status = open_overlaps(outline, most, &opened);
        status = status == GLR_OK ? outline_update(outline) : status;
    }
    return status == GLR_OK ? outline_shorten(outline) : status;
}

/* Folds the chains, and makes a box of each subtree without ambiguity that would go too deep. */
static glr_status fit(Outline *outline, bool *fits) {
    Layout layout = {0};
    glr_status status = outline_fold_chains(outline);
    status = status == GLR_OK ? layout_forecast(&layout, outline) : status;
    for (size_t i = 0; i < outline->shown.count && status == GLR_OK; i++) {
        Vertex *vertex = graph_vertex(&outline->graph, outline->shown.items[i]);
        if (layout.rows.items[outline->shown.items[i]] + 1 >= LAST_ROW &&
            vertex->kind == VERTEX_SYMBOL &&
            !glr_node_has_ambiguity(outline->graph.forest, vertex->node)) {
            vertex->branch_count = 0;
        }
    }
    status = status == GLR_OK ? outline_update(outline) : status;
    status = status == GLR_OK ? layout_forecast(&layout, outline) : status;
    *fits = layout.last_row <= LAST_ROW && layout.segments <= MOST_SEGMENTS;
    list_release(&layout.rows);
    return status;
}

glr_status summarize(Outline *outline, const glr_forest *forest, bool full) {
    size_t most = full ? SIZE_MAX : MOST_NODES;
    bool fits = full;
    glr_status status = outline_start(outline, forest);
    status = status == GLR_OK ? graph_open_all(&outline->graph, most) : status;
    if (status == GLR_OK && outline->graph.vertices.count <= most) {
        status = outline_update(outline);
        status = status == GLR_OK && !full ? fit(outline, &fits) : status;
    }
    for (size_t i = 0; i < sizeof details / sizeof *details && status == GLR_OK && !fits; i++) {
        outline_release(outline);
        status = outline_start(outline, forest);
        status = status == GLR_OK ? make_boxes(outline, details[i]) : status;
        status = status == GLR_OK ? fit(outline, &fits) : status;
    }
    return status;
}
