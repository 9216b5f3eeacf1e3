/* --forest FILE.json, as docs/commands/forests.md describes it. */
#include "tools/glrparse/forest/json.h"

#include "tools/glrparse/forest/formats.h"
#include "tools/glrparse/forest/graph.h"
#include "tools/glrparse/signature.h"

#include <string.h>

void write_json_text(FILE *out, const char *text, size_t length) {
    fputc('"', out);
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)text[i];
        if (byte == '"' || byte == '\\' || byte == '\n') {
            fprintf(out, "\\%c", byte == '\n' ? 'n' : byte);
        } else if (byte == 0xC2 && i + 1 < length && (text[i + 1] & 0xE0) == 0x80) {
            fprintf(out, "\\u%04x", (unsigned char)text[++i]); /* the C1 controls */
        } else if (byte < ' ' || byte == 0x7F ||
                   (byte == '<' && i + 1 < length && strchr("/!", text[i + 1]))) {
            fprintf(out, "\\u%04x", byte);
        } else {
            putc_unlocked(byte, out);
        }
    }
    fputc('"', out);
}

void write_json_string(FILE *out, const char *string) {
    if (string) {
        write_json_text(out, string, strlen(string));
    } else {
        fputs("null", out);
    }
}

void write_json_path(FILE *out, const char *path) {
    glr_decode_options options = {
        .size = sizeof options, .flags = GLR_PREFER_UTF8, .encoding = "ISO-8859-1"};
    glr_decoded *decoded = NULL;
    if (glr_decode(&(glr_source){path, path, strlen(path)}, &options, NULL, &decoded) != GLR_OK) {
        write_json_string(out, "");
        return;
    }
    write_json_text(out, glr_decoded_source(decoded)->text, glr_decoded_source(decoded)->length);
    glr_decoded_free(decoded);
}

void write_json_repairs(FILE *out, const glr_forest *forest) {
    const glr_repair *repair = NULL;
    fputs("\"repairs\":[", out);
    for (size_t i = 0; (repair = glr_forest_repair(forest, i)); i++) {
        fprintf(out, "%s{\"kind\":\"%s\",\"start\":%zu,\"end\":%zu", i ? "," : "",
                repair->kind == GLR_INSERTED ? "inserted" : "deleted", repair->span.start,
                repair->span.end);
        if (repair->kind == GLR_INSERTED) {
            fputs(",\"symbol\":", out);
            write_json_string(out, glr_symbol_name(glr_forest_tables(forest), repair->symbol));
        }
        fputc('}', out);
    }
    fputs("],", out);
}

/* The nodes are among the branch's children, in their order. */
static void write_ids(FILE *out, const Graph *graph, const Branch *branch, const glr_nodes *nodes) {
    size_t found = 0;
    for (uint32_t i = 0; i < branch->child_count && found < nodes->count; i++) {
        VertexId child = *graph_child(graph, branch, i);
        if (graph_vertex(graph, child)->node == nodes->items[found]) {
            fprintf(out, "%s%u", found++ ? "," : "", child);
        }
    }
}

static glr_status write_fields(FILE *out, const Graph *graph, const Vertex *vertex,
                               uint32_t alternative) {
    const glr_tables *tables = glr_forest_tables(graph->forest);
    glr_rule rule = glr_node_rule(graph->forest, vertex->node, alternative);
    glr_nodes nodes = {0};
    glr_status status = GLR_OK;
    bool has_any = false;
    bool is_list = false;
    const char *name = NULL;
    for (size_t i = 0; status == GLR_OK && (name = glr_rule_field(tables, rule, i, &is_list));
         i++) {
        nodes.count = 0;
        status = glr_node_field(graph->forest, vertex->node, alternative, name, &nodes);
        if (nodes.count > 0 || (is_list && vertex->kind != VERTEX_PART)) {
            fputs(has_any ? "," : "\"fields\":{", out);
            has_any = true;
            write_json_string(out, name);
            fputs(is_list ? ":[" : ":", out);
            write_ids(out, graph, graph_branch(graph, vertex, alternative), &nodes);
            fputs(is_list ? "]" : "", out);
        }
    }
    fputs(has_any ? "}," : "", out);
    glr_nodes_free(graph->forest, &nodes);
    return status;
}

static glr_status write_branch(FILE *out, const Graph *graph, const Vertex *vertex,
                               uint32_t alternative) {
    const Branch *branch = graph_branch(graph, vertex, alternative);
    fputc('{', out);
    if (graph_rule_number(graph, branch) != 0) {
        fprintf(out, "\"rule\":%zu,", graph_rule_number(graph, branch));
    }
    if (graph_label(graph, branch)) {
        fputs("\"label\":", out);
        write_json_string(out, graph_label(graph, branch));
        fputc(',', out);
    }
    glr_status status = write_fields(out, graph, vertex, alternative);
    fputs("\"children\":[", out);
    for (uint32_t i = 0; i < branch->child_count; i++) {
        fprintf(out, "%s%u", i ? "," : "", *graph_child(graph, branch, i));
    }
    fputs("]}", out);
    return status;
}

static glr_status write_vertex(FILE *out, const Job *job, const Graph *graph, VertexId id) {
    static const char *const kinds[] = {
        [VERTEX_TOKEN] = "token", [VERTEX_SYMBOL] = "symbol", [VERTEX_PART] = "part"};
    const Vertex *vertex = graph_vertex(graph, id);
    glr_span span = vertex->span;
    fprintf(out, "{\"id\":%u,\"kind\":\"%s\",\"symbol\":", id, kinds[vertex->kind]);
    write_json_string(out, graph_symbol_name(graph, vertex));
    fprintf(out, ",\"start\":%zu,\"end\":%zu,", span.start, span.end);
    if (vertex->kind == VERTEX_TOKEN) {
        fputs("\"text\":", out);
        write_json_text(out, glr_forest_source(graph->forest)->text + span.start,
                        span.end - span.start);
        fputs(glr_node_is_inserted(graph->forest, vertex->node) ? ",\"inserted\":true}" : "}", out);
        return GLR_OK;
    }
    glr_status status = GLR_OK;
    const char *type = job_whole_type_name(job, vertex->node, &status);
    if (type) {
        fputs("\"type\":", out);
        write_json_string(out, type);
        fputc(',', out);
    }
    fputs("\"alternatives\":[", out);
    for (uint32_t i = 0; i < vertex->branch_count && status == GLR_OK; i++) {
        fputs(i ? "," : "", out);
        status = write_branch(out, graph, vertex, i);
    }
    fputs("]}", out);
    return status;
}

static glr_status write_graph(FILE *out, const Job *job, const Graph *graph) {
    glr_status status = GLR_OK;
    fputs("{\"format\":\"glr-forest\",\"version\":1,\"file\":", out);
    write_json_path(out, job->source.name);
    fprintf(out, ",\"length\":%zu,\"ambiguous\":%s,", job->source.length,
            job_is_ambiguous(job) ? "true" : "false");
    write_json_repairs(out, job->forest);
    fputs("\"root\":0,\"nodes\":[", out);
    for (VertexId id = 0; id < graph->vertices.count && !ferror(out) && status == GLR_OK; id++) {
        fputs(id ? ",\n" : "\n", out);
        status = write_vertex(out, job, graph, id);
    }
    fputs("\n]}\n", out);
    return status;
}

glr_status write_json(Job *job, FILE *out) {
    Graph graph;
    glr_status status = graph_start(&graph, job->forest);
    if (status == GLR_OK) {
        status = graph_open_all(&graph, SIZE_MAX);
    }
    if (status == GLR_OK) {
        status = write_graph(out, job, &graph);
    }
    graph_release(&graph);
    return status;
}
