#include "engine/parser/feed.h"

#include "engine/parser/driver.h"

/* Between reports of progress. A token costs far more while the stack is split. */
enum {
    TOKENS_ON_ONE_STACK = 256,
    TOKENS_ON_SEVERAL = 4
};

void feed_report_progress(glr_parser *parser, Offset offset) {
    if (parser->options.progress) {
        heap_check(parser->heap,
                   parser->options.progress(parser->options.progress_context, offset));
    }
}

static bool is_steered(const glr_parser *parser) {
    return parser->goal == GLR_GOAL_VALUE && parser->values.actions.steer;
}

/* Actions see each token once, however often it is refused. */
static void steer(glr_parser *parser, Token *token) {
    const glr_actions *actions = &parser->values.actions;
    uint32_t count;
    const SymbolId *readings = matcher_readings(&parser->tokens.matcher, token, &count);
    if (count == 0 || token->start == token->end || readings[0] == END_SYMBOL ||
        token->start == parser->tokens.steered.start) {
        return;
    }
    glr_token seen = {readings[0], token_span(*token)};
    heap_check(parser->heap, actions->steer(actions->context, parser->source.text, &seen));
    if (seen.symbol == END_SYMBOL || !glr_symbol_is_token(parser->tables, seen.symbol)) {
        heap_fail(parser->heap, GLR_BAD_ARGUMENT);
    }
    if (seen.symbol != readings[0]) {
        *token = token_of_kind(seen.symbol, token->start, token->end);
    }
    parser->tokens.steered = *token;
}

/* `taken` is set to the token if it is not refused. */
static bool feed_one(glr_parser *parser, Token *taken) {
    Lookahead next = driver_peek(parser);
    bool is_detour = parser->tokens.has_asked;
    if (is_steered(parser)) {
        driver_reduce_early(parser);
        steer(parser, &next.token);
    }
    if (!driver_feed_one(parser, next.token)) {
        return false;
    }
    driver_pass(parser, next, true, is_detour);
    *taken = next.token;
    return true;
}

bool feed_next(glr_parser *parser) {
    Token taken;
    return feed_one(parser, &taken);
}

/* Feeds so many buffered tokens, and returns whether none was refused. */
static bool feed_buffered(glr_parser *parser, Token *first, uint32_t count) {
    Token hidden = first[count];
    first[count] = token_of_kind(KIND_EXHAUSTED, hidden.start, hidden.start);
    uint32_t taken = (uint32_t)(driver_feed(parser, first, first + count) - first);
    first[count] = hidden;
    source_pass(&parser->tokens, taken);
    return taken == count || parser->root != NO_NODE;
}

static bool feed_singly(glr_parser *parser, uint32_t count) {
    while (count > 0 && parser->root == NO_NODE && feed_next(parser)) {
        count--;
    }
    return count == 0 || parser->root != NO_NODE;
}

static uint32_t sliced(const glr_parser *parser, uint32_t count) {
    uint32_t slice = stack_is_single(&parser->stack) ? TOKENS_ON_ONE_STACK : TOKENS_ON_SEVERAL;
    return parser->options.progress && slice < count ? slice : count;
}

/* A refused token may yet get another supplied before it. But then no action may have run on it. */
static bool may_read_ahead(const glr_parser *parser) {
    bool has_supplies = parser->tables->lexer.supplies.count > 0;
    return !is_steered(parser) && !parser->tokens.scanner.scan &&
           !(has_supplies && (parser->goal == GLR_GOAL_VALUE || parser->options.trace));
}

/* Takes turns between a token for which the parser may be asked, and a batch of others. */
static bool feed_in_context(glr_parser *parser) {
    TokenSource *tokens = &parser->tokens;
    bool reads_ahead = may_read_ahead(parser);
    for (uint32_t turn = 0; parser->root == NO_NODE; turn++) {
        Token taken;
        if (reads_ahead || turn % TOKENS_ON_SEVERAL == 0) {
            feed_report_progress(parser, tokens->at.position);
        }
        if (!feed_one(parser, &taken)) {
            return false;
        }
        if (reads_ahead && parser->root == NO_NODE &&
            !source_may_precede_immediate(tokens, taken)) {
            uint32_t count;
            Token *first = source_buffered(tokens, &count);
            if (count > 0 && !feed_buffered(parser, first, sliced(parser, count)) &&
                parser->tables->lexer.supplies.count == 0) {
                return false;
            }
        }
    }
    return true;
}

bool feed_all(glr_parser *parser) {
    if (parser->tokens.asks_parser) {
        return feed_in_context(parser);
    }
    while (parser->root == NO_NODE) {
        uint32_t count;
        Token *first = source_buffered(&parser->tokens, &count);
        feed_report_progress(parser, count > 0 ? first->start : parser->tokens.at.position);
        count = sliced(parser, count);
        bool is_taken = count == 0 || is_steered(parser) ? feed_singly(parser, count + (count == 0))
                                                         : feed_buffered(parser, first, count);
        if (!is_taken) {
            return false;
        }
    }
    return true;
}
