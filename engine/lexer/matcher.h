/* Matches one token by every rule of the lexer: the DFA with backing up, the hard patterns, ties
 * and stray carriage returns. */
#ifndef GLR_LEXER_MATCHER_H
#define GLR_LEXER_MATCHER_H

#include "engine/base/interner.h"
#include "engine/lexer/patterns.h"
#include "engine/lexer/token.h"

typedef struct DeadEnd {
    DfaStateId state;
    Offset at;
} DeadEnd;

/* Start one as `{.heap = heap, .tables = tables}`. */
typedef struct Matcher {
    Heap *heap;
    const glr_tables *tables;
    uint32_t max_backtracking; /* as in glr_parser_options */
    const char *text;
    Offset length;
    Offset valid_length; /* PCRE2 sees no more than the well-formed prefix */
    PatternMatcher *patterns;
    /* Reading far and then backing up, token after token, would be quadratic. So at checkpoints the
     * states that led to no match are remembered, as Reps does at every byte. */
    Interner dead_ends;
    Array(DeadEnd) trail;
    Interner fuzzy_lists;
    Array(LexemeId) ties;
    Array(SymbolId) symbols;
} Matcher;

void matcher_start(Matcher *matcher, const char *text, Offset length);
/* The token or skip at `start`, which is before the end. It is never empty. */
Token matcher_next(Matcher *matcher, Offset start);
/* What it means for a match to end in `state`, if no hard pattern competes. */
TokenKind matcher_kind_at(Matcher *matcher, DfaStateId state);
/* The symbols that `token` may be. They are valid while it is, and until the next match. */
const SymbolId *matcher_readings(const Matcher *matcher, const Token *token, uint32_t *count);

#endif
