#include "disambig/explain/brackets.h"

#include "engine/text/excerpt.h"
#include "engine/text/utf8.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_VERBATIM = 36, /* bytes */
    LEAVES_SHOWN_WHOLE = 16,
    LEAVES_BESIDE_BRACKET = 2,
    MOST_BRACKETS = 24
};

static void add_verbatim(const char *bytes, size_t length, Text *text) {
    Text underline = {.heap = text->heap};
    excerpt_draw(&(glr_source){NULL, bytes, length}, (glr_span){0, 0}, text, &underline);
    array_release(text->heap, &underline.bytes);
}

static bool has_line_break(const char *bytes, size_t length) {
    return memchr(bytes, '\n', length) || memchr(bytes, '\r', length);
}

static void add_token(const glr_forest *forest, glr_node token, Text *text) {
    glr_span span = glr_node_span(forest, token);
    const char *bytes = forest->source.text + span.start;
    size_t length = span.end - span.start;
    size_t shown = length > LONGEST_VERBATIM ? utf8_valid_length(bytes, LONGEST_VERBATIM) : length;
    if (has_line_break(bytes, shown) || (shown > 0 && (*bytes == ' ' || *bytes == '\t'))) {
        Text quoted = {.heap = text->heap};
        text_add_quoted(&quoted, bytes, shown);
        add_verbatim(quoted.bytes.items, quoted.bytes.count, text);
    } else {
        add_verbatim(bytes, shown, text);
    }
    text_add(text, shown < length ? "..." : "");
}

/* What lies between the tokens is not shown: comments, or the quotes around the names of tokens. */
static void add_tokens(const glr_forest *forest, glr_node node, Text *text) {
    NodeList pending = {0};
    NodeList children = {0};
    size_t start = glr_node_span(forest, node).start;
    array_push(text->heap, &pending, node);
    while (pending.count > 0) {
        node = array_pop(&pending);
        glr_span span = glr_node_span(forest, node);
        children.count = 0;
        if (span.start == span.end) {
            continue;
        }
        if (glr_node_kind_of(forest, node) == GLR_NODE_TOKEN) {
            text_add(text, span.start > start ? " " : "");
            add_token(forest, node, text);
            start = span.end;
        } else {
            forest_add_raw_children(text->heap, forest, node, 0, &children);
        }
        while (children.count > 0) {
            array_push(text->heap, &pending, array_pop(&children));
        }
    }
    array_release(text->heap, &pending);
    array_release(text->heap, &children);
}

void brackets_write_node(const glr_forest *forest, glr_node node, Text *text) {
    glr_span span = glr_node_span(forest, node);
    size_t length = span.end - span.start;
    if (!forest->source.text) {
        text_add(text, glr_symbol_name(forest->tapes.tables, node_id_symbol(node)));
        return;
    }
    glr_node first = outer_token(text->heap, forest, node, false);
    const char *bytes = forest->source.text + span.start;
    if (length == 0) {
        text_format(text, "<%s>", glr_symbol_name(forest->tapes.tables, node_id_symbol(first)));
    } else if (spans_are_equal(glr_node_span(forest, first), span)) {
        add_token(forest, first, text);
    } else if (length <= LONGEST_VERBATIM && !has_line_break(bytes, length)) {
        add_tokens(forest, node, text);
    } else {
        add_token(forest, first, text);
        text_add(text, " ... ");
        add_token(forest, outer_token(text->heap, forest, node, true), text);
    }
}

/* A line is a row of marks. */
typedef enum MarkKind {
    MARK_OPEN,
    MARK_LEAF,
    MARK_CLOSE
} MarkKind;

typedef struct Mark {
    MarkKind kind;
    const Piece *piece;
} Mark;

typedef struct Line {
    const Contrast *contrast;
    const Dialect *dialect;
    Bracketing bracketing;
    Text *text;
    Array(Mark) marks;
    uint32_t bracket_count;
} Line;

static bool is_in_spine(const Contrast *contrast, const Piece *piece) {
    SymbolId list = node_id_symbol(contrast->site.node);
    return node_id_symbol(piece->node) == list;
}

static bool is_item(const Contrast *contrast, const Piece *piece) {
    const Piece *parent = contrast_parent(contrast, piece);
    return parent && is_in_spine(contrast, parent) && !is_in_spine(contrast, piece) &&
           glr_node_kind_of(contrast->forest, piece->node) != GLR_NODE_TOKEN;
}

static bool is_bracketed(const Line *line, const Piece *piece) {
    const Contrast *contrast = line->contrast;
    if (line->bracketing == BRACKET_ITEMS) {
        /* An empty list is worth showing only where one rule's borders move. */
        bool is_seen =
            piece->leaf_count > 0 ||
            (symbol_is_repetition(contrast->forest->tapes.tables, node_id_symbol(piece->node)) &&
             contrast_root(contrast, 0)->rule == contrast_root(contrast, 1)->rule);
        return is_seen && is_item(contrast, piece);
    }
    if (line->bracketing >= BRACKET_RULES) {
        return piece->is_written ||
               (line->bracketing == BRACKET_ALL && piece->rule != GLR_NO_RULE &&
                piece->leaf_count > 0 && node_id_symbol(piece->node) != ACCEPT_SYMBOL);
    }
    const Piece *above = contrast_parent(contrast, piece);
    while (above && !above->is_written) {
        above = contrast_parent(contrast, above);
    }
    return piece->is_written && piece->leaf_count > 1 &&
           (!above || above->leaf_count > piece->leaf_count) &&
           !cause_shares_span(contrast, piece->span);
}

static bool was_inserted(const Line *line, const Piece *leaf) {
    const glr_forest *forest = line->contrast->forest;
    return glr_node_is_inserted(forest, outer_token(line->text->heap, forest, leaf->node, false));
}

static void list_marks(Line *line, ReadingId reading) {
    Heap *heap = line->text->heap;
    const Piece *pieces = line->contrast->pieces.items;
    Array(const Piece *) open = {0};
    FOR_EACH_PIECE (piece, line->contrast, reading) {
        if (is_bracketed(line, piece)) {
            array_push(heap, &line->marks, (Mark){MARK_OPEN, piece});
            array_push(heap, &open, piece);
            line->bracket_count++;
        }
        if (piece->rule == GLR_NO_RULE && (piece->leaf_count > 0 || was_inserted(line, piece))) {
            array_push(heap, &line->marks, (Mark){MARK_LEAF, piece});
        }
        while (open.count > 0 && pieces + array_last(&open)->end == piece + 1) {
            const Piece *closed = array_pop(&open);
            array_push(heap, &line->marks, (Mark){MARK_CLOSE, closed});
        }
    }
    array_release(heap, &open);
}

/* A long line keeps the leaves near a bracket or an end, and the brackets near an end. */
static bool is_shown(const Line *line, uint32_t at) {
    uint32_t count = line->marks.count;
    uint32_t from_end = at < count - 1 - at ? at : count - 1 - at;
    if (line->bracket_count > MOST_BRACKETS) {
        return from_end < MOST_BRACKETS;
    }
    if (count - 2 * line->bracket_count <= LEAVES_SHOWN_WHOLE ||
        from_end <= LEAVES_BESIDE_BRACKET) {
        return true;
    }
    for (uint32_t near = at - LEAVES_BESIDE_BRACKET; near <= at + LEAVES_BESIDE_BRACKET; near++) {
        if (line->marks.items[near].kind != MARK_LEAF) {
            return true;
        }
    }
    return false;
}

/* An EBNF construct has no name, but it has a spelling and a place in its rule. */
static void add_label(const Line *line, const Piece *piece) {
    const glr_tables *tables = line->contrast->forest->tapes.tables;
    const Dialect *dialect = line->dialect;
    if (piece->is_written) {
        dialect->name_rule(dialect->context, piece->rule, line->text);
    } else if (!dialect->name_choice ||
               !dialect->name_choice(dialect->context, piece->rule, line->text)) {
        const Piece *parent = contrast_parent(line->contrast, piece);
        text_add(line->text, glr_symbol_name(tables, node_id_symbol(piece->node)));
        if (parent && piece->position != NO_POSITION &&
            node_id_symbol(parent->node) != node_id_symbol(piece->node)) {
            text_format(line->text, " as symbol %u", piece->position + 1);
        }
    }
    if (dialect->name_type) {
        text_add(line->text, " of ");
        dialect->name_type(dialect->context, glr_node_type(line->contrast->forest, piece->node),
                           line->text);
    }
    text_add(line->text, piece->leaf_count > 0 ? ": " : "");
}

/* Square brackets, unless the text has its own. */
static const char *const *choose_brackets(const Contrast *contrast) {
    static const char *const square[] = {"[", "]"};
    static const char *const white[] = {"\xE2\x9F\xA6", "\xE2\x9F\xA7"};
    const char *text = contrast->forest->source.text;
    glr_span span = contrast_root(contrast, 0)->span;
    size_t length = span.end - span.start;
    bool is_taken =
        text && (memchr(text + span.start, '[', length) || memchr(text + span.start, ']', length));
    return is_taken ? white : square;
}

/* Beside these a bracket would look like part of the text, as in `f[x]`. */
static bool clings(char character) {
    return (unsigned char)character > 0x7F || isalnum((unsigned char)character) ||
           (character != '\0' && strchr("_()", character));
}

/* Whether a space goes before a mark, which follows one that was shown. The source's own go outside
 * the brackets. */
static bool needs_space(const Line *line, uint32_t at) {
    const char *source = line->contrast->forest->source.text;
    Mark before = line->marks.items[at - 1];
    Mark mark = line->marks.items[at];
    if (before.kind == MARK_OPEN || mark.kind == MARK_CLOSE) {
        return false;
    }
    size_t start = mark.piece->span.start;
    if (!source || before.piece->span.end != start || before.piece->leaf_count == 0 ||
        mark.piece->leaf_count == 0) {
        return true;
    }
    if (mark.kind == MARK_OPEN) {
        return before.kind == MARK_CLOSE || clings(source[start - 1]);
    }
    return before.kind == MARK_CLOSE && clings(source[start]);
}

void brackets_write(const Contrast *contrast, const Dialect *dialect, ReadingId reading,
                    Bracketing bracketing, Text *text) {
    if (bracketing == BRACKET_NONE && contrast_root(contrast, reading)->leaf_count > 0) {
        brackets_write_node(contrast->forest, contrast->site.node, text);
        return;
    }
    Line line = {contrast, dialect, bracketing, .text = text};
    list_marks(&line, reading);
    const char *const *brackets = choose_brackets(contrast);
    for (uint32_t at = 0; at < line.marks.count; at++) {
        Mark mark = line.marks.items[at];
        if (!is_shown(&line, at)) {
            continue;
        }
        if (at > 0) {
            text_add(text, !is_shown(&line, at - 1) ? " ... " : needs_space(&line, at) ? " " : "");
        }
        if (mark.kind == MARK_LEAF) {
            brackets_write_node(contrast->forest, mark.piece->node, text);
        } else {
            text_add(text, brackets[mark.kind == MARK_CLOSE]);
        }
        if (mark.kind == MARK_OPEN && bracketing >= BRACKET_RULES) {
            add_label(&line, mark.piece);
        } else if (mark.kind == MARK_OPEN && mark.piece->leaf_count == 0) {
            text_add(text, "%empty");
        }
    }
    text_add(text, line.marks.count == 0 ? "%empty" : "");
    array_release(text->heap, &line.marks);
}
