/* Tokens that come from the layout of lines: %indent, %brackets and %line-end.
 *
 * They are made between two checkpoints at one position, so the gap before the next real token is
 * read again for each. NEWLINE and DEDENT lie at the end of the last token, INDENT at the start of
 * the next. */
#ifndef GLR_LEXER_LAYOUT_H
#define GLR_LEXER_LAYOUT_H

#include "engine/lexer/checkpoint.h"

#define NO_LINE_START UINT32_MAX

/* A real token, with the start of its line if a line break that counts lies before it. */
typedef struct Arrived {
    Lookahead next;
    Offset line_start;
} Arrived;

typedef struct Layout {
    Heap *heap;
    const glr_tables *tables;
    const char *text;
    Offset length;
    SymbolId newline; /* these four are GLR_NO_SYMBOL where the grammar has none */
    SymbolId indent;
    SymbolId dedent;
    SymbolId line_end;
    Interner levels;
} Layout;

void layout_init(Layout *layout, Heap *heap, const glr_tables *tables);

static inline bool layout_is_used(const Layout *layout) {
    return layout->newline != GLR_NO_SYMBOL || layout->line_end != GLR_NO_SYMBOL;
}

/* The token after `at`: one that the layout makes, or else the one that has arrived. Returns
 * whether it is the latter. */
bool layout_next(Layout *layout, Checkpoint at, Arrived arrived, Lookahead *next);
/* Notes in `at` that a token with text, or one that a repair made up, has been passed. */
void layout_pass(const Layout *layout, Checkpoint *at, SymbolId token);

#endif
