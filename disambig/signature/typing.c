/* Hindley-Milner typing, as one caller of the public resolver.
 *
 * Declarations are closed type schemes, so the principal type of a node follows from those of its
 * operands alone. Each reading thus has one type, and counting nodes by type counts readings. */
#include "disambig/signature/signature.h"

#include "engine/base/options.h"
#include "engine/lexer/matcher.h"

#include <string.h>

typedef struct Question {
    glr_signature *signature;
    const glr_application *application;
    TermId type;
    const glr_source *source;
    glr_diagnostics *diagnostics;
    Text text;
    RuleId rule;
} Question;

static void infer(void *context) {
    const Question *question = context;
    glr_signature *signature = question->signature;
    const glr_application *application = question->application;
    signature->operands.count = 0;
    for (size_t i = 0; i < application->count; i++) {
        if (application->operands[i] != NO_TERM) {
            array_push(signature->heap, &signature->operands, application->operands[i]);
        }
    }
    signature->result =
        unify_application(&signature->unifier, question->type, signature->operands.items);
}

/* Sets `result`, from memory where it can. */
static glr_status find_result(glr_signature *signature, const glr_application *application) {
    RecentApplication asked = {.declaration =
                                   signature->declarations.items[application->rule].type};
    uint32_t hash = asked.declaration;
    for (size_t i = 0; i < application->count && i < MOST_RECENT_OPERANDS; i++) {
        asked.operands[i] = application->operands[i];
        hash = 5 * hash + asked.operands[i];
    }
    RecentApplication *recent = &signature->recent[hash % RECENT_APPLICATIONS];
    bool fits = application->count <= MOST_RECENT_OPERANDS;
    if (fits && memcmp(recent, &asked, offsetof(RecentApplication, result)) == 0) {
        signature->result = recent->result;
        return GLR_OK;
    }
    glr_status status = growing_run(signature->growing, infer,
                                    &(Question){signature, application, .type = asked.declaration});
    if (fits && status == GLR_OK) {
        asked.result = signature->result;
        *recent = asked;
    }
    return status;
}

static glr_status apply(void *context, const glr_application *application, const glr_type **types,
                        size_t *count) {
    glr_signature *signature = context;
    glr_status status = GLR_OK;
    if (application->rule == GLR_PARENTHESES) {
        signature->result = application->operands[1];
    } else {
        status = find_result(signature, application);
    }
    *types = &signature->result;
    *count = signature->result != NO_TERM;
    return status;
}

static void narrow(void *context) {
    Question *question = context;
    glr_signature *signature = question->signature;
    question->type = unify_types(&signature->unifier, question->type, signature->expected);
}

/* A failure here stays with the signature, and is returned when the parse ends. */
static bool accepts(void *context, glr_type type) {
    Question question = {context, .type = type};
    if (question.signature->expected != GLR_ANY_TYPE) {
        growing_run(question.signature->growing, narrow, &question);
    }
    return question.type != NO_TERM;
}

static void print_type(Heap *scratch, void *context) {
    Question *question = context;
    question->text.heap = scratch;
    signature_add_type_text(question->signature, question->type, &question->text);
    text_flush(&question->text);
}

static glr_status write_type(void *context, glr_type type, const glr_writer *writer) {
    return signature_run(context, print_type,
                         &(Question){context, .type = type, .text.writer = writer});
}

static void cite_rule(Heap *scratch, void *context) {
    Question *question = context;
    const Declaration *declaration = &question->signature->declarations.items[question->rule];
    question->text.heap = scratch;
    signature_add_rule_text(question->signature, question->rule, &question->text);
    if (declaration->source && declaration->source->name) {
        glr_place place = {0};
        glr_place_move(&place, declaration->source, declaration->offset);
        text_format(&question->text, " (%s:%zu)", declaration->source->name, place.line);
    }
    text_flush(&question->text);
}

static glr_status write_rule(void *context, glr_rule rule, const glr_writer *writer) {
    return signature_run(context, cite_rule,
                         &(Question){context, .rule = rule, .text.writer = writer});
}

static const char *nearest_part(const glr_signature *signature, Heap *heap, const char *word) {
    glr_growing *growing = signature->growing;
    Array(const char *) parts = {0};
    for (uint32_t i = 0; i < growing->vocabulary.nodes.count; i++) {
        Spelling spelling = growing->vocabulary.nodes.items[i];
        if (spelling.use_count) {
            array_push(heap, &parts, glr_symbol_literal(growing->tables, spelling.token));
        }
    }
    return glr_nearest_name(word, parts.items, parts.count);
}

/* Where no token matches the start of a word, names that word instead. */
static void reword_error(Heap *scratch, void *context) {
    const Question *question = context;
    glr_growing *growing = question->signature->growing;
    const glr_source *source = question->source;
    const glr_diagnostic *error = glr_diagnostics_at(question->diagnostics, 0);
    if (!error || strcmp(error->code, "syntax") != 0 || span_is_empty(error->span)) {
        return;
    }
    glr_span span = {error->span.start, vocabulary_end_of_word(&growing->vocabulary, source->text,
                                                               source->length, error->span.start)};
    Matcher matcher = {.heap = scratch, .tables = growing->tables};
    matcher_start(&matcher, source->text, (Offset)source->length);
    if (span_is_empty(span) || matcher_next(&matcher, (Offset)span.start).kind != KIND_UNMATCHED) {
        return;
    }
    const char *word = heap_string(scratch, source->text + span.start, span_length(span));
    const char *nearest = nearest_part(question->signature, scratch, word);
    glr_diagnostics_clear(question->diagnostics);
    Reporter reporter = {.heap = scratch, .list = question->diagnostics, .source = source};
    report(&reporter, GLR_ERROR, "unknown-name", span, "unknown name %s%s%s%s", word,
           nearest ? "; did you mean " : "", nearest ? nearest : "", nearest ? "?" : "");
}

/* With all operators associating to the left, this is quick however ambiguous the text is. */
static glr_status check_syntax(void *context, const glr_source *source,
                               glr_diagnostics *diagnostics) {
    glr_signature *signature = context;
    growing_set_flat(signature->growing, true);
    glr_status status = glr_parse(signature->flat_parser, source, diagnostics, NULL);
    growing_set_flat(signature->growing, false);
    signature->has_bracketing = status == GLR_OK;
    if (status != GLR_REJECTED) {
        return status;
    }
    status = signature_run(signature, reword_error,
                           &(Question){signature, .source = source, .diagnostics = diagnostics});
    return status == GLR_OK ? GLR_REJECTED : status;
}

static void release_parsers(void *resource) {
    glr_signature *signature = resource;
    glr_resolver_free(signature->resolver);
    glr_parser_free(signature->flat_parser);
}

typedef struct Creation {
    glr_signature_options options;
    glr_parser_options parser;
    glr_signature *signature;
} Creation;

static void start_grammar(glr_signature *signature) {
    glr_grammar *grammar = grammar_new(signature->heap);
    signature->term = grammar_add_symbol(grammar, "term", 0, NO_SPAN);
    grammar_set_start(grammar, signature->term);
    glr_growing *growing = signature->growing = growing_new(signature->heap, grammar, 0);
    growing->vocabulary.has_whole_words = true;
    SymbolId open = growing_literal(growing, "(");
    SymbolId right[] = {open, signature->term, growing_literal(growing, ")")};
    growing_add_rule(growing, signature->term, &(SymbolList){right, COUNT_OF(right), 0}, NULL,
                     ordering_add_level(&growing->ordering));
    while (signature->declarations.count <= GLR_PARENTHESES) {
        array_push(signature->heap, &signature->declarations,
                   (Declaration){.name = NO_NAME, .key = NOT_INTERNED});
    }
}

static void start_parsers(glr_signature *signature, const Creation *call) {
    Heap *heap = signature->heap;
    const glr_tables *tables = signature->growing->tables;
    glr_typing typing = {sizeof typing, signature, apply, NULL, accepts};
    glr_resolver_options resolving = {
        sizeof resolving, call->options.parser, &typing,     call->options.max_types,
        write_type,       write_rule,           check_syntax};
    /* The youngest child heap goes first, so the parsers go before the tables. */
    heap_defer(heap_child(heap), release_parsers, signature);
    heap_check(heap, glr_resolver_new(tables, &resolving, &signature->resolver));
    glr_parser_options flat = {.size = sizeof flat,
                               .progress = call->parser.progress,
                               .progress_context = call->parser.progress_context,
                               .max_backtracking = call->parser.max_backtracking};
    heap_check(heap, glr_parser_new(tables, &flat, &signature->flat_parser));
}

static void create(Heap *scratch, void *context) {
    Creation *call = context;
    Heap *heap = heap_child(scratch);
    glr_signature *signature = NEW(heap, glr_signature);
    signature->heap = heap;
    terms_start(&signature->terms, heap);
    signature->unifier.terms = &signature->terms;
    letters_start(&signature->letters, heap);
    signature->encoding = heap_copy_string(heap, call->options.encoding);
    start_grammar(signature);
    start_parsers(signature, call);
    heap_detach(heap);
    call->signature = signature;
}

glr_status glr_signature_new(const glr_signature_options *options, glr_signature **result) {
    Creation call = {0};
    if (!result || !options_read(&call.options, sizeof call.options, options) ||
        !options_read(&call.parser, sizeof call.parser, call.options.parser) ||
        (call.parser.flags & GLR_TOKEN_NAMES)) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = heap_run_scratch(call.parser.allocator, create, &call);
    if (status == GLR_OK) {
        *result = call.signature;
    }
    return status;
}

const glr_resolver *glr_signature_resolver(const glr_signature *signature) {
    return signature->resolver;
}

static void add_note(Heap *scratch, void *context) {
    const Question *question = context;
    const glr_signature *signature = question->signature;
    const glr_clash *clash = glr_resolver_clash(signature->resolver);
    Reporter reporter = {.heap = scratch, .list = question->diagnostics};
    if (clash && clash->type_count > 0) {
        Text type = {.heap = scratch};
        signature_add_type_text(signature, signature->expected, &type);
        report(&reporter, GLR_NOTE, "unexpected-type", NO_SPAN, "the expected type is %s",
               text_string(&type));
    } else if (!clash && signature->has_bracketing) {
        report(&reporter, GLR_NOTE, "fixity", NO_SPAN,
               "the fixities and forbid lines leave these operators no way to combine; add "
               "parentheses");
    }
}

glr_status glr_signature_parse(glr_signature *signature, const glr_source *source,
                               const glr_span *part, glr_type expected,
                               glr_diagnostics *diagnostics, glr_forest **forest) {
    if (!signature || expected >= signature->terms.terms.count) {
        return GLR_BAD_ARGUMENT;
    }
    signature->expected = expected;
    signature->has_bracketing = false;
    glr_forest *result = NULL;
    glr_status status =
        glr_resolve(signature->resolver, source, part, diagnostics, forest ? &result : NULL);
    if (status == GLR_REJECTED) {
        signature_run(signature, add_note, &(Question){signature, .diagnostics = diagnostics});
    }
    if (signature->growing->failure != GLR_OK) {
        glr_forest_free(result);
        return signature->growing->failure;
    }
    if (result) {
        *forest = result;
    }
    return status;
}
