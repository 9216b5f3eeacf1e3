/* The tokens that can come next, as a set and in words. */
#ifndef GLR_RECOVERY_EXPECTED_H
#define GLR_RECOVERY_EXPECTED_H

#include "engine/parser/parser.h"

/* Sets `expected` to exactly the tokens that some stack can take. Returns the reductions that it
 * took to find out. */
uint64_t find_expected(glr_parser *parser);
/* Words `expected`, which is not empty. A long list names the nonterminals that many of its tokens
 * start, and of the others those that finish most. */
void word_expected(Text *text, glr_parser *parser);
/* As messages spell it. */
const char *token_name(const glr_tables *tables, SymbolId token);

#endif
