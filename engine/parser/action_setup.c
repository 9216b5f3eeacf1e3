/* Attaching actions to a parser. */
#include "engine/base/options.h"
#include "engine/parser/parser.h"

typedef struct Configuration {
    Values *values;
    glr_actions actions;
} Configuration;

static void configure(void *context) {
    Configuration *configuration = (Configuration *)context;
    values_configure(configuration->values, configuration->actions);
}

glr_status glr_parser_set_actions(glr_parser *parser, const glr_actions *actions) {
    Configuration configuration = {.values = &parser->values};
    if (parser->is_active || !actions ||
        !options_read(&configuration.actions, sizeof configuration.actions, actions)) {
        return GLR_BAD_ARGUMENT;
    }
    parser->steps_are_stale = true;
    return heap_run(parser->heap, configure, &configuration);
}

typedef struct Attachment {
    Heap *heap;
    ActionList *list;
    uint32_t index;
    glr_action action;
} Attachment;

static void store_action(void *context) {
    const Attachment *attachment = (const Attachment *)context;
    array_fill_to(attachment->heap, attachment->list, (size_t)attachment->index + 1);
    attachment->list->items[attachment->index] = attachment->action;
}

static glr_status attach(glr_parser *parser, ActionList *list, uint32_t index, glr_action action) {
    if (parser->is_active || !values_are_configured(&parser->values)) {
        return GLR_BAD_ARGUMENT;
    }
    parser->steps_are_stale = true;
    Attachment attachment = {parser->heap, list, index, action};
    return heap_run(parser->heap, store_action, &attachment);
}

/* The instances of a rule with parameters share its number, and so its actions. */
static glr_status attach_to_rule(glr_parser *parser, ActionList *list, glr_rule rule,
                                 glr_action action) {
    const glr_tables *tables = parser->tables;
    if (rule == ACCEPT_RULE || rule >= tables->rules.count) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = attach(parser, list, rule, action);
    for (RuleId other = 0; other < tables->rules.count && status == GLR_OK &&
                           (tables->rules.items[rule].flags & RULE_INSTANCE);
         other++) {
        status = tables->rules.items[other].number == tables->rules.items[rule].number
                     ? attach(parser, list, other, action)
                     : GLR_OK;
    }
    return status;
}

glr_status glr_parser_on_rule(glr_parser *parser, glr_rule rule, glr_action action) {
    return attach_to_rule(parser, &parser->values.rule_actions, rule, action);
}

glr_status glr_parser_on_merge(glr_parser *parser, glr_rule rule, glr_action action) {
    parser->values.has_merges |= action != NULL;
    return attach_to_rule(parser, &parser->values.merge_actions, rule, action);
}

glr_status glr_parser_on_token(glr_parser *parser, glr_symbol token, glr_action action) {
    return glr_symbol_is_token(parser->tables, token)
               ? attach(parser, &parser->values.token_actions, token, action)
               : GLR_BAD_ARGUMENT;
}
