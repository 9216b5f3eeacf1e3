#include "engine/lexer/token_source.h"

#include "engine/text/utf8.h"

enum {
    SHORTEST_STREAMED_TEXT = 1 << 12,
    SUPPLY_BITS = 29
};

void source_init(TokenSource *source, Heap *heap, const glr_tables *tables,
                 const glr_parser_options *options) {
    *source = (TokenSource){
        .matcher = {.heap = heap, .tables = tables, .max_backtracking = options->max_backtracking}};
    if (options->flags & GLR_TOKEN_NAMES) {
        source->names = token_names_new(heap, tables);
    }
    layout_init(&source->layout, heap, tables);
    for (SymbolId symbol = 0; symbol < tables->symbols.count; symbol++) {
        source->has_contextual |= tables_symbol_is(tables, symbol, SYMBOL_CONTEXTUAL);
        source->has_immediates |= tables_symbol_is(tables, symbol, SYMBOL_IMMEDIATE);
    }
}

Checkpoint source_beginning(const TokenSource *source) {
    return (Checkpoint){.position =
                            (Offset)utf8_mark_length(source->matcher.text, source->matcher.length)};
}

void source_start(TokenSource *source, const char *text, Offset length) {
    matcher_start(&source->matcher, text, length);
    source->layout.text = text;
    source->layout.length = length;
    interner_clear(&source->layout.levels);
    interner_clear(&source->mode_stacks);
    scanner_start(source);
    source->keeps_skips = source->has_asked = false;
    source->asks_parser = !source->names && (source->has_contextual || source->scanner.scan ||
                                             source->matcher.tables->lexer.supplies.count > 0);
    source->at = source_beginning(source);
    source->steered = token_of_kind(END_SYMBOL, length, length);
    source->buffer.count = source->next = source->stalled_until = 0;
    if (!source->stream && !source->names && length >= SHORTEST_STREAMED_TEXT) {
        source->stream = stream_new(&source->matcher);
    }
    /* A profile must not depend on the texts before. */
    if (source->stream && source->matcher.profile) {
        stream_forget(source->stream);
        source->stalled_until = length < SHORTEST_STREAMED_TEXT ? length : 0;
    }
}

/* Tables that grow do not keep track of what precedes what. */
bool source_may_precede_immediate(const TokenSource *source, Token token) {
    const glr_tables *tables = source->matcher.tables;
    return source->has_immediates &&
           (token.symbol == UNUSUAL_TOKEN || tables->growth.find_actions ||
            tables_symbol_is(tables, token.symbol, SYMBOL_BEFORE_IMMEDIATE));
}

/* ---- Modes ---- */

typedef struct SavedMode {
    ModeId mode;
    StackId below;
} SavedMode;

/* Returns whether the text joins the next token. Popping an empty stack leads to the main mode. */
static bool run_commands(TokenSource *source, Checkpoint *at) {
    const Matcher *matcher = &source->matcher;
    const LexerTables *lexer = &matcher->tables->lexer;
    Range commands =
        matcher->winner == NO_LEXEME ? (Range){0} : lexer->lexemes.items[matcher->winner].commands;
    bool is_more = false;
    for (uint32_t i = 0; i < commands.count; i++) {
        ModeCommand command = lexer->commands.items[commands.first + i];
        SavedMode saved = {at->mode, at->saved_modes};
        if (command.kind == COMMAND_PUSH) {
            at->saved_modes =
                1 + intern(matcher->heap, &source->mode_stacks, &saved, sizeof saved, NULL);
        } else if (command.kind == COMMAND_POP) {
            saved = saved.below
                        ? *(const SavedMode *)interner_key(&source->mode_stacks, saved.below - 1)
                        : (SavedMode){MAIN_MODE, 0};
            at->saved_modes = saved.below;
            command.mode = saved.mode;
        }
        is_more |= command.kind == COMMAND_MORE;
        at->mode = command.kind == COMMAND_MORE ? at->mode : command.mode;
    }
    return is_more;
}

/* ---- Reading one token ---- */

/* Where nothing that is tried matches, the token that would have won is the error. */
static Token match_in_context(TokenSource *source, MatchRequest request, bool may_be_immediate) {
    Matcher *matcher = &source->matcher;
    MatchRequest other = request;
    other.trying = TRY_IMMEDIATE;
    if (may_be_immediate && source->has_immediates && request.expecting) {
        Token token = matcher_match(matcher, &other);
        if (matcher->winner != NO_LEXEME || token.kind == KIND_GAVE_UP) {
            return token;
        }
    }
    Token token = matcher_match(matcher, &request);
    if (token.kind == KIND_UNMATCHED && source->has_contextual) {
        if (request.trying == TRY_CONTEXT_FREE) {
            return token_of_kind(KIND_UNDECIDED, token.start, token.end);
        }
        request.trying = TRY_ALL;
        token = matcher_match(matcher, &request);
    }
    /* An immediate token that is out of place must not be taken, so after a gap it has no name. */
    if (token.kind == KIND_UNMATCHED && source->has_immediates && may_be_immediate) {
        other.expecting = NULL;
        Token named = matcher_match(matcher, &other);
        token = matcher->winner != NO_LEXEME ? named : token;
    }
    return token;
}

/* One token or skip, with all that `more` joins to it. */
static Token read_lexeme(TokenSource *source, Checkpoint *at, MatchRequest request) {
    Offset start = at->position;
    Offset length = source->matcher.length;
    Token token = token_of_kind(END_SYMBOL, start, start);
    for (bool is_more = true; is_more && at->position < length;) {
        request.start = at->position;
        request.mode = at->mode;
        bool follows_token =
            request.start == request.gap_start &&
            (request.start == source_beginning(source).position ||
             source->layout.newline == GLR_NO_SYMBOL || (at->line & LINE_HAS_TOKEN));
        token = match_in_context(source, request, follows_token);
        is_more = token.kind != KIND_UNDECIDED && run_commands(source, at);
        at->position = token.end;
        token = token_of_kind(is_more ? KIND_UNMATCHED : token.kind, start, token.end);
    }
    return token;
}

static Arrived read_through_gap(TokenSource *source, Checkpoint at, MatchRequest request) {
    Offset line_start = NO_LINE_START;
    request.gap_start = at.position;
    source->skips.count = 0;
    for (;;) {
        Checkpoint before = at;
        Token token = read_lexeme(source, &at, request);
        if (source->scanner.scan) {
            request.start = before.position;
            token = scanner_revise(source, token, &request, &at);
            /* An empty token comes before the match, which is then made again. */
            at.mode = token.end == token.start ? before.mode : at.mode;
            at.saved_modes = token.end == token.start ? before.saved_modes : at.saved_modes;
        }
        bool is_line_break = token.kind == source->layout.newline && token.kind != KIND_SKIPPED;
        if (token.kind != KIND_SKIPPED && !is_line_break) {
            return (Arrived){{token, at}, line_start};
        }
        line_start = is_line_break && at.brackets == 0 ? token.end : line_start;
        if (source->keeps_skips) {
            array_push(source->matcher.heap, &source->skips, token);
        }
    }
}

static Lookahead read_name(TokenSource *source, Checkpoint at) {
    const Matcher *matcher = &source->matcher;
    Token token = token_of_kind(KIND_SKIPPED, 0, 0);
    while (token.kind == KIND_SKIPPED) {
        token = at.position == matcher->length
                    ? token_of_kind(END_SYMBOL, at.position, at.position)
                    : token_names_next(source->names, matcher->text, matcher->length, &at.position);
    }
    return (Lookahead){token, at};
}

static Lookahead read_token(TokenSource *source, Checkpoint at, MatchRequest request) {
    if (source->names) {
        return read_name(source, at);
    }
    Arrived arrived = read_through_gap(source, at, request);
    Lookahead next = arrived.next;
    if (!layout_is_used(&source->layout)) {
        next.after.line = is_end_of_text(next.token) ? at.line : 0;
    } else if (next.token.kind != KIND_UNDECIDED) {
        layout_next(&source->layout, at, arrived, &next);
    }
    return next;
}

Lookahead source_read_ahead(TokenSource *source, Checkpoint at) {
    return read_token(
        source, at, (MatchRequest){.trying = source->has_contextual ? TRY_CONTEXT_FREE : TRY_ALL});
}

/* ---- Asking the parser ---- */

/* Notes that a token depends on the parser, and spares it a question that it has just answered. */
typedef struct Questions {
    TokenSource *source;
    const Expecting *expecting;
    SymbolId last;
    size_t last_place;
    bool answer;
} Questions;

static bool ask(void *context, SymbolId token, glr_span gap) {
    Questions *questions = (Questions *)context;
    if (token != questions->last || gap.end != questions->last_place) {
        questions->answer =
            questions->expecting->can_take(questions->expecting->context, token, gap);
        questions->last = token;
        questions->last_place = gap.end;
    }
    questions->source->has_asked = true;
    return questions->answer;
}

static bool triggers(const TokenSource *source, SymbolId trigger, Token token, glr_span gap) {
    const Matcher *matcher = &source->matcher;
    if (trigger == GLR_NO_SYMBOL || tables_symbol_is(matcher->tables, trigger, SYMBOL_TOKEN)) {
        return trigger == GLR_NO_SYMBOL || trigger == token.symbol;
    }
    return gap_has_line_break(matcher->text, matcher->length, gap) ==
           tables_symbol_is(matcher->tables, trigger, SYMBOL_AT_LINE_BREAK);
}

static bool takes_any_reading(TokenSource *source, Questions *questions, Token token,
                              glr_span gap) {
    uint32_t count;
    const SymbolId *readings = matcher_readings(&source->matcher, &token, &count);
    while (count > 0 && !ask(questions, readings[count - 1], gap)) {
        count--;
    }
    return count > 0;
}

/* Each token is supplied at most once in one gap. */
static Lookahead supply(TokenSource *source, Questions *questions, Checkpoint at, Lookahead next) {
    const LexerTables *lexer = &source->matcher.tables->lexer;
    glr_span gap = {at.position, next.token.start};
    uint32_t declaration = 0;
    for (uint32_t i = 0; i < lexer->supplies.count && next.token.kind < KIND_EXHAUSTED; i++) {
        Supply entry = lexer->supplies.items[i];
        declaration += i > 0 && entry.token != lexer->supplies.items[i - 1].token;
        uint32_t bit = (uint32_t)FIRST_SUPPLIED << (declaration % SUPPLY_BITS);
        if ((at.line & bit) || !triggers(source, entry.trigger, next.token, gap)) {
            continue;
        }
        if (takes_any_reading(source, questions, next.token, gap)) {
            break;
        }
        if (ask(questions, entry.token, (glr_span){at.position, at.position})) {
            at.line |= bit;
            return (Lookahead){token_of_kind(entry.token, at.position, at.position), at};
        }
    }
    return next;
}

Lookahead source_read(TokenSource *source, Checkpoint at, const Expecting *expecting) {
    Questions questions = {source, expecting, GLR_NO_SYMBOL, 0, false};
    Expecting asking = {ask, &questions};
    bool may_ask = expecting && source->asks_parser;
    source->has_asked = false;
    Lookahead next = read_token(source, at,
                                (MatchRequest){.trying = may_ask ? TRY_TAKEN : TRY_ALL,
                                               .expecting = may_ask ? &asking : NULL});
    next.token = source_as_steered(source, next.token);
    return may_ask ? supply(source, &questions, at, next) : next;
}

/* ---- Repairs ---- */

Checkpoint source_after_insertion(const TokenSource *source, Checkpoint at, SymbolId token) {
    if (!source->names && layout_is_used(&source->layout) && (at.line & LINE_HAS_TOKEN) &&
        !tables_symbol_is(source->matcher.tables, token, SYMBOL_LAYOUT)) {
        layout_pass(&source->layout, &at, token);
    }
    return at;
}

Checkpoint source_after_deletion(Checkpoint at, Lookahead deleted) {
    deleted.after.brackets = at.brackets;
    return deleted.after;
}
