#include "checker.h"

#include <stdio.h>
#include <string.h>

/* ---- The type system, as the resolver sees it ----
 *
 * A token's glr_type is its name, and a value's is VALUE plus that of its type. A list of arguments
 * has one for each entity that it may yet call. Other partials are names, as the digits of a
 * number. */

enum {
    VALUE = MOST_NAMES,
    OPEN_CALL = 1 << 30 /* plus the entity times MOST_NAMES, plus the arguments so far */
};

static glr_status type_token(void *context, const char *text, const glr_token *token,
                             glr_type *type) {
    *type = find_name(context, text + token->span.start, token->span.end - token->span.start);
    return GLR_OK;
}

static glr_status step(void *context, const glr_operand *child, glr_partial *next, bool *fits) {
    const Entity *entity =
        &((Checker *)context)->entities[child->type / MOST_NAMES % MOST_ENTITIES];
    size_t given = child->type % MOST_NAMES;
    if (child->type < OPEN_CALL) {
        *next = child->type == NO_NAME ? child->partial
                                       : child->partial * MOST_NAMES + child->type % MOST_NAMES;
        *fits = child->type != VALUE + NO_NAME;
    } else {
        *next = child->type + (child->partial != 0);
        *fits = child->partial == 0 ? given == entity->parameter_count
                                    : given < entity->parameter_count &&
                                          entity->parameters[given] == child->partial;
    }
    return GLR_OK;
}

static glr_status finish(void *context, glr_rule rule, glr_span span, glr_partial names,
                         const glr_result **results, size_t *count) {
    Checker *checker = context;
    const char *label = glr_rule_label(checker->tables, rule);
    bool is_infix = names / MOST_NAMES >= MOST_NAMES;
    bool opens = strcmp(label, "opening") == 0;
    Name name = (is_infix ? names / MOST_NAMES : names) % MOST_NAMES;
    Name given[] = {(is_infix ? names : names / MOST_NAMES) % MOST_NAMES,
                    names / MOST_NAMES / MOST_NAMES};
    name = strcmp(label, "integer") == 0 ? UNIVERSAL_INTEGER
           : strcmp(label, "real") == 0  ? UNIVERSAL_REAL
                                         : name;
    (void)span;
    *results = checker->results;
    *count = strcmp(label, "group") == 0 || strcmp(label, "continuation") == 0;
    checker->results[0] = (glr_result){names < OPEN_CALL ? VALUE + names : names, 0, 0};
    for (uint32_t id = *count ? MOST_ENTITIES : 1; id < checker->entity_count; id++) {
        const Entity *entity = &checker->entities[id];
        bool fits = names >= OPEN_CALL
                        ? id == names / MOST_NAMES % MOST_ENTITIES
                        : entity->name == name &&
                              entity->is_assignment == (strcmp(label, "assignment") == 0) &&
                              entity->parameters[0] == given[0] &&
                              (opens ||
                               (entity->parameters[1] == given[1] && entity->parameter_count <= 2));
        if (fits && opens) {
            checker->results[(*count)++] = (glr_result){OPEN_CALL + id * MOST_NAMES + 1, 0, 0};
        }
        for (Name type = 0; fits && !opens && type < checker->name_count; type++) {
            if (type == entity->result || checker->converts[entity->result][type]) {
                checker->results[(*count)++] =
                    (glr_result){VALUE + type, type != entity->result, id};
            }
        }
    }
    return GLR_OK;
}

static bool is_statement(void *context, glr_type type) {
    (void)context;
    return type == VALUE + NO_NAME;
}

static glr_status write_type(void *context, glr_type type, const glr_writer *writer) {
    const char *name = type / MOST_NAMES == 1 ? ((Checker *)context)->names[type - VALUE] : "";
    return writer->write(writer->context, name, strlen(name));
}

glr_status start_resolver(Checker *checker, const glr_tables *expressions) {
    glr_typing typing = {sizeof typing,           checker,      .token = type_token,
                         .accepts = is_statement, .step = step, .finish = finish};
    glr_resolver_options options = {sizeof options, .typing = &typing, .write_type = write_type};
    return glr_resolver_new(expressions, &options, &checker->resolver);
}

/* ---- Showing what was chosen ---- */

typedef struct Speller {
    const Checker *checker;
    const glr_forest *forest;
    FILE *out;
    const char *separator;
} Speller;

static glr_status open_call(void *context, glr_node node, glr_rule rule) {
    Speller *speller = context;
    glr_result result = glr_node_result(speller->forest, node);
    const Entity *entity = &speller->checker->entities[result.choice];
    glr_span span = glr_node_span(speller->forest, node);
    (void)rule;
    if (result.choice != 0) {
        fprintf(speller->out, result.cost ? "%s%s'(" : "%s", speller->separator,
                speller->checker->names[result.type - VALUE]);
        if (entity->line == 0) {
            fwrite(glr_forest_source(speller->forest)->text + span.start, 1, span.end - span.start,
                   speller->out);
        } else {
            fprintf(speller->out, "%s%s@%zu%s", speller->checker->names[entity->name],
                    entity->is_assignment ? ":=" : "", entity->line,
                    entity->parameter_count ? "(" : "");
        }
        speller->separator = "";
    }
    return GLR_OK;
}

static glr_status close_call(void *context, glr_node node, glr_rule rule) {
    Speller *speller = context;
    glr_result result = glr_node_result(speller->forest, node);
    (void)rule;
    fprintf(speller->out, "%s%s",
            speller->checker->entities[result.choice].parameter_count ? ")" : "",
            result.cost ? ")" : "");
    speller->separator = ", ";
    return GLR_OK;
}

static void note_candidates(Checker *checker, const glr_application *attempt) {
    for (size_t i = 0; i < attempt->count; i++) {
        glr_type type = attempt->operands[i];
        Name name =
            type < OPEN_CALL ? type : checker->entities[type / MOST_NAMES % MOST_ENTITIES].name;
        for (size_t id = 1; id < checker->entity_count; id++) {
            if (checker->entities[id].name == name && !checker->entities[id].is_assignment) {
                say(checker, GLR_NOTE, checker->entities[id].span, "a candidate");
            }
        }
    }
}

/* Only the cheapest readings are in the forest, so a second tree is a tie. */
glr_status resolve_statement(Checker *checker, glr_span span) {
    static char texts[2][LONGEST_TEXT];
    glr_forest *forest = NULL;
    glr_trees *trees = NULL;
    glr_status status =
        glr_resolve(checker->resolver, &checker->source, &span, checker->diagnostics, &forest);
    status = status == GLR_OK ? glr_trees_new(forest, glr_forest_root(forest), &trees) : status;
    size_t count = 0;
    for (bool has_more = true; status == GLR_OK && has_more && count < 2; count++) {
        Speller speller = {checker, forest, fmemopen(texts[count], LONGEST_TEXT - 1, "w"), ""};
        glr_visitor visitor = {sizeof visitor, &speller, open_call, NULL, close_call};
        status = speller.out ? glr_trees_visit(trees, &visitor) : GLR_NO_MEMORY;
        status = speller.out && fclose(speller.out) == 0 && status == GLR_OK
                     ? glr_trees_next(trees, &has_more)
                     : GLR_LIMIT;
    }
    bool is_swapped = strcmp(texts[0], texts[1]) > 0;
    if (status == GLR_OK && count == 2) {
        say(checker, GLR_ERROR, span, "ambiguous: %s or %s", texts[is_swapped], texts[!is_swapped]);
    } else if (status == GLR_OK) {
        printf("%zu: %s\n", checker->place.line, texts[0]);
    }
    glr_trees_free(trees);
    glr_forest_free(forest);
    checker->has_errors |= status != GLR_OK;
    const glr_clash *clash = glr_resolver_clash(checker->resolver);
    if (clash && clash->attempt_count > 0) {
        note_candidates(checker, clash->attempts[0]);
    }
    return clash ? GLR_OK : status;
}
