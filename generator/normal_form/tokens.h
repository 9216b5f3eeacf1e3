/* The token declarations of a grammar, written out for another grammar to share its lexer. */
#ifndef GLR_NORMAL_FORM_TOKENS_H
#define GLR_NORMAL_FORM_TOKENS_H

#include "generator/grammar/grammar.h"

/* Unused tokens are written too, as they still take their text from the others. */
void tokens_write_declarations(const glr_grammar *grammar, Text *text);
/* The symbol as a rule would spell it. */
const char *tokens_spelling(const glr_grammar *grammar, SymbolId symbol);

/* What the grammar has that those declarations cannot say, or NULL. */
const char *tokens_unwritable(const glr_grammar *grammar);

#endif
