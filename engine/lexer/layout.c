#include "engine/lexer/layout.h"

#include "engine/text/utf8.h"

#include <string.h>

enum {
    TAB_WIDTH = 8
};

/* As Python does, it is measured twice, and tabs matter if the two disagree. */
typedef struct Indentation {
    uint32_t wide;
    uint32_t narrow;
    StackId outer;
} Indentation;

bool gap_has_line_break(const char *text, size_t length, glr_span gap) {
    for (size_t at = gap.start; text && at < gap.end; at++) {
        bool is_separator =
            text[at] == '\xE2' && gap.end - at >= 3 &&
            (memcmp(text + at, "\u2028", 3) == 0 || memcmp(text + at, "\u2029", 3) == 0);
        if (text[at] == '\n' || text[at] == '\r' || is_separator) {
            return true;
        }
    }
    return text && gap.end == length;
}

void layout_init(Layout *layout, Heap *heap, const glr_tables *tables) {
    *layout = (Layout){.heap = heap,
                       .tables = tables,
                       .newline = GLR_NO_SYMBOL,
                       .indent = GLR_NO_SYMBOL,
                       .dedent = GLR_NO_SYMBOL,
                       .line_end = GLR_NO_SYMBOL};
    for (SymbolId id = 0; id < tables->symbols.count; id++) {
        layout->newline = tables_symbol_is(tables, id, SYMBOL_NEWLINE) ? id : layout->newline;
        layout->indent = tables_symbol_is(tables, id, SYMBOL_INDENT) ? id : layout->indent;
        layout->dedent = tables_symbol_is(tables, id, SYMBOL_DEDENT) ? id : layout->dedent;
        layout->line_end = tables_symbol_is(tables, id, SYMBOL_LINE_END) ? id : layout->line_end;
    }
}

void layout_pass(const Layout *layout, Checkpoint *at, SymbolId token) {
    uint32_t flags = layout->tables->symbols.items[token].flags;
    at->brackets += (flags & SYMBOL_OPENS) != 0;
    at->brackets -= (flags & SYMBOL_CLOSES) && at->brackets > 0;
    at->line = LINE_HAS_TOKEN | (flags & SYMBOL_ENDS_LINE ? LINE_MAY_END : 0);
}

static bool is_indenting(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\f';
}

static Indentation measure(const Layout *layout, Offset at, Offset end) {
    Indentation found = {0};
    for (; at < end && is_indenting(layout->text[at]); at++) {
        found.wide =
            layout->text[at] == '\t' ? (found.wide / TAB_WIDTH + 1) * TAB_WIDTH : found.wide + 1;
        found.narrow++;
        found = layout->text[at] == '\f' ? (Indentation){0} : found;
    }
    return found;
}

static Indentation level_of(const Layout *layout, StackId id) {
    return id ? *(const Indentation *)interner_key(&layout->levels, id - 1) : (Indentation){0};
}

static Lookahead made(TokenKind kind, Offset position, Checkpoint after) {
    return (Lookahead){token_of_kind(kind, position, position), after};
}

/* Returns false if the line goes on at the open level. After an error, the line's own depth takes
 * the place of that level, so the lines like it are no further errors. */
static bool change_level(Layout *layout, Checkpoint at, Indentation found, Offset start,
                         Lookahead *next) {
    Indentation open = level_of(layout, at.indents);
    if (found.wide == open.wide && found.narrow == open.narrow) {
        return false;
    }
    if (at.indents != 0 && found.wide <= level_of(layout, open.outer).wide) {
        at.indents = open.outer;
        *next = made(layout->dedent, at.position, at);
        return true;
    }
    bool is_deeper = found.wide > open.wide && found.narrow > open.narrow;
    found.outer = is_deeper || at.indents == 0 ? at.indents : open.outer;
    at.indents = 1 + intern(layout->heap, &layout->levels, &found, sizeof found, NULL);
    at.line = LINE_IS_MEASURED;
    *next = made(is_deeper ? layout->indent : KIND_MISINDENTED, start, at);
    return true;
}

static bool ends_line(const Layout *layout, Checkpoint at, Arrived arrived, Lookahead *next) {
    Token token = arrived.next.token;
    bool is_end = is_end_of_text(token);
    if ((at.line & LINE_MAY_END) && at.brackets == 0 &&
        gap_has_line_break(layout->text, layout->length, (glr_span){at.position, token.start})) {
        at.line = LINE_HAS_TOKEN;
        *next = made(layout->line_end, at.position, at);
        return true;
    }
    if (layout->newline != GLR_NO_SYMBOL && (at.line & LINE_HAS_TOKEN) && at.brackets == 0 &&
        (is_end || arrived.line_start != NO_LINE_START)) {
        at.line = 0;
        *next = made(layout->newline, at.position, at);
        return true;
    }
    return false;
}

bool layout_next(Layout *layout, Checkpoint at, Arrived arrived, Lookahead *next) {
    Token token = arrived.next.token;
    if (ends_line(layout, at, arrived, next)) {
        return false;
    }
    if (layout->newline != GLR_NO_SYMBOL && !(at.line & (LINE_HAS_TOKEN | LINE_IS_MEASURED))) {
        Offset line_start = arrived.line_start == NO_LINE_START ? at.position : arrived.line_start;
        Indentation found =
            is_end_of_text(token) ? (Indentation){0} : measure(layout, line_start, token.start);
        if (change_level(layout, at, found, token.start, next)) {
            return false;
        }
    }
    *next = arrived.next;
    if (!is_end_of_text(token)) {
        layout_pass(layout, &next->after, token.symbol);
    }
    return true;
}
