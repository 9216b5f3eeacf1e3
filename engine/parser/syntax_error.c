#include "engine/parser/syntax_error.h"

#include "engine/parser/driver.h"
#include "engine/text/encoding.h"
#include "engine/text/utf8.h"

enum {
    MOST_LISTED = 12,
    MOST_QUOTED_BYTES = 32
};

void find_expected(glr_parser *parser) {
    const glr_tables *tables = parser->tables;
    parser->expected.count = 0;
    for (SymbolId symbol = 0; symbol < tables->symbols.count; symbol++) {
        uint32_t flags = tables->symbols.items[symbol].flags;
        if ((flags & SYMBOL_TOKEN) && !(flags & (SYMBOL_STAND_IN | SYMBOL_UNLISTED)) &&
            driver_can_take(parser, symbol)) {
            array_push(parser->heap, &parser->expected, symbol);
        }
    }
}

static const char *token_name(const glr_tables *tables, SymbolId symbol) {
    if (tables_symbol_is(tables, symbol, SYMBOL_STAND_IN)) {
        symbol = tables->symbols.items[symbol].partner;
    }
    return symbol == END_SYMBOL ? "end of input" : glr_symbol_name(tables, symbol);
}

static void add_expected(Text *text, const glr_parser *parser) {
    uint32_t count = parser->expected.count;
    uint32_t listed = count <= MOST_LISTED ? count : MOST_LISTED - 1;
    /* The end of input is first by number, and reads better last. */
    uint32_t first = count > 0 && parser->expected.items[0] == END_SYMBOL;
    for (uint32_t i = 0; i < listed; i++) {
        const char *separator = i + 1 == count ? " or " : ", ";
        text_add(text, i == 0 ? "; expected " : separator);
        text_add(text, token_name(parser->tables, parser->expected.items[(first + i) % count]));
    }
    if (listed < count) {
        text_format(text, " or one of %u more", count - listed);
    }
}

static void add_quoted_start(Text *text, const glr_source *source, Token token) {
    const char *bytes = source->text + token.start;
    size_t length = token.end - token.start;
    bool is_cut = length > MOST_QUOTED_BYTES;
    text_add_quoted(text, bytes, is_cut ? utf8_valid_length(bytes, MOST_QUOTED_BYTES) : length);
    text_add(text, is_cut ? "..." : "");
}

static void add_found(Text *text, const glr_parser *parser, Token token) {
    const glr_tables *tables = parser->tables;
    uint32_t count;
    const SymbolId *readings = matcher_readings(&parser->scanner.matcher, &token, &count);
    if (count == 0) {
        text_add(text, parser->scanner.names ? "no symbol is called " : "no token matches ");
        add_quoted_start(text, &parser->source, token);
        return;
    }
    text_format(text, "unexpected %s", token_name(tables, readings[0]));
    if (parser->source.text && !parser->scanner.names && token.start < token.end &&
        !glr_symbol_literal(tables, readings[0])) {
        text_add(text, " ");
        add_quoted_start(text, &parser->source, token);
    }
}

/* A pattern stops at a byte that is not UTF-8, so one later in the line may be the real cause. */
static bool has_good_encoding(glr_parser *parser, Token token) {
    const glr_source *source = &parser->source;
    size_t end = token.end;
    while (end < source->length && source->text[end] != '\n') {
        end++;
    }
    return encoding_check(&parser->reporter, (glr_span){token.start, end});
}

static bool is_grammatical(glr_parser *parser, Token token) {
    uint32_t count;
    const SymbolId *readings = matcher_readings(&parser->scanner.matcher, &token, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (driver_can_take(parser, readings[i])) {
            return true;
        }
    }
    return false;
}

static void note_token_without_lexeme(glr_parser *parser) {
    const glr_tables *tables = parser->tables;
    for (uint32_t i = 0; i < parser->expected.count && !tables->growth.match_word; i++) {
        SymbolId token = parser->expected.items[i];
        bool has_lexeme = token == END_SYMBOL;
        for (LexemeId id = 0; id < tables->lexer.lexemes.count && !has_lexeme; id++) {
            has_lexeme = tables->lexer.lexemes.items[id].symbol == token;
        }
        if (!has_lexeme) {
            report(&parser->reporter, GLR_NOTE, "no-pattern", NO_SPAN,
                   "%s has no pattern, so only input that names its tokens (--tokens) can have it",
                   glr_symbol_name(tables, token));
            return;
        }
    }
}

void report_refused(glr_parser *parser, Token token) {
    Reporter *reporter = &parser->reporter;
    /* What is missing at the end is missing after the last token, not after the blank lines. */
    glr_span span =
        token.kind == END_SYMBOL ? (glr_span){parser->end, parser->end} : token_span(token);
    if (token.kind == KIND_GAVE_UP) {
        report(reporter, GLR_ERROR, "pattern-limit", span,
               "a pattern backtracks too much here; make it simpler");
        heap_fail(reporter->heap, GLR_LIMIT);
    }
    if (!reporter->list || (token.kind == KIND_UNMATCHED && !has_good_encoding(parser, token))) {
        return;
    }
    if (tags_are_typed(&parser->tagger) && is_grammatical(parser, token)) {
        report(reporter, GLR_ERROR, "type", span,
               "no reading of the text up to here is well-typed");
        return;
    }
    find_expected(parser);
    Text message = {.heap = reporter->heap};
    add_found(&message, parser, token);
    add_expected(&message, parser);
    report(reporter, GLR_ERROR, "syntax", span, "syntax error: %s", text_string(&message));
    array_release(message.heap, &message.bytes);
    if (token.kind == KIND_UNMATCHED && !parser->scanner.names) {
        note_token_without_lexeme(parser);
    }
}
