/* The cheap way through a split that dies within a few tokens.
 *
 * Each choice is tried on the coming tokens with states alone, building nothing. If all but one
 * fail, the LR loop takes that one and never leaves. The survivor has passed every token that the
 * others did, so the forest and the place of any error are what the stack graph would give. */
#ifndef GLR_PARSER_PROBE_H
#define GLR_PARSER_PROBE_H

#include "engine/parser/parser.h"

/* `cell` is the one for `token` in `row`, the row of vertex `top`, and has no single action.
 * Returns a cell with the only move that leads anywhere, or else `cell`. If the choice was between
 * readings of a fuzzy token, that token becomes the right one. */
Cell probe_ahead(glr_parser *parser, Row row, VertexId top, Token *token, Cell cell);

typedef enum Answer {
    ANSWER_NO,
    ANSWER_YES,
    ANSWER_UNKNOWN
} Answer;

/* Whether the token can come next, if states alone can tell. */
Answer probe_can_take(glr_parser *parser, SymbolId token);

#endif
