#include "generator/c_output/c_output.h"

#include "engine/base/options.h"
#include "generator/standalone/joiner.h"

#include <string.h>

typedef struct Request {
    const glr_grammar *grammar;
    const glr_tables *tables;
    glr_c_options options;
    glr_diagnostics *diagnostics;
    const glr_writer *source;
    const glr_writer *header;
} Request;

static void release_places(void *places) {
    glr_places_free(places);
}

COutput output_start(Heap *heap, const glr_grammar *grammar, glr_diagnostics *diagnostics) {
    glr_places *places = NULL;
    glr_source whole = {NULL, grammar_text(grammar), grammar->sources.text.count};
    heap_check(heap, glr_places_new(&whole, heap_allocator(heap), &places));
    heap_defer(heap, release_places, places);
    COutput output = {.heap = heap, .grammar = grammar, .places = places};
    output.reporter = grammar_reporter(grammar, heap, diagnostics);
    return output;
}

static void pass_on(Heap *heap, const CFile *file, const glr_writer *writer) {
    heap_check(heap,
               writer->write(writer->context, file->text.bytes.items, file->text.bytes.count));
}

static void write_c(Heap *scratch, void *context) {
    const Request *request = context;
    const glr_grammar *grammar = request->grammar;
    const char *name = request->options.file_name ? request->options.file_name : "parser.c";
    const char *dot = strrchr(name, '.');
    const char *stem = heap_string(scratch, name, dot ? (size_t)(dot - name) : strlen(name));
    Text header_name = {.heap = scratch};
    text_format(&header_name, "%s.h", stem);
    CFile source = {.text = {.heap = scratch}, .name = name};
    CFile header = {.text = {.heap = scratch}, .name = text_string(&header_name)};
    COutput output = output_start(scratch, grammar, request->diagnostics);
    output_read_settings(&output, stem);
    output_find_value_kinds(&output);
    if (request->options.flags & GLR_C_STANDALONE) {
        bool needs_pcre2 = request->tables->lexer.hard_patterns.count > 0;
        output.joiner = joiner_new(scratch, needs_pcre2 ? "" : "GLR_WITHOUT_PCRE2 ", output.prefix);
    }
    output.file = &header;
    emit_header(&output, request->tables);
    output.file = &source;
    emit_source(&output, request->tables, header.name, (request->options.flags & GLR_C_MAIN) != 0);
    heap_check(scratch, output.reporter.error_count > 0 ? GLR_BAD_GRAMMAR : GLR_OK);
    pass_on(scratch, &header, request->header);
    pass_on(scratch, &source, request->source);
}

static bool can_be_written(const Request *request) {
    const char *name = request->options.file_name;
    return request->grammar && request->tables && request->source && request->header &&
           (request->options.flags & ~(uint64_t)(GLR_C_MAIN | GLR_C_STANDALONE)) == 0 &&
           (!name || !strpbrk(name, "/\"\n")) &&
           request->tables->rules.count >= request->grammar->rules.count;
}

glr_status glr_c_write(const glr_grammar *grammar, const glr_tables *tables,
                       const glr_c_options *options, glr_diagnostics *diagnostics,
                       const glr_writer *source, const glr_writer *header) {
    Request request = {grammar, tables, {0}, diagnostics, source, header};
    if (!options_read(&request.options, sizeof request.options, options) ||
        !can_be_written(&request)) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(heap_allocator(grammar->heap), write_c, &request);
}
