/* Cuts a pattern that PCRE2 has accepted into pieces. What is not regular says why.
 * Anything unknown, or that versions of PCRE2 read differently, is PIECE_HARD. */
#ifndef GLR_LEXER_SYNTAX_H
#define GLR_LEXER_SYNTAX_H

#include "engine/text/utf8.h"

typedef enum PieceKind {
    PIECE_CHARACTER,
    PIECE_ATOM,
    PIECE_OPEN,    /* starts a group that has `options` */
    PIECE_OPTIONS, /* sets `options` for the rest of the group */
    PIECE_BAR,
    PIECE_CLOSE,
    PIECE_REPEAT,
    PIECE_END,
    PIECE_ASSERTION, /* matches no text */
    PIECE_LOOK,      /* starts a look-around */
    PIECE_REFERENCE, /* matches what some group did, or does */
    PIECE_CALL,      /* (?&name) */
    PIECE_HARD
} PieceKind;

#define UNBOUNDED UINT32_MAX
#define A_LOOK_AROUND "a look-around"

typedef struct Repeat {
    uint32_t least;
    uint32_t most;
    bool is_lazy;
    bool is_possessive;
} Repeat;

typedef struct Piece {
    PieceKind kind;
    const char *start; /* it ends where the cursor then stands */
    CodePoint character;
    uint32_t options;
    Repeat repeat;
    const char *irregularity; /* such as "a back-reference"; NULL if it is regular */
    const char *number;       /* the digits of a reference that counts groups from the start */
} Piece;

typedef struct PatternCursor {
    const char *at;
    const char *end; /* where a NUL stands */
    bool is_quoting; /* between \Q and \E */
} PatternCursor;

PatternCursor syntax_start(const char *text);
/* `options` are PCRE2's, as they stand at the cursor. */
Piece syntax_next(PatternCursor *cursor, uint32_t options);

#endif
