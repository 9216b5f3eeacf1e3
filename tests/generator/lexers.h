/* Building a lexer alone, and running its DFA and PCRE2 side by side. */
#ifndef GLR_TESTS_LEXERS_H
#define GLR_TESTS_LEXERS_H

#include "generator/lexer/compiled.h"

typedef struct DfaMatch {
    size_t length;
    const LexemeId *lexemes;
    uint32_t count;
} DfaMatch;

/* Adds a token with a pattern. */
SymbolId add_token(glr_grammar *grammar, const char *pattern, uint32_t flags);
/* The grammar's heap owns the result. */
const LexerTables *lexer_of(const glr_grammar *grammar);
DfaMatch dfa_match(const LexerTables *lexer, const char *text, size_t length);
/* The length of PCRE2's match at the start of the text; 0 if there is none, and SIZE_MAX if it
 * gives up. */
size_t pcre2_length(const pcre2_code *code, pcre2_match_data *data, const char *text,
                    size_t length);

/* Whether the DFA calls for a hard pattern anywhere in the text. */
bool dfa_announces(const LexerTables *lexer, LexemeId lexeme, const char *text, size_t length);

#endif
