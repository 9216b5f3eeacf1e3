#include "disambig/signature/identifiers.h"

#include "engine/forest/forest.h"
#include "engine/lexer/matcher.h"

#include <string.h>

static bool is_in_scope(const glr_signature *signature, RuleId rule) {
    return rule < signature->declarations.count &&
           signature_declaration(signature, rule)->kind == DECLARES_IDENTIFIER;
}

RuleId identifiers_rule(const glr_signature *signature, SymbolId token) {
    const RuleList *rules = &signature->identifiers.rules;
    RuleId found = GLR_NO_RULE;
    for (uint32_t i = 0; i < rules->count; i++) {
        RuleId rule = rules->items[i];
        if (is_in_scope(signature, rule) &&
            glr_rule_symbol(signature->growing->tables, rule, 0) == token &&
            (found == GLR_NO_RULE || signature_declaration(signature, rule)->type != NO_TERM)) {
            found = rule;
        }
    }
    return found;
}

/* Notes the word after each place where the text has `part`. */
static void note_words_after(glr_signature *signature, Matcher *matcher, const char *part) {
    size_t length = strlen(part);
    for (const char *at = matcher->text;
         (at = memmem(at, matcher->length - (size_t)(at - matcher->text), part, length)); at++) {
        Token word =
            token_of_kind(KIND_SKIPPED, 0, (Offset)((size_t)(at - matcher->text) + length));
        while (word.kind == KIND_SKIPPED && word.end < matcher->length) {
            word = matcher_next(matcher, word.end);
        }
        intern(signature->heap, &signature->identifiers.bindable, matcher->text + word.start,
               word.end - word.start, NULL);
    }
}

static void find_bindable(glr_signature *signature, Heap *scratch, const char *text,
                          size_t length) {
    const glr_tables *tables = signature->growing->tables;
    Matcher matcher = {.heap = scratch, .tables = tables};
    Interner parts = {0};
    heap_check(scratch, tables->growth.prepare(tables->growth.context));
    matcher_start(&matcher, text, (Offset)length);
    for (RuleId rule = GLR_PARENTHESES + 1; rule < signature->declarations.count; rule++) {
        for (size_t i = 0;
             signature_traits(signature, rule)->has_binder && i < glr_rule_length(tables, rule);
             i++) {
            if (glr_rule_symbol(tables, rule, i) != signature->term ||
                !signature_hole(signature, rule, signature_holes_before(signature, rule, i))
                     .binds) {
                continue;
            }
            const char *part =
                i > 0 ? glr_symbol_literal(tables, glr_rule_symbol(tables, rule, i - 1)) : NULL;
            bool is_new = false;
            signature->identifiers.are_all_bindable |= !part;
            if (part) {
                intern(scratch, &parts, part, strlen(part), &is_new);
            }
            if (is_new) {
                note_words_after(signature, &matcher, part);
            }
        }
    }
}

void identifiers_start(glr_signature *signature, Heap *scratch, const char *text, size_t length) {
    Identifiers *identifiers = &signature->identifiers;
    while (identifiers->rules.count > 0 &&
           !is_in_scope(signature, array_last(&identifiers->rules))) {
        identifiers->rules.count--;
    }

    interner_clear(&identifiers->bindable);

    identifiers->are_all_bindable = length > UINT32_MAX;
    if (identifiers->rules.count > 0 && signature->has_binders && length > 0 &&
        !identifiers->are_all_bindable) {
        find_bindable(signature, scratch, text, length);
    }
}

TermId identifiers_number(glr_signature *signature, const char *text, const glr_token *token) {
    Identifiers *identifiers = &signature->identifiers;
    InternId id = intern(signature->heap, &identifiers->names, text ? text + token->span.start : "",
                         span_length(token->span), NULL);
    array_fill_to(signature->heap, &identifiers->tokens, id + 1);
    identifiers->tokens.items[id] = token->symbol;
    return terms_number(&signature->terms, id + 1);
}

TermId identifiers_free_type(const glr_signature *signature, IdentifierId identifier) {
    RuleId rule = identifiers_rule(signature, signature->identifiers.tokens.items[identifier - 1]);
    TermId type = signature_declaration(signature, rule)->type;
    return type == NO_TERM ? NO_TERM : terms_argument(&signature->terms, type, 0);
}

bool identifiers_type(glr_signature *signature, RuleId rule, TermId number, TypedPhrase *phrase) {
    const Identifiers *identifiers = &signature->identifiers;
    Terms *terms = &signature->terms;
    IdentifierId identifier = terms_number_value(terms, number);
    const char *name = interner_key(&identifiers->names, identifier - 1);
    *phrase = phrase_of_type(identifiers_free_type(signature, identifier));
    if (phrase->type == NO_TERM || identifiers->are_all_bindable ||
        interner_find(&identifiers->bindable, name,
                      interner_key_size(&identifiers->names, identifier - 1)) != NOT_INTERNED) {
        TermId old = NO_TERM;
        phrase->type = terms_variable(terms, 0);
        phrase->assumptions =
            assumptions_replace(terms, EMPTY_TERM, identifier, phrase->type, &old);
        phrase->note.identifier = identifier;
    }
    return rule ==
           identifiers_rule(signature, glr_rule_symbol(signature->growing->tables, rule, 0));
}

static bool assumes(glr_signature *signature, const glr_forest *forest, glr_node node,
                    IdentifierId identifier) {
    TermId assumed = EMPTY_TERM;
    assumptions_replace(&signature->terms,
                        phrase_unpack(&signature->phrases, glr_node_type(forest, node)).assumptions,
                        identifier, EMPTY_TERM, &assumed);
    return assumed != EMPTY_TERM;
}

/* The first child that assumes the identifier, but for a bind hole. */
static glr_node child_with(glr_signature *signature, const glr_forest *forest, glr_node node,
                           IdentifierId identifier, const NodeList *children) {
    RuleId rule = glr_node_rule(forest, node, 0);
    uint32_t first = 0;
    while (!assumes(signature, forest, children->items[first], identifier) ||
           signature_hole(signature, rule, signature_holes_before(signature, rule, first)).binds) {
        first++;
    }
    return children->items[first];
}

glr_span identifiers_find_unbound(glr_signature *signature, Heap *scratch,
                                  const glr_forest *forest) {
    NodeList children = {0};
    NodeList pending = {0};
    AssumptionList *assumed = &signature->inference.assumed;
    glr_node node = glr_forest_root(forest);
    if (glr_node_kind_of(forest, node) == GLR_NODE_PART) {
        forest_add_children(scratch, forest, node, 0, &children, &pending);
        node = array_pop(&children);
    }
    assumptions_list(&signature->terms,
                     phrase_unpack(&signature->phrases, glr_node_type(forest, node)).assumptions,
                     assumed);
    IdentifierId first = UINT32_MAX;
    for (uint32_t i = 0; i < assumed->count; i++) {
        IdentifierId identifier = assumed->items[i].identifier;
        first = identifier < first && identifiers_free_type(signature, identifier) == NO_TERM
                    ? identifier
                    : first;
    }
    if (first == UINT32_MAX) {
        return NO_SPAN;
    }
    while (signature_declaration(signature, glr_node_rule(forest, node, 0))->kind !=
           DECLARES_IDENTIFIER) {
        children.count = 0;
        forest_add_raw_children(scratch, forest, node, 0, &children);
        while (node_shape(forest_stored(forest, array_last(&children))) == SHAPE_TAIL) {
            glr_node tail = array_pop(&children);
            forest_add_raw_children(scratch, forest, tail, 0, &children);
        }
        node = child_with(signature, forest, node, first, &children);
    }
    return glr_node_span(forest, node);
}
