/* The tokens of a text, found by the lexer or spelled out by name.
 *
 * The token after a checkpoint can be read at any time and any number of times. That is how a
 * repair tries its edits. The real parse stands at `at`, and assigning to that restores a
 * checkpoint. For speed it takes its tokens from a buffer, which is read ahead in batches, and
 * which the probe may look along. A batch ends before any token that depends on the parser.
 *
 * Nothing is reported here: text that is no token becomes a token of a kind that says so. */
#ifndef GLR_LEXER_TOKEN_SOURCE_H
#define GLR_LEXER_TOKEN_SOURCE_H

#include <string.h>

#include "engine/lexer/layout.h"
#include "engine/lexer/stream.h"
#include "engine/lexer/token_names.h"

/* The checkpoint before a buffered token. Up to the next mark, only the position changes, to the
 * end of each token. */
typedef struct BufferMark {
    uint32_t index;
    Checkpoint before;
} BufferMark;

typedef struct TokenSource {
    Matcher matcher;
    Stream *stream;    /* made for the first text that is long enough to repay it */
    TokenNames *names; /* set if the input spells out its symbols */
    Layout layout;
    Interner mode_stacks;
    glr_scanner scanner; /* off if it has no `scan` */
    Interner scanner_states;
    Array(max_align_t) scanner_state;
    bool asks_parser; /* some token may depend on what the parser can take */
    bool has_contextual;
    bool has_immediates;
    bool has_asked; /* the last token that was read did depend on that */
    bool keeps_skips;
    Array(Token) skips; /* before that token */
    Checkpoint at;
    Token steered; /* what an action has made of the token with this span */
    Array(Token) buffer;
    Array(BufferMark) marks;
    Array(Token) streamed; /* on their way to the buffer, through the layout */
    uint32_t next;         /* the first buffered token that does not lie before `at` */
    uint32_t mark;         /* the last that is not past `next` */
    Offset stalled_until;  /* the stream read this far and found no token */
} TokenSource;

/* The source's memory belongs to `heap`. */
void source_init(TokenSource *source, Heap *heap, const glr_tables *tables,
                 const glr_parser_options *options);
void source_start(TokenSource *source, const char *text, Offset length);
/* The checkpoint before the first token. */
Checkpoint source_beginning(const TokenSource *source);
/* The token after `at`. At the end of the text, and ever after, that is END_SYMBOL. With no
 * `expecting`, the parser is thought to take all contextual tokens but the immediate ones. */
Lookahead source_read(TokenSource *source, Checkpoint at, const Expecting *expecting);
/* The same, as far as the parser need not be asked: else the token is KIND_UNDECIDED. It does not
 * look for immediate tokens. */
Lookahead source_read_ahead(TokenSource *source, Checkpoint at);
/* Where a repair leads that inserts a token at `at`, or deletes the one that was read there. */
Checkpoint source_after_insertion(const TokenSource *source, Checkpoint at, SymbolId token);
Checkpoint source_after_deletion(Checkpoint at, Lookahead deleted);

static inline bool are_same_checkpoint(Checkpoint first, Checkpoint second) {
    return memcmp(&first, &second, sizeof first) == 0;
}

bool source_may_precede_immediate(const TokenSource *source, Token token);

/* ---- The buffer ---- */

/* The buffered tokens from `source->at` on, followed by one of KIND_EXHAUSTED that is not counted.
 * There are none while a restored checkpoint lies between those of the buffer, or where the next
 * depends on the parser. The token before must not be one that an immediate token may follow. */
Token *source_buffered(TokenSource *source, uint32_t *count);
/* Where to read on after `end`, which ends a batch. False if that is no batch of the buffer, or
 * the parser would have to be asked. */
bool source_checkpoint_past(const TokenSource *source, const Token *end, Checkpoint *result);
/* Moves `source->at` past so many of those. */
void source_pass(TokenSource *source, uint32_t count);
/* As source_read at `source->at`, but from the buffer if it can. */
Lookahead source_peek(TokenSource *source, const Expecting *expecting);

/* ---- Between the parts of the source ---- */

/* Shows a match to the caller's scanner, which may change it and `after`. */
Token scanner_revise(TokenSource *source, Token found, const MatchRequest *request,
                     Checkpoint *after);
void scanner_start(TokenSource *source);

static inline Token source_as_steered(const TokenSource *source, Token token) {
    return token.start == source->steered.start && token.end == source->steered.end &&
                   token.start < token.end
               ? source->steered
               : token;
}

#endif
