/* Input that spells out its symbols: names or literals between white space. */
#ifndef GLR_LEXER_TOKEN_NAMES_H
#define GLR_LEXER_TOKEN_NAMES_H

#include "engine/lexer/token.h"

typedef struct TokenNames TokenNames;

/* Lives as long as `heap`. */
TokenNames *token_names_new(Heap *heap, const glr_tables *tables);
/* The word or the white space at `*position`, which is moved past it. The token of a literal
 * leaves out its quotes. */
Token token_names_next(const TokenNames *names, const char *text, Offset length, Offset *position);

#endif
