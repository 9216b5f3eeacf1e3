#include "disambig/signature/typing.h"

#include "disambig/signature/application.h"
#include "disambig/signature/blurring.h"
#include "disambig/signature/identifiers.h"
#include "disambig/signature/least.h"
#include "disambig/signature/levels.h"

#define MISFIT UINT32_MAX

/* A partial is a list of these. An operand that tells nothing but that it fits is left out, so
 * `f(z, z, z)` has one partial for each hole, however many types `z` has. */
typedef struct Kept {
    uint32_t hole;
    TermId operand;
    glr_partial rest;
} Kept;

typedef struct Question {
    glr_signature *signature;
    RuleId rule;
    glr_partial partial; /* in and out */
    uint32_t hole;
    TermId operand;
    const char *text;
    const glr_token *token;
    Range answer;
} Question;

static const TermId *list_operands(glr_signature *signature, RuleId rule, glr_partial partial) {
    Inference *inference = &signature->inference;
    inference->operands.count = 0;
    array_fill_to(signature->heap, &inference->operands, signature_hole_count(signature, rule) + 1);
    while (partial != 0) {
        Kept kept = *(const Kept *)interner_key(&inference->partials, partial - 1);
        inference->operands.items[kept.hole] = kept.operand;
        partial = kept.rest;
    }
    return inference->operands.items;
}

static glr_partial keep(const Question *question) {
    Kept kept = {question->hole, question->operand, question->partial};
    return 1 + intern(question->signature->heap, &question->signature->inference.partials, &kept,
                      sizeof kept, NULL);
}

static glr_partial find_next(const Question *question) {
    glr_signature *signature = question->signature;
    const Terms *terms = &signature->terms;
    const Declaration *declaration = signature_declaration(signature, question->rule);
    TypedPhrase phrase = phrase_unpack(&signature->phrases, question->operand);
    if (declaration->kind == DECLARES_IDENTIFIER) {
        return keep(question);
    }
    /* A conversion goes outside parentheses, or there would be two readings. */
    if (question->rule == GLR_PARENTHESES) {
        return phrase.note.conversions > 0 ? MISFIT : keep(question);
    }
    if (!application_admits(signature, question->rule, question->hole, phrase)) {
        return MISFIT;
    }
    TermId declared = terms_argument(terms, declaration->type, question->hole);
    bool is_closed = terms_get(terms, declared).variable_end == 0;
    bool is_known = is_closed && terms_get(terms, phrase.type).variable_end == 0;
    if (is_known && !subtypes_is_below(&signature->subtypes, phrase.type, declared)) {
        return MISFIT;
    }
    glr_partial next = keep(question);
    if (!is_known && (question->hole > 0 || is_closed) &&
        !application_is_solvable(signature, question->rule,
                                 list_operands(signature, question->rule, next))) {
        return MISFIT;
    }
    return is_closed && question->operand == phrase.type && !least_needs_operands(signature)
               ? question->partial
               : next;
}

static void take_step(void *context) {
    Question *question = context;
    glr_signature *signature = question->signature;
    Inference *inference = &signature->inference;
    uint32_t key[] = {question->rule, question->hole, question->operand, question->partial};
    InternId id = interner_find(&inference->steps, key, sizeof key);
    if (id == NOT_INTERNED) {
        glr_partial next = find_next(question);
        array_push(signature->heap, &inference->next_partials, next);
        id = intern(signature->heap, &inference->steps, key, sizeof key, NULL);
    }
    question->partial = inference->next_partials.items[id];
}

/* The commonest case needs no memory: a type without variables, where there is one too. */
static bool is_plain(const glr_signature *signature, TermId type) {
    Term term = terms_get(&signature->terms, type);
    return term.variable_end == 0 && term.constructor != PHRASE_CONSTRUCTOR &&
           term.constructor != JUDGEMENT_CONSTRUCTOR;
}

static glr_status step(void *context, const glr_operand *operand, glr_partial *next, bool *fits) {
    glr_signature *signature = context;
    *next = operand->partial;
    if (operand->type == NO_TERM) {
        return GLR_OK;
    }
    uint32_t hole = signature_holes_before(signature, operand->rule, operand->index);
    const Declaration *declaration = signature_declaration(signature, operand->rule);
    if (declaration->name != NO_NAME && !least_needs_operands(signature)) {
        TermId declared = terms_argument(&signature->terms, declaration->type, hole);
        if (is_plain(signature, declared) && is_plain(signature, operand->type)) {
            *fits = declared == operand->type;
            return GLR_OK;
        }
    }
    Question question = {.signature = signature,
                         .rule = operand->rule,
                         .partial = operand->partial,
                         .hole = hole,
                         .operand = operand->type};
    glr_status status = growing_run(signature->growing, take_step, &question);
    *next = question.partial;
    *fits = question.partial != MISFIT;
    return status;
}

static void erase(void *context) {
    Question *question = context;
    question->operand = subtypes_erase(&question->signature->subtypes, question->operand);
}

/* Types without variables can fit only if they are equal once erased. */
static glr_type class_of(glr_signature *signature, TermId type) {
    Question question = {.signature = signature, .operand = type};
    if (terms_get(&signature->terms, type).variable_end > 0 ||
        (subtypes_are_used(&signature->subtypes) &&
         growing_run(signature->growing, erase, &question) != GLR_OK)) {
        return NO_TERM;
    }
    return question.operand;
}

static glr_type classify(void *context, glr_type type) {
    glr_signature *signature = context;
    return class_of(signature, phrase_unpack(&signature->phrases, type).type);
}

static glr_type expect(void *context, const glr_operand *operand) {
    glr_signature *signature = context;
    const Declaration *declaration = signature_declaration(signature, operand->rule);
    if (!signature->has_many_overloads || signature->spelled_types.count > 0 ||
        declaration->name == NO_NAME ||
        glr_rule_symbol(signature->growing->tables, operand->rule, operand->index) !=
            signature->term) {
        return NO_TERM;
    }
    uint32_t hole = signature_holes_before(signature, operand->rule, operand->index);
    return signature_hole(signature, operand->rule, hole).binds
               ? NO_TERM
               : class_of(signature, terms_argument(&signature->terms, declaration->type, hole));
}

static void add_result(glr_signature *signature, RuleId rule, TypedPhrase phrase) {
    glr_result result = {phrase_pack(&signature->phrases, phrase),
                         signature_traits(signature, rule)->cost, 0};
    array_push(signature->heap, &signature->inference.results, result);
}

/* `a -> Opt[a]` could go on for ever, so it stops where no type that was written nests deeper. */
static bool note_conversion(const glr_signature *signature, RuleId rule, TypedPhrase operand,
                            TypedPhrase *result) {
    const Terms *terms = &signature->terms;
    bool grows = terms_get(terms, signature_declaration(signature, rule)->type).variable_end > 0 &&
                 terms_get(terms, result->type).size >= terms_get(terms, operand.type).size;
    result->note.level = operand.note.level;
    result->note.conversions = (operand.note.conversions ? operand.note.conversions : 1) + grows;
    return result->note.conversions <= terms->deepest_nesting + 2;
}

static void apply_declaration(glr_signature *signature, RuleId rule, const TermId *operands) {
    TermList *solutions = &signature->inference.solutions;
    application_solve(signature, rule, operands, solutions);
    for (uint32_t i = 0; i < solutions->count; i++) {
        TypedPhrase result = phrase_unpack(&signature->phrases, solutions->items[i]);
        result.note.level = levels_of_rule(signature, rule);
        if (!least_admits(signature, rule, operands, &result) ||
            (signature_declaration(signature, rule)->kind == DECLARES_CONVERSION &&
             !note_conversion(signature, rule, phrase_unpack(&signature->phrases, operands[0]),
                              &result))) {
            continue;
        }
        if (signature->spelled_types.count > 0) {
            blurring_apply(signature, rule, operands, &result);
        }
        add_result(signature, rule, result);
    }
}

static void find_results(glr_signature *signature, RuleId rule, const TermId *operands) {
    TypedPhrase phrase;
    if (rule == GLR_PARENTHESES) {
        phrase = phrase_unpack(&signature->phrases, operands[0]);
        phrase.note.level = FITS_ANY_HOLE;
        phrase.note.identifier = NO_IDENTIFIER;
        add_result(signature, rule, phrase);
    } else if (signature_declaration(signature, rule)->kind != DECLARES_IDENTIFIER) {
        apply_declaration(signature, rule, operands);
    } else if (identifiers_type(signature, rule, operands[0], &phrase)) {
        add_result(signature, rule, phrase);
    }
}

static void answer(void *context) {
    Question *question = context;
    glr_signature *signature = question->signature;
    Inference *inference = &signature->inference;
    question->answer.first = inference->results.count;
    find_results(signature, question->rule,
                 list_operands(signature, question->rule, question->partial));
    question->answer.count = inference->results.count - question->answer.first;
    array_push(signature->heap, &inference->answers, question->answer);
    intern(signature->heap, &inference->applications,
           (uint32_t[]){question->rule, question->partial}, 2 * sizeof(uint32_t), NULL);
}

static glr_status finish(void *context, glr_rule rule, glr_span span, glr_partial partial,
                         const glr_result **results, size_t *count) {
    (void)span;
    glr_signature *signature = context;
    const Inference *inference = &signature->inference;
    InternId id =
        interner_find(&inference->applications, (uint32_t[]){rule, partial}, 2 * sizeof(uint32_t));
    Question question = {.signature = signature, .rule = rule, .partial = partial};
    glr_status status =
        id == NOT_INTERNED ? growing_run(signature->growing, answer, &question) : GLR_OK;
    Range found = id == NOT_INTERNED ? question.answer : inference->answers.items[id];
    *count = found.count;
    *results = found.count > 0 ? inference->results.items + found.first : NULL;
    return status;
}

static void number_identifier(void *context) {
    Question *question = context;
    question->operand = identifiers_number(question->signature, question->text, question->token);
}

static glr_status type_token(void *context, const char *text, const glr_token *token,
                             glr_type *type) {
    Question question = {.signature = context, .text = text, .token = token};
    glr_status status =
        identifiers_rule(question.signature, token->symbol) == GLR_NO_RULE
            ? GLR_OK
            : growing_run(question.signature->growing, number_identifier, &question);
    *type = question.operand;
    return status;
}

static void judge_root(void *context) {
    Question *question = context;
    glr_signature *signature = question->signature;
    TypedPhrase root = phrase_unpack(&signature->phrases, question->operand);
    bool is_refused = root.note.precision == FOREIGN && signature->expected != GLR_ANY_TYPE &&
                      terms_get(&signature->terms, signature->expected).variable_end == 0;
    question->answer.count = !is_refused &&
                             application_as_root(signature, root, signature->expected) != NO_TERM &&
                             least_admits_root(signature, root);
}

/* A failure here stays with the signature, and is returned when the parse ends. */
static bool accepts(void *context, glr_type type) {
    Question question = {.signature = context, .operand = type};
    growing_run(question.signature->growing, judge_root, &question);
    return question.answer.count > 0;
}

glr_typing typing_of(glr_signature *signature) {
    return (glr_typing){
        sizeof(glr_typing), signature, NULL, type_token, accepts, step, finish, expect, classify};
}

void typing_start(glr_signature *signature) {
    Inference *inference = &signature->inference;
    bool depends_on_text =
        signature->identifiers.rules.count > 0 || signature->spelled_types.count > 0;
    Generation now = depends_on_text ? 0 : signature->growing->tables->growth.generation;
    if (now != 0 && inference->as_of == now) {
        return;
    }
    inference->as_of = now;
    interner_clear(&inference->partials);
    interner_clear(&inference->steps);
    interner_clear(&inference->applications);
    inference->next_partials.count = inference->answers.count = inference->results.count = 0;
}
