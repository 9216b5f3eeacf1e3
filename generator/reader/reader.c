/* Reads a whole grammar file, or declarations that amend a grammar. */
#include "engine/base/options.h"
#include "engine/text/utf8.h"
#include "generator/lexer/lexer.h"
#include "generator/reader/declarations.h"
#include "generator/reader/imports.h"
#include "generator/reader/syntax.h"

#include <string.h>

/* ---- From the files to the syntax tree, and from that to the grammar ---- */

/* The alias of a token that has a pattern describes it, as "number" does, and matches nothing. */
static void drop_descriptions(glr_grammar *grammar) {
    for (uint32_t i = 0; i < grammar->patterns.count; i++) {
        SymbolId id = grammar->patterns.items[i].symbol;
        if (id != GLR_NO_SYMBOL && !grammar->is_in_token_order &&
            !(grammar->patterns.items[i].flags & PATTERN_LITERAL) &&
            !strchr("\"'", grammar->symbols.items[id].name[0])) {
            grammar->symbols.items[id].literal = NULL;
        }
    }
}

/* In a Bison file '+' and "+" are two tokens, so the lexer must offer both. */
static void offer_equal_literals(Reader *reader) {
    glr_grammar *grammar = reader->grammar;
    for (SymbolId id = 0; grammar->is_bison_file && id < grammar->symbols.count; id++) {
        Symbol *symbol = reader_symbol(reader, id);
        if (symbol->literal && symbol->name[0] == '\'') {
            const char *key = grammar_literal_key(grammar, reader->heap, '"', symbol->literal);
            SymbolId other = grammar_find_symbol(grammar, key);
            if (other != GLR_NO_SYMBOL && other != id && reader_symbol(reader, other)->literal) {
                symbol->is_fuzzy = reader_symbol(reader, other)->is_fuzzy = true;
            }
        }
    }
}

static void check_whole_grammar(Reader *reader) {
    const glr_grammar *grammar = reader->grammar;
    if (grammar->start == GLR_NO_SYMBOL && reader->problems.error_count == 0 &&
        !reader->is_amendment) {
        reader_error(reader, "no-rules", reader->files.items[0].last_word,
                     "the grammar has no rules%s",
                     reader->templates ? " without parameters" : "; they go after a line with %%");
    }
    for (uint32_t i = 0; grammar->skips_nothing && i < grammar->patterns.count; i++) {
        const Pattern *pattern = &grammar->patterns.items[i];
        if (pattern->symbol == GLR_NO_SYMBOL) {
            reader_error(reader, "redeclaration", pattern->span,
                         "a skip pattern contradicts %%skip none");
        }
    }
}

static void read_grammar(Reader *reader, const glr_source *source, glr_diagnostics *diagnostics) {
    glr_grammar *grammar = reader->grammar;
    uint32_t first_pattern = grammar->patterns.count;
    uint32_t first_piece = grammar->pieces.count;
    read_files(reader, source, reader->options.format);
    for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
        if (phase == PHASE_INSTANCES) {
            lower_instances(reader);
        }
        for (uint32_t i = 0; i < reader->statements.count; i++) {
            if (reader->statements.items[i].phase == phase) {
                read_statement(reader, &reader->statements.items[i]);
            }
        }
    }
    check_whole_grammar(reader);
    finish_tokens(reader);
    Reporter reporter = grammar_reporter(grammar, reader->heap, diagnostics);
    problems_report(&reader->problems, &reporter);
    patterns_validate_from(&reporter, grammar, first_piece, first_pattern);
    if (reporter.error_count > 0) {
        heap_fail(reader->heap, reader->problems.is_past_limit ? GLR_LIMIT : GLR_BAD_GRAMMAR);
    }
    drop_descriptions(grammar);
    offer_equal_literals(reader);
    grammar_settle_precedence(grammar);
}

/* ---- The public functions ---- */

typedef struct Request {
    const glr_grammar *original; /* NULL unless this is an amendment */
    const glr_source *source;
    glr_diagnostics *diagnostics;
    glr_grammar **result;
    glr_read_options options;
} Request;

static void serve_request(Heap *scratch, void *context) {
    const Request *request = context;
    const glr_source *source = request->source;
    Reader reader = {.heap = scratch,
                     .is_amendment = request->original != NULL,
                     .problems.heap = scratch,
                     .options = request->options};
    if (reader.options.format == GLR_FORMAT_BY_NAME) {
        reader.options.format = reader.is_amendment ? GLR_FORMAT_GLR : format_of(source->name);
    }
    if (reader.is_amendment) {
        reader.grammar = grammar_copy(scratch, request->original);
    } else {
        reader.grammar = grammar_new(scratch);
        reader.grammar->is_bison_file = reader.options.format == GLR_FORMAT_BISON;
    }
    read_grammar(&reader, source, request->diagnostics);
    heap_detach(reader.grammar->heap);
    *request->result = reader.grammar;
}

static glr_status run_request(Request request, const glr_allocator *allocator) {
    if (!request.source || !request.result || (!request.source->text && request.source->length)) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(allocator, serve_request, &request);
}

glr_status glr_grammar_read(const glr_source *source, const glr_allocator *allocator,
                            glr_diagnostics *diagnostics, glr_grammar **result) {
    return run_request((Request){NULL, source, diagnostics, result, {0}}, allocator);
}

glr_status glr_grammar_read_with(const glr_source *source, const glr_read_options *options,
                                 glr_diagnostics *diagnostics, glr_grammar **result) {
    Request request = {NULL, source, diagnostics, result, {0}};
    if (!options_read(&request.options, sizeof request.options, options) ||
        (uint32_t)request.options.format > GLR_FORMAT_ANTLR) {
        return GLR_BAD_ARGUMENT;
    }
    return run_request(request, request.options.allocator);
}

glr_status glr_grammar_amend(const glr_grammar *grammar, const glr_source *declarations,
                             glr_diagnostics *diagnostics, glr_grammar **result) {
    if (!grammar || grammar->is_spoilt) {
        return grammar ? GLR_NO_MEMORY : GLR_BAD_ARGUMENT;
    }
    return run_request((Request){grammar, declarations, diagnostics, result, {0}},
                       heap_allocator(grammar->heap));
}
