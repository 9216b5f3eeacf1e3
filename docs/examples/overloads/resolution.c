#include "checker.h"

#include <stdio.h>
#include <string.h>

/* ---- The type system, as the resolver sees it ----
 *
 * A node's glr_type says which entity it calls and which type it delivers, so that the forest keeps
 * each choice apart. A token's is just its name. */

static glr_type node_type(size_t entity, Name delivered) {
    return (glr_type)entity * MOST_NAMES + delivered;
}

static const Entity *entity_of(const Checker *checker, glr_type type) {
    return &checker->entities[type / MOST_NAMES];
}

static glr_status type_token(void *context, const char *text, const glr_token *token,
                             glr_type *type) {
    *type = find_name(context, text + token->span.start, token->span.end - token->span.start);
    return GLR_OK;
}

/* What the node says that it calls. Too many arguments match no entity. */
static Entity call_of(const Checker *checker, const glr_application *node) {
    const char *label = glr_rule_label(checker->tables, node->rule);
    Entity call = {.is_assignment = strcmp(label, "assignment") == 0};
    for (size_t i = 0; i < node->count; i++) {
        if (node->operands[i] < MOST_NAMES) {
            call.name = call.name ? call.name : node->operands[i];
        } else if (call.parameter_count++ < MOST_PARAMETERS) {
            call.parameters[call.parameter_count - 1] = node->operands[i] % MOST_NAMES;
        }
    }
    call.name = strcmp(label, "integer") == 0 ? UNIVERSAL_INTEGER : call.name;
    call.name = strcmp(label, "real") == 0 ? UNIVERSAL_REAL : call.name;
    return call;
}

static glr_status apply(void *context, const glr_application *node, const glr_type **types,
                        size_t *count) {
    Checker *checker = context;
    *types = checker->results;
    *count = 0;
    if (strcmp(glr_rule_label(checker->tables, node->rule), "group") == 0) {
        checker->results[(*count)++] = node->operands[1];
        return GLR_OK;
    }
    Entity call = call_of(checker, node);
    for (size_t i = 1; i < checker->entity_count; i++) {
        const Entity *entity = &checker->entities[i];
        bool fits = entity->name == call.name && entity->is_assignment == call.is_assignment &&
                    entity->parameter_count == call.parameter_count &&
                    memcmp(entity->parameters, call.parameters, sizeof call.parameters) == 0;
        for (Name type = 0; fits && type < checker->name_count; type++) {
            if (type == entity->result || checker->converts[entity->result][type]) {
                checker->results[(*count)++] = node_type(i, type);
            }
        }
    }
    return GLR_OK;
}

static bool is_statement(void *context, glr_type type) {
    (void)context;
    return type % MOST_NAMES == NO_NAME;
}

static glr_status write_type(void *context, glr_type type, const glr_writer *writer) {
    const char *name = type < MOST_NAMES ? "" : ((Checker *)context)->names[type % MOST_NAMES];
    return writer->write(writer->context, name, strlen(name));
}

glr_status start_resolver(Checker *checker, const glr_tables *expressions) {
    glr_typing typing = {sizeof typing, checker, apply, type_token, is_statement, NULL, NULL, NULL};
    glr_resolver_options options = {sizeof options, .typing = &typing, .write_type = write_type};
    return glr_resolver_new(expressions, &options, &checker->resolver);
}

/* ---- Choosing among the well-typed readings, by a fold over their forest ---- */

typedef struct Choice {
    size_t conversions;
    const char *text;
    const char *rival; /* as good, or NULL */
} Choice;

static glr_status choose_token(void *context, glr_node node, glr_value *value) {
    (void)node;
    Choice *choice = value->pointer = allocate(context, sizeof *choice);
    choice->text = "";
    return GLR_OK;
}

static const char *listed(Checker *checker, const char *list, const char *item) {
    return format(checker, "%s%s%s", list, *list && *item ? ", " : "", item);
}

static const char *spell_call(Checker *checker, glr_node node, const char *arguments) {
    glr_type type = glr_node_type(checker->statement, node);
    const Entity *entity = entity_of(checker, type);
    glr_span span = glr_node_span(checker->statement, node);
    const char *text = entity->line == 0
                           ? format(checker, "%.*s", (int)(span.end - span.start),
                                    glr_forest_source(checker->statement)->text + span.start)
                           : format(checker, *arguments ? "%s%s@%zu(%s)" : "%s%s@%zu%s",
                                    checker->names[entity->name], entity->is_assignment ? ":=" : "",
                                    entity->line, arguments);
    return type % MOST_NAMES == entity->result
               ? text
               : format(checker, "%s'(%s)", checker->names[type % MOST_NAMES], text);
}

static glr_status choose(void *context, const glr_derivation *derivation, glr_value *value) {
    Checker *checker = context;
    Choice own = {0, "", NULL};
    for (size_t i = 0; i < derivation->count; i++) {
        const Choice *child = derivation->values[i].pointer;
        if (own.rival || child->rival) {
            own.rival = listed(checker, own.rival ? own.rival : own.text,
                               child->rival ? child->rival : child->text);
        }
        own.text = listed(checker, own.text, child->text);
        own.conversions += child->conversions;
    }
    if (glr_node_kind_of(checker->statement, derivation->node) == GLR_NODE_SYMBOL &&
        strcmp(glr_rule_label(checker->tables, derivation->rule), "group") != 0) {
        glr_type type = glr_node_type(checker->statement, derivation->node);
        own.conversions += type % MOST_NAMES != entity_of(checker, type)->result;
        own.text = spell_call(checker, derivation->node, own.text);
        own.rival = own.rival ? spell_call(checker, derivation->node, own.rival) : NULL;
    }
    Choice *best = value->pointer;
    if (!best || own.conversions < best->conversions) {
        *(Choice *)(value->pointer = allocate(checker, sizeof own)) = own;
    } else if (own.conversions == best->conversions) {
        best->rival = own.text;
    }
    return GLR_OK;
}

static void note_candidates(Checker *checker, const glr_clash *clash) {
    Name name = clash->attempt_count ? call_of(checker, clash->attempts[0]).name : NO_NAME;
    for (size_t i = 1; i < checker->entity_count; i++) {
        if (checker->entities[i].name == name && !checker->entities[i].is_assignment) {
            say(checker, GLR_NOTE, checker->entities[i].span, "a candidate");
        }
    }
}

glr_status resolve_statement(Checker *checker, glr_span span) {
    glr_forest *forest = NULL;
    glr_status status =
        glr_resolve(checker->resolver, &checker->source, &span, checker->diagnostics, &forest);
    if (glr_resolver_clash(checker->resolver)) {
        note_candidates(checker, glr_resolver_clash(checker->resolver));
        checker->has_errors = true;
        return GLR_OK;
    }
    glr_value value = {NULL};
    glr_fold fold = {sizeof fold, checker, 0, choose_token, choose, NULL};
    checker->statement = forest;
    status =
        status == GLR_OK ? glr_forest_fold(forest, glr_forest_root(forest), &fold, &value) : status;
    const Choice *best = value.pointer;
    if (best && best->rival) {
        bool is_in_order = strcmp(best->text, best->rival) < 0;
        say(checker, GLR_ERROR, span,
            format(checker, "ambiguous: %s or %s", is_in_order ? best->text : best->rival,
                   is_in_order ? best->rival : best->text));
    } else if (best) {
        printf("%zu: %s\n", checker->place.line, best->text);
    }
    glr_forest_free(forest);
    return status;
}
