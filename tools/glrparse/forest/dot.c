/* --forest FILE.dot: the picture, for Graphviz.
 *
 * The leaves stand in one row at the bottom. An ambiguous node is orange, and has a numbered point
 * for each alternative. Each point has a colour, as has all that belongs to its reading alone. */
#include "tools/glrparse/excerpt.h"
#include "tools/glrparse/forest/formats.h"
#include "tools/glrparse/forest/outline.h"

#include <string.h>

enum {
    TOKEN_WIDTH = 32,
    BOX_WIDTH = 24
};

typedef struct Color {
    const char *ink;
    const char *paper;
} Color;

/* The first is for what all readings share. The others can be told apart by colour-blind eyes. */
static const Color colors[] = {
    {"#5b6470", "#f3f4f6"}, {"#0b63c4", "#dcebfc"}, {"#c2255c", "#fde0ea"}, {"#0a7d58", "#d8f3e7"},
    {"#6741d9", "#e8e1fc"}, {"#8a6100", "#f7ecc9"}, {"#0c7c8c", "#d5f1f5"}};

typedef uint8_t ColorId;

enum {
    SHARED = 0,
    READING_COLORS = sizeof colors / sizeof *colors - 1,
    UNCOLORED = UINT8_MAX
};

typedef struct Picture {
    FILE *out;
    const Job *job;
    Outline outline;
    List(ColorId) vertex_colors;
    List(ColorId) first_colors; /* of each ambiguous vertex's alternatives */
    List(VertexId) pending;
} Picture;

/* ---- Colours ---- */

static ColorId branch_color(const Picture *picture, VertexId id, uint32_t index) {
    if (graph_vertex(&picture->outline.graph, id)->branch_count == 1) {
        return picture->vertex_colors.items[id];
    }
    return (ColorId)(1 + (picture->first_colors.items[id] + index) % READING_COLORS);
}

static glr_status color_children(Picture *picture, VertexId id, uint32_t index) {
    const Graph *graph = &picture->outline.graph;
    const Branch *branch = graph_branch(graph, graph_vertex(graph, id), index);
    ColorId given = branch_color(picture, id, index);
    for (uint32_t i = 0; i < branch->child_count; i++) {
        VertexId child = *graph_child(graph, branch, i);
        ColorId *color = &picture->vertex_colors.items[child];
        if (*color != given && *color != SHARED) {
            *color = *color == UNCOLORED ? given : SHARED;
            if (list_push(&picture->pending, child) != GLR_OK) {
                return GLR_NO_MEMORY;
            }
        }
    }
    return GLR_OK;
}

/* Ambiguous vertices take the colours in turn, so that one inside another has different ones. */
static glr_status deal_colors(Picture *picture) {
    const Graph *graph = &picture->outline.graph;
    uint32_t next = 0;
    for (VertexId id = 0; id < graph->vertices.count; id++) {
        uint32_t count = graph_vertex(graph, id)->branch_count;
        if (list_push(&picture->vertex_colors, id == 0 ? SHARED : UNCOLORED) != GLR_OK ||
            list_push(&picture->first_colors, (ColorId)next) != GLR_OK) {
            return GLR_NO_MEMORY;
        }
        next = (next + (count > 1 ? count : 0)) % READING_COLORS;
    }
    return GLR_OK;
}

static glr_status choose_colors(Picture *picture) {
    glr_status status = deal_colors(picture);
    status = status == GLR_OK ? list_push(&picture->pending, 0) : status;
    while (status == GLR_OK && picture->pending.count > 0) {
        VertexId id = picture->pending.items[--picture->pending.count];
        uint32_t count = graph_vertex(&picture->outline.graph, id)->branch_count;
        for (uint32_t i = 0; i < count && status == GLR_OK; i++) {
            status = color_children(picture, id, i);
        }
    }
    return status;
}

/* ---- Text ---- */

/* Graphviz reads entities and backslashes in every kind of label. */
static void write_escaped(FILE *out, const char *text) {
    static const char special[] = "&<>\"\\";
    static const char *const escapes[] = {"&amp;", "&lt;", "&gt;", "&quot;", "\\\\"};
    for (; *text; text++) {
        const char *found = strchr(special, *text);
        if (found) {
            fputs(escapes[found - special], out);
        } else {
            fputc(*text, out);
        }
    }
}

static void write_name(FILE *out, const char *name) {
    glr_source source = {NULL, name, strlen(name)};
    glr_span all = {0, source.length};
    write_escaped(out, excerpt_of(&source, all, LONGEST_EXCERPT, SPACING_EXACT).text);
}

static void write_text(const Picture *picture, glr_span span, size_t width, Spacing spacing) {
    write_escaped(picture->out, excerpt_of(&picture->job->source, span, width, spacing).text);
}

static void begin_caption(FILE *out) {
    fputs("<br/><font face=\"Helvetica\" point-size=\"9\">", out);
}

/* ---- Vertices ---- */

static void write_colors(FILE *out, ColorId color) {
    if (color != SHARED) {
        fprintf(out, " color=\"%s\" fillcolor=\"%s\"", colors[color].ink, colors[color].paper);
    }
}

static void write_token(const Picture *picture, const Vertex *vertex, bool has_twin) {
    FILE *out = picture->out;
    fputs("class=token style=filled fillcolor=\"#27303b\" color=\"#27303b\" fontcolor=white "
          "fontname=Courier fontsize=13 label=\"",
          out);
    write_text(picture, vertex->span, TOKEN_WIDTH, SPACING_EXACT);
    if (has_twin || vertex->span.start == vertex->span.end) {
        fputs(has_twin ? "\\n" : "", out);
        write_name(out, graph_symbol_name(&picture->outline.graph, vertex));
    }
    fputc('"', out);
}

static void write_lines(const Picture *picture, glr_span span, glr_place *place) {
    glr_place_move(place, &picture->job->source, span.start);
    glr_place last = *place;
    glr_place_move(&last, &picture->job->source, span.end - 1);
    if (last.line == place->line) {
        fprintf(picture->out, "line %zu", last.line);
    } else {
        fprintf(picture->out, "lines %zu–%zu", place->line, last.line);
    }
}

static void write_box(const Picture *picture, VertexId id, glr_place *place) {
    FILE *out = picture->out;
    const Vertex *vertex = graph_vertex(&picture->outline.graph, id);
    fputs("class=box style=filled fontname=Courier", out);
    write_colors(out, picture->vertex_colors.items[id]);
    fputs(" label=<", out);
    write_text(picture, vertex->span, BOX_WIDTH, SPACING_SQUEEZED);
    begin_caption(out);
    if (vertex->kind != VERTEX_TEXT) {
        write_name(out, graph_symbol_name(&picture->outline.graph, vertex));
        fputs(", ", out);
    }
    write_lines(picture, vertex->span, place);
    fputs("</font>>", out);
}

static void write_symbol(const Picture *picture, VertexId id) {
    FILE *out = picture->out;
    const Graph *graph = &picture->outline.graph;
    const Vertex *vertex = graph_vertex(graph, id);
    const char *label =
        vertex->branch_count == 1 ? graph_label(graph, graph_branch(graph, vertex, 0)) : NULL;
    write_colors(out, picture->vertex_colors.items[id]);
    fputs(" label=\"", out);
    write_name(out, graph_symbol_name(graph, vertex));
    if (label) {
        fputc(':', out);
        write_name(out, label);
    }
    fputs(vertex->span.start == vertex->span.end ? "\" style=\"rounded,dashed\"" : "\"", out);
}

static void write_ambiguity(const Picture *picture, const Vertex *vertex) {
    FILE *out = picture->out;
    fputs("class=ambiguous fillcolor=\"#ffb74d\" color=\"#d9480f\" penwidth=2 label=<", out);
    fputs(vertex->kind == VERTEX_PART ? "part of <b>" : "<b>", out);
    write_name(out, graph_symbol_name(&picture->outline.graph, vertex));
    fputs("</b>", out);
    begin_caption(out);
    fprintf(out, "%u readings</font>>", vertex->branch_count);
}

static void write_inner_vertex(const Picture *picture, VertexId id) {
    const Vertex *vertex = graph_vertex(&picture->outline.graph, id);
    fprintf(picture->out, "  n%u [", id);
    if (vertex->kind == VERTEX_TOKEN) {
        write_token(picture, vertex, false);
    } else if (vertex->kind == VERTEX_LEVELS) {
        write_colors(picture->out, picture->vertex_colors.items[id]);
        fprintf(picture->out, " style=\"rounded,dotted\" fontsize=10 label=\"%u more levels\"",
                vertex->levels);
    } else if (vertex->branch_count > 1) {
        write_ambiguity(picture, vertex);
    } else {
        write_symbol(picture, id);
    }
    fputs("]\n", picture->out);
}

/* ---- Edges ---- */

static void write_point(const Picture *picture, VertexId id, uint32_t index) {
    FILE *out = picture->out;
    const Graph *graph = &picture->outline.graph;
    const Branch *branch = graph_branch(graph, graph_vertex(graph, id), index);
    const char *ink = colors[branch_color(picture, id, index)].ink;
    const char *label = graph_label(graph, branch);
    fprintf(out,
            "  n%u_%u [class=alternative color=\"%s\" fillcolor=\"%s\" fontcolor=white fontsize=10 "
            "height=0.24 width=0.24 margin=\"0.07,0\" label=\"%u%s",
            id, index, ink, ink, index + 1, label ? " " : "");
    write_name(out, label ? label : "");
    fprintf(out, "\"]\n  n%u -> n%u_%u [color=\"%s\" penwidth=2 style=dashed weight=4]\n", id, id,
            index, ink);
}

static void write_branch(const Picture *picture, VertexId id, uint32_t index) {
    FILE *out = picture->out;
    const Graph *graph = &picture->outline.graph;
    const Vertex *vertex = graph_vertex(graph, id);
    const Branch *branch = graph_branch(graph, vertex, index);
    ColorId color = branch_color(picture, id, index);
    if (vertex->branch_count > 1) {
        write_point(picture, id, index);
    }
    for (uint32_t i = 0; i < branch->child_count; i++) {
        fprintf(out, vertex->branch_count > 1 ? "  n%u_%u" : "  n%u", id, index);
        fprintf(out, " -> n%u", *graph_child(graph, branch, i));
        fprintf(out, color == SHARED ? "\n" : " [color=\"%s\" penwidth=1.4]\n", colors[color].ink);
    }
}

/* ---- The row ---- */

static bool overlap(const Leaf *leaf, const Leaf *later) {
    return later->span.start < leaf->span.end;
}

static void write_leaves(const Picture *picture) {
    const Outline *outline = &picture->outline;
    const Leaf *leaves = outline->leaves.items;
    glr_place place = {0};
    for (size_t i = 0; i < outline->leaves.count; i++) {
        const Vertex *vertex = graph_vertex(&outline->graph, leaves[i].id);
        fprintf(picture->out, "  n%u [", leaves[i].id);
        if (vertex->kind == VERTEX_TOKEN) {
            write_token(picture, vertex, false);
        } else {
            write_box(picture, leaves[i].id, &place);
        }
        fputs("]\n", picture->out);
    }
}

/* A box that covers later leaves is left above them. */
static void write_row(const Picture *picture) {
    const Outline *outline = &picture->outline;
    const Leaf *end = outline->leaves.items + outline->leaves.count;
    const Leaf *previous = NULL;
    fputs("  { rank=sink; edge [style=invis]\n", picture->out);
    for (const Leaf *leaf = outline->leaves.items; leaf < end; leaf++) {
        if (graph_vertex(&outline->graph, leaf->id)->kind != VERTEX_TOKEN && leaf + 1 < end &&
            overlap(leaf, leaf + 1)) {
            continue;
        }
        if (previous) {
            fprintf(picture->out, "    n%u -> n%u\n", previous->id, leaf->id);
        } else {
            fprintf(picture->out, "    n%u\n", leaf->id);
        }
        previous = leaf;
    }
    fputs("  }\n", picture->out);
}

static void write_picture(const Picture *picture) {
    const Outline *outline = &picture->outline;
    fprintf(picture->out,
            "digraph forest {\n"
            "  graph [nodesep=0.16 ranksep=0.3 pad=0.15 outputorder=edgesfirst]\n"
            "  node [shape=box style=\"rounded,filled\" color=\"%s\" fillcolor=\"%s\" "
            "fontname=Helvetica fontsize=12 height=0.3 width=0.3 margin=\"0.1,0.04\"]\n"
            "  edge [arrowhead=none color=\"%s\"]\n",
            colors[SHARED].ink, colors[SHARED].paper, colors[SHARED].ink);
    if (outline->leaves.count > 0) {
        write_leaves(picture);
        write_row(picture);
    }
    for (size_t i = 0; i < outline->shown.count && !ferror(picture->out); i++) {
        VertexId id = outline->shown.items[i];
        const Vertex *vertex = graph_vertex(&outline->graph, id);
        if (vertex->branch_count > 0 || vertex->span.start == vertex->span.end) {
            write_inner_vertex(picture, id);
        }
        for (uint32_t k = 0; k < vertex->branch_count; k++) {
            write_branch(picture, id, k);
        }
    }
    fputs("}\n", picture->out);
}

glr_status write_dot(Job *job, FILE *out) {
    Picture picture = {.out = out, .job = job};
    glr_status status = outline_make(&picture.outline, job->forest, job->settings->full);
    status = status == GLR_OK ? choose_colors(&picture) : status;
    if (status == GLR_OK) {
        write_picture(&picture);
    }
    outline_release(&picture.outline);
    list_release(&picture.vertex_colors);
    list_release(&picture.first_colors);
    list_release(&picture.pending);
    return status;
}
