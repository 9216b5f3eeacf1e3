#include "engine/recovery/syntax_error.h"

#include "engine/parser/driver.h"
#include "engine/recovery/expected.h"
#include "engine/text/encoding.h"
#include "engine/text/utf8.h"

enum {
    MOST_QUOTED_BYTES = 32,
    MOST_REPAIRS_WORDED = 8
};

static void add_quoted_start(Text *text, const glr_source *source, glr_span span) {
    const char *bytes = source->text + span.start;
    size_t length = span.end - span.start;
    bool is_cut = length > MOST_QUOTED_BYTES;
    text_add_quoted(text, bytes, is_cut ? utf8_valid_length(bytes, MOST_QUOTED_BYTES) : length);
    text_add(text, is_cut ? "..." : "");
}

/* Returns false unless it is an immediate token, which is not even tried after a gap. */
static bool add_misplaced(Text *text, glr_parser *parser, Token token) {
    TokenSource *tokens = &parser->tokens;
    if (token.kind != KIND_UNMATCHED || tokens->names || !tokens->has_immediates) {
        return false;
    }
    token = matcher_match(&tokens->matcher,
                          TEMPORARY(MatchRequest, .start = token.start, .mode = tokens->at.mode,
                                    .trying = TRY_IMMEDIATE));
    if (token.symbol != UNUSUAL_TOKEN) {
        text_format(text, "unexpected %s, which cannot follow skipped text",
                    token_name(parser->tables, token.symbol));
    }
    return token.symbol != UNUSUAL_TOKEN;
}

static void add_found(Text *text, glr_parser *parser, Token token) {
    if (add_misplaced(text, parser, token)) {
        return;
    }
    const glr_tables *tables = parser->tables;
    uint32_t count;
    const SymbolId *readings = matcher_readings(&parser->tokens.matcher, &token, &count);
    if (token.kind == KIND_MISINDENTED) {
        text_add(
            text,
            "this indentation matches no open level, or does so only for some widths of a tab");
        return;
    }
    if (count == 0) {
        text_add(text, parser->tokens.names ? "no symbol is called " : "no token matches ");
        add_quoted_start(text, &parser->source, token_span(token));
        return;
    }
    text_format(text, "unexpected %s", token_name(tables, readings[0]));
    if (parser->source.text && !parser->tokens.names && token.start < token.end &&
        !glr_symbol_literal(tables, readings[0])) {
        text_add(text, " ");
        add_quoted_start(text, &parser->source, token_span(token));
    }
}

static bool is_grammatical(glr_parser *parser, Token token) {
    uint32_t count;
    const SymbolId *readings = matcher_readings(&parser->tokens.matcher, &token, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (driver_can_take(parser, readings[i])) {
            return true;
        }
    }
    return false;
}

/* Returns false for an error of types. */
static bool report_token(SyntaxErrors *errors, Heap *heap, Token token) {
    glr_parser *parser = errors->parser;
    Reporter *reporter = &parser->reporter;
    /* What is missing at the end is missing after the last token, not after the blank lines. */
    bool is_end = is_end_of_text(token);
    glr_span span = is_end ? (glr_span){parser->end, parser->end} : token_span(token);
    parser->frontier.gap = driver_gap_before(parser, token.start);
    if (tags_are_typed(&parser->tagger) && is_grammatical(parser, token)) {
        report(reporter, GLR_ERROR, "type", span,
               "no reading of the text up to here is well-typed");
        return false;
    }
    parser->expected.count = 0;
    errors->work = reporter->list && !errors->is_brief && token.kind != KIND_MISINDENTED
                       ? find_expected(parser)
                       : 0;
    Text message = {.heap = heap};
    add_found(&message, parser, token);
    if (parser->expected.count > 0) {
        text_add(&message, "; expected ");
        word_expected(&message, parser);
    }
    report(reporter, GLR_ERROR, "syntax", span, "syntax error, %s", text_string(&message));
    return true;
}

void report_refused(glr_parser *parser, Token token) {
    Heap *heap = heap_child(parser->reporter.heap);
    report_token(TEMPORARY(SyntaxErrors, .parser = parser), heap, token);
    heap_free(heap);
}

void check_pattern_limit(glr_parser *parser, Token token) {
    if (token.kind == KIND_GAVE_UP) {
        report(&parser->reporter, GLR_ERROR, "max-backtracking", token_span(token),
               "a pattern backtracks or reads ahead too much here; make it simpler");
        heap_fail(parser->heap, GLR_LIMIT);
    }
}

/* As at a bad escape in a string, whose opening quote is all that fails to match. */
static void note_longest_attempt(glr_parser *parser, Token token) {
    Matcher *matcher = &parser->tokens.matcher;
    if (token.kind != KIND_UNMATCHED || parser->tokens.names) {
        return;
    }
    interner_clear(&matcher->dead_ends);
    matcher_match(matcher,
                  TEMPORARY(MatchRequest, .start = token.start, .mode = parser->tokens.at.mode));
    Offset at = matcher->reached;
    while (at > token.end && at < matcher->length && utf8_is_continuation(matcher->text[at])) {
        at--;
    }
    if (at > token.end) {
        report(&parser->reporter, GLR_NOTE, "longest-attempt",
               (glr_span){at, at + (at < matcher->length)}, "the longest attempt at a token %s",
               at < matcher->length ? "fails here" : "runs into the end of the input");
    }
}

void report_unlexed(glr_parser *parser, Token token) {
    check_pattern_limit(parser, token);
    Text message = {.heap = parser->reporter.heap};
    add_found(&message, parser, token);
    report(&parser->reporter, GLR_ERROR, "syntax", token_span(token), "%s", text_string(&message));
    array_release(message.heap, &message.bytes);
}

/* A pattern stops at a byte that is not UTF-8, so one much later may be the real cause, as in a
 * comment. Such a text has no parse in any case. */
bool syntax_error_report(SyntaxErrors *errors, Heap *heap, Token token) {
    glr_parser *parser = errors->parser;
    check_pattern_limit(parser, token);
    if (!errors->has_checked_encoding &&
        !encoding_check(&parser->reporter, (glr_span){0, parser->source.length})) {
        return false;
    }
    errors->has_checked_encoding = true;
    if (!report_token(errors, heap, token)) {
        return false;
    }
    errors->opener =
        parser->reporter.list ? opener_find(heap, parser) : (Opener){.symbol = GLR_NO_SYMBOL};
    return true;
}

/* One that a repair supplied is not worth a note. */
static void note_opener(SyntaxErrors *errors) {
    glr_parser *parser = errors->parser;
    Opener opener = errors->opener;
    glr_span span = numbering_find(&errors->numbering, parser,
                                   stack_tokens_before(&parser->stack, opener.level));
    if (span.start < span.end) {
        Reporter reporter = parser->reporter;
        reporter.place = errors->opener_place;
        report(&reporter, GLR_NOTE, "left-open", span, "this %s is still open and needs %s",
               token_name(parser->tables, opener.symbol),
               token_name(parser->tables, opener.closer));
        errors->opener_place = reporter.place;
    }
}

static void note_token_without_lexeme(glr_parser *parser) {
    const glr_tables *tables = parser->tables;
    BitWord *has_lexeme =
        NEW_ARRAY(parser->reporter.heap, BitWord, bitset_words(tables->symbols.count));
    bitset_add(has_lexeme, END_SYMBOL);
    for (LexemeId id = 0; id < tables->lexer.lexemes.count; id++) {
        SymbolId symbol = tables->lexer.lexemes.items[id].symbol;
        bitset_add(has_lexeme, symbol == GLR_NO_SYMBOL ? END_SYMBOL : symbol);
    }
    for (uint32_t i = 0; i < parser->expected.count; i++) {
        if (!bitset_has(has_lexeme, parser->expected.items[i]) &&
            !tables_symbol_is(tables, parser->expected.items[i], SYMBOL_SUPPLIED)) {
            report(&parser->reporter, GLR_NOTE, "no-pattern", NO_SPAN,
                   "%s has no pattern, so only input that names its tokens (--tokens) can have it",
                   glr_symbol_name(tables, parser->expected.items[i]));
            return;
        }
    }
}

/* Every error in a block has an opener. It is news only if the closer could have come. */
void syntax_error_add_hints(SyntaxErrors *errors, Token token) {
    glr_parser *parser = errors->parser;
    note_longest_attempt(parser, token);
    bool could_close = token.kind == END_SYMBOL;
    for (uint32_t i = 0; i < parser->expected.count && token.kind != KIND_UNMATCHED; i++) {
        could_close |= parser->expected.items[i] == errors->opener.closer;
    }
    if (could_close && errors->opener.symbol != GLR_NO_SYMBOL) {
        note_opener(errors);
    }
    if (token.kind == KIND_UNMATCHED && !parser->tokens.names &&
        !parser->tables->growth.match_word && !parser->scanner.scan) {
        note_token_without_lexeme(parser);
    }
}

static void add_repair(Text *text, const glr_parser *parser, const glr_repair *repair,
                       const glr_repair *before) {
    bool is_inserted = repair->kind == GLR_INSERTED;
    bool is_adjacent = before && is_inserted && before->span.end == repair->span.start;
    if (!is_adjacent) {
        text_add(text, before ? ", then " : "");
        text_add(text, is_inserted ? "inserting" : "deleting");
    } else if (before->kind == GLR_DELETED) {
        text_add(text, " and inserting");
    }
    text_add(text, " ");
    if (is_inserted) {
        text_add(text, token_name(parser->tables, repair->symbol));
    } else if (repair->span.start == repair->span.end) {
        text_add(text, "a token of the layout");
    } else {
        add_quoted_start(text, &parser->source, repair->span);
    }
}

void syntax_error_add_repair(SyntaxErrors *errors, uint32_t first, bool is_cheapest) {
    glr_parser *parser = errors->parser;
    uint32_t count = parser->tapes.repairs.count - first;
    if (count == 0 || !parser->reporter.list) {
        return;
    }
    const glr_repair *repairs = parser->tapes.repairs.items + first;
    Text text = {.heap = parser->reporter.heap};
    bool closes = false;
    for (uint32_t i = 0; i < count; i++) {
        closes |= repairs[i].symbol == errors->opener.closer;
        if (i < MOST_REPAIRS_WORDED) {
            add_repair(&text, parser, &repairs[i], i > 0 ? &repairs[i - 1] : NULL);
        }
    }
    if (count > MOST_REPAIRS_WORDED) {
        text_format(&text, " and %u more", count - MOST_REPAIRS_WORDED);
    }
    if (closes && errors->opener.symbol != GLR_NO_SYMBOL) {
        note_opener(errors);
    }
    report(&parser->reporter, GLR_NOTE, "repair", repairs[0].span, "%s by %s",
           is_cheapest ? "repaired" : "no small repair was found; resumed", text_string(&text));
    array_release(text.heap, &text.bytes);
}
