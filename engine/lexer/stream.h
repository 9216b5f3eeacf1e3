/* The lexer's fast form: a DFA that runs across token boundaries.
 *
 * Where the lexer's DFA would die in an accepting state, this one goes straight to a copy of the
 * state that the next token starts with. Entering such a copy marks a boundary, which is recorded
 * without a branch, so the processor has no token lengths to mispredict. Whatever needs more care
 * (backing up, a hard pattern, a contextual token, a change of mode, an error) leads to a trap, and
 * the matcher does that one token. */
#ifndef GLR_LEXER_STREAM_H
#define GLR_LEXER_STREAM_H

#include "engine/lexer/matcher.h"

typedef struct Stream Stream;

enum {
    STREAM_MOST_TOKENS = 5 << 10
};

/* Lives as long as the matcher's heap. NULL if the lexer grows, or its DFA is absent or too large.
 */
Stream *stream_new(Matcher *matcher);
/* Forgets what it has learnt of the text. */
void stream_forget(Stream *stream);
/* Reads tokens from `*position` on, without the skips, and moves it past them. Returns how many,
 * at most STREAM_MOST_TOKENS. If `*position` stays where it was, the matcher is needed, and
 * `*stalled_until` says how far the stream read in vain. */
uint32_t stream_scan(Stream *stream, const char *text, Offset length, Offset *position,
                     Token *tokens, Offset *stalled_until);

#endif
