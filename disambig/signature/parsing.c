/* Parsing terms with a signature, and wording what goes wrong. */
#include "disambig/signature/signature.h"

#include "disambig/resolver/resolver.h"
#include "disambig/signature/blurring.h"
#include "disambig/signature/declare.h"
#include "disambig/signature/identifiers.h"
#include "disambig/signature/typing.h"
#include "engine/base/options.h"
#include "engine/lexer/matcher.h"
#include "engine/parser/owned.h"

#include <string.h>

enum {
    MOST_SOLUTIONS = 1 << 16 /* for the variables of one declaration */
};

typedef struct Question {
    glr_signature *signature;

    TermId type;
    const glr_source *source;
    glr_diagnostics *diagnostics;
    Text text;
    RuleId rule;
} Question;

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
    growing->vocabulary.has_whole_words = growing->is_mixfix = true;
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
    glr_typing typing = typing_of(signature);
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
    signature->subtypes.terms = signature->phrases.terms = &signature->terms;
    solver_create(&signature->solver, &signature->subtypes, MOST_SOLUTIONS);
    intern(heap, &signature->traits, &(Traits){.level = FITS_ANY_HOLE}, sizeof(Traits), NULL);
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
        if (signature->expected == GLR_ANY_TYPE) {
            report(&reporter, GLR_NOTE, "unexpected-type", NO_SPAN,
                   "its free identifiers do not have the types that it needs");
            return;
        }
        Text type = {.heap = scratch};
        signature_add_type_text(signature, signature->expected, &type);
        report(&reporter, GLR_NOTE, "unexpected-type", NO_SPAN, "the expected type is %s",
               text_string(&type));
    } else if (!clash && signature->has_bracketing) {
        report(&reporter, GLR_NOTE, "fixity", NO_SPAN,
               "the fixities%s and forbid lines leave these operators no way to combine; add "
               "parentheses",
               signature->growing->foresight.may_end ? ", levels" : "");
    } else if (clash && signature_traits(signature, clash->attempts[0]->rule)->has_levels) {
        report(&reporter, GLR_NOTE, "levels", NO_SPAN,
               "an operand must also have the level of its hole, or be in parentheses");
    }
}

typedef struct Parsing {
    glr_signature *signature;
    Subject subject;
    glr_diagnostics *diagnostics;
    glr_forest *forest;
    glr_status status;
    bool is_explained;
} Parsing;

static void prepare(Heap *scratch, void *context) {
    const Parsing *call = context;
    glr_signature *signature = call->signature;
    glr_span span =
        call->subject.part ? *call->subject.part : (glr_span){0, call->subject.source->length};
    const char *text = span_is_empty(span) ? "" : call->subject.source->text + span.start;
    if (memchr(text, '_', span_length(span))) {
        declare_prefix_forms((Declarer){signature, &(Reporter){.heap = scratch}}, text,
                             span_length(span));
    }
    identifiers_start(signature, scratch, text, span_length(span));
    typing_start(signature);
}

static void try_blurred(Heap *scratch, void *context) {
    Parsing *call = context;
    glr_signature *signature = call->signature;
    glr_span crowded = signature->resolver->over_limit;
    blurring_start(signature, scratch);
    typing_start(signature);
    call->status = resolver_try(signature->resolver, &call->subject, &call->forest);
    if (call->status == GLR_OK && !blurring_left_exact(signature, scratch, call->forest)) {
        glr_forest_free(call->forest);
        call->forest = NULL;
        call->status = GLR_LIMIT;
        signature->resolver->over_limit = crowded;
    }
}

static void blame_unbound(Heap *scratch, void *context) {
    Parsing *call = context;
    glr_signature *signature = call->signature;
    glr_forest *forest = NULL;
    signature->identifiers.may_stay_unbound = true;
    glr_status status = resolver_try(signature->resolver, &call->subject, &forest);
    signature->identifiers.may_stay_unbound = false;
    own_forest(scratch, forest);
    glr_span span =
        status == GLR_OK ? identifiers_find_unbound(signature, scratch, forest) : NO_SPAN;
    call->is_explained = span.start != NO_SPAN.start;
    if (call->is_explained) {
        size_t offset = call->subject.part ? call->subject.part->start : 0;
        const char *word =
            heap_string(scratch, glr_forest_source(forest)->text + span.start, span_length(span));
        const char *nearest = nearest_part(signature, scratch, word);
        Reporter reporter = {
            .heap = scratch, .list = call->diagnostics, .source = call->subject.source};
        report(&reporter, GLR_ERROR, "unknown-name",
               (glr_span){offset + span.start, offset + span.end},
               "%s is neither declared nor bound%s%s%s", word, nearest ? "; did you mean " : "",
               nearest ? nearest : "", nearest ? "?" : "");
    }
}

glr_status signature_check(glr_signature *signature, const glr_source *source) {
    Parsing call = {.signature = signature, .subject.source = source};
    signature->expected = GLR_ANY_TYPE;
    glr_status status = signature_run(signature, prepare, &call);
    return status == GLR_OK ? resolver_try(signature->resolver, &call.subject, NULL) : status;
}

static glr_status parse(Parsing *call, bool wants_forest) {
    glr_signature *signature = call->signature;
    glr_forest **forest = wants_forest ? &call->forest : NULL;
    glr_status status = GLR_OK;
    call->status = resolver_try(signature->resolver, &call->subject, forest);
    if (call->status == GLR_LIMIT && signature->resolver->over_limit.start != NO_SPAN.start) {
        status = signature_run(signature, try_blurred, call);
    }
    if (call->status == GLR_REJECTED && signature->identifiers.rules.count > 0) {
        status = signature_run(signature, blame_unbound, call);
    }
    if (status != GLR_OK || call->is_explained) {
        return status == GLR_OK ? GLR_REJECTED : status;
    }
    status = resolver_conclude(signature->resolver, &call->subject, call->status, call->diagnostics,
                               forest);
    if (status == GLR_REJECTED) {
        signature_run(signature, add_note,
                      &(Question){signature, .diagnostics = call->diagnostics});
    }
    return status;
}

glr_status glr_signature_parse(glr_signature *signature, const glr_source *source,
                               const glr_span *part, glr_type expected,
                               glr_diagnostics *diagnostics, glr_forest **forest) {
    if (!signature || expected >= signature->terms.terms.count || !part_is_valid(source, part)) {
        return GLR_BAD_ARGUMENT;
    }
    signature->expected = phrase_unpack(&signature->phrases, expected).type;
    /* A deeper type lets conversions go further. */
    if (signature->inference.nesting != signature->terms.deepest_nesting) {
        signature->inference.nesting = signature->terms.deepest_nesting;
        signature->inference.as_of = 0;
    }
    signature->has_bracketing = false;
    Parsing call = {.signature = signature,
                    .subject = {.source = source, .part = part},
                    .diagnostics = diagnostics};
    glr_status status = signature_run(signature, prepare, &call);
    status = status == GLR_OK ? parse(&call, forest != NULL) : status;
    signature->spelled_types.count = 0;
    status = signature->growing->failure == GLR_OK ? status : signature->growing->failure;
    if (forest && (status == GLR_OK || status == GLR_REPAIRED)) {
        *forest = call.forest;
    } else {
        glr_forest_free(call.forest);
    }
    return status;
}
