/* Feeds tokens to the LR loop or the stack graph, whichever the moment needs. */
#ifndef GLR_PARSER_DRIVER_H
#define GLR_PARSER_DRIVER_H

#include "engine/parser/parser.h"

/* Parses the tokens before `last`, which is of KIND_EXHAUSTED, and returns the first that it did
 * not shift. That is `last`, or the end of input if `root` is now set, or else a token that cannot
 * come next; the stack is then as it was before that token, though actions may have run. */
Token *driver_feed(glr_parser *parser, Token *token, const Token *last);
/* Feeds one token, and returns whether it was shifted or accepted. */
bool driver_feed_one(glr_parser *parser, Token token);
/* Runs the actions that need no lookahead, if there is one stack. */
void driver_reduce_early(glr_parser *parser);
/* Gives up every stack but one, and runs the actions that it has deferred. */
void driver_keep_one_stack(glr_parser *parser);
/* Pops the one stack until this vertex is its top, and destroys the values. */
void driver_pop_to(glr_parser *parser, VertexId top);
/* Whether the grammar lets `token` come next, types aside, after the frontier's gap. It
 * changes nothing. */
bool driver_can_take(glr_parser *parser, SymbolId token);

glr_span driver_gap_before(const glr_parser *parser, Offset start);
/* The next token of the text, as the stacks now call for it. */
Lookahead driver_peek(glr_parser *parser);
/* Moves the token source past a token that has been shifted or deleted. */
void driver_pass(glr_parser *parser, Lookahead next, bool is_shifted, bool is_detour);

#endif
