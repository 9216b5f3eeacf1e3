/* What glr_parser_counter tells of a parse. */
#ifndef GLR_PARSER_COUNTERS_H
#define GLR_PARSER_COUNTERS_H

#include "engine/parser/parser.h"

/* Empties the profile, if the parser keeps one, and gives it to the parts that add to it. */
void counters_start(glr_parser *parser);
/* Names the totals of the profile, and its largest causes. */
void counters_finish(glr_parser *parser);

#endif
