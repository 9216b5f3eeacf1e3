/* Parsing tokens that the caller's own lexer supplies, one at a time. */
#include "engine/parser/driver.h"
#include "engine/parser/lr_step.h"
#include "engine/recovery/expected.h"
#include "engine/recovery/syntax_error.h"

typedef struct Start {
    glr_parser *parser;
    glr_goal goal;
    const glr_source *source;
    glr_diagnostics *diagnostics;
} Start;

/* Actions run as early as they can, so that the caller's lexer sees what they did. The next value
 * gets its room now, so that the parser can take it without fail. */
static void await_token(glr_parser *parser) {
    if (parser->goal == GLR_GOAL_VALUE) {
        parser->pushed = NO_VALUE;
        driver_reduce_early(parser);
        values_reserve_loose(&parser->values);
    }
}

static void start_parse(void *context) {
    const Start *start = (const Start *)context;
    parser_begin(start->parser, start->goal, start->source, start->diagnostics);
    await_token(start->parser);
}

glr_status glr_parser_start(glr_parser *parser, glr_goal goal, const glr_source *source,
                            glr_diagnostics *diagnostics) {
    if (goal > GLR_GOAL_VALUE ||
        (goal == GLR_GOAL_VALUE && !values_are_configured(&parser->values))) {
        return GLR_BAD_ARGUMENT;
    }
    Start start = {parser, goal, source, diagnostics};
    return parser_run(parser, start_parse, &start);
}

typedef struct Push {
    glr_parser *parser;
    Token token;
    const void *value;
    glr_forest **forest;
    void *result;
    bool is_refused;
} Push;

/* An action cannot be taken back, so with actions a token is tried before it is fed. */
static void push_token(void *context) {
    Push *push = (Push *)context;
    glr_parser *parser = push->parser;
    Values *values = &parser->values;
    bool evaluates = parser->goal == GLR_GOAL_VALUE;
    if (evaluates && push->value) {
        parser->pushed =
            values_add_loose(values, push->token.symbol, token_span(push->token), push->value);
    }
    if (lr_step_applies(parser)) {
        lr_step_prepare(parser, push->token.symbol);
    }
    parser->frontier.gap = driver_gap_before(parser, push->token.start);
    if (evaluates && !driver_can_take(parser, push->token.symbol)) {
        push->is_refused = true;
        report_refused(parser, push->token);
        values->loose.count -= parser->pushed != NO_VALUE;
        parser->pushed = NO_VALUE;
    } else if (!driver_feed_one(parser, push->token)) {
        push->is_refused = true;
        report_refused(parser, push->token);
        heap_check(parser->heap, evaluates ? GLR_REJECTED : GLR_OK);
    } else if (parser->root != NO_NODE) {
        parser_deliver(parser, push->forest, push->result);
    } else {
        await_token(parser);
    }
}

static glr_status run_push(Push push) {
    glr_status status = parser_run(push.parser, push_token, &push);
    return status == GLR_OK && push.is_refused ? GLR_REJECTED : status;
}

static inline bool is_within_limits(const glr_parser *parser, glr_span span) {
    return span.start <= span.end && span.end <= LONGEST_INPUT &&
           (!parser->source.text || span.end <= parser->source.length) &&
           parser->counters.tokens < LONGEST_INPUT / 2;
}

NEVER_INLINE glr_status push_slowly(glr_parser *parser, const glr_token *token, const void *value) {
    const glr_tables *tables = parser->tables;
    if (!parser->is_active || token->symbol >= tables->symbols.count) {
        return GLR_BAD_ARGUMENT;
    }
    SymbolId symbol = glr_symbol_is_token(tables, token->symbol)
                          ? token->symbol
                          : tables->symbols.items[token->symbol].partner;
    if (symbol == GLR_NO_SYMBOL || symbol == END_SYMBOL || !is_within_limits(parser, token->span)) {
        return GLR_BAD_ARGUMENT;
    }
    Token pushed = token_of_kind(symbol, (Offset)token->span.start, (Offset)token->span.end);
    return run_push((Push){.parser = parser, .token = pushed, .value = value});
}

static void finish_step(void *parser) {
    lr_step_finish((glr_parser *)parser);
}

glr_status glr_parser_push(glr_parser *parser, const glr_token *token, const void *value) {
    /* The caller has just stored the fields, and one wide load would wait for those stores. */
    const volatile glr_token *fields = token;
    SymbolId symbol = fields->symbol;
    glr_span span = {fields->span.start, fields->span.end};
    if (LIKELY(lr_step_applies(parser) && !parser->is_busy &&
               symbol < parser->tables->symbols.count &&
               tables_symbol_is(parser->tables, symbol, SYMBOL_TOKEN) &&
               is_within_limits(parser, span))) {
        Token pushed = {symbol, symbol, (Offset)span.start, (Offset)span.end};
        glr_status status;
        parser->is_busy = true;
        bool is_taken = lr_step(parser, pushed, value, &status);
        parser->is_busy = false;
        if (LIKELY(is_taken && status == GLR_OK)) {
            return LIKELY(parser->unfinished_row == NO_ROW)
                       ? GLR_OK
                       : parser_run(parser, finish_step, parser);
        }
        if (is_taken) {
            return parser_settle(parser, status);
        }
    }
    return push_slowly(parser, token, value);
}

glr_status glr_parser_finish(glr_parser *parser, glr_forest **forest, void *value) {
    if (!parser->is_active) {
        return GLR_BAD_ARGUMENT;
    }
    Token end = token_of_kind(END_SYMBOL, parser->end, parser->end);
    return run_push((Push){.parser = parser, .token = end, .forest = forest, .result = value});
}

static void list_expected(void *context) {
    find_expected((glr_parser *)context);
}

glr_status glr_parser_expected(glr_parser *parser, const glr_symbol **tokens, size_t *count) {
    if (parser->stack.vertices.count == 0 || parser->root != NO_NODE || parser->steps_are_stale ||
        parser->generation != parser->tables->growth.generation) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = parser_run(parser, list_expected, parser);
    if (status == GLR_OK) {
        *tokens = parser->expected.items;
        *count = parser->expected.count;
    }
    return status;
}
