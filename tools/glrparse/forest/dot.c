/* --forest FILE.dot: the picture, for Graphviz.
 *
 * The leaves stand in one row at the bottom. An ambiguous node is orange, and has a numbered point
 * for each alternative. Each point has a colour, as has all that belongs to its reading alone. */
#include "tools/glrparse/excerpt.h"
#include "tools/glrparse/forest/coloring.h"
#include "tools/glrparse/forest/formats.h"
#include "tools/glrparse/forest/summary.h"
#include "tools/glrparse/signature.h"

#include <string.h>

enum {
    TOKEN_WIDTH = 32,
    BOX_WIDTH = 24,
    MOST_DELETIONS = 8,
    LONGEST_TITLED_CHAIN = 3,
    LONGEST_TOOLTIP_CHAIN = 40,
    /* Past this many edges, dot's best layout takes minutes. */
    MOST_FINE_EDGES = 600
};

#define REPAIR_INK "#c92a2a"
#define AMBIGUITY_INK "#d9480f"

typedef struct Color {
    const char *ink;
    const char *paper;
} Color;

/* The first is for what all readings share. */
static const Color colors[1 + READING_COLORS] = {
    {"#5b6470", "#f3f4f6"}, {"#0b63c4", "#dcebfc"}, {"#c2255c", "#fde0ea"}, {"#0a7d58", "#d8f3e7"},
    {"#6741d9", "#e8e1fc"}, {"#8a6100", "#f7ecc9"}, {"#0c7c8c", "#d5f1f5"}};

typedef struct Picture {
    FILE *out;
    const Job *job;
    Outline outline;
    Coloring coloring;
    glr_places *places;
} Picture;

static bool same_span(glr_span one, glr_span other) {
    return one.start == other.start && one.end == other.end;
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

/* `symbol:label`, or with a signature `label : type`. `label` may be NULL. */
static void write_title(const Picture *picture, const Vertex *vertex, const char *label) {
    const char *type = job_type_name(picture->job, vertex->node);
    const char *first = type ? label : graph_symbol_name(&picture->outline.graph, vertex);
    const char *second = type ? type : label;
    write_name(picture->out, first ? first : "");
    if (first && second) {
        fputs(type ? " : " : ":", picture->out);
    }
    write_name(picture->out, second ? second : "");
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

/* `named` tells apart tokens that the text alone does not. */
static void write_token(const Picture *picture, const Vertex *vertex, bool named) {
    FILE *out = picture->out;
    fputs("class=token style=filled fillcolor=\"#27303b\" color=\"#27303b\" fontcolor=white "
          "fontname=Courier fontsize=13 label=\"",
          out);
    write_text(picture, vertex->span, TOKEN_WIDTH, SPACING_EXACT);
    if (named) {
        fputs("\\n", out);
        write_name(out, graph_symbol_name(&picture->outline.graph, vertex));
    }
    fputc('"', out);
}

static void write_lines(const Picture *picture, glr_span span) {
    glr_place first = glr_places_find(picture->places, span.start);
    glr_place last = glr_places_find(picture->places, span.end - 1);
    if (last.line == first.line) {
        fprintf(picture->out, "line %zu", last.line);
    } else {
        fprintf(picture->out, "lines %zu–%zu", first.line, last.line);
    }
}

static void write_box(const Picture *picture, VertexId id) {
    FILE *out = picture->out;
    const Vertex *vertex = graph_vertex(&picture->outline.graph, id);
    bool is_ambiguous = outline_hides_ambiguity(&picture->outline, id);
    fputs("class=box style=filled fontname=Courier", out);
    write_colors(out, is_ambiguous ? SHARED : picture->coloring.vertex_colors.items[id]);
    fputs(is_ambiguous ? " color=\"" AMBIGUITY_INK "\" fillcolor=\"#ffe8c2\"" : "", out);
    fputs(" label=<", out);
    write_text(picture, vertex->span, BOX_WIDTH, SPACING_SQUEEZED);
    begin_caption(out);
    if (vertex->kind != VERTEX_TEXT) {
        write_title(picture, vertex, NULL);
        fputs(", ", out);
    }
    write_lines(picture, vertex->span);
    fputs(is_ambiguous ? ", ambiguous</font>>" : "</font>>", out);
}

/* Writes the titles of a vertex and those folded into it; of a long chain only the ends, unless
 * `whole` is set. */
static void write_chain(const Picture *picture, const Vertex *top, bool whole) {
    const Graph *graph = &picture->outline.graph;
    const Vertex *link = top;
    for (uint32_t level = 0;; level++) {
        const Branch *branch = link->branch_count == 1 ? graph_branch(graph, link, 0) : NULL;
        if (whole || top->levels < LONGEST_TITLED_CHAIN || level == 0 || level == top->levels) {
            fputs(level == 0                           ? ""
                  : whole                              ? " › "
                  : top->levels < LONGEST_TITLED_CHAIN ? "\\n› "
                                                       : "\\n› … › ",
                  picture->out);
            write_title(picture, link, branch ? graph_label(graph, branch) : NULL);
        }
        if (!branch || level == top->levels) {
            return;
        }
        link = graph_vertex(graph, level == 0 ? top->first_folded : *graph_child(graph, branch, 0));
    }
}

static void write_symbol(const Picture *picture, VertexId id) {
    FILE *out = picture->out;
    const Vertex *vertex = graph_vertex(&picture->outline.graph, id);
    write_colors(out, picture->coloring.vertex_colors.items[id]);
    if (vertex->levels >= LONGEST_TITLED_CHAIN && vertex->levels < LONGEST_TOOLTIP_CHAIN) {
        fputs(" tooltip=\"", out);
        write_chain(picture, vertex, true);
        fputc('"', out);
    }
    fputs(" label=\"", out);
    write_chain(picture, vertex, false);
    fputs(vertex->span.start == vertex->span.end ? "\" style=\"rounded,dashed\"" : "\"", out);
}

static void write_ambiguity(const Picture *picture, const Vertex *vertex) {
    FILE *out = picture->out;
    /* Holding more alternatives in order would cost too many crossings. */
    fputs(vertex->branch_count == 2 ? "ordering=out " : "", out);
    fputs("class=ambiguous fillcolor=\"#ffb74d\" color=\"" AMBIGUITY_INK "\" penwidth=2 label=<",
          out);
    fputs(vertex->kind == VERTEX_PART && vertex != graph_vertex(&picture->outline.graph, 0)
              ? "part of <b>"
              : "<b>",
          out);
    write_title(picture, vertex, NULL);
    fputs("</b>", out);
    begin_caption(out);
    size_t count = glr_node_alternative_count(picture->job->forest, vertex->node);
    if (vertex->branch_count < count) {
        fprintf(out, "%u of ", vertex->branch_count);
    }
    fprintf(out, "%zu readings</font>>", count);
}

static void write_inner_vertex(const Picture *picture, VertexId id) {
    const Vertex *vertex = graph_vertex(&picture->outline.graph, id);
    fprintf(picture->out, "  n%u [", id);
    if (vertex->kind == VERTEX_TOKEN && glr_node_is_inserted(picture->job->forest, vertex->node)) {
        fputs("class=inserted style=dashed color=\"" REPAIR_INK "\" fontcolor=\"" REPAIR_INK
              "\" label=\"missing ",
              picture->out);
        write_name(picture->out, graph_symbol_name(&picture->outline.graph, vertex));
        fputc('"', picture->out);
    } else if (vertex->kind == VERTEX_TOKEN) {
        write_token(picture, vertex, true);
    } else if (vertex->kind == VERTEX_LEVELS) {
        write_colors(picture->out, picture->coloring.vertex_colors.items[id]);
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
    const char *ink = colors[branch_color(&picture->coloring, id, index)].ink;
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
    ColorId color = branch_color(&picture->coloring, id, index);
    if (vertex->branch_count > 1) {
        write_point(picture, id, index);
    }
    for (uint32_t i = 0; i < branch->child_count; i++) {
        fprintf(out, vertex->branch_count > 1 ? "  n%u_%u" : "  n%u", id, index);
        VertexId child = *graph_child(graph, branch, i);
        /* Edges come to the row from above, and an only child hangs straight down. */
        fprintf(out, " -> n%u%s", child, graph_vertex(graph, child)->branch_count ? "" : ":n");
        /* Every cycle has an edge like this, which may have to run upwards. */
        fputs(child <= id && same_span(vertex->span, graph_vertex(graph, child)->span) &&
                      graph_vertex(graph, child)->branch_count > 1
                  ? " [arrowhead=normal arrowsize=0.7]"
                  : "",
              out);
        fputs(branch->child_count == 1 ? " [weight=8]" : "", out);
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
    for (size_t i = 0; i < outline->leaves.count; i++) {
        const Vertex *vertex = graph_vertex(&outline->graph, leaves[i].id);
        fprintf(picture->out, "  n%u [", leaves[i].id);
        if (vertex->kind == VERTEX_TOKEN) {
            bool has_twin =
                (i > 0 && same_span(leaves[i - 1].span, vertex->span)) ||
                (i + 1 < outline->leaves.count && same_span(leaves[i + 1].span, vertex->span));
            write_token(picture, vertex, has_twin);
        } else {
            write_box(picture, leaves[i].id);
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

/* Text that --recover deleted has no node, so it is listed under the picture. */
static void write_deletions(const Picture *picture) {
    const glr_repair *repair = NULL;
    size_t count = 0;
    for (size_t i = 0; (repair = glr_forest_repair(picture->job->forest, i)); i++) {
        if (repair->kind != GLR_DELETED || ++count > MOST_DELETIONS) {
            continue;
        }
        fputs("\\ndeleted from ", picture->out);
        write_lines(picture, repair->span);
        fputs(": ", picture->out);
        write_text(picture, repair->span, TOKEN_WIDTH, SPACING_SQUEEZED);
    }
    fputs(count > MOST_DELETIONS ? "\\n…" : "", picture->out);
}

static size_t count_alternatives_left_out(const Outline *outline) {
    size_t count = 0;
    for (size_t i = 0; i < outline->shown.count; i++) {
        const Vertex *vertex = graph_vertex(&outline->graph, outline->shown.items[i]);
        if (vertex->branch_count > 1) {
            count += glr_node_alternative_count(outline->graph.forest, vertex->node) -
                     vertex->branch_count;
        }
    }
    return count;
}

static bool has_deletion(const glr_forest *forest) {
    const glr_repair *repair = NULL;
    for (size_t i = 0; (repair = glr_forest_repair(forest, i)) && repair->kind != GLR_DELETED;) {
        i++;
    }
    return repair != NULL;
}

static void write_footer(const Picture *picture) {
    FILE *out = picture->out;
    size_t boxes = picture->outline.ambiguous.count;
    size_t alternatives = count_alternatives_left_out(&picture->outline);
    if (boxes + alternatives == 0 && !has_deletion(picture->job->forest)) {
        return;
    }
    fputs("  graph [fontname=Helvetica fontsize=11 fontcolor=\"" REPAIR_INK "\" label=\"", out);
    if (alternatives > 0) {
        fprintf(out, "\\nleft out: %zu reading%s of the orange nodes", alternatives,
                alternatives == 1 ? "" : "s");
    }
    if (boxes > 0) {
        fprintf(out, "\\nleft out: the ambiguities inside %zu orange box%s", boxes,
                boxes == 1 ? "" : "es");
    }
    write_deletions(picture);
    fputs("\"]\n", out);
}

static size_t count_edges(const Outline *outline) {
    size_t count = 0;
    for (size_t i = 0; i < outline->shown.count; i++) {
        count += graph_vertex(&outline->graph, outline->shown.items[i])->parent_count;
    }
    return count;
}

static void write_picture(const Picture *picture) {
    const Outline *outline = &picture->outline;
    fprintf(picture->out,
            "digraph forest {\n"
            "  graph [nodesep=0.16 ranksep=0.36 pad=0.15 outputorder=edgesfirst]\n"
            "  node [shape=box style=\"rounded,filled\" color=\"%s\" fillcolor=\"%s\" "
            "fontname=Helvetica fontsize=12 height=0.3 width=0.3 margin=\"0.1,0.04\"]\n"
            "  edge [arrowhead=none color=\"%s\"]\n",
            colors[SHARED].ink, colors[SHARED].paper, colors[SHARED].ink);
    if (count_edges(outline) > MOST_FINE_EDGES) {
        fputs("  graph [splines=line nslimit=1 nslimit1=1 mclimit=0.2]\n", picture->out);
    }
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
    write_footer(picture);
    fputs("}\n", picture->out);
}

glr_status write_dot(Job *job, FILE *out) {
    Picture picture = {.out = out, .job = job};
    glr_status status = summarize(&picture.outline, job->forest, job->settings->full);
    status = status == GLR_OK ? coloring_make(&picture.coloring, &picture.outline.graph) : status;
    if (status == GLR_OK) {
        status = glr_places_new(&job->source, memory_allocator(), &picture.places);
    }
    if (status == GLR_OK) {
        write_picture(&picture);
        if (picture.outline.ambiguous.count + count_alternatives_left_out(&picture.outline) > 0) {
            console_note(job->console, "some ambiguities were left out of the picture; explore "
                                       "them in a forest named .html, or draw all with --full");
        }
    }
    outline_release(&picture.outline);
    glr_places_free(picture.places);
    coloring_release(&picture.coloring);
    return status;
}
