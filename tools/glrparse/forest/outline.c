#include "tools/glrparse/forest/outline.h"

#include "tools/glrparse/excerpt.h"

#include <stdlib.h>

enum {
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

glr_status outline_update(Outline *outline) {
    const Graph *graph = &outline->graph;
    for (VertexId id = 0; id < graph->vertices.count; id++) {
        graph_vertex(graph, id)->parent_count = id == 0;
    }
    outline->shown.count = outline->leaves.count = outline->ambiguous.count = 0;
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
    for (size_t i = 0; i < outline->leaves.count && status == GLR_OK; i++) {
        if (outline_hides_ambiguity(outline, outline->leaves.items[i].id)) {
            status = list_push(&outline->ambiguous, outline->leaves.items[i]);
        }
    }
    return status;
}

/* ---- Leaving things out ---- */

bool outline_hides_ambiguity(const Outline *outline, VertexId id) {
    const Vertex *vertex = graph_vertex(&outline->graph, id);
    return vertex->kind == VERTEX_TEXT
               ? vertex->marked
               : is_leaf(vertex) && glr_node_has_ambiguity(outline->graph.forest, vertex->node);
}

/* Whether no other reading needs to point at the vertex. */
static bool is_private_leaf(const Outline *outline, VertexId id) {
    const Vertex *vertex = graph_vertex(&outline->graph, id);
    return is_leaf(vertex) && (vertex->parent_count == 1 || outline->boxes_shared_leaves ||
                               vertex->span.start == vertex->span.end);
}

static int compare_with_start(const void *span, const void *leaf) {
    size_t start = ((const Leaf *)leaf)->span.start;
    return start < ((const glr_span *)span)->start ? 1 : -(start >= ((const glr_span *)span)->end);
}

/* Appends a box for `span` to the graph's children, unless that is only white space. It is marked
 * if it takes the place of a box with an ambiguity. */
static glr_status add_text(Outline *outline, glr_span span) {
    Graph *graph = &outline->graph;
    const Leaf *hidden = outline->ambiguous.count == 0
                             ? NULL
                             : bsearch(&span, outline->ambiguous.items, outline->ambiguous.count,
                                       sizeof(Leaf), compare_with_start);
    Vertex text = {.kind = VERTEX_TEXT,
                   .marked = hidden != NULL,
                   .span = trimmed_span(glr_forest_source(graph->forest), span)};
    if (text.span.start >= text.span.end) {
        return GLR_OK;
    }
    glr_status status = list_push(&graph->children, (VertexId)graph->vertices.count);
    return status == GLR_OK ? list_push(&graph->vertices, text) : status;
}

/* Appends children `first` to `end` of `branch`. Of a long run of leaves it keeps only those
 * next to other children, for context, and makes one box of the rest. */
static glr_status add_run(Outline *outline, const Branch *branch, uint32_t first, uint32_t end) {
    Graph *graph = &outline->graph;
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
            add_text(outline, (glr_span){graph_vertex(graph, child)->span.start, last->span.end});
    }
    return status;
}

static glr_status shorten_runs(Outline *outline, Branch *branch) {
    Graph *graph = &outline->graph;
    Branch old = *branch;
    branch->first_child = (uint32_t)graph->children.count;
    glr_status status = GLR_OK;
    for (uint32_t first = 0; first < old.child_count && status == GLR_OK;) {
        uint32_t end = first;
        while (end < old.child_count && is_private_leaf(outline, *graph_child(graph, &old, end))) {
            end++;
        }
        end += end == first;
        status = add_run(outline, &old, first, end);
        first = end;
    }
    branch->child_count = (uint32_t)graph->children.count - branch->first_child;
    return status;
}

/* A link of a chain has one alternative, with one child that is not a private leaf. Returns where
 * that child stands among the graph's children, or NULL if the vertex is no link. */
static VertexId *chain_step(const Outline *outline, VertexId id) {
    const Graph *graph = &outline->graph;
    const Vertex *vertex = graph_vertex(graph, id);
    if (vertex->branch_count != 1) {
        return NULL;
    }
    const Branch *branch = graph_branch(graph, vertex, 0);
    VertexId *step = NULL;
    for (uint32_t i = 0; i < branch->child_count; i++) {
        VertexId *child = graph_child(graph, branch, i);
        if (branch->child_count == 1 || !is_private_leaf(outline, *child)) {
            if (step) {
                return NULL;
            }
            step = child;
        }
    }
    return step;
}

/* Makes `id` stand for `levels` links, with `below` and the text on both sides as its children. */
static glr_status replace_links(Outline *outline, VertexId id, uint32_t levels, VertexId below) {
    Graph *graph = &outline->graph;
    glr_span outer = graph_vertex(graph, id)->span;
    glr_span inner = graph_vertex(graph, below)->span;
    uint32_t first_child = (uint32_t)graph->children.count;
    if (add_text(outline, (glr_span){outer.start, inner.start}) != GLR_OK ||
        list_push(&graph->children, below) != GLR_OK ||
        add_text(outline, (glr_span){inner.end, outer.end}) != GLR_OK) {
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
static glr_status shorten_chain(Outline *outline, VertexId top) {
    Graph *graph = &outline->graph;
    const VertexId *step = chain_step(outline, top);
    VertexId second = step ? *step : top;
    VertexId last = top;
    uint32_t length = 1;
    while (step && graph_vertex(graph, *step)->parent_count == 1 && chain_step(outline, *step)) {
        last = *step;
        graph_vertex(graph, last)->parent_count = 0;
        step = chain_step(outline, last);
        length++;
    }
    return length > LONGEST_CHAIN ? replace_links(outline, second, length - 2, last) : GLR_OK;
}

glr_status outline_shorten(Outline *outline) {
    Graph *graph = &outline->graph;
    glr_status status = outline_update(outline);
    for (size_t i = 0; i < outline->shown.count && status == GLR_OK; i++) {
        VertexId id = outline->shown.items[i];
        const Vertex *vertex = graph_vertex(graph, id);
        if (vertex->parent_count > 0 && vertex->kind != VERTEX_LEVELS) {
            status = shorten_chain(outline, id);
        }
    }
    status = status == GLR_OK ? outline_update(outline) : status;
    for (size_t i = 0; i < outline->shown.count && status == GLR_OK; i++) {
        Vertex vertex = *graph_vertex(graph, outline->shown.items[i]);
        for (uint32_t k = 0; k < vertex.branch_count && status == GLR_OK; k++) {
            status = shorten_runs(outline, graph_branch(graph, &vertex, k));
        }
    }
    return status == GLR_OK ? outline_update(outline) : status;
}

/* ---- Chains of only children ---- */

/* The only child of `id`, if that has one alternative and no other parent; else the root. */
static VertexId foldable_child(const Graph *graph, VertexId id) {
    const Vertex *vertex = graph_vertex(graph, id);
    if (vertex->kind != VERTEX_SYMBOL || vertex->branch_count != 1 ||
        graph_branch(graph, vertex, 0)->child_count != 1) {
        return 0;
    }
    VertexId only = *graph_child(graph, graph_branch(graph, vertex, 0), 0);
    const Vertex *child = graph_vertex(graph, only);
    return child->kind == VERTEX_SYMBOL && child->branch_count == 1 && child->parent_count == 1
               ? only
               : 0;
}

glr_status outline_fold_chains(Outline *outline) {
    Graph *graph = &outline->graph;
    for (size_t i = 0; i < outline->shown.count; i++) {
        VertexId id = outline->shown.items[i];
        Vertex *top = graph_vertex(graph, id);
        for (VertexId child; top->parent_count > 0 && (child = foldable_child(graph, id));) {
            Branch *branch = graph_branch(graph, top, 0);
            const Branch *lower = graph_branch(graph, graph_vertex(graph, child), 0);
            *branch = (Branch){branch->rule, lower->first_child, lower->child_count};
            graph_vertex(graph, child)->parent_count = 0;
            top->first_folded = top->levels++ == 0 ? child : top->first_folded;
        }
    }
    return outline_update(outline);
}

glr_status outline_start(Outline *outline, const glr_forest *forest) {
    *outline = (Outline){0};
    return graph_start(&outline->graph, forest);
}

void outline_release(Outline *outline) {
    graph_release(&outline->graph);
    list_release(&outline->shown);
    list_release(&outline->leaves);
    list_release(&outline->ambiguous);
}
