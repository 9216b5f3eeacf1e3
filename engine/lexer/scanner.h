/* Turns a text into tokens, a batch at a time. It reports nothing: text that is no token becomes
 * a token of a kind that says so. */
#ifndef GLR_LEXER_SCANNER_H
#define GLR_LEXER_SCANNER_H

#include "engine/lexer/stream.h"
#include "engine/lexer/token_names.h"

typedef struct Scanner {
    Matcher matcher;
    Stream *stream;    /* made for the first text that is long enough to repay it */
    TokenNames *names; /* set if the input spells out its symbols */
    Offset position;
    Offset stalled_until; /* the stream read this far and found no token */
    Array(Token) batch;
} Scanner;

/* The scanner's memory belongs to `heap`. */
void scanner_init(Scanner *scanner, Heap *heap, const glr_tables *tables,
                  const glr_parser_options *options);
void scanner_start(Scanner *scanner, const char *text, Offset length);
/* Replaces `batch` with one or more tokens, followed by one of KIND_EXHAUSTED that is not counted.
 * At the end of the text, and ever after, the last is END_SYMBOL. */
void scanner_fill(Scanner *scanner);

#endif
