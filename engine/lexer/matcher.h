/* Matches one token by every rule of the lexer: the DFA with backing up, the hard patterns,
 * contextual tokens, ties and stray carriage returns. */
#ifndef GLR_LEXER_MATCHER_H
#define GLR_LEXER_MATCHER_H

#include "engine/base/profile.h"
#include "engine/lexer/dfa.h"
#include "engine/lexer/patterns.h"
#include "engine/lexer/token.h"

#define NO_LEXEME UINT32_MAX

typedef struct DeadEnd {
    DfaStateId state;
    Offset at;
} DeadEnd;

/* A lexeme that matches up to `end`. */
typedef struct Match {
    LexemeId lexeme;
    Offset end;
} Match;

typedef enum Trying {
    TRY_ALL,         /* as if no token were contextual */
    TRY_TAKEN,       /* those that `expecting` can take */
    TRY_IMMEDIATE,   /* the same, of the immediate tokens alone */
    TRY_CONTEXT_FREE /* gives KIND_UNDECIDED where the parser would have to be asked */
} Trying;

typedef struct MatchRequest {
    Offset start;
    ModeId mode;
    Trying trying;
    const Expecting *expecting;
    Offset gap_start;
} MatchRequest;

/* The tokens that may yet match from a DFA state, if they are all contextual. */
typedef struct Prospects {
    bool is_known;
    bool has_context_free;
    Range tokens;
} Prospects;

/* Start one as `{.heap = heap, .tables = tables}`. */
typedef struct Matcher {
    Heap *heap;
    const glr_tables *tables;
    uint32_t max_backtracking; /* as in glr_parser_options */
    Profile *profile;
    const char *text;
    Offset length;
    Offset valid_length; /* PCRE2 sees no more than the well-formed prefix */
    PatternMatcher *patterns;
    /* Reading far and then backing up, token after token, would be quadratic. So at checkpoints the
     * states that led to no match are remembered, as Reps does at every byte. */
    Interner dead_ends;
    Array(DeadEnd) trail;
    /* The same holds for long matches of tokens that the parser cannot take. */
    Array(Prospects) prospects;
    Array(SymbolId) prospective;
    Array(Offset) last_accepted; /* by state; 0 unless it is in `accepting` */
    Array(DfaStateId) accepting;
    Array(Match) matches;
    Interner fuzzy_lists;
    Array(SymbolId) symbols;
    /* Of the last match. */
    LexemeId winner; /* or NO_LEXEME */
    Offset reached;  /* where the DFA died */
} Matcher;

void matcher_start(Matcher *matcher, const char *text, Offset length);
/* The token or skip at `request->start`, which is before the end. It is never empty. */
Token matcher_match(Matcher *matcher, const MatchRequest *request);

static inline Token matcher_next(Matcher *matcher, Offset start) {
    return matcher_match(matcher, TEMPORARY(MatchRequest, .start = start));
}

/* What it means for a match to end in `state`; KIND_UNDECIDED if the matcher has more to do then.
 */
TokenKind matcher_kind_at(Matcher *matcher, DfaStateId state);
/* The symbols that `token` may be. They are valid while it is, and until the next match. */
const SymbolId *matcher_readings(const Matcher *matcher, const Token *token, uint32_t *count);
const Prospects *matcher_prospects(Matcher *matcher, DfaStateId state);

static inline bool lexeme_is(const glr_tables *tables, const Lexeme *lexeme, uint32_t flags) {
    return lexeme->symbol != GLR_NO_SYMBOL && (tables->symbols.items[lexeme->symbol].flags & flags);
}

static inline bool splits_crlf(const Matcher *matcher, Offset end) {
    return matcher->text[end - 1] == '\r' && end < matcher->length && matcher->text[end] == '\n';
}

#endif
