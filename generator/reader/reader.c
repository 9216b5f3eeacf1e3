/* Reads a whole grammar file, or declarations that amend a grammar. */
#include "engine/text/utf8.h"
#include "generator/lexer/lexer.h"
#include "generator/reader/declarations.h"

#include <string.h>

typedef struct Statement {
    StatementReader *read;
    Phase phase;
    const Word *head;
    const Word *end;
} Statement;

typedef Array(Statement) StatementList;

/* ---- Splitting the words into statements ---- */

/* A name after a semicolon starts a rule too, though its colon is missing. */
static bool starts_rule(const Word *word, bool is_among_rules) {
    return word->kind == WORD_RULE_HEAD ||
           (is_among_rules && word->kind == WORD_NAME &&
            (word[-1].kind == WORD_SEMICOLON || word[-1].kind == WORD_SEPARATOR));
}

static const Word *statement_end(const Reader *reader, const Word *head, bool is_among_rules) {
    bool is_rule = starts_rule(head, is_among_rules);
    for (const Word *word = head + 1;; word++) {
        switch (word->kind) {
        case WORD_END:
        case WORD_SEPARATOR:
        case WORD_PROLOGUE:
        case WORD_EPILOGUE:
            return word;
        case WORD_DIRECTIVE:
            if (!is_rule || word[-1].kind == WORD_SEMICOLON || !is_rule_directive(reader, word)) {
                return word;
            }
            break;
        default:
            if (starts_rule(word, is_among_rules)) {
                return word;
            }
        }
    }
}

static void refuse_statement(Reader *reader, const Word *head, const Word *end,
                             const char *wanted) {
    reader->head = reader->next = head;
    reader->end = end;
    reader_refuse(reader, wanted);
}

static void add_declaration(Reader *reader, StatementList *statements, const Word *head,
                            const Word *end) {
    static const Directive verbatim = {"C code", read_verbatim, PHASE_ATTRIBUTES, false};
    const Directive *directive =
        head->kind == WORD_DIRECTIVE ? find_directive(reader, head) : &verbatim;
    if (!directive) {
        return;
    }
    if (reader->is_amendment && !directive->may_amend) {
        problems_add(&reader->problems, GLR_ERROR, "directive", head->span,
                     "%s cannot be added to a grammar that has been read", directive->name);
        return;
    }
    if (directive->read == read_tokens) {
        array_push(reader->heap, statements, (Statement){read_end_token, PHASE_OPTIONS, head, end});
    }
    array_push(reader->heap, statements, (Statement){directive->read, directive->phase, head, end});
}

static void add_rules(Reader *reader, StatementList *statements, const Word *head,
                      const Word *end) {
    array_push(reader->heap, statements,
               (Statement){read_left_side, PHASE_NONTERMINALS, head, end});
    array_push(reader->heap, statements, (Statement){read_rules, PHASE_RULES, head, end});
}

static StatementList split_statements(Reader *reader) {
    StatementList statements = {0};
    bool is_among_rules = false;
    for (const Word *head = reader->words.list.items; head->kind != WORD_END;) {
        WordKind kind = head->kind;
        if (kind == WORD_SEMICOLON || kind == WORD_SEPARATOR) {
            is_among_rules |= kind == WORD_SEPARATOR;
            head++;
            continue;
        }
        const Word *end = statement_end(reader, head, is_among_rules);
        if (kind == WORD_DIRECTIVE || kind == WORD_PROLOGUE || kind == WORD_EPILOGUE) {
            add_declaration(reader, &statements, head, end);
        } else if (!starts_rule(head, is_among_rules) || reader->is_amendment) {
            bool wants_rule = is_among_rules && !reader->is_amendment;
            refuse_statement(reader, head, end, wants_rule ? "a rule" : "a declaration");
        } else {
            if (!is_among_rules) {
                problems_add(&reader->problems, GLR_ERROR, "grammar-syntax", head->span,
                             "a line with %%%% must come before the first rule");
            }
            is_among_rules = true;
            add_rules(reader, &statements, head, end);
        }
        head = end;
    }
    return statements;
}

/* ---- Reading them ---- */

static void read_statement(Reader *reader, const Statement *statement) {
    reader->head = statement->head;
    reader->next = statement->head + 1;
    reader->end = statement->end;
    statement->read(reader);
    while (reader_accept(reader, WORD_SEMICOLON)) {
    }
    if (reader_peek(reader) != WORD_END) {
        reader_refuse(reader, statement->phase == PHASE_RULES ? "'|' or another rule"
                                                              : "the end of the declaration");
        reader->words.is_incomplete |= statement->phase < PHASE_ATTRIBUTES;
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
static void offer_twin_literals(Reader *reader) {
    glr_grammar *grammar = reader->grammar;
    for (SymbolId id = 0; grammar->is_bison_file && id < grammar->symbols.count; id++) {
        Symbol *symbol = reader_symbol(reader, id);
        if (symbol->literal && symbol->name[0] == '\'') {
            const char *key = grammar_literal_key(grammar, reader->heap, '"', symbol->literal);
            SymbolId twin = grammar_find_symbol(grammar, key);
            if (twin != GLR_NO_SYMBOL && twin != id && reader_symbol(reader, twin)->literal) {
                symbol->is_fuzzy = reader_symbol(reader, twin)->is_fuzzy = true;
            }
        }
    }
}

/* Comments and C code may be in any encoding, as they do not change what is parsed. A literal that
 * is not UTF-8 is a byte to Bison, and otherwise a sign that the file needs decoding. */
static void check_encoding(Reader *reader) {
    for (const Word *word = reader->words.list.items; word->kind != WORD_END; word++) {
        size_t length = word->span.end - word->span.start;
        size_t at = word->span.start;
        if (word->kind == WORD_PATTERN ||
            (word->kind == WORD_LITERAL && !reader->grammar->is_bison_file)) {
            at += utf8_valid_length(reader->source.text + at, length);
            if (at < word->span.end) {
                problems_add(&reader->problems, GLR_ERROR, "encoding", (glr_span){at, at + 1},
                             "byte 0x%02X is not UTF-8", (unsigned char)reader->source.text[at]);
            }
        }
    }
}

static void check_whole_grammar(Reader *reader, uint32_t first_pattern) {
    const glr_grammar *grammar = reader->grammar;
    if (grammar->written_rule_count == 0 && reader->problems.error_count == 0 &&
        !reader->is_amendment) {
        const Words *words = &reader->words;
        glr_span last = words->list.count > 1 ? words->list.items[words->list.count - 2].span
                                              : (glr_span){0, 0};
        problems_add(&reader->problems, GLR_ERROR, "no-rules", last,
                     "the grammar has no rules; they go after a line with %%%%");
    }
    for (uint32_t i = 0; grammar->skips_nothing && i < grammar->patterns.count; i++) {
        const Pattern *pattern = &grammar->patterns.items[i];
        if (pattern->symbol == GLR_NO_SYMBOL) {
            problems_add(&reader->problems, GLR_ERROR, "redeclaration",
                         i < first_pattern ? NO_SPAN : pattern->span,
                         "a skip pattern contradicts %%skip none");
        }
    }
}

static void read_text(Reader *reader, glr_diagnostics *diagnostics) {
    glr_grammar *grammar = reader->grammar;
    uint32_t first_pattern = grammar->patterns.count;
    reader->problems.heap = reader->heap;
    reader->words = words_split(reader->heap, &reader->source, &reader->problems);
    check_encoding(reader);
    StatementList statements = split_statements(reader);
    for (Phase phase = PHASE_OPTIONS; phase < PHASE_COUNT; phase++) {
        for (uint32_t i = 0; i < statements.count; i++) {
            if (statements.items[i].phase == phase) {
                read_statement(reader, &statements.items[i]);
            }
        }
    }
    check_whole_grammar(reader, first_pattern);
    Reporter reporter = {.heap = reader->heap, .list = diagnostics, .source = &reader->source};
    problems_report(&reader->problems, &reporter);
    for (uint32_t i = first_pattern; i < grammar->patterns.count; i++) {
        Pattern *pattern = &grammar->patterns.items[i];
        pattern_validate(&reporter, pattern);
        pattern->span = reader_kept_span(reader, pattern->span);
    }
    if (reporter.error_count > 0) {
        heap_fail(reader->heap, GLR_BAD_GRAMMAR);
    }
    drop_descriptions(grammar);
    offer_twin_literals(reader);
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
    Reader reader = {.heap = scratch, .is_amendment = request->original != NULL, .source = *source};
    if (reader.is_amendment) {
        reader.grammar = grammar_copy(scratch, request->original);
        reader.source.text = heap_string(scratch, source->text, source->length);
    } else {
        reader.grammar = grammar_new(scratch);
        reader.grammar->is_bison_file =
            ends_with(source->name, ".y") || ends_with(source->name, ".yy");
        grammar_set_source(reader.grammar, source);
        reader.source = reader.grammar->source;
    }
    read_text(&reader, request->diagnostics);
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
