/* Feeds the parser from its token source. */
#ifndef GLR_PARSER_FEED_H
#define GLR_PARSER_FEED_H

#include "engine/parser/parser.h"

/* Parses until the input is accepted, or returns false with the next token refused. */
bool feed_all(glr_parser *parser);
/* Parses one token, and returns whether it was taken. */
bool feed_next(glr_parser *parser);
/* Gives the caller the chance to stop the parse. */
void feed_report_progress(glr_parser *parser, Offset offset);

#endif
