#include "engine/recovery/error_rules.h"

#include "engine/parser/driver.h"
#include "engine/parser/feed.h"
#include "engine/parser/lr_loop.h"

enum {
    QUIET_TOKENS = 3,
    SPARE_RETRIES = 2
};

static ReductionId reduction_on(glr_parser *parser, SymbolId token, bool if_immediate) {
    StateId state = array_last(&parser->stack.vertices).state;
    if (if_immediate && !parser->tables->defaults.items[state].is_immediate) {
        return ACCEPT_RULE;
    }
    Choices choices = steps_choices(&parser->steps, state, token);
    if (choices.shift != NO_STATE) {
        return ACCEPT_RULE;
    }
    return choices.count > 0 ? choices.reductions[0] : tables_default(parser->tables, state, token);
}

/* The reductions that Yacc performs before it finds the error, or before it looks at the token. */
static void reduce_as_yacc(Recovery *recovery, bool if_immediate) {
    glr_parser *parser = recovery->parser;
    Token token = recovery_next_token(recovery);
    size_t highest = (size_t)parser->stack.vertices.count + parser->tables->states.count;
    while (!parser->has_raised_error && stack_is_single(&parser->stack) &&
           parser->stack.vertices.count < highest) {
        ReductionId reduction = reduction_on(parser, token.symbol, if_immediate);
        if (reduction == ACCEPT_RULE || !lr_loop_reduce(parser, reduction, token)) {
            break;
        }
    }
}

static void record_popped(Recovery *recovery, VertexId first) {
    glr_parser *parser = recovery->parser;
    RepairList *repairs = &parser->tapes.repairs;
    if (parser->goal != GLR_GOAL_FOREST || first == parser->stack.vertices.count) {
        return;
    }
    Offset end = recovery->edited_end > parser->end ? recovery->edited_end : parser->end;
    glr_span span = {end, end};
    size_t from = end;
    for (VertexId id = parser->stack.vertices.count; id-- > first;) {
        const Node *node = tapes_node(&parser->tapes, parser->stack.vertices.items[id].node);
        from = node->start;
        span.start = node->start < node_end(node) ? node->start : span.start;
    }
    while (repairs->count > 0 && array_last(repairs).span.end >= from) {
        glr_repair within = array_pop(repairs);
        bool widens = within.kind == GLR_DELETED && within.span.start < span.start;
        span.start = widens ? within.span.start : span.start;
    }
    if (span.start < span.end) {
        recovery_record(recovery, (glr_repair){GLR_DELETED, GLR_NO_SYMBOL, span});
    }
}

/* Levels go on counting the tokens that were shifted, popped or not. */
static void shift_error(Recovery *recovery, VertexId top) {
    glr_parser *parser = recovery->parser;
    Stack *stack = &parser->stack;
    Level level = stack->vertices.items[top].level;
    Level popped = array_last(&stack->vertices).level - level;
    record_popped(recovery, top + 1);
    driver_pop_to(parser, top);
    parser->has_raised_error = false;
    parser->recovery = (glr_recovery){QUIET_TOKENS, false};
    recovery_insert(recovery, parser->tables->error_token);
    for (Vertex *vertex = &array_last(&stack->vertices); vertex->level > level; vertex--) {
        vertex->level += popped;
    }
}

/* An action that says yyerrok and leaves the token would keep Yacc there for ever. */
static bool is_stuck(Recovery *recovery) {
    const glr_parser *parser = recovery->parser;
    if (recovery->retries == 0 || !are_same_checkpoint(recovery->last_error, parser->tokens.at)) {
        recovery->last_error = parser->tokens.at;
        recovery->retries = parser->stack.vertices.count + SPARE_RETRIES;
    }
    return --recovery->retries == 0;
}

bool error_rules_apply(Recovery *recovery) {
    glr_parser *parser = recovery->parser;
    bool was_quiet = parser->recovery.quiet_tokens > 0;
    driver_keep_one_stack(parser);
    reduce_as_yacc(recovery, false);
    Token token = recovery_next_token(recovery);
    if (was_quiet && parser->recovery.quiet_tokens == 0 && !parser->has_raised_error) {
        recovery_report(recovery, token);
    }
    VertexId height = parser->stack.vertices.count;
    while (height > 0 &&
           tables_error_target(parser->tables, parser->stack.vertices.items[height - 1].state) ==
               NO_STATE) {
        height--;
    }
    bool deletes = is_stuck(recovery) ||
                   (parser->recovery.quiet_tokens == QUIET_TOKENS && !parser->has_raised_error);
    if (height == 0 || (deletes && is_end_of_text(token))) {
        return false;
    }
    if (deletes) {
        recovery_delete_next(recovery);
    }
    shift_error(recovery, height - 1);
    reduce_as_yacc(recovery, true);
    if (parser->recovery.drops_lookahead && !deletes && !is_end_of_text(token)) {
        recovery_delete_next(recovery);
    }
    return true;
}

bool error_rules_resume(Recovery *recovery) {
    glr_parser *parser = recovery->parser;
    while (parser->recovery.quiet_tokens > 0 && parser->root == NO_NODE) {
        if (!feed_next(parser)) {
            return false;
        }
        parser->recovery.quiet_tokens -= parser->recovery.quiet_tokens > 0;
    }
    return feed_all(parser);
}
