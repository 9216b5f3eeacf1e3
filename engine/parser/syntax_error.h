/* Says why a token cannot come next. */
#ifndef GLR_PARSER_SYNTAX_ERROR_H
#define GLR_PARSER_SYNTAX_ERROR_H

#include "engine/parser/parser.h"

/* Sets `expected` to exactly the tokens that some stack can take. */
void find_expected(glr_parser *parser);
/* Reports a token that the driver has refused. Fails with GLR_LIMIT if PCRE2 gave up on it. */
void report_refused(glr_parser *parser, Token token);

#endif
