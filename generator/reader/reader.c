/* Reads a whole grammar file, or declarations that amend a grammar. */
#include "engine/text/utf8.h"
#include "generator/lexer/lexer.h"
#include "generator/reader/declarations.h"

#include <string.h>

/* ---- From the files to the syntax tree, and from that to the grammar ---- */

static void read_statement(Reader *reader, const Statement *statement) {
    reader_enter(reader, statement);
    statement->read(reader);
    while (reader_accept(reader, WORD_SEMICOLON)) {
    }
    if (reader_peek(reader) != WORD_END && !statement->definition) {
        reader_refuse(reader, "the end of the declaration");
        reader->problems.has_lost_text |= statement->phase < PHASE_ATTRIBUTES;
    }
}

/* The alias of a token that has a pattern describes it, as "number" does, and matches nothing. */
static void drop_descriptions(glr_grammar *grammar) {
    for (uint32_t i = 0; i < grammar->patterns.count; i++) {
        SymbolId id = grammar->patterns.items[i].symbol;
        if (id != GLR_NO_SYMBOL && !strchr("\"'", grammar->symbols.items[id].name[0])) {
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

/* Comments and C code may be in any encoding, as they do not change what is parsed. A literal that
 * is not UTF-8 is a byte to Bison, and otherwise a sign that the file needs decoding. */
static void check_encoding(Reader *reader, const Word *words) {
    const char *text = grammar_text(reader->grammar);
    for (const Word *word = words; word->kind != WORD_END; word++) {
        size_t length = word->span.end - word->span.start;
        size_t at = word->span.start;
        if (word->kind == WORD_PATTERN ||
            (word->kind == WORD_LITERAL && !reader->grammar->is_bison_file)) {
            at += utf8_valid_length(text + at, length);
            if (at < word->span.end) {
                reader_error(reader, "encoding", (glr_span){at, at + 1}, "byte 0x%02X is not UTF-8",
                             (unsigned char)text[at]);
            }
        }
    }
}

/* Returns the span of the file's last word. */
static glr_span read_file(Reader *reader, const glr_source *source) {
    glr_span whole = grammar_add_source(reader->grammar, source);
    WordList words =
        words_split(reader->heap, grammar_text(reader->grammar), whole, &reader->problems);
    check_encoding(reader, words.items);
    split_statements(reader, words.items);
    return words.count > 1 ? words.items[words.count - 2].span : (glr_span){0, 0};
}

static void check_whole_grammar(Reader *reader, glr_span last) {
    const glr_grammar *grammar = reader->grammar;
    if (grammar->written_rule_count == 0 && reader->problems.error_count == 0 &&
        !reader->is_amendment) {
        reader_error(reader, "no-rules", last,
                     "the grammar has no rules; they go after a line with %%%%");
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
    glr_span last = read_file(reader, source);
    for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
        for (uint32_t i = 0; i < reader->statements.count; i++) {
            if (reader->statements.items[i].phase == phase) {
                read_statement(reader, &reader->statements.items[i]);
            }
        }
    }
    check_whole_grammar(reader, last);
    Reporter reporter = grammar_reporter(grammar, reader->heap, diagnostics);
    problems_report(&reader->problems, &reporter);
    for (uint32_t i = first_pattern; i < grammar->patterns.count; i++) {
        pattern_validate(&reporter, &grammar->patterns.items[i]);
    }
    if (reporter.error_count > 0) {
        heap_fail(reader->heap, GLR_BAD_GRAMMAR);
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
} Request;

static bool ends_with(const char *name, const char *suffix) {
    size_t length = name ? strlen(name) : 0;
    return length >= strlen(suffix) && strcmp(name + length - strlen(suffix), suffix) == 0;
}

static void serve_request(Heap *scratch, void *context) {
    const Request *request = context;
    const glr_source *source = request->source;
    Reader reader = {
        .heap = scratch, .is_amendment = request->original != NULL, .problems.heap = scratch};
    if (reader.is_amendment) {
        reader.grammar = grammar_copy(scratch, request->original);
    } else {
        reader.grammar = grammar_new(scratch);
        reader.grammar->is_bison_file =
            ends_with(source->name, ".y") || ends_with(source->name, ".yy");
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
    return run_request((Request){NULL, source, diagnostics, result}, allocator);
}

glr_status glr_grammar_amend(const glr_grammar *grammar, const glr_source *declarations,
                             glr_diagnostics *diagnostics, glr_grammar **result) {
    if (!grammar || grammar->is_spoilt) {
        return grammar ? GLR_NO_MEMORY : GLR_BAD_ARGUMENT;
    }
    return run_request((Request){grammar, declarations, diagnostics, result},
                       heap_allocator(grammar->heap));
}
