#include "disambig/resolver/resolver.h"

#include "engine/base/options.h"
#include "engine/graph/tags.h"
#include "engine/parser/parser.h"

enum {
    DEFAULT_MAX_TYPES = 1000
};

/* What the caller's typing gave for one application. */
typedef struct Answer {
    glr_resolver *resolver;
    const glr_application *application;
    const glr_type *types;
    size_t count;
} Answer;

static void restart_count(TypeCount *count, uint32_t end) {
    count->end = end;
    count->waiting.count = count->counts.count = 0;
    interner_clear(&count->types);
    interner_clear(&count->counted);
    interner_clear(&count->phrases);
}

static void count_exactly(glr_resolver *resolver, TypedConstituent typed) {
    TypeCount *count = &resolver->type_count;
    bool is_new;
    intern(resolver->heap, &count->counted, &typed, sizeof typed, &is_new);
    InternId id = intern(resolver->heap, &count->phrases, &typed.phrase, sizeof typed.phrase, NULL);
    array_fill_to(resolver->heap, &count->counts, id + 1);
    if (is_new && ++count->counts.items[id] > resolver->options.max_types) {
        resolver->over_limit = (glr_span){typed.phrase.start, typed.phrase.end};
        heap_fail(resolver->heap, GLR_LIMIT);
    }
}

static void count_types(glr_resolver *resolver, Constituent phrase, const Answer *answer) {
    TypeCount *count = &resolver->type_count;
    if (phrase.end > count->end) {
        restart_count(count, phrase.end);
    }
    for (size_t i = 0; i < answer->count; i++) {
        if (!count->waiting.count || array_last(&count->waiting).type != answer->types[i]) {
            intern(resolver->heap, &count->types, &answer->types[i], sizeof(glr_type), NULL);
        }
        array_push(resolver->heap, &count->waiting, (TypedConstituent){phrase, answer->types[i]});
    }
    while (interner_count(&count->types) > resolver->options.max_types && count->waiting.count) {
        count_exactly(resolver, array_pop(&count->waiting));
    }
}

static void record_answer(void *context) {
    const Answer *answer = context;
    glr_resolver *resolver = answer->resolver;
    const glr_application *application = answer->application;
    Constituent phrase = {glr_rule_left(resolver->tables, application->rule),
                          (uint32_t)application->span.start, (uint32_t)application->span.end};
    if (resolver->is_collecting) {
        evidence_add(&resolver->evidence, phrase, application, answer->count > 0);
    } else if (!resolver->is_repairing || phrase.start < phrase.end) {
        /* The trials of a repair have no spans, so all their types would count for one phrase. */
        count_types(resolver, phrase, answer);
    }
}

static glr_status apply(void *context, const glr_application *application, const glr_type **types,
                        size_t *count) {
    glr_resolver *resolver = context;
    glr_status status = resolver->typing.apply(resolver->typing.context, application, types, count);
    if (status != GLR_OK || (*count == 0 && !resolver->is_collecting)) {
        return status;
    }
    return heap_run(resolver->heap, record_answer,
                    &(Answer){resolver, application, *types, *count});
}

static glr_status step(void *context, const glr_operand *operand, glr_partial *next, bool *fits) {
    const glr_resolver *resolver = context;
    return resolver->typing.step(resolver->typing.context, operand, next, fits);
}

static glr_type expect(void *context, const glr_operand *operand) {
    const glr_resolver *resolver = context;
    return resolver->typing.expect(resolver->typing.context, operand);
}

static glr_type classify(void *context, glr_type type) {
    const glr_resolver *resolver = context;
    return resolver->typing.classify(resolver->typing.context, type);
}

static glr_status finish(void *context, glr_rule rule, glr_span span, glr_partial partial,
                         const glr_result **results, size_t *count) {
    glr_resolver *resolver = context;
    glr_status status =
        resolver->typing.finish(resolver->typing.context, rule, span, partial, results, count);
    for (size_t i = 0; status == GLR_OK && i < *count; i++) {
        status = heap_run(resolver->heap, record_answer,
                          &(Answer){resolver, &(glr_application){.rule = rule, .span = span},
                                    &(*results)[i].type, 1});
    }
    return status;
}

static glr_status type_token(void *context, const char *text, const glr_token *token,
                             glr_type *type) {
    const glr_resolver *resolver = context;
    return resolver->typing.token(resolver->typing.context, text, token, type);
}

static void note_refusal(void *context) {
    const Answer *answer = context;
    Evidence *evidence = &answer->resolver->evidence;
    intern(evidence->heap, &evidence->refused_types, answer->types, sizeof(glr_type), NULL);
}

/* Without memory, the message merely lacks this type. */
void evidence_note_refusal(glr_resolver *resolver, glr_type type) {
    heap_run(resolver->heap, note_refusal, &(Answer){resolver, NULL, &type, 1});
}

static bool accepts(void *context, glr_type type) {
    glr_resolver *resolver = context;
    bool is_accepted = resolver->typing.accepts(resolver->typing.context, type);
    if (!is_accepted && resolver->is_collecting) {
        evidence_note_refusal(resolver, type);
    }
    return is_accepted;
}

static glr_status set_typing(glr_resolver *resolver, glr_parser *parser) {
    const glr_typing *own = &resolver->typing;
    glr_typing typing = {sizeof typing,
                         resolver,
                         own->apply ? apply : NULL,
                         own->token ? type_token : NULL,
                         own->accepts ? accepts : NULL,
                         own->step ? step : NULL,
                         own->step ? finish : NULL,
                         own->expect ? expect : NULL,
                         own->classify ? classify : NULL};
    if (own->step && parser == resolver->diagnosis_parser) {
        typing = collecting_steps(resolver);
    }
    return glr_parser_set_typing(parser, &typing);
}

static void release_parts(void *resource) {
    glr_resolver *resolver = resource;
    glr_parser_free(resolver->parser);
    glr_parser_free(resolver->diagnosis_parser);
    glr_parser_free(resolver->repair_parser);
    glr_diagnostics_free(resolver->part_diagnostics);
}

typedef struct Creation {
    glr_resolver model;
    glr_parser_options parser;
    glr_resolver *resolver;
} Creation;

static void create(Heap *scratch, void *context) {
    Creation *call = context;
    Heap *heap = heap_child(scratch);
    glr_resolver *resolver = heap_copy(heap, &call->model, 1, sizeof *resolver);
    resolver->heap = heap;
    heap_defer(heap, release_parts, resolver);
    heap_check(heap, glr_diagnostics_new(call->parser.allocator, &resolver->part_diagnostics));
    glr_parser_options plain = call->parser;
    plain.flags &= ~(uint64_t)GLR_RECOVER;
    heap_check(heap, glr_parser_new(resolver->tables, &plain, &resolver->parser));
    heap_check(heap, set_typing(resolver, resolver->parser));
    plain.trace = call->parser.trace = NULL;
    heap_check(heap, glr_parser_new(resolver->tables, &plain, &resolver->diagnosis_parser));
    if (call->parser.flags & GLR_RECOVER) {
        heap_check(heap, glr_parser_new(resolver->tables, &call->parser, &resolver->repair_parser));
        heap_check(heap, set_typing(resolver, resolver->repair_parser));
    }
    heap_detach(heap);
    call->resolver = resolver;
}

glr_status glr_resolver_new(const glr_tables *tables, const glr_resolver_options *options,
                            glr_resolver **result) {
    Creation call = {.model.tables = tables};
    glr_resolver_options *own = &call.model.options;
    if (!tables || !result || !options_read(own, sizeof *own, options) ||
        !options_read(&call.model.typing, sizeof call.model.typing, own->typing) ||
        !options_read(&call.parser, sizeof call.parser, own->parser) ||
        !typing_is_whole(&call.model.typing)) {
        return GLR_BAD_ARGUMENT;
    }
    call.parser.size = sizeof call.parser;
    own->max_types = own->max_types ? own->max_types : DEFAULT_MAX_TYPES;
    glr_status status = heap_run_scratch(call.parser.allocator, create, &call);
    if (status == GLR_OK) {
        *result = call.resolver;
    }
    return status;
}

void glr_resolver_free(glr_resolver *resolver) {
    if (resolver) {
        heap_free(resolver->heap);
    }
}

const glr_parser *glr_resolver_parser(const glr_resolver *resolver) {
    return resolver->is_repairing ? resolver->repair_parser : resolver->parser;
}

const glr_clash *glr_resolver_clash(const glr_resolver *resolver) {
    return resolver->has_clash ? &resolver->clash : NULL;
}

typedef struct Resolution {
    glr_resolver *resolver;
    const Subject *subject;
    Reporter reporter; /* about the whole source */
    glr_source part;
    size_t offset;
    glr_forest **forest;
    glr_status status; /* of the typed parse */
} Resolution;

static glr_span in_whole(const Resolution *call, glr_span span) {
    return (glr_span){call->offset + span.start, call->offset + span.end};
}

static glr_status run_parser(const Resolution *call, glr_parser *parser,
                             glr_diagnostics *diagnostics, glr_forest **forest) {
    const Subject *subject = call->subject;
    if (!subject->has_tokens) {
        return glr_parse(parser, &call->part, diagnostics, forest);
    }
    glr_status status = glr_parser_start(parser, forest ? GLR_GOAL_FOREST : GLR_GOAL_CHECK,
                                         subject->source, diagnostics);
    for (size_t i = 0; status == GLR_OK && i < subject->token_count; i++) {
        status = glr_parser_push(parser, &subject->tokens[i], NULL);
    }
    status = status == GLR_OK ? glr_parser_finish(parser, forest, NULL) : status;
    return parser_settle(parser, status);
}

static void forward_diagnostics(Resolution *call) {
    const glr_diagnostics *part_diagnostics = call->resolver->part_diagnostics;
    for (size_t i = 0; i < glr_diagnostics_count(part_diagnostics); i++) {
        const glr_diagnostic *diagnostic = glr_diagnostics_at(part_diagnostics, i);
        report(&call->reporter, diagnostic->severity, diagnostic->code,
               diagnostic->line ? in_whole(call, diagnostic->span) : NO_SPAN, "%s",
               diagnostic->message);
    }
}

/* Whether the text was accepted. Any other failure than a rejection fails the heap. */
static bool was_accepted(const Resolution *call, glr_status status) {
    heap_check(call->resolver->heap, status == GLR_REJECTED ? GLR_OK : status);
    return status == GLR_OK;
}

static void collect_evidence(Resolution *call) {
    glr_resolver *resolver = call->resolver;
    resolver->evidence.heap = heap_child(resolver->heap);
    heap_check(resolver->heap, set_typing(resolver, resolver->diagnosis_parser));
    resolver->is_collecting = true;
    was_accepted(call, run_parser(call, resolver->diagnosis_parser, NULL, NULL));
}

static bool has_good_syntax(Resolution *call, bool asks_caller) {
    glr_resolver *resolver = call->resolver;
    glr_diagnostics_clear(resolver->part_diagnostics);
    if (asks_caller) {
        return was_accepted(call,
                            resolver->options.check_syntax(resolver->typing.context, &call->part,
                                                           resolver->part_diagnostics));
    }
    heap_check(resolver->heap, glr_parser_set_typing(resolver->diagnosis_parser, NULL));
    return was_accepted(
        call, run_parser(call, resolver->diagnosis_parser, resolver->part_diagnostics, NULL));
}

static bool find_clash(Resolution *call, bool must_be_last) {
    return clash_find(&call->resolver->evidence, call->offset, call->part.length, must_be_last,
                      &call->resolver->clash);
}

/* Whether types are to blame. If not, the diagnostics say what is. The caller's check of the syntax
 * may be lenient, so it settles the matter only where a clash is what stopped the parser. */
static bool is_clash(Resolution *call) {
    bool has_check = call->resolver->options.check_syntax && !call->subject->has_tokens;
    if (has_check && !has_good_syntax(call, true)) {
        return false;
    }
    collect_evidence(call);
    if (find_clash(call, true) && (has_check || call->resolver->clash.type_count > 0)) {
        return true;
    }
    return has_good_syntax(call, false) && find_clash(call, false);
}

static void parse_with_types(Resolution *call, bool is_repairing) {
    glr_resolver *resolver = call->resolver;
    heap_free(resolver->evidence.heap);
    resolver->evidence = (Evidence){0};
    resolver->has_clash = resolver->is_collecting = false;
    resolver->is_repairing = is_repairing;
    restart_count(&resolver->type_count, 0);
    resolver->over_limit = NO_SPAN;
    glr_diagnostics_clear(resolver->part_diagnostics);
    call->status = run_parser(call, is_repairing ? resolver->repair_parser : resolver->parser,
                              resolver->part_diagnostics, call->forest);
}

static void conclude(void *context) {
    Resolution *call = context;
    glr_resolver *resolver = call->resolver;

    if (call->status == GLR_REJECTED && is_clash(call)) {
        resolver->has_clash = true;
        clash_report(resolver, &call->reporter);
        return;
    }
    if (call->status == GLR_REJECTED && resolver->repair_parser && !call->subject->has_tokens) {
        parse_with_types(call, true);
    }
    forward_diagnostics(call);
    if (resolver->over_limit.start != SIZE_MAX) {
        report(&call->reporter, GLR_ERROR, "max-types", in_whole(call, resolver->over_limit),
               "this has more than %zu types", resolver->options.max_types);
    }
}

static Resolution resolution_of(glr_resolver *resolver, const Subject *subject,
                                glr_diagnostics *diagnostics, glr_forest **forest) {
    static const glr_source none = {0};
    const glr_source *source = subject->source ? subject->source : &none;
    const glr_span *part = subject->part;
    Resolution call = {.resolver = resolver,
                       .subject = subject,
                       .reporter = {.heap = resolver->heap, .list = diagnostics, .source = source},
                       .part = *source,
                       .forest = forest};
    if (part) {
        call.offset = part->start;
        call.part = (glr_source){source->name, source->text + part->start, part->end - part->start};
    }
    for (size_t i = 0; i < subject->token_count; i++) {
        call.part.length = subject->tokens[i].span.end > call.part.length
                               ? subject->tokens[i].span.end
                               : call.part.length;
    }
    return call;
}

glr_status resolver_try(glr_resolver *resolver, const Subject *subject, glr_forest **forest) {
    Resolution call = resolution_of(resolver, subject, NULL, forest);
    parse_with_types(&call, false);
    return call.status;
}

glr_status resolver_conclude(glr_resolver *resolver, const Subject *subject, glr_status status,
                             glr_diagnostics *diagnostics, glr_forest **forest) {
    Resolution call = resolution_of(resolver, subject, diagnostics, forest);
    call.status = status;
    status = heap_run(resolver->heap, conclude, &call);
    if (status != GLR_OK && (call.status == GLR_OK || call.status == GLR_REPAIRED) && forest) {
        glr_forest_free(*forest);
        *forest = NULL;
    }
    return status == GLR_OK ? call.status : status;
}

glr_status glr_resolve(glr_resolver *resolver, const glr_source *source, const glr_span *part,
                       glr_diagnostics *diagnostics, glr_forest **forest) {
    if (!resolver || !part_is_valid(source, part)) {
        return GLR_BAD_ARGUMENT;
    }
    Subject subject = {.source = source, .part = part};
    return resolver_conclude(resolver, &subject, resolver_try(resolver, &subject, forest),
                             diagnostics, forest);
}

glr_status glr_resolve_tokens(glr_resolver *resolver, const glr_source *source,
                              const glr_token *tokens, size_t count, glr_diagnostics *diagnostics,
                              glr_forest **forest) {
    if (!resolver || (count > 0 && !tokens)) {
        return GLR_BAD_ARGUMENT;
    }
    Subject subject = {source, NULL, tokens, count, true};
    return resolver_conclude(resolver, &subject, resolver_try(resolver, &subject, forest),
                             diagnostics, forest);
}
