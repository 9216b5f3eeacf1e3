/* Parsing a whole text, with the tables' own lexer. */
#include "engine/parser/driver.h"
#include "engine/parser/syntax_error.h"

typedef struct TextParse {
    glr_parser *parser;
    glr_goal goal;
    const glr_source *source;
    glr_diagnostics *diagnostics;
    glr_forest **forest;
    void *value;
} TextParse;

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

/* As driver_feed, but actions get to see each token before the parser does. */
static Token *feed_steered(glr_parser *parser, Token *token, const Token *last) {
    for (; token < last; token++) {
        driver_reduce_early(parser);
        steer(parser, token);
        if (!driver_feed_one(parser, *token) || parser->root != NO_NODE) {
            break;
        }
    }
    return token;
}

static void parse_text(void *context) {
    const TextParse *parse = context;
    glr_parser *parser = parse->parser;
    Scanner *scanner = &parser->scanner;
    glr_source source = *parse->source;
    source.text = source.text ? source.text : "";
    parser_begin(parser, parse->goal, &source, parse->diagnostics);
    if (source.length > LONGEST_INPUT) {
        report(&parser->reporter, GLR_ERROR, "input-size", NO_SPAN,
               "the input is too long; it must be under 4 GiB");
        heap_fail(parser->heap, GLR_LIMIT);
    }
    scanner_start(scanner, source.text, (Offset)source.length);
    bool is_steered = parse->goal == GLR_GOAL_VALUE && parser->values.actions.steer;
    while (parser->root == NO_NODE) {
        scanner_fill(scanner);
        Token *first = scanner->batch.items;
        const Token *last = first + scanner->batch.count;
        Token *stop =
            is_steered ? feed_steered(parser, first, last) : driver_feed(parser, first, last);
        if (stop != last && parser->root == NO_NODE) {
            report_refused(parser, *stop);
            heap_fail(parser->heap, GLR_REJECTED);
        }
    }
    parser_deliver(parser, parse->forest, parse->value);
}

static glr_status run_text_parse(TextParse parse) {
    if (!parse.source || (!parse.source->text && parse.source->length > 0)) {
        return GLR_BAD_ARGUMENT;
    }
    return parser_run(parse.parser, parse_text, &parse);
}

glr_status glr_parse(glr_parser *parser, const glr_source *source, glr_diagnostics *diagnostics,
                     glr_forest **forest) {
    glr_goal goal = forest ? GLR_GOAL_FOREST : GLR_GOAL_CHECK;
    return run_text_parse((TextParse){parser, goal, source, diagnostics, forest, NULL});
}

glr_status glr_evaluate(glr_parser *parser, const glr_source *source, glr_diagnostics *diagnostics,
                        void *value) {
    if (!values_are_configured(&parser->values)) {
        return GLR_BAD_ARGUMENT;
    }
    return run_text_parse((TextParse){parser, GLR_GOAL_VALUE, source, diagnostics, NULL, value});
}
