/* Named pieces of patterns: `%pattern NAME /.../`, used as (?&NAME).
 *
 * The DFA gets them written out in place. PCRE2 gets them as groups after the pattern's end. */
#ifndef GLR_LEXER_PIECES_H
#define GLR_LEXER_PIECES_H

#include "generator/grammar/grammar.h"
#include "generator/lexer/syntax.h"

/* The %pattern that a piece of syntax, which ends at `end`, calls; or NULL. */
const Pattern *pieces_called(const glr_grammar *grammar, const Piece *piece, const char *end);
/* The pattern with each use of a piece made a plain group, so that offsets stay. */
const char *pieces_hide(Heap *heap, const glr_grammar *grammar, const Pattern *pattern);

typedef struct WholePattern {
    const char *text;
    uint32_t options;
} WholePattern;

/* The pattern for PCRE2, with all the pieces that it needs. They must be valid. */
WholePattern pieces_join(Heap *heap, const glr_grammar *grammar, const Pattern *pattern);
/* Whether a CRLF is just a line break to it: it spells no carriage return, and is not ANTLR's kind.
 */
bool pattern_ignores_returns(Heap *heap, const glr_grammar *grammar, const Pattern *pattern);

#endif
