/* Tokens on their way from the scanner to the parser. */
#ifndef GLR_LEXER_TOKEN_H
#define GLR_LEXER_TOKEN_H

#include "engine/tables/tables.h"

typedef uint32_t Offset; /* of a byte in the input */

#define LONGEST_INPUT (UINT32_MAX - 1)

/* What a piece of text is: a token's symbol, one of the values below, or FIRST_FUZZY plus the id
 * of a list of symbols that tie. */
typedef uint32_t TokenKind;

#define FIRST_FUZZY UINT32_C(0x80000000)
#define KIND_EXHAUSTED (UINT32_MAX - 5) /* not a token: ends a batch of them */
#define KIND_UNDECIDED (UINT32_MAX - 4) /* not a token: it depends on the parser */
#define KIND_MISINDENTED (UINT32_MAX - 3)
#define KIND_GAVE_UP (UINT32_MAX - 2) /* PCRE2 reached its limits here */
#define KIND_UNMATCHED (UINT32_MAX - 1)
#define KIND_SKIPPED UINT32_MAX

enum {
    /* No state has an action on this symbol, so the LR loop stops at it with no test of its own. */
    UNUSUAL_TOKEN = ACCEPT_SYMBOL
};

typedef struct Token {
    SymbolId symbol; /* the kind if that is a symbol, else UNUSUAL_TOKEN */
    TokenKind kind;
    Offset start;
    Offset end;
} Token;

static inline Token token_of_kind(TokenKind kind, Offset start, Offset end) {
    return (Token){kind < FIRST_FUZZY ? kind : UNUSUAL_TOKEN, kind, start, end};
}

/* Input that names its tokens can also spell END_SYMBOL. */
static inline bool is_end_of_text(Token token) {
    return token.kind == END_SYMBOL && token.start == token.end;
}

static inline glr_span token_span(Token token) {
    return (glr_span){token.start, token.end};
}

/* What the parser can take next. `gap` is the skipped text before the token in question. */
typedef struct Expecting {
    bool (*can_take)(void *context, SymbolId token, glr_span gap);
    void *context;
} Expecting;

/* The end of the text counts as a line break. */
bool gap_has_line_break(const char *text, size_t length, glr_span gap);

#endif
