#include "tests/generator/lexers.h"

#include "engine/lexer/dfa.h"
#include "generator/lexer/lexer.h"
#include "tests/support/files.h"

SymbolId add_token(glr_grammar *grammar, const char *pattern, uint32_t flags) {
    SymbolId token = grammar_add_symbol(grammar, "TOKEN", SYMBOL_TOKEN, NO_SPAN);
    grammar_add_pattern(grammar, token, pattern, flags, NO_SPAN);
    return token;
}

const LexerTables *lexer_of(const glr_grammar *grammar) {
    glr_tables *tables = tables_new(grammar->heap);
    lexer_build(tables, grammar, NULL);
    return &tables->lexer;
}

static Range accepted_at(const LexerTables *lexer, DfaStateId state, const char *text, size_t at,
                         size_t length) {
    return lexer->acceptances.items[dfa_accepting(lexer, state, text, at, length)];
}

DfaMatch dfa_match(const LexerTables *lexer, const char *text, size_t length) {
    DfaMatch match = {0};
    DfaStateId state = dfa_start(lexer, DFA_START, text, 0);
    for (size_t at = 0; at < length && state != DFA_DEAD; at++) {
        state = dfa_next(lexer, state, text[at]);
        Range accepted = accepted_at(lexer, state, text, at + 1, length);
        LexemeId *regular =
            accepted.count ? NEW_ARRAY(test_heap(), LexemeId, accepted.count) : NULL;
        uint32_t count = 0;
        for (uint32_t i = 0; i < accepted.count; i++) {
            regular[count] = lexer->accepted.items[accepted.first + i];
            count += !lexer->lexemes.items[regular[count]].announces;
        }
        if (count) {
            match = (DfaMatch){at + 1, regular, count};
        }
    }
    return match;
}

bool dfa_announces(const LexerTables *lexer, LexemeId lexeme, const char *text, size_t length) {
    bool found = false;
    DfaStateId state = dfa_start(lexer, DFA_START, text, 0);
    for (size_t at = 0; at < length; at++) {
        state = dfa_next(lexer, state, text[at]);
        Range accepted = accepted_at(lexer, state, text, at + 1, length);
        for (uint32_t i = 0; i < accepted.count; i++) {
            found |= lexer->accepted.items[accepted.first + i] == lexeme;
        }
    }
    return found;
}

size_t pcre2_length(const pcre2_code *code, pcre2_match_data *data, const char *text,
                    size_t length) {
    int outcome = pcre2_match(code, (PCRE2_SPTR)text, length, 0, PCRE2_ANCHORED, data, NULL);
    if (outcome == PCRE2_ERROR_NOMATCH) {
        return 0;
    }
    return outcome < 0 ? SIZE_MAX : pcre2_get_ovector_pointer(data)[1];
}
