/* The tokens of a text, found by the lexer or spelled out by name.
 *
 * A checkpoint is all that the source knows between two tokens, so the token after it can be read
 * at any time and any number of times. That is how a repair tries its edits. The real parse stands
 * at `at`, and assigning to that restores a checkpoint. For speed it takes its tokens from a
 * buffer, which is read ahead in batches, and which the probe may look along.
 *
 * Nothing is reported here: text that is no token becomes a token of a kind that says so. */
#ifndef GLR_LEXER_TOKEN_SOURCE_H
#define GLR_LEXER_TOKEN_SOURCE_H

#include "engine/lexer/stream.h"
#include "engine/lexer/token_names.h"

typedef struct Checkpoint {
    Offset position;
} Checkpoint;

typedef struct Lookahead {
    Token token;
    Checkpoint after;
} Lookahead;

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
    Checkpoint at;
    Token steered; /* what an action has made of the token with this span */
    Array(Token) buffer;
    Array(BufferMark) marks;
    uint32_t next;        /* the first buffered token that does not lie before `at` */
    uint32_t mark;        /* the last that is not past `next` */
    Offset stalled_until; /* the stream read this far and found no token */
} TokenSource;

/* The source's memory belongs to `heap`. */
void source_init(TokenSource *source, Heap *heap, const glr_tables *tables,
                 const glr_parser_options *options);
void source_start(TokenSource *source, const char *text, Offset length);
/* The checkpoint before the first token. */
Checkpoint source_beginning(const TokenSource *source);
/* The token after `at`. At the end of the text, and ever after, that is END_SYMBOL. */
Lookahead source_read(TokenSource *source, Checkpoint at);

/* The buffered tokens from `source->at` on, followed by one of KIND_EXHAUSTED that is not counted.
 * There are none while a restored checkpoint lies between those of the buffer. */
Token *source_buffered(TokenSource *source, uint32_t *count);
/* Moves `source->at` past so many of those. */
void source_pass(TokenSource *source, uint32_t count);
/* As source_read at `source->at`, but from the buffer if it can. */
Lookahead source_peek(TokenSource *source);

#endif
