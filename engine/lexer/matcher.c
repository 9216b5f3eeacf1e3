#include "engine/lexer/matcher.h"

#include "engine/text/utf8.h"

enum {
    CHECKPOINT_BYTES = 64,
    LONG_MATCH = 4 * CHECKPOINT_BYTES
};

void matcher_start(Matcher *matcher, const char *text, Offset length) {
    matcher->text = text;
    matcher->length = length;
    interner_clear(&matcher->dead_ends);
    matcher->last_accepted.count = matcher->accepting.count = 0;
    array_fill_to(matcher->heap, &matcher->last_accepted, matcher->tables->lexer.acceptances.count);
    if (matcher->tables->lexer.hard_patterns.count > 0) {
        matcher->valid_length = (Offset)utf8_valid_length(text, length);
        if (!matcher->patterns) {
            matcher->patterns =
                pattern_matcher_new(matcher->heap, matcher->tables, matcher->max_backtracking);
        }
        pattern_matcher_start(matcher->patterns, text, matcher->valid_length);
    }
}

static void offer(Matcher *matcher, SymbolId symbol) {
    for (uint32_t i = 0; i < matcher->symbols.count; i++) {
        if (matcher->symbols.items[i] == symbol) {
            return;
        }
    }
    array_push(matcher->heap, &matcher->symbols, symbol);
}

static const Lexeme *lexeme_at(const Matcher *matcher, LexemeId id) {
    return &matcher->tables->lexer.lexemes.items[id];
}

static bool is_tried(const Matcher *matcher, const MatchRequest *request, SymbolId token) {
    return !request->expecting || request->trying == TRY_ALL || token == GLR_NO_SYMBOL ||
           !tables_symbol_is(matcher->tables, token, SYMBOL_CONTEXTUAL) ||
           request->expecting->can_take(request->expecting->context, token,
                                        (glr_span){request->gap_start, request->start});
}

/* ---- Finding all that matches ---- */

static void add_matches(Matcher *matcher, DfaStateId state, Offset end, bool is_in_crlf) {
    const LexerTables *lexer = &matcher->tables->lexer;
    Range accepted = lexer->acceptances.items[state];
    for (uint32_t i = 0; i < accepted.count; i++) {
        LexemeId id = lexer->accepted.items[accepted.first + i];
        if (!is_in_crlf || !lexeme_at(matcher, id)->stops_before_crlf ||
            lexeme_at(matcher, id)->announces) {
            array_push(matcher->heap, &matcher->matches, (Match){id, end});
        }
    }
}

/* Only the last time in each state can matter. */
static inline void note_accepting(Matcher *matcher, DfaStateId state, Offset end) {
    if (splits_crlf(matcher, end)) {
        add_matches(matcher, state, end, true);
        return;
    }
    if (matcher->last_accepted.items[state] == 0) {
        array_push(matcher->heap, &matcher->accepting, state);
    }
    matcher->last_accepted.items[state] = end;
}

static bool has_prospects(Matcher *matcher, const MatchRequest *request, DfaStateId state) {
    const Prospects *prospects = matcher_prospects(matcher, state);
    bool found = prospects->has_context_free;
    for (uint32_t i = 0; i < prospects->tokens.count && !found && request->expecting; i++) {
        found = is_tried(matcher, request, matcher->prospective.items[prospects->tokens.first + i]);
    }
    return found;
}

typedef enum Outlook {
    OUTLOOK_OPEN,
    OUTLOOK_DEAD_END,
    OUTLOOK_CONTEXTUAL
} Outlook;

static Outlook pass_checkpoint(Matcher *matcher, const MatchRequest *request, DeadEnd place) {
    if (request->trying != TRY_ALL && place.at - request->start >= LONG_MATCH &&
        !has_prospects(matcher, request, place.state)) {
        matcher->trail.count = 0;
        return OUTLOOK_CONTEXTUAL;
    }
    if (matcher->tables->lexer.acceptances.items[place.state].count > 0) {
        return OUTLOOK_OPEN;
    }
    array_push(matcher->heap, &matcher->trail, place);
    return interner_find(&matcher->dead_ends, &place, sizeof place) == NOT_INTERNED
               ? OUTLOOK_OPEN
               : OUTLOOK_DEAD_END;
}

static DfaStateId start_state(const LexerTables *lexer, const MatchRequest *request) {
    if (lexer->modes.count == 0) {
        return lexer->acceptances.count > DFA_START && request->trying != TRY_IMMEDIATE ? DFA_START
                                                                                        : DFA_DEAD;
    }
    ModeEntry mode = lexer->modes.items[request->mode];
    return request->trying == TRY_IMMEDIATE ? mode.immediate_start : mode.start;
}

/* Passes the bytes that lead back to the state, up to a checkpoint. A match may have to end before
 * a carriage return, so that stops it too. */
static Offset pass_loop(const Matcher *matcher, DfaStateId state, Offset at) {
    const LexerTables *lexer = &matcher->tables->lexer;
    while (at % CHECKPOINT_BYTES != 0 && at < matcher->length && matcher->text[at] != '\r' &&
           dfa_next(lexer, state, matcher->text[at]) == state) {
        at++;
    }
    return at;
}

static Outlook run_dfa(Matcher *matcher, const MatchRequest *request) {
    const LexerTables *lexer = &matcher->tables->lexer;
    Outlook outlook = OUTLOOK_OPEN;
    DfaStateId state = dfa_start(lexer, start_state(lexer, request), matcher->text, request->start);
    Offset at = request->start;
    matcher->trail.count = 0;
    /* The text of a template matches almost anything, and is mostly out of place. */
    if (request->trying == TRY_IMMEDIATE && request->expecting &&
        !has_prospects(matcher, request, dfa_next(lexer, state, matcher->text[at]))) {
        state = DFA_DEAD;
    }
    while (at < matcher->length && state != DFA_DEAD && outlook == OUTLOOK_OPEN) {
        state = dfa_next(lexer, state, matcher->text[at++]);
        if (state != DFA_DEAD &&
            (lexer->lookahead_classes.count == 0 || lexer->acceptances.items[state].count > 0)) {
            at = pass_loop(matcher, state, at);
        }
        DfaStateId accepting = dfa_accepting(lexer, state, matcher->text, at, matcher->length);
        if (lexer->acceptances.items[accepting].count > 0) {
            note_accepting(matcher, accepting, at);
            matcher->trail.count = 0;
        }
        if (at % CHECKPOINT_BYTES == 0 && state != DFA_DEAD) {
            outlook = pass_checkpoint(matcher, request, (DeadEnd){state, at});
        }
    }
    matcher->reached = state == DFA_DEAD && at > request->start ? at - 1 : at;
    if (at == matcher->length && lexer->end_class && outlook == OUTLOOK_OPEN) {
        state = lexer->next.items[(size_t)state * lexer->class_count + lexer->end_class - 1];
        add_matches(matcher, state, at, false);
        matcher->trail.count = state == DFA_DEAD ? matcher->trail.count : 0;
    }
    while (matcher->trail.count > 0) {
        intern(matcher->heap, &matcher->dead_ends, &array_pop(&matcher->trail), sizeof(DeadEnd),
               NULL);
    }
    while (matcher->accepting.count > 0) {
        state = array_pop(&matcher->accepting);
        add_matches(matcher, state, matcher->last_accepted.items[state], false);
        matcher->last_accepted.items[state] = 0;
    }
    return outlook;
}

/* Sets the end of a hard pattern's match, which is its start if there is none. False if PCRE2 gave
 * up. */
static bool run_hard_pattern(Matcher *matcher, const MatchRequest *request, uint32_t index,
                             Match *match) {
    const Lexeme *lexeme = lexeme_at(matcher, match->lexeme);
    size_t end = request->start;
    if (end < matcher->valid_length && is_tried(matcher, request, lexeme->symbol)) {
        profile_add(matcher->profile, (Cause){WORK_PCRE2, match->lexeme, 0}, 1);
        end = pattern_match(matcher->patterns, index, request->start, matcher->valid_length);
    }
    if (end != MATCH_GAVE_UP && end > request->start && lexeme->stops_before_crlf &&
        splits_crlf(matcher, (Offset)end)) {
        end = pattern_match(matcher->patterns, index, request->start, end - 1);
    }
    match->end = (Offset)end;
    return end != MATCH_GAVE_UP;
}

static bool run_hard_patterns(Matcher *matcher, const MatchRequest *request) {
    const LexerTables *lexer = &matcher->tables->lexer;
    for (uint32_t i = 0; i < matcher->matches.count; i++) {
        Match *match = &matcher->matches.items[i];
        uint32_t announced = lexeme_at(matcher, match->lexeme)->announces;
        if (announced && !run_hard_pattern(matcher, request, announced - 1, match)) {
            return false;
        }
    }
    for (uint32_t i = 0; i < lexer->hard_patterns.count; i++) {
        const HardPattern *pattern = &lexer->hard_patterns.items[i];
        const Lexeme *lexeme = lexeme_at(matcher, pattern->lexeme);
        if (bitset_has(pattern->first_bytes, (unsigned char)matcher->text[request->start]) &&
            lexeme->mode == request->mode &&
            lexeme_is(matcher->tables, lexeme, SYMBOL_IMMEDIATE) ==
                (request->trying == TRY_IMMEDIATE)) {
            array_push(matcher->heap, &matcher->matches, (Match){pattern->lexeme, 0});
            if (!run_hard_pattern(matcher, request, i, &array_last(&matcher->matches))) {
                return false;
            }
        }
    }
    return true;
}

/* ---- Choosing among the matches ---- */

/* The longest that is tried, and of those the first. Refused ones are emptied. */
static Match best_match(Matcher *matcher, const MatchRequest *request) {
    for (;;) {
        Match best = {NO_LEXEME, request->start};
        for (uint32_t i = 0; i < matcher->matches.count; i++) {
            Match match = matcher->matches.items[i];
            if (match.end > best.end || (match.end == best.end && match.end > request->start &&
                                         match.lexeme < best.lexeme)) {
                best = match;
            }
        }
        if (best.lexeme == NO_LEXEME ||
            is_tried(matcher, request, lexeme_at(matcher, best.lexeme)->symbol)) {
            return best;
        }
        for (uint32_t i = 0; i < matcher->matches.count; i++) {
            Match *match = &matcher->matches.items[i];
            match->end = match->lexeme == best.lexeme ? request->start : match->end;
        }
    }
}

/* The winner, with the fuzzy lexemes that tie offered beside it. */
static TokenKind kind_with_fuzzy(Matcher *matcher, const MatchRequest *request, SymbolId winner,
                                 Offset end) {
    if (winner == GLR_NO_SYMBOL) {
        return KIND_SKIPPED;
    }
    matcher->symbols.count = 0;
    offer(matcher, winner);
    for (uint32_t i = 0; i < matcher->matches.count; i++) {
        const Lexeme *lexeme = lexeme_at(matcher, matcher->matches.items[i].lexeme);
        if (lexeme->is_fuzzy && matcher->matches.items[i].end == end) {
            offer(matcher, lexeme->symbol);
        }
    }
    if (request->trying == TRY_CONTEXT_FREE &&
        tables_symbol_is(matcher->tables, winner, SYMBOL_CONTEXTUAL)) {
        return KIND_UNDECIDED;
    }
    if (matcher->symbols.count == 1) {
        return winner;
    }
    return FIRST_FUZZY + intern(matcher->heap, &matcher->fuzzy_lists, matcher->symbols.items,
                                matcher->symbols.count * sizeof(SymbolId), NULL);
}

TokenKind matcher_kind_at(Matcher *matcher, DfaStateId state) {
    matcher->matches.count = 0;
    add_matches(matcher, state, 1, false);
    for (uint32_t i = 0; i < matcher->matches.count; i++) {
        const Lexeme *lexeme = lexeme_at(matcher, matcher->matches.items[i].lexeme);
        if (lexeme->announces || lexeme->commands.count > 0 ||
            lexeme_is(matcher->tables, lexeme, SYMBOL_BEFORE_IMMEDIATE)) {
            return KIND_UNDECIDED;
        }
    }
    return matcher->matches.count == 0
               ? KIND_UNMATCHED
               : kind_with_fuzzy(matcher, TEMPORARY(MatchRequest, .trying = TRY_CONTEXT_FREE),
                                 lexeme_at(matcher, matcher->matches.items[0].lexeme)->symbol, 1);
}

/* Lets a growing grammar's newer literals compete, the longest first. Returns one that wins. */
static SymbolId run_new_words(Matcher *matcher, const MatchRequest *request, Offset *end) {
    const Growth *growth = &matcher->tables->growth;
    size_t longest = matcher->length;
    while (growth->match_word && request->trying != TRY_IMMEDIATE && request->mode == MAIN_MODE) {
        size_t found = request->start;
        SymbolId word = GLR_NO_SYMBOL;
        heap_check(matcher->heap,
                   growth->match_word(growth->context, matcher->text, matcher->length,
                                      request->start, longest, &found, &word));
        if (found == request->start || found < *end) {
            break;
        }
        if (is_tried(matcher, request, word)) {
            *end = (Offset)found;
            return word;
        }
        longest = found - 1;
    }
    return GLR_NO_SYMBOL;
}

Token matcher_match(Matcher *matcher, const MatchRequest *request) {
    Offset start = request->start;
    matcher->matches.count = 0;
    matcher->winner = NO_LEXEME;
    if (run_dfa(matcher, request) == OUTLOOK_CONTEXTUAL && request->trying == TRY_CONTEXT_FREE) {
        return token_of_kind(KIND_UNDECIDED, start, start + 1);
    }
    bool finished =
        matcher->tables->lexer.hard_patterns.count == 0 || run_hard_patterns(matcher, request);
    Match best = finished ? best_match(matcher, request) : (Match){NO_LEXEME, start};
    SymbolId word = finished ? run_new_words(matcher, request, &best.end) : GLR_NO_SYMBOL;
    if (best.end > start) {
        matcher->winner = word == GLR_NO_SYMBOL ? best.lexeme : NO_LEXEME;
        if (matcher->winner != NO_LEXEME) {
            profile_add(matcher->profile, (Cause){WORK_MATCHER, best.lexeme, 0},
                        (matcher->reached > best.end ? matcher->reached : best.end) - start);
        }
        SymbolId symbol = word == GLR_NO_SYMBOL ? lexeme_at(matcher, best.lexeme)->symbol : word;
        return token_of_kind(kind_with_fuzzy(matcher, request, symbol, best.end), start, best.end);
    }
    if (finished && splits_crlf(matcher, start + 1)) {
        return token_of_kind(KIND_SKIPPED, start, start + 1);
    }
    CodePoint ignored;
    Offset length = (Offset)utf8_decode(matcher->text + start, matcher->length - start, &ignored);
    return token_of_kind(finished ? KIND_UNMATCHED : KIND_GAVE_UP, start,
                         start + (length ? length : 1));
}

const SymbolId *matcher_readings(const Matcher *matcher, const Token *token, uint32_t *count) {
    if (token->kind < FIRST_FUZZY || token->kind >= KIND_EXHAUSTED) {
        *count = token->kind < FIRST_FUZZY;
        return &token->symbol;
    }
    InternId list = token->kind - FIRST_FUZZY;
    *count = (uint32_t)(interner_key_size(&matcher->fuzzy_lists, list) / sizeof(SymbolId));
    return (const SymbolId *)interner_key(&matcher->fuzzy_lists, list);
}
