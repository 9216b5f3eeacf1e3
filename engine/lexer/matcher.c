#include "engine/lexer/matcher.h"

#include "engine/text/utf8.h"

enum {
    CHECKPOINT_BYTES = 64
};

void matcher_start(Matcher *matcher, const char *text, Offset length) {
    matcher->text = text;
    matcher->length = length;
    interner_clear(&matcher->dead_ends);
    if (matcher->tables->lexer.hard_patterns.count > 0) {
        matcher->valid_length = (Offset)utf8_valid_length(text, length);
        if (!matcher->patterns) {
            matcher->patterns =
                pattern_matcher_new(matcher->heap, matcher->tables, matcher->max_backtracking);
        }
        pattern_matcher_start(matcher->patterns, text, matcher->valid_length);
    }
}

static void tie_with_state(Matcher *matcher, DfaStateId state) {
    const LexerTables *lexer = &matcher->tables->lexer;
    Range accepted = lexer->acceptances.items[state];
    matcher->ties.count = 0;
    for (uint32_t i = 0; i < accepted.count; i++) {
        array_push(matcher->heap, &matcher->ties, lexer->accepted.items[accepted.first + i]);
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

/* The winner, with the fuzzy lexemes that tie offered beside it. */
static TokenKind kind_with_fuzzy(Matcher *matcher, SymbolId winner) {
    const Lexeme *lexemes = matcher->tables->lexer.lexemes.items;
    matcher->symbols.count = 0;
    offer(matcher, winner);
    for (uint32_t i = 0; i < matcher->ties.count; i++) {
        if (lexemes[matcher->ties.items[i]].is_fuzzy) {
            offer(matcher, lexemes[matcher->ties.items[i]].symbol);
        }
    }
    if (matcher->symbols.count == 1) {
        return winner;
    }
    return FIRST_FUZZY + intern(matcher->heap, &matcher->fuzzy_lists, matcher->symbols.items,
                                matcher->symbols.count * sizeof(SymbolId), NULL);
}

static TokenKind kind_of_ties(Matcher *matcher) {
    const Lexeme *lexemes = matcher->tables->lexer.lexemes.items;
    if (matcher->ties.count == 0) {
        return KIND_UNMATCHED;
    }
    LexemeId winner = matcher->ties.items[0];
    for (uint32_t i = 1; i < matcher->ties.count; i++) {
        winner = matcher->ties.items[i] < winner ? matcher->ties.items[i] : winner;
    }
    SymbolId symbol = lexemes[winner].symbol;
    return symbol == GLR_NO_SYMBOL ? KIND_SKIPPED : kind_with_fuzzy(matcher, symbol);
}

TokenKind matcher_kind_at(Matcher *matcher, DfaStateId state) {
    tie_with_state(matcher, state);
    return kind_of_ties(matcher);
}

/* Returns false if no match can come of going on from here. */
static bool pass_checkpoint(Matcher *matcher, DeadEnd place) {
    array_push(matcher->heap, &matcher->trail, place);
    return interner_find(&matcher->dead_ends, &place, sizeof place) == NOT_INTERNED;
}

static Offset run_dfa(Matcher *matcher, Offset start) {
    const LexerTables *lexer = &matcher->tables->lexer;
    Offset end = start;
    matcher->ties.count = 0;
    if (lexer->acceptances.count <= DFA_START) {
        return end;
    }
    matcher->trail.count = 0;
    DfaStateId accepting = DFA_DEAD;
    DfaStateId state = DFA_START;
    for (Offset at = start; at < matcher->length && state != DFA_DEAD; at++) {
        uint32_t byte_class = lexer->byte_classes.items[(unsigned char)matcher->text[at]];
        state = lexer->next.items[(size_t)state * lexer->class_count + byte_class];
        if (lexer->acceptances.items[state].count > 0) {
            accepting = state;
            end = at + 1;
            matcher->trail.count = 0;
        } else if (at % CHECKPOINT_BYTES == 0 && state != DFA_DEAD &&
                   !pass_checkpoint(matcher, (DeadEnd){state, at})) {
            break;
        }
    }
    while (matcher->trail.count > 0) {
        intern(matcher->heap, &matcher->dead_ends, &array_pop(&matcher->trail), sizeof(DeadEnd),
               NULL);
    }
    tie_with_state(matcher, accepting);
    return end;
}

/* Lets the hard patterns compete with the match that ends at `end`. False if PCRE2 gave up. */
static bool run_hard_patterns(Matcher *matcher, Offset start, Offset *end) {
    const LexerTables *lexer = &matcher->tables->lexer;
    for (uint32_t i = 0; i < lexer->hard_patterns.count && start < matcher->valid_length; i++) {
        const HardPattern *pattern = &lexer->hard_patterns.items[i];
        if (!bitset_has(pattern->first_bytes, (unsigned char)matcher->text[start])) {
            continue;
        }
        size_t found = pattern_match(matcher->patterns, i, start);
        if (found == MATCH_GAVE_UP) {
            return false;
        }
        if (found > *end) {
            *end = (Offset)found;
            matcher->ties.count = 0;
        }
        if (found == *end && found > start) {
            array_push(matcher->heap, &matcher->ties, pattern->lexeme);
        }
    }
    return true;
}

/* Lets a growing grammar's newer literals compete. Returns the one that wins, if any does. */
static SymbolId run_new_words(Matcher *matcher, Offset start, Offset *end) {
    const Growth *growth = &matcher->tables->growth;
    size_t found = start;
    SymbolId word = GLR_NO_SYMBOL;
    if (growth->match_word) {
        heap_check(matcher->heap, growth->match_word(growth->context, matcher->text,
                                                     matcher->length, start, &found, &word));
    }
    if (found == start || found < *end) {
        return GLR_NO_SYMBOL;
    }
    matcher->ties.count = found == *end ? matcher->ties.count : 0;
    *end = (Offset)found;
    return word;
}

Token matcher_next(Matcher *matcher, Offset start) {
    Offset end = run_dfa(matcher, start);
    bool finished = run_hard_patterns(matcher, start, &end);
    SymbolId word = finished ? run_new_words(matcher, start, &end) : GLR_NO_SYMBOL;
    if (word != GLR_NO_SYMBOL) {
        return token_of_kind(kind_with_fuzzy(matcher, word), start, end);
    }
    if (finished && end > start) {
        return token_of_kind(kind_of_ties(matcher), start, end);
    }
    const char *rest = matcher->text + start;
    if (finished && matcher->length - start >= 2 && rest[0] == '\r' && rest[1] == '\n') {
        return token_of_kind(KIND_SKIPPED, start, start + 1);
    }
    CodePoint ignored;
    Offset length = (Offset)utf8_decode(rest, matcher->length - start, &ignored);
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
    return interner_key(&matcher->fuzzy_lists, list);
}
