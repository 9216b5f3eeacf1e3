#include "engine/parser/feed.h"

#include "engine/parser/driver.h"
#include "engine/parser/lr_step.h"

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

ALWAYS_INLINE Token ask_steering(glr_parser *parser, const glr_actions *actions, Token token,
                                 SymbolId reading) {
    glr_token seen = {reading, token_span(token)};
    glr_status status = actions->steer(actions->context, parser->source.text, &seen);
    if (LIKELY(status == GLR_OK && seen.symbol == reading)) {
        return token;
    }
    heap_check(parser->heap, status);
    if (seen.symbol == END_SYMBOL || !glr_symbol_is_token(parser->tables, seen.symbol)) {
        heap_fail(parser->heap, GLR_BAD_ARGUMENT);
    }
    return token_of_kind(seen.symbol, token.start, token.end);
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
    parser->tokens.steered = *token = ask_steering(parser, actions, *token, readings[0]);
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

/* Steers and steps over as many buffered tokens as need nothing more, and returns their number. */
static uint32_t step_steered(glr_parser *parser, const Token *first, uint32_t count) {
    const glr_actions *actions = &parser->values.actions;
    uint32_t taken = 0;
    driver_reduce_early(parser);
    for (; taken < count && lr_step_applies(parser); taken++) {
        Token token = first[taken];
        if (token.symbol == UNUSUAL_TOKEN || token.symbol == END_SYMBOL ||
            token.start == token.end || token.start == parser->tokens.steered.start) {
            break;
        }
        token = ask_steering(parser, actions, token, token.symbol);
        glr_status status = GLR_OK;
        if (!lr_step(parser, token, NULL, &status)) {
            parser->tokens.steered = token;
            lr_step_prepare(parser, token.symbol);
            break;
        }
        if (!LIKELY(status == GLR_OK)) {
            heap_fail(parser->heap, status);
        }
        if (!LIKELY(parser->unfinished_row == NO_ROW)) {
            lr_step_finish(parser);
        }
    }
    source_pass(&parser->tokens, taken);
    return taken;
}

static bool feed_steered(glr_parser *parser, const Token *first, uint32_t count) {
    return step_steered(parser, first, count) == count || feed_next(parser);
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
        bool is_taken = count == 0           ? feed_next(parser)
                        : is_steered(parser) ? feed_steered(parser, first, count)
                                             : feed_buffered(parser, first, count);
        if (!is_taken) {
            return false;
        }
    }
    return true;
}
