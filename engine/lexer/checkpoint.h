/* A checkpoint is all that the token source knows between two tokens. Stacks are interned, so
 * checkpoints are small and equal ones have equal bytes. */
#ifndef GLR_LEXER_CHECKPOINT_H
#define GLR_LEXER_CHECKPOINT_H

#include "engine/base/interner.h"
#include "engine/lexer/token.h"

typedef uint32_t StackId; /* 0 is empty; else one more than the InternId of its top */

typedef enum LineFlag {
    LINE_HAS_TOKEN = 1 << 0,
    LINE_IS_MEASURED = 1 << 1, /* the next token's indentation has been dealt with */
    LINE_MAY_END = 1 << 2,     /* the last token is one of %line-end's */
    FIRST_SUPPLIED = 1 << 3    /* and a bit for each token that %supply has made since the last */
} LineFlag;

typedef struct Checkpoint {
    Offset position;
    ModeId mode;
    StackId saved_modes;
    StackId indents;
    uint32_t brackets; /* how many are open */
    uint32_t line;     /* LineFlag values */
    InternId scanner_state;
} Checkpoint;

typedef struct Lookahead {
    Token token;
    Checkpoint after;
} Lookahead;

#endif
