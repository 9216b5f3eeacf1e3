/* --forest FILE.html: page.html, with the style, the scripts and the data put into it.
 * The data's shape is declared at the top of data.js. */
#include "tools/glrparse/forest/formats.h"
#include "tools/glrparse/forest/graph.h"
#include "tools/glrparse/forest/json.h"
#include "tools/glrparse/print/print.h"
#include "tools/glrparse/signature.h"

#include <string.h>

enum {
    /* These keep the page quick. It says where they have cut something off. */
    MOST_READINGS = 24,
    MOST_DETAIL = 400000 /* vertices with one tree, under those with several */
};

/* The makefile turns the files into lists of bytes. */
static const unsigned char markup[] = {
#include "page.html.inc"
};
static const unsigned char style[] = {
#include "page.css.inc"
};
static const unsigned char script[] = {
#include "page.js.inc"
};

typedef struct Page {
    FILE *out;
    const Job *job;
    Graph graph;
    List(VertexId) shown;
    glr_explanation *explanation;
} Page;

/* ---- Choosing the nodes ---- */

static uint32_t shown_branches(const Vertex *vertex) {
    return vertex->branch_count < MOST_READINGS ? vertex->branch_count : MOST_READINGS;
}

static glr_status show(Page *page, VertexId id) {
    Vertex *vertex = graph_vertex(&page->graph, id);
    bool was_shown = vertex->marked;
    vertex->marked = true;
    return was_shown ? GLR_OK : list_push(&page->shown, id);
}

static glr_status show_children(Page *page, const Vertex *vertex) {
    glr_status status = GLR_OK;
    for (uint32_t i = 0; i < shown_branches(vertex); i++) {
        const Branch *branch = graph_branch(&page->graph, vertex, i);
        for (uint32_t k = 0; k < branch->child_count && status == GLR_OK; k++) {
            status = show(page, *graph_child(&page->graph, branch, k));
        }
    }
    return status;
}

/* The ambiguous nodes, or else the root, and what lies under them, level by level. */
static glr_status choose_nodes(Page *page) {
    Graph *graph = &page->graph;
    glr_status status = graph_open_ambiguous(graph);
    for (VertexId id = 0; id < graph->vertices.count && status == GLR_OK; id++) {
        if (graph_vertex(graph, id)->branch_count > 1 || graph->vertices.count == 1) {
            status = show(page, id);
        }
    }
    size_t most = graph->vertices.count + MOST_DETAIL;
    for (size_t i = 0; i < page->shown.count && status == GLR_OK; i++) {
        VertexId id = page->shown.items[i];
        status = graph->vertices.count < most ? graph_open(graph, id) : GLR_OK;
        status = status == GLR_OK ? show_children(page, graph_vertex(graph, id)) : status;
    }
    return status;
}

/* A finding's node may be a part with one alternative, which no walk from the root meets. */
static glr_status open_places(Page *page) {
    glr_status status = GLR_OK;
    const glr_finding *finding = NULL;
    for (size_t i = 0; (finding = glr_explanation_finding(page->explanation, i)); i++) {
        for (size_t k = 0; k < finding->place_count && status == GLR_OK; k++) {
            VertexId id = 0;
            status = graph_find_or_add(&page->graph, finding->nodes[k], &id);
            status = status == GLR_OK ? graph_open(&page->graph, id) : status;
        }
    }
    return status;
}

/* ---- The data ---- */

static void write_symbols(FILE *out, const glr_tables *tables) {
    fputs(",\n\"symbols\":[", out);
    for (glr_symbol symbol = 0; symbol < glr_symbol_count(tables); symbol++) {
        fputs(symbol ? "," : "", out);
        write_json_string(out, glr_symbol_name(tables, symbol));
    }
    fputc(']', out);
}

static void write_rules(FILE *out, const glr_tables *tables) {
    fputs(",\n\"rules\":[", out);
    for (glr_rule rule = 0; rule < glr_rule_count(tables); rule++) {
        fputs(rule ? ",{\"label\":" : "{\"label\":", out);
        write_json_string(out, glr_rule_label(tables, rule));
        fprintf(out, ",\"left\":%u,\"right\":[", glr_rule_left(tables, rule));
        for (size_t i = 0; i < glr_rule_length(tables, rule); i++) {
            fprintf(out, "%s%u", i ? "," : "", glr_rule_symbol(tables, rule, i));
        }
        fputs("]}", out);
    }
    fputc(']', out);
}

static void write_node(const Page *page, VertexId id) {
    FILE *out = page->out;
    const Graph *graph = &page->graph;
    const Vertex *vertex = graph_vertex(graph, id);
    fprintf(out, "\"%u\":[%d,%u,%zu,%zu,%u,[", id, (int)vertex->kind,
            glr_node_symbol(graph->forest, vertex->node), vertex->span.start, vertex->span.end,
            vertex->branch_count);
    for (uint32_t i = 0; i < shown_branches(vertex); i++) {
        const Branch *branch = graph_branch(graph, vertex, i);
        fprintf(out, "%s[%ld", i ? "," : "", branch->rule == GLR_NO_RULE ? -1 : (long)branch->rule);
        for (uint32_t k = 0; k < branch->child_count; k++) {
            fprintf(out, ",%u", *graph_child(graph, branch, k));
        }
        fputc(']', out);
    }
    fputc(']', out);
    const char *type = job_type_name(page->job, vertex->node);
    if (type) {
        fputc(',', out);
        write_json_string(out, type);
    }
    fputc(']', out);
}

/* The vertex that has the alternatives: a finding's node, or the part that ends its rule. */
static VertexId place_of(const Graph *graph, glr_node node) {
    VertexId id = graph_find(graph, node);
    const Vertex *vertex = graph_vertex(graph, id);
    if (vertex->branch_count > 1) {
        return id;
    }
    const Branch *branch = graph_branch(graph, vertex, 0);
    return *graph_child(graph, branch, branch->child_count - 1);
}

static void write_reading(FILE *out, const glr_reading *reading, bool names_alternative) {
    fprintf(out, "{\"alternative\":%ld,\"fixed\":%zu,\"text\":",
            names_alternative ? (long)reading->alternative : -1, reading->places_fixed);
    write_json_string(out, reading->text);
    fputs(",\"gloss\":", out);
    write_json_string(out, reading->gloss);
    fputs(",\"fix\":", out);
    write_json_string(out, reading->fix);
    fputc('}', out);
}

static void write_finding(const Page *page, const glr_finding *finding) {
    FILE *out = page->out;
    fputs("{\"summary\":", out);
    write_json_string(out, finding->summary);
    fputs(",\"advice\":", out);
    write_json_string(out, finding->advice);
    fputs(",\"nodes\":[", out);
    for (size_t i = 0; i < finding->place_count; i++) {
        fprintf(out, "%s%u", i ? "," : "", place_of(&page->graph, finding->nodes[i]));
    }
    fputs("],\"readings\":[", out);
    for (size_t i = 0; i < finding->reading_count; i++) {
        fputs(i ? "," : "", out);
        write_reading(out, finding->readings[i],
                      glr_node_alternative_count(page->job->forest, finding->nodes[0]) > 1);
    }
    fputs("]}", out);
}

static void write_data(const Page *page) {
    FILE *out = page->out;
    const glr_source *source = &page->job->source;
    fputc('{', out);
    write_json_repairs(out, page->job->forest);
    fputs("\"file\":", out);
    write_json_path(out, source->name);
    fputs(",\n\"text\":", out);
    write_json_text(out, source->text, source->length);
    write_symbols(out, page->job->language->tables);
    write_rules(out, page->job->language->tables);
    fputs(",\n\"nodes\":{", out);
    for (size_t i = 0; i < page->shown.count; i++) {
        fputs(i ? "," : "", out);
        write_node(page, page->shown.items[i]);
    }
    fputs("},\n\"findings\":[", out);
    const glr_finding *finding = NULL;
    for (size_t i = 0; (finding = glr_explanation_finding(page->explanation, i)); i++) {
        fputs(i ? "," : "", out);
        write_finding(page, finding);
    }
    fputs("]}", out);
}

/* ---- The page ---- */

/* Writes the markup up to `gap`, and returns what follows that. */
static const char *write_up_to(FILE *out, const char *text, const char *gap) {
    const char *found = strstr(text, gap);
    fwrite(text, 1, (size_t)(found - text), out);
    return found + strlen(gap);
}

static void write_page(const Page *page) {
    FILE *out = page->out;
    const char *rest = write_up_to(out, (const char *)markup, "/* page.css */");
    fputs((const char *)style, out);
    rest = write_up_to(out, rest, "/* data */");
    write_data(page);
    rest = write_up_to(out, rest, "/* scripts */");
    fputs((const char *)script, out);
    fputs(rest, out);
}

glr_status write_html(Job *job, FILE *out) {
    Page page = {.out = out, .job = job};
    glr_status status = graph_start(&page.graph, job->forest);
    status = status == GLR_OK ? choose_nodes(&page) : status;
    status = status == GLR_OK ? job_explain(job, 0, &page.explanation) : status;
    status = status == GLR_OK ? open_places(&page) : status;
    if (status == GLR_OK) {
        write_page(&page);
    }
    glr_explanation_free(page.explanation);
    graph_release(&page.graph);
    list_release(&page.shown);
    return status;
}
