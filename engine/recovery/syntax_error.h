/* Says why a token cannot come next, what is left open, and how the text was repaired. */
#ifndef GLR_RECOVERY_SYNTAX_ERROR_H
#define GLR_RECOVERY_SYNTAX_ERROR_H

#include "engine/recovery/numbering.h"
#include "engine/recovery/opener.h"

/* What lasts between the errors of one text. Start one as `{.parser = parser}`. */
typedef struct SyntaxErrors {
    glr_parser *parser;
    bool is_brief; /* leaves out what was expected */
    uint64_t work; /* the reductions that the last message took */
    bool has_checked_encoding;
    Opener opener; /* at the last error */
    Numbering numbering;
    glr_place opener_place; /* apart from the reporter's, as it may be far from the errors */
} SyntaxErrors;

/* Reports a token of a text that the driver has refused. Returns false if that is no syntax error
 * but one of encoding or of types. `heap` is for working space. */
bool syntax_error_report(SyntaxErrors *errors, Heap *heap, Token token);
/* Adds the notes for the last error, if it is not to be repaired. */
void syntax_error_add_hints(SyntaxErrors *errors, Token token);
/* Adds the notes for the last error, whose repairs are those from `first` on. */
void syntax_error_add_repair(SyntaxErrors *errors, uint32_t first, bool is_cheapest);
/* Fails with GLR_LIMIT if PCRE2 gave up on this token. */
void check_pattern_limit(glr_parser *parser, Token token);

/* Reports a pushed token that the driver has refused. */
void report_refused(glr_parser *parser, Token token);

/* Reports text that is no token, with no word of what was expected. */
void report_unlexed(glr_parser *parser, Token token);

#endif
