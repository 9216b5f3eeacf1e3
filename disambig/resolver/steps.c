/* Evidence from a typing that goes one operand at a time.
 *
 * A step that fails does not know its phrase, and would leave no trace. So here it goes on as a
 * failed state, which remembers where its operands lie but not their types. To let it, each type
 * that the parser sees is paired with the phrase that has it. */
#include "disambig/resolver/resolver.h"

typedef struct Partial {
    glr_partial own; /* the caller's */
    uint32_t has_failed;
    uint32_t fitted;
    InternId operands; /* one more than a link */
} Partial;

typedef struct Link {
    InternId operand;
    InternId rest;
} Link;

typedef struct Question {
    glr_resolver *resolver;
    const glr_operand *operand;
    glr_rule rule;
    glr_span span;
    uint32_t number; /* a partial or a type, in and out */
} Question;

static uint32_t number_of(Evidence *evidence, Interner *interner, const void *key, size_t size) {
    return 1 + intern(evidence->heap, interner, key, size, NULL);
}

static glr_type paired(Evidence *evidence, Operand operand, glr_result result) {
    OperandType typing = {
        intern(evidence->heap, &evidence->operands, &operand, sizeof operand, NULL), result.type,
        result.cost};
    return number_of(evidence, &evidence->typings, &typing, sizeof typing);
}

static OperandType unpaired(const Evidence *evidence, glr_type type) {
    return *(const OperandType *)interner_key(&evidence->typings, type - 1);
}

static Partial partial_of(const Evidence *evidence, glr_partial number) {
    return number == 0 ? (Partial){0}
                       : *(const Partial *)interner_key(&evidence->partials, number - 1);
}

static void pair_token(void *context) {
    Question *question = context;
    question->number =
        paired(&question->resolver->evidence, (Operand){NOT_INTERNED, question->number},
               (glr_result){.type = question->number});
}

static glr_status type_token(void *context, const char *text, const glr_token *token,
                             glr_type *type) {
    Question question = {.resolver = context};
    const glr_typing *typing = &question.resolver->typing;
    glr_status status =
        typing->token ? typing->token(typing->context, text, token, &question.number) : GLR_OK;
    status = status == GLR_OK ? heap_run(question.resolver->heap, pair_token, &question) : status;
    *type = question.number;
    return status;
}

static void take_step(void *context) {
    Question *question = context;
    const glr_typing *typing = &question->resolver->typing;
    Evidence *evidence = &question->resolver->evidence;
    Partial partial = partial_of(evidence, question->operand->partial);
    OperandType child = unpaired(evidence, question->operand->type);
    bool fits = !partial.has_failed;
    if (fits) {
        glr_operand operand = {question->operand->rule, question->operand->index, child.type,
                               partial.own};
        heap_check(evidence->heap, typing->step(typing->context, &operand, &partial.own, &fits));
    }
    Link link = {child.operand, partial.operands};
    partial = (Partial){fits ? partial.own : 0, !fits, partial.fitted + fits,
                        number_of(evidence, &evidence->operand_lists, &link, sizeof link)};
    question->number = number_of(evidence, &evidence->partials, &partial, sizeof partial);
}

static glr_status step(void *context, const glr_operand *operand, glr_partial *next, bool *fits) {
    Question question = {.resolver = context, .operand = operand};
    glr_status status = heap_run(question.resolver->heap, take_step, &question);
    *next = question.number;
    *fits = true;
    return status;
}

static void conclude_phrase(void *context) {
    const Question *question = context;
    const glr_typing *typing = &question->resolver->typing;
    Evidence *evidence = &question->resolver->evidence;
    Partial partial = partial_of(evidence, question->number);
    const glr_result *results = NULL;
    size_t count = 0;
    if (!partial.has_failed) {
        heap_check(evidence->heap, typing->finish(typing->context, question->rule, question->span,
                                                  partial.own, &results, &count));
    }
    Array(InternId) operands = {0};
    for (InternId list = partial.operands; list != 0;) {
        Link link = *(const Link *)interner_key(&evidence->operand_lists, list - 1);
        array_push(evidence->heap, &operands, link.operand);
        list = link.rest;
    }
    Constituent phrase = {glr_rule_left(question->resolver->tables, question->rule),
                          (uint32_t)question->span.start, (uint32_t)question->span.end};
    evidence->last_fitted = count > 0 ? evidence->last_fitted : partial.fitted;
    evidence_add(evidence, phrase,
                 &(glr_application){question->rule, question->span, operands.count, operands.items},
                 count > 0);
    array_release(evidence->heap, &operands);
    evidence->results.count = 0;
    for (size_t i = 0; i < count; i++) {
        Operand self = {interner_find(&evidence->phrases, &phrase, sizeof phrase), 0};
        glr_result result = {.type = paired(evidence, self, results[i])};
        array_push(evidence->heap, &evidence->results, result);
    }
}

static glr_status finish(void *context, glr_rule rule, glr_span span, glr_partial partial,
                         const glr_result **results, size_t *count) {
    glr_resolver *resolver = context;
    glr_status status =
        heap_run(resolver->heap, conclude_phrase, &(Question){resolver, NULL, rule, span, partial});
    *results = resolver->evidence.results.items;
    *count = resolver->evidence.results.count;
    return status;
}

static bool accepts(void *context, glr_type type) {
    glr_resolver *resolver = context;
    type = unpaired(&resolver->evidence, type).type;
    bool is_accepted =
        !resolver->typing.accepts || resolver->typing.accepts(resolver->typing.context, type);
    if (!is_accepted) {
        evidence_note_refusal(resolver, type);
    }
    return is_accepted;
}

glr_typing collecting_steps(glr_resolver *resolver) {
    resolver->evidence.is_stepwise = true;
    return (glr_typing){
        sizeof(glr_typing), resolver, NULL, type_token, accepts, step, finish, NULL, NULL};
}
