/* The tokens of a text that the parser has not yet shifted.
 *
 * They stay in the scanner's batch, unless recovery looks past its end. */
#ifndef GLR_PARSER_TOKEN_BUFFER_H
#define GLR_PARSER_TOKEN_BUFFER_H

#include "engine/parser/parser.h"

/* Start one as `{.parser = parser}`, once its scanner is started. */
typedef struct Intake {
    glr_parser *parser;
    Token *next;
    Token *last; /* of KIND_EXHAUSTED */
    Array(Token) joined;
    Offset steered_end; /* actions have seen the tokens up to here */
} Intake;

/* Parses until the input is accepted, or returns false with the next token refused. */
bool intake_feed(Intake *intake);
/* Parses one token, and returns whether it was taken. */
bool intake_feed_next(Intake *intake);
/* The token that `distance` others come before. It must not lie past the end of the text. */
Token intake_peek(Intake *intake, uint32_t distance);
/* Passes over the next token, which has been peeked at. */
void intake_drop(Intake *intake);
/* Gives the caller the chance to stop the parse. */
void intake_report_progress(const Intake *intake);

/* Input that names its tokens can also spell this one. */
static inline bool is_end_of_text(Token token) {
    return token.kind == END_SYMBOL && token.start == token.end;
}

#endif
