/* Tells the caller's trace function of each step. A traced parse never uses the LR loop. */
#ifndef GLR_PARSER_TRACE_H
#define GLR_PARSER_TRACE_H

#include "engine/parser/parser.h"

/* A FrontierObserver, whose context is the parser. */
void trace_top(void *context, const Frontier *frontier, VertexId top, SymbolId reading,
               Choices choices);

#endif
