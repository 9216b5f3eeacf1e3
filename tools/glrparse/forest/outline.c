#include "tools/glrparse/forest/outline.h"

#include "tools/glrparse/excerpt.h"

#include <stdlib.h>

enum {
    /* A forest of more nodes than this is not shown whole. */
    MOST_NODES = 300,
    /* How many vertices may be added to show how readings differ. */
    MOST_DETAIL = 150,
    /* Longer runs of boxes side by side become one. */
    LONGEST_RUN = 6,
    /* Longer chains of vertices with nothing to choose lose their middle. */
    LONGEST_CHAIN = 3
};

static bool is_leaf(const Vertex *vertex) {
    return vertex->branch_count == 0;
}

/* ---- What can be reached from the root ---- */

static int compare_leaves(const void *one, const void *other) {
    const Leaf *a = one;
    const Leaf *b = other;
    if (a->span.start != b->span.start) {
        return a->span.start < b->span.start ? -1 : 1;
    }
    if (a->span.end != b->span.end) {
        return a->span.end > b->span.end ? -1 : 1;
    }
    return a->id < b->id ? -1 : a->id > b->id;
}

static glr_status show_children(Outline *outline, const Vertex *vertex) {
    const Graph *graph = &outline->graph;
    for (uint32_t i = 0; i < vertex->branch_count; i++) {
        const Branch *branch = graph_branch(graph, vertex, i);
        for (uint32_t k = 0; k < branch->child_count; k++) {
            VertexId child = *graph_child(graph, branch, k);
            if (graph_vertex(graph, child)->parent_count++ == 0 &&
                list_push(&outline->shown, child) != GLR_OK) {
                return GLR_NO_MEMORY;
            }
        }
    }
    return GLR_OK;
}

/* Brings `shown`, `leaves` and the counts of parents up to date. The root counts one more. */
static glr_status survey(Outline *outline) {
    const Graph *graph = &outline->graph;
    for (VertexId id = 0; id < graph->vertices.count; id++) {
        graph_vertex(graph, id)->parent_count = id == 0;
    }
    outline->shown.count = outline->leaves.count = 0;
    glr_status status = list_push(&outline->shown, 0);
    for (size_t i = 0; i < outline->shown.count && status == GLR_OK; i++) {
        VertexId id = outline->shown.items[i];
        const Vertex *vertex = graph_vertex(graph, id);
        status = is_leaf(vertex) && vertex->span.start < vertex->span.end
                     ? list_push(&outline->leaves, (Leaf){vertex->span, id})
                     : show_children(outline, vertex);
    }
    if (outline->leaves.count > 1) {
        qsort(outline->leaves.items, outline->leaves.count, sizeof(Leaf), compare_leaves);
    }
    return status;
}

/* ---- Leaving things out ---- */

/* Whether no other reading needs to point at the vertex. */
static bool is_private_leaf(const Graph *graph, VertexId id) {
    const Vertex *vertex = graph_vertex(graph, id);
    return is_leaf(vertex) && (vertex->parent_count == 1 || vertex->span.start == vertex->span.end);
}

/* Appends a box for `span` to the graph's children, unless that is only white space. */
static glr_status add_text(Graph *graph, glr_span span) {
    Vertex text = {.kind = VERTEX_TEXT,
                   .span = trimmed_span(glr_forest_source(graph->forest), span)};
    if (text.span.start >= text.span.end) {
        return GLR_OK;
    }
    glr_status status = list_push(&graph->children, (VertexId)graph->vertices.count);
    return status == GLR_OK ? list_push(&graph->vertices, text) : status;
}

/* Appends children `first` to `end` of `branch`. Of a long run of leaves it keeps only those
 * next to other children, for context, and makes one box of the rest. */
static glr_status add_run(Graph *graph, const Branch *branch, uint32_t first, uint32_t end) {
    bool is_whole = first == 0 && end == branch->child_count;
    uint32_t first_boxed = first + (first > 0 || is_whole);
    uint32_t last_boxed = end - 1 - (end < branch->child_count || is_whole);
    glr_status status = GLR_OK;
    for (uint32_t i = first; i < end && status == GLR_OK; i++) {
        VertexId child = *graph_child(graph, branch, i);
        if (i != first_boxed || end - first <= LONGEST_RUN) {
            status = list_push(&graph->children, child);
            continue;
        }
        i = last_boxed;
        const Vertex *last = graph_vertex(graph, *graph_child(graph, branch, i));
        status =
            add_text(graph, (glr_span){graph_vertex(graph, child)->span.start, last->span.end});
    }
    return status;
}

static glr_status shorten_runs(Graph *graph, Branch *branch) {
    Branch old = *branch;
    branch->first_child = (uint32_t)graph->children.count;
    glr_status status = GLR_OK;
    for (uint32_t first = 0; first < old.child_count && status == GLR_OK;) {
        uint32_t end = first;
        while (end < old.child_count && is_private_leaf(graph, *graph_child(graph, &old, end))) {
            end++;
        }
        end += end == first;
        status = add_run(graph, &old, first, end);
        first = end;
    }
    branch->child_count = (uint32_t)graph->children.count - branch->first_child;
    return status;
}

/* A link of a chain has one alternative, with one child that is not a private leaf. Returns where
 * that child stands among the graph's children, or NULL if the vertex is no link. */
static VertexId *chain_step(const Graph *graph, VertexId id) {
    const Vertex *vertex = graph_vertex(graph, id);
    if (vertex->branch_count != 1) {
        return NULL;
    }
    const Branch *branch = graph_branch(graph, vertex, 0);
    VertexId *step = NULL;
    for (uint32_t i = 0; i < branch->child_count; i++) {
        VertexId *child = graph_child(graph, branch, i);
        if (branch->child_count == 1 || !is_private_leaf(graph, *child)) {
            if (step) {
                return NULL;
            }
            step = child;
        }
    }
    return step;
}

/* Makes `id` stand for `levels` links, with `below` and the text on both sides as its children. */
static glr_status replace_links(Graph *graph, VertexId id, uint32_t levels, VertexId below) {
    glr_span outer = graph_vertex(graph, id)->span;
    glr_span inner = graph_vertex(graph, below)->span;
    uint32_t first_child = (uint32_t)graph->children.count;
    if (add_text(graph, (glr_span){outer.start, inner.start}) != GLR_OK ||
        list_push(&graph->children, below) != GLR_OK ||
        add_text(graph, (glr_span){inner.end, outer.end}) != GLR_OK) {
        return GLR_NO_MEMORY;
    }
    Vertex *vertex = graph_vertex(graph, id);
    vertex->kind = VERTEX_LEVELS;
    vertex->levels = levels;
    *graph_branch(graph, vertex, 0) =
        (Branch){GLR_NO_RULE, first_child, (uint32_t)graph->children.count - first_child};
    return GLR_OK;
}

/* Keeps the first and the last link of the chain that starts at `top`. The links between are
 * marked as having no parent, so that no chain is walked twice. */
static glr_status shorten_chain(Graph *graph, VertexId top) {
    const VertexId *step = chain_step(graph, top);
    VertexId second = step ? *step : top;
    VertexId last = top;
    uint32_t length = 1;
    while (step && graph_vertex(graph, *step)->parent_count == 1 && chain_step(graph, *step)) {
        last = *step;
        graph_vertex(graph, last)->parent_count = 0;
        step = chain_step(graph, last);
        length++;
    }
    return length > LONGEST_CHAIN ? replace_links(graph, second, length - 2, last) : GLR_OK;
}

static glr_status shorten(Outline *outline) {
    Graph *graph = &outline->graph;
    glr_status status = survey(outline);
    for (size_t i = 0; i < outline->shown.count && status == GLR_OK; i++) {
        VertexId id = outline->shown.items[i];
        const Vertex *vertex = graph_vertex(graph, id);
        if (vertex->parent_count > 0 && vertex->kind != VERTEX_LEVELS) {
            status = shorten_chain(graph, id);
        }
    }
    status = status == GLR_OK ? survey(outline) : status;
    for (size_t i = 0; i < outline->shown.count && status == GLR_OK; i++) {
        Vertex vertex = *graph_vertex(graph, outline->shown.items[i]);
        for (uint32_t k = 0; k < vertex.branch_count && status == GLR_OK; k++) {
            status = shorten_runs(graph, graph_branch(graph, &vertex, k));
        }
    }
    return status == GLR_OK ? survey(outline) : status;
}

/* ---- Adding detail ---- */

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
        VertexId id = leaf->id;
        if (graph_vertex(graph, id)->kind != VERTEX_SYMBOL) {
            id = next->id;
        }
        if (graph_vertex(graph, id)->kind == VERTEX_SYMBOL) {
            status = graph_open(graph, id);
            *opened = true;
        }
    }
    return status;
}

static glr_status make_boxes(Outline *outline) {
    Graph *graph = &outline->graph;
    glr_status status = graph_open_ambiguous(graph);
    status = status == GLR_OK ? graph_open(graph, 0) : status;
    status = status == GLR_OK ? shorten(outline) : status;
    size_t most = graph->vertices.count + MOST_DETAIL;
    for (bool opened = true; opened && status == GLR_OK;) {
        status = open_overlaps(outline, most, &opened);
        status = status == GLR_OK ? survey(outline) : status;
    }
    return status == GLR_OK ? shorten(outline) : status;
}

glr_status outline_make(Outline *outline, const glr_forest *forest, bool full) {
    *outline = (Outline){0};
    Graph *graph = &outline->graph;
    size_t most = full ? SIZE_MAX : MOST_NODES;
    glr_status status = graph_start(graph, forest);
    status = status == GLR_OK ? graph_open_all(graph, most) : status;
    if (status != GLR_OK || graph->vertices.count <= most) {
        return status == GLR_OK ? survey(outline) : status;
    }
    graph_release(graph);
    status = graph_start(graph, forest);
    return status == GLR_OK ? make_boxes(outline) : status;
}

void outline_release(Outline *outline) {
    graph_release(&outline->graph);
    list_release(&outline->shown);
    list_release(&outline->leaves);
}
