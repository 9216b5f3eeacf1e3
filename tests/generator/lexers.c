#include "tests/generator/lexers.h"

#include "generator/lexer/lexer.h"

SymbolId add_token(glr_grammar *grammar, const char *pattern, uint32_t flags) {
    SymbolId token = grammar_add_symbol(grammar, "TOKEN", SYMBOL_TOKEN, NO_SPAN);
    grammar_add_pattern(grammar, token, pattern, flags, NO_SPAN);
    return token;
}

const LexerTables *lexer_of(const glr_grammar *grammar) {
    glr_tables *tables = tables_new(grammar->heap);
    lexer_build(tables, grammar);
    return &tables->lexer;
}

DfaMatch dfa_match(const LexerTables *lexer, const char *text, size_t length) {
    DfaMatch match = {0};
    DfaStateId state = DFA_START;
    for (size_t at = 0; at < length && state != DFA_DEAD; at++) {
        uint32_t byte_class = lexer->byte_classes.items[(unsigned char)text[at]];
        state = lexer->next.items[state * lexer->class_count + byte_class];
        Range accepted = lexer->acceptances.items[state];
        if (accepted.count) {
            match = (DfaMatch){at + 1, lexer->accepted.items + accepted.first, accepted.count};
        }
    }
    return match;
}

size_t pcre2_length(const pcre2_code *code, pcre2_match_data *data, const char *text,
                    size_t length) {
    int outcome = pcre2_match(code, (PCRE2_SPTR)text, length, 0, PCRE2_ANCHORED, data, NULL);
    if (outcome == PCRE2_ERROR_NOMATCH) {
        return 0;
    }
    return outcome < 0 ? SIZE_MAX : pcre2_get_ovector_pointer(data)[1];
}
