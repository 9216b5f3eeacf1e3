#include "generator/lexer/pieces.h"

#include "generator/lexer/compiled.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef Array(const Pattern *) PatternList;

const Pattern *pieces_called(const glr_grammar *grammar, const Piece *piece, const char *end) {
    if (!grammar || piece->kind != PIECE_CALL || end[-1] != ')') {
        return NULL;
    }
    const char *name = piece->start + strlen("(?&");
    return grammar_find_piece(grammar, name, (size_t)(end - 1 - name));
}

const char *pieces_hide(Heap *heap, const glr_grammar *grammar, const Pattern *pattern) {
    char *text = heap_copy_string(heap, pattern->text);
    PatternCursor cursor = syntax_start(pattern->text);
    while (grammar && grammar->pieces.count > 0 && cursor.at < cursor.end) {
        Piece piece = syntax_next(&cursor, compiled_options(pattern->flags));
        if (pieces_called(grammar, &piece, cursor.at)) {
            char *call = text + (piece.start - pattern->text);
            call[2] = ':';
            memset(call + 3, 'x', (size_t)(cursor.at - piece.start) - 4);
        }
    }
    return text;
}

static uint32_t index_of(const PatternList *list, const Pattern *pattern) {
    uint32_t index = 0;
    while (index < list->count && list->items[index] != pattern) {
        index++;
    }
    return index;
}

/* The pattern, and then each piece that it uses, directly or not. */
static PatternList list_needed(Heap *heap, const glr_grammar *grammar, const Pattern *pattern) {
    PatternList list = {0};
    array_push(heap, &list, pattern);
    for (uint32_t i = 0; i < list.count; i++) {
        for (PatternCursor cursor = syntax_start(list.items[i]->text); cursor.at < cursor.end;) {
            Piece piece = syntax_next(&cursor, compiled_options(list.items[i]->flags));
            const Pattern *called = pieces_called(grammar, &piece, cursor.at);
            if (called && index_of(&list, called) == list.count) {
                array_push(heap, &list, called);
            }
        }
    }
    return list;
}

/* `groups` has the number of each listed piece's group. A piece's own groups follow that. */
static void write_renumbered(Text *text, const glr_grammar *grammar, const PatternList *list,
                             const uint32_t *groups, uint32_t index) {
    const Pattern *pattern = list->items[index];
    const char *copied = pattern->text;
    for (PatternCursor cursor = syntax_start(pattern->text); cursor.at < cursor.end;) {
        Piece piece = syntax_next(&cursor, compiled_options(pattern->flags));
        const Pattern *called = pieces_called(grammar, &piece, cursor.at);
        if (!called && !piece.number) {
            continue;
        }
        text_add_bytes(text, copied, (size_t)(piece.start - copied));
        copied = cursor.at;
        unsigned long number = called ? groups[index_of(list, called)]
                                      : groups[index] + strtoul(piece.number, NULL, 10);
        bool is_call = *piece.start == '(' || strchr(">'", cursor.at[-1]);
        text_format(text, is_call ? "(?%lu)" : "\\g{%lu}", number);
    }
    text_format(text, "%s\\E%s", copied, pattern->flags & PATTERN_EXTENDED ? "\n" : "");
}

WholePattern pieces_join(Heap *heap, const glr_grammar *grammar, const Pattern *pattern) {
    PatternList list = list_needed(heap, grammar, pattern);
    WholePattern whole = {pattern->text, compiled_options(pattern->flags)};
    if (list.count == 1) {
        return whole;
    }
    uint32_t *groups = NEW_ARRAY(heap, uint32_t, list.count);
    for (uint32_t i = 0; i + 1 < list.count; i++) {
        uint32_t own = 0;
        pcre2_pattern_info(compiled_new(heap, pieces_hide(heap, grammar, list.items[i]),
                                        compiled_options(list.items[i]->flags)),
                           PCRE2_INFO_CAPTURECOUNT, &own);
        groups[i + 1] = groups[i] + own + 1;
    }
    Text text = {.heap = heap};
    write_renumbered(&text, grammar, &list, groups, 0);
    text_add(&text, "(?(DEFINE)");
    for (uint32_t i = 1; i < list.count; i++) {
        uint32_t flags = list.items[i]->flags;
        text_format(&text, "((?^%s%s%s)", flags & PATTERN_CASELESS ? "i" : "",
                    flags & PATTERN_DOT_ALL ? "s" : "", flags & PATTERN_EXTENDED ? "x" : "");
        write_renumbered(&text, grammar, &list, groups, i);
        text_add(&text, ")");
        whole.options |= flags & PATTERN_UNICODE ? PCRE2_UCP : 0;
    }
    text_add(&text, ")");
    return (WholePattern){text_string(&text), whole.options | PCRE2_DUPNAMES};
}

static bool spells_return(const char *text) {
    static const char *const escapes[] = {"x0d", "x{d}", "x{0d}", "x{000d}", "015", "o{15}", "cm"};
    for (const char *at = text; (at = strchr(at, '\\')) && at[1]; at += 2) {
        for (size_t i = 0; i < COUNT_OF(escapes); i++) {
            if (strchr("rR", at[1]) || strncasecmp(at + 1, escapes[i], strlen(escapes[i])) == 0) {
                return true;
            }
        }
    }
    return false;
}

bool pattern_ignores_returns(Heap *heap, const glr_grammar *grammar, const Pattern *pattern) {
    if (pattern->flags & PATTERN_LONGEST) {
        return false;
    }
    PatternList list = list_needed(heap, grammar, pattern);
    bool ignores = true;
    for (uint32_t i = 0; i < list.count; i++) {
        const Pattern *part = list.items[i];
        ignores &= !spells_return(part->text) &&
                   ((part->flags & PATTERN_EXTENDED) || !strchr(part->text, '\r'));
    }
    heap_release(heap, (void *)list.items);
    return ignores;
}
