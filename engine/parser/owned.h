/* Gives a public object to a heap, which frees it with itself. Each takes NULL. */
#ifndef GLR_PARSER_OWNED_H
#define GLR_PARSER_OWNED_H

#include "engine/base/heap.h"

void own_tables(Heap *heap, glr_tables *tables);
void own_parser(Heap *heap, glr_parser *parser);
void own_forest(Heap *heap, glr_forest *forest);

#endif
