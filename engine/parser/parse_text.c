/* Parsing a whole text, with the tables' own lexer. */
#include "engine/parser/feed.h"
#include "engine/recovery/recovery.h"
#include "engine/recovery/syntax_error.h"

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

static void parse_text(void *context) {
    TextParse *parse = context;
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
    if (!feed_all(parser)) {
        if (!(parser->options.flags & GLR_RECOVER)) {
            reject(parser, source_peek(&parser->tokens).token);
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
