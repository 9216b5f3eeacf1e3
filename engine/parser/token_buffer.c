#include "engine/parser/token_buffer.h"

#include "engine/parser/driver.h"

/* Between reports of progress. A token costs far more while the stack is split. */
enum {
    TOKENS_ON_ONE_STACK = 256,
    TOKENS_ON_SEVERAL = 4
};

/* Adds a batch to the tokens in hand. */
static void read_more(Intake *intake) {
    Scanner *scanner = &intake->parser->scanner;
    Heap *heap = intake->parser->reporter.heap;
    if (intake->next == intake->last) {
        scanner_fill(scanner);
        intake->next = scanner->batch.items;
        intake->last = intake->next + scanner->batch.count;
        return;
    }
    uint32_t count = (uint32_t)(intake->last - intake->next);
    array_reserve(heap, &intake->joined, count);
    memmove(intake->joined.items, intake->next, count * sizeof(Token));
    intake->joined.count = count;
    scanner_fill(scanner);
    array_append(heap, &intake->joined, scanner->batch.items, scanner->batch.count + 1);
    intake->next = intake->joined.items;
    intake->last = &array_last(&intake->joined);
}

Token intake_peek(Intake *intake, uint32_t distance) {
    while (intake->next == intake->last || distance >= intake->last - intake->next) {
        read_more(intake);
    }
    return intake->next[distance];
}

void intake_drop(Intake *intake) {
    if (intake->next + 1 == intake->last) {
        intake_report_progress(intake);
    }
    intake->next++;
}

void intake_report_progress(const Intake *intake) {
    glr_parser *parser = intake->parser;
    if (parser->options.progress) {
        heap_check(parser->heap,
                   parser->options.progress(parser->options.progress_context, intake->next->start));
    }
}

static bool is_steered(const glr_parser *parser) {
    return parser->goal == GLR_GOAL_VALUE && parser->values.actions.steer;
}

static void steer(glr_parser *parser, Token *token) {
    const glr_actions *actions = &parser->values.actions;
    uint32_t count;
    const SymbolId *readings = matcher_readings(&parser->scanner.matcher, token, &count);
    if (count == 0 || readings[0] == END_SYMBOL) {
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
}

/* There must be a token in hand. */
static bool feed_one(Intake *intake) {
    glr_parser *parser = intake->parser;
    Token *token = intake->next;
    if (is_steered(parser)) {
        driver_reduce_early(parser);
        if (token->end > intake->steered_end) {
            intake->steered_end = token->end;
            steer(parser, token);
        }
    }
    bool is_taken = driver_feed_one(parser, *token);
    intake->next += is_taken;
    return is_taken;
}

bool intake_feed_next(Intake *intake) {
    intake_peek(intake, 0);
    return feed_one(intake);
}

/* Returns whether no token before `stop` was refused. */
static bool feed_until(Intake *intake, Token *stop) {
    glr_parser *parser = intake->parser;
    if (is_steered(parser)) {
        while (intake->next < stop && feed_one(intake)) {
        }
    } else {
        Token hidden = *stop;
        *stop = token_of_kind(KIND_EXHAUSTED, hidden.start, hidden.start);
        intake->next = driver_feed(parser, intake->next, stop);
        *stop = hidden;
    }
    return intake->next == stop || parser->root != NO_NODE;
}

bool intake_feed(Intake *intake) {
    glr_parser *parser = intake->parser;
    while (parser->root == NO_NODE) {
        intake_peek(intake, 0);
        intake_report_progress(intake);
        ptrdiff_t slice = stack_is_single(&parser->stack) ? TOKENS_ON_ONE_STACK : TOKENS_ON_SEVERAL;
        bool is_sliced = parser->options.progress && slice < intake->last - intake->next;
        if (!feed_until(intake, is_sliced ? intake->next + slice : intake->last)) {
            return false;
        }
    }
    return true;
}
