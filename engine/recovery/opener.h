/* The bracket or keyword that is left open. Grammars do not declare such pairs, so they are told
 * by their spelling, among the tokens of one rule. */
#ifndef GLR_RECOVERY_OPENER_H
#define GLR_RECOVERY_OPENER_H

#include "engine/parser/parser.h"

typedef struct Opener {
    SymbolId symbol; /* GLR_NO_SYMBOL if nothing is open */
    SymbolId closer;
    Level level; /* that it was shifted to */
} Opener;

/* The innermost. `heap` is for working space. */
Opener opener_find(Heap *heap, glr_parser *parser);

#endif
