/* Parsing a whole text, with the tables' own lexer. */
#include "engine/parser/driver.h"
#include "engine/parser/feed.h"
#include "engine/recovery/recovery.h"
#include "engine/recovery/syntax_error.h"
#include "engine/text/encoding.h"

typedef struct TextParse {
    glr_parser *parser;
    glr_goal goal;
    const glr_source *source;
    glr_diagnostics *diagnostics;
    glr_forest **forest;
    void *value;
    bool is_repaired;
} TextParse;

static _Noreturn void reject(glr_parser *parser, Token token) {
    SyntaxErrors errors = {.parser = parser};
    if (syntax_error_report(&errors, parser->reporter.heap, token)) {
        syntax_error_add_hints(&errors, token);
    }
    heap_fail(parser->heap, GLR_REJECTED);
}

static void begin_text(const TextParse *parse) {
    glr_parser *parser = parse->parser;
    glr_source source = *parse->source;
    source.text = source.text ? source.text : "";
    parser_begin(parser, parse->goal, &source, parse->diagnostics);
    if (source.length > LONGEST_INPUT) {
        report(&parser->reporter, GLR_ERROR, "input-size", NO_SPAN,
               "the input is too long; it must be under 4 GiB");
        heap_fail(parser->heap, GLR_LIMIT);
    }
    source_start(&parser->tokens, source.text, (Offset)source.length);
}

static void parse_text(void *context) {
    TextParse *parse = (TextParse *)context;
    glr_parser *parser = parse->parser;
    begin_text(parse);
    parser->has_error_rules = parser->tables->error_token != END_SYMBOL &&
                              (parser->options.flags & (GLR_RECOVER | GLR_ERROR_RULES));
    parser->takes_steps &= !parser->has_error_rules; /* a step cannot go on after YYERROR */
    if (!feed_all(parser)) {
        if (!(parser->options.flags & GLR_RECOVER) && !parser->has_error_rules) {
            reject(parser, driver_peek(parser).token);
        }
        recover(parser);
        parse->is_repaired = true;
    }
    parser_deliver(parser, parse->forest, parse->value);
}

static glr_status run_text_parse(TextParse parse) {
    if (!parse.source || (!parse.source->text && parse.source->length > 0)) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = parser_run(parse.parser, parse_text, &parse);
    return status == GLR_OK && parse.is_repaired ? GLR_REPAIRED : status;
}

glr_status glr_parse(glr_parser *parser, const glr_source *source, glr_diagnostics *diagnostics,
                     glr_forest **forest) {
    glr_goal goal = forest ? GLR_GOAL_FOREST : GLR_GOAL_CHECK;
    return run_text_parse((TextParse){parser, goal, source, diagnostics, forest, NULL, false});
}

glr_status glr_evaluate(glr_parser *parser, const glr_source *source, glr_diagnostics *diagnostics,
                        void *value) {
    if (!values_are_configured(&parser->values)) {
        return GLR_BAD_ARGUMENT;
    }
    return run_text_parse(
        (TextParse){parser, GLR_GOAL_VALUE, source, diagnostics, NULL, value, false});
}

/* ---- The lexer alone ---- */

typedef struct Lexing {
    TextParse parse;
    glr_status (*visit)(void *context, const glr_token *token);
    void *context;
    Offset shown_end;
} Lexing;

static void show(Lexing *lexing, SymbolId symbol, Token token) {
    heap_check(lexing->parse.parser->heap,
               lexing->visit(lexing->context, TEMPORARY(glr_token, symbol, token_span(token))));
    lexing->shown_end = token.end;
}

/* A gap is read once more for each token that the layout puts in it. */
static void show_skips_before(Lexing *lexing, Token token) {
    const TokenSource *tokens = &lexing->parse.parser->tokens;
    for (uint32_t i = 0; i < tokens->skips.count && tokens->skips.items[i].end <= token.start;
         i++) {
        if (tokens->skips.items[i].start >= lexing->shown_end) {
            show(lexing, GLR_NO_SYMBOL, tokens->skips.items[i]);
        }
    }
}

static void lex_text(void *context) {
    Lexing *lexing = (Lexing *)context;
    glr_parser *parser = lexing->parse.parser;
    TokenSource *tokens = &parser->tokens;
    begin_text(&lexing->parse);
    heap_check(parser->heap, encoding_check(&parser->reporter, (glr_span){0, parser->source.length})
                                 ? GLR_OK
                                 : GLR_REJECTED);
    tokens->keeps_skips = true;
    for (bool parses = tokens->asks_parser;;) {
        Lookahead next = parses ? driver_peek(parser) : source_read(tokens, tokens->at, NULL);
        show_skips_before(lexing, next.token);
        if (is_end_of_text(next.token)) {
            break;
        }
        uint32_t count;
        const SymbolId *readings = matcher_readings(&tokens->matcher, &next.token, &count);
        if (count > 0) {
            show(lexing, readings[0], next.token);
        } else {
            report_unlexed(parser, next.token);
        }
        parses = parses && driver_feed_one(parser, next.token);
        tokens->at = next.after;
    }
    heap_check(parser->heap, parser->reporter.error_count > 0 ? GLR_REJECTED : GLR_OK);
    parser_deliver(parser, NULL, NULL);
}

glr_status glr_lex(glr_parser *parser, const glr_source *source, glr_diagnostics *diagnostics,
                   glr_status (*visit)(void *context, const glr_token *token), void *context) {
    if (!source || (!source->text && source->length > 0) || !visit) {
        return GLR_BAD_ARGUMENT;
    }
    Lexing lexing = {
        {parser, GLR_GOAL_CHECK, source, diagnostics, NULL, NULL, false}, visit, context, 0};
    return parser_run(parser, lex_text, &lexing);
}
