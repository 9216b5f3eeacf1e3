/* The plain LR loop: one stack in an array, with no graph and no call to the allocator. */
#ifndef GLR_PARSER_LR_LOOP_H
#define GLR_PARSER_LR_LOOP_H

#include "engine/parser/parser.h"

/* Parses tokens on a linear stack, from `token` until the one that needs more than this loop, and
 * returns that one. `last` has the symbol UNUSUAL_TOKEN, so it gets no further. */
Token *lr_loop_run(glr_parser *parser, Token *token, const Token *last);
/* One reduction on the one stack, for good. False if that is not for this loop, or has failed. */
bool lr_loop_reduce(glr_parser *parser, ReductionId reduction, Token lookahead);
/* Takes back the reductions that the loop has made since the last shift, but not their actions. */
void lr_loop_rewind(glr_parser *parser);
/* Undoes that if actions did run, so that the stack fits their values and the parse can go on. */
void lr_loop_catch_up(glr_parser *parser);

#endif
